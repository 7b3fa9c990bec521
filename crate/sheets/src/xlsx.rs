//! The sheets of an `.xlsx` file. calamine reads the cells, but does not say which rows are hidden.

use std::{
    collections::{BTreeMap, BTreeSet},
    io::Cursor,
};

use calamine::{Data, Reader, SheetType, SheetVisible, Xlsx};
use quick_xml::events::{BytesStart, Event};

use crate::{
    Sheet, Unpacked,
    budget::{Budget, check_sheet_count},
    grid::{Grid, digits, is_unit},
    xml::{self, Archive, attribute, damaged},
};

/// Excel allows 255 characters. A format is looked through for each cell that has it.
const LONGEST_FORMAT: usize = 1024;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(crate) fn sheets(bytes: &[u8], archive: &mut Archive<'_>, budget: &Budget) -> Result<Vec<Sheet>, Unpacked> {
    let mut workbook: Workbook<'_> = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    // calamine has found the workbook sound, so a file that is not where it usually is does not make it damaged.
    let Contents { paths, is_uncomputed } = Contents::of(archive).unwrap_or_default();
    check_sheet_count(workbook.sheets_metadata().len())?;
    let mut tabs = workbook.sheets_metadata().to_vec();
    tabs.retain(|tab| tab.typ == SheetType::WorkSheet);
    budget.check_sheets(tabs.iter().map(|tab| archive.index_for_name(paths.get(&tab.name)?)))?;
    let (mut grid, mut sheets) = (Grid::new(budget.most_bytes), Vec::new());
    for tab in tabs {
        let formulas = if is_uncomputed { formulas(&mut workbook, &tab.name)? } else { BTreeSet::new() };
        // One cell at a time: as a rectangle, a sheet with one cell in its far corner would take gigabytes.
        let mut reader = workbook.worksheet_cells_reader(&tab.name).map_err(damaged)?;
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
            let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
            let format = format.map(|format| &*format.format_code).filter(|code| code.len() <= LONGEST_FORMAT);
            let text = text_of(&cell.get_value().clone().into(), format.unwrap_or_default());
            // Libraries that write formulas store 0 for a result that they have not worked out.
            if !(formulas.contains(&cell.get_position()) && text.split(' ').next() == Some("0")) {
                grid.add(cell.get_position(), &text)?;
            }
        }
        grid.hidden_rows = paths.get(&tab.name).and_then(|path| hidden_rows(archive, path).ok()).unwrap_or_default();
        sheets.extend(grid.take_sheet(tab.name, tab.visible != SheetVisible::Visible)?);
    }
    Ok(sheets)
}

fn formulas(workbook: &mut Workbook<'_>, sheet: &str) -> Result<BTreeSet<(u32, u32)>, Unpacked> {
    let (mut reader, mut places) = (workbook.worksheet_cells_reader(sheet).map_err(damaged)?, BTreeSet::new());
    while let Some(cell) = reader.next_formula().map_err(damaged)? {
        places.extend((!cell.get_value().is_empty()).then_some(cell.get_position()));
    }
    Ok(places)
}

#[derive(Default)]
struct Contents {
    /// Each sheet's file, by the sheet's name.
    paths: BTreeMap<String, String>,
    /// The workbook asks for its formulas to be worked out when it is opened.
    is_uncomputed: bool,
}

impl Contents {
    fn of(archive: &mut Archive<'_>) -> Result<Self, Unpacked> {
        let (mut targets, mut contents) = (BTreeMap::new(), Self::default());
        each_element(archive, "xl/_rels/workbook.xml.rels", &mut |tag| {
            targets.extend(attribute(tag, "Id").zip(attribute(tag, "Target")));
        })?;
        each_element(archive, "xl/workbook.xml", &mut |tag| {
            let target = attribute(tag, "id").and_then(|id| targets.get(&id));
            let path = target.map(|target| target.strip_prefix('/').map_or(format!("xl/{target}"), Into::into));
            if let Some((name, path)) = attribute(tag, "name").zip(path) {
                // Of two sheets with one name, calamine reads the first.
                contents.paths.entry(name).or_insert(path);
            }
            contents.is_uncomputed |= is_set(tag, "fullCalcOnLoad");
        })?;
        Ok(contents)
    }
}

fn hidden_rows(archive: &mut Archive<'_>, path: &str) -> Result<Vec<u32>, Unpacked> {
    let (mut hidden, mut row) = (Vec::new(), 0u32);
    each_element(archive, path, &mut |tag| {
        if tag.local_name().as_ref() == "row" {
            row = attribute(tag, "r").and_then(|number| number.parse().ok()).unwrap_or(row.saturating_add(1));
            hidden.extend(is_set(tag, "hidden").then_some(row));
        }
    })?;
    Ok(hidden)
}

fn each_element(archive: &mut Archive<'_>, path: &str, visit: &mut dyn FnMut(&BytesStart<'_>)) -> Result<(), Unpacked> {
    xml::walk(archive, path, &mut |event| {
        if let Event::Start(tag) = event {
            visit(&tag);
        }
        Ok(())
    })
}

fn is_set(tag: &BytesStart<'_>, name: &str) -> bool {
    attribute(tag, name).is_some_and(|value| value == "1" || value == "true")
}

/// `format` is the cell's number format, such as `0.0%` or `0 "TB"`.
fn text_of(value: &Data, format: &str) -> String {
    match value {
        Data::Int(number) => shown(*number as f64, format),
        Data::Float(number) => shown(*number, format),
        // A date is stored as a number of days, which must not pass for a figure.
        Data::DateTime(date) => {
            let (year, month, day, hour, minute, ..) = date.to_ymd_hms_milli();
            let time = if (hour, minute) == (0, 0) { String::new() } else { format!(" {hour:02}:{minute:02}") };
            format!("{year}-{month:02}-{day:02}{time}")
        }
        other => other.to_string(),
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
    if is_unit(literal) && !is_scaled { format!("{} {literal}", digits(number)) } else { digits(number) }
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
