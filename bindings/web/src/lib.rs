//! The engine as page/worker.ts calls it. An error is thrown as a string, which tells it from a
//! trap.

#![allow(missing_docs, reason = "page/protocol.ts describes the calls")]

mod host;

use std::fmt::Display;
use std::time::Duration;

use arkrule::{CheckerBuilder, Files, Format, Limits, Monitor, Writer, WriterOptions, page};
use wasm_bindgen::prelude::*;

/// A tab in the background runs slowly, and its user can cancel.
const SCHEMA_TIME: Duration = Duration::from_secs(120);

#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| host::panicked(&panic.to_string())));
}

fn refusal(error: impl Display) -> JsValue {
    error.to_string().into()
}

fn monitor() -> Monitor {
    Monitor::with_listener(|monitor| {
        let progress = monitor.progress();
        host::progress(progress.done as f64, progress.total as f64);
    })
}

#[wasm_bindgen]
pub struct Package {
    path: String,
    files: Files,
}

#[wasm_bindgen]
impl Package {
    #[wasm_bindgen(constructor)]
    pub fn new(path: String) -> Self {
        let mut files = Files::default();
        files.set_temporary_files(|| Ok(host::TemporaryFile::new()));
        Self { path, files }
    }

    #[wasm_bindgen(js_name = addFile)]
    pub fn add_file(&mut self, path: &str, size: f64, index: u32) {
        self.files
            .add_file(path, size as u64, host::UserFile(index));
    }

    #[wasm_bindgen(js_name = addFolder)]
    pub fn add_folder(&mut self, path: &str) {
        self.files.add_folder(path);
    }
}

#[wasm_bindgen]
pub struct Settings(CheckerBuilder);

#[wasm_bindgen]
impl Settings {
    #[wasm_bindgen(constructor)]
    pub fn new(
        profile: Option<String>,
        layers: Vec<String>,
        only: Vec<String>,
        mebibytes: u32,
    ) -> Self {
        let mut limits = Limits::default();
        limits.memory = u64::from(mebibytes) << 20;
        limits.schema_time = SCHEMA_TIME;
        let mut builder = arkrule::Checker::builder().contents(true).limits(limits);
        builder = profile.into_iter().fold(builder, CheckerBuilder::profile);
        builder = layers.into_iter().fold(builder, CheckerBuilder::with);
        Self(only.into_iter().fold(builder, CheckerBuilder::only))
    }

    #[wasm_bindgen(js_name = withFile)]
    pub fn with_file(self, name: String, bytes: Vec<u8>) -> Self {
        Self(self.0.file(name, bytes))
    }

    pub fn check(self, package: &Package) -> Result<Report, JsValue> {
        let checker = self.0.build().map_err(refusal)?;
        let report = checker.check_among(&package.files, &package.path, &monitor());
        report.map(Report).map_err(refusal)
    }

    pub fn evaluate(
        self,
        package: &Package,
        expression: &str,
        kind: &str,
    ) -> Result<String, JsValue> {
        let checker = self.0.build().map_err(refusal)?;
        page::evaluate(&checker, &package.files, &package.path, expression, kind).map_err(refusal)
    }
}

#[wasm_bindgen]
pub struct Report(arkrule::Report);

#[wasm_bindgen]
impl Report {
    pub fn verdict(&self) -> String {
        self.0.verdict().to_owned()
    }

    pub fn write(&self, format: &str) -> Result<Vec<u8>, JsValue> {
        let format = Format::from_name(format).ok_or("there is no such format")?;
        let mut options = WriterOptions::default();
        options.verbose = true;
        let mut writer = Writer::new(format, options, Vec::new());
        writer.report(&self.0).map_err(refusal)?;
        writer.finish().map_err(refusal)
    }
}

#[wasm_bindgen]
#[derive(Default)]
pub struct LanguageServer(arkrule::LanguageServer);

#[wasm_bindgen]
impl LanguageServer {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn handle(&mut self, message: &str) -> Vec<String> {
        self.0.handle(message)
    }
}

/// The built-in profiles, as JSON.
#[wasm_bindgen]
pub fn profiles() -> Result<String, JsValue> {
    page::profiles().map_err(refusal)
}

/// The rules of one of them, as JSON.
#[wasm_bindgen]
pub fn explain(profile: &str) -> Result<String, JsValue> {
    page::explain(profile).map_err(refusal)
}

/// What a layer touches and how its examples fare, as JSON.
#[wasm_bindgen(js_name = tryDraft)]
pub fn try_draft(text: &str) -> Result<String, JsValue> {
    page::try_draft(text).map_err(refusal)
}

/// The text of a profile's file.
#[wasm_bindgen]
pub fn decode(bytes: Vec<u8>) -> Result<String, JsValue> {
    page::decode(bytes).map_err(refusal)
}
