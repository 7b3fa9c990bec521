//! Workbooks, UTF-16 and old code pages to plain text.
//!
//! The libraries for this weigh more than the rest of diskfit, and few inputs need them. So they are a crate of their
//! own, which the library links and the page loads as a module of its own when a file calls for it.

#![forbid(unsafe_code)]

#[cfg(feature = "workbooks")]
mod budget;
mod decode;
#[cfg(feature = "workbooks")]
mod grid;
#[cfg(feature = "workbooks")]
mod ods;
#[cfg(feature = "workbooks")]
mod workbook;
#[cfg(feature = "workbooks")]
mod xlsx;
#[cfg(feature = "workbooks")]
mod xml;

use serde::{Deserialize, Serialize};

/// What a file holds, or why that cannot be said.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Unpacked {
    /// Text that was not UTF-8.
    Text {
        /// The text, decoded.
        text: String,
        /// The code page's name, such as `windows-1251`. `None` for Unicode with a byte order mark.
        code_page: Option<String>,
    },
    /// The sheets that hold anything, in their order.
    Workbook(Vec<Sheet>),
    /// The archive, or the text of its cells, is past the limit on bytes.
    TooLarge,
    /// The workbook is past the limit on XML elements.
    TooManyElements,
    /// A cell is past the limit on its bytes.
    CellTooLong,
    /// The workbook is past the limit on sheets.
    TooManySheets,
    /// An archive that is no workbook, or a damaged one.
    Damaged,
    /// A workbook, in a build without the feature `workbooks`.
    Unsupported,
    /// The code page that was asked for does not exist.
    UnknownEncoding,
}

/// One sheet of a workbook.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sheet {
    /// The name on its tab.
    pub name: String,
    /// Its cells, separated by tabs. Line `n` is row `n`.
    pub text: String,
    /// Its tab is not shown.
    pub is_hidden: bool,
    /// The rows that are hidden or filtered out, counted from 1, in order.
    pub hidden_rows: Vec<u32>,
}

/// Whether the bytes start as a zip archive does, which `.xlsx` and `.ods` files are.
pub fn is_archive(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// Opens a workbook that inflates to at most `limit` bytes, or decodes text from `encoding` or the likeliest code page.
pub fn unpack(bytes: &[u8], encoding: Option<&str>, limit: u64) -> Unpacked {
    if is_archive(bytes) { open_workbook(bytes, limit) } else { decode::decode(bytes, encoding) }
}

#[cfg(feature = "workbooks")]
fn open_workbook(bytes: &[u8], limit: u64) -> Unpacked {
    // A damaged file must not take its caller down. In a module a panic is a trap, which the page catches.
    let sheets = std::panic::catch_unwind(|| workbook::sheets(bytes, limit));
    sheets.unwrap_or(Err(Unpacked::Damaged)).map_or_else(|failure| failure, Unpacked::Workbook)
}

#[cfg(not(feature = "workbooks"))]
fn open_workbook(_: &[u8], _: u64) -> Unpacked {
    Unpacked::Unsupported
}
