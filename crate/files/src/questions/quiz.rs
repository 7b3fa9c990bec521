//! Questions on a workload's next step. A seed picks the steps, and the method for each.
//!
//! A link holds only the seed, so everyone who opens it gets the same questions.

use diskfit_core::{Result, words::counted};
use rand_core::RngCore;
use rand_pcg::Pcg32;
use serde::{Deserialize, Serialize};

use super::{
    frame::line_of,
    picture::{Picture, SMALL_DISK, Viewing},
    step::Step,
    story::wording,
};
use crate::{
    instance::{Fit, Instance},
    methods::MethodName,
    operation::{Action, Operation},
    simulation::Simulation,
    work::Cause,
};

const ROUNDS: usize = 8;
/// Questions come from this many operations at the start of a workload.
const OPERATIONS_SEARCHED: usize = 200;
/// Picking more blocks than this is a chore.
const MOST_PICKS: usize = 16;

#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Exercise {
    /// Counted from 0.
    round: usize,
    pub(crate) rounds: usize,
    /// The operation asked about, and its line in the trace. Both count from 1.
    pub(crate) step: usize,
    line: Option<usize>,
    pub(crate) prompt: String,
    pub(crate) before: Picture,
    /// Its story explains the answer.
    after: Picture,
    pub(crate) answer: Expected,
}

#[derive(Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Expected {
    /// In rising order. There are none if the operation is rejected.
    Blocks(Vec<u32>),
    Hops(u32),
    /// Disk reads and writes together.
    Transfers(u64),
}

/// What a quiz asks for.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Asking {
    /// The blocks that an operation takes or frees, or the hops of an access.
    Blocks,
    Transfers,
}

/// What to ask about a step, unless there is nothing to learn from it.
fn task(step: &Step, asking: Asking) -> Option<(&'static str, Expected)> {
    let is_contiguous = step.method == MethodName::Contiguous;
    let (question, mut blocks): (_, Vec<u32>) = match (step.operation.action, step.event.rejected) {
        (_, Some(Cause::NoFile | Cause::OutOfRange)) => return None,
        (action, rejected) if asking == Asking::Transfers || action == Action::Read => {
            let transfers = Expected::Transfers(step.event.work.transfers(action).iter().sum());
            return rejected.is_none().then_some(("How many disk reads and writes does that take in all?", transfers));
        }
        (Action::Access, _) if is_contiguous => ("Pick the block that holds that byte.", vec![step.event.block?]),
        (Action::Access, _) => {
            return Some(("How many hops does it take to find its block?", Expected::Hops(step.event.work.hops)));
        }
        (Action::Create, _) => ("Pick every block that the file takes.", step.gained().blocks().collect()),
        // Compaction may move the whole file.
        (Action::Extend | Action::Insert, _) if is_contiguous => {
            ("Pick all of the file’s blocks afterwards.", step.after.blocks().collect())
        }
        (Action::Extend | Action::Insert, _) => {
            ("Pick every block that the file gains.", step.gained().blocks().collect())
        }
        _ => ("Pick every block that becomes free.", step.freed().blocks().collect()),
    };
    if step.event.rejected.is_some() {
        return Some((question, Expected::Blocks(Vec::new())));
    }
    blocks.sort_unstable();
    (1..=MOST_PICKS).contains(&blocks.len()).then_some((question, Expected::Blocks(blocks)))
}

/// The index of each operation to ask about, in order, and its method.
fn draw(
    instance: &Instance,
    operations: &[Operation],
    methods: &[MethodName],
    asking: Asking,
    seed: u64,
) -> Vec<(usize, MethodName)> {
    let mut random = Pcg32::new(seed, 1);
    let mut below = |bound: usize| random.next_u32() as usize % bound;
    let mut simulations: Vec<_> = methods.iter().map(|&method| (method, Simulation::new(instance, method))).collect();
    // Methods take turns, so that none is left out by chance.
    let mut turn = below(methods.len());
    let mut askable: Vec<(usize, Vec<MethodName>)> = Vec::new();
    for (index, &operation) in operations.iter().take(OPERATIONS_SEARCHED).enumerate() {
        let steps = simulations.iter_mut().map(|(method, simulation)| Step::take(simulation, *method, operation));
        askable.push((index, steps.filter(|step| task(step, asking).is_some()).map(|step| step.method).collect()));
    }
    askable.retain(|(_, methods)| !methods.is_empty());
    while askable.len() > ROUNDS {
        askable.remove(below(askable.len()));
    }
    let with_method = |(index, methods): (usize, Vec<MethodName>)| {
        turn += 1;
        (index, methods[turn % methods.len()])
    };
    askable.into_iter().map(with_method).collect()
}

fn setting(instance: &Instance, method: MethodName) -> String {
    let fit = match (method, instance.fit) {
        (MethodName::Contiguous, Fit::First) => ", first fit",
        (MethodName::Contiguous, Fit::Best) => ", best fit",
        (MethodName::Contiguous, Fit::Worst) => ", worst fit",
        (MethodName::Contiguous, Fit::Next) => ", next fit",
        _ => "",
    };
    let compaction = if method == MethodName::Contiguous && !instance.compaction { ", no compaction" } else { "" };
    format!("{}{fit}{compaction}, with blocks of {}.", method.title(), counted(instance.block_size.bytes(), "byte"))
}

/// What a count of reads and writes depends on. Each sentence ends in a space.
fn conventions(instance: &Instance, method: MethodName) -> String {
    let memory = instance.in_memory;
    let place = |in_memory: bool| match (in_memory, memory.write_through) {
        (true, false) => "in memory",
        (true, true) => "in memory, with changes written to the disk",
        (false, _) => "on the disk",
    };
    let tail = if instance.tail_pointer { "There is a tail pointer. " } else { "There is no tail pointer. " };
    match method {
        MethodName::Contiguous => String::new(),
        MethodName::Linked => tail.into(),
        MethodName::Fat => format!("The table is {}. {}", place(memory.fat), if memory.fat { "" } else { tail }),
        MethodName::Indexed | MethodName::Extent => format!("Index blocks are {}. ", place(memory.index)),
        MethodName::Inode => {
            format!("The inode is {}. Its index blocks are {}. ", place(memory.inode), place(memory.indirect))
        }
    }
}

/// `None` if the disk is too large to pick blocks on, or there is nothing to ask. A round past the end gives the last.
pub(crate) fn exercise(
    instance: &Instance,
    operations: &[Operation],
    chosen: &[MethodName],
    asking: Asking,
    seed: u64,
    round: usize,
) -> Result<Option<Exercise>> {
    if instance.blocks > SMALL_DISK.into() {
        return Ok(None);
    }
    let drawn = draw(instance, operations, &MethodName::in_order(chosen), asking, seed);
    let round = round.min(drawn.len().saturating_sub(1));
    let Some(&(index, method)) = drawn.get(round) else { return Ok(None) };

    let (operation, mut simulation) = (operations[index], Simulation::new(instance, method));
    simulation.run(&operations[..index])?;
    let viewing = Viewing {
        instance,
        method,
        cells: SMALL_DISK,
        file: (operation.action != Action::Create).then_some(operation.file),
    };
    let before = Picture::still(&simulation, viewing);
    let (after, step) = Picture::after(&mut simulation, operation, viewing);
    Ok(task(&step, asking).map(|(question, answer)| Exercise {
        round,
        rounds: drawn.len(),
        step: index + 1,
        line: line_of(instance, index + 1),
        prompt: match answer {
            Expected::Transfers(_) => format!(
                "{} {}{} {question}",
                setting(instance, method),
                conventions(instance, method),
                wording(operation)
            ),
            _ => format!("{} {} {question}", setting(instance, method), wording(operation)),
        },
        before,
        after,
        answer,
    }))
}
