//! mapping.txt, which lies beside a SIARD file and says where its segments of LOBs have been put.

use foldhash::HashMap;

use super::facts::{filled_lines, open_side_file};
use super::space::Space;
use super::uri;
use crate::base::cause::Cause;
use crate::base::paths::PlainPath;
use crate::read::xml::Builder;

const NAME: &str = "mapping.txt";

#[derive(Default)]
pub(super) struct Mapping {
    text: Option<Result<String, Cause>>,
    targets: HashMap<String, PlainPath>,
}

impl Mapping {
    pub fn read(space: &Space<'_>) -> Self {
        space.text(NAME).map(Self::new).unwrap_or_default()
    }

    fn new(text: Result<String, Cause>) -> Self {
        let plain = |uri: &str| uri::spellings(uri).swap_remove(0);
        let mut targets = HashMap::default();
        for (_, line) in filled_lines(text.as_deref().unwrap_or_default()) {
            if let Some((folder, target)) = line.trim_ascii().rsplit_once([' ', '\t']) {
                let folder = plain(folder.trim_start_matches('/'));
                targets.insert(folder.into_string(), plain(target));
            }
        }
        Self {
            text: Some(text),
            targets,
        }
    }

    pub fn write(&self, space: &Space<'_>, tree: &mut Builder) {
        let Some(text) = &self.text else { return };
        let location = space.location(&PlainPath::new(NAME));
        open_side_file("mapping", &location, text.as_ref().err(), tree);
        for (number, line) in filled_lines(text.as_deref().unwrap_or_default()) {
            open_side_file("entry", &location, None, tree);
            tree.attribute("line", number);
            tree.attribute("text", line);
            tree.close();
        }
        tree.close();
    }

    /// The places that a path is mapped to. The specification's example puts the whole path below
    /// the target, and its text makes the target the folder itself.
    pub fn targets(&self, path: &str) -> Option<[PlainPath; 2]> {
        if self.targets.is_empty() {
            return None;
        }
        path.rmatch_indices('/').find_map(|(end, _)| {
            let target = self.targets.get(&path[..end])?;
            Some([target.join(path), target.join(&path[end + 1..])])
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mapped_folder_takes_its_files_along() {
        let mapping = Mapping::new(Ok(
            "my lobs/seg_0/ file:///disk1/\r\n\r\nnonsense\r\n./lobs/seg_1 other/".into(),
        ));
        assert_eq!(
            mapping.targets("my lobs/seg_0/a").unwrap(),
            ["/disk1/my lobs/seg_0/a", "/disk1/a"].map(PlainPath::new)
        );
        assert_eq!(
            mapping.targets("lobs/seg_1/a").unwrap(),
            ["other/lobs/seg_1/a", "other/a"].map(PlainPath::new)
        );
        assert_eq!(mapping.targets("lobs/seg_10/a"), None);
    }
}
