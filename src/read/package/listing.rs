//! The names that a folder or archive holds, made safe and put in the order of the tree.

use std::cmp::Ordering;

use super::problem::{Problem, ProblemKind};
use super::store::Content;
use crate::base::cause::{FailureLog, MachineFailure};
use crate::base::limits::{Limit, Limits};
use crate::base::paths::{PlainPath, below};

/// In bytes. No common file system unpacks a longer path.
pub(super) const LONGEST_PATH: usize = 4096;

#[derive(Clone, Debug)]
pub(super) enum EntryKind {
    File(Content),
    Folder,
    /// With its target, relative to the link's folder.
    Link(Box<str>),
}

#[derive(Clone, Debug)]
pub(super) struct ListedEntry {
    pub path: String,
    pub kind: EntryKind,
}

/// Counts entries and the bytes of their paths against the limits.
#[derive(Default)]
pub(super) struct EntryTally {
    entries: usize,
    path_bytes: u64,
}

impl EntryTally {
    pub fn count(&mut self, path_length: usize, limits: &Limits) -> Result<(), Problem> {
        MachineFailure::unless_cancelled(&limits.cancellation)
            .map_err(|cause| Problem::new(ProblemKind::Unreadable, "", cause))?;
        self.entries += 1;
        self.path_bytes += path_length as u64;
        if self.entries > limits.entries {
            Err(Problem::too_many_entries(limits))
        } else if self.path_bytes > limits.xml_size {
            Err(Problem::too_much_path_text(limits))
        } else {
            Ok(())
        }
    }
}

/// The methods that add to a listing fail when the package as a whole has passed a limit.
pub(super) struct Listing<'a> {
    pub limits: &'a Limits,
    pub entries: Vec<ListedEntry>,
    pub problems: Vec<Problem>,
    pub failures: FailureLog,
    tally: EntryTally,
}

impl<'a> Listing<'a> {
    pub fn new(limits: &'a Limits) -> Self {
        Self {
            limits,
            entries: Vec::new(),
            problems: Vec::new(),
            failures: FailureLog::new(&limits.cancellation),
            tally: EntryTally::default(),
        }
    }

    /// Says whether the name was accepted.
    pub fn add(&mut self, name: &str, kind: EntryKind) -> Result<bool, Problem> {
        let target_length = if let EntryKind::Link(target) = &kind {
            target.len()
        } else {
            0
        };
        self.tally.count(name.len() + target_length, self.limits)?;
        match safe_path(name, &kind) {
            Ok(path) if path.is_empty() => {}
            Ok(path) => self.entries.push(ListedEntry { path, kind }),
            Err(problem) => {
                self.problems.push(problem);
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Notes a problem whose path is a name as the folder or archive has it.
    pub fn report(&mut self, mut problem: Problem) {
        self.failures.note(&problem.cause);
        match PlainPath::of_entry(&problem.path) {
            Some(path) => problem.path = path.into_string(),
            None => problem.move_path_into_cause(),
        }
        self.problems.push(problem);
    }

    /// Notes a problem in place of an entry.
    pub fn reject(&mut self, problem: Problem) -> Result<(), Problem> {
        self.tally.count(problem.path.len(), self.limits)?;
        self.report(problem);
        Ok(())
    }

    /// Whether the listing has stopped early, so that any file may be there unseen.
    pub fn is_cut_short(&self) -> bool {
        self.problems.iter().any(|problem| problem.ends_listing)
    }

    /// Counts an entry that stands for no file or folder.
    pub fn skip(&mut self) -> Result<(), Problem> {
        self.tally.count(0, self.limits)
    }

    /// Notes that the name stands in for one that is not Unicode.
    pub fn report_encoding(&mut self, name: &str) {
        let message = "the name is not valid UTF-8; each unknown byte is shown as `\u{fffd}`";
        self.report(Problem::defect(ProblemKind::NameEncoding, name, message));
    }

    /// Leaves out the folders that lie too far below the root, with all that they hold.
    pub fn limit_depth(&mut self) {
        let depth = self.limits.xml_depth.max(1);
        let known_problems = self.problems.len();
        for entry in &mut self.entries {
            let slashes = || entry.path.match_indices('/').map(|(index, _)| index);
            if entry.path.len() >= depth
                && slashes().count() + usize::from(matches!(entry.kind, EntryKind::Folder)) > depth
            {
                let deepest = entry.path[..slashes().nth(depth - 1).unwrap_or(0)].to_owned();
                let what = format!("folders nest deeper than the limit of {depth}");
                self.problems
                    .push(Problem::limit(Limit::XmlDepth, &deepest, what));
                *entry = ListedEntry {
                    path: deepest,
                    kind: EntryKind::Folder,
                };
            }
        }
        if self.problems.len() > known_problems {
            self.sort();
        }
    }

    /// Puts the entries in the order of the tree, and leaves one for each path.
    pub fn sort(&mut self) {
        self.entries
            .sort_by(|one, other| tree_order(&one.path, &other.path));
        let problems = &mut self.problems;
        self.entries.dedup_by(|later, kept| {
            let is_same = later.path == kept.path;
            let conflict = || {
                let message = "both a file and a folder have this name; only the folder is checked";
                Problem::defect(ProblemKind::Duplicate, &kept.path, message)
            };
            match (&kept.kind, &later.kind) {
                (EntryKind::Folder, EntryKind::Folder) => return is_same,
                (EntryKind::Folder, _) if is_same => {
                    problems.push(conflict());
                    return true;
                }
                (EntryKind::Folder, _) => return false,
                (_, EntryKind::Folder) if is_same => problems.push(conflict()),
                _ if is_same => problems.push(Problem::duplicate(&kept.path)),
                _ if below(&later.path, &kept.path).is_some() => problems.push(conflict()),
                _ => return false,
            }
            std::mem::swap(later, kept);
            true
        });
    }
}

fn safe_path(name: &str, kind: &EntryKind) -> Result<String, Problem> {
    let unsafe_name = |message: String| Problem::defect(ProblemKind::UnsafeName, "", message);
    if name.len() > LONGEST_PATH {
        let start = &name[..name.floor_char_boundary(60)];
        return Err(unsafe_name(format!(
            "the name `{start}…` is longer than {LONGEST_PATH} bytes; it is left out"
        )));
    }
    let is_folder = matches!(kind, EntryKind::Folder);
    // Some writers give the top level an entry of its own.
    let path = if is_folder && name == "/" {
        Some(String::new())
    } else {
        PlainPath::of_entry(name).map(PlainPath::into_string)
    };
    path.filter(|path| is_folder || !path.is_empty())
        .ok_or_else(|| {
            let name = name.replace('\0', "\\0");
            unsafe_name(format!(
                "the entry `{name}` is left out: expected a relative path without `..`"
            ))
        })
}

/// Compares name by name, so that what a folder holds follows it directly.
pub(super) fn tree_order(one: &str, other: &str) -> Ordering {
    let one = one.as_bytes();
    let other = other.as_bytes();
    let words = one.as_chunks::<8>().0.iter().zip(other.as_chunks::<8>().0);
    let common = 8 * words.take_while(|(one, other)| one == other).count();
    let rank = |byte: &u8| if *byte == b'/' { 0 } else { *byte };
    one[common..]
        .iter()
        .map(rank)
        .cmp(other[common..].iter().map(rank))
}

#[cfg(test)]
mod tests {
    use super::super::test_views::*;
    use super::*;

    #[test]
    fn names_that_could_lead_elsewhere_are_left_out() {
        for name in [
            "../a",
            "ip/../a",
            "/ip/a",
            "C:/ip/a",
            "ip\\..\\a",
            "ip/a\0b",
            ".",
            &"n".repeat(LONGEST_PATH + 1),
        ] {
            let package = open(zip(&named(&["ip/METS.xml", name])));
            assert_eq!(package.outline(), ["METS.xml"], "{name}");
            let kinds: Vec<_> = package
                .problems()
                .iter()
                .map(|problem| problem.kind)
                .collect();
            assert_eq!(kinds, [ProblemKind::UnsafeName], "{name}");
        }
    }

    #[test]
    fn one_entry_stays_for_each_path() {
        let names = [
            "ip/a", "ip/b", "ip/b/c", "ip/d/", "ip/d", "ip/e", "ip/e/", "ip/f/", "ip/f/", "ip//./a",
        ];
        let package = open(tar(&named(&names)));
        assert_eq!(package.outline(), ["a", "b/", "b/c", "d/", "e/", "f/"]);
        assert_eq!(package.text("a"), "ip//./a");
        let problems: Vec<_> = package
            .problems()
            .iter()
            .map(|problem| (problem.kind, &*problem.path))
            .collect();
        assert_eq!(
            problems,
            ["a", "b", "d", "e"].map(|path| (ProblemKind::Duplicate, path))
        );
    }

    #[test]
    fn a_limit_is_named_with_its_option() {
        let entries = named(&["ip/a/b/c", "ip/d", "ip/e"]);
        let cases = [
            (
                Limits {
                    entries: 2,
                    ..Limits::default()
                },
                0,
                "limit of 2 (`--max-entries`)",
            ),
            // Only the folders that the archives leave unsaid pass this one.
            (
                Limits {
                    entries: 4,
                    ..Limits::default()
                },
                0,
                "limit of 4 (`--max-entries`)",
            ),
            (
                Limits {
                    xml_size: 9,
                    ..Limits::default()
                },
                0,
                "limit of 9 bytes (`--max-xml-size`)",
            ),
            (
                Limits {
                    inflated_size: 15,
                    ..Limits::default()
                },
                1,
                "limit of 15 bytes (`--max-inflated-size`)",
            ),
        ];
        for (limits, first_form, ending) in cases {
            for package in &in_every_form(&entries, &limits).1[first_form..] {
                let complaints = package.complaints().join("\n");
                assert!(
                    complaints.starts_with("limit : ") && complaints.ends_with(ending),
                    "{complaints}"
                );
                assert_eq!(package.files().count(), 0);
            }
        }
    }

    #[test]
    fn what_lies_too_deep_is_left_out() {
        let limits = Limits {
            xml_depth: 2,
            ..Limits::default()
        };
        for package in in_every_form(&named(&["ip/a/b", "ip/a/c/d/e", "ip/a/c/f"]), &limits).1 {
            assert_eq!(package.outline(), ["a/", "a/b", "a/c/", "a/c/f"]);
            let expected = "limit a/c: folders nest deeper than the limit of 2 (`--max-xml-depth`)";
            assert_eq!(package.complaints(), [expected]);
        }
    }
}
