//! The command line, with one file for each command.

mod check;
mod explain;
mod failure;
mod limits;
mod options;
mod profiles;
mod rules;
mod show;
mod test;
mod timings;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::failure::Failure;

/// Checks E-ARK information packages and SIARD databases against layered text profiles.
#[derive(Parser)]
#[command(name = "arkrule", version, after_help = "Exit codes: 0 all is well, 1 faults were found, 2 could not run.")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Arguments),
    Test(test::Arguments),
    Rules(rules::Arguments),
    Explain(explain::Arguments),
    Profiles(profiles::Arguments),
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
    let status = match Arguments::parse().command {
        Command::Check(arguments) => check::run(&arguments),
        Command::Test(arguments) => test::run(&arguments),
        Command::Rules(arguments) => rules::run(&arguments),
        Command::Explain(arguments) => explain::run(&arguments),
        Command::Profiles(arguments) => profiles::run(&arguments),
    };
    ExitCode::from(status.unwrap_or_else(|failure: Failure| failure.report()) as u8)
}
