//! `btrfs filesystem show`: each device's size and allocated bytes, and no profile.

use super::{
    BEST_COMMAND,
    report::{Report, Row, Tool},
    words::{Figure, Words},
};
use crate::{
    Error, Result, size,
    words::{counted, quoted},
};

pub(super) fn reports(lines: &[Words<'_>]) -> Vec<Result<Report>> {
    if !lines.iter().any(is_device_row) {
        return Vec::new();
    }
    let is_old = lines.iter().any(is_from_before_2014);
    let starts_pool = |before: &Words<'_>, line: &Words<'_>| {
        line.after("Label:").is_some() || (line.after("Total devices").is_some() && before.after("Label:").is_none())
    };
    let pools = lines.chunk_by(|before, line| !starts_pool(before, line));
    pools.filter(|pool| pool.iter().any(is_device_row)).map(|pool| report(pool, is_old)).collect()
}

fn is_device_row(line: &Words<'_>) -> bool {
    line.after("devid").and_then(<[_]>::first).is_some_and(|id| id.parse::<u64>().is_ok())
        && line.position("size").is_some()
}

/// Those versions wrote `GB` for GiB. They also wrote `KB` where `--si` has `kB`, a bare `0.00`, and their version.
fn is_from_before_2014(line: &Words<'_>) -> bool {
    let is_version = line.after("Btrfs").is_some() && line.all.iter().any(|word| word.starts_with("v0."));
    let is_old_figure = |word: &str| word == "0.00" || word.ends_with("KB");
    is_version || line.value_of("used").is_some_and(is_old_figure)
}

fn report(lines: &[Words<'_>], is_old: bool) -> Result<Report> {
    let mut report = Report { tool: Tool::Show, ..Report::default() };
    let mut is_decimal = false;
    let mut figure = |line: &Words<'_>, label: &str| {
        let word = line.value_of(label).unwrap_or_default();
        let has_decimal_unit = size::unit_bytes(size::split_unit(word).1).is_some_and(|unit| unit % 1000 == 0);
        is_decimal |= has_decimal_unit;
        line.figure(Some(if has_decimal_unit && is_old { word.trim_end_matches(['B', 'b']) } else { word }))
    };
    let mut total = None;
    for line in lines {
        if let Some([label, ..]) = line.after("Label:") {
            report.label = Some(quoted(label.trim_matches('\''))).filter(|_| *label != "none");
        } else if let Some([count, ..]) = line.after("Total devices") {
            total = count.parse::<usize>().ok();
            report.stored = figure(line, "used").ok().map(|figure| figure.bytes);
        } else if is_device_row(line) {
            let (size, used) = (figure(line, "size")?, figure(line, "used")?);
            let path = line.position("path").map_or(&[][..], |at| &line.all[at + 1..]);
            let unallocated = Figure { bytes: size.bytes.saturating_sub(used.bytes), ..size.plus(used) };
            report.add_row(Row { used, unallocated, ..Row::new(path) })?;
        }
    }
    if let Some(total) = total.filter(|&total| total > report.rows.len()) {
        if !lines.iter().any(|line| line.position("missing").is_some()) {
            let listed = counted(report.rows.len() as u64, "disk");
            return Err(Error::unreadable(format!(
                "The pool has {total} disks, but this lists {listed}. {BEST_COMMAND}"
            )));
        }
        while report.rows.len() < total {
            report.add_row(Row::new(&["missing"]))?;
        }
    }
    if is_decimal {
        let reading = if is_old { "GiB, as btrfs wrote it before 2014" } else { "1,000 MB, as --si writes it" };
        report.notes.push(format!("GB is read as {reading}."));
    }
    Ok(report)
}
