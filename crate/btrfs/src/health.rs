//! What keeps a pool from being as safe as its profile promises, besides missing disks.
//!
//! The assessment, the planner and the checker of plans all start from them.

use crate::{
    Instance, Profile,
    condition::{Content, EmptyChunks, Failure, Mount},
};

/// A pool's chunks of one content and profile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Group {
    pub(crate) content: Content,
    pub(crate) profile: Profile,
    pub(crate) is_empty: bool,
}

/// Why the copies on a disk that is present cannot be counted on until a scrub has checked them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ScrubReason {
    /// The user says that it was away while the pool was written to.
    Rejoined,
    /// btrfs has counted errors on it.
    Errors,
    /// The log shows that it was away, or that a copy on it was bad.
    Stale,
    /// The log shows a bad copy, and not where.
    BadCopy,
    /// The log shows a degraded mount, or the other disks hold the single chunks that one writes.
    MayHaveBeenAway,
}

/// Why a pool with a missing disk cannot be mounted for writing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unwritable {
    /// Linux wants a copy of every chunk, even of these empty ones.
    EmptyChunks(Profile),
    /// The pasted log says so.
    Refused,
}

/// Every group that the pool is known to have.
pub(crate) fn groups(instance: &Instance) -> Vec<Group> {
    let data = instance.held_data_profiles();
    let metadata = if instance.mixed { Vec::new() } else { instance.held_metadata_profiles() };
    let mut system = instance.system_profiles.clone();
    if instance.mixed && system.is_empty() {
        system.push(Profile::preferred(|profile| data.contains(&profile)).unwrap_or(data[0]));
    }
    let mut groups = Vec::new();
    for (content, profiles) in [(Content::Data, data), (Content::Metadata, metadata), (Content::System, system)] {
        groups.extend(profiles.into_iter().map(|profile| Group { content, profile, is_empty: false }));
    }
    for &EmptyChunks { content, profile } in &instance.empty_chunks {
        groups.push(Group { content, profile, is_empty: true });
    }
    groups
}

/// For each of the instance's devices, why it needs a scrub.
pub(crate) fn scrub_reasons(instance: &Instance) -> Vec<Option<ScrubReason>> {
    let was_degraded = instance.was_degraded || shows_degraded_writes(instance);
    let is_any_named =
        instance.devices.iter().any(|device| !device.missing && (device.stale || device.errors.is_some()));
    let reason = |(disk, device): (usize, &crate::Device)| {
        if device.missing {
            None
        } else if instance.has_rejoined(disk) {
            Some(ScrubReason::Rejoined)
        } else if device.stale {
            Some(ScrubReason::Stale)
        } else if device.errors.is_some_and(|errors| errors.total() > 0) {
            Some(ScrubReason::Errors)
        } else if was_degraded && !device.profiles.contains(&Profile::Single) {
            Some(ScrubReason::MayHaveBeenAway)
        } else if instance.failures.contains(&Failure::BadCopy) && !is_any_named {
            Some(ScrubReason::BadCopy)
        } else {
            None
        }
    };
    instance.devices.iter().enumerate().map(reason).collect()
}

/// The disks that a scrub cannot put right, because the pool's files have no checksums to show which copy is stale. One
/// such disk is replaced. If there are several, it is not known which has the good copies.
pub(crate) fn beyond_scrub(instance: &Instance) -> Vec<usize> {
    use ScrubReason::*;
    let has_copies = instance.held_data_profiles().iter().any(|&profile| instance.shape(profile).failures() > 0);
    if !instance.no_checksums || !has_copies {
        return Vec::new();
    }
    let reasons = scrub_reasons(instance);
    let with = |wanted| (0..reasons.len()).filter(|&disk| reasons[disk] == Some(wanted)).collect::<Vec<_>>();
    [Rejoined, Stale, MayHaveBeenAway].into_iter().map(with).find(|disks| !disks.is_empty()).unwrap_or_default()
}

/// Why nothing may be written to a pool, the gravest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Damage {
    Tree,
    MountFailed,
    Uncorrectable,
}

pub(crate) fn damage(instance: &Instance) -> Option<Damage> {
    let causes = [
        (Failure::DamagedTree, Damage::Tree),
        (Failure::MountFailed, Damage::MountFailed),
        (Failure::Uncorrectable, Damage::Uncorrectable),
    ];
    causes.into_iter().find(|(failure, _)| instance.failures.contains(failure)).map(|(_, damage)| damage)
}

/// A pool writes single chunks while it has too few disks for its profile. A conversion that was cancelled leaves the
/// same trace, but a needless scrub costs only time. A pool with disks to spare leaves no trace at all.
fn shows_degraded_writes(instance: &Instance) -> bool {
    let groups = groups(instance);
    let could_fall_short = |group: &Group| {
        let shape = instance.shape(group.profile);
        !group.is_empty
            && shape.failures() > 0
            && shape.fewest_devices() + shape.failures() > instance.devices.len() as u64
    };
    // Old versions of mkfs left an empty single chunk of each content. A degraded mount's system chunk is not empty.
    let is_from_mkfs = groups.contains(&Group { content: Content::System, profile: Profile::Single, is_empty: true });
    let is_stray = |stray: &Group| {
        let is_alike = |group: &&Group| (group.content == Content::Data) == (stray.content == Content::Data);
        stray.profile == Profile::Single
            && !(stray.is_empty && is_from_mkfs)
            && groups.iter().filter(is_alike).any(could_fall_short)
    };
    instance.balance.is_none() && instance.devices.iter().all(|device| !device.missing) && groups.iter().any(is_stray)
}

/// The metadata or system chunks that survive fewer failures than the data is meant to, if there are any.
pub(crate) fn weak_metadata(instance: &Instance) -> Option<Group> {
    let promised = instance.shape(instance.metadata_to_match(instance.data)).failures();
    let is_weak = |group: &Group| instance.shape(group.profile).failures() < promised;
    // `metadata_profiles` has the profiles of system chunks too, so those are looked at first.
    let mut others =
        groups(instance).into_iter().rev().filter(|group| group.content != Content::Data && !group.is_empty);
    let own = Group { content: Content::Metadata, profile: instance.metadata_profile(), is_empty: false };
    if is_weak(&own) { Some(own) } else { others.find(is_weak) }
}

/// The profile of empty chunks that lie on more missing disks than it tolerates.
pub(crate) fn empty_chunks_lost(instance: &Instance) -> Option<Profile> {
    instance.empty_chunks.iter().map(|chunks| chunks.profile).find(|profile| {
        let holders = instance.devices.iter().filter(|device| device.missing && device.profiles.contains(profile));
        holders.count() as u64 > instance.shape(*profile).failures()
    })
}

pub(crate) fn unwritable(instance: &Instance) -> Option<Unwritable> {
    let has_dropped = instance.devices.iter().any(|device| device.missing && device.dropped);
    let is_writable = instance.mount.map_or(has_dropped, |mount| mount == Mount::Writable);
    if is_writable && !instance.is_forced_read_only() {
        return None;
    }
    let is_refused = instance.failures.contains(&Failure::DegradedMountRefused) && instance.has_missing_disk();
    empty_chunks_lost(instance).map(Unwritable::EmptyChunks).or(is_refused.then_some(Unwritable::Refused))
}

/// Whether Linux made the pool read-only, and neither a lack of space nor a bad disk accounts for it.
pub(crate) fn is_read_only_unexplained(instance: &Instance) -> bool {
    instance.failures.contains(&Failure::ForcedReadOnly)
        && !instance.failures.contains(&Failure::ReadOnlyNoSpace)
        && instance.devices.iter().all(|device| !device.missing && device.errors.is_none())
}

/// Whether a measured pool's paste lacks the log or the state of the mount, without which it may be in any trouble.
pub(crate) fn is_unchecked(instance: &Instance) -> bool {
    instance.is_measured() && !(instance.log_read && instance.mount.is_some())
}

impl Instance {
    pub(crate) fn has_rejoined(&self, disk: usize) -> bool {
        self.changes.iter().any(|change| change.rejoin == Some(disk))
    }

    pub(crate) fn is_forced_read_only(&self) -> bool {
        self.failures.iter().any(|failure| matches!(failure, Failure::ForcedReadOnly | Failure::ReadOnlyNoSpace))
    }

    /// Whether the paste named no profile at all, so that the one of metadata is only mkfs's usual choice.
    pub(crate) fn is_metadata_unknown(&self) -> bool {
        self.is_in_use() && self.data_chunks.is_empty() && self.stored.is_some() && self.metadata_used.is_none()
    }

    /// Whether a disk has failed to read. Other errors often come from a cable, and a scrub repairs their harm.
    pub(crate) fn is_failing(&self, disk: usize) -> bool {
        let device = &self.devices[disk];
        !device.missing && device.errors.is_some_and(|errors| errors.read > 0)
    }

    /// The profile of metadata that survives as many failures as this one of data. It has parity only where Linux
    /// offers nothing else.
    pub(crate) fn metadata_to_match(&self, data: Profile) -> Profile {
        let has_three_copies = self.kernel.is_none_or(|kernel| kernel >= crate::condition::Kernel::THREE_COPIES);
        match self.shape(data).failures() {
            0 => Profile::Dup,
            1 => Profile::Raid1,
            2 if data == Profile::Raid6 && !has_three_copies => Profile::Raid6,
            2 => Profile::Raid1c3,
            _ => Profile::Raid1c4,
        }
    }

    /// A disk's slack. Plain `filesystem usage` gives only the total, which tells for a pool of one disk.
    pub(crate) fn slack_of(&self, disk: usize) -> u64 {
        let total = self.slack.as_ref().filter(|_| self.devices.len() == 1);
        let device = &self.devices[disk];
        let slack = device.slack.as_ref().or(total).filter(|_| self.is_in_use() && !device.missing);
        slack.map_or(0, diskfit_core::Size::bytes)
    }
}
