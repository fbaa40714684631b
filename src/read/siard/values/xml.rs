//! Values of SQL's type `XML`.

use crate::base::cause::Cause;
use crate::base::limits::Limits;
use crate::read::xml::parse_text;

/// SQL takes a document, or whatever may stand in an element.
pub(crate) fn check_xml(text: &str, limits: &Limits) -> Result<(), Cause> {
    let parse = |text: String| parse_text(text, "", None, limits).map(drop);
    let text = text.trim_start_matches('\u{FEFF}');
    let Err(error) = parse(text.to_owned()) else {
        return Ok(());
    };
    let content = text
        .strip_prefix("<?xml ")
        .and_then(|rest| rest.split_once("?>"))
        .map_or(text, |(_, content)| content);
    parse(format!("<value>{content}</value>")).map_err(|_| error.cause)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn documents_and_fragments_are_values() {
        let is_value = |text| check_xml(text, &Limits::default()).is_ok();
        let declared = "<?xml version='1.0' encoding='UTF-16'?>";
        let fragment = format!("{declared}<a/>b<c/>");
        for text in ["", "text", "<!DOCTYPE a><a/>", &fragment] {
            assert!(is_value(text), "{text}");
        }
        for text in ["<a></b>", "a & b", "</value><value>", "<p:a/>"] {
            assert!(!is_value(text), "{text}");
        }
    }
}
