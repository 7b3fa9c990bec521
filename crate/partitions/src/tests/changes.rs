//! Growing, shrinking and deleting.

use super::*;

const SWAP: &str = "82";

/// A dos disk of 100 MiB, with partitions as number, first MiB, the MiB after the last, and type.
fn in_mib(partitions: &[(u32, u64, u64, &str)], changes: Vec<Change>, sizes: &[&str]) -> Instance {
    let entry = |&(number, start, stop, code): &(u32, u64, u64, &str)| Existing {
        type_code: Some(code.into()),
        ..Existing::new(number, start * 2048, stop * 2048 - 1)
    };
    Instance { existing: partitions.iter().map(entry).collect(), changes, ..disk(100 * MIB, Label::Dos, sizes) }
}

fn resize(number: u32, size: &str) -> Change {
    Change::resize(number, size.parse().unwrap())
}

fn layout(instance: &Instance) -> Vec<(u32, u64, u64)> {
    solve(instance).unwrap().partitions.iter().map(|p| (p.number, p.start / 2048, (p.end + 1) / 2048)).collect()
}

fn codes(instance: &Instance) -> Vec<String> {
    solve(instance).unwrap().findings.into_iter().map(|finding| finding.code).collect()
}

fn as_suggested(instance: Instance) -> Instance {
    let Suggestion { changes, requests, .. } = solve(&instance).unwrap().suggestions.remove(0);
    Instance { changes, requests, ..instance }
}

#[test]
fn the_rest_reaches_the_next_partition_and_leaves_the_requests_their_room() {
    let table = [(1, 1, 10, "83"), (2, 20, 30, "83")];
    assert_eq!(layout(&in_mib(&table, vec![resize(1, "rest")], &[])), [(1, 1, 20), (2, 20, 30)]);
    assert_eq!(layout(&in_mib(&table, vec![resize(2, "rest")], &["25M"])), [(1, 1, 10), (2, 20, 75), (3, 75, 100)]);
    assert_eq!(layout(&in_mib(&table, vec![resize(2, "rest")], &["10M"])), [(1, 1, 10), (2, 20, 100), (3, 10, 20)]);
}

#[test]
fn a_change_that_does_not_fit_is_a_result_and_stops_the_script() {
    let solution = solve(&in_mib(&[(1, 1, 10, "83"), (2, 20, 30, "83")], vec![resize(1, "20M")], &[])).unwrap();
    assert_eq!((solution.refused_changes[0].most_bytes, solution.script_mode), (Some(19 * MIB), ScriptMode::Nothing));
    assert!(solution.headline.sentence.contains("at most 19 MiB: partition 2"));
}

#[test]
fn the_last_logical_partition_takes_the_extended_one_along() {
    let table = [(1, 1, 10, "83"), (2, 10, 50, "5"), (5, 11, 20, "83"), (6, 30, 50, "8e")];
    let grown = [(1, 1, 10), (2, 10, 100), (5, 11, 29), (6, 30, 100)];
    assert_eq!(layout(&in_mib(&table, vec![resize(5, "rest"), resize(6, "rest")], &[])), grown);
    for change in [resize(2, "30M"), Change::delete(2)] {
        assert_eq!(solve(&in_mib(&table, vec![change], &[])).unwrap().refused_changes.len(), 1);
    }
}

#[test]
fn deleting_a_logical_partition_renumbers_those_after_it() {
    let table = [(2, 10, 50, "5"), (5, 11, 20, "83"), (6, 30, 50, "83")];
    let solution = solve(&in_mib(&table, vec![Change::delete(5)], &[])).unwrap();
    assert_eq!(solution.headline.sentence, "Delete partition 5, of 9 MiB. Partition 6 becomes number 5.");
    assert!(solution.steps.iter().any(|step| step.what.contains("/etc/fstab")));
}

#[test]
fn swap_in_the_way_is_made_again_at_the_end() {
    let debian = [(1, 1, 40, "83"), (2, 40, 49, "5"), (5, 41, 49, SWAP)];
    assert_eq!(layout(&as_suggested(in_mib(&debian, vec![resize(1, "rest")], &[]))), [(1, 1, 92), (2, 92, 100)]);
    for table in [[(1, 1, 40, "83"), (2, 40, 100, SWAP)], [(1, 1, 40, "83"), (2, 40, 50, "83")]] {
        assert!(!codes(&in_mib(&table, vec![resize(1, "rest")], &[])).contains(&"swap_in_the_way".into()));
    }
}

#[test]
fn the_file_system_shrinks_before_the_script_and_grows_after_it() {
    let instance = in_mib(&[(1, 1, 40, "83"), (2, 40, 50, "8e")], vec![resize(1, "20M"), resize(2, "rest")], &[]);
    let steps = solve(&instance).unwrap().steps;
    let place = |text: &str| steps.iter().position(|step| step.commands.iter().any(|c| c.command.contains(text)));
    let script = steps.iter().position(|step| step.is_script);
    assert!(place("resize2fs \"$PART\" 20M").is_some_and(|shrink| Some(shrink) < script));
    assert!(script < place("pvresize \"$PART\"") && place("pvresize \"$PART\"") < place("lvextend -r"));
    assert!(codes(&instance).contains(&"shrink_file_system_first".into()));
}

#[test]
fn the_extended_partition_and_its_logical_one_grow_together() {
    let table = [(2, 10, 50, "5"), (5, 11, 50, "83")];
    let by = |number| Change::grow(number, "10M".parse().unwrap());
    for (changes, stop) in [
        (vec![resize(2, "rest"), resize(5, "rest")], 100),
        (vec![resize(5, "rest"), resize(2, "70M")], 80),
        (vec![by(2), by(5)], 60),
    ] {
        let instance = in_mib(&table, changes, &[]);
        assert_eq!((layout(&instance), codes(&instance)), (vec![(2, 10, stop), (5, 11, stop)], vec!["changed".into()]));
    }
}

#[test]
fn room_that_a_partition_cannot_reach_is_pointed_out() {
    for (table, place) in [
        ([(1, 1, 2, "83"), (2, 80, 100, "83")], "ahead of partition 2"),
        ([(2, 1, 20, "83"), (3, 20, 30, "83")], "beyond partition 3"),
    ] {
        let instance = in_mib(&table, vec![resize(2, "rest")], &[]);
        assert!(solve(&instance).unwrap().findings[1].message.contains(place));
        assert_eq!(codes(&as_suggested(instance)), ["placed"]);
    }
}

#[test]
fn a_layout_that_is_too_large_says_by_how_much_and_what_to_shrink() {
    let instance = in_mib(&[(1, 1, 10, "83"), (2, 10, 130, "5"), (5, 11, 130, "83")], Vec::new(), &[]);
    let headline = solve(&instance).unwrap().headline;
    assert_eq!(headline.figure, "30 MiB too large");
    assert!(headline.sentence.contains("Shrink partition 5 (“Linux”) by 30 MiB, to 89 MiB"));
    assert_eq!(layout(&as_suggested(instance)), [(1, 1, 10), (2, 10, 100), (5, 11, 100)]);

    let advice = |table| solve(&in_mib(table, Vec::new(), &[])).unwrap().headline.sentence;
    assert!(advice(&[(1, 1, 120, "7"), (2, 120, 125, "27")]).contains("by 25 MiB, and then close up"));
    assert!(advice(&[(1, 1, 20, "7"), (2, 120, 125, "27")]).contains("Nothing has to shrink"));
}

#[test]
fn the_gap_before_the_first_partition_is_used_only_when_asked() {
    let card = in_mib(&[(1, 16, 90, "83")], Vec::new(), &["8M", "8M"]);
    assert_eq!(layout(&card), [(1, 16, 90), (2, 90, 98)]);
    assert_eq!(codes(&card), ["does_not_fit", "first_gap_left_alone"]);
    assert_eq!(layout(&Instance { use_first_gap: true, ..card }), [(1, 16, 90), (2, 90, 98), (3, 1, 9)]);
    assert_eq!(layout(&in_mib(&[(1, 16, 90, "83")], vec![Change::delete(1)], &["8M"])), [(1, 16, 24)]);
}

#[test]
fn a_size_in_sectors_follows_the_size_of_a_sector() {
    for sector in [512, 4096] {
        let fields = format!(
            r#""sector_size": {sector}, "disk": "20480s", "grain": "8s", "requests": [{{"size": "4,096 sectors"}}]"#
        );
        let json = format!(r#"{{"version": 1, "kind": "partitions", {fields}}}"#);
        let instance: Instance = diskfit_core::saved::Saved::load(&json).unwrap().body().unwrap();
        let solution = solve(&instance).unwrap();
        assert_eq!(
            (solution.sectors, solution.grain_bytes, solution.partitions[0].sectors),
            (20_480, 8 * sector, 4096)
        );
    }
}

#[test]
fn a_small_size_without_a_unit_draws_a_warning() {
    let is_doubted = |size| codes(&disk(GIB, Label::Gpt, &[size])).contains(&"size_without_unit".into());
    assert_eq!(["20", "20 B", "20s", "1048576"].map(is_doubted), [true, false, false, false]);
}

#[test]
fn a_change_that_makes_no_sense_is_refused_by_its_path() {
    let both = Change { delete: Some(1), ..resize(1, "1M") };
    for (changes, path) in [
        (vec![Change::delete(2)], "changes[0].delete"),
        (vec![resize(1, "0")], "changes[0].size"),
        (vec![Change::delete(1), resize(1, "1M")], "changes[1].resize"),
        (vec![both], "changes[0].resize"),
    ] {
        assert_eq!(solve(&in_mib(&[(1, 1, 10, "83")], changes, &[])).unwrap_err().path(), path);
    }
}

#[test]
fn a_warning_of_loss_names_every_partition() {
    let existing = (1..=6).map(|n| Existing::new(n, u64::from(n) * 2048, u64::from(n) * 2048 + 2047)).collect();
    let changes = (1..=6).map(Change::delete).collect();
    let solution = solve(&Instance { existing, changes, ..disk(100 * MIB, Label::Gpt, &[]) }).unwrap();
    let warning = solution.findings.iter().find(|finding| finding.code == "deletes_data").unwrap();
    assert_eq!(warning.message, "Everything in partitions 1, 2, 3, 4, 5 and 6 will be lost.");
}
