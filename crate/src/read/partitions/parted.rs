//! `parted unit s print`, with or without `-m`. Positions in bytes are exact too; any other unit is refused.

use super::{Line, Listing, bad_row, numbers, opens, words};
use crate::{
    Result,
    partitions::{Existing, types},
};

const MACHINE: &str = "parted -m";
const PLAIN: &str = "parted";
const ROUNDED: &str = "parted rounded these positions, which is too coarse to judge alignment. Run parted -m DISK unit \
                       s print, with your device for DISK, and paste that.";

pub(super) fn find(lines: &[Line<'_>], listings: &mut Vec<Listing>) -> Result<()> {
    for line in lines {
        machine_line(listings, line)?;
    }
    let mut in_table = false;
    for (at, line) in lines.iter().enumerate() {
        let words = words(line);
        if words[0] == "Disk" && open_plain(listings, &lines[at..])? {
            in_table = false;
        } else if opens(&words, "Number Start End Size") {
            if Listing::current(listings, PLAIN).is_none() {
                Listing::open(listings, PLAIN, line, "")?.refuse(line, WITHOUT_DISK);
            }
            in_table = true;
        } else if opens(&words, "Number Start (sector)") {
            in_table = false;
        } else if let Some(listing) = Listing::current(listings, PLAIN).filter(|_| in_table) {
            plain_row(listing, line, &words)?;
        }
    }
    Ok(())
}

const WITHOUT_DISK: &str = "These rows of parted lack the lines about the disk. Run parted -m DISK unit s print, with \
                            your device for DISK, and paste all of it.";

/// The sector that holds a position such as `2048s` or `1048576B`.
fn sector(listing: &Listing, position: &str) -> Option<u64> {
    match position.strip_suffix('s') {
        Some(sectors) => sectors.parse().ok(),
        None => position.strip_suffix('B')?.parse::<u64>().ok()?.checked_div(listing.instance.sector_bytes()),
    }
}

fn set_disk(listing: &mut Listing, line: &Line<'_>, size: &str, [logical, physical]: [u64; 2], label: &str) {
    listing.instance.sector_size = Some(logical);
    listing.instance.physical_sector_size = Some(physical);
    listing.label = Some(label.into());
    listing.sectors = sector(listing, size);
    if listing.sectors.is_none() {
        listing.refuse(line, ROUNDED);
    }
}

fn entry(listing: &Listing, [number, start, end, size]: [&str; 4]) -> Option<Existing> {
    let entry = Existing::new(number.parse().ok()?, sector(listing, start)?, sector(listing, end)?);
    (entry.end.checked_sub(entry.start)? == sector(listing, size)?.checked_sub(1)?).then_some(entry)
}

/// Splits at colons. A backslash escapes a colon or itself.
fn fields(text: &str) -> Vec<String> {
    let mut fields = Vec::new();
    let mut field = String::new();
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match character {
            ':' => fields.push(std::mem::take(&mut field)),
            '\\' => field.extend(characters.next()),
            _ => field.push(character),
        }
    }
    fields.push(field);
    fields
}

fn machine_line(listings: &mut Vec<Listing>, line: &Line<'_>) -> Result<()> {
    // Far longer than any row, and so not worth splitting.
    if line.text.len() > 4096 || !line.text.contains(':') {
        return Ok(());
    }
    let is_closed = line.text.ends_with(';');
    let fields = fields(line.text.strip_suffix(';').unwrap_or(&line.text));
    let fields: Vec<&str> = fields.iter().map(String::as_str).collect();
    if let [device, size, _, logical, physical, label, _, ..] = fields[..]
        && let (Ok(logical), Ok(physical), true) = (logical.parse(), physical.parse(), is_closed)
    {
        set_disk(Listing::open(listings, MACHINE, line, device)?, line, size, [logical, physical], label);
        return Ok(());
    }
    let is_position = |field: &str| field.starts_with(|c: char| c.is_ascii_digit()) && field.ends_with(['s', 'B']);
    if fields[0].parse::<u32>().is_err()
        || !fields.iter().take(3).any(|field| is_position(field) && !field.contains(' '))
    {
        return Ok(());
    }
    let Some(listing) = Listing::current(listings, MACHINE) else {
        if is_closed {
            Listing::open(listings, MACHINE, line, "")?.refuse(line, WITHOUT_DISK);
        }
        return Ok(());
    };
    match fields[..] {
        _ if listing.refusal.is_some() => Ok(()),
        [_, _, _, _, "free"] => Ok(()),
        // In a locale that cannot show the name, parted breaks the row there.
        [number, start, end, size, _, ""] if !is_closed => {
            listing.add(entry(listing, [number, start, end, size]).ok_or_else(|| bad_row(line))?)
        }
        // Versions before 3.5 leave the colons in a name as they are.
        [number, start, end, size, file_system, ref name @ .., flags] if is_closed => {
            let entry = entry(listing, [number, start, end, size]).ok_or_else(|| bad_row(line))?;
            let known: Vec<&str> = [file_system, flags].into_iter().filter(|text| !text.is_empty()).collect();
            listing.add(Existing {
                name: unless_empty(name.join(":")),
                description: unless_empty(known.join(", ")),
                ..entry
            })
        }
        _ => Err(bad_row(line)),
    }
}

fn unless_empty(text: String) -> Option<String> {
    (!text.is_empty()).then_some(text)
}

/// Starts a listing if `lines` open with the disk, its sector sizes and its label.
fn open_plain(listings: &mut Vec<Listing>, lines: &[Line<'_>]) -> Result<bool> {
    let [disk, sectors, table, ..] = lines else { return Ok(false) };
    let (["Disk", device @ .., size], &[logical, physical], ["Partition", "Table:", label]) =
        (&words(disk)[..], &numbers(&sectors.text)[..], &words(table)[..])
    else {
        return Ok(false);
    };
    let listing = Listing::open(listings, PLAIN, disk, device.join(" ").trim_end_matches(':'))?;
    set_disk(listing, disk, size, [logical, physical], label);
    Ok(true)
}

/// File system, name and flags may each be blank, and only their columns tell them apart, so they are not read.
fn plain_row(listing: &mut Listing, line: &Line<'_>, words: &[&str]) -> Result<()> {
    let is_row = words[0].parse::<u32>().is_ok() && words.get(1).is_some_and(|start| sector(listing, start).is_some());
    if !is_row || listing.refusal.is_some() {
        return Ok(());
    }
    let entry = words.first_chunk().and_then(|&figures| entry(listing, figures)).ok_or_else(|| bad_row(line))?;
    let is_extended = listing.label.as_deref() == Some("msdos") && words.get(4) == Some(&"extended");
    listing.add(Existing { type_code: is_extended.then(|| types::EXTENDED.into()), ..entry })
}
