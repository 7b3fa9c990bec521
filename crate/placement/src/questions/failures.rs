//! What is still served when one disk fails, for each disk in turn.

use std::cmp::Reverse;

use diskfit_core::bulk::Numbers;
use serde::Serialize;

use crate::{
    Assignment, Instance, Replica, describe,
    live_flow::Routing,
    max_flow::route_layout,
    problem::expand,
    work::{DEFAULT_WORK, Work},
};

/// The lists have an entry for each disk, unless they say otherwise.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Failures {
    /// False if the rerouting ran out of work, so that some failures may leave more served.
    pub(super) exact: bool,
    /// The disks, from the one whose failure leaves the fewest served.
    pub(super) worst_first: Numbers,
    /// The clients still served, once those of the disk have moved to other copies where they can.
    pub(super) served: Numbers,
    /// How many fewer that is than the same copies serve with every disk working.
    pub(super) clients_lost: Numbers,
    /// The colors that have only one copy, by disk and then by falling demand.
    pub(super) colors_lost: Numbers,
    /// Where each disk's colors start in that list, and where the last disk's end.
    pub(super) starts: Numbers,
}

/// `copies` are a solution's assignments.
pub(super) fn failures(instance: &Instance, copies: &[Assignment]) -> Failures {
    let work = &mut Work::new(DEFAULT_WORK * instance.effort);
    let layout: Vec<Replica> = copies.iter().map(|copy| Replica::new(copy.disk, copy.color)).collect();
    let routed = route_layout(instance, &layout, work);
    // If the maximum flow ran out of work, none is left to improve it, so the placement's own clients are the start.
    let mut routing = Routing::new(instance, if routed.is_exact { &routed.copies } else { copies }, work);
    let (disks, before, mut exact) = (expand(&instance.disks).len(), routing.served(), routed.is_exact);
    let fail = |disk: usize| {
        exact &= routing.empty(disk, work);
        let served = routing.served();
        routing.undo_to(0);
        served
    };
    let served: Vec<u64> = (0..disks).map(fail).collect();

    let counts = describe::copy_counts(instance, copies);
    let sole: Vec<Replica> = layout.into_iter().filter(|copy| counts[copy.color] == 1).collect();
    let starts: Vec<u64> = (0..=disks).map(|disk| sole.partition_point(|copy| copy.disk < disk) as u64).collect();
    let mut worst_first: Vec<usize> = (0..disks).collect();
    diskfit_core::sort::by_key(&mut worst_first, |&disk| (served[disk], Reverse(starts[disk + 1] - starts[disk])));
    Failures {
        exact,
        worst_first: worst_first.into_iter().map(|disk| disk as u64).collect(),
        clients_lost: served.iter().map(|served| before - served).collect(),
        served: served.into_iter().collect(),
        colors_lost: sole.iter().map(|copy| copy.color as u64).collect(),
        starts: starts.into_iter().collect(),
    }
}
