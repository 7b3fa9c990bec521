//! Counted work and seeded random numbers, which make a search end in the same place on every machine.

use rand_core::RngCore;
use rand_pcg::Pcg32;

/// The work of one solve at an effort of 1.
pub(super) const DEFAULT_WORK: u64 = 1_500_000_000;

/// An allowance of work. A unit is roughly a nanosecond of WebAssembly.
pub(super) struct Work {
    spent: u64,
    limit: u64,
    is_stopped: bool,
}

impl Work {
    pub(super) fn new(limit: u64) -> Self {
        Self { spent: 0, limit, is_stopped: false }
    }

    /// Counts `items` steps of `each` units.
    pub(super) fn spend(&mut self, items: usize, each: u64) {
        self.spent += items as u64 * each;
    }

    pub(super) fn spent(&self) -> u64 {
        self.spent
    }

    pub(super) fn left(&self) -> u64 {
        if self.is_stopped { 0 } else { self.limit.saturating_sub(self.spent) }
    }

    pub(super) fn is_out(&self) -> bool {
        self.left() == 0
    }

    /// The share spent, from 0 to 1.
    pub(super) fn share(&self) -> f64 {
        (self.spent as f64 / self.limit.max(1) as f64).min(1.0)
    }

    /// Gives up all that is left, so that every search ends.
    pub(super) fn stop(&mut self) {
        self.is_stopped = true;
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.is_stopped
    }

    /// Lowers the limit to at most `amount` more, until [`Work::release`] is given the result.
    pub(super) fn restrict(&mut self, amount: u64) -> u64 {
        let limit = self.limit.min(self.spent + amount);
        std::mem::replace(&mut self.limit, limit)
    }

    pub(super) fn release(&mut self, limit: u64) {
        self.limit = limit;
    }
}

pub(super) struct Rng(Pcg32);

impl Rng {
    pub(super) fn new() -> Self {
        Self(Pcg32::new(0xd15c_f175, 0))
    }

    /// One of `0..count`, where `count` is at least 1.
    pub(super) fn below(&mut self, count: usize) -> usize {
        ((u64::from(self.0.next_u32()) * count as u64) >> 32) as usize
    }

    pub(super) fn coin(&mut self) -> bool {
        self.below(2) == 0
    }

    /// Above 0 and at most 1.
    pub(super) fn fraction(&mut self) -> f64 {
        (f64::from(self.0.next_u32()) + 1.0) / (f64::from(u32::MAX) + 1.0)
    }

    /// Moves `count` items, drawn at random, to the end.
    pub(super) fn draw(&mut self, items: &mut [usize], count: usize) {
        for last in (items.len() - count..items.len()).rev() {
            items.swap(self.below(last + 1), last);
        }
    }
}
