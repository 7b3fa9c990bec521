//! The first chunks, as mkfs.btrfs 6.2 makes them.
//!
//! mkfs has an allocator of its own. It takes the last devices on its command line, whatever their size, so the order
//! of devices changes what a pool holds.

use super::{
    Profile,
    allocator::{Rules, Run, STRIPE_UNIT},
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
    pub(super) fn place(self, free: &[u64]) -> Option<(Run, Vec<u64>)> {
        let Rules { shape, wanted, cap } = self.rules;
        let mut devices: Vec<usize> = (0..free.len()).filter(|&i| free[i] >= STRIPE_UNIT * shape.per_device).collect();
        let available = devices.len() as u64;
        let width = shape.width(available)?;
        let mut stripe = wanted;
        if shape.profile == Profile::Single {
            stripe = self.single;
        } else {
            devices.reverse();
            if wanted * shape.data_stripes(width) > cap {
                stripe = (cap / (width * shape.per_device)).max(self.shortest);
            }
        }
        devices.truncate(width as usize);
        let room = devices.iter().map(|&i| free[i] / shape.per_device).min()?;
        let stripe = stripe.min(room) / STRIPE_UNIT * STRIPE_UNIT;

        let mut taken = vec![0; free.len()];
        devices.iter().for_each(|&i| taken[i] = stripe * shape.per_device);
        Some((Run { count: 1, width, stripe, bytes: stripe * shape.data_stripes(width), available }, taken))
    }
}
