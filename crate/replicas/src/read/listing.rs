//! What one of a cluster's listings says, or several that agree.

use std::collections::BTreeMap;

use diskfit_core::{
    Result,
    assumption::{Assumption, Part},
    limits,
    words::{listed, quoted},
};

use crate::{code::Code, instance::System};

#[derive(Clone, Default)]
pub(super) struct Item {
    pub size: Option<u64>,
    /// The nodes that hold it, by their place in [`Listing::nodes`].
    pub holders: Vec<usize>,
    /// Its copies that have no node.
    pub unassigned: u64,
}

#[derive(Clone)]
pub(super) struct Listing {
    pub system: System,
    /// Where it starts in the paste.
    pub line: u32,
    /// What was read, such as `_cat/shards`.
    pub sources: Vec<&'static str>,
    /// Whether the holders are complete and in order. `kafka-log-dirs` leaves out brokers that are down, and a file of
    /// moves that was made from it would drop their copies.
    pub has_layout: bool,
    /// Each node's name and storage, in the order of their first mention.
    pub nodes: Vec<(String, Option<u64>)>,
    pub items: Vec<(String, Item)>,
    pub guesses: Vec<Assumption>,
    pub node_places: BTreeMap<String, usize>,
    pub item_places: BTreeMap<String, usize>,
    copies: u64,
}

impl Listing {
    pub(super) fn new(system: System, source: &'static str, line: u32) -> Self {
        let (nodes, items, guesses, node_places, item_places) = Default::default();
        Self {
            system,
            line,
            sources: vec![source],
            has_layout: false,
            nodes,
            items,
            guesses,
            node_places,
            item_places,
            copies: 0,
        }
    }

    /// The place of the node with this name, which is added if it is new.
    pub(super) fn node(&mut self, name: &str) -> Result<usize> {
        let place = place_of(name, &mut self.node_places, &mut self.nodes);
        limits::check("disks", self.nodes.len() as u64, limits::NODES, "nodes").map(|()| place)
    }

    pub(super) fn item(&mut self, name: &str) -> &mut Item {
        let place = place_of(name, &mut self.item_places, &mut self.items);
        &mut self.items[place].1
    }

    /// Adds a copy. False if that node holds one already.
    pub(super) fn add_copy(&mut self, item: &str, node: Option<&str>) -> Result<bool> {
        self.copies += 1;
        limits::check("layout", self.copies, limits::COPIES, "copies")?;
        match (node.map(|name| self.node(name)).transpose()?, self.item(item)) {
            (Some(node), item) if item.holders.contains(&node) => return Ok(false),
            (Some(node), item) => item.holders.push(node),
            (None, item) => item.unassigned += 1,
        }
        Ok(true)
    }

    /// Copies of one item differ a little. The largest stands for all, so that none overfills a node.
    pub(super) fn add_size(&mut self, item: &str, size: Option<u64>) {
        let item = self.item(item);
        item.size = item.size.max(size);
    }

    /// A warning about the layout of these items, if there are any.
    pub(super) fn doubt(&mut self, code: Code, names: &[String], what: &str) {
        if !names.is_empty() {
            let message = format!("{what}: {}.", listed(names.iter().map(|name| quoted(name))));
            self.guesses.push(Assumption::new(code, message).in_part(Part::Layout).doubtful());
        }
    }

    /// Whether the two put an item on different nodes, or give a node different storage.
    pub(super) fn disagrees_with(&self, other: &Self) -> bool {
        if self.system != other.system {
            return true;
        }
        let is_moved = |(name, item): &(String, Item)| {
            other.item_places.get(name).is_some_and(|&place| self.holders(item) != other.holders(&other.items[place].1))
        };
        let is_resized = |(name, storage): &(String, Option<u64>)| {
            let theirs = other.node_places.get(name).and_then(|&place| other.nodes[place].1);
            // The files beside the shards come and go, so a hundredth does not count.
            storage.zip(theirs).is_some_and(|(ours, theirs)| ours.abs_diff(theirs) > ours / 100)
        };
        (self.has_layout == other.has_layout && self.items.iter().any(is_moved)) || self.nodes.iter().any(is_resized)
    }

    /// The names of the nodes that hold an item, in alphabetical order.
    fn holders(&self, item: &Item) -> Vec<&str> {
        let mut names: Vec<&str> = item.holders.iter().map(|&node| self.nodes[node].0.as_str()).collect();
        diskfit_core::sort::by_key(&mut names, |&name| name);
        names
    }

    /// Takes in a listing that agrees with this one. If only one of the two has a layout, it must be this one.
    pub(super) fn join(&mut self, other: &Self) -> Result<()> {
        for (name, storage) in &other.nodes {
            let node = self.node(name)?;
            self.nodes[node].1 = storage.or(self.nodes[node].1);
        }
        let adds_items = self.has_layout == other.has_layout;
        for (name, item) in &other.items {
            if adds_items && !self.item_places.contains_key(name) {
                for &node in &item.holders {
                    self.add_copy(name, Some(&other.nodes[node].0))?;
                }
                self.item(name).unassigned = item.unassigned;
            }
            self.add_size(name, item.size);
        }
        if adds_items || other.items.is_empty() {
            self.guesses.extend_from_slice(&other.guesses);
        }
        if !self.sources.contains(&other.sources[0]) {
            self.sources.push(other.sources[0]);
        }
        Ok(())
    }
}

fn place_of<T: Default>(name: &str, places: &mut BTreeMap<String, usize>, list: &mut Vec<(String, T)>) -> usize {
    places.get(name).copied().unwrap_or_else(|| {
        places.insert(name.into(), list.len());
        list.push((name.into(), T::default()));
        list.len() - 1
    })
}
