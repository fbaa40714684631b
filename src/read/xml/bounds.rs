//! Refuses, before parsing, the few shapes of XML that cost far more than their size suggests.
//!
//! The scans do not tell markup from comments. They may count too much, never too little.

use foldhash::HashSet;
use memchr::memmem;

use super::error::{Refusal, XmlError};
use super::markup;
use crate::base::cause::Cause;
use crate::base::limits::{Limit, Limits};
use crate::base::position::IndexedText;

const MAX_ATTRIBUTES: usize = 1024;
const MAX_NAMESPACES: usize = 1024;

pub(super) fn check(source: &IndexedText, limits: &Limits) -> Result<(), XmlError> {
    let text = source.text();
    let max_nodes = limits.xml_nodes;
    let count = |mark: u8| memchr::memchr_iter(mark, text.as_bytes()).count();
    if text.len() > max_nodes && count(b'<') + count(b'=') > max_nodes {
        let message =
            format!("the file has more than the limit of {max_nodes} tags and attributes");
        return Err(Cause::limit(Limit::XmlNodes, message).into());
    }
    check_attributes(text)
        .and_then(|()| check_namespaces(text))
        .map_err(|refusal| refusal.placed_in(source))
}

fn check_attributes(text: &str) -> Result<(), Refusal> {
    // No attribute is shorter than ` a=""`, and none holds a `<`.
    let shortest_tag = 5 * MAX_ATTRIBUTES;
    let mut offset = 0;
    for end in memchr::memchr_iter(b'<', text.as_bytes()).chain([text.len()]) {
        if end - offset > shortest_tag && count_attributes(&text[offset..end]) > MAX_ATTRIBUTES {
            let message =
                format!("an element has more than {MAX_ATTRIBUTES} attributes, which is the limit");
            return Err(Refusal::new(offset, Cause::fixed_limit(message)));
        }
        offset = end;
    }
    Ok(())
}

fn count_attributes(tag: &str) -> usize {
    if tag.starts_with("<!") || tag.starts_with("<?") {
        return 0;
    }
    markup::attributes(tag, 0).count()
}

fn check_namespaces(text: &str) -> Result<(), Refusal> {
    let mut declarations = HashSet::default();
    let mut scanned = 0;
    for offset in memmem::find_iter(text.as_bytes(), "xmlns") {
        if offset < scanned {
            continue;
        }
        let rest = &text[offset..];
        let name_end =
            rest.find(|next: char| next.is_ascii_whitespace() || "=<>\"'".contains(next));
        let (name, rest) = rest.split_at(name_end.unwrap_or(rest.len()));
        scanned = offset + name.len();
        let value = rest.trim_start().strip_prefix('=').map(str::trim_start);
        if let Some(value) = value.filter(|value| value.starts_with(['"', '\''])) {
            declarations.insert((name, markup::quoted_value(value, 0).map(|uri| &value[uri])));
        }
        if declarations.len() > MAX_NAMESPACES {
            let message = format!(
                "the file declares more than {MAX_NAMESPACES} namespaces, which is the limit"
            );
            return Err(Refusal::new(offset, Cause::fixed_limit(message)));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(text: String) -> Option<String> {
        check(&IndexedText::new(text), &Limits::default())
            .err()
            .map(|error| error.cause.to_string())
    }

    #[test]
    fn too_many_attributes_or_namespaces_are_refused() {
        let many = |part: fn(usize) -> String| (0..2000).map(part).collect::<String>();
        assert!(
            refusal(format!("<a{}/>", many(|n| format!(" a{n}='>'"))))
                .unwrap()
                .contains("1024 attributes")
        );
        let namespaces = format!("<a>{}</a>", many(|n| format!("<b xmlns='urn:{n}'/>")));
        assert!(refusal(namespaces).unwrap().contains("1024 namespaces"));
    }

    #[test]
    fn long_text_and_repeated_declarations_are_ordinary() {
        assert_eq!(refusal(format!("<a>{}</a>", "x='1' ".repeat(5000))), None);
        assert_eq!(
            refusal(format!("<a>{}</a>", "<b xmlns:c='urn:c'/>".repeat(5000))),
            None
        );
    }
}
