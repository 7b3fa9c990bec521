//! The room of a disk that is in no partition, and which partition can take it.

use diskfit_core::{Finding, size::describe};

use crate::{
    amount::Amount,
    check::Gap,
    code::Code,
    draft::Draft,
    instance::Request,
    machine::stack::is_worth_taking,
    outcome::{Action, Changed},
    partition::Partition,
    reach::Reach,
    role::Role,
    suggest::Advice,
    types::Purpose,
};

/// Boot loaders of ARM boards take up to 16 MiB, and some images leave more. Far more is a deleted partition's room.
const MOST_FOR_A_LOADER: u64 = 256 << 20;

/// Room that no file system can use yet.
pub(crate) struct Stuck {
    pub(crate) bytes: u64,
    /// For the headline.
    pub(crate) figure: String,
    pub(crate) advice: Advice,
}

/// A size with only the digits that a rounded listing supports: `50 GiB`, `2.7 GiB`.
pub(crate) fn roughly(bytes: u64) -> String {
    let unit = 1u64 << (bytes.max(1).ilog2() / 10 * 10);
    let steps_per_unit = if bytes < 10 * unit { 10.0 } else { 1.0 };
    let units = (bytes as f64 / unit as f64 * steps_per_unit).round() / steps_per_unit;
    describe((units * unit as f64) as u64)
}

fn free_gaps(gaps: &[Gap]) -> impl Iterator<Item = &Gap> {
    gaps.iter().filter(|gap| gap.usable || (gap.left_alone && gap.size_bytes > MOST_FOR_A_LOADER))
}

fn largest_gap<'a>(draft: &Draft<'_>, gaps: &'a [Gap]) -> Option<&'a Gap> {
    let whole = draft.disk.bytes(draft.disk.sectors);
    free_gaps(gaps).max_by_key(|gap| gap.size_bytes).filter(|gap| is_worth_taking(gap.size_bytes, whole))
}

pub(crate) fn has_room_in_no_partition(draft: &Draft<'_>, gaps: &[Gap]) -> bool {
    !draft.lacks_a_table() && largest_gap(draft, gaps).is_some()
}

fn holding_data<'a>(draft: &'a Draft<'_>) -> impl Iterator<Item = &'a Partition> {
    draft.partitions.iter().filter(|partition| partition.role != Role::Extended)
}

pub(crate) fn in_no_partition(draft: &Draft<'_>, gaps: &[Gap]) -> Option<Stuck> {
    let gap = largest_gap(draft, gaps)?;
    let bytes: u64 = free_gaps(gaps).map(|gap| gap.size_bytes).sum();
    let (about, amount) = if draft.instance.rough { ("About ", roughly(bytes)) } else { ("", describe(bytes)) };
    let figure = format!("{about}{amount} of this disk is in no partition");
    let room = if gap.size_bytes == bytes { "It".into() } else { format!("Of that, {}", describe(gap.size_bytes)) };
    let ahead = holding_data(draft).filter(|partition| partition.end < gap.start && !partition.can_be_made_again());
    let grower = ahead
        .max_by_key(|partition| partition.end)
        .filter(|it| !it.is_for_booting() && it.purpose != Purpose::EncryptedSwap);
    let reach = grower.and_then(|grower| Some((grower, draft.survey.reach_of(grower.number)?)));
    let next = holding_data(draft).filter(|partition| partition.start > gap.end).min_by_key(|p| p.start);
    let note = |message: String| Finding::note(Code::Unpartitioned, message);
    let advice = match (reach, next) {
        (Some((grower, reach)), _) => {
            let message =
                format!("{room} lies after partition {}, which can grow into it{}.", grower.titled(), condition(reach));
            let (changes, requests) = reach.edits();
            let label = format!("Grow partition {}{}", grower.number, and_the_detour(reach));
            Advice::new(draft.instance, note(message), &label, changes, requests)
        }
        _ if draft.instance.rough => Advice::only(note("No partition can simply grow into it.".into())),
        (None, Some(next)) => {
            let finding = note(format!("{room} lies ahead of partition {}. {}", next.titled(), needs_a_move(next)));
            add_a_partition(draft, finding, gap)
        }
        (None, None) => add_a_partition(draft, note(format!("{room} can take a new partition.")), gap),
    };
    Some(Stuck { bytes, figure, advice })
}

/// Ends a sentence that says what a partition can do: ` once the swap is moved`, or nothing.
pub(crate) fn condition(reach: &Reach) -> String {
    let Some(detour) = &reach.detour else { return String::new() };
    let verb =
        if detour.deleted.len() > 1 && detour.requests.len() > 1 && !detour.moves_only_swap() { "are" } else { "is" };
    format!(" once {} {verb} {}", detour.obstacle(), if detour.requests.is_empty() { "deleted" } else { "moved" })
}

/// Ends the label of a button: ` and move the swap`, or nothing.
pub(crate) fn and_the_detour(reach: &Reach) -> String {
    let Some(detour) = &reach.detour else { return String::new() };
    format!(" and {} {}", if detour.requests.is_empty() { "delete" } else { "move" }, detour.obstacle())
}

fn needs_a_move(partition: &Partition) -> String {
    format!(
        "A partition grows only at its end, so either add a new partition there, or move partition {} with GParted \
         from a USB stick.",
        partition.number
    )
}

/// The new partition takes the place of any resize, since one that is refused would keep the script back.
fn add_a_partition(draft: &Draft<'_>, finding: Finding, gap: &Gap) -> Advice {
    if !gap.usable || draft.instance.rough {
        return Advice::only(finding);
    }
    let mut unchanged = draft.instance.clone();
    unchanged.changes.retain(|change| change.resize.is_none_or(|n| draft.changed.iter().any(|made| made.number == n)));
    Advice::new(&unchanged, finding, "Add a partition there", Vec::new(), vec![Request::new(Amount::REST)])
}

/// For a partition that cannot grow as asked, or gains next to nothing: the room that the disk has on the other side of
/// it or of a neighbour.
pub(crate) fn out_of_reach(draft: &Draft<'_>, gaps: &[Gap]) -> Option<Advice> {
    let refused = draft.refused_changes.iter().find_map(|refusal| draft.instance.changes[refusal.change].resize);
    let gains_little = |change: &&Changed| {
        change.action == Action::Grow
            && !is_worth_taking(change.new_bytes - change.old_bytes, draft.instance.disk_bytes())
            && draft.old(change.number).is_some_and(|old| old.asks_for_the_rest(draft.instance))
    };
    let number = refused.or_else(|| Some(draft.changed.iter().find(gains_little)?.number))?;
    let finding = Finding::warning(Code::RoomOutOfReach, why_out_of_reach(draft, gaps, number)?);
    Some(add_a_partition(draft, finding, largest_gap(draft, gaps)?))
}

/// Why a partition cannot take the largest room of its disk. `None` if the disk has none, or nothing is in the way.
pub(crate) fn why_out_of_reach(draft: &Draft<'_>, gaps: &[Gap], number: u32) -> Option<String> {
    let (gap, wanting) = (largest_gap(draft, gaps)?, draft.old(number)?);
    let room =
        if draft.instance.rough { format!("About {}", roughly(gap.size_bytes)) } else { describe(gap.size_bytes) };
    if gap.end < wanting.start {
        return Some(format!(
            "{room} is free, but the space lies ahead of partition {number}. {}",
            needs_a_move(wanting)
        ));
    }
    let between = holding_data(draft).filter(|other| wanting.end < other.start && other.end < gap.start);
    let last = between.max_by_key(|other| other.end)?;
    let remedy = match last.purpose {
        Purpose::EncryptedSwap => {
            "That is encrypted swap, which diskfit does not move, because it would come back as plain swap."
        }
        Purpose::Swap if draft.instance.rough => "That is swap, which diskfit can move once it has the exact sectors.",
        _ => {
            "Either add a new partition there, or move what is in between to the end of that space, with GParted from a USB stick."
        }
    };
    Some(format!("{room} is free, but it lies beyond partition {}. {remedy}", last.number))
}
