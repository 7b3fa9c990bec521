//! How much fits on the listed disks, in words: the figure, why no more fits, and what qualifies it.

use diskfit_core::{
    Finding, Size,
    words::{Units, alternatives, counted, listed},
};

use super::context::{Context, Entry};
use crate::{
    assessment::{Assessment, metadata},
    code::Code,
    mkfs,
    plan::StepKind,
};

/// Another tool's figure is worth explaining once it is off by more than one part in this many.
const AGREEMENT: u64 = 50;

/// The headline's figure, and the smaller words beside it.
pub(super) fn figure(context: &Context<'_>) -> (String, String) {
    let Context { instance, assessment, .. } = *context;
    let other_units = if instance.units() == Units::Binary { Units::Decimal } else { Units::Binary };
    let free = assessment.free.least;
    if !assessment.is_in_use() {
        return (format!("{} usable", context.size(free)), other_units.show(free));
    }
    let hedge = if instance.data_chunks.is_empty() && instance.stored.is_some() {
        "About "
    } else if instance.fill_unknown {
        "At least "
    } else {
        ""
    };
    let aside = match assessment.candidates.len() {
        0 | 1 => other_units.show(free),
        _ => format!("if it is {}", instance.data.name()),
    };
    let fits = if instance.hypothetical { "would fit" } else { "fits" };
    (format!("{hedge}{} more {fits}", context.size(free)), aside)
}

/// The finding that explains the figure.
pub(super) fn lead(context: &Context<'_>) -> Entry {
    let pool = &context.assessment.pool;
    if let Some(limit @ 1..) = metadata::data_limit(pool) {
        let (limit, profile) = (context.size(limit), pool.metadata.profile.name());
        let message = format!(
            "Writes may fail after about {limit}: by then too few disks have room for {profile} metadata to grow."
        );
        return Entry::warning(Code::MetadataStarved, message);
    }
    let mut entry = bound(context);
    if context.advice.balance_helps {
        entry.append(&balance_gain(context));
    }
    entry
}

/// Why no more fits.
pub(super) fn bound(context: &Context<'_>) -> Entry {
    let Assessment { pool, capacity, free, .. } = context.assessment;
    let is_in_use = context.assessment.is_in_use();
    let (data, fewest) = (pool.data.profile.name(), pool.data.fewest_devices());
    if let Some(needed) = pool.devices_needed() {
        let (profile, kind) = if needed > fewest { (pool.metadata.profile.name(), "metadata") } else { (data, "data") };
        let (needed, present) = (counted(needed, "disk"), pool.present());
        let message = format!("{profile} {kind} needs at least {needed}, and this pool has {present}.");
        return Entry::warning(Code::TooFewDevices, message);
    }
    if !is_in_use && capacity.usable == 0 {
        return too_small(context);
    }
    let stranded = match capacity.stranded_devices[..] {
        [] if is_in_use && capacity.in_new_chunks == 0 => {
            let rest = if free.least > 0 { ", so only the room inside them is left" } else { "" };
            return Entry::note(Code::Allocated, format!("Every disk is fully allocated to chunks{rest}."));
        }
        [] => return Entry::note(Code::Even, format!("Nothing is stranded: under {data}, these disks all fill up.")),
        [only] => capacity.devices[only].stranded_bytes,
        _ => capacity.total(|device| device.stranded_bytes),
    };
    let their_room: u64 = capacity.stranded_devices.iter().map(|&disk| pool.disks[disk].unallocated()).sum();
    let others = context.size(context.instance.unallocated() - their_room);
    let cause = match (pool.data.profile.is_mirror(), is_in_use) {
        (true, true) => format!("have {others} unallocated"),
        (true, false) => format!("total {others}"),
        (false, _) => "fill up first".into(),
    };
    let names = listed(capacity.stranded_devices.iter().map(|&disk| context.instance.name_of(disk)));
    let (stranded, disks) = (context.size(stranded), counted(fewest, "disk"));
    let message =
        format!("{stranded} of {names} is stranded: every {data} chunk needs room on {disks}, and the others {cause}.");
    Entry::note(Code::Stranded, message)
}

fn too_small(context: &Context<'_>) -> Entry {
    let pool = &context.assessment.pool;
    let refused: Vec<String> = mkfs::refused_devices(pool).map(|disk| context.instance.name_of(disk)).collect();
    let least = context.size(mkfs::smallest_device(pool));
    let cause = match refused.len() {
        0 => "These disks are too small for btrfs".into(),
        1 => format!("{} is too small for btrfs, which needs {least} on each disk", refused[0]),
        _ => format!("{} are too small for btrfs, which needs {least} on each disk", listed(refused)),
    };
    Entry::warning(Code::TooSmall, format!("{cause}. Check the units of the sizes."))
}

/// What a balance would gain. If the user has chosen changes, the plan is about those, and is not mentioned.
fn balance_gain(context: &Context<'_>) -> String {
    let Context { instance, assessment, advice, .. } = *context;
    let stored = assessment.pool.stored;
    if !instance.changes.is_empty() {
        return format!(
            "After a balance, {} would fit.",
            context.size(assessment.capacity.balanced.saturating_sub(stored))
        );
    }
    let free = context.size(advice.plan.usable_bytes.saturating_sub(stored));
    if advice.steps == [StepKind::Spread] {
        format!("After a balance, {free} would fit. The plan says which one to run.")
    } else if advice.has_step(StepKind::Borrow) {
        format!(
            "A plain balance could fail here, or turn the pool read-only. The plan borrows a spare disk, and then \
             {free} would fit."
        )
    } else {
        format!("After the plan’s steps, {free} would fit.")
    }
}

/// A sentence to follow the note on a guessed profile: what the other candidates would mean.
pub(super) fn other_candidates(context: &Context<'_>) -> String {
    let mut others = context.assessment.candidates.clone();
    others.retain(|other| other.profile != context.instance.data);
    let free = || others.iter().map(|other| other.free_bytes);
    let (Some(least), Some(most)) = (free().min(), free().max()) else { return String::new() };
    let names = alternatives(others.iter().map(|other| other.profile.name()));
    if others.iter().any(|other| other.loses_data) {
        return format!(" It could also be {names}.");
    }
    let (least, most) = (context.size(least), context.size(most));
    let range = if least == most { least } else { format!("{least} to {most}") };
    format!(" It could also be {names}, and then {range} would fit.")
}

/// Notes on the figure: why the tools in the paste give another, and how far the paste was rounded.
pub(super) fn remarks(context: &Context<'_>) -> Vec<Finding> {
    let mut remarks = Vec::from_iter(tools_differ(context));
    let rounding = Size::or_zero(&context.instance.rounding);
    if rounding > 0 {
        let message = format!(
            "The pasted sizes were rounded, so the figures may be off by up to {}. Add -b to the command (--raw for \
             show) for exact ones.",
            context.size(rounding)
        );
        remarks.push(Finding::note(Code::Rounded, message));
    }
    remarks
}

fn tools_differ(context: &Context<'_>) -> Option<Finding> {
    let Assessment { pool, capacity, free, .. } = context.assessment;
    let reported = context.instance.current_report()?;
    // Our figure is lower by the metadata that it sets aside, in whole chunks.
    let metadata_now: u64 = pool.disks.iter().map(|disk| disk.metadata).sum();
    let set_aside = capacity.total(|device| device.metadata_bytes).saturating_sub(metadata_now);
    let tolerance = free.least / AGREEMENT + Size::or_zero(&context.instance.rounding) + set_aside;
    let tools = [
        (
            "“Free (estimated)”",
            &reported.estimated,
            "counts all unallocated space, even where no chunk can use it",
            "assumes that new data gets the same copies and parity as the stored data",
        ),
        (
            "df",
            &reported.df,
            "counts room that new data cannot use",
            "fills the disks in a different order than btrfs does",
        ),
    ];
    let mut sentences = Vec::new();
    for (tool, figure, if_more, if_less) in tools {
        let Some(theirs) = figure.as_ref().map(Size::bytes) else { continue };
        if theirs.abs_diff(free.least) > tolerance {
            let cause = if theirs > free.least { if_more } else { if_less };
            sentences.push(format!("{tool} says {}, because it {cause}.", context.size(theirs)));
        }
    }
    (!sentences.is_empty()).then(|| Finding::note(Code::ToolsDiffer, sentences.join(" ")))
}
