//! Functions on XML that stands in a text.

use super::Call;
use crate::base::cause::Cause;
use crate::engine::eval::context::{Evaluated, Halt};
use crate::engine::eval::value::Value;
use crate::read::xml::{Document, XmlError};

/// A tree takes about this many times the bytes of its text.
const GROWTH: usize = 8;

pub(super) fn parse_xml<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    if call.lacks(0) {
        return Ok(Value::EMPTY);
    }
    match parsed(call)? {
        Ok(document) => Ok(Some(document.root()).into()),
        Err(error) => Err(Halt::fault(format_args!(
            "the text is not well-formed XML, which `parse-xml-error` tests: {}",
            described(error)
        ))),
    }
}

pub(super) fn parse_xml_error<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    if call.lacks(0) {
        return Ok("".into());
    }
    Ok(parsed(call)?
        .err()
        .map(described)
        .unwrap_or_default()
        .into())
}

/// It halts for a text that may be sound and cannot be read in full.
fn parsed<'a>(call: &Call<'_, 'a>) -> Result<Result<&'a Document, &'a XmlError>, Halt> {
    let text = call.text(0);
    call.pay_for(text.len() * GROWTH)?;
    let checked = call.evaluator.document;
    let host = call.arguments[0]
        .only_item(call.mode)?
        .and_then(|item| item.node());
    let parsed = checked
        .document()
        .embed(&text, host.unwrap_or(checked), call.documents().limits);
    let cause = match parsed {
        Ok(document) => document.lacks().first().map(|lack| &lack.cause),
        Err(error) => Some(&error.cause),
    };
    match cause {
        Some(Cause::Gap(gap)) => Err(Halt::NotChecked(gap.clone())),
        _ => Ok(parsed),
    }
}

fn described(error: &XmlError) -> String {
    match error.position {
        Some(at) => format!("{error}, at line {}, column {}", at.line, at.column),
        None => error.to_string(),
    }
}
