//! `arkrule test`

use std::path::PathBuf;

use clap::Args;

use super::failure::tell;
use super::options::{LayerOptions, given_schemas};
use super::show::{Format, print, print_json};
use super::{Failure, Status, wildcards};
use crate::authoring::suite::{self, Options};

#[derive(Args)]
pub(super) struct Arguments {
    /// A built-in profile, a .rules file, a .yaml suite, a testCase.xml, or a folder of these
    #[arg(required = true, value_name = "PROFILE|SUITE|DIR")]
    targets: Vec<PathBuf>,
    /// Run the suites against this profile in place of their own; several are merged
    #[arg(long = "profile", short = 'p', value_name = "NAME|FILE")]
    profiles: Vec<String>,
    #[command(flatten)]
    layers: LayerOptions,
    /// Run only the tests whose name holds this text
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    /// List the checks that no test has seen to fail, or none to hold
    #[arg(long)]
    coverage: bool,
    /// Like --coverage, and fail if a smaller share of the checks is covered
    #[arg(long, value_name = "PERCENT", value_parser = percent, conflicts_with = "filter")]
    min_coverage: Option<f64>,
    /// Like --coverage, and count inherited rules too
    #[arg(long)]
    inherited: bool,
    /// Rewrite the failing cases to expect what was found
    #[arg(long)]
    update: bool,
    /// A folder of XSDs to use before those that a package carries
    #[arg(long, value_name = "DIR")]
    schemas: Option<PathBuf>,
    /// The form of the results
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Also list the tests that passed or were skipped
    #[arg(long, short)]
    verbose: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let options = Options {
        profiles: arguments.profiles.clone(),
        added: arguments.layers.added.clone(),
        profile_folders: arguments.layers.local.folders.clone(),
        filter: arguments.filter.clone(),
        schemas: given_schemas(arguments.schemas.as_deref())?,
        measures_coverage: arguments.coverage
            || arguments.inherited
            || arguments.min_coverage.is_some(),
        counts_inherited: arguments.inherited,
        least_coverage: arguments.min_coverage,
        updates: arguments.update,
    };
    let results = suite::run(&wildcards::expand(&arguments.targets), &options);
    results.warnings.iter().for_each(|warning| tell(warning));
    for error in &results.errors {
        let advice = if error.lacks_profile() {
            "; name one with `--profile`"
        } else {
            ""
        };
        tell(&(error.render(true) + advice));
    }
    match arguments.format {
        Format::Text => print(|out| results.write_text(out, arguments.verbose))?,
        Format::Json => print_json(&results)?,
    }
    Ok(match (results.ok, results.errors.is_empty()) {
        (true, _) => Status::Clean,
        (false, true) => Status::Faults,
        (false, false) => Status::Incomplete,
    })
}

fn percent(text: &str) -> Result<f64, &'static str> {
    let number = text.trim_end_matches('%').parse().ok();
    number
        .filter(|number| (0.0..=100.0).contains(number))
        .ok_or("expected a number from 0 to 100")
}
