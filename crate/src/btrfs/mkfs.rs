//! The first chunks, as mkfs.btrfs 6.2 makes them.
//!
//! mkfs has an allocator of its own. It takes the last devices on its command line that have room for the stripe, so
//! the order of devices changes what a pool holds.

use super::{
    Profile,
    allocator::{Rules, Run, STRIPE_UNIT},
    pool::{Pool, Start},
    profile::Shape,
};
use crate::size::MIB;

/// One of the chunks that mkfs makes.
#[derive(Clone, Copy, Debug)]
pub(super) struct FirstChunk {
    rules: Rules,
    /// No stripe is shorter, even past the cap.
    shortest: u64,
    /// The length under `single`, where mkfs keeps the small chunk that it began with on the first device.
    single: u64,
}

impl FirstChunk {
    pub(super) fn metadata(shape: Shape, writable: u64) -> Self {
        Self { rules: Rules::metadata(shape, writable), shortest: 32 * MIB, single: 8 * MIB }
    }

    pub(super) fn system(shape: Shape, writable: u64) -> Self {
        let rules = Rules { shape, wanted: 8 * MIB, cap: (writable / 10).min(16 * MIB) };
        Self { rules, shortest: MIB, single: 4 * MIB }
    }

    pub(super) fn data(shape: Shape, writable: u64) -> Self {
        Self { rules: Rules::data(shape, writable), shortest: 64 * MIB, single: 8 * MIB }
    }

    /// The chunk and the raw bytes that it takes from each device, or `None` if the devices are too few or too small.
    ///
    /// A device too small for the stripe is skipped, and the chunk narrows. If that leaves too few devices, mkfs tries
    /// once more with a stripe as long as the largest that it skipped.
    pub(super) fn place(self, free: &[u64]) -> Option<(Run, Vec<u64>)> {
        let shape = self.rules.shape;
        let room = |i: usize| free[i] / shape.per_device;
        let mut devices: Vec<usize> = (0..free.len()).filter(|&i| room(i) >= STRIPE_UNIT).collect();
        if shape.profile != Profile::Single {
            devices.reverse();
        }
        let available = devices.len() as u64;
        let mut stripe = self.stripe(shape.width(available)?);
        let width_for = |stripe: u64| shape.width(devices.iter().filter(|&&i| room(i) >= stripe).count() as u64);
        if width_for(stripe).is_none() {
            stripe = devices.iter().map(|&i| room(i)).filter(|&room| room < stripe).max()?;
        }
        let width = width_for(stripe)?;
        let stripe = stripe / STRIPE_UNIT * STRIPE_UNIT;

        let mut taken = vec![0; free.len()];
        for i in devices.into_iter().filter(|&i| room(i) >= stripe).take(width as usize) {
            taken[i] = stripe * shape.per_device;
        }
        Some((Run { count: 1, width, stripe, bytes: stripe * shape.data_stripes(width), available }, taken))
    }

    fn stripe(self, width: u64) -> u64 {
        let Rules { shape, wanted, cap } = self.rules;
        let stripe = match shape.profile {
            Profile::Single => self.single,
            _ if wanted * shape.data_stripes(width) > cap => (cap / (width * shape.per_device)).max(self.shortest),
            _ => wanted,
        };
        stripe / STRIPE_UNIT * STRIPE_UNIT
    }
}

/// The smallest device that mkfs accepts: room for its temporary chunks, and for the shortest of the real ones.
pub(super) fn smallest_device(pool: &Pool) -> u64 {
    let chunks = |shape: Shape, single: u64, other: u64| match shape.profile {
        Profile::Single => single,
        _ => other * shape.per_device,
    };
    MIB * if pool.mixed { 16 } else { 21 + chunks(pool.metadata, 16, 40) + chunks(pool.data, 8, 64) }
}

/// The devices for which mkfs would refuse to make the pool.
pub(super) fn refused_devices(pool: &Pool) -> impl Iterator<Item = usize> {
    let least = if pool.start == Start::Empty { smallest_device(pool) } else { 0 };
    (0..pool.disks.len()).filter(move |&i| !pool.disks[i].missing && pool.disks[i].size < least)
}
