//! The same disks under each data profile.

use diskfit_core::Result;
use serde::Serialize;

use crate::{DeviceUse, Instance, Profile, pool::Pool, profile::Shape, what_if};

/// Every disk strands an odd MiB or so. Less than one part in this many is not worth showing.
const ODD_ENDS: u64 = 10_000;

/// What a pool's disks hold under one data profile, once a balance has converted all the data to it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct ProfileRow {
    /// The profile of data. Metadata keeps the pool's own.
    pub profile: Profile,
    /// The devices that the profiles need, if the pool has fewer. Then nothing fits.
    pub devices_needed: Option<u64>,
    /// The file data in the pool when it is full.
    pub usable_bytes: u64,
    /// Its copies and parity.
    pub redundancy_bytes: u64,
    /// Space that no chunk can use.
    pub stranded_bytes: u64,
    /// Whether more is stranded than the odd MiB that every disk leaves.
    pub(crate) strands_space: bool,
    /// How many devices may fail without loss, whichever they are.
    pub failures_tolerated: u64,
    /// Whether the data profile alone would tolerate more.
    pub(crate) metadata_is_weaker: bool,
    /// Whether btrfs's documentation advises against the profile in production.
    pub(crate) unstable: bool,
}

/// A row for each of Linux's nine profiles, and for the instance's custom one if its data has that.
///
/// ```
/// # mod diskfit { pub mod btrfs { pub use diskfit_btrfs::*; } pub use diskfit_core::Error; }
/// use diskfit::btrfs::{Device, Instance, Profile, compare_profiles};
///
/// let pool = Instance::new([8, 2, 2].map(|terabytes: u64| Device::new(terabytes * 1_000_000_000_000)), Profile::Raid1);
/// let rows = compare_profiles(&pool)?;
/// let four_copies = rows.iter().find(|row| row.profile == Profile::Raid1c4);
/// assert_eq!(four_copies.and_then(|row| row.devices_needed), Some(4));
/// # Ok::<(), diskfit::Error>(())
/// ```
pub fn compare_profiles(instance: &Instance) -> Result<Vec<ProfileRow>> {
    let pool = Pool::new(instance)?;
    Ok(profiles_of(instance).map(|profile| row(instance, &pool, profile)).collect())
}

/// The same, but a new pool's metadata follows each profile, as it does when the page chooses that profile.
pub(super) fn compare_as_chosen(instance: &Instance) -> Result<Vec<ProfileRow>> {
    if instance.is_in_use() {
        return compare_profiles(instance);
    }
    let chosen = |profile| {
        let next = Instance { data: instance.data, ..what_if::with_profile(instance, profile) };
        Ok(row(instance, &Pool::new(&next)?, profile))
    };
    profiles_of(instance).map(chosen).collect()
}

fn profiles_of(instance: &Instance) -> impl Iterator<Item = Profile> {
    let custom = Some(Profile::Custom).filter(|&custom| instance.data == custom);
    Profile::REAL.into_iter().map(|(profile, _)| profile).chain(custom)
}

fn row(instance: &Instance, pool: &Pool, profile: Profile) -> ProfileRow {
    let data = Shape::new(profile, instance.custom, instance.before_5_15);
    let pool = Pool { data, metadata: if pool.mixed { data } else { pool.metadata }, ..pool.balanced() };
    let full = pool.full();
    let devices = DeviceUse::all(&pool, full.as_ref());
    let usable_bytes = full.map_or(0, |full| full.usable_bytes());
    let stranded_bytes = devices.iter().map(|device| device.stranded_bytes).sum();
    ProfileRow {
        profile,
        devices_needed: pool.devices_needed(),
        usable_bytes,
        redundancy_bytes: devices.iter().map(|device| device.redundancy_bytes).sum(),
        stranded_bytes,
        strands_space: stranded_bytes >= usable_bytes / ODD_ENDS,
        failures_tolerated: data.failures().min(pool.metadata.failures()),
        metadata_is_weaker: pool.metadata.failures() < data.failures(),
        unstable: profile.has_parity(),
    }
}
