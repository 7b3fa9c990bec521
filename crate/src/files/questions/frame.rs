//! All five disks at one step of the workload.

use serde::Serialize;

use super::{
    map::{self, Span},
    timeline::{COMPACTION, REJECTION, Timeline},
};
use crate::{
    Result,
    files::{MethodName, directory::File, disk::Run, simulation::Simulation, tally::Event, trace::Operation},
};

/// The most cells in one block map.
const MAP_CELLS: u32 = 16_384;

/// Pointers are listed only on disks small enough to draw them on.
const MOST_BLOCKS_WITH_LINKS: u32 = 128;
/// Runs listed in an entry.
const LISTED_RUNS: usize = 24;

#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Frame {
    /// Operations applied.
    step: usize,
    /// The last of them.
    operation: Option<Operation>,
    /// The next step at which a create or extend is rejected by any method. After the last comes the first.
    pub(crate) next_rejection: Option<usize>,
    pub(crate) next_compaction: Option<usize>,
    blocks: u32,
    pub(crate) blocks_per_cell: u32,
    pub(crate) methods: Vec<Picture>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Picture {
    method: MethodName,
    event: Option<Event>,
    blocks_free: u32,
    largest_hole: u32,
    pub(crate) spans: Vec<Span>,
    /// Every pointer from one block to another, on a small disk.
    pub(crate) links: Option<Vec<Link>>,
    /// The file asked for, or else that of the operation, if it exists here.
    pub(crate) entry: Option<Entry>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Link {
    file: u32,
    pub(crate) from: u32,
    pub(crate) to: u32,
}

/// A file's directory entry, and the blocks that it leads to.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Entry {
    file: u32,
    bytes: u64,
    pub(crate) data: Runs,
    pub(crate) index: Runs,
}

#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Runs {
    blocks: u32,
    /// The first runs, in the file's order.
    pub(crate) first: Vec<Run>,
    /// How many follow those.
    more: usize,
}

impl From<Vec<Run>> for Runs {
    fn from(mut runs: Vec<Run>) -> Self {
        let (blocks, more) = (runs.iter().map(|run| run.length).sum(), runs.len().saturating_sub(LISTED_RUNS));
        runs.truncate(LISTED_RUNS);
        Self { blocks, first: runs, more }
    }
}

impl Frame {
    pub(crate) fn at(
        timeline: &Timeline,
        operations: &[Operation],
        step: usize,
        cells: u32,
        file: Option<u32>,
    ) -> Result<Self> {
        let (earlier, operation) = (&operations[..step.saturating_sub(1)], operations[..step].last().copied());

        let (mut blocks, mut blocks_per_cell, mut methods) = (0, 1, Vec::new());
        for method in MethodName::ALL {
            let mut simulation = timeline.replay(method, earlier)?;
            let event = operation.map(|operation| simulation.apply(operation));
            blocks = simulation.blocks;
            blocks_per_cell = blocks.div_ceil(cells.clamp(1, MAP_CELLS));
            methods.push(Picture::of(method, &simulation, event, blocks_per_cell, file));
        }
        let (next_rejection, next_compaction) = (timeline.next(REJECTION, step), timeline.next(COMPACTION, step));
        Ok(Self { step, operation, next_rejection, next_compaction, blocks, blocks_per_cell, methods })
    }
}

impl Picture {
    fn of(
        method: MethodName,
        simulation: &Simulation,
        event: Option<Event>,
        blocks_per_cell: u32,
        file: Option<u32>,
    ) -> Self {
        let Simulation { disk, directory, .. } = simulation;
        let focus = file.or(event.map(|event| event.file));
        Self {
            method,
            event,
            blocks_free: disk.holes.free(),
            largest_hole: disk.holes.longest(),
            spans: map::draw(simulation, blocks_per_cell, focus),
            links: (simulation.blocks <= MOST_BLOCKS_WITH_LINKS).then(|| links(simulation)),
            entry: focus.and_then(|id| directory.get(id)).map(|file| Entry {
                file: file.id,
                bytes: file.bytes,
                data: simulation.method.runs(disk, file).into(),
                index: disk.pieces.runs(file.index).into(),
            }),
        }
    }
}

fn links(Simulation { method, disk, directory, .. }: &Simulation) -> Vec<Link> {
    let mut links = Vec::new();
    for file @ &File { id, .. } in directory.all() {
        for index in 0..file.blocks {
            if let Some(from) = method.referrer(disk, file, index) {
                links.push(Link { file: id, from, to: method.block(disk, file, index) });
            }
        }
        // Index blocks that point to the data point to one another too.
        let chained = method.referrer(disk, file, 0).map_or(0, |_| disk.pieces.last(file.index).blocks());
        for index in 1..chained {
            let [from, to] = [index - 1, index].map(|index| disk.pieces.block(file.index, index));
            links.push(Link { file: id, from, to });
        }
    }
    links
}
