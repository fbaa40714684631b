//! Replaces links by what they point to. They are followed in the listing, never on disk.

use super::listing::{EntryKind, ListedEntry, Listing, tree_order};
use super::problem::{Problem, ProblemKind};
use crate::base::cause::Cause;
use crate::base::paths::{self, PlainPath, below, split_path, starts_at_a_root};

/// Names on the way from a link to its final target. Only a loop needs more.
const MOST_STEPS: usize = 256;
/// Entries that links to folders may add, beyond as many again as the package has.
const SPARE_COPIES: usize = 100_000;

/// Why a link is not followed. It prints as what is said of the target.
#[derive(Clone, Copy, Debug, thiserror::Error)]
enum LinkObstacle {
    #[error("leads out of the package")]
    Leaves,
    #[error("leads round in a loop")]
    Loops,
    #[error("is no file or folder of the package")]
    Dangles,
    #[error("is a folder that holds another link to a folder")]
    Nests,
    #[error("is a folder, and links to folders have more than doubled the package")]
    Swells,
}

/// The listing is sorted before and after.
pub(super) fn follow(listing: &mut Listing<'_>) -> Result<(), Problem> {
    let is_link = |entry: &ListedEntry| matches!(entry.kind, EntryKind::Link(_));
    if !listing.entries.iter().any(is_link) {
        return Ok(());
    }
    let mut entries = std::mem::take(&mut listing.entries);
    let is_cut_short = listing.is_cut_short();
    let mut to_files = Vec::new();
    let mut to_folders = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        let EntryKind::Link(target) = &entry.kind else {
            continue;
        };
        match locate(&entries, split_path(&entry.path).0, target, &mut 0) {
            Ok(path) => match kind_at(&entries, &path) {
                Some(file @ EntryKind::File(_)) => to_files.push((index, file.clone())),
                _ if below(&entry.path, &path).is_some() => {
                    listing.report(refusal(&entry.path, target, LinkObstacle::Loops))
                }
                _ => to_folders.push((entry.path.clone(), target.clone(), path)),
            },
            // The target may lie past the cut, which is a problem already.
            Err(LinkObstacle::Dangles) if is_cut_short => {}
            Err(reason) => listing.report(refusal(&entry.path, target, reason)),
        }
    }
    for (index, file) in to_files {
        entries[index].kind = file;
    }
    for (link, target, folder) in &to_folders {
        if listing.entries.len() > entries.len() + SPARE_COPIES {
            listing.report(refusal(link, target, LinkObstacle::Swells));
            continue;
        }
        // Links to folders of such links would multiply the files at each level.
        let next = to_folders
            .get(to_folders.partition_point(|(other, ..)| tree_order(other, folder).is_le()));
        if next.is_some_and(|(other, ..)| below(other, folder).is_some()) {
            listing.report(refusal(link, target, LinkObstacle::Nests));
            continue;
        }
        listing.add(link, EntryKind::Folder)?;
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

fn refusal(link: &str, target: &str, obstacle: LinkObstacle) -> Problem {
    let message = format!("the link is not followed: its target `{target}` {obstacle}");
    let cause = match obstacle {
        LinkObstacle::Leaves | LinkObstacle::Loops | LinkObstacle::Dangles => {
            Cause::defect(message)
        }
        LinkObstacle::Nests | LinkObstacle::Swells => Cause::fixed_limit(message),
    };
    Problem::new(ProblemKind::Link, link, cause)
}

/// The path without links that `target` names from `folder`. It goes step by step, since `..`
/// after a link starts from the link's target.
fn locate(
    entries: &[ListedEntry],
    folder: &str,
    target: &str,
    steps: &mut usize,
) -> Result<PlainPath, LinkObstacle> {
    if starts_at_a_root(target) {
        return Err(LinkObstacle::Leaves);
    }
    let mut path = PlainPath::new(folder);
    for step in paths::steps(target) {
        *steps += 1;
        if *steps > MOST_STEPS {
            return Err(LinkObstacle::Loops);
        }
        path = path.join(step);
        if path.leaves() {
            return Err(LinkObstacle::Leaves);
        }
        if step != ".."
            && let EntryKind::Link(next) = kind_at(entries, &path).ok_or(LinkObstacle::Dangles)?
        {
            path = locate(entries, split_path(&path).0, next, steps)?;
        }
    }
    Ok(path)
}

fn kind_at<'a>(entries: &'a [ListedEntry], path: &str) -> Option<&'a EntryKind> {
    match entries.binary_search_by(|entry| tree_order(&entry.path, path)) {
        Ok(index) => Some(&entries[index].kind),
        Err(next) => below(&entries.get(next)?.path, path).map(|_| &EntryKind::Folder),
    }
}

fn entries_below<'a>(
    entries: &'a [ListedEntry],
    folder: &'a str,
) -> impl Iterator<Item = (&'a str, &'a ListedEntry)> {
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
            ("../secret", LinkObstacle::Leaves),
            ("/secret", LinkObstacle::Leaves),
            ("d/top/../secret", LinkObstacle::Leaves),
            ("link", LinkObstacle::Loops),
            (".", LinkObstacle::Loops),
            ("nothing", LinkObstacle::Dangles),
            ("d", LinkObstacle::Nests),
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
                        refusal("d/top", "..", LinkObstacle::Loops),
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
            listing
                .add(&format!("d/{number}"), EntryKind::Folder)
                .unwrap();
            listing
                .add(&format!("link{number}"), EntryKind::Link("d".into()))
                .unwrap();
        }
        listing.sort();
        follow(&mut listing).unwrap();
        assert!(listing.entries.len() < 2 * SPARE_COPIES);
        assert_eq!(
            listing.problems.last(),
            Some(&refusal("link999", "d", LinkObstacle::Swells))
        );
    }
}
