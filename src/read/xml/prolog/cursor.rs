//! The tokens of an XML declaration and a DOCTYPE.

use crate::read::xml::error::Refusal;
use crate::read::xml::markup;
use crate::read::xml::syntax::{self, IllFormed};

pub(super) struct PrologCursor<'t> {
    pub text: &'t str,
    pub at: usize,
}

impl<'t> PrologCursor<'t> {
    pub fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    /// Tells whether the mark was there.
    pub fn skip(&mut self, mark: &str) -> bool {
        let is_there = self.rest().starts_with(mark);
        if is_there {
            self.at += mark.len();
        }
        is_there
    }

    /// Skips the first of the marks that is there, and tells whether any was.
    pub fn skip_any(&mut self, marks: &[&str]) -> bool {
        marks.iter().any(|mark| self.skip(mark))
    }

    /// Tells whether there were any.
    pub fn skip_blanks(&mut self) -> bool {
        !self.take_while(syntax::is_blank).is_empty()
    }

    pub fn expect(&mut self, mark: &str) -> Result<(), Refusal> {
        if !self.skip(mark) {
            return Err(self.unexpected(&format!("`{mark}`")));
        }
        Ok(())
    }

    pub fn expect_blanks(&mut self) -> Result<(), Refusal> {
        if !self.skip_blanks() {
            return Err(self.unexpected("a blank"));
        }
        Ok(())
    }

    /// A name without a colon.
    pub fn local_name(&mut self) -> Result<&'t str, Refusal> {
        if !self.rest().starts_with(syntax::starts_name) {
            return Err(self.unexpected("a name"));
        }
        Ok(self.take_while(syntax::continues_name))
    }

    pub fn qualified_name(&mut self) -> Result<(), Refusal> {
        self.local_name()?;
        if self.skip(":") {
            self.local_name()?;
        }
        Ok(())
    }

    /// Production 7.
    pub fn name_token(&mut self) -> Result<&'t str, Refusal> {
        match self.take_while(|next| next == ':' || syntax::continues_name(next)) {
            "" => Err(self.unexpected("a name")),
            token => Ok(token),
        }
    }

    pub fn is_at_literal(&self) -> bool {
        self.rest().starts_with(['"', '\''])
    }

    /// What stands between quotation marks.
    pub fn literal(&mut self) -> Result<&'t str, Refusal> {
        if !self.is_at_literal() {
            return Err(self.unexpected("a quotation mark"));
        }
        let value = markup::quoted_value(self.text, self.at).ok_or_else(|| self.cut_off())?;
        self.at = value.end + 1;
        Ok(&self.text[value])
    }

    /// Goes past the next such mark.
    pub fn skip_past(&mut self, mark: &str) -> Result<(), Refusal> {
        self.at += self.rest().find(mark).ok_or_else(|| self.cut_off())? + mark.len();
        Ok(())
    }

    pub fn unexpected(&self, expected: &str) -> Refusal {
        match self.rest().chars().next() {
            Some(found) => Refusal::new(self.at, IllFormed::Unexpected { found, expected }),
            None => self.cut_off(),
        }
    }

    fn cut_off(&self) -> Refusal {
        Refusal::new(self.at, IllFormed::CutOff)
    }

    fn take_while(&mut self, is_part: impl Fn(char) -> bool) -> &'t str {
        let rest = self.rest();
        let length = rest.find(|next| !is_part(next)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }
}
