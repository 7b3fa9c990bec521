//! `sfdisk -J`. It is scanned line by line, since prompts and prose around it keep it from being a JSON document.

use super::{
    Line, Listing, bad_row,
    sfdisk::{Row, set_header},
};
use crate::{Error, Result, json};

const TOOL: &str = "sfdisk -J";
const OPENING: &str = "\"partitiontable\"";

pub(super) fn find(lines: &[Line<'_>], listings: &mut Vec<Listing>) -> Result<()> {
    let mut lines = lines.iter();
    while let Some(first) = lines.next() {
        let Some((_, mut text)) = first.text.split_once(OPENING) else { continue };
        let listing = Listing::open(listings, TOOL, first, "")?;
        let mut scanner = Scanner { listing, depth: 0, key: None, row: Row::default() };
        let mut line = first;
        while !scanner.scan(text, line)? {
            line = lines.next().ok_or_else(|| {
                Error::unreadable("The JSON stops before its end. Paste all that sfdisk -J prints.")
                    .on_line(line.number)
            })?;
            text = &line.text;
        }
    }
    Ok(())
}

struct Scanner<'a> {
    listing: &'a mut Listing,
    /// Open braces: 1 in the table, and 2 in a partition.
    depth: u32,
    /// The key that awaits its value.
    key: Option<String>,
    row: Row,
}

impl Scanner<'_> {
    /// Reads one line, and says whether the table ended in it.
    fn scan(&mut self, mut text: &str, line: &Line<'_>) -> Result<bool> {
        loop {
            text = text.trim_start_matches([' ', '\t', ':', ',', ']']);
            let mut length = 1;
            match (text.bytes().next(), self.depth) {
                (None, _) => return Ok(false),
                (Some(b'['), _) => self.key = None,
                (Some(b'{'), 0 | 1) => self.depth += 1,
                (Some(b'}'), 1) => return Ok(true),
                (Some(b'}'), 2) => {
                    std::mem::take(&mut self.row).add_to(self.listing, line)?;
                    self.depth = 1;
                }
                _ => length = self.scalar(text).ok_or_else(|| bad_row(line))?,
            }
            text = &text[length..];
        }
    }

    /// Takes the key or value that opens `text`, and returns its length.
    fn scalar(&mut self, text: &str) -> Option<usize> {
        let (value, length) = if text.starts_with('"') {
            let string = json::first_value(text);
            (json::parse(string).ok()?, string.len())
        } else {
            let length = text.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(text.len());
            (text[..length].to_owned(), length)
        };
        match self.key.take() {
            None => self.key = Some(value),
            Some(key) if self.depth == 1 => set_header(self.listing, &key, &value)?,
            Some(key) => self.row.set(&key, &value)?,
        }
        (length > 0 && self.depth > 0).then_some(length)
    }
}
