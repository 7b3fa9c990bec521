//! Builds the stack from a device up to a file system, with the room at each level.

use diskfit_core::{size::MIB, words::quoted};
use diskfit_listing::{Rounded, device::partition_number};

use super::{
    facts::{Device, DeviceKind, Logical, VolumeKind},
    graph::{Graph, UNNAMED_LUKS, path},
    stack::{Extents, Level, Stack, Stage, is_worth_taking},
};
use crate::layer::LayerKind;

/// A stack that is being built from the outside in.
pub(super) struct Route<'a> {
    graph: &'a Graph,
    pub(super) stack: Stack,
    /// The innermost device so far. There is none if the paste does not show where a group lies.
    pub(super) top: Option<&'a Device>,
}

impl<'a> Route<'a> {
    /// Starts at a partition or a disk that can gain `room_bytes`, and passes any encryption on it.
    pub(super) fn from_device(graph: &'a Graph, base: &'a Device, room_bytes: u64) -> Self {
        let disk = graph.disk_below(base);
        let number = partition_number(&base.name).filter(|_| base.is(DeviceKind::Part) && disk == graph.disk);
        let title = match (number, base.kind) {
            (Some(number), _) => format!("Partition {number}"),
            (_, Some(DeviceKind::Disk)) => format!("Disk {}", quoted(&base.name)),
            (_, Some(DeviceKind::Part)) => format!("Partition {}", quoted(&base.name)),
            (_, Some(DeviceKind::Raid)) => format!("RAID {}", quoted(&base.name)),
            _ => format!("Device {}", quoted(&base.name)),
        };
        let mut route = Self::new(graph, Level { title, size_bytes: base.size_bytes, room_bytes, stage: Stage::Base });
        (route.stack.number, route.stack.base, route.stack.disk) = (number, Some(base.name.clone()), Some(disk.into()));
        route.stack.path = Some(path(base));
        route.top = Some(base);
        route.pass_encryption();
        route
    }

    /// Starts at a group whose physical volumes the paste does not show.
    pub(super) fn from_group(graph: &'a Graph, group: &str) -> Self {
        Self::new(
            graph,
            Level { title: format!("LVM {}", quoted(group)), size_bytes: None, room_bytes: 0, stage: Stage::Base },
        )
    }

    fn new(graph: &'a Graph, base: Level) -> Self {
        let stack = Stack {
            number: None,
            levels: vec![base],
            file_system: None,
            candidates: Vec::new(),
            base: None,
            path: None,
            disk: None,
            mount: None,
            extents: Extents::Listed(Vec::new()),
            new_disks: Vec::new(),
            keeps_reserve: false,
        };
        Self { graph, stack, top: None }
    }

    fn push(&mut self, stage: Stage, title: String, size: Option<Rounded>, room_bytes: u64) {
        self.stack.levels.push(Level { title, size_bytes: size.map(|size| size.bytes), room_bytes, stage });
    }

    /// The size of the innermost device, or else of the one that it is encrypted in.
    fn around(&self) -> Option<Rounded> {
        self.top.and_then(|top| top.size().or(self.graph.without_encryption(top).size()))
    }

    /// The room that a layer of this size could take from the innermost device. `overhead` gives what its size leaves out.
    fn room_for(&self, size: Option<Rounded>, overhead: fn(u64) -> u64) -> u64 {
        let Some((around, size)) = self.around().zip(size) else { return 0 };
        let room = around.minus(size);
        if is_worth_taking(room.least().saturating_sub(overhead(around.bytes)), around.bytes) { room.bytes } else { 0 }
    }

    fn pass_encryption(&mut self) {
        let Some(top) = self.top else { return };
        if let Some(open) = self.graph.opened(top) {
            let name = Some(open.name.clone()).filter(|name| !name.ends_with(UNNAMED_LUKS));
            let title = name.as_deref().map_or("Encryption".into(), |name| format!("Encryption {}", quoted(name)));
            self.push(Stage::Luks(name), title, open.size(), self.room_for(open.size(), |_| 0));
            self.top = Some(open);
        } else if top.has_signature("crypto_LUKS") {
            self.push(Stage::Luks(None), "Encryption".into(), None, 0);
            self.top = None;
        }
    }

    /// Adds the innermost device as a physical volume.
    pub(super) fn pass_physical_volume(&mut self) {
        let Some(top) = self.top else { return };
        let (group, size) = (self.graph.group_of(top), top.physical.as_ref().and_then(|physical| physical.size()));
        let title = group.map_or("LVM".into(), |group| format!("LVM {}", quoted(group)));
        self.push(Stage::Physical(group.map(Into::into)), title, size, self.room_for(size, |_| 0));
    }

    /// Ends at whichever volume the user names when the steps are run.
    pub(super) fn end_at_any_volume(&mut self) {
        let free = self.top.and_then(|top| top.physical.as_ref()?.free_bytes).unwrap_or(0);
        let room = if is_worth_taking(free, self.around().unwrap_or_default().bytes) { free } else { 0 };
        self.push(Stage::UnknownVolume, "A volume".into(), None, room);
    }

    /// Goes on to a logical volume, which may take room on the disks that it uses, on that of the stack, and on `onto`.
    pub(super) fn pass_volume(&mut self, volume: &'a Device, logical: &'a Logical, onto: &[String]) {
        let graph = self.graph;
        let free = self.confine(volume, logical, onto);
        let worth = |room: u64, device: &Device| {
            let whole = device.size_bytes.or(device.file_system_bytes).unwrap_or(0);
            if is_worth_taking(room, whole) { room } else { 0 }
        };
        self.stack.keeps_reserve = graph.volumes(&logical.group).any(|it| it.volume_kind() == Some(VolumeKind::Pool));
        let pool = graph.pool_of(volume).or(Some(volume).filter(|_| logical.kind == Some(VolumeKind::Pool)));
        let mut room = free;
        if let Some((pool, Some(own))) = pool.map(|pool| (pool, &pool.logical)) {
            self.push(
                Stage::Pool(own.path()),
                format!("Thin pool {}", quoted(&own.name)),
                pool.size(),
                worth(free, pool),
            );
            room = unpromised_bytes(graph, pool, own);
        }
        self.top = None;
        if logical.kind != Some(VolumeKind::Pool) {
            let title = format!("Volume {}", quoted(&logical.name));
            self.push(Stage::Volume(logical.path(), logical.kind), title, volume.size(), worth(room, volume));
            self.top = Some(volume);
            self.pass_encryption();
        }
    }

    /// Settles which physical volumes a volume may use, and returns their free bytes.
    fn confine(&mut self, volume: &'a Device, logical: &'a Logical, onto: &[String]) -> u64 {
        let (graph, group) = (self.graph, &logical.group);
        let Some(top) = self.top else {
            let is_single = graph.group(group).is_some_and(|group| group.members == Some(1));
            self.stack.extents = if is_single { Extents::Anywhere } else { Extents::Own };
            let members: Vec<&Device> = graph.members(group).collect();
            return graph.free_bytes(group, &members).unwrap_or(0);
        };
        let (used, here) = (graph.disks_of(volume), graph.disk_below(top));
        let is_allowed = |member: &&Device| {
            let disk = graph.disk_below(member);
            disk == here || used.contains(&disk) || onto.iter().any(|other| other == disk)
        };
        let members: Vec<&Device> = graph.members(group).filter(is_allowed).collect();
        for disk in members.iter().map(|member| graph.disk_below(member)) {
            if !used.contains(&disk) && !self.stack.new_disks.iter().any(|known| known == disk) {
                self.stack.new_disks.push(disk.into());
            }
        }
        let others = members.iter().filter(|member| member.name != top.name).map(|member| path(member));
        self.stack.extents = Extents::Listed(others.collect());
        graph.free_bytes(group, &members).unwrap_or(0)
    }

    /// Ends at what the innermost device holds. `by_type` is the signature that its partition's type suggests.
    pub(super) fn end_at_contents(&mut self, by_type: Option<&str>) {
        let Some(top) = self.top else { return };
        if let Some(above) = self.graph.above(top).next() {
            let what = if above.is(DeviceKind::Raid) { "RAID" } else { "device" };
            return self.push(Stage::Contents(LayerKind::Other), format!("{what} {}", quoted(&above.name)), None, 0);
        }
        let signature = top.holds.as_deref().or(by_type.filter(|_| top.mount.is_none()));
        if signature.is_none() && top.mount.is_none() {
            return;
        }
        let kind = signature.map_or(LayerKind::FileSystem, LayerKind::from_signature);
        let size = top.file_system_bytes.map(Rounded::exact);
        let room = match kind {
            // df leaves out a file system's own tables. For ext4 that is up to 7% with the densest inode tables.
            LayerKind::Ext4 | LayerKind::FileSystem => self.room_for(size, |bytes| bytes / 100 * 8),
            // XFS has a log of 64 MiB or more.
            LayerKind::Xfs | LayerKind::Btrfs | LayerKind::Ntfs => self.room_for(size, |bytes| bytes / 100 + 64 * MIB),
            _ => 0,
        };
        let title = kind.title().or(signature).unwrap_or_default().into();
        self.push(Stage::Contents(kind), title, size, room);
        self.stack.mount.clone_from(&top.mount);
    }
}

/// The part of a thin pool that its volumes have not been promised. Only `lvs` shows all of those.
fn unpromised_bytes(graph: &Graph, pool: &Device, logical: &Logical) -> u64 {
    let is_in_it = |volume: &&Device| graph.pool_of(volume).is_some_and(|own| own.name == pool.name);
    let promised: Option<Rounded> = graph.volumes(&logical.group).filter(is_in_it).map(Device::size).sum();
    match pool.size().zip(promised) {
        Some((size, promised)) if logical.is_in_lvs => size.minus(promised).least(),
        _ => 0,
    }
}
