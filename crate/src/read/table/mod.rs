//! Tables of devices, disks, colors or a layout: CSV, TSV, Markdown or a spreadsheet's clipboard.
//!
//! The first rows settle the delimiter, the columns and the decimal mark. Then every row is read, or refused with its
//! line. What is passed over, such as a title or a totals row, is named in the reading's notes.

mod columns;
mod headings;
mod records;
mod rows;
#[cfg(test)]
mod tests;
mod values;

use self::{
    columns::Columns,
    headings::Role,
    rows::{Delimiter, Row},
    values::Marks,
};
use super::{Reading, Source};
use crate::{
    Error, Result,
    number::{self, Number},
    size,
    words::{counted, quoted},
};

/// How many rows are looked at to settle the format.
const SAMPLE: usize = 60;

pub(super) fn read(source: &Source<'_>) -> Result<Option<Reading>> {
    let listed = list_as_table(source.text);
    let text = listed.as_deref().unwrap_or(source.text);
    let delimiter = Delimiter::detect(text);
    let sample: Vec<Row> = rows::rows(text, delimiter).take(SAMPLE).collect();
    let Some(columns) = Columns::detect(&sample, source.options.into)? else { return Ok(None) };
    let marks = Marks::detect(&sample[columns.first_row..], &columns, delimiter);

    let mut body = Body { columns: &columns, marks, totals: Vec::new(), sum: 0, count: 0, unnamed: 0 };
    let mut data = rows::rows(text, delimiter).skip(columns.first_row).peekable();
    let mut records = records::Records::new(columns.kind, source.options.into)?;
    while let Some(row) = data.next() {
        let locate = |error: Error| if listed.is_some() { error } else { error.on_line(row.line) };
        if body.is_data(&row, data.peek().is_none()).map_err(locate)? {
            records.add(&row, &columns, marks).map_err(locate)?;
        }
    }
    if body.count == 0 {
        return Err(Error::unreadable("This table has a header but no rows. Copy the rows too."));
    }

    if listed.is_some() {
        return Ok(Some(records.into_reading("Read a list of disk sizes.".into())));
    }
    let mut understood = format!("Read {}: {}", counted(body.count, columns.kind.noun()), columns.describe());
    if let Some(title) = sample.first().filter(|_| columns.titles > 0) {
        let more = if columns.titles > 1 {
            format!(" and {}", counted(columns.titles as u64 - 1, "more line"))
        } else {
            String::new()
        };
        understood += &format!("; took {}{more} as a title", quoted(title.cells.join(" ").trim()));
    }
    if !body.totals.is_empty() {
        understood += &format!("; left out the totals on line {}", body.totals.join(", "));
    }
    Ok(Some(records.into_reading(understood + ".")))
}

/// Sizes as forums list them, `8 TB, 4 TB` or `2x4TB + 1x8TB`, rewritten as a table.
fn list_as_table(text: &str) -> Option<String> {
    let text = Some(text.trim()).filter(|text| text.len() < 1 << 16)?;
    let mut table = String::from("size\tcount\n");
    // A term ends with its unit, so a comma inside a number does not end it.
    let mut rest = text;
    while !rest.is_empty() {
        let counted = rest.split_once(['x', 'X', '×', '*']).filter(|(count, _)| count.trim().parse::<u64>().is_ok());
        let (count, after) = counted.unwrap_or(("1", rest));
        let unit = after.find(char::is_alphabetic)?;
        let end = after[unit..].find(|c: char| !c.is_alphabetic()).map_or(after.len(), |length| unit + length);
        let size = Some(after[..end].trim()).filter(|size| values::has_unit(size))?;
        table.extend([size, "\t", count.trim(), "\n"]);
        rest = after[end..].trim_start_matches([' ', '\t', '\n', ',', ';', '+']);
    }
    // Plain sizes on lines of their own are a table already, whose first cells may be row numbers.
    (!text.contains('\n') || text.contains(['x', 'X', '×', '*', '+'])).then_some(table)
}

/// Tells data rows from totals and comments.
struct Body<'a> {
    columns: &'a Columns,
    marks: Marks,
    /// The lines of the first few totals rows.
    totals: Vec<String>,
    /// Of the main column, over the data rows so far.
    sum: u64,
    count: u64,
    unnamed: u64,
}

impl Body<'_> {
    fn is_data(&mut self, row: &Row, is_last: bool) -> Result<bool> {
        let value = self.columns.main_value(row, self.marks);
        if value.is_err() && (row.cells[0].starts_with('#') || self.columns.is_header(row)) {
            return Ok(false);
        }
        let name = self.columns.cell(row, Role::Name).unwrap_or_default();
        // Sizes are rounded one by one, so their total may be a little off.
        let is_sum = self.count > 1 && value.as_ref().is_ok_and(|value| value.abs_diff(self.sum) <= self.sum / 500);
        let label = row
            .cells
            .iter()
            .find(|cell| !cell.is_empty())
            .map(|cell| cell.trim_matches(['*', ':', ' ']).to_ascii_lowercase());
        let is_total = |label: &str| {
            // "Total Recall" is a film, unless its demand is the sum of all the others.
            TOTALS.contains(&label) || (is_sum && label.split(' ').any(|word| TOTALS.contains(&word)))
        };
        let is_unlabelled_total = is_last && is_sum && name.is_empty() && self.unnamed == 0;
        if label.as_deref().is_some_and(is_total) || is_total(&name.to_ascii_lowercase()) || is_unlabelled_total {
            if self.totals.len() < 5 {
                self.totals.push(row.line.to_string());
            }
            return Ok(false);
        }
        if row.cells.iter().skip(self.columns.width).any(|cell| !cell.is_empty()) {
            let cause = format!(
                "This row has {} cells, and the table has {}.",
                row.cells.len(),
                counted(self.columns.width as u64, "column")
            );
            return Err(Error::unreadable(format!("{cause} Put quotes round a cell that holds the separator.")));
        }
        self.sum = self.sum.saturating_add(value.unwrap_or(0));
        self.count += 1;
        self.unnamed += u64::from(name.is_empty());
        Ok(true)
    }
}

const TOTALS: [&str; 10] =
    ["average", "total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "totale", "totaal"];

/// The number in a cell, whatever unit follows it.
fn number_in(cell: &str) -> Option<Number> {
    let (amount, unit) = size::split_unit(cell);
    size::unit_bytes(unit).and(number::parse(amount))
}
