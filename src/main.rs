//! The `arkrule` command.

fn main() -> std::process::ExitCode {
    arkrule::run_command()
}
