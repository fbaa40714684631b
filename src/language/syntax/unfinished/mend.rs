//! Makes the start of an item parse.

use pest::error::{Error, ErrorVariant, InputLocation};

use crate::language::syntax::parser::{Token, all_items, skip_trivia};

const MOST_MENDED_LINES: usize = 8;
/// A fault often shows only in a later line, so this many lines up to it are suspected.
const SUSPECTED_LINES: usize = 4;
const MOST_CLOSERS: usize = 64;

/// What a broken line is replaced by, if it opens a block.
const BLOCK_STAND_INS: [&str; 3] = ["when 1 {", "rule unnamed MAY '' {", "template unnamed() {"];

/// What ends a string, an example and a comment.
const QUOTES: [&str; 4] = ["\"", "'", "`", ":)"];

/// The least that satisfies the grammar when it wants one of these. Those that close something
/// come first, so that the item comes to an end.
const CLOSERS: [(&[Token], &str); 17] = [
    (&[Token::close_quote], "\""),
    (&[Token::close_paren], ")"),
    (&[Token::close_bracket], "]"),
    (&[Token::close_brace, Token::close_insertion], "}"),
    (
        &[Token::open_brace, Token::block, Token::template_body],
        "{",
    ),
    (&[Token::then_word], "then"),
    (&[Token::else_word], "else"),
    (&[Token::satisfies_word], "satisfies"),
    (&[Token::return_word], "return"),
    (&[Token::in_word, Token::kinds], "in"),
    (&[Token::assign], ":="),
    (&[Token::equals], "="),
    (&[Token::open_paren], "("),
    (&[Token::level], "MAY"),
    (&[Token::id], "unnamed"),
    (&[Token::xml], "``"),
    (&[Token::message, Token::string, Token::expression], "\"\""),
];

/// How many bytes at the end of the text the grammar does not get to.
pub(super) fn unread(text: &str) -> usize {
    all_items(text).map_or_else(|error| unread_after(&error, text), |_| 0)
}

fn unread_after(error: &Error<Token>, text: &str) -> usize {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    skip_trivia(text.get(at..).unwrap_or_default()).len()
}

/// The text with its last quote closed, if the grammar then gets to its end.
fn read_to_the_end(text: &str) -> Option<String> {
    let endings = [""].into_iter().chain(QUOTES);
    let mut texts = endings.map(|ending| format!("{text}{ending}"));
    texts.find(|text| unread(text) == 0)
}

/// The text with stand-ins for its broken lines, so that the grammar gets as far as the probe
/// after it. Nothing if that takes more, or if the last line is at fault.
pub(super) fn mended(written: &str, probe: &str) -> Option<String> {
    let mut text = format!("{written}{probe}");
    let starts_line = written.trim_end_matches([' ', '\t']).ends_with('\n');
    for _ in 0..MOST_MENDED_LINES {
        if read_to_the_end(&text).is_some() {
            return Some(text[..text.len() - probe.len()].to_owned());
        }
        let left = unread(&text);
        // A line that starts with a keyword is no sign that those before it are broken.
        if left == probe.len() && starts_line {
            break;
        }
        let attempts = with_a_stand_in(&text, text.len() - left).into_iter();
        match attempts
            .map(|one| (unread(&one), one))
            .min_by_key(|(left, _)| *left)
        {
            Some((less, better)) if less < left => text = better,
            _ => break,
        }
    }
    let reaches_probe = unread(&text) <= probe.len();
    text.truncate(text.len() - probe.len());
    reaches_probe.then_some(text)
}

/// The text with one suspected line replaced, in each way, and the nearest line first.
fn with_a_stand_in(text: &str, fault: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let mut start = 0;
    for (end, _) in text.match_indices('\n') {
        if start <= fault && !skip_trivia(&text[start..end]).is_empty() {
            lines.push(start..end);
        }
        start = end + 1;
    }
    let mut attempts = Vec::new();
    for line in lines.into_iter().rev().take(SUSPECTED_LINES) {
        let opens_block = text[line.clone()].trim_end().ends_with('{');
        let stand_ins: &[&str] = if opens_block { &BLOCK_STAND_INS } else { &[""] };
        for stand_in in stand_ins {
            attempts.push([&text[..line.start], stand_in, &text[line.end..]].concat());
        }
    }
    attempts
}

/// The text with all that its items still lack, unless it has a fault before its end.
pub(super) fn closed(text: &str) -> Option<String> {
    let mut text = read_to_the_end(text)?;
    for _ in 0..MOST_CLOSERS {
        let Err(error) = all_items(&text) else {
            return Some(text);
        };
        let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
            return None;
        };
        if unread_after(&error, &text) > 0 {
            return None;
        }
        let is_wanted = |token: &Token| positives.contains(token);
        let (_, closer) = CLOSERS
            .iter()
            .find(|(tokens, _)| tokens.iter().any(is_wanted))?;
        // The line break ends any comment.
        text.push('\n');
        text.push_str(closer);
    }
    None
}
