//! `btrfs filesystem df`, which lists no devices but adds to a report that does.

use diskfit_core::size::GIB;
use diskfit_listing::{Rounded, Words};

use super::{
    report::{Fill, Group, Report},
    words::{self},
};
use crate::Profile;

/// One pool's block groups: the output of `btrfs filesystem df`, or all that `usage` says without root.
#[derive(Clone, Debug, Default)]
pub(super) struct Summary {
    pub(super) line: u32,
    /// It is the output of `btrfs filesystem df`.
    pub(super) is_df: bool,
    pub(super) groups: Vec<Group>,
    pub(super) reserve: Option<u64>,
    /// Of data chunks, if the pool is zoned.
    pub(super) zone_unusable: Option<u64>,
}

/// From rows such as `Data, RAID1: total=41.00GiB, used=40.75GiB`. Each output starts with its data.
pub(super) fn summaries(lines: &[Words<'_>]) -> Vec<Summary> {
    let is_old = lines.iter().any(words::is_from_before_2014);
    let mut summaries: Vec<Summary> = Vec::new();
    for line in lines {
        let figure = |keys: &[&str]| {
            words::size(words::as_meant(keys.iter().find_map(|key| words::keyed(&line.text, key))?, is_old))
        };
        let Some((holds, profile, _)) = words::group_heading(&line.text) else {
            // Versions that did not know the reserve call it "unknown".
            if let (Some(summary), "GlobalReserve," | "unknown,") = (summaries.last_mut(), line.all[0]) {
                summary.reserve = figure(&["total="]).map(|reserve| reserve.bytes);
                line.mark_read();
            }
            continue;
        };
        let Some((size, used)) = figure(&["total=", "size:"]).zip(figure(&["used=", "used:"])) else { continue };
        line.mark_read();
        let is_df = figure(&["total="]).is_some();
        let ends = |group: &Group| {
            (group.holds, group.profile) == (holds, profile) || (holds.is_data() && !group.holds.is_data())
        };
        if summaries.last().is_none_or(|last| last.is_df != is_df || last.groups.iter().any(ends)) {
            summaries.push(Summary { line: line.number, is_df, ..Summary::default() });
        }
        let last = summaries.len() - 1;
        summaries[last].groups.push(Group { holds, profile, fill: Some(Fill { size, used }) });
        if let Some(unusable) = figure(&["zone_unusable="]).filter(|_| holds.is_data()) {
            summaries[last].zone_unusable = Some(unusable.bytes);
        }
    }
    summaries.retain(|summary| summary.groups.iter().any(|group| group.holds.is_data()));
    summaries
}

/// The least and the most raw bytes that these groups can take on this many devices. They differ under parity, whose
/// cost depends on how wide each chunk is.
pub(super) fn raw_range(groups: &[Group], devices: usize) -> (Rounded, Rounded) {
    let raw = |devices: u64| {
        let of = |profile: Profile, size: Rounded| Rounded {
            bytes: profile.raw_for(size.bytes, devices),
            error: profile.raw_for(size.error, devices),
        };
        groups.iter().filter_map(|group| Some(of(group.profile, group.fill?.size))).sum()
    };
    (raw(devices as u64), raw(0))
}

/// What is known of a pool that a summary may be about.
#[derive(Clone, Copy)]
pub(super) struct Totals {
    pub(super) devices: usize,
    /// Raw bytes in chunks, on the devices whose contents are known.
    pub(super) allocated: Rounded,
    pub(super) has_unknown: bool,
    /// Data and metadata.
    pub(super) stored: Option<Rounded>,
}

impl Totals {
    pub(super) fn of(report: &Report) -> Self {
        let members = || report.rows.iter().filter(|row| row.devid != Some(0));
        Self {
            devices: members().count(),
            allocated: members().map(|row| row.used).sum(),
            has_unknown: members().any(|row| row.is_unknown),
            stored: report.stored,
        }
    }
}

/// Commands run moments apart differ by less than this share. Beyond it, the pool has changed in between.
pub(super) const SAME_MOMENT: f64 = 0.02;
/// Beyond this share they are not about the same pool.
pub(super) const SAME_POOL: f64 = 0.3;

/// Whether two groups are of one type and profile, and as full as commands that ran moments apart show them.
pub(super) fn is_same_moment(a: &Group, b: &Group) -> bool {
    let is_close = |(a, b): (Fill, Fill)| {
        let drift = Rounded { bytes: 0, error: (a.size.bytes as f64 * SAME_MOMENT) as u64 + GIB };
        a.size.plus(drift).agrees(b.size) && a.used.plus(drift).agrees(b.used)
    };
    (a.holds, a.profile) == (b.holds, b.profile) && a.fill.zip(b.fill).is_none_or(is_close)
}

/// How far the groups are from the pool's allocated bytes and from its stored bytes, as shares, beyond rounding.
pub(super) fn mismatch(groups: &[Group], pool: Totals) -> (f64, f64) {
    // A chunk or two may come and go between commands.
    let short_by = |a: Rounded, b: Rounded| {
        let allowed = a.plus(b).error.saturating_add((b.bytes / 10).min(2 * GIB));
        b.bytes.saturating_sub(a.bytes).saturating_sub(allowed) as f64 / b.bytes.max(1) as f64
    };
    let (least, most) = raw_range(groups, pool.devices);
    let too_little = if pool.has_unknown { 0.0 } else { short_by(pool.allocated, least) };
    let used: Rounded = groups.iter().filter_map(|group| Some(group.fill?.used)).sum();
    let stored = pool.stored.map_or(0.0, |stored| short_by(stored, used).max(short_by(used, stored)));
    (too_little.max(short_by(most, pool.allocated)), stored)
}
