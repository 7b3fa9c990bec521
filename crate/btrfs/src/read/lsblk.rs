//! The disks that `lsblk` lists and that are not in use, as an empty pool.

use diskfit_core::{
    Error, Result, limits,
    words::{listed, quoted},
};
use diskfit_listing::{
    Words,
    lsblk::{self, Listing},
    versions,
};

use super::report::{Report, Row, Tool};

/// A report for each version of the disks, the latest first. Empty if the lines have no output of lsblk.
pub(super) fn reports(lines: &[Words<'_>]) -> Result<Vec<Report>> {
    let listings = lsblk::find(lines)?;
    if listings.is_empty() {
        return Ok(Vec::new());
    }
    let mut reports = Vec::new();
    for version in versions(&listings, &Listing::disagrees_with)? {
        reports.push(report(&version.iter().map(|&index| &listings[index]).collect::<Vec<_>>())?);
    }
    if reports.len() > 1 {
        for report in &mut reports {
            report.note_other_listing("lsblk", report.line);
        }
    }
    Ok(reports)
}

fn report(listings: &[&Listing]) -> Result<Report> {
    let mut disks: Vec<&lsblk::Row> = Vec::new();
    let mut in_use: Vec<&str> = Vec::new();
    for listing in listings {
        let spare = listing.spare_disks();
        for row in listing.rows.iter().filter(|row| row.is_disk()) {
            if !spare.iter().any(|disk| std::ptr::eq(*disk, row)) {
                in_use.extend(Some(&*row.name).filter(|name| !row.is_loop() && !in_use.contains(name)));
            } else if row.size.is_some() && disks.iter().all(|known| known.name != row.name) {
                disks.push(row);
            }
        }
    }
    disks.retain(|disk| !in_use.contains(&&*disk.name));
    // Beside real disks, loop devices are snaps and images.
    if disks.iter().any(|disk| !disk.is_loop()) {
        disks.retain(|disk| !disk.is_loop());
    }
    if disks.is_empty() {
        let reason = "This output of lsblk does not give the size of any disk that is not in use.";
        return Err(Error::unreadable(reason).with_command("Paste the output of", "lsblk -b -o NAME,SIZE,TYPE"));
    }
    limits::check("", disks.len() as u64, limits::DEVICES, "devices")?;
    let row = |disk: &&lsblk::Row| Row { unallocated: disk.size.unwrap_or_default(), ..Row::new(&[&disk.name]) };
    Ok(Report {
        tool: Tool::Lsblk,
        line: listings[0].line,
        rows: disks.iter().map(row).collect(),
        notes: in_use
            .first()
            .map(|_| format!("Left out what is in use: {}.", listed(in_use.iter().map(|name| quoted(name)))))
            .into_iter()
            .collect(),
        is_decimal: !disks.iter().any(|disk| disk.has_binary_size),
        ..Report::default()
    })
}
