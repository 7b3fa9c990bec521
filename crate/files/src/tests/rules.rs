//! Cases small enough to work out on paper.

use diskfit_core::{ErrorCode, limits::PIECES};

use super::{churn, disk};
use crate::{
    Fit, Generator, Ids, Instance, MethodName, Methods, Report, prefetch::FILES_IN_CACHE, simulation::Simulation,
    solve, trace, verdict::Expense,
};

fn methods(instance: &Instance) -> Methods {
    solve(instance).unwrap().methods
}

/// Where the trace's last operation, an access, lands.
fn block_found(instance: &Instance, method: MethodName) -> Option<u32> {
    let mut simulation = Simulation::new(instance, method);
    instance.operations().unwrap().into_iter().map(|operation| simulation.apply(operation).block).fold(None, |_, b| b)
}

#[test]
fn each_fit_picks_its_own_hole() {
    // Holes of 3, 2 and 5 blocks at 0, 4 and 7; then the last file placed, and a hole of 4 at 13.
    let trace = "c:3 c:1 c:2 c:1 c:5 c:1 d:0 d:2 d:4 c:2 a:6:0";
    for (fit, block) in [(Fit::First, 0), (Fit::Best, 4), (Fit::Worst, 7), (Fit::Next, 13)] {
        assert_eq!(block_found(&Instance { fit, ..disk(1, 17, trace) }, MethodName::Contiguous), Some(block));
    }
}

#[test]
fn compaction_counts_only_the_files_whose_start_changes() {
    // File 0 grows by 2 into a hole of 1: file 2 goes up by one, and file 4 stays, as the next hole makes up the rest.
    let report = methods(&disk(1, 20, "c:2 c:1 c:3 c:1 c:7 d:1 d:3 e:0:2")).contiguous;
    assert_eq!((report.compactions, report.blocks_moved, report.holes), (1, 3, 1));
}

#[test]
fn without_compaction_a_file_moves_to_a_hole_or_is_rejected() {
    let report = methods(&Instance { compaction: false, ..disk(1, 10, "c:2 c:2 e:0:2 c:3 c:5") }).contiguous;
    assert_eq!((report.compactions, report.blocks_moved), (0, 2));
    assert_eq!((report.create.no_hole, report.create.no_space, report.external_fragmentation), (1, 1, 0.5));
}

#[test]
fn the_fat_takes_four_bytes_for_each_data_block() {
    for (block_size, data_blocks) in [(8, 21_845), (1024, 32_640), (2048, 32_704)] {
        let report = methods(&Instance::new(block_size, "")).fat;
        assert_eq!((report.blocks_free, report.overhead_blocks), (data_blocks, 32_768 - data_blocks));
    }
}

#[test]
fn pointers_and_index_blocks_are_charged() {
    let Methods { fat, linked, indexed, extent, .. } = methods(&disk(16, 40, "c:112 a:0:111"));
    let figures = [fat, linked, indexed, extent].map(|report| (report.blocks_used, report.hops));
    assert_eq!(figures, [(7, 6), (10, 9), (10, 3), (7, 0)]);
}

#[test]
fn a_fifth_extent_needs_a_block_of_its_own() {
    let five_holes = format!("{}d:0 d:2 d:4 d:6 d:8 c:80", "c:16 ".repeat(10));
    assert_eq!(methods(&disk(16, 10, &five_holes)).extent.create.no_space, 1);
    assert_eq!(methods(&disk(16, 11, &five_holes)).extent.overhead_blocks, 1);
}

#[test]
fn blocks_too_small_for_a_pointer_rule_out_only_the_methods_that_need_one() {
    let Methods { fat, linked, indexed, .. } = methods(&disk(4, 10, "c:4"));
    assert_eq!([fat, linked, indexed].map(|r| (r.usable, r.create.rejected)), [(true, 0), (false, 1), (false, 1)]);
}

#[test]
fn a_rejected_create_uses_up_an_id_unless_only_accepted_ones_count() {
    let instance = disk(8, 4, "c:999 c:0 e:0:1");
    assert_eq!(methods(&instance).contiguous.extend.no_file, 1);
    assert_eq!(methods(&Instance { ids: Ids::Accepted, ..instance }).contiguous.blocks_used, 2);
}

#[test]
fn a_shrink_by_the_whole_file_changes_nothing() {
    let report = methods(&disk(8, 40, "c:20 sh:0:3 sh:0:2")).fat;
    assert_eq!((report.shrink.out_of_range, report.blocks_used, report.internal_waste_bytes), (1, 1, 4));
}

#[test]
fn the_verdict_passes_over_a_method_that_is_cheap_by_rejecting() {
    let instance = disk(64, 100, "c:1900 c:1900 c:1900 d:1 c:2200 a:0:1800 a:0:1800");
    let verdict = solve(&Instance { compaction: false, ..instance.clone() }).unwrap().disk_verdict.unwrap();
    assert_eq!(verdict.best, [MethodName::Extent]);
    assert!(verdict.passed_over.contains(&MethodName::Contiguous));
    assert_eq!(verdict.costliest_expense, Some(Expense::Hops));
    assert_eq!(solve(&disk(64, 100, "a:0:0")).unwrap().disk_verdict, None);
}

#[test]
fn a_cost_within_a_hundredth_of_the_best_is_near_it() {
    // The inode writes its indirect blocks once, and then reads the file's first block as cheaply as any method.
    let is_near = |reads| {
        let instance = disk(64, 100, &format!("c:1900{}", " a:0:0".repeat(reads)));
        solve(&instance).unwrap().disk_verdict.unwrap().near.contains(&MethodName::Inode)
    };
    assert_eq!((is_near(10), is_near(1000)), (false, true));
}

#[test]
fn the_largest_disk_and_amounts_are_exact() {
    let trace = "c:1 c:4000000000000 e:0:1 e:1:9007199254740991 sh:1:9007199254740991 a:1:3999999999999";
    let Methods { contiguous, fat, .. } = methods(&disk(4096, 1 << 30, trace));
    assert_eq!((contiguous.blocks_moved, fat.hops, fat.extend.rejected), (976_562_500, 976_562_499, 1));
}

#[test]
fn compacting_among_many_files_counts_them_all_without_visiting_them() {
    let files = 30_000;
    let trace = "c:1 ".repeat(files) + &"e:0:1 ".repeat(files);
    assert_eq!(methods(&disk(8, 1 << 20, &trace)).contiguous.blocks_moved, 30_000 * 29_999);
}

#[test]
fn a_workload_past_the_limit_on_pieces_is_refused() {
    let instance = disk(8, 40, "c:1 c:1");
    let mut simulation = Simulation::new(&instance, MethodName::Fat);
    simulation.disk.pieces.appended = PIECES - 1;
    let error = simulation.run(&instance.operations().unwrap()).unwrap_err();
    assert_eq!(error.code(), ErrorCode::TooLarge);
    assert!(error.reason().starts_with("By operation 2,"));
}

#[test]
fn bad_settings_are_refused_at_their_field() {
    let generated = |generator| Instance::generated(8, generator);
    let some = Generator::new(1, 5, 100);
    for (path, instance) in [
        ("block_size", disk(0, 8, "")),
        ("blocks", disk(8, 0, "")),
        ("blocks", disk(8, 1 << 31, "")),
        ("blocks", disk(1 << 30, 1 << 30, "")),
        ("trace", Instance { trace: None, ..disk(8, 8, "") }),
        ("generator", Instance { generator: Some(some.clone()), ..disk(8, 8, "") }),
        ("generator.creates", generated(Generator::new(1, 0, 100))),
        ("generator.largest_file", generated(Generator::new(1, 5, 0))),
        ("generator.deletes", generated(Generator { deletes: 6, ..some.clone() })),
        ("generator.accesses", generated(Generator { accesses: u64::MAX, ..some.clone() })),
        ("generator", generated(Generator { accesses: 5_000_000, ..some.clone() })),
    ] {
        assert_eq!(solve(&instance).unwrap_err().path(), path);
    }
}

#[test]
fn a_generated_workload_has_its_counts_and_misses_nothing_on_a_roomy_disk() {
    let report = methods(&Instance { blocks: 1 << 20, ..churn(3, 500) }).extent;
    let done = [report.create, report.access, report.extend, report.delete].map(|tally| tally.done);
    assert_eq!((done, report.shrink.done + report.shrink.out_of_range), ([500, 500, 500, 499], 500));
}

#[test]
fn a_seed_gives_the_workload_that_old_links_expect() {
    let expected = "c:998 sh:0:16 e:0:23 d:0 c:483 sh:1:2 a:1:240 a:1:158 a:1:44 d:1 c:1707 e:2:3 sh:2:21 e:2:16 ";
    assert_eq!(
        trace::write(&churn(7, 3).operations().unwrap(), crate::operation::Spelling::Letters).replace('\n', " "),
        expected
    );
}

#[test]
fn reading_ahead_among_many_files_changes_no_figure() {
    let generator = Generator { accesses: 9000, extends: 5000, deletes: 2000, ..Generator::new(4, 14_000, 200) };
    let instance = Instance { blocks: 1 << 17, ..Instance::generated(32, generator) };
    let (operations, batched) = (instance.operations().unwrap(), methods(&instance));
    for method in MethodName::ALL {
        let mut one_by_one = Simulation::new(&instance, method);
        operations.iter().for_each(|&operation| _ = one_by_one.apply(operation));
        assert!(one_by_one.directory.files() > FILES_IN_CACHE);
        assert_eq!(&Report::of(&instance, method, &one_by_one), batched.of(method));
    }
}

#[test]
fn a_workload_of_millions_of_changes_runs_and_tells_its_progress() {
    use diskfit_core::model::Model;
    let shares_of = |instance: Instance| {
        let mut shares = Vec::new();
        let solution = instance.solve(&mut Default::default(), &mut |partial| shares.extend(partial.progress)).unwrap();
        assert_eq!(solution.progress, None);
        shares
    };
    let shares = shares_of(disk(8, 8, &"d:0 ".repeat(2_000_001)));
    assert!(shares.len() > 10 && shares.is_sorted() && shares[0] > 0.0 && shares[shares.len() - 1] <= 1.0);
    assert!(shares_of(churn(1, 500)).is_empty());
}
