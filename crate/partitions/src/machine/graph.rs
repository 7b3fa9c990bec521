//! The machine's devices, joined to the open disk's partitions and to each other.

use std::collections::BTreeMap;

use diskfit_listing::{
    Rounded,
    device::{disk_of, is_named_as_a_disk, is_named_as_a_partition, mapped_name, partition_name},
};

use super::facts::{Device, DeviceKind, Group, Logical, Physical, VolumeKind, ZFS};
use crate::{
    instance::{Existing, Instance},
    layer::{Layer, LayerKind, signature_by_type},
    types,
};

/// What the open disk is called here if no paste has named it.
const UNNAMED_DISK: &str = "disk";
/// Ends the name of an open LUKS device whose real name is not known. No real name has a space.
pub(crate) const UNNAMED_LUKS: &str = " (open)";

pub(crate) struct Graph {
    /// The name of the open disk.
    pub(crate) disk: String,
    devices: BTreeMap<String, Device>,
    /// For each device, those that lie on it.
    above: BTreeMap<String, Vec<String>>,
    /// For each physical volume, its group.
    membership: BTreeMap<String, String>,
    groups: Vec<Group>,
    /// What nothing in the paste ties to a partition, and the number of the one that it is taken to lie in.
    pub(crate) guess: Option<(Guess, u32)>,
}

pub(crate) enum Guess {
    Group(String),
    Root,
}

impl Graph {
    pub(crate) fn new(instance: &Instance) -> Self {
        let mut graph = Self {
            disk: instance.name.clone().unwrap_or_else(|| UNNAMED_DISK.into()),
            devices: BTreeMap::new(),
            above: BTreeMap::new(),
            membership: BTreeMap::new(),
            groups: instance.machine.groups.clone(),
            guess: None,
        };
        let (listed, others): (Vec<&Device>, Vec<&Device>) =
            instance.machine.devices.iter().partition(|device| device.kind.is_some());
        listed.into_iter().for_each(|device| graph.add(device.clone()));
        others.into_iter().for_each(|device| graph.add_by_name(device.clone()));
        for entry in &instance.existing {
            graph.add_partition(instance, entry);
        }
        graph.link();
        graph.place_by_guess(instance);
        graph
    }

    fn add(&mut self, device: Device) {
        self.devices.entry(device.name.clone()).or_insert_with(|| Device::named(&device.name)).complete(device);
    }

    /// Adds a device that lsblk does not list, so that only its name and its mount point tell what it is.
    fn add_by_name(&mut self, mut device: Device) {
        // df may call a device /dev/root or /dev/dm-0, or name it by its UUID.
        let same = self.devices.values().find(|other| device.mount.is_some() && other.mount == device.mount);
        if let Some(same) = same {
            device.name.clone_from(&same.name);
        } else if let Some(partition) = device.name.strip_suffix("_crypt") {
            // Debian names the open device of sda3 so.
            self.add_by_name(Device::named(partition));
            (device.kind, device.on) = (Some(DeviceKind::Crypt), vec![partition.into()]);
        } else if self.devices.contains_key(&device.name) || device.has_signature(ZFS) {
            // It was added as the partition below such a device, or it is a pool and no device at all.
        } else if is_named_as_a_partition(&device.name) {
            (device.kind, device.on) = (Some(DeviceKind::Part), vec![disk_of(&device.name).into()]);
        } else if device.name.starts_with("md") {
            device.kind = Some(DeviceKind::Raid);
        } else if let Some(logical) =
            device.logical.take().or(Logical::from_device_name(&device.name).map(|(it, _)| it))
        {
            (device.kind, device.logical) = (Some(DeviceKind::Lvm), Some(logical));
        } else if is_named_as_a_disk(&device.name) {
            device.kind = Some(DeviceKind::Disk);
        }
        self.add(device);
    }

    fn add_partition(&mut self, instance: &Instance, entry: &Existing) {
        let name = partition_name(&self.disk, entry.number);
        let bytes = (entry.end - entry.start + 1) * instance.sector_bytes();
        let device = self.devices.entry(name.clone()).or_insert_with(|| Device::named(&name));
        (device.kind, device.on) = (Some(DeviceKind::Part), vec![self.disk.clone()]);
        if !instance.rough || device.size_bytes.is_none() {
            (device.size_bytes, device.rounding_bytes) = (Some(bytes), if instance.rough { bytes / 200 } else { 0 });
        }
        self.add_layers(&name, &entry.holds);
    }

    /// Adds the devices that a partition's `holds` describes.
    fn add_layers(&mut self, partition: &str, layers: &[Layer]) {
        let mut top = partition.to_owned();
        // The physical volume and its group, once one has come.
        let mut lvm = (top.clone(), String::new());
        for Layer { kind, name, size_bytes, free_bytes, root } in layers.iter().cloned() {
            let mut device = Device::named(&top);
            match kind {
                LayerKind::Luks => {
                    let open = name.unwrap_or_else(|| format!("{top}{UNNAMED_LUKS}"));
                    device =
                        Device { kind: Some(DeviceKind::Crypt), on: vec![top], size_bytes, ..Device::named(&open) };
                }
                LayerKind::Lvm => {
                    lvm = (top, name.unwrap_or_default());
                    device.physical =
                        Some(Physical { group: lvm.1.clone(), size_bytes, free_bytes, rounding_bytes: 0 });
                }
                LayerKind::Volume => {
                    // No command can name a volume without both names.
                    let Some(name) = name.filter(|_| !lvm.1.is_empty()) else { return };
                    device = Device {
                        kind: Some(DeviceKind::Lvm),
                        size_bytes,
                        ..Device::named(&mapped_name(&lvm.1, &name))
                    };
                    let logical =
                        Logical { group: lvm.1.clone(), name, kind: Some(VolumeKind::Plain), ..Logical::default() };
                    (device.on, device.logical) = (vec![lvm.0.clone()], Some(logical));
                }
                _ => {
                    device.holds = Some(kind.signature().map_or(name.unwrap_or_else(|| "contents".into()), Into::into));
                    (device.file_system_bytes, device.mount) = (size_bytes, root.then(|| "/".into()));
                }
            }
            top = device.name.clone();
            self.add(device);
        }
    }

    fn link(&mut self) {
        for device in self.devices.values() {
            for below in &device.on {
                self.above.entry(below.clone()).or_default().push(device.name.clone());
                if let Some(logical) = &device.logical {
                    self.membership.entry(below.clone()).or_insert_with(|| logical.group.clone());
                }
            }
            if let Some(physical) = device.physical.as_ref().filter(|physical| !physical.group.is_empty()) {
                self.membership.insert(device.name.clone(), physical.group.clone());
            }
        }
    }

    /// Finds a partition for the one volume group, or for df's `/dev/root`, that nothing ties to a device.
    fn place_by_guess(&mut self, instance: &Instance) {
        let mut loose: Vec<&str> = self.devices().filter_map(|device| Some(&*device.logical.as_ref()?.group)).collect();
        loose.dedup();
        loose.retain(|group| self.members(group).next().is_none());
        let guess = match loose[..] {
            [group] => Guess::Group(group.into()),
            [] if self.devices.get("root").is_some_and(|root| root.kind.is_none()) => Guess::Root,
            _ => return,
        };
        // A partition that is marked as LVM is the likeliest, and otherwise the largest of unknown contents.
        let likelihood = |entry: &Existing| {
            let device = self.partition(entry.number)?;
            let is_taken = device.mount.is_some() || self.above(device).next().is_some() || device.physical.is_some();
            if is_taken || entry.type_code.as_deref().is_some_and(types::is_extended) {
                return None;
            }
            match (device.holds.as_deref().or(signature_by_type(&entry.type_name())), &guess) {
                (Some("LVM2_member"), Guess::Group(_)) => Some((true, device.size_bytes)),
                (Some("ext4" | "xfs" | "btrfs"), Guess::Root) | (None, _) => Some((false, device.size_bytes)),
                _ => None,
            }
        };
        let candidates = instance.existing.iter().filter(|entry| likelihood(entry).is_some());
        let Some(number) = candidates.max_by_key(|entry| likelihood(entry)).map(|entry| entry.number) else { return };
        let name = partition_name(&self.disk, number);
        match &guess {
            Guess::Group(group) => drop(self.membership.insert(name, group.clone())),
            Guess::Root => {
                let root = self.devices.remove("root").unwrap_or_default();
                self.add(Device { name, ..root });
            }
        }
        self.guess = Some((guess, number));
    }

    pub(crate) fn devices(&self) -> impl Iterator<Item = &Device> {
        self.devices.values()
    }

    pub(crate) fn device(&self, name: &str) -> Option<&Device> {
        self.devices.get(name)
    }

    /// A partition of the open disk.
    pub(crate) fn partition(&self, number: u32) -> Option<&Device> {
        self.device(&partition_name(&self.disk, number))
    }

    /// The devices that lie directly on this one.
    pub(crate) fn above(&self, device: &Device) -> impl Iterator<Item = &Device> + use<'_> {
        self.above.get(&device.name).into_iter().flatten().filter_map(|name| self.device(name))
    }

    /// Whether anything is known to be in the device itself, other than partitions.
    pub(crate) fn is_in_use(&self, device: &Device) -> bool {
        let is_member = device.physical.is_some() || self.above(device).any(|above| !above.is(DeviceKind::Part));
        is_member || device.holds.is_some() || device.mount.is_some()
    }

    /// The open encrypted device in this one.
    pub(crate) fn opened(&self, device: &Device) -> Option<&Device> {
        self.above(device).find(|above| above.is(DeviceKind::Crypt))
    }

    /// The device below an encrypted one, or else the device itself.
    pub(crate) fn without_encryption<'a>(&'a self, device: &'a Device) -> &'a Device {
        let below = device.on.first().and_then(|name| self.device(name));
        below.filter(|_| device.is(DeviceKind::Crypt)).unwrap_or(device)
    }

    /// The name of the disk that a device lies on. For one on a RAID or the like, it is the name of that.
    pub(crate) fn disk_below<'a>(&'a self, device: &'a Device) -> &'a str {
        let base = self.without_encryption(device);
        base.on.first().filter(|_| base.is(DeviceKind::Part)).unwrap_or(&base.name)
    }

    /// The volume group of which this device is a physical volume.
    pub(crate) fn group_of(&self, device: &Device) -> Option<&str> {
        self.membership.get(&device.name).map(String::as_str)
    }

    /// The physical volumes of a group.
    pub(crate) fn members<'a>(&'a self, group: &'a str) -> impl Iterator<Item = &'a Device> {
        self.membership.iter().filter(move |(_, own)| *own == group).filter_map(|(name, _)| self.device(name))
    }

    /// The logical volumes of a group.
    pub(crate) fn volumes<'a>(&'a self, group: &'a str) -> impl Iterator<Item = &'a Device> {
        self.devices().filter(move |device| device.logical.as_ref().is_some_and(|logical| logical.group == group))
    }

    /// What `vgs` says of a group.
    pub(crate) fn group(&self, name: &str) -> Option<&Group> {
        self.groups.iter().find(|group| group.name == name)
    }

    pub(crate) fn pool_of(&self, volume: &Device) -> Option<&Device> {
        let logical = volume.logical.as_ref()?;
        self.device(&mapped_name(&logical.group, logical.pool.as_ref()?))
    }

    /// The disks that a logical volume lies on. Empty if the paste does not show that.
    pub(crate) fn disks_of<'a>(&'a self, volume: &'a Device) -> Vec<&'a str> {
        let Some(logical) = &volume.logical else { return Vec::new() };
        let shown = self.pool_of(volume).unwrap_or(volume).on.iter().filter_map(|name| self.device(name));
        let distinct = |members: &mut dyn Iterator<Item = &'a Device>| {
            let mut disks: Vec<&str> = members.map(|member| self.disk_below(member)).collect();
            diskfit_core::sort::by_key(&mut disks, |disk| *disk);
            disks.dedup();
            disks
        };
        let disks = distinct(&mut shown.into_iter());
        if !disks.is_empty() {
            return disks;
        }
        let is_used = |member: &&Device| {
            member.physical.as_ref().is_none_or(|it| it.free_bytes.is_none() || it.free_bytes < it.size_bytes)
        };
        let disks = distinct(&mut self.members(&logical.group).filter(is_used));
        if disks.len() == 1 { disks } else { Vec::new() }
    }

    /// The room in no volume, on the physical volumes `members` of a group. `None` if the paste does not show it.
    pub(crate) fn free_bytes(&self, group: &str, members: &[&Device]) -> Option<u64> {
        let listed: Option<Vec<u64>> = members.iter().map(|member| member.physical.as_ref()?.free_bytes).collect();
        if let Some(listed) = listed.filter(|listed| !listed.is_empty()) {
            return Some(listed.into_iter().fold(0, u64::saturating_add));
        }
        if members.len() < self.members(group).count() {
            return None;
        }
        // A physical volume that lsblk shows no volume on may be on any disk.
        let has_no_others = |group: &&Group| members.is_empty() || group.members == Some(members.len() as u32);
        if let Some(group) = self.group(group).filter(has_no_others) {
            return Some(group.free_bytes);
        }
        let plain_size = |volume: &Device| volume.size().filter(|_| volume.volume_kind() == Some(VolumeKind::Plain));
        let taken: Option<Rounded> = self.volumes(group).map(plain_size).sum();
        let whole: Option<Rounded> = members.iter().map(|member| member.size()).sum();
        self.volumes(group).next()?;
        Some(whole?.excess_over(taken?))
    }
}

/// The path of a device, for a command.
pub(crate) fn path(device: &Device) -> String {
    let is_mapped =
        !is_named_as_a_disk(&device.name) && !["md", "bcache", "drbd"].iter().any(|it| device.name.starts_with(it));
    let folder = if is_mapped || device.is(DeviceKind::Crypt) || device.is(DeviceKind::Lvm) { "mapper/" } else { "" };
    format!("/dev/{folder}{}", device.name)
}
