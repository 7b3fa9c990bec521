//! A solution in words: its headline and its findings.

use super::{Algorithm, Ending, Instance, Proof, Solution, problem::expand};
use crate::{
    Finding, Headline,
    finding::conclude,
    words::{counted, grouped},
};

pub(super) fn judge(instance: &Instance, solution: &Solution) -> (Headline, Vec<Finding>) {
    let figure = format!("{} of {} served", grouped(solution.served), counted(solution.demand, "client"));
    let aside = solution.layout.map(|layout| {
        let least = if layout.exact { "" } else { "at least " };
        let caveat = if layout.overfull_disk.is_some() { ", but does not fit" } else { "" };
        format!("your layout serves {least}{}{caveat}", grouped(layout.served))
    });
    let own = [overfull(instance, solution), unfinished(instance, solution)];
    let others = own.into_iter().flatten().chain(instance.assumed.findings(instance));
    conclude(figure, aside, missing_input(solution).unwrap_or_else(|| quality(instance, solution)), others)
}

fn missing_input(solution: &Solution) -> Option<Finding> {
    let (code, message) = if solution.disks.is_empty() {
        ("no_disks", "There are no disks yet. Add one, or paste a table with the columns storage and load.")
    } else if solution.demand == 0 {
        (
            "no_demand",
            "No client asks for anything yet. Add an item, or paste a table with the columns name and demand.",
        )
    } else if solution.upper_bound == 0 && solution.proof == Proof::Load {
        ("no_capacity", "No disk has both a slot and a load limit above 0, so none can serve a client.")
    } else {
        return None;
    };
    Some(Finding::note(code, message))
}

/// How near the placement is to the best, and why no placement does better than the bound.
fn quality(instance: &Instance, solution: &Solution) -> Finding {
    let reason = match solution.proof {
        Proof::Demand => "that would be everyone",
        // The bound leaves out the load of a disk that can hold nothing.
        Proof::Load if instance.disks.iter().any(|disk| disk.storage == 0) => {
            "the disks with slots would be at their load limits"
        }
        Proof::Load => "the load limits allow no more",
        Proof::Storage => "the slots cannot hold more than the most wanted items",
        Proof::Cut => "some disks run out of slots, and the others reach their load limits",
        Proof::GroupCount => "however the disks share items, some are overloaded or left idle",
        Proof::Prices => "no way of sharing the items among the disks serves more",
        Proof::Search => "a search of all other placements found none that serves more",
    };
    match solution.gap {
        _ if solution.unserved == 0 => Finding::note("optimal", "This is optimal: every client is served."),
        0 => Finding::note("optimal", format!("This is optimal: {reason}.")),
        gap => Finding::note("gap", format!("At most {} could be served: {reason}.", counted(gap, "more client"))),
    }
}

fn overfull(instance: &Instance, solution: &Solution) -> Option<Finding> {
    let disk = solution.layout?.overfull_disk?;
    let (name, slots) = (instance.disk_name(disk), counted(expand(&instance.disks)[disk].storage, "slot"));
    let message = format!("Your layout does not fit: {name} has only {slots}. Its score counts every copy.");
    Some(Finding::warning("layout_overfull", message))
}

fn unfinished(instance: &Instance, solution: &Solution) -> Option<Finding> {
    (instance.algorithm == Algorithm::Ptas && solution.ending == Ending::OutOfWork)
        .then(|| Finding::warning("scheme_unfinished", "The approximation scheme did not finish."))
}
