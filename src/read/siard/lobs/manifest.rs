//! manifest.txt, which lies beside a SIARD file and lists the digests of its LOBs as `md5sum` does.

use std::collections::BTreeMap;

use super::facts::{LobFault, filled_lines, open_side_file};
use super::locate::{Lobs, Located};
use super::measure::{Wanted, for_each_lob};
use crate::base::cause::Cause;
use crate::base::paths::PlainPath;
use crate::read::package::Algorithm;
use crate::read::siard::digest::Digest;
use crate::read::xml::Builder;

const NAME: &str = "manifest.txt";

/// How many lines are verified at a time.
const BATCH_SIZE: usize = 1 << 14;

pub(super) struct Manifest {
    text: Result<String, Cause>,
    /// Those that its lines use.
    pub algorithms: Vec<Algorithm>,
    /// By kind.
    faults: BTreeMap<&'static str, FaultyLines>,
}

/// How many lines have a fault, and the first of them with their numbers.
type FaultyLines = (usize, Vec<(u64, LobFault)>);

struct Entry<'t> {
    algorithm: Algorithm,
    digest: String,
    path: &'t str,
    /// The path with any blanks at the end of its line.
    written: &'t str,
}

impl<'t> Entry<'t> {
    /// The line names no algorithm, so the digest's length tells.
    fn parse(line: &'t str) -> Option<Self> {
        let line = line.trim_ascii_start();
        let (digest, rest) = line.strip_prefix('\\').unwrap_or(line).split_once(' ')?;
        let written = rest.strip_prefix([' ', '*'])?;
        let path = Some(written.trim_ascii_end()).filter(|path| !path.is_empty())?;
        let digest = Some(Digest::parse(None, digest)).filter(|digest| digest.name.is_empty())?;
        Some(Self {
            algorithm: digest.algorithm?,
            digest: digest.value?,
            path,
            written,
        })
    }

    /// Blanks at the end of the line belong to the path only if a file has them.
    fn locate<'l>(&mut self, lobs: &'l Lobs<'_>) -> Option<Located<'l>> {
        if self.written != self.path
            && let Some(lob) = locate(self.written, lobs)
        {
            self.path = self.written;
            return Some(lob);
        }
        locate(self.path, lobs)
    }

    fn fault(&self, lob: Option<&Located<'_>>, lobs: &Lobs<'_>) -> Option<LobFault> {
        let wanted = Wanted {
            algorithms: &[self.algorithm],
            text: false,
        };
        let fault = match lob.map(|lob| lobs.measure(lob, wanted)) {
            None => LobFault::new("missing"),
            Some(Err(cause)) => LobFault::new("unreadable").with("error", cause),
            Some(Ok(measure)) => {
                let actual = measure
                    .digest(self.algorithm)
                    .filter(|actual| *actual != self.digest)?;
                LobFault::new("digest")
                    .with("declared", &self.digest)
                    .with("actual", actual)
            }
        };
        Some(fault.with("file", self.path))
    }
}

/// A line that is not blank, with the file that it names.
struct Line<'t, 'l> {
    number: u64,
    text: &'t str,
    entry: Option<Entry<'t>>,
    lob: Option<Located<'l>>,
}

impl<'t, 'l> Line<'t, 'l> {
    fn new(number: u64, text: &'t str, lobs: &'l Lobs<'_>) -> Self {
        let mut entry = Entry::parse(text);
        let lob = entry.as_mut().and_then(|entry| entry.locate(lobs));
        Self {
            number,
            text,
            entry,
            lob,
        }
    }

    fn fault(&self, lobs: &Lobs<'_>) -> Option<LobFault> {
        match &self.entry {
            Some(entry) => entry.fault(self.lob.as_ref(), lobs),
            None => Some(LobFault::new("form").with_value("text", self.text.trim_ascii())),
        }
    }
}

/// The specification's example starts its relative path with a slash.
fn locate<'l>(path: &str, lobs: &'l Lobs<'_>) -> Option<Located<'l>> {
    let path = path.replace('\\', "/");
    let paths = [path.trim_start_matches('/'), &path].map(PlainPath::new);
    let exact = paths
        .iter()
        .find_map(|path| Some(Located::whole(lobs.exactly(path)?, path.clone())));
    exact.or_else(|| lobs.first_of(paths.into_iter()).ok())
}

impl Manifest {
    pub fn read(lobs: &Lobs<'_>) -> Option<Self> {
        let text = lobs.space.text(NAME)?;
        let mut algorithms = Vec::new();
        let lines = filled_lines(text.as_deref().unwrap_or_default());
        for entry in lines.filter_map(|(_, line)| Entry::parse(line)) {
            if !algorithms.contains(&entry.algorithm) {
                algorithms.push(entry.algorithm);
                lobs.measures.keep_all();
            }
        }
        Some(Self {
            text,
            algorithms,
            faults: BTreeMap::new(),
        })
    }

    /// The files that cells refer to are not read again.
    pub fn verify(&mut self, lobs: &Lobs<'_>, max_listed: usize) {
        let mut lines = filled_lines(self.text.as_deref().unwrap_or_default()).peekable();
        while lines.peek().is_some() {
            let batch: Vec<Line<'_, '_>> = lines
                .by_ref()
                .take(BATCH_SIZE)
                .map(|(number, text)| Line::new(number, text, lobs))
                .collect();
            let faults = for_each_lob(
                &batch,
                |line| line.lob.as_ref(),
                |line| Some((line.number, line.fault(lobs)?)),
            );
            for (number, fault) in faults.into_iter().flatten() {
                let (count, listed) = self.faults.entry(fault.kind).or_default();
                *count += 1;
                if listed.len() < max_listed.max(1) {
                    listed.push((number, fault));
                }
            }
        }
    }

    pub fn write(&self, lobs: &Lobs<'_>, tree: &mut Builder) {
        let location = lobs.space.location(&PlainPath::new(NAME));
        open_side_file("manifest", &location, self.text.as_ref().err(), tree);
        for (count, listed) in self.faults.values() {
            for (position, (number, fault)) in (1..).zip(listed) {
                open_side_file("entry", &location, None, tree);
                tree.attribute("line", number);
                if position == listed.len() && *count > position {
                    tree.attribute("omitted", count - position);
                }
                fault.write(tree);
                tree.close();
            }
        }
        tree.close();
    }
}
