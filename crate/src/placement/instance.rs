//! The problem as the user states it.

use serde::{Deserialize, Serialize};

use crate::{assumption::Assumed, limits, view::View, words::quoted};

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
    /// A layout of your own, to be scored beside the result.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[serde(deserialize_with = "limits::list::<_, _, { limits::REPLICAS }>")]
    pub layout: Vec<Replica>,
    /// How to place the colors.
    #[serde(default, skip_serializing_if = "Algorithm::is_default")]
    pub algorithm: Algorithm,
    /// The share of the optimum that may be given up, above 0 and below 1. `ptas` takes 0.1 without it. `best` stops
    /// once it has proved that it is this close.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub epsilon: Option<f64>,
    /// The work allowed, as a multiple of the default.
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub effort: u64,
    /// What was guessed when the instance was read from text.
    #[serde(default, skip_serializing_if = "Assumed::is_empty")]
    pub(crate) assumed: Assumed,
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
            algorithm: Algorithm::Best,
            epsilon: None,
            effort: 1,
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

    /// Whether all disks that can serve anyone are alike.
    pub(super) fn has_identical_disks(&self) -> bool {
        let mut usable = self.disks.iter().filter(|disk| disk.count > 0 && disk.storage > 0 && disk.load > 0);
        usable.next().is_none_or(|first| usable.all(|disk| (disk.storage, disk.load) == (first.storage, first.load)))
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
    /// The approximation scheme, for a few identical disks.
    Ptas,
}

impl Algorithm {
    fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

fn one() -> u64 {
    1
}

fn is_one(number: &u64) -> bool {
    *number == 1
}
