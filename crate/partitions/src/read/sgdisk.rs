//! `sgdisk -p`, which is also what `gdisk -l` prints. BusyBox's fdisk shows a gpt disk in nearly the same way.

use diskfit_core::Result;
use diskfit_listing::Words;

use super::{
    figures::{identifier, numbers},
    listing::Listing,
};
use crate::{Existing, types};

const TOOL: &str = "sgdisk -p";

/// What sgdisk says, above the disk, when the table that it prints is one that it made up.
#[derive(Clone, Copy, PartialEq)]
enum Invented {
    FromDos,
    FromNothing,
}

pub(super) fn find(lines: &[&Words<'_>], listings: &mut Vec<Listing>) -> Result<()> {
    let mut announced = None;
    let mut is_real = true;
    // Whether the rows have a column of type codes, once their heading has been seen.
    let mut has_codes = None;
    let mut free_sectors = None;
    for line in lines {
        let words = line.words();
        if listings.is_empty() && is_a_row_on_its_own(&words) {
            Listing::open(listings, TOOL, line, "")?.label = Some("gpt".into());
            has_codes = Some(true);
        }
        if line.starts_with("Found invalid GPT and valid MBR;") {
            announced = Some(Invented::FromDos);
        } else if line.starts_with("Creating new GPT") {
            announced = Some(Invented::FromNothing);
        } else if let Some(at) = words.iter().position(|&word| word == "Disk")
            && let ["Disk", device @ .., sectors, "sectors,", _, _] | ["Disk", device @ .., sectors, "sectors,", _] =
                &words[at..]
            && let Ok(sectors) = sectors.parse()
        {
            count_sectors(listings, free_sectors.take());
            let listing = Listing::open(listings, TOOL, line, device.join(" ").trim_end_matches(':'))?;
            (is_real, has_codes) = (announced.is_none(), None);
            listing.sectors = Some(sectors);
            listing.label = Some(if is_real { "gpt" } else { "unknown" }.into());
            if announced.take() == Some(Invented::FromDos) {
                listing.refuse(line, "This disk has a dos label, which sgdisk shows as gpt. Paste sfdisk -d instead.");
            }
        } else if line.starts_with("Number Start (sector)") {
            if listings.is_empty() {
                Listing::open(listings, TOOL, line, "")?.label = Some("gpt".into());
            }
            has_codes = Some(words.contains(&"Code"));
            line.mark_read();
        } else if line.starts_with("Total free space is") {
            free_sectors = numbers(&line.text).first().copied();
            line.mark_read();
        } else if let Some(listing) = listings.last_mut() {
            // A remark may stand ahead of a row.
            let is_figure = |word: &&str| word.parse::<u64>().is_ok();
            let figures = words.iter().position(is_figure).map_or(&[][..], |at| &words[at..]);
            let is_row = figures.get(1).is_some_and(is_figure)
                && (figures.len() == words.len() || figures.get(2).is_some_and(is_figure));
            match has_codes {
                None => header(listing, line, &words, is_real),
                Some(has_codes) if is_row && !words.iter().any(|word| word.starts_with("/dev/")) => {
                    listing.add(line, row(figures, has_codes).ok_or_else(|| line.bad_row())?)?;
                }
                Some(_) => {}
            }
        }
    }
    count_sectors(listings, free_sectors);
    Ok(())
}

/// `1 2048 411647 200.0 MiB EF00`, and perhaps a name.
fn is_a_row_on_its_own(words: &[&str]) -> bool {
    let [_, _, _, _, unit, code, ..] = words else { return false };
    let is_code = code.len() == 4 && code.bytes().all(|byte| byte.is_ascii_hexdigit());
    is_code && unit.ends_with("iB") && row(words, true).is_some_and(|entry| entry.start <= entry.end)
}

/// The partitions and the free space make up the usable sectors, unless a row is missing.
fn count_sectors(listings: &mut [Listing], free: Option<u64>) {
    let Some(listing) = listings.last_mut() else { return };
    let (table, existing) = (&listing.instance.table, &listing.instance.existing);
    let (Some(free), Some(first), Some(last)) = (free, table.first_usable, table.last_usable) else { return };
    let listed = existing
        .iter()
        .map(|entry| entry.end.saturating_sub(entry.start).saturating_add(1))
        .fold(free, u64::saturating_add);
    listing.has_holes = listed <= last.saturating_sub(first);
    listing.is_proven_whole = !listing.has_holes;
}

fn header(listing: &mut Listing, line: &Words<'_>, words: &[&str], is_real: bool) {
    let instance = &mut listing.instance;
    let last = words[words.len() - 1];
    match numbers(&line.text)[..] {
        [logical, ref physical @ ..] if line.starts_with("Sector size") || line.starts_with("Logical sector size:") => {
            instance.sector_size = Some(logical);
            instance.physical_sector_size = physical.first().copied();
        }
        _ if !is_real => return,
        [entries] if line.starts_with("Partition table holds") => instance.table.entries = entries.try_into().ok(),
        [first, last] if line.starts_with("First usable sector") => {
            (instance.table.first_usable, instance.table.last_usable) = (Some(first), Some(last));
        }
        _ if line.starts_with("Disk identifier (GUID):") => instance.table.id = identifier(last),
        _ => return,
    }
    line.mark_read();
}

fn row(words: &[&str], has_codes: bool) -> Option<Existing> {
    let [number, start, end, size, rest @ ..] = words else { return None };
    // BusyBox writes 512M where sgdisk writes 512.0 MiB.
    let rest = if size.ends_with(char::is_alphabetic) { rest } else { rest.get(1..)? };
    let (code, name) =
        if has_codes { rest.split_first().map(|(code, name)| (Some(code), name))? } else { (None, rest) };
    Some(Existing {
        description: code.map(|code| types::words_for(code).map_or_else(|| format!("Type {code}"), str::to_owned)),
        name: (!name.is_empty()).then(|| name.join(" ")),
        ..Existing::new(number.parse().ok()?, start.parse().ok()?, end.parse().ok()?)
    })
}
