//! Whether metadata has room, now and as the pool fills.
//!
//! Every write needs metadata, and metadata cannot use the room in data chunks. While unallocated space allows another
//! metadata chunk, all is well. After that only its present chunks are left, less the global reserve inside them: with
//! 5.49 of 5.99 GiB used and a reserve of 512 MiB, writes fail however much room data has.

use diskfit_core::size::{GIB, MIB};

use super::range::{self, Range};
use crate::{
    Instance,
    allocator::{Budget, Rules},
    condition::Failure,
    fill::Filling,
    overview::Overview,
    pool::{Pool, Start},
};

/// Pools that people have posted hold up to 1.8% of their data in metadata. A warning must come in time for those too.
pub(crate) const HEAVY_METADATA: f64 = 0.02;

/// Less unallocated space than this gives metadata no chunk worth having.
const SMALLEST_CHUNK: u64 = 64 * MIB;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Headroom {
    /// There is room for another chunk, or nothing shows that one is needed.
    Grows,
    /// The chunks are down to the reserve, and the paste does not show whether there is room for another.
    AtReserve,
    /// As `AtReserve`, and a write has failed.
    LikelyFull,
    /// There is no room for another chunk, and the instance does not say how full the present ones are.
    Unknown,
    /// There is no room for another chunk. These bytes are spare, which is enough for the data that still fits.
    Enough(u64),
    /// There is no room for another chunk. These bytes are spare, and may run out first.
    Tight(u64),
    /// Writes fail now.
    Full,
}

impl Headroom {
    /// Whether writes fail for lack of metadata, or may before the `free` bytes for data are used.
    pub(crate) fn is_short(self, free: u64) -> bool {
        matches!(self, Self::Full | Self::Tight(_)) || (self == Self::Unknown && free > 0)
    }
}

/// `free` is the data that would fit if metadata were no obstacle.
pub(super) fn headroom(instance: &Instance, pool: &Pool, free: Range) -> Headroom {
    let room = match instance.unlisted() {
        _ if pool.mixed => None,
        Some(overview) => scarce_room_by_totals(instance, overview, pool, free),
        None => scarce_room_on_disks(pool),
    };
    let Some(room) = room else { return Headroom::Grows };
    let may_grow = room.most.is_none_or(|most| most >= room.least + SMALLEST_CHUNK);
    let Some(spare) = pool.metadata_spare.map(|spare| spare + room.least) else {
        return if may_grow { Headroom::Grows } else { Headroom::Unknown };
    };
    let is_at_reserve = spare <= (pool.reserve / 4).max(4 * MIB);
    if may_grow {
        return match (is_at_reserve, has_write_failed(instance)) {
            (false, _) => Headroom::Grows,
            (true, false) => Headroom::AtReserve,
            (true, true) => Headroom::LikelyFull,
        };
    }
    let free = free.least;

    // Linux makes df say 0 once it has found no room for metadata. Reservations in flight take some beyond the reserve.
    let df = instance.current_report().and_then(|reported| reported.df.as_ref());
    let linux_says_full = df.is_some_and(|df| df.bytes() == 0) && free > GIB && spare < GIB;
    let share = (pool.metadata_size - pool.metadata_unused) as f64 / pool.stored.max(1) as f64;
    let needed = (free as f64 * share.max(HEAVY_METADATA)) as u64;
    if linux_says_full || is_at_reserve {
        Headroom::Full
    } else if spare < needed.max(pool.reserve.min(free)) {
        Headroom::Tight(spare)
    } else {
        Headroom::Enough(spare)
    }
}

/// What new metadata chunks could hold on the listed disks. `None` if that is a whole chunk or more.
fn scarce_room_on_disks(pool: &Pool) -> Option<Range> {
    if pool.start != Start::InUse {
        return None;
    }
    let chunk = Rules::metadata(pool.metadata, pool.disks.iter().map(|disk| disk.writable()).sum()).cap;
    let room = growth(&Filling::start(pool)?, chunk);
    (room < chunk).then_some(Range::exact(room))
}

/// What new metadata chunks could hold, by the pool's totals. `None` if that is surely a whole chunk or more.
fn scarce_room_by_totals(instance: &Instance, overview: &Overview, pool: &Pool, free: Range) -> Option<Range> {
    /// Enough unallocated space for a chunk in any profile.
    const AMPLE: u64 = 2 * GIB;
    let [least, most] = [0, 1].map(|end| overview.unallocated.as_ref().map(|ends| ends[end].bytes()));
    let data_can_grow = free.least > range::room_in_chunks(instance, overview).unwrap_or(0) + AMPLE;
    let any_disk_will_do = pool.metadata.fewest_devices() == 1 && least > Some(AMPLE);
    if data_can_grow || any_disk_will_do {
        return None;
    }
    Some(Range { least: 0, most })
}

fn has_write_failed(instance: &Instance) -> bool {
    let df = instance.unlisted().and_then(|overview| overview.df.as_ref());
    instance.failures.iter().any(|failure| matches!(failure, Failure::NoSpace | Failure::ReadOnlyNoSpace))
        || df.is_some_and(|available| available.bytes() == 0)
}

/// What new metadata chunks could hold, up to about `wanted` bytes.
fn growth(start: &Filling<'_>, wanted: u64) -> u64 {
    let mut grown = start.clone();
    grown.grow_metadata(wanted);
    grown.metadata_room - start.metadata_room
}

/// How much more data fits before metadata has nowhere to grow, if that comes well before the pool is full.
///
/// The allowance is set aside first, but Linux allocates metadata only as it needs it. If data fills too many disks
/// early, as raid0 does under raid1 metadata, writes fail long before the data chunks run out.
pub(crate) fn data_limit(pool: &Pool) -> Option<u64> {
    const CHECKSUMS: u64 = 1000;
    let start = Filling::start(pool).filter(|_| !pool.mixed)?;
    if growth(&start, SMALLEST_CHUNK) < SMALLEST_CHUNK {
        return (pool.start == Start::InUse).then_some(0);
    }
    let full = start.with_data(Budget::ALL);
    let stuck = full.runs.iter().filter(|run| run.available < pool.metadata.fewest_devices());
    let after: u64 = stuck.map(|run| run.bytes).sum();
    (after > full.free_bytes() / 100 && after / CHECKSUMS > full.metadata_room.saturating_sub(pool.reserve))
        .then(|| full.free_bytes().saturating_sub(after))
}
