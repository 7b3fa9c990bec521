//! `parted print`, with or without `-m`. Positions in sectors or bytes are exact, and the others are rounded.

use diskfit_core::Result;
use diskfit_listing::{Rounded, Words};

use super::{figures::numbers, listing::Listing, rough::RoughRow};
use crate::{Existing, types};

const MACHINE: &str = "parted -m";
const PLAIN: &str = "parted";
const NO_UNIT: &str =
    "These positions are in a unit that diskfit does not read. Paste the output of sudo fdisk -l instead.";
/// Of file system, name and flags, only these words are read from a plain row.
const TELLING_WORDS: [&str; 11] =
    ["ext4", "xfs", "btrfs", "ntfs", "fat32", "lvm", "raid", "esp", "bios_grub", "msftres", "diag"];

pub(super) fn find(lines: &[&Words<'_>], listings: &mut Vec<Listing>) -> Result<()> {
    for line in lines {
        machine_line(listings, line)?;
    }
    let mut plain = Vec::new();
    for (at, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_read()) {
        let words = line.words();
        if open_plain(&mut plain, &lines[at..])? {
            continue;
        }
        match plain.last_mut() {
            Some(listing) => plain_row(listing, line, &words)?,
            None if line.starts_with("Number Start End Size") => {
                Listing::open(&mut plain, PLAIN, line, "")?.has_heading = true;
            }
            None if is_a_row_on_its_own(&words) => {
                plain_row(Listing::open(&mut plain, PLAIN, line, "")?, line, &words)?
            }
            None => {}
        }
    }
    listings.append(&mut plain);
    Ok(())
}

/// The sector that holds a position such as `2048s` or `1048576B`.
fn sector(listing: &Listing, position: &str) -> Option<u64> {
    match position.strip_suffix('s') {
        Some(sectors) => sectors.parse().ok(),
        None => position.strip_suffix('B')?.parse::<u64>().ok()?.checked_div(listing.instance.sector_bytes()),
    }
}

pub(super) fn set_disk(
    listing: &mut Listing,
    line: &Words<'_>,
    size: &str,
    [logical, physical]: [u64; 2],
    label: &str,
) {
    listing.instance.sector_size = Some(logical);
    listing.instance.physical_sector_size = Some(physical);
    listing.label = Some(label.into());
    listing.sectors = sector(listing, size);
    listing.rough_size = rounded(size).filter(|_| listing.sectors.is_none());
    if listing.sectors.is_none() && listing.rough_size.is_none() {
        listing.refuse(line, NO_UNIT);
    }
}

/// A position such as `538MB` or `1.00MiB`.
fn rounded(position: &str) -> Option<Rounded> {
    Rounded::parse(position).filter(|figure| position.ends_with('B') && figure.error > 0)
}

/// A row in rounded units. `others` are its remaining words or fields.
pub(super) fn rough_row([number, start, end, size]: [&str; 4], others: &[&str]) -> Option<RoughRow> {
    let (start, end, size) = (rounded(start).or(Rounded::parse(start))?, rounded(end)?, rounded(size)?);
    // The figures of another kind of table do not add up.
    if end.excess_over(start.plus(size)) > 0 || size.excess_over(end.minus(start)) > 0 {
        return None;
    }
    let is_extended = others.first() == Some(&"extended");
    Some(RoughRow { number: number.parse().ok()?, start: Some(start), size, is_extended, description: telling(others) })
}

fn telling(words: &[&str]) -> Option<String> {
    let words = words.iter().flat_map(|text| text.split([',', ' ']));
    let known = words.filter(|word| word.starts_with("linux-swap") || TELLING_WORDS.contains(word));
    unless_empty(&known.collect::<Vec<_>>().join(", "))
}

fn is_a_row_on_its_own(words: &[&str]) -> bool {
    let Some(&figures) = words.first_chunk::<4>() else { return false };
    let is_in_sectors = |word: &&str| word.strip_suffix('s').is_some_and(|count| count.parse::<u64>().is_ok());
    // parted prints three digits or more, while a list of disks with their use has sizes such as 4TB.
    let has_digits = |word: &&str| word.bytes().filter(u8::is_ascii_digit).count() >= 3;
    (figures[1..].iter().all(has_digits) && rough_row(figures, &[]).is_some())
        || (figures[0].parse::<u32>().is_ok() && figures[1..].iter().all(is_in_sectors))
}

pub(super) fn entry(listing: &Listing, [number, start, end, size]: [&str; 4]) -> Option<Existing> {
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

fn machine_line(listings: &mut Vec<Listing>, line: &Words<'_>) -> Result<()> {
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
    if listings.is_empty() && is_closed {
        Listing::open(listings, MACHINE, line, "")?;
    }
    let Some(listing) = listings.last_mut() else { return Ok(()) };
    match fields[..] {
        _ if listing.refusal.is_some() => Ok(()),
        [_, _, _, _, "free"] => {
            free_row(listing, line);
            Ok(())
        }
        [number, start, end, size, ref others @ ..] if rounded(end).is_some() => {
            listing.add_rough(line, rough_row([number, start, end, size], others).ok_or_else(|| line.bad_row())?)
        }
        // In a locale that cannot show the name, parted breaks the row there.
        [number, start, end, size, _, ""] if !is_closed => {
            listing.add(line, entry(listing, [number, start, end, size]).ok_or_else(|| line.bad_row())?)
        }
        // Versions before 3.5 leave the colons in a name as they are.
        [number, start, end, size, file_system, ref name @ .., flags] if is_closed => {
            let entry = entry(listing, [number, start, end, size]).ok_or_else(|| line.bad_row())?;
            let known: Vec<&str> = [file_system, flags].into_iter().filter(|text| !text.is_empty()).collect();
            listing.add(
                line,
                Existing { name: unless_empty(&name.join(":")), description: unless_empty(&known.join(", ")), ..entry },
            )
        }
        _ => Err(line.bad_row()),
    }
}

pub(super) fn unless_empty(text: &str) -> Option<String> {
    (!text.is_empty()).then(|| text.into())
}

/// A table with no partitions is one free row, which reaches nearly from end to end.
fn free_row(listing: &mut Listing, line: &Words<'_>) {
    line.mark_read();
    let positions = line.text.split([' ', '\t', ':']).filter_map(|position| sector(listing, position));
    let length = positions.take(3).last().unwrap_or(0);
    listing.is_proven_whole |= listing.sectors.is_some_and(|sectors| sectors.saturating_sub(length) <= 4096);
}

/// Starts a listing if `lines` open with the disk, its sector sizes and its label, in any language:
/// `Disk /dev/sda: 2097152s`, `Sector size (logical/physical): 512B/4096B` and `Partition Table: gpt`.
fn open_plain(listings: &mut Vec<Listing>, lines: &[&Words<'_>]) -> Result<bool> {
    let [disk, sectors, table, ..] = lines else { return Ok(false) };
    let values =
        [disk, sectors, table].map(|line| line.text.rsplit_once(':').map(|(name, value)| (name, value.trim())));
    let [Some((device, size)), Some((_, sizes)), Some((_, label))] = values else { return Ok(false) };
    let &[logical, physical] = &numbers(sizes)[..] else { return Ok(false) };
    if !size.starts_with(|c: char| c.is_ascii_digit())
        || [size, sizes].iter().any(|value| value.contains(' '))
        || !sizes.contains("B/")
    {
        return Ok(false);
    }
    let device =
        device.rsplit_once("Disk ").or(device.trim_end().rsplit_once(' ')).map_or(device, |(_, device)| device.trim());
    set_disk(Listing::open(listings, PLAIN, disk, device)?, disk, size, [logical, physical], label);
    [sectors, table].iter().for_each(|line| line.mark_read());
    Ok(true)
}

/// File system, name and flags may each be blank, and only their columns tell them apart. So only a few telling words
/// are read from them.
fn plain_row(listing: &mut Listing, line: &Words<'_>, words: &[&str]) -> Result<()> {
    if listing.label.is_none() && words.get(4).is_some_and(|word| ["primary", "extended", "logical"].contains(word)) {
        listing.label = Some("msdos".into());
    }
    // A remark may stand ahead of a row.
    let is_rough =
        |cells: &[&str]| cells[0].parse::<u32>().is_ok() && cells[1].ends_with('B') && rounded(cells[2]).is_some();
    if let Some(at) = words.windows(3).position(is_rough).filter(|_| listing.refusal.is_none()) {
        let row = words[at..].split_first_chunk().and_then(|(&figures, others)| rough_row(figures, others));
        return listing.add_rough(line, row.ok_or_else(|| line.bad_row())?);
    }
    let Some(at) = words.iter().position(|word| sector(listing, word).is_some()).filter(|_| listing.refusal.is_none())
    else {
        return Ok(());
    };
    let is_numbered = at > 0 && words[at - 1].parse::<u32>().is_ok();
    // A free row has no number, but then neither has a row that was cut at the left.
    if at == 0
        && words.len() > 3
        && ["free", "frei", "libre", "livre", "libero"].iter().any(|free| line.text.to_lowercase().contains(free))
    {
        free_row(listing, line);
    }
    let entry =
        is_numbered.then(|| words[at - 1..].first_chunk().and_then(|&figures| entry(listing, figures))).flatten();
    let Some(entry) = entry else { return if is_numbered && at == 1 { Err(line.bad_row()) } else { Ok(()) } };
    let rest = &words[at + 3..];
    let is_extended = listing.label.as_deref() == Some("msdos") && rest.first() == Some(&"extended");
    let description = telling(rest);
    listing.add(line, Existing { type_code: is_extended.then(|| types::EXTENDED.into()), description, ..entry })
}
