//! Patterns of declared kinds that no path in a package can match.

use crate::language::compile::diagnostic::Diagnostics;
use crate::language::compile::load::Layer;
use crate::language::compile::problem::Problem;
use crate::language::syntax::{Definition, ItemKind};

pub(super) fn check(layer: &Layer, diagnostics: &mut Diagnostics) {
    for (file, item) in layer.items() {
        if let ItemKind::Declare(declaration) = &item.kind
            && let Definition::Document { globs, .. } = &declaration.definition
        {
            for glob in globs {
                if let Some(help) = remedy(glob.text.trim_start_matches("./")) {
                    let problem = Problem::CannotFail {
                        what: format!("no file can match `{}`", glob.text),
                        help: help.to_owned(),
                    };
                    diagnostics.add(problem, file.site(glob.span));
                }
            }
        }
    }
}

fn remedy(glob: &str) -> Option<&'static str> {
    // A backslash escapes what would have a meaning. Before a `*` or a letter, it was meant as a slash.
    let is_slash = |rest: &str| !rest.starts_with(['[', ']', '{', '}', '?', ',']);
    if glob.split('\\').skip(1).any(is_slash) {
        Some("folders are separated by `/` on every system")
    } else if glob.starts_with('/') {
        Some("paths start in the package's root folder, without a `/`")
    } else if glob.is_empty() || glob.ends_with('/') {
        Some("the pattern must name files, as `metadata/*.xml` does")
    } else if glob.split('/').any(|part| matches!(part, "" | "." | "..")) {
        Some("a path has no `.`, `..` or `//`; `**` stands for any number of folders")
    } else {
        None
    }
}
