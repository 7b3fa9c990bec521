//! Which row of plain `df` is the pool's.

use std::cmp::Reverse;

use diskfit_core::{Error, Result, limits, size::GIB, sort, words::quoted};
use diskfit_listing::{
    Rounded, Words,
    df::{self, Row},
};

use super::{mounts::lies_in, report::Group};
use crate::Profile;

/// The rows of every output of df, the latest output first.
pub(super) fn rows(lines: &[Words<'_>]) -> Vec<Row> {
    df::find(lines).into_iter().rev().flat_map(|listing| listing.rows).collect()
}

fn row_around<'a>(rows: &'a [Row], path: &str) -> Option<&'a Row> {
    rows.iter().rev().filter(|row| lies_in(path, &row.mount)).max_by_key(|row| row.mount.len())
}

/// Whether the write failed on btrfs while another file system is fuller, and so would be taken for the subject.
pub(super) fn is_failure_on_emptier_btrfs(rows: &[Row], failed_path: &str) -> bool {
    let is_emptier = |failed: &Row| rows.iter().any(|row| row.used_percent > failed.used_percent);
    row_around(rows, failed_path).is_some_and(|failed| failed.is_btrfs() && is_emptier(failed))
}

/// A row for each file system that can be meant, the fullest first: every btrfs or, if df gives no types, every disk.
/// If a write to `failed_path` found no space, only the one that the path lies in can be meant.
pub(super) fn candidates<'a>(rows: &'a [Row], failed_path: Option<&str>) -> Result<Vec<&'a Row>> {
    let has_types = rows.iter().any(|row| row.file_system.is_some());
    let is_wanted = |row: &&Row| if has_types { row.is_btrfs() } else { row.source.starts_with("/dev/") };
    match failed_path.and_then(|path| row_around(rows, path)) {
        Some(row) if is_wanted(&row) => return Ok(vec![row]),
        Some(row) => {
            let (mount, percent) = (quoted(&row.mount), row.used_percent);
            return Err(Error::unreadable(format!(
                "The write failed on {mount}, which is {percent}% full and is not btrfs."
            )));
        }
        None => {}
    }
    let mut found: Vec<&Row> = Vec::new();
    for row in rows.iter().filter(is_wanted).take(limits::DEVICES as usize) {
        if found.iter().all(|known| known.source != row.source) {
            found.push(row);
        }
    }
    sort::by_key(&mut found, |row| Reverse(row.used_percent));
    Ok(found)
}

/// The row whose “Used” is what these chunks hold, and the raw size of the pool's disks by that row.
///
/// Linux gives df the raw size and the raw use, both divided by the copies of the data. It adds the reserve to the use,
/// and does not count parity.
pub(super) fn row_of<'a>(rows: &'a [Row], groups: &[Group], reserve: u64) -> Option<(&'a Row, Rounded)> {
    let raw_use = groups.iter().filter_map(|group| Some(group.fill?.used.times(copies(group.profile))));
    let raw_use: Rounded = raw_use.sum();
    let fits = |row: &Row, copies: u64| {
        // Some kernels leave the reserve out, and a little may be written between the two commands.
        let leeway = Rounded { bytes: reserve / 2, error: reserve / 2 + (row.size.printed / 200).min(2 * GIB) };
        row.used.range.times(copies).agrees(raw_use.plus(leeway.times(copies)))
    };
    let data = groups.iter().filter(|group| group.holds.is_data()).map(|group| copies(group.profile));
    let mut fitting = data.flat_map(|copies| {
        let disks = rows.iter().filter(|row| row.is_btrfs() || row.source.starts_with("/dev/") || row.source == "-");
        disks.filter(move |row| fits(row, copies)).map(move |row| (row, row.size.range.times(copies)))
    });
    let first = fitting.next()?;
    fitting.all(|(_, size)| size == first.1).then_some(first)
}

fn copies(profile: Profile) -> u64 {
    profile.as_custom(false).map_or(2, |shape| shape.copies)
}
