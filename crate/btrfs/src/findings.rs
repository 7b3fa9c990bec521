//! A solution in words: its headline, and what else a person should know.

use diskfit_core::{
    Finding, Severity, Size,
    finding::conclude,
    size::MIB,
    words::{Units, counted, listed},
};

use super::{
    Instance, Plan, Profile, Solution, dangers, loss, mkfs,
    plan::{self, outcome::Deed},
    pool::Pool,
    warnings,
};
use crate::code::Code;

/// Another tool's figure is worth explaining once it is off by more than one part in this many.
const AGREEMENT: u64 = 50;

/// The findings that a plan answers, where it has steps or there is none.
const MENDED: [Code; 12] = [
    Code::Degraded,
    Code::MetadataFull,
    Code::ReadOnly,
    Code::DeviceErrors,
    Code::StaleCopies,
    Code::WeakMetadata,
    Code::BalancePaused,
    Code::NoSpaceToMove,
    Code::MetadataTight,
    Code::MetadataIdle,
    Code::SeveralProfiles,
    Code::EmptyChunks,
];

/// Gives the solution, which has its plan, its headline and findings.
pub(super) fn put_in_words(instance: &Instance, pool: &Pool, solution: Solution) -> Solution {
    let words = Words { instance, pool, solution: &solution, units: instance.units() };
    let bound = words.bound();
    let bound_sentence = bound.message.clone();
    let missing = dangers::missing_disks(instance, pool, &solution);
    let is_lost = solution.is_lost;
    let metadata = dangers::metadata_room(instance, pool, &solution).filter(|_| !is_lost);
    let mut others: Vec<Finding> = missing.into_iter().chain(metadata).collect();
    if !is_lost {
        others
            .extend(warnings::of(instance, &solution).into_iter().chain(words.several_profiles()).chain(words.slack()));
    }
    let mut mends = words.add_outline(&mut others);

    // A danger replaces the sentence about capacity, which would make the pool sound healthy.
    let lead = match others.iter().position(|finding| finding.severity == Severity::Danger) {
        Some(danger) => others.remove(danger),
        None => words.starved_metadata().unwrap_or_else(|| words.with_balance(bound)),
    };
    mends.extend((solution.balance_helps && lead.severity == Severity::Note).then(|| lead.code.clone()));
    let is_in_danger = lead.severity == Severity::Danger;
    let mut guesses = instance.assumed.findings(instance);
    guesses.retain(|guess| !(is_in_danger && (guess.is(Code::RoomEstimated) || guess.is(Code::ChunksTakenAsFull))));
    others.extend(guesses.into_iter().map(|guess| words.with_candidates(guess)));
    if !is_lost {
        others.extend(words.remarks(is_in_danger));
    }
    let (figure, aside) = words.figure();
    let (headline, findings) = conclude(figure, Some(aside), lead, others);
    let plan = Plan { mends, ..solution.plan };
    Solution { headline, findings, bound_sentence, plan, ..solution }
}

struct Words<'a> {
    instance: &'a Instance,
    pool: &'a Pool,
    solution: &'a Solution,
    units: Units,
}

impl Words<'_> {
    fn size(&self, bytes: u64) -> String {
        self.units.show(bytes)
    }

    fn figure(&self) -> (String, String) {
        let Solution { in_use, usable_bytes, free_bytes, candidates, .. } = self.solution;
        let other_units = if self.units == Units::Binary { Units::Decimal } else { Units::Binary };
        if !in_use {
            return (format!("{} usable", self.size(*usable_bytes)), other_units.show(*usable_bytes));
        }
        let hedge = match self.instance.data_chunks.is_empty() && self.instance.stored.is_some() {
            true => "About ",
            false if self.instance.guess(Code::ChunksTakenAsFull).is_some() => "At least ",
            false => "",
        };
        let aside = match candidates.len() {
            0 | 1 => other_units.show(*free_bytes),
            _ => format!("if it is {}", self.instance.data.name()),
        };
        (format!("{hedge}{} more fits", self.size(*free_bytes)), aside)
    }

    /// Why no more fits.
    fn bound(&self) -> Finding {
        let Self { instance, pool, solution, .. } = self;
        let (data, fewest) = (solution.data.name(), solution.fewest_devices);
        if let Some(needed) = solution.devices_needed {
            let profile =
                if needed > fewest { format!("{} metadata", solution.metadata.name()) } else { format!("{data} data") };
            let (needed, present) = (counted(needed, "disk"), pool.present());
            let message = format!("{profile} needs at least {needed}, and this pool has {present}.");
            return Finding::warning(Code::TooFewDevices, message);
        }
        if !solution.in_use && solution.usable_bytes == 0 {
            return self.too_small();
        }
        let stranded = match solution.bounding_devices[..] {
            [] if solution.in_use && solution.new_chunk_bytes == 0 => {
                let rest = if solution.free_bytes > 0 { ", so only the room inside them is left" } else { "" };
                return Finding::note(Code::Allocated, format!("Every disk is fully allocated to chunks{rest}."));
            }
            [] => {
                return Finding::note(
                    Code::Even,
                    format!("Nothing is stranded: under {data}, these disks all fill up."),
                );
            }
            [only] => solution.devices[only].stranded_bytes,
            _ => solution.stranded_bytes,
        };
        let names = listed(solution.bounding_devices.iter().map(|&i| instance.name_of(i)));
        let others = self.size(solution.others_bytes);
        let cause = match solution.data {
            Profile::Raid1 | Profile::Raid1c3 | Profile::Raid1c4 if solution.in_use => {
                format!("have {others} unallocated")
            }
            Profile::Raid1 | Profile::Raid1c3 | Profile::Raid1c4 => format!("total {others}"),
            _ => "fill up first".into(),
        };
        let (stranded, disks) = (self.size(stranded), counted(fewest, "disk"));
        let rule = format!("every {data} chunk needs room on {disks}");
        Finding::note(Code::Stranded, format!("{stranded} of {names} is stranded: {rule}, and the others {cause}."))
    }

    fn too_small(&self) -> Finding {
        let refused: Vec<String> = mkfs::refused_devices(self.pool).map(|i| self.instance.name_of(i)).collect();
        let least = self.size(mkfs::smallest_device(self.pool));
        let cause = match refused.len() {
            0 => "These disks are too small for btrfs".into(),
            1 => format!("{} is too small for btrfs, which needs {least} on each disk", refused[0]),
            _ => format!("{} are too small for btrfs, which needs {least} on each disk", listed(refused)),
        };
        Finding::warning(Code::TooSmall, format!("{cause}. Check the units of the sizes."))
    }

    /// Adds what the plan does to the worst finding that it answers, and returns the codes of all that it answers.
    fn add_outline(&self, findings: &mut [Finding]) -> Vec<String> {
        let Some(outline) = plan::outline(self.instance, &self.solution.plan) else { return Vec::new() };
        let does = |deed| self.solution.plan.deeds.contains(&deed);
        let is_answered = |finding: &&mut Finding| {
            MENDED.into_iter().any(|code| finding.is(code))
                || (finding.is(Code::Slack) && does(Deed::Resize))
                || (finding.is(Code::MetadataFixed) && does(Deed::MakeRoom))
        };
        let mut answered: Vec<&mut Finding> = findings.iter_mut().filter(is_answered).collect();
        if let Some(worst) = answered.iter_mut().min_by_key(|finding| finding.severity) {
            worst.message += &format!(" {outline}");
        }
        answered.into_iter().map(|finding| finding.code.clone()).collect()
    }

    /// Adds to `bound` what a balance would gain. If the user has chosen changes, the plan panel says that instead.
    fn with_balance(&self, mut bound: Finding) -> Finding {
        let Solution { plan, free_bytes, balanced_free_bytes, balance_helps, .. } = self.solution;
        let planned = self.size(free_bytes.saturating_add_signed(plan.gain_bytes));
        bound.message += &match plan.deeds[..] {
            _ if !balance_helps => String::new(),
            _ if !self.instance.changes.is_empty() => {
                format!(" After a balance, {} would fit.", self.size(*balanced_free_bytes))
            }
            [Deed::Spread] => format!(" After a balance, {planned} would fit. The plan says which one to run."),
            _ if plan.deeds.contains(&Deed::Borrow) => format!(
                " A plain balance could fail here, or turn the pool read-only. The plan borrows a spare disk, and then \
                 {planned} would fit."
            ),
            _ => format!(" After the plan’s steps, {planned} would fit."),
        };
        bound
    }

    fn starved_metadata(&self) -> Option<Finding> {
        let limit = self.size(self.solution.metadata_limit_bytes.filter(|&limit| limit > 0)?);
        let profile = self.solution.metadata.name();
        let cause = format!("by then too few disks have room for {profile} metadata to grow");
        Some(Finding::warning(Code::MetadataStarved, format!("Writes may fail after about {limit}: {cause}.")))
    }

    /// Adds to the guess of a profile what the other candidates would mean.
    fn with_candidates(&self, mut guess: Finding) -> Finding {
        let others = || self.solution.candidates.iter().filter(|other| other.profile != self.instance.data);
        let free = || others().map(|other| other.free_bytes);
        if let (true, Some(least), Some(most)) = (guess.is(Code::ProfileGuessed), free().min(), free().max()) {
            let names = listed(others().map(|other| other.profile.name())).replace(" and ", " or ");
            let (least, most) = (self.size(least), self.size(most));
            let range = if least == most { least } else { format!("{least} to {most}") };
            guess.message += &match others().any(|other| other.loses_data) {
                true => format!(" It could also be {names}."),
                false => format!(" It could also be {names}, and then {range} would fit."),
            };
        }
        guess
    }

    /// Remarks on the figure are left out once a danger has displaced it.
    fn remarks(&self, is_in_danger: bool) -> Vec<Finding> {
        let mut remarks = vec![self.weaker_writes(), self.parity()];
        if !is_in_danger {
            remarks.extend([
                crate::full::finding(self.instance, self.pool, self.solution),
                self.tools(),
                self.rounding(),
            ]);
        }
        remarks.into_iter().flatten().collect()
    }

    fn weaker_writes(&self) -> Option<Finding> {
        let (wanted, written) = (self.instance.data.name(), self.solution.data.name());
        let message =
            format!("Too few disks are left for {wanted}, so on a degraded mount new data is written as {written}.");
        (wanted != written && self.solution.candidates.is_empty())
            .then(|| Finding::warning(Code::WeakerWrites, message))
    }

    fn several_profiles(&self) -> Option<Finding> {
        let of_kind = |is_data: bool, kind: &str| {
            let held = loss::held(self.instance, self.pool).filter(|chunks| chunks.is_data == is_data);
            let names: Vec<&str> = held.map(|chunks| chunks.profile.name()).collect();
            (names.len() > 1).then(|| format!("{} {kind}", listed(names)))
        };
        let kinds: Vec<String> = [of_kind(true, "data"), of_kind(false, "metadata")].into_iter().flatten().collect();
        let message = format!(
            "The pool holds {}, and is only as safe as the weakest. The figures assume that new data is written as {}.",
            kinds.join(", and "),
            self.solution.data.name()
        );
        (self.solution.in_use && !kinds.is_empty()).then(|| Finding::warning(Code::SeveralProfiles, message))
    }

    fn parity(&self) -> Option<Finding> {
        let has_parity = |profile| matches!(profile, Profile::Raid5 | Profile::Raid6);
        let is_known = self.solution.candidates.is_empty();
        (is_known && (has_parity(self.solution.data) || has_parity(self.solution.metadata)))
            .then(|| Finding::warning(Code::Parity, warnings::PARITY))
    }

    fn slack(&self) -> Option<Finding> {
        let slack = Some(self.solution.space.slack_bytes).filter(|&slack| slack >= MIB)?;
        let is_placed = (0..self.instance.devices.len()).any(|disk| self.instance.slack_of(disk) > 0);
        let advice = if is_placed { "" } else { " The output of btrfs device usage shows which disk has it." };
        let message = format!(
            "The pool does not use {} at the end of a disk, which btrfs calls slack.{advice}",
            self.size(slack)
        );
        Some(Finding::note(Code::Slack, message))
    }

    /// Explains why `df` or “Free (estimated)” in the paste differs from diskfit's figure, if it does.
    fn tools(&self) -> Option<Finding> {
        let Solution { df_bytes, estimated_bytes, free_bytes: free, rounding_bytes, .. } = *self.solution;
        // Our figure is lower by the metadata that it sets aside, in whole chunks.
        let set_aside =
            self.solution.metadata_bytes.saturating_sub(self.pool.disks.iter().map(|disk| disk.metadata).sum());
        let tolerance = free / AGREEMENT + rounding_bytes + set_aside;
        let remark = |tool: &str, theirs: Option<u64>, if_more: &str, if_less: &str| {
            let theirs = theirs.filter(|theirs| theirs.abs_diff(free) > tolerance)?;
            Some(format!(
                "{tool} says {}, because it {}.",
                self.size(theirs),
                if theirs > free { if_more } else { if_less }
            ))
        };
        let remarks = [
            remark(
                "“Free (estimated)”",
                estimated_bytes,
                "counts all unallocated space, even where no chunk can use it",
                "assumes that new data gets the same copies and parity as the stored data",
            ),
            remark(
                "df",
                df_bytes,
                "counts room that new data cannot use",
                "fills the disks in a different order than btrfs does",
            ),
        ];
        let remarks: Vec<String> = remarks.into_iter().flatten().collect();
        (!remarks.is_empty()).then(|| Finding::note(Code::ToolsDiffer, remarks.join(" ")))
    }

    fn rounding(&self) -> Option<Finding> {
        let rounding = Some(Size::or_zero(&self.instance.rounding)).filter(|&rounding| rounding > 0)?;
        let message = format!(
            "The pasted sizes were rounded, so the figures may be off by up to {}. Add -b to the command (--raw for \
             show) for exact ones.",
            self.size(rounding)
        );
        Some(Finding::note(Code::Rounded, message))
    }
}
