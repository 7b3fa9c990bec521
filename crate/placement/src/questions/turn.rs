//! The user's layout, judged against the sliding window and the optimum.

use std::{cmp::Ordering, ops::ControlFlow};

use diskfit_core::{Result, words::counted};
use serde::Serialize;

use super::{Memo, board::Board, remembered};
use crate::{
    Algorithm, Instance,
    max_flow::route_layout,
    problem::{Problem, served},
    solver, window,
    work::{DEFAULT_WORK, Work},
};

/// The clients that each of the three serves. None of them is held to `keep_all` or `max_moves`.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Score {
    pub(super) yours: u64,
    pub(super) window: u64,
    pub(super) best: u64,
    /// Whether `best` is proved to be the optimum.
    pub(super) optimal: bool,
    /// Whether the layout fits, and serves as many as `best`.
    pub(super) is_won: bool,
    pub(super) verdict: String,
    /// The layout, with its clients steered as well as possible.
    pub(super) board: Board,
}

/// `None` if the instance is too large for a board.
pub(super) fn score(instance: &Instance, memo: &mut Memo) -> Result<Option<Score>> {
    let layout = route_layout(instance, &instance.layout, &mut Work::new(DEFAULT_WORK));
    let Some(board) = Board::of(instance, || layout.copies) else { return Ok(None) };
    let yours: u64 = board.copies.iter().map(|copy| copy.clients).sum();
    let window = served(&window::place_all(&Problem::new(&instance.disks, &instance.demands())));
    let (best, optimal) = best(instance, memo)?;
    let is_won = layout.overfull_disk.is_none() && !board.copies.is_empty() && yours >= best;

    let clients = |count| counted(count, "client");
    let target = if optimal { "the optimum" } else { "the best found" };
    let against_window = match yours.cmp(&window) {
        Ordering::Less => format!("You are {} behind the sliding window", clients(window - yours)),
        Ordering::Equal => "You match the sliding window".into(),
        Ordering::Greater => format!("You beat the sliding window by {}", clients(yours - window)),
    };
    let verdict = match layout.overfull_disk {
        Some(disk) => format!("{} has more items than slots. Take one off to be scored.", instance.disk_name(disk)),
        None if board.copies.is_empty() => "The disks are empty.".into(),
        None if is_won && optimal => format!("{against_window}, and no layout serves more."),
        None if is_won => format!("{against_window}, and the search found no layout that serves more."),
        None => format!("{against_window}, and are {} short of {target}.", clients(best - yours)),
    };
    Ok(Some(Score { yours, window, best, optimal, is_won, verdict, board }))
}

/// The most that the search serves under no rule, and whether that is optimal.
fn best(instance: &Instance, memo: &mut Memo) -> Result<(u64, bool)> {
    let is_free = !instance.keep_all && instance.move_limit().is_none();
    if is_free && instance.algorithm == Algorithm::Best && instance.epsilon.is_none() {
        return remembered(instance, memo).map(|solution| (solution.served, solution.optimal));
    }
    let free = Instance { keep_all: false, max_moves: None, ..instance.clone() };
    let solution = solver::run(&free, Algorithm::Best, None, &mut |_| ControlFlow::Continue(()))?;
    Ok((solution.served, solution.optimal))
}
