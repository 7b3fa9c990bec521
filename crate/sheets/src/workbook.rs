//! The sheets of an `.xlsx` or `.ods` file.

use std::io::Cursor;

use calamine::{Ods, Reader, SheetType, SheetVisible, Xlsx};

use crate::{
    Sheet, Unpacked,
    grid::Grid,
    inflation::{self, Archive},
};

fn damaged(_: impl std::error::Error) -> Unpacked {
    Unpacked::Damaged
}

pub(crate) fn sheets(bytes: &[u8], limit: u64) -> Result<Vec<Sheet>, Unpacked> {
    let mut archive = Archive::new(Cursor::new(bytes)).map_err(damaged)?;
    inflation::check_entries(&mut archive, limit)?;
    if archive.index_for_name("content.xml").is_some() {
        inflation::check_repeats(&mut archive, limit)?;
        each_sheet(Ods::new(Cursor::new(bytes)).map_err(damaged)?, limit, ods_cells)
    } else {
        each_sheet(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?, limit, xlsx_cells)
    }
}

fn each_sheet<'a, W: Reader<Cursor<&'a [u8]>>>(
    mut workbook: W,
    mut room: u64,
    cells: fn(&mut W, &str, &mut Grid<'_>) -> Result<(), Unpacked>,
) -> Result<Vec<Sheet>, Unpacked> {
    let mut sheets = Vec::new();
    for tab in workbook.sheets_metadata().to_vec().into_iter().filter(|tab| tab.typ == SheetType::WorkSheet) {
        let mut grid = Grid::new(&mut room);
        cells(&mut workbook, &tab.name, &mut grid)?;
        let text = grid.into_text()?;
        if !text.is_empty() {
            sheets.push(Sheet { name: tab.name, text, is_hidden: tab.visible != SheetVisible::Visible });
        }
    }
    Ok(sheets)
}

/// One cell at a time: as a rectangle, a sheet with one cell in its far corner would take gigabytes.
fn xlsx_cells(workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str, grid: &mut Grid<'_>) -> Result<(), Unpacked> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
        grid.add(cell.get_position(), &cell.get_value().clone().into(), format.map_or("", |f| &f.format_code))?;
    }
    Ok(())
}

fn ods_cells(workbook: &mut Ods<Cursor<&[u8]>>, name: &str, grid: &mut Grid<'_>) -> Result<(), Unpacked> {
    let range = workbook.worksheet_range(name).map_err(damaged)?;
    let (top, left) = range.start().unwrap_or_default();
    range
        .used_cells()
        .try_for_each(|(row, column, value)| grid.add((top + row as u32, left + column as u32), value, ""))
}
