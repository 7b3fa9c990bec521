//! Tiny instances of every shape, against a list of all their placements.

use diskfit_core::{share::Share, testing::seeded};
use proptest::prelude::*;

use super::color;
use crate::{Balance, Disk, Instance, Replica, bounds, cluster::Cluster, solve};

fn instances() -> impl Strategy<Value = Instance> {
    let disk =
        (prop_oneof![Just(9), 0..14u64], prop_oneof![3 => Just(2), 1 => 1..5u64], 0..3usize, prop::bool::weighted(0.1));
    let disks = (prop::collection::vec(disk, 1..6), 1..4usize).prop_map(|(disks, zones)| {
        let disk = |(storage, load, zone, drain)| Disk {
            zone: Some(format!("{}", zone % zones)),
            drain,
            ..Disk::new(storage, load)
        };
        disks.into_iter().map(disk).collect::<Vec<_>>()
    });
    let colors = prop::collection::vec((0..12u64, 0..5u64, prop_oneof![Just(1), 1..4u64]), 1..5);
    let copies = prop_oneof![1 => Just(Vec::new()), 2 => prop::collection::vec((0..60usize, 0..60usize), 1..10)];
    let balance = prop_oneof![4 => Just(Balance::Load), 1 => Just(Balance::Bytes), 1 => Just(Balance::Count)];
    (disks, colors, copies, prop::option::of(0..5u64), balance).prop_map(
        |(disks, colors, copies, max_moves, balance)| {
            let layout =
                copies.iter().map(|(disk, item)| Replica::new(disk % disks.len(), item % colors.len())).collect();
            let colors = colors.into_iter().map(|(demand, size, copies)| color(demand, size, copies));
            Instance { layout, max_moves, balance, ..Instance::new(disks, colors) }
        },
    )
}

/// The lowest peak of all placements that extend `placed`, and the fewest new copies at it.
fn best(instance: &Instance, item: usize, placed: &mut Vec<Replica>) -> Option<(Share, usize)> {
    let Instance { disks, colors, layout, balance, .. } = instance;
    let Some(color) = colors.get(item) else {
        let weights = instance.weights();
        let on = |node: usize| placed.iter().filter(move |copy| copy.disk == node).map(|copy| &colors[copy.color]);
        let fits =
            (0..disks.len()).all(|node| on(node).map(|it| it.size.bytes()).sum::<u64>() <= disks[node].storage.bytes());
        let share = |node: usize| Share::new(on(node).map(|it| balance.demand(it)).sum(), weights[node]);
        let moves = placed.iter().filter(|copy| !layout.is_empty() && !layout.contains(copy)).count();
        return (0..disks.len())
            .map(share)
            .max()
            .zip(Some(moves))
            .filter(|_| fits && moves as u64 <= instance.max_moves.unwrap_or(99));
    };
    let zones =
        disks.iter().filter(|disk| !disk.drain).map(|disk| &disk.zone).collect::<std::collections::BTreeSet<_>>();
    let with_set = |set: u32| {
        let nodes: Vec<usize> = (0..disks.len()).filter(|node| set >> node & 1 == 1).collect();
        let in_zone = |node: usize| nodes.iter().filter(|&&other| disks[other].zone == disks[node].zone).count() as u64;
        if nodes.iter().any(|&node| disks[node].drain || in_zone(node) > color.copies.div_ceil(zones.len() as u64)) {
            return None;
        }
        placed.extend(nodes.iter().map(|&node| Replica::new(node, item)));
        let found = best(instance, item + 1, placed);
        placed.truncate(placed.len() - nodes.len());
        found
    };
    (0..1u32 << disks.len()).filter(|set| u64::from(set.count_ones()) == color.copies).filter_map(with_set).min()
}

proptest! {
    #![proptest_config(seeded(3_000))]

    #[test]
    fn the_peak_and_then_the_moves_are_the_least(mut instance in instances(), is_regular in any::<bool>()) {
        // A random layout seldom obeys the rules, so half are replaced by a placement that ignores the demands.
        if is_regular {
            let by_count = Instance { balance: Balance::Count, layout: Vec::new(), ..instance.clone() };
            instance.layout = solve(&by_count).unwrap().assignments;
        }
        let (solution, expected) = (solve(&instance).unwrap(), best(&instance, 0, &mut Vec::new()));
        prop_assert_eq!(solution.possible.then_some((solution.peak, solution.new_copies)), expected.map(|(peak, moves)| (peak.value(), moves)));
        prop_assert_eq!(solution.optimal, solution.possible);
        if let Some((peak, _)) = expected {
            prop_assert!(bounds::peak(&Cluster::new(&instance).tiers[0], instance.move_limit()).0 <= peak);
        }
        for remedy in solution.remedies {
            let (disks, max_moves) = (remedy.disks.unwrap_or(instance.disks.clone()), remedy.max_moves.or(instance.max_moves));
            let mended = Instance { disks, max_moves, ..instance.clone() };
            prop_assert!(solve(&mended).unwrap().possible, "{}", remedy.label);
        }
    }
}
