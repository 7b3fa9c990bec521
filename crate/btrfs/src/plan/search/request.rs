//! What a plan is to achieve: the user's changes, and those that the pool's state calls for.

use crate::{
    Instance, Profile,
    change::Conversion,
    health,
    plan::{
        change::Task,
        model::{Action, Layout, Member, Obstacle, State},
    },
};

/// Slack is worth a step from this size on. Less is what rounding a partition's end leaves.
const LEAST_SLACK: u64 = diskfit_core::size::GIB / 4;

#[derive(Clone)]
pub(crate) struct Request<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) layout: Layout,
    pub(crate) tasks: Vec<Task>,
    /// What must come before any other step.
    pub(crate) opening: Vec<Action>,
    /// The missing disks, each with the size of a disk that can replace it.
    pub(crate) missing: Vec<(usize, u64)>,
    /// The data profiles that the pool may have. With several, it is converted only where the user asks.
    pub(crate) candidates: Vec<Profile>,
    /// Metadata is full, or will be before data is.
    pub(crate) is_tight: bool,
    /// Only whether there is a plan is asked, so it need not end with a balance that lets more fit.
    pub(crate) is_trial: bool,
    /// Refuses a finished draft that is not sound.
    pub(crate) check: &'a dyn Fn(&super::draft::Draft) -> Result<(), Obstacle>,
}

/// How to deal with missing disks that no task names.
#[derive(Clone, Copy)]
pub(super) enum Repair {
    Remove,
    Replace,
}

/// What a task does to the pool's room, by which tasks are put in order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    Bring,
    DropMissing,
    Convert,
    TakeAway,
}

impl Request<'_> {
    /// The lists of tasks to try, the best first. A replace is better than an add and a remove, because it copies only
    /// once and needs less room. Where nothing is asked, a failing disk is replaced if that can be done.
    pub(super) fn alternatives(&self) -> Vec<Vec<Task>> {
        let repairs = if self.candidates.len() > 1 { [Repair::Replace; 2] } else { [Repair::Remove, Repair::Replace] };
        let mut lists = Vec::new();
        for replaces_failing in [self.instance.changes.is_empty(), false] {
            for repair in repairs {
                let tasks = self.all_tasks(repair, replaces_failing);
                for list in [self.with_replaces(tasks.clone()), tasks] {
                    if !lists.contains(&list) {
                        lists.push(list);
                    }
                }
            }
        }
        lists
    }

    /// The tasks, with those that the pool's own state calls for: missing disks go, and a conversion is finished. Both
    /// come before the first task that moves data, since that would else be written with too little redundancy.
    pub(super) fn all_tasks(&self, repair: Repair, replaces_failing: bool) -> Vec<Task> {
        let mut brought = self.tasks.iter().filter(|task| task.new_disk().is_some()).count();
        let mut replace = |disk, size| {
            brought += 1;
            Task::Replace { disk, size, new: brought }
        };
        let mut own = self.growth_into_slack();
        for &(disk, size) in
            self.missing.iter().filter(|(disk, _)| !self.tasks.iter().any(|task| task.takes_out(*disk)))
        {
            own.push(match repair {
                Repair::Remove => Task::Remove { disk },
                Repair::Replace => replace(disk, size),
            });
        }
        let stale = health::beyond_scrub(self.instance);
        let is_unfit = |(disk, member): &(usize, &Member)| {
            let is_named = self.tasks.iter().any(|task| task.takes_out(*disk));
            (member.is_failing && replaces_failing) || (stale.contains(disk) && !is_named)
        };
        own.extend(
            self.layout
                .disks
                .iter()
                .enumerate()
                .filter(is_unfit)
                .map(|(disk, member)| replace(disk, member.size + member.slack)),
        );
        if !self.tasks.iter().any(|task| matches!(task, Task::Convert(_))) {
            own.push(Task::Convert(Conversion::default()));
        }

        let mut tasks = self.tasks.clone();
        let moves_data = |task: &Task| matches!(self.stage(task), Stage::Convert | Stage::TakeAway);
        let at = tasks.iter().position(moves_data).unwrap_or(tasks.len());
        tasks.splice(at..at, own);
        self.complete_conversions(&mut tasks);
        tasks
    }

    /// Slack may be meant, so it is taken up only in the plan that mends the pool.
    fn growth_into_slack(&self) -> Vec<Task> {
        let members = self.layout.disks.iter().enumerate().filter(|_| self.instance.changes.is_empty());
        let roomy = members.filter(|(_, member)| member.slack >= LEAST_SLACK && !member.is_failing);
        roomy.map(|(disk, member)| Task::Resize { disk, size: member.size + member.slack }).collect()
    }

    /// Gives each conversion both its profiles. Unless the user has chosen one for metadata, that is made as safe as
    /// the data, and weaker than it was only if too few disks stay for it.
    fn complete_conversions(&self, tasks: &mut [Task]) {
        let instance = self.instance;
        let count = |test: fn(&Task) -> bool| tasks.iter().filter(|task| test(task)).count();
        let (adds, removes) = (count(|t| matches!(t, Task::Add { .. })), count(|t| matches!(t, Task::Remove { .. })));
        let disks = (self.layout.disks.len() + adds).saturating_sub(removes) as u64;
        let shape = |profile| instance.shape(profile);

        let is_known = self.candidates.len() <= 1;
        let (mut data, mut metadata) =
            (is_known.then_some(instance.data), is_known.then(|| instance.metadata_profile()));
        let mut is_chosen = false;
        for task in tasks {
            let Task::Convert(to) = task else { continue };
            (data, metadata) = (to.data.or(data), to.metadata.or(metadata));
            is_chosen |= to.metadata.is_some();
            if let Some(matching) = data.map(|data| instance.metadata_to_match(data)).filter(|_| !is_chosen) {
                let present = metadata.unwrap_or(instance.metadata_profile());
                metadata = Some(match shape(present) {
                    old if old.failures() < shape(matching).failures() => matching,
                    old if old.fewest_devices() > disks && to.data.is_some() => match disks {
                        ..=1 => Profile::Dup,
                        2 => Profile::Raid1,
                        _ => Profile::Raid1c3,
                    },
                    _ => present,
                });
            }
            *to = Conversion { data, metadata };
        }
    }

    /// Turns each removal into a replace by the smallest added disk that is large enough, if no other task names
    /// either.
    fn with_replaces(&self, mut tasks: Vec<Task>) -> Vec<Task> {
        for (disk, member) in self.layout.disks.iter().enumerate() {
            let naming = |disk: usize| tasks.iter().filter(|task| task.disk() == Some(disk)).count();
            let Some(removal) = tasks.iter().position(|task| *task == Task::Remove { disk }) else { continue };
            let least = self.missing.iter().find(|missing| missing.0 == disk).map_or(member.size, |missing| missing.1);
            let fitting = tasks.iter().enumerate().filter_map(|(at, task)| match *task {
                Task::Add { disk: added, size, new } if size >= least && naming(added) == 1 => Some((size, at, new)),
                _ => None,
            });
            if let Some((size, at, new)) = fitting.min().filter(|_| naming(disk) == 1) {
                tasks[at] = Task::Replace { disk, size, new };
                tasks.remove(removal);
            }
        }
        tasks
    }

    pub(super) fn stage(&self, task: &Task) -> Stage {
        let member = |disk: usize| self.layout.disks.get(disk);
        match *task {
            Task::Add { .. } | Task::Replace { .. } => Stage::Bring,
            // A resize must keep its place beside a replace of the same disk.
            Task::Resize { disk, size } => {
                let is_replaced = self.tasks.iter().any(|task| task.takes_out(disk) && task.new_disk().is_some());
                let grows = member(disk).is_some_and(|member| size > member.size);
                if grows || is_replaced { Stage::Bring } else { Stage::TakeAway }
            }
            Task::Remove { disk } if member(disk).is_some_and(|m| m.state == State::Missing) => Stage::DropMissing,
            Task::Convert(_) => Stage::Convert,
            Task::Remove { .. } => Stage::TakeAway,
        }
    }
}
