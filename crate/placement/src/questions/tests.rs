use diskfit_core::testing::seeded;
use proptest::prelude::*;

use super::{frame::Verdict, *};
use crate::{Disk, Replica, testing::*};

fn generated(Generated { disks, colors }: Generated) -> Instance {
    Instance::new(disks.unwrap(), colors)
}

fn serves_everyone(instance: &Instance, disks: Vec<Disk>) -> bool {
    brute_force(&Instance { disks, ..instance.clone() }) == instance.demands().iter().sum::<u64>()
}

#[test]
fn no_placement_beats_the_guarantee_on_the_tight_example() {
    for (storage, served, demand) in [(4, 16, 18), (9, 45, 48), (16, 96, 100), (25, 175, 180)] {
        let best = solved(&generated(generate::tight(storage).unwrap()), Algorithm::Best);
        assert_eq!((best.served, best.upper_bound, best.demand), (served, served, demand));
    }
    assert!([0, 1, 8, u64::MAX].into_iter().all(|storage| generate::tight(storage).is_err()));
}

#[test]
fn sizing_leaves_room_for_colors_that_are_only_kept() {
    let instance = Instance { keep_all: true, ..instance(&[(2, 10), (2, 10)], &[18, 1, 1, 0]) };
    assert_eq!(sizing::fewest_disks(&instance, 0), Ok(Some(Range { at_least: 3, enough: 3 })));
    assert_eq!(sizing::least_load(&instance), Ok(Some(Range { at_least: 18, enough: 18 })));
}

#[test]
fn zipf_demand_adds_up_for_any_skew() {
    assert_eq!(generate::zipf_demands(3, 110, 0.0), [60, 30, 20]);
    assert_eq!(generate::zipf_demands(3, 11, 1.0), [4, 4, 3]);
    assert_eq!(generate::zipf_demands(3, 9, -1e300), [9, 0, 0]);
    assert_eq!(generate::zipf_demands(3, 9, 1e300), [0, 0, 9]);
}

#[test]
fn the_figure_shows_the_window_above_the_optimum_and_below_the_bounds() {
    let points = figure::points(0.5);
    assert_eq!((points[3].window, points[3].best), (37.0 / 500.0, 11.0 / 500.0));
    for point in points {
        assert!(point.optimal && point.best <= point.window);
        assert!(point.window <= point.tight_bound && point.tight_bound < point.earlier_bound);
    }
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn everyone_is_served_exactly_when_the_numbers_split(numbers in prop::collection::vec(1..15u64, 6)) {
        let sum: u64 = numbers.iter().sum();
        let Ok(reduction) = generate::partition(&numbers) else {
            prop_assert_eq!(sum % 2, 1);
            return Ok(());
        };
        let part = |set: u32| (0..6).filter(|i| set >> i & 1 == 1).map(|i| numbers[i]).sum::<u64>();
        let splits = (0..64u32).any(|set| set.count_ones() == 3 && 2 * part(set) == sum);
        let best = solved(&generated(reduction), Algorithm::Best);
        prop_assert_eq!((best.unserved == 0, best.optimal), (splits, true));
    }

    #[test]
    fn the_fewest_disks_serve_everyone_and_one_fewer_does_not(instance in identical(8)) {
        let Range { at_least, enough } = sizing::fewest_disks(&instance, 0).unwrap().unwrap();
        let suffice = |count| serves_everyone(&instance, vec![Disk { count, ..instance.disks[0].clone() }]);
        prop_assert!(at_least == enough && suffice(enough) && (enough == 0 || !suffice(enough - 1)));
    }

    #[test]
    fn the_least_load_serves_everyone_and_one_less_does_not(instance in mixed()) {
        let suffices = |load| serves_everyone(&instance, instance.disks.iter().map(|disk| Disk::new(disk.storage, load)).collect());
        match sizing::least_load(&instance).unwrap() {
            Some(Range { at_least, enough }) => {
                prop_assert!(at_least == enough && suffices(enough) && (enough == 0 || !suffices(enough - 1)));
            }
            None => prop_assert!(!suffices(1000)),
        }
    }

    #[test]
    fn a_failure_leaves_the_least_cut_of_the_other_disks(instance in any_small(), keep_all: bool) {
        let instance = Instance { keep_all, ..instance };
        let copies = solved(&instance, Algorithm::SlidingWindow).assignments;
        let answer = failures::failures(&instance, &copies);
        for disk in 0..instance.disks.len() {
            let others: Vec<_> = copies.iter().filter(|copy| copy.disk != disk).map(|copy| Replica::new(copy.disk, copy.color)).collect();
            prop_assert_eq!(answer.served.0[disk] as u64, least_cut(&instance, &others));
            let lost = copies.iter().filter(|copy| others.iter().all(|other| other.color != copy.color));
            let listed = &answer.colors_lost.0[answer.starts.0[disk] as usize..answer.starts.0[disk + 1] as usize];
            prop_assert_eq!(lost.map(|copy| copy.color as f64).collect::<Vec<_>>(), listed);
        }
        prop_assert!(answer.exact && answer.worst_first.0.is_sorted_by_key(|&disk| answer.served.0[disk as usize]));
    }

    #[test]
    fn the_frames_are_the_positions_of_the_papers_window(instance in any_small()) {
        let tries = literal_tries(&instance);
        let at = |position, filled| frame::frame(&instance, position, filled);
        let mut filled = 0;
        for (index, expected) in tries.iter().enumerate() {
            let frame = at(index + 1, 0).unwrap();
            let inside: Vec<u64> = frame.bars.iter().filter(|bar| bar.is_inside).map(|bar| bar.clients).collect();
            prop_assert_eq!((frame.position, frame.positions), (index + 1, tries.len()));
            prop_assert_eq!(frame.sum, inside.iter().sum::<u64>());
            prop_assert_eq!(&(frame.disk, inside, frame.verdict, frame.served), expected);
            let board = frame.board.unwrap();
            prop_assert_eq!(assert_feasible(&instance, &board.copies), frame.served);
            let taken: u64 = frame.bars.iter().map(|bar| bar.taken).sum();
            prop_assert_eq!(taken, board.disks[frame.disk].clients);
            if matches!(frame.verdict, Verdict::Reaches | Verdict::Last) {
                filled += 1;
                prop_assert_eq!(at(0, filled).unwrap().position, frame.position);
            }
            prop_assert_eq!(frame.filled, filled);
        }
        let total = solved(&instance, Algorithm::SlidingWindow).served;
        prop_assert_eq!(at(usize::MAX, usize::MAX).map_or(0, |frame| frame.served), total);
    }

    #[test]
    fn a_turn_is_scored_as_brute_force_scores_it(
        instance in any_small(),
        picks in prop::collection::vec((0..4usize, 0..14usize), 0..10),
        keep_all: bool,
        max_moves in prop::option::of(0..2u64),
    ) {
        let exists = |&(disk, color): &(usize, usize)| disk < instance.disks.len() && color < instance.colors.len();
        let layout: Vec<_> = picks.into_iter().filter(exists).map(|(disk, color)| Replica::new(disk, color)).collect();
        let played = Instance { layout: layout.clone(), keep_all, max_moves, ..instance.clone() };
        let score = turn::score(&played, &mut None).unwrap().unwrap();
        let window = literal_tries(&instance).last().map_or(0, |last| last.3);
        prop_assert_eq!((score.yours, score.window, score.best), (least_cut(&instance, &layout), window, brute_force(&instance)));
        let held = |disk| (0..14).filter(|&color| layout.contains(&Replica::new(disk, color))).count() as u64;
        let fits = instance.disks.iter().enumerate().all(|(index, disk)| held(index) <= disk.storage);
        prop_assert_eq!(score.is_won, fits && !layout.is_empty() && score.yours == score.best);
        prop_assert_eq!(score.verdict.contains("beat"), fits && score.yours > window);
    }
}

#[test]
fn a_large_instance_has_one_position_for_each_disk_and_no_board() {
    let instance = zipf_fleet(1000, 3, 200, 0.5);
    let frame = frame::frame(&instance, 7, 0).unwrap();
    assert_eq!((frame.positions, frame.filled, frame.served, frame.verdict), (1000, 7, 1400, Verdict::Reaches));
    assert!(frame.board.is_none() && turn::score(&instance, &mut None).unwrap().is_none());
}

/// Section 2 of the paper, word for word. For each try: the disk, the window, the verdict and the clients served.
fn literal_tries(instance: &Instance) -> Vec<(usize, Vec<u64>, Verdict, u64)> {
    let mut disks: Vec<_> = instance.disks.iter().enumerate().filter(|(_, disk)| disk.is_usable()).collect();
    disks.sort_by_key(|(_, disk)| (disk.storage, disk.load));
    let (mut list, mut served, mut tries) = (instance.demands(), 0, Vec::new());
    for (index, disk) in disks {
        list.retain(|&clients| clients > 0);
        list.sort_unstable();
        for end in list.len().min(1)..=list.len() {
            let start = end.saturating_sub(disk.storage as usize);
            let window = list[start..end].to_vec();
            let sum: u64 = window.iter().sum();
            if sum < disk.load && end < list.len() {
                let verdict = if window.len() < disk.storage as usize { Verdict::Grows } else { Verdict::Slides };
                tries.push((index, window, verdict, served));
                continue;
            }
            served += sum.min(disk.load);
            tries.push((index, window, if sum < disk.load { Verdict::Last } else { Verdict::Reaches }, served));
            list.splice(start..end, [sum.saturating_sub(disk.load)]);
            break;
        }
    }
    tries
}
