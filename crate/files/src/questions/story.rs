//! An operation in words, and what a method made of it. The same words explain the answers of the quiz.

use diskfit_core::words::{counted, grouped, listed};

use super::step::{Layout, Runs, Step};
use crate::{
    directory::File,
    instance::Instance,
    methods::MethodName::{Contiguous, Extent, Fat, Indexed, Inode, Linked},
    operation::{Action, Operation},
    simulation::Simulation,
    work::Cause,
};

/// A longer walk is told by its two ends.
const MOST_HOPS_SPELT_OUT: u32 = 12;

pub(crate) fn wording(Operation { action, file, amount, in_blocks }: Operation) -> String {
    let unit = if in_blocks { "block" } else { "byte" };
    let (length, place) = (counted(amount, unit), grouped(amount));
    match action {
        Action::Create => format!("Create a file of {length}."),
        Action::Access => format!("Access {unit} {place} of file {file}."),
        Action::Extend => format!("Extend file {file} by {length}."),
        Action::Shrink => format!("Shrink file {file} by {length}."),
        Action::Delete => format!("Delete file {file}."),
        Action::Insert => format!("Insert a block into file {file}, as its block {place}."),
        Action::Remove => format!("Remove block {place} of file {file}."),
        Action::Read => format!("Read file {file} from start to end."),
    }
}

/// `simulation` has just taken the `step`.
pub(crate) fn story(instance: &Instance, step: &Step, simulation: &Simulation) -> String {
    if let Some(cause) = step.event.rejected {
        return format!("Rejected: {}.", refusal(instance, step, cause, simulation));
    }
    let (gained, freed) = (step.gained(), step.freed());
    let common = step.before.data.count().min(step.after.data.count());
    match (step.event.block, step.place) {
        (Some(block), Some(index)) => access(instance, step, block, index, simulation.payload),
        (_, Some(index)) if index < common => splice(step, index, &gained, &freed),
        _ if step.operation.action == Action::Read => reading(step),
        _ if gained.data.count() > 0 => {
            format!("{} {}", need(instance, step, &gained), growth(instance, step, &gained))
        }
        _ if freed.data.count() > 0 => release(step, &freed),
        _ => format!("File {} keeps its blocks. Only its directory entry changes.", step.event.file),
    }
}

fn amount(count: u32, noun: &str) -> String {
    counted(count.into(), noun)
}

/// `block 3`, or `blocks 3–5 and 9`.
fn named(runs: &Runs) -> String {
    const MOST_RUNS: usize = 4;
    let spans = runs.0.iter().map(|run| match run.length {
        1 => run.start.to_string(),
        _ => format!("{}–{}", run.start, run.end() - 1),
    });
    match (runs.count(), runs.0.len()) {
        (1, _) => format!("block {}", listed(spans)),
        (_, ..=MOST_RUNS) => format!("blocks {}", listed(spans)),
        (_, count) => format!("{} runs of blocks, starting at {}", grouped(count as u64), runs.first().unwrap_or(0)),
    }
}

fn refusal(instance: &Instance, step: &Step, cause: Cause, simulation: &Simulation) -> String {
    let (Step { operation, event, before, .. }, Simulation { disk, directory, payload, .. }) = (step, simulation);
    let new_file = File { is_sized_in_blocks: operation.in_blocks, ..File::default() };
    let bytes =
        before.bytes.saturating_add(simulation.bytes_in(directory.get(event.file).unwrap_or(&new_file), *operation));
    let held = before.data.count();
    let wanted = match operation.action {
        Action::Insert => 1,
        Action::Remove => 0,
        _ => bytes.max(1).div_ceil((*payload).max(1)).saturating_sub(held.into()),
    };
    let free = format!("the disk has {}", amount(disk.holes.free(), "free block"));
    match (cause, operation.action) {
        (Cause::NoSpace, _) if *payload == 0 => "a block is too small for this method’s pointers".into(),
        (Cause::NoSpace, _) if wanted <= disk.holes.free().into() => format!("it also needs index blocks, and {free}"),
        (Cause::NoSpace, _) => format!("it needs {}, and {free}", counted(wanted, "block")),
        (Cause::NoHole, _) => format!("{free}, but the largest hole is only {}", amount(disk.holes.longest(), "block")),
        (Cause::NoFile, _) => format!("file {} does not exist", event.file),
        (Cause::TooLarge, _) => {
            format!("the inode’s pointers reach only {}", counted(instance.addressable_bytes() as u64, "byte"))
        }
        (Cause::OutOfRange, Action::Shrink) => "that would leave nothing of the file".into(),
        (Cause::OutOfRange, Action::Remove) if operation.amount == 0 => "that would leave nothing of the file".into(),
        (Cause::OutOfRange, _) => {
            format!("the file ends with its block {}, counting from 0", grouped((held - 1).into()))
        }
    }
}

fn access(instance: &Instance, step: &Step, block: u32, index: u32, payload: u64) -> String {
    let (hops, start) = (step.event.work.hops, step.before.data.first().unwrap_or(0));
    let walk = || match hops {
        ..=MOST_HOPS_SPELT_OUT => step.path(instance).iter().map(u32::to_string).collect::<Vec<_>>().join(" → "),
        _ if step.method == Indexed => format!("from block {}", step.before.index.first().unwrap_or(0)),
        _ => format!("from block {start} to block {block}"),
    };
    let hop_count = amount(hops, "hop");
    let way = match (step.method, hops) {
        (Contiguous, _) => format!("The file starts at {start}, so that is block {start} + {index} = {block}."),
        (Fat | Linked, 0) => format!("The directory names that block, {block}."),
        (Fat, _) if instance.in_memory.fat => format!("The table in memory leads {}: {hop_count}.", walk()),
        (Fat, _) => format!("The table on the disk leads {}: {hop_count}.", walk()),
        (Linked, _) => format!("The chain leads {}: {hop_count}.", walk()),
        (Indexed, 1) => format!("Index block {} lists it as block {block}: {hop_count}.", walk()),
        (Indexed, _) => {
            format!("The index blocks lead {}, and the last lists it as block {block}: {hop_count}.", walk())
        }
        (Extent, 0) => format!("That is block {block}, in the first extent."),
        (Extent, _) => format!("That is block {block}, found after passing {}: {hop_count}.", amount(hops, "extent")),
        (Inode, 0) => format!("A direct pointer in the inode names it: block {block}."),
        (Inode, _) => {
            let kind = ["single", "double", "triple"][hops as usize - 1];
            format!("A {kind} indirect pointer leads through {} to block {block}: {hop_count}.", walk())
        }
    };
    if step.operation.in_blocks {
        return way;
    }
    let per_block = if step.method == Linked {
        format!("A block holds {} of data. ", counted(payload, "byte"))
    } else {
        String::new()
    };
    let (byte, index) = (grouped(step.operation.amount), grouped(index.into()));
    format!("{per_block}Byte {byte} is in the file’s block {index}, counting from 0. {way}")
}

fn reading(Step { event, before, .. }: &Step) -> String {
    format!(
        "File {} lies in {}, so reading it takes {}.",
        event.file,
        named(&before.data),
        amount(event.work.seeks, "seek")
    )
}

fn need(instance: &Instance, Step { event, after, before, .. }: &Step, gained: &Layout) -> String {
    let noun = if before.bytes == 0 { "block" } else { "more block" };
    let needs = format!("File {} needs {}", event.file, amount(gained.data.count(), noun));
    match u64::from(after.data.count()) > after.bytes.div_ceil(instance.block_size.bytes()) {
        true => format!("{needs}, because a pointer takes {} of each.", counted(instance.pointer_bytes, "byte")),
        false => format!("{needs}."),
    }
}

fn growth(instance: &Instance, step: &Step, gained: &Layout) -> String {
    let (work, is_new) = (step.event.work, step.before.bytes == 0);
    let (taken, whole, moved) = (named(&gained.data), named(&step.after.data), amount(work.moved, "block"));
    match step.method {
        Contiguous if work.compacted && is_new => {
            format!("No hole is that long, so compaction moves {moved} to join the holes. It takes {taken}.")
        }
        Contiguous if work.compacted => {
            format!("It cannot grow where it is, so compaction moves {moved} to make room. It now holds {whole}.")
        }
        Contiguous if work.moved > 0 => format!("It cannot grow where it is, so it is copied to a hole: {whole}."),
        Contiguous if is_new => format!("It takes the start of a hole that is long enough: {taken}."),
        Contiguous => format!("There is room right after it, so it now holds {whole}."),
        Fat | Linked if is_new => format!("It takes the lowest free space, {taken}, as a chain."),
        Fat | Linked if step.used_tail_pointer(instance) => {
            format!("It takes the lowest free space, {taken}. The tail pointer finds the chain’s end at once.")
        }
        Fat | Linked => {
            format!(
                "It takes the lowest free space, {taken}. Finding the chain’s end takes {}.",
                amount(work.hops, "hop")
            )
        }
        Indexed | Inode if gained.index.count() > 0 => {
            format!(
                "It takes the lowest free space: {} for its index, then {taken} for the data.",
                named(&gained.index)
            )
        }
        Indexed | Inode => format!("It takes the lowest free space, {taken}, and needs no new index block."),
        Extent => {
            let extents = step.after.data.0.len() as u32;
            let grew_in_place = step.before.data.0.last().map(|run| run.end()) == gained.data.first();
            let how = match (grew_in_place, gained.data.0.len()) {
                (true, 1) => "It grows where it is, into",
                (true, _) => "It grows where it is as far as it can, and then elsewhere. It takes",
                (false, 1) => "It takes the start of the lowest hole that is long enough,",
                (false, _) => "No one hole will do, so it starts with the largest. It takes",
            };
            format!("{how} {taken}, and has {}.{}", amount(extents, "extent"), index_change(gained, "takes"))
        }
    }
}

fn index_change(Layout { index, .. }: &Layout, verb: &str) -> String {
    if index.count() == 0 { String::new() } else { format!(" Its index {verb} {}.", named(index)) }
}

/// An insert or a removal at `index`, with blocks after it.
fn splice(step: &Step, index: u32, gained: &Layout, freed: &Layout) -> String {
    let Step { method, event, before, after, .. } = step;
    let is_insert = gained.data.count() > 0;
    let later = before.data.count().min(after.data.count()) - index;
    let (change, way) = match is_insert {
        true => (format!("The new data goes in {}.", named(&gained.data)), "up"),
        false => (format!("File {} gives back {}.", event.file, named(&freed.data)), "down"),
    };
    let how = match (method, index) {
        (Contiguous, _) if event.work.compacted => {
            format!(
                "There is no room after the file, so compaction makes some. {} move in all.",
                amount(event.work.moved, "block")
            )
        }
        (Contiguous, _) if before.data.first() != after.data.first() => {
            format!("There is no room after the file, so it is copied to a hole: {}.", named(&after.data))
        }
        (Contiguous, _) => format!("To keep the file in one run, it shifts {} {way} by one.", amount(later, "block")),
        (Fat | Linked, 0) => format!("The directory now names {} as the first.", named(&after.data.part(0, 1))),
        (Fat | Linked, _) => {
            let (previous, next) = (named(&after.data.part(index - 1, 1)), named(&after.data.part(index, 1)));
            format!("The chain is followed as far as {previous}, which now leads to {next}.")
        }
        (Indexed | Inode, _) => format!("No data moves, but it shifts {} {way} by one.", amount(later, "pointer")),
        (Extent, _) => format!("No data moves, and the file now has {}.", amount(after.data.0.len() as u32, "extent")),
    };
    format!("{change} {how}{}{}", index_change(gained, "takes"), index_change(freed, "gives back"))
}

fn release(Step { method, event, .. }: &Step, freed: &Layout) -> String {
    let bookkeeping = match (method, event.work.pointers) {
        (Contiguous, _) => "Only its directory entry changes.".into(),
        (Extent, extents) => format!("That cuts {} from its list.", amount(extents, "extent")),
        (_, pointers) => format!("That clears {}.", amount(pointers, "pointer")),
    };
    format!("File {} gives back {}.{} {bookkeeping}", event.file, named(&freed.data), index_change(freed, "gives back"))
}
