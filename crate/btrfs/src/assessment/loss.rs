//! Whether missing disks have cost data.
//!
//! Chunks are lost when more of the disks that hold them are missing than their profile tolerates. So each profile is
//! judged on its own disks: half a raid1 pair goes on to write single chunks, but none of those is on the disk that
//! had already gone.
//!
//! Even then a loss is certain only if the figures prove it. Two disks of four may be missing from raid1 and have shared
//! no chunk, and the single chunks of a half-converted pool may all lie on the disk that is left.

use diskfit_core::Size;

use super::range;
use crate::{
    Instance, Profile,
    condition::Content,
    drives, health,
    pool::{Pool, Start},
};

/// A pool's data or metadata chunks of one profile.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Held {
    pub(crate) is_data: bool,
    pub(crate) profile: Profile,
    /// How many of their disks may be missing.
    pub(crate) tolerated: u64,
    /// The pool has a stronger profile too, so these chunks may be on only some of its disks.
    has_stronger: bool,
}

pub(crate) struct MissingDisks {
    /// `None` if the paste shows only that some are.
    pub(crate) count: Option<u64>,
    pub(crate) loss: Loss,
    /// The figures show that some of what is stored has no copy left.
    pub(crate) is_proved: bool,
}

/// What the missing disks have cost.
#[derive(Clone, Debug)]
pub(crate) enum Loss {
    None,
    /// The pool is listed as empty.
    NothingStored,
    /// These chunks are lost if any were on the missing disks, which the instance does not say.
    Possible(Held),
    /// More of these chunks' disks are missing than they tolerate.
    Beyond(Held),
    /// The profile is a guess. Data survives under some of the candidates, and is lost under the others.
    ByProfile {
        surviving: Vec<Profile>,
        losing: Vec<Profile>,
    },
    /// The disks are not listed, so it is not known how many are missing. The profile of data may be.
    Unknown(Option<Profile>),
}

impl MissingDisks {
    /// Whether more disks are missing than the pool tolerates, under every profile that it may have.
    pub(crate) fn are_too_many(&self) -> bool {
        match &self.loss {
            Loss::Beyond(_) => true,
            Loss::ByProfile { surviving, .. } => surviving.is_empty(),
            _ => false,
        }
    }
}

/// `candidates` are the profiles that a guessed one may really be, each with whether data is then lost.
pub(super) fn missing_disks(instance: &Instance, pool: &Pool, candidates: &[(Profile, bool)]) -> Option<MissingDisks> {
    if !instance.has_missing_disk() {
        return None;
    }
    if instance.unlisted().is_some() {
        return Some(MissingDisks {
            count: None,
            loss: Loss::Unknown(range::known_profile(instance)),
            is_proved: false,
        });
    }
    let loss = if pool.start != Start::InUse {
        Loss::NothingStored
    } else if candidates.is_empty() {
        worst_loss(instance, pool, &held(instance))
    } else {
        let profiles = |lost: bool| candidates.iter().filter(|c| c.1 == lost).map(|c| c.0).collect();
        Loss::ByProfile { surviving: profiles(false), losing: profiles(true) }
    };
    let is_proved = match &loss {
        Loss::Beyond(chunks) => is_proved(instance, pool, *chunks),
        _ => is_too_little_left(instance, pool),
    };
    Some(MissingDisks { count: Some(pool.disks.len() as u64 - pool.present()), loss, is_proved })
}

/// Whether more disks are missing than the data tolerates, whatever has become of the metadata.
pub(super) fn is_data_lost(instance: &Instance, pool: &Pool) -> bool {
    let mut data = held(instance);
    data.retain(|chunks| chunks.is_data);
    pool.start == Start::InUse && matches!(worst_loss(instance, pool, &data), Loss::Beyond(_))
}

/// Each profile that holds something, data first. System chunks count as metadata.
pub(super) fn held(instance: &Instance) -> Vec<Held> {
    let mut kinds: Vec<(bool, Profile)> = Vec::new();
    for group in health::groups(instance).iter().filter(|group| !group.is_empty) {
        let kind = (group.content == Content::Data, group.profile);
        if !kinds.contains(&kind) {
            kinds.push(kind);
        }
    }

    let failures = |profile| instance.shape(profile).failures();
    let held = |&(is_data, profile): &(bool, Profile)| {
        let tolerated = failures(profile);
        let has_stronger = kinds.iter().any(|other| other.0 == is_data && failures(other.1) > tolerated);
        Held { is_data, profile, tolerated, has_stronger }
    };
    kinds.iter().map(held).collect()
}

fn worst_loss(instance: &Instance, pool: &Pool, held: &[Held]) -> Loss {
    let mut worst = Loss::None;
    for &chunks in held {
        let holders = missing_holders(instance, chunks);
        if holders.len() as u64 <= chunks.tolerated {
            continue;
        }
        let are_listed = holders.iter().all(|&disk| !instance.devices[disk].profiles.is_empty());
        if !chunks.has_stronger || are_listed || is_too_little_left(instance, pool) {
            return Loss::Beyond(chunks);
        }
        worst = Loss::Possible(chunks);
    }
    worst
}

fn missing_holders(instance: &Instance, chunks: Held) -> Vec<usize> {
    let holds =
        |&disk: &usize| instance.devices[disk].missing && may_hold(instance, disk, chunks.is_data, chunks.profile);
    (0..instance.devices.len()).filter(holds).collect()
}

fn is_proved(instance: &Instance, pool: &Pool, chunks: Held) -> bool {
    let is_seen_on = |disk: usize| Size::or_zero(&instance.devices[disk].used) > 0;
    let has_only_copy = chunks.tolerated == 0 && missing_holders(instance, chunks).into_iter().any(is_seen_on);
    has_only_copy || is_too_little_left(instance, pool)
}

/// Whether the disks that are present have less in chunks than one copy of everything takes.
fn is_too_little_left(instance: &Instance, pool: &Pool) -> bool {
    let present: u64 = pool.disks.iter().filter(|disk| !disk.missing).map(|disk| disk.used).sum();
    let unused: u64 = instance.data_chunks.iter().map(|chunks| chunks.unused.bytes()).fold(0, u64::saturating_add);
    let needed = pool.stored.saturating_add(unused).saturating_add(Size::or_zero(&instance.metadata_used));
    // The totals are rounded too, by up to half of the last of three digits.
    let doubt = Size::or_zero(&instance.rounding);
    present.saturating_add(doubt) < needed - if doubt > 0 { needed / 200 } else { 0 }
}

/// How many more devices may fail, under the weakest profile that the pool holds or writes. A disk that has come back
/// counts as failed, because its copies are stale.
pub(super) fn failures_tolerated(instance: &Instance, pool: &Pool) -> u64 {
    let mut weakest = pool.data.failures().min(pool.metadata.failures());
    if pool.start == Start::InUse {
        weakest = held(instance).iter().map(|chunks| chunks.tolerated).fold(weakest, u64::min);
    }
    let is_out =
        |disk: &usize| pool.disks[*disk].missing || instance.has_rejoined(*disk) || instance.devices[*disk].stale;
    let members = weakest.saturating_sub((0..pool.disks.len()).filter(is_out).count() as u64);
    drives::failures_survived(&drives::shared(instance), &[], members)
}

/// A device of which nothing is known may hold anything.
pub(crate) fn may_hold(instance: &Instance, disk: usize, is_data: bool, profile: Profile) -> bool {
    let device = &instance.devices[disk];
    let (used, metadata) = (Size::or_zero(&device.used), Size::or_zero(&device.metadata));
    let states_metadata = || instance.devices.iter().any(|device| Size::or_zero(&device.metadata) > 0);
    let has_kind = if is_data { used > metadata } else { metadata > 0 || (used > 0 && !states_metadata()) };
    let is_unknown = device.size.bytes() == 0 && device.used.is_none();
    is_unknown || (has_kind && (device.profiles.is_empty() || device.profiles.contains(&profile)))
}
