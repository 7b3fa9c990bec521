//! `fdisk -l` of util-linux and of BusyBox, old and new, in any language.
//!
//! A translation changes the words but not the figures or their order, so the lines about the disk are known by their
//! figures: `Festplatte /dev/sda: 2 GiB, 2147483648 Bytes, 4194304 Sektoren`.

use diskfit_core::{Result, size::KIB};
use diskfit_listing::{
    Rounded, Words,
    device::{disk_of, is_partition_of, partition_number},
};

use super::{
    fdisk_row::{Columns, Row},
    figures::{identifier, numbers, sector_size_from},
    listing::Listing,
    rough::RoughRow,
};
use crate::types;

const TOOL: &str = "fdisk -l";
const ONLY_GAPS: &str = "sfdisk -F lists the free space, and not the partitions. Paste the output of fdisk -l instead.";
const TOO_FEW_COLUMNS: &str = "These columns do not say where each partition is. Paste the output of plain fdisk -l.";

/// What is known of the listing that is being read.
#[derive(Default)]
struct Progress {
    bytes: u64,
    /// From an English heading.
    columns: Option<Columns>,
    /// The bytes in a cylinder, if the rows count those.
    cylinder: Option<u64>,
}

pub(super) fn find(lines: &[&Words<'_>], listings: &mut Vec<Listing>) -> Result<()> {
    let mut progress = Progress::default();
    for (at, line) in lines.iter().enumerate() {
        let words = line.words();
        if let Some(disk) = DiskLine::parse(&line.text) {
            let listing = Listing::open(listings, TOOL, line, disk.device)?;
            listing.instance.sector_size = disk.sector_bytes;
            listing.sectors = Some(disk.bytes / disk.sector_bytes.unwrap_or(512));
            if line.text.contains("Unpartitioned space") {
                listing.refuse(line, ONLY_GAPS);
            }
            progress = Progress { bytes: disk.bytes, ..Progress::default() };
        } else if let Some(columns) = Columns::from_heading(line) {
            if listings.last().is_none_or(|listing| !listing.rows.is_empty()) {
                // People often post the rows alone. A spreadsheet with such headings has no device under them.
                let first = lines.get(at + 1).map(|next| next.words()[0]).filter(|node| node.starts_with("/dev/"));
                let Some(node) = first else { continue };
                Listing::open(listings, TOOL, line, disk_of(node))?;
            }
            let Some(listing) = listings.last_mut() else { continue };
            line.mark_read();
            listing.has_heading = true;
            if !columns.give_positions() {
                listing.refuse(line, TOO_FEW_COLUMNS);
            }
            progress.columns = Some(columns);
        } else if let Some(listing) = listings.last_mut().filter(|listing| listing.refusal.is_none()) {
            match progress.cylinder {
                Some(cylinder) => cylinder_row(listing, line, &words, cylinder)?,
                None => row(listing, line, &words, progress.columns.as_ref())?,
            }
            if !listing.has_heading && listing.rows.is_empty() {
                header(listing, line, &words, &mut progress);
            }
        } else if listings.is_empty() && is_a_row_on_its_own(&words) {
            row(Listing::open(listings, TOOL, line, disk_of(words[0]))?, line, &words, None)?;
        }
    }
    Ok(())
}

fn is_a_row_on_its_own(words: &[&str]) -> bool {
    words[0].starts_with("/dev/") && Columns::usual(None).iter().any(|columns| columns.read(words).is_some())
}

struct DiskLine<'a> {
    device: &'a str,
    bytes: u64,
    /// Old versions do not count the sectors.
    sector_bytes: Option<u64>,
}

impl<'a> DiskLine<'a> {
    /// A prompt may come first, and has colons of its own.
    fn parse(text: &'a str) -> Option<Self> {
        text.match_indices(':').take(8).find_map(|(at, _)| Self::around_colon(text[..at].trim_end(), &text[at + 1..]))
    }

    fn around_colon(before: &'a str, after: &str) -> Option<Self> {
        // Czech groups its digits with spaces.
        let figure = |part: &str| match numbers(&part.replace(' ', ""))[..] {
            [figure] => Some(figure),
            _ => None,
        };
        let mut parts = after.trim_start().split(", ");
        let rounded = parts.next()?;
        if !rounded.starts_with(|c: char| c.is_ascii_digit()) || rounded.split_whitespace().count() != 2 {
            return None;
        }
        let bytes = figure(parts.next()?).filter(|bytes| bytes.is_multiple_of(512))?;
        let sectors = parts.next().and_then(figure);
        let sector_bytes = [512, 1024, 2048, 4096].into_iter().find(|size| sectors == Some(bytes / size));
        let in_english = before.rsplit_once("Disk ").map(|(_, device)| device.trim());
        let path = before.split_whitespace().rfind(|word| word.contains('/'));
        let device = in_english.or(path).or(sector_bytes.and(before.split_whitespace().last()))?;
        Some(Self { device, bytes, sector_bytes })
    }
}

fn header(listing: &mut Listing, line: &Words<'_>, words: &[&str], progress: &mut Progress) {
    let (instance, text) = (&mut listing.instance, &line.text);
    let last = words[words.len() - 1];
    // Czech groups the digits of the product, so only the factors are compared.
    let is_units = text.contains(" = ") && text.contains(['*', '×']);
    let is_pair = text.rsplit_once(':').is_some_and(|(name, values)| name.contains('/') && values.contains('/'));
    match numbers(text)[..] {
        [1, sector @ (1..), _, ..] if is_units && !text.contains("cylinders") => {
            instance.sector_size = Some(sector);
            listing.sectors = Some(progress.bytes / sector);
        }
        [sectors, sector, _, ..] if is_units => {
            progress.cylinder = Some(sectors.saturating_mul(sector).min(progress.bytes));
            (listing.rough_size, listing.label) = (Some(Rounded::exact(progress.bytes)), Some("dos".into()));
        }
        // The sizes of a sector come first, and then those of I/O.
        [_, physical] if is_pair && instance.physical_sector_size.is_none() && !text.contains("I/O") => {
            instance.physical_sector_size = Some(physical);
        }
        [_, optimal] if is_pair => _ = instance.optimal_io_size.get_or_insert(optimal),
        [offset] if line.starts_with("Alignment offset:") => instance.alignment_offset = offset,
        _ if !text.contains(':') || words.len() > 8 => return,
        _ if matches!(last, "dos" | "gpt" | "sun" | "sgi" | "bsd") || line.starts_with("Disklabel type:") => {
            listing.label.get_or_insert_with(|| last.into());
        }
        _ if instance.table.id.is_none() && identifier(last).is_some() => {
            instance.table.id = identifier(last).filter(|id| id != "0x00000000");
        }
        _ => return,
    }
    line.mark_read();
}

fn row(listing: &mut Listing, line: &Words<'_>, words: &[&str], columns: Option<&Columns>) -> Result<()> {
    let is_figure = |word: &&str| word.parse::<u64>().is_ok();
    let node = words.iter().position(|word| is_partition_of(word, &listing.device));
    let is_numbered = columns.is_some_and(Columns::are_numbered) && words.len() > 2 && words[..2].iter().all(is_figure);
    let Some(at) = node.or(is_numbered.then_some(0)) else { return Ok(()) };
    // What stands ahead of the device is a prompt or a remark, unless -o has put columns there.
    let words = if columns.is_none_or(Columns::open_with_the_device) { &words[at..] } else { words };
    let found = match columns {
        Some(columns) => columns.read(words),
        None => Columns::usual(listing.label.as_deref()).iter().find_map(|columns| columns.read(words)),
    };
    let Some(Row { entry, rounded_size }) = found else {
        // Prose, df and mount name partitions too. Such a line names one that is listed already, or has no sector after
        // it.
        let number =
            words.iter().find(|word| is_partition_of(word, &listing.device)).and_then(|node| partition_number(node));
        let is_listed = listing.instance.existing.iter().any(|entry| Some(entry.number) == number);
        let has_figures = words[1..].iter().filter(|&&word| word != "*").take(4).any(is_figure);
        let is_cut_short = at == 0 && words[1..].iter().all(|word| matches!(*word, "*" | "..." | "…"));
        let is_df = words.iter().any(|word| word.ends_with('%'));
        let is_damaged = !is_listed
            && !is_df
            && (is_cut_short || has_figures)
            && (at == 0 || words.iter().filter(|w| is_figure(w)).count() > 1);
        return if is_damaged { Err(line.bad_row()) } else { Ok(()) };
    };
    if listing.sectors.is_none() && listing.instance.sector_size.is_none() {
        listing.instance.sector_size =
            rounded_size.and_then(|size| sector_size_from(entry.end - entry.start + 1, size));
    }
    listing.add(line, entry)
}

/// `/dev/sda1 * 1 13 104391 83 Linux`: the first and last cylinder, counted from 1, and the size in KiB.
fn cylinder_row(listing: &mut Listing, line: &Words<'_>, words: &[&str], cylinder: u64) -> Result<()> {
    let cells: Vec<&str> = words.iter().copied().filter(|&word| word != "*").collect();
    let figure = |word: &str| word.trim_end_matches(['+', '-']).parse::<u64>().ok();
    let [node, first, rest @ ..] = &cells[..] else { return Ok(()) };
    let (true, Some(number), Some(first)) =
        (is_partition_of(node, &listing.device), partition_number(node), figure(first))
    else {
        return Ok(());
    };
    let [_, blocks, id, kind @ ..] = rest else { return Err(line.bad_row()) };
    if id.eq_ignore_ascii_case("ee") {
        listing.refuse(line, "This is only the protective entry of a gpt disk. Paste the output of parted -l instead.");
    }
    let bytes = figure(blocks).and_then(|blocks| blocks.checked_mul(KIB)).ok_or_else(|| line.bad_row())?;
    let start = Some(Rounded { bytes: first.saturating_sub(1).saturating_mul(cylinder), error: cylinder });
    let description = Some(kind.join(" ")).filter(|kind| !kind.is_empty());
    // Old tools ended a disk's last partition with its last whole cylinder.
    let size = Rounded { bytes, error: cylinder };
    listing.add_rough(line, RoughRow { number, start, size, is_extended: types::is_extended(id), description })
}
