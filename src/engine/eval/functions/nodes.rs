//! Functions on a node's name and place.

use super::Call;
use crate::engine::eval::context::Evaluated;
use crate::read::xml::Node;

pub(super) fn part_of_name<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    Ok(call
        .node(0)?
        .zip(call.function.part_of_name)
        .map_or("", |(node, part)| part.of(node))
        .into())
}

pub(super) fn line<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    Ok(call
        .node(0)?
        .and_then(|node| node.line_and_column().0)
        .map_or(f64::NAN, |line| line as f64)
        .into())
}

pub(super) fn lang<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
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
