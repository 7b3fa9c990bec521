//! An instance, checked and in plain bytes.

use diskfit_core::{
    Result, Size, limits,
    size::{GIB, KIB, MIB},
};

use super::{Device, Instance, Profile, ideal, profile::Shape, validate};

/// Checksums alone take 0.1% of data, and pools that people have posted hold 0.14% to 1.8%.
const DEFAULT_ALLOWANCE: f64 = 0.002;

/// The global reserve grows with the metadata, up to this.
const LARGEST_RESERVE: u64 = 512 * MIB;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Disk {
    pub(super) size: u64,
    /// At most `size`.
    pub(super) used: u64,
    /// At most `used`.
    pub(super) metadata: u64,
    pub(super) missing: bool,
}

impl Disk {
    /// The size as btrfs rounds it, or nothing if the disk is missing.
    pub(super) fn writable(self) -> u64 {
        if self.missing { 0 } else { self.size / (4 * KIB) * (4 * KIB) }
    }

    /// What chunks can still take. The first MiB is never allocated, although the tools count it as unallocated.
    pub(super) fn allocatable(self) -> u64 {
        self.writable().saturating_sub(MIB + self.used)
    }

    pub(super) fn unallocated(self) -> u64 {
        if self.missing { 0 } else { self.size - self.used }
    }

    /// `btrfs filesystem show` often says no more of a missing disk than that it is missing.
    pub(super) fn is_unknown(self) -> bool {
        self.missing && self.size == 0
    }
}

/// What is on the disks before they are filled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Start {
    /// Only what mkfs makes.
    Empty,
    /// Each disk's `used` bytes, which stay where they are.
    InUse,
    /// Nothing: the stored data and its metadata are written anew.
    Balanced,
}

#[derive(Clone, Debug)]
pub(super) struct Pool {
    pub(super) disks: Vec<Disk>,
    pub(super) data: Shape,
    pub(super) metadata: Shape,
    pub(super) allowance: f64,
    pub(super) mixed: bool,
    pub(super) start: Start,
    pub(super) stored: u64,
    /// Room in data chunks of the profile being written. Room in other chunks goes unused.
    pub(super) data_unused: u64,
    /// The logical size of the metadata chunks, and the room in them.
    pub(super) metadata_size: u64,
    pub(super) metadata_unused: u64,
    /// The global reserve, which lies inside that room.
    pub(super) reserve: u64,
    /// The room beyond the reserve, if the instance says how full the metadata chunks are.
    pub(super) metadata_spare: Option<u64>,
}

impl Pool {
    pub(super) fn new(instance: &Instance) -> Result<Self> {
        validate::check(instance)?;
        let disk = |device: &Device| {
            let used = Size::or_zero(&device.used);
            let metadata = Size::or_zero(&device.metadata).min(used);
            Disk { size: device.size.bytes(), used, metadata, missing: device.missing }
        };
        let mut pool = Self {
            data: instance.shape(instance.data),
            metadata: instance.shape(instance.metadata_profile()),
            disks: instance.devices.iter().map(disk).collect(),
            allowance: instance.metadata_allowance.unwrap_or(DEFAULT_ALLOWANCE),
            mixed: instance.mixed,
            start: Start::Empty,
            stored: 0,
            data_unused: 0,
            metadata_size: 0,
            metadata_unused: 0,
            reserve: 0,
            metadata_spare: None,
        };
        if instance.is_in_use() {
            pool.take_contents(instance);
        } else if instance.unlisted().is_some() {
            pool.stored = Size::or_zero(&instance.stored);
            pool.take_metadata(instance);
        }
        Ok(pool)
    }

    fn take_contents(&mut self, instance: &Instance) {
        let data: Vec<u64> = self.disks.iter().map(|disk| disk.used - disk.metadata).collect();
        // No figure can exceed the chunks that it is about, even after the user has edited the devices.
        let allocated = data.iter().sum::<u64>() + self.most_on_unknown_disks();
        let held =
            instance.data_chunks.first().map_or(self.data, |chunks| Shape::new(chunks.profile, instance.custom, false));
        self.start = Start::InUse;
        self.stored = instance.stored.as_ref().map_or_else(|| ideal::held(held, &data), Size::bytes).min(allocated);
        self.take_metadata(instance);

        let wanted = self.data.profile;
        if self.disks.iter().any(|disk| disk.missing) {
            self.data = self.degraded(self.data, |profile| instance.data_chunks.iter().any(|c| c.profile == profile));
            self.metadata = self.degraded(self.metadata, |profile| instance.metadata_profiles.contains(&profile));
        }
        let unused = match instance.data_chunks.iter().find(|chunks| chunks.profile == self.data.profile) {
            Some(chunks) => chunks.unused.bytes(),
            None if instance.data_chunks.is_empty() && instance.stored.is_some() && self.data.profile == wanted => {
                self.room_by_difference(data)
            }
            None => 0,
        };
        self.data_unused =
            unused.saturating_sub(if self.mixed { self.reserve } else { 0 }).min(allocated - self.stored);
    }

    fn take_metadata(&mut self, instance: &Instance) {
        let raw: Vec<u64> = self.disks.iter().map(|disk| disk.metadata).collect();
        let (used, unused) = (Size::or_zero(&instance.metadata_used), Size::or_zero(&instance.metadata_unused));
        let stated = if instance.metadata_used.is_some() { used + unused } else { 0 };
        self.metadata_size = match ideal::held(self.metadata, &raw).max(stated) {
            0 => self.metadata_for(self.stored),
            size => size,
        };
        self.metadata_unused = unused.min(self.metadata_size);
        // Linux sizes the reserve by the metadata in use. A stated reserve far above that is out of date, so it is
        // capped.
        let live = self.metadata_size - self.metadata_unused;
        self.reserve = match instance.global_reserve.as_ref().map(Size::bytes) {
            Some(reserve) if self.mixed => reserve,
            Some(reserve) => reserve.min((4 * live).max(32 * MIB)),
            None if self.mixed => 0,
            None => (live / 4).min(LARGEST_RESERVE),
        };
        self.metadata_spare =
            instance.metadata_unused.as_ref().map(|_| self.metadata_unused.saturating_sub(self.reserve));
    }

    /// Each disk of unknown size is taken to be no larger than all the others together.
    fn most_on_unknown_disks(&self) -> u64 {
        let raw: u64 = self.disks.iter().map(|disk| disk.size).sum();
        let unknown = self.disks.iter().filter(|disk| disk.is_unknown()).count() as u64;
        (unknown * raw).min(limits::TOTAL - raw)
    }

    /// The room inside data chunks, where only their raw bytes and the stored data are known. What a disk of unknown
    /// size holds is left out, so the figure errs low for a degraded pool.
    fn room_by_difference(&self, data: Vec<u64>) -> u64 {
        let raw: u64 = data.iter().sum();
        let share = 1.0 - self.unstated_metadata().min(raw) as f64 / raw.max(1) as f64;
        ((ideal::held(self.data, &data) as f64 * share) as u64).saturating_sub(self.stored)
    }

    /// The raw bytes of metadata among the disks' `used`, by estimate, if no disk says how much it has.
    pub(super) fn unstated_metadata(&self) -> u64 {
        if self.mixed || self.disks.iter().any(|disk| disk.metadata > 0) {
            return 0;
        }
        // At least one chunk, which is a tenth of a small pool at most.
        let chunk = (self.disks.iter().map(|disk| disk.used).sum::<u64>() / 10).min(GIB);
        self.metadata.raw_for(self.metadata_size.max(chunk), self.disks.len() as u64)
    }

    /// With too few devices left, Linux writes another profile that the pool holds, or else single.
    fn degraded(&self, wanted: Shape, is_held: impl Fn(Profile) -> bool) -> Shape {
        let shape = |profile| Shape::new(profile, None, false);
        let fits = |shape: Shape| shape.fewest_devices() <= self.present();
        let other = || Profile::preferred(|profile| is_held(profile) && fits(shape(profile))).unwrap_or_default();
        if fits(wanted) { wanted } else { shape(other()) }
    }

    pub(super) fn present(&self) -> u64 {
        self.disks.iter().filter(|disk| !disk.missing).count() as u64
    }

    pub(super) fn unallocated(&self) -> Vec<u64> {
        self.disks.iter().map(|disk| disk.unallocated()).collect()
    }

    /// The devices that the two profiles need, if the pool has fewer.
    pub(super) fn devices_needed(&self) -> Option<u64> {
        Some(self.data.fewest_devices().max(self.metadata.fewest_devices())).filter(|&needed| needed > self.present())
    }

    pub(super) fn metadata_for(&self, data: u64) -> u64 {
        (data as f64 * self.allowance).ceil() as u64
    }

    /// The same pool after a full balance. An empty one has nothing to move.
    pub(super) fn balanced(&self) -> Self {
        if self.start == Start::Empty {
            return self.clone();
        }
        let disks = self.disks.iter().map(|&disk| Disk { used: 0, metadata: 0, ..disk }).collect();
        Self { disks, start: Start::Balanced, data_unused: 0, ..*self }
    }
}
