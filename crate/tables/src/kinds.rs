//! What a table lists.
//!
//! The open tab decides, if the table can be one of its kinds. Otherwise the table's own words do: a column of names
//! headed `Server` says what the rows are. Where that leaves two kinds, the first is taken and a warning names the other.

use std::{cmp::Reverse, collections::BTreeSet};

use diskfit_core::{Error, Result};

use super::{
    assignment::Assignment,
    cell::{is_device, is_rest, partition_type},
    column::Column,
    headings::{LOADS, Meaning, SIZES},
    instance::Instance,
    names::names_in,
    options::{ColumnRole as Role, TableKind},
};

/// How well a kind suits a table that has the columns for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// It is taken only if its own tab is open, or the user chooses it.
    IfAsked,
    Possible,
    /// The table's words say so.
    Named,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub(super) kind: TableKind,
    pub(super) is_in_tab: bool,
    fit: Fit,
    /// How many questions the user would be asked.
    ties: usize,
}

impl Candidate {
    /// Whether a warning must name this kind when `taken` is read.
    pub(super) fn rivals(self, taken: Self) -> bool {
        let is_equal = (self.is_in_tab, self.fit) == (taken.is_in_tab, taken.fit) && self.fit > Fit::IfAsked;
        is_equal || (self.fit == Fit::Named && taken.fit < Fit::Named)
    }

    pub(super) fn is_likely(self) -> bool {
        self.is_in_tab || self.fit > Fit::IfAsked
    }
}

/// The kinds that a table can be, the one to take first. Never empty.
pub(super) fn candidates(columns: &[Column], into: Option<&Instance>, tab: Option<&str>) -> Result<Vec<Candidate>> {
    let subject = Subject::of(columns, into);
    let has_positions = columns.iter().any(|column| column.is_numeric && column.has(Meaning::Position));
    if has_positions && subject != Subject::Items && columns.iter().any(Column::is_size) {
        return Err(Error::unreadable(
            "This lists where partitions lie, in a form that diskfit does not know. Paste the output of \
             sudo sfdisk -d /dev/sdX. To plan new partitions, leave out the columns of positions.",
        ));
    }
    let candidate = |kind: TableKind| {
        let table = Some(Assignment::new(kind, columns, false)).filter(Assignment::is_possible)?;
        let fit = fit(&table, subject, tab == Some("replicas"))?;
        Some(Candidate { kind, is_in_tab: kinds_of_tab(tab).contains(&kind), fit, ties: table.ties.len() })
    };
    let mut found: Vec<Candidate> = TableKind::ALL.into_iter().filter_map(candidate).collect();
    diskfit_core::sort::by_key(&mut found, |it| (Reverse((it.is_in_tab, it.fit)), it.ties));
    match found.first() {
        Some(first) if first.is_likely() => Ok(found),
        _ if subject == Subject::Servers => Err(Error::unreadable(
            "This looks like a list of servers, and a column is missing. Each server needs a “load”, which is how many \
             clients it serves. It also needs “slots”, which is how many items it holds, or “storage” with a unit.",
        )),
        _ => Err(Error::unreadable(
            "It is unclear what this table’s columns are. Say what the table lists, or add a header such as \
             “name,size”, “name,slots,load” or “name,demand”.",
        )),
    }
}

fn kinds_of_tab(tab: Option<&str>) -> &'static [TableKind] {
    use TableKind::*;
    match tab {
        Some("btrfs") => &[Btrfs],
        Some("partitions") => &[Partitions],
        Some("placement") => &[Disks, Colors, Layout, Nodes, Shards],
        Some("replicas") => &[Nodes, Shards, Layout],
        _ => &[],
    }
}

/// `None` if the table cannot be of this kind, although it has the columns.
fn fit(table: &Assignment<'_>, subject: Subject, is_into_cluster: bool) -> Option<Fit> {
    use {Fit::*, Subject::*};
    let any = |test: fn(&Column) -> bool| table.columns.iter().any(test);
    let holds = |role, test: fn(&Column) -> bool| table.holders(role).any(test);
    let has_unit = holds(Role::Size, |it| it.is_sized || it.names_sizes)
        || holds(Role::Total, |it| it.is_sized)
        || table.is_settled(Role::Unit);
    let has_bytes = any(|column| column.is_sized && column.is_size());
    let (has_load, has_copies) = (any(Column::is_load), any(Column::is_copies));
    let named_if = |is_named: bool, otherwise| Some(if is_named { Named } else { otherwise });
    // A list of servers has no demands, unless a heading says so in that very word.
    let may_list_items = matches!(subject, Unsaid | Items) || holds(Role::Demand, |it| it.has(Meaning::Demand));
    match table.kind {
        TableKind::Btrfs if holds(Role::Size, is_open_ended) => None,
        // Bare numbers beside a load are slots or counts, and no sizes.
        TableKind::Btrfs | TableKind::Partitions if !has_unit && (has_load || has_copies) => None,
        TableKind::Btrfs if has_unit || holds(Role::Size, |it| it.has_any(SIZES)) => {
            named_if(subject == Disks, Possible)
        }
        TableKind::Btrfs => named_if(subject == Disks, IfAsked),

        TableKind::Partitions if subject != Partitions && any(Column::is_count) => None,
        TableKind::Partitions => named_if(subject == Partitions, IfAsked),

        TableKind::Disks if subject == Items || (has_bytes && !holds(Role::Slots, Column::is_slots)) => None,
        TableKind::Disks => named_if(matches!(subject, Servers | Disks), Possible),

        TableKind::Colors | TableKind::Shards if !may_list_items => None,
        TableKind::Colors if holds(Role::Demand, |it| it.has_any(LOADS)) => {
            named_if(!has_copies && !holds(Role::Demand, |it| it.has(Meaning::LoadLimit)), Possible)
        }
        TableKind::Colors if subject == Items && (has_load || !has_bytes) => named_if(!has_copies, Possible),
        TableKind::Colors if has_bytes && holds(Role::Demand, Column::is_count) => None,
        TableKind::Colors => Some(if has_bytes || any(|it| it.names_sizes) { IfAsked } else { Possible }),

        TableKind::Shards if has_copies || (subject == Items && has_unit && !has_load) => Some(Named),
        TableKind::Shards if is_into_cluster => named_if(subject == Items || has_load, IfAsked),
        TableKind::Shards => (has_load && table.is_settled(Role::Size)).then_some(IfAsked),

        TableKind::Nodes if subject == Items || has_copies => None,
        TableKind::Nodes => {
            let has_zones = table.is_settled(Role::Zone);
            let is_named = subject == Servers || (has_zones && has_load);
            let is_cluster = has_unit && !any(Column::is_slots) && (has_load || has_zones);
            if is_named && (is_cluster || is_into_cluster) {
                return Some(Named);
            }
            (is_into_cluster || (is_named && has_unit)).then_some(IfAsked)
        }

        // With other figures it is a list of items, which may name their servers. The page's own CSV has `clients`.
        TableKind::Layout => {
            let is_figure = |it: &Column| it.is_sized || it.is_slots() || (it.is_load() && !it.has(Meaning::Clients));
            let is_unknown = |it: &Column| it.is_numeric && !it.heading.is_known();
            (!any(is_figure)).then(|| if any(is_unknown) { Possible } else { Named })
        }
    }
}

/// Sizes such as `rest` and `25%`, which only partitions have.
fn is_open_ended(sizes: &Column) -> bool {
    sizes.cells.iter().any(|cell| is_rest(cell) || cell.ends_with('%'))
}

/// What the table says that its rows are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Subject {
    Unsaid,
    Items,
    Partitions,
    Disks,
    Servers,
}

impl Subject {
    /// If the headings name several kinds of thing, the most specific decides: a list of videos may say which server each is on.
    fn of(columns: &[Column], into: Option<&Instance>) -> Self {
        const PARTITIONS: &str = "boot root rootfs home swap efi esp var tmp usr recovery system";
        let any = |test: &dyn Fn(&Column) -> bool| columns.iter().any(test);
        let names = |meaning: Meaning| {
            // `Index` names search indexes, and numbers the rows of anything.
            any(&|c| c.has(meaning) && (c.is_text() || (c.is_plain() && !c.has(Meaning::Other))))
        };
        let is_partition = |cell: &str| {
            let is_mount = cell.starts_with('/') && !cell.starts_with("/dev");
            is_mount
                || PARTITIONS.split(' ').any(|name| cell.eq_ignore_ascii_case(name))
                || partition_type(cell).is_some()
        };
        let [known_disks, known_items] = names_in(into).unwrap_or_default().map(|known| are_among(columns, &known));
        let is_of_disks = names(Meaning::Disk) || any(&|c| c.mostly(is_device));
        match () {
            // A shopping list calls its disks items.
            () if (names(Meaning::Item) && !any(&|c| c.has(Meaning::Item) && c.names_sizes))
                || any(&Column::is_copies) =>
            {
                Self::Items
            }
            () if any(&|c| c.is_numeric && c.has_any(SIZES) && is_open_ended(c) && !c.is_share()) => Self::Partitions,
            () if names(Meaning::Partition) && any(&Column::is_load) => Self::Items,
            () if names(Meaning::Partition) && !names(Meaning::Disk) => Self::Partitions,
            () if is_of_disks => Self::Disks,
            () if names(Meaning::Server) || any(&Column::is_slots) => Self::Servers,
            () if known_items && !known_disks => Self::Items,
            () if known_disks && !known_items => Self::Servers,
            () if any(&|c| c.is_text() && c.mostly(is_partition))
                && any(&Column::is_size)
                && !any(&|c| c.is_count() || c.is_load()) =>
            {
                Self::Partitions
            }
            () => Self::Unsaid,
        }
    }
}

/// Whether some column's cells are mostly these names.
fn are_among(columns: &[Column], known: &[String]) -> bool {
    columns.iter().filter(|column| column.is_text()).any(|column| {
        let cells: BTreeSet<&str> = column.cells.iter().map(String::as_str).collect();
        2 * known.iter().filter(|name| cells.contains(name.as_str())).count() > cells.len()
    })
}
