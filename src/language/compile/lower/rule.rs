//! Rules and their statements.

use indexmap::IndexSet;

use super::statement::{Body, keyword_span};
use super::{Frame, Lookup, Lowerer};
use crate::language::compile::history::Version;
use crate::language::compile::ir::Section;
use crate::language::compile::merge::{MergedRule, Rules};
use crate::language::compile::problem::Problem;
use crate::language::compile::profile::{Example, Rule};
use crate::language::compile::scope::Sort;
use crate::language::syntax::{self, Definition, Span, StatementKind, Word};
use crate::read::documents::Kind;

impl<'l> Lowerer<'l, '_> {
    /// `tables` has the rules of every layer.
    pub fn rule(&mut self, version: &Version<MergedRule<'l>>, tables: &[Rules<'l>]) -> Rule {
        let rule = &version.value;
        let written = version.value.body;
        let frame = self.frame(rule.body_layer, &rule.body_site.file);
        let mut body = Body::new(frame, written.level, &rule.amendments);
        let manual = self.preamble(written, &body.frame);
        let sections: Vec<Section> = written
            .sections
            .iter()
            .map(|section| self.section(section, &mut body))
            .collect();
        self.report_unknown_checks(&written.id.text, &body);
        let Body {
            frame,
            checks,
            templates,
            helps,
            names,
            has_effect,
            ..
        } = body;
        if !has_effect && written.covers.is_empty() && written.preamble.is_empty() {
            self.report(
                Problem::NoCheck {
                    id: written.id.text.clone(),
                },
                &frame,
                written.id.span,
            );
        }
        let known = &tables[rule.body_layer];
        for id in written
            .refines
            .iter()
            .filter(|id| !known.contains_key(id.text.as_str()))
        {
            self.report(
                Problem::unknown("rule", &id.text, known.keys().copied()),
                &frame,
                id.span,
            );
        }
        let keeps_examples =
            !(self.options.is_for_checks && self.scopes.layers[rule.body_layer].is_built_in);
        Rule {
            id: written.id.text.clone(),
            level: rule.level,
            title: rule.title.to_owned(),
            help: rule.help.map(str::to_owned).or_else(|| joined(&helps)),
            link: rule.link.map(|link| link.replace("{id}", &written.id.text)),
            notes: rule.notes.iter().map(|note| (*note).to_owned()).collect(),
            refines: written.refines.iter().map(|id| id.text.clone()).collect(),
            manual,
            disabled_because: rule.disabled_because.map(str::to_owned),
            covers: written
                .covers
                .iter()
                .flat_map(|name| self.covered(name, &frame, tables))
                .collect(),
            layer: rule.body_layer,
            level_layer: rule.level_layer,
            site: rule.body_site.clone(),
            history: version.history.clone(),
            examples: written
                .examples
                .iter()
                .filter(|_| keeps_examples)
                .filter_map(|example| self.example(example, &sections, &frame))
                .collect(),
            uses: self.program.reach(&frame.uses),
            default_kinds: written
                .default_kinds()
                .unwrap_or_default()
                .iter()
                .map(|kind| kind.text.clone())
                .collect(),
            sections,
            checks,
            templates,
            check_names: names.into_iter().map(str::to_owned).collect(),
        }
    }

    /// Before the first `in`, only `manual` has a meaning. Gives its text.
    fn preamble(&mut self, rule: &syntax::Rule, frame: &Frame<'l>) -> Option<String> {
        let mut texts = Vec::new();
        for statement in &rule.preamble {
            let StatementKind::Manual(text) = &statement.kind else {
                self.report(Problem::NoKind, frame, keyword_span(statement, frame));
                break;
            };
            texts.push(text.as_str());
        }
        (!texts.is_empty()).then(|| texts.join(" "))
    }

    /// The indexes, among the top layer's rules, of those that an inherited profile has.
    fn covered(&mut self, name: &Word, frame: &Frame<'l>, tables: &[Rules<'l>]) -> Vec<usize> {
        let layers = self.scopes.layers;
        let ancestors = layers[frame.layer]
            .lineage
            .iter()
            .filter(|layer| **layer != frame.layer);
        let Some(layer) = ancestors
            .clone()
            .find(|layer| layers[**layer].name == name.text)
        else {
            let known = ancestors.map(|layer| layers[*layer].name.as_str());
            self.report(
                Problem::unknown("inherited profile", &name.text, known),
                frame,
                name.span,
            );
            return Vec::new();
        };
        tables[*layer]
            .keys()
            .filter_map(|id| tables[self.top].get_index_of(id))
            .collect()
    }

    fn example(
        &mut self,
        example: &'l syntax::Example,
        sections: &[Section],
        frame: &Frame<'l>,
    ) -> Option<Example> {
        let mut read = sections.iter().flat_map(|section| &section.kinds);
        let kind = match &example.kind {
            None => read.next().cloned(),
            Some(name) => {
                let named = self.kinds(&name.text, frame, name.span);
                let kind = read.find(|kind| named.contains(kind)).cloned();
                if kind.is_none() && !named.is_empty() {
                    self.report(
                        Problem::ExampleOfOtherKind {
                            kind: name.text.clone(),
                        },
                        frame,
                        name.span,
                    );
                }
                Some(kind?)
            }
        };
        if kind.is_none() && sections.is_empty() {
            self.report(Problem::NoKind, frame, example.xml.span);
        }
        let xml = example.xml.text.clone();
        let site = frame.file.site(example.xml.span);
        Some(Example {
            fails: example.fails,
            kind: kind?,
            prefixes: self.prefixes(&xml, frame),
            xml,
            site,
        })
    }

    /// The prefixes in scope that the text may use, with their namespaces.
    fn prefixes(&mut self, xml: &str, frame: &Frame<'l>) -> Vec<(String, String)> {
        let mut prefixes = Vec::new();
        for prefix in self
            .scopes
            .names(frame.layer, Sort::Prefix)
            .filter(|prefix| xml.contains(prefix))
        {
            if self.scopes.find(frame.layer, Sort::Prefix, prefix).is_ok()
                && let Lookup::Found(_, binding) =
                    self.find(Sort::Prefix, prefix, frame, Span::default())
                && let Definition::Namespace(uri) = &binding.declaration.definition
            {
                prefixes.push((prefix.to_owned(), uri.clone()));
            }
        }
        prefixes.sort();
        prefixes
    }

    fn section(&mut self, section: &'l syntax::Section, body: &mut Body<'l, '_>) -> Section {
        let mut kinds: Vec<Kind> = Vec::new();
        let own = body.frame.layer;
        let naming = self.frame(
            self.scopes.layers[own].host.unwrap_or(own),
            &body.frame.file,
        );
        for kind in section
            .kinds
            .iter()
            .flat_map(|name| self.kinds(&name.text, &naming, name.span))
        {
            if !kinds.contains(&kind) {
                kinds.push(kind);
            }
        }
        body.frame.uses.kinds.extend_from_slice(&kinds);
        let is_repeated = kinds.contains(&Kind::SiardRow);
        Section {
            statements: self.block(&section.statements, body, is_repeated),
            counts: kinds
                .iter()
                .filter_map(|kind| Some((kind.clone(), self.count_of(kind)?)))
                .collect(),
            kinds,
        }
    }
}

/// Several helps as the sentences of one.
fn joined(helps: &IndexSet<&str>) -> Option<String> {
    let helps = helps.iter().map(|help| (*help).to_owned());
    helps.reduce(|text, next| format!("{}. {next}", text.trim_end_matches('.')))
}
