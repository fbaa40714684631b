//! Functions on sequences of nodes or strings.

use foldhash::HashSet;

use super::{Builtin, Call};
use crate::engine::eval::context::Evaluated;
use crate::engine::eval::value::Value;
use crate::language::compile::ir::Needs;
use crate::language::compile::ir::Type::{Any, Boolean, Nodes, Number, String as Str, Strings};

pub(super) const FUNCTIONS: &[Builtin] = &[
    Builtin::new("count", &[Any], Number, |call| {
        Ok(call.arguments[0].count().into())
    }),
    Builtin::new("exists", &[Any], Boolean, |call| {
        Ok((call.arguments[0].count() > 0).into())
    }),
    Builtin::new("empty", &[Any], Boolean, |call| {
        Ok((call.arguments[0].count() == 0).into())
    }),
    Builtin::new("position", &[], Number, |call| {
        Ok(call.focus.position.into())
    })
    .needing(Needs::POSITION),
    Builtin::new("last", &[], Number, |call| Ok(call.focus.size.into())).needing(Needs::POSITION),
    Builtin::new("index-of", &[Any, Str], Number, index_of),
    Builtin::new("distinct-values", &[Any], Strings, distinct_values),
    Builtin::new("duplicates", &[Nodes], Nodes, duplicates),
];

fn index_of<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let wanted = call.text(1);
    Ok(call
        .items(0)?
        .texts()
        .position(|text| text == wanted)
        .map_or(0, |index| index + 1)
        .into())
}

fn distinct_values<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let mut seen = HashSet::default();
    Ok(Value::from_texts(
        call.items(0)?
            .texts()
            .filter(|text| seen.insert(text.clone())),
    ))
}

fn duplicates<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let mut seen = HashSet::default();
    call.items(0)?;
    Ok(Value::from_ordered(
        call.nodes(0)?
            .iter()
            .copied()
            .filter(|node| !seen.insert(node.text()))
            .collect(),
    ))
}
