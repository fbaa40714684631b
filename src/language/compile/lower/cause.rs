//! The declarations of what follows from what.

use super::{Frame, Lowerer};
use crate::language::compile::ir::{Consequence, Expr};
use crate::language::compile::merge::Rules;
use crate::language::compile::problem::Problem;
use crate::language::syntax::{Explains, ItemKind, Word};

impl<'l> Lowerer<'l, '_> {
    /// Those of all layers, parents first. `tables` has the rules of every layer.
    pub fn consequences(&mut self, tables: &[Rules<'l>]) -> Vec<Consequence> {
        let layers = self.scopes.layers;
        let mut consequences = Vec::new();
        for layer in &layers[self.top].in_force {
            for (file, item) in layers[*layer].items() {
                let ItemKind::Cause(cause) = &item.kind else {
                    continue;
                };
                let mut frame = self.frame(*layer, file);
                let causes = self.rules_named(&cause.rules, &frame, tables);
                for line in &cause.explains {
                    let effects = self.rules_named(&line.rules, &frame, tables);
                    consequences.push(Consequence {
                        causes: causes.clone(),
                        effects: (!line.rules.is_empty()).then_some(effects),
                        place: self.place_of_effects(line, &mut frame),
                        is_within: line.is_within,
                    });
                }
            }
        }
        consequences
    }

    fn place_of_effects(&mut self, line: &'l Explains, frame: &mut Frame<'l>) -> Expr {
        let Some(written) = &line.place else {
            return Expr::context();
        };
        let place = self.planned(written, frame, true);
        self.expect_nodes(place.ty, frame, written.span);
        place
    }

    fn rules_named(&mut self, ids: &[Word], frame: &Frame<'l>, tables: &[Rules<'l>]) -> Vec<usize> {
        let known = &tables[frame.layer];
        for id in ids
            .iter()
            .filter(|id| !known.contains_key(id.text.as_str()))
        {
            let problem = Problem::unknown("rule", &id.text, known.keys().copied());
            self.report(problem, frame, id.span);
        }
        let in_force = &tables[self.top];
        ids.iter()
            .filter_map(|id| in_force.get_index_of(id.text.as_str()))
            .collect()
    }
}
