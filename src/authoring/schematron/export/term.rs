//! A piece of XPath 3.0, and the conversions that XPath 1.0 makes unasked and later versions do
//! not.

use crate::base::wording::is_unprintable;

/// What an expression needs and Schematron cannot give, in words that follow "it needs".
#[derive(Clone, Debug)]
pub(super) struct Lack(pub String);

pub(super) type Translated<T = Term> = Result<T, Lack>;

pub(super) fn lack<T>(what: impl Into<String>) -> Translated<T> {
    Err(Lack(what.into()))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Boolean,
    Integer,
    Double,
    String,
    Strings,
    /// No node or one.
    Node,
    Nodes,
    /// The strings of an `if` whose branches differ in type. Whether they count as true is no
    /// longer known.
    Mixed,
}

impl Shape {
    pub fn is_nodes(self) -> bool {
        matches!(self, Self::Node | Self::Nodes)
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::Double)
    }

    pub fn is_single(self) -> bool {
        !matches!(self, Self::Strings | Self::Nodes | Self::Mixed)
    }

    /// The shape of one item.
    pub fn item(self) -> Translated<Self> {
        match self {
            Self::Node | Self::Nodes => Ok(Self::Node),
            Self::Strings => Ok(Self::String),
            Self::Mixed => lack(MIXED),
            scalar => Ok(scalar),
        }
    }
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

    pub fn truth(truth: bool) -> Self {
        Self {
            known: Some(Known::Truth(truth)),
            ..Self::new(format!("{truth}()"), Shape::Boolean, Form::Atom)
        }
    }

    pub fn string(text: &str) -> Translated {
        Ok(Self {
            known: Some(Known::Text(text.to_owned())),
            ..Self::new(literal(text)?, Shape::String, Form::Atom)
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

    /// Fit for `if`, `and`, `not` or a predicate, where a number would be a position and strings an
    /// error.
    pub fn condition(&self) -> Translated {
        match self.shape {
            Shape::Integer | Shape::Double => Ok(self.inside("boolean", Shape::Boolean)),
            Shape::Strings => Ok(self.inside("exists", Shape::Boolean)),
            Shape::Mixed => lack(MIXED),
            _ => Ok(self.clone()),
        }
    }

    pub fn boolean(&self) -> Translated {
        let condition = self.condition()?;
        Ok(if condition.shape == Shape::Boolean {
            condition
        } else {
            self.inside("boolean", Shape::Boolean)
        })
    }

    pub fn nodes(&self) -> Translated<&Self> {
        if self.shape.is_nodes() {
            Ok(self)
        } else {
            lack("nodes where it has none")
        }
    }

    pub fn first(&self) -> String {
        if self.shape.is_single() {
            self.xpath.clone()
        } else {
            format!("{}[1]", self.primary())
        }
    }

    pub fn text(&self) -> Self {
        match self.shape {
            Shape::String => self.clone(),
            // `string` would write a million as 1.0E6.
            Shape::Double => Self::call(
                "format-number",
                &[self.xpath.clone(), "'0.###############'".to_owned()],
                Shape::String,
            ),
            _ => Self::call("string", &[self.first()], Shape::String),
        }
    }

    pub fn texts(&self) -> Self {
        match self.shape {
            Shape::Node | Shape::Nodes => Self::new(
                format!("{} ! string()", self.operand()),
                Shape::Strings,
                Form::Loose,
            ),
            Shape::Strings | Shape::Mixed => self.clone(),
            _ => Self {
                shape: Shape::Strings,
                known: None,
                ..self.text()
            },
        }
    }

    pub fn number(&self) -> Self {
        match self.shape {
            Shape::Integer | Shape::Double => self.clone(),
            Shape::Boolean => self.inside("number", Shape::Double),
            _ => Self::new(
                plain_number(&self.text().primary()),
                Shape::Double,
                Form::Primary,
            ),
        }
    }

    /// Each item as a number, fit to stand beside an operator.
    pub fn numbers(&self) -> String {
        match self.shape {
            Shape::Boolean | Shape::Integer | Shape::Double | Shape::String => {
                self.number().operand()
            }
            _ => format!("({} ! {})", self.operand(), plain_number("string()")),
        }
    }

    pub fn inside(&self, function: &str, shape: Shape) -> Self {
        Self::call(function, std::slice::from_ref(&self.xpath), shape)
    }
}

/// XPath 1.0 knows no exponent, plus sign or `INF`.
fn plain_number(text: &str) -> String {
    format!(r"number({text}[matches(., '^\s*-?[0-9.]+\s*$')])")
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
