//! A solution in words: its headline and its findings.

use diskfit_core::{
    Finding, Headline, Severity,
    finding::conclude,
    words::{counted, decimal, grouped, rounded},
};

use super::{
    Algorithm, Ending, Evenness, Guarantee, Instance, Proof, Solution, keep, problem::expand, scheme::DEEPEST,
};
use crate::code::Code;

pub(super) fn put_in_words(instance: &Instance, algorithm: Algorithm, solution: &Solution) -> (Headline, Vec<Finding>) {
    let figure = format!("{} of {} served", grouped(solution.served), counted(solution.demand, "client"));
    let aside = solution.layout.map(|layout| {
        let least = if layout.exact { "" } else { "at least " };
        let caveat = if layout.overfull_disk.is_some() { ", but does not fit" } else { "" };
        format!("your layout serves {least}{}{caveat}", grouped(layout.served))
    });
    let own = [
        slots_lacking(instance),
        moves_lacking(instance, solution),
        moves_ignored(instance),
        overfull(instance, solution),
        promise(instance, algorithm, solution),
        even_split(instance, solution),
    ];
    let others = own.into_iter().flatten().chain(instance.assumed.findings(instance));
    conclude(figure, aside, missing_input(solution).unwrap_or_else(|| lead(instance, solution)), others)
}

fn missing_input(solution: &Solution) -> Option<Finding> {
    let (code, message) = if solution.disks.is_empty() {
        (Code::NoDisks, "There are no disks yet. Add one, or paste a table with the columns slots and load limit.")
    } else if solution.demand == 0 {
        (
            Code::NoDemand,
            "No client asks for anything yet. Add an item, or paste a table with the columns name and demand.",
        )
    } else if solution.upper_bound == 0 && solution.proof == Proof::Load {
        (Code::NoCapacity, "No disk has both a slot and a load limit above 0, so none can serve a client.")
    } else {
        return None;
    };
    Some(Finding::note(code, message))
}

fn lead(instance: &Instance, solution: &Solution) -> Finding {
    let quality = quality(instance, solution);
    match solution.colors_without_copy as u64 {
        0 => Finding::note(if solution.optimal { Code::Optimal } else { Code::Gap }, quality),
        1 => {
            let name = instance.color_name(keep::missing(instance, &solution.assignments)[0]);
            Finding::note(Code::NoCopy, format!("{quality} {name} gets no copy."))
        }
        count => Finding::note(Code::NoCopy, format!("{quality} {} items get no copy.", grouped(count))),
    }
}

/// How near the placement is to the best.
fn quality(instance: &Instance, solution: &Solution) -> String {
    let rules = rules(instance, solution);
    if let Some(Evenness { peak, peak_bound, optimal }) = solution.evenness {
        let verdict = match optimal {
            true => format!("No placement{rules} is more even"),
            // Rounded down, so that it stays a bound.
            false => {
                format!("Another placement{rules} might reach {}%", rounded((peak_bound * 1000.0).floor() / 10.0, 1))
            }
        };
        return format!("The busiest disk is at {}% of its load limit. {verdict}.", decimal(100.0 * peak));
    }
    match solution.gap {
        _ if solution.unserved == 0 => "Every client is served.".into(),
        0 => format!("This is optimal{rules}: {}.", reason(instance, solution.proof)),
        gap => format!("Another placement{rules} might serve up to {}.", counted(gap, "more client")),
    }
}

/// Why no placement serves more than the bound.
fn reason(instance: &Instance, proof: Proof) -> &'static str {
    match proof {
        Proof::Demand => "there are no more clients",
        // The bound leaves out the load of a disk that can hold nothing.
        Proof::Load if instance.disks.iter().any(|disk| disk.storage == 0) => {
            "the disks with slots are at their load limits"
        }
        Proof::Load => "the load limits allow no more",
        Proof::Storage => "the slots already hold the most wanted items",
        Proof::Cut => "some disks run out of slots, and the others reach their load limits",
        Proof::GroupCount => "there are too few slots to spread the demand any better",
        Proof::Moves => "each new copy can relieve only one overloaded part of your layout",
        Proof::Prices | Proof::Pieces => "no way of sharing the items among the disks serves more",
        Proof::Search => "a search of all other placements found none that serves more",
    }
}

/// The rules that a verdict holds under, as a phrase that starts with a space.
fn rules(instance: &Instance, solution: &Solution) -> String {
    let copies = |count: usize| format!("{} new {}", grouped(count as u64), if count == 1 { "copy" } else { "copies" });
    match (instance.move_limit(), instance.keep_all && solution.colors_without_copy == 0) {
        (Some(0), _) => " with no new copy".into(),
        (Some(limit), false) => format!(" with up to {}", copies(limit)),
        (Some(limit), true) => format!(" with up to {} and every item kept", copies(limit)),
        (None, true) => " with every item kept".into(),
        (None, false) if instance.keep_all => " with a different item in every slot".into(),
        (None, false) => String::new(),
    }
}

fn slots(instance: &Instance) -> u64 {
    instance.disks.iter().map(|disk| disk.storage * disk.count).sum()
}

fn slots_lacking(instance: &Instance) -> Option<Finding> {
    let (colors, slots) = (instance.colors.len() as u64, slots(instance));
    (instance.keep_all && colors > slots).then(|| {
        let (lacking, colors, slots) =
            (counted(colors - slots, "more slot"), counted(colors, "item"), counted(slots, "slot"));
        let message = format!("To keep every item, add {lacking}: the disks have {slots} for {colors}.");
        Finding::warning(Code::SlotsLacking, message)
    })
}

/// Each further move would give one more color a copy, until the slots run out.
fn moves_lacking(instance: &Instance, solution: &Solution) -> Option<Finding> {
    let limit = instance.move_limit().filter(|_| instance.keep_all)? as u64;
    let without_slot = (instance.colors.len() as u64).saturating_sub(slots(instance));
    let lacking = Some(solution.colors_without_copy as u64 - without_slot).filter(|&lacking| lacking > 0)?;
    let aim = if without_slot > 0 { "as many items as fit" } else { "every item" };
    let message = format!(
        "To keep {aim}, raise the limit on new copies from {} to {}.",
        grouped(limit),
        grouped(limit + lacking)
    );
    Some(Finding::warning(Code::MovesLacking, message))
}

fn moves_ignored(instance: &Instance) -> Option<Finding> {
    let message = "The limit on new copies is ignored, because there is no layout to start from.";
    (instance.max_moves.is_some() && instance.layout.is_empty()).then(|| Finding::warning(Code::NoLayout, message))
}

fn overfull(instance: &Instance, solution: &Solution) -> Option<Finding> {
    let disk = solution.layout?.overfull_disk?;
    let (name, slots) = (instance.disk_name(disk), counted(expand(&instance.disks)[disk].storage, "slot"));
    let message = format!("Your layout does not fit: {name} has only {slots}. It is scored as if it did.");
    Some(Finding::warning(Code::LayoutOverfull, message))
}

pub(super) fn guarantee(Guarantee { share, of, clients }: Guarantee) -> String {
    // Rounded down, so that the promise is kept.
    let percent = rounded((share * 1000.0).floor() / 10.0, 1);
    let (of, clients) = (counted(of, "client"), grouped(clients));
    format!(
        "The slots and load limits allow {of}. The sliding window is sure to serve {percent}% of that, so at least {clients}."
    )
}

/// What the sliding window or the approximation scheme promises of this placement.
fn promise(instance: &Instance, algorithm: Algorithm, solution: &Solution) -> Option<Finding> {
    let fallback = "It serves at least as many as the sliding window. “Best” usually does better.";
    Some(match (algorithm, solution.ending) {
        (Algorithm::Best, _) | (_, Ending::Searching) => return None,
        _ if instance.keep_all => Finding::note(
            Code::NoGuarantee,
            "This algorithm’s guarantee does not hold when every item must be kept. “Best” is made for that.",
        ),
        (Algorithm::SlidingWindow, _) => Finding::note(Code::Guarantee, guarantee(solution.guarantee?)),
        (Algorithm::Ptas, Ending::WindowSuffices) => Finding::note(
            Code::Guarantee,
            "The sliding window is always within ε of the optimum on these disks, so the scheme used it.",
        ),
        (Algorithm::Ptas, Ending::Finished) => {
            Finding::note(Code::Guarantee, "The scheme finished, so this is within ε of the optimum.")
        }
        (Algorithm::Ptas, Ending::OutOfWork) => {
            Finding::warning(Code::SchemeUnfinished, format!("The approximation scheme did not finish. {fallback}"))
        }
        (Algorithm::Ptas, Ending::TooManySlots) => Finding::warning(
            Code::SchemeTooLarge,
            format!(
                "The approximation scheme fills at most {DEEPEST} slots, so it gave up, and a longer search cannot help. {fallback}"
            ),
        ),
    })
}

fn even_split(instance: &Instance, solution: &Solution) -> Option<Finding> {
    /// A loss of more than one client in this many is a warning.
    const SERIOUS: u64 = 20;
    let even = solution.even_split;
    let loss = solution.served.checked_sub(even.served).filter(|&loss| loss > 0)?;
    let disk = even.worst_disk?;
    let (name, load) = (instance.disk_name(disk), grouped(expand(&instance.disks)[disk].load));
    let (served, sent) = (grouped(even.served), grouped(even.worst_clients));
    let (severity, others) = match loss * SERIOUS > solution.served {
        true => (Severity::Warning, "Most inference engines and round-robin DNS"),
        false => (Severity::Note, "Many systems"),
    };
    let message = format!(
        "Clients must be steered to copies in the shares shown. {others} split them evenly instead, which would serve only {served}: {name} would get {sent}, against its limit of {load}."
    );
    Some(Finding::new(severity, Code::EvenSplit, message))
}
