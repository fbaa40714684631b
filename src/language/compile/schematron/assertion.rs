//! Each `assert` and `report` becomes a rule, so that it has an ID, a level and an outcome.

use std::collections::BTreeSet;

use sha2::{Digest, Sha256};

use super::element::{Content, Element};
use super::expression::Place;
use super::functions::Helper;
use super::output::{Output, as_name, on_one_line, quoted};
use super::schema::{Translator, with_id};
use super::scope::{Owner, Type};
use super::{Translated, refusal};
use crate::base::stack::on_enough_stack;
use crate::base::text::shortened;
use crate::language::syntax::{Level, Site};

const LONGEST_TITLE: usize = 100;

/// One use of an `assert` or `report`. One in an abstract rule or pattern can have several.
pub(super) struct Assertion {
    site: Site,
    level: Level,
    title: String,
    link: Option<String>,
    /// The variable with the nodes that its rule takes.
    nodes: String,
    lets: Vec<(String, Site)>,
    /// What follows `assert` and the level.
    check: String,
}

/// A `let` in a rule.
struct Local {
    name: String,
    statement: String,
    reads: BTreeSet<String>,
    site: Site,
}

/// The rule that an assertion is used in.
struct Setting<'s> {
    pattern: &'s Element,
    rule: &'s Element,
    nodes: &'s str,
    locals: Vec<Local>,
}

impl Translator<'_> {
    pub fn rule(&mut self, pattern: &Element, rule: &Element, nodes: &str) -> Translated<()> {
        let mut parts = Vec::new();
        self.gather(pattern, rule, &mut Vec::new(), &mut parts)?;
        let globals = self.scope.variables.len();
        let mut setting = Setting {
            pattern,
            rule,
            nodes,
            locals: Vec::new(),
        };
        for element in parts.iter().filter(|part| part.is("let")) {
            let value = self.value_of_let(element, Place::Rule)?;
            self.declare(element, Owner::Rule)?;
            let name = element.required("name")?;
            setting.locals.push(Local {
                name: name.to_owned(),
                statement: format!("let ${name} = {value}"),
                reads: std::mem::take(&mut self.used_locals),
                site: element.site.clone(),
            });
        }
        for element in parts
            .iter()
            .filter(|part| part.is("assert") || part.is("report"))
        {
            let assertion = self.assertion(element, &setting)?;
            let id = self.id_of(element, &setting);
            self.assertions.entry(id).or_default().push(assertion);
        }
        self.scope.variables.truncate(globals);
        Ok(())
    }

    /// The children of a rule, with those of the abstract rules that it extends.
    fn gather<'e>(
        &mut self,
        pattern: &'e Element,
        rule: &'e Element,
        open: &mut Vec<&'e str>,
        parts: &mut Vec<&'e Element>,
    ) -> Translated<()> {
        for child in rule.children() {
            self.files.spend(1, &child.site)?;
            if !child.is("extends") {
                parts.push(child);
                continue;
            }
            let id = child.required("rule")?;
            if open.contains(&id) {
                let message = format!("the abstract rule `{id}` extends itself");
                return Err(refusal(&child.site, message, None));
            }
            let candidates = pattern.all("rule").filter(|one| one.is_abstract());
            let extended = with_id(candidates, "abstract rule of this pattern", id, &child.site)?;
            open.push(id);
            on_enough_stack(|| self.gather(pattern, extended, open, parts))?;
            open.pop();
        }
        Ok(())
    }

    /// An ID that is made up depends on the assertion's own pattern, context and test alone.
    fn id_of(&self, element: &Element, setting: &Setting<'_>) -> String {
        if let Some(id) = element.token("id").filter(|id| !id.is_empty()) {
            return as_name(id);
        }
        let kind = &element.name.local;
        let stem = as_name(setting.pattern.token("id").unwrap_or(kind));
        let context = setting.rule.attribute("context").unwrap_or_default();
        let test = element.attribute("test").unwrap_or_default();
        let id = format!(
            "{stem}-{}",
            fingerprint(&format!("{context} {kind} {test}"))
        );
        match self.assertions.get(&id).and_then(|uses| uses.first()) {
            Some(twin) if twin.title != title_of(element) => {
                format!("{id}-{}", fingerprint(&element.text()))
            }
            _ => id,
        }
    }

    fn assertion(&mut self, element: &Element, setting: &Setting<'_>) -> Translated<Assertion> {
        let test = self.expression(element, "test", Place::Rule)?.text;
        let mut check = if element.is("report") {
            format!("not({test})")
        } else {
            test
        };
        let holders = [element, setting.rule];
        match holders
            .iter()
            .find(|one| one.attribute("subject").is_some())
        {
            Some(holder) => {
                check += &format!(
                    " at {}",
                    self.expression(holder, "subject", Place::Rule)?.text
                );
            }
            None => check += " at .",
        }
        let message = self.message(element)?;
        if !message.is_empty() {
            check += &format!(" else \"{message}\"");
        }
        // A variable that the assertion does not read must not keep it from being evaluated.
        let mut needed = std::mem::take(&mut self.used_locals);
        let mut lets = Vec::new();
        for local in setting.locals.iter().rev() {
            if needed.contains(&local.name) {
                needed.extend(local.reads.iter().cloned());
                lets.push((local.statement.clone(), local.site.clone()));
            }
        }
        lets.reverse();
        Ok(Assertion {
            site: element.site.clone(),
            level: holders
                .into_iter()
                .find_map(level_of)
                .unwrap_or(Level::Must),
            title: title_of(element),
            link: holders
                .iter()
                .find_map(|one| one.token("see"))
                .map(str::to_owned),
            nodes: setting.nodes.to_owned(),
            lets,
            check,
        })
    }

    /// The assertion's text, then that of its diagnostics.
    fn message(&mut self, element: &Element) -> Translated<String> {
        let mut message = String::new();
        self.write_text(element, &mut message)?;
        let diagnostics = self
            .root
            .all("diagnostics")
            .flat_map(|all| all.all("diagnostic"));
        for id in element
            .attribute("diagnostics")
            .unwrap_or_default()
            .split_whitespace()
        {
            let diagnostic = with_id(diagnostics.clone(), "diagnostic", id, &element.site)?;
            write_words(" ", &mut message);
            self.write_text(diagnostic, &mut message)?;
        }
        Ok(message.trim_end().to_owned())
    }

    fn write_text(&mut self, element: &Element, message: &mut String) -> Translated<()> {
        for content in &element.content {
            match content {
                Content::Text(text) => write_words(text, message),
                Content::Element(child) => match self.inserted_value(child)? {
                    Some(value) => *message += &format!("{{{value}}}"),
                    None => self.write_text(child, message)?,
                },
            }
        }
        Ok(())
    }

    /// The expression for a `name` or a `value-of`.
    fn inserted_value(&mut self, element: &Element) -> Translated<Option<String>> {
        if element.is("name") && element.attribute("path").is_none() {
            return Ok(Some("name()".to_owned()));
        }
        if element.is("name") {
            let path = self.expression(element, "path", Place::Rule)?;
            // Schemas also write `path="name(..)"`, since the implementations in XSLT print it.
            return Ok(Some(match path.ty {
                Type::Nodes => format!("name({})", path.text),
                _ => path.text,
            }));
        }
        if !element.is("value-of") && !element.is_xslt("value-of") {
            return Ok(None);
        }
        let value = self.expression(element, "select", Place::Rule)?;
        Ok(Some(match value.ty {
            Type::Nodes if self.is_xpath_1 => format!("string({})", value.text),
            Type::Nodes => format!("{}({})", self.helper(Helper::ValueOf), value.text),
            _ => value.text,
        }))
    }

    pub fn write_rules(&self, kinds: &str, output: &mut Output) {
        for (id, uses) in &self.assertions {
            let Some(first) = uses.first() else { continue };
            let site = &first.site;
            output.line(
                format!("rule {id} {} {} {{", first.level, quoted(&first.title)),
                site,
            );
            output.line(
                format!("  in {kinds}"),
                self.usage.kinds_site.as_ref().unwrap_or(site),
            );
            for assertion in uses {
                assertion.write(first.level, output);
            }
            if let Some(link) = &first.link {
                output.line(format!("  link {}", quoted(link)), site);
            }
            output.line("}", site);
        }
    }
}

impl Assertion {
    fn write(&self, level_of_rule: Level, output: &mut Output) {
        output.line(format!("  for {} {{", self.nodes), &self.site);
        for (statement, site) in &self.lets {
            output.line(format!("    {statement}"), site);
        }
        let level = if self.level == level_of_rule {
            String::new()
        } else {
            format!("{} ", self.level)
        };
        output.line(
            format!("    assert {level}{}\n  }}", self.check),
            &self.site,
        );
    }
}

/// Adds text to a message, with one space for each run of blanks.
fn write_words(text: &str, message: &mut String) {
    for character in text.chars() {
        match character {
            '"' | '{' | '}' => message.extend([character, character]),
            _ if !character.is_ascii_whitespace() => message.push(character),
            _ if message.is_empty() || message.ends_with(' ') => {}
            _ => message.push(' '),
        }
    }
}

/// A word that is not known says nothing, so it never lowers the level.
fn level_of(element: &Element) -> Option<Level> {
    let attributes = ["severity", "role", "flag"].into_iter();
    let mut words = attributes.filter_map(|name| element.token(name));
    words.find_map(|word| match word.to_ascii_lowercase().as_str() {
        "fatal" | "error" | "must" => Some(Level::Must),
        "warn" | "warning" | "should" => Some(Level::Should),
        "info" | "information" | "informational" | "hint" | "may" => Some(Level::May),
        _ => None,
    })
}

/// The first sentence of its text, or else its test.
fn title_of(element: &Element) -> String {
    let parts = element.content.iter().map(|content| match content {
        Content::Text(text) => text.clone(),
        Content::Element(child) if child.content.is_empty() => "…".to_owned(),
        Content::Element(child) => child.text(),
    });
    let mut text = on_one_line(&parts.collect::<String>());
    if !text.contains(char::is_alphanumeric) {
        text = on_one_line(element.attribute("test").unwrap_or_default());
        return shortened(&text, LONGEST_TITLE).to_string();
    }
    let sentence = text.split(". ").next().unwrap_or_default();
    shortened(sentence.trim_end_matches('.'), LONGEST_TITLE).to_string()
}

fn fingerprint(text: &str) -> String {
    hex::encode(&Sha256::digest(on_one_line(text))[..4])
}
