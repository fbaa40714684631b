//! Where the parts of well-formed XML end. The tree only knows where they start.

use std::ops::Range;

use crate::read::xml::{Node, NodeKind, markup};

/// The text that a node was parsed from. `None` for the root, and for what an entity stands for.
pub(super) fn extent(text: &str, node: Node<'_>) -> Option<Range<usize>> {
    let start = node.offset();
    let end = match node.kind() {
        NodeKind::Root => return None,
        NodeKind::Element => element_end(text, start)?,
        NodeKind::Attribute => markup::quoted_value(text, start)?.end + 1,
        NodeKind::Text => text_end(text, start)?,
        NodeKind::Comment | NodeKind::Instruction => markup::end(text, start)?,
    };
    Some(start..end)
}

/// Where an attribute can be added to the start tag that starts here: before its `>` or `/>`.
pub(super) fn attributes_end(text: &str, start: usize) -> Option<usize> {
    let end = markup::end(text, start)? - 1;
    Some(if text[..end].ends_with('/') {
        end - 1
    } else {
        end
    })
}

/// What stands between an element's tags. `None` if it has only one.
pub(super) fn content(text: &str, element: &Range<usize>) -> Option<Range<usize>> {
    let start = markup::end(text, element.start).filter(|start| *start < element.end)?;
    Some(start..text[..element.end].rfind('<')?)
}

fn element_end(text: &str, mut start: usize) -> Option<usize> {
    let mut depth = 0_usize;
    loop {
        let end = markup::end(text, start)?;
        match &text.as_bytes()[start + 1..end] {
            [b'/', ..] => depth = depth.checked_sub(1)?,
            [b'!' | b'?', ..] | [.., b'/', b'>'] => {}
            _ => depth += 1,
        }
        if depth == 0 {
            return Some(end);
        }
        start = end + text[end..].find('<')?;
    }
}

fn text_end(text: &str, start: usize) -> Option<usize> {
    let mut end = start + text.get(start..)?.find('<')?;
    while text[end..].starts_with("<![CDATA[") {
        end = markup::end(text, end)?;
        end += text[end..].find('<')?;
    }
    Some(end)
}

/// Text as the value of an attribute or the content of an element, on one line.
pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for next in text.chars() {
        match next {
            '&' | '<' | '>' | '"' | '\'' | '\t' | '\n' | '\r' => {
                escaped.push_str(&format!("&#{};", u32::from(next)))
            }
            _ => escaped.push(next),
        }
    }
    escaped
}
