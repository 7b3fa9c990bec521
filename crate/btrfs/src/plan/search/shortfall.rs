//! What must be added or deleted to make an impossible plan possible.

use diskfit_core::{limits, size::GIB};

use super::{
    feasible,
    request::{Repair, Request},
    sure::sure_plan,
};
use crate::plan::{
    change::Task,
    model::{Kind, Layout},
};

/// No profile needs more devices for a chunk.
const MOST_DISKS: usize = 4;
/// Holding the data is necessary, but may leave too little working room. So a disk is tried at these percentages of the
/// size that holds the data, each with 1 GiB more than the next.
const SIZES: [u64; 5] = [150, 120, 110, 105, 100];
/// The percentages that are tried for deleting, of the data that the final pool could hold.
const DELETIONS: [u64; 4] = [90, 50, 20, 6];
/// A search that finds no plan costs far more than one that does. So each attempt gets about the work that a tight
/// plan takes, which is this for each disk, and each remedy gets that of `ATTEMPTS` such plans in all.
const WORK_FOR_A_DISK: u64 = 90_000;
const ATTEMPTS: u64 = 3;
/// Small pools are searched as thoroughly as one of this many disks.
const FEW_DISKS: usize = 24;

fn allowance(request: &Request<'_>) -> u64 {
    WORK_FOR_A_DISK * request.layout.disks.len().max(FEW_DISKS) as u64
}

/// A short search, for a plan that has room in every scenario.
fn has_plan(request: Request<'_>, scenarios: &[Layout]) -> bool {
    let layout = request.layout.with_allowance(allowance(&request));
    sure_plan(&Request { layout, is_trial: true, ..request }, scenarios).is_ok()
}

/// The sizes of the fewest equal disks, each a multiple of `unit`, with which a plan was found. Empty if none was.
/// `confirm` makes the whole plan with these disks, as it will be made once the user adds them.
pub(crate) fn disks_to_add(
    request: &Request<'_>,
    scenarios: &[Layout],
    unit: u64,
    confirm: &dyn Fn(&[u64]) -> bool,
) -> Vec<u64> {
    let request = &Request { layout: request.layout.with_allowance(ATTEMPTS * allowance(request)), ..request.clone() };
    let largest = request.layout.disks.iter().map(|disk| disk.size).max().unwrap_or(0);
    let with_count = |count: usize| {
        let least = least_to_hold(request, count).filter(|_| !request.layout.is_out_of_work())?;
        let works = |size: &u64| has_plan(with_disks(request, &vec![*size; count]), scenarios);
        // Sizes are tried from a generous one down, so that only one search has to fail.
        let generous = Some(rounded_up((2 * least).max(largest).min(limits::TOTAL / 8), unit)).filter(works)?;
        let sizes = SIZES.iter().zip((0..SIZES.len() as u64).rev());
        // A disk that is tiny beside the others would help only by chance.
        let least = least.max(largest / 100);
        let sizes = sizes.map(|(percent, more)| rounded_up(least / 100 * percent + more * GIB, unit));
        let tight = sizes.filter(|&size| size < generous).take_while(works).last();
        tight.into_iter().chain([generous]).map(|size| vec![size; count]).find(|sizes| confirm(sizes))
    };
    (1..=MOST_DISKS).find_map(with_count).unwrap_or_default()
}

/// An amount of data to delete. `excess` is what the final pool cannot hold at all, and the rest makes working room.
/// Files do not free chunks as neatly as the trial does, so a plan must be found with a third of that rest still there.
pub(crate) fn bytes_to_delete(request: &Request<'_>, scenarios: &[Layout], excess: u64) -> Option<u64> {
    let layout = request.layout.with_allowance(ATTEMPTS * allowance(request));
    let stored = layout.stored(Kind::Data);
    let for_room = |percent: u64| (stored - excess) / 100 * percent;
    let is_enough = |&percent: &u64| {
        let thinned = |layout: &Layout| layout.thinned(excess + for_room(percent) / 3 * 2);
        let scenarios: Vec<Layout> = scenarios.iter().map(thinned).collect();
        has_plan(Request { layout: thinned(&layout), ..request.clone() }, &scenarios)
    };
    // The most goes first, since a search that succeeds is cheap.
    DELETIONS.into_iter().take_while(is_enough).last().map(|percent| excess + for_room(percent))
}

pub(crate) fn with_disks<'a>(request: &Request<'a>, sizes: &[u64]) -> Request<'a> {
    let adds = request.tasks.iter().filter(|task| matches!(task, Task::Add { .. })).count();
    let brought = request.tasks.iter().filter_map(Task::new_disk).count();
    let first = request.layout.disks.len() + adds;
    let extra = sizes.iter().enumerate().map(|(at, &size)| Task::Add { disk: first + at, size, new: brought + at + 1 });
    Request { tasks: extra.chain(request.tasks.iter().copied()).collect(), ..request.clone() }
}

/// The least size at which the final pool holds the data and a chunk of each kind more.
fn least_to_hold(request: &Request<'_>, count: usize) -> Option<u64> {
    let stored = request.layout.stored(Kind::Data);
    let holds = |size: u64| {
        let tasks = with_disks(request, &vec![size; count]).all_tasks(Repair::Remove, false);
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
