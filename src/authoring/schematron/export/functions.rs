//! The built-in functions that XPath 3.0 has, or can spell out, with the same meaning.

use super::expression::{Scope, Translator, root};
use super::regex;
use super::term::{Form, Known, Shape, Term, Translated, lack, literal};
use crate::language::compile::Builtin;
use crate::language::compile::ir::Expr;
use crate::read::documents::Kind;

const XSD_TYPES: [&str; 10] = [
    "dateTime",
    "date",
    "boolean",
    "integer",
    "long",
    "int",
    "nonNegativeInteger",
    "positiveInteger",
    "decimal",
    "NCName",
];

/// Constants that are built from each other can double at every step.
const LONGEST_KNOWN_TEXT: usize = 1 << 16;

impl Translator<'_> {
    pub fn builtin(&mut self, name: &str, arguments: &[Expr], scope: &Scope) -> Translated {
        // A message can do without its hint at a near miss.
        if name == "nearest" && scope.is_message {
            return Term::string("");
        }
        let arguments = self.all(arguments, scope)?;
        let texts: Vec<String> = arguments
            .iter()
            .map(|argument| argument.text().xpath)
            .collect();
        let call = |arguments: &[String], shape| Term::call(name, arguments, shape);
        Ok(match (name, &arguments[..]) {
            ("true" | "false", []) => Term::truth(name == "true"),
            ("not", [value]) => match value.known_truth() {
                Some(truth) => Term::truth(!truth),
                None => value.condition()?.inside(name, Shape::Boolean),
            },
            ("boolean", [value]) => value.boolean()?,
            ("string", [value]) => value.text(),
            ("number", [value]) => value.number(),

            ("concat", _) => {
                let known: Option<String> = arguments.iter().map(Term::known_text).collect();
                let known = known
                    .filter(|text| text.len() <= LONGEST_KNOWN_TEXT)
                    .map(Known::Text);
                Term {
                    known,
                    ..call(&texts, Shape::String)
                }
            }
            ("starts-with" | "ends-with" | "contains", _) => call(&texts, Shape::Boolean),
            ("substring-before" | "substring-after" | "translate", _) => {
                call(&texts, Shape::String)
            }
            ("normalize-space" | "normalize-unicode" | "lower-case" | "upper-case", _) => {
                call(&texts, Shape::String)
            }
            ("string-length", _) => call(&texts, Shape::Integer),
            ("substring", [text, range @ ..]) => {
                let all = [text.text()]
                    .into_iter()
                    .chain(range.iter().map(Term::number));
                call(
                    &all.map(|term| term.xpath).collect::<Vec<_>>(),
                    Shape::String,
                )
            }
            ("string-join", [items, ..]) => call(
                &[
                    items.texts().xpath,
                    texts.get(1).map_or("''", String::as_str).to_owned(),
                ],
                Shape::String,
            ),
            ("tokenize", [_]) => call(
                &[format!("normalize-space({})", texts[0]), "' '".to_owned()],
                Shape::Strings,
            ),
            ("tokenize", [_, pattern]) => call(
                &[texts[0].clone(), separator(pattern, None)?],
                Shape::Strings,
            ),
            ("matches", [_, pattern, flags @ ..]) => call(
                &[
                    texts[0].clone(),
                    literal(&regex_of(pattern, flags.first())?.xpath)?,
                ],
                Shape::Boolean,
            ),
            ("replace", [_, pattern, with, flags @ ..]) => {
                let with = literal(&regex::replacement(fixed(with, "a replacement")?))?;
                call(
                    &[texts[0].clone(), separator(pattern, flags.first())?, with],
                    Shape::String,
                )
            }

            ("count", [items]) => items.inside(name, Shape::Integer),
            ("exists" | "empty", [items]) => items.inside(name, Shape::Boolean),
            ("position" | "last", []) if scope.has_position => call(&[], Shape::Integer),
            ("distinct-values", [items]) => items.texts().inside(name, Shape::Strings),
            ("index-of", [items, _]) => {
                let xpath = format!("(index-of({}, {}), 0)[1]", items.texts().xpath, texts[1]);
                Term::new(xpath, Shape::Integer, Form::Primary)
            }
            ("duplicates", [nodes]) => self.duplicates(nodes.nodes()?),

            ("floor" | "ceiling" | "round" | "abs", [value]) => {
                value.number().inside(name, value.number().shape)
            }
            ("sum", [items]) => call(&[items.numbers()], Shape::Double),
            ("min" | "max", [items]) => {
                call(&[items.numbers()], Shape::Double).inside("number", Shape::Double)
            }

            ("name" | "local-name", [node]) => call(&[node.nodes()?.first()], Shape::String),
            ("namespace-uri", [node]) => {
                call(&[node.nodes()?.first()], Shape::String).inside("string", Shape::String)
            }
            ("root", [node]) => call(&[node.nodes()?.first()], Shape::Node),
            ("current", []) => Term::new(&scope.current, Shape::Node, Form::Atom),
            ("lang", _) if scope.item == Shape::Node => call(&texts, Shape::Boolean),
            ("package-mets", []) if *self.kind == Kind::PackageMets => root(),

            ("castable", [text, xsd_type]) => self.castable(text, xsd_type)?,
            ("instant", [text]) => self.sharing(&trimmed(text), instant),
            ("now", []) => seconds("current-dateTime()"),

            _ if Builtin::variable_named(name).is_some() => return lack(format!("`${name}`")),
            _ => return lack(format!("`{name}()`")),
        })
    }

    fn duplicates(&mut self, nodes: &Term) -> Term {
        let texts = self.new_local();
        self.sharing(nodes, |nodes| {
            let xpath = format!("{nodes}[index-of({texts}, string())[1] < position()]");
            Term::new(xpath, Shape::Nodes, Form::Primary)
                .given(&texts, &format!("{nodes} ! string()"))
        })
    }

    fn castable(&mut self, text: &Term, xsd_type: &Term) -> Translated {
        let test = |xpath| Term::new(xpath, Shape::Boolean, Form::Loose);
        if let Some(name) = xsd_type
            .known_text()
            .map(|name| name.trim_start_matches("xs:"))
        {
            if !XSD_TYPES.contains(&name) {
                return lack(format!("the type `{name}`"));
            }
            return Ok(self.sharing(&trimmed(text), |text| test(is_castable(text, name))));
        }
        let wanted = self.new_local();
        let any = self.sharing(&trimmed(text), |text| {
            let case = |name| {
                format!(
                    "{wanted} = ('{name}', 'xs:{name}') and {}",
                    is_castable(text, name)
                )
            };
            test(XSD_TYPES.map(case).join(" or "))
        });
        Ok(any.given(&wanted, &xsd_type.text().xpath))
    }
}

fn trimmed(text: &Term) -> Term {
    text.text().inside("normalize-space", Shape::String)
}

fn is_castable(text: &str, xsd_type: &str) -> String {
    // Only XSD 1.1 has a year 0, and engines differ in the version that they follow.
    let year = if xsd_type.starts_with("date") {
        format!(" and not(matches({text}, '^-?0000'))")
    } else {
        String::new()
    };
    format!("({text} castable as xs:{xsd_type}){year}")
}

fn instant(text: &str) -> Term {
    let [with_time, without] = ["dateTime", "date"].map(|xsd_type| {
        let moment =
            format!("adjust-dateTime-to-timezone(xs:dateTime(xs:{xsd_type}({text})), xs:dayTimeDuration('PT0S'))");
        format!("if ({}) then {}", is_castable(text, xsd_type), seconds(&moment).xpath)
    });
    Term::new(
        format!("{with_time} else {without} else number('NaN')"),
        Shape::Double,
        Form::Loose,
    )
}

/// Since 1970.
fn seconds(moment: &str) -> Term {
    let xpath = format!(
        "number(({moment} - xs:dateTime('1970-01-01T00:00:00Z')) div xs:dayTimeDuration('PT1S'))"
    );
    Term::new(xpath, Shape::Double, Form::Primary)
}

fn fixed<'t>(text: &'t Term, noun: &str) -> Translated<&'t str> {
    text.known_text()
        .map_or_else(|| lack(format!("{noun} that is computed")), Ok)
}

fn regex_of(pattern: &Term, flags: Option<&Term>) -> Translated<regex::Regex> {
    let flags = flags.map_or(Ok(""), |flags| fixed(flags, "a regular expression"))?;
    regex::translate(fixed(pattern, "a regular expression")?, flags)
}

/// XPath refuses to split or replace at what can be empty.
fn separator(pattern: &Term, flags: Option<&Term>) -> Translated<String> {
    let regex = regex_of(pattern, flags)?;
    if regex.can_be_empty {
        lack("a regular expression that can match no text")
    } else {
        literal(&regex.xpath)
    }
}
