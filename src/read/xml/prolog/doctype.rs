//! Holds a DOCTYPE to the grammar of XML 1.0, and keeps its general entities.
//!
//! No document is validated against it. What else would change the document is noted as a gap.

use super::Prolog;
use super::cursor::PrologCursor;
use super::entities::Entity;
use crate::base::cause::Cause;
use crate::read::xml::error::Refusal;
use crate::read::xml::syntax::{self, IllFormed, Reference, quoted};

/// A type comes before any whose name starts its own.
const TOKEN_TYPES: [&str; 7] = [
    "IDREFS", "IDREF", "ID", "ENTITIES", "ENTITY", "NMTOKENS", "NMTOKEN",
];
const REPETITIONS: [&str; 3] = ["?", "*", "+"];

pub(super) fn read(cursor: &mut PrologCursor<'_>, prolog: &mut Prolog) -> Result<(), Refusal> {
    let mut reader = DoctypeReader { cursor, prolog };
    reader.doctype().map_err(|refusal| Refusal {
        cause: refusal.cause.within("in the DOCTYPE"),
        ..refusal
    })
}

struct DoctypeReader<'a, 't> {
    cursor: &'a mut PrologCursor<'t>,
    prolog: &'a mut Prolog,
}

impl<'t> DoctypeReader<'_, 't> {
    /// Production 28.
    fn doctype(&mut self) -> Result<(), Refusal> {
        let start = self.cursor.at;
        self.cursor.expect("<!DOCTYPE")?;
        self.cursor.expect_blanks()?;
        self.cursor.qualified_name()?;
        if self.cursor.skip_blanks() && self.cursor.rest().starts_with(['S', 'P']) {
            let address = quoted(self.external_id()?);
            self.prolog.entities.may_be_declared_elsewhere = true;
            self.note_gap(start, format!("the external DTD `{address}` is never read"));
            self.cursor.skip_blanks();
        }
        if self.cursor.skip("[") {
            self.cursor.skip_blanks();
            while !self.cursor.skip("]") {
                self.declaration()?;
                self.cursor.skip_blanks();
            }
        }
        self.end_of_declaration()?;
        for (offset, next) in self.cursor.text[start..self.cursor.at].char_indices() {
            syntax::character(next.into())
                .map_err(|breach| Refusal::new(start + offset, breach))?;
        }
        Ok(())
    }

    /// Productions 28a and 29.
    fn declaration(&mut self) -> Result<(), Refusal> {
        let start = self.cursor.at;
        if self.cursor.skip("<!ENTITY") {
            return self.entity(start);
        } else if self.cursor.skip("<!ELEMENT") {
            self.element()?;
        } else if self.cursor.skip("<!ATTLIST") {
            self.attribute_list()?;
        } else if self.cursor.skip("<!NOTATION") {
            self.notation()?;
        } else if self.cursor.skip("<!--") {
            self.comment()?;
        } else if self.cursor.skip("<?") {
            self.instruction()?;
        } else if self.cursor.skip("%") {
            let name = quoted(self.cursor.local_name()?);
            self.cursor.expect(";")?;
            self.prolog.entities.may_be_declared_elsewhere = true;
            self.note_gap(
                start,
                format!("the parameter entity `%{name};` is not expanded"),
            );
        } else {
            return Err(self.cursor.unexpected("a declaration or `]`"));
        }
        self.prolog.hide(start..self.cursor.at, self.cursor.text);
        Ok(())
    }

    fn comment(&mut self) -> Result<(), Refusal> {
        self.cursor.skip_past("--")?;
        if !self.cursor.skip(">") {
            return Err(Refusal::new(self.cursor.at, IllFormed::HyphensInComment));
        }
        Ok(())
    }

    fn instruction(&mut self) -> Result<(), Refusal> {
        let start = self.cursor.at;
        let target = self.cursor.local_name()?;
        syntax::check_target(target, self.cursor.rest())
            .map_err(|breach| Refusal::new(start, breach))?;
        self.cursor.skip_past("?>")
    }

    /// Production 45.
    fn element(&mut self) -> Result<(), Refusal> {
        self.cursor.expect_blanks()?;
        self.cursor.qualified_name()?;
        self.cursor.expect_blanks()?;
        if !self.cursor.skip_any(&["EMPTY", "ANY"]) {
            self.cursor.expect("(")?;
            self.cursor.skip_blanks();
            if self.cursor.skip("#PCDATA") {
                self.mixed_content()?;
            } else {
                self.element_content()?;
            }
        }
        self.end_of_declaration()
    }

    /// Production 51, after `#PCDATA`.
    fn mixed_content(&mut self) -> Result<(), Refusal> {
        self.cursor.skip_blanks();
        if self.cursor.skip(")") {
            self.cursor.skip("*");
            return Ok(());
        }
        while self.cursor.skip("|") {
            self.cursor.skip_blanks();
            self.cursor.qualified_name()?;
            self.cursor.skip_blanks();
        }
        self.cursor.expect(")*")
    }

    /// Production 47, after its first `(`. It does not recurse, so groups may nest to any depth.
    fn element_content(&mut self) -> Result<(), Refusal> {
        // Each open group has the separator that it used first.
        let mut groups: Vec<Option<&str>> = vec![None];
        loop {
            self.cursor.skip_blanks();
            if self.cursor.skip("(") {
                groups.push(None);
                continue;
            }
            self.cursor.qualified_name()?;
            self.cursor.skip_any(&REPETITIONS);
            self.cursor.skip_blanks();
            while !groups.is_empty() && self.cursor.skip(")") {
                groups.pop();
                self.cursor.skip_any(&REPETITIONS);
                self.cursor.skip_blanks();
            }
            let Some(separator) = groups.last_mut() else {
                return Ok(());
            };
            let is_choice = self.cursor.rest().starts_with('|');
            self.cursor
                .expect(separator.get_or_insert(if is_choice { "|" } else { "," }))?;
        }
    }

    /// Production 52.
    fn attribute_list(&mut self) -> Result<(), Refusal> {
        self.cursor.expect_blanks()?;
        self.cursor.qualified_name()?;
        while self.cursor.skip_blanks() && !self.cursor.rest().starts_with('>') {
            let start = self.cursor.at;
            self.cursor.qualified_name()?;
            let name = quoted(&self.cursor.text[start..self.cursor.at]);
            self.cursor.expect_blanks()?;
            let is_text = self.cursor.skip("CDATA");
            if !is_text {
                self.token_type()?;
            }
            self.cursor.expect_blanks()?;
            if !self.cursor.skip_any(&["#REQUIRED", "#IMPLIED"]) {
                self.default_value()?;
                self.note_gap(
                    start,
                    format!("the DOCTYPE's default for `{name}` is not applied"),
                );
            } else if !is_text {
                // Such a type would take blanks out of the attribute's values.
                self.note_gap(
                    start,
                    format!("the DOCTYPE's type for `{name}` is not applied"),
                );
            }
        }
        self.cursor.expect(">")
    }

    /// Productions 56 and 57.
    fn token_type(&mut self) -> Result<(), Refusal> {
        if self.cursor.skip_any(&TOKEN_TYPES) {
            return Ok(());
        }
        let is_notation = self.cursor.skip("NOTATION");
        if is_notation {
            self.cursor.expect_blanks()?;
        }
        if !self.cursor.skip("(") {
            return Err(self.cursor.unexpected("the type of an attribute"));
        }
        loop {
            self.cursor.skip_blanks();
            if is_notation {
                self.cursor.local_name()?;
            } else {
                self.cursor.name_token()?;
            }
            self.cursor.skip_blanks();
            if !self.cursor.skip("|") {
                return self.cursor.expect(")");
            }
        }
    }

    /// Production 60, where it gives a value.
    fn default_value(&mut self) -> Result<(), Refusal> {
        if self.cursor.skip("#FIXED") {
            self.cursor.expect_blanks()?;
        }
        let start = self.cursor.at;
        let value = self.cursor.literal()?;
        if value.contains('<') {
            return Err(Refusal::new(start, IllFormed::MarkupInValue));
        }
        replacement_text(value, |_| true).map_err(|breach| Refusal::new(start, breach))?;
        Ok(())
    }

    /// Production 70.
    fn entity(&mut self, start: usize) -> Result<(), Refusal> {
        self.cursor.expect_blanks()?;
        let is_general = !self.cursor.skip("%");
        if !is_general {
            self.cursor.expect_blanks()?;
        }
        let name = self.cursor.local_name()?;
        self.cursor.expect_blanks()?;
        let entity = if self.cursor.is_at_literal() {
            self.internal_entity(is_general)?
        } else {
            self.external_entity(is_general)?
        };
        self.end_of_declaration()?;
        if !is_general || !matches!(entity, Entity::Internal(_)) {
            self.prolog.hide(start..self.cursor.at, self.cursor.text);
        }
        if is_general {
            let declared = self.prolog.entities.declare(name, entity);
            declared.map_err(|cause| Refusal::new(start, cause))?;
        }
        Ok(())
    }

    /// Production 9.
    fn internal_entity(&mut self, is_general: bool) -> Result<Entity, Refusal> {
        let start = self.cursor.at;
        let value = self.cursor.literal()?;
        if value.contains('%') {
            let cause = Cause::defect("found `%` in the value of an entity, expected `&#37;`");
            return Err(Refusal::new(start, cause));
        }
        let refusal = |breach| Refusal::new(start, breach);
        let text = replacement_text(value, |_| true).map_err(refusal)?;
        if is_general && text != value {
            // roxmltree replaces character references only where the entity is used. That is too
            // late for those that make markup.
            let quote = &self.cursor.text[start..=start];
            let fits_literal = |next| next >= ' ' && !quote.contains(next);
            let rewritten = replacement_text(value, fits_literal).map_err(refusal)?;
            let literal = format!("{quote}{rewritten}{quote}");
            self.prolog.rewrites.push((start..self.cursor.at, literal));
        }
        Ok(Entity::Internal(text))
    }

    fn external_entity(&mut self, is_general: bool) -> Result<Entity, Refusal> {
        self.external_id()?;
        if is_general && self.cursor.skip_blanks() && self.cursor.skip("NDATA") {
            self.cursor.expect_blanks()?;
            self.cursor.local_name()?;
            return Ok(Entity::Unparsed);
        }
        Ok(Entity::External)
    }

    /// Production 82.
    fn notation(&mut self) -> Result<(), Refusal> {
        self.cursor.expect_blanks()?;
        self.cursor.local_name()?;
        self.cursor.expect_blanks()?;
        if self.cursor.skip("PUBLIC") {
            self.public_id()?;
            if self.cursor.skip_blanks() && self.cursor.is_at_literal() {
                self.cursor.literal()?;
            }
        } else {
            self.external_id()?;
        }
        self.end_of_declaration()
    }

    /// Production 75. It gives the system identifier.
    fn external_id(&mut self) -> Result<&'t str, Refusal> {
        if self.cursor.skip("PUBLIC") {
            self.public_id()?;
        } else if !self.cursor.skip("SYSTEM") {
            return Err(self.cursor.unexpected("`SYSTEM` or `PUBLIC`"));
        }
        self.cursor.expect_blanks()?;
        self.cursor.literal()
    }

    /// Production 12, with the blanks before it.
    fn public_id(&mut self) -> Result<(), Refusal> {
        self.cursor.expect_blanks()?;
        let start = self.cursor.at;
        let is_allowed = |next: &char| {
            next.is_ascii_alphanumeric() || " \r\n-'()+,./:=?;!*#@$_%".contains(*next)
        };
        let expected = "a character of a public identifier";
        match self
            .cursor
            .literal()?
            .chars()
            .find(|next| !is_allowed(next))
        {
            Some(found) => Err(Refusal::new(
                start,
                IllFormed::Unexpected { found, expected },
            )),
            None => Ok(()),
        }
    }

    fn end_of_declaration(&mut self) -> Result<(), Refusal> {
        self.cursor.skip_blanks();
        self.cursor.expect(">")
    }

    fn note_gap(&mut self, offset: usize, what: String) {
        self.prolog
            .gap
            .get_or_insert(Refusal::new(offset, Cause::lacking(what)));
    }
}

/// Checks the references of a literal, and replaces those to characters that `is_replaced` chooses.
fn replacement_text(
    literal: &str,
    is_replaced: impl Fn(char) -> bool,
) -> Result<String, IllFormed<'_>> {
    let mut parts = literal.split('&');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (written, rest) = part.split_once(';').ok_or(IllFormed::Reference)?;
        match syntax::reference(written)? {
            Reference::Character(next) if written.starts_with('#') && is_replaced(next) => {
                text.push(next);
                text.push_str(rest);
            }
            _ => text.extend(["&", part]),
        }
    }
    Ok(text)
}
