//! Checksums of files. Requests are gathered first, so that each file is read once, on any core.
//! That read also shows what the file is.

use std::io::{self, Read};
use std::sync::atomic::{AtomicU8, AtomicUsize, Ordering::Relaxed};

use super::algorithm::{Algorithm, to_hex};
use super::content::{self, Head};
use super::sniff::Sniffed;
use super::store::Content;
use super::tree::FileTree;
use super::{FileId, Package};
use crate::base::cause::Cause;
use crate::base::monitor::Monitor;
use crate::base::parallel::{self, ParallelIterator, SharedCell};

pub(crate) const BUFFER_SIZE: usize = 1 << 17;

/// The digest's bytes, or why the file cannot be read.
type Slot = SharedCell<Result<Box<[u8]>, Box<Cause>>>;

/// All tables go by `Content::index`, so links share the work with their target.
pub(super) struct Digests {
    /// One bit for each algorithm that is asked for.
    requests: Vec<AtomicU8>,
    /// An algorithm takes no memory until it is used.
    results: [SharedCell<Vec<Slot>>; Algorithm::ALL.len()],
    sniffed: SharedCell<Vec<SharedCell<Sniffed>>>,
}

impl Digests {
    pub fn new(tree: &FileTree) -> Self {
        let count = tree
            .ids()
            .map(|file| tree.content(file).index + 1)
            .max()
            .unwrap_or(0);
        Self {
            requests: (0..count).map(|_| AtomicU8::new(0)).collect(),
            results: Default::default(),
            sniffed: SharedCell::new(),
        }
    }

    fn slot(&self, content: Content, algorithm: Algorithm) -> &Slot {
        let slots =
            self.results[algorithm as usize].get_or_init(|| vec![Slot::new(); self.requests.len()]);
        &slots[content.index as usize]
    }

    fn sniffed(&self, content: Content) -> &SharedCell<Sniffed> {
        let cells = self
            .sniffed
            .get_or_init(|| vec![SharedCell::new(); self.requests.len()]);
        &cells[content.index as usize]
    }

    /// The algorithms that are asked for and have no result yet.
    fn pending(&self, content: Content) -> impl Iterator<Item = Algorithm> {
        let requested = self.requests[content.index as usize].load(Relaxed);
        let is_pending = move |algorithm: &_| {
            requested & bit(*algorithm) != 0 && self.slot(content, *algorithm).get().is_none()
        };
        Algorithm::ALL.into_iter().filter(is_pending)
    }
}

fn bit(algorithm: Algorithm) -> u8 {
    1 << algorithm as u8
}

impl Package {
    /// Asks for a digest without reading anything yet.
    pub fn request_digest(&self, file: FileId, algorithm: Algorithm) {
        self.digests.requests[self.tree.content(file).index as usize]
            .fetch_or(bit(algorithm), Relaxed);
    }

    /// Serves all requests, on all cores.
    pub fn fulfil_digests(&self, monitor: &Monitor) {
        let contents = self.files().map(|file| self.tree.content(file));
        let mut queue: Vec<Content> = contents
            .filter(|content| self.digests.pending(*content).next().is_some())
            .collect();
        queue.sort_unstable_by_key(|content| content.index);
        queue.dedup_by_key(|content| content.index);
        monitor.expect(
            queue
                .iter()
                .map(|content| content.size)
                .fold(0, u64::saturating_add),
        );
        // A shared queue keeps every core busy however the large files are spread.
        let next = AtomicUsize::new(0);
        let workers = if self.store.is_sequential() {
            1
        } else {
            parallel::thread_count()
        };
        parallel::spread(0..workers.min(queue.len())).for_each(|_| {
            let mut buffer = vec![0; BUFFER_SIZE];
            while let Some(content) = queue.get(next.fetch_add(1, Relaxed))
                && !monitor.cancellation().is_requested()
            {
                let mut left = content.size;
                self.serve(*content, &mut buffer, |bytes| {
                    monitor.advance(bytes);
                    left = left.saturating_sub(bytes);
                });
                // A file that cannot be read to its end is done with all the same.
                monitor.advance(left);
            }
        });
    }

    /// The digest in lower-case hex, or why the file cannot be read; nothing if it has not been
    /// computed.
    pub fn cached_digest(
        &self,
        file: FileId,
        algorithm: Algorithm,
    ) -> Option<Result<String, Cause>> {
        let result = self
            .digests
            .slot(self.tree.content(file), algorithm)
            .get()?;
        Some(
            result
                .as_ref()
                .map(|digest| to_hex(digest))
                .map_err(|cause| Cause::clone(cause)),
        )
    }

    /// Reads the file now if need be, which serves its other requests too.
    pub fn digest(&self, file: FileId, algorithm: Algorithm) -> Result<String, Cause> {
        loop {
            if let Some(result) = self.cached_digest(file, algorithm) {
                return result;
            }
            let content = self.tree.content(file);
            self.request_digest(file, algorithm);
            self.serve(
                content,
                &mut vec![0; content.size.clamp(512, BUFFER_SIZE as u64) as usize],
                drop,
            );
        }
    }

    /// Reads the file's first bytes now, unless they came with a digest.
    pub fn sniff(&self, file: FileId) -> Result<&Sniffed, Cause> {
        let content = self.tree.content(file);
        let cell = self.digests.sniffed(content);
        if let Some(sniffed) = cell.get() {
            return Ok(sniffed);
        }
        let head = content::head(self.content_reader(content)?)?;
        Ok(cell.get_or_init(|| Sniffed::of(&Head::of(&head))))
    }

    /// Whether a digest of the file is asked for and not yet computed.
    pub fn awaits_digest(&self, file: FileId) -> bool {
        self.digests
            .pending(self.tree.content(file))
            .next()
            .is_some()
    }

    /// Hands the file to `take` piece by piece, and serves its requests from the same read.
    pub fn read_through(
        &self,
        file: FileId,
        buffer: &mut [u8],
        take: impl FnMut(&[u8]),
    ) -> io::Result<Head> {
        self.serve_and_share(self.tree.content(file), buffer, take)
    }

    /// Whether the files are best read one after another.
    pub fn is_sequential(&self) -> bool {
        self.store.is_sequential()
    }

    /// If so, this one's place among them.
    pub fn reading_order(&self, file: FileId) -> Option<u32> {
        self.is_sequential().then(|| self.tree.content(file).index)
    }

    fn serve(&self, content: Content, buffer: &mut [u8], mut advance: impl FnMut(u64)) {
        // A failure is kept with the results.
        let _ = self.serve_and_share(content, buffer, |piece| advance(piece.len() as u64));
    }

    fn serve_and_share(
        &self,
        content: Content,
        buffer: &mut [u8],
        mut take: impl FnMut(&[u8]),
    ) -> io::Result<Head> {
        let mut hashers: Vec<_> = self
            .digests
            .pending(content)
            .map(|algorithm| (algorithm, algorithm.hasher()))
            .collect();
        let outcome = self.content_reader(content).and_then(|reader| {
            for_each_piece(reader, buffer, |piece| {
                for (_, hasher) in &mut hashers {
                    hasher.update(piece);
                }
                take(piece);
            })
        });
        if !hashers.is_empty()
            && let Ok(head) = &outcome
        {
            self.digests
                .sniffed(content)
                .get_or_init(|| Sniffed::of(head));
        }
        for (algorithm, hasher) in hashers {
            self.digests
                .slot(content, algorithm)
                .get_or_init(|| match &outcome {
                    Ok(_) => Ok(hasher.finish().into()),
                    Err(error) => Err(Box::new(error.into())),
                });
        }
        outcome
    }
}

/// Reads to the end, and gives the first bytes.
pub(crate) fn for_each_piece(
    mut reader: impl Read,
    buffer: &mut [u8],
    mut take: impl FnMut(&[u8]),
) -> io::Result<Head> {
    let mut head = Head::default();
    loop {
        match reader.read(buffer) {
            Ok(0) => return Ok(head),
            Ok(count) => {
                head.push(&buffer[..count]);
                take(&buffer[..count]);
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::test_views::*;
    use super::*;
    use crate::base::limits::Limits;

    #[test]
    fn one_read_serves_every_request_for_a_file() {
        let folder = tempfile::tempdir().unwrap();
        write_folder(folder.path(), &named(&["a", "b"]));
        let package = Package::open(folder.path(), &Limits::default()).unwrap();
        let [read, unread] = ["a", "b"].map(|path| package.file(path).unwrap());
        for algorithm in Algorithm::ALL {
            package.request_digest(read, algorithm);
        }
        assert_eq!(package.cached_digest(read, Algorithm::Md5), None);
        assert_eq!(
            package.digest(read, Algorithm::Md5),
            Ok(Algorithm::Md5.hash(b"a"))
        );

        folder.close().unwrap();
        package.fulfil_digests(&Monitor::default());
        for algorithm in Algorithm::ALL {
            assert_eq!(package.digest(read, algorithm), Ok(algorithm.hash(b"a")));
        }
        assert_eq!(package.sniff(read).unwrap().media_type, "text/plain");
        assert!(package.sniff(unread).is_err());
        assert_eq!(package.cached_digest(unread, Algorithm::Md5), None);
        assert!(package.digest(unread, Algorithm::Md5).is_err());
    }
}
