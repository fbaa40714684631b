//! The general entities of a DOCTYPE, and whether a document may use them as it does.

use foldhash::HashMap;
use memchr::{memchr, memchr_iter};

use crate::base::cause::Cause;
use crate::base::limits::Limit;
use crate::read::xml::error::Refusal;
use crate::read::xml::markup;
use crate::read::xml::syntax::{self, IllFormed, quoted};

const MAX_ENTITIES: usize = 256;
const MAX_NESTING: usize = 10;
const PREDEFINED: [&str; 5] = ["amp", "lt", "gt", "quot", "apos"];

pub(super) enum Entity {
    /// With its replacement text.
    Internal(String),
    External,
    /// An external one that is not XML.
    Unparsed,
}

#[derive(Default)]
pub(crate) struct Entities {
    by_name: HashMap<String, Entity>,
    declarations: usize,
    /// Whether a part of the DTD that is not read may declare more.
    pub(super) may_be_declared_elsewhere: bool,
}

impl Entities {
    /// The first declaration of a name holds.
    pub(super) fn declare(&mut self, name: &str, entity: Entity) -> Result<(), Cause> {
        self.declarations += 1;
        if self.declarations > MAX_ENTITIES {
            let what =
                format!("the file declares more than {MAX_ENTITIES} entities, which is the limit");
            return Err(Cause::fixed_limit(what));
        }
        if !PREDEFINED.contains(&name) {
            self.by_name.entry(name.to_owned()).or_insert(entity);
        }
        Ok(())
    }

    /// The replacement text, or why a reference to this name cannot be expanded.
    pub fn text_of(&self, name: &str) -> Result<&str, Cause> {
        let about = |what: &str| format!("the entity `&{};` {what}", quoted(name));
        Err(match self.by_name.get(name) {
            Some(Entity::Internal(text)) => return Ok(text),
            Some(Entity::Unparsed) => {
                Cause::defect(about("is not XML, so no reference may name it"))
            }
            None if !self.may_be_declared_elsewhere => Cause::defect(about("is not declared")),
            Some(Entity::External) | None => Cause::lacking(about(
                "has no value in the file, and external entities are never read",
            )),
        })
    }

    /// Checks each reference from `start` on, and that all expand to at most `max_size` bytes.
    pub(in crate::read::xml) fn check_uses(
        &self,
        text: &str,
        start: usize,
        max_size: u64,
    ) -> Result<(), Refusal> {
        let mut meter = ExpansionMeter {
            entities: self,
            open: Vec::new(),
            sizes: HashMap::default(),
        };
        let mut size = 0_u64;
        for usage in uses(&text[start..], Setting::Content) {
            let offset = start + usage.offset;
            let added = meter
                .size(usage)
                .map_err(|cause| Refusal::new(offset, cause))?;
            size = size.saturating_add(added);
            if size > max_size {
                let what = format!("entities expand to more than the limit of {max_size} bytes");
                return Err(Refusal::new(offset, Cause::limit(Limit::EntitySize, what)));
            }
        }
        Ok(())
    }
}

/// Where a reference stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Setting {
    Content,
    AttributeValue,
}

#[derive(Clone, Copy)]
struct EntityUse<'t> {
    offset: usize,
    name: &'t str,
    setting: Setting,
}

struct ExpansionMeter<'t> {
    entities: &'t Entities,
    /// The entities that are being expanded, the innermost last.
    open: Vec<&'t str>,
    sizes: HashMap<(&'t str, Setting), u64>,
}

impl<'t> ExpansionMeter<'t> {
    /// The bytes that a reference stands for, at most.
    fn size(&mut self, usage: EntityUse<'t>) -> Result<u64, Cause> {
        let EntityUse { name, setting, .. } = usage;
        if let Some(size) = self.sizes.get(&(name, setting)) {
            return Ok(*size);
        }
        let text = self.checked_text(usage)?;
        self.open.push(name);
        let mut size = text.len() as u64;
        for inner in uses(text, setting) {
            size = size.saturating_add(self.size(inner)?);
        }
        self.open.pop();
        self.sizes.insert((name, setting), size);
        Ok(size)
    }

    fn checked_text(&self, usage: EntityUse<'t>) -> Result<&'t str, Cause> {
        let defect = |what| Cause::defect(format!("the entity `&{};` {what}", quoted(usage.name)));
        let is_in_value = usage.setting == Setting::AttributeValue;
        let entity = self.entities.by_name.get(usage.name);
        if is_in_value && matches!(entity, Some(Entity::External)) {
            return Err(defect(
                "is external, so the value of an attribute cannot hold it",
            ));
        }
        let text = self.entities.text_of(usage.name)?;
        if self.open.contains(&usage.name) {
            Err(defect("refers to itself"))
        } else if self.open.len() == MAX_NESTING {
            let what = format!("entities nest more than {MAX_NESTING} deep, which is the limit");
            Err(Cause::fixed_limit(what))
        } else if is_in_value && text.contains('<') {
            Err(IllFormed::MarkupInValue.into())
        } else if !is_balanced(text) {
            Err(defect("holds only a part of an element"))
        } else {
            Ok(text)
        }
    }
}

/// The references that need a declaration. The parser judges any that are ill-formed.
fn uses(text: &str, outside_tags: Setting) -> impl Iterator<Item = EntityUse<'_>> {
    pieces(text).flat_map(move |(start, piece)| {
        let (searched, setting) = match piece.as_bytes() {
            [b'<', b'!' | b'?', ..] => ("", outside_tags),
            [b'<', ..] => (piece, Setting::AttributeValue),
            _ => (piece, outside_tags),
        };
        memchr_iter(b'&', searched.as_bytes()).filter_map(move |offset| {
            let rest = &searched[offset + 1..];
            let name = &rest[..rest.find(|next| !syntax::continues_name(next))?];
            let is_reference = rest[name.len()..].starts_with(';') && syntax::is_local_name(name);
            (is_reference && !PREDEFINED.contains(&name)).then_some(EntityUse {
                offset: start + offset,
                name,
                setting,
            })
        })
    })
}

/// Whether each element that starts in the text ends in it, and no other.
fn is_balanced(text: &str) -> bool {
    let mut depth = 0_usize;
    for (start, piece) in pieces(text) {
        match piece.as_bytes() {
            [b'<', ..] if markup::end(text, start).is_none() => return false,
            [b'<', b'/', ..] if depth == 0 => return false,
            [b'<', b'/', ..] => depth -= 1,
            [b'<', b'!' | b'?', ..] | [b'<', .., b'/', b'>'] => {}
            [b'<', ..] => depth += 1,
            _ => {}
        }
    }
    depth == 0
}

/// Each piece of markup and each run of text, with its offset.
fn pieces(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let start = next;
        let end = match text.as_bytes()[start..] {
            [] => return None,
            [b'<', ..] => markup::end(text, start),
            ref rest => memchr(b'<', rest).map(|length| start + length),
        };
        next = end.unwrap_or(text.len());
        Some((start, &text[start..next]))
    })
}
