//! Frames, charts, the sweep and timing.

use std::sync::atomic::{AtomicU32, Ordering};

use diskfit_core::testing::seeded;
use proptest::prelude::*;

use super::{any_instance, churn, disk};
use crate::{
    Instance, MethodName, Report,
    disk::Role,
    literal::Model,
    operation::Action,
    questions::{frame::Frame, map, sweep::sweep, timeline::Timeline, timing::measure},
    simulation::Simulation,
    solve,
};

pub(super) fn frame(instance: &Instance, step: usize, cells: u32, file: Option<u32>) -> Frame {
    let operations = instance.operations().unwrap();
    let timelines = MethodName::ALL.map(|method| Timeline::record(instance, &operations, method, 1 << 20).unwrap());
    Frame::at(instance, &operations, &timelines.each_ref(), step as u64, cells, file).unwrap()
}

#[test]
fn replaying_from_a_checkpoint_equals_running_from_the_start_under_any_budget() {
    let instance = churn(5, 1000);
    let operations = instance.operations().unwrap();
    for (budget, fewest_kept) in [(0, 1), (60_000, 2), (1 << 20, 15)] {
        for method in MethodName::ALL {
            let timeline = Timeline::record(&instance, &operations, method, budget).unwrap();
            let kept = timeline.kept();
            assert!(kept.len() >= fewest_kept);
            assert!(kept[1..].iter().map(Simulation::clone_bytes).sum::<usize>() <= budget);
            let mut straight = Simulation::new(&instance, method);
            for step in (0..operations.len()).step_by(273).chain([operations.len()]) {
                straight.run(&operations[..step]).unwrap();
                let replayed = timeline.replay(&operations[..step]).unwrap();
                assert_eq!(Report::of(&instance, method, &replayed), Report::of(&instance, method, &straight));
                assert_eq!(map::draw(&replayed, 1, None), map::draw(&straight, 1, None));
            }
        }
    }
}

#[test]
fn charts_start_empty_and_end_at_the_solution() {
    let instance = churn(6, 500);
    let curves =
        Timeline::record(&instance, &instance.operations().unwrap(), MethodName::Contiguous, 0).unwrap().curves;
    let report = solve(&instance).unwrap().methods.contiguous;
    assert_eq!((curves.steps[0], curves.blocks_free[0], curves.transfers[0]), (0, 400, 0.0));
    assert_eq!((curves.steps.last(), curves.transfers.last()), (Some(&2499), Some(&(report.total.transfers() as f64))));
    assert_eq!(curves.external_fragmentation.last(), Some(&report.external_fragmentation));
}

#[test]
fn jumps_lead_to_the_next_rejection_and_compaction_and_then_round_again() {
    let instance = disk(64, 20, "c:64 c:64 a:9:0 e:0:1 c:9999 e:0:1");
    let jumps =
        [0, 4, 5, 6].map(|step| frame(&instance, step, 20, None)).map(|f| (f.next_rejection, f.next_compaction));
    assert_eq!(jumps, [(Some(5), Some(4)), (Some(5), Some(6)), (Some(5), Some(6)), (Some(5), Some(4))]);
    assert_eq!(frame(&disk(64, 20, "c:64"), 0, 20, None).next_rejection, None);
}

#[test]
fn a_huge_disk_fits_the_cells_and_still_shows_a_one_block_file_in_focus() {
    let frame = frame(&disk(512, 1 << 30, "c:1 c:9999999999"), 2, 1000, Some(0));
    for picture in &frame.methods {
        assert_eq!(picture.spans.iter().map(|span| span.cells).sum::<u32>(), 1000);
        assert!(picture.spans[0].file == Some(0) && picture.spans.len() < 8 && picture.detail.is_none());
    }
}

#[test]
fn the_sweep_trades_the_table_against_waste_on_the_same_bytes() {
    let instance = disk(64, 1024, "c:100 c:1 e:1:2");
    let rows = sweep(&instance, &instance.operations().unwrap()).unwrap();
    let table: Vec<f64> = rows.iter().map(|row| row.table_share * 65_536.0).take(6).collect();
    assert_eq!(table, [21_848.0, 13_120.0, 7296.0, 3904.0, 2048.0, 1024.0]);
    let waste: Vec<f64> = rows.iter().map(|row| row.waste_share * 65_536.0).take(6).collect();
    assert_eq!(waste, [11.0, 27.0, 59.0, 91.0, 155.0, 283.0]);
    assert_eq!(rows.iter().filter(|row| row.loses_least).map(|row| row.block_bytes).collect::<Vec<_>>(), [256]);
}

#[test]
fn timing_gives_five_runs_for_each_kind_of_operation_present() {
    static READINGS: AtomicU32 = AtomicU32::new(0);
    // Each reading takes a millisecond and the work none, so nothing is left once the readings are taken off.
    let clock = || f64::from(READINGS.fetch_add(1, Ordering::Relaxed));
    let instance = disk(8, 40, "c:20 a:0:3");
    let rows = measure(&instance, &instance.operations().unwrap(), clock).unwrap();
    assert_eq!(rows.iter().map(|row| row.action).collect::<Vec<_>>(), [Action::Create, Action::Access].repeat(6));
    assert!(rows.iter().all(|row| row.runs == [0.0; 5] && row.mean == 0.0));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn each_cell_shows_one_of_its_blocks_and_how_full_it_is(instance in any_instance(), times in 1..6u64) {
        let instance = Instance { blocks: instance.blocks * times, ..instance };
        let operations = instance.operations().unwrap();
        let frame = frame(&instance, operations.len(), 128, None);
        for (picture, method) in frame.methods.iter().zip(MethodName::ALL) {
            let mut model = Model::new(&instance, method);
            operations.iter().for_each(|&operation| _ = model.apply(operation));
            let held = |owner: &Option<(Option<u32>, Role)>| owner.unwrap_or((None, Role::Free));
            let mut blocks: Vec<_> = model.owners.iter().map(held).collect();
            blocks.resize(instance.blocks as usize, (None, Role::Table));
            let shown: Vec<_> = picture.spans.iter().flat_map(|span| vec![span; span.cells as usize]).collect();
            prop_assert_eq!(shown.len(), blocks.len().div_ceil(picture.blocks_per_cell as usize));
            for (span, cell) in shown.into_iter().zip(blocks.chunks(picture.blocks_per_cell as usize)) {
                let used = cell.iter().filter(|block| block.1 != Role::Free).count();
                prop_assert!(cell.contains(&(span.file, span.role)));
                prop_assert_eq!((span.eighths == 0, span.eighths == 8), (used == 0, used == cell.len()));
            }
        }
    }

    #[test]
    fn the_sweep_equals_the_fat_at_the_instances_own_size(instance in any_instance()) {
        let rows = sweep(&instance, &instance.operations().unwrap()).unwrap();
        let row = rows.iter().find(|row| row.block_bytes == instance.block_size.bytes()).unwrap();
        let Report { create, extend, hops, internal_waste_bytes, .. } =
            solve(&instance).unwrap().methods.fat;
        prop_assert_eq!((row.creates_rejected, row.extends_rejected, row.hops), (create.rejected, extend.rejected, hops));
        prop_assert_eq!(row.waste_share, internal_waste_bytes as f64 / instance.disk_bytes() as f64);
    }
}
