//! Choosing a change: each way to use a new disk, each disk that might go, and the size that is worth buying.

use std::{cmp::Reverse, collections::HashSet};

use diskfit_core::{Error, Result, Size, limits, sort};
use serde::Serialize;

use super::{
    DataChunks, Device, Instance, Profile,
    assessment::Assessment,
    ideal,
    plan::{self, Planned, StepKind},
    pool::{Pool, Start},
};
use crate::change::Change;

/// A pool of more disks than this does not offer to replace each of them.
const LARGE_POOL: usize = 12;

/// A change that might follow the instance's own, and what the plan for them all comes to.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Choice {
    pub(super) change: Change,
    pub(super) possible: bool,
    pub(super) usable_bytes: u64,
    pub(super) gain_bytes: i64,
    pub(super) moved_bytes: u64,
    needs_spare: bool,
    /// The plan also takes a new disk that no change brings, as it does to replace a missing one.
    pub(super) needs_another_disk: bool,
    /// The other disks of the same size and fullness, for which this choice stands too.
    pub(super) alike: usize,
}

/// Removing one disk.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Removal {
    pub(super) choice: Choice,
    /// Whether the data is still readable if the disk fails instead.
    pub(super) survives_failure: bool,
}

/// Usable space against the size of a new disk.
///
/// An empty pool has nothing to balance, so its figures "before" are for a pool that was full when the disk came.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Curve {
    pub(super) points: Vec<Point>,
    /// The size beyond which more of the disk is stranded, even after a balance. Absent if any size is used in full.
    pub(super) useful_bytes: Option<u64>,
    /// `useful_bytes` in a sentence, with the same limit for a pool that is not balanced.
    pub(super) advice: String,
}

#[derive(Clone, Copy, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Point {
    pub(super) size: u64,
    pub(super) before: u64,
    pub(super) after: u64,
}

const POINTS: u64 = 32;
/// A plan's cost grows with the disks, so a larger pool gets fewer choices: this over its number of disks.
const DISKS_IN_ALL_CHOICES: usize = 600;

/// The pool once these changes are made, with the balancing that their plan has.
pub(super) fn apply(instance: &Instance, changes: Vec<Change>) -> Result<Instance> {
    let assessment = Assessment::new(instance)?;
    let planned = plan::plan(&Instance { changes, ..instance.clone() }, &assessment, true)?;
    if !planned.is_possible() {
        return Err(Error::invalid("", plan::summary(&assessment, &planned)));
    }
    let unchanged = || Instance { changes: Vec::new(), ..instance.clone() };
    Ok(planned.pool_after().map_or_else(unchanged, |after| Instance { hypothetical: after.is_in_use(), ..after }))
}

/// The same pool with another profile for data. What a typed pool holds was written in its present profile, so that is
/// recorded, or the stored data would be reckoned anew in the next.
pub(super) fn with_profile(instance: &Instance, data: Profile) -> Instance {
    let mut next = Instance { data, ..instance.clone() };
    if !instance.is_in_use() && !instance.mixed {
        next.metadata = metadata_for(instance, data);
    }
    if instance.is_in_use() && instance.data_chunks.is_empty() && instance.stored.is_none() {
        next.data_chunks.push(DataChunks::new(instance.data, 0));
    }
    next
}

/// Metadata that survives as many failures as this data. `None` where mkfs's choice does. A profile that the user chose
/// stays, unless it was just the one that matched the old data.
fn metadata_for(instance: &Instance, data: Profile) -> Option<Profile> {
    let matching =
        |data| Some(instance.metadata_to_match(data)).filter(|&profile| instance.shape(profile).failures() > 1);
    if instance.metadata.is_none() || instance.metadata == matching(instance.data) {
        matching(data)
    } else {
        instance.metadata
    }
}

fn choice(instance: &Instance, assessment: &Assessment, change: Change, alike: usize) -> Result<(Choice, Planned)> {
    let mut changed = instance.clone();
    changed.changes.push(change.clone());
    let planned = plan::plan(&changed, assessment, false)?;
    let choice = Choice {
        change,
        possible: planned.is_possible(),
        usable_bytes: planned.usable_bytes,
        gain_bytes: planned.gain_bytes(assessment),
        moved_bytes: planned.moved_bytes(),
        needs_spare: planned.has_step(StepKind::Borrow),
        needs_another_disk: planned.new_disks() > changed.disks_brought(),
        alike,
    };
    Ok((choice, planned))
}

/// The disks that no change has taken out yet.
fn untouched(instance: &Instance) -> impl Iterator<Item = usize> {
    let is_named = |disk| instance.changes.iter().any(|change| change.remove.or(change.replace) == Some(disk));
    (0..instance.devices.len()).filter(move |&disk| !is_named(disk))
}

/// Adding a disk of this size, and putting it in the place of each other: the most gain first, then the least moved.
/// Those that would take a further disk come last.
/// A large pool offers only its missing and its smallest disks, one of each kind.
pub(super) fn uses_of_a_disk(instance: &Instance, size: &Size) -> Result<Vec<Choice>> {
    let assessment = Assessment::new(instance)?;
    let pool = &assessment.pool;
    let mut disks: Vec<usize> = untouched(instance).collect();
    sort::by_key(&mut disks, |&disk| (!pool.disks[disk].missing, pool.disks[disk].size));
    let is_large = disks.len() > LARGE_POOL;
    let kind = |at: usize| {
        let disk = pool.disks[at];
        let percent_used = disk.used / (disk.size / 100).max(1);
        (disk.size, percent_used, (disk.missing || !is_large).then_some(at))
    };
    let mut seen = HashSet::new();
    let distinct = disks.iter().copied().filter(|&disk| seen.insert(kind(disk)));

    let replace = |disk: usize| {
        let alike = disks.iter().filter(|&&other| other != disk && kind(other) == kind(disk)).count();
        (Change::replace(disk, size.clone()), alike)
    };
    let most = (DISKS_IN_ALL_CHOICES / pool.disks.len().max(1)).max(1);
    let add = (Change::add(size.clone()), 0);
    let changes = std::iter::once(add).chain(distinct.take(most).map(replace));
    let choices = changes.map(|(change, alike)| choice(instance, &assessment, change, alike));
    let (mut choices, plans): (Vec<Choice>, Vec<Planned>) = choices.collect::<Result<_>>()?;
    // A disk that is added to a degraded pool may just replace the missing one, and that is offered already.
    if choices[0].possible && plans[1..].iter().any(|other| other.has_same_steps(&plans[0])) {
        choices.remove(0);
    }

    // Gains are compared in steps of 1% of the best, so that among near ties the choice that moves least comes first.
    let best = choices.iter().map(|choice| choice.usable_bytes).max().unwrap_or(0);
    sort::by_key(&mut choices, |c| {
        (Reverse(c.possible), c.needs_another_disk, (best - c.usable_bytes) / (best / 100).max(1), c.moved_bytes)
    });
    Ok(choices)
}

/// Each of the disks in this range that is still in the pool.
pub(super) fn removals(instance: &Instance, disks: std::ops::Range<usize>) -> Result<Vec<Removal>> {
    let assessment = Assessment::new(instance)?;
    let pool = &assessment.pool;
    let is_redundant_stale =
        |disk| instance.has_rejoined(disk) && pool.data.failures().min(pool.metadata.failures()) > 0;
    let removal = |disk: usize| {
        let (choice, _) = choice(instance, &assessment, Change::remove(disk), 0)?;
        let is_spared = assessment.failures_tolerated > 0 || pool.disks[disk].missing || is_redundant_stale(disk);
        Ok(Removal { choice, survives_failure: is_spared && !assessment.is_lost() })
    };
    untouched(instance).filter(|disk| disks.contains(disk)).map(removal).collect()
}

/// The pool with one more disk, or a disk grown to `size`. It keeps its metadata profile.
fn with_disk(instance: &Instance, size: u64, replaces: Option<usize>) -> Result<Pool> {
    let mut next = instance.clone();
    if instance.is_in_use() {
        (next.stored, next.metadata) = (Some(Pool::new(instance)?.stored.into()), Some(instance.metadata_profile()));
    }
    match replaces.and_then(|disk| next.devices.get_mut(disk)) {
        Some(device) => (device.size, device.missing) = (size.into(), false),
        None => next.devices.push(Device::new(size)),
    }
    Pool::new(&next)
}

/// An empty pool, filled.
fn filled(instance: &Instance, pool: &Pool) -> Option<Instance> {
    let full = pool.full().filter(|_| pool.start == Start::Empty)?;
    let mut filled = instance.clone();
    for (device, tally) in filled.devices.iter_mut().zip(&full.tallies) {
        device.used = Some((tally.data + tally.redundancy + tally.metadata).into());
        device.metadata = Some(tally.metadata.into());
    }
    let data_chunks = vec![DataChunks::new(pool.data.profile, 0)];
    Some(Instance { stored: Some(full.usable_bytes().into()), data_chunks, ..filled })
}

/// The curve reaches past `size`, and starts at the size of the disk that is replaced, if any.
pub(super) fn curve(instance: &Instance, size: u64, replaces: Option<usize>) -> Result<Curve> {
    let pool = Pool::new(instance)?;
    let replaces = replaces.filter(|&disk| disk < pool.disks.len());
    let unbalanced = filled(instance, &pool).unwrap_or_else(|| instance.clone());
    let point = |size: u64| {
        let after = with_disk(instance, size, replaces)?.balanced().usable_bytes();
        Ok(Point { size, before: with_disk(&unbalanced, size, replaces)?.usable_bytes(), after })
    };

    let replaced = replaces.map_or(0, |disk| pool.disks[disk].size);
    let raw: u64 = pool.disks.iter().map(|disk| disk.size).sum();
    let largest_allowed = limits::TOTAL - raw + replaced;
    let boundless = (2 * raw).min(largest_allowed);
    let useful = |pool: Pool| {
        let left = ideal::capacity(pool.data, pool.unallocated()).1[replaces.unwrap_or(instance.devices.len())];
        (left > limits::DEVICES).then_some(boundless - left)
    };
    let useful_before = useful(with_disk(&unbalanced, boundless, replaces)?);
    let useful_after = useful(with_disk(instance, boundless, replaces)?.balanced());

    let largest = pool.disks.iter().map(|disk| disk.size).max().unwrap_or(0);
    // The curve runs a quarter past the size at which it levels off, unless that is absurdly large.
    let knee = useful_after.unwrap_or(0).min(4 * largest);
    let end = (2 * largest).max(knee.max(size) / 4 * 5).min(largest_allowed);
    // A disk of no size cannot be bought, and btrfs would refuse the pool that had it.
    let first = u64::from(replaced == 0);
    let mut sizes: Vec<u64> = (first..=POINTS).map(|i| replaced + (end - replaced) / POINTS * i).collect();
    sizes.extend(
        [useful_before, useful_after]
            .into_iter()
            .flatten()
            .filter(|size| (replaced.max(end / POINTS)..end).contains(size)),
    );
    sort::by_key(&mut sizes, |&number| number);
    sizes.dedup();
    Ok(Curve {
        points: sizes.into_iter().map(point).collect::<Result<_>>()?,
        useful_bytes: useful_after,
        advice: advice(instance, useful_before, useful_after),
    })
}

fn advice(instance: &Instance, useful_before: Option<u64>, useful_after: Option<u64>) -> String {
    let Some(after) = useful_after else { return "Under this profile, a disk of any size is used in full.".into() };
    let size = |bytes| instance.units().show(bytes);
    let when =
        if instance.is_in_use() { "Without a balance" } else { "If the pool is full by then and is not balanced" };
    let unbalanced = match useful_before {
        Some(before) if before < after / 100 => format!(" {when}, it can use almost none of the disk."),
        Some(before) if before < after - after / 100 => format!(" {when}, it can use only {}.", size(before)),
        _ => String::new(),
    };
    format!("The pool can use up to {} of the new disk.{unbalanced}", size(after))
}
