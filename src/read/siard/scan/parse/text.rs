//! All that stands between tags: characters, references, CDATA sections, comments and processing
//! instructions.

use memchr::memmem;

use super::{DamageKind, INCOMPLETE, Parser, Span, Step, damaged, limit};
use crate::base::cause::Cause;
use crate::read::siard::data::shown;
use crate::read::xml::syntax::{self, IllFormed, Reference};

/// The bits of `CLASSES`. A space has the lowest, so that two in a row set it in their conjunction.
const SPACE: u8 = 1;
const UNUSUAL: u8 = 2;
const STOP: u8 = 4;

static CLASSES: [u8; 256] = {
    let mut classes = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        classes[byte] = match byte as u8 {
            b' ' => SPACE,
            b'\t' | b'\n' => 0,
            // 0xEF starts U+FFFE and U+FFFF, which XML does not allow.
            ..b' ' | b'<' | b'&' | b']' | 0xEF => STOP,
            b'\\' | 0x7F.. => UNUSUAL,
            _ => 0,
        };
        byte += 1;
    }
    classes
};

#[derive(Clone, Copy)]
pub(super) struct Text {
    pub span: Span,
    /// Whether it may have a backslash, repeated spaces, or a character beyond printable ASCII.
    pub is_unusual: bool,
}

impl Parser<'_> {
    /// Reads up to the next start or end tag, of which there are at least two bytes.
    #[inline(always)]
    pub(super) fn content(&mut self) -> Step<Text> {
        let start = self.at;
        let is_unusual = self.skip_plain();
        match self.bytes[self.at..] {
            [b'<', next, ..] if next != b'!' && next != b'?' => Ok(Text {
                span: Span::new(start..self.at),
                is_unusual,
            }),
            _ => self.content_to_decode(start, is_unusual),
        }
    }

    /// Skips the characters that stand for themselves, and tells whether any is unusual.
    #[inline(always)]
    fn skip_plain(&mut self) -> bool {
        let mut at = self.at;
        let mut previous = 0;
        let mut seen = 0;
        while let Some(byte) = self.bytes.get(at) {
            let class = CLASSES[usize::from(*byte)];
            if class == STOP {
                break;
            }
            seen |= class & (previous | UNUSUAL);
            at += 1;
            previous = class;
        }
        self.at = at;
        seen != 0
    }

    /// Copies nothing unless some of the text differs from what it stands for.
    fn content_to_decode(&mut self, start: usize, mut is_unusual: bool) -> Step<Text> {
        let decoded_start = self.batch.decoded.len();
        let mut copied = start;
        loop {
            match self.bytes[self.at..] {
                [] | [b'<'] => return Err(INCOMPLETE),
                [b'<', next, ..] if next != b'!' && next != b'?' => break,
                [b']', b']', b'>', ..] => {
                    return self.ill_formed("found `]]>` outside a CDATA section");
                }
                [b']', ..] => self.at += 1,
                [b'<' | b'&' | b'\r', ..] => {
                    self.batch.decoded.push_str(&self.text[copied..self.at]);
                    is_unusual |= self.decode_markup()?;
                    copied = self.at;
                }
                _ => {
                    self.character()?;
                    is_unusual = true;
                }
            }
            is_unusual |= self.skip_plain();
        }
        if copied == start {
            return Ok(Text {
                span: Span::new(start..self.at),
                is_unusual,
            });
        }
        self.batch.decoded.push_str(&self.text[copied..self.at]);
        Ok(Text {
            span: self.decoded_since(decoded_start),
            is_unusual,
        })
    }

    /// Appends what the markup stands for, and tells whether that may be unusual.
    fn decode_markup(&mut self) -> Step<bool> {
        match self.bytes[self.at..] {
            [b'&', ..] => {
                let character = self.reference()?;
                self.batch.decoded.push(character);
                return Ok(!character.is_ascii_graphic() || character == '\\');
            }
            [b'\r', ..] => {
                self.skip_return();
                self.batch.decoded.push('\n');
                return Ok(false);
            }
            [b'<', b'?', ..] => self.instruction()?,
            _ if self.looks_at("<!--")? => self.comment()?,
            _ if self.looks_at("<![CDATA[")? => self.character_data()?,
            _ => {
                return self
                    .ill_formed("found `<!`, which starts neither a comment nor a CDATA section");
            }
        }
        Ok(true)
    }

    /// Skips one byte, or the two of CR LF.
    fn skip_return(&mut self) {
        self.at += if self.bytes[self.at..].starts_with(b"\r\n") {
            2
        } else {
            1
        };
    }

    fn reference(&mut self) -> Step<char> {
        let rest = &self.text[self.at + 1..];
        let is_part = |byte: u8| {
            byte.is_ascii_alphanumeric() || matches!(byte, b'#' | b'_' | b'-' | b'.' | 0x80..)
        };
        let length = rest
            .bytes()
            .position(|byte| !is_part(byte))
            .ok_or(INCOMPLETE)?;
        if rest.as_bytes()[length] != b';' {
            return self.breach(IllFormed::Reference);
        }
        match syntax::reference(&rest[..length]) {
            Ok(Reference::Character(character)) => {
                self.at += length + "&;".len();
                Ok(character)
            }
            Ok(Reference::Entity(name)) => self.refuse_entity(name),
            Err(breach) => self.breach(breach),
        }
    }

    #[cold]
    fn refuse_entity(&self, name: &str) -> Step<char> {
        match self.head.entities.text_of(name) {
            Ok(_) => {
                let what = format!(
                    "found `&{};`, but entities are not expanded in tables",
                    shown(name)
                );
                limit(self.at, Cause::lacking(what))
            }
            Err(cause @ Cause::Defect(_)) => damaged(self.at, DamageKind::IllFormed, cause),
            Err(cause) => limit(self.at, cause),
        }
    }

    fn character(&mut self) -> Step<char> {
        let character = self.text[self.at..].chars().next().ok_or(INCOMPLETE)?;
        if let Err(breach) = syntax::character(character.into()) {
            return self.breach(breach);
        }
        self.at += character.len_utf8();
        Ok(character)
    }

    /// Checks the characters up to `end` and gives them, and goes past `end`.
    fn characters_up_to(&mut self, end: &str) -> Step<std::ops::Range<usize>> {
        let start = self.at;
        let stop = start + memmem::find(&self.bytes[start..], end.as_bytes()).ok_or(INCOMPLETE)?;
        while let Some(plain) = self.bytes[self.at..stop]
            .iter()
            .position(|byte| CLASSES[usize::from(*byte)] == STOP)
        {
            self.at += plain;
            self.character()?;
        }
        self.at = stop + end.len();
        Ok(start..stop)
    }

    pub(super) fn comment(&mut self) -> Step {
        self.at += "<!--".len();
        self.characters_up_to("--")?;
        if self.peek()? != b'>' {
            return self.breach(IllFormed::HyphensInComment);
        }
        self.at += 1;
        Ok(())
    }

    pub(super) fn instruction(&mut self) -> Step {
        self.at += "<?".len();
        let target = &self.text[self.name()?];
        if self.bytes[self.at..] == *b"?" {
            return Err(INCOMPLETE);
        }
        if let Err(breach) = syntax::check_target(target, &self.text[self.at..]) {
            return self.breach(breach);
        }
        self.characters_up_to("?>")?;
        Ok(())
    }

    fn character_data(&mut self) -> Step {
        self.at += "<![CDATA[".len();
        let data = &self.text[self.characters_up_to("]]>")?];
        for (index, line) in data.split('\r').enumerate() {
            if index > 0 && !line.starts_with('\n') {
                self.batch.decoded.push('\n');
            }
            self.batch.decoded.push_str(line);
        }
        Ok(())
    }

    /// From quotation mark to quotation mark. Line ends and tabs become spaces.
    pub(super) fn attribute_value(&mut self) -> Step<Span> {
        let quote = self.peek()?;
        if !matches!(quote, b'"' | b'\'') {
            return self.unexpected("a quotation mark");
        }
        let start = self.at + 1;
        let is_special =
            |byte: &u8| *byte == quote || *byte < b' ' || CLASSES[usize::from(*byte)] == STOP;
        self.at = start
            + self.bytes[start..]
                .iter()
                .position(is_special)
                .ok_or(INCOMPLETE)?;
        if self.bytes[self.at] == quote {
            self.at += 1;
            return Ok(Span::new(start..self.at - 1));
        }
        let decoded_start = self.batch.decoded.len();
        self.batch.decoded.push_str(&self.text[start..self.at]);
        while self.peek()? != quote {
            let character = match self.bytes[self.at] {
                b'<' => {
                    return self.breach(IllFormed::MarkupInValue);
                }
                b'&' => self.reference()?,
                b'\t' | b'\n' | b'\r' => {
                    self.skip_return();
                    ' '
                }
                _ => self.character()?,
            };
            self.batch.decoded.push(character);
        }
        self.at += 1;
        Ok(self.decoded_since(decoded_start))
    }

    #[inline]
    pub(super) fn is_blank(&self, text: Text) -> bool {
        text.span.start == text.span.end || self.get(text.span).trim_ascii_start().is_empty()
    }
}
