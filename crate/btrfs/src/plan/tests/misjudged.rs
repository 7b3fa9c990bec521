//! Pools whose room is easy to misjudge. Surveys of random pools found each of them.

use super::{
    history::{
        Case,
        Event::{self, *},
        Trouble::{self, *},
        Wish::{self, Convert, Remove, Replace, Shrink},
    },
    replay::{Fault, check},
};
use crate::Profile::{self, *};

fn case(
    sizes: &[u64],
    profiles: (Profile, Profile),
    events: &[Event],
    trouble: Option<Trouble>,
    wishes: &[Wish],
) -> Case {
    let (sizes, events, wishes) = (sizes.to_vec(), events.to_vec(), wishes.to_vec());
    Case { sizes, profiles, events, trouble, wishes, is_listed: false, has_devids: true, is_old: false }
}

impl Case {
    fn listed(self) -> Self {
        Self { is_listed: true, ..self }
    }
}

/// A plan may be refused or gain too little, but it must run to its end and keep its promise.
fn assert_safe(case: Case) {
    let outcome = check(&case);
    assert!(matches!(outcome, Ok(()) | Err(Fault::Timid(_))), "{outcome:#?}");
}

#[test]
fn the_first_chunk_to_move_may_be_a_full_one() {
    assert_safe(case(
        &[60, 60, 45, 76, 60],
        (Raid1, Raid1),
        &[Fill(99), Fill(53), Shuffle(5235678519094477878), Shuffle(10818079214258342686)],
        None,
        &[Convert(Single, None)],
    ));
    assert_safe(case(
        &[60, 116, 87, 60, 80],
        (Raid1c3, Dup),
        &[Fill(18), Thin(94), Fill(100), Add(95)],
        Some(EmptySingleChunk),
        &[],
    ));
    assert_safe(case(&[60, 60, 85, 60], (Raid1, Dup), &[Fill(69), Balance(23)], None, &[Remove(1)]));
}

#[test]
fn metadata_needs_room_however_little_of_it_moves() {
    assert_safe(case(
        &[60, 60, 60],
        (Raid5, Raid1c3),
        &[Fill(72), Fill(21), Fill(46), Shuffle(14441341115710018115)],
        Some(Missing(3, 1)),
        &[Convert(Raid0, Some(Raid1)), Wish::Add(52)],
    ));
    assert_safe(case(
        &[60, 60, 62, 60],
        (Raid1c4, Raid1c3),
        &[Fill(53), Add(102), Fill(100)],
        Some(Missing(2, 2)),
        &[Shrink(2, 79), Wish::Add(60)],
    ));
}

#[test]
fn a_shrink_may_put_metadata_on_a_spare() {
    assert_safe(case(
        &[77, 60, 60],
        (Raid6, Raid1),
        &[Fill(26), Fill(100)],
        None,
        &[Shrink(6, 62), Convert(Raid10, Some(Raid1c3))],
    ));
    assert_safe(case(
        &[94, 99, 92],
        (Raid0, Raid1),
        &[Fill(48), Shuffle(9469299491481989173)],
        None,
        &[Remove(6), Replace(0, 60)],
    ));
}

#[test]
fn a_degraded_mount_takes_a_single_chunk() {
    assert_safe(case(
        &[60, 82, 60, 60],
        (Raid1c4, Raid1c3),
        &[Fill(54), Fill(65), Fill(100), Shuffle(10218023740731569697)],
        None,
        &[Remove(5), Convert(Raid1, Some(Dup))],
    ));
}

#[test]
fn chunks_may_lie_on_any_disks_that_the_totals_allow() {
    assert_safe(case(
        &[60, 60],
        (Raid1, Dup),
        &[Fill(100), Add(47), Add(35), Balance(22)],
        None,
        &[Convert(Raid1c3, Some(Raid1c3))],
    ));
    assert_safe(case(
        &[60, 98, 100, 116],
        (Raid1, Raid1c3),
        &[Fill(75)],
        Some(Missing(6, 1)),
        &[Shrink(4, 37), Replace(7, 60)],
    ));
    assert_safe(case(
        &[73, 60, 60, 34],
        (Raid1, Raid1c3),
        &[Fill(24), Fill(100)],
        None,
        &[Shrink(5, 84), Replace(8, 117)],
    ));
    assert_safe(
        case(
            &[60, 60],
            (Dup, Dup),
            &[Fill(56), Fill(100), Shuffle(11893227745206989343)],
            Some(Slack(1, 46)),
            &[Convert(Raid5, Some(Dup)), Wish::Add(60)],
        )
        .listed(),
    );
    assert_safe(case(
        &[43],
        (Dup, Dup),
        &[Fill(53), Fill(100)],
        Some(HalfConverted(Single, false)),
        &[Convert(Raid10, None), Wish::Add(86)],
    ));
}

#[test]
fn striped_chunks_may_have_any_history() {
    assert_safe(case(&[102, 27, 113, 86, 59], (Raid5, Raid1), &[Fill(98), Add(60), Fill(28), Balance(23)], None, &[]));
    assert_safe(case(
        &[60, 83, 77, 60, 94],
        (Raid10, Raid1c3),
        &[Fill(95), Add(62), Add(60), Fill(54)],
        Some(Returned(4)),
        &[Convert(Raid5, None)],
    ));
    assert_safe(case(
        &[60, 60, 60],
        (Raid5, Raid1c3),
        &[Fill(78), Add(60), Add(60), Fill(100)],
        None,
        &[Replace(1, 60)],
    ));
}

#[test]
fn a_half_done_conversion_may_lie_on_any_disks() {
    assert_safe(case(
        &[60, 60, 100, 60],
        (Raid5, Raid1),
        &[Fill(34), Fill(94), Add(41), Balance(1)],
        Some(HalfConverted(Raid1, true)),
        &[Wish::Add(60), Remove(8)],
    ));
    assert_safe(case(&[60, 37, 60], (Raid10, Raid1), &[Fill(49)], Some(HalfConverted(Raid1, true)), &[Wish::Add(48)]));
    assert_safe(case(
        &[44, 84, 60, 27, 113],
        (Raid6, Raid1),
        &[Fill(94), Balance(27), Add(60), Fill(11)],
        Some(HalfConverted(Raid1, false)),
        &[],
    ));
}

#[test]
fn packing_may_free_less_than_the_gaps_suggest() {
    assert_safe(
        case(
            &[60, 100, 60, 59],
            (Raid1, Raid1),
            &[Fill(62), Fill(100), Add(73), Thin(20)],
            Some(ReadErrors(4)),
            &[Shrink(8, 76), Convert(Raid1, None)],
        )
        .listed(),
    );
    assert_safe(case(
        &[60, 95, 75, 60, 64],
        (Raid5, Raid1c3),
        &[Fill(80), Balance(26), Fill(100), Thin(97)],
        Some(ReadErrors(6)),
        &[],
    ));
    assert_safe(case(
        &[102, 60, 60],
        (Raid10, Raid1c3),
        &[Fill(37), Add(115), Thin(82)],
        None,
        &[Remove(6), Shrink(4, 33)],
    ));
}

#[test]
fn a_step_that_gains_nothing_is_left_out() {
    assert_safe(case(&[60, 43, 95], (Raid0, Raid1c3), &[Fill(40), Fill(72), Fill(63), Add(60)], None, &[Remove(7)]));
    assert_safe(case(
        &[60, 60, 60],
        (Raid6, Raid1c3),
        &[Fill(70), Balance(14)],
        Some(Missing(3, 2)),
        &[Convert(Raid5, Some(Raid1)), Remove(7)],
    ));
}

#[test]
fn new_chunks_may_pair_the_same_disks_again_and_again() {
    let events = [Fill(70), Shuffle(6265241434043557140)];
    assert_safe(case(&[60, 60, 60, 65], (Raid10, Raid1), &events, None, &[Convert(Raid1, None), Remove(1)]));
}

#[test]
fn the_sound_disk_is_not_disconnected_from_a_failing_one() {
    assert_safe(case(&[60, 60], (Raid5, Raid1), &[Fill(84)], Some(ReadErrors(1)), &[Convert(Raid0, None), Remove(0)]));
}

#[test]
fn a_pool_may_hold_less_than_in_any_scenario() {
    let events = [Fill(86), Shuffle(11676860568398328561), Fill(100), Thin(58)];
    assert_safe(case(&[42, 104, 66, 60], (Raid10, Raid1c3), &events, None, &[Wish::Add(22)]));
    let (events, wishes) = ([Fill(49), Fill(100), Balance(15), Add(70)], [Replace(4, 41), Convert(Raid10, None)]);
    assert_safe(case(&[79, 67, 105, 97, 73], (Raid1, Raid1), &events, None, &wishes));
}
