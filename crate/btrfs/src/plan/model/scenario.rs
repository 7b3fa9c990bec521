//! The ways in which a pool's chunks may really lie.
//!
//! The search goes from step to step with one picture of the pool, and that picture drifts from the truth as chunks
//! move. So a finished plan is run through again in each scenario, from its first step to its last, and must have room
//! in all of them. In a scenario the chunks that a step writes keep their order and their disks, as they do in Linux.
//!
//! The fixed scenarios are the extremes that ordinary histories lead to. The drawn ones stand for all other histories:
//! each takes at random whatever the report leaves open.

use diskfit_core::size::GIB;

use super::{
    layer::{Kind, Layer, Pairing},
    layout::{Layout, MANY_DISKS},
    relocation::BATCHES,
};
use crate::{Instance, Profile, pool::Pool};

/// The room on each disk that a scenario does not count on.
const MARGIN: u64 = 2 * GIB;
/// With no more raw data than this, the margin would be much of the pool, so there is none.
const TINY_POOL: u64 = 16 * GIB;
/// The drawn scenarios times the disks. With few disks, one that fills up is likelier to stop a step.
const DRAWS_TIMES_DISKS: u64 = 48;
/// The batches of a run in all fixed scenarios together, times the disks. Fewer scenarios are followed more closely.
const BATCHES_TIMES_DISKS: u64 = 1200;

impl Layout {
    /// The pool in each scenario, once it is mounted without the `detached` disks. With `writes_degraded`, some of them
    /// have it written to while too few disks are left for its profile.
    pub(crate) fn scenarios(
        &self,
        instance: &Instance,
        pool: &Pool,
        detached: &[usize],
        writes_degraded: bool,
    ) -> Vec<Self> {
        use Pairing::*;
        let margin = if self.is_tiny() { 0 } else { MARGIN };
        let mut all = Vec::new();
        let mut add = |start: &Self, pairing, is_reversed| {
            let mut next =
                Self { scenario: Some(pairing), margin, work: self.work.clone(), ..start.with_detached(detached) };
            if is_reversed {
                next.layers.reverse();
            }
            if next.is_drawn() && writes_degraded {
                next.mount_degraded();
            }
            all.push(next);
        };
        for start in [self].into_iter().chain(&self.histories(instance, pool)) {
            let pairings: &[Pairing] = match start.has_choice() {
                false => &[Even],
                true if self.disks.len() > MANY_DISKS => &[Roomiest],
                true => &[Roomiest, Even, OneRoomy, Largest, Smallest, Unwritten],
            };
            for &pairing in pairings {
                add(start, pairing, false);
                if start.is_unordered() {
                    add(start, pairing, true);
                }
            }
        }
        let disks = self.disks.len().max(4) as u64;
        for seed in 0..DRAWS_TIMES_DISKS / disks {
            let start = Self::after_history(instance, pool, self.starved, None, Some(seed));
            add(&start, Drawn(seed), seed % 4 == 3 && start.is_unordered());
        }
        let fewest = if self.disks.len() > MANY_DISKS { self.batches } else { BATCHES };
        let fixed = all.iter().filter(|layout| !layout.is_drawn()).count() as u64;
        let finer = (BATCHES_TIMES_DISKS / disks / fixed).max(fewest);
        all.iter_mut().for_each(|layout| layout.batches = if layout.is_drawn() { fewest } else { finer });
        all
    }

    /// The scenario as the start of a search, with the batches and the allowance of work that `other` has.
    pub(crate) fn searched_like(&self, other: &Self) -> Self {
        Self { batches: other.batches, work: other.work.clone(), most_work: other.most_work, ..self.clone() }
    }

    /// The same pool, whose work does not count against the allowance of any search.
    pub(crate) fn unmetered(&self) -> Self {
        Self { work: Default::default(), ..self.clone() }
    }

    pub(super) fn is_tiny(&self) -> bool {
        self.disks.iter().map(|disk| disk.data).sum::<u64>() <= TINY_POOL
    }

    pub(super) fn is_drawn(&self) -> bool {
        matches!(self.scenario, Some(Pairing::Drawn(_)))
    }

    /// Which of several disks with equal room Linux takes cannot be foreseen. So half of the drawn scenarios know the
    /// chunks that a step writes only by their totals, like the old ones.
    pub(super) fn doubts_new_chunks(&self) -> bool {
        matches!(self.scenario, Some(Pairing::Drawn(seed)) if seed % 2 == 1)
    }

    fn has_choice(&self) -> bool {
        self.layers.iter().any(Layer::has_choice)
    }

    /// Whether it has several layers of data whose ages are not known.
    fn is_unordered(&self) -> bool {
        self.layers_of(Kind::Data).filter(|layer| layer.chunks > 0 && layer.address.is_none()).count() > 1
    }

    /// With too few disks for its profile, the first write takes a whole single chunk, if there is room for one.
    fn mount_degraded(&mut self) {
        for kind in [Kind::Data, Kind::Metadata] {
            let has_single = self.layers_of(kind).any(|layer| layer.shape.profile == Profile::Single);
            if !has_single && self.rules(kind).shape.profile == Profile::Single {
                self.write(kind, 1, self.layers.len()).ok();
            }
        }
    }
}
