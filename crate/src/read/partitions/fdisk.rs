//! `fdisk -l`, in its present form and in the one before util-linux 2.25.

use super::{Line, Listing, bad_row, identifier, numbers, opens, partition_number, words};
use crate::{Error, Result, partitions::Existing};

const TOOL: &str = "fdisk -l";

/// Which columns follow Start and End.
#[derive(Clone, Copy)]
struct Columns {
    has_sectors: bool,
    /// Where the dos type is, counted from Start. Only a table with the boot flag as well is known in full.
    id: Option<usize>,
    /// Where the type in words begins, if it is the last column.
    description: Option<usize>,
}

pub(super) fn find(lines: &[Line<'_>], listings: &mut Vec<Listing>) -> Result<()> {
    let mut columns = None;
    let mut bytes = 0;
    for line in lines {
        let words = words(line);
        if let Some((device, size)) = disk_line(&words) {
            Listing::open(listings, TOOL, line, &device)?.sectors = Some(size / 512);
            (columns, bytes) = (None, size);
        } else if let Some(listing) = Listing::current(listings, TOOL) {
            match columns {
                None if words[0] == "Device" => columns = Columns::of(&words),
                None if row_figures(&words).is_some() => return Err(without_header(line)),
                None => header(listing, line, &words, bytes),
                Some(columns) => row(listing, line, &words, columns)?,
            }
        }
    }
    Ok(())
}

/// Rows without the lines above them, or under a translated header, give no sector size.
pub(super) fn refuse_stray_rows(lines: &[Line<'_>]) -> Result<()> {
    let stray = lines.iter().find(|line| line.text.starts_with("/dev/") && row_figures(&words(line)).is_some());
    stray.map_or(Ok(()), |line| Err(without_header(line)))
}

fn without_header(line: &Line<'_>) -> Error {
    let reason = "This row of fdisk lacks the English lines above it. Paste all that LC_ALL=C fdisk -l prints.";
    Error::unreadable(reason).on_line(line.number)
}

/// The device and its bytes, from `Disk /dev/sda: 1.82 TiB, 2000398934016 bytes, …`.
fn disk_line(words: &[&str]) -> Option<(String, u64)> {
    let colon = words.iter().position(|word| word.ends_with(':')).filter(|&at| at > 0 && words[0] == "Disk")?;
    let [_, _, bytes, unit, ..] = words[colon + 1..] else { return None };
    let device = words[1..=colon].join(" ").trim_end_matches(':').to_owned();
    Some((device, bytes.parse().ok().filter(|_| unit.starts_with("bytes"))?))
}

fn header(listing: &mut Listing, line: &Line<'_>, words: &[&str], disk_bytes: u64) {
    let instance = &mut listing.instance;
    let last = words[words.len() - 1];
    match numbers(&line.text)[..] {
        _ if opens(words, "Units: cylinders") || opens(words, "Units = cylinders") => {
            listing
                .refuse(line, "Cylinders are too coarse to judge alignment. Run fdisk -l -u=sectors, and paste that.");
        }
        [.., sector @ (1..)] if opens(words, "Units: sectors") || opens(words, "Units = sectors") => {
            instance.sector_size = Some(sector);
            listing.sectors = Some(disk_bytes / sector);
        }
        [_, physical] if opens(words, "Sector size (logical/physical):") && last == "bytes" => {
            instance.physical_sector_size = Some(physical);
        }
        [_, optimal] if opens(words, "I/O size") => instance.optimal_io_size = Some(optimal),
        [offset] if opens(words, "Alignment offset:") => listing.alignment_offset = offset,
        _ if opens(words, "Disklabel type:") || opens(words, "Disk label type:") => listing.label = Some(last.into()),
        _ if opens(words, "Disk identifier:") => instance.table.id = identifier(last),
        _ => {}
    }
}

impl Columns {
    fn of(header: &[&str]) -> Option<Self> {
        let start = header.windows(2).position(|pair| pair == ["Start", "End"])?;
        let after = &header[start..];
        Some(Self {
            has_sectors: after.get(2) == Some(&"Sectors"),
            id: after.iter().position(|&name| name == "Id").filter(|_| header.contains(&"Boot")),
            description: matches!(after, [.., "Type" | "System"]).then(|| after.len() - 1),
        })
    }
}

/// The start and end of a row whose start, end and length agree.
fn row_figures(words: &[&str]) -> Option<(u64, u64)> {
    partition_number(words[0])?;
    let mut figures = words[1..].iter().filter(|&&word| word != "*").map(|word| word.parse::<u64>().ok());
    let (start, end, sectors) = (figures.next()??, figures.next()??, figures.next()??);
    (end.checked_sub(start)? == sectors.checked_sub(1)?).then_some((start, end))
}

fn row(listing: &mut Listing, line: &Line<'_>, words: &[&str], columns: Columns) -> Result<()> {
    // The name of an image may hold spaces.
    let words = words.get(listing.device.matches(' ').count()..).unwrap_or_default();
    let [node, cells @ ..] = words else { return Ok(()) };
    let stem = listing.device.rsplit(' ').next().unwrap_or_default();
    let Some(number) = partition_number(node) else { return Ok(()) };
    if !node.starts_with(stem) {
        // Mapped devices name their partitions in other ways, but another disk's rows must not be mixed in.
        let is_stray = row_figures(words).is_some();
        if !is_stray || !node.ends_with(&format!("-part{number}")) {
            return if is_stray { Err(without_header(line)) } else { Ok(()) };
        }
    }
    let bootable = cells.first() == Some(&"*");
    let cells = &cells[usize::from(bootable)..];
    let figure = |at: usize| cells.get(at)?.parse::<u64>().ok();
    // Prose and the output of df or mount start with a device too, but hardly with a sector after it.
    if !cells.is_empty() && figure(0).or(figure(1)).is_none() {
        return Ok(());
    }
    let is_whole = cells.len() > columns.id.unwrap_or(1) && (!columns.has_sectors || row_figures(words).is_some());
    let (Some(start), Some(end), true) = (figure(0), figure(1), is_whole) else {
        let is_listed = listing.instance.existing.iter().any(|entry| entry.number == number);
        return if is_listed { Ok(()) } else { Err(bad_row(line)) };
    };
    let description = columns.description.and_then(|at| cells.get(at..)).map(|words| words.join(" "));
    listing.add(Existing {
        type_code: columns.id.map(|at| cells[at].to_owned()),
        description: description.filter(|text| !text.is_empty()),
        bootable,
        ..Existing::new(number, start, end)
    })
}
