//! The answer in words: the headline, and what else a person should know about the disk.

use diskfit_core::{
    Finding, Headline,
    finding::conclude,
    size::describe,
    sort,
    words::{counted, grouped, listed},
};

use crate::{
    alignment,
    assessment::{Assessment, Obstacle},
    cautions,
    code::Code,
    draft::Draft,
    instance::Policy,
    label::Label,
    machine::{
        stack::Stack,
        subject::{self, Subject},
    },
    outcome::{Action, Changed, Suggestion},
    overview, remarks,
    role::Role,
    room::{self, roughly},
    steps::{Growth, growths},
    stuck::{self, Verdict, named},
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
    /// What stands beside the figure, in place of the disk's free room.
    aside: Option<String>,
    /// Nothing was asked, and no room was found to offer.
    is_dead_end: bool,
}

pub(crate) fn put_in_words(draft: &Draft<'_>, assessment: &Assessment, main: Option<&Stack>, has_steps: bool) -> Words {
    let mut ways_out = Vec::from_iter(suggest::too_large(draft));
    ways_out.extend(suggest::in_the_way(draft));
    if ways_out.is_empty() {
        ways_out.extend(room::out_of_reach(draft, &assessment.gaps));
    }
    let Answer { figure, mut lead, others, aside, is_dead_end } = answer(draft, assessment);
    let mut refusals = suggest::refusals(draft);
    if !refusals.is_empty() {
        lead = refusals.remove(0);
    }
    let is_stuck = is_dead_end || (!draft.refused_changes.is_empty() && ways_out.is_empty());
    let gather = what_to_gather(draft, has_steps, is_stuck);
    let asks_for_more = gather.is_some();
    let is_anything_asked = !draft.instance.changes.is_empty() || !draft.instance.requests.is_empty();
    let copy = if is_anything_asked { fits_smaller_disk(draft, assessment) } else { None };
    let is_filled =
        is_stuck && !room::has_room_in_no_partition(draft, &assessment.gaps) && !draft.instance.guessed.whole_table;
    let rescan = if is_filled { remarks::rescan(draft) } else { None };
    let remarks = copy.into_iter().chain(cautions::find(draft, assessment)).chain(remarks::find(draft, main));
    let remarks = remarks.chain(rescan).chain(gather).map(Advice::only);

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
    let (headline, findings) =
        conclude(figure, aside.or_else(|| room_left(draft, assessment)), advice[lead_at].finding.clone(), others);
    Words { headline, findings, suggestions, asks_for_more }
}

fn answer(draft: &Draft<'_>, assessment: &Assessment) -> Answer {
    let is_changed = !draft.changed.is_empty() || !growths(draft).is_empty();
    let (figure, lead) = if draft.lacks_a_table() && !draft.instance.requests.is_empty() {
        ("The disk cannot be partitioned".into(), no_table(draft))
    } else if assessment.obstacle == Some(Obstacle::EncryptedSwap) {
        let message = "This plan changes a partition of encrypted swap, and diskfit has no steps that keep it encrypted. \
                       Leave that partition as it is, or make it again by hand as /etc/crypttab says.";
        ("The swap is encrypted".into(), Finding::warning(Code::EncryptedSwap, message))
    } else if !draft.refused_changes.is_empty() {
        (format!("{} cannot be made", counted(draft.refused_changes.len() as u64, "change")), how_changed(draft))
    } else if draft.refused.is_empty() && is_changed {
        (main_change(draft), how_changed(draft))
    } else if !draft.instance.requests.is_empty() {
        (placed(draft), how_placed(draft))
    } else if let Some(copy) = fits_smaller_disk(draft, assessment).filter(|_| draft.instance.changes.is_empty()) {
        ("It fits on the smaller disk".into(), copy)
    } else {
        return as_it_is(draft, assessment);
    };
    Answer { figure, lead: Advice::only(lead), others: Vec::new(), aside: None, is_dead_end: false }
}

fn no_table(draft: &Draft<'_>) -> Finding {
    let message = if draft.instance.unlisted {
        "The paste shows no disk and no partition table.".into()
    } else {
        format!(
            "It holds {}. A partition table would destroy that.",
            overview::contents(&draft.survey.graph, draft.instance)
        )
    };
    if draft.instance.requests.is_empty() {
        Finding::note(Code::NoTable, message)
    } else {
        Finding::warning(Code::NoTable, message)
    }
}

/// For a disk of which nothing is asked: the file system that needs room or can take some, or else the disk's own free
/// room, or else whether it is aligned.
fn as_it_is(draft: &Draft<'_>, assessment: &Assessment) -> Answer {
    let instance = draft.instance;
    // The room between rows is not free if the rows that were left out may lie there.
    let gaps = if instance.guessed.whole_table || draft.lacks_a_table() { &[][..] } else { &assessment.gaps };
    let has_partitions = draft.partitions.iter().any(|partition| partition.role != Role::Extended);
    let is_much = |bytes: u64| bytes >= instance.disk_bytes() / ROOM_BEFORE_ALIGNMENT;
    // Each answer, and whether it matters more than a misaligned partition.
    let (verdict, has_room, leads) = match subject::on_the_open_disk(instance, &draft.survey) {
        Subject::One(it) => {
            let leads = it.device.is_running_out() || instance.volume.is_some() || is_much(it.best_stack().most_gain());
            (Some(stuck::about(draft, gaps, it)), it.has_room(), leads)
        }
        Subject::Rivals(rivals) => (Some(stuck::ask(draft, &rivals)), true, true),
        Subject::None => match room::in_no_partition(draft, gaps).filter(|_| has_partitions) {
            Some(place) => (Some(Verdict::only(place.figure, place.advice)), true, is_much(place.bytes)),
            None => (None, false, false),
        },
    };
    let is_misaligned = !instance.rough && draft.partitions.iter().any(alignment::is_misaligned);
    let mut verdicts = Vec::from_iter(verdict);
    let mut add = |at: usize, figure: &str, finding: Finding| {
        verdicts.insert(at.min(verdicts.len()), Verdict::only(figure.into(), Advice::only(finding)));
    };
    if instance.guessed.whole_table {
        add(
            1,
            "Only a part of the table",
            Finding::note(Code::PartOfTable, "How much space is free is known only from the whole table."),
        );
    }
    // Someone whose file system is full has not asked about alignment.
    let is_urgent = draft.survey.file_systems.iter().any(|it| it.device.is_running_out()) && leads;
    if has_partitions && !instance.rough && (is_misaligned || !is_urgent) {
        let (figure, finding) = alignment::judge(&draft.disk, &draft.partitions);
        add(if is_misaligned && !leads { 0 } else { 2 }, &figure, finding);
    }
    let is_dead_end = !has_room && (has_partitions || draft.lacks_a_table()) && (!is_misaligned || leads);
    let mut verdicts = verdicts.into_iter();
    let Verdict { figure, aside, lead, mut others } =
        verdicts.next().unwrap_or_else(|| without_room(draft, has_partitions));
    others.extend(verdicts.flat_map(|verdict| [verdict.lead].into_iter().chain(verdict.others)));
    Answer { figure, lead, others, aside, is_dead_end }
}

/// For a disk that has no room to offer, and no exact table to judge.
fn without_room(draft: &Draft<'_>, has_partitions: bool) -> Verdict {
    let (figure, finding) = if draft.instance.unlisted {
        ("The disks are not listed", no_table(draft))
    } else if draft.lacks_a_table() {
        ("The disk is in use as a whole", no_table(draft))
    } else if has_partitions {
        let message = "As far as these rounded figures show, no free space lies outside the partitions.";
        ("The partitions fill the disk", Finding::note(Code::NoRoom, message))
    } else {
        ("No partitions yet", Finding::note(Code::Empty, "Add one, or paste the table of a disk to check it."))
    };
    Verdict::only(figure.into(), Advice::only(finding))
}

/// Says what the line in `gather` would add, if the answer lacks anything. `is_stuck` means that the table alone leads
/// nowhere.
fn what_to_gather(draft: &Draft<'_>, has_steps: bool, is_stuck: bool) -> Option<Finding> {
    let instance = draft.instance;
    let is_unmeasured =
        draft.survey.file_systems.is_empty() || draft.survey.file_systems.iter().any(|it| !it.stack.is_measured());
    let is_asked = !instance.changes.is_empty() || !instance.requests.is_empty();
    let lack = if instance.needs_recovery {
        return None;
    } else if instance.unlisted && !has_steps {
        "To see the disks, and any free space on them"
    } else if instance.rough && !has_steps && (is_asked || is_stuck) {
        "A script needs exact sectors. To get them"
    } else if instance.rough && !has_steps {
        "These figures are rounded. To get exact ones"
    } else if instance.guessed.whole_table {
        "To get the whole table"
    } else if instance.has_guessed_size() && !has_steps {
        "To get the real size of the disk"
    } else if is_stuck && is_unmeasured {
        "There may also be unused space inside a partition, which the paste does not show. To find out"
    } else {
        return None;
    };
    Some(Finding::note(Code::MoreToPaste, format!("{lack}, run this line on Linux, and paste all that it prints.")))
}

/// The change that the user most likely came for.
fn main_change(draft: &Draft<'_>) -> String {
    if let Some((name, bytes)) = growths(draft).iter().find_map(Growth::file_system_gain) {
        return format!("{} gains about {}", named(name), roughly(bytes));
    }
    let resized = draft.changed.iter().filter(|change| matches!(change.action, Action::Grow | Action::Shrink));
    let largest = resized.max_by_key(|c| (c.role != Role::Extended, c.new_bytes.abs_diff(c.old_bytes)));
    if let Some(change) = largest {
        let verb = if change.action == Action::Grow { "grows" } else { "shrinks" };
        return format!("Partition {} {verb} to {}", change.number, describe(change.new_bytes));
    }
    match growths(draft).iter().map(|growth| growth.stack.gain(0, true)).max() {
        Some(room) => format!("About {} is put to use", roughly(room)),
        None => {
            let deleted = draft.changed.iter().filter(|change| change.action == Action::Delete);
            format!("{} deleted", counted(deleted.count() as u64, "partition"))
        }
    }
}

fn how_changed(draft: &Draft<'_>) -> Finding {
    let changed = &draft.changed;
    let mut sentences: Vec<String> = changed.iter().take(MOST_OF_A_KIND).map(Changed::in_words).collect();
    if changed.len() > MOST_OF_A_KIND {
        sentences.push(format!("Change {} more.", changed.len() - MOST_OF_A_KIND));
    }
    match draft.partitions.iter().filter(|partition| partition.request.is_some()).count() as u64 {
        0 => {}
        added => sentences.push(format!("Add {}.", counted(added, "partition"))),
    }
    let growths = growths(draft);
    if !growths.is_empty() {
        sentences.push(
            if draft.changes_the_table() { "No data moves." } else { "No partition changes, and no data moves." }
                .into(),
        );
    }
    for Growth { stack, .. } in growths.iter().take(MOST_OF_A_KIND) {
        let file_system = stack.file_system.as_ref().and_then(|name| draft.survey.find(name));
        sentences.push(match file_system {
            Some(it) if stack.new_disks.is_empty() && !it.disks.is_empty() && draft.instance.name.is_some() => {
                let disks = listed(it.disks.iter().map(|disk| named(disk)));
                format!("The space goes to {}, which stays on {disks}.", stuck::with_usage(it))
            }
            Some(it) => format!("The space goes to {}.", stuck::with_usage(it)),
            None if stack.needs_a_choice() => "The space goes to LVM.".into(),
            None => "Later steps grow what is inside the partition.".into(),
        });
    }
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
    let has_room_inside = draft.stacks.iter().any(|stack| stack.first_to_grow().is_some());
    let is_about_a_file_system =
        is_only_checked && draft.survey.file_systems.iter().any(|it| it.device.is_running_out());
    if is_about_a_file_system || draft.lacks_a_table() {
        return None;
    }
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
