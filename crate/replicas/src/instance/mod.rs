//! The problem as the user states it.

mod disk;
mod system;
mod words;

use diskfit_core::{Size, assumption::Assumed, is_default, limits, scale::Scale, view::View};
use serde::{Deserialize, Serialize};

pub use self::{
    disk::{Disk, Fixed},
    system::System,
};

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
    /// The cluster is known to have no racks or zones. Kafka's files are written only with this, or with each broker's
    /// `zone`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub no_zones: bool,
    /// The most copies that one node receives in one batch. By default it is 2 for OpenSearch, 5 for Kafka, and
    /// unlimited without a `system`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_arrivals: Option<u64>,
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
    /// The name and the id of one of Kafka's topics, which tell this cluster from another with the same names.
    #[doc(hidden)]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub topic_id: Option<[String; 2]>,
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
    /// The storage of a node whose real storage is not known. Such a node has room for everything, and while there is
    /// one, bytes are shared equally.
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
            no_zones: false,
            max_arrivals: None,
            topic_id: None,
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

    /// Whether the storage of `disk` is known, and not made up.
    pub(crate) fn knows_storage(&self, disk: &Disk) -> bool {
        self.guessed.storage != Some(disk.storage.bytes())
    }

    /// What each node's load is divided by. It is at least 1.
    pub(crate) fn weights(&self) -> Vec<u64> {
        let unknown = self.disks.iter().find(|disk| !disk.down && !self.knows_storage(disk));
        let weight = |disk: &Disk| match self.balance {
            Balance::Load => disk.load,
            Balance::Bytes => unknown.unwrap_or(disk).storage.bytes(),
            Balance::Count => 1,
        };
        self.nodes().into_iter().map(|disk| weight(disk).max(1)).collect()
    }

    /// The nodes that hold each item today: distinct, and in the layout's order.
    pub(crate) fn homes(&self) -> Vec<Vec<usize>> {
        let mut homes = vec![Vec::new(); self.colors.len()];
        for copy in &self.layout {
            if !homes[copy.color].contains(&copy.disk) {
                homes[copy.color].push(copy.disk);
            }
        }
        homes
    }

    /// Whether no node has a zone, and nothing says that the cluster has none.
    pub(crate) fn are_zones_unknown(&self) -> bool {
        !self.no_zones && self.disks.iter().all(|disk| disk.zone_key().is_empty())
    }

    /// The open nodes that have no zone although other nodes do. `None` if there are none.
    pub(crate) fn nodes_lacking_zones(&self) -> Option<Vec<usize>> {
        let nodes = self.nodes();
        let lacks = |&node: &usize| nodes[node].is_open() && nodes[node].zone_key().is_empty();
        let lacking: Vec<usize> = (0..nodes.len()).filter(lacks).collect();
        (!lacking.is_empty() && nodes.iter().any(|disk| !disk.zone_key().is_empty())).then_some(lacking)
    }

    /// The most copies that one node may receive in one batch.
    pub(crate) fn arrival_limit(&self) -> u64 {
        self.max_arrivals.unwrap_or(match self.system {
            // Its own limit on incoming recoveries, which a reroute bypasses.
            Some(System::OpenSearch) => 2,
            // Each of its batches starts several tools, so smaller ones would mostly wait.
            Some(System::Kafka) => 5,
            None => limits::COPIES,
        })
    }

    /// `max_moves`, if there is a layout to move from.
    pub(crate) fn move_limit(&self) -> Option<usize> {
        self.max_moves.filter(|_| !self.layout.is_empty()).map(|moves| moves.min(limits::COPIES) as usize)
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
    /// Its copies stay where the layout has them, for example because it is offline.
    #[serde(default, skip_serializing_if = "is_default")]
    pub pinned: bool,
    /// For Kafka: its preferred leader is in sync, and another broker leads it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub awaits_election: bool,
    /// For Kafka: a running broker's copy is not in sync. That copy cannot be elected, so only a new copy may become the
    /// preferred leader.
    #[serde(default, skip_serializing_if = "is_default")]
    pub lagging: bool,
}

impl Color {
    /// One copy of size 1.
    pub fn new(demand: u64) -> Self {
        let (name, pinned, awaits_election, lagging) = Default::default();
        Self { name, demand, size: unit_size(), copies: 1, pinned, awaits_election, lagging }
    }

    /// The index or topic that it is a part of: its name without the number at the end.
    pub(crate) fn group(&self) -> Option<&str> {
        let (group, number) = self.name.as_deref()?.rsplit_once(['/', '-'])?;
        number.parse::<u32>().is_ok().then_some(group)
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

    /// What the fixed copies add to their node.
    pub(crate) fn fixed_demand(self, fixed: &Fixed) -> u64 {
        match self {
            Self::Load => fixed.demand,
            Self::Bytes => fixed.size.bytes(),
            Self::Count => fixed.copies,
        }
    }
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
