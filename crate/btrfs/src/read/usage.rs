//! `btrfs filesystem usage`: the overall totals, then lists of devices or, with `-T`, a table of them.

use diskfit_core::{Error, Result};
use diskfit_listing::{Rounded, Words};

use super::{
    report::{Fill, Group, Overall, Report, Row},
    table,
    words::{self},
};

/// More lines than any version prints under “Overall:”.
const MOST_TOTALS: usize = 20;

/// How the lines under “Overall:” start. Those that are not used follow from the others.
const TOTALS: [&str; 15] = [
    "Device size:",
    "Device allocated:",
    "Device unallocated:",
    "Device missing:",
    "Device slack:",
    "Device zone unusable:",
    "Device zone size:",
    "Used:",
    "Free (estimated):",
    "Free (statfs, df):",
    "Data ratio:",
    "Metadata ratio:",
    "Global reserve:",
    "Multiple profiles:",
    "Overall:",
];

pub(super) fn reports(lines: &[Words<'_>]) -> Vec<Result<Report>> {
    outputs(lines).filter_map(|output| report(output).transpose()).collect()
}

/// As much as can be read of the last output, which is cut short, damaged or made without root.
pub(super) fn remains(lines: &[Words<'_>]) -> Option<Report> {
    // This warning says that the output was made without root, which its figures show too.
    lines.iter().filter(|line| line.text.contains("read detailed chunk info")).for_each(|line| line.mark_read());
    let reports = outputs(lines).map(|output| as_far_as_it_goes(output).0);
    let mut report = reports.filter(has_figures).last()?;
    if is_without_root(&report) {
        report.rows.iter_mut().for_each(|row| row.unallocated = Rounded::default());
    }
    Some(report)
}

fn outputs<'a, 'b>(lines: &'a [Words<'b>]) -> impl Iterator<Item = &'a [Words<'b>]> {
    // People often leave out "Overall:", so an output may start only where the one before has ended.
    let mut has_ended = false;
    lines.chunk_by(move |line, next| {
        has_ended |= is_last_heading(line);
        let starts = next.starts_with("Overall:") || (has_ended && is_group_heading(next));
        has_ended &= !starts;
        !starts
    })
}

fn is_last_heading(line: &Words<'_>) -> bool {
    line.after("Unallocated:").is_some_and(<[_]>::is_empty)
}

fn is_group_heading(line: &Words<'_>) -> bool {
    words::group_heading(&line.text).is_some_and(|(_, _, rest)| words::keyed(rest, "size:").is_some())
}

/// The report, and whether every device was there.
fn as_far_as_it_goes(lines: &[Words<'_>]) -> (Report, Result<bool>) {
    let mut report = overall(lines);
    let is_whole = match table::start(lines) {
        Some(at) => table::read(lines, at, &mut report),
        None => lists(lines, &mut report),
    };
    (report, is_whole)
}

fn has_figures(report: &Report) -> bool {
    !report.groups.is_empty() || report.overall.allocated.is_some() || report.overall.size.is_some()
}

fn is_without_root(report: &Report) -> bool {
    let holds_chunks = report.groups.iter().flat_map(|group| group.fill).any(|fill| fill.size.bytes > 0);
    (holds_chunks || report.overall.allocated.is_some_and(|all| all.bytes > 0)) && report.used() == Rounded::default()
}

fn report(lines: &[Words<'_>]) -> Result<Option<Report>> {
    let (report, is_whole) = as_far_as_it_goes(lines);
    let is_whole = is_whole?;
    if !has_figures(&report) {
        return Ok(None);
    }
    if report.rows.is_empty() {
        return Err(Error::unreadable("This output lists no disks: it was made without root, or is cut short."));
    }
    if !is_whole {
        return Err(Error::unreadable("This output is cut short before the disks’ unallocated space."));
    }
    if is_without_root(&report) {
        return Err(Error::unreadable(
            "This output was made without root, so it shows every disk as wholly unallocated.",
        ));
    }
    Ok(Some(report))
}

/// A report with the totals, and no rows yet.
fn overall(lines: &[Words<'_>]) -> Report {
    // `btrfs device usage` has some of the same labels, so the totals are taken from around one that it lacks.
    let anchor = lines.iter().position(|line| line.starts_with("Device allocated:"));
    let is_headed = lines[0].starts_with("Overall:");
    let start = anchor.map(|at| at.saturating_sub(1)).or(is_headed.then_some(0)).unwrap_or(lines.len());
    let totals = || lines[start..].iter().take(MOST_TOTALS).take_while(|line| line.position("ID:").is_none());
    for line in totals()
        .filter(|line| TOTALS.iter().any(|label| line.starts_with(label)))
        .chain(lines.iter().take(usize::from(is_headed)))
    {
        line.mark_read();
    }
    let word = |label: &str| totals().find_map(|line| line.after(label)?.first().copied());
    let figure = |label: &str| word(label).and_then(words::size);
    let bytes = |label: &str| figure(label).map(|figure| figure.bytes);
    let unusable = bytes("Device zone unusable:");
    let is_zoned = bytes("Device zone size:").max(unusable).is_some_and(|bytes| bytes > 0);
    Report {
        line: lines.get(start).unwrap_or(&lines[0]).number,
        overall: Overall {
            size: figure("Device size:"),
            allocated: figure("Device allocated:"),
            unallocated: figure("Device unallocated:"),
            missing: figure("Device missing:"),
            slack: bytes("Device slack:").unwrap_or(0),
            data_ratio: word("Data ratio:").and_then(|ratio| ratio.replace(['.', ','], "").parse().ok()),
        },
        is_decimal: word("Device size:").is_some_and(words::is_decimal),
        reserve: bytes("Global reserve:").filter(|&reserve| reserve > 0),
        zone_unusable: is_zoned.then(|| unusable.unwrap_or(0)),
        df: bytes("Free (statfs, df):"),
        estimated: bytes("Free (estimated):"),
        ..Report::default()
    }
}

/// A heading for each block group, then one for unallocated space, each with a row for each of its devices.
/// Says whether every device's unallocated space was there.
fn lists(lines: &[Words<'_>], report: &mut Report) -> Result<bool> {
    for (at, line) in lines.iter().enumerate() {
        let group = match words::group_heading(&line.text) {
            Some((holds, profile, rest)) if is_group_heading(line) => {
                let figure = |key| words::size_on(line, words::keyed(rest, key));
                let group =
                    Group { holds, profile, fill: Some(Fill { size: figure("size:")?, used: figure("used:")? }) };
                if report.groups.iter().any(|known| (known.holds, known.profile) == (holds, profile)) {
                    // Another output begins, so this one was cut short.
                    return Ok(false);
                }
                report.groups.push(group);
                Some(group)
            }
            _ if is_last_heading(line) && !report.groups.is_empty() => None,
            _ => continue,
        };
        line.mark_read();
        let listed = list(&lines[at + 1..], group, report)?;
        if group.is_none() {
            // Only this list has every device, in the pool's order.
            let is_whole = listed.len() == report.rows.len();
            report.rows = listed.into_iter().map(|i| report.rows[i].clone()).collect();
            return Ok(is_whole);
        }
    }
    Ok(false)
}

/// Adds one list's figures to the rows: the chunks of `group`, or else the unallocated space. Returns those rows.
fn list(lines: &[Words<'_>], group: Option<Group>, report: &mut Report) -> Result<Vec<usize>> {
    let mut listed = Vec::new();
    let mut is_listed = vec![false; report.rows.len()];
    for line in lines.iter().take_while(|line| is_device_row(line)) {
        let Some((size, path)) = line.all.split_last() else { continue };
        let (figure, row) = (words::size_on(line, Some(size))?, Row::new(path));
        // Several devices can be called "missing"; the n-th of a list is the n-th such row.
        let known = (0..report.rows.len()).find(|&i| !is_listed[i] && report.rows[i].path == row.path);
        if known.is_none() {
            report.add_row(row)?;
            is_listed.push(false);
        }
        let index = known.unwrap_or(report.rows.len() - 1);
        is_listed[index] = true;
        listed.push(index);
        line.mark_read();
        match group {
            Some(group) => report.rows[index].add_chunks(group.holds, group.profile, figure),
            None => report.rows[index].set_unallocated(size).ok_or_else(|| words::lacks_a_size(line))?,
        }
    }
    Ok(listed)
}

fn is_device_row(line: &Words<'_>) -> bool {
    let first = line.all[0].to_ascii_lowercase();
    (first.starts_with('/') && line.all.len() <= 2)
        || (matches!(&*first, "missing" | "<missing") && line.position("ID:").is_none())
}
