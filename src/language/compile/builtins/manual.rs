//! Holds docs/functions.md to the table. `UPDATE_DOCS=1 cargo test --lib manual` rewrites it.

use super::table::TABLE;

/// The page's own text ends with this line.
const MARK: &str = "<!-- The rest is written from src/language/compile/builtins/table.rs. -->\n";

fn tables() -> String {
    let mut text = String::new();
    for builtins in TABLE.chunk_by(|one, next| one.topic == next.topic) {
        text += &format!(
            "\n## {}\n\n| Name | Result |\n|---|---|\n",
            builtins[0].topic
        );
        for alike in builtins.chunk_by(|one, next| one.summary == next.summary) {
            let names: Vec<String> = alike
                .iter()
                .map(|one| format!("`{}`", one.signature()))
                .collect();
            let summary = alike[0].summary.replace('|', "\\|");
            text += &format!("| {} | {summary} |\n", names.join(", "));
        }
    }
    text
}

#[test]
fn the_manual_lists_the_table() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/functions.md");
    let page = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let (own, listed) = page.split_once(MARK).unwrap();
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, format!("{own}{MARK}{}", tables())).unwrap();
    } else {
        assert!(
            listed == tables(),
            "run `UPDATE_DOCS=1 cargo test --lib manual`"
        );
    }
}
