//! Every file system of the machine, with the room that can reach it.

use std::collections::{BTreeMap, BTreeSet};

use diskfit_core::Result;
use diskfit_listing::device::partition_name;

use super::{
    facts::{Device, DeviceKind, Logical, VolumeKind},
    graph::Graph,
    route::Route,
    stack::Stack,
};
use crate::{
    check,
    disk::Disk,
    instance::Instance,
    layer::{LayerKind, signature_by_type},
    partition::Partition,
    reach::{self, Reach},
    types::Purpose,
};

pub(crate) struct Survey {
    pub(crate) graph: Graph,
    /// The open disk's partitions as they are now.
    pub(crate) partitions: Vec<Partition>,
    /// What each partition that can grow would take, on any disk, by its name.
    reaches: BTreeMap<String, Reach>,
    /// The disks whose size the paste shows.
    sized_disks: BTreeSet<String>,
    pub(crate) file_systems: Vec<FileSystem>,
}

/// A file system, or a volume or a thin pool that a user may want larger.
pub(crate) struct FileSystem {
    /// Its mount point, or else the name of its volume or its device.
    pub(crate) name: String,
    pub(crate) device: Device,
    /// The logical volume that it lies in.
    pub(crate) volume: Option<Logical>,
    /// The disks that it lies on. Empty if the paste does not show that.
    pub(crate) disks: Vec<String>,
    /// The way to the most room on those disks.
    pub(crate) stack: Stack,
    /// The way to more, over one more disk of its group.
    pub(crate) wider: Option<Stack>,
}

impl FileSystem {
    /// The way to room: over another disk only if its own have none.
    pub(crate) fn best_stack(&self) -> &Stack {
        self.wider.as_ref().filter(|_| self.stack.most_gain() == 0).unwrap_or(&self.stack)
    }

    pub(crate) fn is_pool(&self) -> bool {
        self.device.volume_kind() == Some(VolumeKind::Pool)
    }

    pub(crate) fn has_room(&self) -> bool {
        self.best_stack().most_gain() > 0
    }

    /// Whether a user may mean it by this name: its mount point, its volume with or without the group, or its device.
    pub(crate) fn answers_to(&self, name: &str) -> bool {
        let name = name.strip_prefix("/dev/mapper/").or(name.strip_prefix("/dev/")).unwrap_or(name);
        name == self.name
            || name == self.device.name
            || self.volume.as_ref().is_some_and(|volume| name == volume.name || name == volume.path())
    }
}

impl Survey {
    /// `disk` is the open one. The instance has been validated.
    pub(crate) fn new(instance: &Instance, disk: &Disk) -> Result<Self> {
        let graph = Graph::new(instance);
        let partitions = partitions_on(&graph, &graph.disk, instance, disk);
        let others = instance.other_disks.iter().filter_map(|other| other.name.clone());
        let sized_disks = others.chain((!instance.unlisted).then(|| graph.disk.clone())).collect();
        let mut survey =
            Self { graph, sized_disks, partitions: Vec::new(), reaches: BTreeMap::new(), file_systems: Vec::new() };
        survey.add_reaches(&survey.graph.disk.clone(), instance, disk, &partitions);
        for other in &instance.other_disks {
            let (name, disk) = (other.name.as_deref().unwrap_or_default(), Disk::new(other)?);
            survey.add_reaches(name, other, &disk, &partitions_on(&survey.graph, name, other, &disk));
        }
        survey.partitions = partitions;
        let tops = survey.graph.devices().filter(|device| is_worth_growing(&survey.graph, device));
        survey.file_systems = tops.map(|device| survey.file_system(device)).collect();
        diskfit_core::sort::by_key(&mut survey.file_systems, |it| (it.device.mount.is_none(), it.name.clone()));
        Ok(survey)
    }

    fn add_reaches(&mut self, name: &str, instance: &Instance, disk: &Disk, partitions: &[Partition]) {
        for partition in partitions {
            if let Some(reach) = reach::reach(instance, disk, partitions, partition) {
                self.reaches.insert(partition_name(name, partition.number), reach);
            }
        }
    }

    /// All that a partition of the open disk can take.
    pub(crate) fn reach_of(&self, number: u32) -> Option<&Reach> {
        self.reach_on(&self.graph.disk, number)
    }

    pub(crate) fn reach_on(&self, disk: &str, number: u32) -> Option<&Reach> {
        self.reaches.get(&partition_name(disk, number))
    }

    /// Whether the paste shows every layer of a file system, down to a disk and its size.
    pub(crate) fn is_read_to_the_disk(&self, file_system: &FileSystem) -> bool {
        let is_sized = |disk: &String| self.sized_disks.contains(disk);
        let is_modelled = file_system.volume.as_ref().is_none_or(|volume| volume.kind != Some(VolumeKind::Other));
        is_modelled && !file_system.disks.is_empty() && file_system.disks.iter().all(is_sized)
    }

    pub(crate) fn find(&self, name: &str) -> Option<&FileSystem> {
        let mut matches = self.file_systems.iter().filter(|file_system| file_system.answers_to(name));
        let only = matches.next().filter(|_| matches.next().is_none());
        self.file_systems.iter().find(|file_system| file_system.name == name).or(only)
    }

    fn file_system(&self, device: &Device) -> FileSystem {
        let graph = &self.graph;
        let below = graph.without_encryption(device);
        let name = match (&device.mount, &below.logical) {
            (Some(mount), _) => mount.clone(),
            (None, Some(logical)) => logical.path(),
            (None, None) => below.name.clone(),
        };
        let disks = if below.logical.is_some() { graph.disks_of(below) } else { vec![graph.disk_below(below)] };
        let mut file_system = FileSystem {
            stack: self.route_from(below).stack,
            name,
            device: device.clone(),
            volume: below.logical.clone(),
            disks: disks.into_iter().map(Into::into).collect(),
            wider: None,
        };
        file_system.stack = self.stack_to(&file_system, &[]);
        file_system.wider = self.wider_stack(&file_system);
        file_system
    }

    fn route_from<'a>(&'a self, base: &'a Device) -> Route<'a> {
        Route::from_device(&self.graph, base, self.reaches.get(&base.name).map_or(0, |reach| reach.bytes))
    }

    /// The room that a physical volume can gain.
    fn room_below(&self, member: &Device) -> u64 {
        let mut route = self.route_from(self.graph.without_encryption(member));
        route.pass_physical_volume();
        route.stack.most_gain()
    }

    /// The way to the most room on the file system's own disks and on `onto`.
    pub(crate) fn stack_to(&self, file_system: &FileSystem, onto: &[String]) -> Stack {
        let graph = &self.graph;
        let Some(logical) = &file_system.volume else {
            return self.stack_through(Some(graph.without_encryption(&file_system.device)), file_system, onto);
        };
        let is_allowed =
            |member: &&Device| file_system.disks.iter().chain(onto).any(|disk| disk == graph.disk_below(member));
        let rank = |member: &&Device| (self.room_below(member), graph.disk_below(member) == graph.disk);
        let member = graph.members(&logical.group).filter(is_allowed).max_by_key(rank);
        self.stack_through(member.map(|member| graph.without_encryption(member)), file_system, onto)
    }

    /// The way over the disk that adds the most, among those of the group that the file system does not use.
    fn wider_stack(&self, file_system: &FileSystem) -> Option<Stack> {
        let (graph, group) = (&self.graph, &file_system.volume.as_ref()?.group);
        let is_foreign = |member: &&Device| !file_system.disks.iter().any(|disk| disk == graph.disk_below(member));
        let room = |member: &&Device| {
            self.room_below(member).saturating_add(member.physical.as_ref().and_then(|it| it.free_bytes).unwrap_or(0))
        };
        let member = graph.members(group).filter(is_foreign).max_by_key(room)?;
        let stack = self.stack_to(file_system, &[graph.disk_below(member).into()]);
        (stack.most_gain() > file_system.stack.most_gain()).then_some(stack)
    }

    /// The way from `base` to a file system.
    pub(crate) fn stack_through(&self, base: Option<&Device>, file_system: &FileSystem, onto: &[String]) -> Stack {
        let graph = &self.graph;
        let group = file_system.volume.as_ref().map_or("", |volume| &volume.group);
        let mut route = base.map_or_else(|| Route::from_group(graph, group), |base| self.route_from(base));
        if let Some(logical) = &file_system.volume {
            route.pass_physical_volume();
            route.pass_volume(graph.without_encryption(&file_system.device), logical, onto);
        }
        route.end_at_contents(None);
        if file_system.volume.as_ref().is_some_and(|volume| volume.kind == Some(VolumeKind::Other)) {
            route.stack.levels.iter_mut().for_each(|level| level.room_bytes = 0);
        }
        Stack { file_system: Some(file_system.name.clone()), ..route.stack }
    }

    /// The file systems that room in this partition of the open disk can reach.
    pub(crate) fn served_by(&self, partition: &Device) -> Vec<&FileSystem> {
        let top = self.graph.opened(partition).unwrap_or(partition);
        let group = self.graph.group_of(top);
        let is_served = |file_system: &&FileSystem| match &file_system.volume {
            Some(volume) => Some(&*volume.group) == group && volume.kind != Some(VolumeKind::Other),
            None => file_system.device.name == top.name,
        };
        self.file_systems.iter().filter(is_served).collect()
    }

    /// What a partition of the open disk holds, as far as that is known, if no file system is chosen for its room.
    pub(crate) fn contents_of(&self, device: &Device, partition: &Partition, has_candidates: bool) -> Stack {
        let mut route = self.route_from(device);
        let by_type = signature_by_type(&partition.description).filter(|_| route.stack.levels.len() == 1);
        let is_lvm = route.top.is_some_and(|top| {
            let is_marked = top.holds.as_deref().or(by_type) == Some("LVM2_member");
            is_marked || top.physical.is_some() || self.graph.group_of(top).is_some()
        });
        if is_lvm {
            route.pass_physical_volume();
            if !has_candidates {
                route.end_at_any_volume();
            }
        } else {
            route.end_at_contents(by_type);
        }
        route.stack
    }
}

/// A disk's partitions. Whether one is swap that can be made again follows from what it holds, if a listing shows that.
fn partitions_on(graph: &Graph, name: &str, instance: &Instance, disk: &Disk) -> Vec<Partition> {
    let mut partitions = check::existing(instance, disk);
    for partition in &mut partitions {
        let Some(device) = graph.device(&partition_name(name, partition.number)) else { continue };
        let open = graph.opened(device);
        let is_encrypted = open.is_some() || device.has_signature("crypto_LUKS");
        if is_encrypted && (partition.is_swap() || open.is_some_and(Device::is_swap)) {
            partition.purpose = Purpose::EncryptedSwap;
        } else if device.is_swap() {
            partition.purpose = Purpose::Swap;
        } else if partition.is_swap() && graph.is_in_use(device) {
            partition.purpose = Purpose::Other;
        }
    }
    partitions
}

/// Whether the device is the top of a stack that someone may want larger.
fn is_worth_growing(graph: &Graph, device: &Device) -> bool {
    if graph.above(device).next().is_some() || device.physical.is_some() || device.is_swap() {
        return false;
    }
    let below = graph.without_encryption(device);
    if let Some(logical) = &below.logical {
        let is_mounted = |volume: &Device| graph.opened(volume).unwrap_or(volume).mount.is_some();
        let is_in_it = |volume: &&Device| graph.pool_of(volume).is_some_and(|pool| pool.name == device.name);
        return match logical.kind {
            // A pool grows along with a file system in it, so it stands for itself only if it has none or is filling up.
            Some(VolumeKind::Pool) => {
                device.is_running_out() || !graph.volumes(&logical.group).filter(is_in_it).any(is_mounted)
            }
            // Those that are not mounted are snapshots, inner parts and the disks of virtual machines.
            Some(VolumeKind::Thin | VolumeKind::Other) => device.mount.is_some(),
            _ => device.mount.is_some() || device.holds.is_some() || !logical.name.contains("swap"),
        };
    }
    let is_efi = device.mount.as_deref().is_some_and(|mount| mount.to_ascii_lowercase().ends_with("/efi"));
    match device.holds.as_deref().map(LayerKind::from_signature) {
        _ if is_efi || (device.is(DeviceKind::Disk) && device.holds.is_none() && device.mount.is_none()) => false,
        Some(LayerKind::Luks | LayerKind::Lvm) => false,
        Some(LayerKind::Other) | None => device.mount.is_some(),
        Some(_) => true,
    }
}
