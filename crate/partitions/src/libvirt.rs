//! The policy of libvirt's disk pool, quirks included. It works in bytes, one request at a time.

use super::{
    Instance, Label, LibvirtEnd, Partition, Refusal, Role, align,
    disk::Disk,
    space::{self, Numbers},
};

/// What libvirt skips ahead of a logical partition, for its boot record.
const RECORD_BYTES: u64 = 512;

struct Pool<'a> {
    disk: &'a Disk,
    /// In sectors.
    track: u64,
    cylinder_bytes: u64,
    numbers: Numbers,
    partitions: &'a mut Vec<Partition>,
    /// The free extents that the next partition may use, found again after each one.
    free: Vec<Free>,
}

/// A free extent, in bytes.
#[derive(Clone, Copy)]
struct Free {
    start: u64,
    /// Its length, less the boot record of a logical partition.
    room: u64,
}

/// Adds the requests that libvirt would accept to `partitions`, and returns the others.
///
/// libvirt knows no `rest`, and makes an extended partition only when told to. Here the rest comes last, and both get
/// the most that libvirt would accept.
pub(super) fn place(instance: &Instance, disk: &Disk, partitions: &mut Vec<Partition>) -> Vec<Refusal> {
    let geometry = instance.geometry.unwrap_or_default();
    let mut pool = Pool {
        disk,
        track: geometry.sectors_per_track,
        cylinder_bytes: geometry.heads * geometry.sectors_per_track * 512,
        numbers: Numbers::of(disk, partitions),
        partitions,
        free: Vec::new(),
    };
    pool.survey();
    let count = instance.requests.len();
    let asked = |index: usize| {
        instance.requests[index].size.bytes(disk.last + 1 - disk.first, disk.sector_bytes, disk.sector_bytes)
    };
    let (rests, sized): (Vec<usize>, Vec<usize>) = (0..count).partition(|&i| instance.requests[i].size.is_rest());
    let mut is_placed = vec![false; count];
    let mut add = |pool: &mut Pool<'_>, index: usize, is_last: bool| {
        if !is_last {
            pool.extend_for(asked(index).unwrap_or(1));
        }
        if let Some(partition) = pool.create(asked(index).unwrap_or(pool.most()), pool.next_role()) {
            pool.add(partition.answering(instance, index));
            is_placed[index] = true;
        }
    };
    sized.iter().zip(1..).for_each(|(&index, nth)| add(&mut pool, index, nth == count));
    let most = pool.most();
    rests.iter().zip(sized.len() + 1..).for_each(|(&index, nth)| add(&mut pool, index, nth == count));
    let refuse = |index: usize| {
        let most = if asked(index).is_some() { most } else { 0 };
        space::refusal(disk, index, asked(index), most, !pool.has_entry())
    };
    (0..count).filter(|&index| !is_placed[index]).map(refuse).collect()
}

impl Pool<'_> {
    fn is_dos(&self) -> bool {
        self.disk.label == Label::Dos
    }

    fn next_role(&self) -> Role {
        if self.is_dos() && self.numbers.slots_left() == 0 { Role::Logical } else { Role::Primary }
    }

    fn has_entry(&self) -> bool {
        self.numbers.slots_left() > 0
            || (space::extended(self.partitions).is_some() && self.numbers.logicals_left() > 0)
    }

    /// Finds the free extents as parted lists them: without the first track of a dos disk or of an extended partition,
    /// the track ahead of a logical one, or the last cylinder of a dos disk if that is not whole.
    fn survey(&mut self) {
        let is_logical = self.next_role() == Role::Logical;
        let holder = space::extended(self.partitions).filter(|_| is_logical).map_or(0, |extended| extended.start);
        let lowest = if self.is_dos() { holder + self.track } else { 0 };
        let cylinder = self.cylinder_bytes / self.disk.sector_bytes;
        let highest = if self.is_dos() && !is_logical { self.disk.sectors / cylinder * cylinder } else { u64::MAX };
        let free = |extent: &space::Extent| {
            let start = extent.start.max(lowest);
            let stop = extent.stop.saturating_sub(if extent.before_logical { self.track } else { 0 });
            let stop = if extent.stop > self.disk.last { stop.min(highest) } else { stop };
            let room = self.disk.bytes(stop.checked_sub(start)?).checked_sub(record_bytes(is_logical))?;
            (extent.in_extended == is_logical).then_some(Free { start: self.disk.bytes(start), room })
        };
        let extents = if self.has_entry() { space::extents(self.disk, self.partitions) } else { Vec::new() };
        self.free = extents.iter().filter_map(free).collect();
    }

    fn add(&mut self, partition: Partition) {
        self.partitions.push(partition);
        self.survey();
    }

    /// The room that libvirt demands. It judges the offset of the extent, even for a logical partition, which starts a
    /// sector later.
    fn need(&self, extent: Free, capacity: u64) -> u64 {
        let alignment = align::explain(extent.start, capacity, self.cylinder_bytes);
        if self.is_dos() { alignment.length + alignment.offset } else { capacity }
    }

    /// The largest capacity that would be accepted, or 0.
    fn most(&self) -> u64 {
        let cylinder = self.cylinder_bytes;
        let most_in = |extent: &Free| {
            let below_room = extent.room.saturating_sub(1);
            if !self.is_dos() {
                return below_room;
            }
            (below_room / cylinder * cylinder).saturating_sub((extent.start % cylinder).max(1))
        };
        self.free.iter().map(most_in).max().unwrap_or(0)
    }

    /// Spends the last slot of a dos label on an extended partition, if this capacity then fits inside it.
    fn extend_for(&mut self, capacity: u64) {
        let is_due = self.is_dos() && self.numbers.slots_left() == 1 && space::extended(self.partitions).is_none();
        // Four cylinders cover all that a logical partition can lose: to boot records, to libvirt's demand for room to
        // spare, and to the extra cylinder of case 3.
        if is_due
            && capacity.saturating_add(4 * self.cylinder_bytes) <= self.most()
            && let Some(extended) = self.create(self.most(), Role::Extended)
        {
            self.add(extended);
        }
    }

    fn create(&mut self, capacity: u64, role: Role) -> Option<Partition> {
        let fits = |extent: &Free| (1..extent.room).contains(&capacity) && extent.room > self.need(*extent, capacity);
        let extent = self.free.iter().copied().filter(fits).min_by_key(|extent| extent.room)?;
        let start = extent.start + record_bytes(role == Role::Logical);
        let ruler = align::explain(start, capacity, self.cylinder_bytes);
        let (end, minimal_end, older_end) = if self.is_dos() {
            let end_after = |need: u64| start + need - ruler.offset - 1;
            (end_after(self.need(extent, capacity)), ruler.minimal_end, end_after(capacity + ruler.padding))
        } else {
            (ruler.needed_end, ruler.needed_end, ruler.needed_end)
        };
        let libvirt = LibvirtEnd {
            start_byte: start,
            end_byte: end,
            length_bytes: end + 1 - start,
            minimal_end_byte: minimal_end,
            wasted_bytes: end.saturating_sub(minimal_end),
            short_bytes: ruler.needed_end.saturating_sub(end),
            older_end_byte: older_end,
        };
        let [first, last] = [start, end].map(|byte| byte / self.disk.sector_bytes);
        let partition = self.disk.partition(self.numbers.take(role), role, first, last);
        Some(Partition { ruler, libvirt: Some(libvirt), ..partition })
    }
}

fn record_bytes(is_logical: bool) -> u64 {
    if is_logical { RECORD_BYTES } else { 0 }
}
