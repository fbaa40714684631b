//! LOBs that are split over files: `NAME_part001`, `NAME_part002` and so on, or `NAME.0`, `NAME.1`
//! up to `NAME.z`. Each part is in the segment of the one before it, or in the next.

use super::stored::Stored;

/// How many parts in a row can be missing and still be told from the end.
const WIDEST_GAP: u64 = 3;

pub(super) struct Parts<'s> {
    /// Never empty.
    pub files: Vec<Stored<'s>>,
    /// The path of the first part that is missing.
    pub missing: Option<String>,
}

/// `path` names the whole LOB.
pub(super) fn find<'s>(
    path: &str,
    file: &impl Fn(&str) -> Option<Stored<'s>>,
) -> Option<Parts<'s>> {
    let numbered = series(path, file, (1..).map(|number| format!("_part{number:03}")));
    numbered.map(|(parts, _)| parts).or_else(|| {
        let (mut parts, last) = series(path, file, (0..).map(|number| format!(".{number}")))?;
        match segments_from(&last)
            .take(2)
            .find_map(|path| file(&format!("{path}.z")))
        {
            Some(end) => parts.files.push(end),
            None if parts.missing.is_none() => parts.missing = Some(format!("{last}.z")),
            None => {}
        }
        Some(parts)
    })
}

/// Also gives the LOB's path in the segment of the last part.
fn series<'s>(
    path: &str,
    file: &impl Fn(&str) -> Option<Stored<'s>>,
    suffixes: impl Iterator<Item = String>,
) -> Option<(Parts<'s>, String)> {
    let mut parts = Parts {
        files: Vec::new(),
        missing: None,
    };
    let mut path = path.to_owned();
    let mut gap = 0;
    let mut gap_start = None;
    for suffix in suffixes {
        let reach = gap + 1 + u64::from(!parts.files.is_empty());
        // Most LOBs that get here are not split but missing, so the first gap is only looked across
        // once.
        let widest_gap = if parts.files.is_empty() {
            1
        } else {
            WIDEST_GAP
        };
        let mut places = segments_from(&path).take(reach as usize);
        match places.find_map(|place| Some((file(&format!("{place}{suffix}"))?, place))) {
            Some((part, place)) => {
                parts.files.push(part);
                parts.missing = parts.missing.or(gap_start.take());
                path = place;
                gap = 0;
            }
            None if gap == widest_gap => break,
            None => {
                gap_start.get_or_insert_with(|| format!("{path}{suffix}"));
                gap += 1;
            }
        }
    }
    (!parts.files.is_empty()).then_some((parts, path))
}

/// The path, then the same in each following segment.
fn segments_from(path: &str) -> impl Iterator<Item = String> + use<> {
    std::iter::successors(Some(path.to_owned()), |path| {
        let (before, after) = crate::base::paths::split_path(path).0.rsplit_once("seg_")?;
        let digits = after.bytes().take_while(u8::is_ascii_digit).count();
        let next = after[..digits].parse::<u64>().ok()?.checked_add(1)?;
        Some(format!(
            "{before}seg_{next:0digits$}{}",
            &path[before.len() + "seg_".len() + digits..]
        ))
    })
}

/// The path of the whole LOB, if this is the path of its first part.
pub(super) fn whole_of_first(path: &str) -> Option<&str> {
    path.strip_suffix("_part001")
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicBool;

    use super::super::stored::Storage;
    use super::*;

    /// The positions in `files` of the parts, and the missing one.
    fn parts_of(path: &str, files: &[&str]) -> Option<(Vec<u64>, Option<String>)> {
        let mark = AtomicBool::default();
        let package = crate::read::package::Package::in_memory("", Default::default());
        let file = |path: &str| {
            let position = files.iter().position(|file| *file == path)?;
            Some(Stored::new(
                Storage::OnDisk(&package, path.into()),
                position as u64,
                &mark,
            ))
        };
        find(path, &file).map(|parts| {
            (
                parts.files.iter().map(|file| file.size).collect(),
                parts.missing,
            )
        })
    }

    #[test]
    fn parts_run_on_into_the_next_segment() {
        let files = [
            "seg_9/a_part001",
            "seg_9/a_part002",
            "seg_10/a_part003",
            "seg_9/b_part004",
        ];
        assert_eq!(parts_of("seg_9/a", &files), Some((vec![0, 1, 2], None)));
        assert_eq!(parts_of("seg_9/c", &files), None);
    }

    #[test]
    fn the_first_gap_is_named() {
        let files = [
            "seg_0/a_part001",
            "seg_2/a_part003",
            "seg_2/a_part005",
            "seg_1/b_part002",
        ];
        assert_eq!(
            parts_of("seg_0/a", &files),
            Some((vec![0, 1, 2], Some("seg_0/a_part002".to_owned())))
        );
        assert_eq!(
            parts_of("seg_0/b", &files),
            Some((vec![3], Some("seg_0/b_part001".to_owned())))
        );
    }

    #[test]
    fn the_older_suffixes_end_in_z() {
        let files = ["x_lobseg_0/c/a.0", "x_lobseg_1/c/a.1", "x_lobseg_2/c/a.z"];
        assert_eq!(
            parts_of("x_lobseg_0/c/a", &files),
            Some((vec![0, 1, 2], None))
        );
        assert_eq!(
            parts_of("x_lobseg_0/c/a", &files[..2]),
            Some((vec![0, 1], Some("x_lobseg_1/c/a.z".to_owned())))
        );
    }
}
