//! Inheritance of declarations: what a name means in each layer, and what it is finally bound to.

use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashMap;
use smallvec::{SmallVec, smallvec};

use super::diagnostic::Diagnostics;
use super::history::{Candidates, Rivals, Table, Touch, Verb, Version, inherit, settle};
use super::load::{Layer, LayerId};
use super::problem::Problem;
use crate::language::syntax::{Declaration, Definition, ItemKind, Site, SourceFile, Word};

/// Names of different sorts do not clash.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sort {
    Variable,
    Function,
    Template,
    Prefix,
    Kind,
}

impl Sort {
    fn of(definition: &Definition) -> Self {
        match definition {
            Definition::Namespace(_) => Self::Prefix,
            Definition::Document { .. } => Self::Kind,
            Definition::Vocabulary { .. } | Definition::Param(_) | Definition::Let(_) => {
                Self::Variable
            }
            Definition::Function { .. } => Self::Function,
            Definition::Template { .. } => Self::Template,
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Variable => "variable",
            Self::Function => "function",
            Self::Template => "template",
            Self::Prefix => "prefix",
            Self::Kind => "document kind",
        }
    }
}

/// A declaration's identity, which stays when a later layer overrides it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Symbol<'l> {
    pub sort: Sort,
    pub name: &'l str,
    pub origin: LayerId,
}

/// What a symbol stands for.
#[derive(Clone)]
pub(super) struct Binding<'l> {
    pub declaration: &'l Declaration,
    pub file: &'l Arc<SourceFile>,
    /// Of a vocabulary, with all additions.
    pub values: Vec<&'l str>,
    /// The last layer that stated all of it. Later ones have only added to it.
    stated_by: LayerId,
}

/// The layers whose declarations a name can mean. Several make it ambiguous.
type Visible<'l> = HashMap<(Sort, &'l str), SmallVec<[LayerId; 2]>>;

pub(super) struct Scopes<'l> {
    pub layers: &'l [Layer],
    /// What each layer and its children see.
    inheritable: Vec<Visible<'l>>,
    /// What hides that in the layer itself.
    private: Vec<Visible<'l>>,
    pub bindings: Vec<Table<Symbol<'l>, Binding<'l>>>,
}

impl<'l> Scopes<'l> {
    pub fn new(layers: &'l [Layer], diagnostics: &mut Diagnostics) -> Self {
        let mut scopes = Self {
            layers,
            private: Vec::new(),
            inheritable: Vec::new(),
            bindings: Vec::new(),
        };
        for (id, layer) in layers.iter().enumerate() {
            let inherited = scopes.inherited_names(layer);
            scopes.private.push(Visible::default());
            scopes.inheritable.push(inherited);
            let mut candidates = inherit(layer, &scopes.bindings);
            candidates.values_mut().for_each(unite_additions);
            for (file, item) in layer.items() {
                let (declaration, verb) = match &item.kind {
                    ItemKind::Declare(declaration) => (declaration, Verb::Define),
                    ItemKind::OverrideDeclaration(declaration) => (declaration, Verb::Override),
                    _ => continue,
                };
                let touch = Touch {
                    layer: id,
                    verb,
                    because: None,
                    site: file.site(item.span),
                };
                let binding = Binding {
                    declaration,
                    file,
                    values: Vec::new(),
                    stated_by: id,
                };
                let outcome = match verb {
                    Verb::Define => scopes.declare(binding, touch, &mut candidates),
                    _ => scopes.redefine(binding, touch, &mut candidates),
                };
                if let Err(problem) = outcome {
                    diagnostics.add(problem, file.site(declaration.name.span));
                }
            }
            scopes
                .bindings
                .push(settle(candidates, layers, |symbol, layers| {
                    let sort = symbol.sort.noun();
                    let name = symbol.name.to_owned();
                    diagnostics.add(
                        Problem::Conflict {
                            sort,
                            name,
                            layers,
                            verbs: "`override`",
                        },
                        layer.site.clone(),
                    );
                }));
        }
        scopes
    }

    fn inherited_names(&self, layer: &Layer) -> Visible<'l> {
        if let [only] = layer.parents[..] {
            return self.inheritable[only].clone();
        }
        let mut visible = Visible::default();
        for (key, origins) in layer
            .parents
            .iter()
            .flat_map(|parent| &self.inheritable[*parent])
        {
            let known = visible.entry(*key).or_default();
            for origin in origins {
                if !known
                    .iter()
                    .any(|other| self.layers[*other].lineage.contains(origin))
                {
                    known.retain(|other| !self.layers[*origin].lineage.contains(other));
                    known.push(*origin);
                }
            }
        }
        visible
    }

    fn declare(
        &mut self,
        mut binding: Binding<'l>,
        touch: Touch,
        candidates: &mut Candidates<Symbol<'l>, Binding<'l>>,
    ) -> Result<(), Problem> {
        let Declaration {
            name, definition, ..
        } = binding.declaration;
        let symbol = Symbol {
            sort: Sort::of(definition),
            name: &name.text,
            origin: touch.layer,
        };
        refuse_second_touch(candidates.get(&symbol), &symbol, touch.layer)?;
        if let Definition::Vocabulary { values, .. } = definition {
            binding.values = values.iter().map(String::as_str).collect();
        }
        let key = (symbol.sort, symbol.name);
        let hidden = self.visible(touch.layer, key).cloned();
        let names = if binding.declaration.is_private {
            &mut self.private
        } else {
            &mut self.inheritable
        };
        names[touch.layer].insert(key, smallvec![touch.layer]);
        candidates.insert(symbol, smallvec![Version::after(&[], binding, touch)]);
        match (definition, hidden.as_deref()) {
            (Definition::Vocabulary { appends: true, .. }, _) => {
                Err(Problem::AppendWithoutOverride)
            }
            (Definition::Vocabulary { .. } | Definition::Param(_), Some([origin, ..])) => {
                Err(Problem::Hides {
                    keyword: definition.keyword(),
                    name: name.text.clone(),
                    layer: self.layers[*origin].name.clone(),
                })
            }
            _ => Ok(()),
        }
    }

    fn redefine(
        &self,
        mut binding: Binding<'l>,
        touch: Touch,
        candidates: &mut Candidates<Symbol<'l>, Binding<'l>>,
    ) -> Result<(), Problem> {
        let Declaration {
            name, definition, ..
        } = binding.declaration;
        let sort = Sort::of(definition);
        let used = definition.keyword();
        let unknown = || self.unknown(touch.layer, sort, &name.text, &[]);
        let symbol = self
            .find(touch.layer, sort, &name.text)?
            .ok_or_else(unknown)?;
        refuse_second_touch(candidates.get(&symbol), &symbol, touch.layer)?;
        let earlier = candidates.get_mut(&symbol).ok_or_else(unknown)?;
        let declared = earlier.first().map_or(used, |version| {
            version.value.declaration.definition.keyword()
        });
        if declared != used {
            return Err(Problem::WrongDeclaration {
                name: name.text.clone(),
                declared,
                used,
            });
        }
        if let Definition::Vocabulary {
            values, appends, ..
        } = definition
        {
            let kept = earlier
                .iter()
                .filter(|_| *appends)
                .flat_map(|version| version.value.values.iter().copied());
            let all: indexmap::IndexSet<&str> =
                kept.chain(values.iter().map(String::as_str)).collect();
            binding.values = all.into_iter().collect();
            if let ([only], true) = (&earlier[..], appends) {
                binding.stated_by = only.value.stated_by;
            }
        }
        *earlier = smallvec![Version::after(earlier, binding, touch)];
        Ok(())
    }

    fn visible(&self, layer: LayerId, key: (Sort, &'l str)) -> Option<&SmallVec<[LayerId; 2]>> {
        let private = self.private[layer].get(&key);
        private.or_else(|| self.inheritable[layer].get(&key))
    }

    /// The declaration that a name means in a layer's text.
    pub fn find(
        &self,
        layer: LayerId,
        sort: Sort,
        name: &'l str,
    ) -> Result<Option<Symbol<'l>>, Problem> {
        let origins = self
            .visible(layer, (sort, name))
            .map_or(&[][..], SmallVec::as_slice);
        let symbols = || {
            origins.iter().map(|origin| Symbol {
                sort,
                name,
                origin: *origin,
            })
        };
        let uri = |symbol: Symbol<'l>| match &self
            .bindings
            .get(symbol.origin)?
            .get(&symbol)?
            .value
            .declaration
            .definition
        {
            Definition::Namespace(uri) => Some(uri),
            _ => None,
        };
        let first = symbols().next();
        if symbols()
            .skip(1)
            .all(|other| uri(other).is_some() && uri(other) == first.and_then(uri))
        {
            return Ok(first);
        }
        let layers = origins
            .iter()
            .map(|origin| self.layers[*origin].name.clone())
            .collect();
        Err(Problem::Conflict {
            sort: sort.noun(),
            name: name.to_owned(),
            layers,
            verbs: "a declaration of its own",
        })
    }

    /// The problem with a name that means nothing in a layer's text.
    pub fn unknown(&self, layer: LayerId, sort: Sort, name: &str, built_in: &[&str]) -> Problem {
        let ancestors = self.layers[layer].lineage.iter();
        let mut keepers = ancestors.filter(|ancestor| {
            let mut names = self.names(**ancestor, sort);
            **ancestor != layer && names.any(|known| known == name)
        });
        match keepers.next() {
            Some(keeper) => Problem::Private {
                sort: sort.noun(),
                name: name.to_owned(),
                layer: self.layers[*keeper].name.clone(),
            },
            None => {
                let mut known: Vec<&str> = self.names(layer, sort).collect();
                known.extend(built_in);
                Problem::unknown(sort.noun(), name, known)
            }
        }
    }

    pub fn names(&self, layer: LayerId, sort: Sort) -> impl Iterator<Item = &'l str> {
        let private = &self.private[layer];
        let inherited = self.inheritable[layer].keys();
        private
            .keys()
            .chain(inherited.filter(|key| !private.contains_key(key)))
            .filter(move |(of, _)| *of == sort)
            .map(|(_, name)| *name)
    }
}

impl Binding<'_> {
    pub fn name(&self) -> &Word {
        &self.declaration.name
    }

    pub fn site(&self) -> Site {
        self.file.site(self.name().span)
    }
}

fn refuse_second_touch<T>(
    versions: Option<&Rivals<T>>,
    symbol: &Symbol<'_>,
    layer: LayerId,
) -> Result<(), Problem> {
    super::history::refuse_second_touch(
        versions.map_or(&[], Rivals::as_slice),
        symbol.sort.noun(),
        symbol.name,
        layer,
    )
}

/// Parents that have only added to one vocabulary do not conflict: their child has all the values.
fn unite_additions(rivals: &mut Rivals<Binding<'_>>) {
    let [first, _, ..] = &rivals[..] else {
        return;
    };
    let shares_start =
        |rival: &Rc<Version<Binding<'_>>>| rival.value.stated_by == first.value.stated_by;
    if !rivals.iter().all(shares_start) {
        return;
    }
    let values = rivals.iter().flat_map(|rival| &rival.value.values);
    let values: indexmap::IndexSet<&str> = values.copied().collect();
    let latest = rivals.iter().max_by_key(|rival| rival.last_layer());
    let binding = Binding {
        values: values.into_iter().collect(),
        ..latest.unwrap_or(first).value.clone()
    };
    *rivals = smallvec![Rc::new(Version::uniting(rivals, binding))];
}
