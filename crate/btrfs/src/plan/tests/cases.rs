//! Plans whose commands are known.

use diskfit_core::{Size, size::GIB};
use serde_json::{Value, json};

use crate::Plan;

pub(super) fn solve(mut pool: Value) -> diskfit_core::Result<Plan> {
    pool["metadata_allowance"] = json!(0);
    Ok(crate::solve(&serde_json::from_value(pool).unwrap())?.plan)
}

/// Devices as (size, used) in GiB.
pub(super) fn pool(devices: &[(u64, u64)], data: &str, changes: Value) -> Value {
    let devices: Vec<Value> =
        devices.iter().map(|(size, used)| json!({ "size": size * GIB, "used": used * GIB })).collect();
    json!({ "devices": devices, "data": data, "changes": changes })
}

pub(super) fn commands(plan: &Plan) -> Vec<&str> {
    plan.steps.iter().map(|step| step.command.trim_start_matches("btrfs ").trim_end_matches(" \"$MNT\"")).collect()
}

pub(super) fn cautions(plan: &Plan) -> Vec<&str> {
    plan.cautions.iter().map(|caution| caution.code.as_str()).collect()
}

#[test]
fn a_balance_moves_half_the_new_disks_lead_and_none_runs_without_one() {
    let grown = |used| solve(pool(&[(4000, used); 2], "raid1", json!([{ "add": 4000 * GIB }]))).unwrap();
    let plan = grown(3600);
    assert!(commands(&plan)[1].starts_with("balance start -dlimit="));
    assert!((1600..1615).contains(&(plan.moved_bytes / GIB)) && plan.usable_bytes / GIB >= 5998);
    assert_eq!(commands(&grown(2000)), ["device add \"$NEW1\""]);
}

#[test]
fn a_plan_that_cannot_use_a_new_disk_says_so() {
    let says_so = |size| {
        solve(pool(&[(size, size); 2], "raid1", json!([{ "add": size * GIB }])))
            .unwrap()
            .summary
            .contains("stays stranded")
    };
    assert_eq!([says_so(3), says_so(4000)], [true, false]);
}

#[test]
fn a_full_mirror_borrows_a_spare_and_hands_it_back_before_the_long_balance() {
    let plan = solve(pool(&[(4000, 4000); 2], "raid1", json!([{ "add": 4000 * GIB }]))).unwrap();
    let steps = commands(&plan);
    assert_eq!(
        [steps[1], steps[2], steps[3], steps[5]],
        [
            "device add \"$SPARE\"",
            "filesystem resize \"$DEVID1\":-64M",
            "filesystem resize \"$DEVID1\":+64M",
            "device remove \"$SPARE\""
        ]
    );
    assert!(plan.steps[4].moved_bytes < 20 * GIB && plan.steps[6].moved_bytes > 1900 * GIB);
    assert!(cautions(&plan).contains(&"spare_holds_data"));
}

#[test]
fn a_replace_is_followed_by_a_resize_and_a_smaller_one_preceded_by_one() {
    let mut mirror = pool(&[(1000, 100); 2], "raid1", json!([{ "replace": 1, "with": 2000 * GIB }]));
    let plan = solve(mirror.clone()).unwrap();
    assert_eq!(commands(&plan), ["replace start -B \"$DEVID2\" \"$NEW1\"", "filesystem resize \"$DEVID2\":max"]);
    assert_eq!((&*plan.before[0].command, &*plan.variables[1].variable), ("btrfs device usage \"$MNT\"", "DEVID2"));
    mirror["devices"][1]["devid"] = json!(7);
    let plan = solve(mirror.clone()).unwrap();
    assert_eq!(commands(&plan), ["replace start -B 7 \"$NEW1\"", "filesystem resize 7:max"]);
    assert_eq!(cautions(&plan), ["backup"]);
    mirror["changes"][0]["with"] = json!(500 * GIB);
    assert_eq!(commands(&solve(mirror).unwrap())[..2], ["filesystem resize 7:509440M", "replace start -B 7 \"$NEW1\""]);
}

#[test]
fn a_removal_that_lacks_room_is_preceded_by_a_balance() {
    let plan =
        solve(pool(&[(200, 200), (200, 200), (800, 150), (800, 150)], "raid1", json!([{ "remove": 3 }]))).unwrap();
    assert!(matches!(commands(&plan)[..], [first, "device remove \"$DEVID4\"", ..] if first.starts_with("balance")));
}

/// 150 GiB would hold the data. But if the chunks that share the first disk all move before those that share the second,
/// the first and the new disk must then take 225 GiB between them, and under 225 GiB they have less room left than that.
#[test]
fn an_impossible_removal_names_a_disk_that_makes_it_possible() {
    let without_one = |changes| solve(pool(&[(600, 450); 3], "raid1", changes)).unwrap();
    let plan = without_one(json!([{ "remove": 2 }]));
    let [size] = plan.disks_to_add[..] else { panic!("{}", plan.summary) };
    assert!(!plan.possible && plan.steps.is_empty() && (225..240).contains(&(size / GIB)), "{}", plan.summary);
    let plan = without_one(json!([{ "remove": 2 }, { "add": size }]));
    assert!(plan.possible && cautions(&plan).contains(&"reordered"));
}

#[test]
fn a_refusal_does_not_compare_two_figures_that_read_the_same() {
    let changes = json!([{ "convert": { "data": "raid1c4", "metadata": "raid1c4" } }]);
    let summary = |used| solve(pool(&[(20_480, used); 4], "raid1", changes.clone())).unwrap().summary;
    assert!(summary(10_240).contains("20 TiB, which is slightly more"), "{}", summary(10_240));
    assert!(summary(15_360).contains("30 TiB, and would hold only 20 TiB"), "{}", summary(15_360));
}

#[test]
fn half_a_mirror_is_rebuilt_and_its_single_chunks_converted() {
    let mut mirror = pool(&[(1000, 100); 2], "raid1", json!([]));
    mirror["devices"][1]["missing"] = json!(true);
    mirror["devices"][1]["devid"] = json!(2);
    let steps =
        ["replace start -B 2 \"$NEW1\"", "balance start -mconvert=raid1,soft", "balance start -dconvert=raid1,soft"];
    assert_eq!(commands(&solve(mirror.clone()).unwrap()), steps);
    mirror["data"] = json!("single");
    assert!(!solve(mirror).unwrap().possible);
}

#[test]
fn a_mirror_becomes_one_disk_only_by_force_and_once_the_other_is_disconnected() {
    let changes = json!([{ "remove": 1 }, { "convert": { "data": "single", "metadata": "single" } }]);
    let plan = solve(pool(&[(1000, 100); 2], "raid1", changes)).unwrap();
    let steps =
        ["balance start -mconvert=single,soft -f", "balance start -dconvert=single,soft", "device remove \"$DEVID2\""];
    assert_eq!(commands(&plan), steps);
    assert!(cautions(&plan).contains(&"less_redundancy"));
    assert_eq!(plan.before[2].command, "btrfs device scan --forget \"$OLD2\"");
}

#[test]
fn a_listing_lets_a_balance_skip_the_chunks_that_lie_well() {
    let mut grown = pool(&[(1000, 900), (1000, 900), (2000, 600)], "raid1", json!([]));
    let unlisted = solve(grown.clone()).unwrap();
    let run = |devids: [u64; 2], count: u64, end: u64| json!({ "profile": "raid1", "devids": devids, "count": count, "length": GIB, "start": end * GIB, "usage": 100 });
    grown["chunks"] = json!([run([1, 2], 600, 600), run([1, 3], 300, 900), run([2, 3], 300, 1200)]);
    let listed = solve(grown).unwrap();
    assert!(commands(&listed)[0].contains("vrange=0..") && cautions(&unlisted).contains(&"worst_pairing"));
    assert_eq!([listed.moved_bytes, unlisted.moved_bytes].map(|bytes| bytes / GIB), [600, 900]);
}

#[test]
fn a_bad_change_is_refused_at_its_field() {
    for (change, path) in [
        (json!({}), "changes[0]"),
        (json!({ "add": 4 }), "changes[0].add"),
        (json!({ "replace": 0 }), "changes[0].with"),
        (json!({ "remove": 2 }), "changes[0].remove"),
        (json!({ "rejoin": 2 }), "changes[0].rejoin"),
        (json!({ "resize": 0 }), "changes[0].size"),
        (json!({ "remove": 0, "size": "1 TB" }), "changes[0]"),
        (json!({ "convert": { "data": "custom" } }), "changes[0].convert.data"),
    ] {
        assert_eq!(solve(pool(&[(100, 10); 2], "raid1", json!([change]))).unwrap_err().path(), path);
    }
}

#[test]
fn a_disks_name_never_reaches_a_command() {
    let mut named = pool(&[(100, 10); 3], "raid1", json!([{ "remove": 0 }]));
    named["devices"][0]["name"] = json!("$(reboot)");
    assert_eq!(commands(&solve(named).unwrap()), ["device remove \"$DEVID1\""]);
}

#[test]
fn a_small_full_mirror_gains_from_a_third_disk() {
    let disk = json!({ "size": "3 GiB", "used": "3071 MiB", "metadata": "264 MiB" });
    let measured = json!({
        "devices": [disk, disk], "data": "raid1", "stored": "2807 MiB", "metadata_unused": "250 MiB",
        "data_chunks": [{ "profile": "raid1", "unused": 0 }], "global_reserve": "5 MiB", "changes": [{ "add": "3 GiB" }],
    });
    let plan = solve(measured).unwrap();
    assert!(plan.gain_bytes > GIB as i64 / 2, "{}", plan.summary);
}

#[test]
fn a_full_mirror_of_unequal_disks_moves_its_first_chunk_by_a_shrink() {
    let disk = |size| json!({ "size": size, "used": "3071 MiB", "metadata": "264 MiB" });
    let measured = json!({
        "devices": [disk("4 GiB"), disk("3 GiB")], "data": "raid1", "stored": "2807 MiB", "metadata_unused": "250 MiB",
        "data_chunks": [{ "profile": "raid1", "unused": 0 }], "global_reserve": "5 MiB", "changes": [{ "add": "6 GiB" }],
    });
    let resizes = ["filesystem resize \"$DEVID2\":-64M", "filesystem resize \"$DEVID2\":+64M"];
    assert_eq!(commands(&solve(measured).unwrap())[1..3], resizes);
}

#[test]
fn the_missing_half_of_a_full_mirror_is_replaced() {
    let disk = |missing| json!({ "size": "4 TB", "used": "3.9999 TB", "missing": missing });
    let plan = solve(json!({ "devices": [disk(false), disk(true)], "data": "raid1" })).unwrap();
    assert!(commands(&plan).iter().any(|command| command.starts_with("replace start")), "{}", plan.summary);
}

/// Only three disks have room, and one of them for just one chunk. That chunk would hold the new disk's superblock too,
/// so Linux cannot move a full one into it.
#[test]
fn a_full_chunk_needs_more_than_its_own_size_on_a_blank_disk() {
    let disk = |size, used| json!({ "size": size, "used": used, "metadata": "264 MiB" });
    let measured = json!({
        "devices": [
            { "size": "5 GiB", "used": "2807 MiB" },
            disk("4 GiB", "3071 MiB"), disk("3 GiB", "3071 MiB"), disk("2 GiB", "2047 MiB"),
        ],
        "data": "raid6", "metadata": "raid1c3", "stored": "4589 MiB", "metadata_unused": "255 MiB",
        "data_chunks": [{ "profile": "raid6", "unused": "1 MiB", "stored": "4589 MiB" }],
        "global_reserve": "5 MiB", "changes": [{ "add": "6 GiB" }],
    });
    assert_eq!(commands(&solve(measured).unwrap())[..2], ["device add \"$NEW1\"", "device add \"$SPARE\""]);
}

#[test]
fn deleting_what_a_refusal_names_makes_the_removal_possible() {
    for (data, disks, size, used) in [("raid1", 3, 4000, 3500), ("raid10", 4, 6000, 5000), ("raid1", 5, 1000, 950)] {
        let without_one = |used| solve(pool(&vec![(size, used); disks], data, json!([{ "remove": 0 }]))).unwrap();
        let summary = without_one(used).summary;
        let amount = summary.split("delete about ").nth(1).and_then(|rest| rest.split(" of ").next());
        let bytes = amount.unwrap_or_else(|| panic!("{summary}")).parse::<Size>().unwrap().bytes();
        assert!(without_one(used - 2 * bytes / GIB / disks as u64).possible, "{summary}");
    }
}
