//! A disk as a row of cells, each standing for the same number of blocks. Its size does not depend on the disk's.

use serde::Serialize;

use crate::{
    disk::{Role, Run},
    simulation::Simulation,
};

/// Cells in a row that look the same.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Span {
    pub(crate) cells: u32,
    /// That of the longest run in each cell, unless the file in focus is there.
    pub(crate) role: Role,
    pub(crate) file: Option<u32>,
    /// How full each cell is, in eighths. Only an empty cell is 0, and only a full one is 8.
    pub(crate) eighths: u8,
}

#[derive(Clone, Copy, Default)]
struct Cell {
    used: u32,
    /// The run with the highest claim is drawn. A run's claim is its blocks in this cell; the file in focus always
    /// wins.
    claim: u32,
    role: Role,
    file: Option<u32>,
}

/// Takes O(runs + cells). The file in `focus` shows in every cell that it touches.
pub(crate) fn draw(simulation: &Simulation, blocks_per_cell: u32, focus: Option<u32>) -> Vec<Span> {
    let Simulation { disk, blocks, .. } = simulation;
    let bounds = |cell: u32| (cell * blocks_per_cell, (*blocks).min((cell + 1) * blocks_per_cell));
    let mut cells = vec![Cell::default(); blocks.div_ceil(blocks_per_cell) as usize];
    let mut paint = |run: Run, file: Option<u32>, role: Role| {
        for index in run.start / blocks_per_cell..run.end().div_ceil(blocks_per_cell) {
            let ((start, end), cell) = (bounds(index), &mut cells[index as usize]);
            let overlap = end.min(run.end()) - start.max(run.start);
            let claim = if file.is_some() && file == focus { u32::MAX } else { overlap };
            cell.used += overlap;
            if claim > cell.claim {
                *cell = Cell { claim, role, file, ..*cell };
            }
        }
    };
    simulation.visit(&mut paint);
    paint(Run { start: disk.capacity, length: blocks - disk.capacity }, None, Role::Table);

    let mut spans: Vec<Span> = Vec::new();
    for (Cell { used, role, file, .. }, (start, end)) in cells.into_iter().zip((0..).map(bounds)) {
        let eighths = ((u64::from(used) * 8 / u64::from(end - start)) as u8).max(u8::from(used > 0));
        match spans.last_mut() {
            Some(last) if (last.role, last.file, last.eighths) == (role, file, eighths) => last.cells += 1,
            _ => spans.push(Span { cells: 1, role, file, eighths }),
        }
    }
    spans
}
