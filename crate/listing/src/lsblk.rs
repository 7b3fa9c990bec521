//! `lsblk`: its tree in any columns, `-P` and `-J`.
//!
//! Blank cells and folded white space hide the columns, so a cell is known by what it says.

use diskfit_core::{Result, limits, size};
use serde_json::{Deserializer, Value};

use crate::{
    Rounded, Words,
    device::{base_name, is_named_as_a_disk, is_named_as_a_partition},
};

const TYPES: &str = "disk part lvm crypt loop rom mpath md dm dmraid linear";
const FILE_SYSTEMS: &str = "ext2 ext3 ext4 xfs btrfs ntfs swap vfat exfat f2fs crypto_LUKS LVM2_member linux_raid_member zfs_member BitLocker bcache ceph_bluestore";
/// The columns that always have one word, so that those after them can be counted.
const NEVER_BLANK: &str = "NAME KNAME PATH MAJ:MIN RM RO TYPE ROTA";
const USUAL_HEADING: [&str; 7] = ["NAME", "MAJ:MIN", "RM", "SIZE", "RO", "TYPE", "MOUNTPOINT"];

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// One output of lsblk.
#[derive(Clone, Debug, Default)]
pub struct Listing {
    /// Where it starts in the paste.
    pub line: u32,
    /// In the order of the tree.
    pub rows: Vec<Row>,
    /// Someone has left rows out.
    pub is_cut: bool,
}

/// A block device of any type.
#[derive(Clone, Debug, Default)]
pub struct Row {
    pub line: u32,
    /// Without its folder.
    pub name: String,
    pub size: Option<Rounded>,
    /// The size is in lsblk's own units, such as `1.8T`, and not in bytes or decimal units.
    pub has_binary_size: bool,
    /// The TYPE column, such as `part`. Empty if it is not shown.
    pub kind: String,
    /// The FSTYPE column, such as `ext4` or `LVM2_member`.
    pub file_system: Option<String>,
    pub mount: Option<String>,
    /// The FSUSE% column.
    pub used_percent: Option<u8>,
    /// It hangs from a row above it in the tree.
    pub is_branch: bool,
}

impl Row {
    pub fn is_encryption(&self) -> bool {
        self.kind == "crypt" || (self.kind.is_empty() && (self.name.contains("crypt") || self.name.starts_with("luks")))
    }

    pub fn is_volume(&self) -> bool {
        self.kind == "lvm" || (self.kind.is_empty() && self.name.contains('-') && !self.is_encryption())
    }

    pub fn is_loop(&self) -> bool {
        self.kind == "loop" || self.name.starts_with("loop")
    }

    /// Whether this is a whole disk or a loop device that could hold files: not a CD, a card's boot area or memory.
    pub fn is_disk(&self) -> bool {
        let name = self.name.as_str();
        let is_storage = !["zram", "fd", "mtd", "ram", "sr", "md", "dm-"].iter().any(|prefix| name.starts_with(prefix))
            && !["boot", "rpmb"].iter().any(|area| name.contains(area))
            && self.size.is_none_or(|size| size.bytes > 0);
        let is_whole = match self.kind.as_str() {
            "" => !self.is_branch && !is_named_as_a_partition(name) && !self.is_volume() && !self.is_encryption(),
            kind => matches!(kind, "disk" | "loop"),
        };
        is_storage && is_whole
    }
}

impl Listing {
    /// The disks that could become a btrfs pool: those with no sign of use, and those that hold nothing but btrfs.
    pub fn spare_disks(&self) -> Vec<&Row> {
        let is_in_use = |row: &Row| match row.file_system.as_deref() {
            Some(signature) => signature != "btrfs",
            None => {
                row.mount.is_some()
                    || (row.is_branch && !matches!(&*row.kind, "part" | ""))
                    || row.is_volume()
                    || row.is_encryption()
            }
        };
        let trees =
            self.rows.chunk_by(|_, next| next.is_branch || next.kind == "part" || is_named_as_a_partition(&next.name));
        trees.filter(|rows| rows[0].is_disk() && !rows.iter().any(is_in_use)).map(|rows| &rows[0]).collect()
    }

    /// Whether the two give one device different sizes.
    pub fn disagrees_with(&self, other: &Self) -> bool {
        let differ = |a: &Row, b: &Row| a.name == b.name && a.size.zip(b.size).is_some_and(|(a, b)| !a.agrees(b));
        self.rows.iter().any(|row| other.rows.iter().any(|theirs| differ(row, theirs)))
    }
}

/// Every output of lsblk among the lines, which are marked as read.
pub fn find(lines: &[Words<'_>]) -> Result<Vec<Listing>> {
    let mut listings = Vec::new();
    let mut rest = lines;
    while let [first, others @ ..] = rest {
        let mut listing = Listing { line: first.number, ..Listing::default() };
        let length = if first.text.contains("\"blockdevices\"") {
            read_json(rest, &mut listing)?
        } else if first.text.starts_with("NAME=\"") {
            read_pairs(rest, &mut listing)
        } else if is_heading(first) {
            1 + read_table(others, &first.all, first.is_commented, &mut listing)?
        } else if is_a_usual_row(first) {
            read_table(rest, &USUAL_HEADING, first.is_commented, &mut listing)?
        } else {
            1
        };
        if !listing.rows.is_empty() {
            first.mark_read();
            listings.push(listing);
        }
        rest = &rest[length.clamp(1, rest.len())..];
    }
    let rows: usize = listings.iter().map(|listing| listing.rows.len()).sum();
    limits::check("", rows as u64, limits::PASTED_DISKS, "rows of lsblk")?;
    Ok(listings)
}

/// A spreadsheet can have the headings NAME and SIZE too, but it has tabs, commas or bars between them.
fn is_heading(line: &Words<'_>) -> bool {
    let is_column = |word: &&str| word.bytes().all(|byte| byte.is_ascii_uppercase() || b":%-".contains(&byte));
    let is_spreadsheet = (line.has_cells || line.text.contains('\t')) && line.position("MAJ:MIN").is_none();
    line.all[0] == "NAME" && line.all.len() > 1 && line.all.iter().all(is_column) && !is_spreadsheet
}

/// Whether this is a disk's row in the usual columns, which shows by its second: `sda 8:0 0 120G 0 disk`.
fn is_a_usual_row(line: &Words<'_>) -> bool {
    let is_device_number = |word: &str| word.split_once(':').is_some_and(|(major, _)| major.parse::<u16>().is_ok());
    matches!(line.all[..], [_, number, _, _, _, "disk", ..] if is_device_number(number))
}

/// Reads rows up to the next output of lsblk, and returns how many lines that took. A remark may stand between rows.
fn read_table(lines: &[Words<'_>], heading: &[&str], is_quoted: bool, listing: &mut Listing) -> Result<usize> {
    let mut follows_a_row = true;
    let mut is_folded = false;
    for (at, line) in lines.iter().enumerate() {
        if is_heading(line) || line.text.starts_with("NAME=\"") || line.text.contains("\"blockdevices\"") {
            return Ok(at);
        }
        // A `#` before every line is a quote mark. Before one row, it comments that row out.
        if line.is_commented && !is_quoted {
            listing.is_cut |= follows_a_row && line.is_ellipsis();
            continue;
        }
        if std::mem::take(&mut is_folded) {
            continue;
        }
        let folded = folded_row(&lines[at..], heading, follows_a_row);
        is_folded = folded.is_some();
        if let Some(mut row) = if is_folded { folded } else { table_row(line, heading, follows_a_row)? } {
            if row.kind == "part" && !restore_name(&mut row, &listing.rows) {
                listing.is_cut = true;
                continue;
            }
            let is_next_output = row.is_disk() && listing.rows.iter().any(|known| known.name == row.name);
            if is_next_output {
                return Ok(at);
            }
            line.mark_read();
            listing.rows.push(row);
            follows_a_row = true;
            limits::check("", listing.rows.len() as u64, limits::PASTED_DISKS, "rows of lsblk")?;
        } else if follows_a_row && line.all.len() <= 3 && line.all[line.all.len() - 1].starts_with('/') {
            // A further mount point of the row above stands on a line of its own.
            line.mark_read();
            if let (Some(&"/"), Some(above)) = (line.all.last(), listing.rows.last_mut()) {
                above.mount = Some("/".into());
            }
        } else {
            listing.is_cut |= follows_a_row && line.is_ellipsis();
            follows_a_row = false;
        }
    }
    Ok(lines.len())
}

/// A row on two lines. In a narrow terminal, lsblk puts a long name on a line of its own.
fn folded_row(lines: &[Words<'_>], heading: &[&str], follows_a_row: bool) -> Option<Row> {
    let [name, rest, ..] = lines else { return None };
    let starts_with_a_cell = rest.text.starts_with(|c: char| c.is_ascii_digit()) || is_among(rest.all[0], FILE_SYSTEMS);
    if name.all.len() > 1 || name.text.starts_with('/') || !starts_with_a_cell {
        return None;
    }
    let joined = [name.with_text(&format!("{} {}", name.text, rest.text))];
    let row = table_row(&Words::split(&joined)[0], heading, follows_a_row).ok()??;
    rest.mark_read();
    Some(row)
}

/// Takes off a partition's name what a terminal has made of the tree's lines, as in `tqsda1`. `false` if the name is
/// that of no disk's partition.
fn restore_name(partition: &mut Row, above: &[Row]) -> bool {
    let mut disks = above.iter().rev().filter(|row| row.kind != "part");
    let start = disks.find_map(|disk| partition.name.find(&disk.name));
    partition.name.drain(..start.unwrap_or(0));
    partition.is_branch |= start.is_some_and(|start| start > 0);
    start.is_some() || is_named_as_a_disk(&partition.name) || above.iter().any(|row| row.kind == "mpath")
}

fn table_row(line: &Words<'_>, heading: &[&str], follows_a_row: bool) -> Result<Option<Row>> {
    let text = line.text.trim_start_matches(|c: char| !c.is_ascii_alphanumeric() && c != '/');
    // In the wrong code page the lines of the tree turn into other characters, but never into ASCII.
    let is_branch = line.text[..line.text.len() - text.len()].ends_with(|c: char| c == '-' || !c.is_ascii());
    // Old versions write `vg-root (dm-0)`.
    let words: Vec<&str> = text.split_whitespace().filter(|word| !word.starts_with("(dm-")).collect();
    let Some((path, cells)) = words.split_first() else { return Ok(None) };
    let name = base_name(path);
    let has_types = heading.contains(&"TYPE");
    let kind = cells.iter().find(|word| has_types && (is_among(word, TYPES) || word.starts_with("raid")));
    let size_column = heading.iter().position(|&title| title == "SIZE");
    let size_text = size_column.and_then(|column| size_in(&words, heading, column));
    let size = size_text.as_deref().and_then(Rounded::parse);

    let is_disk_name = is_named_as_a_disk(name);
    let is_row = if has_types {
        kind.is_some() && (follows_a_row || is_branch || is_disk_name)
    } else if is_branch {
        follows_a_row || is_disk_name
    } else {
        follows_a_row && (is_disk_name || (size.is_some() && name.starts_with(|c: char| c.is_ascii_lowercase())))
    };
    if !is_row || (size_column.is_some() && size.is_none()) {
        let is_other_output = line.text.contains(['%', ':', ',']) && !is_branch && !text.contains(" 0 ");
        if follows_a_row && is_disk_name && !is_other_output && (is_branch || !path.starts_with('/')) {
            return Err(line.error("The size in this row of lsblk is unclear. Paste the output of lsblk again, uncut."));
        }
        return Ok(None);
    }
    let is_mount = |word: &&&str| (word.starts_with('/') && !word.starts_with("/dev/")) || **word == "[SWAP]";
    Ok(Some(Row {
        line: line.number,
        name: name.into(),
        size,
        has_binary_size: size_text.as_deref().is_some_and(has_binary_unit),
        kind: kind.copied().unwrap_or_default().into(),
        file_system: cells.iter().find(|word| is_among(word, FILE_SYSTEMS)).map(|&word| word.into()),
        mount: cells.iter().find(is_mount).map(|&word| word.into()),
        used_percent: cells.iter().filter(|_| heading.contains(&"FSUSE%")).find_map(|word| percent(word)),
        is_branch,
    }))
}

/// Past a column that may be blank, the size is the first word that can be one, after those of any other sizes.
fn size_in(words: &[&str], heading: &[&str], column: usize) -> Option<String> {
    if heading[..column].iter().all(|title| is_among(title, NEVER_BLANK)) {
        // A table typed in lsblk's manner may have a space before the unit.
        let unit = words.get(column + 1).filter(|word| size::unit_bytes(word).is_some()).unwrap_or(&"");
        return Some(format!("{}{unit}", words.get(column)?));
    }
    let is_size = |word: &&&str| word.ends_with(['B', 'K', 'M', 'G', 'T', 'P']) || word.len() > 3;
    let mut sizes =
        words[1..].iter().filter(is_size).filter(|word| Rounded::parse(word).is_some()).map(|&word| word.into());
    let is_last = heading[column + 1..].iter().all(|title| !title.starts_with("FS") || *title == "FSTYPE");
    if is_last { sizes.next_back() } else { sizes.next() }
}

fn percent(word: &str) -> Option<u8> {
    word.strip_suffix('%')?.parse().ok()
}

fn has_binary_unit(size: &str) -> bool {
    size::unit_bytes(size::split_unit(size).1).is_some_and(|unit| unit > 1 && unit.is_power_of_two())
}

fn row_from_fields(line: u32, is_branch: bool, field: &dyn Fn(&str) -> Option<String>) -> Option<Row> {
    Some(Row {
        line,
        name: base_name(&field("name")?).into(),
        size: field("size").and_then(|size| Rounded::parse(&size)),
        has_binary_size: field("size").as_deref().is_some_and(has_binary_unit),
        kind: field("type").unwrap_or_default(),
        file_system: field("fstype"),
        mount: field("mountpoint").or_else(|| field("mountpoints")),
        used_percent: field("fsuse%").as_deref().and_then(percent),
        is_branch,
    })
}

/// Reads lines such as `NAME="sda1" SIZE="1G"`, and returns how many there were.
fn read_pairs(lines: &[Words<'_>], listing: &mut Listing) -> usize {
    let length = lines.iter().take_while(|line| line.text.starts_with("NAME=\"")).count();
    for line in &lines[..length] {
        let pieces: Vec<&str> = line.text.split('"').collect();
        let field = |key: &str| {
            let is_key = |pair: &&[&str]| pair[0].trim().trim_end_matches('=').eq_ignore_ascii_case(key);
            let value = pieces.chunks_exact(2).find(is_key)?[1];
            (!value.is_empty()).then(|| value.to_owned())
        };
        if let Some(row) = row_from_fields(line.number, false, &field) {
            line.mark_read();
            listing.rows.push(row);
        }
    }
    length
}

/// Reads the list of devices alone, since mail may have mangled what is around it. Returns how many lines it took.
fn read_json(lines: &[Words<'_>], listing: &mut Listing) -> Result<usize> {
    fn add_rows(devices: &Value, is_branch: bool, listing: &mut Listing) {
        for device in devices.as_array().into_iter().flatten() {
            let field = |key: &str| match &device[key] {
                Value::Null => None,
                Value::String(text) => Some(text.clone()),
                Value::Array(mounts) => mounts.iter().filter_map(Value::as_str).min_by_key(|m| m.len()).map(Into::into),
                number => Some(number.to_string()),
            };
            listing.rows.extend(row_from_fields(listing.line, is_branch, &field));
            add_rows(&device["children"], true, listing);
        }
    }

    let length = 1 + lines[1..].iter().take_while(|line| !line.text.contains("\"blockdevices\"")).count();
    let text: String = lines[..length].iter().flat_map(|line| [&line.text, "\n"]).collect();
    let list = text.split_once("\"blockdevices\"").map_or("", |(_, rest)| rest.trim_start_matches([':', ' ']));
    let mut values = Deserializer::from_str(list).into_iter::<Value>();
    let Some(Ok(devices)) = values.next() else {
        return Err(lines[0].error("This JSON output of lsblk is cut short or damaged. Paste all of it."));
    };
    add_rows(&devices, false, listing);
    let length = 1 + list[..values.byte_offset()].matches('\n').count();
    for line in &lines[..length] {
        line.mark_read();
    }
    Ok(length)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Source;

    fn listings(text: &str) -> Vec<Listing> {
        let source = Source::new(text);
        let found = find(&Words::split(source.output())).unwrap();
        assert_eq!(source.unread().count, 0, "{text}");
        found
    }

    #[test]
    fn every_form_gives_the_same_rows() {
        for text in [
            "NAME MAJ:MIN RM SIZE RO TYPE MOUNTPOINTS\nsda 8:0 0 2G 0 disk\n└─sda1 8:1 0 1G 0 part /home\n  /",
            "sda 8:0 0 2G 0 disk\n`-sda1 8:1 0 1G 0 part /",
            "# NAME MODEL SIZE MOUNTPOINT\n# sda Some Disk 870 2G\n# |-sda1 1G /",
            "NAME=\"sda\" SIZE=\"2G\"\nNAME=\"sda1\" SIZE=\"1073741824\" MOUNTPOINT=\"/\"",
            "{\n\"blockdevices\": [{\"name\": \"sda\", \"size\": \"2G\",\n\"children\": [{\"name\": \"sda1\", \"size\": 1073741824, \"mountpoints\": [\"/\"]}]}]\n}",
        ] {
            let rows = &listings(text)[0].rows;
            let rows: Vec<_> =
                rows.iter().map(|r| (&*r.name, r.size.unwrap().bytes >> 30, r.is_disk(), r.mount.as_deref())).collect();
            assert_eq!(rows, [("sda", 2, true, None), ("sda1", 1, false, Some("/"))], "{text}");
        }
    }

    #[test]
    fn two_outputs_stay_apart_and_disagree_only_about_sizes() {
        let found = listings("sda 8:0 0 2G 0 disk\nsda 8:0 0 4G 0 disk\nNAME SIZE\nsda 4294967296");
        assert_eq!([0, 1].map(|at| found[at].disagrees_with(&found[2])), [true, false]);
    }
}
