//! The answer in words: the headline, and what else a person should know about the disk.

use diskfit_core::{
    Finding, Headline,
    finding::conclude,
    size::describe,
    sort,
    words::{counted, grouped},
};

use crate::{
    alignment,
    assessment::Assessment,
    cautions,
    code::Code,
    draft::Draft,
    instance::Policy,
    label::Label,
    outcome::{Action, Changed, Suggestion},
    role::Role,
    room,
    suggest::{self, Advice, MOST_OF_A_KIND},
};

/// Room leads the answer, ahead of a misaligned partition, once it is this part of the disk: a tenth.
const ROOM_BEFORE_ALIGNMENT: u64 = 10;

pub(crate) struct Words {
    pub(crate) headline: Headline,
    pub(crate) findings: Vec<Finding>,
    pub(crate) suggestions: Vec<Suggestion>,
    /// A finding asks for the output of the line that lists the disks.
    pub(crate) asks_for_more: bool,
}

/// The headline's figure, and what there is to say about it.
struct Answer {
    figure: String,
    /// The finding that explains the figure.
    lead: Advice,
    others: Vec<Advice>,
    /// The answer is only that the partitions are aligned.
    is_only_aligned: bool,
}

pub(crate) fn put_in_words(draft: &Draft<'_>, assessment: &Assessment, has_steps: bool) -> Words {
    let mut ways_out = Vec::from_iter(suggest::too_large(draft));
    ways_out.extend(suggest::in_the_way(draft));
    if ways_out.is_empty() {
        ways_out.extend(room::out_of_reach(draft, &assessment.gaps));
    }
    let Answer { figure, mut lead, others, is_only_aligned } = answer(draft, assessment);
    let mut refusals = suggest::refusals(draft);
    if !refusals.is_empty() {
        lead = refusals.remove(0);
    }
    let is_stuck = is_only_aligned || (!draft.refused_changes.is_empty() && ways_out.is_empty());
    let gather = what_to_gather(draft, has_steps, is_stuck);
    let asks_for_more = gather.is_some();
    let is_anything_asked = !draft.instance.changes.is_empty() || !draft.instance.requests.is_empty();
    let copy = if is_anything_asked { fits_smaller_disk(draft, assessment) } else { None };
    let remarks = copy.into_iter().chain(cautions::find(draft, assessment)).chain(gather).map(Advice::only);

    // `--accept` takes the first suggestion, so those that unblock a plan precede the headline's.
    let mut advice = cautions::damage(draft, assessment);
    advice.extend(ways_out);
    let lead_at = advice.len();
    advice.extend([lead].into_iter().chain(refusals).chain(others).chain(remarks));

    // The findings go worst first, and the lead first among its equals.
    let mut order: Vec<usize> = (0..advice.len()).collect();
    sort::by_key(&mut order, |&at| (advice[at].finding.severity, at != lead_at));
    let mut suggestions = Vec::new();
    for (at, Advice { suggestion, .. }) in advice.iter().enumerate() {
        let finding_index = order.iter().position(|&other| other == at).unwrap_or_default();
        suggestions.extend(suggestion.clone().map(|suggestion| Suggestion { finding_index, ..suggestion }));
    }
    let others = order.iter().filter(|&&at| at != lead_at).map(|&at| advice[at].finding.clone());
    let (headline, findings) = conclude(figure, room_left(draft, assessment), advice[lead_at].finding.clone(), others);
    Words { headline, findings, suggestions, asks_for_more }
}

fn answer(draft: &Draft<'_>, assessment: &Assessment) -> Answer {
    let (figure, lead) = if !draft.refused_changes.is_empty() {
        (format!("{} cannot be made", counted(draft.refused_changes.len() as u64, "change")), how_changed(draft))
    } else if draft.refused.is_empty() && !(draft.changed.is_empty() && draft.filled.is_empty()) {
        (main_change(draft), how_changed(draft))
    } else if !draft.instance.requests.is_empty() {
        (placed(draft), how_placed(draft))
    } else if let Some(copy) = fits_smaller_disk(draft, assessment).filter(|_| draft.instance.changes.is_empty()) {
        ("It fits on the smaller disk".into(), copy)
    } else if draft.partitions.iter().all(|partition| partition.role == Role::Extended) {
        ("No partitions yet".into(), Finding::note(Code::Empty, "Add one, or paste the table of a disk to check it."))
    } else {
        return as_it_is(draft, assessment);
    };
    Answer { figure, lead: Advice::only(lead), others: Vec::new(), is_only_aligned: false }
}

/// For a disk of which nothing is asked: where its room is stuck, or else whether it is aligned.
fn as_it_is(draft: &Draft<'_>, assessment: &Assessment) -> Answer {
    let instance = draft.instance;
    // The room between rows is not free if the rows that were left out may lie there.
    let gaps = if instance.guessed.whole_table { &[][..] } else { &assessment.gaps };
    let stuck = room::stuck(draft, gaps);
    let has_much_room = stuck.first().is_some_and(|place| place.bytes >= instance.disk_bytes() / ROOM_BEFORE_ALIGNMENT);
    let mut answers: Vec<(String, Advice)> =
        stuck.into_iter().take(MOST_OF_A_KIND).map(|place| (place.figure, place.advice)).collect();
    if instance.guessed.whole_table {
        let finding = Finding::note(Code::PartOfTable, "How much room is free is known only from the whole table.");
        answers.push(("Only a part of the table".into(), Advice::only(finding)));
    }
    let mut is_only_aligned = false;
    if !instance.rough {
        let (figure, finding) = alignment::judge(&draft.disk, &draft.partitions);
        let is_misaligned = draft.partitions.iter().any(alignment::is_misaligned);
        is_only_aligned = !is_misaligned && answers.is_empty();
        let at = if is_misaligned && !has_much_room { 0 } else { answers.len() };
        answers.insert(at, (figure, Advice::only(finding)));
    } else if answers.is_empty() {
        let message = "These rounded figures show no room outside the partitions.";
        answers.push(("No unused room is shown".into(), Advice::only(Finding::note(Code::NoRoom, message))));
    }
    let (figure, lead) = answers.remove(0);
    Answer { figure, lead, others: answers.into_iter().map(|(_, advice)| advice).collect(), is_only_aligned }
}

/// Says what the line in `gather` would add, if the answer lacks anything. `is_stuck` means that the table alone leads
/// nowhere.
fn what_to_gather(draft: &Draft<'_>, has_steps: bool, is_stuck: bool) -> Option<Finding> {
    let instance = draft.instance;
    let is_unmeasured = draft.stacks.iter().flat_map(|stack| &stack.levels).all(|level| level.size_bytes.is_none());
    let lack = if instance.needs_recovery {
        return None;
    } else if instance.rough && !has_steps {
        "A script needs exact sectors. To get them"
    } else if instance.guessed.whole_table {
        "To get the whole table"
    } else if instance.has_guessed_size() && !has_steps {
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

fn fits_smaller_disk(draft: &Draft<'_>, assessment: &Assessment) -> Option<Finding> {
    let listed = draft.instance.table.disk_bytes.filter(|_| draft.is_for_a_smaller_disk())?;
    let message = format!(
        "The table is from a disk of {}, and every partition ends within this one of {}.",
        describe(listed),
        describe(draft.instance.disk_bytes())
    );
    assessment.fits_the_disk.then(|| Finding::note(Code::CopyFits, message))
}

fn placed(draft: &Draft<'_>) -> String {
    let instance = draft.instance;
    let asked = instance.requests.len() as u64;
    let all = counted(asked, if instance.existing.is_empty() { "partition" } else { "new partition" });
    match draft.refused.len() as u64 {
        0 => format!("{all} {}", if asked == 1 { "fits" } else { "fit" }),
        refused => format!("{} of {all} placed", grouped(asked - refused)),
    }
}

fn how_placed(draft: &Draft<'_>) -> Finding {
    let instance = draft.instance;
    let message = match (instance.policy, instance.label) {
        (Policy::Aligned, _) => {
            let grain = describe(instance.grain_bytes());
            format!("Each starts and ends on a multiple of {grain}, and none is smaller than asked.")
        }
        (Policy::Libvirt, Label::Gpt) => {
            "On gpt, libvirt aligns nothing: each starts where the free space does.".into()
        }
        (Policy::Libvirt, Label::Dos) => {
            let waste = if draft.wasted_bytes() > 0 { describe(draft.wasted_bytes()) } else { "nothing".into() };
            let short = draft.partitions.iter().find(|p| p.libvirt.as_ref().is_some_and(|end| end.short_bytes > 0));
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
fn room_left(draft: &Draft<'_>, assessment: &Assessment) -> Option<String> {
    let (Draft { instance, disk, partitions, .. }, free_bytes) = (draft, assessment.free_bytes());
    let is_only_checked = instance.requests.is_empty() && instance.changes.is_empty() && !partitions.is_empty();
    let has_room_inside = draft.stacks.iter().any(|stack| stack.room_bytes() > 0);
    // No figure is given if a finding already names this room, or if the input is too rough to know it.
    if (is_only_checked && (free_bytes > 0 || has_room_inside)) || instance.rough || instance.guessed.whole_table {
        return None;
    }
    Some(if free_bytes > 0 {
        format!("{} free", describe(free_bytes))
    } else if instance.label == Label::Dos && disk.last + 1 < disk.sectors {
        "all that the label can reach is used".into()
    } else if instance.has_guessed_size() || assessment.gaps.iter().any(|gap| gap.left_alone) {
        "no free space between partitions".into()
    } else {
        "the partitions fill the disk".into()
    })
}
