//! Among placements with the same peak and no more moves, prefers one that spreads the items of each index or topic.
//!
//! *Bunching* is the sum, over groups and nodes, of the squared number of copies. Moves and swaps are made for as long
//! as one lowers it.

use std::collections::BTreeMap;

use diskfit_core::work::{Work, cost};

use super::placement::Placement;

pub(super) fn spread(placement: &mut Placement<'_>, caps: &[u64], work: &mut Work) {
    let problem = placement.problem;
    if problem.items.iter().all(|item| item.group == item.color) || (problem.has_layout && placement.moves == 0) {
        return;
    }
    let mut spreader = Spreader { placement, caps, counts: BTreeMap::new() };
    (0..problem.copies).for_each(|copy| spreader.count_in(copy, 1));
    let mut has_gained = true;
    while std::mem::take(&mut has_gained) {
        // The copies that move anyway have the most choice, so they go first.
        for novelty in [1, 0] {
            for copy in 0..problem.copies {
                let node = spreader.placement.copies[copy].node;
                if work.is_out() {
                    return;
                } else if spreader.placement.novelty(copy, node) == novelty
                    && let Some((to, other)) = spreader.step(copy, work)
                {
                    spreader.shift(copy, to);
                    other.into_iter().for_each(|other| spreader.shift(other, node));
                    has_gained = true;
                }
            }
        }
    }
}

struct Spreader<'a, 'b> {
    placement: &'b mut Placement<'a>,
    caps: &'b [u64],
    /// The copies of each group on each node.
    counts: BTreeMap<(usize, usize), usize>,
}

impl Spreader<'_, '_> {
    fn count_in(&mut self, copy: usize, change: isize) {
        let count = self.counts.entry((self.placement.item(copy).group, self.placement.copies[copy].node)).or_default();
        *count = count.saturating_add_signed(change);
    }

    fn shift(&mut self, copy: usize, to: usize) {
        self.count_in(copy, -1);
        self.placement.shift(copy, to);
        self.count_in(copy, 1);
    }

    /// The copies on `node` that are of the same group as `copy`.
    fn count(&self, copy: usize, node: usize) -> isize {
        self.counts.get(&(self.placement.item(copy).group, node)).map_or(0, |&count| count as isize)
    }

    /// Half of the fall in bunching if `copy` goes to `to`.
    fn gain(&self, copy: usize, to: usize, work: &mut Work) -> isize {
        work.spend(2, cost::LOOKUP);
        self.count(copy, self.placement.copies[copy].node) - self.count(copy, to) - 1
    }

    /// A node where `copy` lowers the bunching, and the copy that must come back from there, if any.
    fn step(&self, copy: usize, work: &mut Work) -> Option<(usize, Option<usize>)> {
        let (placement, caps, from) = (&*self.placement, self.caps, self.placement.copies[copy].node);
        work.spend(1, cost::LOOKUP);
        if self.count(copy, from) < 2 {
            return None;
        }
        for &to in &placement.problem.open {
            let (gain, moves) = (self.gain(copy, to, work), placement.added_moves(copy, to));
            if gain <= 0 || !placement.allows(copy, to) {
                continue;
            } else if moves <= 0 && placement.has_room(to, caps[to], copy, None) {
                return Some((to, None));
            }
            work.spend(placement.held[to].len(), cost::STEP);
            for &other in &placement.held[to] {
                if placement.has_room(to, caps[to], copy, Some(other))
                    && placement.has_room(from, caps[from], other, Some(copy))
                    && moves + placement.added_moves(other, from) <= 0
                    && placement.item(other).group != placement.item(copy).group
                    && placement.allows(other, from)
                    && gain + self.gain(other, from, work) > 0
                {
                    return Some((to, Some(other)));
                }
            }
        }
        None
    }
}
