//! Signs that a listing lacks a row. Each tool lists the same devices, so one shows what another has lost.

use diskfit_listing::device::partition_name;

use super::{
    facts::{Device, DeviceKind, Machine, ZFS},
    graph::Graph,
    survey::Survey,
};
use crate::instance::Instance;

pub(crate) enum Doubt {
    /// A row was cut short, or an ellipsis stands for some.
    Cut,
    /// This tool has no row for a device that another shows.
    Lacks { tool: &'static str, device: String },
    /// lsblk shows a device inside one that holds something else, so the row between them is missing.
    Misplaced(String),
}

pub(crate) fn doubts(instance: &Instance, survey: &Survey) -> Vec<Doubt> {
    let (machine, graph) = (&instance.machine, &survey.graph);
    let mut doubts = Vec::from_iter(machine.is_cut.then_some(Doubt::Cut));
    let lacks = |tool, device: &str| Doubt::Lacks { tool, device: device.into() };
    doubts.extend(lacking_in_lsblk(instance, graph).map(|device| lacks("lsblk", &device)));

    let is_lvm = |device: &&Device| device.has_signature("LVM2_member") || graph.group_of(device).is_some();
    if machine.devices.iter().any(|device| device.physical.is_some()) {
        let unlisted = machine.devices.iter().filter(is_lvm).find(|device| device.physical.is_none());
        doubts.extend(unlisted.map(|device| lacks("pvs", &device.name)));
    }
    let volumes = || graph.devices().filter_map(|device| device.logical.as_ref());
    if volumes().any(|volume| volume.is_in_lvs) {
        doubts.extend(volumes().find(|volume| !volume.is_in_lvs).map(|volume| lacks("lvs", &volume.path())));
    }
    doubts.extend(
        machine.devices.iter().find(|device| is_misplaced(machine, device)).map(|it| Doubt::Misplaced(it.name.clone())),
    );
    doubts
}

/// A device that another listing shows, on a disk that lsblk lists.
fn lacking_in_lsblk(instance: &Instance, graph: &Graph) -> Option<String> {
    let machine = &instance.machine;
    let is_listed = |name: &str| machine.device(name).is_some_and(|device| device.kind.is_some());
    // `lsblk -d` leaves out all that is on a disk.
    let has_tree = |disk: &str| machine.devices.iter().any(|device| device.on.iter().any(|below| below == disk));
    let is_in_the_tree = |device: &Device| match (&device.logical, device.kind) {
        // A volume that is not active is no device.
        (Some(logical), _) => {
            device.mount.is_some() && graph.members(&logical.group).any(|member| has_tree(graph.disk_below(member)))
        }
        (None, None) if device.has_signature(ZFS) => false,
        (None, None | Some(DeviceKind::Crypt)) => machine.devices.iter().any(|other| other.is(DeviceKind::Part)),
        (None, _) => has_tree(graph.disk_below(device)),
    };
    let unlisted = graph
        .devices()
        .find(|device| !is_listed(&device.name) && is_in_the_tree(device) && machine.device(&device.name).is_some());
    let mut tables =
        [instance].into_iter().chain(&instance.other_disks).filter_map(|it| Some((it.name.as_deref()?, it)));
    let partition = tables.find_map(|(disk, table)| {
        let mut names = table.existing.iter().map(|entry| partition_name(disk, entry.number));
        names.find(|name| is_listed(disk) && has_tree(disk) && !is_listed(name))
    });
    let disk = machine
        .devices
        .iter()
        .filter(|device| device.is(DeviceKind::Part))
        .flat_map(|device| &device.on)
        .find(|disk| !is_listed(disk));
    unlisted.map(|device| device.name.clone()).or(partition).or(disk.cloned())
}

fn is_misplaced(machine: &Machine, device: &Device) -> bool {
    let expected = match device.kind {
        Some(DeviceKind::Lvm) => Some("LVM2_member"),
        // Encryption without a header leaves an old signature showing.
        Some(DeviceKind::Crypt) => None,
        _ => return false,
    };
    let holds_something_else = |below: &Device| {
        below.mount.is_some() || (expected.is_some() && below.holds.is_some() && below.holds.as_deref() != expected)
    };
    device.on.iter().filter_map(|name| machine.device(name)).any(holds_something_else)
}
