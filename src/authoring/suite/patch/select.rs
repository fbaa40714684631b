//! Evaluates a patch's XPath as a rule of the profile under test would.

use std::collections::BTreeMap;

use super::error::{PatchError, XPathError};
use crate::base::cause::Gap;
use crate::engine::check::{CheckOptions, with_environment};
use crate::engine::eval::{Evaluator, Halt};
use crate::language::compile::{CompileOptions, Profile};
use crate::read::package::Package;
use crate::read::xml::{Document, Node};

pub(super) fn select<'d>(
    profile: &Profile,
    xpath: &str,
    document: &'d Document,
) -> Result<Vec<Node<'d>>, PatchError> {
    evaluate(profile, xpath, document).map_err(|cause| PatchError::XPath {
        xpath: xpath.to_owned(),
        cause,
    })
}

fn evaluate<'d>(
    profile: &Profile,
    xpath: &str,
    document: &'d Document,
) -> Result<Vec<Node<'d>>, XPathError> {
    let query = profile.query(xpath, &CompileOptions::default())?;
    let nothing_else = Package::in_memory("", BTreeMap::new());
    with_environment(&nothing_else, &CheckOptions::default(), |environment| {
        let mut evaluator = Evaluator::new(&query.program, environment);
        let value = evaluator.evaluate_at(&query.expression, document.root())?;
        let nodes = value
            .nodes()
            .ok_or(XPathError::NotNodes(value.ty().noun()))?;
        let own = nodes
            .iter()
            .filter(|node| std::ptr::eq(node.document(), document));
        Ok(own.map(|node| document.node(node.index())).collect())
    })
}

impl From<Halt> for XPathError {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Fault(cause) => Self::Meaningless(cause.to_string().into()),
            Halt::Limit(gap) | Halt::NotChecked(gap) => Self::Unfinished(Gap::clone(&gap)),
            Halt::Unreadable(_) | Halt::Deferred => Self::NeedsOtherFile,
        }
    }
}
