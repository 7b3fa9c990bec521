//! `gpart show` of FreeBSD, and `gpt show` of macOS and NetBSD. Both give a start and a length in sectors, and list the
//! gaps too, so a hole between rows shows that one is missing.

use diskfit_core::Result;
use diskfit_listing::{Rounded, Words, device::partition_number};

use super::{
    figures::{identifier, sector_size_from},
    listing::Listing,
};
use crate::{Existing, types};

/// A hole of fewer sectors than this is padding that the poster left out, and no missing row.
const PADDING: u64 = 2048;

/// The start and length that open a row, and its other words.
fn stretch<'a>(words: &'a [&'a str]) -> Option<(u64, u64, &'a [&'a str])> {
    let [start, length, rest @ ..] = words else { return None };
    let (start, length) = (start.parse::<u64>().ok()?, length.parse::<u64>().ok()?);
    start.checked_add(length).map(|_| (start, length, rest))
}

fn add(
    listing: &mut Listing,
    line: &Words<'_>,
    number: Option<u32>,
    (start, length): (u64, u64),
    known: Existing,
) -> Result<()> {
    let (Some(number), 1..) = (number, length) else { return Err(line.bad_row()) };
    listing.add(line, Existing { number, start, end: start + length - 1, ..known })
}

/// Notes a hole between `*reached` and `start`.
fn step_over(listing: &mut Listing, reached: &mut u64, start: u64, length: u64) {
    listing.has_holes |= start.saturating_sub(*reached) >= PADDING;
    *reached = (*reached).max(start + length);
}

/// `=> 40 41942960 ada0 GPT (20G)`, and then rows such as `2048 4194304 2 freebsd-swap (2.0G)`.
pub(super) fn find_gpart(lines: &[&Words<'_>], listings: &mut Vec<Listing>) -> Result<()> {
    let (mut reached, mut stop) = (0, 0);
    for line in lines {
        let words = line.words();
        let Some((start, length, rest)) = stretch(&words) else { continue };
        if let [device, scheme @ ("GPT" | "MBR" | "BSD" | "EBR" | "APM" | "LDM" | "VTOC8"), size, ..] = rest
            && size.starts_with('(')
        {
            listings.last_mut().into_iter().for_each(|listing| step_over(listing, &mut reached, stop, 0));
            (reached, stop) = (start, start + length);
            let listing = Listing::open(listings, "gpart show", line, device)?;
            listing.label = Some(if *scheme == "MBR" { "dos" } else { scheme }.into());
            if !matches!(*scheme, "GPT" | "MBR") {
                listing
                    .refuse(line, &format!("The label is {scheme}. diskfit knows gpt and dos: choose another disk."));
            }
            // FreeBSD keeps 40 sectors at each end of a gpt disk that it made. Others keep one less at the end.
            let tail = match start {
                _ if *scheme != "GPT" => 0,
                40 => 40,
                _ => start.min(34).saturating_sub(1),
            };
            listing.sectors = Some(stop.saturating_add(tail));
            // This is the size of the disk, which may have grown since the table was made.
            let medium = size.trim_matches(['(', ')']);
            match rest.contains(&"[CORRUPT]") {
                true => listing.medium = Rounded::parse(medium),
                false => listing.instance.sector_size = sector_size_from(length, medium),
            }
            if *scheme == "GPT" {
                (listing.instance.table.first_usable, listing.instance.table.last_usable) =
                    (Some(start), stop.checked_sub(1));
            }
        } else if let Some(listing) = listings.last_mut().filter(|_| reached < stop && !rest.is_empty()) {
            step_over(listing, &mut reached, start, length);
            if let Some(size) = rest.last().filter(|size| size.starts_with('(')) {
                let from_row = sector_size_from(length, size.trim_matches(['(', ')']));
                listing.instance.sector_size = from_row.or(listing.instance.sector_size);
            }
            // A gap has no index, while a partition may have "free" as its label.
            if listing.refusal.is_some() || matches!(rest, ["-", "free", ..] | ["free", ..]) {
                line.mark_read();
                listing.is_proven_whole = true;
            } else {
                let known = Existing { description: rest.get(1).map(|&kind| kind.into()), ..Existing::default() };
                add(listing, line, partition_number(rest[0]), (start, length), known)?;
            }
        }
    }
    listings.last_mut().into_iter().for_each(|listing| step_over(listing, &mut reached, stop, 0));
    Ok(())
}

/// `start size index contents`, and then rows such as `40 409600 1 GPT part - C12A7328-…`.
pub(super) fn find_gpt(lines: &[&Words<'_>], listings: &mut Vec<Listing>) -> Result<()> {
    let (mut reached, mut is_open) = (0, false);
    for line in lines {
        let words = line.words();
        if line.starts_with("start size index contents") {
            Listing::open(listings, "gpt show", line, "")?.has_heading = true;
            (reached, is_open) = (0, true);
        }
        let (Some(listing), Some((start, length, rest)), true) = (listings.last_mut(), stretch(&words), is_open) else {
            continue;
        };
        step_over(listing, &mut reached, start, length);
        line.mark_read();
        match rest {
            [number, scheme @ ("GPT" | "MBR"), "part", kind @ ..] => {
                listing.label = Some(if *scheme == "GPT" { "gpt" } else { "dos" }.into());
                let type_code = kind.last().and_then(|guid| identifier(guid));
                let in_words = kind.join(" ").trim_matches(['-', ' ', '"']).to_owned();
                let description = match &type_code {
                    Some(code) => types::words_for(code).map(str::to_owned),
                    None => Some(in_words).filter(|words| !words.is_empty()),
                };
                let known = Existing { type_code, description, ..Existing::default() };
                add(listing, line, number.parse().ok(), (start, length), known)?;
            }
            ["Pri", "GPT", "table"] => {
                // The usual 128 entries take 16 KiB.
                listing.instance.sector_size = [512, 4096].into_iter().find(|size| 16_384 / size == length);
                listing.label = Some("gpt".into());
            }
            ["Sec", "GPT", "header"] => {
                (listing.sectors, listing.is_proven_whole, is_open) = (Some(reached), true, false)
            }
            [] | ["Unused" | "PMBR" | "MBR", ..] | ["Pri" | "Sec", "GPT", _] => {}
            _ => return Err(line.bad_row()),
        }
    }
    for listing in listings {
        listing.has_holes |= listing.label.as_deref() == Some("gpt") && listing.sectors.is_none();
    }
    Ok(())
}
