//! The waivers that did nothing for any package of a batch.

use indexmap::IndexMap;

use crate::engine::report::{WaiverResult, WaiverState};

#[derive(Debug, Default)]
pub(crate) struct IdleWaivers {
    /// By source, rule and place.
    seen: IndexMap<(String, String, Option<String>), WaiverResult>,
}

impl IdleWaivers {
    pub fn add(&mut self, waivers: &[WaiverResult]) {
        for waiver in waivers {
            let key = (
                waiver.source.clone(),
                waiver.rule.clone(),
                waiver.place.clone(),
            );
            let known = self.seen.entry(key).or_insert_with(|| waiver.clone());
            // A waiver that has expired is idle, whatever it did in earlier runs.
            if known.state == WaiverState::Unused || waiver.state == WaiverState::Expired {
                known.clone_from(waiver);
            }
        }
    }

    pub fn into_list(self) -> Vec<WaiverResult> {
        self.seen
            .into_values()
            .filter(|waiver| waiver.state != WaiverState::Used)
            .collect()
    }
}

impl WaiverResult {
    /// What is wrong with an idle waiver.
    pub(crate) fn complaint(&self) -> String {
        let fate = match (self.state, &self.expires) {
            (WaiverState::Expired, Some(day)) => &format!("expired after {day}"),
            _ => "is unused: no package needed it",
        };
        format!("the waiver of {} at {} {fate}", self.rule, self.source)
    }
}
