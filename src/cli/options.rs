//! The options that several commands share.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::{Args, ValueHint};

use super::Failure;
use super::limits::LimitOptions;
use crate::base::limits::Limits;
use crate::engine::check::{CheckOptions, Profiles, check_lob_root};
use crate::language::compile::{CompileError, CompileOptions};
use crate::read::xsd::Catalog;

#[derive(Args)]
pub(super) struct LocalOptions {
    /// A folder of profiles to find by name and to detect; one with a built-in's name stands in
    /// for it
    #[arg(long = "profile-dir", value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub folders: Vec<PathBuf>,
}

impl LocalOptions {
    pub fn compile_options(&self) -> CompileOptions {
        CompileOptions {
            folders: self.folders.clone(),
            ..CompileOptions::default()
        }
    }
}

#[derive(Args)]
pub(super) struct LayerOptions {
    /// A layer to put on the profile, such as `strict`
    #[arg(long = "with", value_name = "NAME|FILE")]
    pub added: Vec<String>,
    /// The phase of a Schematron schema, if not its default one
    #[arg(long, value_name = "NAME")]
    pub phase: Option<String>,
    #[command(flatten)]
    pub local: LocalOptions,
}

impl LayerOptions {
    pub fn compile_options(&self) -> CompileOptions {
        CompileOptions {
            added: self.added.clone(),
            phase: self.phase.clone(),
            ..self.local.compile_options()
        }
    }
}

#[derive(Args)]
pub(super) struct ProfileOptions {
    /// A built-in profile, a .rules file or a Schematron schema; several are merged
    #[arg(long = "profile", short = 'p', value_name = "NAME|FILE")]
    pub profiles: Vec<String>,
    #[command(flatten)]
    pub layers: LayerOptions,
    /// Give a profile's param another value
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = setting)]
    pub settings: Vec<(String, String)>,
    /// Leave the optimiser off, to compare its results
    #[arg(long, hide = true)]
    plain_evaluation: bool,
}

impl ProfileOptions {
    pub fn compile_options(&self, limits: &Limits) -> CompileOptions {
        CompileOptions {
            settings: self.settings.clone(),
            limits: limits.clone(),
            plain_evaluation: self.plain_evaluation,
            ..self.layers.compile_options()
        }
    }

    /// The profile that was named, with its warnings told; or else the means to detect one.
    pub fn given_or_detected(&self, limits: &Limits) -> Result<Profiles, CompileError> {
        let profiles = Profiles::new(&self.profiles, self.compile_options(limits))?;
        if let Profiles::Given(profile) = &profiles {
            super::failure::tell_warnings(profile);
        }
        Ok(profiles)
    }
}

#[derive(Args)]
pub(super) struct PackageOptions {
    /// A folder of XSDs to use before those that a package carries
    #[arg(long, value_name = "DIR")]
    schemas: Option<PathBuf>,
    /// For a bare SIARD file, the folder that its external LOBs must be in, if not the file's own
    #[arg(long, value_name = "DIR")]
    lob_root: Option<PathBuf>,
    #[command(flatten)]
    pub limits: LimitOptions,
}

impl PackageOptions {
    pub fn check_options(&self) -> Result<CheckOptions, Failure> {
        check_lob_root(self.lob_root.as_deref())?;
        let schemas = given_schemas(self.schemas.as_deref())?;
        Ok(CheckOptions {
            limits: self.limits.limits(),
            schemas,
            lob_root: self.lob_root.clone(),
            ..CheckOptions::default()
        })
    }
}

/// The XSDs in the folder that `--schemas` names.
pub(super) fn given_schemas(folder: Option<&Path>) -> Result<Arc<Catalog>, Failure> {
    Ok(crate::engine::check::given_schemas(folder)?)
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}
