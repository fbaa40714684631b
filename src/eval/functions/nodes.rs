//! Functions on a node's name and place.

use super::{Builtin, Call};
use crate::compile::ir::Needs;
use crate::compile::ir::Type::{Boolean, Nodes, Number, String as Str};
use crate::eval::context::Evaluated;
use crate::eval::value::Text;
use crate::xml::Node;

pub(super) const FUNCTIONS: &[Builtin] = &[
    Builtin::new("name", &[Nodes], Str, |call| text_of(call, |node| node.name().qualified())).last_optional(),
    Builtin::new("local-name", &[Nodes], Str, |call| text_of(call, |node| node.local_name().into())).last_optional(),
    Builtin::new("namespace-uri", &[Nodes], Str, |call| text_of(call, |node| (&*node.name().namespace).into()))
        .last_optional(),
    Builtin::new("path", &[Nodes], Str, |call| text_of(call, |node| node.xpath().into())).last_optional(),
    Builtin::new("line", &[Nodes], Number, line).last_optional(),
    Builtin::new("root", &[Nodes], Nodes, |call| Ok(call.node(0)?.map(Node::root).into())).last_optional(),
    Builtin::new("current", &[], Nodes, |call| Ok(Some(call.evaluator.current).into())).needing(Needs::CURRENT),
    Builtin::new("lang", &[Str], Boolean, lang).needing(Needs::ITEM),
];

fn text_of<'a>(call: &Call<'_, 'a>, text: fn(Node<'a>) -> Text<'a>) -> Evaluated<'a> {
    Ok(call.node(0)?.map(text).unwrap_or_default().into())
}

fn line<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    Ok(call.node(0)?.and_then(|node| node.line_and_column().0).map_or(f64::NAN, |line| line as f64).into())
}

fn lang<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let is_language = |attribute: &Node<'_>| attribute.name().qualified() == "xml:lang";
    let declared = call.focus.node.ancestors_or_self().find_map(|node| node.attributes().find(is_language));
    let wanted = format!("{}-", call.text(0).to_lowercase());
    Ok(declared.is_some_and(|declared| format!("{}-", declared.text().to_lowercase()).starts_with(&wanted)).into())
}
