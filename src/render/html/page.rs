//! What surrounds the content of every HTML page.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use sha2::{Digest, Sha256};

use crate::render::{Markup, markup};

const STYLE: &str = include_str!("page.css");

/// Everything up to the content. The page may load nothing, and run no script but `script`.
pub(crate) fn start(title: &str, style: &'static str, script: &'static str) -> Markup {
    // A browser takes the digest after it has made every line end a line feed.
    let script = script.replace('\r', "");
    markup!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{digest}'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="arkrule {version}">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{shared}{style}</style>
<script type="module">{script}</script>
</head>
<body>
<main>
"#,
        digest = STANDARD.encode(Sha256::digest(&script)),
        version = env!("CARGO_PKG_VERSION"),
        title = title,
        shared = Markup::trusted(STYLE),
        style = Markup::trusted(style),
        script = Markup::trusted(script.as_str()),
    )
}

pub(crate) fn end() -> Markup {
    markup!(
        "</main>\n<footer>Made by arkrule {}</footer>\n</body>\n</html>\n",
        env!("CARGO_PKG_VERSION")
    )
}

/// A count with a comma between its thousands.
pub(crate) fn grouped(count: u64) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_are_grouped() {
        assert_eq!(
            [0, 999, 1000, 12_034_005].map(grouped),
            ["0", "999", "1,000", "12,034,005"]
        );
    }
}
