//! The man page and the completions.

use crate::command::arkrule;

#[test]
fn the_man_page_and_each_script_know_the_options_of_the_commands() {
    let page = arkrule(&["man"]).stdout;
    for part in [
        ".TH arkrule 1",
        ".SH \"ARKRULE CHECK\"",
        r"\-\-files\-from",
        r"\-\-min\-coverage",
        "EXIT STATUS",
    ] {
        assert!(page.contains(part), "{part}: {page}");
    }
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = arkrule(&["completions", shell]).stdout;
        assert!(
            script.contains("files-from") && script.contains("min-coverage"),
            "{shell}"
        );
    }
}
