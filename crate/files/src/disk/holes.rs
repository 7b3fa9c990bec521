//! Free space, as runs that never touch one another.

use std::collections::BTreeSet;

use super::{
    run::Run,
    slab::Slot,
    tree::{Found, RunTree},
};

/// A free run. It is good until the holes next change.
#[derive(Clone, Copy)]
pub(crate) struct Hole {
    slot: Slot,
    pub(crate) run: Run,
}

impl From<Found> for Hole {
    fn from(found: Found) -> Self {
        Self { slot: found.slot, run: found.into() }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Holes {
    by_start: RunTree,
    /// The same holes by length and then start, from the first time that best fit is asked for.
    by_length: Option<BTreeSet<(u32, u32)>>,
    free: u32,
}

impl Holes {
    pub(crate) fn free(&self) -> u32 {
        self.free
    }

    pub(crate) fn count(&self) -> u32 {
        self.by_start.len()
    }

    pub(crate) fn longest(&self) -> u32 {
        self.by_start.longest()
    }

    /// Bytes that a clone takes. The nodes of a B-tree are at least half full.
    pub(crate) fn clone_bytes(&self) -> usize {
        self.by_start.clone_bytes() + self.by_length.as_ref().map_or(0, |set| 2 * set.len() * size_of::<Run>())
    }

    pub(crate) fn lowest(&self) -> Option<Hole> {
        self.by_start.first().map(Hole::from)
    }

    pub(crate) fn starting_at(&self, start: u32) -> Option<Hole> {
        let [_, next] = self.by_start.around(start.into());
        next.map(Hole::from).filter(|hole| hole.run.start == start)
    }

    /// The lowest hole that starts at or after `from` and holds `length` blocks.
    pub(crate) fn first_fit(&self, from: u32, length: u32) -> Option<Hole> {
        self.by_start.first_fit(from.into(), length.max(1)).map(Hole::from)
    }

    /// The smallest hole that holds `length` blocks, and of those the lowest.
    pub(crate) fn best_fit(&mut self, length: u32) -> Option<Hole> {
        let by_length = self.by_length.get_or_insert_with(|| {
            let mut set = BTreeSet::new();
            self.by_start.visit(&mut |hole, _| _ = set.insert((hole.length, hole.key as u32)));
            set
        });
        let &(_, start) = by_length.range((length, 0)..).next()?;
        self.starting_at(start)
    }

    /// Takes the first `most` blocks of a hole, or all if it has fewer.
    pub(crate) fn take(&mut self, hole: Hole, most: u32) -> Run {
        let taken = Run { start: hole.run.start, length: most.min(hole.run.length) };
        self.free -= taken.length;
        self.reshape(hole, Run { start: taken.end(), length: hole.run.length - taken.length });
        taken
    }

    pub(crate) fn release(&mut self, run: Run) {
        if run.length == 0 {
            return;
        }
        self.free += run.length;
        let [before, after] = self.by_start.around(run.start.into());
        let before = before.map(Hole::from).filter(|hole| hole.run.end() == run.start);
        let after = after.map(Hole::from).filter(|hole| hole.run.start == run.end());
        let start = before.map_or(run.start, |hole| hole.run.start);
        let joined = Run { start, length: after.map_or(run.end(), |hole| hole.run.end()) - start };
        match (before, after) {
            (Some(before), Some(after)) => {
                self.reshape(after, Run::default());
                self.reshape(before, joined);
            }
            (Some(hole), None) | (None, Some(hole)) => self.reshape(hole, joined),
            (None, None) => {
                self.by_start.insert(run.start.into(), run.length, 0);
                self.refile(Run::default(), run);
            }
        }
    }

    /// Changes a hole into `run`, or removes it if that is empty.
    fn reshape(&mut self, hole: Hole, run: Run) {
        match run.length {
            0 => self.by_start.remove(hole.slot),
            length => self.by_start.adjust(hole.slot, i64::from(run.start) - i64::from(hole.run.start), length),
        }
        self.refile(hole.run, run);
    }

    fn refile(&mut self, old: Run, new: Run) {
        let Some(by_length) = &mut self.by_length else { return };
        by_length.remove(&(old.length, old.start));
        if new.length > 0 {
            by_length.insert((new.length, new.start));
        }
    }
}
