//! Whether missing disks have cost data.
//!
//! Chunks are lost when more of the disks that hold them are missing than their profile tolerates. So each profile is
//! judged on its own disks: half a raid1 pair goes on to write single chunks, but none of those is on the disk that
//! had already gone.

use diskfit_core::Size;

use super::range;
use crate::{
    Instance, Profile,
    condition::Content,
    health,
    pool::{Pool, Start},
};

/// A pool's data or metadata chunks of one profile.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Held {
    pub(crate) is_data: bool,
    pub(crate) profile: Profile,
    /// How many of their disks may be missing.
    pub(crate) tolerated: u64,
    /// Most of the pool has a stronger profile, so these chunks may have been written after a disk went missing.
    may_be_recent: bool,
}

pub(crate) struct MissingDisks {
    /// `None` if the paste shows only that some are.
    pub(crate) count: Option<u64>,
    pub(crate) loss: Loss,
}

/// What the missing disks have cost.
#[derive(Clone, Debug)]
pub(crate) enum Loss {
    None,
    /// The pool is listed as empty.
    NothingStored,
    /// These chunks are lost if any were on the missing disks, which the instance does not say.
    Possible(Held),
    Certain(Held),
    /// The profile is a guess. Data survives under some of the candidates, and is lost under the others.
    ByProfile {
        surviving: Vec<Profile>,
        losing: Vec<Profile>,
    },
    /// The disks are not listed, so it is not known how many are missing. The profile of data may be.
    Unknown(Option<Profile>),
}

impl MissingDisks {
    pub(crate) fn is_loss_certain(&self) -> bool {
        match &self.loss {
            Loss::Certain(_) => true,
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
        return Some(MissingDisks { count: None, loss: Loss::Unknown(range::known_profile(instance)) });
    }
    let loss = if pool.start != Start::InUse {
        Loss::NothingStored
    } else if candidates.is_empty() {
        worst_loss(instance, &held(instance))
    } else {
        let profiles = |lost: bool| candidates.iter().filter(|c| c.1 == lost).map(|c| c.0).collect();
        Loss::ByProfile { surviving: profiles(false), losing: profiles(true) }
    };
    Some(MissingDisks { count: Some(pool.disks.len() as u64 - pool.present()), loss })
}

/// Whether data is surely lost, whatever has become of the metadata.
pub(super) fn is_data_lost(instance: &Instance, pool: &Pool) -> bool {
    let mut data = held(instance);
    data.retain(|chunks| chunks.is_data);
    pool.start == Start::InUse && matches!(worst_loss(instance, &data), Loss::Certain(_))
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
    let measured = instance.data_chunks.iter().filter(|chunks| chunks.stored.is_some());
    let bulk = measured.max_by_key(|chunks| Size::or_zero(&chunks.stored)).map(|chunks| chunks.profile);
    let failures = |profile| instance.shape(profile).failures();
    let held = |&(is_data, profile): &(bool, Profile)| {
        let tolerated = failures(profile);
        let has_stronger = kinds.iter().any(|other| other.0 == is_data && failures(other.1) > tolerated);
        let is_bulk = is_data && bulk == Some(profile);
        Held { is_data, profile, tolerated, may_be_recent: has_stronger && !is_bulk }
    };
    kinds.iter().map(held).collect()
}

fn worst_loss(instance: &Instance, held: &[Held]) -> Loss {
    let mut worst = Loss::None;
    for &chunks in held {
        let mut holders: Vec<usize> = (0..instance.devices.len()).collect();
        holders
            .retain(|&disk| instance.devices[disk].missing && may_hold(instance, disk, chunks.is_data, chunks.profile));
        if holders.len() as u64 <= chunks.tolerated {
            continue;
        }
        if !chunks.may_be_recent || holders.iter().all(|&disk| !instance.devices[disk].profiles.is_empty()) {
            return Loss::Certain(chunks);
        }
        worst = Loss::Possible(chunks);
    }
    worst
}

/// How many more devices may fail, under the weakest profile that the pool holds or writes. A disk that has come back
/// counts as failed, because its copies are stale.
pub(super) fn failures_tolerated(instance: &Instance, pool: &Pool) -> u64 {
    let mut weakest = pool.data.failures().min(pool.metadata.failures());
    if pool.start == Start::InUse {
        weakest = held(instance).iter().map(|chunks| chunks.tolerated).fold(weakest, u64::min);
    }
    let is_out = |disk: &usize| pool.disks[*disk].missing || instance.has_rejoined(*disk);
    weakest.saturating_sub((0..pool.disks.len()).filter(is_out).count() as u64)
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
