//! Functions on sequences of nodes or strings.

use foldhash::HashSet;

use super::Call;
use crate::engine::eval::context::Evaluated;
use crate::engine::eval::value::Value;

pub(super) fn index_of<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let wanted = call.text(1);
    Ok(call
        .items(0)?
        .texts()
        .position(|text| text == wanted)
        .map_or(0, |index| index + 1)
        .into())
}

pub(super) fn distinct_values<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let mut seen = HashSet::default();
    Ok(Value::from_texts(
        call.items(0)?
            .texts()
            .filter(|text| seen.insert(text.clone())),
    ))
}

pub(super) fn duplicates<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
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
