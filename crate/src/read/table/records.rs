//! Rows to the part of an instance that they replace.

use std::collections::BTreeMap;

use super::{
    columns::{Columns, Kind},
    headings::Role,
    rows::Row,
    values::Marks,
};
use crate::{
    Error, Instance, Result,
    btrfs::{self, Device, Profile},
    limits,
    placement::{self, Color, Disk, Replica},
    read::Reading,
    words::quoted,
};

/// The instance being filled in.
pub(super) enum Records<'a> {
    Pool(btrfs::Instance),
    /// `laid_out` is the old instance, if it has a layout to carry over.
    Placement {
        instance: placement::Instance,
        laid_out: Option<&'a placement::Instance>,
        disks: Names,
        colors: Names,
    },
}

impl<'a> Records<'a> {
    /// `into` with the part that a table of this kind holds emptied.
    pub(super) fn new(kind: Kind, into: Option<&'a Instance>) -> Result<Self> {
        let mut instance = match (kind, into) {
            (Kind::Devices, Some(Instance::Btrfs(pool))) => return Ok(Self::Pool(pool.with_devices(Vec::new()))),
            (Kind::Devices, _) => return Ok(Self::Pool(btrfs::Instance::new([], Profile::Single))),
            (_, Some(Instance::Placement(instance))) => instance.clone(),
            (Kind::Layout, _) => return Err(Error::unreadable("A layout names disks and colors. Read those first.")),
            _ => placement::Instance::new([], []),
        };
        let (mut disks, mut colors) = (Names::default(), Names::default());
        let laid_out = match into {
            Some(Instance::Placement(old)) if kind != Kind::Layout && !old.layout.is_empty() => Some(old),
            _ => None,
        };
        instance.layout.clear();
        match kind {
            Kind::Disks => instance.disks.clear(),
            Kind::Colors => instance.colors.clear(),
            _ => [disks, colors] = names_in(&instance)?.map(Names::new),
        }
        Ok(Self::Placement { instance, laid_out, disks, colors })
    }

    pub(super) fn add(&mut self, row: &Row, columns: &Columns, marks: Marks) -> Result<()> {
        let cell = |role| columns.cell(row, role).unwrap_or_default();
        let filled = |role| Some(cell(role)).filter(|cell| !cell.is_empty());
        let name = filled(Role::Name).map(|name| unguarded(name).to_owned());
        let count = filled(Role::Count).map_or(Ok(1), |count| marks.whole(count, "count"))?;
        match (self, columns.kind) {
            (Self::Pool(pool), _) => {
                let size = |role| marks.size(cell(role), columns.unit(row, role).or(columns.unit(row, Role::Size)));
                let used = filled(Role::Used).map(|_| size(Role::Used)).transpose()?;
                let device = Device { name, used, ..Device::new(size(Role::Size)?) };
                limits::check("", pool.devices.len() as u64 + count, limits::DEVICES, "devices")?;
                pool.devices.extend((0..count).map(|_| device.clone()));
            }
            (Self::Placement { instance, .. }, Kind::Disks) => {
                limits::check("", instance.disks.len() as u64 + count.max(1), limits::DISKS, "disks")?;
                let disk =
                    Disk::new(marks.whole(cell(Role::Storage), "storage")?, marks.whole(cell(Role::Load), "load")?);
                instance.disks.push(Disk { name, count, ..disk });
            }
            (Self::Placement { instance, .. }, Kind::Colors) => {
                limits::check("", instance.colors.len() as u64 + 1, limits::COLORS, "colors")?;
                instance.colors.push(Color { name, ..Color::new(marks.whole(cell(Role::Demand), "demand")?) });
            }
            (Self::Placement { instance, disks, colors, .. }, _) => {
                limits::check("", instance.layout.len() as u64 + 1, limits::REPLICAS, "replicas")?;
                instance.layout.push(Replica::new(
                    disks.find(cell(Role::Disk), "disk")?,
                    colors.find(cell(Role::Color), "color")?,
                ));
            }
        }
        Ok(())
    }

    pub(super) fn into_reading(self, understood: String) -> Reading {
        match self {
            Self::Pool(pool) => {
                let profile = format!("The table names no profile, so the data is {}.", pool.data.name());
                Reading { notes: vec![understood, profile], instance: Instance::Btrfs(pool), choices: Vec::new() }
            }
            Self::Placement { mut instance, laid_out, .. } => {
                if let Some(layout) = laid_out.and_then(|old| carried_layout(old, &instance)) {
                    instance.layout = layout;
                }
                let lost_layout = laid_out.is_some() && instance.layout.is_empty();
                let mut reading = Reading::new(Instance::Placement(instance), understood);
                reading.notes.extend(
                    lost_layout.then(|| "Your own layout used names that this table lacks, so it is gone.".into()),
                );
                reading
            }
        }
    }
}

/// Takes off the apostrophe that keeps a spreadsheet from running a name as a formula.
fn unguarded(name: &str) -> &str {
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
    fn new(names: Vec<String>) -> Self {
        let (mut indexes, count) = (BTreeMap::new(), names.len());
        for (index, name) in names.into_iter().enumerate() {
            let index = Some(index).filter(|_| !indexes.contains_key(&name));
            indexes.insert(name, index);
        }
        Self { indexes, count }
    }

    fn find(&self, cell: &str, noun: &str) -> Result<usize> {
        let by_index = || cell.parse().ok().filter(|&index| index < self.count);
        let found = self.indexes.get(unguarded(cell)).copied().unwrap_or_else(by_index);
        found.ok_or_else(|| {
            Error::unreadable(format!(
                "{} is not one {noun} of this instance. Use its name, or its index from 0.",
                quoted(cell)
            ))
        })
    }
}

/// The names that the page shows for the disks, after `count` is expanded, and for the colors.
fn names_in(instance: &placement::Instance) -> Result<[Vec<String>; 2]> {
    let mut disks = Vec::new();
    for disk in &instance.disks {
        limits::check("disks", disk.count.saturating_add(disks.len() as u64), limits::DISKS, "disks")?;
        for copy in 1..=disk.count {
            disks.push(match &disk.name {
                Some(name) if disk.count == 1 => name.clone(),
                Some(name) => format!("{name} {copy}"),
                None => format!("Disk {}", disks.len() + 1),
            });
        }
    }
    let name = |(color, number): (&Color, u64)| color.name.clone().unwrap_or_else(|| format!("Color {number}"));
    Ok([disks, instance.colors.iter().zip(1..).map(name).collect()])
}

/// The layout of `old` with the indexes that its names have in `new`, if they are all still there.
fn carried_layout(old: &placement::Instance, new: &placement::Instance) -> Option<Vec<Replica>> {
    let ([old_disks, old_colors], [disks, colors]) = (names_in(old).ok()?, names_in(new).ok()?.map(Names::new));
    let index = |names: &Names, name: Option<&String>| *names.indexes.get(name?)?;
    let carry = |replica: &Replica| {
        Some(Replica::new(index(&disks, old_disks.get(replica.disk))?, index(&colors, old_colors.get(replica.color))?))
    };
    old.layout.iter().map(carry).collect()
}
