//! `arkrule diff`

use crate::engine::check::open_for;
use crate::language::compile::is_schematron;
use std::path::{Path, PathBuf};

use clap::Args;

use super::options::{LayerOptions, PackageOptions};
use super::show::Show;
use super::{Failure, Status, wildcards};
use crate::authoring::workbench::{FindingsDiff, RulesDiff};
use crate::engine::check::{CheckError, CheckOptions, Profiles, check_package, with_environment};
use crate::engine::report::Report;
use crate::language::compile::{CompileOptions, MAIN_FILE, Profile, built_in_names, known_names};

#[derive(Args)]
#[command(override_usage = "arkrule diff [OPTIONS] <OLD> <NEW> [PACKAGE]...
       arkrule diff [OPTIONS] <--profile-dir <DIR>|--with <NAME|FILE>> <PACKAGE>...")]
pub(super) struct Arguments {
    /// A built-in profile or a .rules file. With --profile-dir or --with, leave out OLD and NEW to
    /// check each package with and without these options
    old: PathBuf,
    /// The profile to compare it with
    #[arg(required_unless_present_any = ["folders", "added"])]
    new: Option<PathBuf>,
    /// Compare the findings and verdicts on these packages instead of the rules
    #[arg(value_name = "PACKAGE")]
    packages: Vec<PathBuf>,
    #[command(flatten)]
    layers: LayerOptions,
    #[command(flatten)]
    show: Show,
    /// How many findings of each rule and file to compare one by one; the rest are compared by
    /// their number
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    max_findings: usize,
    #[command(flatten)]
    reading: PackageOptions,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let with_layers = CompileOptions {
        limits: arguments.reading.limits.limits(),
        ..arguments.layers.compile_options()
    };
    let has_layers = !with_layers.added.is_empty() || !with_layers.folders.is_empty();
    if has_layers && !is_profile(&arguments.old, &with_layers) {
        compare_detected(arguments, with_layers)
    } else {
        compare_named(arguments, with_layers)
    }
}

fn is_profile(argument: &Path, options: &CompileOptions) -> bool {
    known_names(options).iter().any(|name| argument == name)
        || argument
            .extension()
            .is_some_and(|end| end.eq_ignore_ascii_case("rules"))
        || is_schematron(argument)
        || argument.join(MAIN_FILE).exists()
}

/// Every argument is a package.
fn compare_detected(arguments: &Arguments, options: CompileOptions) -> Result<Status, Failure> {
    let no_names: &[&str] = &[];
    let plain = CompileOptions {
        limits: options.limits.clone(),
        ..CompileOptions::default()
    };
    let folders = options
        .folders
        .iter()
        .map(|folder| folder.display().to_string());
    let additions: Vec<String> = folders.chain(options.added.iter().cloned()).collect();
    let diff = FindingsDiff::of_detected(&additions);
    let sides = [
        Profiles::new(no_names, plain)?,
        Profiles::new(no_names, options)?,
    ];
    let paths = std::iter::once(&arguments.old)
        .chain(&arguments.new)
        .chain(&arguments.packages);
    compare_findings(arguments, diff, &sides, paths)
}

fn compare_named(arguments: &Arguments, mut options: CompileOptions) -> Result<Status, Failure> {
    let old_name = arguments.old.to_string_lossy().into_owned();
    let Some(new_name) = arguments.new.as_ref().map(|new| new.to_string_lossy()) else {
        let message =
            format!("name a second profile to compare `{old_name}` with, or only packages");
        return Err(Failure::Other(message));
    };
    options.plain_evaluation = arguments.packages.is_empty();
    let mut old_options = options.clone();
    old_options.added.clear();
    if built_in_names().contains(&old_name) {
        old_options.folders.clear();
    }
    let old = Profile::load(&[old_name], &old_options)?;
    let new = Profile::load(&[new_name], &options)?;
    if arguments.packages.is_empty() {
        let diff = RulesDiff::new(&old, &new);
        arguments.show.print(&diff)?;
        return Ok(status_of(diff.differs()));
    }
    let diff = FindingsDiff::new(&old, &new);
    let sides = [old, new].map(|profile| Profiles::Given(Box::new(profile)));
    compare_findings(arguments, diff, &sides, arguments.packages.iter())
}

fn compare_findings<'p>(
    arguments: &Arguments,
    mut diff: FindingsDiff,
    sides: &[Profiles; 2],
    paths: impl Iterator<Item = &'p PathBuf>,
) -> Result<Status, Failure> {
    let options = CheckOptions {
        max_findings: arguments.max_findings,
        ..arguments.reading.check_options()?
    };
    let mut status = Status::Clean;
    for path in &wildcards::expand(&Vec::from_iter(paths)) {
        match check_twice(path, sides, &options) {
            Ok([old, new]) => diff.add(path.to_string_lossy().into_owned(), old, new),
            Err(error) => status = Failure::from(error).report(),
        }
    }
    arguments.show.print(&diff)?;
    Ok(status.max(status_of(diff.differs())))
}

fn check_twice(
    path: &Path,
    [old, new]: &[Profiles; 2],
    options: &CheckOptions,
) -> Result<[Report; 2], CheckError> {
    let is_local = |profile: &&Profile| profile.layers.iter().all(|layer| !layer.is_built_in);
    let profile = new
        .given()
        .filter(|_| old.given().filter(is_local).is_some());
    let package = open_for(path, profile, &options.limits)?;
    let check = |profiles: &Profiles| {
        let (profile, _) = with_environment(&package, options, |within| profiles.choose(within))?;
        check_package(&package, profile, options)
    };
    Ok([check(old)?, check(new)?])
}

fn status_of(differs: bool) -> Status {
    if differs {
        Status::Faults
    } else {
        Status::Clean
    }
}
