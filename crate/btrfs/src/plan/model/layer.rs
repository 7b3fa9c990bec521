//! Chunks of one kind, profile and width, known only by what they take from each disk.
//!
//! `btrfs filesystem usage` says that disks A, B and C hold 3, 2 and 1 stripes of raid1, but not which of them pair up,
//! nor which chunk is the newest. So a layer keeps just those totals. A caller that takes chunks out of it ranks the
//! disks, and the stripes come from the highest-ranked disks as far as the totals allow.
//!
//! The invariant is that no disk holds more than the layer's depth, which is its raw bytes over its width: a chunk has
//! one stripe on each of its disks. Here the depth is 3, so A is in every chunk, and any chunk taken must include it.
//! A run from `list-chunks` is a layer with exactly as many disks as its width, which leaves no choice.

use std::cmp::Reverse;

use diskfit_core::{size::GIB, sort};

use crate::profile::Shape;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Data,
    /// With the system chunks, which the balance filters for metadata cover too.
    Metadata,
}

/// The filters of `btrfs balance`. A chunk must pass all that are set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Filter {
    /// `devid`: it has a stripe on this disk.
    pub(crate) disk: Option<usize>,
    /// `stripes`: it spans at most this many disks.
    pub(crate) widest: Option<u64>,
    /// `usage`: it is less than this many percent full.
    pub(crate) usage: Option<u64>,
    /// `vrange`: it starts below this logical address.
    pub(crate) below: Option<u64>,
    /// `soft`: it does not have the profile that is being written.
    pub(crate) soft: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Layer {
    pub(crate) kind: Kind,
    pub(crate) shape: Shape,
    pub(crate) width: u64,
    pub(crate) chunks: u64,
    /// Disks, each with the bytes that it gives.
    pub(crate) raw: Vec<(usize, u64)>,
    /// What the chunks hold, and the room left in them.
    pub(crate) stored: u64,
    pub(crate) unused: u64,
    /// The logical address of its newest chunk, if `list-chunks` gave it.
    pub(crate) address: Option<u64>,
    /// One batch of a plan wrote it, so its chunks are all alike.
    pub(super) is_recent: bool,
}

/// Which disks a chunk is taken to lie on, where its layer leaves a choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pairing {
    /// Those with the most room now, where more room is of least use.
    Roomiest,
    /// All alike.
    Even,
    /// The one with the most room, and the others alike. That is what Linux writes after a disk is added.
    OneRoomy,
    /// The largest, whose room is the likeliest to be left without a partner once the others are full.
    Largest,
    /// The smallest. Linux fills the largest disks first, so they hold the oldest chunks, which move last.
    Smallest,
    /// Those that would be the fullest had nothing been written since. That undoes what Linux did, chunk by chunk.
    Unwritten,
    /// Some at random, the same throughout a plan. The number is the seed.
    Drawn(u64),
}

/// Which disks give the stripes of the chunks that are taken, wherever there is a choice.
#[derive(Clone, Copy)]
pub(super) struct Order<'a> {
    pub(super) ranks: &'a [u64],
    /// This many disks give all that they can, the highest in rank first. The others give alike.
    pub(super) preferred: usize,
}

impl<'a> Order<'a> {
    pub(super) const EVEN: Self = Self { ranks: &[], preferred: 0 };

    pub(super) fn by(ranks: &'a [u64]) -> Self {
        Self { ranks, preferred: usize::MAX }
    }
}

pub(super) const DRAW_RANGE: u64 = 1024;

/// A number below `DRAW_RANGE` that looks random, and is the same on every run.
#[inline(never)]
pub(super) fn draw(seed: u64, disk: usize) -> u64 {
    let stir = |value: u64| (value ^ (value >> 29)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    stir(stir(stir(seed ^ 0x5555)) ^ disk as u64) / (u64::MAX / DRAW_RANGE + 1)
}

/// `amount × part / whole`, or nothing if `whole` is 0.
#[inline(never)]
pub(super) fn share(amount: u64, part: u64, whole: u64) -> u64 {
    (u128::from(amount) * u128::from(part)).checked_div(whole.into()).unwrap_or(0) as u64
}

impl Kind {
    pub(crate) fn noun(self) -> &'static str {
        if self == Self::Data { "data" } else { "metadata" }
    }
}

impl Layer {
    pub(super) fn empty(kind: Kind, shape: Shape, width: u64) -> Self {
        Self { kind, shape, width, chunks: 0, raw: Vec::new(), stored: 0, unused: 0, address: None, is_recent: false }
    }

    /// A layer that only records that the pool has chunks of this profile, however few. Only a conversion removes it.
    pub(super) fn marker(kind: Kind, shape: Shape) -> Self {
        Self::empty(kind, shape, 0)
    }

    pub(super) fn is_marker(&self) -> bool {
        self.width == 0
    }

    #[inline(never)]
    pub(crate) fn on(&self, disk: usize) -> u64 {
        self.raw.iter().find(|&&(at, _)| at == disk).map_or(0, |&(_, bytes)| bytes)
    }

    #[inline(never)]
    pub(super) fn raw_total(&self) -> u64 {
        self.raw.iter().map(|&(_, bytes)| bytes).sum()
    }

    pub(crate) fn size(&self) -> u64 {
        self.stored + self.unused
    }

    /// The most that one of its chunks may store. Some are short or partly empty, so the average is too little.
    pub(super) fn fullest_chunk(&self) -> u64 {
        let stripe = self.raw_total() / (self.width * self.shape.per_device * self.chunks.saturating_sub(1).max(1));
        let most = stripe.min(GIB) * self.shape.data_stripes(self.width);
        if self.address.is_some() || self.is_recent { 0 } else { most.min(self.stored) }
    }

    /// Adds `taken[disk]` bytes on each disk.
    pub(super) fn extend(&mut self, taken: &[u64]) {
        let mut all = taken.to_vec();
        self.raw.iter().for_each(|&(disk, bytes)| all[disk] += bytes);
        self.raw = all.into_iter().enumerate().filter(|&(_, bytes)| bytes > 0).collect();
    }

    /// Stores up to `bytes` in the room inside the chunks, and returns what is left over.
    pub(super) fn pour(&mut self, bytes: u64) -> u64 {
        let poured = bytes.min(self.unused);
        (self.stored, self.unused) = (self.stored + poured, self.unused - poured);
        bytes - poured
    }

    /// How many of its chunks can be counted on to pass the filter while `written` is the profile of new ones.
    pub(super) fn matching(&self, filter: Filter, written: Shape) -> u64 {
        let is_excluded = filter.widest.is_some_and(|widest| self.width > widest)
            || filter.below.is_some_and(|below| self.address.is_none_or(|address| address >= below))
            || (filter.soft && self.shape.profile == written.profile);
        let on_disk = filter.disk.map_or(self.chunks, |disk| self.chunks_on(disk));
        if is_excluded { 0 } else { on_disk.min(filter.usage.map_or(u64::MAX, |percent| self.emptier_than(percent))) }
    }

    fn chunks_on(&self, disk: usize) -> u64 {
        let stripes = u128::from(self.on(disk)) * u128::from(self.chunks * self.width);
        (stripes.div_ceil(self.raw_total().max(1).into()) as u64).min(self.chunks)
    }

    /// How many chunks can be counted on to be less than `percent` full. With `usage=90`, the chunks that fail the
    /// filter have at most a tenth of the layer's size unused. Any more unused room must lie in chunks that pass, and
    /// the count is that room's share of the chunks. A listed run's chunks are alike, so they pass or fail together.
    fn emptier_than(&self, percent: u64) -> u64 {
        let hidden = share(self.size(), 100 - percent, 100);
        match self.address {
            Some(_) if self.unused > hidden => self.chunks,
            _ => share(self.chunks, self.unused.saturating_sub(hidden), self.unused),
        }
    }

    /// Whether its chunks could lie on its disks in more than one way.
    pub(super) fn has_choice(&self) -> bool {
        self.raw.len() as u64 > self.width
    }

    /// Takes out `count` chunks, all with a stripe on `through` if that is given, and returns what they store.
    ///
    /// Their stripes are added to `freed`.
    pub(super) fn take(&mut self, count: u64, through: Option<usize>, order: Order<'_>, freed: &mut [u64]) -> u64 {
        let before = self.raw_total();
        let depth = before / self.width;
        let count = count.min(through.map_or(self.chunks, |disk| self.chunks_on(disk)));
        let emptied = through.filter(|&disk| count == self.chunks_on(disk));
        // The depth of the chunks taken. A disk must give whatever it holds beyond the depth that remains.
        let cut = emptied.map_or(share(depth, count, self.chunks), |disk| self.on(disk).min(depth));
        let certain = |&(disk, bytes): &(usize, u64)| match through == Some(disk) {
            _ if cut == depth || emptied == Some(disk) => bytes,
            true => cut.min(bytes),
            false => bytes.saturating_sub(depth - cut),
        };
        let optional = |stripe: &(usize, u64)| stripe.1.min(cut).saturating_sub(certain(stripe));

        if order.preferred > 0 {
            sort::by_key(&mut self.raw, |&(disk, _)| Reverse(order.ranks[disk]));
        }
        let mut open = (cut * self.width).saturating_sub(self.raw.iter().map(certain).sum());
        let mut offered: u64 = self.raw.iter().map(optional).sum();
        for (place, stripe) in self.raw.iter_mut().enumerate() {
            let offer = optional(stripe);
            let chosen = offer.min(if place < order.preferred { open } else { share(open, offer, offered) });
            (open, offered) = (open - chosen, offered - offer);
            let given = certain(stripe) + chosen;
            stripe.1 -= given;
            freed[stripe.0] += given;
        }
        self.raw.retain(|&(_, bytes)| bytes > 0);

        let after = self.raw_total();
        let stored = self.stored - share(self.stored, after, before);
        self.chunks = if after == 0 { 0 } else { self.chunks.saturating_sub(count).max(1) };
        (self.stored, self.unused) = (self.stored - stored, share(self.unused, after, before));
        stored
    }
}
