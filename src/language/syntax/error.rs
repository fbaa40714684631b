//! Syntax errors, in the words of the language rather than of its grammar.

use pest::error::{Error, ErrorVariant, InputLocation};

use super::parser::{ITEM_WORDS, Token, skip_trivia};
use super::span::Span;
use crate::base::suggest::Help;

const RULE_WORDS: [&str; 16] = [
    "in", "for", "when", "let", "assert", "require", "report", "apply", "manual", "covers",
    "refines", "link", "help", "note", "example", "because",
];
const BLOCK_WORDS: usize = 9;
const TEMPLATE_WORDS: [&str; 9] = [
    "for", "when", "let", "assert", "require", "report", "apply", "manual", "help",
];
const CHANGE_WORDS: [&str; 8] = [
    "level", "because", "title", "from", "help", "link", "note", "check",
];
const CHECK_CHANGE_WORDS: [&str; 4] = ["level", "message", "off", "because"];
const TYPOGRAPHIC_QUOTES: [char; 8] = ['“', '”', '„', '‘', '’', '‚', '«', '»'];
const LEVELS: [&str; 3] = ["MUST", "SHOULD", "MAY"];

#[derive(Debug)]
pub(crate) struct SyntaxError {
    pub message: String,
    pub span: Span,
    pub help: Option<Help>,
    /// Whether the text went past the limit on nesting, and may be sound otherwise.
    pub is_too_deep: bool,
}

impl SyntaxError {
    pub(super) fn new(message: impl Into<String>, span: Span) -> Self {
        Self {
            message: message.into(),
            span,
            help: None,
            is_too_deep: false,
        }
    }

    pub(super) fn with_help(self, help: &str) -> Self {
        Self {
            help: Some(help.into()),
            ..self
        }
    }

    pub(super) fn too_deep(span: Span) -> Self {
        Self {
            is_too_deep: true,
            ..Self::new("this nests too deep", span)
        }
    }

    /// `offset` is where the parsed part of `text` starts.
    pub(super) fn from_pest(error: &Error<Token>, text: &str, offset: usize) -> Self {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        let rest = skip_trivia(&text[offset + at..]);
        let start = text.len() - rest.len();
        let found = first_token(rest);
        let span = Span {
            start,
            end: start + found.len(),
        };
        let ErrorVariant::ParsingError {
            positives: wanted, ..
        } = &error.variant
        else {
            return Self::too_deep(span);
        };
        if let Some(quote) = typographic_quote(text, offset, span) {
            return Self::typographic(&text[quote.start..quote.end], quote);
        }
        if let Some(error) = Self::about_token(found, rest, span) {
            return error;
        }
        let (expected, keywords) = describe(wanted);
        let shown = if found.is_empty() {
            "the end of the text".to_owned()
        } else {
            format!("`{found}`")
        };
        let help = match found {
            "=" if text[..start].ends_with('=') => Some("compare with a single `=`".into()),
            ">" if text[..start].ends_with('=') => Some("write `a => f(b)` as `f(a, b)`".into()),
            "&" | "|" | "!" => Some("write `and`, `or` and `not(…)`".into()),
            "else" if wanted.contains(&Token::message) => {
                Some("the message of a `report` follows without `else`".into())
            }
            "in" if wanted.contains(&Token::close_brace) => {
                Some("`in` stands directly in a rule, or above the rules of a file".into())
            }
            "help" if wanted.contains(&Token::close_brace) => {
                Some("`help` stands directly in a rule or a template".into())
            }
            _ if wanted.contains(&Token::close_brace) && ITEM_WORDS.contains(&found) => {
                Some("a `}` is missing before this".into())
            }
            _ => Help::near_miss(found, keywords.iter().copied()),
        };
        Self {
            help,
            ..Self::new(format!("expected {expected}, found {shown}"), span)
        }
    }

    fn typographic(quote: &str, span: Span) -> Self {
        Self::new(format!("`{quote}` is a typographic quote"), span)
            .with_help("word processors and PDF files change quotes; type a plain `\"` or `'`")
    }

    /// The errors that a token shows by itself, whatever was expected.
    fn about_token(found: &str, rest: &str, span: Span) -> Option<Self> {
        Some(match found {
            "–" | "—" | "‑" => Self::new(format!("`{found}` is a typographic dash"), span)
                .with_help("type a plain `-`"),
            "\"" | "'" | "`" if !rest[1..].contains(found) => {
                Self::new(format!("this {found} is never closed"), span)
            }
            "(" if rest.starts_with("(:") => Self::new("this comment is never closed", span),
            _ => return None,
        })
    }
}

/// The typographic quote to blame for an error in the item at `offset`: one that was meant to close
/// a string, so that the string ran on; or one that stands at the error or just behind it.
fn typographic_quote(text: &str, offset: usize, error: Span) -> Option<Span> {
    let at = |start: usize| Span {
        start,
        end: start + first_token(&text[start..]).len(),
    };
    let mut position = offset;
    while let Some(opening) = text[position..]
        .find(['"', '\'', '`', '#'])
        .filter(|next| position + next < error.end)
    {
        let (mark, inside) = text[position + opening..].split_at(1);
        let content = inside
            .split(if mark == "#" { "\n" } else { mark })
            .next()
            .unwrap_or_default();
        let start = text.len() - inside.len();
        let strays: Vec<usize> = match mark {
            "\"" => content
                .match_indices(['“', '”', '„'])
                .map(|(index, _)| index)
                .collect(),
            "'" => content
                .match_indices(['‘', '’'])
                .map(|(index, _)| index)
                .collect(),
            _ => Vec::new(),
        };
        if let [.., last] = strays[..]
            && strays.len() % 2 == 1
        {
            return Some(at(start + last));
        }
        position = (start + content.len() + 1).min(text.len());
    }
    let next = text.len() - skip_trivia(&text[error.end..]).len();
    [error.start, next]
        .into_iter()
        .find(|start| text[*start..].starts_with(TYPOGRAPHIC_QUOTES))
        .map(at)
}

fn first_token(text: &str) -> &str {
    let word = text
        .find(|next: char| !next.is_alphanumeric() && !"_-$".contains(next))
        .unwrap_or(text.len());
    &text[..word.max(text.chars().next().map_or(0, char::len_utf8))]
}

/// What the grammar wanted, and the keywords that the text may be a misspelling of.
fn describe(wanted: &[Token]) -> (String, &'static [&'static str]) {
    let has = |token: Token| wanted.contains(&token);
    if has(Token::close_brace) {
        if has(Token::explains_word) || has(Token::explains) {
            return (
                "`explains` or `}`".to_owned(),
                &["explains", "within", "at"],
            );
        }
        if has(Token::off_word) {
            let changes = "`level`, `message`, `off`, `because` or `}`";
            return (changes.to_owned(), &CHECK_CHANGE_WORDS);
        }
        if has(Token::level_word) || has(Token::new_level) {
            return ("a change or `}`".to_owned(), &CHANGE_WORDS);
        }
        if has(Token::example_word) || has(Token::example) {
            return ("a statement or `}`".to_owned(), &RULE_WORDS);
        }
        if has(Token::help_word) || has(Token::help) {
            return ("a statement, `help` or `}`".to_owned(), &TEMPLATE_WORDS);
        }
        let statements = "`for`, `when`, `let`, `assert`, `require`, `report`, `apply` or `}`";
        return (statements.to_owned(), &RULE_WORDS[1..BLOCK_WORDS]);
    }
    if has(Token::profile_word) || has(Token::profile) {
        return ("a declaration or a rule".to_owned(), &ITEM_WORDS);
    }
    if has(Token::report_word) {
        let checks = "`assert`, `require`, `report` or `apply` after a name";
        return (checks.to_owned(), &RULE_WORDS[4..8]);
    }
    if has(Token::namespace_word) && has(Token::define_word) {
        return ("a declaration".to_owned(), &ITEM_WORDS);
    }
    let mut names: Vec<&str> = Vec::new();
    for name in wanted.iter().filter_map(|token| name_of(*token)) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    if names.contains(&EXPRESSION) {
        names.retain(|name| *name == EXPRESSION || *name == "`)`");
    }
    let expected = if names.is_empty() {
        "an operator".to_owned()
    } else {
        names.join(" or ")
    };
    (
        expected,
        if has(Token::level) {
            &LEVELS
        } else {
            &["then", "else", "satisfies", "return", "fails", "passes"]
        },
    )
}

const EXPRESSION: &str = "an expression";

fn name_of(token: Token) -> Option<&'static str> {
    Some(match token {
        Token::expression | Token::path | Token::step | Token::sign => EXPRESSION,
        Token::name_test | Token::id => "a name",
        Token::variable => "a `$name`",
        Token::string | Token::message => "text in quotes",
        Token::level => "`MUST`, `MUST NOT`, `SHOULD`, `SHOULD NOT` or `MAY`",
        Token::verdict => "`fails` or `passes`",
        Token::xml => "XML in backticks",
        Token::from_word | Token::code_list => "`from`",
        Token::every_rule => "`*`",
        Token::equals => "`=`",
        Token::open_paren => "`(`",
        Token::close_paren => "`)`",
        Token::close_bracket => "`]`",
        Token::open_brace | Token::block | Token::template_body => "`{`",
        Token::close_insertion => "`}`",
        Token::close_quote => "a closing quote",
        Token::then_word => "`then`",
        Token::else_word => "`else`",
        Token::in_word => "`in`",
        Token::satisfies_word => "`satisfies`",
        Token::return_word => "`return`",
        Token::as_word => "`as`",
        Token::of_word => "`of`",
        Token::assign => "`:=`",
        Token::xpath_version => "`2.0`",
        Token::rule_word | Token::rule => "`rule`",
        Token::EOI => "an operator or the end",
        _ => return None,
    })
}
