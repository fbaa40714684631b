//! From the plain options of `arkrule.options` to a builder.

use std::path::PathBuf;
use std::time::Duration;

use arkrule::{Checker, CheckerBuilder, Limits};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// A name or a path, and the text if that is given.
type Profiles = Vec<(String, Option<String>)>;

pub(crate) struct Options {
    pub builder: CheckerBuilder,
    /// 0 is one for each core.
    pub jobs: usize,
}

impl Options {
    pub fn read(options: &Bound<'_, PyDict>) -> PyResult<Self> {
        // Any report may be asked for its HTML.
        let mut builder = Checker::builder().contents(true);
        let mut limits = Limits::default();
        let mut jobs = 0;
        for (name, value) in options {
            match name.extract::<&str>()? {
                "jobs" => jobs = value.extract()?,
                "memory" => limits.memory = value.extract()?,
                "max_xml_size" => limits.xml_size = value.extract()?,
                "max_xml_nodes" => limits.xml_nodes = value.extract()?,
                "max_xml_depth" => limits.xml_depth = value.extract()?,
                "max_entity_size" => limits.entity_size = value.extract()?,
                "max_entries" => limits.entries = value.extract()?,
                "max_inflated_size" => limits.inflated_size = value.extract()?,
                "max_cell_size" => limits.cell_size = value.extract()?,
                "max_schema_time" => limits.schema_time = Duration::from_secs(value.extract()?),
                "max_expression_depth" => limits.expression_depth = value.extract()?,
                "max_inheritance_depth" => limits.inheritance_depth = value.extract()?,
                "max_recursion" => limits.recursion = value.extract()?,
                "max_work" => limits.work = value.extract()?,
                other => builder = apply(builder, other, &value)?,
            }
        }
        let builder = builder.limits(limits);
        Ok(Self { builder, jobs })
    }
}

fn apply(
    builder: CheckerBuilder,
    name: &str,
    value: &Bound<'_, PyAny>,
) -> PyResult<CheckerBuilder> {
    let profiles = || value.extract::<Profiles>().map(Vec::into_iter);
    let paths = || value.extract::<Vec<PathBuf>>().map(Vec::into_iter);
    let rules = || value.extract::<Vec<String>>().map(Vec::into_iter);
    let settings = || value.extract::<Vec<(String, String)>>().map(Vec::into_iter);
    Ok(match name {
        "profile" => profiles()?.fold(builder, |builder, (name, text)| match text {
            Some(text) => builder.profile_text(name, text),
            None => builder.profile(name),
        }),
        "with_" => profiles()?.fold(builder, |builder, (name, text)| match text {
            Some(text) => builder.with_text(name, text),
            None => builder.with(name),
        }),
        "profile_dir" => paths()?.fold(builder, CheckerBuilder::profile_dir),
        "waivers" => paths()?.fold(builder, CheckerBuilder::waivers),
        "only" => rules()?.fold(builder, CheckerBuilder::only),
        "skip" => rules()?.fold(builder, CheckerBuilder::skip),
        "set" => settings()?.fold(builder, |builder, (name, value)| builder.set(name, value)),
        "phase" => builder.phase(value.extract::<String>()?),
        "schemas" => builder.schemas(value.extract::<PathBuf>()?),
        "lob_root" => builder.lob_root(value.extract::<PathBuf>()?),
        "quick" => builder.quick(value.extract()?),
        "max_findings" => builder.max_findings(value.extract()?),
        _ => return Err(PyTypeError::new_err(format!("there is no option `{name}`"))),
    })
}
