//! Reads a LOB once for all that is wanted of it.

use std::cell::RefCell;
use std::io;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use foldhash::HashMap;

use super::format::Format;
use super::locate::Located;
use super::stored::{Identity, Storage, Stored};
use super::text_length::{TextCounter, TextLength};
use crate::base::cause::Cause;
use crate::base::lock::locked;
use crate::base::parallel::{self, IndexedParallelIterator, ParallelIterator};
use crate::read::package::content::Head;
use crate::read::package::{Algorithm, BUFFER_SIZE, to_hex};

/// Few files have more than one cell, so a smaller one is not worth remembering.
const SMALLEST_KEPT: u64 = 1 << 16;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = RefCell::new(vec![0; BUFFER_SIZE]);
}

#[derive(Clone, Copy)]
pub(super) struct Wanted<'a> {
    pub algorithms: &'a [Algorithm],
    pub text: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Measure {
    /// In lower-case hex.
    digests: Vec<(Algorithm, String)>,
    pub text: Option<TextLength>,
    pub format: Option<Format>,
    is_read: bool,
}

impl Measure {
    pub fn digest(&self, algorithm: Algorithm) -> Option<&str> {
        self.digests
            .iter()
            .find(|(own, _)| *own == algorithm)
            .map(|(_, digest)| digest.as_str())
    }

    /// Reads the files, unless all that is wanted is known.
    fn complete(&mut self, files: &[Stored<'_>], wanted: Wanted<'_>) -> Result<(), Cause> {
        let is_lacking = |algorithm: &Algorithm| {
            wanted.algorithms.contains(algorithm) && self.digest(*algorithm).is_none()
        };
        let lacking: Vec<Algorithm> = Algorithm::ALL.into_iter().filter(is_lacking).collect();
        let counts_text = wanted.text && self.text.is_none();
        let single = match files {
            [file] => Some(file),
            _ => None,
        };
        // The package keeps its files' digests, so a METS and a cell that want the same one share it.
        if let Some(Storage::Packaged(package, file)) = single.map(|file| &file.storage) {
            for algorithm in &lacking {
                package.request_digest(*file, *algorithm);
            }
            let is_cached =
                |algorithm: &Algorithm| package.cached_digest(*file, *algorithm).is_some();
            // Where going back is slow, one read serves the format and the checksums.
            let is_only_chance = self.format.is_none() && package.is_sequential();
            if counts_text || is_only_chance || !lacking.iter().all(is_cached) {
                self.read(files, &[], counts_text)?;
            } else if self.format.is_none() {
                self.format = Some(Format::read(files)?);
            }
            for algorithm in lacking {
                self.digests
                    .push((algorithm, package.digest(*file, algorithm)?));
            }
            return Ok(());
        }
        let needs_content = counts_text || !lacking.is_empty();
        if !needs_content && self.is_read {
            return Ok(());
        }
        match single {
            Some(file) if !needs_content && matches!(file.storage, Storage::OnDisk(..)) => {
                self.format = Some(Format::read(files)?);
            }
            // A ZIP entry is read even if nothing is wanted of it, for its CRC.
            _ => self.read(files, &lacking, counts_text)?,
        }
        Ok(())
    }

    fn read(
        &mut self,
        files: &[Stored<'_>],
        algorithms: &[Algorithm],
        counts_text: bool,
    ) -> io::Result<()> {
        let mut hashers: Vec<_> = algorithms
            .iter()
            .map(|algorithm| (*algorithm, algorithm.hasher()))
            .collect();
        let mut counter = counts_text.then(TextCounter::new);
        let head = read_through(files, |piece| {
            for (_, hasher) in &mut hashers {
                hasher.update(piece);
            }
            if let Some(counter) = &mut counter {
                counter.update(piece);
            }
        })?;
        for (algorithm, hasher) in hashers {
            self.digests.push((algorithm, to_hex(&hasher.finish())));
        }
        self.text = self.text.or(counter.map(TextCounter::finish));
        self.format = Some(Format::of(&head));
        self.is_read = true;
        Ok(())
    }
}

pub(super) fn read_through(files: &[Stored<'_>], mut take: impl FnMut(&[u8])) -> io::Result<Head> {
    BUFFER.with_borrow_mut(|buffer| {
        let mut heads = files
            .iter()
            .map(|file| file.read_through(buffer, &mut take));
        let mut head = heads.next().transpose()?.unwrap_or_default();
        for later in heads {
            head.push(later?.bytes());
        }
        Ok(head)
    })
}

/// Does the work for each item on all cores, or one by one where the files that `lob` gives are
/// best read in order.
pub(super) fn for_each_lob<'l, T: Sync, R: Send>(
    items: &[T],
    lob: impl Fn(&T) -> Option<&Located<'l>>,
    work: impl Fn(&T) -> R + Sync + Send,
) -> Vec<R> {
    let place = |index: &usize| match lob(&items[*index])?.files[0].storage {
        Storage::Packaged(package, file) => package.reading_order(file),
        _ => None,
    };
    let mut order: Vec<usize> = (0..items.len()).collect();
    if !order.iter().any(|index| place(index).is_some()) {
        // Sizes differ widely, so each item is a task of its own.
        return parallel::spread(items).with_max_len(1).map(work).collect();
    }
    order.sort_by_key(place);
    let mut results: Vec<(usize, R)> = order
        .into_iter()
        .map(|index| (index, work(&items[index])))
        .collect();
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// Why a LOB cannot be read, or what is known of it.
type Kept = Arc<Mutex<Result<Measure, Cause>>>;

/// What is known of the LOBs that may be asked for again, by their first file and their number of
/// parts.
#[derive(Default)]
pub(super) struct Measures {
    kept: Mutex<HashMap<(Identity, usize), Kept>>,
    keeps_all: AtomicBool,
}

impl Measures {
    /// For when each LOB will be asked for twice.
    pub fn keep_all(&self) {
        self.keeps_all.store(true, Relaxed);
    }

    pub fn of(&self, lob: &Located<'_>, wanted: Wanted<'_>) -> Result<Measure, Cause> {
        if lob.size() < SMALLEST_KEPT && !self.keeps_all.load(Relaxed) {
            let mut measure = Measure::default();
            return measure.complete(&lob.files, wanted).map(|()| measure);
        }
        let key = (lob.files[0].identity(), lob.files.len());
        let new = || Arc::new(Mutex::new(Ok(Measure::default())));
        let kept = Arc::clone(locked(&self.kept).entry(key).or_insert_with(new));
        let mut kept = locked(&kept);
        if let Ok(measure) = &mut *kept
            && let Err(cause) = measure.complete(&lob.files, wanted)
        {
            *kept = Err(cause);
        }
        kept.clone()
    }
}
