//! From profile files to one merged, checked and planned set of rules.
//!
//! `load` reads the layers from a `store`, `scope` and `merge` apply inheritance to names and to rules, `lower`
//! resolves and checks expressions, and `optimise` plans them.

mod built_in;
mod builtins;
mod code_list;
mod detect;
mod diagnostic;
mod draft;
mod folders;
mod history;
pub(crate) mod identity;
pub(crate) mod ir;
mod load;
mod lower;
mod merge;
mod optimise;
mod outline;
pub(crate) mod patterns;
mod problem;
mod profile;
mod query;
pub(crate) mod regex_engine;
mod rows;
mod schematron;
mod scope;
mod store;
mod warnings;

pub(crate) use built_in::{
    MAIN_FILE, Unpacked, built_in_file, built_in_files, built_in_names, built_in_rule_ids,
};
pub(crate) use builtins::{Builtin, BuiltinId};
pub(crate) use detect::{Candidate, Condition, Detector};
pub(crate) use diagnostic::{CompileError, Diagnostic, render_report};
pub(crate) use draft::{Draft, Visible, files_read_by};
pub(crate) use folders::is_main_file;
pub(crate) use history::{Touch, Verb};
pub(crate) use load::{Layer, LayerId};
pub(crate) use outline::{Declared, known_names, outline};
pub(crate) use problem::Problem;
pub(crate) use profile::{CompileOptions, Example, Profile, Rule};
pub(crate) use query::Query;
pub(crate) use rows::RowPlan;
pub(crate) use schematron::{SchemaUse, is_schematron, translate_schematron};
pub(crate) use scope::Sort;
pub(crate) use store::{
    DiskStore, MemoryStore, ProfileStore, StoreEntry, TextsOverDisk, plain_path,
};
pub(crate) use warnings::PossibleNames;
