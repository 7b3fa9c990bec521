//! What a caller may say about a table, and what it is told in return.

#![deny(missing_docs)]

use diskfit_core::{assumption::Part, words::quoted};
use serde::{Deserialize, Serialize};

/// What a table lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum TableKind {
    /// The disks of a btrfs pool.
    Btrfs,
    /// The disks of a placement.
    Disks,
    /// The items of a placement.
    Colors,
    /// Which disk of a placement holds which item.
    Layout,
    /// Partitions to add.
    Partitions,
    /// The nodes of the kind `replicas`.
    Nodes,
    /// The items of the kind `replicas`, with their sizes and copies.
    Shards,
}

impl TableKind {
    /// Of two kinds that suit a table equally well, the earlier is taken.
    pub(super) const ALL: [Self; 7] =
        [Self::Layout, Self::Btrfs, Self::Partitions, Self::Disks, Self::Colors, Self::Shards, Self::Nodes];

    /// A table of this kind must have one role from each of these lists. Bare figures go to the first of a list.
    pub(super) fn needs(self) -> &'static [&'static [ColumnRole]] {
        use ColumnRole::*;
        match self {
            Self::Btrfs => &[&[Size, Total]],
            Self::Partitions => &[&[Size]],
            Self::Disks => &[&[Load], &[Slots]],
            Self::Colors => &[&[Demand]],
            Self::Layout => &[&[Disk], &[Color]],
            Self::Nodes => &[&[Load, Size]],
            Self::Shards => &[&[Demand, Size]],
        }
    }

    /// A role that it needs and that no column has.
    pub(super) fn lacking(self, roles: &[ColumnRole]) -> Option<ColumnRole> {
        self.needs().iter().find(|needed| !needed.iter().any(|role| roles.contains(role))).map(|needed| needed[0])
    }

    pub(super) fn lists_items(self) -> bool {
        matches!(self, Self::Colors | Self::Shards)
    }

    /// What its rows are, as in "read as btrfs disks".
    pub(super) fn words(self) -> &'static str {
        match self {
            Self::Btrfs => "btrfs disks",
            Self::Disks => "servers with slots",
            Self::Colors => "items to place",
            Self::Layout => "today's layout",
            Self::Partitions => "partitions to add",
            Self::Nodes => "nodes with storage",
            Self::Shards => "items with sizes and copies",
        }
    }

    /// Every role that its columns can have.
    pub(super) fn roles(self) -> &'static [ColumnRole] {
        use ColumnRole::*;
        match self {
            Self::Btrfs => &[Name, Size, Count, Total, Used, Unit, Unused],
            Self::Disks => &[Name, Slots, Load, Count, Total, Unused],
            Self::Colors => &[Name, Demand, Unused],
            Self::Layout => &[Disk, Color, Unused],
            Self::Partitions => &[Name, Type, Size, Unit, Unused],
            Self::Nodes => &[Name, Size, Load, Count, Zone, Drain, Unit, Unused],
            Self::Shards => &[Name, Size, Demand, Copies, Disk, Unit, Unused],
        }
    }

    /// The part of an instance that it fills.
    #[doc(hidden)]
    pub fn part(self) -> Part {
        match self {
            Self::Btrfs => Part::Devices,
            Self::Disks | Self::Nodes => Part::Disks,
            Self::Colors | Self::Shards => Part::Colors,
            Self::Layout => Part::Layout,
            Self::Partitions => Part::Requests,
        }
    }
}

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ColumnRole {
    /// The row's name. Several such columns are joined with hyphens.
    Name,
    /// The size of one disk, partition or copy.
    Size,
    /// How many such disks there are.
    Count,
    /// A figure for all of a row's disks together. It stands in for a missing size or count of btrfs disks.
    Total,
    /// The allocated part of a btrfs disk.
    Used,
    /// The unit of the row's sizes.
    Unit,
    /// How many items a disk holds.
    Slots,
    /// How many clients a disk serves.
    Load,
    /// How many clients ask for an item.
    Demand,
    /// In a layout, the disk's name or index. In a list of copies, the node that holds this one.
    Disk,
    /// In a layout, the item's name or index.
    Color,
    /// A partition's type or file system.
    Type,
    /// Nothing that is read.
    Unused,
    /// How many copies an item has in all.
    Copies,
    /// A node's zone or rack.
    Zone,
    /// Whether a node is to be emptied.
    Drain,
}

impl ColumnRole {
    /// What such a column gives, as in "sizes from column 2".
    pub(super) fn gives(self) -> &'static str {
        match self {
            Self::Name => "names",
            Self::Size => "sizes",
            Self::Count => "counts",
            Self::Total => "row totals",
            Self::Used => "used space",
            Self::Unit => "units",
            Self::Slots => "slots",
            Self::Load => "load limits",
            Self::Demand => "demand",
            Self::Disk => "disks",
            Self::Color => "colors",
            Self::Type => "types",
            Self::Copies => "copies",
            Self::Zone => "zones",
            Self::Drain => "the nodes to drain",
            Self::Unused => "nothing",
        }
    }
}

/// Corrections to how a table is read. Whatever is left out is worked out from the table.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TableOptions {
    /// What the table lists.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<TableKind>,
    /// The role of each column, from the left. Any further columns are unused.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub columns: Vec<ColumnRole>,
    /// Lines to read although they look like totals or headings, counted from 1.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub keep: Vec<u32>,
    /// Lines to leave out, counted from 1.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub skip: Vec<u32>,
    /// The unit of sizes that have none, such as `TB` or `sectors`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
    /// The decimal mark: a point or a comma.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub decimal: Option<char>,
    /// The name of the sheet to read, in a workbook.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// The code page of a file that is not Unicode, such as `windows-1251`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub encoding: Option<String>,
    /// Which of several tables to read, counted from 1: from left to right, and then downwards.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub tables: Vec<u32>,
    /// The table is laid across, with its headings in the first column. `keep` and `skip` then count columns.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub across: Option<bool>,
    /// Items of one name are added up.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub merge: Option<bool>,
    /// An empty cell repeats the one above it, as where cells were merged.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fill: Option<bool>,
}

/// How a table was read, for a person to check.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct TableReading {
    /// What it was taken to list, if that could be told.
    pub kind: Option<TableKind>,
    /// Each column's heading, which may be empty.
    pub headings: Vec<String>,
    /// Each column's role.
    pub columns: Vec<ColumnRole>,
    /// The roles that a column can have in a table of this kind.
    pub(crate) roles: Vec<ColumnRole>,
    /// The first rows, and the first few that were left out or are in doubt.
    pub rows: Vec<TableRow>,
    /// How many rows below the headings were read.
    pub(crate) rows_read: usize,
    /// How many were left out.
    pub(crate) rows_left_out: usize,
    /// What they come to, such as `5 btrfs disks, 44 TB in all`. Empty if the table was refused.
    pub total: String,
    /// What the user must settle, if the table was refused because several columns could have one role.
    pub question: Option<TableQuestion>,
    /// What could change the answer. Each is also a warning in the instance.
    pub doubts: Vec<TableDoubt>,
    /// It was a JSON list, so a row's `line` is the number of a record.
    pub records: bool,
    /// It was read across, so a row's `line` is the number of a column.
    pub across: bool,
    /// Some size has no unit, so the option `unit` matters.
    pub(crate) needs_unit: bool,
    /// Some number, such as `1.500`, has two readings, so the option `decimal` matters.
    pub(crate) needs_decimal: bool,
    /// The workbook's sheets that hold anything.
    pub sheets: Vec<String>,
    /// The one that was read.
    pub sheet: Option<String>,
    /// The code page, if the text was not Unicode.
    pub encoding: Option<String>,
}

impl TableReading {
    /// Adds the doubt that other sheets hold tables too. Each is given by its name and what it comes to.
    #[doc(hidden)]
    pub fn offer_sheets(&mut self, message: &str, assumption: usize, sheets: &[(&str, String)]) {
        let answer = |(name, total): &(&str, String)| TableAnswer {
            label: format!("Read {}: {total}", quoted(name)),
            options: TableOptions { sheet: Some((*name).into()), ..TableOptions::default() },
        };
        self.doubts.push(TableDoubt {
            message: message.into(),
            assumption,
            corrections: sheets.iter().map(answer).collect(),
        });
    }
}

/// A row of a [`TableReading`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct TableRow {
    /// Its line in the text, or its row in the sheet, counted from 1.
    pub line: u32,
    /// Its cells, with long ones cut short.
    pub cells: Vec<String>,
    /// Why it was left out, if it was: `a total`, say.
    pub left_out: Option<String>,
}

/// Something in a table that could change the answer.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct TableDoubt {
    /// What it is, where it is, and what was done about it.
    pub message: String,
    /// The index of its note in the instance's `assumed`.
    pub assumption: usize,
    /// The other ways to read it.
    pub corrections: Vec<TableAnswer>,
}

/// A role that diskfit cannot give to a column without guessing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct TableQuestion {
    /// The role.
    pub role: ColumnRole,
    /// The columns that could have it, counted from 0.
    pub candidates: Vec<usize>,
    /// A reading for each of the first candidates, and any that make the table another kind.
    pub answers: Vec<TableAnswer>,
}

/// One way to read a table that has several.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct TableAnswer {
    /// The reading and its total, in words.
    pub label: String,
    /// The options that select it.
    pub options: TableOptions,
}
