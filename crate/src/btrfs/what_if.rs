//! Adding, replacing, losing and removing a disk.

use serde::{Deserialize, Serialize};

use super::{
    DataChunks, Device, Instance,
    allocator::Budget,
    fill::Filling,
    ideal,
    pool::{Pool, Start},
    solution::failures_tolerated,
};
use crate::{Error, Result, Size, limits, size::describe};

/// A change to a pool's disks.
#[derive(Clone, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Change {
    Fit(NewDisk),
    /// The device goes missing.
    Lose(usize),
    /// The device leaves, and the pool is balanced onto the others.
    Remove(usize),
}

/// A disk to add, or to put in the place of another.
#[derive(Clone, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct NewDisk {
    pub(super) size: Size,
    pub(super) replaces: Option<usize>,
}

/// Usable space against the size of a new disk.
///
/// An empty pool has nothing to balance, so its figures "before" are for a pool that was full when the disk came.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Curve {
    pub(super) points: Vec<Point>,
    /// At the size that was asked about.
    pub(super) chosen: Point,
    /// What the disk itself adds, before and after a balance.
    gain_before: i64,
    gain_after: i64,
    /// The sizes beyond which more of the disk is stranded. Absent where any size is used in full.
    pub(super) useful_before: Option<u64>,
    pub(super) useful_after: Option<u64>,
}

#[derive(Clone, Copy, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Point {
    pub(super) size: u64,
    pub(super) before: u64,
    pub(super) after: u64,
}

/// The pool without one of its devices.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Removal {
    device: usize,
    /// Whether the data is still readable if the device fails.
    pub(super) survives: bool,
    /// What the others hold with full redundancy.
    pub(super) usable_bytes: u64,
    pub(super) devices_needed: Option<u64>,
    /// How much of the stored data would not fit on them.
    pub(super) excess_bytes: u64,
}

const POINTS: u64 = 32;

fn device_at(instance: &mut Instance, index: usize) -> Result<&mut Device> {
    instance.devices.get_mut(index).ok_or_else(|| Error::invalid("", "The pool has no such disk. Choose another."))
}

/// The instance with the change made. It keeps the metadata profile, which would else follow the number of devices.
fn changed(instance: &Instance, change: &Change) -> Result<Instance> {
    let mut next = Instance { reported: None, ..instance.clone() };
    if instance.is_in_use() {
        let whole = Instance { devices: instance.devices.iter().map(present).collect(), ..instance.clone() };
        let pool = Pool::new(&whole)?;
        (next.stored, next.metadata) = (Some(pool.stored.into()), Some(pool.metadata.profile));
    }
    match *change {
        Change::Fit(NewDisk { ref size, replaces: None }) => next.devices.push(Device::new(size.clone())),
        Change::Fit(NewDisk { ref size, replaces: Some(index) }) => {
            let device = device_at(&mut next, index)?;
            let used = Size::or_zero(&device.used);
            if size.bytes() < used {
                return Err(Error::invalid(
                    "",
                    format!("The disk to replace holds {}. Choose a larger one.", describe(used)),
                ));
            }
            *device = Device { size: size.clone(), ..present(device) };
        }
        Change::Lose(index) | Change::Remove(index) => device_at(&mut next, index)?.missing = true,
    }
    Ok(next)
}

fn present(device: &Device) -> Device {
    Device { missing: false, ..device.clone() }
}

/// The pool in its own profiles, balanced onto all devices but one.
fn without(instance: &Instance, index: usize) -> Result<Pool> {
    if !instance.is_in_use() {
        let mut rest = instance.clone();
        device_at(&mut rest, index)?;
        rest.devices.remove(index);
        return Pool::new(&rest);
    }
    let mut gone = changed(instance, &Change::Remove(index))?;
    let missing: Vec<bool> = gone.devices.iter_mut().map(|device| std::mem::take(&mut device.missing)).collect();
    let mut pool = Pool::new(&gone)?.balanced();
    pool.disks.iter_mut().zip(missing).for_each(|(disk, missing)| disk.missing = missing);
    pool.disks.remove(index);
    Ok(pool)
}

/// The instance after the change, and after a full balance if `balance` is set or a device is removed.
pub(super) fn apply(instance: &Instance, change: Option<&Change>, balance: bool) -> Result<Instance> {
    let mut next = change.map_or_else(|| Ok(instance.clone()), |change| changed(instance, change))?;
    let pool = match change {
        Some(&Change::Remove(index)) => {
            next.devices.remove(index);
            without(instance, index)?
        }
        _ if balance => Pool::new(&next)?.balanced(),
        _ => return Ok(next),
    };
    if pool.start == Start::Empty {
        return Ok(next);
    }
    let written = Filling::start(&pool).map(|start| start.with_data(Budget::bytes(pool.stored)));
    let written = written.filter(|written| written.usable_bytes() >= pool.stored);
    let written = written.ok_or_else(|| Error::invalid("", "The stored data does not fit there. Add a disk first."))?;
    Ok(Instance { data: pool.data.profile, ..holding(next, &pool, &written, pool.stored) })
}

/// The instance with the chunks of `filling` in place of its own, and `stored` bytes in them.
fn holding(mut instance: Instance, pool: &Pool, filling: &Filling<'_>, stored: u64) -> Instance {
    for (device, tally) in instance.devices.iter_mut().zip(&filling.tallies) {
        device.used = Some((tally.data + tally.redundancy + tally.metadata).into());
        device.metadata = Some(tally.metadata.into());
    }
    Instance {
        stored: Some(stored.into()),
        metadata: Some(pool.metadata.profile),
        data_chunks: vec![DataChunks::new(pool.data.profile, filling.usable_bytes() - stored)],
        metadata_unused: Some(filling.metadata_room.into()),
        reported: None,
        ..instance
    }
}

pub(super) fn curve(instance: &Instance, disk: &NewDisk) -> Result<Curve> {
    let pool = Pool::new(instance)?;
    let today = pool.usable_bytes();
    let unbalanced = match pool.full().filter(|_| pool.start == Start::Empty) {
        Some(full) => holding(instance.clone(), &pool, &full, today),
        None => instance.clone(),
    };
    let with_disk = |instance: &Instance, size: u64| {
        Pool::new(&changed(instance, &Change::Fit(NewDisk { size: size.into(), replaces: disk.replaces }))?)
    };
    let replaced = disk.replaces.and_then(|index| pool.disks.get(index)).map_or(0, |disk| disk.size);
    let point = |size: u64| {
        let after = with_disk(instance, size)?.balanced().usable_bytes();
        // A disk too small for what the old one holds leaves no pool to speak of.
        Ok(Point { size, before: with_disk(&unbalanced, size).map_or(0, |pool| pool.usable_bytes()), after })
    };

    let raw: u64 = pool.disks.iter().map(|disk| disk.size).sum();
    let largest_allowed = limits::TOTAL - raw + replaced;
    let boundless = (2 * raw).min(largest_allowed);
    let useful = |pool: Pool| {
        let left = ideal::capacity(pool.data, pool.unallocated()).1[disk.replaces.unwrap_or(instance.devices.len())];
        (left > limits::DEVICES).then_some(boundless - left)
    };
    let useful_before = useful(with_disk(&unbalanced, boundless)?);
    let useful_after = useful(with_disk(instance, boundless)?.balanced());

    let chosen = point(disk.size.bytes())?;
    let largest = pool.disks.iter().map(|disk| disk.size).max().unwrap_or(0);
    let knee = useful_after.unwrap_or(0).min(4 * largest);
    let end = (2 * largest).max(knee.max(chosen.size) / 4 * 5).min(largest_allowed);
    let mut sizes: Vec<u64> = (0..=POINTS).map(|i| replaced + (end - replaced) / POINTS * i).collect();
    sizes.extend([useful_before, useful_after].into_iter().flatten().filter(|size| (replaced..end).contains(size)));
    sizes.sort_unstable();
    sizes.dedup();
    Ok(Curve {
        points: sizes.into_iter().map(point).collect::<Result<_>>()?,
        gain_before: chosen.before as i64 - today as i64,
        gain_after: chosen.after as i64 - pool.balanced().usable_bytes() as i64,
        chosen,
        useful_before,
        useful_after,
    })
}

/// Each of the `devices` in turn.
pub(super) fn removals(instance: &Instance, devices: impl Iterator<Item = usize>) -> Result<Vec<Removal>> {
    let pool = Pool::new(instance)?;
    let may_fail = failures_tolerated(instance, &pool) > 0;
    let removal = |device: usize| {
        let rest = without(instance, device)?;
        let usable_bytes = rest.usable_bytes();
        Ok(Removal {
            device,
            survives: may_fail || pool.disks[device].missing,
            usable_bytes,
            devices_needed: rest.devices_needed(),
            excess_bytes: pool.stored.saturating_sub(usable_bytes),
        })
    };
    devices.map(removal).collect()
}
