//! Copies of the built-in profiles in the user's cache, since every editor can open a file.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use sha2::{Digest, Sha256};

use crate::base::paths::folder_of;
use crate::base::whole_file;
use crate::language::compile::built_in_files;

/// The folder of the copies. It is named after their digest, so that each build finds its own.
pub(super) fn cached_copies() -> io::Result<PathBuf> {
    let mut hasher = Sha256::new();
    for (path, content) in built_in_files() {
        hasher.update(path);
        hasher.update(content);
    }
    let folder = cache()?
        .join("arkrule")
        .join(format!("profiles-{}", hex::encode(&hasher.finalize()[..6])));
    for (path, content) in built_in_files() {
        let path = folder.join(path);
        restore(&path, content).map_err(|error| {
            io::Error::other(format!("cannot write `{}`: {error}", path.display()))
        })?;
    }
    Ok(folder)
}

fn cache() -> io::Result<PathBuf> {
    let variables = ["XDG_CACHE_HOME", "LOCALAPPDATA"].into_iter();
    let named = variables
        .filter_map(env::var_os)
        .map(PathBuf::from)
        .find(|path| path.is_absolute());
    let found = named.or_else(|| Some(env::home_dir()?.join(".cache")));
    found.ok_or_else(|| io::Error::other("there is no home folder; set `XDG_CACHE_HOME`"))
}

/// The copy is read-only, since an edit would change nothing.
fn restore(path: &Path, content: &[u8]) -> io::Result<()> {
    if fs::read(path).is_ok_and(|present| present == content) {
        return Ok(());
    }
    fs::create_dir_all(folder_of(path))?;
    whole_file::replace(path, content)?;
    let mut permissions = fs::metadata(path)?.permissions();
    permissions.set_readonly(true);
    fs::set_permissions(path, permissions)
}
