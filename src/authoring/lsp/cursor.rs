//! A position in a buffer, with the word there and the names in its reach.

use super::Request;
use super::workspace::Home;
use crate::language::compile::{Builtin, BuiltinId, Rule, Sort, Visible};
use crate::language::syntax::{Role, Span, Spot, Unfinished};

pub(super) struct Cursor<'r> {
    pub request: &'r Request<'r>,
    pub offset: usize,
    /// The name at the cursor, with its `$` or `@`. It may be empty.
    pub word: Span,
    pub item: Unfinished<'r>,
    /// Nothing where the item cannot be brought to an end, as where only a keyword can follow.
    pub spot: Option<Spot>,
    pub home: Home<'r>,
    pub visible: Vec<Visible<'r>>,
}

impl<'r> Cursor<'r> {
    pub fn new(request: &'r Request<'r>, offset: usize) -> Option<Self> {
        let text = &request.buffer.text;
        let word = word_at(text, offset);
        let sigil = sigil_of(&text[word.start..word.end]);
        let item = Unfinished::new(&text[..word.start], sigil, &request.buffer.items)?;
        let home = request.workspace.home_of(request.buffer)?;
        Some(Self {
            request,
            offset,
            word,
            spot: item.spot(),
            item,
            home,
            visible: home.draft.visible(home.layer),
        })
    }

    pub fn text(&self) -> &'r str {
        &self.request.buffer.text
    }

    pub fn sigil(&self) -> &'r str {
        sigil_of(&self.text()[self.word.start..self.word.end])
    }

    /// The word without its sigil.
    pub fn name(&self) -> &'r str {
        &self.text()[self.word.start + self.sigil().len()..self.word.end]
    }

    pub fn role(&self) -> &Role {
        match &self.spot {
            Some(spot) if spot.role == Role::Literal && names_a_kind(spot) => &Role::Kind,
            Some(spot) => &spot.role,
            None => &Role::Other,
        }
    }

    pub fn declarations(&self, sort: Sort) -> impl Iterator<Item = &Visible<'r>> {
        self.visible.iter().filter(move |one| one.sort == sort)
    }

    pub fn declaration(&self, sort: Sort, name: &str) -> Option<&Visible<'r>> {
        self.declarations(sort)
            .find(|one| one.declaration.name.text == name)
    }

    pub fn rule(&self, id: &str) -> Option<&'r Rule> {
        self.home
            .draft
            .profile
            .rules
            .iter()
            .find(|rule| rule.id == id)
    }
}

fn names_a_kind(spot: &Spot) -> bool {
    let call = spot.calls.last().filter(|call| call.arguments == 1);
    let function = call.and_then(|call| Builtin::function_named(&call.name));
    function
        .is_some_and(|function| matches!(function.id, BuiltinId::Documents | BuiltinId::FilesOf))
}

fn sigil_of(word: &str) -> &str {
    &word[..usize::from(word.starts_with(['$', '@']))]
}

/// One colon joins a prefix to its name, and two end an axis.
fn word_at(text: &str, offset: usize) -> Span {
    let is_in_name = |next: char| next.is_alphanumeric() || "-_.:".contains(next);
    let (before, after) = text.split_at(offset);
    let typed = &before[before.trim_end_matches(is_in_name).len()..];
    let typed = typed.rsplit("::").next().unwrap_or_default();
    let start = offset - typed.trim_start_matches(['-', '.', ':']).len();
    let after = if start == offset {
        &after[sigil_of(after).len()..]
    } else {
        after
    };
    let rest = &after[..after.len() - after.trim_start_matches(is_in_name).len()];
    let rest = rest
        .split("::")
        .next()
        .unwrap_or_default()
        .trim_end_matches(':');
    Span {
        start: start - usize::from(text[..start].ends_with(['$', '@'])),
        end: text.len() - after.len() + rest.len(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_has_its_sigil_and_prefix_but_no_axis() {
        for (marked, expected) in [
            ("a/@xlink:hr|ef = 1", "@xlink:href"),
            ("a/@xlink:|", "@xlink:"),
            ("1 + |$größe]", "$größe"),
            ("$|", "$"),
            ("child::fi|le/x", "file"),
            ("chi|ld::file", "child"),
            ("./|", ""),
            ("𝄞-a|", "a"),
            ("extends csip-2.|0.4,", "csip-2.0.4"),
        ] {
            let text = marked.replace('|', "");
            let word = word_at(&text, marked.find('|').unwrap());
            assert_eq!(&text[word.start..word.end], expected);
        }
    }
}
