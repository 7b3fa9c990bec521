//! Searching again until a plan has room in every scenario.

use std::cell::Cell;

use diskfit_core::size::GIB;

use super::{draft::Draft, order::search, request::Request, room::WIDEST_MARGIN};
use crate::plan::model::{FEW_DISKS, Layout, Obstacle};

/// The room on each disk that the search does not count on, in the order tried.
const MARGINS: [u64; 4] = [0, GIB, 3 * GIB, WIDEST_MARGIN];
const MARGINS_FOR_MANY_DISKS: [u64; 2] = [0, WIDEST_MARGIN];
/// The work allowed for the searches in scenarios that failed, together.
const WORK_IN_SCENARIOS: u64 = 2_000_000;

/// A draft that passes the request's check, and has room in every scenario.
pub(crate) struct Sure {
    pub(crate) draft: Draft,
    /// What the pool then holds in the worst of them.
    pub(crate) least: u64,
}

/// If a plan fails in a scenario, or holds much less there, the search is made again with a wider margin. If that does
/// not help, it is made in the scenario that failed. The plan that is sure to hold most is kept.
pub(crate) fn sure_plan(request: &Request<'_>, scenarios: &[Layout]) -> Result<Sure, Obstacle> {
    // The draft that a search returns is the last that passed.
    let (failed, least) = (Cell::new(None), Cell::new(0));
    let check = |draft: &Draft| {
        (request.check)(draft)?;
        least.set(least_held(draft, scenarios).map_err(|(obstacle, scenario)| {
            failed.set(Some(scenario));
            obstacle
        })?);
        Ok(())
    };
    let mut best: Result<Sure, Obstacle> = Err(Obstacle::NoRoom);
    let mut hardest: Option<&Layout> = None;
    let is_large = request.layout.disks.len() > FEW_DISKS;
    let margins = if is_large { &MARGINS_FOR_MANY_DISKS[..] } else { &MARGINS };
    // In a large pool, a search in a scenario is too slow for a trial.
    let rounds: &[bool] = if request.is_trial && is_large { &[false] } else { &[false, true] };
    for &is_in_scenario in rounds {
        let allowance = request.layout.with_allowance(WORK_IN_SCENARIOS);
        for &margin in margins {
            let mut request = Request { check: &check, ..request.clone() };
            if is_in_scenario {
                let falls_short = |sure: &Sure| is_much_more(sure.draft.layout.best_capacity(), sure.least);
                let Some(scenario) = hardest.filter(|_| best.as_ref().map_or(true, falls_short)) else { break };
                request.layout = scenario.searched_like(&allowance);
            }
            request.layout.margin = margin;
            let found = search(&request).map(|draft| Sure { draft, least: least.get() });
            if found.is_ok() && request.is_trial {
                return found;
            }
            let is_close = found.as_ref().is_ok_and(|sure| is_much_more(sure.draft.layout.capacity(), sure.least));
            let is_better = |old: &Sure| found.as_ref().is_ok_and(|new| is_much_more(new.least, old.least));
            if best.as_ref().map_or(found.is_ok() || !is_in_scenario, is_better) {
                best = found;
            }
            match failed.take() {
                None if !is_close && !is_in_scenario => break,
                scenario => hardest = scenario.or(hardest),
            }
        }
    }
    best
}

impl Sure {
    /// The same with [`Draft::nudged`], if that is as sure and holds about as much.
    pub(crate) fn nudged(self, request: &Request<'_>, scenarios: &[Layout]) -> Self {
        let draft = self.draft.nudged(&request.layout).filter(|draft| (request.check)(draft).is_ok());
        let nudged = draft.and_then(|draft| Some(Self { least: least_held(&draft, scenarios).ok()?, draft }));
        nudged.filter(|nudged| !is_much_more(self.least, nudged.least)).unwrap_or(self)
    }
}

/// The least that the pool holds after the draft in any scenario, or the first scenario in which it fails.
fn least_held<'a>(draft: &Draft, scenarios: &'a [Layout]) -> Result<u64, (Obstacle, &'a Layout)> {
    scenarios.iter().try_fold(draft.layout.capacity(), |least, scenario| {
        Ok(least.min(draft.run_in(scenario).map_err(|obstacle| (obstacle, scenario))?.capacity()))
    })
}

fn is_much_more(capacity: u64, other: u64) -> bool {
    capacity > other + other / 50 + GIB / 2
}
