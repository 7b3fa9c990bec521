//! How the listings of a paste join the open instance.

use diskfit_core::{
    Result,
    assumption::{Assumption, Part},
    words::{counted, grouped, listed, quoted},
};
use diskfit_listing::Reading;

use super::listing::Listing;
use crate::{
    code::Code,
    instance::{Balance, Color, Disk, Instance, Replica, System},
};

impl Listing {
    pub(super) fn assemble(mut self, into: Option<&Instance>) -> Result<Reading<Instance>> {
        let mut instance = into
            .filter(|into| self.is_about(into))
            .cloned()
            .unwrap_or_else(|| Instance { balance: Balance::Bytes, ..Instance::new([], []) });
        let is_storage_guessed = instance.disks.is_empty() || instance.guessed.storage.is_some();
        let was_sized = instance.colors.is_empty() || !instance.guessed.sizes;
        let places = self.join_nodes(&mut instance);
        // A listing of sizes alone does not replace the layout, unless the layout too came from such a listing.
        if self.has_layout || (!self.items.is_empty() && instance.system.is_none()) {
            instance.assumed.remove_part(Part::Layout);
            self.replace_items(&mut instance, &places, was_sized);
        } else {
            self.update_sizes(&mut instance, was_sized);
        }
        if self.has_layout {
            instance.system = Some(self.system);
        }
        self.join_storage(&mut instance, &places, is_storage_guessed);
        instance.assumed.extend(self.guesses);
        crate::validate::validate(&instance)?;

        let (node, item) = if self.system == System::Kafka { ("broker", "partition") } else { ("node", "shard") };
        let nodes = counted(instance.nodes().len() as u64, node);
        let understood = match instance.colors.len() as u64 {
            0 => nodes,
            items => {
                format!("{} on {nodes}, in {} copies", counted(items, item), grouped(instance.layout.len() as u64))
            }
        };
        Ok(Reading::new(instance, format!("Read {}: {understood}.", listed(&self.sources))))
    }

    /// Whether `instance` is the same cluster: it has a node of this listing, and one of its items unless either has none.
    fn is_about(&self, instance: &Instance) -> bool {
        let is_listed = |color: &Color| color.name.as_ref().is_some_and(|name| self.item_places.contains_key(name));
        instance.node_names().iter().flatten().any(|name| self.node_places.contains_key(name))
            && (self.items.is_empty() || instance.colors.is_empty() || instance.colors.iter().any(is_listed))
    }

    /// Adds the nodes that are new. Returns the number in the instance of each of this listing's nodes.
    fn join_nodes(&self, instance: &mut Instance) -> Vec<usize> {
        let known = instance.node_names();
        let mut places: Vec<Option<usize>> =
            self.nodes.iter().map(|(name, _)| known.iter().position(|known| known.as_ref() == Some(name))).collect();
        let mut new: Vec<usize> = (0..places.len()).filter(|&node| places[node].is_none()).collect();
        // By length first, so that node10 follows node9.
        diskfit_core::sort::by_key(&mut new, |&node| (self.nodes[node].0.len(), &self.nodes[node].0));
        let (storage, load) = instance.disks.last().map_or((0, 1), |last| (last.storage.bytes(), last.load));
        for (number, &node) in (known.len()..).zip(&new) {
            places[node] = Some(number);
            instance.disks.push(Disk { name: Some(self.nodes[node].0.clone()), ..Disk::new(storage, load) });
        }
        places.into_iter().flatten().collect()
    }

    fn replace_items(&mut self, instance: &mut Instance, places: &[usize], was_sized: bool) {
        let mut old: Vec<Option<Color>> = vec![None; self.items.len()];
        for color in std::mem::take(&mut instance.colors) {
            if let Some(&place) = color.name.as_ref().and_then(|name| self.item_places.get(name)) {
                old[place] = Some(color);
            }
        }
        instance.layout.clear();
        let (nodes, mut lost, mut crowded, mut sizeless) =
            (instance.nodes().len() as u64, Vec::new(), Vec::new(), Vec::new());
        for ((name, item), old) in self.items.iter().zip(old) {
            if item.holders.is_empty() {
                lost.push(name.clone());
                continue;
            }
            let wanted = item.holders.len() as u64 + item.unassigned;
            crowded.extend((wanted > nodes).then(|| name.clone()));
            let size = item.size.or(old.as_ref().filter(|_| was_sized).map(|old| old.size.bytes()));
            sizeless.extend(size.is_none().then(|| name.clone()));
            let (color, demand) = (instance.colors.len(), old.map_or(1, |old| old.demand));
            instance.layout.extend(item.holders.iter().map(|&node| Replica::new(places[node], color)));
            instance.colors.push(Color {
                name: Some(name.clone()),
                demand,
                size: size.unwrap_or(1).into(),
                copies: wanted.min(nodes),
            });
        }
        self.doubt(
            Code::ClusterLayoutLost,
            &lost,
            "These are listed with no node that holds them, so they are left out",
        );
        self.doubt(
            Code::ClusterLayoutCrowded,
            &crowded,
            "These want more copies than there are nodes, so the extra ones are left out",
        );
        self.note_sizes(instance, &sizeless, was_sized);
    }

    fn update_sizes(&mut self, instance: &mut Instance, was_sized: bool) {
        let mut sizeless = Vec::new();
        for color in instance.colors.iter_mut().filter(|_| !self.items.is_empty()) {
            let name = color.name.as_deref().unwrap_or_default();
            match self.item_places.get(name).and_then(|&place| self.items[place].1.size) {
                Some(size) => color.size = size.into(),
                None => sizeless.extend((!was_sized).then(|| name.to_owned())),
            }
        }
        if !self.items.is_empty() {
            // This listing's doubts are about its layout, which is not used.
            self.guesses.clear();
            self.note_sizes(instance, &sizeless, was_sized);
        }
    }

    fn note_sizes(&self, instance: &mut Instance, sizeless: &[String], was_sized: bool) {
        instance.assumed.remove_part(Part::Sizes);
        instance.guessed.sizes = !sizeless.is_empty() && sizeless.len() == instance.colors.len();
        if instance.guessed.sizes {
            let command = if self.system == System::Kafka {
                "kafka-log-dirs.sh --describe"
            } else {
                "_cat/shards with its store column"
            };
            let message = format!(
                "The sizes are not known, so the number of copies is evened out. For bytes, paste the output of {command}."
            );
            instance.assumed.push(Assumption::new(Code::ClusterSizes, message).in_part(Part::Sizes));
            instance.balance = Balance::Count;
            return;
        }
        if !was_sized {
            instance.balance = Balance::Bytes;
        }
        if !sizeless.is_empty() {
            let message = format!(
                "These have no size, and count as empty: {}.",
                listed(sizeless.iter().map(|name| quoted(name)))
            );
            instance.assumed.push(Assumption::new(Code::ClusterSizesSome, message).in_part(Part::Sizes).doubtful());
        }
    }

    fn join_storage(&self, instance: &mut Instance, places: &[usize], is_guessed: bool) {
        let rows: Vec<usize> =
            (instance.disks.iter().enumerate()).flat_map(|(row, disk)| vec![row; disk.count as usize]).collect();
        if let Some(least) = self.nodes.iter().filter_map(|node| node.1).min() {
            instance.assumed.remove_part(Part::Storage);
            instance.guessed.storage = None;
            let mut is_told = vec![!is_guessed; instance.disks.len()];
            for (&(_, storage), &place) in self.nodes.iter().zip(places) {
                if let Some(storage) = storage {
                    (instance.disks[rows[place]].storage, is_told[rows[place]]) = (storage.into(), true);
                }
            }
            for (disk, _) in instance.disks.iter_mut().zip(is_told).filter(|(_, is_told)| !is_told) {
                let name = quoted(disk.name.as_deref().unwrap_or_default());
                let message =
                    format!("The storage of {name} is not listed, so it is taken to be that of the smallest node.");
                instance
                    .assumed
                    .push(Assumption::new(Code::ClusterStorageSome, message).in_part(Part::Storage).doubtful());
                disk.storage = least.into();
            }
        } else if is_guessed {
            // Room for a copy of everything never holds a move back. Storage that the user has typed since stays.
            let before = instance.guessed.storage.unwrap_or(0);
            let room = instance.colors.iter().map(|color| color.size.bytes()).fold(0, u64::saturating_add).max(1);
            instance
                .disks
                .iter_mut()
                .filter(|disk| disk.storage.bytes() == before)
                .for_each(|disk| disk.storage = room.into());
            let message = match self.system {
                System::OpenSearch => {
                    "The nodes are taken to be alike, with room for everything. A node with no shards is not in this \
                     listing. Paste _cat/allocation?v for all nodes and their disks."
                }
                System::Kafka => {
                    "The brokers are taken to be alike, with room for everything. Kafka does not list their disks, so enter their storage if it differs or is tight."
                }
            };
            instance.assumed.remove_part(Part::Storage);
            instance.guessed.storage = Some(room);
            instance.assumed.push(Assumption::new(Code::ClusterStorage, message).in_part(Part::Storage));
        }
    }
}
