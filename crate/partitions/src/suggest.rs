//! Dead ends, each with the changes that lead out of it: a layout that is too large for the disk, a small partition
//! that keeps another from growing, and a request or a change that does not fit.

use diskfit_core::{
    Finding,
    size::describe,
    words::{grouped, listed, quoted},
};

use crate::{
    amount::Amount,
    code::Code,
    disk::Disk,
    draft::Draft,
    explain::partitions_named,
    instance::{Change, Instance, Request},
    outcome::Refusal,
    outcome::{RefusedChange, Suggestion},
    partition::Partition,
    reach,
    role::Role,
};

/// Findings of one kind that are told one by one. The result's own lists have them all.
pub(crate) const MOST_OF_A_KIND: usize = 4;

/// A finding, and the instance's lists as they would be once it is fixed, if diskfit can fix it.
pub(crate) struct Advice {
    pub(crate) finding: Finding,
    pub(crate) suggestion: Option<Suggestion>,
}

impl Advice {
    pub(crate) fn only(finding: Finding) -> Self {
        Self { finding, suggestion: None }
    }

    /// With a suggestion to make these changes and requests too.
    pub(crate) fn new(
        instance: &Instance,
        finding: Finding,
        label: &str,
        changes: Vec<Change>,
        requests: Vec<Request>,
    ) -> Self {
        let (changes, requests) = edited(instance, changes, requests);
        let suggestion =
            Suggestion { finding: finding.code.clone(), finding_index: 0, label: label.into(), changes, requests };
        Self { finding, suggestion: Some(suggestion) }
    }
}

/// The instance's lists, with `changes` in place of its own to the same partitions, and `requests` after its own.
pub(crate) fn edited(instance: &Instance, changes: Vec<Change>, requests: Vec<Request>) -> (Vec<Change>, Vec<Request>) {
    let is_kept = |old: &&Change| changes.iter().all(|new| new.number() != old.number());
    let kept: Vec<Change> = instance.changes.iter().filter(is_kept).cloned().collect();
    ([kept, changes].concat(), [instance.requests.clone(), requests].concat())
}

/// The first few, the last of which says how many more there are.
pub(crate) fn abridged(advice: impl ExactSizeIterator<Item = Advice>) -> Vec<Advice> {
    let more = advice.len().saturating_sub(MOST_OF_A_KIND);
    let mut told: Vec<Advice> = advice.take(MOST_OF_A_KIND).collect();
    if let Some(last) = told.last_mut().filter(|_| more > 0) {
        last.finding.message += &format!(" And {} more of this kind.", grouped(more as u64));
    }
    told
}

/// The changes and requests that were refused, each with an offer of the most that fits.
pub(crate) fn refusals(draft: &Draft<'_>) -> Vec<Advice> {
    let instance = draft.instance;
    let cannot_change = |RefusedChange { change, reason, most_bytes }: &RefusedChange| {
        let finding = Finding::warning(Code::CannotChange, reason);
        let Some(most) = most_bytes else { return Advice::only(finding) };
        let rest = Change { size: Some(Amount::REST), by: None, ..instance.changes[*change].clone() };
        Advice::new(instance, finding, &format!("Grow it to {}", describe(*most)), vec![rest], Vec::new())
    };
    let does_not_fit = |Refusal { request, reason, most_bytes, .. }: &Refusal| {
        let name = instance.requests[*request].name.as_deref().filter(|name| !name.is_empty()).map(quoted);
        let subject = name.clone().unwrap_or_else(|| format!("Request {}", request + 1));
        let finding = Finding::warning(Code::DoesNotFit, format!("{subject} does not fit. {reason}"));
        if *most_bytes == 0 {
            return Advice::only(finding);
        }
        let mut fitting = instance.clone();
        fitting.requests[*request].size = Amount::exactly(*most_bytes);
        let label = format!("Shrink {} to fit", name.as_deref().unwrap_or("it"));
        Advice::new(&fitting, finding, &label, Vec::new(), Vec::new())
    };
    let mut advice = abridged(draft.refused_changes.iter().map(cannot_change));
    advice.extend(abridged(draft.refused.iter().map(does_not_fit)));
    advice
}

/// The bytes by which the partitions run past the end of the disk.
pub(crate) fn excess_bytes(disk: &Disk, partitions: &[Partition]) -> u64 {
    disk.bytes(partitions.iter().map(|partition| partition.end.saturating_sub(disk.reach)).max().unwrap_or(0))
}

pub(crate) fn too_large(Draft { instance, disk, resized: partitions, .. }: &Draft<'_>) -> Option<Advice> {
    let excess = match excess_bytes(disk, partitions) {
        0 => return None,
        bytes => describe(bytes),
    };
    let stop = (disk.last + 1) / disk.grain * disk.grain;
    let past: Vec<&Partition> = partitions.iter().filter(|p| p.end > disk.reach).collect();
    let holding_data: Vec<&Partition> = past.iter().copied().filter(|p| p.role != Role::Extended).collect();
    let shrink = |p: &&Partition| {
        Some(Change::resize(p.number, Amount::exactly(disk.bytes(stop.checked_sub(p.start + 1)? + 1))))
    };
    let shrinks: Option<Vec<Change>> =
        past.iter().map(shrink).collect::<Option<_>>().filter(|_| holding_data.len() <= 1);
    let remedy = match (&shrinks, holding_data.first().or(past.first())) {
        (Some(_), Some(last)) => {
            let size = disk.bytes(stop - last.start);
            let less = describe(last.size_bytes - size);
            format!("Shrink partition {} by {less}, to {}, and it fits.", last.titled(), describe(size))
        }
        _ => moving(disk, partitions, &holding_data),
    };
    let message =
        format!("The partitions run {excess} past the end of this disk, so a copy would lose their end. {remedy}");
    let finding = Finding::danger(Code::TooLarge, format!("{excess} too large"), message);
    Some(match shrinks {
        Some(changes) => Advice::new(instance, finding, "Shrink it to fit", changes, Vec::new()),
        None => Advice::only(finding),
    })
}

/// What to do when no end can simply be drawn in, because whole partitions lie beyond the disk.
fn moving(disk: &Disk, partitions: &[Partition], past: &[&Partition]) -> String {
    let holding_data = || partitions.iter().filter(|partition| partition.role != Role::Extended);
    let first = holding_data().map(|partition| partition.start).min().unwrap_or(disk.first);
    let room_for = |p: &Partition| {
        p.sectors.next_multiple_of(disk.grain) + if p.role == Role::Logical { disk.record_gap() } else { 0 }
    };
    let needed = holding_data().map(room_for).fold(first, u64::saturating_add);
    let lacking = needed.saturating_sub(disk.last + 1).next_multiple_of(disk.grain);
    let movers = |after: u64| listed(past.iter().filter(|p| p.start > after).map(|partition| partition.number));
    match holding_data().max_by_key(|partition| partition.sectors) {
        _ if lacking == 0 => {
            format!("Nothing has to shrink: move partition {} towards the start, with a tool such as GParted.", movers(0))
        }
        Some(largest) if largest.sectors > lacking => format!(
            "Shrink partition {} by {}, and then close up the partitions with a tool that moves them, such as GParted.",
            largest.titled(),
            describe(disk.bytes(lacking))
        ),
        _ => "No one partition is large enough to give that up. Shrink or delete several, and close them up with a tool such as GParted.".into(),
    }
}

/// The detour for a partition that is to have more than it can where it is.
pub(crate) fn in_the_way(draft: &Draft<'_>) -> Option<Advice> {
    let Draft { instance, disk, resized: partitions, .. } = draft;
    instance.changes.iter().enumerate().find_map(|(index, wish)| {
        let grower = partitions.iter().find(|partition| wish.resize == Some(partition.number))?;
        let wants_more = draft.changes_without_room.contains(&index) || grower.asks_for_the_rest(instance);
        let detour = reach::detour(instance, disk, partitions, grower).filter(|_| wants_more && !instance.rough)?;
        let (obstacle, deleted) = (detour.obstacle(), partitions_named(detour.deleted.iter().copied()));
        let (label, again) = match detour.requests.is_empty() {
            true => (format!("Delete {obstacle}"), "which is an empty extended partition".into()),
            false => (format!("Move {obstacle}"), format!("and make {obstacle} again further on")),
        };
        let most = describe(detour.most_bytes);
        let message = format!("Partition {} can have about {most} if you delete {deleted}, {again}.", grower.number);
        let code = if detour.moves_only_swap() { Code::SwapInTheWay } else { Code::PartitionInTheWay };
        let (changes, requests) = detour.edits();
        Some(Advice::new(instance, Finding::warning(code, message), &label, changes, requests))
    })
}
