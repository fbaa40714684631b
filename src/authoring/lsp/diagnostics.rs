//! The compiler's errors and warnings, each in the file that it is about.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::{Value, json};

use super::protocol::{notification, range};
use super::workspace::Workspace;
use crate::language::compile::{Diagnostic, Draft, Layer, ProfileStore};
use crate::language::syntax::{ItemKind, Parent, Site, SourceFile, Span};

pub(super) const METHOD: &str = "textDocument/publishDiagnostics";

/// Nobody reads more in one file, and each takes time to place.
const MOST_IN_A_FILE: usize = 1000;

/// A diagnostic where the editor shows it.
pub(super) struct Shown<'w> {
    pub diagnostic: &'w Diagnostic,
    pub site: Site,
    /// The URI of the file that it is about, if that is another.
    pub elsewhere: Option<String>,
}

/// What the client has been told, by URI.
#[derive(Default)]
pub(super) struct Published(BTreeMap<String, Vec<Value>>);

impl Published {
    /// The notifications that bring the client up to date. An edited buffer always gets one.
    pub fn update(&mut self, workspace: &mut Workspace) -> Vec<String> {
        let Some(edited) = workspace.news.take() else {
            return Vec::new();
        };
        workspace.compile();
        let mut now = BTreeMap::new();
        for (uri, shown) in by_uri(workspace) {
            now.insert(uri, Vec::from_iter(shown.iter().map(Shown::to_json)));
        }
        let before = std::mem::replace(&mut self.0, now);
        let gone = before.keys().filter(|uri| !self.0.contains_key(*uri));
        let changed = self
            .0
            .keys()
            .filter(|uri| before.get(*uri) != self.0.get(*uri));
        // What is cleared comes first, since a client may take two spellings for one URI.
        let mut uris = indexmap::IndexSet::<&String>::from_iter(gone);
        uris.extend(edited.iter().chain(changed));
        uris.into_iter()
            .map(|uri| self.notification(uri, workspace))
            .collect()
    }

    fn notification(&self, uri: &str, workspace: &Workspace) -> String {
        let diagnostics = self.0.get(uri).map_or(&[][..], Vec::as_slice);
        let mut params = json!({ "uri": uri, "diagnostics": diagnostics });
        if let Some(version) = workspace.buffer(uri).and_then(|buffer| buffer.version) {
            params["version"] = version.into();
        }
        notification(METHOD, params)
    }
}

/// Those of all compiled profiles. What several say of a file that they share is there once.
pub(super) fn by_uri(workspace: &Workspace) -> BTreeMap<String, Vec<Shown<'_>>> {
    let mut files: BTreeMap<PathBuf, Vec<Shown<'_>>> = BTreeMap::new();
    for (main, project) in &workspace.projects {
        for shown in of_profile(main, &project.draft, workspace) {
            let identity = workspace.files.identity(Path::new(&shown.site.file.name));
            files.entry(identity).or_default().push(shown);
        }
    }
    let mut by_uri = BTreeMap::new();
    for mut shown in files.into_values() {
        let order = |one: &Shown<'_>| (one.site.span.start, one.message());
        shown.sort_by_cached_key(order);
        shown.dedup_by_key(|one| order(one));
        // Errors are the last to be left out.
        if shown.len() > MOST_IN_A_FILE {
            shown.sort_by_key(|one| !one.diagnostic.is_error());
            shown.truncate(MOST_IN_A_FILE);
        }
        by_uri.insert(
            workspace.uri_of_path(Path::new(&shown[0].site.file.name)),
            shown,
        );
    }
    by_uri
}

/// What has no place in a local file stands at the head of the main file. So does the first error
/// of an ancestor, or a child that does not compile would look sound.
fn of_profile<'w>(main: &Path, draft: &'w Draft, workspace: &Workspace) -> Vec<Shown<'w>> {
    let own = draft.profile.layers.last();
    let head = own.and_then(head_of).unwrap_or_else(|| {
        SourceFile::new(main.to_string_lossy(), String::new()).site(Span::default())
    });
    let is_own = |site: &Site| {
        let mut files = own.into_iter().flat_map(|layer| &layer.files);
        own.is_none() || files.any(|file| Arc::ptr_eq(&file.source, &site.file))
    };
    let mut shown = Vec::new();
    let mut has_inherited_error = false;
    for diagnostic in &draft.diagnostics {
        let at = |site: &Site, elsewhere| Shown {
            diagnostic,
            site: site.clone(),
            elsewhere,
        };
        let Some(site) = &diagnostic.site else {
            shown.push(at(&head, None));
            continue;
        };
        let at_head = || at(&head, Some(workspace.uri_of_source(&site.file, draft)));
        if draft.is_built_in(&site.file) {
            shown.push(at_head());
            continue;
        }
        shown.push(at(site, None));
        if diagnostic.is_error() && !is_own(site) && !has_inherited_error {
            has_inherited_error = true;
            shown.push(at_head());
        }
    }
    shown
}

/// The parents that a layer names, or else its own name, or else its first line.
fn head_of(layer: &Layer) -> Option<Site> {
    let main = layer
        .files
        .first()
        .filter(|main| !main.source.is_translated())?;
    let parents = main.items.iter().find_map(|item| match &item.kind {
        ItemKind::Extends(parents) => {
            let spans = parents
                .iter()
                .map(|(Parent::BuiltIn(name) | Parent::File(name))| name.span);
            spans.reduce(Span::to)
        }
        _ => None,
    });
    let name = layer.site.as_ref().filter(|site| !site.text().is_empty());
    let first_line = Span {
        start: 0,
        end: main.source.text().lines().next().map_or(0, str::len),
    };
    Some(
        main.source
            .site(parents.or(name.map(|site| site.span)).unwrap_or(first_line)),
    )
}

impl Shown<'_> {
    fn message(&self) -> String {
        let mut message = match (&self.elsewhere, &self.diagnostic.site) {
            (Some(_), Some(site)) => format!("{site}: {}", self.diagnostic),
            _ => self.diagnostic.to_string(),
        };
        if let Some(help) = self.diagnostic.help() {
            message += &format!("\nhelp: {help}");
        }
        message
    }

    pub fn to_json(&self) -> Value {
        let code = miette::Diagnostic::code(&self.diagnostic.problem);
        let mut json = json!({
            "range": range(self.site.file.text(), self.site.span),
            "severity": if self.diagnostic.is_error() { 1 } else { 2 },
            "code": code.map(|code| code.to_string()),
            "source": "arkrule",
            "message": self.message(),
        });
        if let (Some(uri), Some(site)) = (&self.elsewhere, &self.diagnostic.site) {
            let location = json!({ "uri": uri, "range": range(site.file.text(), site.span) });
            json["relatedInformation"] =
                json!([{ "location": location, "message": self.diagnostic.to_string() }]);
        }
        json
    }
}
