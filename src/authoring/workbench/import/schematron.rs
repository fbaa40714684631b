//! A Schematron schema as a profile: the text that `--profile` would compile, laid out.

use std::path::Path;

use super::{Error, FORMAT, Import};
use crate::language::compile::{
    CompileError, CompileOptions, Profile, SchemaUse, translate_schematron,
};
use crate::language::syntax::format_profile;

impl Import {
    pub fn of_schematron(
        path: &Path,
        kind: Option<&str>,
        phase: Option<&str>,
    ) -> Result<Self, Error> {
        let options = CompileOptions {
            phase: phase.map(str::to_owned),
            ..CompileOptions::default()
        };
        // This places each fault in the schema.
        let profile = Profile::load(&[path.to_string_lossy()], &options)?;
        let usage = SchemaUse {
            kinds: kind.map(str::to_owned),
            phase,
            ..SchemaUse::default()
        };
        let translation =
            translate_schematron(path, &usage, &options).map_err(|refusal| CompileError {
                diagnostics: vec![*refusal],
            })?;
        let source = translation.source;
        let text = format_profile(source.text(), options.limits.expression_depth)
            .map_err(|errors| CompileError::of_syntax(&source, errors))?;
        Ok(Self {
            format: FORMAT,
            profile: profile.name().to_owned(),
            automatic: profile.rules.iter().map(|rule| rule.id.clone()).collect(),
            manual: Vec::new(),
            partly_manual: Vec::new(),
            text,
        })
    }
}
