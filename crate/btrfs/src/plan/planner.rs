//! From an instance to steps that have room and are sound, under every profile that the pool may have.

use diskfit_core::{size::GIB, words::Units};

use super::{
    change::{self, Task},
    check::{Audit, Proposal, check},
    model::{Action, Kind, Layout, Obstacle, State},
    planned::{Outcome, Planned, Remedies, Steps},
    refusal,
    search::{self, Draft, Request, Sure},
};
use crate::{
    Instance,
    assessment::{Assessment, metadata::Headroom},
    change::{Change, Conversion},
    condition::Failure,
    health,
    pool::Pool,
};

/// Plans the instance's changes or, with none, its repair. `assessment` is of the pool as it is. If there is no plan,
/// `seeks_disks` asks for the costly search for the disks that would allow one.
pub(crate) fn plan(instance: &Instance, assessment: &Assessment, seeks_disks: bool) -> diskfit_core::Result<Planned> {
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

struct Planner<'a> {
    assessment: &'a Assessment,
    tasks: Vec<Task>,
    /// The pool under each profile that it may have, the likeliest first. There is one unless the profile is a guess.
    pools: Vec<(Instance, Layout)>,
}

impl<'a> Planner<'a> {
    /// A profile under which data is lost is left out, because such a pool cannot be mounted to run any step.
    fn new(instance: &Instance, assessment: &'a Assessment) -> diskfit_core::Result<Self> {
        let surviving = assessment.candidates.iter().filter(|candidate| !candidate.loses_data);
        let under = |data| {
            // Nothing shows that the metadata is weaker than the data, so no step is spent on that.
            let (usual, matching) = (instance.metadata_profile(), instance.metadata_to_match(data));
            let is_weaker = instance.shape(usual).failures() < instance.shape(matching).failures();
            Instance { data, metadata: instance.metadata.or(is_weaker.then_some(matching)), ..instance.clone() }
        };
        let mut instances: Vec<Instance> = surviving.map(|candidate| under(candidate.profile)).collect();
        if instances.is_empty() {
            instances.push(instance.clone());
        }
        let with_layout = |instance: Instance| {
            let layout = Layout::new(&instance, &Pool::new(&instance)?, assessment.headroom == Headroom::Full);
            Ok((instance, layout))
        };
        let pools = instances.into_iter().map(with_layout).collect::<diskfit_core::Result<_>>()?;
        // Without the disks, the changes cannot be checked, and no plan is made.
        let tasks = if instance.unlisted().is_some() { Vec::new() } else { change::tasks(instance)? };
        Ok(Self { assessment, tasks, pools })
    }

    fn likeliest(&self) -> (&Instance, &Layout) {
        (&self.pools[0].0, &self.pools[0].1)
    }

    /// Whether the pool may have any of several profiles.
    fn is_unsettled(&self) -> bool {
        self.pools.len() > 1
    }

    fn run(&self, seeks_disks: bool) -> Outcome {
        if !self.assessment.is_in_use() && self.likeliest().0.changes.is_empty() {
            return Outcome::NothingToDo;
        }
        match self.find_steps(seeks_disks) {
            Ok(steps) if steps.draft.steps.is_empty() => Outcome::NothingToDo,
            Ok(steps) => Outcome::Steps(steps),
            Err((obstacle, remedies)) => Outcome::Blocked(obstacle, remedies),
        }
    }

    fn find_steps(&self, seeks_disks: bool) -> Result<Steps, (Obstacle, Remedies)> {
        let (instance, layout) = self.likeliest();
        let obstacle = match self.attempt(&[], &[]) {
            Ok(steps) => return Ok(steps),
            Err(obstacle) => obstacle,
        };
        match obstacle {
            // A disk that is disconnected gets no new chunks.
            Obstacle::OnlyCopy { .. } => {
                let is_present = |disk: &usize| layout.disks[*disk].state == State::Present;
                let leaves = |&disk: &usize| self.tasks.contains(&Task::Remove { disk });
                let leaving: Vec<usize> = (0..layout.disks.len()).filter(is_present).filter(leaves).collect();
                self.attempt(&leaving, &[]).map_err(|_| (obstacle, Remedies::default()))
            }
            Obstacle::NoRoom | Obstacle::TooFewDisks { .. } | Obstacle::TooMuchData { .. } if seeks_disks => {
                let unit = if instance.units() == Units::Binary { GIB } else { 1_000_000_000 };
                let check = |draft: &Draft| self.audit(&[], draft).map(drop);
                let request = self.request(&[], &check);
                let scenarios = layout.unmetered().scenarios(instance, &self.assessment.pool, &[], false);
                let confirm = |sizes: &[u64]| {
                    let adds = sizes.iter().map(|&size| Change::add(size));
                    self.can_plan(instance.changes.iter().cloned().chain(adds).collect())
                };
                let sizes = search::disks_to_add(&request, &scenarios, unit, &confirm);
                // Nothing can be written until metadata has room, so that is worth a disk for good.
                let is_stuck = layout.starved && instance.changes.is_empty() && !sizes.is_empty();
                if is_stuck && let Ok(steps) = self.attempt(&[], &sizes) {
                    return Ok(steps);
                }
                let excess = match obstacle {
                    Obstacle::NoRoom => Some(0),
                    Obstacle::TooMuchData { capacity } => Some(layout.stored(Kind::Data).saturating_sub(capacity)),
                    _ => None,
                };
                let deletion = excess.and_then(|excess| search::bytes_to_delete(&request, &scenarios, excess));
                Err((obstacle, Remedies { disks: sizes, deletion, way_back: self.way_back() }))
            }
            _ => Err((obstacle, Remedies::default())),
        }
    }

    /// The conversion that undoes a half-done one, if the user has chosen none and it has a plan.
    fn way_back(&self) -> Option<Conversion> {
        let (instance, layout) = self.likeliest();
        let former = |kind| {
            layout.layers_of(kind).map(|layer| layer.shape.profile).find(|&old| old != layout.wanted(kind).profile)
        };
        let back = Conversion { data: former(Kind::Data), metadata: former(Kind::Metadata) };
        // A degraded pool has single chunks that no conversion wrote.
        let is_chosen = instance.changes.iter().any(|change| change.convert.is_some());
        if back == Conversion::default() || is_chosen || instance.has_missing_disk() {
            return None;
        }
        let mut changes = instance.changes.clone();
        changes.insert(0, Change::convert(back.data, back.metadata));
        self.can_plan(changes).then_some(back)
    }

    /// Whether the pool has a plan for these changes, in the place of its own.
    fn can_plan(&self, changes: Vec<Change>) -> bool {
        let other = Instance { changes, ..self.likeliest().0.clone() };
        Planner::new(&other, self.assessment).is_ok_and(|planner| planner.find_steps(false).is_ok())
    }

    /// `added` are the sizes of disks to add besides the changes.
    ///
    /// A missing disk must be replaced even in a pool that has no room for one more chunk. So if there is no plan that
    /// allows for writes before the replacement, one that does not is better than none.
    fn attempt(&self, detached: &[usize], added: &[u64]) -> Result<Steps, Obstacle> {
        let is_degraded = self.likeliest().1.disks.iter().any(|disk| disk.state == State::Missing);
        match self.attempt_in_scenarios(detached, added, true) {
            Err(Obstacle::NoRoom) if is_degraded => self.attempt_in_scenarios(detached, added, false),
            outcome => outcome,
        }
    }

    fn attempt_in_scenarios(
        &self,
        detached: &[usize],
        added: &[u64],
        writes_degraded: bool,
    ) -> Result<Steps, Obstacle> {
        let (instance, layout) = self.likeliest();
        let scenarios = layout.scenarios(instance, &self.assessment.pool, detached, writes_degraded);
        let check = |draft: &Draft| self.audit(detached, draft).map(drop);
        let request = search::with_disks(&self.request(detached, &check), added);
        let Sure { draft, least } = search::sure_plan(&request, &scenarios)?.nudged(&request, &scenarios);
        let shortfall = draft.layout.capacity() - promise(layout, &draft.layout, least);
        Ok(Steps { detached: detached.to_vec(), audit: self.audit(detached, &draft)?, draft, shortfall })
    }

    fn request<'r>(&'r self, detached: &[usize], check: &'r dyn Fn(&Draft) -> Result<(), Obstacle>) -> Request<'r> {
        let (instance, layout) = self.likeliest();
        let layout = layout.with_detached(detached);
        // A missing disk of unknown size is taken to be as large as the largest, so that its replacement is not too
        // small.
        let largest = layout.disks.iter().map(|disk| disk.size).max().unwrap_or(0);
        let size = |disk: usize| Some(instance.devices[disk].size.bytes()).filter(|&size| size > 0).unwrap_or(largest);
        let missing = (0..layout.disks.len()).filter(|&disk| layout.disks[disk].state == State::Missing);

        let mut opening: Vec<Action> = instance.balance.map(|_| Action::CancelBalance).into_iter().collect();
        // Empty chunks whose only copy was on a missing disk go first. With them, Linux would refuse a writable mount.
        let is_fragile = health::empty_chunks_lost(instance).is_some();
        // Empty chunks are the usual cause of a lack of room that the figures do not show.
        let ran_out = [Failure::BalanceNoSpace, Failure::RemovalNoSpace, Failure::ReadOnlyNoSpace];
        let has_run_out = ran_out.iter().any(|failure| instance.failures.contains(failure));
        let kinds = [Kind::Data, Kind::Metadata].into_iter();
        let dropped =
            kinds.filter(|&kind| (is_fragile && layout.has_leftovers(kind)) || (has_run_out && kind == Kind::Data));
        opening.extend(dropped.map(|kind| Action::DropEmpty { kind }));
        Request {
            instance,
            tasks: self.tasks.clone(),
            opening,
            missing: missing.map(|disk| (disk, size(disk))).collect(),
            candidates: self.pools.iter().map(|(instance, _)| instance.data).collect(),
            is_tight: has_run_out || self.assessment.headroom.is_short(self.assessment.free.least),
            is_trial: false,
            check,
            layout,
        }
    }

    /// The steps were found under the likeliest profile. Under each other they must have room and be safe too, and the
    /// pool is said to survive what it survives under all.
    fn audit(&self, detached: &[usize], draft: &Draft) -> Result<Audit, Obstacle> {
        let under = |(instance, layout): &(Instance, Layout)| {
            let steps = draft.steps.iter().map(|step| (step.action, step.disks.as_slice())).collect();
            let start = &layout.with_detached(detached).with_places(draft.layout.disks.len()).disks;
            check(&Proposal { instance, detached, start, steps, is_one_guess: self.is_unsettled() })
        };
        let mut audit = under(&self.pools[0])?;
        for pool in &self.pools[1..] {
            let other = draft
                .run_in(&pool.1.with_detached(detached))
                .and_then(|_| under(pool))
                .map_err(|_| Obstacle::ProfileUnknown)?;
            audit.survives = audit.survives.min(other.survives);
            for (step, other) in audit.steps.iter_mut().zip(other.steps) {
                step.survives = step.survives.min(other.survives);
                step.needs_kernel = step.needs_kernel.max(other.needs_kernel);
            }
        }
        Ok(audit)
    }
}

/// What the pool is said to hold after a plan. `least` is what it holds in the worst scenario, and `end` is what the
/// search came to. Where those differ, the truth may lie beyond both, so up to 2% more is held back.
fn promise(start: &Layout, end: &Layout, least: u64) -> u64 {
    let floor = if least >= start.capacity() { start.capacity() } else { end.stored(Kind::Data) };
    let doubt = (3 * (end.capacity() - least)).min(least / 50);
    (least - doubt).max(floor.min(least))
}
