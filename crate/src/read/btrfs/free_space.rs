//! `btrfs filesystem df` and plain `df`, which list no devices but add to a report that does.

use super::{
    report::{Group, Report},
    words::{self, Figure, Words},
};

/// The rows of `btrfs filesystem df`: `Data, RAID1: total=41.00GiB, used=40.75GiB`.
pub(super) fn block_groups(lines: &[Words<'_>]) -> Vec<Group> {
    let group = |line: &Words<'_>| {
        let (holds, profile, rest) = words::group_heading(line.text)?;
        let bytes = |key| Figure::parse(words::keyed(rest, key)?).map(|figure| figure.bytes);
        Some(Group { holds, profile, bytes: Some((bytes("total=")?, bytes("used=")?)) })
    };
    lines.iter().filter_map(group).collect()
}

pub(super) fn is_df_header(line: &Words<'_>) -> bool {
    line.position("Used").is_some()
        && line.position("Use%").or(line.position("Capacity")).is_some()
        && avail_column(line).is_some()
}

fn avail_column(header: &Words<'_>) -> Option<usize> {
    header.position("Avail").or(header.position("Available"))
}

/// What `df` gives as available for one of the report's devices.
pub(super) fn df_available(lines: &[Words<'_>], report: &Report) -> Option<u64> {
    let at = lines.iter().position(is_df_header)?;
    let header = &lines[at];
    let row = lines[at + 1..].iter().find(|line| report.rows.iter().any(|row| row.path == line.all[0]))?;
    let unit =
        header.all.iter().find_map(|word| Figure::parse(word.strip_suffix("-blocks")?)).map_or(1, |unit| unit.bytes);
    let available = Figure::parse(row.all.get(avail_column(header)?)?)?.bytes.saturating_mul(unit);
    (available <= crate::limits::TOTAL).then_some(available)
}
