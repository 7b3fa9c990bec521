//! All that follows from a pool's facts: how much fits, what its missing disks have cost, and what else is wrong.
//!
//! Amounts that a paste may only bound are a [`Range`]. A pool whose disks are listed has ranges of one value, so it and
//! a partial paste are judged by the same rules. Nothing here is put in words.

pub(crate) mod candidates;
mod capacity;
pub(crate) mod loss;
pub(crate) mod metadata;
pub(crate) mod problems;
pub(crate) mod range;

use diskfit_core::Result;

pub(crate) use self::candidates::Candidate;
use self::{
    capacity::Capacity,
    loss::{MissingDisks, failures_tolerated},
    metadata::Headroom,
    range::Range,
};
use crate::{
    Instance,
    pool::{Pool, Start},
};

pub(crate) struct Assessment {
    pub(crate) pool: Pool,
    pub(crate) capacity: Capacity,
    /// The file data that still fits, with no balance.
    pub(crate) free: Range,
    /// The data profiles that the figures allow, the likeliest first. Empty unless the profile is a guess.
    pub(crate) candidates: Vec<Candidate>,
    pub(crate) missing: Option<MissingDisks>,
    /// How many more devices may fail without loss.
    pub(crate) failures_tolerated: u64,
    pub(crate) headroom: Headroom,
}

impl Assessment {
    pub(crate) fn new(instance: &Instance) -> Result<Self> {
        let pool = Pool::new(instance)?;
        let capacity = Capacity::new(&pool);
        let free = match instance.unlisted() {
            Some(overview) => range::free_space(instance, overview),
            None => Range::exact(capacity.usable - pool.stored),
        };
        let candidates = candidates::candidates(instance);
        let verdicts: Vec<_> = candidates.iter().map(|candidate| (candidate.profile, candidate.loses_data)).collect();
        Ok(Self {
            missing: loss::missing_disks(instance, &pool, &verdicts),
            failures_tolerated: failures_tolerated(instance, &pool),
            headroom: metadata::headroom(instance, &pool, free),
            pool,
            capacity,
            free,
            candidates,
        })
    }

    pub(crate) fn is_in_use(&self) -> bool {
        self.pool.start == Start::InUse
    }

    /// Whether more disks are missing than the pool tolerates, under every profile that it may have.
    pub(crate) fn is_lost(&self) -> bool {
        self.missing.as_ref().is_some_and(MissingDisks::are_too_many)
    }

    /// Whether lost data or full metadata stops all writing.
    pub(crate) fn is_blocked(&self) -> bool {
        self.is_lost() || matches!(self.headroom, Headroom::Full | Headroom::LikelyFull)
    }
}
