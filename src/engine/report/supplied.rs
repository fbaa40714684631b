//! Where a package lay among the files that a host supplied, since no disk can be asked later.

use std::path::{Path, PathBuf};

use crate::read::package::{Package, PathKind, ROOT_METS};

#[derive(Clone, Debug)]
pub(crate) enum Supplied {
    Folder {
        root: PathBuf,
        has_mets: bool,
    },
    /// An archive or a bare SIARD file.
    File(PathBuf),
}

impl Supplied {
    pub fn of(package: &Package, path: &Path) -> Self {
        let volume = package.volume();
        let source = Package::source(&**volume, path);
        let absolute = volume.without_links(source).unwrap_or_default();
        match volume.kind_at(source) {
            Ok(PathKind::Folder) => Self::Folder {
                root: absolute.join(package.top_folder()),
                has_mets: package.file(ROOT_METS).is_some(),
            },
            _ => Self::File(absolute),
        }
    }
}
