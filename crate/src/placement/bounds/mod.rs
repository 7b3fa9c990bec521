//! Upper bounds that need no search. All are computed in integers.

pub(super) mod count;

use super::{
    Proof,
    problem::{Drive, Problem, top},
};

/// No placement serves more than `clients`.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub clients: u64,
    pub proof: Proof,
}

impl Bound {
    /// Takes the other bound if it is lower. On a tie the earlier proof stays, being the simpler.
    pub(super) fn lower(&mut self, clients: u64, proof: Proof) {
        if clients < self.clients {
            *self = Self { clients, proof };
        }
    }
}

/// The least of the totals and the cut bound. O(N).
pub(super) fn quick(problem: &Problem) -> Bound {
    let mut bound = Bound { clients: problem.total_demand(), proof: Proof::Demand };
    bound.lower(problem.total_load, Proof::Load);
    bound.lower(problem.top(problem.total_storage), Proof::Storage);
    bound.lower(cut(&problem.disks, &problem.sums), Proof::Cut);
    bound
}

/// A set of disks serves at most the largest colors that its slots hold, and the others at most their load.
///
/// `sums` is concave, so the set that gives the least is all disks above some load per slot: a prefix of `disks`.
pub(super) fn cut(disks: &[Drive], sums: &[u64]) -> u64 {
    let mut load: u64 = disks.iter().map(|disk| disk.load).sum();
    let (mut least, mut storage) = (load, 0);
    for disk in disks {
        storage += disk.storage as u64;
        load -= disk.load;
        least = least.min(top(sums, storage) + load);
    }
    least
}
