use super::*;

#[test]
fn a_start_is_judged_against_the_physical_sector_and_the_grain() {
    let starts = [(1, 63, 99), (2, 4104, 4199), (3, 8192, 8999), (4, 16065, 99_999), (5, 16128, 20_000)];
    let partitions = solve(&holding(disk(GIB, Label::Dos, &[]), &starts)).unwrap().partitions;
    let expected = [
        (Verdict::SplitsSectors, 2048),
        (Verdict::OffGrain, 4096),
        (Verdict::Aligned, 8192),
        (Verdict::Harmless, 16384),
        (Verdict::OffGrain, 16384),
    ];
    assert_eq!(partitions.iter().map(|p| (p.verdict, p.nearest_aligned_start)).collect::<Vec<_>>(), expected);
}

#[test]
fn overlaps_are_reported_and_stop_the_export() {
    let solution = solve(&holding(disk(GIB, Label::Gpt, &["1M"]), &[(1, 2048, 9000), (2, 8192, 9999)])).unwrap();
    assert_eq!(solution.overlaps, [crate::check::Overlap { first: 1, second: 2, start: 8192, end: 9000 }]);
    assert_eq!((solution.sfdisk_mode, solution.parted_mode), (ScriptMode::Nothing, ScriptMode::Nothing));
    assert!(solution.sfdisk_script.lines().all(|line| line.starts_with('#')));
}

#[test]
fn a_logical_partition_does_not_overlap_the_extended_one() {
    let solution = solve(&holding(disk(GIB, Label::Dos, &[]), &[(4, 2048, 99_999), (5, 4096, 8191)])).unwrap();
    assert!(!has_finding(&solution, "table_fault"));
    let gaps: Vec<_> = solution.gaps.iter().map(|gap| (gap.start, gap.end, gap.in_extended, gap.usable)).collect();
    let last = GIB / 512 - 1;
    assert_eq!(
        gaps,
        [(1, 2047, false, false), (2048, 4095, true, false), (8192, 99_999, true, true), (100_000, last, false, true)]
    );
}

#[test]
fn partitions_out_of_place_are_faults() {
    let faults = |partitions| {
        let instance = holding(disk(GIB, Label::Dos, &[]), partitions);
        let draft = Draft::new(&instance).unwrap();
        check::faults(&draft.disk, draft.disk.reach, &draft.partitions)
    };
    assert!(matches!(faults(&[(1, 2048, GIB)])[..], [check::Fault::OutOfBounds(1)]));
    assert!(matches!(faults(&[(5, 2048, 4095)])[..], [check::Fault::OutsideExtended(5)]));
    assert!(matches!(faults(&[(4, 2048, 9999), (6, 4096, 8191)])[..], [check::Fault::NumberSkipped(5)]));
}

#[test]
fn a_disk_that_has_a_table_gets_only_the_guarded_script() {
    let solution = solve(&holding(disk(GIB, Label::Gpt, &["1M"]), &[(1, 2048, 4095)])).unwrap();
    assert_eq!(solution.script_mode, ScriptMode::Append);
    assert_eq!((solution.sfdisk_mode, solution.parted_mode), (ScriptMode::Nothing, ScriptMode::Nothing));
    assert!(solution.sfdisk_script.lines().chain(solution.parted_script.lines()).all(|line| line.starts_with('#')));
}

#[test]
fn a_misaligned_start_is_explained_in_its_own_figures() {
    let solution = solve(&holding(disk(GIB, Label::Dos, &[]), &[(1, 63, 9999)])).unwrap();
    assert!(solution.partitions[0].why_start.starts_with("Partition 1 starts at sector 63, which is 3,584 bytes into"));
    assert_eq!(solution.findings[0].code, "misaligned");
}
