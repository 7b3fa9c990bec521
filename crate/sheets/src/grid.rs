//! A sheet's cells as tab-separated text, as its author saw them.

use std::collections::BTreeSet;

use calamine::Data;

use crate::Unpacked;

/// The filled cells of one sheet. `room` is the bytes that the workbook's text may still take.
pub(crate) struct Grid<'a> {
    cells: Vec<((u32, u32), String)>,
    room: &'a mut u64,
}

impl<'a> Grid<'a> {
    pub(crate) fn new(room: &'a mut u64) -> Self {
        Self { cells: Vec::new(), room }
    }

    fn spend(&mut self, bytes: u64) -> Result<(), Unpacked> {
        *self.room = self.room.checked_sub(bytes).ok_or(Unpacked::TooLarge)?;
        Ok(())
    }

    /// `format` is the cell's number format, such as `0.0%` or `0 "TB"`.
    pub(crate) fn add(&mut self, position: (u32, u32), value: &Data, format: &str) -> Result<(), Unpacked> {
        let text = match value {
            Data::Int(number) => shown(*number as f64, format),
            Data::Float(number) => shown(*number, format),
            // A date is stored as a number of days, which must not pass for a figure.
            Data::DateTime(date) => {
                let (year, month, day, hour, minute, ..) = date.to_ymd_hms_milli();
                let time = if (hour, minute) == (0, 0) { String::new() } else { format!(" {hour:02}:{minute:02}") };
                format!("{year}-{month:02}-{day:02}{time}")
            }
            other => other.to_string().replace(char::is_control, " "),
        };
        if !text.trim().is_empty() {
            self.spend(text.len() as u64)?;
            let text = if text.contains('"') { format!("\"{}\"", text.replace('"', "\"\"")) } else { text };
            self.cells.push((position, text));
        }
        Ok(())
    }

    /// Empty rows stay as empty lines, so that a line's number is its row's. Empty columns are dropped.
    pub(crate) fn into_text(mut self) -> Result<String, Unpacked> {
        let mut cells = std::mem::take(&mut self.cells);
        cells.sort_by_key(|&(position, _)| position);
        cells.dedup_by_key(|&mut (position, _)| position);
        let columns: BTreeSet<u32> = cells.iter().map(|&((_, column), _)| column).collect();
        let (mut text, mut line) = (String::new(), 0);
        for row in cells.chunk_by(|(a, _), (b, _)| a.0 == b.0) {
            let ((number, _), _) = row[0];
            self.spend(u64::from(number - line) + columns.len() as u64)?;
            text.extend((line..number).map(|_| '\n'));
            line = number;
            let mut filled = row.iter().peekable();
            for &column in &columns {
                text.extend(filled.next_if(|((_, at), _)| *at == column).map(|(_, cell)| &**cell));
                text.push('\t');
            }
            text.pop();
        }
        Ok(text)
    }
}

/// A number in full, whatever its format rounds away, with the percent sign or the unit that the format adds.
fn shown(number: f64, format: &str) -> String {
    let positive = format.split(';').next().unwrap_or_default();
    let literal: String = match positive.split('"').nth(1) {
        Some(quoted) => quoted.into(),
        None => positive.split('\\').skip(1).filter_map(|escaped| escaped.chars().next()).collect(),
    };
    let literal = literal.trim();
    if literal.is_empty() && positive.contains('%') {
        return digits(number * 100.0) + "%";
    }
    // A comma after the digits divides by a thousand, so `0,, "MB"` shows a number of bytes.
    let is_scaled = positive.split(['"', '\\']).next().is_some_and(|digits| digits.trim_end().ends_with(','));
    let is_unit = matches!(literal.len(), 2 | 3)
        && literal.starts_with(['k', 'K', 'M', 'G', 'T', 'P'])
        && literal.ends_with(['B', 'o']);
    if is_unit && !is_scaled { format!("{} {literal}", digits(number)) } else { digits(number) }
}

/// To the 15 digits that spreadsheets keep. Three decimals get a fourth, since `1.125` could pass for 1125.
fn digits(number: f64) -> String {
    let is_exact = number.fract() == 0.0;
    let text = if is_exact { number } else { format!("{number:.14e}").parse().unwrap_or(number) }.to_string();
    if text.rsplit_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) { text + "0" } else { text }
}

#[cfg(test)]
mod tests {
    use super::shown;

    #[test]
    fn a_number_keeps_what_its_format_says_about_it() {
        for (number, format, text) in [
            (0.1 + 0.2, "General", "0.3"),
            (1.125, "0.0", "1.1250"),
            (0.07, "0%", "7%"),
            (4.0, "0 \"TB\"", "4 TB"),
            (4.0, "0\\ \\G\\i\\B", "4 GiB"),
            (4e12, "0,,,, \"TB\"", "4000000000000"),
            (90.0, "\"$\"#,##0", "90"),
        ] {
            assert_eq!(shown(number, format), text, "{format}");
        }
    }
}
