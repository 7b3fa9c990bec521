//! `btrfs device usage`: a paragraph for each device.
//!
//! Its "Device size" includes slack, and is 0 for a missing device, so the size is taken from the other lines.

use super::{
    BEST_COMMAND,
    report::{Group, Report, Row, Tool},
    words::{self, Figure, Words},
};
use crate::{Error, Result};

pub(super) fn reports(lines: &[Words<'_>]) -> Vec<Result<Report>> {
    let mut outputs: Vec<Vec<&[Words<'_>]>> = Vec::new();
    let mut last_id = u64::MAX;
    for paragraph in lines.chunk_by(|_, next| device_id(next).is_none()) {
        let Some(id) = device_id(&paragraph[0]) else { continue };
        // Ids rise within one output.
        match outputs.last_mut().filter(|_| id > last_id) {
            Some(output) => output.push(paragraph),
            None => outputs.push(vec![paragraph]),
        }
        last_id = id;
    }
    outputs.iter().map(|paragraphs| report(paragraphs)).collect()
}

/// The id in `/dev/sda, ID: 1`.
fn device_id(line: &Words<'_>) -> Option<u64> {
    let [.., path, label, id] = line.all[..] else { return None };
    id.parse().ok().filter(|_| path.ends_with(',') && label.eq_ignore_ascii_case("ID:"))
}

fn report(paragraphs: &[&[Words<'_>]]) -> Result<Report> {
    let mut report = Report { tool: Tool::DeviceUsage, ..Report::default() };
    for paragraph in paragraphs {
        let heading = &paragraph[0];
        let mut row = Row::new(&heading.all[..heading.all.len() - 2]);
        row.path.pop();
        let mut unallocated = None;
        for line in &paragraph[1..] {
            if let Some((holds, profile, size)) = words::group_heading(line.text) {
                row.add_chunks(holds, line.figure(Some(size))?);
                report.groups.push(Group { holds, profile, bytes: None });
            } else if let Some(rest) = line.after("Device slack:") {
                row.slack = line.figure(rest.first().copied())?.bytes;
            } else if let Some(rest) = line.after("Unallocated:") {
                unallocated = rest.first().copied().and_then(Figure::parse);
                break;
            }
        }
        let cause = "This disk has no unallocated size: the output was made without root, or is cut short.";
        row.unallocated =
            unallocated.ok_or_else(|| Error::unreadable(format!("{cause} {BEST_COMMAND}")).on_line(heading.number))?;
        report.add_row(row)?;
    }
    Ok(report)
}
