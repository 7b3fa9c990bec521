//! The rows of OpenSearch's `_cat/shards` and `_cat/allocation`: as text with or without a heading, or as JSON.

use diskfit_core::{Error, Result, json};
use diskfit_listing::{Source, clean::clean};
use serde_json::{Map, Value};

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
    Other,
}

use Column::{
    Available, Dataset, Docs, Index, Indices, Ip, Node, Other, Role, Shard, Shards, State, Store, Total, Used,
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
        _ => Other,
    }
}

/// The cells of one row that are not empty.
pub(super) struct Row {
    /// None in JSON.
    pub line: Option<u32>,
    /// If it is the first row of an output, the line on which that starts.
    pub starts_output: Option<u32>,
    pub is_shard: bool,
    cells: Vec<(Column, String)>,
}

impl Row {
    pub(super) fn get(&self, column: Column) -> Option<&str> {
        self.cells.iter().find(|cell| cell.0 == column).map(|cell| cell.1.as_str())
    }

    pub(super) fn refusal(&self, reason: String) -> Error {
        self.line.into_iter().fold(Error::unreadable(reason), Error::on_line)
    }
}

/// Whether these columns are those of shards, or else of nodes. `None` if they are of neither.
fn lists_shards(columns: &[Column]) -> Option<bool> {
    let has = |wanted: &[Column]| wanted.iter().all(|column| columns.contains(column));
    // A table of the user's own may name shards and nodes too, beside columns that must not be passed over.
    let is_own_table = has(&[Other]) && !has(&[Role]) && !has(&[State]) && !has(&[Store]);
    if has(&[Index, Shard]) && (has(&[Role, State]) || has(&[Node]) && !is_own_table) {
        Some(true)
    } else {
        has(&[Node, Total]).then_some(false)
    }
}

pub(super) type Visit<'a> = &'a mut dyn FnMut(Row) -> Result<()>;

pub(super) fn rows(source: &Source<'_>, visit: Visit<'_>) -> Result<()> {
    const SIGNS: [&str; 9] =
        ["STARTED", "UNASSIGNED", "RELOCATING", "INITIALIZING", "shard", "disk.total", "gb ", "tb ", " 0b "];
    if !SIGNS.iter().any(|sign| source.text.contains(sign))
        && !source
            .text
            .lines()
            .filter(|line| !line.trim().is_empty())
            .take(3)
            .any(|line| bare_node(&words(&clean(line).text)))
    {
        return Ok(());
    }
    if source.text.contains("\"node\"") {
        json_rows(source, visit)?;
    }
    let mut heading: Option<(Vec<Column>, bool)> = None;
    // Whether the output that is being read lists shards. A heading or a command ends an output.
    let mut open: Option<bool> = None;
    for line in source.lines() {
        let words = line.words();
        let named: Vec<Column> = words.iter().map(|word| column(word)).collect();
        if let Some(is_shard) = lists_shards(&named).filter(|_| !line.has_cells) {
            (heading, open) = (Some((named, is_shard)), None);
            line.mark_read();
            continue;
        }
        let under_heading = heading.as_ref().and_then(|(columns, is_shard)| Some((cells(columns, &words)?, *is_shard)));
        match under_heading.or_else(|| bare_cells(&words)) {
            Some((cells, is_shard)) => {
                let starts_output = (open.replace(is_shard) != Some(is_shard)).then_some(line.number);
                line.mark_read();
                visit(Row { line: Some(line.number), starts_output, is_shard, cells })?;
            }
            None if !line.has_cells && is_cut_row(&words, heading.is_some()) => return Err(line.bad_row()),
            None if line.is_command() => open = None,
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

/// What is left of a row of shards, as opposed to a prompt or prose.
fn is_cut_row(words: &[&str], has_heading: bool) -> bool {
    let has_role = words.windows(2).any(|pair| is_number(pair[0]) && ["p", "r"].contains(&pair[1]));
    has_role && (has_heading || words.iter().any(|word| is_state(word)))
}

/// The words under these columns. Cells may be empty, and a node's may have several words.
fn cells(columns: &[Column], words: &[&str]) -> Option<Vec<(Column, String)>> {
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
    let surplus = words.len().checked_sub(columns.len())?;
    let mut rest = words;
    let cell = |&column: &Column| {
        let (own, after) = rest.split_at(if column == Node { 1 + surplus } else { 1 });
        rest = after;
        let is_right = match column {
            Shard | Shards => is_number(own[0]),
            Store | Total => is_size(own[0]),
            State => is_state(own[0]),
            Ip => !is_size(own[0]),
            _ => true,
        };
        is_right.then(|| (column, own.join(" ")))
    };
    columns.iter().map(cell).collect()
}

/// A row of `_cat/allocation` with the default columns: shards, five figures about the disk, host, address and name.
fn bare_node(words: &[&str]) -> bool {
    words.len() >= 9 && is_number(words[0]) && words[1..6].iter().all(|word| is_size(word)) && is_address(words[7])
}

/// A row with the default columns.
fn bare_cells(words: &[&str]) -> Option<(Vec<(Column, String)>, bool)> {
    if bare_node(words) {
        return Some((cells(&[Shards, Indices, Used, Available, Total, Other, Other, Ip, Node], words)?, false));
    }
    let figures = words.get(4..)?.iter().take(3).take_while(|word| is_size(word)).count();
    let columns = [&[Index, Shard, Role, State], &[Docs, Store, Dataset][..figures], &[Ip, Node]].concat();
    Some((cells(&columns, words).filter(|_| words[2].len() == 1)?, true))
}

/// Every list of rows in the text.
fn json_rows(source: &Source<'_>, visit: Visit<'_>) -> Result<()> {
    let mut text = source.text;
    while let Some(start) = text.find('[') {
        text = &text[start..];
        let list = if text[1..].trim_start().starts_with('{') { json::first_value(text) } else { "[" };
        if list.contains("\"shard\"") || list.contains("\"disk.total\"") {
            let cut = |_| Error::unreadable("This JSON listing is cut short or damaged. Paste all of it.");
            let mut starts_output = Some(source.mark_read(list));
            for row in serde_json::from_str::<Vec<&serde_json::value::RawValue>>(list).map_err(cut)? {
                let fields: Map<String, Value> = serde_json::from_str(row.get()).map_err(cut)?;
                let Some(is_shard) = lists_shards(&fields.keys().map(|key| column(key)).collect::<Vec<_>>()) else {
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
                    is_shard,
                    cells: fields.into_iter().filter_map(cell).collect(),
                })?;
            }
        }
        text = &text[list.len().max(1)..];
    }
    Ok(())
}
