//! Findings that an archive has decided to accept. docs/ingest.md describes the file.

mod idle;
mod read;

use std::path::Path;

use chrono::NaiveDate;
use foldhash::HashMap;

pub(crate) use self::idle::IdleWaivers;
pub(crate) use self::read::WaiverError;
use crate::base::glob::{KnownRules, Pattern};
use crate::base::location::Location;
use crate::engine::report::{WaiverResult, WaiverState};

#[derive(Debug, Default)]
pub(crate) struct Waivers {
    all: Vec<Waiver>,
    /// For each known ID, the waivers that match it.
    by_rule: HashMap<String, Vec<usize>>,
}

#[derive(Debug)]
pub(crate) struct Waiver {
    /// Its position among all waivers.
    pub index: usize,
    pub rules: Pattern,
    pub reason: String,
    place: Option<Region>,
    package: Option<Pattern>,
    expires: Option<NaiveDate>,
    source: String,
}

/// A file or folder with all that is in it, or a position in a file.
#[derive(Debug)]
struct Region {
    written: String,
    readings: Vec<PathReading>,
    line: Option<u64>,
    column: Option<u64>,
}

/// What the path of a region may mean.
#[derive(Debug)]
struct PathReading {
    path: Pattern,
    /// `a!/` names the archive `a`, as well as a folder `a!`.
    archive: Option<Pattern>,
}

/// Where a finding is. The package's root is the empty path.
#[derive(Clone)]
pub(crate) struct Spot {
    pub file: Location,
    pub line: Option<u64>,
    pub column: Option<u64>,
}

/// The check of one package, at one time.
#[derive(Clone, Copy)]
pub(crate) struct Occasion<'a> {
    pub package: &'a str,
    /// Seconds since 1970.
    pub now: f64,
}

impl Waivers {
    pub fn read(files: &[impl AsRef<Path>], known: &KnownRules<'_>) -> Result<Self, WaiverError> {
        let mut all = Vec::new();
        for file in files {
            all.extend(read::file(file.as_ref(), all.len(), known)?);
        }
        let mut by_rule = HashMap::default();
        for id in &known.ids {
            let matching = all.iter().filter(|waiver| waiver.rules.matches(id));
            let indexes: Vec<usize> = matching.map(|waiver| waiver.index).collect();
            if !indexes.is_empty() {
                by_rule.insert((*id).to_owned(), indexes);
            }
        }
        Ok(Self { all, by_rule })
    }

    /// The first waiver that accepts a finding. Its spot is only worked out if its rule has any,
    /// and may be unknown.
    pub fn find(
        &self,
        rule: &str,
        occasion: Occasion<'_>,
        spot: impl FnOnce() -> Option<Spot>,
    ) -> Option<&Waiver> {
        let indexes = self.by_rule.get(rule)?;
        let spot = spot();
        let mut waivers = indexes.iter().map(|index| &self.all[*index]);
        waivers.find(|waiver| {
            waiver.is_at(spot.as_ref())
                && waiver.is_for(occasion.package)
                && !waiver.has_expired(occasion.now)
        })
    }

    pub fn of_package(&self, package: &str) -> impl Iterator<Item = &Waiver> {
        self.all.iter().filter(move |waiver| waiver.is_for(package))
    }
}

impl Waiver {
    pub fn result(&self, findings: u64, now: f64) -> WaiverResult {
        WaiverResult {
            rule: self.rules.to_string(),
            place: self.place.as_ref().map(|place| place.written.clone()),
            reason: self.reason.clone(),
            expires: self.expires.map(|day| day.to_string()),
            source: self.source.clone(),
            state: match findings {
                0 if self.has_expired(now) => WaiverState::Expired,
                0 => WaiverState::Unused,
                _ => WaiverState::Used,
            },
            findings,
        }
    }

    fn is_at(&self, spot: Option<&Spot>) -> bool {
        match &self.place {
            Some(place) => spot.is_some_and(|spot| place.holds(spot)),
            None => true,
        }
    }

    fn is_for(&self, package: &str) -> bool {
        self.package
            .as_ref()
            .is_none_or(|name| name.matches(package))
    }

    /// It holds to the end of its last day in UTC, so that all machines agree.
    fn has_expired(&self, now: f64) -> bool {
        const DAY: f64 = 86_400.0;
        self.expires
            .is_some_and(|day| now >= f64::from(day.to_epoch_days() + 1) * DAY)
    }
}

impl Region {
    fn holds(&self, spot: &Spot) -> bool {
        let mut readings = self.readings.iter();
        if self.line.is_none() {
            return readings.any(|reading| reading.holds(spot));
        }
        self.line == spot.line
            && self.column.is_none_or(|column| spot.column == Some(column))
            && readings.any(|reading| reading.path.matches(spot.file.reported()))
    }
}

impl PathReading {
    fn holds(&self, spot: &Spot) -> bool {
        let file = spot.file.reported();
        let holders = spot.file.trail().filter(|holder| !holder.is_empty());
        let names_archive = |archive: &Pattern| {
            archive.matches(file)
                || spot.file.is_in_archive() && archive.matches(spot.file.outer_path())
        };
        self.archive.as_ref().is_some_and(names_archive)
            || holders.chain([file]).any(|path| self.path.matches(path))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_place_holds_what_is_inside_it_and_nothing_beside_it() {
        let holds = |place: &str, file: &Location| {
            read::region(place).unwrap().holds(&Spot {
                file: file.clone(),
                line: Some(4),
                column: Some(7),
            })
        };
        let entry = Location::from("a/b.siard").inside().join("c.xml");
        for place in [
            "a",
            "a/",
            "./a",
            "a/b.siard",
            "*/*.siard",
            "a/b.siard!/",
            "**/c.xml",
            "a/b.siard!/c.xml:4:7",
            r"a\b.siard",
            r".\a\",
            r"a\*.siard",
            r"*\*\",
            r"a\b.siard!\c.xml:4:7",
            r"a\b.siard!/c.xml",
        ] {
            assert!(holds(place, &entry), "{place}");
        }
        for place in [
            ".",
            "a/b",
            "c.xml",
            "*.xml",
            "a:4",
            "**/c.xml:5",
            "**/c.xml:4:8",
            r"a/\*",
            r"b\*",
        ] {
            assert!(!holds(place, &entry), "{place}");
        }
        assert!(holds(r"a\b", &"a\\b".into()));
        assert!(holds(r"a\[1].txt", &"a/[1].txt".into()));
        assert!(holds(r"old \[1\]\*.txt", &"old [1]/a.txt".into()));
        let root = Location::default();
        assert!(holds(".", &root) && holds("./", &root) && holds("**", &root));
        let in_odd_folder = Location::from("new!/a.txt");
        assert!(holds("new!", &in_odd_folder) && holds("new!/", &in_odd_folder));
        assert!(!holds("new", &in_odd_folder));
    }

    #[test]
    fn a_waiver_holds_through_its_last_day() {
        let waiver = Waiver {
            index: 0,
            rules: Pattern::of_rule_ids("A").unwrap(),
            reason: String::new(),
            place: None,
            package: None,
            expires: NaiveDate::from_ymd_opt(1970, 1, 2),
            source: String::new(),
        };
        assert_eq!(
            [172_799.0, 172_800.0].map(|now| waiver.has_expired(now)),
            [false, true]
        );
    }
}
