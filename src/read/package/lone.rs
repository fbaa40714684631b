//! One XML file in the place of a package, as Schematron checks it.

use std::io;
use std::path::Path;
use std::sync::Arc;

use super::open::{OpenError, file_name, push_slice};
use super::root::{PackageRoot, is_mets_name};
use super::slice::Slice;
use super::store::Store;
use super::volume::{PathKind, SharedVolume, Volume};
use super::{FileId, Package, content, tar};
use crate::base::limits::Limits;
use crate::base::paths::folder_of;

/// What a profile does with such a file.
#[derive(Clone, Copy)]
pub(crate) struct LoneUse {
    /// Whether a METS.xml too stands for itself, and not for its folder.
    pub takes_mets: bool,
    /// Whether the rules follow references, and so need the files in and below its folder.
    pub needs_neighbours: bool,
    /// Whether it counts as a representation's METS, and not as the package's.
    pub is_representation: bool,
}

impl Package {
    /// As `open`, but an XML file is a package in which that file stands for the METS.
    pub fn open_or_take_alone(
        volume: &SharedVolume,
        path: &Path,
        usage: LoneUse,
        limits: &Limits,
    ) -> Result<Self, OpenError> {
        let is_alone =
            (usage.takes_mets || !is_mets_name(&file_name(path))) && is_xml_file(&**volume, path);
        if !is_alone {
            return Self::open_on(volume, path, limits);
        }
        Self::open_alone(volume, &volume.as_listed(path), usage, limits)
            .map_err(|error| OpenError::new(path, error))
    }

    pub fn lone_document(&self) -> Option<(FileId, LoneUse)> {
        self.lone_document
    }

    fn open_alone(
        volume: &SharedVolume,
        path: &Path,
        usage: LoneUse,
        limits: &Limits,
    ) -> io::Result<Self> {
        let name = file_name(path);
        let mut package = if usage.needs_neighbours {
            Self::open_folder(volume, folder_of(path), limits)?
        } else {
            let slice = Slice::open(&**volume, path)?;
            Self::assemble(PackageRoot::new(&name, "folder"), limits, |_, listing| {
                let mut slices = Vec::new();
                listing.add(&name, push_slice(&mut slices, slice))?;
                Ok(Store::Slices(slices))
            })
        };
        let Some(file) = package.file(&name) else {
            return Err(io::Error::other(
                "it cannot be listed among the files of its folder",
            ));
        };
        package.name = name;
        package.volume = Arc::clone(volume);
        package.lone_document = Some((file, usage));
        Ok(package)
    }
}

/// By its extension, or by a `<` after any byte order mark and blanks.
fn is_xml_file(volume: &dyn Volume, path: &Path) -> bool {
    let starts_with_tag = || {
        let head = Slice::open(volume, path)
            .and_then(content::head)
            .unwrap_or_default();
        let first = head.iter().find(|byte| byte.is_ascii_graphic());
        first == Some(&b'<') && !tar::has_header(&head)
    };
    let has_extension = path
        .extension()
        .is_some_and(|end| end.eq_ignore_ascii_case("xml"));
    matches!(volume.kind_at(path), Ok(PathKind::File { .. }))
        && (has_extension || starts_with_tag())
}
