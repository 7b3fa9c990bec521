//! Workbooks: which sheet to read.

use std::cmp::Reverse;

use diskfit_core::{
    assumption::Assumption,
    sort,
    words::{listed, quoted},
};
use diskfit_sheets::Sheet;
use diskfit_tables::Code;

use super::{Attempt, ReadOptions, Reading, TableReading};
use crate::Error;

/// The page has a menu for the other sheets.
const MOST_OFFERED: usize = 3;

/// Reads the sheet that was asked for, or else the first that is shown and holds a table for the open tab.
pub(super) fn read(sheets: &[Sheet], options: ReadOptions<'_>, from_table: impl Fn(&Sheet) -> Attempt) -> Attempt {
    let names = || listed(sheets.iter().map(|sheet| quoted(&sheet.name)));
    let asked = match (options.table.and_then(|table| table.sheet.as_ref()), options.choice) {
        _ if sheets.is_empty() => {
            return Err(Error::unreadable("There is nothing to read: every sheet is empty.").into());
        }
        (Some(name), _) => {
            Some(sheets.iter().find(|sheet| sheet.name.to_lowercase() == name.to_lowercase()).ok_or_else(|| {
                Error::invalid(
                    "table.sheet",
                    format!("No sheet called {} holds anything. Choose from {}.", quoted(name), names()),
                )
            })?)
        }
        (None, Some(choice)) if sheets.len() > 1 => Some(sheets.get(choice).ok_or_else(|| {
            Error::invalid("choice", format!("There are {} sheets, counted from 0. Choose one.", sheets.len()))
        })?),
        (None, _) => None,
    };
    let mut tried = match asked {
        Some(sheet) => vec![(sheet, from_table(sheet))],
        None => best_first(sheets, options.open_kind(), from_table),
    };
    let (sheet, mut attempt) = tried.remove(0);
    // Even a sheet that holds no table is shown, so that another can be chosen.
    if let Err(refused) = &mut attempt {
        refused.table.get_or_insert_default();
    }
    if let Some(table) = table_in(&mut attempt) {
        table.sheets = sheets.iter().map(|sheet| sheet.name.clone()).collect();
        table.sheet = Some(sheet.name.clone());
    }
    let mut reading = attempt?;
    if sheets.len() > 1 {
        reading.choices = sheets.iter().map(|sheet| format!("The sheet {}", quoted(&sheet.name))).collect();
        if asked.is_none() {
            let guess = format!("Of the sheets {}, only {} was read.", names(), quoted(&sheet.name));
            let total = |attempt: &Attempt| Some(attempt.as_ref().ok()?.table.as_ref()?.total.clone());
            let shown = tried.iter().filter(|(sheet, _)| !sheet.is_hidden);
            let has_rival = shown.clone().any(|(_, attempt)| attempt.is_ok() || is_headed(attempt));
            let others: Vec<_> = shown.filter_map(|(sheet, attempt)| Some((&*sheet.name, total(attempt)?))).collect();
            let note = guess_about_file(&reading, Code::Sheet, &guess);
            let index = reading.instance.assumed().push(if has_rival { note.doubtful() } else { note });
            if let Some(table) = reading.table.as_mut().filter(|_| has_rival) {
                table.offer_sheets(&guess, index, &others);
            }
        }
    }
    Ok(reading)
}

/// A cover sheet may hold a number or two, so a sheet with headings comes first, even if it has a bad row.
fn best_first<'a>(
    sheets: &'a [Sheet],
    tab: Option<&str>,
    from_table: impl Fn(&Sheet) -> Attempt,
) -> Vec<(&'a Sheet, Attempt)> {
    let mut tried: Vec<(&Sheet, Attempt)> = Vec::new();
    let merits = |(sheet, attempt): &(&Sheet, Attempt)| {
        let is_headed = is_headed(attempt);
        let is_in_tab = attempt.as_ref().is_ok_and(|reading| tab == Some(reading.instance.kind()));
        Reverse((!sheet.is_hidden, is_headed, is_in_tab, is_headed || attempt.is_ok()))
    };
    for sheet in sheets {
        tried.push((sheet, from_table(sheet)));
        sort::by_key(&mut tried, merits);
        // Each reading holds a copy of the instance at hand.
        tried.truncate(1 + MOST_OFFERED);
    }
    tried
}

fn is_headed(attempt: &Attempt) -> bool {
    let table = attempt.as_ref().map_or_else(|refused| refused.table.as_deref(), |reading| reading.table.as_ref());
    table.is_some_and(|table| table.kind.is_some() && table.headings.iter().any(|heading| !heading.is_empty()))
}

pub(super) fn table_in(attempt: &mut Attempt) -> Option<&mut TableReading> {
    match attempt {
        Ok(reading) => reading.table.as_mut(),
        Err(refused) => refused.table.as_deref_mut(),
    }
}

/// A guess about the file. For a table it is tied to the table's list, so that it goes when that list is replaced.
pub(super) fn guess_about_file(reading: &Reading, code: Code, message: &str) -> Assumption {
    match reading.table.as_ref().and_then(|table| table.kind) {
        Some(kind) => Assumption::new(code, message).in_part(kind.part()),
        None => Assumption::new(code, message),
    }
}
