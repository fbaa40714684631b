//! Validates rows against a `Grammar`, as they pass.

use super::grammar::{AttributeUse, Grammar, Particle, Root, Type};
use super::simple::Refusal;
use super::{Found, Violation};
use crate::read::siard::data::{deeper, shown};
use crate::read::siard::scan::{Attribute, Cell, Head, Row, Rows, Tag, mark};
use crate::read::xsd::XSI_NAMESPACE;

impl Root {
    /// Tells whether the root is the element that the grammar declares. If not, its content has no
    /// meaning.
    pub fn check(&self, head: &Head, found: &mut Found) -> bool {
        let root = head.root();
        let mut needs_library = false;
        let mut report = |message: &dyn Fn() -> String| {
            found
                .violations
                .add(0, || (head.line(), Violation::of(message())))
        };
        let name = root.local_name();
        let namespace = &*root.name().namespace;
        if name != "table" || namespace != self.namespace {
            report(&|| {
                format!(
                    "the root is `{name}` in `{namespace}`, expected `table` in `{}`",
                    self.namespace
                )
            });
            return false;
        }
        let names: Vec<_> = root
            .attributes()
            .map(|node| (node.name().qualified(), node.text(), node.name()))
            .collect();
        let attributes = names.iter().map(|(name, value, full)| Attribute {
            name,
            value,
            is_instance: &*full.namespace == XSI_NAMESPACE,
        });
        check_attributes(
            &self.attributes,
            attributes,
            &mut needs_library,
            &mut report,
        );
        found.needs_library |= needs_library;
        true
    }
}

impl Grammar {
    pub fn check_rows(&self, rows: Rows<'_>, found: &mut Found) {
        for row in rows.iter() {
            let mut walk = RowWalk {
                grammar: self,
                row,
                found,
            };
            if row.element.has(mark::FOREIGN) {
                walk.unexpected(row.element, row.element.tag(), "`row`");
            } else {
                walk.element(row.element, &self.types[self.row], row.element.tag());
            }
        }
        for stray in rows.strays() {
            RowWalk {
                grammar: self,
                row: stray,
                found,
            }
            .unexpected(stray.element, stray.element.tag(), "`row`");
        }
    }
}

struct RowWalk<'a, 'f> {
    grammar: &'a Grammar,
    row: Row<'a>,
    found: &'f mut Found,
}

impl<'a> RowWalk<'a, '_> {
    /// `cell` names the child of the row that holds the element, or the row itself.
    #[inline(always)]
    fn element(&mut self, element: Cell<'a>, content: &Type, cell: Tag) {
        if element.has_attributes() || !content.attributes.is_empty() {
            self.attributes(element, content, cell);
        }
        match &content.value {
            Some(_) if element.has_parts() => {
                if let Some(child) = element.children().next() {
                    self.unexpected(child, cell, "text alone");
                }
            }
            Some(value) => {
                if let Err(refusal) = value.check(element.written()) {
                    self.found.needs_library |= matches!(refusal, Refusal::TooLongToMatch);
                    self.report(element, cell, &|| {
                        let text = shown(element.written());
                        format!(
                            "`{}` holds `{text}`, expected {}",
                            element.name(),
                            value.expectation(refusal)
                        )
                    });
                }
            }
            None => self.sequence(element, &content.sequence, cell),
        }
    }

    #[inline(never)]
    fn attributes(&mut self, element: Cell<'a>, content: &Type, cell: Tag) {
        let mut needs_library = false;
        let mut report = |message: &dyn Fn() -> String| {
            self.report(element, cell, &|| {
                format!("in `{}`, {}", element.name(), message())
            });
        };
        check_attributes(
            &content.attributes,
            element.attributes(),
            &mut needs_library,
            &mut report,
        );
        self.found.needs_library |= needs_library;
    }

    #[inline(never)]
    fn sequence(&mut self, parent: Cell<'a>, mut particles: &[Particle], cell: Tag) {
        // An empty sequence allows no blanks either.
        let text = if particles.is_empty() {
            parent.written()
        } else {
            parent.written().trim_ascii()
        };
        if !text.is_empty() {
            self.report(parent, cell, &|| {
                format!(
                    "`{}` holds the text `{}`, expected elements alone",
                    parent.name(),
                    shown(text)
                )
            });
        }
        let is_row = parent.tag() == Tag::Row;
        for child in parent.children() {
            let cell = if is_row { child.tag() } else { cell };
            let next = particles
                .iter()
                .position(|particle| particle.tag == child.tag() || particle.is_required);
            let Some(index) = next.filter(|index| is_named(child, &particles[*index])) else {
                return self.unexpected(child, cell, &expectation(parent, particles));
            };
            let content = &self.grammar.types[particles[index].content];
            if child.has_parts() {
                deeper(|| self.element(child, content, cell))
            } else {
                self.element(child, content, cell)
            }
            particles = &particles[index + 1..];
        }
        if let Some(missing) = particles.iter().find(|particle| particle.is_required) {
            self.report(parent, cell, &|| {
                format!("`{}` lacks `{}`", parent.name(), missing.name)
            });
        }
    }

    #[cold]
    fn unexpected(&mut self, element: Cell<'a>, cell: Tag, expected: &str) {
        self.report(element, cell, &|| {
            let found = if element.has(mark::TEXT) {
                format!("the text `{}`", shown(element.written().trim_ascii()))
            } else if element.has(mark::FOREIGN) {
                format!("`{}` in another namespace", shown(element.name()))
            } else {
                format!("`{}`", shown(element.name()))
            };
            format!("found {found}, expected {expected}")
        });
    }

    #[cold]
    fn report(&mut self, element: Cell<'a>, cell: Tag, message: &dyn Fn() -> String) {
        let describe = || {
            (
                self.row.place_of(element).line,
                Violation {
                    cell,
                    message: message(),
                },
            )
        };
        self.found.violations.add(self.row.place().row, describe);
    }
}

#[inline]
fn is_named(element: Cell<'_>, particle: &Particle) -> bool {
    // `u1` and `r1` share their tag.
    let is_certain =
        || !matches!(particle.tag, Tag::Attribute(_)) || element.name().ends_with(&particle.name);
    element.tag() == particle.tag && !element.has(mark::FOREIGN) && is_certain()
}

fn expectation(parent: Cell<'_>, particles: &[Particle]) -> String {
    match (
        particles,
        particles.iter().position(|particle| particle.is_required),
    ) {
        ([], _) => format!("the end of `{}`", parent.name()),
        ([only], _) | ([only, ..], Some(0)) => format!("`{}`", only.name),
        ([first, ..], Some(last)) => {
            format!("one of `{}` to `{}`", first.name, particles[last].name)
        }
        ([first, .., last], None) => format!("one of `{}` to `{}`", first.name, last.name),
    }
}

fn check_attributes<'a>(
    declared: &[AttributeUse],
    attributes: impl Iterator<Item = Attribute<'a>> + Clone,
    needs_library: &mut bool,
    report: &mut impl FnMut(&dyn Fn() -> String),
) {
    for Attribute {
        name,
        value,
        is_instance,
    } in attributes.clone()
    {
        let instance_name = name
            .split_once(':')
            .filter(|_| is_instance)
            .map(|(_, local)| local);
        match (
            instance_name,
            declared.iter().find(|known| known.name == name),
        ) {
            (Some("schemaLocation" | "noNamespaceSchemaLocation"), _) => {}
            (Some("type"), _) => *needs_library = true,
            (_, None) => report(&|| format!("the attribute `{}` is not allowed", shown(name))),
            (_, Some(known)) => {
                if let Err(refusal) = known.value.check(value) {
                    *needs_library |= matches!(refusal, Refusal::TooLongToMatch);
                    report(&|| {
                        format!(
                            "the attribute `{name}` is `{}`, expected {}",
                            shown(value),
                            known.value.expectation(refusal)
                        )
                    });
                }
            }
        }
    }
    for required in declared.iter().filter(|known| known.is_required) {
        if !attributes
            .clone()
            .any(|attribute| attribute.name == required.name)
        {
            report(&|| format!("the attribute `{}` is missing", required.name));
        }
    }
}
