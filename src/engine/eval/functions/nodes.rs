//! Functions on a node's name and place.

use super::{Builtin, Call};
use crate::engine::eval::context::Evaluated;
use crate::language::compile::ir::Needs;
use crate::language::compile::ir::Type::{Boolean, Nodes, Number, String as Str};
use crate::read::xml::Node;

pub(super) const FUNCTIONS: &[Builtin] = &[
    naming("name", |node| node.name().qualified()),
    naming("local-name", |node| node.local_name()),
    naming("namespace-uri", |node| &node.name().namespace),
    Builtin::new("path", &[Nodes], Str, |call| {
        Ok(call.node(0)?.map(Node::xpath).unwrap_or_default().into())
    })
    .last_optional(),
    Builtin::new("line", &[Nodes], Number, line).last_optional(),
    Builtin::new("root", &[Nodes], Nodes, |call| {
        Ok(call.node(0)?.map(Node::root).into())
    })
    .last_optional(),
    Builtin::new("current", &[], Nodes, |call| {
        Ok(Some(call.evaluator.current).into())
    })
    .needing(Needs::CURRENT),
    Builtin::new("lang", &[Str], Boolean, lang).needing(Needs::ITEM),
];

const fn naming(name: &'static str, part: for<'a> fn(Node<'a>) -> &'a str) -> Builtin {
    Builtin {
        part_of_name: Some(part),
        ..Builtin::new(name, &[Nodes], Str, part_of_name).last_optional()
    }
}

fn part_of_name<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    Ok(call
        .node(0)?
        .zip(call.function.part_of_name)
        .map_or("", |(node, part)| part(node))
        .into())
}

fn line<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    Ok(call
        .node(0)?
        .and_then(|node| node.line_and_column().0)
        .map_or(f64::NAN, |line| line as f64)
        .into())
}

fn lang<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let is_language = |attribute: &Node<'_>| attribute.name().qualified() == "xml:lang";
    let declared = call
        .focus
        .node
        .ancestors_or_self()
        .find_map(|node| node.attributes().find(is_language));
    let wanted = format!("{}-", call.text(0).to_lowercase());
    Ok(declared
        .is_some_and(|declared| format!("{}-", declared.text().to_lowercase()).starts_with(&wanted))
        .into())
}
