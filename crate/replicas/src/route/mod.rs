//! The way from today's layout to a placement, in one tier.
//!
//! A node must have room for a copy before that copy leaves its old node. On full nodes the best placement may
//! therefore be out of reach, and the route then leads to the best state that can be reached instead.

mod batches;
mod order;
mod shortfall;

use diskfit_core::work::Work;

use crate::{
    search::{Search, placement::Placement},
    solution::Move,
};

/// A move of a copy of the tier's item `item`. It lacks `from` if the copy is new, and `to` if it is dropped.
#[derive(Clone, Copy)]
struct Step {
    item: usize,
    from: Option<usize>,
    to: Option<usize>,
}

/// Where a route ends.
pub(crate) enum End<'a> {
    /// At the placement that was asked for.
    Target,
    /// Short of it, at this one.
    Short(Placement<'a>),
    /// Nowhere: today's layout breaks a rule, and no moves were found that mend it.
    Stuck,
}

pub(crate) struct Route<'a> {
    /// By batch, and with the instance's numbers for the items.
    pub moves: Vec<Move>,
    pub end: End<'a>,
}

/// No node receives more than `arrivals` copies in one batch.
pub(crate) fn route<'a>(search: &Search<'a>, target: &Placement<'a>, arrivals: u64, work: &mut Work) -> Route<'a> {
    if !search.problem.has_layout {
        return Route { moves: Vec::new(), end: End::Target };
    }
    let (steps, end) = match work.within(work.left() / 2, |work| order::order(target, work)) {
        Ok(steps) => (steps, End::Target),
        Err(begun) => match shortfall::best_reachable(search, &begun, work) {
            Some((steps, reached)) => (steps, End::Short(reached)),
            None => (Vec::new(), End::Stuck),
        },
    };
    Route { moves: batches::batches(search.problem, &steps, arrivals), end }
}
