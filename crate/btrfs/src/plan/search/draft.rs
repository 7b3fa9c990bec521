//! A plan in the making: the commands so far, and the pool that they leave.

use std::rc::Rc;

use crate::plan::model::{Action, Aim, Layout, Member, NUDGE, Obstacle, State};

/// A command that has been tried and found to work.
pub(crate) struct DraftStep {
    pub(crate) action: Action,
    pub(crate) moved: u64,
    /// The disks afterwards.
    pub(crate) disks: Vec<Member>,
}

/// Cheap to clone, so that several ways onward can be compared.
#[derive(Clone)]
pub(crate) struct Draft {
    pub(crate) layout: Rc<Layout>,
    pub(crate) steps: Vec<Rc<DraftStep>>,
    /// Disks that were replaced by adding another and removing them, each with that other.
    pub(super) successions: Vec<(usize, usize)>,
    /// The changes could not be made in the order given.
    pub(crate) is_reordered: bool,
}

impl Draft {
    pub(crate) fn new(layout: Layout) -> Self {
        Self { layout: Rc::new(layout), steps: Vec::new(), successions: Vec::new(), is_reordered: false }
    }

    pub(super) fn then(&self, action: Action) -> Result<Self, Obstacle> {
        // Several troubles call for dropping empty chunks, and only moving data can leave new ones.
        let mut since_a_move = self.steps.iter().rev().take_while(|step| step.moved == 0);
        if matches!(action, Action::DropEmpty { .. }) && since_a_move.any(|step| step.action == action) {
            return Ok(self.clone());
        }
        let (layout, moved) = self.layout.after(action)?;
        let mut steps = self.steps.clone();
        steps.push(Rc::new(DraftStep { action, moved, disks: layout.disks.clone() }));
        Ok(Self { layout: Rc::new(layout), steps, successions: self.successions.clone(), ..*self })
    }

    pub(super) fn then_all(&self, actions: &[Action]) -> Result<Self, Obstacle> {
        actions.iter().try_fold(self.clone(), |draft, &action| draft.then(action))
    }

    /// The pool after the same steps, if it begins as this scenario has it.
    pub(crate) fn run_in(&self, scenario: &Layout) -> Result<Layout, Obstacle> {
        let actions: Vec<Action> = self.steps.iter().map(|step| step.action).collect();
        scenario.with_places(self.layout.disks.len()).after_all(&actions)
    }

    /// Where the first step is that Linux can fail by mistake: a balance that is the first to move a chunk of a pool
    /// that was wholly full.
    ///
    /// Such a pool remembers that its largest free extent was small (`max_extent_size`), and adding a disk does not
    /// clear that. The balance waits for a new chunk, is woken just before that clears it, and gives up.
    pub(crate) fn fragile_balance(&self, start: &Layout) -> Option<usize> {
        let is_exempt = |action| matches!(action, Action::Replace { .. } | Action::Resize { aim: Aim::Nudge, .. });
        let first = self.steps.iter().position(|step| step.moved > 0 && !is_exempt(step.action))?;
        (matches!(self.steps[first].action, Action::Balance { .. }) && start.is_wholly_full()).then_some(first)
    }

    /// The same steps, with a full disk shrunk a little and grown again before a fragile balance. A shrink tries a
    /// chunk again if it fails to move, and by then the pool has forgotten that it was full.
    pub(crate) fn nudged(&self, start: &Layout) -> Option<Self> {
        let actions: Vec<Action> = self.steps.iter().map(|step| step.action).collect();
        let (before, after) = actions.split_at(self.fragile_balance(start)?);
        let draft = Self::new(start.with_places(self.layout.disks.len())).then_all(before).ok()?;
        let is_full =
            |disk: &Member| disk.state == State::Present && disk.size >= 8 * NUDGE && disk.used() + NUDGE > disk.size;
        let disk = draft.layout.disks.iter().position(is_full)?;
        let whole = draft.layout.disks[disk].size;
        let resizes = [whole - NUDGE, whole].map(|size| Action::Resize { disk, size, aim: Aim::Nudge });
        let Self { layout, steps, .. } = draft.then_all(&resizes).ok()?.then_all(after).ok()?;
        Some(Self { layout, steps, ..self.clone() })
    }

    /// Whether a step so far has brought, resized or taken out a disk.
    pub(super) fn has_moved_disks(&self) -> bool {
        let moves = |action| {
            matches!(
                action,
                Action::Add { .. } | Action::Replace { .. } | Action::Resize { .. } | Action::Remove { .. }
            )
        };
        self.steps.iter().any(|step| moves(step.action))
    }

    pub(crate) fn moved(&self) -> u64 {
        self.steps.iter().map(|step| step.moved).sum()
    }
}

/// The draft that moves least, and of those the first.
pub(super) fn cheapest(drafts: impl IntoIterator<Item = Draft>) -> Option<Draft> {
    drafts.into_iter().min_by_key(Draft::moved)
}
