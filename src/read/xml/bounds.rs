//! Refuses, before parsing, the few shapes of XML that cost far more than their size suggests.
//!
//! The scans do not tell markup from comments. They may count too much, never too little.

use foldhash::{HashMap, HashSet};
use memchr::memmem;

use super::error::XmlError;
use crate::base::cause::Cause;
use crate::base::limits::{Limit, Limits};
use crate::base::position::IndexedText;

const MAX_ATTRIBUTES: usize = 1024;
const MAX_NAMESPACES: usize = 1024;
const MAX_ENTITIES: usize = 256;
const MAX_ENTITY_NESTING: usize = 10;

pub(super) fn check(source: &IndexedText, limits: &Limits) -> Result<(), XmlError> {
    let (text, max_nodes) = (source.text(), limits.xml_nodes);
    let count = |mark: u8| memchr::memchr_iter(mark, text.as_bytes()).count();
    if text.len() > max_nodes && count(b'<') + count(b'=') > max_nodes {
        let message =
            format!("the file has more than the limit of {max_nodes} tags and attributes");
        return Err(Cause::limit(Limit::XmlNodes, message).into());
    }
    let result = check_attributes(text)
        .and_then(|()| check_namespaces(text))
        .and_then(|()| check_entities(text, limits.entity_size));
    result.map_err(|Excess { offset, cause }| XmlError::from(cause).at(source.position(offset)))
}

struct Excess {
    offset: usize,
    cause: Cause,
}

fn check_attributes(text: &str) -> Result<(), Excess> {
    // No attribute is shorter than ` a=""`, and none holds a `<`.
    let shortest_tag = 5 * MAX_ATTRIBUTES;
    let mut offset = 0;
    for end in memchr::memchr_iter(b'<', text.as_bytes()).chain([text.len()]) {
        if end - offset > shortest_tag && count_attributes(&text[offset..end]) > MAX_ATTRIBUTES {
            let message =
                format!("an element has more than {MAX_ATTRIBUTES} attributes, which is the limit");
            return Err(Excess {
                offset,
                cause: Cause::fixed_limit(message),
            });
        }
        offset = end;
    }
    Ok(())
}

fn count_attributes(mut tag: &str) -> usize {
    if tag.starts_with("<!") || tag.starts_with("<?") {
        return 0;
    }
    let mut count = 0;
    while let Some((_, rest)) = next_literal(tag) {
        (tag, count) = (rest, count + 1);
    }
    count
}

/// The next quoted value before the end of a tag, and what follows it.
fn next_literal(text: &str) -> Option<(&str, &str)> {
    let start = text.find(['"', '\'', '>'])?;
    let quote = text[start..].chars().next().filter(|next| *next != '>')?;
    text[start + 1..].split_once(quote)
}

fn check_namespaces(text: &str) -> Result<(), Excess> {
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
        declarations.extend(
            value
                .filter(|value| value.starts_with(['"', '\'']))
                .map(|uri| (name, next_literal(uri).map(|(uri, _)| uri))),
        );
        if declarations.len() > MAX_NAMESPACES {
            let message = format!(
                "the file declares more than {MAX_NAMESPACES} namespaces, which is the limit"
            );
            return Err(Excess {
                offset,
                cause: Cause::fixed_limit(message),
            });
        }
    }
    Ok(())
}

fn check_entities(text: &str, max_size: u64) -> Result<(), Excess> {
    let mut entities = Entities::default();
    for (count, offset) in memmem::find_iter(text.as_bytes(), "<!ENTITY").enumerate() {
        if count == MAX_ENTITIES {
            let message =
                format!("the file declares more than {MAX_ENTITIES} entities, which is the limit");
            return Err(Excess {
                offset,
                cause: Cause::fixed_limit(message),
            });
        }
        entities.declare(&text[offset + "<!ENTITY".len()..]);
    }
    if entities.values.is_empty() {
        return Ok(());
    }
    let mut expansion = 0_usize;
    for (offset, name) in references(text) {
        expansion = expansion.saturating_add(entities.size(name, 0));
        if expansion as u64 > max_size {
            let message = format!(
                "entities expand to more than {max_size} bytes or nest more than \
                 {MAX_ENTITY_NESTING} deep, which are the limits"
            );
            return Err(Excess {
                offset,
                cause: Cause::limit(Limit::EntitySize, message),
            });
        }
    }
    Ok(())
}

fn references(text: &str) -> impl Iterator<Item = (usize, &str)> {
    memchr::memchr_iter(b'&', text.as_bytes()).filter_map(|offset| {
        let rest = &text[offset + 1..];
        Some((offset, &rest[..rest.find([';', '&'])?]))
    })
}

#[derive(Default)]
struct Entities<'a> {
    /// A name has several values if it is declared twice, or once more in a comment.
    values: HashMap<&'a str, Vec<&'a str>>,
    sizes: HashMap<&'a str, usize>,
}

impl<'a> Entities<'a> {
    fn declare(&mut self, declaration: &'a str) {
        let declaration = declaration
            .trim_ascii_start()
            .trim_start_matches('%')
            .trim_ascii_start();
        if let Some((name, rest)) = declaration.split_once(|next: char| next.is_ascii_whitespace())
            && let Some((value, _)) = next_literal(rest)
        {
            self.values.entry(name).or_default().push(value);
        }
    }

    /// The bytes that a reference stands for, at most.
    fn size(&mut self, name: &'a str, nesting: usize) -> usize {
        if let Some(size) = self.sizes.get(name) {
            return *size;
        }
        let Some(values) = self.values.get(name).cloned() else {
            return 0;
        };
        if nesting == MAX_ENTITY_NESTING {
            return usize::MAX;
        }
        let mut size = 0_usize;
        for value in values {
            size = size.saturating_add(value.len());
            for (_, inner) in references(value) {
                size = size.saturating_add(self.size(inner, nesting + 1));
            }
        }
        self.sizes.insert(name, size);
        size
    }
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
    fn entities_that_multiply_are_refused() {
        let level = |level| {
            format!(
                "<!ENTITY e{level} '{}'>",
                format!("&e{};", level - 1).repeat(10)
            )
        };
        let nested = format!(
            "<!DOCTYPE a [<!ENTITY e0 'ha'>{}]><a>&e9;</a>",
            (1..10).map(level).collect::<String>()
        );
        let repeated = format!(
            "<!DOCTYPE a [<!ENTITY e '{}'>]><a>{}</a>",
            "x".repeat(50_000),
            "&e;".repeat(50_000)
        );
        let circular =
            "<!DOCTYPE a [<!ENTITY e '&f;&f;'><!ENTITY f '&e;&e;'>]><a>&e;</a>".to_owned();
        let disguised = repeated.replace("[<!ENTITY", "[<!-- <!ENTITY e 'x'> --><!ENTITY");
        for text in [nested, repeated, circular, disguised] {
            assert!(
                refusal(text)
                    .unwrap()
                    .starts_with("entities expand to more than")
            );
        }
    }

    #[test]
    fn too_many_entities_attributes_or_namespaces_are_refused() {
        let many = |part: fn(usize) -> String| (0..2000).map(part).collect::<String>();
        let entities = format!(
            "<!DOCTYPE a [{}]><a/>",
            many(|n| format!("<!ENTITY e{n} 'x'>"))
        );
        assert!(refusal(entities).unwrap().contains("256 entities"));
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
