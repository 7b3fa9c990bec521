//! The least that must be added to make an impossible plan possible.

use diskfit_core::{limits, size::GIB};

use super::{
    feasible,
    order::search,
    request::{Repair, Request},
};
use crate::plan::{change::Task, model::Kind};

/// No profile needs more devices for a chunk.
const MOST_DISKS: usize = 4;
/// Holding the data is necessary, but may leave too little working room. This many sizes are tried, each 5% and
/// 1 GiB larger than the last.
const ATTEMPTS: usize = 6;

/// The sizes of the fewest equal disks, each a multiple of `unit`, with which a plan was found. Empty if none was.
pub(crate) fn disks_to_add(request: &Request<'_>, unit: u64) -> Vec<u64> {
    let with_count = |count: usize| {
        let sizes = std::iter::successors(least_to_hold(request, count), |size| Some(size + size / 20 + GIB));
        let mut sizes = sizes.take(ATTEMPTS).map(|size| rounded_up(size, unit));
        sizes.find(|&size| search(&with_disks(request, count, size)).is_ok()).map(|size| vec![size; count])
    };
    (1..=MOST_DISKS).find_map(with_count).unwrap_or_default()
}

pub(crate) fn with_disks<'a>(request: &Request<'a>, count: usize, size: u64) -> Request<'a> {
    let adds = request.tasks.iter().filter(|task| matches!(task, Task::Add { .. })).count();
    let brought = request.tasks.iter().filter_map(Task::new_disk).count();
    let first = request.layout.disks.len() + adds;
    let extra = (0..count).map(|at| Task::Add { disk: first + at, size, new: brought + at + 1 });
    Request { tasks: extra.chain(request.tasks.iter().copied()).collect(), ..request.clone() }
}

/// The least size at which the final pool holds the data and a chunk of each kind more.
fn least_to_hold(request: &Request<'_>, count: usize) -> Option<u64> {
    let stored = request.layout.stored(Kind::Data);
    let holds = |size: u64| {
        let tasks = with_disks(request, count, size).all_tasks(Repair::Remove, false);
        feasible::destination(&request.layout, &tasks)
            .is_ok_and(|end| end.capacity() >= stored + end.chunk_size(Kind::Data) + end.chunk_size(Kind::Metadata))
    };
    // dup takes twice the data, and no other profile takes more than the data from one disk.
    let most = 2 * (stored + request.layout.stored(Kind::Metadata)) + 64 * GIB;
    let (mut too_small, mut enough) = (GIB / 2, Some(most.min(limits::TOTAL / 8)).filter(|&size| holds(size))?);
    while enough - too_small > (enough / 1000).max(GIB / 4) {
        let middle = too_small.midpoint(enough);
        if holds(middle) {
            enough = middle;
        } else {
            too_small = middle;
        }
    }
    Some(enough)
}

/// To a whole number of `unit`, with three significant digits at most.
fn rounded_up(size: u64, unit: u64) -> u64 {
    let units = size.div_ceil(unit);
    units.next_multiple_of(10u64.pow(units.ilog10().saturating_sub(2))) * unit
}
