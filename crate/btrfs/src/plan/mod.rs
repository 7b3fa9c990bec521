//! The commands that change or repair a pool.
//!
//! Data that fits is not enough: btrfs writes a chunk anew before it frees the old one, so every move needs working
//! room, and a move that lacks it can turn the pool read-only. A command therefore enters a plan only after it has
//! been tried on a model of the pool. Room is not enough either: commands that all succeed can leave a pool that does
//! not survive its next failure. So a plan is offered only once a checker has found it sound. `docs/btrfs-plans.md`
//! has the rules.
//!
//! ```text
//! changes ─► change (checked) ─► search ─► check, scenarios ─► Planned ─► words ─► Plan
//!                                  │ tries each command on
//! Instance ──────────────────────► model
//! ```

mod change;
mod check;
pub(crate) mod description;
mod model;
mod planned;
mod planner;
mod refusal;
mod search;
#[cfg(test)]
mod tests;
mod words;

use diskfit_core::{Result, size::GIB};

pub use self::description::{DiskAfter, Need, Plan, Preparation, Step, Variable};
use self::{planned::Outcome, planner::Planner};
pub(crate) use self::{
    planned::{Planned, StepKind},
    words::{describe, outline, summary},
};
use crate::{
    Instance,
    assessment::{Assessment, metadata::Headroom},
    pool::Pool,
};

/// Plans the instance's changes or, with none, its repair. `assessment` is of the pool as it is. If there is no plan,
/// `seeks_disks` asks for the costly search for the disks that would allow one.
pub(crate) fn plan(instance: &Instance, assessment: &Assessment, seeks_disks: bool) -> Result<Planned> {
    let planner = Planner::new(instance, assessment)?;
    let (pool, layout) = planner.likeliest();
    let outcome = match refusal::refusal(pool, assessment) {
        Some(refusal) => Outcome::Refused(refusal),
        None if refusal::should_wait_for_balance(pool, layout) => Outcome::NothingToDo,
        None => planner.run(seeks_disks),
    };
    let (start, usable_bytes) = match &outcome {
        Outcome::Steps(steps) => {
            let after = Pool::new(&steps.draft.layout.to_instance(pool))?;
            (layout.with_detached(&steps.detached), after.usable_bytes().saturating_sub(steps.shortfall))
        }
        _ => (layout.clone(), assessment.capacity.usable),
    };
    Ok(Planned { instance: pool.clone(), start, is_unsettled: planner.is_unsettled(), outcome, usable_bytes })
}

/// Whether a balance would let more fit in the pool as it is. Only the planner judges that, so that no finding promises
/// a balance which the plan lacks. `planned` is for the instance's changes.
pub(crate) fn balance_helps(instance: &Instance, assessment: &Assessment, planned: &Planned) -> Result<bool> {
    if assessment.headroom == Headroom::Full || instance.has_missing_disk() {
        return Ok(false);
    }
    if instance.changes.is_empty() {
        return Ok(planned.has_step(StepKind::Spread));
    }
    if assessment.capacity.balanced <= assessment.capacity.usable + GIB / 2 {
        return Ok(false);
    }
    let unchanged = Instance { changes: Vec::new(), ..instance.clone() };
    Ok(plan(&unchanged, assessment, false)?.has_step(StepKind::Spread))
}
