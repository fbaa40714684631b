//! Vocabularies that stand in a file of their own, one value on each line.

use std::path::Path;
use std::sync::Arc;

use super::diagnostic::Diagnostics;
use super::problem::Problem;
use super::store::{ProfileStore, plain_path};
use crate::base::text::decode_text;
use crate::base::wording::error_text;
use crate::language::syntax::{Definition, Item, ItemKind, SourceFile};

/// Fills the vocabularies among the items of a file in `folder`. Gives the names of their files.
pub(super) fn read_all(
    items: &mut [Item],
    source: &Arc<SourceFile>,
    folder: &Path,
    store: &dyn ProfileStore,
    diagnostics: &mut Diagnostics,
) -> Vec<String> {
    let mut names = Vec::new();
    for item in items {
        if let ItemKind::Declare(declared) | ItemKind::OverrideDeclaration(declared) =
            &mut item.kind
            && let Definition::Vocabulary {
                values,
                file: Some(file),
                ..
            } = &mut declared.definition
        {
            let path = folder.join(&file.text);
            let name = plain_path(&path).into_string();
            let text = read(&path, &name, store, |problem| {
                diagnostics.add(problem, source.site(file.span))
            });
            let lines = text
                .iter()
                .flat_map(|text| text.split(['\n', '\r']).map(str::trim));
            values.extend(lines.filter(|line| !line.is_empty()).map(str::to_owned));
            names.push(name);
        }
    }
    names
}

/// A spreadsheet saves text in the computer's code page, which nothing in the file names.
fn read(
    path: &Path,
    name: &str,
    store: &dyn ProfileStore,
    mut report: impl FnMut(Problem),
) -> Option<String> {
    let file = name.to_owned();
    let cause = match store
        .read(path)
        .map(|bytes| (decode_text(bytes.clone()), bytes))
    {
        Ok((Ok(text), _)) if !text.contains('\0') => return Some(text),
        Ok((Ok(_), _)) => "it is not a text file".to_owned(),
        Ok((Err(error), bytes)) if bytes.contains(&0) => error.to_string(),
        Ok((Err(_), bytes)) => {
            report(Problem::GuessedEncoding { file });
            return Some(encoding_rs::WINDOWS_1252.decode(&bytes).0.into_owned());
        }
        Err(error) => error_text(&error),
    };
    report(Problem::Unreadable { file, cause });
    None
}

/// The values of an item that takes them from a file.
pub(super) fn values_of(item: &Item) -> Option<&[String]> {
    let (ItemKind::Declare(declared) | ItemKind::OverrideDeclaration(declared)) = &item.kind else {
        return None;
    };
    match &declared.definition {
        Definition::Vocabulary {
            values,
            file: Some(_),
            ..
        } => Some(values),
        _ => None,
    }
}
