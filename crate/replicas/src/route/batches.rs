//! Groups a list of moves into batches whose moves may run at once.
//!
//! The list is first cut into rounds. All of a round's arrivals fit before any of its departures has freed room, so its
//! moves may run in any order, as long as those of one item keep theirs. A round is then spread over as many batches as
//! it takes for each item to move once in a batch, and for no node to receive too many copies.

use std::collections::BTreeMap;

use diskfit_core::sort;

use super::Step;
use crate::{problem::Problem, search::placement::Placement, solution::Move};

/// `steps` can be made one after another.
pub(super) fn batches(problem: &Problem, steps: &[Step], most_arrivals: u64) -> Vec<Move> {
    let mut sizes = Placement::new(problem, &problem.homes()).sizes;
    // The first batch in which each node has a place left, and the first that each item may join.
    let (mut first_open, mut next_free) = (vec![0; problem.nodes.len()], vec![0; problem.items.len()]);
    let mut arrivals = BTreeMap::<(usize, usize), usize>::new();
    let (mut round_start, mut first_batch, mut batch_count) = (0, 0, 0);
    let mut moves = Vec::new();
    for (index, &Step { item, from, to }) in steps.iter().enumerate() {
        let size = problem.items[item].size;
        if to.is_some_and(|to| sizes[to] + size > problem.nodes[to].storage) {
            for step in &steps[round_start..index] {
                step.from.into_iter().for_each(|from| sizes[from] -= problem.items[step.item].size);
            }
            (round_start, first_batch) = (index, batch_count);
        }
        let mut batch = first_batch.max(next_free[item]);
        if let Some(to) = to {
            let is_full = |batch: usize| arrivals.get(&(to, batch)).is_some_and(|&count| count as u64 >= most_arrivals);
            let open_from = |batch: usize| (batch..).find(|&batch| !is_full(batch)).unwrap_or(batch);
            first_open[to] = open_from(first_open[to].max(first_batch));
            batch = open_from(batch.max(first_open[to]));
            *arrivals.entry((to, batch)).or_default() += 1;
            sizes[to] += size;
        }
        (next_free[item], batch_count) = (batch + 1, batch_count.max(batch + 1));
        moves.push(Move { color: problem.items[item].color, from, to, batch });
    }
    sort::by_key(&mut moves, |step| step.batch);
    moves
}
