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
    /// It is offline or already moving.
    pub is_pinned: bool,
    pub awaits_election: bool,
    /// The names of the nodes whose copy is not in sync.
    pub lagging: Vec<String>,
    /// The names of the nodes that a copy is moving from. They are not among the holders, but still count it as theirs.
    pub sources: Vec<String>,
    /// The names of the holders that do not count it as theirs until it has arrived.
    pub destinations: Vec<String>,
}

/// Whether a node is running. Where listings differ, the later variant wins.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Health {
    #[default]
    Unknown,
    /// It has copies, and none of them is in sync.
    Silent,
    Up,
    Down,
}

/// All that a node holds, whether or not its items are listed.
#[derive(Clone, Copy)]
pub(super) struct Held {
    pub copies: Option<u64>,
    pub size: u64,
}

/// Whatever is `None` was not told.
#[derive(Clone, Default)]
pub(super) struct Node {
    /// It may hold copies. A listing of attributes also names nodes that may not.
    pub is_member: bool,
    /// A listing of all the running nodes has it.
    pub is_counted: bool,
    pub health: Health,
    pub has_failed_directory: bool,
    pub storage: Option<u64>,
    pub held: Option<Held>,
    /// Empty if it is known to have none.
    pub zone: Option<String>,
    pub tier: Option<String>,
    /// The tier that an attribute names. Its roles take precedence.
    pub labelled_tier: Option<String>,
    pub address: Option<String>,
}

impl Node {
    fn join(&mut self, other: &Self) {
        self.is_member |= other.is_member;
        self.is_counted |= other.is_counted;
        self.has_failed_directory |= other.has_failed_directory;
        self.health = self.health.max(other.health);
        self.storage = other.storage.or(self.storage);
        self.held = other.held.or(self.held);
        for (ours, theirs) in [
            (&mut self.zone, &other.zone),
            (&mut self.tier, &other.tier),
            (&mut self.labelled_tier, &other.labelled_tier),
            (&mut self.address, &other.address),
        ] {
            *ours = theirs.clone().or(ours.take());
        }
    }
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
    /// By name, in the order of their first mention.
    pub nodes: Vec<(String, Node)>,
    pub items: Vec<(String, Item)>,
    pub guesses: Vec<Assumption>,
    /// The id of each of Kafka's topics.
    pub topic_ids: BTreeMap<String, String>,
    pub node_places: BTreeMap<String, usize>,
    pub item_places: BTreeMap<String, usize>,
    copies: u64,
}

impl Listing {
    pub(super) fn new(system: System, source: &'static str, line: u32) -> Self {
        let (nodes, items, guesses, topic_ids, node_places, item_places) = Default::default();
        Self {
            system,
            line,
            sources: vec![source],
            has_layout: false,
            nodes,
            items,
            guesses,
            topic_ids,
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

    /// The node with this name, which may hold copies.
    pub(super) fn member(&mut self, name: &str) -> Result<&mut Node> {
        let place = self.node(name)?;
        self.nodes[place].1.is_member = true;
        Ok(&mut self.nodes[place].1)
    }

    /// The same, in a listing of all the running nodes.
    pub(super) fn counted(&mut self, name: &str) -> Result<&mut Node> {
        let node = self.member(name)?;
        (node.is_counted, node.health) = (true, Health::Up);
        Ok(node)
    }

    pub(super) fn find(&self, name: &str) -> Option<&Node> {
        self.node_places.get(name).map(|&place| &self.nodes[place].1)
    }

    /// Whether it lists all the running nodes.
    pub(super) fn is_census(&self) -> bool {
        self.nodes.iter().any(|(_, node)| node.is_counted)
    }

    pub(super) fn item(&mut self, name: &str) -> &mut Item {
        let place = place_of(name, &mut self.item_places, &mut self.items);
        &mut self.items[place].1
    }

    /// Adds a copy. False if that node holds one already.
    pub(super) fn add_copy(&mut self, item: &str, node: Option<&str>) -> Result<bool> {
        self.copies += 1;
        limits::check("layout", self.copies, limits::COPIES, "copies")?;
        node.map(|name| self.member(name)).transpose()?;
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

    /// Whether the two put an item on different nodes, give a node different storage, or are of different clusters.
    pub(super) fn disagrees_with(&self, other: &Self) -> bool {
        let shares_a_node = self.nodes.iter().any(|(name, _)| other.find(name).is_some());
        let is_recreated = self.topic_ids.iter().any(|(topic, id)| other.has_other_id(topic, id));
        if self.system != other.system || is_recreated || (!shares_a_node && (self.is_census() || other.is_census())) {
            return true;
        }
        let is_moved = |(name, item): &(String, Item)| {
            other.item_places.get(name).is_some_and(|&place| self.holders(item) != other.holders(&other.items[place].1))
        };
        let is_resized = |(name, node): &(String, Node)| {
            let theirs = other.find(name).and_then(|node| node.storage);
            // The files beside the shards come and go, so a hundredth does not count.
            node.storage.zip(theirs).is_some_and(|(ours, theirs)| ours.abs_diff(theirs) > ours / 100)
        };
        (self.has_layout == other.has_layout && self.items.iter().any(is_moved)) || self.nodes.iter().any(is_resized)
    }

    /// Whether it has this topic under another id.
    pub(super) fn has_other_id(&self, topic: &str, id: &str) -> bool {
        self.topic_ids.get(topic).is_some_and(|own| own != id)
    }

    /// The names of the nodes that hold an item, in alphabetical order.
    pub(super) fn holders(&self, item: &Item) -> Vec<&str> {
        let mut names: Vec<&str> = item.holders.iter().map(|&node| self.nodes[node].0.as_str()).collect();
        diskfit_core::sort::by_key(&mut names, |&name| name);
        names
    }

    /// Takes in a listing that agrees with this one. If only one of the two has a layout, it must be this one.
    pub(super) fn join(&mut self, other: &Self) -> Result<()> {
        for (name, node) in &other.nodes {
            let place = self.node(name)?;
            self.nodes[place].1.join(node);
        }
        self.topic_ids.extend(other.topic_ids.clone());
        let adds_items = self.has_layout == other.has_layout;
        for (name, item) in &other.items {
            if adds_items && !self.item_places.contains_key(name) {
                for &node in &item.holders {
                    self.add_copy(name, Some(&other.nodes[node].0))?;
                }
                let own = self.item(name);
                *own = Item { holders: std::mem::take(&mut own.holders), ..item.clone() };
            }
            // What only a listing of sizes has is not part of the layout. It counts as its nodes' fixed load.
            if self.item_places.contains_key(name) {
                self.add_size(name, item.size);
            }
        }
        self.guesses.extend_from_slice(&other.guesses);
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
