//! The problem as the user states it.

use diskfit_core::{assumption::Assumed, is_default, limits, scale::Scale, view::View, words::quoted};
use serde::{Deserialize, Serialize};

use crate::work::DEFAULT_WORK;

/// Disks, colors, and how to place the colors on the disks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Instance {
    /// The kinds of disk. Elsewhere, disks are numbered after each `count` is expanded.
    #[serde(deserialize_with = "limits::list::<_, _, { limits::DISKS }>")]
    pub disks: Vec<Disk>,
    /// The items to place.
    #[serde(deserialize_with = "limits::list::<_, _, { limits::COLORS }>")]
    pub colors: Vec<Color>,
    /// A layout of your own, to be scored beside the result and to start from.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[serde(deserialize_with = "limits::list::<_, _, { limits::REPLICAS }>")]
    pub layout: Vec<Replica>,
    /// With a `layout`: at most this many copies are new. Dropping a copy is free. Only [`Algorithm::Best`] takes it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_moves: Option<u64>,
    /// Whether every color must have a copy, even one that serves no client.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub keep_all: bool,
    /// How to place the colors.
    #[serde(default, skip_serializing_if = "is_default")]
    pub algorithm: Algorithm,
    /// The share of the optimum that may be given up, above 0 and below 1. `ptas` takes 0.1 without it. `best` stops
    /// once it has proved that it is this close.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub epsilon: Option<f64>,
    /// The work allowed, as a multiple of the default.
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub effort: u64,
    /// How the tables that it was read from were scaled to whole clients.
    #[doc(hidden)]
    #[serde(default, skip_serializing_if = "is_default")]
    pub scale: Scale,
    /// Notes on how the instance was read from text.
    #[serde(default, skip_serializing_if = "Assumed::is_empty")]
    #[doc(hidden)]
    pub assumed: Assumed,
    /// What the page was showing.
    #[serde(default, skip_serializing_if = "View::is_empty")]
    pub(crate) view: View,
}

impl Instance {
    /// These colors on these disks, placed by [`Algorithm::Best`].
    pub fn new(disks: impl IntoIterator<Item = Disk>, colors: impl IntoIterator<Item = Color>) -> Self {
        Self {
            disks: disks.into_iter().collect(),
            colors: colors.into_iter().collect(),
            layout: Vec::new(),
            max_moves: None,
            keep_all: false,
            algorithm: Algorithm::Best,
            epsilon: None,
            effort: 1,
            scale: Scale::default(),
            assumed: Assumed::default(),
            view: View::default(),
        }
    }

    pub(super) fn demands(&self) -> Vec<u64> {
        self.colors.iter().map(|color| color.demand).collect()
    }

    /// A disk's name as the page shows it, by its number after `count` is expanded.
    pub(super) fn disk_name(&self, disk: usize) -> String {
        let mut within = disk as u64;
        for row in &self.disks {
            match row.name.as_deref().filter(|name| !name.is_empty()) {
                _ if within >= row.count => within -= row.count,
                Some(name) if row.count > 1 => return quoted(&format!("{name} {}", within + 1)),
                Some(name) => return quoted(name),
                None => break,
            }
        }
        format!("Disk {}", disk + 1)
    }

    pub(super) fn color_name(&self, color: usize) -> String {
        let name = self.colors[color].name.as_deref().filter(|name| !name.is_empty());
        name.map_or_else(|| format!("Item {}", color + 1), quoted)
    }

    /// The work that one solve may spend. A search for a few moves has fewer to choose from on a small fleet, and
    /// stops finding better ones sooner, so its work falls with the disks, down to a quarter.
    pub(crate) fn work_allowed(&self) -> u64 {
        let disks: u64 = self.disks.iter().map(|disk| disk.count).sum();
        let share = if self.move_limit().is_some() { disks.clamp(50, 200) } else { 200 };
        DEFAULT_WORK / 200 * share * self.effort
    }

    /// `max_moves`, if there is a layout to move from.
    pub(super) fn move_limit(&self) -> Option<usize> {
        // The limit is cut to 32 bits on every platform. No placement has that many copies.
        self.max_moves.filter(|_| !self.layout.is_empty()).map(|moves| moves.min(u32::MAX.into()) as usize)
    }

    /// Why the algorithm cannot solve this instance, if it cannot.
    pub(super) fn obstacle(&self, algorithm: Algorithm) -> Option<&'static str> {
        let mut usable = self.disks.iter().filter(|disk| disk.is_usable());
        let cross = |a: &Disk, b: &Disk| u128::from(a.load) * u128::from(b.storage);
        let is_uniform = usable.next().is_none_or(|first| usable.all(|disk| cross(first, disk) == cross(disk, first)));
        if algorithm != Algorithm::Best && self.move_limit().is_some() {
            Some(
                "This algorithm starts from empty disks, so it cannot limit the new copies. Use “best”, or lift the limit.",
            )
        } else if algorithm == Algorithm::Ptas && !is_uniform {
            Some(
                "The approximation scheme needs the same load limit per slot on every disk. Use “best” with an epsilon instead.",
            )
        } else {
            None
        }
    }
}

/// One disk, or several alike.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Disk {
    /// A label for the page.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The most colors that it holds.
    pub storage: u64,
    /// The most clients that it serves.
    pub load: u64,
    /// How many such disks there are.
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub count: u64,
}

impl Disk {
    /// One disk that holds `storage` colors and serves `load` clients.
    pub fn new(storage: u64, load: u64) -> Self {
        Self { name: None, storage, load, count: 1 }
    }

    /// Whether the row has a disk that can serve anyone.
    pub(super) fn is_usable(&self) -> bool {
        self.count > 0 && self.storage > 0 && self.load > 0
    }
}

/// An item that clients ask for, such as a video or a shard. Each copy takes one slot of a disk's storage.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Color {
    /// A label for the page.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The clients who ask for it.
    pub demand: u64,
}

impl Color {
    /// A color that `demand` clients ask for.
    pub fn new(demand: u64) -> Self {
        Self { name: None, demand }
    }
}

/// A copy of a color on a disk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Replica {
    /// The disk's index, after each `count` is expanded.
    pub disk: usize,
    /// The color's index.
    pub color: usize,
}

impl Replica {
    /// A copy of `color` on `disk`.
    pub fn new(disk: usize, color: usize) -> Self {
        Self { disk, color }
    }
}

/// A way to place the colors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Algorithm {
    /// Searches for the optimum and for a proof of it.
    #[default]
    Best,
    /// One pass over the disks, in O((N + M) log(N + M)).
    SlidingWindow,
    /// The approximation scheme, for a few disks that have the same load per slot.
    Ptas,
}

fn one() -> u64 {
    1
}

fn is_one(number: &u64) -> bool {
    *number == 1
}
