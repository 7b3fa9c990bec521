//! The first chunks, as mkfs.btrfs 6.2 makes them.
//!
//! mkfs has an allocator of its own. It takes the last devices on its command line that have room for the stripe, so
//! the order of devices changes what a pool holds.

use diskfit_core::size::MIB;

use super::{
    Profile,
    allocator::{Rules, Run, STRIPE_UNIT},
    pool::{Pool, Start},
    profile::Shape,
};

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

/// mkfs part-way through its work.
pub(super) struct Mkfs {
    /// What real chunks can take of each device. The first also holds temporary chunks until the end.
    free: Vec<u64>,
    /// The devices in the order that it tries them: the last given first, and then those that it has just used.
    order: Vec<usize>,
}

impl Mkfs {
    pub(super) fn new(free: &[u64], mixed: bool) -> Self {
        let order: Vec<usize> = (0..free.len()).rev().filter(|&i| free[i] > 0).collect();
        let mut free = free.to_vec();
        if let Some(&first) = order.last() {
            // The temporary chunks that mkfs starts with lie on the first device.
            free[first] = free[first].saturating_sub(if mixed { 12 * MIB } else { 20 * MIB });
        }
        Self { free, order }
    }

    /// The chunk and the raw bytes that it takes from each device, or `None` if the devices are too few or too small.
    ///
    /// A device too small for the stripe is skipped, and the chunk narrows. If that leaves too few devices, mkfs tries
    /// once more with a stripe as long as the largest that it skipped.
    pub(super) fn place(&mut self, chunk: FirstChunk) -> Option<(Run, Vec<u64>)> {
        let (shape, available) = (chunk.rules.shape, self.order.len() as u64);
        let mut width = shape.width(available)?;
        let mut stripe = chunk.stripe(width);
        let mut taken = vec![0; self.free.len()];
        if shape.profile == Profile::Single {
            taken[*self.order.iter().min()?] = stripe;
            return Some((Run { count: 1, width, stripe, bytes: stripe, available }, taken));
        }
        let mut may_shorten = true;
        loop {
            let raw = stripe * shape.per_device;
            let (mut chosen, mut others): (Vec<usize>, Vec<usize>) = (Vec::new(), Vec::new());
            for &i in &self.order {
                if self.free[i] >= raw && (chosen.len() as u64) < width { chosen.push(i) } else { others.push(i) }
            }
            if chosen.len() as u64 == width {
                chosen.iter().for_each(|&i| (taken[i], self.free[i]) = (raw, self.free[i] - raw));
                self.order = [chosen, others].concat();
                let bytes = stripe * shape.data_stripes(width);
                return Some((Run { count: 1, width, stripe, bytes, available }, taken));
            }
            match shape.width(chosen.len() as u64) {
                Some(narrower) => width = narrower,
                None => {
                    let longest = others.iter().map(|&i| self.free[i] / shape.per_device).max()?;
                    stripe = Some(longest / STRIPE_UNIT * STRIPE_UNIT)
                        .filter(|&stripe| may_shorten && stripe >= chunk.shortest)?;
                }
            }
            may_shorten = false;
            self.order = chosen.into_iter().rev().chain(others).collect();
        }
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
