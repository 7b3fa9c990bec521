//! Whether metadata has room, now and as the pool fills.
//!
//! Every write needs metadata, and metadata cannot use the room in data chunks. While unallocated space allows another
//! metadata chunk, all is well. After that only its present chunks are left, less the global reserve inside them: with
//! 5.49 of 5.99 GiB used and a reserve of 512 MiB, writes fail however much room data has.

use diskfit_core::size::{GIB, MIB};

use super::{
    Instance,
    allocator::{Budget, Rules},
    fill::Filling,
    pool::{Pool, Start},
};

/// Pools that people have posted hold up to 1.8% of their data in metadata. A warning must come in time for those too.
pub(crate) const HEAVY_METADATA: f64 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Headroom {
    /// There is room for another chunk. In the other cases there is not.
    Grows,
    /// The instance does not say how full the chunks are.
    Unknown,
    /// These bytes are spare, which is enough for the data that still fits.
    Enough(u64),
    /// These bytes are spare, and may run out first.
    Tight(u64),
    /// Writes fail now.
    Full,
}

impl Headroom {
    /// Whether writes fail for lack of metadata, or may before the `free` bytes for data are used.
    pub(super) fn is_short(self, free: u64) -> bool {
        matches!(self, Self::Full | Self::Tight(_)) || (self == Self::Unknown && free > 0)
    }
}

/// `free` is the data that would fit if metadata were no obstacle.
pub(super) fn headroom(instance: &Instance, pool: &Pool, free: u64) -> Headroom {
    let Some(start) = Filling::start(pool).filter(|_| pool.start == Start::InUse && !pool.mixed) else {
        return Headroom::Grows;
    };
    let rules = Rules::metadata(pool.metadata, pool.disks.iter().map(|disk| disk.writable()).sum());
    let growth = growth(&start, rules.cap);
    if growth >= rules.cap {
        return Headroom::Grows;
    }
    let Some(spare) = pool.metadata_spare.map(|spare| spare + growth) else { return Headroom::Unknown };

    // Linux makes df say 0 once it has found no room for metadata. Reservations in flight take some beyond the reserve.
    let df = instance.current_report().and_then(|reported| reported.df.as_ref());
    let linux_says_full = df.is_some_and(|df| df.bytes() == 0) && free > GIB && spare < GIB;
    let share = (pool.metadata_size - pool.metadata_unused) as f64 / pool.stored.max(1) as f64;
    let needed = (free as f64 * share.max(HEAVY_METADATA)) as u64;
    if linux_says_full || spare <= (pool.reserve / 4).max(4 * MIB) {
        Headroom::Full
    } else if spare < needed.max(pool.reserve.min(free)) {
        Headroom::Tight(spare)
    } else {
        Headroom::Enough(spare)
    }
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
pub(super) fn limit(pool: &Pool) -> Option<u64> {
    const CHECKSUMS: u64 = 1000;
    let start = Filling::start(pool).filter(|_| !pool.mixed)?;
    if growth(&start, 64 * MIB) < 64 * MIB {
        return (pool.start == Start::InUse).then_some(0);
    }
    let full = start.with_data(Budget::ALL);
    let stuck = full.runs.iter().filter(|run| run.available < pool.metadata.fewest_devices());
    let after: u64 = stuck.map(|run| run.bytes).sum();
    (after > full.free_bytes() / 100 && after / CHECKSUMS > full.metadata_room.saturating_sub(pool.reserve))
        .then(|| full.free_bytes().saturating_sub(after))
}
