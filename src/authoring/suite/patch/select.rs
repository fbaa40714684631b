//! Evaluates a patch's XPath as a rule of the profile under test would.

use std::collections::BTreeMap;

use crate::engine::check::{CheckOptions, with_environment};
use crate::engine::eval::{Evaluator, Halt};
use crate::language::compile::{CompileError, CompileOptions, Profile};
use crate::read::package::Package;
use crate::read::xml::{Document, Node};

pub(super) fn select<'d>(
    profile: &Profile,
    xpath: &str,
    document: &'d Document,
) -> Result<Vec<Node<'d>>, String> {
    let query = profile
        .query(xpath, &CompileOptions::default())
        .map_err(|error| describe(xpath, &error))?;
    let nothing_else = Package::in_memory("", BTreeMap::new());
    with_environment(&nothing_else, &CheckOptions::default(), |environment| {
        let mut evaluator = Evaluator::new(&query.program, environment);
        let value = evaluator
            .evaluate_at(&query.expression, document.root())
            .map_err(|halt| match halt {
                Halt::Fault(cause) => format!("in `{xpath}`: {cause}"),
                Halt::Limit(cause) | Halt::NotChecked(cause) => {
                    format!("in `{xpath}`: {cause}")
                }
                Halt::Unreadable(_) | Halt::Deferred => format!("`{xpath}` needs another file"),
            })?;
        let nodes = value
            .nodes()
            .ok_or_else(|| format!("`{xpath}` gives {}, expected nodes", value.ty().noun()))?;
        let own = nodes
            .iter()
            .filter(|node| std::ptr::eq(node.document(), document));
        Ok(own.map(|node| document.node(node.index())).collect())
    })
}

fn describe(xpath: &str, error: &CompileError) -> String {
    let Some(first) = error.diagnostics.iter().find(|found| found.is_error()) else {
        return error.to_string();
    };
    let help = first
        .help()
        .map(|help| format!("; {help}"))
        .unwrap_or_default();
    format!("in `{xpath}`: {first}{help}")
}
