//! Finds names that a schema uses and nothing defines.
//!
//! XSD lets a compiler pass over these, and the library does. The valid document would then take
//! the blame.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::XSD_NAMESPACE;
use super::compile::PartError;
use crate::base::cause::Cause;
use crate::read::xml::{Document, Node};

pub(super) fn check(documents: &[Arc<Document>]) -> Result<(), PartError> {
    let mut defined = HashSet::default();
    for root in documents.iter().filter_map(|it| it.root_element()) {
        let namespace = root.attribute("targetNamespace").map(str::trim);
        defined.extend(
            root.elements()
                .filter_map(|node| Some((kind(node), namespace, node.attribute("name")?.trim()))),
        );
    }
    for (index, document) in documents.iter().enumerate() {
        let bindings: HashMap<_, _> = document
            .bindings()
            .iter()
            .map(|bound| ((bound.element, &*bound.prefix), &*bound.namespace))
            .collect();
        for (node, kind, name) in document.root().descendants().flat_map(references) {
            let (prefix, local) = name.split_once(':').unwrap_or(("", name));
            let bound = node
                .ancestors_or_self()
                .find_map(|element| bindings.get(&(element.index(), prefix)));
            let namespace = bound.copied().unwrap_or_default();
            // A schema without a target namespace takes that of the schema that includes it.
            let is_defined = [Some(namespace), None]
                .iter()
                .any(|owner| defined.contains(&(kind, *owner, local)));
            if !is_defined && prefix != "xml" && namespace != XSD_NAMESPACE {
                let owner = if namespace.is_empty() {
                    String::new()
                } else {
                    format!(" in `{namespace}`")
                };
                let message = format!(
                    "it needs the {kind} `{local}`{owner}, which no schema at hand defines"
                );
                return Err(PartError::at(index, node, Cause::defect(message)));
            }
        }
    }
    Ok(())
}

fn kind(definition: Node<'_>) -> &str {
    match definition.local_name() {
        "simpleType" | "complexType" => "type",
        other => other,
    }
}

/// The kind and qualified name of each definition that an element of a schema refers to.
fn references<'d>(node: Node<'d>) -> impl Iterator<Item = (Node<'d>, &'d str, &'d str)> {
    let is_in_use = move || {
        &*node.name().namespace == XSD_NAMESPACE
            && node
                .ancestors_or_self()
                .all(|up| up.local_name() != "annotation")
    };
    let with_kind = move |attribute: Node<'d>| match attribute.name().qualified() {
        "ref" | "substitutionGroup" => Some((kind(node), attribute.own_value())),
        "type" | "base" | "itemType" | "memberTypes" => Some(("type", attribute.own_value())),
        _ => None,
    };
    let lists = node
        .attributes()
        .filter_map(with_kind)
        .filter(move |_| is_in_use());
    lists.flat_map(move |(kind, names)| {
        names
            .split_ascii_whitespace()
            .map(move |name| (node, kind, name))
    })
}
