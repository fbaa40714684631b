//! The built-in functions that XPath 3.0 has, or can spell out, with the same meaning.

use super::expression::{Scope, Translator, root};
use super::regex;
use super::shape::{Count, Item, Shape};
use super::term::{Form, Known, MIXED, Term, Translated, lack, literal};
use crate::language::atomic::{AtomicType, Mode};
use crate::language::compile::ir::{Expr, ItemType, SequenceType};
use crate::language::compile::{Builtin, BuiltinId as Id};
use crate::language::syntax::Occurrence;
use crate::read::documents::Kind;

/// Constants that are built from each other can double at every step.
const LONGEST_KNOWN_TEXT: usize = 1 << 16;

impl Translator<'_> {
    pub fn builtin(
        &mut self,
        function: &Builtin,
        arguments: &[Expr],
        mode: Mode,
        scope: &Scope,
    ) -> Translated {
        // A message can do without its hint at a near miss.
        if function.id == Id::Nearest && scope.is_message {
            return Term::string("");
        }
        let arguments = self.all(arguments, scope)?;
        Ok(match (function.id, &arguments[..]) {
            (Id::True | Id::False, _) => Term::truth(function.id == Id::True),
            (Id::Not, [value]) => match value.known_truth() {
                Some(truth) => Term::truth(!truth),
                None => value.condition()?.inside("not", Item::Boolean.one()),
            },
            (Id::Boolean, [value]) => value.boolean()?,
            (Id::Concat, _) => {
                let known: Option<String> = arguments.iter().map(Term::known_text).collect();
                let known = known.filter(|text| text.len() <= LONGEST_KNOWN_TEXT);
                Term {
                    known: known.map(Known::Text),
                    ..standard(function, &arguments, mode)?
                }
            }
            // XPath 3.0 needs the second argument of these two.
            (Id::StringJoin, [items]) => {
                standard(function, &[items.clone(), Term::string("")?], mode)?
            }
            (Id::Tokenize, [text]) => Term::call(
                "tokenize",
                &[trimmed(text).xpath, literal(" ")?],
                Item::String.many(),
            ),
            (Id::Position | Id::Last, _) if scope.has_position => {
                Term::call(function.name, &[], Item::Integer.one())
            }
            (Id::Duplicates, [nodes]) => self.duplicates(nodes.nodes()?),
            (Id::Current, _) => Term::new(&scope.current, Item::Node.one(), Form::Atom),
            (Id::Lang, [_]) if scope.item != Item::Node => {
                return lack("`lang()` on what is no node");
            }
            (Id::PackageMets, _) if *self.kind == Kind::PackageMets => root(),
            (Id::Castable, [text, name]) => self.castable(text, name)?,
            (Id::Instant, [text]) => self.instant(text)?,
            (Id::Now, _) => seconds("current-dateTime()"),
            _ => standard(function, &arguments, mode)?,
        })
    }

    fn duplicates(&mut self, nodes: &Term) -> Term {
        let texts = self.new_local();
        let ordered = Term::new(format!("{}/.", nodes.operand()), nodes.shape, Form::Path);
        self.sharing(&ordered, |nodes| {
            let xpath = format!("{nodes}[index-of({texts}, string())[1] < position()]");
            Term::new(xpath, Item::Node.many(), Form::Primary)
                .given(&texts, &format!("{nodes} ! string()"))
        })
    }

    fn castable(&mut self, text: &Term, name: &Term) -> Translated {
        let text = text.text();
        if let Some(name) = name.known_text() {
            let ty =
                AtomicType::named(name.trim_start_matches("xs:")).filter(|ty| !ty.is_abstract());
            return ty.map_or_else(
                || lack(format!("the type `{name}`")),
                |ty| self.is_castable(&text, ty, false),
            );
        }
        let wanted = self.new_local();
        let variable = self.new_local();
        let types = AtomicType::names().filter_map(AtomicType::named);
        let cases = types.filter(|ty| !ty.is_abstract()).filter_map(|ty| {
            let test = self.is_castable(&text.named(&variable), ty, false).ok()?;
            Some(format!(
                "{wanted} = ('{}', '{ty}') and {}",
                ty.local_name(),
                test.operand()
            ))
        });
        // One long chain would nest too deeply for arkrule to read the export back.
        let cases: Vec<String> = cases.collect();
        let groups = cases.chunks(8).map(|few| format!("({})", few.join(" or ")));
        let any = Term::test(groups.collect::<Vec<_>>().join(" or "));
        Ok(any
            .given(&variable, &text.xpath)
            .given(&wanted, &name.text().xpath))
    }

    fn instant(&mut self, text: &Term) -> Translated {
        let variable = self.new_local();
        let text = trimmed(text);
        let mut xpath = String::new();
        for ty in [AtomicType::DateTime, AtomicType::Date] {
            let fits = self.is_castable(&text.named(&variable), ty, false)?;
            let moment = format!(
                "adjust-dateTime-to-timezone(xs:dateTime({ty}({variable})), xs:dayTimeDuration('PT0S'))"
            );
            xpath += &format!("if ({}) then {} else ", fits.xpath, seconds(&moment).xpath);
        }
        let instant = Term::new(xpath + "number('NaN')", Item::Double.one(), Form::Loose);
        Ok(instant.given(&variable, &text.xpath))
    }
}

/// A call of one of XPath's own functions.
fn standard(function: &Builtin, arguments: &[Term], mode: Mode) -> Translated {
    let name = function.name;
    let Some(shape) = result(function.id, arguments) else {
        return lack(if function.is_variable {
            format!("`${name}`")
        } else {
            format!("`{name}()`")
        });
    };
    let each = arguments.iter().enumerate();
    let each = each.map(|(index, argument)| {
        Ok(converted(function.id, argument, function.parameter(index).ty)?.xpath)
    });
    let mut written: Vec<String> = each.collect::<Translated<_>>()?;
    if mode == Mode::Exact {
        return Ok(Term::call(name, &written, shape));
    }
    if let Some(index) = function.flags {
        // The flags become part of the pattern.
        let flags = arguments
            .get(index)
            .map_or(Ok(""), |flags| fixed(flags, "a regular expression"))?;
        let regex = regex::translate(fixed(&arguments[1], "a regular expression")?, flags)?;
        if regex.can_be_empty && function.id != Id::Matches {
            return lack("a regular expression that can match no text");
        }
        written[1] = literal(&regex.xpath)?;
        written.truncate(index);
    }
    if function.id == Id::Replace {
        written[2] = literal(&regex::replacement(fixed(&arguments[2], "a replacement")?))?;
    }
    let call = Term::call(name, &written, shape);
    let or_else = |fallback: &str, item: Item| {
        Term::new(
            format!("({}, {fallback})[1]", call.xpath),
            item.one(),
            Form::Primary,
        )
    };
    Ok(match (function.id, arguments) {
        (Id::String, [value]) => value.text(),
        (Id::Number, [value]) => value.number(),
        (Id::NamespaceUri, _) => call.inside("string", shape),
        (Id::Min | Id::Max, _) if shape.item.is_number() => or_else("number('NaN')", Item::Number),
        (Id::IndexOf, [items, wanted]) => first_position(items, wanted)?,
        _ => call,
    })
}

/// By default `index-of` gives one position or 0, and compares as text what differs in type.
fn first_position(items: &Term, wanted: &Term) -> Translated {
    let [items, wanted] = match items.shape.item.atomized().or(wanted.shape.item.atomized()) {
        _ if items.shape.item == Item::Unknown || wanted.shape.item == Item::Unknown => {
            return lack(MIXED);
        }
        Item::String | Item::Unknown => [items.texts().xpath, wanted.text().xpath],
        _ => [
            items.xpath.clone(),
            format!("({}, '')[1]", wanted.operand()),
        ],
    };
    let xpath = format!("(index-of({items}, {wanted}), 0)[1]");
    Ok(Term::new(xpath, Item::Integer.one(), Form::Primary))
}

/// An argument as it is made to fit its parameter.
fn converted(function: Id, argument: &Term, wanted: &SequenceType) -> Translated {
    let is_list = wanted.occurrence == Occurrence::AnyNumber;
    let value = if is_list {
        argument.clone()
    } else {
        argument.first()
    };
    let keeps_nothing = is_list
        || matches!(
            function,
            Id::Compare | Id::CodepointEqual | Id::ResolveQName
        );
    let ty = match &wanted.item {
        ItemType::Atomic(ty) => *ty,
        ItemType::Node(_) => return value.nodes().cloned(),
        _ => return Ok(value),
    };
    Ok(match (function, ty) {
        _ if ty != AtomicType::AnyAtomic && Item::of(ty) == Item::Typed(ty) => value.fitted(ty),
        _ if argument.mode == Mode::Exact => value,
        (_, AtomicType::String) if keeps_nothing => value.texts(),
        (Id::Concat, _) | (_, AtomicType::String) => value.text(),
        (Id::Sum | Id::Avg | Id::Min | Id::Max, _) if is_list => value.numbers()?,
        (_, AtomicType::Numeric) if value.shape == Item::Number.one() => value,
        (_, AtomicType::Numeric | AtomicType::Double) => value.number(),
        (_, AtomicType::Integer) => value.integers(),
        _ => value,
    })
}

/// What a function gives, if XPath 3.0 has it with the same meaning.
#[rustfmt::skip]
fn result(function: Id, arguments: &[Term]) -> Option<Shape> {
    let given = |index: usize| arguments.get(index).map_or(Item::Nothing.one(), |it| it.shape);
    let typed = |ty| Item::Typed(ty).optional();
    let first = given(0).item;
    let calculated = if first.is_text() || first == Item::Boolean { Item::Double } else { first };
    Some(match function {
        Id::StartsWith | Id::EndsWith | Id::Contains | Id::Matches | Id::Exists | Id::Empty | Id::DeepEqual
        | Id::Lang => Item::Boolean.one(),
        Id::CodepointEqual | Id::Nilled => Item::Boolean.optional(),

        Id::String | Id::Concat | Id::StringJoin | Id::SubstringBefore | Id::SubstringAfter | Id::Substring
        | Id::NormalizeSpace | Id::NormalizeUnicode | Id::LowerCase | Id::UpperCase | Id::Translate | Id::Replace
        | Id::CodepointsToString | Id::Name | Id::LocalName | Id::NamespaceUri | Id::EncodeForUri | Id::IriToUri
        | Id::EscapeHtmlUri => Item::String.one(),
        Id::PrefixFromQName | Id::LocalNameFromQName | Id::NamespaceUriFromQName
        | Id::NamespaceUriForPrefix => Item::String.optional(),
        Id::Tokenize | Id::InScopePrefixes => Item::String.many(),

        Id::Count | Id::StringLength => Item::Integer.one(),
        Id::Compare | Id::YearFromDateTime | Id::MonthFromDateTime | Id::DayFromDateTime | Id::HoursFromDateTime
        | Id::MinutesFromDateTime | Id::YearFromDate | Id::MonthFromDate | Id::DayFromDate | Id::HoursFromTime
        | Id::MinutesFromTime | Id::YearsFromDuration | Id::MonthsFromDuration | Id::DaysFromDuration
        | Id::HoursFromDuration | Id::MinutesFromDuration => Item::Integer.optional(),
        Id::IndexOf | Id::StringToCodepoints => Item::Integer.many(),
        Id::Number => Item::Double.one(),
        Id::SecondsFromDateTime | Id::SecondsFromTime | Id::SecondsFromDuration => Item::Number.optional(),
        Id::Abs | Id::Floor | Id::Ceiling | Id::Round | Id::RoundHalfToEven | Id::Min | Id::Max => {
            calculated.times(given(0).count.min(Count::Optional))
        }
        Id::Sum | Id::Avg if calculated.is_number() => Item::Number.or(given(1).item).optional(),
        Id::Sum | Id::Avg => calculated.or(given(1).item).optional(),

        Id::CurrentDateTime | Id::DateTime | Id::AdjustDateTimeToTimezone => typed(AtomicType::DateTime),
        Id::CurrentDate | Id::AdjustDateToTimezone => typed(AtomicType::Date),
        Id::CurrentTime | Id::AdjustTimeToTimezone => typed(AtomicType::Time),
        Id::ImplicitTimezone | Id::TimezoneFromDateTime | Id::TimezoneFromDate
        | Id::TimezoneFromTime => typed(AtomicType::DayTimeDuration),
        Id::NodeName | Id::ResolveQName | Id::QName => typed(AtomicType::QName),

        Id::Root => Item::Node.optional(),
        Id::Data | Id::DistinctValues => first.atomized().times(given(0).count),
        Id::Subsequence | Id::Remove | Id::Reverse | Id::Unordered | Id::OneOrMore => first.many(),
        Id::InsertBefore => first.or(given(2).item).many(),
        Id::ZeroOrOne => first.optional(),
        Id::ExactlyOne => first.one(),
        _ => return None,
    })
}

fn trimmed(text: &Term) -> Term {
    text.text().inside("normalize-space", Item::String.one())
}

/// Since 1970.
fn seconds(moment: &str) -> Term {
    let xpath = format!(
        "number(({moment} - xs:dateTime('1970-01-01T00:00:00Z')) div xs:dayTimeDuration('PT1S'))"
    );
    Term::new(xpath, Item::Double.one(), Form::Primary)
}

fn fixed<'t>(text: &'t Term, noun: &str) -> Translated<&'t str> {
    text.known_text()
        .map_or_else(|| lack(format!("{noun} that is computed")), Ok)
}
