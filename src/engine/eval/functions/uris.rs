//! Functions on URIs.

use oxiri::IriRef;
use percent_encoding::{
    AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode,
};

use super::Call;
use crate::base::uri::{is_any_uri, split_scheme};
use crate::engine::eval::context::{Evaluated, Halt};
use crate::engine::eval::value::Value;
use crate::language::atomic::{Atomic, AtomicType, ValueError};
use crate::read::xml::{Node, NodeKind, XML_NAMESPACE};

pub(super) const OUTSIDE_A_PART: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'~');
pub(super) const OUTSIDE_A_URI: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'<')
    .add(b'>')
    .add(b'"')
    .add(b'{')
    .add(b'}')
    .add(b'|')
    .add(b'\\')
    .add(b'^')
    .add(b'`');
pub(super) const OUTSIDE_HTML: &AsciiSet = CONTROLS;

/// All that is not ASCII is escaped too.
pub(super) fn encoded<'a>(call: &Call<'_, 'a>, escaped: &'static AsciiSet) -> Evaluated<'a> {
    let text = call.text(0);
    call.pay_for(text.len() * 3)?;
    Ok(utf8_percent_encode(&text, escaped).to_string().into())
}

pub(super) fn percent_decode<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    Ok(percent_decode_str(&call.text(0))
        .decode_utf8_lossy()
        .into_owned()
        .into())
}

pub(super) fn resolve_uri<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    if call.lacks(0) {
        return Ok(Value::EMPTY);
    }
    let reference = call.text(0);
    let base = call.text(1);
    if split_scheme(&reference).is_none() && split_scheme(&base).is_none() {
        return Err(Halt::fault(format!(
            "`{reference}` needs an absolute base; `resolve` finds a file of the package"
        )));
    }
    Ok(Atomic::uri(resolved(&base, &reference)?).into())
}

fn resolved(base: &str, reference: &str) -> Result<String, ValueError> {
    if let Some(wrong) = [base, reference].into_iter().find(|text| !is_any_uri(text)) {
        return Err(ValueError::Invalid(
            Atomic::string(wrong).described(),
            AtomicType::AnyUri,
        ));
    }
    let base = IriRef::parse_unchecked(base);
    Ok(base
        .resolve_unchecked(&IriRef::parse_unchecked(reference))
        .into_inner())
}

fn path_as_uri(node: Node<'_>) -> String {
    const OUTSIDE_A_PATH: &AsciiSet = &OUTSIDE_A_PART.remove(b'/').remove(b'!');
    utf8_percent_encode(node.document().path(), OUTSIDE_A_PATH).to_string()
}

pub(super) fn document_uri<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let root = call.node(0)?.filter(|node| node.kind() == NodeKind::Root);
    Ok(root.map(|root| Atomic::uri(path_as_uri(root))).into())
}

pub(super) fn base_uri<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let Some(node) = call.node(0)? else {
        return Ok(Value::EMPTY);
    };
    let declared = node
        .ancestors_or_self()
        .filter_map(|node| node.attribute_in(XML_NAMESPACE, "base"));
    let mut base = path_as_uri(node);
    for attribute in declared.collect::<Vec<_>>().into_iter().rev() {
        base = resolved(&base, attribute.own_value())?;
        call.pay_for(base.len())?;
    }
    Ok(Atomic::uri(base).into())
}
