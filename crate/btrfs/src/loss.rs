//! Whether missing disks have cost data.
//!
//! Chunks are lost when more of the disks that hold them are missing than their profile tolerates. So each profile is
//! judged on its own disks: half a raid1 pair goes on to write single chunks, but none of those is on the disk that
//! had already gone.

use diskfit_core::Size;

use super::{
    Instance, Profile,
    pool::{Pool, Start},
    profile::Shape,
};

/// A pool's data or metadata chunks of one profile.
#[derive(Clone, Copy, Debug)]
pub(super) struct Held {
    pub(super) is_data: bool,
    pub(super) profile: Profile,
    /// How many of their disks may be missing.
    pub(super) tolerated: u64,
    /// Most of the pool has a stronger profile, so these chunks may have been written after a disk went missing.
    may_be_recent: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Loss {
    None,
    /// These chunks are lost if any were on the missing disks, which the instance does not say.
    Possible(Held),
    Certain(Held),
}

/// Each profile that the pool holds, data first.
pub(super) fn held(instance: &Instance, pool: &Pool) -> impl Iterator<Item = Held> {
    let or_only = |listed: Vec<Profile>, only| if listed.is_empty() { vec![only] } else { listed };
    let data = or_only(instance.data_chunks.iter().map(|chunks| chunks.profile).collect(), instance.data);
    let metadata = or_only(instance.metadata_profiles.clone(), instance.metadata_profile());
    let stored =
        instance.data_chunks.iter().filter_map(|chunks| Some((chunks.stored.as_ref()?.bytes(), chunks.profile)));
    let bulk = stored.max_by_key(|&(bytes, _)| bytes).map(|(_, profile)| profile);
    let of_kind = |profiles: Vec<Profile>, is_data: bool| {
        let failures = |profile| Shape::new(profile, instance.custom, false).failures();
        let strongest = profiles.iter().map(|&profile| failures(profile)).max().unwrap_or(0);
        profiles.into_iter().map(move |profile| {
            let tolerated = failures(profile);
            let is_bulk = is_data && bulk == Some(profile);
            Held { is_data, profile, tolerated, may_be_recent: tolerated < strongest && !is_bulk }
        })
    };
    of_kind(data, true).chain(of_kind(if pool.mixed { instance.system_profiles.clone() } else { metadata }, false))
}

pub(super) fn of(instance: &Instance, pool: &Pool) -> Loss {
    among(instance, pool, held(instance, pool))
}

/// The worst loss among these chunks.
pub(super) fn among(instance: &Instance, pool: &Pool, held: impl Iterator<Item = Held>) -> Loss {
    let mut worst = Loss::None;
    for chunks in held.filter(|_| pool.start == Start::InUse) {
        let missing = || (0..pool.disks.len()).filter(|&disk| pool.disks[disk].missing);
        let holders = || missing().filter(|&disk| may_hold(instance, disk, chunks.is_data, chunks.profile));
        if holders().count() as u64 <= chunks.tolerated {
            continue;
        }
        if !chunks.may_be_recent || holders().all(|disk| !instance.devices[disk].profiles.is_empty()) {
            return Loss::Certain(chunks);
        }
        worst = Loss::Possible(chunks);
    }
    worst
}

/// A device of which nothing is known may hold anything.
pub(super) fn may_hold(instance: &Instance, disk: usize, is_data: bool, profile: Profile) -> bool {
    let device = &instance.devices[disk];
    let (used, metadata) = (Size::or_zero(&device.used), Size::or_zero(&device.metadata));
    let states_metadata = || instance.devices.iter().any(|device| Size::or_zero(&device.metadata) > 0);
    let has_kind = if is_data { used > metadata } else { metadata > 0 || (used > 0 && !states_metadata()) };
    let is_unknown = device.size.bytes() == 0 && device.used.is_none();
    is_unknown || (has_kind && (device.profiles.is_empty() || device.profiles.contains(&profile)))
}
