//! The model against the block-by-block one.

use diskfit_core::testing::seeded;
use proptest::prelude::*;
use serde_json::to_value;

use super::{any_disk, any_instance, churn};
use crate::{
    Fit, Instance, MethodName, Report,
    disk::Role,
    literal::{self, Log, Model},
    simulation::Simulation,
    solve, trace,
};

/// The owner of each block. Fails if a block is in two runs or holes, or in none.
fn owners(simulation @ Simulation { disk, .. }: &Simulation) -> Vec<Option<(Option<u32>, Role)>> {
    let mut claims = vec![Vec::new(); disk.capacity as usize];
    simulation
        .visit(|run, file, role| (run.start..run.end()).for_each(|b| claims[b as usize].push(Some((file, role)))));
    for hole in std::iter::successors(disk.holes.first_fit(0, 1), |hole| disk.holes.first_fit(hole.run.end(), 1)) {
        (hole.run.start..hole.run.end()).for_each(|block| claims[block as usize].push(None));
    }
    assert!(claims.iter().all(|claims| claims.len() == 1), "a block is lost or owned twice: {claims:?}");
    claims.concat()
}

fn assert_same_at_every_step(instance: &Instance) {
    let operations = instance.operations().unwrap();
    for method in MethodName::ALL {
        let (mut simulation, mut model) = (Simulation::new(instance, method), Model::new(instance, method));
        for &operation in &operations {
            assert_eq!(simulation.apply(operation), model.apply(operation), "{method:?} at {operation}");
            assert_eq!(owners(&simulation), model.owners, "{method:?} after {operation}");
        }
        let report = Report::of(instance, method, &simulation);
        assert_same_figures(&report, &model, instance);

        let mut batched = Simulation::new(instance, method);
        batched.run(&operations).unwrap();
        assert_eq!(Report::of(instance, method, &batched), report);
    }
}

fn assert_same_figures(report: &Report, model: &Model, instance: &Instance) {
    let holes: Vec<usize> = model.holes().iter().map(|hole| hole.1).collect();
    let (free, largest) = (holes.iter().sum::<usize>(), holes.iter().copied().max().unwrap_or(0));
    assert_eq!((report.holes, report.blocks_free), (holes.len() as u64, free as u64));
    assert_eq!(report.external_fragmentation, (free - largest) as f64 / free.max(1) as f64);

    let (mut files, mut pieces, mut bytes, mut waste) = (0, 0, 0, 0);
    for file in model.files.iter().flatten() {
        let blocks: Vec<usize> = (0..file.blocks).map(|index| model.find(file, index, &mut Log::default())).collect();
        files += 1;
        pieces += blocks.chunk_by(|a, b| a + 1 == *b).count();
        bytes += file.bytes;
        waste += file.blocks as u64 * model.payload() - file.bytes;
    }
    assert_eq!((report.files, report.internal_waste_bytes), (files, waste));
    assert_eq!(report.pieces_per_file, (files > 0).then(|| pieces as f64 / files as f64));
    let block = instance.block_size.bytes();
    let not_ours = free + model.owners.iter().flatten().filter(|owner| owner.1 == Role::Occupied).count();
    assert_eq!(
        report.overhead_blocks,
        (instance.disk_bytes() - bytes - waste - not_ours as u64 * block).div_ceil(block)
    );
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn every_method_equals_the_literal_model_at_every_step(instance in any_instance()) {
        assert_same_at_every_step(&instance);
    }

    /// Random files are seldom long enough for deep trees, long ropes or extents that spill.
    #[test]
    fn two_long_files_edited_anywhere_equal_the_literal_model(disk in any_disk(), edits in prop::collection::vec((0..7usize, 0..2u32, 0..45u32), 60)) {
        let line = |&(kind, file, at): &(usize, u32, u32)| match kind {
            0 | 1 => format!("i:{file}:{at}\n"),
            2 | 3 => format!("rm:{file}:{at}\n"),
            4 => format!("e:{file}:{}\nr:{file}\n", at % 8),
            5 => format!("sh:{file}:{}\n", at % 8),
            _ => format!("a:{file}:{at} blocks\n"),
        };
        let trace = format!("c:30 blocks\nc:9 blocks\n{}d:0", edits.iter().map(line).collect::<String>());
        assert_same_at_every_step(&Instance { blocks: disk.blocks + 70, trace: Some(trace), holes: None, ..disk });
    }
}

#[test]
fn a_disk_fragmented_by_long_churn_stays_equal_to_the_literal_model() {
    for (seed, fit) in (1..).zip([Fit::First, Fit::Best, Fit::Worst, Fit::Next]) {
        assert_same_at_every_step(&Instance { fit, compaction: seed % 2 == 0, ..churn(seed, 120) });
    }
}

#[test]
fn the_literal_model_reads_a_trace_to_the_counts_of_solve() {
    let text = trace::write(&churn(9, 300).operations().unwrap(), crate::operation::Spelling::Letters);
    let instance = Instance { trace: Some(text.clone()), generator: None, ..churn(9, 300) };
    let solved = to_value(solve(&instance).unwrap().methods).unwrap();
    let counts = to_value(literal::counts(&instance, &literal::read(&text).unwrap())).unwrap();
    assert!(solved["contiguous"]["compactions"].as_u64() > Some(0));
    for (method, figures) in counts.as_object().unwrap() {
        for (figure, count) in figures.as_object().unwrap() {
            let found = match figure.as_str() {
                "creates_rejected" => &solved[method]["create"]["rejected"],
                "extends_rejected" => &solved[method]["extend"]["rejected"],
                _ => &solved[method][figure],
            };
            assert_eq!(found, count, "{method}.{figure}");
        }
    }
}
