//! The findings that stand beside any answer: faults in the table, what the changes cost, and doubts about the disk.

use diskfit_core::{
    Finding,
    size::describe,
    words::{counted, grouped},
};

use crate::{
    Instance, Label, Partition, Role,
    assessment::Assessment,
    check::Overlap,
    check::{BOGUS_OPTIMAL_IO, Fault},
    code::Code,
    disk::Disk,
    draft::Draft,
    explain::partitions_named,
    outcome::Action,
    suggest::{self, Advice},
};

pub(crate) fn find(draft: &Draft<'_>, assessment: &Assessment) -> Vec<Finding> {
    let mut findings = losses(draft);
    findings.extend(size_without_unit(draft.instance));
    findings.extend(first_gap(draft, assessment));
    findings.extend(about_the_disk(draft.instance, &draft.disk));
    findings.extend(draft.instance.assumed.findings(draft.instance));
    findings
}

/// The dangers for what is wrong with the existing table.
pub(crate) fn damage(draft: &Draft<'_>, assessment: &Assessment) -> Vec<Advice> {
    // A logical partition whose neighbours were not pasted is not out of place.
    if draft.instance.guessed.whole_table && assessment.overlaps.is_empty() {
        return Vec::new();
    }
    let title = format!("{} in the table", counted(assessment.damage.len() as u64, "fault"));
    let danger = |fault| Advice::only(Finding::danger(Code::TableFault, &title, describe_fault(&draft.disk, fault)));
    suggest::abridged(assessment.damage.iter().map(danger))
}

fn describe_fault(disk: &Disk, fault: &Fault) -> String {
    match *fault {
        Fault::Overlap(Overlap { first, second, start, end }) => {
            let (start, end) = (grouped(start), grouped(end));
            format!(
                "Partitions {first} and {second} overlap in sectors {start} to {end}: writing to one damages the other."
            )
        }
        Fault::OutOfBounds(number) => {
            let (first, last) = (grouped(disk.first), grouped(disk.reach));
            format!("Partition {number} is not within the usable sectors, {first} to {last}.")
        }
        Fault::OutsideExtended(number) => {
            format!("Partition {number} is logical, but is not inside an extended partition.")
        }
        Fault::NumberSkipped(number) => {
            format!("Partition {number} is missing: logical partitions are numbered in a row.")
        }
    }
}

/// What the changes cost. Swap, an extended partition and one that is made again hold nothing to lose.
fn losses(draft: &Draft<'_>) -> Vec<Finding> {
    let is_remade = |p: &Partition| p.type_to_make_again().is_some_and(|kind| draft.remade(kind).next().is_some());
    let titles = |action: Action| {
        let hit = draft.changed.iter().filter(|c| c.action == action).filter_map(|change| draft.old(change.number));
        let hit =
            hit.filter(|p| p.role != Role::Extended && !p.is_swap() && !(action == Action::Delete && is_remade(p)));
        let titles: Vec<String> = hit.map(Partition::titled).collect();
        (!titles.is_empty()).then(|| partitions_named(titles))
    };
    let deleted = titles(Action::Delete)
        .map(|titles| Finding::warning(Code::DeletesData, format!("Everything in {titles} will be lost.")));
    let shrunk = titles(Action::Shrink).map(|titles| {
        let message = format!(
            "Shrink the file system in {titles} first, or it will be destroyed. The script stops until you \
             confirm that you have."
        );
        Finding::warning(Code::ShrinkFileSystemFirst, message)
    });
    deleted.into_iter().chain(shrunk).collect()
}

fn size_without_unit(instance: &Instance) -> Option<Finding> {
    let resizes = instance.changes.iter().filter_map(|change| change.size.as_ref().or(change.by.as_ref()));
    let bare =
        instance.requests.iter().map(|request| &request.size).chain(resizes).find_map(|size| size.lacks_a_unit());
    bare.map(|bytes| {
        let message = format!(
            "The size {bytes} has no unit, so it means {}. Write {bytes} GiB, {bytes} MiB or, for sectors, {bytes}s.",
            counted(bytes, "byte")
        );
        Finding::warning(Code::SizeWithoutUnit, message)
    })
}

/// Mentions the room ahead of the first partition, but only if the plan could have used it.
fn first_gap(draft: &Draft<'_>, assessment: &Assessment) -> Option<Finding> {
    let gap = assessment.gaps.iter().find(|gap| gap.left_alone)?;
    let message = format!(
        "The {} ahead of the first partition is left alone, because a boot loader may live there.",
        describe(gap.size_bytes)
    );
    let would_help = draft.refused.iter().any(|refusal| refusal.asked_bytes.unwrap_or(0) <= gap.size_bytes);
    would_help.then(|| Finding::note(Code::FirstGapLeftAlone, message))
}

fn about_the_disk(instance: &Instance, disk: &Disk) -> Vec<Finding> {
    let mut warnings = Vec::new();
    if instance.optimal_io_size == Some(BOGUS_OPTIMAL_IO) || instance.grain_bytes() == BOGUS_OPTIMAL_IO {
        warnings.push(Finding::warning(
            Code::BogusOptimalIo,
            "Ignore the optimal I/O size of 33,553,920 bytes: it is a bogus value that many USB adapters report. It \
             makes parted ask for starts at multiples of 65,535 sectors, which split physical sectors. Align to 1 MiB.",
        ));
    }
    if disk.label == Label::Dos && disk.sectors > 1 << 32 {
        let (reach, beyond) = (describe(disk.bytes(1 << 32)), describe(disk.bytes(disk.reach - disk.last)));
        let message = format!("A dos label reaches only {reach}, so nothing is placed in the last {beyond}. Use gpt.");
        warnings.push(Finding::warning(Code::DosLimit, message));
    }
    if disk.past_the_table > 0 && !instance.rough {
        let message = format!(
            "The disk is {} larger than its table says, as after a virtual disk is enlarged. That space counts as free \
             here, and the script extends the table over it.",
            describe(disk.bytes(disk.past_the_table))
        );
        warnings.push(Finding::note(Code::TableStopsShort, message));
    }
    warnings
}
