//! One row to one disk, item, copy or partition.

use diskfit_btrfs::Device;
use diskfit_core::{
    Error, Result, Size,
    words::{counted, quoted},
};
use diskfit_partitions::{Amount, PartitionType, Request};

use super::{
    cell::{self, Figure},
    column::Column,
    headings::Meaning,
    labels::Label,
    marks,
    names::{Names, unguarded},
    options::{ColumnRole as Role, TableKind},
    record::{Node, Record, Shard},
    rows::Row,
    totals::Tally,
    units::{Unit, as_written, power_named},
    values::{Marks, Rate},
};

/// Reads the rows of a table whose columns have their roles.
pub(super) struct RowReader<'a> {
    pub(super) kind: TableKind,
    pub(super) roles: &'a [Role],
    marks: Marks,
    columns: &'a [Column],
    /// For each column, the unit of sizes without one.
    units: Vec<Option<String>>,

    /// The column of names, which is that of the sizes if those stand in the names.
    name_place: Option<usize>,
    /// Of the disks and of the colors, for a layout.
    names: [Names; 2],
}

impl<'a> RowReader<'a> {
    pub(super) fn new(kind: TableKind, roles: &'a [Role], columns: &'a [Column], marks: Marks) -> Self {
        let units = columns.iter().map(|column| column.heading.size_unit().map(Into::into)).collect();

        let place = |role| roles.iter().position(|&given| given == role);
        let name_place = place(Role::Name).or(place(Role::Size).filter(|&at| columns[at].names_sizes));
        Self { kind, roles, marks, columns, units, name_place, names: Default::default() }
    }

    pub(super) fn with_unit(mut self, unit: Option<&String>) -> Self {
        self.units.iter_mut().for_each(|own| *own = unit.cloned().or(own.take()));
        self
    }

    pub(super) fn with_names(self, names: [Names; 2]) -> Self {
        Self { names, ..self }
    }

    fn place(&self, role: Role) -> Option<usize> {
        self.roles.iter().position(|&given| given == role)
    }

    pub(super) fn cell<'r>(&self, row: &'r Row, role: Role) -> &'r str {
        self.place(role).map_or("", |at| row.cell(at))
    }

    fn filled<'r>(&self, row: &'r Row, role: Role) -> Option<&'r str> {
        Some(self.cell(row, role)).filter(|cell| !cell.is_empty())
    }

    /// A count in the name, as in `3x Red`, with the name that is left. Only disks have one.
    fn counted_name<'r>(&self, row: &'r Row) -> Option<(u64, &'r str)> {
        let may_count = matches!(self.kind, TableKind::Btrfs | TableKind::Disks | TableKind::Nodes)
            && self.filled(row, Role::Count).is_none();
        cell::multiplied(self.cell(row, Role::Name)).filter(|_| may_count)
    }

    pub(super) fn name(&self, row: &Row) -> Option<String> {
        let first = self.name_place?;
        let mut name = unguarded(self.counted_name(row).map_or(row.cell(first), |(_, name)| name)).to_owned();
        for at in (first + 1..self.roles.len()).filter(|&at| self.roles[at] == Role::Name && !row.cell(at).is_empty()) {
            name.extend(["-", row.cell(at)]);
        }
        Some(name).filter(|name| !name.is_empty())
    }

    /// Whether a name should stand for one row. Disks may share a model, and a list of copies repeats its items.
    pub(super) fn names_are_unique(&self) -> bool {
        let Some(names) = self.place(Role::Name).map(|at| &self.columns[at]) else { return false };
        let is_model = names.has_any(&[Meaning::Model, Meaning::Brand]);
        let has_serials = || {
            self.columns
                .iter()
                .any(|c| c.has_any(&[Meaning::Serial, Meaning::Bay]) && c.distinct_cells() == c.cells.len())
        };
        match self.kind {
            TableKind::Btrfs | TableKind::Disks | TableKind::Nodes => !is_model && !has_serials(),
            _ => self.place(Role::Disk).is_none(),
        }
    }

    /// Whether a figure that the row cannot do without is blank.
    pub(super) fn lacks_figure(&self, row: &Row) -> bool {
        let is_needed = |role| matches!(role, Role::Size | Role::Slots | Role::Load | Role::Demand);
        (0..self.roles.len()).any(|at| is_needed(self.roles[at]) && cell::is_blank(row.cell(at)))
    }

    /// A column whose cell is empty, and for which a default was taken.
    pub(super) fn empty_cell(&self, row: &Row) -> Option<usize> {
        let is_counted = self.filled(row, Role::Total).is_some() && self.filled(row, Role::Size).is_some();
        let lacks = |&role: &Role| role != Role::Count || (!is_counted && matches!(self.count(row), Ok(None)));
        let places =
            [Role::Count, Role::Copies, Role::Zone].into_iter().filter(lacks).filter_map(|role| self.place(role));
        places.into_iter().find(|&at| row.cell(at).is_empty())
    }

    /// Gives each empty cell the value above it. A row's total and used space are its own.
    pub(super) fn fill(&self, row: &mut Row, above: &Row) {
        if row.is_note() || Label::of(row) > Label::Plain {
            return;
        }
        row.cells.resize(row.cells.len().max(self.roles.len()), String::new());
        for (at, role) in self.roles.iter().enumerate() {
            if row.cells[at].is_empty() && !matches!(role, Role::Name | Role::Total | Role::Used | Role::Unused) {
                row.cells[at] = above.cell(at).into();
            }
        }
    }

    fn count(&self, row: &Row) -> Result<Option<u64>> {
        let in_size = cell::multiplied(self.cell(row, Role::Size));
        match (self.filled(row, Role::Count), in_size.or(self.counted_name(row))) {
            (Some(count), None) => self.marks.whole(count, "count").map(Some),
            (Some(_), Some(_)) => Err(Error::unreadable("This row has a count, and another in its size. Keep one.")),
            (None, inline) => Ok(inline.map(|(count, _)| count)),
        }
    }

    fn size(&self, row: &Row, role: Role) -> Result<Size> {
        let cell = self.cell(row, role);
        let cell = cell::multiplied(cell).filter(|_| self.kind == TableKind::Btrfs).map_or(cell, |(_, size)| size);
        let in_heading = |role| self.units[self.place(role)?].as_deref();
        // Copies and nodes may be measured in anything, as long as it is the same.
        let any_unit = matches!(self.kind, TableKind::Nodes | TableKind::Shards).then_some("B");
        let unit = self.filled(row, Role::Unit).or_else(|| in_heading(role)).or_else(|| in_heading(Role::Size));
        self.marks.size(cell, unit.or(any_unit))
    }

    fn rate(&self, row: &Row, role: Role, what: &str) -> Result<Rate> {
        let (power, bit_rate) = match self.place(role).and_then(|at| self.columns[at].heading.unit.as_ref()) {
            Some(&Unit::Power(power)) => (power, None),
            Some(Unit::Size(letter)) => (power_named(&letter.to_ascii_lowercase()).unwrap_or(0), None),
            Some(&Unit::Rate(bits)) => (0, bits),
            _ => (0, None),
        };
        let rate = self.marks.rate(self.cell(row, role), power, what)?;
        Ok(Rate { bit_rate: rate.bit_rate.or(bit_rate), ..rate })
    }

    pub(super) fn record(&self, row: &Row) -> Result<Record> {
        if row.has_stray_quote {
            return Err(Error::unreadable(
                "A quote opens here and does not close in its cell. Close it, or take it out.",
            ));
        }
        if row.cells.iter().skip(self.roles.len()).any(|cell| !cell.is_empty()) {
            let (cells, columns) = (row.cells.len(), counted(self.roles.len() as u64, "column"));
            return Err(Error::unreadable(format!(
                "This row has {cells} cells, and the table has {columns}. Put quotes round a cell that holds the separator."
            )));
        }
        Ok(match self.kind {
            TableKind::Btrfs => self.devices(row)?,
            TableKind::Disks => Record::Disks {
                slots: self.marks.whole(self.cell(row, Role::Slots), "number of slots")?,
                load: self.rate(row, Role::Load, "load")?,
                count: self.count(row)?.unwrap_or(1),
            },
            TableKind::Colors => Record::Color(self.rate(row, Role::Demand, "demand")?),
            TableKind::Layout => Record::Replica(
                self.names[0].find(self.cell(row, Role::Disk), "disk")?,
                self.names[1].find(self.cell(row, Role::Color), "item")?,
            ),
            TableKind::Nodes => Record::Node(Box::new(Node {
                storage: self.place(Role::Size).map(|_| self.size(row, Role::Size)).transpose()?,
                load: self.place(Role::Load).map(|_| self.rate(row, Role::Load, "load")).transpose()?,
                count: self.count(row)?.unwrap_or(1),
                zone: self.filled(row, Role::Zone).map(|zone| unguarded(zone).into()),
                drain: self.filled(row, Role::Drain).map_or(Ok(false), marks::yes_or_no)?,
            })),
            TableKind::Shards => self.shard(row)?,
            TableKind::Partitions => self.partition(row)?,
        })
    }

    /// Of size, count and total, any two give the third.
    fn devices(&self, row: &Row) -> Result<Record> {
        let total = || self.size(row, Role::Total).map(|total| total.bytes());
        let (size, count) = match (self.place(Role::Size), self.count(row)?) {
            (None, None | Some(0 | 1)) => (self.size(row, Role::Total)?, self.count(row)?.unwrap_or(1)),
            (None, Some(count)) => (as_written(total()? / count), count),
            (Some(_), None) if self.filled(row, Role::Total).is_some() => {
                let size = self.size(row, Role::Size)?;
                let count = total()? as f64 / size.bytes().max(1) as f64;
                if (count - count.round()).abs() > count / 100.0 {
                    return Err(Error::unreadable(
                        "The total is not a multiple of the size. Correct it, or add a count.",
                    ));
                }
                (size, count.round() as u64)
            }
            (Some(_), count) => (self.size(row, Role::Size)?, count.unwrap_or(1)),
        };
        if size.bytes() == 0 {
            return Err(Error::unreadable("The size is 0. Give the disk’s size, or leave the row out."));
        }
        let used = self.filled(row, Role::Used).map(|_| self.size(row, Role::Used)).transpose()?;
        let mut device = Box::new(Device::new(size));
        device.used = used;
        Ok(Record::Devices { device, count })
    }

    fn shard(&self, row: &Row) -> Result<Record> {
        let copies =
            self.filled(row, Role::Copies).map(|cell| self.marks.whole(cell, "number of copies")).transpose()?;
        if copies == Some(0) {
            return Err(Error::unreadable("An item needs at least one copy. Count the primary as one of them."));
        }
        Ok(Record::Shard(Box::new(Shard {
            size: self.place(Role::Size).map(|_| self.size(row, Role::Size)).transpose()?,
            demand: self.place(Role::Demand).map(|_| self.rate(row, Role::Demand, "demand")).transpose()?,
            copies: copies.unwrap_or(1),
            node: self.filled(row, Role::Disk).map(|node| unguarded(node).into()),
        })))
    }

    fn partition(&self, row: &Row) -> Result<Record> {
        let (size, bytes): (Amount, _) = match self.cell(row, Role::Size) {
            // As in parted, 100% is the end of the disk.
            cell if cell::is_rest(cell) || cell == "100%" => ("rest".parse()?, None),
            cell if cell.ends_with('%') => (cell.parse()?, None),
            _ => self.size(row, Role::Size).map(|size| (size.clone().into(), Some(size.bytes())))?,
        };
        let by_name = cell::partition_type(self.cell(row, Role::Name));
        let partition_type = match self.filled(row, Role::Type).map(|cell| (cell, cell::partition_type(cell))) {
            // The EFI system partition holds FAT32, and firmware finds it by its own type.
            Some((_, Some(PartitionType::Fat32))) if by_name == Some(PartitionType::Efi) => PartitionType::Efi,
            Some((_, Some(named))) => named,
            Some((cell, None)) => {
                let known = "linux, efi, swap, lvm, raid, windows, fat32, bios-boot, or a file system such as ext4";
                return Err(Error::unreadable(format!("{} is not a type of partition. Write {known}.", quoted(cell))));
            }
            None => {
                by_name.filter(|named| matches!(named, PartitionType::Efi | PartitionType::Swap)).unwrap_or_default()
            }
        };
        let mut request = Request::new(size);
        request.partition_type = partition_type;
        Ok(Record::Partition { request: Box::new(request), bytes })
    }

    /// The numbers that a total would add up. A row of totals need not be a whole record.
    pub(super) fn tally(&self, row: &Row, record: Option<&Record>) -> Tally {
        let bytes = |role| self.filled(row, role).and_then(|_| self.size(row, role).ok()).map(|s| s.bytes() as f64);
        let plain = |role| Figure::parse(self.cell(row, role)).map(|figure| figure.roughly(None, '.'));
        let rate = |role| self.rate(row, role, "").ok().map(|rate| rate.amount());
        let (main, other, is_rounded) = match (self.kind, record) {
            (_, Some(Record::Color(rate))) => (Some(rate.amount()), None, rate.is_rounded),
            (TableKind::Btrfs | TableKind::Partitions, _) => (bytes(Role::Size), bytes(Role::Total), true),
            (TableKind::Disks, _) => (rate(Role::Load), plain(Role::Slots), true),
            (TableKind::Nodes, _) => (bytes(Role::Size), rate(Role::Load), true),
            (TableKind::Shards, _) => (bytes(Role::Size), rate(Role::Demand), true),
            (TableKind::Colors | TableKind::Layout, _) => (None, None, false),
        };
        // Where the table has only the second figure, that is what adds up.
        let lacks_sizes = self.kind.roles().contains(&Role::Size) && self.place(Role::Size).is_none();
        let (main, other) = if lacks_sizes { (other, None) } else { (main, other) };
        let count = self.count(row).ok().flatten().map(|count| count as f64);
        let [main, count, other] = [main, count, other].map(|figure| figure.unwrap_or(f64::NAN));
        Tally { label: Label::of(row), main, count, other, is_rounded }
    }
}
