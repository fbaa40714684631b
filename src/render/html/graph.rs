//! Lays a directed graph out in ranks, so that its arrows point one way and pass between the boxes.

const GAP: f64 = 12.0;
const ATTEMPTS: usize = 24;
const SWEEPS: usize = 12;

/// A box, or the lane in which an arrow crosses a rank.
#[derive(Default)]
pub(super) struct Slot {
    pub rank: usize,
    /// Its middle, across the ranks.
    pub middle: f64,
    breadth: f64,
    neighbours: Vec<usize>,
}

pub(super) struct Arrangement {
    /// The boxes first, in their given order.
    pub slots: Vec<Slot>,
    /// The slots that each arrow passes, from its start to its end.
    pub routes: Vec<Vec<usize>>,
    pub breadth: f64,
}

/// Each box's rank: one more than that of all it points to, but for the arrows that close a cycle.
pub(super) fn ranks(count: usize, arrows: &[(usize, usize)]) -> Vec<usize> {
    fn visit(
        node: usize,
        arrows: &[(usize, usize)],
        is_seen: &mut [bool],
        ranks: &mut [Option<usize>],
    ) {
        if std::mem::replace(&mut is_seen[node], true) {
            return;
        }
        let targets = || {
            arrows
                .iter()
                .filter(|(from, _)| *from == node)
                .map(|(_, to)| *to)
        };
        for target in targets() {
            visit(target, arrows, is_seen, ranks);
        }
        ranks[node] = Some(
            targets()
                .filter_map(|target| ranks[target])
                .max()
                .map_or(0, |rank| rank + 1),
        );
    }
    let mut is_seen = vec![false; count];
    let mut found = vec![None; count];
    for node in 0..count {
        visit(node, arrows, &mut is_seen, &mut found);
    }
    let mut ranks: Vec<usize> = found.into_iter().flatten().collect();
    // A box that points to nothing moves next to what points to it.
    for node in (0..count).filter(|node| arrows.iter().all(|(from, to)| from != node || to == node))
    {
        let sources = arrows
            .iter()
            .filter(|(from, to)| *to == node && *from != node);
        ranks[node] = sources
            .map(|(from, _)| ranks[*from].saturating_sub(1))
            .min()
            .unwrap_or(0);
    }
    ranks
}

/// The best of a few layouts that start from different orders.
pub(super) fn arrange(ranks: &[usize], breadths: &[f64], arrows: &[(usize, usize)]) -> Arrangement {
    let attempt = |number| {
        let layout = arrange_from(number, ranks, breadths, arrows);
        ((layout.crossings(), layout.breadth as u64), layout)
    };
    (1..ATTEMPTS)
        .map(attempt)
        .fold(
            attempt(0),
            |best, next| if next.0 < best.0 { next } else { best },
        )
        .1
}

fn arrange_from(
    attempt: usize,
    ranks: &[usize],
    breadths: &[f64],
    arrows: &[(usize, usize)],
) -> Arrangement {
    let boxes = ranks.iter().zip(breadths).map(|(&rank, &breadth)| Slot {
        rank,
        breadth,
        ..Slot::default()
    });
    let mut slots: Vec<Slot> = boxes.collect();
    let routes = arrows
        .iter()
        .map(|(from, to)| route(&mut slots, *from, *to))
        .collect();
    let mut rows = vec![Vec::new(); ranks.iter().max().map_or(0, |last| last + 1)];
    for (index, slot) in slots.iter_mut().enumerate() {
        // A shuffle that is the same on every run.
        slot.middle = (index * index * attempt % 31) as f64;
        rows[slot.rank].push(index);
    }
    // Sweeps that look only back find a good order, and those that look both ways straighten the
    // arrows.
    for sweep in 0..SWEEPS {
        for row in &rows {
            let is_heeded =
                |own, other| sweep >= SWEEPS / 2 || (other < own) == sweep.is_multiple_of(2);
            settle(&mut slots, row, is_heeded);
        }
        rows.reverse();
    }
    Arrangement {
        breadth: close_up(&mut slots),
        slots,
        routes,
    }
}

/// Starts the slots at 0 and removes the empty bands between parts that have drifted. Gives the
/// breadth of all.
fn close_up(slots: &mut [Slot]) -> f64 {
    let start = |slot: &Slot| slot.middle - slot.breadth / 2.0;
    let mut in_order: Vec<&mut Slot> = slots.iter_mut().collect();
    in_order.sort_by(|one, other| start(one).total_cmp(&start(other)));
    let mut shift = in_order.first().map_or(0.0, |first| start(first));
    let mut end = 0.0;
    for slot in in_order {
        shift = f64::max(shift, start(slot) - end - GAP);
        slot.middle -= shift;
        end = f64::max(end, slot.middle + slot.breadth / 2.0);
    }
    end
}

impl Arrangement {
    fn crossings(&self) -> usize {
        let ends = |pair: &[usize]| {
            let one = &self.slots[pair[0]];
            let other = &self.slots[pair[1]];
            if one.rank < other.rank {
                (one, other)
            } else {
                (other, one)
            }
        };
        let pieces: Vec<(&Slot, &Slot)> = self
            .routes
            .iter()
            .flat_map(|route| route.windows(2))
            .map(ends)
            .collect();
        let crossed_by = |one: &(&Slot, &Slot)| {
            let beside = pieces.iter().filter(|other| other.0.rank == one.0.rank);
            beside
                .filter(|other| one.0.middle < other.0.middle && one.1.middle > other.1.middle)
                .count()
        };
        pieces.iter().map(crossed_by).sum()
    }
}

fn route(slots: &mut Vec<Slot>, from: usize, to: usize) -> Vec<usize> {
    let start = slots[from].rank;
    let end = slots[to].rank;
    let mut route = vec![from];
    for step in 1..start.abs_diff(end) {
        route.push(slots.len());
        slots.push(Slot {
            rank: if start < end {
                start + step
            } else {
                start - step
            },
            ..Slot::default()
        });
    }
    route.extend((from != to).then_some(to));
    for pair in route.windows(2) {
        slots[pair[0]].neighbours.push(pair[1]);
        slots[pair[1]].neighbours.push(pair[0]);
    }
    route
}

/// Moves a rank's slots as near to the mean of their neighbours as they can come without touching.
fn settle(slots: &mut [Slot], row: &[usize], is_heeded: impl Fn(usize, usize) -> bool) {
    let wish = |slot: &Slot| {
        let heeded = slot
            .neighbours
            .iter()
            .map(|other| &slots[*other])
            .filter(|other| is_heeded(slot.rank, other.rank));
        let (sum, count) = heeded.fold((0.0, 0.0), |(sum, count), other| {
            (sum + other.middle, count + 1.0)
        });
        if count > 0.0 {
            sum / count
        } else {
            slot.middle
        }
    };
    let mut wishes: Vec<(f64, usize)> = row
        .iter()
        .map(|index| (wish(&slots[*index]), *index))
        .collect();
    wishes.sort_by(|one, other| one.0.total_cmp(&other.0));
    // Packed tight, each slot wishes for a shift. Runs of slots that would overlap share the mean
    // of theirs.
    let mut runs: Vec<(f64, usize)> = Vec::new();
    let mut end = 0.0;
    for (wish, index) in &wishes {
        let slot = &mut slots[*index];
        slot.middle = end + slot.breadth / 2.0;
        end += slot.breadth + GAP;
        let mut sum = wish - slot.middle;
        let mut count = 1;
        while let Some(last) = runs.pop_if(|last| last.0 / last.1 as f64 > sum / count as f64) {
            sum += last.0;
            count += last.1;
        }
        runs.push((sum, count));
    }
    let shifts = runs
        .into_iter()
        .flat_map(|(sum, count)| std::iter::repeat_n(sum / count as f64, count));
    for ((_, index), shift) in wishes.iter().zip(shifts) {
        slots[*index].middle += shift;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arrows_go_rank_by_rank_and_nothing_overlaps() {
        let mut chance = fastrand::Rng::with_seed(5);
        for _ in 0..200 {
            let count = chance.usize(1..20);
            let arrows: Vec<_> = (0..count * 2)
                .map(|_| (chance.usize(..count), chance.usize(..count)))
                .collect();
            let Arrangement { slots, routes, .. } =
                arrange(&ranks(count, &arrows), &vec![40.0; count], &arrows);
            for pair in routes.iter().flat_map(|route| route.windows(2)) {
                assert_eq!(
                    slots[pair[0]].rank.abs_diff(slots[pair[1]].rank),
                    1,
                    "{arrows:?}"
                );
            }
            for (index, one) in slots.iter().enumerate() {
                for other in slots[..index].iter().filter(|other| other.rank == one.rank) {
                    assert!(
                        (one.middle - other.middle).abs() > (one.breadth + other.breadth) / 2.0,
                        "{arrows:?}"
                    );
                }
            }
        }
    }
}
