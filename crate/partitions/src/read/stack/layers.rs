//! Gives each partition its layers, from what lsblk, df and LVM show.

use diskfit_core::{assumption::Assumption, words::quoted};
use diskfit_listing::{
    Rounded,
    device::{is_partition_of, mapped_name, partition_number},
    lsblk::Row as Block,
};

use super::{contents::Contents, lvm::Logical};
use crate::{
    Existing, Instance,
    code::Code,
    layer::{Layer, LayerKind, MOST_LAYERS, is_safe_name},
    types,
};

impl Contents {
    /// Gives the partitions of the disk `device` their layers. `error_of` says how far off each one's size may be.
    pub(crate) fn fill(&self, instance: &mut Instance, device: &str, error_of: &dyn Fn(u32) -> u64) {
        let sector = instance.sector_bytes();
        let size_of = |entry: &Existing| Rounded {
            bytes: (entry.end.saturating_sub(entry.start).saturating_add(1)).saturating_mul(sector),
            error: error_of(entry.number),
        };
        for entry in &mut instance.existing {
            let layers = self.layers(device, entry.number, size_of(entry));
            if !layers.is_empty() {
                entry.holds = layers;
            }
        }
        if self.drive(device).is_none_or(|drive| drive.parts.iter().all(|part| part.inside.is_empty())) {
            self.place_by_guess(instance, &size_of);
        }
        for entry in &mut instance.existing {
            entry.holds.truncate(MOST_LAYERS as usize);
            entry.holds.iter_mut().for_each(|layer| layer.name = layer.name.take().filter(|name| is_safe_name(name)));
        }
    }

    fn layers(&self, device: &str, number: u32, mut around: Rounded) -> Vec<Layer> {
        let is_it = |node: &str| is_partition_of(node, device) && partition_number(node) == Some(number);
        let part = self.drive(device).and_then(|drive| drive.parts.iter().find(|part| part.number == number));
        let (mut holder, mut inside) = (part.map(|part| &part.block), part.map_or(&[][..], |part| &part.inside));
        let mut layers = Vec::new();
        // Debian names the open device of sda3 `sda3_crypt`, which tells even without lsblk.
        let names = self.lvm.physical.iter().map(|pv| &pv.device).chain(self.mounted.iter().map(|fs| &fs.device));
        let mut open = names.into_iter().find(|name| name.strip_suffix("_crypt").is_some_and(is_it));
        if let Some((block, rest)) = inside.split_first().filter(|(block, _)| block.is_encryption()) {
            (open, holder, inside) = (Some(&block.name), Some(block), rest);
        }
        if let Some(name) = open {
            let size = holder.filter(|block| block.name == *name).and_then(|block| block.size);
            layers.push(spanning(Layer::new(LayerKind::Luks, Some(name)), size, around));
            around = size.unwrap_or(around);
        }
        let is_holder = |node: &str| open.map_or_else(|| is_it(node), |name| name == node);
        let physical = self.lvm.physical.iter().find(|pv| is_holder(&pv.device));
        let first_volume = inside.first().filter(|block| block.is_volume());
        let group = first_volume.and_then(|block| Logical::from_mapped(&block.name, None)).map(|volume| volume.group);
        match (physical.map(|pv| pv.group.clone()).or(group), inside.first()) {
            (Some(group), _) => layers.extend(self.group(&group, physical.map(|pv| pv.size), inside, around)),
            (None, Some(_)) => layers.push(Layer::new(LayerKind::Other, Some("RAID"))),
            (None, None) => layers.extend(self.file_system(&is_holder, holder)),
        }
        layers
    }

    /// The LVM layer and its volumes. `rows` are those below it in lsblk's tree.
    fn group(&self, name: &str, size: Option<Rounded>, rows: &[Block], around: Rounded) -> Vec<Layer> {
        let from_lsblk =
            self.tree.volumes.iter().filter_map(|(block, _)| Logical::from_mapped(&block.name, block.size));
        let from_df = self.mounted.iter().filter_map(|fs| Logical::from_mapped(&fs.device, None));
        let mut volumes: Vec<Logical> = Vec::new();
        // lsblk lists thin volumes below their pool, with nothing else to tell them by.
        let mut is_below_a_pool = false;
        let from_lsblk = from_lsblk.filter(|volume| volume.group == name).map(|volume| {
            is_below_a_pool |= !volume.is_plain;
            Logical { is_plain: !is_below_a_pool, ..volume }
        });
        for volume in self.lvm.logical.iter().cloned().chain(from_lsblk).chain(from_df) {
            if volume.group == name
                && volumes.len() < MOST_LAYERS as usize
                && volumes.iter().all(|v| v.name != volume.name)
            {
                volumes.push(volume);
            }
        }
        let sizes: Option<Vec<Rounded>> =
            volumes.iter().map(|volume| volume.size.filter(|_| volume.is_plain)).collect();
        let is_whole = (1..MOST_LAYERS as usize).contains(&volumes.len());
        let by_subtraction = sizes.filter(|_| is_whole).map(|sizes| around.excess_over(sizes.into_iter().sum()));
        let by_vgs = self.lvm.groups.iter().find(|(group, _)| group == name).map(|(_, free)| free.bytes);
        let by_pvs = self.lvm.physical.iter().filter(|pv| pv.group == name).map(|pv| pv.free.bytes);
        let free_bytes =
            if size.is_some() { Some(by_pvs.fold(0, u64::saturating_add)) } else { by_vgs.max(by_subtraction) };

        let mut layers = vec![Layer { free_bytes, ..spanning(Layer::new(LayerKind::Lvm, Some(name)), size, around) }];
        for volume in volumes.iter().filter(|volume| volume.is_plain) {
            let size_bytes = volume.size.map(|size| size.bytes);
            layers.push(Layer { size_bytes, ..Layer::new(LayerKind::Volume, Some(&volume.name)) });
            let mut device = mapped_name(name, &volume.name);
            let mut holder = self.tree.volumes.iter().rev().map(|(block, _)| block).find(|block| block.name == device);
            let mut from_it = rows.iter().skip_while(|row| row.name != device);
            holder = from_it.next().or(holder);
            if let Some(open) = from_it.next().filter(|row| row.is_encryption()) {
                let luks = Layer::new(LayerKind::Luks, Some(&open.name));
                layers.push(spanning(luks, open.size, volume.size.unwrap_or_default()));
                (device, holder) = (open.name.clone(), Some(open));
            }
            let by_name = || volume.name.contains("swap").then(|| Layer::new(LayerKind::Swap, None));
            layers.extend(self.file_system(&|node| node == device, holder).or_else(by_name));
        }
        layers
    }

    /// The file system on the device that `is_it` knows by name, and whose row of lsblk is `block`.
    fn file_system(&self, is_it: &dyn Fn(&str) -> bool, block: Option<&Block>) -> Option<Layer> {
        let mount = block.and_then(|block| block.mount.as_deref());
        // df may call the device /dev/root, or name it by its UUID.
        let by_mount = || self.mounted.iter().find(|fs| Some(fs.mount.as_str()) == mount);
        let mounted =
            self.mounted.iter().filter(|fs| is_it(&fs.device)).min_by_key(|fs| fs.mount.len()).or_else(by_mount);
        let signature =
            block.and_then(|block| block.file_system.as_deref()).or(mounted.and_then(|fs| fs.signature.as_deref()));
        let layer = match signature {
            Some(signature) => Layer::from_signature(signature),
            None if mount == Some("[SWAP]") => Layer::new(LayerKind::Swap, None),
            None if mount.is_some() || mounted.is_some() => Layer::new(LayerKind::FileSystem, None),
            None => return None,
        };
        let root = mount == Some("/") || mounted.is_some_and(|fs| fs.mount == "/");
        Some(Layer { size_bytes: mounted.map(|fs| fs.bytes), root, ..layer })
    }

    /// Finds a partition for a volume group, or for df's `/dev/root`, that nothing in the paste ties to one.
    fn place_by_guess(&self, instance: &mut Instance, size_of: &dyn Fn(&Existing) -> Rounded) {
        let loose = self.tree.volumes.iter().filter(|(_, is_placed)| !is_placed).map(|(block, _)| &block.name);
        let mapped = loose.chain(self.mounted.iter().map(|fs| &fs.device));
        let mapped = mapped.filter_map(|name| Logical::from_mapped(name, None));
        let groups = self.lvm.logical.iter().cloned().chain(mapped).map(|volume| volume.group);
        let mut groups = groups.chain(self.lvm.groups.iter().map(|(group, _)| group.clone()));
        let is_placed = |group: &str| {
            let in_tree = self.tree.volumes.iter().filter(|(_, is_placed)| *is_placed);
            self.lvm.physical.iter().any(|pv| pv.group == group)
                || in_tree.filter_map(|(block, _)| Logical::from_mapped(&block.name, None)).any(|v| v.group == group)
        };
        let group = groups.next().filter(|first| groups.all(|other| other == *first) && !is_placed(first));

        // A partition that is marked as LVM is the likeliest, and otherwise the largest of unknown contents.
        let likelihood = |entry: &Existing| {
            let words = entry.description.as_deref().or(entry.type_code.as_deref().and_then(types::words_for));
            let is_extended = entry.type_code.as_deref().is_some_and(types::is_extended);
            match entry.holds.first().cloned().or_else(|| Layer::from_description(words?)) {
                Some(Layer { kind: LayerKind::Lvm, name: None, .. }) => group.as_ref().map(|_| 2),
                Some(Layer { kind: LayerKind::Ext4 | LayerKind::Xfs | LayerKind::Btrfs, .. })
                    if entry.holds.is_empty() =>
                {
                    group.is_none().then_some(1)
                }
                None if !is_extended => Some(1),
                _ => None,
            }
        };
        let has_root = instance.existing.iter().flat_map(|entry| &entry.holds).any(|layer| layer.root)
            || self.tree.drives.iter().any(|drive| self.has_root(&drive.block.name));
        let candidates = instance.existing.iter_mut().filter(|entry| likelihood(entry).is_some());
        let Some(entry) = candidates.max_by_key(|entry| (likelihood(entry), size_of(entry).bytes)) else { return };
        let (layers, what) = match &group {
            Some(group) => {
                (self.group(group, None, &[], size_of(entry)), format!("the volume group {}", quoted(group)))
            }
            None if has_root => return,
            None => {
                (self.file_system(&|node| node == "root", None).into_iter().collect(), "the root file system".into())
            }
        };
        if !layers.is_empty() {
            entry.holds = layers;
            let guess =
                format!("The paste does not show where {what} lies. It is taken to be in partition {}.", entry.number);
            instance.assumed.push(Assumption::new(Code::ContentsGuessed, guess));
        }
    }
}

/// The layer with its size. If only rounding tells that from the size `around` it, it is taken to fill that.
fn spanning(layer: Layer, size: Option<Rounded>, around: Rounded) -> Layer {
    let settled = |size: Rounded| if around.excess_over(size) > 0 { size.bytes } else { around.bytes.max(size.bytes) };
    Layer { size_bytes: size.map(settled), ..layer }
}
