//! What is wrong with a pool, besides missing disks and a lack of room for metadata.

use diskfit_core::{
    Size,
    size::{GIB, MIB},
};

use super::{Assessment, loss, metadata::Headroom, range};
use crate::{
    Instance, Profile,
    condition::{Balance, Failure, Mount},
    drives::{self, Drive},
    health::{self, Damage, Group, ScrubReason},
    overview::Overview,
};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Problem {
    Damaged(Damage),
    /// Linux refuses a writable mount, even with `degraded`.
    MountRefused,
    /// Linux made the pool read-only.
    ForcedReadOnly {
        lacked_space: bool,
    },
    /// It is mounted read-only, and no error explains that.
    MountedReadOnly,
    /// A mount failed, and nothing explains that.
    MountFailed,
    /// A write found no space, and the pool's own figures do not explain that.
    NoSpace(DfShows),
    /// The disks with errors, and how many each has. Empty if the disks are not listed.
    DeviceErrors(Vec<(usize, u64)>),
    IoError,
    RefusedForDisks,
    /// The user says that these disks were away while the pool was written to.
    Rejoined(Vec<usize>),
    /// These disks are stale, or one of them is, and the pool's files have no checksums by which a scrub could tell.
    BeyondScrub(Vec<usize>),
    /// The log shows bad copies on these disks. Empty if it does not say where.
    BadCopies(Vec<usize>),
    SharedDrives(Vec<Drive>),
    SwapFile,
    /// The paste lacks the log or the state of the mount.
    Unchecked,
    /// The log shows a mount with a disk missing.
    WasDegraded,
    /// The pool has the single chunks that a degraded mount writes.
    DegradedWrites,
    /// These chunks survive fewer failures than the data.
    WeakMetadata(Group),
    Balance(Balance),
    /// A command was refused because something else had not ended.
    Busy,
    RemovalLackedSpace,
    BalanceLackedSpace,
    /// Empty chunks are left over in these profiles.
    EmptyChunks {
        profiles: Vec<Profile>,
        are_weaker: bool,
    },
    /// The profiles of data and of metadata, of which one has several.
    SeveralProfiles {
        data: Vec<Profile>,
        metadata: Vec<Profile>,
    },
    /// This many bytes at the ends of disks are not used.
    Slack(u64),
    /// Too few disks are left for the profile, so new data gets this one.
    WeakerWrites(Profile),
    Parity,
    /// Not even a balance would make room.
    Full,
}

/// What df says of a pool on which a write found no space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum DfShows {
    Nothing,
    /// This much is available, so data is not what ran out.
    Room(u64),
    /// Nothing is available, although this much is not used.
    Gap(u64),
    Full,
}

/// The gravest first. Once data is lost there are none, since nothing else matters then.
pub(crate) fn find(instance: &Instance, assessment: &Assessment) -> Vec<Problem> {
    if assessment.is_lost() {
        return Vec::new();
    }
    let is_full = is_full(instance, assessment);
    let mut problems = Vec::new();
    let damage = health::damage(instance);
    problems.extend(damage.map(Problem::Damaged));
    problems.extend(mount(instance, assessment).filter(|_| matches!(damage, None | Some(Damage::Uncorrectable))));
    problems.extend(device_errors(instance));
    problems.extend(stale_copies(instance).filter(|_| damage.is_none()));
    let drives = drives::shared(instance);
    if !drives.is_empty() && assessment.pool.data.failures().max(assessment.pool.metadata.failures()) > 0 {
        problems.push(Problem::SharedDrives(drives));
    }
    if instance.swap_file {
        problems.push(Problem::SwapFile);
    }
    problems.extend(weak_metadata(instance, assessment));
    problems.extend(failed_commands(instance));
    let is_write_explained = is_full || assessment.headroom.is_short(assessment.free.least) || assessment.is_blocked();
    if instance.failures == [Failure::NoSpace] && !instance.has_missing_disk() && !is_write_explained {
        problems.push(Problem::NoSpace(df_shows(instance)));
    }
    problems.extend(empty_chunks(instance));
    problems.extend(several_profiles(instance, assessment));
    let slack = Size::or_zero(&instance.slack);
    if assessment.is_in_use() && slack >= MIB {
        problems.push(Problem::Slack(slack));
    }
    if assessment.candidates.is_empty() {
        let (data, metadata) = (assessment.pool.data.profile, assessment.pool.metadata.profile);
        if data != instance.data {
            problems.push(Problem::WeakerWrites(data));
        }
        if data.has_parity() || metadata.has_parity() {
            problems.push(Problem::Parity);
        }
    }
    if is_full && !assessment.is_blocked() {
        problems.push(Problem::Full);
    }
    if health::is_unchecked(instance) && damage.is_none() {
        problems.push(Problem::Unchecked);
    }
    problems
}

fn df_shows(instance: &Instance) -> DfShows {
    let Some(Overview { df: Some(available), df_size: Some(size), df_used: Some(used), .. }) = instance.unlisted()
    else {
        return DfShows::Nothing;
    };
    let (available, unused) = (available.bytes(), size.bytes().saturating_sub(used.bytes()));
    if available > (size.bytes() / 50).min(16 * GIB) {
        DfShows::Room(available)
    } else if unused > size.bytes() / 10 {
        DfShows::Gap(unused)
    } else {
        DfShows::Full
    }
}

fn mount(instance: &Instance, assessment: &Assessment) -> Option<Problem> {
    let has = |failure| instance.failures.contains(&failure);
    if has(Failure::DegradedMountRefused) && instance.has_missing_disk() {
        return Some(Problem::MountRefused);
    }
    if instance.is_forced_read_only() {
        let lacked_space = has(Failure::ReadOnlyNoSpace);
        let is_told_with_metadata = lacked_space && assessment.headroom == Headroom::Full;
        return (!is_told_with_metadata).then_some(Problem::ForcedReadOnly { lacked_space });
    }
    let is_explained =
        instance.has_missing_disk() || has(Failure::MountNeedsDegraded) || has(Failure::DegradedMountRefused);
    match instance.mount? {
        Mount::ReadOnly => Some(Problem::MountedReadOnly),
        Mount::Unmounted if !is_explained => Some(Problem::MountFailed),
        _ => None,
    }
}

fn device_errors(instance: &Instance) -> Option<Problem> {
    let mut counts = Vec::new();
    for (disk, device) in instance.devices.iter().enumerate() {
        let count = device.errors.map_or(0, |errors| errors.total());
        if count > 0 && !device.missing {
            counts.push((disk, count));
        }
    }
    let has_errors = !counts.is_empty() || instance.unlisted().is_some_and(|overview| overview.has_errors);
    has_errors.then_some(Problem::DeviceErrors(counts))
}

fn stale_copies(instance: &Instance) -> Option<Problem> {
    let reasons = health::scrub_reasons(instance);
    let with = |wanted| (0..reasons.len()).filter(|&disk| reasons[disk] == Some(wanted)).collect::<Vec<_>>();
    let (beyond_scrub, rejoined, stale) =
        (health::beyond_scrub(instance), with(ScrubReason::Rejoined), with(ScrubReason::Stale));
    if !beyond_scrub.is_empty() {
        Some(Problem::BeyondScrub(beyond_scrub))
    } else if !rejoined.is_empty() {
        Some(Problem::Rejoined(rejoined))
    } else if instance.was_degraded {
        Some(Problem::WasDegraded)
    } else if !stale.is_empty() || instance.failures.contains(&Failure::BadCopy) {
        Some(Problem::BadCopies(stale))
    } else {
        reasons.contains(&Some(ScrubReason::MayHaveBeenAway)).then_some(Problem::DegradedWrites)
    }
}

fn weak_metadata(instance: &Instance, assessment: &Assessment) -> Option<Problem> {
    let are_profiles_known = match instance.unlisted() {
        Some(_) => range::known_profile(instance).is_some() && instance.metadata.is_some(),
        None => assessment.candidates.is_empty() && assessment.pool.devices_needed().is_none(),
    };
    if are_profiles_known { health::weak_metadata(instance).map(Problem::WeakMetadata) } else { None }
}

fn failed_commands(instance: &Instance) -> Vec<Problem> {
    let has = |failure| instance.failures.contains(&failure);
    let mut problems = Vec::new();
    if let Some(balance) = instance.balance {
        problems.push(Problem::Balance(balance));
    } else if has(Failure::Busy) {
        problems.push(Problem::Busy);
    }
    if has(Failure::RemovalNoSpace) {
        problems.push(Problem::RemovalLackedSpace);
    } else if has(Failure::BalanceNoSpace) {
        problems.push(Problem::BalanceLackedSpace);
    }
    if has(Failure::IoError) {
        problems.push(Problem::IoError);
    }
    if has(Failure::TooFewDisks) {
        problems.push(Problem::RefusedForDisks);
    }
    problems
}

fn empty_chunks(instance: &Instance) -> Option<Problem> {
    let mut profiles: Vec<Profile> = Vec::new();
    for chunks in &instance.empty_chunks {
        if !profiles.contains(&chunks.profile) {
            profiles.push(chunks.profile);
        }
    }
    // Where they already keep the pool from mounting, the plan's refusal says so.
    if profiles.is_empty() || health::unwritable(instance).is_some() {
        return None;
    }
    let failures = |profile| instance.shape(profile).failures();
    let are_weaker = profiles.iter().any(|&profile| failures(profile) < failures(instance.data));
    Some(Problem::EmptyChunks { profiles, are_weaker })
}

fn several_profiles(instance: &Instance, assessment: &Assessment) -> Option<Problem> {
    if !assessment.is_in_use() && instance.unlisted().is_none() {
        return None;
    }
    let held = loss::held(instance);
    let profiles = |is_data: bool| -> Vec<Profile> {
        held.iter().filter(|chunks| chunks.is_data == is_data).map(|chunks| chunks.profile).collect()
    };
    let (data, metadata) = (profiles(true), profiles(false));
    (data.len() > 1 || metadata.len() > 1).then_some(Problem::SeveralProfiles { data, metadata })
}

/// Whether under 2% of the pool is left, even by the most hopeful reading.
fn is_full(instance: &Instance, assessment: &Assessment) -> bool {
    let df_used = instance.unlisted().and_then(|overview| overview.df_used.as_ref());
    let Some(stored) = instance.stored.as_ref().or(df_used) else { return false };
    most_free_after_balance(instance, assessment).is_some_and(|free| free.saturating_mul(49) < stored.bytes())
}

/// `None` if the input sets no limit.
fn most_free_after_balance(instance: &Instance, assessment: &Assessment) -> Option<u64> {
    /// The room that metadata keeps after any balance: about one chunk.
    const WORKING_METADATA: u64 = GIB;
    let Assessment { pool, capacity, free, candidates, .. } = assessment;
    if instance.has_missing_disk() || candidates.len() > 1 {
        return None;
    }
    if let Some(overview) = instance.unlisted() {
        if free.most.is_some() || range::known_profile(instance).is_some() {
            return free.most;
        }
        let unused = overview.df_size.as_ref()?.bytes().saturating_sub(overview.df_used.as_ref()?.bytes());
        return Some(unused.max(Size::or_zero(&overview.df)));
    }
    if !assessment.is_in_use() || pool.devices_needed().is_some() {
        return None;
    }
    let idle_metadata = pool.metadata_unused.saturating_sub(pool.reserve + WORKING_METADATA);
    let for_data = capacity.balanced.saturating_sub(pool.stored).max(free.least);
    Some(for_data + pool.metadata.raw_for(idle_metadata, pool.present()))
}
