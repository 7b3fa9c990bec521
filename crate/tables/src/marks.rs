//! Words that set a row apart: `failed` or `sold` beside a disk, `part` in lsblk's types, `Free` for a name.

use super::{
    cell::{is_blank, is_device},
    column::Column,
    headings::Meaning,
    options::TableKind,
    rows::Row,
};

const OUT_OF_SERVICE: &str = "failed failing dead died missing lost scrapped unplugged ordered faulty broken sold retired returned removed rma decommissioned deleted archived \
                    inactive disabled offline spare wishlist planned defekt verkauft hs vendu";
const NO_DISK: &str = "part partition lvm crypt loop rom";
/// A list of a machine's parts gives these a size too.
const MEMORY: &str = "ram memory dimm ddr3 ddr4 ddr5";
const IN_SERVICE: &str = "active ok good healthy online up running started ready installed enabled live in use service \
                          new used refurbished passed yes y true x 1 ✓ aktiv gut ja oui bon";
const YES: &str = "yes y true x 1 ✓ ja oui";
const NO: &str = "no n false 0 nein non";
/// Words of a row that sums the others up in some way. The first list may stand alone.
const SUMMARIES: [&str; 2] = [
    "used free usable available unused remaining unallocated overhead raw net capacity belegt frei verfügbar",
    "total space size storage pool after with in raid raid0 raid1 raid5 raid6 raid10 tb tib gb gib",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mark {
    /// The row may not count: `replaced the failed one`, or a status that is not known.
    Unsure,
    /// A whole cell says that it does not count.
    Out,
}

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed.eq_ignore_ascii_case(word))
}

/// A cell that answers its heading with yes or no.
pub(super) fn yes_or_no(cell: &str) -> diskfit_core::Result<bool> {
    if is_in(YES, cell) || is_in(NO, cell) || is_blank(cell) {
        return Ok(is_in(YES, cell));
    }
    Err(diskfit_core::Error::unreadable(format!("{} is neither yes nor no.", diskfit_core::words::quoted(cell))))
}

fn words(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(|c: char| c.is_whitespace() || c.is_ascii_punctuation()).filter(|word| !word.is_empty())
}

/// Whether a name is that of a figure about the table, such as `Free space` or `Usable (RAID1)`.
pub(super) fn is_summary(name: &str) -> bool {
    let [alone, beside] = SUMMARIES;
    words(name).all(|word| is_in(alone, word) || is_in(beside, word)) && words(name).any(|word| is_in(alone, word))
}

/// The columns of one table that may mark its rows.
pub(super) struct Marker<'a> {
    kind: TableKind,
    watched: Vec<(usize, &'a Column)>,
}

impl<'a> Marker<'a> {
    /// A column that marks every row alike tells none apart. Items can be called anything, so only their status counts.
    pub(super) fn new(kind: TableKind, columns: &'a [Column]) -> Self {
        let marker = Self { kind, watched: Vec::new() };
        let are_items = kind.lists_items() || kind == TableKind::Layout;
        // `Active` or `Failed` over figures counts something, unless those are only 0 and 1.
        let is_figures = |column: &Column| column.is_numeric && column.numbers().any(|number| number > 1.0);
        let may_be_status =
            |it: &Column| !it.heading.is_known() && it.cells.iter().any(|cell| is_in(OUT_OF_SERVICE, cell));
        let may_mark = |it: &Column| {
            !is_figures(it) && (!are_items || it.has_any(&[Meaning::Status, Meaning::Retired]) || may_be_status(it))
        };
        let differs = |column: &Column| column.cells.iter().any(|cell| marker.of_cell(cell, column).is_none());
        let is_status = |column: &Column| column.has(Meaning::Status) && column.distinct_cells() > 1;
        let watched = columns.iter().enumerate().filter(|(_, c)| may_mark(c) && (differs(c) || is_status(c))).collect();
        Self { watched, ..marker }
    }

    /// The row's strongest mark, with the cell that gives it and its column.
    pub(super) fn of(&self, row: &Row) -> Option<(Mark, String)> {
        let marks =
            self.watched.iter().filter_map(|&(at, column)| Some((self.of_cell(row.cell(at), column)?, at, column)));
        let (mark, at, column) = marks.max_by_key(|&(mark, ..)| mark)?;
        Some((mark, format!("{} in {}", diskfit_core::words::quoted(row.cell(at)), column.title)))
    }

    fn of_cell(&self, cell: &str, column: &Column) -> Option<Mark> {
        let is_no = is_in(NO, cell);
        let is_other_thing = match self.kind {
            TableKind::Btrfs => is_in(NO_DISK, cell),
            TableKind::Partitions => cell == "disk",
            _ => false,
        };
        match () {
            () if is_blank(cell) => None,
            () if column.has(Meaning::Retired) && is_no => None,
            () if column.has(Meaning::Retired) => Some(if is_tick_or_date(cell) { Mark::Out } else { Mark::Unsure }),
            () if is_other_thing || (is_no && column.has(Meaning::Status)) => Some(Mark::Out),
            // Only a status leaves a row out. A disk that is merely named `spare` is read, with a warning.
            () if is_in(OUT_OF_SERVICE, cell) && column.has(Meaning::Status) => Some(Mark::Out),
            () if words(cell).any(|word| is_in(OUT_OF_SERVICE, word)) => Some(Mark::Unsure),
            () if column.has(Meaning::Status)
                && !is_tick_or_date(cell)
                && !words(cell).all(|word| is_in(IN_SERVICE, word)) =>
            {
                Some(Mark::Unsure)
            }
            () if self.kind == TableKind::Btrfs && words(cell).any(|word| is_in(MEMORY, word)) => Some(Mark::Unsure),
            () => (self.kind == TableKind::Btrfs && is_part_of_another(cell, column)).then_some(Mark::Unsure),
        }
    }
}

fn is_tick_or_date(cell: &str) -> bool {
    is_in(YES, cell) || (cell.contains(['-', '/']) && !cell.contains(char::is_alphabetic))
}

/// `sda1` in a column that has `sda`.
fn is_part_of_another(cell: &str, column: &Column) -> bool {
    let name = cell.trim_start_matches(|c: char| !c.is_alphanumeric() && c != '/');
    let disk = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_disk = |other: &String| other == disk || Some(&**other) == disk.strip_suffix('p');
    is_device(name) && disk != name && column.cells.iter().any(is_disk)
}
