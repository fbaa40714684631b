//! Reads declarations, rules and statements.

use super::ast::{
    Apply, Cardinality, CauseItem, Check, CheckChange, CheckKind, Declaration, Definition, Example,
    Explains, Item, ItemKind, MessagePart, Override, Parent, Prose, Rule, Section, Statement,
    StatementKind, TakenSchema, Word,
};
use super::error::SyntaxError;
use super::level::Level;
use super::parser::{AstBuilder, Pair, Parsed, Parts, Token, unquote};

impl AstBuilder {
    pub fn item(&mut self, pair: Pair<'_>) -> Parsed<Item> {
        let span = self.span(&pair);
        let mut parts = self.parts(pair.clone());
        let kind = match pair.as_rule() {
            Token::profile => ItemKind::Profile {
                name: self.next_id(&mut parts)?,
                title: parts.next().map(|title| prose(&title)).unwrap_or_default(),
            },
            Token::version => ItemKind::Version(self.version(parts)?),
            Token::link => ItemKind::Link(self.clause_text(pair)?),
            Token::kinds => ItemKind::DefaultKinds(self.ids(pair)),
            Token::cause => ItemKind::Cause(CauseItem {
                rules: self.ids(pair),
                explains: parts
                    .only(Token::explains)
                    .map(|line| self.explains(line))
                    .collect::<Parsed<_>>()?,
            }),
            Token::extends => {
                ItemKind::Extends(parts.skip(1).map(|parent| self.parent(&parent)).collect())
            }
            Token::include => ItemKind::Include(self.string(&parts.expect(Token::string)?)),
            Token::schematron => ItemKind::Schematron(TakenSchema {
                file: self.string(&parts.expect(Token::string)?),
                kinds: self.ids(parts.expect(Token::kinds)?),
                phase: parts
                    .only(Token::string)
                    .next()
                    .map(|name| self.string(&name).text),
            }),
            Token::xpath => ItemKind::ExactXPath,
            Token::detect => ItemKind::Detect {
                is_addition: pair
                    .clone()
                    .into_inner()
                    .any(|part| part.as_rule() == Token::also_word),
                kind: self.next_id(&mut parts)?,
                condition: self.next_expression(&mut parts)?,
                because: parts
                    .next()
                    .map(|clause| self.clause_text(clause))
                    .transpose()?,
            },
            Token::rule => ItemKind::Rule(self.rule(parts)?),
            Token::replace => ItemKind::Replace(self.rule(self.parts(parts.expect(Token::rule)?))?),
            Token::override_rule => ItemKind::Override(self.override_rule(parts)?),
            Token::override_declaration => {
                parts.expect(Token::override_word)?;
                ItemKind::OverrideDeclaration(self.declaration(parts.expect_any()?)?)
            }
            Token::private => ItemKind::Declare(self.private(parts)?),
            Token::disable => ItemKind::Disable {
                id: self.next_id(&mut parts)?,
                because: parts
                    .next()
                    .map(|clause| self.clause_text(clause))
                    .transpose()?,
            },
            _ => ItemKind::Declare(self.declaration(pair)?),
        };
        Ok(Item { kind, span })
    }

    fn next_id(&self, parts: &mut Parts<'_>) -> Parsed<Word> {
        Ok(self.name(&parts.expect(Token::id)?))
    }

    fn ids(&self, clause: Pair<'_>) -> Vec<Word> {
        self.parts(clause)
            .only(Token::id)
            .map(|id| self.name(&id))
            .collect()
    }

    fn clause_text(&self, clause: Pair<'_>) -> Parsed<String> {
        Ok(prose(&self.parts(clause).expect(Token::string)?))
    }

    fn parent(&self, pair: &Pair<'_>) -> Parent {
        if pair.as_rule() == Token::id {
            Parent::BuiltIn(self.name(pair))
        } else {
            Parent::File(self.string(pair))
        }
    }

    fn version(&self, mut parts: Parts<'_>) -> Parsed<String> {
        let version = parts.expect(Token::string)?;
        let text = prose(&version).trim().to_owned();
        if text.is_empty() {
            return Err(SyntaxError::new(
                "the version is empty",
                self.span(&version),
            ));
        }
        Ok(text)
    }

    fn explains(&mut self, line: Pair<'_>) -> Parsed<Explains> {
        let is_place = |part: &Pair<'_>| matches!(part.as_rule(), Token::at | Token::within);
        let place = self.parts(line.clone()).find(is_place);
        Ok(Explains {
            rules: self.ids(line),
            is_within: place
                .as_ref()
                .is_some_and(|place| place.as_rule() == Token::within),
            place: place
                .map(|place| self.next_expression(&mut self.parts(place)))
                .transpose()?,
        })
    }

    fn private(&mut self, mut parts: Parts<'_>) -> Parsed<Declaration> {
        let keyword = self.span(&parts.expect(Token::private_word)?);
        let declaration = self.declaration(parts.expect_any()?)?;
        if matches!(declaration.definition, Definition::Param(_)) {
            return Err(SyntaxError::new("a param cannot be private", keyword)
                .with_help("a param is there to be set; write `private let`"));
        }
        Ok(Declaration {
            is_private: true,
            ..declaration
        })
    }

    fn declaration(&mut self, pair: Pair<'_>) -> Parsed<Declaration> {
        let token = pair.as_rule();
        let mut parts = self.parts(pair);
        let name = self.name(&parts.expect(if token == Token::binding {
            Token::variable
        } else {
            Token::id
        })?);
        let definition = match token {
            Token::namespace => {
                Definition::Namespace(unquote(parts.expect(Token::string)?.as_str()))
            }
            Token::document => {
                parts.expect(Token::equals)?;
                let globs = std::iter::from_fn(|| parts.optional(Token::string))
                    .map(|glob| self.string(&glob));
                let globs = globs.collect();
                let mut namespace = None;
                let mut count = None;
                for part in parts {
                    match part.as_rule() {
                        Token::cardinality => count = Some(self.cardinality(&part)?),
                        _ => namespace = Some(self.clause_text(part)?),
                    }
                }
                Definition::Document {
                    globs,
                    namespace,
                    count,
                }
            }
            Token::vocabulary => Definition::Vocabulary {
                appends: parts.expect_any()?.as_rule() == Token::plus_equals,
                file: match parts.optional(Token::code_list) {
                    Some(list) => Some(self.string(&self.parts(list).expect(Token::string)?)),
                    None => None,
                },
                values: parts
                    .only(Token::string)
                    .map(|value| unquote(value.as_str()))
                    .collect(),
            },
            Token::param => Definition::Param(self.next_expression(&mut parts)?),
            Token::binding => Definition::Let(self.next_expression(&mut parts)?),
            Token::template => self.template(parts)?,
            _ => Definition::Function {
                parameters: self.parameters(&mut parts)?,
                body: self.next_expression(&mut parts)?,
            },
        };
        Ok(Declaration {
            name,
            definition,
            is_private: false,
        })
    }

    fn template(&mut self, mut parts: Parts<'_>) -> Parsed<Definition> {
        let parameters = self.parameters(&mut parts)?;
        let body = parts.expect(Token::template_body)?;
        let mut prose = Prose::default();
        for clause in self.parts(body.clone()).only(Token::help) {
            self.add_prose(&mut prose, clause)?;
        }
        Ok(Definition::Template {
            parameters,
            body: self.block(body)?,
            help: prose.help,
        })
    }

    fn parameters(&self, parts: &mut Parts<'_>) -> Parsed<Vec<Word>> {
        parts.expect(Token::open_paren)?;
        let names = std::iter::from_fn(|| parts.optional(Token::variable));
        Ok(names.map(|name| self.name(&name)).collect())
    }

    fn override_rule(&mut self, mut parts: Parts<'_>) -> Parsed<Override> {
        let id = self.next_id(&mut parts)?;
        let mut change = Override {
            id,
            level: None,
            title: None,
            from: None,
            checks: Vec::new(),
            prose: Prose::default(),
        };
        for part in parts {
            let mut inner = self.parts(part.clone());
            match part.as_rule() {
                Token::new_level => self.set_once(
                    &mut change.level,
                    level(&inner.expect(Token::level)?),
                    &part,
                )?,
                Token::title => self.set_once(
                    &mut change.title,
                    prose(&inner.expect(Token::string)?),
                    &part,
                )?,
                Token::from => self.set_once(&mut change.from, self.next_id(&mut inner)?, &part)?,
                Token::check_change => change.checks.push(self.check_change(inner)?),
                _ => self.add_prose(&mut change.prose, part)?,
            }
        }
        Ok(change)
    }

    fn check_change(&mut self, mut parts: Parts<'_>) -> Parsed<CheckChange> {
        let mut change = CheckChange {
            name: self.next_id(&mut parts)?,
            ..CheckChange::default()
        };
        for part in parts {
            let mut inner = self.parts(part.clone());
            match part.as_rule() {
                Token::new_level => {
                    let level = level(&inner.expect(Token::level)?);
                    self.set_once(&mut change.level, level, &part)?;
                }
                Token::new_message => {
                    let message = self.message(inner.expect(Token::message)?)?;
                    self.set_once(&mut change.message, message, &part)?;
                }
                Token::because => {
                    let reason = self.clause_text(part.clone())?;
                    self.set_once(&mut change.because, reason, &part)?;
                }
                Token::off_word => change.is_off = true,
                _ => {}
            }
        }
        let is_changed = change.level.is_some() || change.message.is_some();
        if is_changed == change.is_off {
            let message = "a check takes a new `level` or `message`, or else `off`";
            return Err(SyntaxError::new(message, change.name.span));
        }
        Ok(change)
    }

    fn add_prose(&self, prose: &mut Prose, clause: Pair<'_>) -> Parsed<()> {
        let slot = match clause.as_rule() {
            Token::help => &mut prose.help,
            Token::link => &mut prose.link,
            Token::because => &mut prose.because,
            Token::note => return self.clause_text(clause).map(|note| prose.notes.push(note)),
            _ => return Ok(()),
        };
        self.set_once(slot, self.clause_text(clause.clone())?, &clause)
    }

    fn set_once<T>(&self, slot: &mut Option<T>, value: T, clause: &Pair<'_>) -> Parsed<()> {
        if slot.replace(value).is_none() {
            return Ok(());
        }
        let keyword = self.name(&self.parts(clause.clone()).expect_any()?);
        Err(SyntaxError::new(
            format!("`{}` is given twice", keyword.text),
            keyword.span,
        ))
    }

    fn rule(&mut self, mut parts: Parts<'_>) -> Parsed<Rule> {
        let mut rule = Rule {
            id: self.next_id(&mut parts)?,
            level: level(&parts.expect(Token::level)?),
            title: prose(&parts.expect(Token::string)?),
            prose: Prose::default(),
            refines: Vec::new(),
            covers: Vec::new(),
            preamble: Vec::new(),
            sections: Vec::new(),
            examples: Vec::new(),
        };
        for part in parts {
            match part.as_rule() {
                Token::refines => rule.refines.extend(self.ids(part)),
                Token::covers => rule.covers.extend(self.ids(part)),
                Token::example => rule.examples.push(self.example(self.parts(part))?),
                Token::kinds => match rule
                    .sections
                    .last_mut()
                    .filter(|last| last.statements.is_empty())
                {
                    Some(last) => last.kinds.extend(self.ids(part)),
                    None => rule.sections.push(Section {
                        kinds: self.ids(part),
                        is_default: false,
                        statements: Vec::new(),
                    }),
                },
                token if is_statement(token) => {
                    let statement = self.statement(part)?;
                    rule.sections
                        .last_mut()
                        .map_or(&mut rule.preamble, |last| &mut last.statements)
                        .push(statement);
                }
                _ => self.add_prose(&mut rule.prose, part)?,
            }
        }
        Ok(rule)
    }

    fn example(&self, mut parts: Parts<'_>) -> Parsed<Example> {
        let fails = parts.expect(Token::verdict)?.as_str() == "fails";
        let kind = parts
            .optional(Token::in_word)
            .map(|_| self.next_id(&mut parts))
            .transpose()?;
        let xml = parts.expect(Token::xml)?;
        Ok(Example {
            fails,
            kind,
            xml: Word {
                text: xml.as_str().trim_matches('`').to_owned(),
                span: self.span(&xml),
            },
        })
    }

    fn block(&mut self, block: Pair<'_>) -> Parsed<Vec<Statement>> {
        self.descend(&block)?;
        let statements = self
            .parts(block)
            .filter(|part| is_statement(part.as_rule()));
        let statements = statements.map(|part| self.statement(part)).collect();
        self.depth -= 1;
        statements
    }

    fn statement(&mut self, pair: Pair<'_>) -> Parsed<Statement> {
        let token = pair.as_rule();
        let span = self.span(&pair);
        let mut parts = self.parts(pair);
        let name = parts.optional(Token::label).map(|label| Word {
            text: label.as_str().trim_end_matches(':').to_owned(),
            span: self.span(&label),
        });
        parts.expect_any()?;
        let kind = match token {
            Token::each => StatementKind::For {
                name: parts.optional(Token::variable).map(|name| self.name(&name)),
                items: self.next_expression(&mut parts)?,
                body: self.block(parts.expect(Token::block)?)?,
            },
            Token::when => StatementKind::When {
                condition: self.next_expression(&mut parts)?,
                body: parts.next().map(|block| self.block(block)).transpose()?,
            },
            Token::binding => StatementKind::Let {
                name: self.name(&parts.expect(Token::variable)?),
                value: self.next_expression(&mut parts)?,
            },
            Token::manual => StatementKind::Manual(prose(&parts.expect(Token::string)?)),
            Token::apply => StatementKind::Apply(self.apply(name, parts)?),
            _ => StatementKind::Check(Box::new(self.check(name, token, parts)?)),
        };
        Ok(Statement { kind, span })
    }

    fn apply(&mut self, name: Option<Word>, mut parts: Parts<'_>) -> Parsed<Apply> {
        let template = self.next_id(&mut parts)?;
        parts.expect(Token::open_paren)?;
        let mut arguments = Vec::new();
        while parts
            .peek()
            .is_some_and(|next| next.as_rule() == Token::expression)
        {
            arguments.push(self.next_expression(&mut parts)?);
        }
        Ok(Apply {
            name,
            template,
            arguments,
        })
    }

    fn check(&mut self, name: Option<Word>, token: Token, mut parts: Parts<'_>) -> Parsed<Check> {
        Ok(Check {
            name,
            kind: match token {
                Token::require => CheckKind::Require,
                Token::report => CheckKind::Report,
                _ => CheckKind::Assert,
            },
            level: parts.optional(Token::level).map(|pair| level(&pair)),
            test: self.next_expression(&mut parts)?,
            cardinality: parts
                .optional(Token::cardinality)
                .map(|pair| self.cardinality(&pair))
                .transpose()?,
            at: parts
                .optional(Token::at)
                .map(|at| self.next_expression(&mut self.parts(at)))
                .transpose()?,
            message: parts
                .only(Token::message)
                .next()
                .map(|message| self.message(message))
                .transpose()?,
        })
    }

    fn cardinality(&self, pair: &Pair<'_>) -> Parsed<Cardinality> {
        let (min, max) = pair.as_str().split_once("..").unwrap_or_default();
        let cardinality = Cardinality {
            min: min.parse().unwrap_or(usize::MAX),
            max: max.parse().ok(),
        };
        if cardinality.max.is_some_and(|max| max < cardinality.min) {
            return Err(SyntaxError::new(
                format!("no count is within `{}`", pair.as_str()),
                self.span(pair),
            ));
        }
        Ok(cardinality)
    }

    fn message(&mut self, pair: Pair<'_>) -> Parsed<Vec<MessagePart>> {
        let parts = self
            .parts(pair)
            .filter(|part| part.as_rule() != Token::close_quote);
        parts
            .map(|part| {
                if part.as_rule() == Token::insertion {
                    return self
                        .next_expression(&mut self.parts(part))
                        .map(MessagePart::Value);
                }
                let text = part
                    .as_str()
                    .replace("\"\"", "\"")
                    .replace("{{", "{")
                    .replace("}}", "}");
                Ok(MessagePart::Text(join_lines(&text)))
            })
            .collect()
    }
}

fn is_statement(token: Token) -> bool {
    matches!(
        token,
        Token::each
            | Token::when
            | Token::binding
            | Token::manual
            | Token::assert
            | Token::require
            | Token::report
            | Token::apply
    )
}

fn level(pair: &Pair<'_>) -> Level {
    let text = pair.as_str();
    match (text.starts_with("MUST"), text.ends_with("NOT")) {
        _ if text == "MAY" => Level::May,
        (true, false) => Level::Must,
        (true, true) => Level::MustNot,
        (false, false) => Level::Should,
        (false, true) => Level::ShouldNot,
    }
}

fn prose(string: &Pair<'_>) -> String {
    join_lines(&unquote(string.as_str()))
}

/// Reads each line break, with the blanks around it, as one space.
pub(super) fn join_lines(text: &str) -> String {
    let mut lines = text.split('\n');
    let first = lines.next().unwrap_or_default().to_owned();
    lines.fold(first, |joined, line| {
        format!("{} {}", joined.trim_end(), line.trim_start())
    })
}
