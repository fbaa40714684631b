//! The layers of a profile, under the names that commons-ip has for specifications.

use serde::Serialize;

use crate::engine::report::Layer;

/// The specifications of the DILCIS Board that commons-ip knows, in its order.
const KNOWN: [&str; 4] = ["CSIP", "SIP", "AIP", "DIP"];

#[derive(Serialize)]
pub(super) struct Specification {
    pub id: String,
    /// Empty if commons-ip has none for it.
    url: String,
    #[serde(skip)]
    pub known_as: Option<&'static str>,
}

impl Specification {
    /// Of the versions of a known specification, only the latest counts: it builds on the others.
    pub fn all_in(layers: &[Layer]) -> Vec<Self> {
        let versions = || layers.iter().filter_map(|layer| version_of(&layer.name));
        let known = KNOWN.into_iter().filter_map(|name| {
            let (_, version) = versions().rfind(|(other, _)| *other == name)?;
            Some(Self {
                id: format!("{name}-{version}"),
                url: format!("https://github.com/DILCISBoard/E-ARK-{name}/releases/tag/v{version}"),
                known_as: Some(name),
            })
        });
        let others = layers
            .iter()
            .filter(|layer| known_name(&layer.name).is_none());
        let others = others.map(|layer| Self {
            id: layer.name.clone(),
            url: String::new(),
            known_as: None,
        });
        known.chain(others).collect()
    }
}

/// `CSIP` for the layer `csip-2.1.0`.
pub(super) fn known_name(layer: &str) -> Option<&'static str> {
    version_of(layer).map(|(name, _)| name)
}

fn version_of(layer: &str) -> Option<(&'static str, &str)> {
    let (prefix, version) = layer.split_once('-')?;
    let name = KNOWN
        .into_iter()
        .find(|name| name.eq_ignore_ascii_case(prefix))?;
    let is_version = version.split('.').all(|part| part.parse::<u32>().is_ok());
    is_version.then_some((name, version))
}
