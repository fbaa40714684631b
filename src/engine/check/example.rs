//! Runs a rule on one of its own examples, as the only document of an otherwise empty package.

use std::collections::BTreeMap;

use super::{CheckOptions, conclude, environment, schedule};
use crate::base::cause::Cause;
use crate::base::location::Location;
use crate::base::paths::split_path;
use crate::engine::eval::Evaluator;
use crate::engine::report::{Finding, RuleResult};
use crate::language::compile::{Example, Profile, Rule};
use crate::read::documents::{Documents, Kind};
use crate::read::package::Package;
use crate::read::xml::{self, Builder, Document, Node, NodeKind, XmlError, markup};

const PACKAGE_NAME: &str = "example";

type Files = BTreeMap<String, Vec<u8>>;

/// Fails if the example is not well-formed, or if the rule cannot be evaluated on it.
pub(crate) fn check_example(
    profile: &Profile,
    rule: &Rule,
    example: &Example,
    options: &CheckOptions,
) -> Result<(RuleResult, Vec<Finding>), XmlError> {
    let text = with_namespaces(example);
    let parse = || {
        xml::parse_text(
            text.clone(),
            example.kind.example_location(),
            None,
            &options.limits,
        )
    };
    let (mut files, mut name) = (Files::new(), PACKAGE_NAME.to_owned());
    let stand_in = match &example.kind {
        Kind::PackageMets | Kind::RepresentationMets => {
            parse()?;
            files.insert(
                example.kind.example_location().to_string(),
                text.clone().into_bytes(),
            );
            None
        }
        Kind::Package => {
            let written = parse()?;
            name = written
                .root_element()
                .and_then(|root| root.attribute("name"))
                .map_or(name, str::to_owned);
            Some(facts(&written, Location::default(), Some(&mut files)))
        }
        Kind::SiardContainer => Some(facts(
            &parse()?,
            example.kind.example_location(),
            Some(&mut Files::new()),
        )),
        Kind::SiardData | Kind::SiardRow => {
            Some(facts(&parse()?, example.kind.example_location(), None))
        }
        Kind::SiardMetadata | Kind::Declared(_) => Some(parse()?),
    };
    let package = Package::in_memory(&name, files);
    let mut documents = Documents::new(&package, &[], &options.limits);
    if let Some(document) = stand_in {
        documents = documents.with_stand_in(example.kind.clone(), document);
    }
    let run = schedule::run_rule(
        &mut Evaluator::new(&profile.program, environment(&documents, options)),
        profile,
        rule,
    );
    if let Some(failure) = package.failures().first() {
        return Err(Cause::from(failure).into());
    }
    if let Some(fault) = run.fault() {
        return Err(XmlError::new(fault));
    }
    Ok((conclude::result(profile, rule, &run, &[]), run.findings))
}

/// Declares, on the root element, the namespaces that the example leaves out.
fn with_namespaces(example: &Example) -> String {
    let xml = example.xml.trim_start();
    let Some(tag) = markup::root_tag(xml) else {
        return xml.to_owned();
    };
    let name_end = markup::tag_name(xml, tag.start).end;
    let default = example
        .kind
        .namespace()
        .map(|uri| ("xmlns".to_owned(), uri));
    let prefixed = example
        .prefixes
        .iter()
        .map(|(prefix, uri)| (format!("xmlns:{prefix}"), uri.as_str()));
    let is_declared = |name: &str| {
        markup::attributes(xml, tag.start).any(|attribute| xml[attribute.name] == *name)
    };
    let missing = default
        .into_iter()
        .chain(prefixed)
        .filter(|(name, _)| !is_declared(name));
    let declarations: String = missing
        .map(|(name, uri)| format!(" {name}=\"{}\"", uri.replace('&', "&amp;")))
        .collect();
    format!("{}{declarations}{}", &xml[..name_end], &xml[name_end..])
}

/// The example as a tree of facts. With `files` it is a tree of files, whose paths and sizes are
/// filled in.
fn facts(written: &Document, folder: Location, mut files: Option<&mut Files>) -> Document {
    let mut tree = Builder::new(folder);
    if let Some(root) = written.root_element() {
        copy(root, None, &mut tree, &mut files);
    }
    tree.finish()
}

fn copy(
    element: Node<'_>,
    folder: Option<&str>,
    tree: &mut Builder,
    files: &mut Option<&mut Files>,
) {
    tree.open(element.local_name());
    element
        .attributes()
        .for_each(|attribute| tree.attribute(attribute.local_name(), attribute.text()));
    let path = match (
        element.attribute("path"),
        folder,
        element.attribute("name").unwrap_or("unnamed"),
    ) {
        (Some(path), ..) => path.to_owned(),
        (None, None, _) => String::new(),
        (None, Some(""), name) => name.to_owned(),
        (None, Some(folder), name) => format!("{folder}/{name}"),
    };
    if let Some(files) = files
        .as_mut()
        .filter(|_| matches!(element.local_name(), "file" | "folder"))
    {
        let is_file = element.local_name() == "file";
        let content = element.text();
        let size = is_file.then(|| ("size", content.len().to_string()));
        let name = if folder.is_some() {
            split_path(&path).1
        } else {
            PACKAGE_NAME
        };
        for (attribute, value) in [("name", name.to_owned()), ("path", path.clone())]
            .into_iter()
            .chain(size)
        {
            if element.attribute(attribute).is_none() {
                tree.attribute(attribute, value);
            }
        }
        if is_file {
            files.insert(path.clone(), content.as_bytes().to_vec());
        } else if !path.is_empty() {
            files.insert(format!("{path}/"), Vec::new());
        }
    }
    let is_leaf = element.elements().next().is_none();
    for child in element.children() {
        match child.kind() {
            NodeKind::Element => copy(child, Some(&path), tree, files),
            NodeKind::Text if is_leaf => tree.text(&child.text()),
            _ => {}
        }
    }
    tree.close();
}
