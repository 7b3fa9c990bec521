//! The comparison in words. The result has it for all six methods, and the page asks for it among those on show.

use diskfit_core::{
    Finding, Headline,
    finding::conclude,
    words::{counted, decimal, grouped, listed},
};
use serde::Serialize;

use crate::{
    amount::{self, Amount},
    code::Code,
    instance::Instance,
    methods::MethodName,
    report::{Methods, Report},
    strengths::{self, Strength},
    tally::Tally,
    verdict::{Expense, Verdict, main_expense},
};

/// What there is to say about some of the methods.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Comparison {
    pub(crate) headline: Headline,
    pub(crate) findings: Vec<Finding>,
    pub(crate) disk_verdict: Option<Verdict>,
    pub(crate) strengths: Vec<Strength>,
}

/// `chosen` may be in any order. Choosing none is choosing all.
pub(crate) fn put_in_words(instance: &Instance, methods: &Methods, chosen: &[MethodName]) -> Comparison {
    let chosen = &MethodName::in_order(chosen);
    let disk_verdict = Verdict::among(methods, chosen);
    let strengths = strengths::among(methods, chosen);
    let (figure, aside, lead) = match &disk_verdict {
        Some(verdict) => ranking(methods, chosen, verdict, &strengths),
        None => no_ranking(instance, methods.of(chosen[0])),
    };
    let others = [
        unusable(methods, chosen),
        outgrown(instance, methods, chosen),
        short_pointers(instance),
        decimal_block_size(instance),
        disk_verdict.as_ref().and_then(|verdict| passed_over(methods, verdict)),
        disk_verdict.as_ref().and_then(|_| times(methods, chosen)),
    ];
    let (headline, findings) = conclude(figure, aside, lead, others.into_iter().flatten().chain(instance.guesses()));
    Comparison { headline, findings, disk_verdict, strengths }
}

/// A figure, its aside, and the finding that explains them.
type Lead = (String, Option<String>, Finding);

fn no_ranking(instance: &Instance, report: &Report) -> Lead {
    if report.total.attempts() == 0 {
        return (
            "No operations yet".into(),
            None,
            Finding::note(Code::Empty, "Add one, such as c:500, to create a file."),
        );
    }
    let message = match report.create.attempts() {
        0 => "The workload never creates a file. Start it with a line such as c:500.".into(),
        _ => format!(
            "None of its files fits on this disk of {}. Give it more blocks.",
            counted(instance.blocks, "block")
        ),
    };
    ("No file fits".into(), None, Finding::warning(Code::NothingFits, message))
}

fn ranking(methods: &Methods, chosen: &[MethodName], verdict: &Verdict, strengths: &[Strength]) -> Lead {
    let best = verdict.best[0];
    let leaders = MethodName::in_order(&[&verdict.best[..], &verdict.near].concat());
    let total = &methods.of(best).total;
    let cost = reads_and_writes(total.disk_reads, total.disk_writes);
    // The ranking is by the mean, so a method that rejected more of the work can have a lower total.
    let is_lowest = chosen.iter().all(|&method| methods.of(method).total.transfers() >= total.transfers());
    let in_all = format!("{cost} in all");
    let (figure, aside) = match (chosen.len(), leaders.len()) {
        (1, _) => (cost, format!("with {}", best.in_a_sentence())),
        (_, 1) if !is_lowest => (format!("{} did best", best.title()), in_all),
        (2, 1) => (format!("{} reads and writes less", best.title()), in_all),
        (_, 1) => (format!("{} reads and writes least", best.title()), in_all),
        _ if verdict.near.is_empty() => (format!("{} tie", titles(&leaders)), in_all),
        _ => (format!("{} nearly tie", titles(&leaders)), in_all),
    };
    let (rejected, attempts) = (grouped(total.rejected), counted(total.attempts(), "operation"));
    let is_shared =
        chosen.len() > 1 && chosen.iter().all(|&method| methods.of(method).total.rejected == total.rejected);
    let rejections =
        format!("{} rejected {rejected} of {attempts}.", if is_shared { "Each method" } else { best.title() });
    // If most operations were rejected, that matters more than a ranking on the few others.
    if total.rejected > total.done {
        let message = format!("{rejections} {} On the rest: {figure}.", main_cause(total));
        return ("Most operations were rejected".into(), None, Finding::warning(Code::MostlyRejected, message));
    }
    // A method that rejected much of the work can have the highest mean, and yet a lower total.
    let is_behind =
        |method: &MethodName| !leaders.contains(method) && methods.of(*method).total.transfers() > total.transfers();
    let costliest = verdict.costliest.filter(is_behind);
    let reason = match costliest {
        Some(method) => weakness(method, &methods.of(method).total, chosen.len()),
        None if !is_lowest && leaders.len() == 1 => "It carried out more of the workload.".into(),
        None if leaders.len() > 1 && !verdict.near.is_empty() => "Their counts are within 1% of each other.".into(),
        None => overhead(total).map_or("Every read and write is of the data itself.".into(), |on| {
            format!("Of the reads and writes, {on}.")
        }),
    };
    let other_merits = match costliest {
        Some(method) => best_at(method, &[best], strengths).map(|merits| format!("But it is best at {merits}.")),
        None => leaders.iter().find_map(|&method| {
            Some(format!("{} is best at {}.", method.title(), best_at(method, &leaders, strengths)?))
        }),
    };
    let sentences = [Some(reason), other_merits, (total.rejected > 0).then_some(rejections)];
    (figure, Some(aside), Finding::note(Code::Cheapest, sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")))
}

pub(crate) fn reads_and_writes(reads: u64, writes: u64) -> String {
    format!("{} and {}", counted(reads, "read"), counted(writes, "write"))
}

/// `12.5 ms`, or `3.2 s`.
pub(crate) fn duration(milliseconds: f64) -> String {
    if milliseconds < 10_000.0 {
        format!("{} ms", decimal(milliseconds))
    } else {
        format!("{} s", decimal(milliseconds / 1000.0))
    }
}

fn titles(methods: &[MethodName]) -> String {
    match methods.len() {
        6 => "All six".into(),
        5 => format!("All but {}", listed(MethodName::ALL.iter().filter(|m| !methods.contains(m)).map(|m| m.title()))),
        _ => listed(methods.iter().map(|method| method.title())),
    }
}

fn weakness(method: MethodName, total: &Tally, compared: usize) -> String {
    let (title, cost) = (method.title(), reads_and_writes(total.disk_reads, total.disk_writes));
    let rank = if compared == 2 { "" } else { " the most," };
    match overhead(total) {
        Some(spent) => format!("{title} takes{rank} {cost}. Of those {}, {spent}.", grouped(total.transfers())),
        None => format!("{title} takes{rank} {cost}, all for the data itself."),
    }
}

/// What most of the reads and writes go on that are not of the data itself, if there are any.
fn overhead(total: &Tally) -> Option<String> {
    let (count, purpose) = match main_expense(total) {
        Expense::Moves => (2 * total.blocks_moved, format!("moving {}", counted(total.blocks_moved, "block"))),
        Expense::Hops => (total.pointer_reads, "reading pointers".into()),
        Expense::Pointers => (total.pointer_writes, "writing pointers".into()),
    };
    (count > 0)
        .then(|| format!("{} {} on {purpose}", grouped(count), if count == 1 { "is spent" } else { "are spent" }))
}

/// The respects in which `method` is best, and beats one of its `rivals`.
fn best_at(method: MethodName, rivals: &[MethodName], strengths: &[Strength]) -> Option<String> {
    /// The panel of costs lists them all.
    const MOST_NAMED: usize = 3;
    let won = strengths.iter().filter(|strength| strength.best.contains(&method));
    let won = won.filter(|strength| rivals.iter().any(|rival| !strength.best.contains(rival)));
    let respects = listed(won.map(|strength| strength.at).take(MOST_NAMED));
    (!respects.is_empty()).then_some(respects)
}

fn main_cause(total: &Tally) -> &'static str {
    let causes = [
        (total.too_large, "The most common cause is a file too large for its inode."),
        (total.out_of_range, "The most common cause is reaching past the end of a file."),
        (total.no_file, "The most common cause is a file that was never created, or was deleted."),
        (total.no_hole, "The most common cause is free space that is not in one piece."),
        (total.no_space, "The most common cause is a disk with too few free blocks."),
    ];
    causes.into_iter().max_by_key(|&(count, _)| count).map_or("", |(_, sentence)| sentence)
}

fn times(methods: &Methods, chosen: &[MethodName]) -> Option<Finding> {
    let time = |&method: &MethodName| Some(format!("{} {}", method.title(), duration(methods.of(method).time_ms?)));
    let times: Option<Vec<String>> = chosen.iter().map(time).collect();
    Some(Finding::note(Code::Time, format!("Time on this drive, with seeks: {}.", times?.join(", "))))
}

fn unusable(methods: &Methods, chosen: &[MethodName]) -> Option<Finding> {
    let unusable: Vec<_> = chosen.iter().copied().filter(|&method| !methods.of(method).usable).collect();
    let message =
        format!("{} cannot store any file, because a block is too small for the pointers.", titles(&unusable));
    (!unusable.is_empty()).then(|| Finding::warning(Code::BlocksTooSmall, message))
}

fn outgrown(instance: &Instance, methods: &Methods, chosen: &[MethodName]) -> Option<Finding> {
    let rejected = methods.inode.total.too_large;
    (rejected > 0 && chosen.contains(&MethodName::Inode)).then(|| {
        let (rejected, reach) = (counted(rejected, "operation"), counted(instance.addressable_bytes() as u64, "byte"));
        Finding::note(
            Code::InodeOutgrown,
            format!("Inode rejected {rejected}, because its pointers reach only {reach}."),
        )
    })
}

fn short_pointers(instance: &Instance) -> Option<Finding> {
    let numbered = 256u64.checked_pow(instance.pointer_bytes as u32).filter(|&numbered| numbered < instance.blocks)?;
    let (pointer, blocks) = (counted(instance.pointer_bytes, "byte"), grouped(instance.blocks));
    let message = format!(
        "A pointer of {pointer} can name only {} blocks, and this disk has {blocks}. The figures ignore that.",
        grouped(numbered)
    );
    Some(Finding::warning(Code::PointersTooShort, message))
}

/// Outside a trace a KB is 1,000 bytes, as everywhere in diskfit. An exercise hardly ever means that.
fn decimal_block_size(Instance { block_size, .. }: &Instance) -> Option<Finding> {
    let meant = amount::parse(block_size.text()?).ok()?;
    let Amount::Bytes(meant) = meant else { return None };
    let (taken, textbook) = (grouped(block_size.bytes()), grouped(meant));
    let message =
        format!("The block size is taken as {taken} bytes. If your textbook means {textbook}, choose KiB or MiB.");
    (meant != block_size.bytes()).then(|| Finding::note(Code::DecimalBlockSize, message))
}

fn passed_over(methods: &Methods, Verdict { passed_over, .. }: &Verdict) -> Option<Finding> {
    let cause = main_cause(&methods.of(*passed_over.first()?).total);
    let message =
        format!("{} rejected more of the operations, and a rejected one costs nothing. {cause}", titles(passed_over));
    Some(Finding::note(Code::PassedOver, message))
}
