//! What the HTML page shows of the package itself. It is gathered while the package is open, and
//! only for that page.

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::{Counts, Finding};
use crate::base::location::Location;
use crate::read::documents::Documents;
use crate::read::siard::SiardFile;
use crate::read::siard::model::{Database, Table};
use crate::read::xml::Node;

/// How many entries without a finding the tree shows, in all and in one folder.
const MOST_PLAIN: usize = 3000;
const MOST_PLAIN_IN_FOLDER: usize = 25;
const MOST_MARKED_IN_FOLDER: usize = 200;
/// Browsers flatten elements that nest much deeper.
const MOST_LEVELS: usize = 64;

const DATABASE_FACTS: [(&str, &str); 7] = [
    ("dbname", "Name"),
    ("description", "Description"),
    ("dataOwner", "Data owner"),
    ("dataOriginTimespan", "Time span"),
    ("archivalDate", "Archived"),
    ("databaseProduct", "Database system"),
    ("producerApplication", "Made by"),
];

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Contents {
    pub(crate) root: Entry,
    /// A bare SIARD file has no folder of its own.
    pub(crate) is_bare: bool,
    pub(crate) databases: Vec<ArchivedDatabase>,
    pub(crate) marks: Marks,
}

/// A file, or a folder with as many of its entries as a page can bear.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub name: String,
    pub path: String,
    pub is_folder: bool,
    pub all: Amount,
    pub shown: Vec<Entry>,
    /// The number of entries that are not shown, and what they hold.
    pub unshown: (u64, Amount),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Amount {
    pub files: u64,
    pub bytes: u64,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct ArchivedDatabase {
    pub path: String,
    /// What goes before the paths of its entries.
    pub location: Location,
    pub facts: Vec<(String, String)>,
    pub tables: Vec<Table>,
    /// If its metadata cannot be read, the words for the cause.
    pub unreadable: Option<String>,
}

/// The listed findings in and below each path. The root's path is empty.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Marks(HashMap<String, Counts>);

impl Contents {
    pub fn gather(documents: &Documents<'_>, findings: &[Finding]) -> Option<Self> {
        let marks = Marks::of(findings);
        let root = Entry::of(documents.tree().root_element()?, &marks, MOST_PLAIN, 0);
        let databases = documents
            .siard_files
            .iter()
            .map(ArchivedDatabase::of)
            .collect();
        Some(Self {
            root,
            is_bare: documents.package.is_bare_siard(),
            databases,
            marks,
        })
    }
}

impl Marks {
    fn of(findings: &[Finding]) -> Self {
        let mut marks = Self::default();
        for finding in findings {
            for path in finding.location.trail() {
                let counts = marks.0.entry(path.to_owned()).or_default();
                if finding.waived.is_some() {
                    counts.waived += 1
                } else {
                    counts.add(finding.severity, 1)
                }
            }
        }
        marks
    }

    pub fn at(&self, path: &str) -> Counts {
        self.0.get(path).copied().unwrap_or_default()
    }
}

impl Entry {
    /// `room` is how many entries without a finding may be shown below this one.
    fn of(node: Node<'_>, marks: &Marks, room: usize, level: usize) -> Self {
        let mut shown = Vec::new();
        let mut unshown = (0, Amount::default());
        let mut plain = 0;
        let mut marked = 0;
        for child in node
            .elements()
            .filter(|child| matches!(child.local_name(), "file" | "folder"))
        {
            let (count, most) = match marks
                .at(child.attribute("path").unwrap_or_default())
                .total()
            {
                0 => (&mut plain, room.min(MOST_PLAIN_IN_FOLDER)),
                _ => (&mut marked, MOST_MARKED_IN_FOLDER),
            };
            if *count < most && level < MOST_LEVELS {
                *count += 1;
                shown.push(child);
            } else {
                let below = child.descendants().map(Amount::of);
                unshown.0 += 1;
                unshown.1 = below.fold(unshown.1.and(Amount::of(child)), Amount::and);
            }
        }
        let folders = shown.iter().filter(|child| child.local_name() == "folder");
        let share = (room - plain) / folders.count().max(1);
        let shown: Vec<Self> = shown
            .into_iter()
            .map(|child| Self::of(child, marks, share, level + 1))
            .collect();
        let [name, path] =
            ["name", "path"].map(|name| node.attribute(name).unwrap_or_default().to_owned());
        let all = shown
            .iter()
            .map(|entry| entry.all)
            .fold(unshown.1.and(Amount::of(node)), Amount::and);
        Self {
            name,
            path,
            is_folder: node.local_name() == "folder",
            all,
            shown,
            unshown,
        }
    }
}

impl Amount {
    /// Of the node alone.
    fn of(node: Node<'_>) -> Self {
        let bytes = node.attribute("size").and_then(|size| size.parse().ok());
        Self {
            files: bytes.is_some().into(),
            bytes: bytes.unwrap_or(0),
        }
    }

    fn and(self, other: Self) -> Self {
        Self {
            files: self.files + other.files,
            bytes: self.bytes.saturating_add(other.bytes),
        }
    }
}

impl ArchivedDatabase {
    fn of(siard: &SiardFile<'_>) -> Self {
        let model = siard.metadata().map(Database::read);
        let fact = |(element, label): (&str, &'static str)| {
            let root = siard.metadata().ok()?.root_element()?;
            let written = root.elements_named(element).next()?.text();
            let decoded = model.as_ref().ok()?.escapes().decoded(&written);
            let text = decoded.split_whitespace().collect::<Vec<_>>().join(" ");
            (!text.is_empty()).then_some((label, text))
        };
        let version = siard
            .version()
            .map(|version| ("SIARD version", version.to_owned()));
        let facts = DATABASE_FACTS
            .into_iter()
            .filter_map(fact)
            .chain(version)
            .map(|(label, text)| (label.to_owned(), text))
            .collect();
        Self {
            path: siard.path().to_owned(),
            location: siard.location(),
            facts,
            unreadable: model.as_ref().err().map(|file| file.cause.to_string()),
            tables: model.map(|model| model.tables).unwrap_or_default(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::xml::Builder;

    fn count(entry: &Entry) -> usize {
        1 + entry.shown.iter().map(count).sum::<usize>()
    }

    #[test]
    fn a_large_tree_keeps_its_totals_and_its_faulty_file() {
        let mut builder = Builder::new("");
        builder.open("folder");
        for folder in 0..300 {
            builder.open("folder");
            builder.attribute("path", folder);
            for file in 0..100 {
                builder.open("file");
                builder.attribute("path", format!("{folder}/{file}"));
                builder.attribute("size", 2);
                builder.close();
            }
            builder.close();
        }
        builder.close();
        let marked = ["299", "299/99"].map(|path| {
            (
                path.to_owned(),
                Counts {
                    errors: 1,
                    ..Counts::default()
                },
            )
        });
        let marks = Marks(marked.into_iter().collect());
        let root = Entry::of(
            builder.finish().root_element().unwrap(),
            &marks,
            MOST_PLAIN,
            0,
        );
        assert_eq!(
            root.all,
            Amount {
                files: 30_000,
                bytes: 60_000
            }
        );
        assert_eq!(
            root.unshown,
            (
                274,
                Amount {
                    files: 27_400,
                    bytes: 54_800
                }
            )
        );
        assert_eq!(
            root.shown.last().unwrap().shown.last().unwrap().path,
            "299/99"
        );
        assert_eq!(count(&root), 1 + 26 + 26 * 25 + 1);
    }
}
