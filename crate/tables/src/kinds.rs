//! What a table lists.
//!
//! The open tab decides, if the table can be one of its kinds. Otherwise the table's own words do: a column of names
//! headed `Server` says what the rows are. Where that leaves two kinds, the first is taken and a warning names the other.

use std::{cmp::Reverse, collections::BTreeSet};

use diskfit_core::{Error, Result};

use super::{
    cell::{is_device, is_rest, partition_type},
    column::Column,
    figures::{is_copies, is_count, is_load, is_size},
    headings::Meaning,
    instance::Instance,
    names::names_in,
    options::{ColumnRole as Role, TableKind},
    roles::Assignment,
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
    if has_positions && subject != Subject::Items && columns.iter().any(is_size) {
        return Err(Error::unreadable(
            "This lists where partitions lie, in a form that diskfit does not know. Paste the output of \
             sudo sfdisk -d /dev/sdX. To plan new partitions, leave out the columns of positions.",
        ));
    }
    let candidate = |kind: TableKind| {
        let assignment = Assignment::of(kind, columns);
        let fit =
            kind.lacking(&assignment.roles).is_none().then(|| fit(kind, &assignment, columns, subject, tab))??;
        Some(Candidate { kind, is_in_tab: kinds_of_tab(tab).contains(&kind), fit })
    };
    let mut found: Vec<Candidate> = TableKind::ALL.into_iter().filter_map(candidate).collect();
    diskfit_core::sort::by_key(&mut found, |candidate| Reverse((candidate.is_in_tab, candidate.fit)));
    match found.first() {
        Some(first) if first.is_likely() => Ok(found),
        _ if subject == Subject::Servers => Err(Error::unreadable(
            "This looks like a list of servers. Give each its “slots”, the items that it holds, or its “storage” with a \
             unit; and its “load”, the clients that it serves.",
        )),
        _ => Err(Error::unreadable(
            "It is unclear what this table’s columns are. Add a header: name and size; name, slots, load and count; or \
             name and demand.",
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
fn fit(
    kind: TableKind,
    assignment: &Assignment<'_>,
    columns: &[Column],
    subject: Subject,
    tab: Option<&str>,
) -> Option<Fit> {
    let any = |test: &dyn Fn(&Column) -> bool| columns.iter().any(test);
    let headed =
        |role, meanings: &[Meaning]| assignment.column(role).is_some_and(|column| column.heading.has_any(meanings));
    let size = assignment.column(Role::Size).or(assignment.column(Role::Total));
    let has_unit =
        size.is_some_and(|size| size.is_sized || size.names_sizes()) || assignment.column(Role::Unit).is_some();
    let has_bytes = any(&|column| column.is_sized && is_size(column));
    let has_load = any(&is_load);
    let is_into_cluster = tab == Some("replicas");
    let named_if = |is_named: bool| Some(if is_named { Fit::Named } else { Fit::Possible });
    match kind {
        TableKind::Btrfs if size.is_some_and(is_open_ended) => None,
        // Bare numbers beside a load are slots or counts, and no sizes.
        TableKind::Btrfs | TableKind::Partitions if !has_unit && (has_load || any(&is_copies)) => None,
        TableKind::Btrfs if !has_unit && !headed(Role::Size, &[Meaning::Size]) && subject != Subject::Disks => {
            Some(Fit::IfAsked)
        }
        TableKind::Btrfs => named_if(subject == Subject::Disks),
        TableKind::Partitions if subject != Subject::Partitions && any(&is_count) => None,
        TableKind::Partitions => Some(if subject == Subject::Partitions { Fit::Named } else { Fit::IfAsked }),

        TableKind::Disks if subject == Subject::Items || (has_bytes && !headed(Role::Slots, &[Meaning::Slots])) => None,
        TableKind::Disks => named_if(matches!(subject, Subject::Servers | Subject::Disks)),

        TableKind::Colors | TableKind::Shards
            if matches!(subject, Subject::Servers | Subject::Disks | Subject::Partitions)
                && !assignment.column(Role::Demand).is_some_and(|demand| demand.heading.says("demand")) =>
        {
            None
        }
        TableKind::Colors
            if headed(Role::Demand, &[Meaning::Demand, Meaning::Load])
                || (subject == Subject::Items && (has_load || !has_bytes)) =>
        {
            named_if(!any(&is_copies) && !headed(Role::Demand, &[Meaning::Limit]))
        }
        TableKind::Colors if has_bytes && assignment.column(Role::Demand).is_some_and(is_count) => None,
        TableKind::Colors => Some(if has_bytes || any(&Column::names_sizes) { Fit::IfAsked } else { Fit::Possible }),

        TableKind::Shards if any(&is_copies) => Some(Fit::Named),
        TableKind::Shards if subject == Subject::Items && has_unit && !has_load => Some(Fit::Named),
        TableKind::Shards if is_into_cluster && (subject == Subject::Items || has_load) => Some(Fit::Named),
        TableKind::Shards => (is_into_cluster || (has_load && size.is_some())).then_some(Fit::IfAsked),

        TableKind::Nodes if subject == Subject::Items || any(&is_copies) => None,
        TableKind::Nodes => {
            let is_named = subject == Subject::Servers || assignment.column(Role::Zone).is_some_and(|_| has_load);
            let is_cluster = has_unit
                && !any(&|c| c.is_plain() && c.has(Meaning::Slots))
                && (has_load || assignment.column(Role::Zone).is_some());
            match (is_named, is_cluster || is_into_cluster) {
                (true, true) => Some(Fit::Named),
                (true, false) => has_unit.then_some(Fit::IfAsked),
                (false, _) => is_into_cluster.then_some(Fit::IfAsked),
            }
        }

        TableKind::Layout => {
            // With sizes or loads it is a list of items, which may name their servers. `clients` is in the page's own
            // CSV of a layout.
            let is_more = |c: &Column| {
                c.is_sized || (is_load(c) && !c.heading.says("clients")) || (c.is_plain() && c.has(Meaning::Slots))
            };
            (!any(&is_more)).then_some(Fit::Named)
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
            let is_id = |c: &Column| c.is_plain() && c.heading.is_known_word() && !c.heading.says("index");
            any(&|c| c.has(meaning) && !c.has(Meaning::Type) && (c.is_text() || is_id(c)))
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
            () if names(Meaning::Item) || any(&is_copies) => Self::Items,
            () if any(&|c| c.is_numeric && c.has(Meaning::Size) && is_open_ended(c) && !c.is_share()) => {
                Self::Partitions
            }
            () if names(Meaning::Partition) && any(&is_load) => Self::Items,
            () if names(Meaning::Partition) && !names(Meaning::Disk) => Self::Partitions,
            () if is_of_disks => Self::Disks,
            () if names(Meaning::Server) || any(&|c| c.is_plain() && c.has(Meaning::Slots) && !is_load(c)) => {
                Self::Servers
            }
            () if known_items != known_disks => {
                if known_items {
                    Self::Items
                } else {
                    Self::Servers
                }
            }
            () if any(&|c| c.is_text() && c.mostly(is_partition))
                && any(&is_size)
                && !any(&is_count)
                && !any(&is_load) =>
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
