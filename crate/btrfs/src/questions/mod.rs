//! What the page asks beyond the solution.

mod compare;
mod systems;

use std::ops::Range;

use diskfit_core::{
    Result, Size,
    model::questions,
    size::{GIB, MIB},
};
use serde::Serialize;

pub use self::compare::{ProfileRow, compare_profiles};
use self::systems::SystemRow;
use super::{
    DeviceUse, Instance, Profile,
    allocator::Budget,
    fill::Filling,
    ideal,
    pool::Pool,
    what_if::{self, Choice, Curve, Removal},
};
use crate::{
    change::Change,
    stripes::{Bound, bound},
};

/// The functions that make plans. They are passed in, so that the module for empty pools need not hold them.
pub(crate) struct Planning {
    pub(crate) uses: fn(&Instance, &Size) -> Result<Vec<Choice>>,
    pub(crate) removals: fn(&Instance, Range<usize>) -> Result<Vec<Removal>>,
    pub(crate) apply: fn(&Instance, Vec<Change>) -> Result<Instance>,
}

impl Planning {
    pub(crate) fn new() -> Self {
        Self { uses: what_if::uses_of_a_disk, removals: what_if::removals, apply: what_if::apply }
    }
}

questions! {
    |instance: &Instance, planning: &mut Planning, _clock|
    Profiles {} -> Vec<ProfileRow> = compare_profiles(instance)?;
    ProfilesAsChosen {} -> Vec<ProfileRow> = compare::compare_as_chosen(instance)?;
    Systems {} -> Vec<SystemRow> = systems::compare(&Pool::new(instance)?);
    Why { region: usize } -> Why = why(&Pool::new(instance)?, region);
    Frame { step: u64 } -> Frame = frame(&Pool::new(instance)?, step);
    Uses { size: Size } -> Vec<Choice> = (planning.uses)(instance, &size)?;
    Removals { from: usize, to: usize } -> Vec<Removal> = (planning.removals)(instance, from..to)?;
    Curve { size: Size, replaces: Option<usize> } -> Curve = what_if::curve(instance, size.bytes(), replaces)?;
    WithProfile { data: Profile } -> Instance = what_if::with_profile(instance, data);
    /// The devices that a name, a devid or the word `missing` stands for.
    DevicesCalled { word: String } -> Vec<usize> = instance.devices_called(&word);
    Apply { changes: Vec<Change> } -> Instance = (planning.apply)(instance, changes)?;
}

/// The ideal figure's regions, and the bounds of one of them.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Why {
    pub(super) regions: Vec<RegionRow>,
    region: usize,
    bounds: Vec<Bound>,
    bounding_q: usize,
    /// The room on each disk as the region begins, in whole GiB, to open as an instance of `stripes`.
    containers: Vec<u64>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct RegionRow {
    pub(super) width: u64,
    data_stripes: u64,
    pub(super) bytes: u64,
}

/// The pool after some data chunks. Room that is still unallocated counts as stranded.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Frame {
    step: u64,
    pub(super) last: u64,
    pub(super) usable_bytes: u64,
    devices: Vec<DeviceUse>,
    /// The devices of the latest chunk, and its stripe on each.
    pub(super) taken: Vec<usize>,
    stripe_bytes: u64,
}

pub(super) fn why(pool: &Pool, wanted: usize) -> Why {
    let mut why = Why { regions: Vec::new(), region: 0, bounds: Vec::new(), bounding_q: 0, containers: Vec::new() };
    ideal::fill(pool.data, pool.unallocated(), &mut |region| {
        // A few odd bytes can make a region, but never a chunk.
        if region.bytes < 2 * MIB {
            return;
        }
        if why.regions.len() <= wanted {
            why.region = why.regions.len();
            why.bounds = bound::table(&region.room, region.width);
            why.bounding_q = bound::bounding(&why.bounds).q;
            why.containers = region.room.iter().map(|room| room / GIB).collect();
        }
        let data_stripes = pool.data.data_stripes(region.width);
        why.regions.push(RegionRow { width: region.width, data_stripes, bytes: region.bytes });
    });
    why
}

pub(super) fn frame(pool: &Pool, step: u64) -> Frame {
    let start = Filling::start(pool).map(Filling::with_metadata);
    let after = |chunks: u64| Some(start.clone()?.with_data(Budget { chunks, ..Budget::ALL }));
    let last = after(u64::MAX).map_or(0, |full| full.runs.iter().map(|run| run.count).sum());
    let step = step.min(last);
    let (before, now) = (after(step.saturating_sub(1)), after(step));
    let room = |filling: &Option<Filling<'_>>, i: usize| filling.as_ref().map(|filling| filling.free[i]);
    Frame {
        step,
        last,
        usable_bytes: now.as_ref().map_or(0, Filling::usable_bytes),
        devices: DeviceUse::all(pool, now.as_ref()),
        taken: (0..pool.disks.len()).filter(|&i| room(&now, i) < room(&before, i)).collect(),
        stripe_bytes: now.as_ref().and_then(|now| now.runs.last()).map_or(0, |run| run.stripe),
    }
}
