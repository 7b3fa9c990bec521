//! `btrfs device usage`: a paragraph for each device.
//!
//! Its "Device size" includes slack, and is 0 for a missing device, so the size is taken from the other lines.

use diskfit_core::{Error, Result, limits, size::describe, sort};
use diskfit_listing::{Rounded, Words};

use super::{
    report::{Group, Report, Row, Tool},
    words::{self},
};
use crate::code::Code;

pub(super) fn reports(lines: &[Words<'_>]) -> Vec<Result<Report>> {
    let mut outputs: Vec<Vec<&[Words<'_>]>> = Vec::new();
    let mut ids = Vec::new();
    for paragraph in lines.chunk_by(|_, next| device_id(next).is_none()) {
        let Some(id) = device_id(&paragraph[0]).filter(|_| paragraph.get(1).is_none_or(is_detail)) else { continue };
        // Devices come in the order of their ids or of their paths, so only an id seen twice shows another output.
        if ids.is_empty() || ids.contains(&id) || ids.len() as u64 > limits::DEVICES {
            outputs.push(Vec::new());
            ids.clear();
        }
        ids.push(id);
        outputs.last_mut().into_iter().for_each(|output| output.push(paragraph));
        if paragraph.iter().any(is_command) {
            ids.clear();
        }
    }
    outputs.iter().map(|paragraphs| report(paragraphs)).collect()
}

/// The id in `/dev/sda, ID: 1`.
fn device_id(line: &Words<'_>) -> Option<u64> {
    let [.., path, label, id] = line.all[..] else { return None };
    id.parse().ok().filter(|_| path.ends_with(',') && label.eq_ignore_ascii_case("ID:"))
}

fn is_detail(line: &Words<'_>) -> bool {
    line.after("Device").or(line.after("Unallocated:")).is_some() || words::group_heading(&line.text).is_some()
}

/// `btrfs device usage /mnt`, or a short form of it.
fn is_command(line: &Words<'_>) -> bool {
    line.value_of("btrfs").is_some_and(|word| "device".starts_with(word))
}

fn report(paragraphs: &[&[Words<'_>]]) -> Result<Report> {
    let mut report = Report { tool: Tool::DeviceUsage, line: paragraphs[0][0].number, ..Report::default() };
    for paragraph in paragraphs {
        let row = row(paragraph, &mut report)?;
        report.add_row(row)?;
    }
    if report.groups.is_empty() {
        return Err(Error::unreadable(
            "This output shows no chunks on any disk: it was made without root, or is cut short.",
        ));
    }
    sort::by_key(&mut report.rows, |row| row.devid);
    Ok(report)
}

fn row(paragraph: &[Words<'_>], report: &mut Report) -> Result<Row> {
    let heading = &paragraph[0];
    let path = heading.all[..heading.all.len() - 2].join(" ");
    let mut row = Row { devid: device_id(heading), ..Row::new(&[path.trim_end_matches(',')]) };
    heading.mark_read();
    let (mut size, mut slack) = (None, None);
    for line in &paragraph[1..] {
        if let Some((holds, profile, bytes)) = words::group_heading(&line.text) {
            row.add_chunks(holds, profile, words::size_on(line, Some(bytes))?);
            let group = Group { holds, profile, fill: None };
            if !report.groups.contains(&group) {
                report.groups.push(group);
            }
        } else if let Some(rest) = line.after("Device size:") {
            size = Some(words::size_on(line, rest.first().copied())?);
            report.is_decimal |= rest.iter().copied().any(words::is_decimal);
        } else if let Some(rest) = line.after("Device slack:") {
            slack = Some(words::size_on(line, rest.first().copied())?);
        } else if let Some(rest) = line.after("Unallocated:") {
            if rest.first().and_then(|word| row.set_unallocated(word)).is_none() {
                break;
            }
            row.slack = slack.unwrap_or_default().bytes;
            // A disk that drops out while mounted keeps its path, but can no longer be measured.
            row.missing |= size.is_some_and(|size| size.bytes == 0) && row.size().bytes > 0;
            if let Some(stated) = size.zip(slack).map(|(size, slack)| size.minus(slack)) {
                compare(&row, stated, report);
            }
            line.mark_read();
            return Ok(row);
        } else {
            continue;
        }
        line.mark_read();
    }
    let cause = "This disk has no unallocated size: the output was made without root, or is cut short.";
    Err(Error::unreadable(cause).on_line(heading.number))
}

fn compare(row: &Row, stated: Rounded, report: &mut Report) {
    if !row.missing && row.excess == 0 && !stated.agrees(row.size()) {
        let (name, listed, stated) = (row.label(), describe(row.size().bytes), describe(stated.bytes));
        let message = format!("The lines for {name} add up to {listed}, but its size is {stated}. One may be lost.");
        report.doubt(Code::Contradiction, message);
    }
}
