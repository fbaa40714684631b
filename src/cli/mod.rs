//! The command line, with one file for each command.

mod check;
mod checking;
mod completions;
mod diff;
mod eval;
mod explain;
mod export;
mod failure;
mod fmt;
mod import;
mod input;
mod limits;
mod lint;
mod lsp;
mod man;
mod options;
mod output;
mod profiles;
mod rules;
mod show;
mod summary;
mod test;
mod validate;
mod wildcards;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::failure::Failure;
use crate::base::platform::with_stack;

/// Checks E-ARK information packages and SIARD databases against layered text profiles.
#[derive(Parser)]
#[command(
    name = "arkrule",
    version,
    after_help = "Exit codes: 0 all is well, 1 faults were found, 2 could not run."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

// Only the options of the command that runs are built.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Check packages or SIARD files against a profile, which is detected unless you name one
    Check(check::Arguments),
    /// Check packages for a caller of commons-ip: with its options, and its report for each package
    Validate(validate::Arguments),
    /// Sum up the JSON reports of any number of runs: the verdicts and the commonest faults
    Summary(summary::Arguments),
    /// Run the examples in rules, YAML suites and DILCIS test cases
    Test(test::Arguments),
    /// List the rules of a profile, with all that it inherits
    Rules(rules::Arguments),
    /// Show one rule: its text, help and examples, and each layer that touched it
    Explain(explain::Arguments),
    /// Show which profile extends which, or copy a built-in one out for editing
    Profiles(profiles::Arguments),
    /// Find misspelt names, unused declarations and rules with no test
    Lint(lint::Arguments),
    /// Lay out profiles in the standard way, with their comments and meaning kept
    Fmt(fmt::Arguments),
    /// Serve an editor as a language server, on standard input and output
    Lsp(lsp::Arguments),
    /// Try an expression on a package, and see the nodes with their lines
    Eval(eval::Arguments),
    /// Show how two profiles differ: in their rules, or in what they find in packages
    Diff(diff::Arguments),
    /// Make a starting profile from a METS profile's IDs, levels, paths, cardinalities and values, or
    /// translate a Schematron schema
    Import(import::Arguments),
    /// Write a merged profile in another rule language
    Export(export::Arguments),
    /// Print the script that lets a shell complete arkrule's commands and options
    Completions(completions::Arguments),
    /// Print the manual page, which `arkrule man | man -l -` shows
    Man(man::Arguments),
}

/// How a command that could run has ended.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Clean = 0,
    Faults = 1,
    /// A part of the work could not be done, and has been reported.
    Incomplete = 2,
}

/// Runs the `arkrule` command with the arguments of this process.
pub fn run_command() -> ExitCode {
    ExitCode::from(run_command_with(std::env::args_os()))
}

/// For a host whose process has other arguments. The first is the command's name. It gives the exit
/// code, and the process must then end.
pub fn run_command_with(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    // The main thread's stack has 8 MiB on Linux, but 1 MiB on Windows.
    with_stack(4 << 20, 8 << 20, || {
        run(Arguments::parse_from(arguments).command)
    })
}

fn run(command: Command) -> u8 {
    let status = match command {
        Command::Check(arguments) => check::run(&arguments),
        Command::Validate(arguments) => validate::run(&arguments),
        Command::Summary(arguments) => summary::run(&arguments),
        Command::Test(arguments) => test::run(&arguments),
        Command::Rules(arguments) => rules::run(&arguments),
        Command::Explain(arguments) => explain::run(&arguments),
        Command::Profiles(arguments) => profiles::run(&arguments),
        Command::Lint(arguments) => lint::run(&arguments),
        Command::Fmt(arguments) => fmt::run(&arguments),
        Command::Lsp(arguments) => lsp::run(&arguments),
        Command::Eval(arguments) => eval::run(&arguments),
        Command::Diff(arguments) => diff::run(&arguments),
        Command::Import(arguments) => import::run(&arguments),
        Command::Export(arguments) => export::run(&arguments),
        Command::Completions(arguments) => completions::run(&arguments),
        Command::Man(arguments) => man::run(&arguments),
    };
    status.unwrap_or_else(|failure: Failure| failure.report()) as u8
}
