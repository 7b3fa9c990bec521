//! The public result, made once and last: the figures of the assessment, with the sentences and the plan's commands.

mod capacity;
mod context;
mod create;
mod dangers;
mod partial;
mod problems;

use diskfit_core::{
    Finding, Headline, Severity, Size,
    finding::{Code as _, conclude},
    limits,
    words::Units,
};

use self::context::{Context, Entry};
use crate::{
    Instance, Solution,
    assessment::{self, Assessment, problems::Problem},
    code::Code,
    gather,
    plan::{Advice, Plan},
    space::Space,
};

pub(crate) fn solution(instance: &Instance, assessment: &Assessment, advice: Advice) -> Solution {
    let Assessment { pool, capacity, free, .. } = assessment;
    let context = Context { instance, assessment, advice: &advice };
    let (headline, findings, mends) = findings(&context);
    let is_unchecked = assessment::problems::find(instance, assessment).contains(&Problem::Unchecked);
    let is_blocked = assessment.is_blocked();
    let usable_bytes = (pool.stored + free.least).min(limits::TOTAL);
    let reported = instance.current_report();
    let mut devices = capacity.devices.clone();
    for (device, given) in devices.iter_mut().zip(&instance.devices) {
        device.name.clone_from(&given.name);
    }
    Solution {
        headline,
        findings,
        usable_bytes,
        stored_bytes: pool.stored,
        free_bytes: free.least,
        writable_bytes: if is_blocked { 0 } else { free.least },
        new_chunk_bytes: capacity.in_new_chunks,
        balanced_bytes: if instance.unlisted().is_some() { usable_bytes } else { capacity.balanced },
        balance_helps: advice.balance_helps,
        ideal_bytes: capacity.ideal,
        raw_bytes: capacity.total(|device| device.size_bytes),
        redundancy_bytes: capacity.total(|device| device.redundancy_bytes),
        metadata_bytes: capacity.total(|device| device.metadata_bytes),
        stranded_bytes: capacity.total(|device| device.stranded_bytes),
        space: Space::new(instance, pool, &devices, free.least, capacity.in_new_chunks, is_blocked),
        devices,
        candidates: assessment.candidates.clone(),
        binary_units: instance.units() == Units::Binary,
        in_use: assessment.is_in_use(),
        data: pool.data.profile,
        metadata: pool.metadata.profile,
        metadata_allowance: pool.allowance,
        devices_needed: if instance.unlisted().is_some() { None } else { pool.devices_needed() },
        failures_tolerated: assessment.failures_tolerated,
        bound_sentence: if instance.unlisted().is_some() { String::new() } else { capacity::bound(&context).message },
        df_bytes: reported.and_then(|reported| reported.df.as_ref()).map(Size::bytes),
        estimated_bytes: reported.and_then(|reported| reported.estimated.as_ref()).map(Size::bytes),

        create: create::command(&context),
        gather: is_unchecked.then(|| gather::line_for(instance).into()),
        measured: instance.is_measured(),
        partial: instance.unlisted().map(|overview| partial::answer(instance, overview, *free)),
        plan: Plan { mends, ..advice.plan },
    }
}

/// The headline, the findings, and the codes of those that the plan answers.
fn findings(context: &Context<'_>) -> (Headline, Vec<Finding>, Vec<String>) {
    let Context { instance, assessment, .. } = *context;
    let mut entries: Vec<Entry> = Vec::new();
    entries.extend(dangers::missing_disks(context));
    if !assessment.is_lost() {
        entries.extend(dangers::metadata_room(context));
    }
    for problem in assessment::problems::find(instance, assessment) {
        entries.push(problems::describe(context, &problem));
    }
    entries.extend(problems::idle_metadata(context));
    let mut mends = add_remedies(context, &mut entries);

    // A danger replaces the figure and its sentence, which would make the pool sound healthy.
    let danger = entries.iter().position(|entry| entry.severity == Severity::Danger);
    let (figure, aside, lead) = if let Some(danger) = danger {
        entries.retain(|entry| entry.code != Code::Full);
        (String::new(), None, entries.remove(danger))
    } else if let Some(overview) = instance.unlisted() {
        let (figure, lead) = partial::headline(context, overview, &mut entries);
        (figure, None, lead)
    } else {
        let (figure, aside) = capacity::figure(context);
        (figure, Some(aside), capacity::lead(context))
    };
    if context.advice.balance_helps && lead.severity == Severity::Note {
        mends.push(lead.code.name());
    }

    let mut others: Vec<Finding> = entries.into_iter().map(Entry::into_finding).collect();
    others.extend(notes(context, danger.is_some()));
    if danger.is_none() && instance.unlisted().is_none() {
        others.extend(capacity::remarks(context));
    }
    if instance.hypothetical {
        let message = "This is the pool as a plan would leave it, and not one that was measured.";
        others.insert(0, Finding::warning(Code::Hypothetical, message));
    }
    let (headline, findings) = conclude(figure, aside, lead.into_finding(), others);
    (headline, findings, mends)
}

/// Says what to do: with a plan, what it does about the worst finding that it answers, and without the disks that a
/// plan needs, the general remedy for each. Returns the codes of the findings that the plan answers.
fn add_remedies(context: &Context<'_>, entries: &mut [Entry]) -> Vec<String> {
    if context.instance.unlisted().is_some() {
        for entry in entries {
            entry.append(entry.remedy);
        }
        return Vec::new();
    }
    let Some(outline) = &context.advice.outline else { return Vec::new() };
    let mut answered: Vec<&mut Entry> = entries.iter_mut().filter(|entry| entry.is_planned_for).collect();
    if let Some(worst) = answered.iter_mut().min_by_key(|entry| entry.severity) {
        worst.append(outline);
    }
    answered.iter().map(|entry| entry.code.name()).collect()
}

/// The notes from reading the instance. Those that qualify the figure are left out once a danger has displaced it.
fn notes(context: &Context<'_>, is_in_danger: bool) -> Vec<Finding> {
    let mut notes = context.instance.assumed.findings(context.instance);
    if is_in_danger {
        notes.retain(|note| !note.has_code(Code::RoomEstimated) && !note.has_code(Code::ChunksTakenAsFull));
    }
    for note in notes.iter_mut().filter(|note| note.has_code(Code::ProfileGuessed)) {
        note.message += &capacity::other_candidates(context);
    }
    notes
}
