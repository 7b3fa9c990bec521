//! Pools in trouble: each state has its finding and its plan.

use diskfit_core::size::{GIB, MIB};
use serde_json::{Value, json};

use super::cases::{cautions, commands};
use crate::{Plan, Solution};

/// Disks of 100 GiB with devids from 1, a fifth full, with the fields of `more` and of each of `devices`.
fn solve(data: &str, devices: &[Value], more: Value) -> Solution {
    let merged = |mut base: Value, more: &Value| {
        base.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        base
    };
    let device =
        |(at, more)| merged(json!({ "devid": at + 1, "size": 100 * GIB, "used": 20 * GIB, "metadata": GIB }), more);
    let devices: Vec<Value> = devices.iter().enumerate().map(device).collect();
    let pool = json!({ "devices": devices, "data": data, "data_chunks": [{ "profile": data, "unused": 0 }] });
    crate::solve(&serde_json::from_value(merged(pool, &more)).unwrap()).unwrap()
}

fn sound(count: usize) -> Vec<Value> {
    vec![json!({}); count]
}

fn with(count: usize, last: Value) -> Vec<Value> {
    [sound(count - 1), vec![last]].concat()
}

fn survived(plan: &Plan) -> Vec<u64> {
    plan.steps.iter().map(|step| step.failures_survived).collect()
}

fn before(plan: &Plan) -> Vec<&str> {
    plan.before.iter().map(|step| step.command.as_str()).collect()
}

fn has(solution: &Solution, code: &str) -> bool {
    solution.findings.iter().any(|finding| finding.code == code)
}

#[test]
fn a_disk_that_came_back_is_scrubbed_before_anything_moves() {
    let back = solve("raid1", &sound(3), json!({ "changes": [{ "remove": 0 }, { "rejoin": 2 }] }));
    assert_eq!(commands(&back.plan), ["scrub start -B", "device remove 1"]);
    assert!(has(&back, "stale_copies") && cautions(&back.plan).contains(&"no_checksums"));
    assert_eq!((back.failures_tolerated, survived(&back.plan)), (0, vec![1, 1]));
}

#[test]
fn single_chunks_on_one_disk_of_a_pair_betray_that_the_other_was_away() {
    let devices = [json!({ "profiles": ["single", "raid1"], "used": 25 * GIB }), json!({ "profiles": ["raid1"] })];
    let chunks = json!([{ "profile": "single", "unused": 0, "stored": 5 * GIB }, { "profile": "raid1", "unused": 0, "stored": 19 * GIB }]);
    let plan = solve("raid1", &devices, json!({ "data_chunks": chunks })).plan;
    assert_eq!(
        (commands(&plan), survived(&plan)),
        (vec!["scrub start -B", "balance start -dconvert=raid1,soft"], vec![0, 1])
    );
}

#[test]
fn the_empty_chunks_of_an_old_mkfs_are_dropped_once_and_call_for_no_scrub() {
    let empty = ["data", "metadata", "system"].map(|content| json!({ "content": content, "profile": "single" }));
    let plan = solve("raid1", &sound(2), json!({ "empty_chunks": empty, "failures": ["balance_no_space"] })).plan;
    assert_eq!(commands(&plan), ["balance start -dusage=0", "balance start -musage=0"]);
}

#[test]
fn raid6_that_is_rebuilt_from_two_missing_disks_survives_nothing_until_it_is_scrubbed() {
    let devices = [sound(3), vec![json!({ "missing": true }); 2]].concat();
    let changes = json!([{ "replace": 3, "with": 100 * GIB }, { "replace": 4, "with": 100 * GIB }]);
    let plan = solve("raid6", &devices, json!({ "metadata": "raid1c3", "changes": changes })).plan;
    assert_eq!((commands(&plan)[2], survived(&plan)), ("scrub start -B", vec![0, 0, 2]));
}

#[test]
fn metadata_is_made_as_safe_as_data_unless_the_user_chooses_less() {
    let weak = solve("raid6", &sound(4), json!({ "metadata": "raid1" }));
    assert!(has(&weak, "weak_metadata") && weak.plan.steps[0].why.contains("Linux 5.5"));
    assert_eq!(commands(&weak.plan), ["balance start -mconvert=raid1c3,soft"]);

    let to = |convert: Value| solve("raid1", &sound(3), json!({ "changes": [{ "convert": convert }] })).plan;
    assert_eq!(survived(&to(json!({ "data": "raid1c3" }))), [1, 2]);
    let chosen = to(json!({ "data": "raid1c3", "metadata": "raid1" }));
    assert!(survived(&chosen) == [1] && cautions(&chosen).contains(&"weak_metadata"));
    assert!(to(json!({ "data": "single" })).steps[0].why.contains("This lowers redundancy"));
}

#[test]
fn a_mixed_pool_converts_its_system_chunks_first() {
    let changes = json!([{ "add": 100 * GIB }, { "convert": { "data": "raid1" } }]);
    let plan = solve("single", &[json!({ "metadata": 4 * MIB })], json!({ "mixed": true, "changes": changes })).plan;
    let conversions =
        ["balance start -sconvert=raid1,soft -f", "balance start -dconvert=raid1,soft -mconvert=raid1,soft"];
    assert_eq!((&commands(&plan)[1..], survived(&plan)), (&conversions[..], vec![0, 0, 1]));
}

#[test]
fn empty_single_chunks_are_dropped_and_on_a_missing_disk_only_while_it_is_still_mounted() {
    let left = || json!({ "empty_chunks": [{ "content": "data", "profile": "single" }] });
    let disk = |more: &str| {
        with(3, json!({ "profiles": ["single", "raid1"], "missing": !more.is_empty(), "dropped": more == "dropped" }))
    };
    assert_eq!(commands(&solve("raid1", &disk(""), left()).plan), ["balance start -dusage=0"]);
    let unmounted = solve("raid1", &disk("missing"), left());
    assert!(!unmounted.plan.possible && unmounted.headline.sentence.contains("refuses a writable mount"));
    let mounted = solve("raid1", &disk("dropped"), left()).plan;
    assert_eq!((commands(&mounted), before(&mounted)), (vec!["balance start -dusage=0", "device remove 3"], vec![]));
}

#[test]
fn a_paused_balance_is_cancelled_and_a_running_one_only_for_a_reason() {
    let plan =
        |balance: &str, changes| solve("raid1", &sound(2), json!({ "balance": balance, "changes": changes })).plan;
    assert_eq!(commands(&plan("paused", json!([]))), ["balance cancel"]);
    assert!(plan("running", json!([])).steps.is_empty());
    assert_eq!(commands(&plan("running", json!([{ "add": 100 * GIB }])))[0], "balance cancel");
}

#[test]
fn read_errors_call_for_a_replace_that_spares_the_disk_and_other_errors_for_a_scrub() {
    let plan = |errors: Value| solve("raid1", &with(2, json!({ "errors": errors })), json!({})).plan;
    assert_eq!(commands(&plan(json!({ "read": 70 }))), ["replace start -B -r 2 \"$NEW1\""]);
    assert_eq!(commands(&plan(json!({ "write": 70 }))), ["scrub start -B"]);
    let weaker = json!({ "changes": [{ "convert": { "data": "single" } }] });
    assert!(solve("raid1", &with(2, json!({ "errors": { "read": 70 } })), weaker).plan.summary.contains("only copy"));
}

#[test]
fn half_a_mirror_becomes_one_disk_and_a_bare_removal_is_told_how() {
    let plan = |changes| solve("raid1", &with(2, json!({ "missing": true })), json!({ "changes": changes })).plan;
    let convert = plan(json!([{ "remove": 1 }])).conversion_to_add.unwrap();
    let steps = ["balance start -mconvert=dup,soft", "balance start -dconvert=single,soft", "device remove 2"];
    assert_eq!(commands(&plan(json!([{ "convert": convert }, { "remove": 1 }]))), steps);
}

#[test]
fn the_plan_starts_from_how_the_pool_is_mounted() {
    let plan = |disk: Value, more| solve("raid1", &with(3, disk), more).plan;
    let missing = || json!({ "missing": true });
    assert_eq!(before(&plan(missing(), json!({ "mount": "unmounted" }))), ["mount -o degraded \"$DEV\" \"$MNT\""]);
    assert_eq!(before(&plan(missing(), json!({}))), ["mount -o remount,rw,degraded \"$MNT\""]);
    assert!(plan(missing(), json!({ "mount": "writable" })).before.is_empty());
    assert_eq!(before(&plan(json!({ "missing": true, "dropped": true }), json!({})))[0], "umount \"$MNT\"");
    assert!(before(&plan(json!({}), json!({ "failures": ["read_only_no_space"] })))[1].contains("skip_balance"));
    assert!(!plan(json!({}), json!({ "failures": ["forced_read_only"] })).possible);
}

#[test]
fn an_old_kernel_is_refused_what_it_lacks_and_an_unknown_one_is_told() {
    let old = json!({ "kernel": { "major": 5, "minor": 4 }, "changes": [{ "convert": { "data": "raid1c3" } }] });
    assert!(solve("raid1", &sound(3), old).plan.summary.contains("needs Linux 5.5"));
    let narrow = solve("raid10", &sound(4), json!({ "changes": [{ "remove": 3 }] })).plan;
    assert!(narrow.steps[0].why.contains("Linux 5.15"));
}

#[test]
fn an_add_and_a_remove_become_a_replace() {
    let plan = solve("raid1", &sound(2), json!({ "changes": [{ "add": 200 * GIB }, { "remove": 0 }] })).plan;
    assert_eq!(commands(&plan), ["replace start -B 1 \"$NEW1\"", "filesystem resize 1:max"]);
}

#[test]
fn a_disk_grows_into_its_slack_and_shrinks_as_asked() {
    let grown = solve("single", &[json!({})], json!({ "slack": 50 * GIB })).plan;
    assert_eq!((commands(&grown), grown.gain_bytes / GIB as i64), (vec!["filesystem resize 1:max"], 50));
    let to =
        |size: u64| solve("single", &[json!({})], json!({ "changes": [{ "resize": 0, "size": size * GIB }] })).plan;
    assert_eq!(commands(&to(50)), ["filesystem resize 1:51200M"]);
    assert!(!to(10).possible);
}

#[test]
fn idle_metadata_chunks_are_handed_to_data_only_when_that_is_full() {
    let hog = |used: u64| {
        let more = json!({ "metadata_used": GIB, "metadata_unused": 17 * GIB });
        solve("single", &[json!({ "used": used * GIB, "metadata": 36 * GIB })], more)
    };
    assert!(has(&hog(100), "metadata_idle") && commands(&hog(100).plan) == ["balance start -musage=50,limit=0..14"]);
    assert!(hog(50).plan.steps.is_empty());
}

#[test]
fn full_metadata_always_has_a_plan() {
    for (data, disks, size, stored) in [("single", 1, 3072, 1260), ("raid1", 2, 2048, 711), ("raid1", 2, 2048, 1780)] {
        let metadata = (528 / disks) * MIB;
        let unused = (size - 1 - stored) * MIB - metadata;
        let devices =
            vec![json!({ "size": size * MIB, "used": (size - 1) * MIB, "metadata": metadata }); disks as usize];
        let chunks = json!([{ "profile": data, "unused": unused, "stored": stored * MIB }]);
        let more = json!({ "data_chunks": chunks, "stored": stored * MIB, "metadata_used": 247 * MIB, "metadata_unused": 9 * MIB, "global_reserve": 6 * MIB });
        let full = solve(data, &devices, more);
        assert!(has(&full, "metadata_full") && full.plan.possible && !full.plan.needs.is_empty(), "{:#?}", full.plan);
    }
}

#[test]
fn under_a_guessed_profile_only_steps_that_suit_every_candidate_are_given() {
    let shown = |devices: &[Value], changes| {
        solve(
            "raid1",
            devices,
            json!({ "data_chunks": [], "stored": 18 * GIB, "guessed": { "data": "raid1" }, "changes": changes }),
        )
        .plan
    };
    let gone = || json!({ "missing": true, "size": 0, "used": null, "metadata": null, "devid": null });
    assert_eq!(commands(&shown(&with(2, gone()), json!([]))).last(), Some(&"balance start -dconvert=raid1,soft"));
    assert_eq!(commands(&shown(&with(3, gone()), json!([])))[0], "replace start -B \"$DEVID3\" \"$NEW1\"");
    assert!(shown(&sound(3), json!([{ "remove": 0 }])).summary.contains("depends on the profile"));
}
