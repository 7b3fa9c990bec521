//! Exhaustive search for a few moves that bring a layout within given caps.
//!
//! A node that is over its cap or its storage must give up one of today's copies. The search tries each of them on
//! each other node, and turns back once the nodes must give up more copies than there are moves left. Some order of
//! any set of moves keeps the rules on hosts and zones at every step (see `route::order`), so nothing is lost by insisting on that.

use std::cmp::Reverse;

use diskfit_core::{
    sort,
    work::{Work, cost},
};

use super::{exact::Outcome, placement::Placement};

/// Past this many moves, the search could not finish.
const MOST_MOVES: usize = 12;

/// Whether `start` is today's layout, copy for copy, and the moves are few.
pub(super) fn applies(start: &Placement<'_>, limit: usize) -> bool {
    limit <= MOST_MOVES && start.moves == 0 && start.problem.departures(0) == Some(0)
}

pub(super) fn search<'a>(start: &Placement<'a>, caps: &[u64], limit: usize, work: &mut Work) -> Outcome<'a> {
    let falling = |held: &Vec<usize>| {
        let (mut by_demand, mut by_size) = (held.clone(), held.clone());
        sort::by_key(&mut by_demand, |&copy| Reverse(start.item(copy).demand));
        sort::by_key(&mut by_size, |&copy| Reverse(start.item(copy).size));
        (by_demand, by_size)
    };
    work.spend(start.copies.len(), cost::ALLOCATION);
    let (today, is_pinned) = (start.held.iter().map(falling).collect(), vec![false; start.copies.len()]);
    let mut search = Search { placement: start.clone(), caps, today, is_pinned, work };
    match search.relieve(limit) {
        true => Outcome::Found(search.placement),
        false if work.is_out() => Outcome::Undecided,
        false => Outcome::NoneExists,
    }
}

struct Search<'a, 'b> {
    placement: Placement<'a>,
    caps: &'b [u64],
    /// Each node's copies in the layout, by falling demand and by falling size.
    today: Vec<(Vec<usize>, Vec<usize>)>,
    /// The copies that have moved, and those whose moves have all been tried.
    is_pinned: Vec<bool>,
    work: &'b mut Work,
}

impl Search<'_, '_> {
    /// The fewest copies that `node` must give up if it gains this much. Over [`MOST_MOVES`] if none would do.
    fn departures(&self, node: usize, demand: u64, size: u64) -> usize {
        let Self { placement, caps, today, is_pinned, .. } = self;
        let fewest = |mut excess: u64, copies: &[usize], amount: &dyn Fn(usize) -> u64| {
            let (mut movable, mut count) = (copies.iter().filter(|&&copy| !is_pinned[copy]), 0);
            while excess > 0 && count <= MOST_MOVES {
                let Some(&copy) = movable.next() else { return MOST_MOVES + 1 };
                (excess, count) = (excess.saturating_sub(amount(copy)), count + 1);
            }
            count
        };
        let load = (placement.loads[node] + demand).saturating_sub(caps[node]);
        let size = (placement.sizes[node] + size).saturating_sub(placement.problem.nodes[node].storage);
        let for_load = fewest(load, &today[node].0, &|copy| placement.item(copy).demand);
        for_load.max(fewest(size, &today[node].1, &|copy| placement.item(copy).size))
    }

    /// True if at most `moves` more bring every node within its limits. Otherwise everything is left as it was.
    fn relieve(&mut self, moves: usize) -> bool {
        let needs: Vec<usize> = (0..self.caps.len()).map(|node| self.departures(node, 0, 0)).collect();
        self.work.spend(needs.len() + 4, cost::STEP);
        let needed: usize = needs.iter().sum();
        let over = (0..needs.len()).filter(|&node| needs[node] > 0);
        let Some(from) = over.min_by_key(|&node| self.today[node].0.len()) else { return true };
        let mut tried = Vec::new();
        for place in 0..self.today[from].0.len() {
            // Each copy that has been tried is pinned, so the node must give up more of the others. Stop once that
            // takes too many moves.
            if needed - needs[from] + self.departures(from, 0, 0) > moves || self.work.is_out() {
                break;
            }
            let copy = self.today[from].0[place];
            if std::mem::replace(&mut self.is_pinned[copy], true) {
                continue;
            }
            tried.push(copy);
            let item = self.placement.item(copy);
            self.work.spend(needs.len(), cost::STEP);
            for (to, &need) in needs.iter().enumerate().filter(|&(to, _)| to != from) {
                let at_least = needed - 1 - need + self.departures(to, item.demand, item.size);
                if at_least < moves && self.placement.novelty(copy, to) > 0 && self.placement.allows(copy, to) {
                    self.placement.shift(copy, to);
                    if self.relieve(moves - 1) {
                        return true;
                    }
                    self.placement.shift(copy, from);
                }
            }
        }
        tried.into_iter().for_each(|copy| self.is_pinned[copy] = false);
        false
    }
}
