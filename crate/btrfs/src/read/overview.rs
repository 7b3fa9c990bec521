//! What is left of a paste that does not list the disks: `df`, `btrfs filesystem df`, the totals of `usage`, or part of
//! a listing. It becomes a pool of one disk where that is safe, and otherwise an [`Overview`].

use diskfit_core::{
    Error, Result, Size,
    assumption::Assumption,
    limits,
    size::{GIB, MIB},
    words::{listed, quoted},
};
use diskfit_listing::{Reading, Rounded, Source, df::Row as DfRow};

use super::{
    context, df,
    free_space::{self, SAME_POOL, Summary, Totals},
    log,
    paste::Paste,
    pool,
    report::{Group, Report, Row},
    show, usage,
    words::Holds,
};
use crate::{Instance, Profile, code::Code, overview::Overview};

/// `flaw` says why a listing in the paste was of no use as a whole.
pub(super) fn read(source: &Source<'_>, paste: &Paste<'_>, flaw: Option<Error>) -> Result<Reading<Instance>> {
    let Paste { lines, summaries, .. } = paste;
    limits::check("", summaries.len() as u64, limits::DEVICES, "pools in one paste")?;
    let mut parts = Vec::new();
    let mut report =
        usage::remains(lines).inspect(|_| parts.push("part of btrfs filesystem usage")).unwrap_or_default();
    let mut choices = Vec::new();
    if !report.has_fill() && !summaries.is_empty() {
        // The last is the latest.
        let summary = &summaries[summaries.len() - 1 - source.choice(summaries.len())?];
        if summaries.iter().any(|other| other.groups != summary.groups) {
            choices = summaries.iter().rev().map(|one| format!("btrfs filesystem df on line {}", one.line)).collect();
            report.note_other_listing("btrfs filesystem df", summary.line);
        }
        if is_about(summary, &report) {
            report.groups = summary.groups.clone();
            (report.reserve, report.zone_unusable) = (summary.reserve.or(report.reserve), summary.zone_unusable);
            parts.push("btrfs filesystem df");
        }
    }
    let mut disks = None;
    if let Some((shown, count)) = show::remains(lines).into_iter().find(|(shown, _)| stores_as_much(shown, &report)) {
        disks = Some(count.min(limits::DEVICES));
        report.rows = if report.rows.is_empty() { shown.rows } else { report.rows };
        parts.push("part of btrfs filesystem show");
    }
    let mut alone = None;
    if !report.has_fill() && report.overall.size.is_none() && report.rows.is_empty() {
        let rows = df::candidates(&paste.df, log::failed_path(lines))?;
        alone = if rows.len() > 1 { Some(rows[source.choice(rows.len())?]) } else { rows.first().copied() };
        if let Some(row) = alone.filter(|_| rows.len() == 1 && paste.df.len() > 1) {
            report.assume(Code::OtherPool, format!("This is about df’s row for {}.", quoted(&row.mount)));
        } else if let Some(row) = alone.filter(|_| rows.len() > 1) {
            choices = rows.iter().map(|row| format!("df’s row for {}", quoted(&row.mount))).collect();
            let mount = quoted(&row.mount);
            report.doubt(
                Code::OtherPool,
                format!("df lists several file systems. This is about {mount}, and another can be chosen."),
            );
        }
    }
    let (df, unallocated) = unallocated(&mut report, &paste.df);
    let df = df.or(alone);
    if !paste.df.is_empty() {
        parts.push("df");
    }
    if let Some(flaw) = flaw {
        report.assume(Code::PartUnused, flaw.reason());
    }

    let overview = overview(&report, unallocated, df, disks);
    let mut pool = Instance { overview: Some(overview), ..pool_without_disks(&report) };
    let mut notes = context::add_to(&mut pool, &[], paste);
    if let Some(report) = as_one_disk(&pool, report, unallocated, df) {
        pool = pool::from_report(&report, None)?;
        notes = context::add_to(&mut pool, &report.rows, paste);
    }
    let understood = if parts.is_empty() { "Read the messages.".into() } else { format!("Read {}.", listed(parts)) };
    notes.insert(0, understood);
    Ok(Reading { choices, is_partial: pool.overview.is_some(), ..Reading::with_notes(pool, notes) })
}

/// Whether the summary's chunks add up to what the report says is allocated, if it says.
fn is_about(summary: &Summary, report: &Report) -> bool {
    let Some(allocated) = report.overall.allocated.filter(|_| !has_parity(&summary.groups)) else { return true };
    let totals = Totals { devices: 0, allocated, has_unknown: false, stored: None };
    free_space::mismatch(&summary.groups, totals).0 < SAME_POOL
}

fn stores_as_much(shown: &Report, report: &Report) -> bool {
    !report.has_fill() || free_space::mismatch(&report.groups, Totals::of(shown)).1 < SAME_POOL
}

fn has_parity(groups: &[Group]) -> bool {
    groups.iter().any(|group| group.profile.has_parity())
}

/// The pool's row of df, and its raw unallocated bytes. The report gets its size from df if it has none.
fn unallocated<'a>(report: &mut Report, rows: &'a [DfRow]) -> (Option<&'a DfRow>, Option<Rounded>) {
    if !report.has_fill() {
        // Without root, the tools leave parity chunks out of their totals, and print a data ratio of 0.
        let stated = report.overall.unallocated.filter(|_| report.overall.data_ratio != Some(0));
        return (None, stated.filter(|_| !has_parity(&report.groups)));
    }
    let (least, most) = free_space::raw_range(&report.groups, limits::DEVICES as usize);
    let df =
        df::row_of(rows, &report.groups, report.reserve.unwrap_or(0)).filter(|(_, size)| size.most() >= least.least());
    report.overall.size = report.overall.size.or(df.map(|(_, size)| size));
    let has_all_groups = report.groups.iter().any(|group| matches!(group.holds, Holds::Metadata | Holds::Mixed));
    let by_size = report.overall.size.filter(|_| has_all_groups);
    let by_size = by_size.map(|size| {
        Rounded::between(size.least().saturating_sub(most.most()), size.most().saturating_sub(least.least()))
    });
    (df.map(|(row, _)| row), report.overall.unallocated.filter(|_| !has_parity(&report.groups)).or(by_size))
}

fn overview(report: &Report, unallocated: Option<Rounded>, df: Option<&DfRow>, disks: Option<u64>) -> Overview {
    let size = |bytes: u64| Size::from(bytes.min(limits::TOTAL));
    let copies = report.overall.data_ratio.filter(|ratio| (100..=400).contains(ratio) && ratio % 100 == 0);
    let copies = copies.map(|ratio| ratio / 100);
    // “Free (estimated)” is the room in data chunks, plus the unallocated space over the data ratio.
    let room_by_totals = || Some(report.estimated?.saturating_sub(unallocated?.bytes / copies?));
    let present: Vec<Rounded> = report.rows.iter().filter(|row| !row.missing).map(|row| row.unallocated).collect();
    let listed: Rounded = present.iter().copied().sum();
    let are_rows_sound = !report.is_old_table && unallocated.is_none_or(|all| listed.least() <= all.most());
    let is_missing = |missing: Rounded| missing.bytes > 0 && report.overall.size.is_none_or(|all| !all.agrees(missing));
    Overview {
        size: report.overall.size.map(|all| size(all.bytes)),
        unallocated: unallocated.map(|all| [size(all.least()), size(all.most())]),
        listed: present.iter().filter(|room| are_rows_sound && room.bytes > 0).map(|room| size(room.least())).collect(),
        disks,
        missing: report.has_missing() || report.overall.missing.is_some_and(is_missing),
        copies,
        room: room_by_totals().filter(|_| !report.has_fill()).map(size),
        estimated: report.estimated.filter(|_| !has_parity(&report.groups)).map(size),
        df: report.df.or(df.map(|row| row.available.printed)).map(size),
        df_least: df.filter(|_| report.df.is_none()).map(|row| size(row.available.range.least())),
        df_size: df.map(|row| size(row.size.range.most())),
        df_used: df.map(|row| size(row.used.range.most())),
        ..Overview::default()
    }
}

fn pool_without_disks(report: &Report) -> Instance {
    let mut pool = Instance { binary_units: !report.is_decimal, ..Instance::default() };
    if report.groups.iter().any(|group| group.holds.is_data()) {
        pool::take_groups(&mut pool, &report.groups, report.reserve, report.zone_unusable);
    }
    pool.assumed.extend(report.assumed.iter().cloned());
    pool
}

/// Under single and dup, any disk's room is as good as another's, so the totals give a whole answer and a plan.
fn as_one_disk(
    pool: &Instance,
    mut report: Report,
    unallocated: Option<Rounded>,
    df: Option<&DfRow>,
) -> Option<Report> {
    /// With more than this unallocated, metadata can surely grow.
    const AMPLE: u64 = 4 * GIB;
    /// Rounding of less than this cannot hide room for a chunk of metadata.
    const NEGLIGIBLE: u64 = 32 * MIB;
    let overview = pool.overview.as_ref()?;
    let unallocated = unallocated.filter(|all| all.least() >= AMPLE || all.error <= NEGLIGIBLE)?;
    let is_local = report.groups.iter().all(|group| matches!(group.profile, Profile::Single | Profile::Dup));
    let has_several = overview.disks.is_some_and(|disks| disks > 1) || report.rows.len() > 1;
    if !is_local || has_several || overview.missing || !report.has_fill() {
        return None;
    }
    let path = report.rows.first().map(|row| &*row.path).or(df.map(|row| &*row.source)).unwrap_or_default();
    let mut row = Row { unallocated, ..Row::new(&[path]) };
    for group in &report.groups {
        row.add_chunks(
            group.holds,
            group.profile,
            group.fill?.size.times(if group.profile == Profile::Dup { 2 } else { 1 }),
        );
    }
    // If a kind of chunk was cut from the paste, the rest do not add up.
    if pool.metadata.is_none() && !pool.mixed || !report.overall.size?.agrees(row.size()) {
        return None;
    }
    (report.rows, report.df) = (vec![row], report.df.or(df.map(|row| row.available.printed)));
    report.assumed = vec![Assumption::new(
        Code::OneDisk,
        "The paste lists no disks. Judging by its profiles, the pool is assumed to have one disk.",
    )];
    Some(report)
}
