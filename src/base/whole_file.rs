//! Writes a file beside its place and then renames it, so that a failure leaves what was there.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use tempfile::NamedTempFile;

use crate::base::paths::folder_of;
use crate::base::text::encode_like;

/// Fails if anything has that name.
pub(crate) fn create(path: &Path, content: impl Read) -> io::Result<()> {
    draft(path, content)?.persist_noclobber(path)?;
    Ok(())
}

/// A file that is there hands on its permissions. The path must not be that of a link.
pub(crate) fn replace(path: &Path, content: impl Read) -> io::Result<()> {
    draft(path, content)?.persist(path)?;
    Ok(())
}

/// Keeps the file's encoding and any links to it, and fails if it no longer holds `old`.
pub(crate) fn replace_text(path: &Path, old: &str, new: &str) -> io::Result<()> {
    let path = fs::canonicalize(path)?;
    let present = fs::read(&path)?;
    if encode_like(&present, old) != present {
        return Err(io::Error::other("it changed after it was read"));
    }
    if fs::metadata(&path)?.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    replace(&path, &encode_like(&present, new)[..])
}

fn draft(path: &Path, mut content: impl Read) -> io::Result<NamedTempFile> {
    // `tempfile` itself would make a file that only its owner can read.
    let create = |path: &Path| File::create_new(path);
    let mut draft = tempfile::Builder::new()
        .prefix(".arkrule-")
        .make_in(folder_of(path), create)?;
    if let Ok(existing) = fs::metadata(path) {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    io::copy(&mut content, draft.as_file_mut())?;
    draft.as_file().sync_all()?;
    Ok(draft)
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Failing;

    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::StorageFull.into())
        }
    }

    #[test]
    fn a_failure_leaves_the_folder_as_it_was() {
        let folder = tempfile::tempdir().unwrap();
        let [old, new] = ["old", "new"].map(|name| folder.path().join(name));
        create(&old, &b"kept"[..]).unwrap();
        assert!(create(&new, b"half".chain(Failing)).is_err());
        assert!(replace(&old, b"half".chain(Failing)).is_err());
        assert_eq!(
            create(&old, &b"other"[..]).unwrap_err().kind(),
            io::ErrorKind::AlreadyExists
        );
        assert_eq!(fs::read_to_string(&old).unwrap(), "kept");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
