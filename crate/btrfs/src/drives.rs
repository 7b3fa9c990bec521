//! Members of a pool that lie on one physical disk, and so fail together.

use std::cmp::Reverse;

use diskfit_core::sort;
use diskfit_listing::device;

use crate::Instance;

/// A physical disk with several members.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Drive {
    pub(crate) name: String,
    /// Indexes into the instance's devices.
    pub(crate) members: Vec<usize>,
}

/// The drives that have several of the devices that are present, as far as their names or `lsblk` show.
pub(crate) fn shared(instance: &Instance) -> Vec<Drive> {
    let mut drives: Vec<Drive> = Vec::new();
    for (member, device) in instance.devices.iter().enumerate().filter(|(_, device)| !device.missing) {
        let name = device.name.as_deref().map(device::base_name).unwrap_or_default();
        let is_partition = device::is_named_as_a_disk(name) && device::is_named_as_a_partition(name);
        let Some(name) = device.drive.as_deref().or(is_partition.then(|| device::disk_of(name))) else { continue };
        match drives.iter_mut().find(|drive| drive.name == name) {
            Some(drive) => drive.members.push(member),
            None => drives.push(Drive { name: name.into(), members: vec![member] }),
        }
    }
    drives.retain(|drive| drive.members.len() > 1);
    drives
}

/// How many physical disks may fail, whichever they are, if `tolerated` members may. Members that are `gone` have left.
pub(crate) fn failures_survived(drives: &[Drive], gone: &[usize], tolerated: u64) -> u64 {
    let left = |drive: &Drive| drive.members.iter().filter(|member| !gone.contains(member)).count().max(1) as u64;
    let mut sizes: Vec<u64> = drives.iter().map(left).collect();
    sort::by_key(&mut sizes, |&size| Reverse(size));
    let lost = sizes.into_iter().chain(std::iter::repeat(1)).scan(0, |lost, size| {
        *lost += size;
        Some(*lost)
    });
    lost.take_while(|&lost| lost <= tolerated).count() as u64
}
