//! A piece of XPath 3.0, and the conversions that XPath 1.0 makes unasked and later versions do
//! not.

use super::shape::{Count, Item, Shape};
use crate::base::wording::is_unprintable;
use crate::language::atomic::{AtomicType, Mode};

/// What an expression needs and Schematron cannot give, in words that follow "it needs".
#[derive(Clone, Debug)]
pub(super) struct Lack(pub String);

pub(super) type Translated<T = Term> = Result<T, Lack>;

pub(super) fn lack<T>(what: impl Into<String>) -> Translated<T> {
    Err(Lack(what.into()))
}

pub(super) const MIXED: &str = "a value whose type depends on the document";

/// Where a term can stand without brackets, from anywhere to only on its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Form {
    /// A variable or a literal, which means the same in every context.
    Atom,
    Primary,
    Path,
    Loose,
}

#[derive(Clone, Debug)]
pub(super) struct Term {
    pub xpath: String,
    pub shape: Shape,
    pub form: Form,
    /// That of the profile that it stands in.
    pub mode: Mode,
    /// Its value, if that is the same in every document of the kind.
    pub known: Option<Known>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Known {
    Truth(bool),
    Text(String),
}

impl Term {
    pub fn new(xpath: impl Into<String>, shape: Shape, form: Form) -> Self {
        Self {
            xpath: xpath.into(),
            shape,
            form,
            mode: Mode::Compatible,
            known: None,
        }
    }

    pub fn call(name: &str, arguments: &[String], shape: Shape) -> Self {
        Self::new(
            format!("{name}({})", arguments.join(", ")),
            shape,
            Form::Primary,
        )
    }

    /// An operation whose result is true or false.
    pub fn test(xpath: String) -> Self {
        Self::new(xpath, Item::Boolean.one(), Form::Loose)
    }

    pub fn truth(truth: bool) -> Self {
        Self {
            known: Some(Known::Truth(truth)),
            ..Self::new(format!("{truth}()"), Item::Boolean.one(), Form::Atom)
        }
    }

    pub fn string(text: &str) -> Translated {
        Ok(Self {
            known: Some(Known::Text(text.to_owned())),
            ..Self::new(literal(text)?, Item::String.one(), Form::Atom)
        })
    }

    /// The variable that holds this term.
    pub fn named(&self, variable: &str) -> Self {
        Self {
            known: self.known.clone(),
            ..Self::new(variable, self.shape, Form::Atom)
        }
    }

    /// This term, within the scope of a variable.
    pub fn given(self, variable: &str, value: &str) -> Self {
        if !mentions(&self.xpath, variable) {
            return self;
        }
        Self {
            xpath: format!("let {variable} := {value} return {}", self.xpath),
            form: Form::Loose,
            ..self
        }
    }

    pub fn known_truth(&self) -> Option<bool> {
        self.known.as_ref().map(|known| match known {
            Known::Truth(truth) => *truth,
            Known::Text(text) => !text.is_empty(),
        })
    }

    pub fn known_text(&self) -> Option<&str> {
        if let Some(Known::Text(text)) = &self.known {
            Some(text)
        } else {
            None
        }
    }

    /// Fit to stand beside an operator.
    pub fn operand(&self) -> String {
        self.within(Form::Path)
    }

    /// Fit to take a predicate.
    pub fn primary(&self) -> String {
        self.within(Form::Primary)
    }

    fn within(&self, loosest: Form) -> String {
        if self.form <= loosest {
            self.xpath.clone()
        } else {
            format!("({})", self.xpath)
        }
    }

    /// Fit for `if`, `and` or `not`.
    pub fn condition(&self) -> Translated {
        if self.shape.count != Count::Many || self.mode == Mode::Exact {
            return Ok(self.clone());
        }
        match self.shape.item {
            // XPath 3.0 has an error for several strings.
            Item::String | Item::NodeOrString => {
                let filled = format!("{}[boolean(.)]", self.primary());
                Ok(Self::call("exists", &[filled], Item::Boolean.one()))
            }
            Item::Unknown => lack(MIXED),
            _ => Ok(self.clone()),
        }
    }

    pub fn boolean(&self) -> Translated {
        let condition = self.condition()?;
        Ok(if condition.shape == Item::Boolean.one() {
            condition
        } else {
            condition.inside("boolean", Item::Boolean.one())
        })
    }

    pub fn nodes(&self) -> Translated<&Self> {
        if self.shape.item.is_node() || self.shape.item.is_mixed() {
            Ok(self)
        } else {
            lack("nodes where it has none")
        }
    }

    /// Where one item is needed. By default the first stands for several.
    pub fn first(&self) -> Self {
        if self.shape.count != Count::Many || self.mode == Mode::Exact {
            return self.clone();
        }
        let xpath = format!("{}[1]", self.primary());
        Self::new(xpath, self.shape.item.optional(), Form::Primary)
    }

    /// With each item converted.
    fn mapped(&self, convert: impl Fn(&Self) -> Self) -> Self {
        if self.shape.count == Count::One {
            return convert(self);
        }
        let each = convert(&Self::new(".", self.shape.item.one(), Form::Primary));
        let xpath = format!("{} ! {}", self.operand(), each.primary());
        Self::new(xpath, each.shape.for_each(self.shape), Form::Loose)
    }

    pub fn text(&self) -> Self {
        let first = self.first();
        let text = if first.shape.item.is_text() {
            first
        } else {
            first.texts()
        };
        if text.shape == Item::String.one() {
            text
        } else {
            text.inside("string", Item::String.one())
        }
    }

    pub fn texts(&self) -> Self {
        let string = Item::String.one();
        let is_plain = match self.shape.item {
            Item::String => return self.clone(),
            Item::Double | Item::Number => "",
            Item::Unknown => "not(. instance of xs:double) or ",
            _ => return self.mapped(|item| item.inside("string", string)),
        };
        // `string` would write a million as 1.0E6, and -0 with its sign.
        let xpath = format!(
            "{} ! (if ({is_plain}abs(.) >= 1e-6 and abs(.) < 1e6) then string() else format-number(. + 0, '0.{:#<30}'))",
            self.operand(),
            ""
        );
        Self::new(xpath, string.for_each(self.shape), Form::Loose)
    }

    pub fn number(&self) -> Self {
        if self.shape == Item::Integer.one() || self.shape == Item::Double.one() {
            self.clone()
        } else {
            self.first().inside("number", Item::Double.one())
        }
    }

    /// Each item as a number, unless it is a date or the like.
    pub fn numbers(&self) -> Translated {
        match self.shape.item {
            Item::Integer | Item::Double | Item::Number | Item::Typed(_) => Ok(self.clone()),
            Item::Unknown => lack(MIXED),
            _ => Ok(self.mapped(Self::number)),
        }
    }

    pub fn integers(&self) -> Self {
        if self.shape.item == Item::Integer || self.mode == Mode::Exact {
            return self.clone();
        }
        self.mapped(|item| item.inside("xs:integer", Item::Integer.one()))
    }

    /// Gives texts the type that is needed of them. XPath does so for those of nodes, but not every
    /// engine does.
    pub fn fitted(&self, ty: AtomicType) -> Self {
        let yields = match self.mode {
            Mode::Compatible => self.shape.item.is_text(),
            Mode::Exact => self.shape.item.is_node(),
        };
        if !yields || ty == AtomicType::QName {
            return self.clone();
        }
        self.mapped(|text| text.inside(&ty.to_string(), Item::of(ty).one()))
    }

    pub fn inside(&self, function: &str, shape: Shape) -> Self {
        Self::call(function, std::slice::from_ref(&self.xpath), shape)
    }
}

pub(super) fn mentions(xpath: &str, variable: &str) -> bool {
    let is_name_character = |next: char| next.is_alphanumeric() || matches!(next, '-' | '_' | '.');
    xpath
        .match_indices(variable)
        .any(|(start, _)| !xpath[start + variable.len()..].starts_with(is_name_character))
}

/// A string, with what would not survive in an attribute given by its number.
pub(super) fn literal(text: &str) -> Translated<String> {
    let quoted = |part: &str| format!("'{}'", part.replace('\'', "''"));
    let mut parts = Vec::new();
    let mut rest = text;
    while let Some((index, character)) = rest
        .char_indices()
        .find(|(_, character)| is_unprintable(*character))
    {
        if matches!(character, '\0'..='\u{8}' | '\u{B}' | '\u{C}' | '\u{E}'..='\u{1F}' | '\u{FFFE}' | '\u{FFFF}')
        {
            return lack("a character that XML does not have");
        }
        parts.extend([
            quoted(&rest[..index]),
            format!("codepoints-to-string({})", u32::from(character)),
        ]);
        rest = &rest[index + character.len_utf8()..];
    }
    Ok(if parts.is_empty() {
        quoted(text)
    } else {
        format!("concat({}, {})", parts.join(", "), quoted(rest))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn literals_keep_every_character_or_are_refused() {
        assert_eq!(literal("it's").unwrap(), "'it''s'");
        assert_eq!(
            literal("a\tb").unwrap(),
            "concat('a', codepoints-to-string(9), 'b')"
        );
        assert!(literal("a\u{1b}").is_err());
    }

    #[test]
    fn a_longer_name_is_no_mention() {
        assert!(mentions("$_1[$_12]", "$_1") && !mentions("$_12 + $_1.2", "$_1"));
    }
}
