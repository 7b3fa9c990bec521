use super::*;
use crate::btrfs::what_if::{Change, NewDisk, apply, curve, removals};

fn disk(size: u64, replaces: Option<usize>) -> NewDisk {
    NewDisk { size: (size * GIB).into(), replaces }
}

#[test]
fn a_new_disk_is_useful_up_to_the_room_on_the_others() {
    let curve = curve(&in_use(&[(100, 80), (100, 80)], Profile::Raid1), &disk(300, None)).unwrap();
    assert_eq!([curve.useful_before, curve.useful_after].map(|size| size.map(gib)), [Some(40), Some(200)]);
    assert_eq!([curve.chosen.before, curve.chosen.after].map(gib), [120, 200]);
    assert!(curve.points.is_sorted_by_key(|point| (point.size, gib(point.after))));
}

#[test]
fn without_redundancy_no_size_is_wasted() {
    assert_eq!(curve(&empty(&[TB, TB], Profile::Single), &disk(1, Some(0))).unwrap().useful_after, None);
}

#[test]
fn applying_a_change_gives_the_figures_on_the_curve() {
    let pool = in_use(&[(100, 80), (100, 80), (50, 10)], Profile::Raid1);
    for new in [disk(300, None), disk(300, Some(2))] {
        let point = curve(&pool, &new).unwrap().chosen;
        let usable =
            |balance| solve(&apply(&pool, Some(&Change::Fit(new.clone())), balance).unwrap()).unwrap().usable_bytes;
        assert_eq!([usable(false), usable(true)].map(gib), [point.before, point.after].map(gib));
    }
}

#[test]
fn a_disk_can_go_if_the_others_hold_the_data() {
    let pool = in_use(&[(200, 120), (130, 60), (100, 60)], Profile::Raid1);
    let rows = removals(&pool, 0..3).unwrap();
    assert_eq!(
        rows.iter().map(|row| (row.survives, gib(row.excess_bytes))).collect::<Vec<_>>(),
        [(true, 20), (true, 20), (true, 0)]
    );

    let after = solve(&apply(&pool, Some(&Change::Remove(2)), false).unwrap()).unwrap();
    assert_eq!([after.stored_bytes, after.usable_bytes].map(gib), [120, gib(rows[2].usable_bytes)]);
    assert!(apply(&pool, Some(&Change::Remove(0)), false).is_err());
}

#[test]
fn half_a_mirror_has_no_redundancy_to_offer() {
    let rows = removals(&in_use(&[(100, 10), (100, 10)], Profile::Raid1), 0..1).unwrap();
    assert_eq!((rows[0].survives, rows[0].devices_needed), (true, Some(2)));
}
