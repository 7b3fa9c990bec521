//! The answer in words: the headline, and what else a person should know about the table.

use super::{Instance, Label, Partition, Policy, Refusal, Role, Solution, Verdict};
use crate::{
    Finding, Headline,
    finding::conclude,
    size::describe,
    words::{counted, grouped, listed, quoted},
};

/// Findings of one kind that are told one by one. The result's own lists have them all.
const MOST_OF_A_KIND: usize = 4;

/// `advice` is what the checks found, and what was guessed in reading.
pub(super) fn tell(instance: &Instance, solution: &Solution, advice: Vec<Finding>) -> (Headline, Vec<Finding>) {
    let title = format!("{} in the table", counted(solution.faults.len() as u64, "fault"));
    let faults = solution.faults.iter().map(|fault| Finding::danger("table_fault", &title, fault));
    let mut refusals = abridged(solution.refused.iter().map(|refusal| does_not_fit(instance, refusal))).into_iter();
    let (figure, lead) = if instance.requests.is_empty() {
        alignment(solution)
    } else {
        (placed(instance, solution), refusals.next().unwrap_or_else(|| how_placed(instance, solution)))
    };
    let others = abridged(faults).into_iter().chain(refusals).chain(advice);
    conclude(figure, Some(room_left(instance, solution)), lead, others)
}

/// The first few, the last of which says how many more there are.
fn abridged(findings: impl ExactSizeIterator<Item = Finding>) -> Vec<Finding> {
    let more = findings.len().saturating_sub(MOST_OF_A_KIND);
    let mut told: Vec<Finding> = findings.take(MOST_OF_A_KIND).collect();
    if let Some(last) = told.last_mut().filter(|_| more > 0) {
        last.message += &format!(" And {} more of this kind.", grouped(more as u64));
    }
    told
}

/// `“home”`, or `Request 2` if it has no name.
fn request_name(instance: &Instance, index: usize) -> String {
    let name = instance.requests[index].name.as_deref().filter(|name| !name.is_empty());
    name.map_or_else(|| format!("Request {}", index + 1), quoted)
}

fn does_not_fit(instance: &Instance, Refusal { request, reason, .. }: &Refusal) -> Finding {
    Finding::warning("does_not_fit", format!("{} does not fit. {reason}", request_name(instance, *request)))
}

fn placed(instance: &Instance, solution: &Solution) -> String {
    let asked = instance.requests.len() as u64;
    let all = counted(asked, if instance.existing.is_empty() { "partition" } else { "new partition" });
    match solution.refused.len() as u64 {
        0 => format!("{all} {}", if asked == 1 { "fits" } else { "fit" }),
        refused => format!("{} of {all} placed", grouped(asked - refused)),
    }
}

fn how_placed(instance: &Instance, solution: &Solution) -> Finding {
    let message = match (instance.policy, instance.label) {
        (Policy::Aligned, _) => {
            let grain = describe(solution.grain_bytes);
            format!("Each starts and ends on a multiple of {grain}, and none is smaller than asked.")
        }
        (Policy::Libvirt, Label::Gpt) => {
            "On gpt, libvirt aligns nothing: each starts where the free space does.".into()
        }
        (Policy::Libvirt, Label::Dos) => {
            let waste = if solution.wasted_bytes > 0 { describe(solution.wasted_bytes) } else { "nothing".into() };
            let short = solution.partitions.iter().find(|p| p.libvirt.as_ref().is_some_and(|end| end.short_bytes > 0));
            let but = short.map(|p| format!(", but partition {} is a sector smaller than asked", p.number));
            format!(
                "libvirt ends each on a cylinder, and wastes {waste} against the minimal ends{}.",
                but.unwrap_or_default()
            )
        }
    };
    Finding::note("placed", message)
}

/// The figure and the sentence for a table that is only being checked.
fn alignment(solution: &Solution) -> (String, Finding) {
    let holding_data: Vec<&Partition> = solution.partitions.iter().filter(|p| p.role != Role::Extended).collect();
    let all = counted(holding_data.len() as u64, "partition");
    let (grain, physical) = (describe(solution.grain_bytes), describe(solution.physical_sector_bytes));
    let with = |verdict| holding_data.iter().filter(|p| p.verdict == verdict).map(|p| p.number).collect::<Vec<_>>();
    let (splitting, off_grain) = (with(Verdict::SplitsSectors), with(Verdict::OffGrain));
    let they_start = |numbers: &[u32], place: String| match numbers {
        [] => None,
        [number] => Some(format!("Partition {number} starts {place}.")),
        _ => Some(format!("Partitions {} start {place}.", listed(numbers))),
    };
    let sentences = [
        they_start(&splitting, format!("inside a {physical} physical sector, which slows writing")),
        they_start(&off_grain, format!("between multiples of {grain}, which can slow an SSD or a RAID")),
    ];
    let misaligned = Finding::warning("misaligned", sentences.into_iter().flatten().collect::<Vec<_>>().join(" "));
    match (splitting.len() + off_grain.len(), holding_data.len()) {
        (_, 0) => {
            ("No partitions yet".into(), Finding::note("empty", "Add one, or paste the table of a disk to check it."))
        }
        (0, count) => {
            let message = format!("Every start is on a multiple of {grain}, so there is nothing to mend.");
            (format!("{all}, {}aligned", if count > 1 { "all " } else { "" }), Finding::note("aligned", message))
        }
        (_, 1) => ("1 partition, misaligned".into(), misaligned),
        (count, _) => (format!("{} of {all} misaligned", grouped(count as u64)), misaligned),
    }
}

/// What is free, or why nothing is, in words that claim no more than is known.
fn room_left(instance: &Instance, solution: &Solution) -> String {
    let Solution { partitions, sectors, last_usable, free_bytes, .. } = solution;
    if *free_bytes > 0 {
        format!("{} free", describe(*free_bytes))
    } else if instance.table.last_usable.is_some() || (instance.label == Label::Dos && last_usable + 1 < *sectors) {
        "all that the label can reach is used".into()
    } else if partitions.iter().any(|p| p.existing.is_some() && p.end == *last_usable) {
        // A paste that gives no size is taken to end with its last partition, so the real disk may go on.
        "no free space between partitions".into()
    } else {
        "the disk is fully used".into()
    }
}
