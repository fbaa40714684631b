//! A YAML suite, read and checked for form.

use crate::language::compile::is_schematron;
use std::path::{Path, PathBuf};

use super::expect::Expectation;
use super::patch::Patch;
use crate::base::glob::Pattern;
use crate::base::yaml::{self, Fields, Yaml, YamlFault};

/// What a suite states for all its cases, and a case may state for itself.
const SETTINGS: [&str; 9] = [
    "profile",
    "with",
    "profile-dir",
    "package",
    "files",
    "folder",
    "rules",
    "params",
    "reseal",
];

/// A value and where the suite states it.
#[derive(Clone, Debug)]
pub(super) struct Placed<T> {
    pub value: T,
    pub offset: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Case {
    pub name: String,
    pub offset: usize,
    pub settings: Settings,
    pub patches: Vec<Patch>,
    pub expectations: Vec<Placed<Expectation>>,
    /// Where the `expect` key is, if the case has one.
    pub expect_offset: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Settings {
    /// Built-in names, or paths from the current folder.
    pub profiles: Vec<Placed<String>>,
    /// The layers of `with`, named in the same way.
    pub added: Vec<String>,
    pub profile_folders: Vec<PathBuf>,
    pub package: Option<Placed<PathBuf>>,
    /// The `files`, as patches that add them.
    pub files: Option<Vec<Patch>>,
    /// Another name for the package's root folder.
    pub folder: Option<String>,
    /// The rules whose findings are judged; all of them if absent.
    pub rules: Option<Vec<Placed<Pattern>>>,
    pub params: Vec<Placed<(String, String)>>,
    pub keeps_stale_seals: bool,
}

/// The cases of a suite whose relative paths start at `folder`.
pub(super) fn read(text: &str, folder: &Path) -> Result<Vec<Case>, YamlFault> {
    let root = yaml::parse(text)?;
    let fields = root.fields(
        "a suite",
        &[&["cases", "name", "description"], &SETTINGS[..]].concat(),
    )?;
    let shared = Settings::default().updated(&fields, folder)?;
    let cases = fields.get("cases").map(Yaml::items).unwrap_or_default();
    if cases.is_empty() {
        return Err(root.fault("this suite has no `cases`"));
    }
    cases
        .iter()
        .enumerate()
        .map(|(index, case)| Case::read(case, index + 1, &shared, folder))
        .collect()
}

/// Whether a YAML file that was not named, but only found in a folder, is meant to be a suite.
pub(super) fn resembles_suite(text: &str) -> bool {
    let key = |line: &str| {
        line.split(':')
            .next()
            .is_some_and(|key| ["cases", "profile"].contains(&key.trim_end()))
    };
    let has_cases = |root: Yaml| {
        root.entries()
            .is_ok_and(|entries| entries.iter().any(|(key, _)| key.name == "cases"))
    };
    text.lines().any(key) || yaml::parse(text).is_ok_and(has_cases)
}

impl Case {
    fn read(
        yaml: &Yaml,
        number: usize,
        shared: &Settings,
        folder: &Path,
    ) -> Result<Self, YamlFault> {
        let fields = yaml.fields(
            "a case",
            &[&["name", "description", "patch", "expect"], &SETTINGS[..]].concat(),
        )?;
        let settings = shared.clone().updated(&fields, folder)?;
        if settings.package.is_none() && settings.files.is_none() {
            let help = "give the case or the suite a `package`, or `files: {path: text}`";
            return Err(yaml.fault("this case has no package").with_help(help));
        }
        let items = |name| {
            fields
                .get(name)
                .map(Yaml::items)
                .unwrap_or_default()
                .into_iter()
        };
        Ok(Self {
            name: fields
                .string("name")?
                .map_or_else(|| format!("case {number}"), |name| name.trim().to_owned()),
            offset: yaml.offset,
            settings,
            patches: items("patch")
                .map(|patch| Patch::read(patch, folder))
                .collect::<Result<_, _>>()?,
            expectations: items("expect")
                .map(|item| placed(item, Expectation::read))
                .collect::<Result<_, _>>()?,
            expect_offset: fields.entry("expect").map(|(key, _)| key.offset),
        })
    }

    /// A package that no case changes is checked where it lies, whatever its size and form.
    pub fn changes_package(&self) -> bool {
        !self.patches.is_empty() || self.settings.files.is_some() || self.settings.folder.is_some()
    }

    pub fn expected(&self) -> Vec<Expectation> {
        self.expectations
            .iter()
            .map(|expectation| expectation.value.clone())
            .collect()
    }

    /// A rule that an expectation names is judged, whatever `rules` says.
    pub fn judges(&self, rule: &str) -> bool {
        self.settings
            .rules
            .as_ref()
            .is_none_or(|patterns| patterns.iter().any(|pattern| pattern.value.matches(rule)))
            || self
                .expectations
                .iter()
                .any(|expectation| expectation.value.rule == rule)
    }
}

impl Settings {
    fn updated(mut self, fields: &Fields<'_>, folder: &Path) -> Result<Self, YamlFault> {
        if let Some(profiles) = fields.get("profile") {
            self.profiles = each(profiles, |profile| {
                Ok(locate_profile(profile.text()?, folder))
            })?;
        }
        if let Some(layers) = fields.get("with") {
            let located = |layer: &Yaml| Ok(locate_profile(layer.text()?, folder));
            self.added = layers
                .items()
                .into_iter()
                .map(located)
                .collect::<Result<_, YamlFault>>()?;
        }
        if let Some(folders) = fields.get("profile-dir") {
            let located = |path: &Yaml| Ok(relative_to(folder, path.text()?));
            self.profile_folders = folders
                .items()
                .into_iter()
                .map(located)
                .collect::<Result<_, YamlFault>>()?;
        }
        let package = fields.get("package");
        let files = fields.get("files");
        if package.is_some() || files.is_some() {
            self.package = package
                .map(|path| placed(path, |path| Ok(relative_to(folder, path.text()?))))
                .transpose()?;
            let patches = |files: &Yaml| {
                files
                    .entries()?
                    .into_iter()
                    .map(|file| Patch::of_file(file, folder))
                    .collect()
            };
            self.files = files.map(patches).transpose()?;
        }
        self.folder = fields.string("folder")?.or(self.folder);
        if let Some(rules) = fields.get("rules") {
            if rules.items().is_empty() {
                return Err(rules.fault("`rules` is empty, so nothing would be judged"));
            }
            self.rules = Some(each(rules, pattern)?);
        }
        for (key, value) in fields
            .get("params")
            .map(Yaml::entries)
            .transpose()?
            .unwrap_or_default()
        {
            self.params.retain(|param| param.value.0 != key.name);
            let value = (key.name.clone(), value.text_or_empty()?.to_owned());
            self.params.push(Placed {
                value,
                offset: key.offset,
            });
        }
        if let Some(reseal) = fields.get("reseal") {
            self.keeps_stale_seals = !reseal.boolean()?;
        }
        Ok(self)
    }
}

fn placed<T>(
    yaml: &Yaml,
    read: impl Fn(&Yaml) -> Result<T, YamlFault>,
) -> Result<Placed<T>, YamlFault> {
    Ok(Placed {
        value: read(yaml)?,
        offset: yaml.offset,
    })
}

fn each<T>(
    yaml: &Yaml,
    read: impl Fn(&Yaml) -> Result<T, YamlFault>,
) -> Result<Vec<Placed<T>>, YamlFault> {
    yaml.items()
        .into_iter()
        .map(|item| placed(item, &read))
        .collect()
}

fn pattern(yaml: &Yaml) -> Result<Pattern, YamlFault> {
    Pattern::of_rule_ids(yaml.text()?).map_err(|error| yaml.fault(error.to_string()))
}

fn locate_profile(name: &str, folder: &Path) -> String {
    let is_path = name.contains(['/', '\\'])
        || name.to_ascii_lowercase().ends_with(".rules")
        || is_schematron(Path::new(name));
    if is_path {
        relative_to(folder, name).to_string_lossy().into_owned()
    } else {
        name.to_owned()
    }
}

/// A suite written on Windows works everywhere.
pub(super) fn relative_to(folder: &Path, path: &str) -> PathBuf {
    folder.join(path.replace('\\', "/"))
}
