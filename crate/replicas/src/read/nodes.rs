//! What the listings of a paste say of the nodes: which there are, where they stand, and their storage.

use diskfit_core::{
    assumption::{Assumption, Part},
    sort,
};

use super::listing::{Health, Listing, Node};
use crate::{
    code::Code,
    instance::{Disk, Instance, System},
};

impl Listing {
    /// Gives each node a row of its own, and removes those that the paste shows to be gone. Returns their names.
    ///
    /// A layout does not name the nodes that hold nothing. They are kept only while no copy has moved, since they may
    /// have left in the meantime.
    pub(super) fn remove_nodes(&self, instance: &mut Instance) -> Vec<String> {
        let is_complete = self.is_census() || (self.has_layout && self.has_moved_since(instance));
        let mut holds_copies = vec![false; instance.nodes().len()];
        instance.layout.iter().for_each(|copy| holds_copies[copy.disk] = !self.has_layout);
        let (mut kept, mut removed, mut places) = (Vec::new(), Vec::new(), Vec::new());
        for (node, (disk, name)) in instance.nodes().into_iter().zip(instance.node_names()).enumerate() {
            let is_member = name.as_ref().and_then(|name| self.find(name)).is_some_and(|node| node.is_member);
            let stays = is_member || !is_complete || holds_copies[node];
            places.push(stays.then_some(kept.len()));
            if stays {
                kept.push(Disk { name, count: 1, ..disk.clone() });
            } else {
                removed.push(name.unwrap_or_else(|| format!("Node {}", node + 1)));
            }
        }
        instance.layout.retain_mut(|copy| places[copy.disk].map(|place| copy.disk = place).is_some());
        instance.disks = kept;
        removed
    }

    /// Adds the nodes that are new. Returns the row of each of this listing's nodes, if it has one.
    pub(super) fn add_nodes(&self, instance: &mut Instance) -> Vec<Option<usize>> {
        let row_of = |name: &String| instance.disks.iter().position(|disk| disk.name.as_ref() == Some(name));
        let mut rows: Vec<Option<usize>> = self.nodes.iter().map(|(name, _)| row_of(name)).collect();
        let mut new: Vec<usize> =
            (0..rows.len()).filter(|&at| rows[at].is_none() && self.nodes[at].1.is_member).collect();
        // By length first, so that node10 follows node9.
        sort::by_key(&mut new, |&node| (self.nodes[node].0.len(), &self.nodes[node].0));
        let load = instance.disks.last().map_or(1, |last| last.load);
        for node in new {
            rows[node] = Some(instance.disks.len());
            let storage = *instance.guessed.storage.get_or_insert(0);
            instance.disks.push(Disk { name: Some(self.nodes[node].0.clone()), ..Disk::new(storage, load) });
        }
        rows
    }

    /// Sets what the paste tells of each node, apart from its storage.
    pub(super) fn describe_nodes(&self, instance: &mut Instance, rows: &[Option<usize>]) {
        let is_census = self.is_census();
        let told = || self.nodes.iter().zip(rows).filter_map(|((_, node), &row)| Some((node, row?)));
        for (node, row) in told() {
            let disk = &mut instance.disks[row];
            if let Some(zone) = &node.zone {
                disk.zone = if zone.is_empty() { disk.zone.take() } else { Some(zone.clone()) };
            }
            let tier = node.tier.iter().chain(&node.labelled_tier).find(|tier| !tier.is_empty());
            disk.tier = tier.cloned().or(disk.tier.take());
            disk.down = match node.health {
                Health::Unknown => disk.down || (is_census && node.is_member),
                Health::Silent | Health::Down => true,
                Health::Up => false,
            };
            disk.closed = !disk.down && (node.has_failed_directory || (disk.closed && node.held.is_none()));
            let host = self.shared_host(node);
            if host.is_some() || (is_census && node.address.is_some()) {
                disk.host = host;
            }
        }
        let zones = || told().filter_map(|(node, _)| node.zone.as_ref());
        if zones().next().is_some() {
            instance.no_zones = zones().all(String::is_empty);
        }
    }

    /// The machine of `node`, by the name of its first node, if it has several and is not the only machine.
    fn shared_host(&self, node: &Node) -> Option<String> {
        let located = || self.nodes.iter().filter(|(_, other)| other.is_member && other.address.is_some());
        let beside = || located().filter(|(_, other)| other.address == node.address).map(|(name, _)| name);
        let count = beside().count();
        beside().min().filter(|_| count > 1 && count < located().count()).cloned()
    }

    /// A node that is missing from a listing of what all nodes hold may be full, so it takes no copies.
    pub(super) fn close_uncounted(&self, instance: &mut Instance) {
        if self.nodes.iter().all(|(_, node)| node.held.is_none()) {
            return;
        }
        instance.assumed.remove(Code::ClusterStorageSome);
        let is_counted = |disk: &Disk| disk.name.as_ref().and_then(|name| self.find(name)?.held).is_some();
        let disks = &mut instance.disks;
        let missing: Vec<usize> =
            (0..disks.len()).filter(|&row| !disks[row].down && !is_counted(&disks[row])).collect();
        if !missing.is_empty() {
            missing.iter().for_each(|&row| disks[row].closed = true);
            let message = format!(
                "{} lacks {}, so it is not known how much room there is, and no copy is sent there. Paste the listing whole.",
                self.holdings_listing(),
                instance.node_labels(&missing)
            );
            instance.assumed.push(Assumption::new(Code::ClusterStorageSome, message).in_part(Part::Disks).doubtful());
        }
    }

    /// The listing that tells all that each node holds.
    pub(super) fn holdings_listing(&self) -> &'static str {
        match self.system {
            System::OpenSearch => "_cat/allocation",
            System::Kafka => "kafka-log-dirs",
        }
    }

    /// Sets the storage that the paste tells. Storage that the user has typed stays, and the rest is marked as unknown.
    pub(super) fn set_storage(&self, instance: &mut Instance, rows: &[Option<usize>]) {
        let mut is_known: Vec<bool> = instance.disks.iter().map(|disk| instance.knows_storage(disk)).collect();
        for ((_, node), row) in self.nodes.iter().zip(rows) {
            if let (Some(storage), &Some(row)) = (node.storage, row) {
                (instance.disks[row].storage, is_known[row]) = (storage.into(), true);
            }
        }
        if self.nodes.iter().any(|(_, node)| node.storage.is_some()) {
            instance.assumed.remove_part(Part::Storage);
        }
        instance.assumed.remove(Code::ClusterStorage);
        let mut room = instance.colors.iter().map(|color| color.size.bytes()).fold(0, u64::saturating_add).max(1);
        while instance.disks.iter().zip(&is_known).any(|(disk, &is_known)| is_known && disk.storage.bytes() == room) {
            room = room.saturating_add(1);
        }
        let unknown = instance.disks.iter_mut().zip(&is_known).filter(|(_, is_known)| !**is_known);
        unknown.for_each(|(disk, _)| disk.storage = room.into());
        instance.guessed.storage = is_known.contains(&false).then_some(room);
        if !is_known.contains(&true) {
            let message = match self.system {
                System::OpenSearch => {
                    "The nodes are assumed to be alike, with room for everything. A node with no shards is not in \
                     _cat/shards. Paste _cat/allocation?v for all nodes and their disks."
                }
                System::Kafka => {
                    "The brokers are assumed to be alike, with room for everything. Kafka does not list their disks, so \
                     enter their storage if it differs or is tight."
                }
            };
            instance.assumed.push(Assumption::new(Code::ClusterStorage, message).in_part(Part::Storage));
        }
    }
}
