//! What the planner decided, before any of it is put in words.

use super::{
    check::Audit,
    model::{Action, Aim, Layout, Member, Obstacle, Purpose, Role, State},
    search::Draft,
};
use crate::{Instance, assessment::Assessment, change::Conversion, health::Unwritable};

pub(crate) struct Planned {
    /// The pool that was planned for. If its profile is a guess, this has the likeliest under which data survives.
    pub(super) instance: Instance,
    /// That pool before the first step, once any disks that must go first are disconnected.
    pub(super) start: Layout,
    /// The pool may have any of several profiles.
    pub(super) is_unsettled: bool,
    pub(super) outcome: Outcome,
    /// The file data in the pool when it is full, after any steps.
    pub(crate) usable_bytes: u64,
}

#[allow(clippy::large_enum_variant, reason = "one is made for each plan")]
pub(super) enum Outcome {
    Steps(Steps),
    NothingToDo,
    /// The pool is in a state in which no step is to be run.
    Refused(Refusal),
    /// No steps were found.
    Blocked(Obstacle, Remedies),
}

/// The ways that were found to overcome an obstacle. Any one of them is enough.
#[derive(Default)]
pub(super) struct Remedies {
    /// The sizes of disks to add.
    pub(super) disks: Vec<u64>,
    /// How much data to delete.
    pub(super) deletion: Option<u64>,
    /// The profiles that a half-converted pool had before.
    pub(super) way_back: Option<Conversion>,
}

/// Steps that have room, and have passed the checker.
pub(super) struct Steps {
    /// The disks to disconnect first.
    pub(super) detached: Vec<usize>,
    pub(super) draft: Draft,
    pub(super) audit: Audit,
    /// How much less the pool may hold than in the draft.
    pub(super) shortfall: u64,
}

#[derive(Clone, Copy)]
pub(super) enum Refusal {
    DisksNotListed,
    DataLost,
    Damaged,
    /// A scrub cannot repair the stale disk, and it is not known which that is.
    StaleDiskUnknown,
    Unwritable(Unwritable),
    ReadOnlyUnexplained,
    OperationRunning,
    Zoned,
    /// mkfs would refuse these disks, so there is no pool to change.
    NoPool,
}

/// A kind of step, as a finding names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StepKind {
    CancelBalance,
    Add,
    /// Adds a spare, which a later step removes.
    Borrow,
    ReplaceMissing,
    Replace,
    DropMissing,
    Remove,
    Resize,
    Scrub,
    /// The noun for what is converted, and its new profile.
    Convert(&'static str, crate::Profile),
    DropEmpty,
    /// A balance that makes room for something else.
    MakeRoom,
    /// A balance so that more fits.
    Spread,
    PackMetadata,
}

impl Planned {
    pub(crate) fn is_possible(&self) -> bool {
        matches!(self.outcome, Outcome::Steps(_) | Outcome::NothingToDo)
    }

    /// How much more the pool holds after the steps. A difference that rounding or the order of chunks explains is none.
    pub(crate) fn gain_bytes(&self, assessment: &Assessment) -> i64 {
        const NEGLIGIBLE: u64 = 500;
        let now = assessment.capacity.usable;
        if self.usable_bytes.abs_diff(now) <= now / NEGLIGIBLE { 0 } else { self.usable_bytes as i64 - now as i64 }
    }

    fn draft(&self) -> Option<&Draft> {
        match &self.outcome {
            Outcome::Steps(steps) => Some(&steps.draft),
            _ => None,
        }
    }

    pub(super) fn actions(&self) -> Vec<Action> {
        self.draft().iter().flat_map(|draft| &draft.steps).map(|step| step.action).collect()
    }

    pub(crate) fn has_same_steps(&self, other: &Self) -> bool {
        self.actions() == other.actions()
    }

    /// The file data that the steps move or copy.
    pub(crate) fn moved_bytes(&self) -> u64 {
        self.draft().map_or(0, Draft::moved)
    }

    /// How many disks the steps bring for good.
    pub(crate) fn new_disks(&self) -> usize {
        let is_new =
            |action: &&Action| matches!(action, Action::Add { role: Role::New(_), .. } | Action::Replace { .. });
        self.actions().iter().filter(is_new).count()
    }

    /// The pool after the steps, if there are any.
    pub(crate) fn pool_after(&self) -> Option<Instance> {
        self.draft().map(|draft| draft.layout.to_instance(&self.instance))
    }

    /// What the steps do, each kind once, in order.
    pub(crate) fn step_kinds(&self) -> Vec<StepKind> {
        let mut kinds = Vec::new();
        let mut before = &self.start.disks;
        for step in self.draft().iter().flat_map(|draft| &draft.steps) {
            if let Some(kind) = step_kind(&self.instance, step.action, before)
                && !kinds.contains(&kind)
            {
                kinds.push(kind);
            }
            before = &step.disks;
        }
        kinds
    }

    pub(crate) fn has_step(&self, kind: StepKind) -> bool {
        self.step_kinds().contains(&kind)
    }
}

/// `before` are the disks before the action. Steps that only complete another have no kind of their own.
fn step_kind(instance: &Instance, action: Action, before: &[Member]) -> Option<StepKind> {
    Some(match action {
        Action::Add { role: Role::Spare(_), .. } => StepKind::Borrow,
        Action::Add { .. } => StepKind::Add,
        Action::Replace { disk, .. } if before[disk].state == State::Missing => StepKind::ReplaceMissing,
        Action::Replace { .. } => StepKind::Replace,
        Action::Remove { disk } if before[disk].state == State::Missing && instance.devices[disk].missing => {
            StepKind::DropMissing
        }
        Action::Remove { disk } if !matches!(before[disk].role, Role::Spare(_)) => StepKind::Remove,
        Action::Resize { disk, aim, .. } if before[disk].role == Role::Original && aim != Aim::Nudge => {
            StepKind::Resize
        }
        Action::Remove { .. } | Action::Resize { .. } | Action::MoveSystem { .. } => return None,
        Action::Balance { purpose: Purpose::Spread, .. } => StepKind::Spread,
        Action::Balance { .. } => StepKind::MakeRoom,
        Action::Convert { kind, profile, .. } => StepKind::Convert(kind.noun(), profile),
        Action::ConvertSystem { profile } => StepKind::Convert("the system chunks", profile),
        Action::PackMetadata { .. } => StepKind::PackMetadata,
        Action::DropEmpty { .. } => StepKind::DropEmpty,
        Action::Scrub => StepKind::Scrub,
        Action::CancelBalance => StepKind::CancelBalance,
    })
}
