//! Which data profiles fit a paste that names none.
//!
//! `btrfs filesystem show` gives each disk's allocated bytes and the bytes stored. A profile is ruled out if chunks of
//! it could not hold that much: three disks with 1 TiB allocated on each cannot store 1.8 TiB as raid1. The others are
//! ranked by how full their chunks would be, how common they are, and whether the disks are filled as they would fill
//! them. The ranking only decides which is shown first.

use diskfit_core::{Size, size::GIB};
use serde::Serialize;

use super::loss;
use crate::{Instance, Profile, ideal, pool::Pool, profile::Shape};

/// The stored bytes may exceed a profile's capacity by this factor. They include metadata, which may have fewer copies
/// than data, and every figure is rounded.
const LEEWAY: f64 = 1.02;
/// Disks count as evenly filled if the emptiest holds this share of what the fullest does.
const EVEN: f64 = 0.95;

/// Each profile with the fewest disks on which people use it, and a rough weight for how common it is.
const COMMON: [(Profile, usize, f64); 9] = [
    (Profile::Raid1, 2, 40.0),
    (Profile::Single, 1, 16.0),
    (Profile::Raid10, 4, 14.0),
    (Profile::Raid5, 3, 10.0),
    (Profile::Raid0, 2, 7.0),
    (Profile::Raid6, 4, 7.0),
    (Profile::Raid1c3, 3, 2.0),
    (Profile::Raid1c4, 4, 0.5),
    (Profile::Dup, 1, 0.1),
];

/// A data profile that the figures allow, and what would follow from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Candidate {
    /// The profile.
    pub(crate) profile: Profile,
    /// What more would fit.
    pub(crate) free_bytes: u64,
    /// Whether more disks are missing than it tolerates.
    pub(crate) loses_data: bool,
}

/// The profiles that could hold the stored data in the allocated bytes, the likeliest first.
pub(crate) fn possible_profiles(instance: &Instance) -> Vec<Profile> {
    let Ok(pool) = Pool::new(instance) else { return Vec::new() };
    let known = || pool.disks.iter().filter(|disk| !disk.is_unknown());
    let allocated = |unknown: Option<u64>| -> Vec<u64> {
        let unknown = unknown.unwrap_or(0).min(diskfit_core::limits::TOTAL / pool.disks.len().max(1) as u64);
        pool.disks.iter().map(|disk| if disk.is_unknown() { unknown } else { disk.used }).collect()
    };
    let (at_most, likely) = (allocated(known().map(|d| d.size).max()), allocated(known().map(|d| d.used).max()));
    let stored = Size::or_zero(&instance.stored) as f64;

    // Striping takes the same from every disk that has room.
    let open = || known().filter(|disk| disk.used > 0 && disk.size - disk.used > GIB).map(|disk| disk.used);
    let is_even = open().min().unwrap_or(0) as f64 >= EVEN * open().max().unwrap_or(0) as f64;
    let score = |&(profile, fewest, weight): &(Profile, usize, f64)| {
        let shape = Shape::new(profile, None, false);
        let is_possible =
            pool.disks.len() >= fewest && stored <= LEEWAY * ideal::capacity(shape, at_most.clone()).0 as f64;
        // The factors below are a heuristic, which only orders the candidates. Real chunks are mostly full, so a
        // profile loses steeply the emptier it would leave them.
        let fullness = match stored / ideal::held(shape, &likely).max(1) as f64 {
            // The data fits only if a missing disk held more than any other, which is unlikely.
            LEEWAY.. => 0.4,
            fullness => fullness.clamp(0.3, 1.0),
        };
        // Even disks speak for a striped profile, and uneven ones strongly against.
        let pattern = match (shape.has_fixed_width(), is_even) {
            (true, _) => 1.0,
            (false, true) => 2.0,
            (false, false) => 0.2,
        };
        is_possible.then_some((profile, weight * pattern * fullness * fullness * fullness * fullness))
    };
    let mut scores: Vec<(Profile, f64)> = COMMON.iter().filter_map(score).collect();
    // On several disks, dup data is too rare to be worth offering.
    scores.retain(|&(profile, _)| profile != Profile::Dup || pool.disks.len() == 1);
    scores.sort_by(|a, b| b.1.total_cmp(&a.1));
    scores.into_iter().map(|(profile, _)| profile).collect()
}

/// Empty unless the instance's profile is still a guess.
pub(super) fn candidates(instance: &Instance) -> Vec<Candidate> {
    let candidate = |profile: Profile| {
        let instance = Instance { data: profile, ..instance.clone() };
        let pool = Pool::new(&instance).ok()?;
        // Only data is judged. The metadata's profile is a guess too, so it cannot show that anything is lost.
        let loses_data = loss::is_data_lost(&instance, &pool);
        Some(Candidate { profile, free_bytes: pool.usable_bytes().saturating_sub(pool.stored), loses_data })
    };
    if !instance.is_profile_guessed() {
        return Vec::new();
    }
    possible_profiles(instance).into_iter().filter_map(candidate).collect()
}
