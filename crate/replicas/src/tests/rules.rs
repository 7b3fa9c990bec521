//! The rules of real clusters: tiers, hosts, racks, fixed load, and nodes that are closed or down.

use std::collections::BTreeSet;

use diskfit_core::testing::seeded;
use proptest::{bool::weighted, prelude::*};

use super::{codes, color, layout, proposal, zoned};
use crate::{Balance, Color, Disk, Fixed, Instance, Replica, System, solve, verify};

fn clusters() -> impl Strategy<Value = Instance> {
    let states = (weighted(0.1), weighted(0.1), weighted(0.1));
    let disk = (6..20u64, 1..4u64, (0..3usize, 0..3usize, weighted(0.2)), prop::option::weighted(0.3, 0..8u64), states);
    let disks = (prop::collection::vec(disk, 2..7), 1..4usize).prop_map(|(disks, zones)| {
        let disk =
            |(storage, load, (zone, host, is_cold), fixed, (drain, closed, down)): (_, _, _, Option<u64>, _)| Disk {
                zone: Some(format!("{}", zone % zones)),
                host: (host > 0).then(|| format!("{host}")),
                tier: bool::then(is_cold, || "cold".into()),
                fixed: fixed.map(|amount| Fixed { copies: 1, size: amount.into(), demand: amount }),
                drain,
                closed,
                down,
                ..Disk::new(storage, load)
            };
        disks.into_iter().map(disk).collect::<Vec<_>>()
    });
    let color = (1..12u64, 1..6u64, prop::collection::vec(0..60usize, 1..5), weighted(0.1), weighted(0.1));
    let system = prop_oneof![Just(None), Just(Some(System::Kafka)), Just(Some(System::OpenSearch))];
    (disks, prop::collection::vec(color, 1..4), system, prop::option::of(0..5u64)).prop_map(
        |(disks, items, system, max_moves)| {
            let mut instance = Instance { system, max_moves, ..Instance::new(disks, []) };
            for (item, (demand, size, homes, lacks_one, pinned)) in items.into_iter().enumerate() {
                let homes: BTreeSet<usize> = homes.iter().map(|node| node % instance.disks.len()).collect();
                let copies = homes.len() as u64 + u64::from(lacks_one);
                instance.colors.push(Color { pinned, ..super::color(demand, size, copies) });
                instance.layout.extend(homes.into_iter().map(|node| Replica::new(node, item)));
            }
            instance
        },
    )
}

/// Every set of nodes that the manual's rules allow an item, apart from storage and moves, and whether it may move.
fn choices(instance: &Instance, item: usize) -> (Vec<Vec<usize>>, bool) {
    let (disks, color) = (&instance.disks, &instance.colors[item]);
    let homes: Vec<usize> = instance.layout.iter().filter(|copy| copy.color == item).map(|copy| copy.disk).collect();
    let tier = &disks[homes[0]].tier;
    let is_stuck = |&node: &usize| disks[node].tier != *tier || (disks[node].down && !disks[node].drain);
    let held = |tier: &Option<String>| -> u64 {
        let copies = instance.layout.iter().filter(|copy| disks[copy.disk].tier == *tier);
        copies.map(|copy| instance.colors[copy.color].size.bytes()).sum()
    };
    let is_full = |tier: &Option<String>| {
        let own = || disks.iter().filter(|disk| disk.tier == *tier);
        let room =
            |disk: &Disk| disk.storage.bytes().saturating_sub(disk.fixed.clone().unwrap_or_default().size.bytes());
        own().all(|disk| !disk.drain) && held(tier) > own().map(room).sum()
    };
    let is_left_alone = instance.system == Some(System::OpenSearch)
        && is_full(tier)
        && disks.iter().any(|disk| held(&disk.tier) > 0 && !is_full(&disk.tier));
    if color.pinned || is_left_alone || homes.iter().any(is_stuck) || homes.iter().all(|&node| disks[node].down) {
        return (vec![homes], false);
    }
    let usable: Vec<usize> = (0..disks.len()).filter(|&it| disks[it].tier == *tier && disks[it].is_open()).collect();
    let zones = |nodes: &[usize]| nodes.iter().map(|&node| &disks[node].zone).collect::<BTreeSet<_>>().len();
    let most = |nodes: &[usize], same: &dyn Fn(&Disk, &Disk) -> bool| {
        nodes.iter().map(|&a| nodes.iter().filter(|&&b| a == b || same(&disks[a], &disks[b])).count()).max()
    };
    let counted = if instance.system == Some(System::OpenSearch) { (0..disks.len()).collect() } else { usable.clone() };
    let copies = color.copies as usize;
    let subset = |set: u32| usable.iter().copied().filter(|node| set >> node & 1 == 1).collect::<Vec<_>>();
    let mut sets: Vec<Vec<usize>> = (0..1 << disks.len()).map(subset).filter(|set| set.len() == copies).collect();
    sets.sort();
    sets.dedup();
    sets.retain(|set| most(set, &|a, b| a.zone == b.zone) <= Some(copies.div_ceil(zones(&counted))));
    let on_one_host =
        |set: &Vec<usize>| most(set, &|a, b| a.host.is_some() && (&a.host, &a.zone) == (&b.host, &b.zone));
    let least = sets.iter().map(on_one_host).min();
    sets.retain(|set| Some(on_one_host(set)) == least);
    sets.retain(|set| instance.system != Some(System::Kafka) || zones(set) == zones(&usable).min(copies));
    sets.retain(|set| set.iter().all(|node| !disks[*node].closed || homes.contains(node)));
    (sets, true)
}

/// Every placement, as the nodes of each item, with its peak.
fn placements(instance: &Instance) -> Vec<(Vec<Vec<usize>>, f64)> {
    let Instance { disks, colors, layout, .. } = instance;
    let (choices, may_move): (Vec<_>, Vec<_>) = (0..colors.len()).map(|item| choices(instance, item)).unzip();
    let all = choices.iter().fold(vec![Vec::new()], |starts: Vec<Vec<Vec<usize>>>, sets| {
        starts
            .iter()
            .flat_map(|start| sets.iter().map(|set| [&start[..], std::slice::from_ref(set)].concat()))
            .collect()
    });
    let judged = |holders: Vec<Vec<usize>>| {
        let (mut peak, mut moves) = (0.0f64, 0);
        for (node, disk) in disks.iter().enumerate().filter(|(_, disk)| disk.is_open()) {
            let items = || (0..colors.len()).filter(|&item| holders[item].contains(&node));
            let fixed = disk.fixed.as_ref().map_or(0, |fixed| fixed.demand);
            let size = fixed + items().map(|item| colors[item].size.bytes()).sum::<u64>();
            if size > disk.storage.bytes() && items().any(|item| may_move[item]) {
                return None;
            }
            peak = peak.max((fixed + items().map(|item| colors[item].demand).sum::<u64>()) as f64 / disk.load as f64);
            moves += items().filter(|&item| !layout.contains(&Replica::new(node, item))).count() as u64;
        }
        (moves <= instance.max_moves.unwrap_or(99)).then_some((holders, peak))
    };
    all.into_iter().filter_map(judged).collect()
}

/// Nodes that are nearly full, so that many moves have to wait for others.
fn full_clusters() -> impl Strategy<Value = Instance> {
    (3..6usize, prop::collection::vec(15..36u64, 8..16), 0..12u64, prop::option::of(1..8u64)).prop_map(
        |(nodes, sizes, spare, max_moves)| {
            let fullest = (0..nodes).map(|node| sizes.iter().skip(node).step_by(nodes).sum::<u64>()).max().unwrap();
            let disks = (0..nodes).map(|node| Disk { name: Some(format!("n{node}")), ..Disk::new(fullest + spare, 1) });
            let shard = |(item, &size): (usize, _)| Color { name: Some(format!("a/{item}")), ..color(1, size, 1) };
            let layout = (0..sizes.len()).map(|item| Replica::new(item % nodes, item)).collect();
            let (balance, system) = (Balance::Bytes, Some(System::OpenSearch));
            Instance { layout, max_moves, balance, system, ..Instance::new(disks, sizes.iter().enumerate().map(shard)) }
        },
    )
}

proptest! {
    #![proptest_config(seeded(4_000))]

    #[test]
    fn the_answer_is_one_of_the_placements_that_the_rules_allow(instance in clusters()) {
        let (solution, placements) = (solve(&instance).unwrap(), placements(&instance));
        prop_assert_eq!(solution.possible, !placements.is_empty());
        if solution.possible {
            let nodes_of = |item| solution.assignments.iter().filter(|it| it.color == item).map(|it| it.disk).collect();
            let holders: Vec<Vec<usize>> = (0..instance.colors.len()).map(nodes_of).collect();
            prop_assert!(placements.contains(&(holders, solution.peak)));
            let lowest = placements.iter().map(|placement| placement.1).fold(f64::INFINITY, f64::min);
            prop_assert!(solution.peak_bound <= lowest);
            let shares_moves = instance.max_moves.is_some() && codes(&solution).contains(&"tiers");
            prop_assert!(solution.peak == lowest || shares_moves || codes(&solution).contains(&"moves_blocked"));
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn moves_are_written_only_if_they_lower_the_peak_and_the_result_is_where_they_end(instance in full_clusters()) {
        let (solution, storage) = (solve(&instance).unwrap(), instance.disks[0].storage.bytes());
        let size = |item: usize| instance.colors[item].size.bytes();
        let mut sizes = vec![0; instance.disks.len()];
        instance.layout.iter().for_each(|copy| sizes[copy.disk] += size(copy.color));
        let today = sizes.iter().copied().max();
        for batch in solution.moves.chunk_by(|a, b| a.batch == b.batch) {
            batch.iter().for_each(|step| sizes[step.to.unwrap()] += size(step.color));
            prop_assert!(sizes.iter().all(|&size| size <= storage));
            batch.iter().for_each(|step| sizes[step.from.unwrap()] -= size(step.color));
        }
        let reached = sizes.iter().copied().max();
        prop_assert!(solution.moves.is_empty() || reached < today);
        prop_assert_eq!(solution.peak, reached.unwrap() as f64 / storage as f64);
    }
}

#[test]
fn each_tier_is_evened_out_by_itself_and_they_share_the_moves() {
    let tier = |name: &str| Disk { tier: Some(name.into()), ..Disk::new(999, 1) };
    let colors = [50, 50, 50, 50, 1, 1, 1, 1].map(|demand| color(demand, 1, 1));
    let instance = Instance {
        layout: layout(&[&[0], &[0], &[0], &[0], &[2], &[2], &[2], &[2]]),
        ..Instance::new(["hot", "hot", "cold", "Cold "].map(tier), colors)
    };
    let loads = |max_moves| -> Vec<u64> {
        solve(&Instance { max_moves, ..instance.clone() }).unwrap().disks.iter().map(|disk| disk.after.load).collect()
    };
    assert_eq!([loads(None), loads(Some(2))], [[100, 100, 2, 2], [150, 50, 3, 1]]);
}

#[test]
fn a_tier_past_its_watermark_does_not_hold_up_the_others() {
    let tier = |name: &str| Disk { tier: Some(name.into()), ..Disk::new(10, 1) };
    let mut instance = Instance {
        layout: layout(&[&[0], &[0], &[2]]),
        system: Some(System::OpenSearch),
        ..Instance::new(["hot", "hot", "warm"].map(tier), [4, 4, 11].map(|size| color(1, size, 1)))
    };
    let solution = solve(&instance).unwrap();
    assert!(solution.moves.iter().map(|step| step.to).eq([Some(1)]) && codes(&solution).contains(&"tier_full"));
    instance.disks.push(Disk { storage: 20.into(), ..tier("warm") });
    assert_eq!(solve(&instance).unwrap().disks[3].after.copies, 1);
}

#[test]
fn zones_that_differ_by_case_or_spaces_are_one() {
    let disks = ["eu west", "EU West ", "euwest", "north"].map(|zone| zoned(9, zone));
    let solution = solve(&Instance::new(disks, [color(1, 1, 2), color(1, 1, 2)])).unwrap();
    assert_eq!(solution.disks[3].after.copies, 2);
}

#[test]
fn a_new_node_gets_a_part_of_each_index() {
    let shard = |item: usize| Color { name: Some(format!("index{}/{}", item / 6, item % 6)), ..color(1, 1, 1) };
    let layout = (0..24).map(|item| Replica::new(item % 2, item)).collect();
    let solution = solve(&Instance { layout, ..Instance::new(vec![Disk::new(99, 1); 3], (0..24).map(shard)) }).unwrap();
    let mut counts = [[0; 3]; 4];
    solution.assignments.iter().for_each(|copy| counts[copy.color / 6][copy.disk] += 1);
    assert_eq!((counts, solution.new_copies), ([[2; 3]; 4], 8));
}

#[test]
fn the_checker_holds_each_rule_of_a_real_cluster() {
    let instance = Instance {
        layout: layout(&[&[0, 1, 2, 4]]),
        system: Some(System::Kafka),
        ..Instance::new(["a", "a", "b", "b", "c", "c"].map(|zone| zoned(9, zone)), [color(1, 1, 4)])
    };
    let good = solve(&instance).unwrap();
    let verdict = |holders: &[usize], change: &dyn Fn(&mut Instance)| {
        let mut instance = instance.clone();
        change(&mut instance);
        let proposal = verify::Proposal { assignments: &layout(&[holders]), new_copies: 1, ..proposal(&good) };
        verify::check(&instance, &proposal, false).err().unwrap_or_default()
    };
    let moved = |change: &dyn Fn(&mut Instance)| verdict(&[0, 1, 3, 4], change);
    assert_eq!(moved(&|_| {}), "");
    assert_eq!(verdict(&[0, 1, 2, 3], &|_| {}), "a rack has no copy of a partition");
    assert_eq!(moved(&|it| it.disks[3].closed = true), "a closed node gets a new copy");
    assert_eq!(moved(&|it| it.disks[3].down = true), "a node that is drained or down gets a copy");
    assert_eq!(moved(&|it| it.disks[3].tier = Some("cold".into())), "a copy leaves its tier");
    assert_eq!(
        moved(&|it| it.disks[3].fixed = Some(Fixed { size: 9.into(), ..Fixed::default() })),
        "a node is overfull"
    );
    assert_eq!(moved(&|it| it.colors[0].pinned = true), "an item that cannot move has moved");
    let share_a_host = |it: &mut Instance| it.disks[..2].iter_mut().for_each(|disk| disk.host = Some("h".into()));
    assert_eq!(moved(&share_a_host), "a host has too many copies of an item");
}
