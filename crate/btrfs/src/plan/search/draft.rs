//! A plan in the making: the commands so far, and the pool that they leave.

use std::rc::Rc;

use crate::plan::model::{Action, Kind, Layout, Member, Obstacle};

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
    /// The pool had no room for any data at the start, and no balance has run since.
    pub(super) was_full: bool,
}

impl Draft {
    pub(crate) fn new(layout: Layout) -> Self {
        let was_full = layout.is_wholly_full();
        Self { was_full, layout: Rc::new(layout), steps: Vec::new(), successions: Vec::new(), is_reordered: false }
    }

    pub(super) fn then(&self, action: Action) -> Result<Self, Obstacle> {
        // Several troubles call for dropping empty chunks, and only moving data can leave new ones.
        let mut since_a_move = self.steps.iter().rev().take_while(|step| step.moved == 0);
        if matches!(action, Action::DropEmpty { .. }) && since_a_move.any(|step| step.action == action) {
            return Ok(self.clone());
        }
        // On Linux, the first balance of a pool that was wholly full can fail for lack of space, although disks with
        // room have been added. Dropping empty chunks first cures some cases, and the script deals with the rest.
        if self.was_full && matches!(action, Action::Balance { .. }) {
            return Self { was_full: false, ..self.clone() }
                .then_all(&[Action::DropEmpty { kind: Kind::Data }, action]);
        }
        let (layout, moved) = self.layout.after(action)?;
        let mut steps = self.steps.clone();
        steps.push(Rc::new(DraftStep { action, moved, disks: layout.disks.clone() }));
        Ok(Self { layout: Rc::new(layout), steps, successions: self.successions.clone(), ..*self })
    }

    pub(super) fn then_all(&self, actions: &[Action]) -> Result<Self, Obstacle> {
        actions.iter().try_fold(self.clone(), |draft, &action| draft.then(action))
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
