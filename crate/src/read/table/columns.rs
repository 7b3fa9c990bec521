//! What each column is: from the header if there is one, and otherwise from what the cells look like.

use super::{
    headings::{Role, find, unit_in, words_of},
    number_in,
    rows::Row,
    values::{self, Marks},
};
use crate::{Error, Instance, Result, words::quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Devices,
    Disks,
    Colors,
    Layout,
}

impl Kind {
    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Devices => "btrfs disk",
            Self::Disks => "disk row",
            Self::Colors => "color",
            Self::Layout => "replica",
        }
    }
}

/// Each kind with the roles that it must have, the main one first, and those that it may have.
const KINDS: [(Kind, &[Role], &[Role]); 4] = [
    (Kind::Disks, &[Role::Load, Role::Storage], &[Role::Count, Role::Name]),
    (Kind::Devices, &[Role::Size], &[Role::Used, Role::Unit, Role::Count, Role::Name]),
    (Kind::Layout, &[Role::Disk, Role::Color], &[]),
    (Kind::Colors, &[Role::Demand], &[Role::Name]),
];

#[derive(Debug)]
pub(super) struct Columns {
    pub(super) kind: Kind,
    /// The column of each role that the table has, the main one first.
    roles: Vec<(Role, usize)>,
    header: Option<Vec<String>>,
    pub(super) width: usize,
    /// The rows above the header or the data, and the first row of data.
    pub(super) titles: usize,
    pub(super) first_row: usize,
}

impl Columns {
    /// `None` if the rows look like no table.
    pub(super) fn detect(sample: &[Row], into: Option<&Instance>) -> Result<Option<Self>> {
        let first_data = sample.iter().position(|row| row.cells.iter().any(|cell| number_in(cell).is_some()));
        // A title may hold a year, and may use the words of a header; the header is the fullest, and then the lowest.
        let headers = sample.iter().enumerate().take(first_data.map_or(sample.len(), |at| at + 4).min(20));
        let headers = headers.filter_map(|(at, row)| Self::from_header(row, at, sample.get(at + 1), into));
        match headers.max_by_key(|columns| columns.roles.len()) {
            Some(columns) => columns.check(into).map(|()| Some(columns)),
            None => first_data.map_or(Ok(None), |at| Self::from_cells(sample, at, into)),
        }
    }

    /// Refuses headers whose numbers would be read as something that they are not.
    fn check(&self, into: Option<&Instance>) -> Result<()> {
        let header = self.header.as_deref().unwrap_or_default();
        let headings: Vec<Vec<String>> = header.iter().map(|cell| words_of(cell)).collect();
        let is_scaled = |word: &String| matches!(&**word, "thousands" | "millions" | "1000s");
        if let Some(&(_, column)) = self.roles.iter().find(|&&(_, column)| headings[column].iter().any(is_scaled)) {
            return Err(Error::unreadable(format!(
                "{} is scaled. Write its numbers in full.",
                quoted(&header[column])
            )));
        }
        let is_of_nodes =
            [Role::Load, Role::Storage].into_iter().any(|role| find(role, &headings, &self.roles).is_some());
        if self.kind == Kind::Devices && is_of_nodes && matches!(into, Some(Instance::Placement(_))) {
            let remedy = "Head them “slots”, for the colors that it holds, and “load”, for the clients that it serves.";
            return Err(Error::unreadable(format!("A disk here has two counts, and no size in bytes. {remedy}")));
        }
        Ok(())
    }

    fn from_header(row: &Row, at: usize, next: Option<&Row>, into: Option<&Instance>) -> Option<Self> {
        let filled = |row: &Row| row.cells.iter().filter(|cell| !cell.is_empty()).count();
        let is_title = filled(row) == 1
            && next.is_none_or(|next| filled(next) > 1 || next.cells.iter().all(|cell| number_in(cell).is_none()));
        if is_title || row.cells.iter().any(|cell| number_in(cell).is_some()) {
            return None;
        }
        let headings: Vec<Vec<String>> = row.cells.iter().map(|cell| words_of(cell)).collect();
        let suits = |(kind, needed, optional): (Kind, &[Role], &[Role])| {
            let mut roles = Vec::new();
            for &role in needed {
                roles.push((role, find(role, &headings, &roles)?));
            }
            // Items have sizes too, so a demand beside one decides, except in a pool.
            let has_demand =
                find(Role::Demand, &headings, &roles).is_some() && !matches!(into, Some(Instance::Btrfs(_)));
            let is_of_items = headings.iter().flatten().any(|word| word == "demand")
                || (kind == Kind::Disks && unit_in(&row.cells[roles[1].1]).is_some_and(|unit| unit.len() > 1));
            if (kind == Kind::Devices && has_demand) || (matches!(kind, Kind::Disks | Kind::Layout) && is_of_items) {
                return None;
            }
            for &role in optional {
                roles.extend(find(role, &headings, &roles).map(|column| (role, column)));
            }
            Some(Self {
                kind,
                roles,
                header: Some(row.cells.clone()),
                width: row.cells.len(),
                titles: at,
                first_row: at + 1,
            })
        };
        KINDS.into_iter().find_map(suits)
    }

    fn from_cells(sample: &[Row], at: usize, into: Option<&Instance>) -> Result<Option<Self>> {
        let rows = &sample[at..];
        let cells = |column: usize| rows.iter().filter_map(move |row| row.cells.get(column));
        let mostly =
            |column: usize, test: fn(&str) -> bool| 2 * cells(column).filter(|cell| test(cell)).count() >= rows.len();
        let is_index = |column: usize| {
            rows.len() > 2 && (0..2).any(|from| cells(column).zip(from..).all(|(cell, n)| *cell == n.to_string()))
        };
        let width = rows[0].cells.len();
        let mut numbers: Vec<usize> = (0..width).filter(|&i| mostly(i, |cell| number_in(cell).is_some())).collect();
        let name = (0..width).find(|&i| !numbers.contains(&i) && mostly(i, |cell| !cell.is_empty()));
        let is_sized = |column: usize| cells(column).any(|cell| values::has_unit(cell));
        let texts = (0..width).filter(|&i| mostly(i, |cell| !cell.is_empty())).count() - numbers.len();
        // Prose has numbers in it too.
        if numbers.is_empty() || at > 5 || (texts > 1 && rows.len() == 1) {
            return Ok(None);
        }
        if numbers.len() == 2
            && is_sized(numbers[1])
            && cells(numbers[0]).zip(1..).all(|(cell, n)| *cell == n.to_string())
        {
            numbers.remove(0);
        }
        let (kind, roles): (Kind, &[Role]) = match numbers[..] {
            [only] if is_sized(only) || matches!(into, Some(Instance::Btrfs(_))) => (Kind::Devices, &[Role::Size]),
            [_] => (Kind::Colors, &[Role::Demand]),
            [first, _] | [first, _, _] if !is_index(first) && !numbers.iter().any(|&i| is_sized(i)) => {
                (Kind::Disks, &[Role::Storage, Role::Load, Role::Count])
            }
            _ => {
                let remedy = "Add a header: name and size; name, storage, load and count; or name and demand.";
                return Err(Error::unreadable(format!("It is unclear what this table's columns are. {remedy}")));
            }
        };
        // A row above that is shaped like the data, and is no header, is a bad first row and must be refused.
        let is_heading = |cell: &String| {
            cell.starts_with(char::is_alphabetic) && !cell.contains(|c: char| c.is_ascii_digit() || c == '/')
        };
        let is_bad_row = |row: &Row| row.cells.len() == width && numbers.iter().any(|&i| !is_heading(&row.cells[i]));
        let at = sample[..at].iter().position(|row| is_bad_row(row) && !row.cells[0].starts_with('#')).unwrap_or(at);
        let roles = roles.iter().copied().zip(numbers).chain(name.map(|column| (Role::Name, column))).collect();
        Ok(Some(Self { kind, roles, header: None, width, titles: at, first_row: at }))
    }

    /// `None` if the table has no such column. A short row's missing cells are empty.
    pub(super) fn cell<'a>(&self, row: &'a Row, role: Role) -> Option<&'a str> {
        self.column(role).map(|column| row.cells.get(column).map_or("", String::as_str))
    }

    fn column(&self, role: Role) -> Option<usize> {
        self.roles.iter().find(|(known, _)| *known == role).map(|&(_, column)| column)
    }

    /// The unit of a size in this row that has none of its own.
    pub(super) fn unit<'a>(&'a self, row: &'a Row, role: Role) -> Option<&'a str> {
        let in_header = || unit_in(&self.header.as_ref()?[self.column(role)?]);
        self.cell(row, Role::Unit).filter(|unit| !unit.is_empty()).or_else(in_header)
    }

    /// The value that a totals row would add up.
    pub(super) fn main_value(&self, row: &Row, marks: Marks) -> Result<u64> {
        let (role, _) = self.roles[0];
        let cell = self.cell(row, role).unwrap_or_default();
        if role == Role::Size {
            marks.size(cell, self.unit(row, role)).map(|size| size.bytes())
        } else {
            marks.whole(cell, "value")
        }
    }

    /// Long printouts repeat their header.
    pub(super) fn is_header(&self, row: &Row) -> bool {
        self.header.as_ref() == Some(&row.cells)
    }

    /// `names from “Drive”, sizes from “Capacity (TB)”`, and the columns that were not used.
    pub(super) fn describe(&self) -> String {
        let (mut used, mut unused) = (Vec::new(), Vec::new());
        for column in 0..self.width {
            let heading = self.header.as_ref().map(|header| &header[column]);
            let role = self.roles.iter().find(|(_, at)| *at == column).map(|(role, _)| role.word());
            match (role, heading) {
                (Some(word), Some(heading)) => used.push(format!("{word} from {}", quoted(heading))),
                (Some(word), None) => used.push(format!("{word} from column {}", column + 1)),
                (None, Some(heading)) if !heading.is_empty() && unused.len() < 6 => unused.push(quoted(heading)),
                (None, _) => {}
            }
        }
        used.join(", ")
            + &if unused.is_empty() { String::new() } else { format!("; did not use {}", unused.join(", ")) }
    }
}
