//! The checker of plans. No plan is offered unless it passes.
//!
//! The planner's model asks whether each step has room. This asks whether the pool is sound, and shares none of that
//! model's state: it starts from the instance, and follows only which profiles lie on which bad disks. A plan passes if
//!
//! - it ends as redundant as its data profile promises, or as the user asked;
//! - only a conversion that the user asked for lowers redundancy;
//! - no step puts the only copy on a failing disk, and no conversion puts it on a disk that is about to leave;
//! - no step moves data while a disk is stale beyond what a scrub repairs, and that disk is gone in the end;
//! - every step has something to do;
//! - the pool's kernel can run every step, and no balance is in the way.

use super::model::{Action, Flaw, Kind, Member, Obstacle, Purpose, Role, State};
use crate::{
    Instance, Profile,
    assessment::loss::may_hold,
    condition::{Content, Kernel},
    drives::{self, Drive},
    health::{self, Group},
    ideal,
    profile::Shape,
};

/// What the checker has worked out of a plan that passes.
#[derive(Clone, Debug, Default)]
pub(super) struct Audit {
    /// The disk failures that the pool survives before the first step.
    pub(super) survives: u64,
    pub(super) steps: Vec<StepAudit>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct StepAudit {
    /// The disk failures that the pool survives after the step, whichever disks they are.
    pub(super) survives: u64,
    pub(super) needs_kernel: Option<Kernel>,
}

/// A plan to be checked.
pub(super) struct Proposal<'a> {
    pub(super) instance: &'a Instance,
    /// The disks that are scrubbed and disconnected before the first step.
    pub(super) detached: &'a [usize],
    /// The disks before the first step, and each step with the disks after it.
    pub(super) start: &'a [Member],
    pub(super) steps: Vec<(Action, &'a [Member])>,
    /// The profile is one of several guesses. The steps must be safe under it, but may fall short or gain nothing.
    pub(super) is_one_guess: bool,
}

/// A group of chunks, with what may be wrong with its copies.
#[derive(Clone)]
struct Chunks {
    group: Group,
    /// The missing and the doubted disks that it may lie on.
    bad_disks: Vec<usize>,
    /// Rebuilding one of two missing disks of raid6 writes wrong parity, which only a scrub puts right.
    has_wrong_parity: bool,
}

/// The checker's own picture of the pool, which it updates step by step.
struct Follower<'a> {
    claim: &'a Proposal<'a>,
    chunks: Vec<Chunks>,
    /// The profile of new data.
    data: Profile,
    missing: Vec<usize>,
    failing: Vec<usize>,
    /// The disk that is stale beyond what a scrub repairs.
    stale: Option<usize>,
    drives: Vec<Drive>,
    /// The disks that have been replaced or removed.
    gone: Vec<usize>,
    /// How many disks are present.
    present: u64,
    has_balance: bool,
}

pub(super) fn check(claim: &Proposal<'_>) -> Result<Audit, Obstacle> {
    let mut pool = Follower::new(claim)?;
    let mut audit = Audit { survives: pool.survives_drives(), steps: Vec::new() };
    let mut before = claim.start;
    for (at, &(action, after)) in claim.steps.iter().enumerate() {
        let (survived, later) = (pool.survives(), &claim.steps[at + 1..]);
        require(claim.is_one_guess || pool.gains(action, before, after, later), Flaw::NoGain)?;
        require(!pool.has_balance || action == Action::CancelBalance, Flaw::Busy)?;
        pool.check_only_copies(action, before, later)?;
        pool.check_stale(action, before)?;
        pool.follow(action)?;
        require(pool.survives() >= survived || pool.is_asked_for(action), Flaw::Weakens)?;

        let needs_kernel = pool.needs_kernel(action);
        if let Some(needs) = needs_kernel.filter(|&needs| claim.instance.kernel.is_some_and(|kernel| kernel < needs)) {
            return Err(Obstacle::OldKernel { needs });
        }
        audit.steps.push(StepAudit { survives: pool.survives_drives(), needs_kernel });
        before = after;
    }
    pool.stale.map_or(Ok(()), |disk| Err(Obstacle::Stale { disk }))?;
    let is_sound = pool.survives() >= pool.promise() && pool.chunks.iter().all(|chunks| chunks.bad_disks.is_empty());
    require(pool.missing.is_empty() && (is_sound || claim.is_one_guess), Flaw::FallsShort)?;
    Ok(audit)
}

fn require(holds: bool, flaw: Flaw) -> Result<(), Obstacle> {
    if holds { Ok(()) } else { Err(Obstacle::Unsound(flaw)) }
}

fn kind_of(content: Content) -> Kind {
    if content == Content::Data { Kind::Data } else { Kind::Metadata }
}

impl<'a> Follower<'a> {
    fn new(claim: &'a Proposal<'a>) -> Result<Self, Obstacle> {
        let Proposal { instance, detached, .. } = *claim;
        let (all, scrub_reasons) = (|| 0..instance.devices.len(), health::scrub_reasons(instance));
        let missing: Vec<usize> =
            all().filter(|disk| instance.devices[*disk].missing || detached.contains(disk)).collect();
        let is_bad = |disk: &usize| missing.contains(disk) || (scrub_reasons[*disk].is_some() && detached.is_empty());
        let groups = health::groups(instance);
        let on_bad_disks = |&group: &Group| {
            let holds = |&disk: &usize| may_hold(instance, disk, group.content == Content::Data, group.profile);
            Chunks { group, bad_disks: all().filter(is_bad).filter(holds).collect(), has_wrong_parity: false }
        };
        let is_data =
            |profile| groups.iter().any(|g| (g.content, g.profile, g.is_empty) == (Content::Data, profile, false));
        let mut pool = Self {
            claim,
            chunks: groups.iter().map(on_bad_disks).collect(),
            data: Profile::preferred(is_data).unwrap_or(instance.data),
            failing: all().filter(|disk| instance.is_failing(*disk) && !detached.contains(disk)).collect(),
            present: (instance.devices.len() - missing.len()) as u64,
            stale: health::beyond_scrub(instance).pop(),
            drives: drives::shared(instance),
            gone: Vec::new(),
            has_balance: instance.balance.is_some(),
            missing,
        };
        let is_readable =
            |chunks: &Chunks| chunks.bad_disks.len() as u64 <= pool.shape(chunks.group.profile).failures();
        require(detached.is_empty() || pool.chunks.iter().all(is_readable), Flaw::Weakens)?;
        // With too few disks for a profile, Linux writes single chunks from the moment that the pool is mounted.
        for group in groups {
            if !group.is_empty && pool.shape(group.profile).fewest_devices() > pool.present {
                pool.write(group.content, Profile::Single);
            }
        }
        Ok(pool)
    }

    fn shape(&self, profile: Profile) -> Shape {
        self.claim.instance.shape(profile)
    }

    /// Empty chunks count too, because Linux refuses a writable mount without them.
    fn survives(&self) -> u64 {
        self.chunks.iter().map(|chunks| self.tolerance(chunks)).min().unwrap_or(0)
    }

    /// The same in physical disks. No step can part members that share one, so a plan is not refused for them.
    fn survives_drives(&self) -> u64 {
        drives::failures_survived(&self.drives, &self.gone, self.survives())
    }

    /// A move of data reads either copy, and writes what it read to both.
    fn check_stale(&self, action: Action, before: &[Member]) -> Result<(), Obstacle> {
        let moves_data = match action {
            Action::Convert { kind, .. } => kind == Kind::Data || self.claim.instance.mixed,
            Action::Resize { disk, size, .. } => size < before[disk].size,
            Action::Replace { disk, .. } => Some(disk) != self.stale,
            _ => matches!(action, Action::Balance { .. } | Action::Remove { .. }),
        };
        self.stale.filter(|_| moves_data).map_or(Ok(()), |disk| Err(Obstacle::Stale { disk }))
    }

    fn tolerance(&self, chunks: &Chunks) -> u64 {
        let failures = if chunks.has_wrong_parity { 0 } else { self.shape(chunks.group.profile).failures() };
        failures.saturating_sub(chunks.bad_disks.len() as u64)
    }

    /// What the pool must survive in the end: what its data profile does, unless the user chose weaker metadata.
    fn promise(&self) -> u64 {
        let instance = self.claim.instance;
        let conversions = || instance.changes.iter().rev().filter_map(|change| change.convert);
        let data = conversions().find_map(|to| to.data.or(to.metadata.filter(|_| instance.mixed)));
        let data = data.unwrap_or(instance.data);
        let metadata = conversions().find_map(|to| to.metadata).unwrap_or(instance.metadata_to_match(data));
        self.shape(data).failures().min(self.shape(metadata).failures())
    }

    /// Whether the action converts to a profile that survives no fewer failures than one that the user chose.
    fn is_asked_for(&self, action: Action) -> bool {
        let (Action::Convert { profile, .. } | Action::ConvertSystem { profile }) = action else { return false };
        let conversions = self.claim.instance.changes.iter().filter_map(|change| change.convert);
        let mut chosen = conversions.flat_map(|to| [to.data, to.metadata]).flatten().chain([self.claim.instance.data]);
        chosen.any(|chosen| self.shape(chosen).failures() <= self.shape(profile).failures())
    }

    /// Whether a conversion or a balance of this kind reaches these chunks.
    fn reaches(&self, kind: Kind, chunks: &Chunks) -> bool {
        self.claim.instance.mixed || kind_of(chunks.group.content) == kind
    }

    /// Whether the action has something to do. `later` are the steps after it.
    fn gains(&self, action: Action, before: &[Member], after: &[Member], later: &[(Action, &[Member])]) -> bool {
        let any = |test: &dyn Fn(&Chunks) -> bool| self.chunks.iter().any(test);
        let frees_room =
            || before.iter().zip(after).any(|(old, new)| new.data < old.data || new.metadata < old.metadata);
        let is_lent = |disk: &Member| matches!(disk.role, Role::Spare(_)) && disk.state == State::Present;
        let comes = |test: &dyn Fn(Action) -> bool| later.iter().any(|&(action, _)| test(action));
        match action {
            Action::CancelBalance => self.has_balance,
            Action::Scrub => any(&|c| c.has_wrong_parity) || before.iter().any(|disk| disk.needs_scrub),
            Action::Convert { kind, profile, .. } => {
                let is_unknown = kind == Kind::Metadata && self.claim.instance.is_metadata_unknown();
                is_unknown || any(&|chunks| self.reaches(kind, chunks) && chunks.group.profile != profile)
            }
            Action::ConvertSystem { profile } => {
                any(&|c| c.group.content == Content::System && c.group.profile != profile)
            }
            // A spare is a partner for stranded space, so the gain shows only once it has gone.
            Action::Balance { purpose: Purpose::Spread, .. } if before.iter().any(is_lent) => frees_room(),
            Action::Balance { purpose: Purpose::Spread, .. } => {
                let (before, after) = (self.unallocated(before), self.unallocated(after));
                after.stranded < before.stranded || (!self.shape(self.data).has_fixed_width() && after.all > before.all)
            }
            Action::Balance { purpose: Purpose::WorkingRoom, .. } => !later.is_empty(),
            Action::Balance { purpose: Purpose::Metadata, .. } | Action::PackMetadata { .. } => frees_room(),
            Action::Add { disk, role: Role::Spare(_), .. } | Action::MoveSystem { disk } => {
                comes(&|action| action == Action::Remove { disk })
            }
            Action::Resize { disk, size, .. } => size != before[disk].size,
            Action::DropEmpty { .. } => later.first().is_none_or(|next| next.0 != action),
            Action::Add { .. } | Action::Replace { .. } | Action::Remove { .. } => true,
        }
    }

    fn unallocated(&self, disks: &[Member]) -> Unallocated {
        let room = |disk: &Member| if disk.state == State::Present { disk.size.saturating_sub(disk.used()) } else { 0 };
        let rooms: Vec<u64> = disks.iter().map(room).collect();
        Unallocated { all: rooms.iter().sum(), stranded: ideal::capacity(self.shape(self.data), rooms).1.iter().sum() }
    }

    /// Refuses an action that writes chunks without redundancy while a disk is failing or about to leave. Linux puts
    /// new chunks on the disks with the most room, so that disk could get the only copy.
    fn check_only_copies(
        &self,
        action: Action,
        before: &[Member],
        later: &[(Action, &[Member])],
    ) -> Result<(), Obstacle> {
        let (written, except) = match action {
            Action::Convert { profile, .. } | Action::ConvertSystem { profile } => (profile, None),
            Action::Remove { disk } => (self.data, Some(disk)),
            Action::Resize { disk, size, .. } if size < before[disk].size => (self.data, Some(disk)),
            Action::Balance { .. } => (self.data, None),
            _ => return Ok(()),
        };
        // A lone disk has the only copy anyway, unless the plan itself has disconnected the others.
        let is_alone = self.present < 2 && self.claim.detached.is_empty();
        if self.shape(written).failures() > 0 || is_alone || !self.claim.instance.is_in_use() {
            return Ok(());
        }
        let ends_redundancy = matches!(action, Action::Convert { kind, .. }
            if self.chunks.iter().any(|chunks| self.reaches(kind, chunks) && self.tolerance(chunks) > 0));
        let leaves = |&(action, _): &(Action, _)| match action {
            Action::Remove { disk } => (disk < self.claim.instance.devices.len()).then_some(disk),
            _ => None,
        };
        let leaving = later.iter().filter_map(leaves).filter(|disk| ends_redundancy && !self.missing.contains(disk));
        let mut unfit = leaving.chain(self.failing.iter().copied().filter(|&disk| Some(disk) != except));
        unfit.next().map_or(Ok(()), |disk| Err(Obstacle::OnlyCopy { disk }))
    }

    fn write(&mut self, content: Content, profile: Profile) {
        let group = Group { content, profile, is_empty: false };
        self.chunks.push(Chunks { group, bad_disks: Vec::new(), has_wrong_parity: false });
    }

    fn retain(&mut self, keeps: impl Fn(&Self, &Chunks) -> bool) {
        self.chunks = self.chunks.iter().filter(|chunks| keeps(self, chunks)).cloned().collect();
    }

    fn follow(&mut self, action: Action) -> Result<(), Obstacle> {
        match action {
            Action::CancelBalance => self.has_balance = false,
            Action::Add { .. } => self.present += 1,
            Action::Replace { disk, .. } => {
                for chunks in self.chunks.iter_mut().filter(|chunks| chunks.group.profile == Profile::Raid6) {
                    let lacks = chunks.bad_disks.iter().filter(|disk| self.missing.contains(disk)).count();
                    chunks.has_wrong_parity |=
                        lacks > 1 && self.missing.contains(&disk) && chunks.bad_disks.contains(&disk);
                }
                self.present += u64::from(self.missing.contains(&disk));
                self.forget(disk);
            }
            Action::Remove { disk } => {
                self.present -= u64::from(!self.missing.contains(&disk));
                self.forget(disk);
                let fits =
                    |c: &Chunks| c.group.is_empty || self.shape(c.group.profile).fewest_devices() <= self.present;
                require(self.chunks.iter().all(fits), Flaw::Weakens)?;
            }
            Action::Scrub => {
                for chunks in &mut self.chunks {
                    chunks.bad_disks.retain(|&disk| self.missing.contains(&disk) || self.stale == Some(disk));
                    chunks.has_wrong_parity &= !chunks.bad_disks.is_empty();
                }
            }
            Action::Convert { kind, profile, disk } => {
                self.retain(|pool, c| disk.is_some() || !pool.reaches(kind, c) || c.group.profile == profile);
                self.write(if kind == Kind::Data { Content::Data } else { Content::Metadata }, profile);
                self.data = if kind == Kind::Data { profile } else { self.data };
            }
            Action::ConvertSystem { profile } => {
                self.retain(|_, chunks| chunks.group.content != Content::System || chunks.group.profile == profile);
                self.write(Content::System, profile);
            }
            Action::DropEmpty { kind } => self.retain(|pool, c| !(c.group.is_empty && pool.reaches(kind, c))),
            Action::Resize { .. }
            | Action::Balance { .. }
            | Action::PackMetadata { .. }
            | Action::MoveSystem { .. } => {}
        }
        Ok(())
    }

    /// The disk has left the pool, and what it held is now on sound ones.
    fn forget(&mut self, gone: usize) {
        self.gone.push(gone);
        self.stale.take_if(|disk| *disk == gone);
        let lists = self.chunks.iter_mut().map(|chunks| &mut chunks.bad_disks);
        lists.chain([&mut self.missing, &mut self.failing]).for_each(|disks| disks.retain(|&disk| disk != gone));
    }

    /// The oldest kernel that can run the action, or `None` if any can. The action must already have been followed.
    fn needs_kernel(&self, action: Action) -> Option<Kernel> {
        let is_narrow = |profile| Shape::new(profile, None, true).fewest_devices() > self.present;
        let is_new = |profile| matches!(profile, Profile::Raid0 | Profile::Raid10) && is_narrow(profile);
        match action {
            Action::Convert { profile, .. } | Action::ConvertSystem { profile } if is_new(profile) => {
                Some(Kernel::NARROW_STRIPES)
            }
            Action::Convert { profile: Profile::Raid1c3 | Profile::Raid1c4, .. }
            | Action::ConvertSystem { profile: Profile::Raid1c3 | Profile::Raid1c4 } => Some(Kernel::THREE_COPIES),
            Action::Remove { .. } if self.chunks.iter().any(|chunks| is_new(chunks.group.profile)) => {
                Some(Kernel::NARROW_STRIPES)
            }
            _ => None,
        }
    }
}

/// The unallocated bytes of all disks, and those of them that no chunk can use.
struct Unallocated {
    all: u64,
    stranded: u64,
}
