//! Replaces links by what they point to. They are followed in the listing, never on disk.

use super::listing::{Entry, Kind, Listing, below, is_absolute, push_step, split_path, tree_order};
use super::problem::{Problem, ProblemKind};

/// As many as Linux follows for one path.
const MOST_HOPS: usize = 40;

const LEAVES: &str = "leads out of the package";
const LOOPS: &str = "leads round in a loop";
const DANGLES: &str = "is no file or folder of the package";
const NESTS: &str = "is a folder that holds another link to a folder";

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
        let Kind::Link(target) = &entry.kind else { continue };
        match locate(&entries, split_path(&entry.path).0, target, &mut 0) {
            Ok(path) => match kind_at(&entries, &path) {
                Some(file @ Kind::File(_)) => to_files.push((index, file.clone())),
                _ if below(&entry.path, &path).is_some() => listing.report(refusal(&entry.path, target, LOOPS)),
                _ => to_folders.push((entry.path.clone(), target.clone(), path)),
            },
            Err(reason) => listing.report(refusal(&entry.path, target, reason)),
        }
    }
    for (index, file) in to_files {
        entries[index].kind = file;
    }
    for (link, target, folder) in &to_folders {
        // Links to folders of such links would multiply the files at each level.
        let next = to_folders.get(to_folders.partition_point(|(other, ..)| tree_order(other, folder).is_le()));
        if next.is_some_and(|(other, ..)| below(other, folder).is_some()) {
            listing.report(refusal(link, target, NESTS));
            continue;
        }
        listing.add(link, Kind::Folder)?;
        for (rest, entry) in entries_below(&entries, folder).filter(|(_, entry)| !is_link(entry)) {
            listing.add(&format!("{link}/{rest}"), entry.kind.clone())?;
        }
    }
    listing.entries.extend(entries.into_iter().filter(|entry| !is_link(entry)));
    listing.sort();
    Ok(())
}

fn refusal(link: &str, target: &str, reason: &str) -> Problem {
    Problem::new(ProblemKind::Link, link, format!("the link is not followed: its target `{target}` {reason}"))
}

/// The path without links that `target` names from `folder`.
fn locate(entries: &[Entry], folder: &str, target: &str, hops: &mut usize) -> Result<String, &'static str> {
    *hops += 1;
    if *hops > MOST_HOPS {
        return Err(LOOPS);
    }
    if is_absolute(target) {
        return Err(LEAVES);
    }
    let mut path = folder.to_owned();
    for step in target.split('/').filter(|step| !matches!(*step, "" | ".")) {
        match step {
            ".." if path.is_empty() => return Err(LEAVES),
            ".." => path.truncate(split_path(&path).0.len()),
            _ => {
                push_step(&mut path, step);
                if let Kind::Link(next) = kind_at(entries, &path).ok_or(DANGLES)? {
                    path = locate(entries, split_path(&path).0, next, hops)?;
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

fn entries_below<'a>(entries: &'a [Entry], folder: &'a str) -> impl Iterator<Item = (&'a str, &'a Entry)> {
    let start = entries.partition_point(|entry| tree_order(&entry.path, folder).is_le());
    entries[start..].iter().map_while(move |entry| Some((below(&entry.path, folder)?, entry)))
}
