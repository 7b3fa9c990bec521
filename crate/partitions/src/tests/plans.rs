use super::*;

#[test]
fn a_size_is_rounded_up_to_the_grain_and_never_down() {
    assert_eq!(new_in_mib(&disk(GIB, Label::Gpt, &["100MB", "1"])), [(1, 1, 97), (2, 97, 98)]);
}

#[test]
fn a_size_may_have_the_plus_that_fdisk_takes() {
    assert_eq!(new_in_mib(&disk(GIB, Label::Gpt, &["+512M"])), [(1, 1, 513)]);
    assert!(["+", "+rest", "-512M"].iter().all(|size| size.parse::<Amount>().is_err()));
}

#[test]
fn the_rest_may_stand_anywhere_and_several_share_it() {
    assert_eq!(new_in_mib(&disk(100 * MIB, Label::Gpt, &["rest", "8M"])), [(1, 1, 91), (2, 91, 99)]);
    assert_eq!(new_in_mib(&disk(100 * MIB, Label::Dos, &["rest", "REST"])), [(1, 1, 50), (2, 50, 100)]);
}

#[test]
fn percentages_that_make_a_hundred_fit_together() {
    for label in [Label::Gpt, Label::Dos] {
        for sizes in [&["100%"][..], &["12,5 %", "87.5%"], &["20%"; 5], &["10%"; 10]] {
            let solution = solve(&disk(8_000_000_000, label, sizes)).unwrap();
            assert!(solution.refused.is_empty() && solution.free_bytes < 10 * MIB, "{sizes:?}");
        }
    }
}

#[test]
fn gpt_keeps_its_sectors_at_both_ends() {
    for (sector, first, reserved) in [(512, 34, 34), (4096, 6, 6)] {
        let instance =
            Instance { sector_size: Some(sector), grain: Some(sector.into()), ..disk(GIB, Label::Gpt, &["rest"]) };
        let partition = &solve(&instance).unwrap().partitions[0];
        assert_eq!((partition.start, partition.end), (first, GIB / sector - reserved));
    }
}

#[test]
fn entries_run_out_at_128_on_gpt_and_at_number_60_on_dos() {
    for (label, fitting) in [(Label::Gpt, 128), (Label::Dos, 59)] {
        let refused = solve(&disk(GIB, label, &vec!["1M"; fitting + 1])).unwrap().refused;
        assert_eq!(refused.iter().map(|r| (r.request, r.most_bytes)).collect::<Vec<_>>(), [(fitting, 0)]);
        assert!(refused[0].reason.contains("entr"));
    }
}

#[test]
fn dos_stops_at_32_bits_of_sectors() {
    let solution = solve(&disk(4 << 40, Label::Dos, &["3T", "rest"])).unwrap();
    assert_eq!((solution.refused.len(), solution.partitions[0].end), (1, (1 << 32) - 2049));
    assert!(has_finding(&solution, "dos_limit"));
}

#[test]
fn a_fifth_partition_brings_an_extended_one() {
    let five = [(1, 1, 11), (2, 11, 21), (3, 21, 31), (4, 31, 100), (5, 32, 42), (6, 43, 53)];
    assert_eq!(new_in_mib(&disk(100 * MIB, Label::Dos, &["10M"; 5])), five);
}

#[test]
fn a_fifth_request_that_is_refused_brings_none() {
    let solution = solve(&disk(100 * MIB, Label::Dos, &["10M", "10M", "1G", "10M", "10M"])).unwrap();
    assert!(solution.partitions.iter().all(|partition| partition.role == Role::Primary));
    assert_eq!(solution.refused[0].reason, "1 GiB was asked, and at most 57 MiB would fit.");
}

#[test]
fn a_near_miss_is_told_in_bytes() {
    let solution = solve(&disk(GIB + MIB, Label::Dos, &["1073741825"])).unwrap();
    assert_eq!(solution.refused[0].reason, "1,073,741,825 bytes were asked, and at most 1,073,741,824 would fit.");
}

#[test]
fn a_request_takes_the_tightest_extent_and_the_lowest_free_number() {
    let existing = [(1, 50 * 2048, 60 * 2048 - 1), (3, 70 * 2048, 80 * 2048 - 1)];
    let instance = holding(disk(100 * MIB, Label::Gpt, &["10M", "11M", "rest"]), &existing);
    let instance = Instance { use_first_gap: true, ..instance };
    assert_eq!(new_in_mib(&instance), [(2, 60, 70), (4, 80, 91), (5, 1, 50)]);
}

#[test]
fn the_last_slot_is_kept_for_an_extended_partition_in_the_largest_extent() {
    let existing = [(1, 11 * 2048, 12 * 2048 - 1), (2, 22 * 2048, 23 * 2048 - 1)];
    let instance = holding(disk(100 * MIB, Label::Dos, &["10M", "10M", "50M"]), &existing);
    let instance = Instance { use_first_gap: true, ..instance };
    assert_eq!(new_in_mib(&instance), [(3, 1, 11), (4, 23, 100), (5, 24, 34), (6, 35, 85)]);
}

#[test]
fn bad_fields_are_refused_by_their_path() {
    for (fields, path) in [
        (r#""disk": 1000"#, "disk"),
        (r#""disk": "1G", "sector_size": 520"#, "sector_size"),
        (r#""disk": "1G", "grain": "1 MB""#, "grain"),
        (r#""disk": "1G", "requests": [{"size": 0}]"#, "requests[0].size"),
        (r#""disk": "1G", "requests": [{"size": "101%"}]"#, "requests[0].size"),
        (r#""disk": "1G", "requests": [{"size": 1, "name": "a\nb"}]"#, "requests[0].name"),
        (r#""disk": "1G", "requests": [{"size": 1, "name": "😀"}]"#, "requests[0].name"),
        (r#""disk": "1G", "label": "dos", "requests": [{"size": 1, "type": "bios-boot"}]"#, "requests[0].type"),
        (r#""disk": "1G", "table": {"id": "x\nlabel: dos"}"#, "table.id"),
        (r#""disk": "1G", "existing": [{"number": 129, "start": 40, "end": 50}]"#, "existing[0].number"),
        (r#""disk": "1G", "existing": [{"number": 1, "start": 50, "end": 40}]"#, "existing[0].end"),
        (
            r#""disk": "1G", "existing": [{"number": 1, "start": 0, "end": 0, "attributes": "\""}]"#,
            "existing[0].attributes",
        ),
    ] {
        let json = format!(r#"{{"version": 1, "kind": "partitions", {fields}}}"#);
        let error = diskfit_core::saved::Saved::load(&json)
            .unwrap()
            .body()
            .and_then(|instance| crate::solve(&instance))
            .unwrap_err();
        assert_eq!(error.path(), path, "{error}");
    }
}
