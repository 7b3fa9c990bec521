//! Linux's chunk allocator, a run of like chunks at a time.
//!
//! A chunk takes one stripe from each of the devices with the most room. While enough of them have room for a full
//! stripe, that is the greedy of [`crate::stripes`], whose outcome is known without stepping. Any other chunk is cut
//! to its smallest device and fills it, so there are at most two runs for each device.
//!
//! For raid1 on 5, 2 and 1.5 GiB of room, one run of three full chunks leaves 2, 0 and 0.5. A chunk of 0.5 GiB then fills
//! the third device, and the 1.5 GiB left on the first has no partner.
//!
//! The invariant: after each run, every device has the room that it would have after allocating chunk by chunk.

use diskfit_core::size::{GIB, KIB, MIB};

use super::profile::Shape;
use crate::stripes::{bound, greedy};

/// Stripe lengths are multiples of this.
pub(super) const STRIPE_UNIT: u64 = 64 * KIB;

/// The sizes for one type of chunk.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rules {
    pub(super) shape: Shape,
    /// The stripe length asked of each device.
    pub(super) wanted: u64,
    /// The most that one chunk should hold.
    pub(super) cap: u64,
}

/// The figures are those of Linux's `init_alloc_chunk_ctl_policy_regular` and `calc_chunk_size`.
impl Rules {
    /// `writable` is the size of all devices that are present.
    pub(super) fn data(shape: Shape, writable: u64) -> Self {
        Self { shape, wanted: GIB, cap: (writable / 10).min(10 * GIB) }
    }

    pub(super) fn metadata(shape: Shape, writable: u64) -> Self {
        let wanted = if writable > 50 * GIB { GIB } else { 256 * MIB };
        Self { shape, wanted, cap: (writable / 10).min(wanted) }
    }

    fn full_stripe(self, width: u64) -> u64 {
        (self.cap / self.shape.data_stripes(width)).max(1).next_multiple_of(16 * MIB).min(self.wanted)
    }
}

/// When to stop short of a full pool: after this many chunks, or once they hold this many bytes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    pub(super) chunks: u64,
    pub(super) bytes: u64,
}

impl Budget {
    pub(super) const ALL: Self = Self { chunks: u64::MAX, bytes: u64::MAX };

    pub(super) fn bytes(bytes: u64) -> Self {
        Self { bytes, ..Self::ALL }
    }
}

/// Consecutive chunks of one size.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub(super) count: u64,
    pub(super) width: u64,
    pub(super) stripe: u64,
    /// What the chunks hold together.
    pub(super) bytes: u64,
    /// The devices that had any room when the run began.
    pub(super) available: u64,
}

/// Allocates chunks out of `free` until the budget or the room is spent. `tally` is told each run, with the raw bytes
/// that it took from each device.
pub(super) fn allocate(free: &mut [u64], rules: Rules, mut budget: Budget, tally: &mut dyn FnMut(Run, &[u64])) {
    while let Some((run, taken)) = next_run(free, rules, budget) {
        free.iter_mut().zip(&taken).for_each(|(free, taken)| *free -= taken);
        budget = Budget { chunks: budget.chunks - run.count, bytes: budget.bytes.saturating_sub(run.bytes) };
        tally(run, &taken);
    }
}

fn next_run(free: &[u64], rules: Rules, budget: Budget) -> Option<(Run, Vec<u64>)> {
    let shape = rules.shape;
    let least_room = STRIPE_UNIT * shape.per_device;
    let available = free.iter().filter(|&&room| room >= least_room).count() as u64;
    let width = shape.width(available).filter(|_| budget.chunks > 0 && budget.bytes > 0)?;
    let mut taken = first_chunk(free, least_room, width, available);
    let shortest_offer = free.iter().zip(&taken).filter(|(_, stripes)| **stripes > 0).map(|(&room, _)| room).min()?;
    let full_stripe = rules.full_stripe(width);
    let stripe = (shortest_offer / least_room * STRIPE_UNIT).min(full_stripe);
    let (raw, chunk_bytes) = (stripe * shape.per_device, stripe * shape.data_stripes(width));
    let mut count = if stripe == full_stripe { budget.chunks.min(budget.bytes.div_ceil(chunk_bytes)) } else { 1 };
    if width == available {
        count = count.min(shortest_offer / raw);
        taken.iter_mut().for_each(|stripes| *stripes *= count);
    } else if count > 1 {
        // The bound needs a sort, so it is worked out only if the chunks may not all fit.
        if count > shortest_offer / raw {
            count = count.min(bound::steps(&free.iter().map(|room| room / raw).collect::<Vec<_>>(), width));
        }
        taken = greedy::taken(free, raw, width, count);
    }
    taken.iter_mut().for_each(|stripes| *stripes *= raw);
    Some((Run { count, width, stripe, bytes: count * chunk_bytes, available }, taken))
}

/// 1 for each of the `width` devices with the most room, the first on a tie, and 0 for the others. Mirrors take a few
/// of the `available` devices and striped profiles leave few out, so picking those is quicker than sorting.
fn first_chunk(free: &[u64], least_room: u64, width: u64, available: u64) -> Vec<u64> {
    let takes_most = 2 * width > available;
    let mut taken: Vec<u64> = free.iter().map(|&room| u64::from(takes_most && room >= least_room)).collect();
    for _ in 0..width.min(available - width) {
        let (mut next, mut extreme) = (0, if takes_most { u64::MAX } else { 0 });
        for (device, (&room, &stripes)) in free.iter().zip(&taken).enumerate() {
            let is_beyond = if takes_most { stripes == 1 && room <= extreme } else { stripes == 0 && room > extreme };
            if is_beyond {
                (next, extreme) = (device, room);
            }
        }
        taken[next] ^= 1;
    }
    taken
}
