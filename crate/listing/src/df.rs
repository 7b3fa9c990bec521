//! `df`, in any language and unit. A row is known by its shape, because the heading is translated and often left out.

use diskfit_core::{
    limits,
    size::{self, KIB},
};

use crate::{Rounded, Words, device};

/// One output of df.
#[derive(Clone, Debug)]
pub struct Listing {
    /// Where it starts in the paste.
    pub line: u32,
    pub rows: Vec<Row>,
}

/// A mounted file system: `/dev/sda2 ext4 80G 51G 29G 64% /`.
#[derive(Clone, Debug)]
pub struct Row {
    /// Such as `/dev/sda2` or `tmpfs`. It is `-` if df does not know.
    pub source: String,
    /// From `df -T`.
    pub file_system: Option<String>,
    pub size: Amount,
    pub used: Amount,
    pub available: Amount,
    pub used_percent: u8,
    pub mount: String,
}

/// A figure of df, which rounds up and not to the nearest.
#[derive(Clone, Copy, Debug)]
pub struct Amount {
    pub printed: u64,
    /// What the figure can have been before rounding.
    pub range: Rounded,
}

impl Row {
    pub fn is_btrfs(&self) -> bool {
        self.file_system.as_deref() == Some("btrfs")
    }

    /// The block device as lsblk names it, such as `sda1` or `vg-root`. `None` for tmpfs and its like.
    pub fn device(&self) -> Option<String> {
        device::kernel_name(&self.source)
    }
}

impl Listing {
    /// Whether the two give one file system different sizes. What is used changes all the time, and does not count.
    pub fn disagrees_with(&self, other: &Self) -> bool {
        let differ = |a: &Row, b: &Row| a.mount == b.mount && !a.size.range.agrees(b.size.range);
        let mut disks = self.rows.iter().filter(|row| row.source.starts_with("/dev/"));
        disks.any(|row| other.rows.iter().any(|theirs| differ(row, theirs)))
    }
}

/// Every output of df among the lines, which are marked as read. `df -i` counts inodes, and is left unread.
pub fn find(lines: &[Words<'_>]) -> Vec<Listing> {
    let mut listings: Vec<Listing> = Vec::new();
    // The bytes in a bare figure. `None` while the figures count inodes.
    let mut block = Some(KIB);
    let mut heading = None;
    let mut is_open = false;
    for (at, line) in lines.iter().enumerate() {
        if is_heading(line) {
            (block, heading, is_open) = (block_size(line), Some(line), false);
            continue;
        }
        // After a long name, df goes on in the next line.
        let name_above = lines[..at].last().filter(|above| above.all.len() == 1 && above.text.contains('/'));
        let Some(row) = block.and_then(|block| row(line, name_above, block)) else {
            is_open &= line.all.len() == 1;
            continue;
        };
        if !is_open {
            listings.push(Listing { line: heading.unwrap_or(line).number, rows: Vec::new() });
            is_open = true;
        }
        if let Some(heading) = heading.take() {
            heading.mark_read();
        }
        line.mark_read();
        if let Some(listing) = listings.last_mut() {
            listing.rows.push(row);
        }
    }
    listings
}

/// Every translation has a word with a percent sign, such as `Use%` or `Verw%`. POSIX has `Capacity`.
fn is_heading(line: &Words<'_>) -> bool {
    let is_share = |word: &&str| (word.contains('%') && word.starts_with(char::is_alphabetic)) || *word == "Capacity";
    line.all.len() > 3 && line.all.iter().any(is_share) && !line.text.starts_with("/dev/")
}

/// From a heading such as `1K-blocks` or `512-blocks`.
fn block_size(heading: &Words<'_>) -> Option<u64> {
    let counts_inodes = heading.position("inodes").is_some();
    let block = heading.all.iter().find_map(|word| Rounded::parse(word.split_once('-')?.0));
    if counts_inodes { None } else { Some(block.map_or(KIB, |block| block.bytes)) }
}

fn row(line: &Words<'_>, name_above: Option<&Words<'_>>, block: u64) -> Option<Row> {
    let percent = |(at, word): (usize, &&str)| Some((at, word.strip_suffix('%')?.parse::<u8>().ok()?));
    let (percentage, used_percent) = line.all.iter().enumerate().find_map(percent)?;
    let [ref names @ .., size, used, available] = line.all[..percentage] else { return None };
    let mount = line.all[percentage + 1..].join(" ");
    if !mount.starts_with('/') {
        return None;
    }
    let (size, used, available) = (amount(size, block)?, amount(used, block)?, amount(available, block)?);
    let (source, file_system) = match (names, name_above) {
        ([] | [_], Some(above)) if !names.iter().any(|name| name.contains('/')) => {
            above.mark_read();
            (above.all[0], names.first())
        }
        ([], _) => ("-", None),
        ([source], _) => (*source, None),
        ([.., source, file_system], _) if !file_system.contains('/') => (*source, Some(file_system)),
        ([.., source], _) => (*source, None),
    };
    Some(Row {
        source: source.into(),
        file_system: file_system.map(|&name| name.into()),
        size,
        used,
        available,
        used_percent,
        mount,
    })
}

/// GNU's df rounds up, and prints a decimal only below 10. BusyBox's rounds to the nearest, and always prints one.
fn amount(word: &str, block: u64) -> Option<Amount> {
    let (number, unit_name) = size::split_unit(word);
    let mut printed = Rounded::parse(word)?.bytes;
    let mut unit = size::unit_bytes(unit_name)?;
    if unit_name.is_empty() {
        (printed, unit) = (printed.checked_mul(block).filter(|&bytes| bytes <= limits::TOTAL)?, block);
    }
    let (below, above) = if number.contains(['.', ',']) { (unit / 10, unit / 20) } else { (unit, 0) };
    Some(Amount { printed, range: Rounded::between(printed.saturating_sub(below), printed + above) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Source;

    #[test]
    fn every_form_gives_the_same_row() {
        for text in [
            "Filesystem Size Used Avail Use% Mounted on\n/dev/vg/root 80G 51G 29G 64% /my disk",
            "Dateisystem Typ 1M-Blöcke Benutzt Verfügbar Verw% Eingehängt auf\n/dev/mapper/vg-root xfs 81920 9 9 64% /my disk",
            "/dev/mapper/vg-root\n   83886080 9 9 64% /my disk",
        ] {
            let source = Source::new(text);
            let row = &find(&Words::split(source.output()))[0].rows[0];
            assert_eq!(
                (row.device().unwrap(), row.size.printed, &*row.mount),
                ("vg-root".into(), 80 << 30, "/my disk")
            );
            assert_eq!(source.unread().count, 0, "{text}");
        }
    }

    #[test]
    fn inodes_are_no_sizes() {
        let source = Source::new("Filesystem Inodes IUsed IFree IUse% Mounted on\n/dev/sda1 900 100 800 11% /");
        assert!(find(&Words::split(source.output())).is_empty());
        assert_eq!(source.unread().count, 2);
    }
}
