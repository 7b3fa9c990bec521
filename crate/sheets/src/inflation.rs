//! A small archive can stand for gigabytes. This measures it before any of it is kept in memory.

use std::io::{self, BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use crate::Unpacked;

pub(crate) type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// What calamine takes for each cell of an `.ods` sheet's rectangle, empty or not.
const CELL_BYTES: u64 = 32;

/// The sizes that the archive declares refuse most at once. They can lie, so the entries are inflated and counted too.
pub(crate) fn check_entries(archive: &mut Archive<'_>, limit: u64) -> Result<(), Unpacked> {
    if archive.decompressed_size().is_some_and(|declared| declared > limit.into()) {
        return Err(Unpacked::TooLarge);
    }
    let mut room = limit;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(|_| Unpacked::Damaged)?;
        let bytes = io::copy(&mut entry.take(room + 1), &mut io::sink()).map_err(|_| Unpacked::Damaged)?;
        room = room.checked_sub(bytes).ok_or(Unpacked::TooLarge)?;
    }
    Ok(())
}

/// `.ods` inflates a second time: one element can say that a cell fills a million rows, and calamine writes them all.
pub(crate) fn check_repeats(archive: &mut Archive<'_>, limit: u64) -> Result<(), Unpacked> {
    let content = archive.by_name("content.xml").map_err(|_| Unpacked::Damaged)?;
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut extent, mut cell_start) = (Vec::new(), Extent::default(), 0);
    loop {
        buffer.clear();
        let position = reader.buffer_position();
        match reader.read_event_into(&mut buffer).map_err(|_| Unpacked::Damaged)? {
            Event::Start(tag) => match tag.local_name().as_ref() {
                "table" => extent = Extent { bytes: extent.bytes(), ..Extent::default() },
                "table-row" => extent.start_row(number(&tag, "table:number-rows-repeated")),
                "table-cell" | "covered-table-cell" => {
                    let is_filled = tag.contains("value") || tag.contains("formula");
                    extent.start_cell(number(&tag, "table:number-columns-repeated"), is_filled);
                    cell_start = position;
                }
                "s" => extent.add_text(number(&tag, "text:c")),
                _ => {}
            },
            // A cell's markup is longer than its text, by about what an empty cell's takes.
            Event::End(tag) if tag.local_name().as_ref().ends_with("table-cell") => {
                extent.add_text((position - cell_start).saturating_sub(160));
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
        if extent.bytes() > limit {
            return Err(Unpacked::TooLarge);
        }
    }
}

fn number(tag: &BytesStart<'_>, attribute: &str) -> u64 {
    let value = tag.try_get_attribute(attribute).ok().flatten();
    value.and_then(|attribute| attribute.value.parse().ok()).unwrap_or(1)
}

/// How far the sheet at hand reaches. Empty cells count only if a filled one lies beyond them.
#[derive(Default)]
struct Extent {
    /// Of the earlier sheets, and of the text in this one.
    bytes: u64,
    row: u64,
    column: u64,
    row_repeats: u64,
    /// How often the cell at hand occurs, or 0 if it is empty.
    copies: u64,
    height: u64,
    width: u64,
}

impl Extent {
    fn start_row(&mut self, repeats: u64) {
        (self.row, self.row_repeats, self.column) = (self.row.saturating_add(repeats), repeats, 0);
    }

    fn start_cell(&mut self, repeats: u64, is_filled: bool) {
        self.column = self.column.saturating_add(repeats);
        self.copies = if is_filled { repeats.saturating_mul(self.row_repeats) } else { 0 };
        if is_filled {
            (self.height, self.width) = (self.row, self.width.max(self.column));
        }
    }

    fn add_text(&mut self, bytes: u64) {
        self.bytes = self.bytes.saturating_add(bytes.saturating_mul(self.copies));
    }

    fn bytes(&self) -> u64 {
        self.bytes.saturating_add(self.height.saturating_mul(self.width).saturating_mul(CELL_BYTES))
    }
}
