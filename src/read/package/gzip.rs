//! A gzipped TAR, which can only be read from its start.
//!
//! Three things keep that linear: small documents stay in memory from the listing pass, each reader
//! goes on where the last one stopped, and an archive that is read out of order again and again is
//! inflated once to a temporary file.

use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use flate2::bufread::GzDecoder;
use foldhash::HashMap;

use super::disk::Disk;
use super::listing::Listing;
use super::problem::Problem;
use super::slice::Slice;
use super::store::{self, Content};
use super::tar_headers::Placement;
use super::volume::Volume;
use super::{content, tar};
use crate::base::lock::locked;
use crate::base::parallel::SharedCell;

pub(super) const SIGNATURE: [u8; 2] = [0x1f, 0x8b];

const LARGEST_KEPT_FILE: u64 = 4 << 20;
const MOST_KEPT_BYTES: u64 = 32 << 20;
/// Passes from the start after which a temporary copy is taken to be cheaper.
const MOST_PASSES: usize = 16;

pub(super) struct GzipStore {
    archive: Slice,
    /// By `Content::index`.
    files: Vec<GzippedFile>,
    /// Where the last file ends.
    end: u64,
    kept: HashMap<u32, Slice>,
    idle: Mutex<Option<Inflater>>,
    passes: AtomicUsize,
    copy: SharedCell<Option<Slice>>,
}

struct GzippedFile {
    /// In the inflated archive.
    placement: Placement,
    media_type: Option<&'static str>,
}

impl GzipStore {
    pub fn list(archive: Slice, listing: &mut Listing<'_>) -> Result<Self, Problem> {
        let mut files = Vec::new();
        let mut kept = HashMap::default();
        let mut kept_bytes = 0;
        let mut end = 0;
        let on_file = |name: &str, placement: Placement, inflater: &mut Inflater| {
            let index = files.len();
            let size = placement.size();
            let keeps = size <= LARGEST_KEPT_FILE && kept_bytes + size < budget_for(name);
            let head_size = size.min(content::HEAD_SIZE);
            let mut bytes = vec![0; if keeps { size } else { head_size } as usize];
            let read = placement.with_holes(inflater).read_exact(&mut bytes);
            end = placement.offset + placement.stored_size;
            // A file that is cut off is listed too.
            files.push(GzippedFile {
                placement,
                media_type: None,
            });
            read?;
            files[index].media_type = content::media_type(&bytes[..head_size as usize]);
            if keeps {
                kept_bytes += size;
                kept.insert(index as u32, Slice::from(bytes));
            }
            Ok(())
        };
        tar::list(Inflater::new(&archive), listing, on_file)?;
        Ok(Self {
            archive,
            files,
            end,
            kept,
            idle: Mutex::new(None),
            passes: AtomicUsize::new(0),
            copy: SharedCell::new(),
        })
    }

    pub fn content_type(&self, content: Content) -> Option<&'static str> {
        self.files[content.index as usize].media_type
    }

    pub fn reader(&self, content: Content) -> io::Result<Box<dyn Read + Send + '_>> {
        if let Some(kept) = self.kept.get(&content.index) {
            return Ok(Box::new(kept.clone()));
        }
        let placement = &self.files[content.index as usize].placement;
        let offset = placement.offset;
        let idle = locked(&self.idle).take_if(|idle| idle.position <= offset);
        let mut inflater = match idle {
            Some(inflater) => inflater,
            None => match self.copy_if_due() {
                Some(copy) => return Ok(Box::new(placement.slice_of(copy)?)),
                None => Inflater::new(&self.archive),
            },
        };
        inflater.seek(SeekFrom::Start(offset))?;
        Ok(placement.with_holes(StoredBytes {
            store: self,
            inflater: Some(inflater),
            remaining: placement.stored_size,
        }))
    }

    /// Counts a pass. Without room for the copy, reading is slow but still right.
    fn copy_if_due(&self) -> Option<&Slice> {
        if self.passes.fetch_add(1, Ordering::Relaxed) < MOST_PASSES {
            return None;
        }
        let copy = || {
            let mut whole = UntilDamage(Inflater::new(&self.archive).take(self.end));
            Disk.temporary_copy(&mut whole).ok()
        };
        self.copy.get_or_init(copy).as_ref()
    }
}

/// Text files can be LOBs by the million, so they must leave room for the XML.
fn budget_for(name: &str) -> u64 {
    match name
        .rsplit_once('.')
        .map(|(_, extension)| extension.to_ascii_lowercase())
        .as_deref()
    {
        Some("xml" | "xsd") => MOST_KEPT_BYTES,
        Some("txt") => MOST_KEPT_BYTES / 4,
        _ => 0,
    }
}

/// One file of the archive. It hands its inflater back for the next.
struct StoredBytes<'a> {
    store: &'a GzipStore,
    inflater: Option<Inflater>,
    remaining: u64,
}

impl Read for StoredBytes<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.remaining == 0 || buffer.is_empty() {
            return Ok(0);
        }
        let mut inflater = self.inflater.take().ok_or_else(store::cut_off)?;
        let count = match inflater.by_ref().take(self.remaining).read(buffer) {
            Ok(0) => return Err(store::cut_off()),
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                return Err(store::cut_off());
            }
            other => other?,
        };
        self.remaining -= count as u64;
        self.inflater = Some(inflater);
        Ok(count)
    }
}

impl Drop for StoredBytes<'_> {
    fn drop(&mut self) {
        *locked(&self.store.idle) = self.inflater.take();
    }
}

/// Ends where the archive is damaged, which the listing has reported.
struct UntilDamage<R>(R);

impl<R: Read> Read for UntilDamage<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).or(Ok(0))
    }
}

/// The inflated bytes. It seeks forward only.
pub(super) struct Inflater {
    /// Nothing once the last gzip member has ended.
    decoder: Option<Box<GzDecoder<BufReader<Slice>>>>,
    position: u64,
}

impl Inflater {
    pub fn new(archive: &Slice) -> Self {
        let compressed = BufReader::with_capacity(1 << 16, archive.part(0, u64::MAX));
        Self {
            decoder: Some(Box::new(GzDecoder::new(compressed))),
            position: 0,
        }
    }
}

impl Read for Inflater {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.decoder {
            let count = decoder.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                self.position += count as u64;
                return Ok(count);
            }
            // `MultiGzDecoder` would fail on the zeros with which some writers fill their last
            // block.
            let has_more = decoder.get_mut().fill_buf()?.first() == SIGNATURE.first();
            let ended = self.decoder.take().filter(|_| has_more);
            self.decoder = ended.map(|decoder| Box::new(GzDecoder::new(decoder.into_inner())));
        }
        Ok(0)
    }
}

impl Seek for Inflater {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let distance = match to {
            SeekFrom::Start(position) => position.checked_sub(self.position),
            SeekFrom::Current(distance) => u64::try_from(distance).ok(),
            SeekFrom::End(_) => None,
        };
        let distance = distance.ok_or(io::ErrorKind::NotSeekable)?;
        if io::copy(&mut self.by_ref().take(distance), &mut io::sink())? < distance {
            return Err(store::cut_off());
        }
        Ok(self.position)
    }
}

#[cfg(test)]
mod tests {
    use super::super::test_views::*;
    use super::super::{Algorithm, Package};
    use super::*;

    /// The archive's order is the reverse of the tree's.
    fn numbered(extension: &str) -> Package {
        let entry = |number| {
            (
                format!("ip/{number}.{extension}"),
                format!("{number}").into_bytes(),
            )
        };
        open(gzip(&tar(&(100..200).rev().map(entry).collect::<Vec<_>>())))
    }

    /// The passes begun since the listing, and whether a copy was made.
    fn effort(package: &Package) -> (usize, bool) {
        let store::Store::Gzip(store) = &package.store else {
            panic!("not gzipped")
        };
        (
            store.passes.load(Ordering::Relaxed),
            store.copy.get().is_some(),
        )
    }

    fn read_each(package: &Package) {
        for file in package.files() {
            assert_eq!(package.text(package.path(file)), package.path(file)[..3]);
        }
    }

    #[test]
    fn digests_and_media_types_take_one_pass() {
        let package = numbered("bin");
        for file in package.files() {
            assert_eq!(package.content_type(file).unwrap(), None);
            package.request_digest(file, Algorithm::Md5);
        }
        package.fulfil_digests(&Default::default());
        assert_eq!(
            package.digest(package.file("150.bin").unwrap(), Algorithm::Md5),
            Ok(Algorithm::Md5.hash(b"150"))
        );
        assert_eq!(effort(&package), (1, false));
    }

    #[test]
    fn small_documents_take_no_pass() {
        let package = numbered("xml");
        read_each(&package);
        assert_eq!(effort(&package), (0, false));
    }

    #[test]
    fn reading_against_the_order_turns_to_a_copy() {
        let package = numbered("bin");
        read_each(&package);
        assert!(effort(&package).1);
    }

    #[test]
    fn several_members_and_padding_are_one_archive() {
        let archive = tar(&named(&["ip/a", "ip/b"]));
        let package = open([gzip(&archive[..514]), gzip(&archive[514..]), vec![0; 100]].concat());
        assert_eq!(package.problems(), []);
        assert_eq!([package.text("a"), package.text("b")], ["ip/a", "ip/b"]);
    }

    #[test]
    fn a_wrong_crc_is_damage() {
        let mut archive = gzip(&tar(&named(&["ip/a"])));
        let crc = archive.len() - 8;
        archive[crc] ^= 1;
        let complaints = open(archive).complaints().join("\n");
        assert!(
            complaints.starts_with("damaged : ") && complaints.contains("checksum"),
            "{complaints}"
        );
    }
}
