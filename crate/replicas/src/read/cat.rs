//! The rows of OpenSearch's `_cat` listings: as text with or without a heading, or as JSON.

use diskfit_core::{Error, Result, json};
use diskfit_listing::{Source, clean::clean};
use serde_json::{Map, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Table {
    Shards,
    Allocation,
    Attributes,
    Nodes,
}

impl Table {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Shards => "_cat/shards",
            Self::Allocation => "_cat/allocation",
            Self::Attributes => "_cat/nodeattrs",
            Self::Nodes => "_cat/nodes",
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Column {
    Index,
    Shard,
    Role,
    State,
    Docs,
    Store,
    Dataset,
    Ip,
    Node,
    /// Those of `_cat/allocation`.
    Shards,
    Indices,
    Used,
    Available,
    Total,
    /// Only Elasticsearch 8 and later have it.
    Undesired,
    Roles,
    /// Those of `_cat/nodeattrs` and `_cat/nodes`.
    Attribute,
    Setting,
    Name,
    Other,
}

use Column::{
    Attribute, Available, Dataset, Docs, Index, Indices, Ip, Name, Node, Other, Role, Roles, Setting, Shard, Shards,
    State, Store, Total, Undesired, Used,
};

/// A heading is the name or the alias by which the column was asked for.
fn column(heading: &str) -> Column {
    match heading {
        "index" | "i" | "idx" => Index,
        "shard" | "s" | "sh" => Shard,
        "prirep" | "p" | "pr" | "primaryOrReplica" => Role,
        "state" | "st" => State,
        "docs" | "d" | "dc" => Docs,
        "store" | "sto" => Store,
        "dataset" | "dataset.size" => Dataset,
        "ip" => Ip,
        "node" | "n" => Node,
        "shards" => Shards,
        "disk.indices" | "di" | "diskIndices" => Indices,
        "disk.used" | "du" | "diskUsed" => Used,
        "disk.avail" | "da" | "diskAvail" => Available,
        "disk.total" | "dt" | "diskTotal" => Total,
        "shards.undesired" => Undesired,
        "node.role" | "r" | "role" | "nodeRole" => Roles,
        "attr" | "attr.name" => Attribute,
        "value" | "attr.value" => Setting,
        "name" => Name,
        _ => Other,
    }
}

/// The cells of one row that are not empty.
pub(super) struct Row {
    /// None in JSON.
    pub line: Option<u32>,
    /// If it is the first row of an output, the line on which that starts.
    pub starts_output: Option<u32>,
    pub table: Table,
    /// The bytes in a figure that has no unit, if the command is in the paste and says so.
    pub unit: Option<u64>,
    cells: Cells,
}

impl Row {
    pub(super) fn get(&self, column: Column) -> Option<&str> {
        self.cells.iter().find(|cell| cell.0 == column).map(|cell| cell.1.as_str())
    }

    pub(super) fn refusal(&self, reason: String) -> Error {
        self.line.into_iter().fold(Error::unreadable(reason), Error::on_line)
    }
}

/// The listing that has these columns, if any does.
fn table_of(columns: &[Column]) -> Option<Table> {
    let has = |wanted: &[Column]| wanted.iter().all(|column| columns.contains(column));
    // A table of the user's own may name shards and nodes too, beside columns that must not be passed over.
    let has_others = [Other, Name, Roles, Setting].iter().any(|column| columns.contains(column));
    let is_own_table = has_others && !has(&[Role]) && !has(&[State]) && !has(&[Store]);
    if has(&[Index, Shard]) && (has(&[Role, State]) || has(&[Node]) && !is_own_table) {
        Some(Table::Shards)
    } else if has(&[Node, Total]) {
        Some(Table::Allocation)
    } else if has(&[Node, Attribute, Setting]) {
        Some(Table::Attributes)
    } else {
        has(&[Name, Roles]).then_some(Table::Nodes)
    }
}

/// The unit that a request's `bytes=` asks for.
fn unit_in(request: &str) -> Option<u64> {
    let letter = request.split_once("bytes=")?.1.chars().next()?;
    Some(1 << (10 * "bkmgtp".find(letter)?))
}

pub(super) type Visit<'a> = &'a mut dyn FnMut(Row) -> Result<()>;
type Cells = Vec<(Column, String)>;

pub(super) fn rows(source: &Source<'_>, visit: Visit<'_>) -> Result<()> {
    const SIGNS: [&str; 11] = [
        "STARTED",
        "UNASSIGNED",
        "RELOCATING",
        "INITIALIZING",
        "shard",
        "disk.total",
        "gb ",
        "tb ",
        " 0b ",
        "attr",
        "node.role",
    ];
    let mut first_lines = source.text.lines().filter(|line| !line.trim().is_empty()).take(3);
    if !SIGNS.iter().any(|sign| source.text.contains(sign))
        && !first_lines.any(|line| bare_cells(&words(&clean(line).text)).is_some())
    {
        return Ok(());
    }
    if source.text.contains("\"node\"") || source.text.contains("\"node.role\"") {
        json_rows(source, visit)?;
    }
    let mut heading: Option<(Vec<Column>, Table)> = None;
    // The output that is being read. A heading or a command ends it.
    let (mut open, mut unit): (Option<Table>, _) = (None, None);
    for line in source.lines() {
        let words = line.words();
        let named: Vec<Column> = words.iter().map(|word| column(word)).collect();
        if let Some(table) = table_of(&named).filter(|_| !line.has_cells) {
            (heading, open) = (Some((named, table)), None);
            line.mark_read();
            continue;
        }
        let under_heading = heading.as_ref().and_then(|(columns, table)| Some((cells(columns, &words)?, *table)));
        let table = open.or(heading.as_ref().map(|(_, table)| *table));
        match under_heading.or_else(|| bare_cells(&words)) {
            Some((cells, table)) => {
                let starts_output = (open.replace(table) != Some(table)).then_some(line.number);
                line.mark_read();
                visit(Row { line: Some(line.number), starts_output, table, unit, cells })?;
            }
            None if !line.has_cells && is_cut_row(&words, table) => return Err(line.bad_row()),
            None if line.is_command() || line.text.contains("_cat/") => (open, unit) = (None, unit_in(&line.text)),
            None => {}
        }
    }
    Ok(())
}

fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}

fn is_number(word: &str) -> bool {
    word.parse::<u64>().is_ok()
}

fn is_size(word: &str) -> bool {
    word.trim_end_matches(['k', 'm', 'g', 't', 'p', 'b']).parse::<f64>().is_ok()
}

fn is_address(word: &str) -> bool {
    // Addresses that are posted often have some digits masked.
    word.matches('.').count() == 3 || word.matches(':').count() >= 2
}

fn is_state(word: &str) -> bool {
    ["STARTED", "UNASSIGNED", "RELOCATING", "INITIALIZING"].contains(&word)
}

/// An address with no digit masked.
pub(super) fn is_ip(word: &str) -> bool {
    word.parse::<std::net::IpAddr>().is_ok()
}

/// A node's roles, one letter each.
fn is_roles(word: &str) -> bool {
    word == "-" || word.bytes().all(|letter| b"cdfhilmrstvw".contains(&letter))
}

/// What is left of a row, as opposed to a prompt or prose. `table` is the listing that the line stands in.
fn is_cut_row(words: &[&str], table: Option<Table>) -> bool {
    let has_role = words.windows(2).any(|pair| is_number(pair[0]) && ["p", "r"].contains(&pair[1]));
    let has_figures = words.len() > 1 && is_number(words[0]) && is_size(words[1]);
    (has_role && (table.is_some() || words.iter().any(|word| is_state(word))))
        || (has_figures && table == Some(Table::Allocation))
}

/// The words under these columns. Cells may be empty, and a node's name or an attribute's value may have several words.
fn cells(columns: &[Column], words: &[&str]) -> Option<Cells> {
    let name = if columns.contains(&Node) { Node } else { Name };
    cells_around(name, columns, words).or_else(|| cells_around(Setting, columns, words))
}

/// `wide` is the column that takes the words that are left over.
fn cells_around(wide: Column, columns: &[Column], words: &[&str]) -> Option<Cells> {
    let is_about_nodes = columns.contains(&Attribute) || columns.contains(&Name);
    let is_unassigned = words.contains(&"UNASSIGNED");
    // A moving copy's node reads `node3 -> IP ID node1`.
    let arrow = if words.contains(&"->") { 4 } else { 0 };
    let mut columns = columns.to_vec();
    if is_unassigned && columns.contains(&Total) {
        return Some(Vec::new());
    } else if words.len() < columns.len() + arrow {
        // A copy that is starting, or whose index is closed, has no figures yet.
        columns.retain(|column| !matches!(column, Docs | Store | Dataset));
        columns.retain(|column| !(is_unassigned && matches!(column, Ip | Node | Other)));
    }
    let surplus = words.len().checked_sub(columns.len()).filter(|&surplus| surplus == 0 || columns.contains(&wide))?;
    let (mut rest, mut surplus) = (words, surplus);
    let cell = |&column: &Column| {
        let (own, after) = rest.split_at(if column == wide { 1 + std::mem::take(&mut surplus) } else { 1 });
        rest = after;
        let is_right = match column {
            Shard | Shards => is_number(own[0]),
            Store | Total => is_size(own[0]),
            State => is_state(own[0]),
            Ip if is_about_nodes => is_address(own[0]),
            Ip => !is_size(own[0]),
            Roles => is_roles(own[0]),
            _ => true,
        };
        is_right.then(|| (column, own.join(" ")))
    };
    columns.iter().map(cell).collect()
}

/// A row with the default columns of any listing.
fn bare_cells(words: &[&str]) -> Option<(Cells, Table)> {
    let (columns, table) = bare_columns(words)?;
    Some((cells(&columns, words)?, table))
}

fn bare_columns(words: &[&str]) -> Option<(Vec<Column>, Table)> {
    let figures_from = |start: usize| words.iter().skip(start).take_while(|word| is_size(word)).count();
    let leading = figures_from(0);
    if (6..=9).contains(&leading) && words.get(leading + 1).is_some_and(|word| is_address(word)) {
        // Elasticsearch 8 has up to three more figures after the number of shards, and the roles at the end.
        let has_roles = words.len() > leading + 3 && words.last().is_some_and(|word| is_roles(word));
        let disk = [Indices, Used, Available, Total, Other, Other, Ip, Node, Roles];
        let columns = [&[Shards, Undesired, Other, Other][..leading - 5], &disk[..8 + usize::from(has_roles)]];
        Some((columns.concat(), Table::Allocation))
    } else if words.get(3).is_some_and(|word| is_state(word)) {
        let figures = &[Docs, Store, Dataset][..figures_from(4).min(3)];
        (words[2].len() == 1).then(|| ([&[Index, Shard, Role, State], figures, &[Ip, Node]].concat(), Table::Shards))
    } else if words.len() > 6 && is_address(words[0]) && figures_from(1) >= 3 {
        // The roles follow the figures, and the name follows the mark of the elected master.
        let roles = 1 + figures_from(1);
        let mark = (roles + 1..words.len() - 1).find(|&at| ["*", "-"].contains(&words[at]))?;
        let mut columns = vec![Other; mark + 2];
        (columns[0], columns[roles], columns[mark + 1]) = (Ip, Roles, Name);
        Some((columns, Table::Nodes))
    } else {
        let is_attribute =
            words.len() == 5 && is_ip(words[2]) && words[3].starts_with(|c: char| c.is_ascii_lowercase());
        is_attribute.then(|| (vec![Node, Other, Ip, Attribute, Setting], Table::Attributes))
    }
}

/// Every list of rows in the text.
fn json_rows(source: &Source<'_>, visit: Visit<'_>) -> Result<()> {
    let mut text = source.text;
    while let Some(start) = text.find('[') {
        text = &text[start..];
        let list = if text[1..].trim_start().starts_with('{') { json::first_value(text) } else { "[" };
        if ["\"shard\"", "\"disk.total\"", "\"attr\"", "\"node.role\""].iter().any(|key| list.contains(key)) {
            let before = &source.text[..source.text.len() - text.len()];
            let unit = before.lines().rev().find(|line| !line.trim().is_empty()).and_then(unit_in);
            let cut = |_| Error::unreadable("This JSON listing is cut short or damaged. Paste all of it.");
            let mut starts_output = Some(source.mark_read(list));
            for row in serde_json::from_str::<Vec<&serde_json::value::RawValue>>(list).map_err(cut)? {
                let fields: Map<String, Value> = serde_json::from_str(row.get()).map_err(cut)?;
                let Some(table) = table_of(&fields.keys().map(|key| column(key)).collect::<Vec<_>>()) else {
                    continue;
                };
                let cell = |(key, value): (String, Value)| match value {
                    Value::Null => None,
                    Value::String(text) => Some((column(&key), text)),
                    other => Some((column(&key), other.to_string())),
                };
                visit(Row {
                    line: None,
                    starts_output: starts_output.take(),
                    table,
                    unit,
                    cells: fields.into_iter().filter_map(cell).collect(),
                })?;
            }
        }
        text = &text[list.len().max(1)..];
    }
    Ok(())
}
