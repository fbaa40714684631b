//! mapping.txt, which lies beside a SIARD file and says where its segments of LOBs have been put.

use foldhash::HashMap;

use super::facts::{filled_lines, open_side_file};
use super::space::Space;
use super::uri::{self, join};
use crate::read::xml::Builder;

const NAME: &str = "mapping.txt";

#[derive(Default)]
pub(super) struct Mapping {
    text: Option<Result<String, String>>,
    targets: HashMap<String, String>,
}

impl Mapping {
    pub fn read(space: &Space<'_>) -> Self {
        space.text(NAME).map(Self::new).unwrap_or_default()
    }

    fn new(text: Result<String, String>) -> Self {
        let plain = |uri: &str| uri::spellings(uri).swap_remove(0);
        let lines = text.iter().flat_map(|text| filled_lines(text));
        let pairs = lines.filter_map(|(_, line)| line.trim_ascii().rsplit_once([' ', '\t']));
        let targets = pairs
            .map(|(folder, target)| (plain(folder.trim_start_matches('/')), plain(target)))
            .collect();
        Self {
            text: Some(text),
            targets,
        }
    }

    pub fn write(&self, space: &Space<'_>, tree: &mut Builder) {
        let Some(text) = &self.text else { return };
        open_side_file(
            "mapping",
            &space.shown(NAME),
            text.as_ref().err().map(String::as_str),
            tree,
        );
        for (number, line) in text.iter().flat_map(|text| filled_lines(text)) {
            open_side_file("entry", &space.shown(NAME), None, tree);
            tree.attribute("line", number);
            tree.attribute("text", line);
            tree.close();
        }
        tree.close();
    }

    /// The places that a path is mapped to. The specification's example puts the whole path below
    /// the target, and its text makes the target the folder itself.
    pub fn targets(&self, path: &str) -> Option<[String; 2]> {
        if self.targets.is_empty() {
            return None;
        }
        path.rmatch_indices('/').find_map(|(end, _)| {
            let target = self.targets.get(&path[..end])?;
            Some([join(target, path), join(target, &path[end + 1..])])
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
            ["/disk1/my lobs/seg_0/a", "/disk1/a"]
        );
        assert_eq!(
            mapping.targets("lobs/seg_1/a").unwrap(),
            ["other/lobs/seg_1/a", "other/a"]
        );
        assert_eq!(mapping.targets("lobs/seg_10/a"), None);
    }
}
