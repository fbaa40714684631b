//! The work that a rule may still do, so that no profile or package can keep a check running for
//! ever.

use std::cell::Cell;

use super::context::{Environment, Halt};
use crate::base::cause::Gap;
use crate::base::limits::Limit;
use crate::read::documents::Kind;
use crate::read::xml::Node;

/// `--max-work` is granted for each so many nodes, so that a rule whose work is linear never runs
/// out.
const NODES_PER_GRANT: u64 = 500_000;
/// About what a node takes in a METS file.
const BYTES_PER_NODE: u64 = 25;
/// Bytes of text whose reading or copying counts as one step.
const BYTES_PER_STEP: usize = 16;

pub(super) struct Work {
    grant: u64,
    /// The nodes of the package tree and the METS files, which any rule may read.
    shared_nodes: u64,
    allowed: u64,
    left: Cell<u64>,
}

impl Work {
    pub fn new(environment: Environment<'_>) -> Self {
        let documents = environment.documents;
        let mets_files = [Kind::PackageMets, Kind::RepresentationMets]
            .into_iter()
            .flat_map(|kind| documents.files(&kind));
        let largest = environment.options.limits.xml_size;
        let mets_nodes: u64 = mets_files
            .map(|file| documents.package.size(file).min(largest) / BYTES_PER_NODE)
            .sum();
        let shared_nodes = mets_nodes + documents.tree().root().extent() as u64;
        Self {
            grant: environment.options.limits.work,
            shared_nodes,
            allowed: 0,
            left: Cell::new(0),
        }
    }

    /// Grants the full allowance for a document.
    pub fn renew(&mut self, root: Node<'_>) {
        let nodes = self.shared_nodes + root.extent() as u64;
        self.allowed = self.grant.saturating_mul(nodes.div_ceil(NODES_PER_GRANT));
        self.left.set(self.allowed);
    }

    #[inline]
    pub fn spend(&self, steps: usize) -> Result<(), Halt> {
        self.left.set(
            self.left
                .get()
                .checked_sub(steps as u64)
                .ok_or_else(|| self.exhausted())?,
        );
        Ok(())
    }

    /// Since the last renewal.
    pub fn spent(&self) -> u64 {
        self.allowed - self.left.get()
    }

    pub fn left(&self) -> u64 {
        self.left.get()
    }

    /// Counts text that has been read. If that was too much, the next step fails.
    #[inline]
    pub fn count_text(&self, text: &str) {
        self.left.set(
            self.left
                .get()
                .saturating_sub((text.len() / BYTES_PER_STEP) as u64),
        );
    }

    #[cold]
    fn exhausted(&self) -> Halt {
        Halt::Limit(Gap::Limit {
            limit: Limit::Work,
            what: format!("it takes more than the limit of {} steps", self.allowed).into(),
        })
    }
}
