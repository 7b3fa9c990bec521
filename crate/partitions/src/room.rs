//! Where the room of a disk is stuck: in no partition, or inside a partition whose contents do not fill it.

use diskfit_core::{Finding, size::describe};

use crate::{
    amount::Amount,
    code::Code,
    draft::Draft,
    instance::{Change, Request},
    layer::LayerKind,
    outcome::{Action, Changed},
    partition::Partition,
    role::Role,
    solution::{Gap, Stack},
    stack::is_worth_taking,
    suggest::Advice,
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

/// Each place where room is stuck, the largest first.
pub(crate) fn stuck(draft: &Draft<'_>, gaps: &[Gap]) -> Vec<Stuck> {
    let inside = draft.stacks.iter().filter_map(|stack| inside_a_partition(draft, stack));
    let mut places: Vec<Stuck> = in_no_partition(draft, gaps).into_iter().chain(inside).collect();
    diskfit_core::sort::by_key(&mut places, |place| u64::MAX - place.bytes);
    places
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

fn holding_data<'a>(draft: &'a Draft<'_>) -> impl Iterator<Item = &'a Partition> {
    draft.partitions.iter().filter(|partition| partition.role != Role::Extended)
}

fn in_no_partition(draft: &Draft<'_>, gaps: &[Gap]) -> Option<Stuck> {
    let gap = largest_gap(draft, gaps)?;
    let bytes: u64 = free_gaps(gaps).map(|gap| gap.size_bytes).sum();
    let whole = roughly(draft.disk.bytes(draft.disk.sectors));
    if draft.instance.rough {
        let taken = roughly(holding_data(draft).map(|partition| partition.size_bytes).sum());
        let message = format!("The partitions take about {taken} of {whole}, and the rest is free.");
        let figure = format!("About {} of this disk is in no partition", roughly(bytes));
        return Some(Stuck { bytes, figure, advice: Advice::only(Finding::note(Code::Unpartitioned, message)) });
    }
    let room = if gap.size_bytes == bytes { "It".into() } else { format!("Of that, {}", describe(gap.size_bytes)) };
    let ahead = holding_data(draft).filter(|partition| partition.end < gap.start && !partition.can_be_made_again());
    let grower = ahead.max_by_key(|partition| partition.end).filter(|partition| !partition.is_for_booting());
    let next = holding_data(draft).filter(|partition| partition.start > gap.end).min_by_key(|p| p.start);
    let note = |message: String| Finding::note(Code::Unpartitioned, message);
    let advice = match (grower, next) {
        (Some(grower), _) => {
            let finding = note(format!("{room} lies after partition {}, which can grow into it.", grower.titled()));
            let grow = Change::resize(grower.number, Amount::REST);
            Advice::new(draft.instance, finding, &format!("Grow partition {}", grower.number), vec![grow], Vec::new())
        }
        (None, Some(next)) => {
            let finding = note(format!("{room} lies ahead of partition {}. {}", next.titled(), needs_a_move(next)));
            add_a_partition(draft, finding, gap)
        }
        (None, None) => add_a_partition(draft, note(format!("{room} can take a new partition.")), gap),
    };
    Some(Stuck { bytes, figure: format!("{} of this disk is in no partition", describe(bytes)), advice })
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
    if !gap.usable {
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
    let (gap, wanting) = (largest_gap(draft, gaps)?, draft.old(number)?);
    let room = describe(gap.size_bytes);
    let message = if gap.end < wanting.start {
        format!("{room} is free, but the space lies ahead of partition {number}. {}", needs_a_move(wanting))
    } else {
        let between = holding_data(draft).filter(|other| wanting.end < other.start && other.end < gap.start);
        let last = between.max_by_key(|other| other.end)?.number;
        format!(
            "{room} is free, but it lies beyond partition {last}. Either add a new partition there, or move what is in \
             between to the end of that room, with GParted from a USB stick."
        )
    };
    Some(add_a_partition(draft, Finding::warning(Code::RoomOutOfReach, message), gap))
}

fn inside_a_partition(draft: &Draft<'_>, stack: &Stack) -> Option<Stuck> {
    let Stack { number, levels, .. } = stack;
    let (at, level) = levels.iter().enumerate().max_by_key(|(_, level)| level.room_bytes)?;
    let room = Some(level.room_bytes).filter(|&room| room > 0)?;
    let own = level.size_bytes.unwrap_or(0);
    let (own, around) = (describe(own), describe(own + room));
    let volume = levels[..at].iter().find(|level| level.layer.kind == LayerKind::Volume);
    let container = volume.map_or_else(|| format!("Partition {number}"), |volume| volume.title.clone());
    let (code, figure) = match level.layer.kind {
        LayerKind::Volume => (Code::LvmHasRoom, format!("{} of LVM’s room is in no volume", describe(room))),
        LayerKind::Lvm => (Code::LvmNotGrown, format!("{container} is {around}, and LVM uses {own} of it")),
        LayerKind::Luks => (Code::LuksNotGrown, format!("{container} is {around}, and its encryption covers {own}")),
        _ => (Code::FileSystemNotGrown, format!("{container} is {around}, and its file system {own}")),
    };
    let mut message = format!(
        "The file system in {} can gain about {} without resizing the partition.",
        stack.place(),
        roughly(stack.room_bytes())
    );
    if level.layer.kind == LayerKind::Btrfs {
        message += " That holds if this btrfs is on one disk only.";
    }
    let can_grow = draft.partitions.iter().any(|p| p.number == *number && p.most_bytes > Some(p.size_bytes));
    let fill = vec![Change::resize(*number, if can_grow { Amount::exactly(stack.size_bytes) } else { Amount::REST })];
    let has_more = draft.partitions.iter().any(|p| {
        p.number == *number
            && p.most_bytes.is_some_and(|most| is_worth_taking(most.saturating_sub(p.size_bytes), p.size_bytes))
    });
    let label = if has_more { "Grow only the file system" } else { "Grow the file system" };
    let advice = Advice::new(draft.instance, Finding::note(code, message), label, fill, Vec::new());
    Some(Stuck { bytes: stack.room_bytes(), figure, advice })
}
