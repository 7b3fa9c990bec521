//! What the starts of a table mean together.

use diskfit_core::{
    Finding,
    size::describe,
    words::{counted, grouped, listed},
};

use crate::{
    code::Code,
    disk::Disk,
    partition::{Partition, Verdict},
    role::Role,
};

const REMEDY: &str = "No data is at risk. To fix it, make a backup, and move the partition with GParted from a USB \
                      stick, aligned to MiB. Never change only its start in the table: that loses the file system.";

fn they_start(partitions: &[&Partition], verdict: Verdict, place: &str) -> Option<String> {
    match partitions.iter().filter(|p| p.verdict == verdict).map(|p| p.number).collect::<Vec<_>>()[..] {
        [] => None,
        [number] => Some(format!("Partition {number} starts {place}.")),
        ref numbers => Some(format!("Partitions {} start {place}.", listed(numbers))),
    }
}

pub(crate) fn is_misaligned(partition: &Partition) -> bool {
    matches!(partition.verdict, Verdict::SplitsSectors | Verdict::OffGrain)
}

/// A figure for the headline, and the finding that explains it. Only a misalignment that matters is a warning.
pub(crate) fn judge(disk: &Disk, partitions: &[Partition]) -> (String, Finding) {
    let judged: Vec<&Partition> = partitions.iter().filter(|p| p.role != Role::Extended).collect();
    let all = counted(judged.len() as u64, "partition");
    let (grain, physical) = (describe(disk.bytes(disk.grain)), describe(disk.bytes(disk.physical)));
    let costs = [
        (Verdict::SplitsSectors, format!("inside a {physical} physical sector, which slows writing")),
        (Verdict::OffGrain, format!("between multiples of {grain}, which can slow an SSD or a RAID")),
    ];
    let misaligned = judged.iter().filter(|partition| is_misaligned(partition)).count();
    if misaligned > 0 {
        let sentences = costs.iter().filter_map(|(verdict, place)| they_start(&judged, *verdict, place));
        let message = sentences.chain([REMEDY.into()]).collect::<Vec<_>>().join(" ");
        let figure = match judged.len() {
            1 => "1 partition, misaligned".into(),
            _ => format!("{} of {all} misaligned", grouped(misaligned as u64)),
        };
        return (figure, Finding::warning(Code::Misaligned, message));
    }
    let off_but_unused =
        "off a boundary, which is harmless for an extended partition, or any other with no file system";
    match they_start(&partitions.iter().collect::<Vec<_>>(), Verdict::Harmless, off_but_unused) {
        Some(harmless) => (
            format!("{all}, nothing to fix"),
            Finding::note(Code::Aligned, harmless + " Every other start is aligned."),
        ),
        None => {
            let message = format!("Every start is on a multiple of {grain}, so the partitions are aligned.");
            (
                format!("{all}, {}aligned", if judged.len() > 1 { "all " } else { "" }),
                Finding::note(Code::Aligned, message),
            )
        }
    }
}
