//! An `.xlsx` or `.ods` file. A small archive can stand for gigabytes, so it is measured before any of it is kept.

use std::io::Cursor;

use crate::{
    Sheet, Unpacked,
    budget::Budget,
    ods, xlsx,
    xml::{Archive, damaged},
};

pub(crate) fn sheets(bytes: &[u8], limit: u64) -> Result<Vec<Sheet>, Unpacked> {
    let mut archive = Archive::new(Cursor::new(bytes)).map_err(damaged)?;
    let budget = Budget::measure(&mut archive, limit)?;
    match archive.index_for_name("content.xml") {
        Some(_) => ods::sheets(&mut archive, limit),
        None => xlsx::sheets(bytes, &mut archive, &budget),
    }
}
