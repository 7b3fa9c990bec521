//! The answer in words: the headline, and what else a person should know about the disk.

use diskfit_core::{
    Finding,
    finding::conclude,
    size::describe,
    words::{counted, grouped},
};

use crate::{
    alignment,
    code::Code,
    draft::Draft,
    explain::partitions_named,
    instance::{Instance, Policy},
    label::Label,
    outcome::{Action, Changed},
    role::Role,
    room,
    solution::{Partition, Solution},
    steps::shell::GATHER,
    suggest::{self, Advice, MOST_OF_A_KIND},
};

/// Room leads the answer, ahead of a misaligned partition, once it is this part of the disk: a tenth.
const ROOM_BEFORE_ALIGNMENT: u64 = 10;

/// Gives `solution` its headline, findings and suggestions. `damage` is what is wrong with the existing table on any
/// disk, `ways_on` lead out of dead ends, and `cautions` are about the disk and about what was guessed.
pub(crate) fn put_in_words(
    draft: &Draft<'_>,
    solution: &mut Solution,
    damage: &[String],
    mut ways_on: Vec<Advice>,
    cautions: Vec<Finding>,
) {
    let instance = draft.instance;
    // A logical partition whose neighbours were not pasted is not out of place.
    let is_partial = instance.still_assumes(Code::RowsMayBeMissing) && solution.overlaps.is_empty();
    let damage = if is_partial { &[] } else { damage };
    let title = format!("{} in the table", counted(damage.len() as u64, "fault"));
    let faults =
        suggest::abridged(damage.iter().map(|fault| Advice::only(Finding::danger(Code::TableFault, &title, fault))));
    if ways_on.is_empty() {
        ways_on.extend(room::out_of_reach(draft, solution));
    }
    let mut refusals = suggest::refusals(instance, solution);
    let (figure, mut told) = answer(draft, solution);
    if !refusals.is_empty() {
        told[0] = refusals.remove(0);
    }
    let lead = told.remove(0);
    let copy = fits_smaller_disk(draft, solution).filter(|_| !lead.finding.is(Code::CopyFits));
    let gather = what_to_gather(draft, solution, &lead.finding, !ways_on.is_empty());
    solution.gather = gather.as_ref().map(|_| GATHER.into());
    let notes = copy.into_iter().chain(losses(draft)).chain(unclear_sizes(instance)).chain(first_gap(solution));
    let notes = notes.chain(cautions).chain(gather).map(Advice::only);

    let (mut findings, mut suggestions) = (Vec::new(), Vec::new());
    // Suggestions keep this order, and `--accept` takes the first. So those that unblock a plan precede the headline's.
    let lead_at = faults.len() + ways_on.len();
    let advice = faults.into_iter().chain(ways_on).chain([lead]).chain(refusals).chain(told).chain(notes);
    for Advice { finding, suggestion } in advice {
        suggestions.extend(suggestion.map(|suggestion| (finding.message.clone(), suggestion)));
        findings.push(finding);
    }
    let lead = findings.remove(lead_at);
    // If the headline repeats a guess, the guess itself becomes the headline, so that it keeps its button.
    let guess = findings.iter().position(|finding| finding.assumption.is_some() && finding.message == lead.message);
    let lead = guess.map_or(lead, |at| findings.remove(at));
    (solution.headline, solution.findings) = conclude(figure, room_left(instance, solution), lead, findings);
    for (message, mut suggestion) in suggestions {
        suggestion.finding_index = solution.findings.iter().position(|found| found.message == message).unwrap_or(0);
        solution.suggestions.push(suggestion);
    }
}

/// The headline's figure, and what there is to say about it. The first finding explains the figure.
fn answer(draft: &Draft<'_>, solution: &Solution) -> (String, Vec<Advice>) {
    let instance = draft.instance;
    let (figure, lead) = if !solution.refused_changes.is_empty() {
        (format!("{} cannot be made", counted(solution.refused_changes.len() as u64, "change")), how_changed(draft))
    } else if solution.refused.is_empty() && !(draft.changed.is_empty() && draft.filled.is_empty()) {
        (main_change(draft), how_changed(draft))
    } else if !instance.requests.is_empty() {
        (placed(instance, solution), how_placed(instance, solution))
    } else if let Some(copy) = fits_smaller_disk(draft, solution) {
        ("It fits on the smaller disk".into(), copy)
    } else if draft.partitions.iter().all(|partition| partition.role == Role::Extended) {
        ("No partitions yet".into(), Finding::note(Code::Empty, "Add one, or paste the table of a disk to check it."))
    } else {
        return as_it_is(draft, solution);
    };
    (figure, vec![Advice::only(lead)])
}

/// For a disk of which nothing is asked: where its room is stuck, or else whether it is aligned.
fn as_it_is(draft: &Draft<'_>, solution: &Solution) -> (String, Vec<Advice>) {
    let instance = draft.instance;
    let guesses = instance.assumed.findings(instance);
    let doubt = guesses.into_iter().find(|guess| guess.is(Code::RowsMayBeMissing));
    // The room between rows is not free if the rows that were left out may lie there.
    let gaps = if doubt.is_some() { &[][..] } else { &solution.gaps };
    let stuck = room::stuck(draft, gaps);
    let room_bytes = stuck.first().map_or(0, |place| place.bytes);
    let stuck = stuck.into_iter().take(MOST_OF_A_KIND);
    let mut answers: Vec<(String, Advice)> = stuck.map(|place| (place.figure, place.advice)).collect();
    if let Some(doubt) = doubt {
        answers.push(("Only a part of the table".into(), Advice::only(doubt)));
    }
    if !instance.rough {
        let (figure, finding) = alignment::judge(solution);
        let has_much_room = room_bytes >= solution.disk_bytes / ROOM_BEFORE_ALIGNMENT;
        let at = if finding.is(Code::Misaligned) && !has_much_room { 0 } else { answers.len() };
        answers.insert(at, (figure, Advice::only(finding)));
    } else if answers.is_empty() {
        let message = "These rounded figures show no room outside the partitions.";
        answers.push(("No unused room is shown".into(), Advice::only(Finding::note(Code::NoRoom, message))));
    }
    let figure = answers[0].0.clone();
    // A guess is kept here only if it leads the answer. Otherwise it is listed later, with the other guesses.
    let is_told_here = |at: usize, advice: &Advice| at == 0 || advice.finding.assumption.is_none();
    let told = answers.into_iter().enumerate().filter(|(at, (_, advice))| is_told_here(*at, advice));
    (figure, told.map(|(_, (_, advice))| advice).collect())
}

/// Says what the line in `gather` would add, if the answer lacks anything.
fn what_to_gather(draft: &Draft<'_>, solution: &Solution, lead: &Finding, has_way_on: bool) -> Option<Finding> {
    let instance = draft.instance;
    let is_unmeasured = draft.stacks.iter().flat_map(|stack| &stack.levels).all(|level| level.size_bytes.is_none());
    let is_stuck = lead.is(Code::Aligned) || (!solution.refused_changes.is_empty() && !has_way_on);
    let lack = if instance.still_assumes(Code::GpartCorrupt) {
        return None;
    } else if instance.rough && solution.steps.is_empty() {
        "A script needs exact sectors. To get them"
    } else if instance.still_assumes(Code::RowsMayBeMissing) {
        "To get the whole table"
    } else if instance.has_guessed_size() && solution.steps.is_empty() {
        "To get the real size of the disk"
    } else if is_stuck && is_unmeasured {
        "A file system can be smaller than its partition, and a table does not show that. To find out"
    } else {
        return None;
    };
    Some(Finding::note(Code::MoreToPaste, format!("{lack}, run this line on Linux, and paste all that it prints.")))
}

/// The change that the user most likely came for.
fn main_change(draft: &Draft<'_>) -> String {
    let resized = draft.changed.iter().filter(|change| matches!(change.action, Action::Grow | Action::Shrink));
    let largest = resized.max_by_key(|c| (c.role != Role::Extended, c.new_bytes.abs_diff(c.old_bytes)));
    if let Some(change) = largest {
        let verb = if change.action == Action::Grow { "grows" } else { "shrinks" };
        return format!("Partition {} {verb} to {}", change.number, describe(change.new_bytes));
    }
    match draft.filled.iter().map(|&number| draft.stack(number).room_bytes()).max() {
        Some(0) => "The volume takes what LVM has free".into(),
        Some(room) => format!("The file system gains about {}", room::roughly(room)),
        None => {
            let deleted = draft.changed.iter().filter(|change| change.action == Action::Delete);
            format!("{} deleted", counted(deleted.count() as u64, "partition"))
        }
    }
}

fn how_changed(draft: &Draft<'_>) -> Finding {
    let Draft { changed, filled, .. } = draft;
    let mut sentences: Vec<String> = changed.iter().take(MOST_OF_A_KIND).map(Changed::in_words).collect();
    if changed.len() > MOST_OF_A_KIND {
        sentences.push(format!("Change {} more.", changed.len() - MOST_OF_A_KIND));
    }
    match draft.partitions.iter().filter(|partition| partition.request.is_some()).count() as u64 {
        0 => {}
        added => sentences.push(format!("Add {}.", counted(added, "partition"))),
    }
    if changed.iter().any(|change| change.action == Action::Grow) {
        sentences.push(match crate::steps::file_system_gain(draft) {
            Some((place, bytes)) => {
                format!("No data moves, and the file system in {place} gains about {}.", room::roughly(bytes))
            }
            None => "No data moves, and the file system is grown afterwards.".into(),
        });
    }
    let fills = |number| format!("Partition {number} keeps its size, and what it holds grows to fill it.");
    sentences.extend(filled.iter().map(fills));
    Finding::note(Code::Changed, sentences.join(" "))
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

fn fits_smaller_disk(draft: &Draft<'_>, solution: &Solution) -> Option<Finding> {
    let listed = draft.instance.table.disk_bytes.filter(|_| draft.is_for_a_smaller_disk())?;
    let message = format!(
        "The table is from a disk of {}, and every partition ends within this one of {}.",
        describe(listed),
        describe(solution.disk_bytes)
    );
    solution.faults.is_empty().then(|| Finding::note(Code::CopyFits, message))
}

/// Sizes that may not mean what the user meant.
fn unclear_sizes(instance: &Instance) -> impl Iterator<Item = Finding> {
    let resizes = instance.changes.iter().filter_map(|change| change.size.as_ref().or(change.by.as_ref()));
    let bare =
        instance.requests.iter().map(|request| &request.size).chain(resizes).find_map(|size| size.lacks_a_unit());
    let bare = bare.map(|bytes| {
        let message = format!(
            "The size {bytes} has no unit, so it means {}. Write {bytes} GiB, {bytes} MiB or, for sectors, {bytes}s.",
            counted(bytes, "byte")
        );
        Finding::warning(Code::SizeWithoutUnit, message)
    });
    let with_plus = instance.changes.iter().find(|change| change.size.as_ref().is_some_and(|size| size.has_plus));
    let with_plus = with_plus.and_then(|change| change.resize).map(|number| {
        let message = format!(
            "The size of partition {number} has a plus, but is taken as its whole new size. To add that much, write “by” \
             in place of “size”."
        );
        Finding::note(Code::PlusIsWholeSize, message)
    });
    bare.into_iter().chain(with_plus)
}

/// Mentions the room ahead of the first partition, but only if the plan could have used it.
fn first_gap(solution: &Solution) -> Option<Finding> {
    let gap = solution.gaps.iter().find(|gap| gap.left_alone)?;
    let message = format!(
        "The {} ahead of the first partition is left alone, because a boot loader may live there.",
        describe(gap.size_bytes)
    );
    let would_help = solution.refused.iter().any(|refusal| refusal.asked_bytes.unwrap_or(0) <= gap.size_bytes);
    would_help.then(|| Finding::note(Code::FirstGapLeftAlone, message))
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
    Finding::note(Code::Placed, message)
}

/// What is free, or why nothing is, in words that claim no more than is known.
fn room_left(instance: &Instance, solution: &Solution) -> Option<String> {
    let Solution { partitions, sectors, last_usable, free_bytes, .. } = solution;
    let is_only_checked = instance.requests.is_empty() && instance.changes.is_empty() && !partitions.is_empty();
    let has_room_inside = solution.stacks.iter().any(|stack| stack.room_bytes() > 0);
    // No figure is given if a finding already names this room, or if the input is too rough to know it.
    if (is_only_checked && (*free_bytes > 0 || has_room_inside))
        || instance.rough
        || instance.still_assumes(Code::RowsMayBeMissing)
    {
        return None;
    }
    Some(if *free_bytes > 0 {
        format!("{} free", describe(*free_bytes))
    } else if instance.label == Label::Dos && last_usable + 1 < *sectors {
        "all that the label can reach is used".into()
    } else if instance.has_guessed_size() || solution.gaps.iter().any(|gap| gap.left_alone) {
        "no free space between partitions".into()
    } else {
        "the partitions fill the disk".into()
    })
}
