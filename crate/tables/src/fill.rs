//! Rows pasted into a cell of the page's editor, which fill it downwards and to the right.

use diskfit_core::{Error, Result, limits, words::counted};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::{
    attempt::{Attempt, Form, attempt},
    cell::{has_unit, is_figure, partition_type},
    grid::Grid,
    options::{TableKind, TableOptions},
    rows::{Delimiter, Row, rows},
    table::{self, Table},
    values::{Marks, decimal_mark_in},
};

/// The list that is being edited, and the cell that has the focus.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct FillTarget {
    /// The list's path in the instance, such as `colors`.
    list: String,
    /// The fields of a row, from the left.
    fields: Vec<FillField>,
    /// Which of them has the focus.
    column: usize,
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
struct FillField {
    /// Its name in the row. Empty if the row is a bare value.
    key: String,
    is_number: bool,
    /// What a size without a unit is in.
    unit: Option<String>,
}

/// For each row, the fields to set. `null` empties one. A value that is not understood stays text, to be mended in place.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Filling(pub(super) Vec<Map<String, Value>>);

/// `None` if the text has headings of its own that are of another list, or that raise a doubt.
pub fn fill(text: &str, target: &FillTarget) -> Result<Option<Filling>> {
    let delimiter = Delimiter::detect(text);
    let is_headed = |table: &Table<'_>| table.columns.iter().any(|column| column.heading.is_known_word());
    let grid = Grid::new(text, delimiter, false);
    grid.check_limits()?;
    if table::find(&grid.upright(None), &[]).iter().any(is_headed) {
        return Ok(by_headings(text, target));
    }
    let delimiter = if text.contains('\t') { Delimiter::Byte(b'\t') } else { delimiter };
    let read = |delimiter| rows(text, delimiter).take(limits::COLORS as usize + 1).collect::<Vec<Row>>();
    let mut pasted = read(delimiter);
    // `Heat, the sequel` and `Rocky 2` are one cell each.
    let ends_in_figure =
        |row: &Row| row.filled().last().is_some_and(if delimiter == Delimiter::Spaces { has_unit } else { is_figure });
    if delimiter != Delimiter::Byte(b'\t') && !pasted.iter().all(ends_in_figure) {
        pasted = read(Delimiter::None);
    }
    limits::check("", pasted.len() as u64, limits::COLORS, "rows")?;

    let width = pasted.iter().filter_map(|row| Some(row.cells.iter().rposition(|cell| !cell.is_empty())? + 1)).max();
    let width = width.unwrap_or(0);
    // Whole rows go to the start of a row, whichever of its cells has the focus.
    let first = if width == target.fields.len() { 0 } else { target.column };
    let fields = target.fields.get(first..first.saturating_add(width)).ok_or_else(|| {
        let room = target.fields.len().saturating_sub(first);
        Error::unreadable(format!(
            "The paste has {}, and there is room for {room} from this cell on. Paste it outside the cells to choose its \
             columns.",
            counted(width as u64, "column")
        ))
    })?;
    let figures = pasted.iter().flat_map(|row| row.cells.iter().zip(fields)).filter(|(_, field)| field.key != "name");
    let marks =
        Marks { decimal: figures.into_iter().find_map(|(cell, _)| decimal_mark_in(cell)), has_semicolons: false };
    let mut filling = Vec::new();
    for row in &pasted {
        // An empty cell in a column keeps the cells below it beside the rows that they belong to.
        if width == 1 {
            let above = (row.line - pasted[0].line) as usize;
            limits::check("", above as u64, limits::COLORS, "rows")?;
            filling.resize(above.max(filling.len()), Map::new());
        }
        filling.push(
            fields
                .iter()
                .enumerate()
                .map(|(at, field)| (field.key.clone(), field.value(row.cell(at), marks)))
                .collect(),
        );
    }
    Ok(Some(Filling(filling)))
}

/// A table with headings is read as any other, so that its columns may come in any order.
fn by_headings(text: &str, target: &FillTarget) -> Option<Filling> {
    let Attempt { table, is_scaled, outcome } = attempt(text, Form::Unknown, None, None, &TableOptions::default())?;
    let Value::Object(mut instance) = serde_json::to_value(outcome.ok()?.0).ok()? else { return None };
    // The cells have no place for a warning or a scale, so such a table is read as a whole.
    if !table.doubts.is_empty() || is_scaled {
        return None;
    }
    let rows =
        instance.remove(&target.list).filter(|_| serde_json::json!(table.kind.map(TableKind::part)) == target.list)?;
    let mut rows: Vec<Map<String, Value>> = serde_json::from_value(rows).ok()?;
    // An instance leaves out a count of 1 and the usual type, which must still replace what the row had.
    let defaults = target.fields.iter().filter(|field| ["count", "type"].contains(&&*field.key));
    for field in defaults {
        rows.iter_mut().for_each(|row| _ = row.entry(&field.key).or_insert(Value::Null));
    }
    Some(Filling(rows))
}

impl FillField {
    fn value(&self, cell: &str, marks: Marks) -> Value {
        let understood = match (&*self.key, &self.unit) {
            _ if cell.is_empty() => Some(Value::Null),
            _ if self.is_number => marks.whole(cell, "").ok().map(Value::from),
            (_, Some(unit)) => marks.size(cell, Some(unit)).ok().and_then(|size| serde_json::to_value(size).ok()),
            ("type", _) => partition_type(cell).and_then(|named| serde_json::to_value(named).ok()),
            _ => None,
        };
        understood.unwrap_or_else(|| cell.into())
    }
}
