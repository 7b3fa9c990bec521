//! The sheets of an `.ods` file.
//!
//! calamine is not used here. It drops the text that a cell shows, which is where its unit is, and which rows are
//! hidden. It also fills a sheet's whole rectangle, and one element can say that a cell repeats a billion times.

use std::{collections::BTreeSet, ops::Range};

use quick_xml::{
    escape::unescape,
    events::{BytesStart, Event},
};

use crate::{
    Sheet, Unpacked,
    budget::check_sheet_count,
    grid::{Grid, digits, is_unit},
    xml::{self, Archive, attribute},
};

pub(crate) fn sheets(archive: &mut Archive<'_>, room: u64) -> Result<Vec<Sheet>, Unpacked> {
    let mut reader = Reader { grid: Grid::new(room), ..Reader::default() };
    xml::walk(archive, "content.xml", &mut |event| reader.visit(event))?;
    Ok(reader.sheets)
}

#[derive(Default)]
struct Reader {
    sheets: Vec<Sheet>,
    /// The sheets so far, with the empty ones.
    tabs: usize,
    grid: Grid,
    /// The name of the latest style, and the styles that hide a sheet.
    style: Option<String>,
    hiding_styles: BTreeSet<Option<String>>,
    /// The sheet at hand, and whether it is hidden.
    tab: (String, bool),
    rows: Range<u32>,
    is_row_hidden: bool,
    columns: Range<u32>,
    /// The cell at hand: its number, if it has one, and the text that it shows.
    number: Option<Number>,
    text: String,
    /// How deep the reader is in a comment or a drawing, whose text is not the cell's.
    asides: u32,
}

enum Number {
    Plain(f64),
    Percentage(f64),
}

/// The next `number-…-repeated` places after `previous`.
fn following(previous: &Range<u32>, tag: &BytesStart<'_>, repeats: &str) -> Range<u32> {
    let repeats = attribute(tag, repeats).and_then(|text| text.parse().ok()).unwrap_or(1);
    previous.end..previous.end.saturating_add(repeats)
}

fn is_aside(name: &str) -> bool {
    ["annotation", "frame", "shapes", "custom-shape"].contains(&name)
}

impl Reader {
    fn visit(&mut self, event: Event<'_>) -> Result<(), Unpacked> {
        match event {
            Event::Start(tag) if is_aside(tag.local_name().as_ref()) => self.asides += 1,
            Event::End(tag) if is_aside(tag.local_name().as_ref()) => self.asides = self.asides.saturating_sub(1),
            _ if self.asides > 0 => {}
            Event::Start(tag) => self.start(&tag),
            Event::Text(text) => self.text += &text,
            Event::GeneralRef(name) => self.text += &unescape(&format!("&{};", &*name)).unwrap_or_default(),
            Event::End(tag) if tag.local_name().as_ref() == "table-cell" => self.end_cell()?,
            Event::End(tag) if tag.local_name().as_ref() == "table" => {
                self.tabs += 1;
                check_sheet_count(self.tabs)?;
                let (name, is_hidden) = std::mem::take(&mut self.tab);
                self.sheets.extend(self.grid.take_sheet(name, is_hidden)?);
            }
            _ => {}
        }
        Ok(())
    }

    fn start(&mut self, tag: &BytesStart<'_>) {
        match tag.local_name().as_ref() {
            "style" => self.style = attribute(tag, "name"),
            "table-properties" if attribute(tag, "display").is_some_and(|shown| shown == "false") => {
                self.hiding_styles.insert(self.style.clone());
            }
            "table" => {
                let is_hidden = self.hiding_styles.contains(&attribute(tag, "style-name"));
                (self.tab, self.rows) = ((attribute(tag, "name").unwrap_or_default(), is_hidden), 0..0);
            }
            "table-row" => {
                (self.rows, self.columns) = (following(&self.rows, tag, "number-rows-repeated"), 0..0);
                self.is_row_hidden = attribute(tag, "visibility").is_some_and(|visibility| visibility != "visible");
            }
            "table-cell" | "covered-table-cell" => {
                self.columns = following(&self.columns, tag, "number-columns-repeated");
                let is_percentage = attribute(tag, "value-type").is_some_and(|kind| kind == "percentage");
                let value = attribute(tag, "value").and_then(|value| value.parse().ok());
                self.number = value.map(if is_percentage { Number::Percentage } else { Number::Plain });
                self.text.clear();
            }
            "p" | "s" | "tab" | "line-break" => self.text.push(' '),
            _ => {}
        }
    }

    fn end_cell(&mut self) -> Result<(), Unpacked> {
        let text = match self.number {
            Some(Number::Percentage(part)) => digits(part * 100.0) + "%",
            Some(Number::Plain(number)) => with_unit(number, self.text.trim()),
            None => self.text.trim().into(),
        };
        if text.is_empty() || self.columns.is_empty() {
            return Ok(());
        }
        self.grid.check_room(self.rows.len() as u64 * self.columns.len() as u64)?;
        for row in self.rows.clone() {
            self.grid.hidden_rows.extend(self.is_row_hidden.then_some(row.saturating_add(1)));
            self.columns.clone().try_for_each(|column| self.grid.add((row, column), &text))?;
        }
        Ok(())
    }
}

/// A number in full, with the unit that it is shown with. A format may also show 4,000,000 as `4 MB`, in fewer digits.
fn with_unit(number: f64, shown: &str) -> String {
    let unit = shown.trim_start_matches(|c: char| !c.is_alphabetic());
    let is_scaled = shown.matches(|c: char| c.is_ascii_digit()).count() < digits(number.trunc()).len();
    if is_unit(unit) && !is_scaled { format!("{} {unit}", digits(number)) } else { digits(number) }
}
