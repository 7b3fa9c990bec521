//! `sfdisk -d`, and the keys that it shares with `sfdisk -J`.

use diskfit_core::Result;
use diskfit_listing::{Words, device::partition_number};

use super::{
    figures::{identifier, numbers},
    listing::Listing,
};
use crate::Existing;

const TOOL: &str = "sfdisk -d";
/// A gpt's last usable sector is at most this far from the end of the disk that it was made on.
const TABLE_TAIL: u64 = 2048;

pub(super) fn find(lines: &[&Words<'_>], listings: &mut Vec<Listing>) -> Result<()> {
    // The header is kept until a row or `unit:` shows that it is a dump's: btrfs, too, prints a `Label:` line.
    let mut header: Vec<(&Words<'_>, &str, &str)> = Vec::new();
    let mut lines = lines.iter().copied().peekable();
    while let Some(line) = lines.next() {
        // A prompt may stand ahead of the first line.
        let text = line.text.rfind(" label: ").map_or(&*line.text, |at| &line.text[at..]);
        let (key, value) = text.split_once(':').map_or(("", ""), |(key, value)| (key.trim(), value.trim()));
        if is_header(key, value) {
            if key == "label" {
                flush(&mut header, listings, false)?;
            }
            header.retain(|(_, seen, _)| *seen != key);
            header.push((line, key, value));
        } else if let Some((node, fields)) = split_row(&line.text) {
            flush(&mut header, listings, true)?;
            let mut fields = fields.to_owned();
            // Mail folds these long rows.
            while let Some(next) = lines.next_if(|next| continues(&fields, &next.text)) {
                fields = fields + " " + &next.text;
                next.mark_read();
            }
            let listing = match listings.last_mut() {
                Some(listing) => listing,
                None => Listing::open(listings, TOOL, line, "")?,
            };
            row(node, &fields).ok_or_else(|| line.bad_row())?.add_to(listing, line).ok_or_else(|| line.bad_row())??;
        } else if ["start=", ", size=", ", type="].iter().filter(|key| line.text.contains(**key)).count() > 1
            || line.text.contains(" : start")
        {
            return Err(line.bad_row());
        }
    }
    flush(&mut header, listings, false)
}

/// The dump of an enlarged disk has the old size. The new one is in a warning: `GPT PMBR size mismatch (old != new)`.
pub(super) fn take_new_sizes(lines: &[&Words<'_>], listings: &mut [Listing]) {
    for line in lines.iter().filter(|line| line.text.contains("PMBR") && line.text.contains("!=")) {
        // The warning stands just ahead of its dump. A new size of 2³² − 1 stands for any that is larger.
        let next = listings.partition_point(|listing| listing.line < line.number).min(listings.len().saturating_sub(1));
        let ([.., old, new @ ..0xffff_ffff], Some(listing)) = (&numbers(&line.text)[..], listings.get_mut(next)) else {
            continue;
        };
        line.mark_read();
        let is_its_own = listing.instance.table.last_usable.is_some_and(|last| old.abs_diff(last) <= TABLE_TAIL);
        if is_its_own && listing.sectors.is_none() {
            listing.sectors = Some(new + 1);
        }
    }
}

fn is_header(key: &str, value: &str) -> bool {
    const KEYS: [&str; 7] = ["label", "label-id", "unit", "first-lba", "last-lba", "table-length", "sector-size"];
    key == "device" || (KEYS.contains(&key) && !value.contains(' '))
}

fn flush(header: &mut Vec<(&Words<'_>, &str, &str)>, listings: &mut Vec<Listing>, has_rows: bool) -> Result<()> {
    let is_dump =
        has_rows || header.iter().any(|&(_, key, value)| (key, value) == ("unit", "sectors") || key == "label-id");
    if let Some((first, ..)) = header.first().filter(|_| is_dump) {
        let listing = Listing::open(listings, TOOL, first, "")?;
        for (line, key, value) in header.iter() {
            line.mark_read();
            set_header(listing, key, value).ok_or_else(|| line.bad_row())?;
        }
    }
    header.clear();
    Ok(())
}

/// `None` if the value is not one that the key can have.
pub(super) fn set_header(listing: &mut Listing, key: &str, value: &str) -> Option<()> {
    let instance = &mut listing.instance;
    match key {
        "label" => listing.label = Some(value.into()),
        "device" => listing.device = value.into(),
        "unit" if value != "sectors" => return None,
        "label-id" | "id" => instance.table.id = identifier(value),
        "first-lba" | "firstlba" => instance.table.first_usable = Some(value.parse().ok()?),
        "last-lba" | "lastlba" => instance.table.last_usable = Some(value.parse().ok()?),
        "table-length" => instance.table.entries = Some(value.parse().ok()?),
        "sector-size" | "sectorsize" => instance.sector_size = Some(value.parse().ok()?),
        _ => {}
    }
    Some(())
}

/// The device and the fields of `/dev/sda1 : start=2048, …`.
fn split_row(text: &str) -> Option<(&str, &str)> {
    let at = text.find("start=")?;
    let node = text[..at].trim_end().strip_suffix(':')?.trim_end();
    partition_number(node).map(|_| (node, &text[at..]))
}

fn continues(fields: &str, next: &str) -> bool {
    // No name or list of attributes is long enough to be folded more than a few times.
    let is_open = fields.len() < 1000 && (fields.ends_with([',', '=']) || fields.matches('"').count() % 2 == 1);
    is_open && split_row(next).is_none()
}

fn row(node: &str, mut fields: &str) -> Option<Row> {
    let mut row = Row::default();
    row.set("node", node)?;
    loop {
        let (key, rest) = fields.split_at(fields.find(['=', ',']).unwrap_or(fields.len()));
        let (value, rest) = match rest.strip_prefix('=').map(str::trim_start) {
            None => ("true", rest),
            Some(rest) => match rest.strip_prefix('"') {
                Some(inside) => inside.split_once('"')?,
                None => rest.split_at(rest.find(',').unwrap_or(rest.len())),
            },
        };
        match key.trim() {
            "name" => row.set("name", &unescaped(value)?)?,
            key => row.set(key, value.trim())?,
        }
        if rest.trim().is_empty() {
            return Some(row);
        }
        fields = rest.trim_start().strip_prefix(',')?;
    }
}

/// Undoes `\xNN`. `None` if that gives no text.
fn unescaped(name: &str) -> Option<String> {
    let mut pieces = name.split("\\x");
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        bytes.push(u8::from_str_radix(piece.get(..2)?, 16).ok()?);
        bytes.extend(piece[2..].bytes());
    }
    String::from_utf8(bytes).ok()
}

/// A partition, as far as it has been read.
#[derive(Default)]
pub(super) struct Row {
    entry: Existing,
    start: Option<u64>,
    size: Option<u64>,
}

impl Row {
    /// `None` for a bad value, and for an unknown key, which an export would lose.
    pub(super) fn set(&mut self, key: &str, value: &str) -> Option<()> {
        let text = Some(value.to_owned());
        match key {
            "node" => self.entry.number = partition_number(value)?,
            "start" => self.start = Some(value.parse().ok()?),
            "size" => self.size = Some(value.parse().ok()?),
            "type" | "Id" => self.entry.type_code = text,
            "uuid" => self.entry.uuid = identifier(value),
            "name" => self.entry.name = text,
            "attrs" => self.entry.attributes = text,
            "bootable" => self.entry.bootable = value == "true",
            _ => return None,
        }
        Some(())
    }

    /// `None` if it lacks a start, a size or a type.
    pub(super) fn add_to(self, listing: &mut Listing, line: &Words<'_>) -> Option<Result<()>> {
        match (self.start, self.size) {
            // Old versions list the unused slots.
            (Some(0), Some(0)) => Some(Ok(())),
            (Some(start), Some(size @ 1..)) if self.entry.type_code.is_some() => {
                Some(listing.add(line, Existing { start, end: start.saturating_add(size - 1), ..self.entry }))
            }
            _ => None,
        }
    }
}
