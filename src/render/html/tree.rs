//! The package's files, marked where the findings are.

use bytesize::ByteSize;

use super::page::grouped;
use super::parts::{amount, marks};
use crate::engine::report::{Amount, Contents, Entry};
use crate::render::{Markup, markup};

pub(super) fn section(contents: &Contents, id: &str) -> Markup {
    let root = &contents.root;
    let top = if contents.is_bare {
        items(root, contents, id)
    } else {
        item(root, contents, id)
    };
    markup!("<ul class=\"tree\">\n{}</ul>\n", top)
}

fn item(entry: &Entry, contents: &Contents, id: &str) -> Markup {
    let counts = contents.marks.at(&entry.path);
    let is_marked = counts.total() > 0;
    let name = markup!("<bdi>{}</bdi>", entry.name);
    if !entry.is_folder {
        let name = if is_marked {
            markup!(
                r##"<a href="#{}-findings" data-show="{}">{}</a>"##,
                id,
                entry.path,
                name
            )
        } else {
            name
        };
        return markup!(
            "<li class=\"file\">{} <span class=\"soft\">{}</span>{}</li>\n",
            name,
            size(entry.all),
            marks(counts)
        );
    }
    markup!(
        "<li><details{}><summary><b>{}/</b> <span class=\"soft\">{}</span>{}</summary>\n\
         <ul>\n{}</ul></details></li>\n",
        if is_marked || entry.path.is_empty() {
            " open"
        } else {
            ""
        },
        name,
        holding(entry.all),
        marks(counts),
        items(entry, contents, id),
    )
}

fn items(folder: &Entry, contents: &Contents, id: &str) -> Markup {
    let mut items: Markup = folder
        .shown
        .iter()
        .map(|child| item(child, contents, id))
        .collect();
    if let (count @ 1.., rest) = folder.unshown {
        items += markup!(
            "<li class=\"file soft\">… and {} more, not shown: {}</li>\n",
            grouped(count),
            holding(rest)
        );
    }
    items
}

fn size(amount: Amount) -> String {
    ByteSize(amount.bytes).display().si().to_string()
}

fn holding(held: Amount) -> String {
    if held.files == 0 {
        "no files".to_owned()
    } else {
        format!("{}, {}", amount(held.files, "file"), size(held))
    }
}
