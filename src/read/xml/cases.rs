//! The documents of `tests/xml/cases.txt`, on which every reader of XML must give one verdict.

use super::parse::{assert_readers_agree, parse};
use crate::base::cause::Cause;
use crate::base::limits::Limits;

const CASES: &str = include_str!("../../../tests/xml/cases.txt");

/// `read` gives the cause for which a document is refused, or not read in full.
pub(crate) fn assert_verdicts(read: impl Fn(&[u8]) -> Option<Cause>) {
    let mut differences = Vec::new();
    for line in CASES
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
        let [verdict, words, form, document] =
            line.splitn(4, '|').map(str::trim).collect::<Vec<_>>()[..]
        else {
            panic!("expected four fields in {line}");
        };
        let cause = read(&bytes_of(form, document));
        let found = match cause {
            None => "sound",
            Some(Cause::Defect(_)) => "ill-formed",
            Some(_) => "gap",
        };
        let message = cause.map(|cause| cause.to_string()).unwrap_or_default();
        if found != verdict.trim_end_matches('*') || !message.contains(words) {
            differences.push(format!("{line}\n    is {found}: {message}"));
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

fn bytes_of(form: &str, document: &str) -> Vec<u8> {
    let mut parts = document.split("\\u");
    let mut text = parts.next().unwrap().to_owned();
    for part in parts {
        let (digits, rest) = part.split_at(4);
        text.extend(char::from_u32(u32::from_str_radix(digits, 16).unwrap()));
        text.push_str(rest);
    }
    match form {
        "" => text.into_bytes(),
        "latin-1" => text
            .chars()
            .map(|next| u8::try_from(next).unwrap())
            .collect(),
        "utf-16le" => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        "utf-16be" => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => panic!("unknown encoding {form}"),
    }
}

#[test]
fn the_parsers_give_each_case_its_verdict() {
    assert_verdicts(|bytes| {
        assert_readers_agree(&String::from_utf8_lossy(bytes));
        match parse(bytes.to_vec(), "a.xml", None, &Limits::default()) {
            Ok(document) => document.lacks().first().map(|lack| lack.cause.clone()),
            Err(error) => Some(error.cause),
        }
    });
}
