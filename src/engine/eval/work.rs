//! The work that a rule may still do, so that no profile or package can keep a check running for
//! ever.

use std::cell::Cell;

use super::context::{Environment, Halt};
use crate::base::cancellation::Cancellation;
use crate::base::cause::Gap;
use crate::base::limits::Limit;
use crate::read::xml::Node;

/// `--max-work` is granted for each so many nodes, so that a rule whose work is linear never runs
/// out.
const NODES_PER_GRANT: u64 = 500_000;
/// About what a node takes in a METS file.
const BYTES_PER_NODE: u64 = 25;
/// Bytes of text whose reading or copying counts as one step.
const BYTES_PER_STEP: usize = 16;
/// Steps between two looks at the cancellation, which take about a millisecond.
const INSTALMENT: u64 = 1 << 16;

pub(super) struct Work {
    grant: u64,
    /// The nodes of the package tree and the METS files, which any rule may read.
    shared_nodes: u64,
    allowed: u64,
    /// What may be spent before the next look at the cancellation.
    at_hand: Cell<u64>,
    /// The rest of what is left.
    reserve: Cell<u64>,
    cancellation: Cancellation,
}

impl Work {
    pub fn new(environment: Environment<'_>) -> Self {
        let documents = environment.documents;
        let mets_nodes = documents.mets_size / BYTES_PER_NODE;
        let shared_nodes = mets_nodes + documents.tree().root().extent() as u64;
        Self {
            grant: environment.options.limits.work,
            shared_nodes,
            allowed: 0,
            at_hand: Cell::new(0),
            reserve: Cell::new(0),
            cancellation: environment.options.limits.cancellation.clone(),
        }
    }

    /// Grants the full allowance for a document.
    pub fn renew(&mut self, root: Node<'_>) {
        let nodes = self.shared_nodes + root.extent() as u64;
        self.allowed = self.grant.saturating_mul(nodes.div_ceil(NODES_PER_GRANT));
        self.leave(self.allowed);
    }

    #[inline]
    pub fn spend(&self, steps: usize) -> Result<(), Halt> {
        match self.at_hand.get().checked_sub(steps as u64) {
            Some(rest) => self.at_hand.set(rest),
            None => self.spend_from_reserve(steps as u64)?,
        }
        Ok(())
    }

    #[cold]
    fn spend_from_reserve(&self, steps: u64) -> Result<(), Halt> {
        // No report is made now, so the rule only needs to stop.
        if self.cancellation.is_requested() {
            return Err(Halt::Limit(Gap::LeftOut("the check was cancelled")));
        }
        let left = self.left().checked_sub(steps);
        self.leave(left.ok_or_else(|| self.exhausted())?);
        Ok(())
    }

    #[inline]
    fn leave(&self, left: u64) {
        let at_hand = if self.cancellation.is_requested() {
            0
        } else {
            left.min(INSTALMENT)
        };
        self.at_hand.set(at_hand);
        self.reserve.set(left - at_hand);
    }

    /// Since the last renewal.
    pub fn spent(&self) -> u64 {
        self.allowed - self.left()
    }

    pub fn left(&self) -> u64 {
        self.at_hand.get() + self.reserve.get()
    }

    /// Counts text that has been read. If that was too much, the next step fails.
    #[inline]
    pub fn count_text(&self, text: &str) {
        let steps = (text.len() / BYTES_PER_STEP) as u64;
        match self.at_hand.get().checked_sub(steps) {
            Some(rest) => self.at_hand.set(rest),
            None => self.count_on_reserve(steps),
        }
    }

    #[cold]
    fn count_on_reserve(&self, steps: u64) {
        self.leave(self.left().saturating_sub(steps));
    }

    #[cold]
    fn exhausted(&self) -> Halt {
        Halt::Limit(Gap::Limit {
            limit: Limit::Work,
            what: format!("it takes more than the limit of {} steps", self.allowed).into(),
        })
    }
}
