//! Whether a path may name one XML file, which depends on the profile.

use std::io;
use std::path::Path;

use crate::base::limits::Limits;
use crate::language::compile::{BuiltinId, Layer, Profile};
use crate::read::documents::{Kind, has_mets};
use crate::read::package::{Disk, LoneUse, OpenError, Package, SharedVolume};

/// The built-in profiles are about whole packages, so with one of them the path must name one.
pub(crate) fn open_for(
    path: &Path,
    profile: Option<&Profile>,
    limits: &Limits,
) -> Result<Package, OpenError> {
    open_on(&Disk::shared(), path, profile, limits)
}

/// As `open_for`, on any volume.
pub(crate) fn open_on(
    volume: &SharedVolume,
    path: &Path,
    profile: Option<&Profile>,
    limits: &Limits,
) -> Result<Package, OpenError> {
    let needs_package = |layer: &Layer| layer.is_built_in || layer.stands_in();
    let Some(profile) = profile.filter(|given| !given.layers.iter().any(needs_package)) else {
        return Package::open_on(volume, path, limits);
    };
    let mut written = profile
        .layers
        .iter()
        .filter(|layer| !layer.files.is_empty());
    let mut uses = profile.rules.iter().map(|rule| &rule.uses);
    let reads = |kind| uses.clone().any(|uses| uses.kinds.contains(&kind));
    let usage = LoneUse {
        takes_mets: written.all(Layer::is_schematron),
        is_representation: reads(Kind::RepresentationMets) && !reads(Kind::PackageMets),
        needs_neighbours: uses.any(|uses| uses.builtins.contains(&BuiltinId::Resolve)),
    };
    let package = Package::open_or_take_alone(volume, path, usage, limits)?;
    // Damage gives findings. Without any, a schema that met no document would seem to pass.
    if usage.takes_mets && package.problems().is_empty() && !has_mets(&package) {
        let cause = "it is no XML file, and holds no METS file to run the schema on";
        return Err(OpenError::new(path, io::Error::other(cause)));
    }
    Ok(package)
}
