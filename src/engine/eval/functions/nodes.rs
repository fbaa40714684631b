//! Functions on a node's name and place, and on qualified names.

use indexmap::IndexMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::Call;
use crate::engine::eval::context::{Evaluated, Halt};
use crate::engine::eval::value::Value;
use crate::language::atomic::{Atomic, AtomicType, Mode, QName, ValueError};
use crate::language::compile::BuiltinId;
use crate::read::xml::syntax::{is_blank, is_local_name};
use crate::read::xml::{Node, NodeKind, XML_NAMESPACE};

pub(super) fn part_of_name<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let named = call.node(0)?.zip(call.function.part_of_name);
    let text = named.map_or("", |(node, part)| part.of(node));
    let is_uri = call.mode == Mode::Exact && call.function.id == BuiltinId::NamespaceUri;
    Ok(if is_uri {
        Atomic::uri(text).into()
    } else {
        text.into()
    })
}

pub(super) fn node_name<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let name = call
        .node(0)?
        .map(Node::name)
        .filter(|name| !name.local.is_empty());
    Ok(name
        .map(|name| Atomic::qname(&name.namespace, &name.prefix, &name.local))
        .into())
}

pub(super) fn nilled<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let element = call
        .node(0)?
        .filter(|node| node.kind() == NodeKind::Element);
    Ok(element.map(|_| Atomic::Boolean(false)).into())
}

pub(super) fn line<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let line = call.node(0)?.and_then(|node| node.line_and_column().0);
    Ok(line.map_or(f64::NAN.into(), |line| Atomic::integer(line).into()))
}

pub(super) fn generate_id<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let id = call.node(0)?.map(|node| {
        let document = node.document();
        // Trees that are parsed from texts share their host's path. An address would differ from
        // run to run.
        let text = document.source().filter(|_| document.is_embedded());
        let tree = (
            document.path(),
            document.root().extent(),
            text.map(|source| source.text()),
        );
        let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one(tree);
        format!("d{hash:x}n{}", node.index())
    });
    Ok(id.unwrap_or_default().into())
}

pub(super) fn lang<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let node = if call.has(1) {
        call.node(1)?
    } else {
        Some(call.focus.context_node(call.mode)?)
    };
    let mut outwards = node.into_iter().flat_map(Node::ancestors_or_self);
    let declared = outwards.find_map(|node| node.attribute_in(XML_NAMESPACE, "lang"));
    let wanted = format!("{}-", call.text(0).to_lowercase());
    let is_wanted =
        |declared: Node<'_>| format!("{}-", declared.text().to_lowercase()).starts_with(&wanted);
    Ok(declared.is_some_and(is_wanted).into())
}

/// The prefix, which may be empty, and the local name.
fn split_name(text: &str) -> Result<(&str, &str), ValueError> {
    let (prefix, local) = text.split_once(':').unwrap_or(("", text));
    if is_local_name(local) && (is_local_name(prefix) || local == text) {
        Ok((prefix, local))
    } else {
        Err(ValueError::Invalid(
            Atomic::string(text).described(),
            AtomicType::QName,
        ))
    }
}

fn namespace_in<'a>(element: Node<'a>, prefix: &str) -> Option<&'a str> {
    let declared = element
        .namespace_of(prefix)
        .filter(|namespace| !namespace.is_empty());
    declared.or((prefix == "xml").then_some(XML_NAMESPACE))
}

pub(super) fn qname<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let namespace = call.text(0);
    let text = call.text(1);
    let (prefix, local) = split_name(&text)?;
    if namespace.is_empty() && !prefix.is_empty() {
        return Err(Halt::fault(format!(
            "`{text}` has a prefix but no namespace"
        )));
    }
    Ok(Atomic::qname(&namespace, prefix, local).into())
}

pub(super) fn resolve_qname<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let Some(element) = call.node(1)?.filter(|_| !call.lacks(0)) else {
        return Ok(Value::EMPTY);
    };
    let text = call.text(0);
    let (prefix, local) = split_name(text.trim_matches(is_blank))?;
    match namespace_in(element, prefix) {
        None if !prefix.is_empty() => Err(Halt::fault(format!(
            "the prefix of `{text}` is not bound in `{}`",
            element.xpath()
        ))),
        namespace => Ok(Atomic::qname(namespace.unwrap_or_default(), prefix, local).into()),
    }
}

/// An absent prefix is no item.
pub(super) fn part_of_qname<'a>(
    call: &Call<'_, 'a>,
    read: fn(&QName) -> &str,
    ty: AtomicType,
) -> Evaluated<'a> {
    let Some(Atomic::QName(name)) = call.atomic(0)? else {
        return Ok(Value::EMPTY);
    };
    let part = Some(read(&name)).filter(|part| !part.is_empty() || ty == AtomicType::AnyUri);
    Ok(part
        .map(|part| Atomic::Text(part.to_owned().into(), ty))
        .into())
}

pub(super) fn namespace_uri_for_prefix<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let namespace = call
        .node(1)?
        .and_then(|element| namespace_in(element, &call.text(0)));
    Ok(namespace.map(Atomic::uri).into())
}

pub(super) fn in_scope_prefixes<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let mut bound = IndexMap::from([("xml", XML_NAMESPACE)]);
    let outwards = call.node(0)?.into_iter().flat_map(Node::ancestors_or_self);
    for binding in outwards.flat_map(Node::own_bindings) {
        call.evaluator.spend(1)?;
        bound.entry(&*binding.prefix).or_insert(&*binding.namespace);
    }
    bound.retain(|_, namespace| !namespace.is_empty());
    Ok(Value::from_texts(bound.into_keys()))
}
