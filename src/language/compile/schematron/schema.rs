//! The schema as a whole: its phase, namespaces and keys, and the nodes that each rule takes.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap, HashSet};

use indexmap::IndexMap;

use super::assertion::Assertion;
use super::element::{Content, Element, is_name_character};
use super::expression::Place;
use super::files::Files;
use super::functions::Helper;
use super::output::{Output, as_name, on_one_line, quoted};
use super::scope::{Owner, Scope, Type};
use super::{SchemaUse, Translated, Translation, refusal, unknown};
use crate::language::syntax::{Expression, ExpressionKind, Site};
use crate::read::documents::Kind;

pub(super) struct Translator<'o> {
    pub files: Files<'o>,
    pub usage: &'o SchemaUse<'o>,
    pub root: &'o Element,
    pub is_xpath_1: bool,
    pub scope: Scope,
    /// The variables of the current rule that expressions have read since this was last emptied.
    pub used_locals: BTreeSet<String>,
    /// By the ID of the rule that they become.
    pub assertions: IndexMap<String, Vec<Assertion>>,
    namespaces: IndexMap<String, (String, Site)>,
    helpers: BTreeSet<Helper>,
    /// The names of the translation's own variables, by their values.
    shared_values: HashMap<String, String>,
    /// By the key's name, and whether the search is limited to a subtree.
    key_functions: HashMap<(String, bool), String>,
    /// The names of the schema's variables, and those that were made up.
    taken_names: HashSet<String>,
    declarations: Output,
}

impl<'o> Translator<'o> {
    pub fn new(root: &'o Element, files: Files<'o>, usage: &'o SchemaUse<'o>) -> Translated<Self> {
        let binding = root.token("queryBinding").unwrap_or("xslt");
        let is_xpath_1 = match binding.to_ascii_lowercase().as_str() {
            "xslt" | "xslt1" => true,
            "xslt2" | "xpath2" | "xslt3" => false,
            _ => {
                let message = format!("the query binding `{binding}` cannot be run");
                let help = "the bindings are `xslt`, `xslt2` and `xpath2`";
                return Err(refusal(&root.site, message, Some(help)));
            }
        };
        let mut taken_names = HashSet::new();
        collect_variable_names(root, &mut taken_names);
        Ok(Self {
            files,
            usage,
            root,
            is_xpath_1,
            scope: Scope::default(),
            used_locals: BTreeSet::new(),
            assertions: IndexMap::new(),
            namespaces: IndexMap::new(),
            helpers: BTreeSet::new(),
            shared_values: HashMap::new(),
            key_functions: HashMap::new(),
            taken_names,
            declarations: Output::default(),
        })
    }

    pub fn translate(mut self) -> Translated<Translation> {
        let root = self.root;
        self.read_namespaces()?;
        let phase = self.phase()?;
        let patterns = self.active_patterns(phase)?;
        let mut lets: Vec<_> = root.all("let").map(|one| (one, Owner::Schema)).collect();
        if let Some(phase) = phase {
            lets.extend(phase.all("let").map(|one| (one, Owner::Phase)));
        }
        for (index, pattern) in patterns.iter().enumerate() {
            lets.extend(pattern.all("let").map(|one| (one, Owner::Pattern(index))));
        }
        self.declare_globals(&lets)?;
        for (index, pattern) in patterns.iter().enumerate() {
            self.scope.pattern = index;
            self.pattern(pattern)?;
        }
        let mut output = self.heading();
        output.append(std::mem::take(&mut self.declarations));
        self.write_rules(&self.kinds(phase), &mut output);
        let mut names = self.files.names.into_iter();
        Ok(Translation {
            source: output.into_file(names.next().unwrap_or_default()),
            other_files: names.collect(),
        })
    }

    /// An exported profile has a phase for each kind of METS file.
    fn kinds(&self, phase: Option<&Element>) -> String {
        let phase = phase.and_then(|phase| phase.token("id"));
        let of_phase = phase.filter(|name| {
            matches!(
                Kind::named(name),
                Some([Kind::PackageMets | Kind::RepresentationMets])
            )
        });
        self.usage
            .kinds
            .as_deref()
            .or(of_phase)
            .unwrap_or("mets")
            .to_owned()
    }

    fn heading(&self) -> Output {
        let site = &self.root.site;
        let main = &self.files.main;
        let stem = main.rsplit_once('.').map_or("schema", |(stem, _)| stem);
        let title = self.root.all("title").next().map(Element::text);
        let title = on_one_line(title.as_deref().unwrap_or(main));
        let mut output = Output::default();
        // With its extension, the name cannot be that of a built-in profile.
        output.line(
            format!("profile {}.sch {}", as_name(stem), quoted(&title)),
            site,
        );
        if !self.is_xpath_1 {
            output.line("xpath 2.0", site);
        }
        output.line("", site);
        let private = self.privacy();
        for (prefix, (uri, site)) in &self.namespaces {
            output.line(
                format!("{private}namespace {prefix} = {}", quoted(uri)),
                site,
            );
        }
        for helper in &self.helpers {
            output.line(format!("\n# {}", helper.comment()), site);
            output.line(
                format!("{private}define {}{}", helper.name(), helper.definition()),
                site,
            );
        }
        output.line("", site);
        output
    }

    fn privacy(&self) -> &'static str {
        if self.usage.is_private {
            "private "
        } else {
            ""
        }
    }

    pub fn declaration(&mut self, text: &str, origin: &Site) {
        self.declarations
            .line(format!("{}{text}", self.privacy()), origin);
    }

    /// The name to call it by.
    pub fn helper(&mut self, helper: Helper) -> &'static str {
        if helper == Helper::Numbers {
            self.helpers.insert(Helper::Number);
        }
        self.helpers.insert(helper);
        helper.name()
    }

    /// A name that none of the schema's variables has.
    pub fn fresh_name(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        let mut number = 1;
        while !self.taken_names.insert(name.clone()) {
            number += 1;
            name = format!("{wanted}-{number}");
        }
        name
    }

    /// A reference to a top-level variable with this value, which is declared on first use.
    pub fn shared_value(&mut self, wanted: &str, value: &str, origin: &Site) -> String {
        if let Some(known) = self.shared_values.get(value) {
            return known.clone();
        }
        let reference = format!("${}", self.fresh_name(wanted));
        self.declaration(&format!("let {reference} = {value}"), origin);
        self.shared_values
            .insert(value.to_owned(), reference.clone());
        reference
    }

    fn read_namespaces(&mut self) -> Translated<()> {
        for element in self.root.all("ns") {
            let prefix = element.required("prefix")?;
            let uri = element.required("uri")?;
            let known = self.namespaces.entry(prefix.to_owned());
            let (first, _) = known.or_insert_with(|| (uri.to_owned(), element.site.clone()));
            if first != uri {
                let message = format!("the prefix `{prefix}` is bound to two namespaces");
                return Err(refusal(&element.site, message, None));
            }
        }
        Ok(())
    }

    pub fn namespace(&mut self, prefix: &str, used_at: &Site) -> Option<String> {
        if let Some((uri, _)) = self.namespaces.get(prefix) {
            return Some(uri.clone());
        }
        let uri = self.files.prefixes.get(prefix)?.clone();
        self.namespaces
            .insert(prefix.to_owned(), (uri.clone(), used_at.clone()));
        Some(uri)
    }

    pub fn prefix_of_no_namespace(&mut self, used_at: &Site) -> String {
        let mut prefix = "none".to_owned();
        while self
            .namespace(&prefix, used_at)
            .is_some_and(|uri| !uri.is_empty())
        {
            prefix.push('_');
        }
        let known = self.namespaces.entry(prefix.clone());
        known.or_insert_with(|| (String::new(), used_at.clone()));
        prefix
    }

    /// Nothing if all patterns are active.
    fn phase(&self) -> Translated<Option<&'o Element>> {
        let root = self.root;
        let asked = self.usage.phase.filter(|name| *name != "#DEFAULT");
        let Some(name) = asked
            .or(root.token("defaultPhase"))
            .filter(|name| *name != "#ALL")
        else {
            return Ok(None);
        };
        with_id(root.all("phase"), "phase", name, &root.site).map(Some)
    }

    /// Each with the content of its abstract pattern, if it has one.
    fn active_patterns(&mut self, phase: Option<&Element>) -> Translated<Vec<Cow<'o, Element>>> {
        let concrete = self.root.all("pattern").filter(|one| !one.is_abstract());
        let mut active = Vec::new();
        for reference in phase.into_iter().flat_map(|phase| phase.all("active")) {
            let id = reference.required("pattern")?;
            active.push(with_id(concrete.clone(), "pattern", id, &reference.site)?.token("id"));
        }
        let chosen = concrete.filter(|one| phase.is_none() || active.contains(&one.token("id")));
        chosen.map(|pattern| self.instance(pattern)).collect()
    }

    fn instance(&mut self, pattern: &'o Element) -> Translated<Cow<'o, Element>> {
        let Some(id) = pattern.token("is-a") else {
            return Ok(Cow::Borrowed(pattern));
        };
        let models = self.root.all("pattern").filter(|one| one.is_abstract());
        let model = with_id(models, "abstract pattern", id, &pattern.site)?;
        let size = model
            .children()
            .map(|rule| 1 + rule.children().count())
            .sum();
        self.files.spend(size, &pattern.site)?;
        let mut parameters = Vec::new();
        for parameter in pattern.all("param") {
            parameters.push((parameter.required("name")?, parameter.required("value")?));
        }
        let mut instance = model.instantiated(&parameters);
        // Of two attributes with one name, the first holds.
        instance
            .attributes
            .splice(..0, pattern.attributes.iter().cloned());
        Ok(Cow::Owned(instance))
    }

    /// Gives each rule a variable with the nodes that it matches and no earlier rule does.
    fn pattern(&mut self, pattern: &Element) -> Translated<()> {
        let documents = match pattern.attribute("documents") {
            Some(_) => {
                let references = self.expression(pattern, "documents", Place::Global)?.text;
                let value = format!("{}({references})", self.helper(Helper::Subordinate));
                Some(self.shared_value("documents", &value, &pattern.site))
            }
            None => None,
        };
        let mut earlier: Vec<(String, Option<Vec<String>>)> = Vec::new();
        for rule in pattern.all("rule").filter(|rule| !rule.is_abstract()) {
            let matches = self.matches(rule, "context")?;
            let mut value = match &documents {
                Some(documents) => format!("{documents}/({})", matches.text),
                None => matches.text,
            };
            let rivals = earlier
                .iter()
                .filter(|(_, names)| may_overlap(names, &matches.names));
            let rivals: Vec<&str> = rivals.map(|(nodes, _)| nodes.as_str()).collect();
            self.files.spend(rivals.len() / 10, &rule.site)?;
            if !rivals.is_empty() {
                value = format!("({value}) except ({})", rivals.join(", "));
            }
            let subject = matches
                .names
                .iter()
                .flatten()
                .next()
                .map_or("matched", String::as_str);
            let nodes = self.shared_value(&format!("{subject}-nodes"), &value, &rule.site);
            self.rule(pattern, rule, &nodes)?;
            earlier.push((nodes, matches.names));
        }
        Ok(())
    }

    /// The name of the function that looks values up in a key. Its predicate uses an index.
    pub fn key_function(&mut self, key: &str, has_top: bool, used_at: &Site) -> Translated<String> {
        if let Some(known) = self.key_functions.get(&(key.to_owned(), has_top)) {
            return Ok(known.clone());
        }
        let suffix = if has_top { "-below" } else { "" };
        let name = self.fresh_name(&format!("key-{}{suffix}", as_name(key)));
        self.key_functions
            .insert((key.to_owned(), has_top), name.clone());
        if has_top {
            let whole = self.key_function(key, false, used_at)?;
            let body = format!("$top/{whole}($value)[ancestor-or-self::node() intersect $top]");
            self.declaration(&format!("define {name}($value, $top) = {body}"), used_at);
            return Ok(name);
        }
        let keys = self.root.children().filter(|one| one.is_xslt("key"));
        let named: Vec<_> = keys
            .clone()
            .filter(|one| one.token("name") == Some(key))
            .collect();
        let Some(first) = named.first() else {
            let known = keys.filter_map(|one| one.token("name"));
            return Err(unknown(used_at, "key", key, known));
        };
        // A key sees no variable of the rule that happens to use it first.
        let variables = &mut self.scope.variables;
        let locals = variables.split_off(variables.partition_point(|one| one.owner != Owner::Rule));
        let wanted = self.fresh_name("wanted");
        let mut look_ups = Vec::new();
        for element in &named {
            let nodes = self.matches(element, "match")?.text;
            let value = self.key_value(element)?;
            let mut look_up = format!("({nodes})");
            if self.is_numeric_key(element) {
                // An index holds texts. Adding 0 makes one of 0 and -0.
                let as_text = "string(number(.) + 0)";
                look_up += &format!("[({value}) ! {as_text} = ${wanted} ! {as_text}]");
            }
            look_ups.push(format!("{look_up}[({value}) = ${wanted}]"));
        }
        self.scope.variables.extend(locals);
        let body = look_ups.join(" | ");
        self.declaration(&format!("define {name}(${wanted}) = {body}"), &first.site);
        Ok(name)
    }

    fn is_numeric_key(&self, key: &Element) -> bool {
        let is_cast = |value: &Expression| {
            matches!(&value.kind, ExpressionKind::Call { name, .. }
                if ["xs:integer", "xs:decimal", "xs:double"].contains(&name.text.as_str()))
        };
        !self.is_xpath_1
            && self
                .parse(key, "use")
                .is_ok_and(|(_, value)| match &value.kind {
                    // Arithmetic may give dates.
                    ExpressionKind::Binary(..) => false,
                    _ => is_cast(&value) || self.scope.type_of(&value) == Type::Number,
                })
    }

    fn key_value(&mut self, key: &Element) -> Translated<String> {
        if key.attribute("use").is_none() && key.children().next().is_some() {
            let texts = key.content.iter().map(|content| match content {
                Content::Element(text) => text.text(),
                Content::Text(text) if text.trim_ascii().is_empty() => String::new(),
                Content::Text(text) => text.clone(),
            });
            return Ok(quoted(&texts.collect::<String>()));
        }
        let value = self.expression(key, "use", Place::Match)?;
        if self.is_xpath_1 && matches!(value.ty, Type::Number | Type::Truth) {
            return Ok(format!("string({})", value.text));
        }
        Ok(value.text)
    }
}

pub(super) fn with_id<'e>(
    candidates: impl Iterator<Item = &'e Element> + Clone,
    sort: &'static str,
    id: &str,
    used_at: &Site,
) -> Translated<&'e Element> {
    let found = candidates.clone().find(|one| one.token("id") == Some(id));
    found.ok_or_else(|| {
        unknown(
            used_at,
            sort,
            id,
            candidates.filter_map(|one| one.token("id")),
        )
    })
}

fn may_overlap(names: &Option<Vec<String>>, others: &Option<Vec<String>>) -> bool {
    match (names, others) {
        (Some(names), Some(others)) => names.iter().any(|name| others.contains(name)),
        _ => true,
    }
}

fn collect_variable_names(element: &Element, names: &mut HashSet<String>) {
    if element.is("let") {
        names.extend(element.token("name").map(str::to_owned));
    }
    for (_, value) in &element.attributes {
        for after in value.split('$').skip(1) {
            let name = after.split(|next| !is_name_character(next)).next();
            names.extend(name.map(str::to_owned));
        }
    }
    for child in element.children() {
        collect_variable_names(child, names);
    }
}
