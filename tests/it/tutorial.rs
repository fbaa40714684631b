//! Follows docs/tutorial.md word for word in an empty folder.
//!
//! The sentence before a block says what to do with it: "Save this as `FILE`", "Add this to the end
//! of `FILE`", or, for a `diff` block, any that names the file last. A `console` block is commands,
//! each with lines of its output.

use std::fs;
use std::path::Path;

use crate::command::{PROJECT, arkrule_in};

#[test]
fn the_tutorial_works_in_an_empty_folder() {
    let page = fs::read_to_string(Path::new(PROJECT).join("docs/tutorial.md")).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let pieces: Vec<&str> = page.split("```").collect();
    assert!(pieces.len() > 20);
    for step in pieces.chunks_exact(2) {
        let paragraph = step[0]
            .trim_end()
            .rsplit("\n\n")
            .next()
            .unwrap()
            .replace('\n', " ");
        let (language, block) = step[1].split_once('\n').unwrap();
        match language {
            "console" => block
                .split("$ arkrule ")
                .skip(1)
                .for_each(|session| run(folder.path(), session)),
            _ => edit(folder.path(), &paragraph, language, block),
        }
    }
}

fn edit(folder: &Path, instruction: &str, language: &str, block: &str) {
    let (verb, file) = instruction
        .strip_suffix("`:")
        .and_then(|text| text.rsplit_once(" `"))
        .expect(instruction);
    let path = folder.join(file);
    let text = if language == "diff" {
        let side = |sign| {
            block
                .lines()
                .filter_map(|line| line.strip_prefix([sign, ' ']))
                .collect::<Vec<_>>()
                .join("\n")
        };
        let before = fs::read_to_string(&path).unwrap();
        assert_eq!(
            before.matches(&side('-')).count(),
            1,
            "{file} does not hold this once:\n{}",
            side('-')
        );
        before.replace(&side('-'), &side('+'))
    } else if verb.ends_with("this to the end of") {
        format!("{}\n{block}", fs::read_to_string(&path).unwrap())
    } else {
        assert!(
            verb.ends_with("ave this as"),
            "what is to be done with the block after: {instruction}"
        );
        block.to_owned()
    };
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

/// The lines that are shown must be printed, in that order. Others may be printed only where a `…`
/// stands.
fn run(folder: &Path, session: &str) {
    let (command, shown) = session.split_once('\n').unwrap();
    let words = |(index, part): (usize, &'_ str)| -> Vec<String> {
        if index % 2 == 1 {
            vec![part.to_owned()]
        } else {
            part.split_whitespace().map(str::to_owned).collect()
        }
    };
    let arguments: Vec<String> = command.split('"').enumerate().flat_map(words).collect();
    let run = arkrule_in(
        folder,
        &arguments.iter().map(String::as_str).collect::<Vec<_>>(),
    );
    let output = run.stderr + &run.stdout;
    let pattern: String = (shown
        .lines()
        .map(str::trim_end)
        .filter(|line| !line.is_empty()))
    .map(|line| {
        if line.trim() == "…" {
            "(?:.*\n)*".to_owned()
        } else {
            regex::escape(line) + "\n"
        }
    })
    .collect();
    let printed: String = output
        .lines()
        .map(str::trim_end)
        .filter(|line| !line.is_empty())
        .flat_map(|line| [line, "\n"])
        .collect();
    let is_as_shown = regex::Regex::new(&format!("^{pattern}$"))
        .unwrap()
        .is_match(&printed);
    assert!(
        is_as_shown,
        "`arkrule {command}` prints\n{output}\nbut the tutorial shows\n{shown}"
    );
}
