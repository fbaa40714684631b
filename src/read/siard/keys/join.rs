//! What SQL asks of keys, decided by walking their sorted tuples.

use std::io;
use std::sync::Arc;

use crate::base::parallel;
use crate::base::text::is_same_bytes;
use crate::read::siard::comparable::tuple;
use crate::read::siard::data::Listed;
use crate::read::siard::model::MatchType;
use crate::read::siard::scan::Place;
use crate::read::siard::sort::{Sorted, Sorter, Store};

/// The rows that break one key.
pub(super) struct KeyFaults {
    pub duplicates: Listed<KeyFault>,
    pub nulls: Listed<KeyFault>,
    pub orphans: Listed<KeyFault>,
    /// The first row of the referenced table that repeats an earlier one's values.
    pub repeated_parents: Listed<KeyFault>,
}

pub(super) struct KeyFault {
    pub tuple: Vec<u8>,
    /// The first row that has the values of a duplicate.
    pub first_row: Option<u64>,
}

impl KeyFaults {
    pub fn new(max_listed: usize) -> Self {
        let [duplicates, nulls, orphans] = [max_listed; 3].map(Listed::new);
        Self {
            duplicates,
            nulls,
            orphans,
            repeated_parents: Listed::new(1),
        }
    }
}

fn note(listed: &mut Listed<KeyFault>, place: Place, tuple: &[u8], first_row: Option<u64>) {
    listed.add(place.row, || {
        (
            place.line,
            KeyFault {
                tuple: tuple.to_vec(),
                first_row,
            },
        )
    });
}

/// A tuple with a NULL equals no other. `refuses_null` tells, by position, the columns in which
/// NULL is a fault.
pub(super) fn check_unique(
    tuples: &Sorted,
    refuses_null: &[bool],
    faults: &mut KeyFaults,
) -> io::Result<()> {
    let mut previous = Vec::new();
    let mut first_row = None;
    tuples.for_each(|tuple, place| {
        if tuple::has_null(tuple) {
            if tuple::values(tuple)
                .zip(refuses_null)
                .any(|(value, refuses)| value.is_none() && *refuses)
            {
                note(&mut faults.nulls, place, tuple, None);
            }
        } else if is_same_bytes(tuple, &previous) {
            note(&mut faults.duplicates, place, tuple, first_row);
        } else {
            tuple.clone_into(&mut previous);
            first_row = Some(place.row);
        }
        Ok(())
    })
}

pub(super) fn find_repeated_parents(parents: &Sorted, faults: &mut KeyFaults) -> io::Result<()> {
    let mut of_parent = KeyFaults::new(1);
    check_unique(parents, &[], &mut of_parent)?;
    faults.repeated_parents = of_parent.duplicates;
    Ok(())
}

/// A tuple of NULLs alone always passes. One with some NULLs passes under `SIMPLE`, fails under
/// `FULL`, and under `PARTIAL` needs a parent that has its other values.
pub(super) fn check_references(
    [children, parents]: [&Sorted; 2],
    match_type: MatchType,
    store: &Arc<Store>,
    faults: &mut KeyFaults,
) -> io::Result<()> {
    let mut parent = parents.cursor()?;
    let mut partial = Sorter::new(store, 2 * parallel::thread_count());
    let mut tagged = Vec::new();
    children.for_each(|child, place| {
        if !tuple::has_null(child) {
            if !parent.seek(child)? {
                note(&mut faults.orphans, place, child, None);
            }
        } else if !tuple::is_all_null(child) {
            match match_type {
                MatchType::Simple => {}
                MatchType::Full => note(&mut faults.nulls, place, child, None),
                MatchType::Partial => {
                    tagged.clear();
                    tagged.extend(tuple::values(child).map(|value| u8::from(value.is_some())));
                    tagged.extend([END_OF_PATTERN].iter().chain(child));
                    partial.push(&tagged, place)?;
                }
            }
        }
        Ok(())
    })?;
    check_partial(&partial.finish()?, parents, store, faults)
}

/// A partial tuple is sorted behind its pattern: for each column 1 if it has a value, and 0 if it
/// has none.
const END_OF_PATTERN: u8 = 2;

/// Joins the children of each pattern with the parents, as they would be with NULLs in the same
/// columns.
fn check_partial(
    children: &Sorted,
    parents: &Sorted,
    store: &Arc<Store>,
    faults: &mut KeyFaults,
) -> io::Result<()> {
    let mut child = children.cursor()?;
    while let Some((tagged, _)) = child.record() {
        let pattern = tagged
            .split_inclusive(|byte| *byte == END_OF_PATTERN)
            .next()
            .unwrap_or_default()
            .to_vec();
        let blanked = blank(parents, &pattern, store)?;
        let mut parent = blanked.cursor()?;
        while let Some((tagged, place)) = child.record()
            && let Some(tuple) = tagged.strip_prefix(&pattern[..])
        {
            if !parent.seek(tuple)? {
                note(&mut faults.orphans, place, tuple, None);
            }
            child.advance()?;
        }
    }
    Ok(())
}

fn blank(tuples: &Sorted, pattern: &[u8], store: &Arc<Store>) -> io::Result<Sorted> {
    let mut sorter = Sorter::new(store, 2 * parallel::thread_count());
    let mut blanked = Vec::new();
    tuples.for_each(|tuple, place| {
        blanked.clear();
        for (value, has_value) in tuple::values(tuple).zip(pattern) {
            tuple::push(value.filter(|_| *has_value == 1), &mut blanked);
        }
        sorter.push(&blanked, place)
    })?;
    sorter.finish()
}
