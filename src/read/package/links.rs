//! Replaces links by what they point to. They are followed in the listing, never on disk.

use super::listing::{Entry, Kind, Listing, below, is_absolute, push_step, tree_order};
use super::problem::{Problem, ProblemKind};
use crate::base::paths::split_path;

/// Names on the way from a link to its final target. Only a loop needs more.
const MOST_STEPS: usize = 256;
/// Entries that links to folders may add, beyond as many again as the package has.
const SPARE_COPIES: usize = 100_000;

const LEAVES: &str = "leads out of the package";
const LOOPS: &str = "leads round in a loop";
const DANGLES: &str = "is no file or folder of the package";
const NESTS: &str = "is a folder that holds another link to a folder";
const SWELLS: &str = "is a folder, and links to folders have more than doubled the package";

/// The listing is sorted before and after.
pub(super) fn follow(listing: &mut Listing<'_>) -> Result<(), Problem> {
    let is_link = |entry: &Entry| matches!(entry.kind, Kind::Link(_));
    if !listing.entries.iter().any(is_link) {
        return Ok(());
    }
    let mut entries = std::mem::take(&mut listing.entries);
    let mut to_files = Vec::new();
    let mut to_folders = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        let Kind::Link(target) = &entry.kind else {
            continue;
        };
        match locate(&entries, split_path(&entry.path).0, target, &mut 0) {
            Ok(path) => match kind_at(&entries, &path) {
                Some(file @ Kind::File(_)) => to_files.push((index, file.clone())),
                _ if below(&entry.path, &path).is_some() => {
                    listing.report(refusal(&entry.path, target, LOOPS))
                }
                _ => to_folders.push((entry.path.clone(), target.clone(), path)),
            },
            Err(reason) => listing.report(refusal(&entry.path, target, reason)),
        }
    }
    for (index, file) in to_files {
        entries[index].kind = file;
    }
    for (link, target, folder) in &to_folders {
        if listing.entries.len() > entries.len() + SPARE_COPIES {
            listing.report(refusal(link, target, SWELLS));
            continue;
        }
        // Links to folders of such links would multiply the files at each level.
        let next = to_folders
            .get(to_folders.partition_point(|(other, ..)| tree_order(other, folder).is_le()));
        if next.is_some_and(|(other, ..)| below(other, folder).is_some()) {
            listing.report(refusal(link, target, NESTS));
            continue;
        }
        listing.add(link, Kind::Folder)?;
        for (rest, entry) in entries_below(&entries, folder).filter(|(_, entry)| !is_link(entry)) {
            listing.add(&format!("{link}/{rest}"), entry.kind.clone())?;
        }
    }
    listing
        .entries
        .extend(entries.into_iter().filter(|entry| !is_link(entry)));
    listing.sort();
    Ok(())
}

fn refusal(link: &str, target: &str, reason: &str) -> Problem {
    Problem::new(
        ProblemKind::Link,
        link,
        format!("the link is not followed: its target `{target}` {reason}"),
    )
}

/// The path without links that `target` names from `folder`.
fn locate(
    entries: &[Entry],
    folder: &str,
    target: &str,
    steps: &mut usize,
) -> Result<String, &'static str> {
    if is_absolute(target) {
        return Err(LEAVES);
    }
    let mut path = folder.to_owned();
    for step in target.split('/').filter(|step| !matches!(*step, "" | ".")) {
        *steps += 1;
        match step {
            _ if *steps > MOST_STEPS => return Err(LOOPS),
            ".." if path.is_empty() => return Err(LEAVES),
            ".." => path.truncate(split_path(&path).0.len()),
            _ => {
                push_step(&mut path, step);
                if let Kind::Link(next) = kind_at(entries, &path).ok_or(DANGLES)? {
                    path = locate(entries, split_path(&path).0, next, steps)?;
                }
            }
        }
    }
    Ok(path)
}

fn kind_at<'a>(entries: &'a [Entry], path: &str) -> Option<&'a Kind> {
    match entries.binary_search_by(|entry| tree_order(&entry.path, path)) {
        Ok(index) => Some(&entries[index].kind),
        Err(next) => below(&entries.get(next)?.path, path).map(|_| &Kind::Folder),
    }
}

fn entries_below<'a>(
    entries: &'a [Entry],
    folder: &'a str,
) -> impl Iterator<Item = (&'a str, &'a Entry)> {
    let start = entries.partition_point(|entry| tree_order(&entry.path, folder).is_le());
    entries[start..]
        .iter()
        .map_while(move |entry| Some((below(&entry.path, folder)?, entry)))
}

#[cfg(test)]
#[cfg(unix)]
mod tests {
    use super::super::test_views::*;
    use super::*;
    use crate::base::limits::Limits;

    #[test]
    fn links_inside_the_package_are_followed() {
        let names = [
            "ip/d/a",
            "ip/d/b -> a",
            "ip/r/copy -> ../d",
            "ip/c -> r/copy/../d/b",
        ];
        let (_folder, packages) = in_every_form(&named(&names), &Limits::default());
        for package in packages {
            assert_eq!(package.problems(), []);
            assert_eq!(
                package.outline(),
                [
                    "c", "d/", "d/a", "d/b", "r/", "r/copy/", "r/copy/a", "r/copy/b"
                ]
            );
            assert!(
                package
                    .files()
                    .all(|file| package.text(package.path(file)) == "ip/d/a")
            );
        }
    }

    #[test]
    fn other_links_are_problems() {
        let cases = [
            ("../secret", LEAVES),
            ("/secret", LEAVES),
            ("d/top/../secret", LEAVES),
            ("link", LOOPS),
            (".", LOOPS),
            ("nothing", DANGLES),
            ("d", NESTS),
        ];
        for (target, reason) in cases {
            let link = format!("ip/link -> {target}");
            let names = [
                "secret",
                "ip/METS.xml",
                "ip/d/top -> ..",
                "ip/d/e -> ../e",
                "ip/e/",
                &link,
            ];
            for package in in_every_form(&named(&names), &Limits::default()).1 {
                assert_eq!(
                    package.problems(),
                    [
                        refusal("d/top", "..", LOOPS),
                        refusal("link", target, reason)
                    ]
                );
                assert_eq!(package.outline(), ["METS.xml", "d/", "d/e/", "e/"]);
            }
        }
    }

    #[test]
    fn links_to_folders_cannot_multiply_the_files_without_end() {
        let limits = Limits::default();
        let mut listing = Listing::new(&limits);
        for number in 0..1000 {
            listing.add(&format!("d/{number}"), Kind::Folder).unwrap();
            listing
                .add(&format!("link{number}"), Kind::Link("d".into()))
                .unwrap();
        }
        listing.sort();
        follow(&mut listing).unwrap();
        assert!(listing.entries.len() < 2 * SPARE_COPIES);
        assert_eq!(
            listing.problems.last(),
            Some(&refusal("link999", "d", SWELLS))
        );
    }
}
