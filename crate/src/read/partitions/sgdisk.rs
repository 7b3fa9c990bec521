//! `sgdisk -p`, which is also what `gdisk -l` prints.

use super::{Line, Listing, bad_row, identifier, numbers, opens, words};
use crate::{
    Result,
    partitions::{Existing, types},
};

const TOOL: &str = "sgdisk -p";

/// What sgdisk says, above the disk, when the table that it prints is one that it made up.
#[derive(Clone, Copy, PartialEq)]
enum Invented {
    FromDos,
    FromNothing,
}

pub(super) fn find(lines: &[Line<'_>], listings: &mut Vec<Listing>) -> Result<()> {
    let mut announced = None;
    let mut is_real = true;
    let mut in_table = false;
    for line in lines {
        let words = words(line);
        if opens(&words, "Found invalid GPT and valid MBR;") {
            announced = Some(Invented::FromDos);
        } else if opens(&words, "Creating new GPT") {
            announced = Some(Invented::FromNothing);
        } else if let ["Disk", device @ .., sectors, "sectors,", _, _] = &words[..]
            && let Ok(sectors) = sectors.parse()
        {
            let listing = Listing::open(listings, TOOL, line, device.join(" ").trim_end_matches(':'))?;
            (is_real, in_table) = (announced.is_none(), false);
            listing.sectors = Some(sectors);
            listing.label = is_real.then(|| "gpt".into());
            if announced.take() == Some(Invented::FromDos) {
                listing.refuse(line, "This disk has a dos label, which sgdisk shows as gpt. Paste sfdisk -d instead.");
            }
        } else if opens(&words, "Number Start (sector)") {
            if Listing::current(listings, TOOL).is_none() {
                let reason = "These rows lack the lines about the disk. Paste all that sgdisk -p prints.";
                Listing::open(listings, TOOL, line, "")?.refuse(line, reason);
            }
            in_table = true;
        } else if let Some(listing) = Listing::current(listings, TOOL) {
            if !in_table {
                header(listing, line, &words, is_real);
            } else if words.len() > 1 && words[..2].iter().all(|word| word.parse::<u64>().is_ok()) {
                listing.add(row(&words).ok_or_else(|| bad_row(line))?)?;
            }
        }
    }
    Ok(())
}

fn header(listing: &mut Listing, line: &Line<'_>, words: &[&str], is_real: bool) {
    let instance = &mut listing.instance;
    let last = words[words.len() - 1];
    match numbers(&line.text)[..] {
        [logical, ref physical @ ..] if opens(words, "Sector size") || opens(words, "Logical sector size:") => {
            instance.sector_size = Some(logical);
            instance.physical_sector_size = physical.first().copied();
        }
        _ if !is_real => {}
        [entries] if opens(words, "Partition table holds") => instance.table.entries = entries.try_into().ok(),
        [first, last] if opens(words, "First usable sector") => {
            (instance.table.first_usable, instance.table.last_usable) = (Some(first), Some(last));
        }
        _ if opens(words, "Disk identifier (GUID):") => instance.table.id = identifier(last),
        _ => {}
    }
}

fn row(words: &[&str]) -> Option<Existing> {
    let [number, start, end, _, _, code, name @ ..] = words else { return None };
    Some(Existing {
        description: Some(types::words_for(code).map_or_else(|| format!("Type {code}"), str::to_owned)),
        name: (!name.is_empty()).then(|| name.join(" ")),
        ..Existing::new(number.parse().ok()?, start.parse().ok()?, end.parse().ok()?)
    })
}
