//! A sheet's cells as tab-separated text, as its author saw them.

use std::collections::BTreeSet;

use diskfit_core::limits;

use crate::{Sheet, Unpacked};

/// About what a cell takes in memory, besides its text.
const CELL_BYTES: u64 = 32;

/// The filled cells of the sheet at hand.
#[derive(Default)]
pub(crate) struct Grid {
    cells: Vec<((u32, u32), String)>,
    /// Counted from 1, in any order.
    pub(crate) hidden_rows: Vec<u32>,
    /// The bytes that the workbook's text may still take.
    room: u64,
}

impl Grid {
    pub(crate) fn new(room: u64) -> Self {
        Self { room, ..Self::default() }
    }

    fn spend(&mut self, bytes: u64) -> Result<(), Unpacked> {
        self.room = self.room.checked_sub(bytes).ok_or(Unpacked::TooLarge)?;
        Ok(())
    }

    /// Refuses so many more cells before they are made.
    pub(crate) fn check_room(&self, cells: u64) -> Result<(), Unpacked> {
        let bytes = cells.saturating_add(self.cells.len() as u64).saturating_mul(CELL_BYTES);
        if bytes > self.room { Err(Unpacked::TooLarge) } else { Ok(()) }
    }

    /// `position` is the row and the column, from 0.
    pub(crate) fn add(&mut self, position: (u32, u32), text: &str) -> Result<(), Unpacked> {
        if text.len() as u64 > limits::CELL_BYTES {
            return Err(Unpacked::CellTooLong);
        }
        // Many cells can share one long string, so even a blank one is paid for.
        self.spend(text.len() as u64)?;
        if !text.trim().is_empty() {
            let text = text.replace(char::is_control, " ");
            let text = if text.contains('"') { format!("\"{}\"", text.replace('"', "\"\"")) } else { text };
            self.cells.push((position, text));
        }
        Ok(())
    }

    /// The sheet so far, unless it is empty. Empty rows stay as empty lines, so that a line's number is its row's.
    /// A run of empty columns stays as one, which may set two tables apart.
    pub(crate) fn take_sheet(&mut self, name: String, is_hidden: bool) -> Result<Option<Sheet>, Unpacked> {
        let mut cells = std::mem::take(&mut self.cells);
        cells.sort_by_key(|&(position, _)| position);
        cells.dedup_by_key(|&mut (position, _)| position);
        let mut columns: BTreeSet<u32> = cells.iter().map(|&((_, column), _)| column).collect();
        columns.extend(columns.clone().into_iter().skip(1).map(|column| column - 1));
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
        let hidden_rows = BTreeSet::from_iter(self.hidden_rows.drain(..)).into_iter().collect();
        Ok((!text.is_empty()).then_some(Sheet { name, text, is_hidden, hidden_rows }))
    }
}

/// Whether the text in a number's format is a unit such as `TB`, `Go` or `MiB/s`.
pub(crate) fn is_unit(text: &str) -> bool {
    let size = text.strip_suffix("/s").unwrap_or(text);
    matches!(size.len(), 2 | 3) && size.starts_with(['k', 'K', 'M', 'G', 'T', 'P']) && size.ends_with(['B', 'o'])
}

/// To the 15 digits that spreadsheets keep. Three decimals get a fourth, since `1.125` could pass for 1125.
pub(crate) fn digits(number: f64) -> String {
    let is_exact = number.fract() == 0.0;
    let text = if is_exact { number } else { format!("{number:.14e}").parse().unwrap_or(number) }.to_string();
    if text.rsplit_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) { text + "0" } else { text }
}
