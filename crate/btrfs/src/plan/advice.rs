//! What a result says of the plan.

use diskfit_core::{Result, size::GIB};

use super::{
    description::Plan,
    planned::{Planned, StepKind},
    planner::plan,
    refusal::refusal,
    words,
};
use crate::{
    Instance,
    assessment::{Assessment, metadata::Headroom},
};

pub(crate) struct Advice {
    pub(crate) plan: Plan,
    /// What the plan does in one sentence, or why there is none. `None` if there is nothing to do.
    pub(crate) outline: Option<String>,
    pub(crate) steps: Vec<StepKind>,
    /// A balance would let more fit in the pool as it is.
    pub(crate) balance_helps: bool,
}

impl Advice {
    /// Plans the instance's changes or, with none, its repair.
    pub(crate) fn new(instance: &Instance, assessment: &Assessment) -> Result<Self> {
        if let Some(advice) = Self::without_planner(instance, assessment) {
            return Ok(advice);
        }
        let planned = plan(instance, assessment, true)?;
        Ok(Self {
            plan: words::describe(assessment, &planned),
            outline: words::outline(assessment, &planned),
            steps: planned.step_kinds(),
            balance_helps: balance_helps(instance, assessment, &planned)?,
        })
    }

    /// The advice for a pool that has no data on any listed disk, and no changes. `None` for any other.
    pub(crate) fn without_planner(instance: &Instance, assessment: &Assessment) -> Option<Self> {
        if instance.is_in_use() || !instance.changes.is_empty() {
            return None;
        }
        let refused = refusal(instance, assessment).map(words::refused);
        let plan = Plan {
            possible: refused.is_none(),
            summary: refused.clone().unwrap_or_else(|| words::nothing_to_do(instance).into()),
            usable_bytes: assessment.capacity.usable,
            ..Plan::default()
        };
        Some(Self { plan, outline: refused, steps: Vec::new(), balance_helps: false })
    }

    pub(crate) fn has_step(&self, kind: StepKind) -> bool {
        self.steps.contains(&kind)
    }
}

/// Only the planner judges this, so that no finding promises a balance which the plan lacks. `planned` is for the
/// instance's changes.
fn balance_helps(instance: &Instance, assessment: &Assessment, planned: &Planned) -> Result<bool> {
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
