//! The profiles and commands that the docs show do what the docs say.

use std::path::{Path, PathBuf};

use crate::command::{PROJECT, arkrule, arkrule_in, folder_with};

fn pages() -> Vec<PathBuf> {
    let docs = std::fs::read_dir(Path::new(PROJECT).join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|end| end == "md"))
        .chain([Path::new(PROJECT).join("README.md")])
        .collect()
}

/// The code blocks of one language, each with its page.
fn blocks(language: &str) -> Vec<(PathBuf, String)> {
    let mut found = Vec::new();
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let fenced = text.split("```").skip(1).step_by(2);
        found.extend(fenced.filter_map(|block| {
            Some((
                page.clone(),
                block.strip_prefix(&format!("{language}\n"))?.to_owned(),
            ))
        }));
    }
    found
}

#[test]
fn whole_profiles_compile_without_warnings_and_their_examples_hold() {
    let profiles: Vec<_> = blocks("rules")
        .into_iter()
        .filter(|(_, text)| text.starts_with("profile "))
        .collect();
    assert!(profiles.len() >= 3);
    for (page, text) in profiles {
        let folder = folder_with(&[("shown.rules", &text), ("package/empty.txt", "")]);
        let run = arkrule_in(
            folder.path(),
            &["check", "--profile", "shown.rules", "package"],
        );
        assert!(
            run.code < 2 && run.stderr.is_empty(),
            "{}: {}",
            page.display(),
            run.stderr
        );
        if text.contains("example ") {
            let run = arkrule_in(folder.path(), &["test", "shown.rules"]);
            assert_eq!(
                run.code,
                0,
                "{}: {}{}",
                page.display(),
                run.stdout,
                run.stderr
            );
        }
    }
}

/// A `console` block is a command on the project's examples, then lines of its output. A line `…`
/// stands for any others.
#[test]
fn commands_print_the_lines_that_are_shown() {
    let is_on_examples = |text: &str| {
        text.starts_with("$ arkrule ") && text.lines().next().unwrap().contains(" examples/")
    };
    let sessions: Vec<_> = blocks("console")
        .into_iter()
        .filter(|(_, text)| is_on_examples(text))
        .collect();
    assert!(!sessions.is_empty());
    for (page, text) in sessions {
        let (command, shown) = text.split_once('\n').unwrap();
        let run = arkrule(&command.split_whitespace().skip(2).collect::<Vec<_>>());
        let mut printed = run.stdout.lines();
        for line in shown.lines().filter(|line| *line != "…") {
            assert!(
                printed.any(|next| next == line),
                "{}: `{command}` does not print\n{line}\n{}",
                page.display(),
                run.stdout
            );
        }
    }
}

#[test]
fn links_lead_to_files() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        for target in prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next())
        {
            assert!(
                target.contains("://") || page.with_file_name("").join(target).exists(),
                "{}: {target}",
                page.display()
            );
        }
    }
}
