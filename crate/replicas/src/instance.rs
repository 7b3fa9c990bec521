//! The problem as the user states it.

use diskfit_core::{
    Size,
    assumption::Assumed,
    is_default, limits,
    scale::Scale,
    view::View,
    words::{Units, grouped, quoted},
};
use serde::{Deserialize, Serialize};

/// Nodes, the items whose copies they must hold, and where those copies are today.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Instance {
    /// The kinds of node. Elsewhere, nodes are numbered after each `count` is expanded.
    #[serde(deserialize_with = "limits::list::<_, _, { limits::NODES }>")]
    pub disks: Vec<Disk>,
    /// The items to place.
    #[serde(deserialize_with = "limits::list::<_, _, { limits::COPIES }>")]
    pub colors: Vec<Color>,
    /// Where the copies are today. For Kafka, an item's first copy here is its preferred leader.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[serde(deserialize_with = "limits::list::<_, _, { limits::COPIES }>")]
    pub layout: Vec<Replica>,
    /// With a `layout`: at most this many copies are new. Dropping a copy is free.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_moves: Option<u64>,
    /// What to even out.
    #[serde(default, skip_serializing_if = "is_default")]
    pub balance: Balance,
    /// The system whose commands carry out the moves.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub system: Option<System>,
    /// The work allowed, as a multiple of the default.
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub effort: u64,
    /// How the tables that it was read from were scaled to whole clients.
    #[doc(hidden)]
    #[serde(default, skip_serializing_if = "is_default")]
    pub scale: Scale,
    /// What its listings did not state.
    #[doc(hidden)]
    #[serde(default, skip_serializing_if = "is_default")]
    pub guessed: Guessed,
    /// Notes on how the instance was read from text.
    #[doc(hidden)]
    #[serde(default, skip_serializing_if = "Assumed::is_empty")]
    pub assumed: Assumed,
    /// What the page was showing.
    #[serde(default, skip_serializing_if = "View::is_empty")]
    pub(crate) view: View,
}

/// The figures of a cluster that were made up, and that a later listing or table replaces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Guessed {
    /// The storage that nodes were given so that they have room for everything.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub storage: Option<u64>,
    /// The items' sizes are not known, and each was given a size of 1.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sizes: bool,
}

impl Instance {
    /// These items on these nodes, with the load evened out.
    pub fn new(disks: impl IntoIterator<Item = Disk>, colors: impl IntoIterator<Item = Color>) -> Self {
        Self {
            disks: disks.into_iter().collect(),
            colors: colors.into_iter().collect(),
            layout: Vec::new(),
            max_moves: None,
            balance: Balance::Load,
            system: None,
            effort: 1,
            scale: Scale::default(),
            guessed: Guessed::default(),
            assumed: Assumed::default(),
            view: View::default(),
        }
    }

    /// Each row of `disks`, `count` times.
    pub(crate) fn nodes(&self) -> Vec<&Disk> {
        self.disks.iter().flat_map(|row| std::iter::repeat_n(row, row.count as usize)).collect()
    }

    /// Each node's name, if its row has one. The nodes of one row are told apart by a number.
    pub(crate) fn node_names(&self) -> Vec<Option<String>> {
        let name = |row: &Disk, number: u64| {
            let name = row.name.as_ref().filter(|name| !name.is_empty())?;
            Some(if row.count > 1 { format!("{name} {number}") } else { name.clone() })
        };
        self.disks.iter().flat_map(|row| (1..=row.count).map(move |number| name(row, number))).collect()
    }

    /// A node's name for a message.
    pub(crate) fn node_label(&self, node: usize) -> String {
        self.node_names()[node].as_deref().map_or_else(|| format!("Node {}", node + 1), quoted)
    }

    /// An item's name for a message.
    pub(crate) fn item_label(&self, item: usize) -> String {
        let name = self.colors[item].name.as_deref().filter(|name| !name.is_empty());
        name.map_or_else(|| format!("Item {}", item + 1), quoted)
    }

    /// `max_moves`, if there is a layout to move from.
    pub(crate) fn move_limit(&self) -> Option<usize> {
        self.max_moves.filter(|_| !self.layout.is_empty()).map(|moves| moves.min(limits::COPIES) as usize)
    }

    /// An amount of storage as text: with a unit if sizes are in bytes, and otherwise as a plain number.
    pub(crate) fn amount(&self, size: u64) -> String {
        if self.is_in_bytes() { Units::Binary.show(size) } else { grouped(size) }
    }

    /// Whether sizes are shown with units. Small bare numbers are more likely slots, or a unit of the user's own.
    pub(crate) fn is_in_bytes(&self) -> bool {
        const LARGE: u64 = 10_000;
        self.disks.iter().any(|disk| disk.storage.text().is_some())
            || self.colors.iter().any(|color| color.size.text().is_some() || color.size.bytes() >= LARGE)
    }
}

/// One node, or several alike.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Disk {
    /// A label for the page, and the name by which commands know the node.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The most that the sizes of its copies may add up to.
    pub storage: Size,
    /// Its load limit, or just its weight: a node with twice the `load` should bear twice as much.
    pub load: u64,
    /// How many such nodes there are.
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub count: u64,
    /// Its rack or zone. The nodes that have none make one zone together.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub zone: Option<String>,
    /// Whether every copy must leave it. It then counts toward no zone.
    #[serde(default, skip_serializing_if = "is_default")]
    pub drain: bool,
}

impl Disk {
    /// One node in no zone.
    pub fn new(storage: u64, load: u64) -> Self {
        Self { name: None, storage: storage.into(), load, count: 1, zone: None, drain: false }
    }

    pub(crate) fn zone_name(&self) -> &str {
        self.zone.as_deref().unwrap_or_default()
    }
}

/// An item, such as a shard or a partition.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Color {
    /// A label for the page. Commands need `INDEX/SHARD` for OpenSearch, and `TOPIC-PARTITION` for Kafka.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The load that each of its copies bears.
    pub demand: u64,
    /// The storage that each of its copies takes.
    #[serde(default = "unit_size", skip_serializing_if = "is_one")]
    pub size: Size,
    /// How many copies it has, all on different nodes. No zone has more than ⌈copies / zones⌉.
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub copies: u64,
}

impl Color {
    /// One copy of size 1.
    pub fn new(demand: u64) -> Self {
        Self { name: None, demand, size: unit_size(), copies: 1 }
    }
}

/// A copy of an item on a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Replica {
    /// The node's index, after each `count` is expanded.
    pub disk: usize,
    /// The item's index.
    pub color: usize,
}

impl Replica {
    /// A copy of item `color` on node `disk`.
    pub fn new(disk: usize, color: usize) -> Self {
        Self { disk, color }
    }
}

/// What is evened out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Balance {
    /// Each node's `demand` over its `load`.
    #[default]
    Load,
    /// Each node's `size` over its `storage`.
    Bytes,
    /// The number of copies on each node.
    Count,
}

impl Balance {
    /// What a copy of `color` adds to its node.
    pub(crate) fn demand(self, color: &Color) -> u64 {
        match self {
            Self::Load => color.demand,
            Self::Bytes => color.size.bytes(),
            Self::Count => 1,
        }
    }

    /// What the sum on `disk` is divided by. It is at least 1.
    pub(crate) fn weight(self, disk: &Disk) -> u64 {
        match self {
            Self::Load => disk.load.max(1),
            Self::Bytes => disk.storage.bytes().max(1),
            Self::Count => 1,
        }
    }
}

/// A system that diskfit writes commands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum System {
    /// OpenSearch or Elasticsearch.
    OpenSearch,
    /// Apache Kafka.
    Kafka,
}

fn one() -> u64 {
    1
}

fn unit_size() -> Size {
    1.into()
}

fn is_one<T: From<u64> + PartialEq>(value: &T) -> bool {
    *value == 1.into()
}
