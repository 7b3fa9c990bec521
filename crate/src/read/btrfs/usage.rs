//! `btrfs filesystem usage`, as lists or with `-T` as a table.

use super::{
    BEST_COMMAND,
    report::{Group, Report, Row},
    words::{self, Figure, Holds, Words},
};
use crate::{
    Error, Result,
    size::{MIB, describe},
};

pub(super) fn reports(lines: &[Words<'_>]) -> Vec<Result<Report>> {
    let outputs = lines.chunk_by(|_, next| next.after("Overall:").is_none());
    outputs.filter_map(|output| report(output).transpose()).collect()
}

fn report(lines: &[Words<'_>]) -> Result<Option<Report>> {
    let overall = |label: &str| lines.iter().find_map(|line| Figure::parse(line.after(label)?.first()?));
    let has_overall = lines[0].after("Overall:").is_some() || overall("Device allocated:").is_some();
    let mut report = Report {
        df: overall("Free (statfs, df):").map(|figure| figure.bytes),
        estimated: overall("Free (estimated):").map(|figure| figure.bytes),
        ..Report::default()
    };
    let size = overall("Device size:").filter(|_| has_overall);
    let is_whole = match lines.windows(2).position(|pair| pair[1].after("Id Path").is_some()) {
        Some(at) => table(&lines[at..], size, &mut report)?,
        None => lists(lines, &mut report)?,
    };
    if report.rows.is_empty() && report.groups.is_empty() && !has_overall {
        return Ok(None);
    }
    let refuse = |cause: String| Err(Error::unreadable(format!("{cause} {BEST_COMMAND}")));
    if report.rows.is_empty() {
        return refuse("This output lists no disks: it was made without root, or is cut short.".into());
    }
    if !is_whole {
        return refuse("This output is cut short before the disks' unallocated space.".into());
    }
    if let Some(size) = size.filter(|&size| !agree(size, report.size()) && report.rows.iter().all(|row| !row.missing)) {
        let (listed, stated) = (describe(report.size().bytes), describe(size.bytes));
        return refuse(format!(
            "The disks here add up to {listed}, but the pool has {stated}, so rows are lost or wrong."
        ));
    }
    if has_overall && report.rows.iter().all(|row| row.slack == 0) {
        report.rows[0].slack = overall("Device slack:").unwrap_or_default().bytes;
    }
    Ok(Some(report))
}

fn agree(a: Figure, b: Figure) -> bool {
    a.bytes.abs_diff(b.bytes) <= a.plus(b).rounding.saturating_add(16 * MIB)
}

/// A heading for each block group, then one for unallocated space, each with a row for each of its devices.
/// Says whether every device's unallocated space was there.
fn lists(lines: &[Words<'_>], report: &mut Report) -> Result<bool> {
    let mut finished = 0;
    for (at, line) in lines.iter().enumerate() {
        let holds = match words::group_heading(line.text) {
            Some((holds, profile, rest)) if words::keyed(rest, "size:").is_some() => {
                let bytes = |key| line.figure(words::keyed(rest, key)).map(|figure| figure.bytes);
                report.groups.push(Group { holds, profile, bytes: Some((bytes("size:")?, bytes("used:")?)) });
                Some(holds)
            }
            _ if line.after("Unallocated:").is_some_and(<[_]>::is_empty) && !report.groups.is_empty() => None,
            _ => continue,
        };
        let mut listed: Vec<usize> = Vec::new();
        for line in lines[at + 1..].iter().take_while(|line| is_device_row(line)) {
            let Some((size, path)) = line.all.split_last() else { continue };
            let (figure, row) = (line.figure(Some(size))?, Row::new(path));
            // Several devices can be called "missing"; the n-th of a list is the n-th such row.
            let known = (0..report.rows.len()).find(|i| report.rows[*i].path == row.path && !listed.contains(i));
            if known.is_none() {
                report.add_row(row)?;
            }
            let index = known.unwrap_or(report.rows.len() - 1);
            listed.push(index);
            match holds {
                Some(holds) => report.rows[index].add_chunks(holds, figure),
                None => report.rows[index].unallocated = figure,
            }
        }
        if holds.is_none() {
            // Only this list has every device, in the pool's order.
            finished = listed.len();
            if finished == report.rows.len() {
                report.rows = listed.into_iter().map(|i| report.rows[i].clone()).collect();
            }
            break;
        }
    }
    Ok(finished == report.rows.len())
}

fn is_device_row(line: &Words<'_>) -> bool {
    let first = line.all[0].to_ascii_lowercase();
    (first.starts_with('/') && line.all.len() <= 2)
        || (matches!(&*first, "missing" | "<missing") && line.position("ID:").is_none())
}

/// Two header lines, a row for each device, then the groups' totals and used bytes. Says whether the totals were there.
fn table(lines: &[Words<'_>], size: Option<Figure>, report: &mut Report) -> Result<bool> {
    let header = &lines[1];
    let bad_header = || {
        Error::unreadable(format!("The table's two header lines do not match. {BEST_COMMAND}")).on_line(header.number)
    };
    let profiles = &header.all[2..header.position("Unallocated").ok_or_else(bad_header)?];
    for (holds, profile) in lines[0].all.iter().zip(profiles) {
        let (holds, profile) = Holds::parse(holds).zip(words::profile(profile)).ok_or_else(bad_header)?;
        report.groups.push(Group { holds, profile, bytes: None });
    }
    if report.groups.len() != profiles.len() {
        return Err(bad_header());
    }

    let columns = header.all.len() - 2;
    let is_rule = |line: &&Words<'_>| line.text.starts_with("--");
    let mut rest = lines[2..].iter().filter(|line| !is_rule(line)).peekable();
    while let Some(line) = rest.next_if(|line| line.all[0].parse::<u64>().is_ok()) {
        let first_cell = line.all.len().checked_sub(columns).filter(|&at| at >= 2).ok_or_else(|| line.unreadable())?;
        let cell = |column: usize| line.figure(line.all.get(first_cell + column).copied());
        let mut row = Row::new(&line.all[1..first_cell]);
        for (column, group) in report.groups.iter().enumerate() {
            row.add_chunks(group.holds, cell(column)?);
        }
        row.unallocated = cell(profiles.len())?;
        row.slack = header.position("Slack").map_or(Ok(Figure::default()), |at| cell(at.saturating_sub(2)))?.bytes;
        report.add_row(row)?;
    }
    let Some(total) = rest.next_if(|line| line.after("Total").is_some()) else { return Ok(false) };
    if let Some(used) = rest.next_if(|line| line.after("Used").is_some()) {
        for (column, group) in report.groups.iter_mut().enumerate() {
            let cell = |line: &Words<'_>| line.figure(line.all.get(1 + column).copied()).map(|figure| figure.bytes);
            group.bytes = Some((cell(total)?, cell(used)?));
        }
    }
    if let Some(size) = size.filter(|&size| header.position("Total").is_none() && !agree(size, report.size())) {
        mend_unallocated(report, size);
    }
    Ok(true)
}

/// Early in 2022 the table could give a device's whole size as unallocated. The pool's size shows whether that befell
/// every row or one; anything less certain is left to be refused.
fn mend_unallocated(report: &mut Report, size: Figure) {
    let listed = report.size();
    let explains = |used: u64| agree(size, Figure { bytes: listed.bytes.saturating_sub(used), ..listed });
    let all_used = report.rows.iter().map(|row| row.used.bytes).fold(0, u64::saturating_add);
    let suspects = report.rows.iter().filter(|row| explains(row.used.bytes)).count();
    for row in &mut report.rows {
        if explains(all_used) || (suspects == 1 && explains(row.used.bytes)) {
            row.unallocated.bytes = row.unallocated.bytes.saturating_sub(row.used.bytes);
            report.notes =
                vec!["The table gives a disk's whole size as unallocated, so its chunks were taken off.".into()];
        }
    }
}
