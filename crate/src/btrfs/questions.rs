//! What the page asks beyond the solution.

use serde::{Deserialize, Serialize};

use super::{
    DeviceUse, Instance, Profile, Solution,
    allocator::Budget,
    fill::Filling,
    ideal,
    pool::Pool,
    profile::Shape,
    solve,
    what_if::{self, Change, Curve, NewDisk, Removal},
};
use crate::{
    Result,
    model::{Clock, Model},
    size::MIB,
    stripes::{Bound, bound},
};

#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Question {
    Profiles {},
    Why { region: usize },
    Frame { step: u64 },
    Curve(NewDisk),
    Removals { from: usize, to: usize },
    Apply { change: Option<Change>, balance: bool },
}

#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Answer {
    Profiles(Vec<ProfileRow>),
    Why(Why),
    Frame(Frame),
    Curve(Curve),
    Removals(Vec<Removal>),
    Apply(Instance),
}

/// The same disks under one data profile, after a full balance.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct ProfileRow {
    pub(super) profile: Profile,
    pub(super) devices_needed: Option<u64>,
    pub(super) usable_bytes: u64,
    redundancy_bytes: u64,
    stranded_bytes: u64,
    pub(super) failures_tolerated: u64,
    /// The data profile alone would tolerate more.
    metadata_is_weaker: bool,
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

impl Model for Instance {
    type Solution = Solution;
    type Question = Question;
    type Answer = Answer;
    type Memo = ();

    fn solve(&self, (): &mut (), _: &mut dyn FnMut(&Solution)) -> Result<Solution> {
        solve(self)
    }

    fn answer(&self, (): &mut (), question: Question, _: Clock) -> Result<Answer> {
        let pool = Pool::new(self)?;
        Ok(match question {
            Question::Profiles {} => Answer::Profiles(profiles(self, &pool)),
            Question::Why { region } => Answer::Why(why(&pool, region)),
            Question::Frame { step } => Answer::Frame(frame(&pool, step)),
            Question::Curve(disk) => Answer::Curve(what_if::curve(self, &disk)?),
            Question::Removals { from, to } => {
                Answer::Removals(what_if::removals(self, from..to.min(pool.disks.len()))?)
            }
            Question::Apply { change, balance } => Answer::Apply(what_if::apply(self, change.as_ref(), balance)?),
        })
    }
}

pub(super) fn profiles(instance: &Instance, pool: &Pool) -> Vec<ProfileRow> {
    let custom = Some(Profile::Custom).filter(|&custom| instance.data == custom);
    let row = |profile: Profile| {
        let data = Shape::new(profile, instance.custom, instance.before_5_15);
        let pool = Pool { data, metadata: if pool.mixed { data } else { pool.metadata }, ..pool.balanced() };
        let full = pool.full();
        let devices = DeviceUse::all(&pool, full.as_ref());
        ProfileRow {
            profile,
            devices_needed: pool.devices_needed(),
            usable_bytes: full.map_or(0, |full| full.usable_bytes()),
            redundancy_bytes: devices.iter().map(|device| device.redundancy_bytes).sum(),
            stranded_bytes: devices.iter().map(|device| device.stranded_bytes).sum(),
            failures_tolerated: data.failures().min(pool.metadata.failures()),
            metadata_is_weaker: pool.metadata.failures() < data.failures(),
        }
    };
    Profile::REAL.into_iter().map(|(profile, _)| profile).chain(custom).map(row).collect()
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
            why.containers = region.room.iter().map(|room| room >> 30).collect();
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
