//! A node, and the copies on it that cannot move.

use diskfit_core::{Size, is_default};
use serde::{Deserialize, Serialize};

use super::{is_one, one};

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
    /// Its rack or zone. The nodes that have none make one zone together. Case and spaces do not count.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub zone: Option<String>,
    /// The machine that it shares with other nodes. An item's copies are on different machines, if there are enough.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub host: Option<String>,
    /// Its tier, such as `hot`. With a `layout`, an item stays in the tier that holds it, and each tier is evened out
    /// by itself.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tier: Option<String>,
    /// What it holds beside the listed items.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fixed: Option<Fixed>,
    /// Whether every copy must leave it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub drain: bool,
    /// It takes no new copies, and may keep those that it has.
    #[serde(default, skip_serializing_if = "is_default")]
    pub closed: bool,
    /// It is not running. The items that have a copy on it stay as they are, unless it is drained too.
    #[serde(default, skip_serializing_if = "is_default")]
    pub down: bool,
}

/// Copies that are on a node and cannot move, such as the shards that a listing left out.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Fixed {
    /// How many there are.
    #[serde(default, skip_serializing_if = "is_default")]
    pub copies: u64,
    /// The storage that they take in all.
    #[serde(default, skip_serializing_if = "is_default")]
    pub size: Size,
    /// The load that they bear in all.
    #[serde(default, skip_serializing_if = "is_default")]
    pub demand: u64,
}

impl Disk {
    /// One node in no zone.
    pub fn new(storage: u64, load: u64) -> Self {
        let (name, zone, host, tier, fixed, drain, closed, down) = Default::default();
        Self { name, storage: storage.into(), load, count: 1, zone, host, tier, fixed, drain, closed, down }
    }

    /// Whether it may hold copies after the moves.
    pub(crate) fn is_open(&self) -> bool {
        !self.drain && !self.down
    }

    pub(crate) fn zone_key(&self) -> String {
        key(self.zone.as_deref())
    }

    pub(crate) fn host_key(&self) -> String {
        key(self.host.as_deref())
    }

    pub(crate) fn tier_key(&self) -> String {
        key(self.tier.as_deref())
    }
}

/// A label as it is compared: without spaces, and in lower case. It is empty if there is none.
fn key(label: Option<&str>) -> String {
    label.unwrap_or_default().split_whitespace().collect::<String>().to_ascii_lowercase()
}
