//! Rows to the part of an instance that they replace.

use std::collections::BTreeMap;

use super::{
    columns::{Columns, Kind, Role},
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
pub(super) enum Records {
    Pool(btrfs::Instance),
    Placement { instance: placement::Instance, lost_layout: bool, disks: Names, colors: Names },
}

impl Records {
    /// `into` with the part that a table of this kind holds emptied.
    pub(super) fn new(kind: Kind, into: Option<&Instance>) -> Result<Self> {
        let mut instance = match (kind, into) {
            (Kind::Devices, Some(Instance::Btrfs(pool))) => return Ok(Self::Pool(pool.with_devices(Vec::new()))),
            (Kind::Devices, _) => return Ok(Self::Pool(btrfs::Instance::new([], Profile::Single))),
            (_, Some(Instance::Placement(instance))) => instance.clone(),
            (Kind::Layout, _) => return Err(Error::unreadable("A layout names disks and colors. Read those first.")),
            _ => placement::Instance::new([], []),
        };
        let (mut disks, mut colors) = (Names::default(), Names::default());
        let lost_layout = !std::mem::take(&mut instance.layout).is_empty() && kind != Kind::Layout;
        match kind {
            Kind::Disks => instance.disks.clear(),
            Kind::Colors => instance.colors.clear(),
            _ => (disks, colors) = (Names::of_disks(&instance.disks)?, Names::of_colors(&instance.colors)),
        }
        Ok(Self::Placement { instance, lost_layout, disks, colors })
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
            Self::Placement { instance, lost_layout, .. } => {
                let mut reading = Reading::new(Instance::Placement(instance), understood);
                reading
                    .notes
                    .extend(lost_layout.then(|| "Your own layout was for the old table, so it is gone.".into()));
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
    fn push(&mut self, name: String) {
        let index = Some(self.count).filter(|_| !self.indexes.contains_key(&name));
        self.indexes.insert(name, index);
        self.count += 1;
    }

    fn of_disks(disks: &[Disk]) -> Result<Self> {
        let mut names = Self::default();
        for disk in disks {
            limits::check("disks", disk.count.saturating_add(names.count as u64), limits::DISKS, "disks")?;
            for copy in 1..=disk.count {
                names.push(match &disk.name {
                    Some(name) if disk.count == 1 => name.clone(),
                    Some(name) => format!("{name} {copy}"),
                    None => format!("Disk {}", names.count + 1),
                });
            }
        }
        Ok(names)
    }

    fn of_colors(colors: &[Color]) -> Self {
        let mut names = Self::default();
        for color in colors {
            names.push(color.name.clone().unwrap_or_else(|| format!("Color {}", names.count + 1)));
        }
        names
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
