use super::*;
use crate::{
    change::Change,
    what_if::{apply, curve, removals, uses_of_a_disk},
};

#[test]
fn a_new_disk_is_useful_up_to_the_room_on_the_others() {
    let curve = curve(&in_use(&[(100, 80), (100, 80)], Profile::Raid1), 300 * GIB, None).unwrap();
    assert_eq!(
        curve.advice,
        "The pool can use up to 200 GiB of the new disk. Without a balance, it can use only 40 GiB."
    );
    assert_eq!(curve.points.last().map(|point| [point.before, point.after].map(gib)), Some([120, 200]));
    assert!(curve.points.is_sorted_by_key(|point| (point.size, gib(point.after))));
}

#[test]
fn without_redundancy_no_size_is_wasted() {
    assert_eq!(curve(&empty(&[TB, TB], Profile::Single), GIB, Some(0)).unwrap().useful_bytes, None);
}

#[test]
fn the_uses_of_a_disk_are_ranked_by_gain_and_then_by_data_moved() {
    let pool = in_use(&[(400, 100), (100, 60), (100, 40)], Profile::Raid1);
    let choices = uses_of_a_disk(&pool, &(200 * GIB).into()).unwrap();
    let rows: Vec<_> = choices.iter().map(|c| (c.change.replace, gib(c.usable_bytes), gib(c.moved_bytes))).collect();
    assert_eq!(rows, [(None, 400, 0), (Some(2), 300, 40), (Some(1), 300, 60), (Some(0), 200, 100)]);
}

#[test]
fn a_large_pool_offers_one_disk_of_each_kind() {
    let choices = uses_of_a_disk(&in_use(&[(100, 50); 20], Profile::Raid1), &(200 * GIB).into()).unwrap();
    assert_eq!(choices.iter().map(|c| (c.change.replace, c.alike)).collect::<Vec<_>>(), [(None, 0), (Some(0), 19)]);
}

#[test]
fn the_pool_after_a_plan_holds_what_the_plan_and_the_headline_promise() {
    let pool = Instance { metadata_allowance: None, ..in_use(&[(1000, 900), (1000, 900), (1000, 0)], Profile::Raid1) };
    let (before, after) = (solve(&pool).unwrap(), solve(&apply(&pool, Vec::new()).unwrap()).unwrap());
    assert_eq!(after.usable_bytes, before.plan.usable_bytes);
    let promise = format!("After a balance, {} would fit", pool.units().show(after.free_bytes));
    assert!(before.headline.sentence.contains(&promise), "{}", before.headline.sentence);
    assert!(!after.balance_helps && after.plan.steps.is_empty());
}

#[test]
fn a_disk_can_go_if_the_others_hold_the_data() {
    let pool = in_use(&[(200, 120), (130, 60), (100, 60)], Profile::Raid1);
    let rows = removals(&pool, 0..3).unwrap();
    let verdicts: Vec<_> = rows.iter().map(|row| (row.survives_failure, row.choice.possible)).collect();
    assert_eq!(verdicts, [(true, false), (true, false), (true, true)]);

    let without = |disk| apply(&pool, vec![Change { remove: Some(disk), ..Change::default() }]);
    let after = solve(&without(2).unwrap()).unwrap();
    assert_eq!([after.stored_bytes, after.usable_bytes].map(gib), [120, gib(rows[2].choice.usable_bytes)]);
    assert!(without(0).unwrap_err().reason().contains("or add a disk of"));
}

#[test]
fn a_degraded_pool_offers_its_replacement_once_and_marks_what_takes_a_second_disk() {
    let mut pool = in_use(&[(400, 300), (400, 300), (800, 600)], Profile::Raid1);
    pool.devices[1].missing = true;
    let choices = uses_of_a_disk(&pool, &(1200 * GIB).into()).unwrap();
    let rows: Vec<_> = choices.iter().map(|choice| (choice.change.replace, choice.needs_another_disk)).collect();
    assert_eq!(rows[0], (Some(1), false));
    assert!(rows.contains(&(Some(2), true)) && rows.iter().all(|(replace, _)| replace.is_some()), "{rows:?}");

    let says_size = |pool: &Instance| solve(pool).unwrap().plan.cautions.iter().any(|c| c.code == "size_assumed");
    assert!(says_size(&pool));
    assert!(!says_size(&Instance { changes: vec![choices[0].change.clone()], ..pool }));
}

#[test]
fn a_new_pool_gets_metadata_as_safe_as_its_data_and_a_line_that_makes_it() {
    let pool = Instance::new([0; 3].map(|_| Device::new(100 * GIB)), Profile::Raid1);
    let three_copies = crate::what_if::with_profile(&pool, Profile::Raid1c3);
    let solution = solve(&three_copies).unwrap();
    assert_eq!(solution.failures_tolerated, 2);
    assert_eq!(
        solution.create.unwrap().command,
        r#"mkfs.btrfs -d raid1c3 -m raid1c3 "${DISK1:?}" "${DISK2:?}" "${DISK3:?}""#
    );
    assert_eq!(crate::what_if::with_profile(&three_copies, Profile::Raid1), pool);
    assert_eq!(solve(&Instance { data: Profile::Raid1c4, ..pool }).unwrap().create, None);
}
