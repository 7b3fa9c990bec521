//! The rows of lsblk as devices.
//!
//! Mail and forums fold the white space that shows how deep a row is, so what a device lies on follows from its kind: a
//! partition on the disk that it is named after, encryption on the row above it, and a volume on the last row above it
//! that is no volume.

use diskfit_listing::{
    device::{disk_of, is_named_as_a_partition, is_partition_of, mapped_name},
    lsblk::{Listing, Row},
};

use crate::machine::facts::{Device, DeviceKind, Logical, Machine, VolumeKind};

pub(super) fn machine(listing: &Listing) -> Machine {
    // Beside real disks, loop devices are snaps and images.
    let has_real_disk = listing.rows.iter().any(|row| row.is_disk() && !row.is_loop());
    let mut devices: Vec<Device> = Vec::new();
    let mut is_skipped = false;
    let mut walk = Walk::default();
    for row in &listing.rows {
        let kind = walk.kind_of(row, &devices);
        if !row.is_branch && matches!(kind, DeviceKind::Disk | DeviceKind::Other) {
            is_skipped = !row.is_disk() || (row.is_loop() && has_real_disk);
        }
        let is_listed_apart = !row.is_branch && matches!(kind, DeviceKind::Lvm | DeviceKind::Crypt | DeviceKind::Raid);
        if !is_skipped || is_listed_apart {
            devices.push(walk.device(row, kind, &devices));
        }
    }
    let mut machine = Machine { is_cut: listing.is_cut, ..Machine::default() };
    with_volumes_told_apart(devices).into_iter().for_each(|device| machine.add(device));
    machine
}

/// The rows above that a row may lie on, by their indexes.
#[derive(Default)]
struct Walk {
    /// The last disk or partition.
    member: Option<usize>,
    /// The last device that can be a physical volume.
    holder: Option<usize>,
    /// The physical volume of each group since that disk or partition.
    groups: Vec<(String, usize)>,
}

impl Walk {
    fn kind_of(&self, row: &Row, above: &[Device]) -> DeviceKind {
        match row.kind.as_str() {
            "disk" | "loop" => return DeviceKind::Disk,
            "part" => return DeviceKind::Part,
            "crypt" => return DeviceKind::Crypt,
            "lvm" => return DeviceKind::Lvm,
            kind if kind.starts_with("raid") || kind == "md" => return DeviceKind::Raid,
            "" => {}
            _ => return DeviceKind::Other,
        }
        // Without the TYPE column, a device's kind follows from what its parent holds, and only then from its name.
        let holds =
            |at: Option<usize>, signature| row.is_branch && at.is_some_and(|at| above[at].has_signature(signature));
        let group = Logical::from_device_name(&row.name).map(|(logical, _)| logical.group);
        let is_sibling = self.groups.iter().any(|(known, _)| Some(known) == group.as_ref());
        if is_named_as_a_partition(&row.name) && !row.name.contains('-') {
            DeviceKind::Part
        } else if holds(above.len().checked_sub(1), "crypto_LUKS") && !is_sibling {
            DeviceKind::Crypt
        } else if row.name.starts_with("md") && group.is_none() {
            DeviceKind::Raid
        } else if (holds(self.holder, "LVM2_member") && group.is_some()) || row.is_volume() {
            DeviceKind::Lvm
        } else if row.is_encryption() {
            DeviceKind::Crypt
        } else if row.is_disk() {
            DeviceKind::Disk
        } else {
            DeviceKind::Other
        }
    }

    fn device(&mut self, row: &Row, kind: DeviceKind, above: &[Device]) -> Device {
        let (at, last) = (above.len(), above.len().checked_sub(1));
        let group = Logical::from_device_name(&row.name).map(|(logical, _)| logical.group).unwrap_or_default();
        let parent = match kind {
            DeviceKind::Disk => None,
            DeviceKind::Part => {
                above.iter().rposition(|it| !it.is(DeviceKind::Part) && is_partition_of(&row.name, &it.name))
            }
            _ if !row.is_branch => None,
            DeviceKind::Crypt => last,
            DeviceKind::Raid | DeviceKind::Other => self.member,
            DeviceKind::Lvm => self.groups.iter().find(|(known, _)| *known == group).map(|(_, at)| *at).or(self.holder),
        };
        match (kind, parent) {
            (DeviceKind::Disk | DeviceKind::Part, _) => {
                (self.member, self.holder, self.groups) = (Some(at), Some(at), Vec::new())
            }
            (DeviceKind::Lvm, Some(parent)) if self.groups.iter().all(|(known, _)| *known != group) => {
                self.groups.push((group, parent))
            }
            (DeviceKind::Lvm, _) => {}
            _ => self.holder = Some(at),
        }
        // Some groups lie in a volume of another.
        if row.file_system.as_deref() == Some("LVM2_member") {
            self.holder = Some(at);
        }
        let named_disk = (kind == DeviceKind::Part).then(|| disk_of(&row.name).to_owned());
        let is_swap = row.mount.as_deref() == Some("[SWAP]");
        Device {
            kind: Some(kind),
            on: parent.map(|parent| above[parent].name.clone()).or(named_disk).into_iter().collect(),
            holds: row.file_system.clone().or(is_swap.then(|| "swap".into())),
            mount: row.mount.clone().filter(|_| !is_swap),
            used_percent: row.used_percent,
            ..Device::named(&row.name).with_size(row.size)
        }
    }
}

/// Gives each logical volume its kind, and leaves out the inner devices that LVM builds it from.
///
/// lsblk lists a thin pool twice, below its metadata and below its data, each time with its thin volumes. Nothing else tells
/// those from the plain volumes that follow, so a volume is thin if it follows the pool every time.
fn with_volumes_told_apart(rows: Vec<Device>) -> Vec<Device> {
    const INNER_PARTS: [&str; 8] = ["_tmeta", "_tdata", "_rimage", "_rmeta", "_mimage", "_cdata", "_cmeta", "_corig"];
    let mut pools: Vec<Pool> = Vec::new();
    let mut composite: Vec<String> = Vec::new();
    let mut open_pool: Option<usize> = None;
    let mut devices = Vec::new();
    for mut device in rows {
        let name = Logical::from_device_name(&device.name).filter(|_| device.is(DeviceKind::Lvm));
        let Some((mut logical, suffix)) = name else {
            open_pool = open_pool.filter(|_| device.is(DeviceKind::Crypt));
            devices.push(device);
            continue;
        };
        let inner = INNER_PARTS.iter().find_map(|part| Some((logical.name.find(part)?, *part)));
        if inner.is_none() && suffix.is_none() {
            if let Some(pool) = open_pool {
                pools[pool].followers.push(device.name.clone());
            }
            devices.push(Device { logical: Some(Logical { kind: Some(VolumeKind::Plain), ..logical }), ..device });
            continue;
        }
        logical.name.truncate(inner.map_or(usize::MAX, |(at, _)| at));
        let owner = mapped_name(&logical.group, &logical.name);
        let part = inner.map(|(_, part)| part).or(suffix.as_deref());
        open_pool = None;
        if !matches!(part, Some("_tmeta" | "_tdata" | "tpool")) {
            composite.push(owner);
            continue;
        }
        let pool = pools.iter().position(|pool| pool.device == owner).unwrap_or_else(|| {
            pools.push(Pool { device: owner.clone(), name: logical.name.clone(), times: 0, followers: Vec::new() });
            pools.len() - 1
        });
        if part == Some("tpool") {
            (open_pool, pools[pool].times) = (Some(pool), pools[pool].times + 1);
        } else if part == Some("_tmeta") {
            device = device.with_size(None);
        }
        devices.push(Device { name: owner, logical: Some(logical), ..device });
    }
    for device in &mut devices {
        let Some(logical) = &mut device.logical else { continue };
        let is_in = |pool: &&Pool| {
            pool.times > 0 && pool.followers.iter().filter(|it| **it == device.name).count() >= pool.times
        };
        if pools.iter().any(|pool| pool.device == device.name) {
            logical.kind = Some(VolumeKind::Pool);
        } else if let Some(pool) = pools.iter().find(is_in) {
            (logical.kind, logical.pool) = (Some(VolumeKind::Thin), Some(pool.name.clone()));
        } else if composite.contains(&device.name) {
            logical.kind = Some(VolumeKind::Other);
        }
    }
    devices
}

/// A thin pool in lsblk's tree.
struct Pool {
    device: String,
    name: String,
    /// How often it is listed.
    times: usize,
    /// The volumes that follow it, once for each time.
    followers: Vec<String>,
}
