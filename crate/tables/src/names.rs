//! The names by which a layout refers to disks and colors.

use std::collections::BTreeMap;

use diskfit_core::{Error, Result, limits, words::quoted};

use super::instance::Instance;

/// Takes off the apostrophe that keeps a spreadsheet from running a name as a formula.
pub(super) fn unguarded(name: &str) -> &str {
    name.strip_prefix('\'').filter(|name| name.starts_with(['=', '+', '-', '@'])).unwrap_or(name)
}

/// The index of each disk or color, by the name that the page shows for it.
#[derive(Default)]
pub(super) struct Names {
    /// `None` for a name that several have.
    indexes: BTreeMap<String, Option<usize>>,
    count: usize,
}

impl Names {
    pub(super) fn new(names: Vec<String>) -> Self {
        let (mut indexes, count) = (BTreeMap::new(), names.len());
        for (index, name) in names.into_iter().enumerate() {
            let index = Some(index).filter(|_| !indexes.contains_key(&name));
            indexes.insert(name, index);
        }
        Self { indexes, count }
    }

    pub(super) fn index_of(&self, name: &str) -> Option<usize> {
        *self.indexes.get(name)?
    }

    pub(super) fn find(&self, cell: &str, noun: &str) -> Result<usize> {
        let by_index = || cell.parse().ok().filter(|&index| index < self.count);
        let name = unguarded(cell);
        let spellings = [name.to_owned(), name.replace('\u{a0}', " ")];
        let found = spellings.iter().find_map(|name| self.indexes.get(name)).copied().unwrap_or_else(by_index);
        found.ok_or_else(|| {
            Error::unreadable(format!(
                "{} does not name exactly one {noun}. Use its name, or its index from 0.",
                quoted(cell)
            ))
        })
    }
}

/// The names that the page shows for the disks, after `count` is expanded, and for the items.
pub(super) fn names_in(instance: Option<&Instance>) -> Result<[Vec<String>; 2]> {
    match instance {
        Some(Instance::Placement(placement)) => {
            let disks = placement.disks.iter().map(|disk| (&disk.name, disk.count));
            shown(disks, "Disk", placement.colors.iter().map(|color| &color.name))
        }
        Some(Instance::Replicas(cluster)) => cluster_names(cluster),
        _ => Err(nothing_to_lay_out()),
    }
}

pub(super) fn nothing_to_lay_out() -> Error {
    Error::unreadable("A layout names disks and items. Read those first.")
}

pub(super) fn cluster_names(cluster: &diskfit_replicas::Instance) -> Result<[Vec<String>; 2]> {
    let nodes = cluster.disks.iter().map(|disk| (&disk.name, disk.count));
    shown(nodes, "Node", cluster.colors.iter().map(|color| &color.name))
}

/// A disk without a name is called by `noun` and its number.
fn shown<'a>(
    rows: impl Iterator<Item = (&'a Option<String>, u64)>,
    noun: &str,
    items: impl Iterator<Item = &'a Option<String>>,
) -> Result<[Vec<String>; 2]> {
    let mut disks = Vec::new();
    for (name, count) in rows {
        limits::check("disks", count.saturating_add(disks.len() as u64), limits::DISKS, "disks")?;
        for copy in 1..=count {
            disks.push(match name {
                Some(name) if count == 1 => name.clone(),
                Some(name) => format!("{name} {copy}"),
                None => format!("{noun} {}", disks.len() + 1),
            });
        }
    }
    let name = |(name, number): (&Option<String>, u64)| name.clone().unwrap_or_else(|| format!("Item {number}"));
    Ok([disks, items.zip(1..).map(name).collect()])
}

/// The layout of `old` with the indexes that its names have in `new`. A copy goes if its disk or its item has gone.
pub(super) fn carried_layout(old: &Instance, new: &Instance) -> Vec<(usize, usize)> {
    let [old_disks, old_items] = names_in(Some(old)).unwrap_or_default();
    let [disks, items] = names_in(Some(new)).unwrap_or_default().map(Names::new);
    let carry = |(disk, item): (usize, usize)| {
        Some((disks.index_of(old_disks.get(disk)?)?, items.index_of(old_items.get(item)?)?))
    };
    old.layout().into_iter().filter_map(carry).collect()
}
