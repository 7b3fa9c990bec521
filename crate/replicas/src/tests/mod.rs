//! The solver against brute force, and on clusters of real size.

mod commands;
mod exhaustive;
mod rules;

use diskfit_core::ErrorCode;

use crate::{Balance, Color, Disk, Instance, Move, Replica, Solution, questions::curve, solve, verify};

fn color(demand: u64, size: u64, copies: u64) -> Color {
    Color { size: size.into(), copies, ..Color::new(demand) }
}

fn zoned(storage: u64, zone: &str) -> Disk {
    Disk { zone: Some(zone.into()), ..Disk::new(storage, 1) }
}

/// From the nodes of each item.
fn layout(holders: &[&[usize]]) -> Vec<Replica> {
    (0..).zip(holders).flat_map(|(item, nodes)| nodes.iter().map(move |&node| Replica::new(node, item))).collect()
}

fn proposal(solution: &Solution) -> verify::Proposal<'_> {
    let Solution { ref assignments, new_copies, peak, peak_bound, ref moves, .. } = *solution;
    verify::Proposal { assignments, new_copies, peak, peak_bound, moves }
}

fn codes(solution: &Solution) -> Vec<&str> {
    solution.findings.iter().map(|finding| finding.code.as_str()).collect()
}

/// Skewed items in two copies, dealt out in turn over the first `used` of `nodes` in three zones.
fn cluster(nodes: usize, used: usize, items: usize) -> Instance {
    let disks = (0..nodes).map(|node| zoned(700 * items as u64 / used as u64, ["a", "b", "c"][node % 3]));
    let colors = (0..items as u64).map(|rank| color(1_000_000 / (rank + 30), 1 + rank * 7919 % 500, 2));
    let layout = (0..2 * items).map(|copy| Replica::new(copy % used, copy / 2)).collect();
    Instance { layout, ..Instance::new(disks, colors) }
}

#[test]
fn a_large_cluster_ends_close_to_the_mean() {
    let solution = solve(&Instance { layout: Vec::new(), ..cluster(60, 60, 3_000) }).unwrap();
    assert!(solution.peak <= 1.0002 * solution.mean, "{}", solution.headline.figure);
}

#[test]
fn new_nodes_get_their_share_and_nothing_else_moves() {
    let solution = solve(&Instance { balance: Balance::Count, ..cluster(12, 9, 180) }).unwrap();
    assert_eq!((solution.peak, solution.optimal, solution.new_copies), (30.0, true, 90));
}

#[test]
fn a_drained_node_is_emptied_and_counts_toward_no_zone() {
    let disks = [zoned(9, "a"), zoned(9, "a"), Disk { drain: true, ..zoned(9, "b") }];
    let solution = solve(&Instance { layout: layout(&[&[0, 2]]), ..Instance::new(disks, [color(1, 1, 2)]) }).unwrap();
    assert_eq!(solution.moves, [Move { color: 0, from: Some(2), to: Some(1), batch: 0 }]);
}

#[test]
fn full_nodes_trade_copies_over_a_third() {
    let full = [Disk::new(4, 1), Disk::new(4, 10)];
    let mut instance =
        Instance { layout: layout(&[&[0], &[1]]), ..Instance::new(full, [color(10, 4, 1), color(1, 4, 1)]) };
    let stuck = solve(&instance).unwrap();
    assert_eq!((codes(&stuck)[0], stuck.moves.len()), ("moves_blocked", 0));
    let today = solve(&Instance { max_moves: Some(0), ..instance.clone() }).unwrap();
    assert_eq!((stuck.headline.figure, stuck.headline.aside), (today.headline.figure, None));

    instance.disks.iter_mut().for_each(|disk| disk.load *= 100);
    instance.disks.push(Disk::new(4, 1));
    let solution = solve(&instance).unwrap();
    assert!(solution.headline.aside.as_ref().unwrap().starts_with("after the moves"));
    assert!(codes(&solution).contains(&"detours"));
    assert_eq!((solution.new_copies, solution.moves.len()), (2, 3));
}

#[test]
fn the_curve_falls_and_names_the_few_moves_that_give_most() {
    let curve = curve(&cluster(9, 9, 40), &mut None).unwrap();
    assert!(curve.points.is_sorted_by(|a, b| a.moves < b.moves && a.excess > b.excess));
    let (bargain, last) = (curve.bargain.unwrap(), curve.points.last().unwrap());
    assert!(curve.points[0].moves == 0 && bargain.gain >= 0.8 && bargain.point.moves < last.moves);
}

#[test]
fn what_does_not_fit_says_why_and_what_would() {
    let labels = |disks: &[Disk], item| -> Vec<String> {
        let solution = solve(&Instance::new(disks.to_vec(), [item])).unwrap();
        assert!(!solution.possible);
        solution.remedies.into_iter().map(|remedy| remedy.label).collect()
    };
    let lopsided = labels(&[zoned(9, "a"), zoned(9, "a"), zoned(9, "a"), zoned(9, "b")], color(1, 1, 4));
    assert!(matches!(&lopsided[..], [add] if add.contains("1 node") && add.contains("“b”")), "{lopsided:?}");
    let small = labels(&[Disk::new(9, 1), Disk::new(4, 1)], color(1, 6, 2));
    assert!(matches!(&small[..], [add, grow] if add.contains("1 node") && grow.contains(" 2 ")), "{small:?}");
}

#[test]
fn the_checker_refuses_each_broken_rule() {
    let disks = [zoned(2, "a"), zoned(2, "a"), zoned(2, "b"), zoned(1, "b")];
    let instance = Instance {
        layout: layout(&[&[0, 2], &[0]]),
        max_moves: Some(1),
        ..Instance::new(disks, [color(1, 1, 2), color(1, 2, 1)])
    };
    let good = solve(&instance).unwrap();
    let verdict = |holders: &[&[usize]]| {
        verify::check(&instance, &verify::Proposal { assignments: &layout(holders), ..proposal(&good) }, true)
    };
    assert_eq!(verify::check(&instance, &proposal(&good), true), Ok(()));
    assert_eq!(verdict(&[&[0, 1], &[2]]), Err("a zone has too many copies of an item"));
    assert_eq!(verdict(&[&[0, 2], &[3]]), Err("a node is overfull"));
    assert_eq!(verdict(&[&[0], &[1]]), Err("an item has the wrong number of copies"));
    assert_eq!(verdict(&[&[1, 3], &[0]]), Err("there are too many moves"));
    let miscounted = verify::Proposal { new_copies: 9, ..proposal(&good) };
    assert_eq!(verify::check(&instance, &miscounted, true), Err("the new copies are miscounted"));
    let unmoved = verify::Proposal { moves: &[], ..proposal(&good) };
    assert_eq!(verify::check(&instance, &unmoved, true), Err("the moves do not lead to the placement"));
}

#[test]
fn refusals_name_the_field() {
    let refusal = |disk: Disk, color: Color| {
        solve(&Instance::new([disk], [color])).map_err(|it| (it.code(), it.path().to_owned()))
    };
    let (disk, invalid, too_large) = (Disk::new(1, 1), ErrorCode::Invalid, ErrorCode::TooLarge);
    assert_eq!(refusal(Disk::new(1, 0), Color::new(1)), Err((invalid, "disks[0].load".into())));
    assert_eq!(refusal(disk.clone(), color(1, 1, 0)), Err((invalid, "colors[0].copies".into())));
    assert_eq!(refusal(disk.clone(), color(1, 1, u64::MAX)), Err((too_large, "colors[0].copies".into())));
    assert_eq!(refusal(Disk { count: 1_001, ..disk }, Color::new(1)), Err((too_large, "disks[0].count".into())));
}

#[test]
fn half_an_instance_asks_for_the_other_half() {
    assert_eq!(codes(&solve(&Instance::new([Disk::new(1, 1)], [])).unwrap()), ["no_items"]);
    assert_eq!(codes(&solve(&Instance::new([], [Color::new(1)])).unwrap()), ["no_disks"]);
}
