//! JSON records as a table: a list of objects, or one object to a line. Each key is a heading.

use std::collections::BTreeMap;

use diskfit_core::{Error, Result, json, limits};
use diskfit_listing::clean::without_escapes;
use serde_json::{Deserializer, value::RawValue};

/// Objects that lie deeper than this are one cell each.
const DEEPEST: usize = 3;
/// The key of an inner object is repeated for each of its fields.
const LONGEST_PREFIX: usize = 100;

/// Whether a text starts as a list of objects, or as two lines that hold one each.
pub fn are_records(text: &str) -> bool {
    let (_, text) = without_wrapping(text);
    let opens = |text: &str| text.trim_start().starts_with('{');
    let is_object = |line: &str| opens(line) && line.trim_end().ends_with('}');
    text.strip_prefix('[').is_some_and(opens)
        || text.split_once('\n').is_some_and(|(first, rest)| is_object(first) && opens(rest))
}

/// The lines above the JSON, which are blank, a code fence or comments, and the JSON without a closing fence.
fn without_wrapping(text: &str) -> (&str, &str) {
    let is_wrapping = |line: &&str| line.trim().is_empty() || line.starts_with("```") || line.starts_with("//");
    let (above, json) = text.split_at(text.split_inclusive('\n').take_while(is_wrapping).map(str::len).sum());
    (above, json.trim_end().trim_end_matches("```").trim_start())
}

/// The keys and then each record on a line, with tabs between the cells.
pub(super) fn to_rows(text: &str) -> Result<String> {
    let (above, text) = without_wrapping(text);
    let records: serde_json::Result<Vec<&RawValue>> = if text.starts_with('[') {
        serde_json::from_str(text)
    } else {
        Deserializer::from_str(text).into_iter().collect()
    };
    let records = records.map_err(|error| json::broken(&error, above))?;
    let (mut table, mut rows) = (Columns::default(), String::new());
    for (record, number) in records.into_iter().zip(1..) {
        if !record.get().starts_with('{') {
            return Err(Error::unreadable(format!(
                "Entry {number} of this JSON list is not an object, as the first is."
            )));
        }
        let mut cells = Vec::new();
        table.add_fields(record.get(), "", 1, &mut cells);
        limits::check("", table.keys.len() as u64, limits::COLUMNS, "columns")?;
        rows.extend(["\n", &cells.join("\t")]);
        limits::check("", rows.len() as u64, limits::INPUT_BYTES, "bytes of input")?;
    }
    Ok(table.keys.join("\t") + &rows)
}

#[derive(Default)]
struct Columns {
    keys: Vec<String>,
    places: BTreeMap<String, usize>,
}

impl Columns {
    /// Puts each value in the cell of its key. The keys of an inner object follow its own, as in `stats.views`.
    fn add_fields(&mut self, object: &str, prefix: &str, depth: usize, cells: &mut Vec<String>) {
        json::each_field(object, &mut |key, value| {
            if self.keys.len() as u64 > limits::COLUMNS {
                return;
            }
            let key = [prefix, &text_of(key)].concat();
            if value.starts_with('{') && depth < DEEPEST && key.len() <= LONGEST_PREFIX {
                return self.add_fields(value, &(key + "."), depth + 1, cells);
            }
            let place = *self.places.entry(key).or_insert_with_key(|key| {
                self.keys.push(as_cell(key));
                self.keys.len() - 1
            });
            cells.resize(cells.len().max(place + 1), String::new());
            cells[place] = if value == "null" { String::new() } else { as_cell(&text_of(value)) };
        });
    }
}

/// A string's text, or any other value as it is written, which keeps every digit of a number.
fn text_of(value: &str) -> String {
    if value.starts_with('"') { serde_json::from_str(value).unwrap_or_else(|_| value.into()) } else { value.into() }
}

fn as_cell(text: &str) -> String {
    let text = without_escapes(text).replace(char::is_control, " ");
    if text.contains('"') { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
