//! The output of btrfs's tools and of `lsblk`, and links to the carfax calculator.
//!
//! Each format finds its own reports among the lines, so prompts, prose and other commands between them do no harm.
//! Reports of one pool are then narrowed to the one that says most.

mod carfax;
mod device_usage;
mod free_space;
mod list_chunks;
mod lsblk;
mod report;
mod show;
#[cfg(test)]
mod tests;
mod usage;
mod words;

use self::{
    report::{Report, Tool},
    words::Words,
};
use super::{Reading, Source};
use crate::{Error, Instance, Result, btrfs};

/// What every refusal recommends.
const BEST_COMMAND: &str = "Paste all the output of: sudo btrfs filesystem usage -b /your/mount";

/// The output of btrfs's own tools. It is tried before partition tables, so that a member's is never planned anew.
pub(super) fn read_output(source: &Source<'_>) -> Result<Option<Reading>> {
    let is_own =
        |line: &super::source::Line<'_>| line.text.contains("total=") && words::group_heading(&line.text).is_some();
    if source.output().iter().any(is_own) { read(source) } else { Ok(None) }
}

pub(super) fn read(source: &Source<'_>) -> Result<Option<Reading>> {
    let into = match source.options.into {
        Some(Instance::Btrfs(pool)) => Some(pool),
        _ => None,
    };
    let lines: Vec<Words<'_>> = source.output().iter().map(Words::new).collect();
    let mut found = usage::reports(&lines);
    found.extend(device_usage::reports(&lines));
    found.extend(show::reports(&lines));
    found.extend(lsblk::reports(&lines));

    let groups = free_space::block_groups(&lines);
    let mut reports = distinct(found)?;
    if reports.is_empty() {
        return without_devices(source, &lines, groups, into);
    }
    let choices = if reports.len() > 1 { reports.iter().map(Report::title).collect() } else { Vec::new() };
    let pools = reports.iter().filter(|report| report.tool != Tool::Lsblk).count();
    let mut report = reports.swap_remove(source.choice(reports.len())?);
    if pools == 1 && matches!(report.tool, Tool::Show | Tool::DeviceUsage) && !groups.is_empty() {
        report.groups = groups;
    }
    report.df = report.df.or_else(|| free_space::df_available(&lines, &report));
    let mut reading = Reading { choices, ..report.into_reading(into)? };
    if let Instance::Btrfs(pool) = &mut reading.instance {
        reading.notes.extend(list_chunks::add_to(pool, &lines)?);
    }
    Ok(Some(reading))
}

/// The reports that are whole, less those that say less about a pool than another does. `found` has the tools that
/// say most first. A broken report is an error unless another tool describes the pool.
fn distinct(found: Vec<Result<Report>>) -> Result<Vec<Report>> {
    let mut reports: Vec<Report> = Vec::new();
    let mut broken = None;
    for report in found {
        match report {
            Ok(report) if reports.iter().any(|better| better.covers(&report)) => {}
            Ok(report) => reports.push(report),
            Err(error) => broken = broken.or(Some(error)),
        }
        crate::limits::check("", reports.len() as u64, crate::limits::DEVICES, "pools in one paste")?;
    }
    match (broken, reports.first_mut()) {
        (Some(error), Some(first)) if first.tool != Tool::Lsblk => {
            let note = format!("Another part of the paste was not used. {}", error.reason());
            reports.iter_mut().for_each(|report| report.notes.push(note.clone()));
            Ok(reports)
        }
        (Some(error), _) => Err(error),
        (None, _) => Ok(reports),
    }
}

/// Text that lists no devices: a link, or a report that can only add to the pool at hand.
fn without_devices(
    source: &Source<'_>,
    lines: &[Words<'_>],
    groups: Vec<report::Group>,
    into: Option<&btrfs::Instance>,
) -> Result<Option<Reading>> {
    let too_little = |tool: &str| Err(Error::unreadable(format!("{tool} does not list the disks. {BEST_COMMAND}")));
    if !groups.is_empty() {
        let Some(pool) = into.filter(|pool| pool.is_in_use()) else { return too_little("btrfs filesystem df") };
        let mut pool = pool.clone();
        report::take_groups(&mut pool, &groups);
        let understood = format!("Read btrfs filesystem df, and gave the pool at hand its {} data.", pool.data.name());
        return Ok(Some(Reading::new(Instance::Btrfs(pool), understood)));
    }
    if lines.iter().any(free_space::is_df_header) {
        return too_little("df");
    }
    carfax::read(source)
}
