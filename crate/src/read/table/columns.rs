//! What each column is: from the header if there is one, and otherwise from what the cells look like.

use super::{
    number_in,
    rows::Row,
    values::{self, Marks},
};
use crate::{Error, Instance, Result, size, words::quoted};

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Name,
    Size,
    Used,
    Unit,
    Storage,
    Load,
    Demand,
    Count,
    Disk,
    Color,
}

const DISK: &str = "disk disks device drive node server host gpu";
const COLOR: &str = "color colour item video movie film shard expert object";

/// Each role with its word for the user and its headings, the likeliest first. One heading can suit several roles,
/// so the kind of table decides.
const ROLES: [(Role, &str, &[&str]); 10] = [
    (Role::Name, "names", &["name label title", DISK, COLOR, "id path file key model"]),
    (Role::Size, "sizes", &["size capacity bytes space storage größe taille"]),
    (Role::Used, "used space", &["used allocated"]),
    (Role::Unit, "units", &["unit units"]),
    (Role::Storage, "storage", &["storage slots capacity size colors colours c k"]),
    (Role::Load, "load", &["load bandwidth throughput streams clients requests l"]),
    (
        Role::Demand,
        "demand",
        &["demand clients requests popularity load weight viewers views users tokens hits traffic d"],
    ),
    (Role::Count, "counts", &["count quantity qty n"]),
    (Role::Disk, "disks", &[DISK]),
    (Role::Color, "colors", &[COLOR]),
];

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

fn words_of(heading: &str) -> Vec<String> {
    heading.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_ascii_lowercase).collect()
}

/// The unit in `Size (TB)`, `size_gb` or `Capacity in GiB`.
fn unit_in(heading: &str) -> Option<&str> {
    heading.split(|c: char| !c.is_alphanumeric()).rfind(|word| !word.is_empty() && size::unit_bytes(word).is_some())
}

/// The column that best suits a role: a heading that is the word alone beats one that only contains it.
fn find(role: Role, headings: &[Vec<String>], taken: &[(Role, usize)]) -> Option<usize> {
    let (_, _, lists) = ROLES.iter().find(|(known, ..)| *known == role)?;
    let names = || lists.iter().flat_map(|list| list.split(' '));
    let free = || (0..headings.len()).filter(|i| taken.iter().all(|(_, column)| column != i));
    let alone = names().find_map(|name| free().find(|&i| headings[i] == [name]));
    let within =
        |name: &str, words: &[String]| name.len() > 1 && words.len() <= 5 && words.iter().any(|word| word == name);
    alone.or_else(|| names().find_map(|name| free().find(|&i| within(name, &headings[i]))))
}

pub(super) fn is_lone_heading(line: &str) -> bool {
    let words = words_of(line);
    let roles =
        [Role::Size, Role::Demand].into_iter().filter(|&role| find(role, std::slice::from_ref(&words), &[]).is_some());
    // `storage load` is two headings with a space between.
    roles.count() == 1
}

impl Columns {
    /// `None` if the rows look like no table.
    pub(super) fn detect(sample: &[Row], into: Option<&Instance>) -> Result<Option<Self>> {
        let first_data = sample.iter().position(|row| row.cells.iter().any(|cell| number_in(cell).is_some()));
        // A title may hold a year, and may use the words of a header; the header is the fullest, and then the lowest.
        let headers = sample.iter().enumerate().take(first_data.map_or(sample.len(), |at| at + 4).min(20));
        let headers = headers.filter_map(|(at, row)| Self::from_header(row, at, sample.get(at + 1), into));
        match headers.max_by_key(|columns| columns.roles.len()) {
            Some(columns) => Ok(Some(columns)),
            None => first_data.map_or(Ok(None), |at| Self::from_cells(sample, at, into)),
        }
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
            let role = self
                .roles
                .iter()
                .find(|(_, at)| *at == column)
                .and_then(|(role, _)| ROLES.iter().find(|r| r.0 == *role));
            match (role, heading) {
                (Some((_, word, _)), Some(heading)) => used.push(format!("{word} from {}", quoted(heading))),
                (Some((_, word, _)), None) => used.push(format!("{word} from column {}", column + 1)),
                (None, Some(heading)) if !heading.is_empty() && unused.len() < 6 => unused.push(quoted(heading)),
                (None, _) => {}
            }
        }
        used.join(", ")
            + &if unused.is_empty() { String::new() } else { format!("; did not use {}", unused.join(", ")) }
    }
}
