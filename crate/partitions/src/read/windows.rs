//! What Windows and macOS show first. Most of it is rounded, and is refused with the command that is exact. The exact
//! one on Windows is `Get-Partition`, with its offset and size selected as plain bytes.

use diskfit_core::Result;
use diskfit_listing::Words;

use super::listing::Listing;
use crate::Existing;

const ON_WINDOWS: &str = "In PowerShell on Windows, run Get-Partition | Select-Object DiskNumber, PartitionNumber, Offset, \
                          Size, Type | Format-Table, and paste that.";
const ON_MACOS: &str = "Run sudo gpt -r show disk0, with your disk for disk0, and paste that.";

/// The tool that prints this heading or row, and what to run instead.
fn rounding_tool(line: &Words<'_>, words: &[&str]) -> Option<(&'static str, &'static str)> {
    let text = &line.text;
    let is_figure = |word: &str| word.starts_with(|c: char| c.is_ascii_digit());
    match words {
        // diskpart's headings have ### in every language.
        [_, "###", _, _, ..] | [_, _, "###", _, _, ..] => Some(("diskpart", ON_WINDOWS)),
        ["Partition", number, .., size, "KB" | "MB" | "GB" | "TB", offset, "KB" | "MB" | "GB" | "TB"]
            if [number, size, offset].iter().all(|word| is_figure(word)) =>
        {
            Some(("diskpart", ON_WINDOWS))
        }
        _ if text.contains("PartitionNumber") && !text.contains("Get-Partition") => Some(("Get-Partition", ON_WINDOWS)),
        _ if text.contains("StartingOffset") && !text.contains(" get ") => Some(("wmic", ON_WINDOWS)),
        _ if line.starts_with(": TYPE NAME SIZE IDENTIFIER") || line.starts_with("Partition Offset:") => {
            Some(("diskutil", ON_MACOS))
        }
        ["0:", scheme, ..] if scheme.ends_with("_partition_scheme") => Some(("diskutil", ON_MACOS)),
        _ => None,
    }
}

pub(super) fn find(lines: &[&Words<'_>], listings: &mut Vec<Listing>) -> Result<()> {
    let mut heading: Vec<&str> = Vec::new();
    for line in lines {
        let words = cells(line);
        if is_exact_heading(&words) {
            Listing::open(listings, "Get-Partition", line, "")?.has_heading = true;
            heading = words;
        } else if let Some((tool, remedy)) = rounding_tool(line, &words) {
            heading.clear();
            if listings.last().is_none_or(|listing| listing.refusal.is_none()) {
                Listing::open(listings, tool, line, "")?.refuse(line, &rounded(tool, remedy));
            }
        } else if !heading.is_empty() && words.first().is_some_and(|word| word.parse::<u64>().is_ok()) {
            row(listings, line, &heading, &words)?;
        }
    }
    Ok(())
}

/// The words of a table, or the cells of `Export-Csv`.
fn cells<'a>(line: &'a Words<'_>) -> Vec<&'a str> {
    line.text.split([' ', '\t', ',', '"']).filter(|cell| !cell.is_empty()).collect()
}

fn rounded(tool: &str, remedy: &str) -> String {
    format!("{tool} shows rounded sizes here, which do not say where each partition starts and ends. {remedy}")
}

/// Only `Type` has more words than one, or none, so it must come last. A drive letter may be missing too.
fn is_exact_heading(words: &[&str]) -> bool {
    let known = ["DiskNumber", "PartitionNumber", "DriveLetter", "Offset", "Size"];
    let figures = words.strip_suffix(&["Type"]).unwrap_or(words);
    figures.iter().all(|word| known.contains(word))
        && ["PartitionNumber", "Offset", "Size"].iter().all(|word| figures.contains(word))
}

fn row(listings: &mut Vec<Listing>, line: &Words<'_>, heading: &[&str], words: &[&str]) -> Result<()> {
    let is_letter = |word: &&str| word.len() == 1 && !word.starts_with(|c: char| c.is_ascii_digit());
    let words: Vec<&str> = words.iter().copied().filter(|word| !is_letter(word)).collect();
    let heading: Vec<&str> = heading.iter().copied().filter(|name| !matches!(*name, "DriveLetter" | "Type")).collect();
    let figure = |name: &str| words.get(heading.iter().position(|&other| other == name)?)?.parse::<u64>().ok();
    let device = figure("DiskNumber").map(|number| format!("Disk {number}")).unwrap_or_default();
    if listings.last().is_some_and(|listing| !listing.rows.is_empty() && listing.device != device) {
        Listing::open(listings, "Get-Partition", line, "")?;
    }
    let Some(listing) = listings.last_mut() else { return Ok(()) };
    listing.device = device;
    if words.iter().any(|word| matches!(*word, "KB" | "MB" | "GB" | "TB")) {
        listing.refuse(line, &rounded("Get-Partition", ON_WINDOWS));
        return Ok(());
    }
    let sectors = |name: &str| figure(name).filter(|bytes| bytes.is_multiple_of(512)).map(|bytes| bytes / 512);
    let number = figure("PartitionNumber").and_then(|number| u32::try_from(number).ok());
    let (Some(number), Some(start), Some(length @ 1..)) = (number, sectors("Offset"), sectors("Size")) else {
        return Err(line.bad_row());
    };
    let kind = words.get(heading.len()..).unwrap_or_default().join(" ");
    match kind.as_str() {
        "System" | "Reserved" | "Basic" | "Recovery" => listing.label = Some("gpt".into()),
        "Extended" | "XINT13 Extended" => {
            listing.refuse(line, "Windows numbers logical partitions in its own way. Start Linux, and paste fdisk -l.");
        }
        "IFS" | "FAT32" | "FAT32 XINT13" | "XINT13" | "Huge" => listing.label = Some("dos".into()),
        _ => {}
    }
    let description = Some(if kind == "Basic" { "Windows data".into() } else { kind }).filter(|kind| !kind.is_empty());
    listing.add(line, Existing { description, ..Existing::new(number, start, start + length - 1) })
}
