//! What an input's bytes are: UTF-8, something that `diskfit_sheets` unpacks, or neither.

use crate::{Error, Result};

/// The old binary container of Office, which also holds any workbook that has a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

/// Whether the input is a workbook, or text that is not UTF-8.
pub fn needs_unpacking(input: &[u8]) -> bool {
    diskfit_sheets::is_archive(input) || (str::from_utf8(input).is_err() && refuse_binary(input).is_ok())
}

/// The text of an input that needs no unpacking.
pub(super) fn text(input: &[u8]) -> Result<&str> {
    refuse_binary(input)?;
    str::from_utf8(input).map_err(|_| Error::unreadable("This text is not UTF-8."))
}

fn refuse_binary(input: &[u8]) -> Result<()> {
    if input.starts_with(COMPOUND_FILE) {
        return Err(Error::unreadable(
            "This is an old .xls file, or a workbook with a password. Save it as .xlsx, .ods or CSV, without a password.",
        ));
    }
    // Text may be padded with NULs, but only UTF-16 and binary files have them beside other control bytes.
    let start = &input[..input.len().min(4096)];
    let is_utf16 = input.starts_with(b"\xff\xfe") || input.starts_with(b"\xfe\xff");
    if !is_utf16 && start.contains(&0) && start.iter().any(|byte| (1..7).contains(byte)) {
        return Err(Error::unreadable(
            "This is a binary file, not text. Save a spreadsheet as CSV, or copy its cells.",
        ));
    }
    Ok(())
}
