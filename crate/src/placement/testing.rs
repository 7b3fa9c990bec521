//! Slow, literal models and small random instances, shared by the tests of this folder.

use std::collections::{HashMap, HashSet};

use proptest::prelude::*;

use super::{Algorithm, Color, Disk, Instance, Solution, problem::expand, solve};

pub(super) fn instance(disks: &[(u64, u64)], demands: &[u64]) -> Instance {
    Instance::new(
        disks.iter().map(|&(storage, load)| Disk::new(storage, load)),
        demands.iter().copied().map(Color::new),
    )
}

pub(super) fn identical(most_load: u64) -> impl Strategy<Value = Instance> {
    with_demands((1..4usize, 1..4u64, 1..=most_load).prop_map(|(count, storage, load)| vec![(storage, load); count]))
}

pub(super) fn uniform() -> impl Strategy<Value = Instance> {
    let disks = (prop::collection::vec(1..4u64, 1..5), 1..4u64);
    with_demands(disks.prop_map(|(storages, ratio)| storages.iter().map(|&c| (c, c * ratio)).collect()))
}

pub(super) fn mixed() -> impl Strategy<Value = Instance> {
    with_demands(prop::collection::vec((0..4u64, 0..12u64), 0..5))
}

pub(super) fn any_small() -> impl Strategy<Value = Instance> {
    prop_oneof![identical(10), uniform(), mixed()]
}

/// About as many colors as slots, and about as many clients as load, since those instances are the hard ones.
fn with_demands(disks: impl Strategy<Value = Vec<(u64, u64)>>) -> impl Strategy<Value = Instance> {
    (disks, prop::collection::vec(0..12u64, 14), 0..4usize).prop_map(|(disks, draws, extra)| {
        let (slots, load) = disks.iter().fold((0, 0), |sum, disk| (sum.0 + disk.0 as usize, sum.1 + disk.1));
        let weights: Vec<u64> = draws[..(slots + extra).saturating_sub(1)].iter().map(|draw| draw.pow(3)).collect();
        let total = weights.iter().sum::<u64>().max(1);
        instance(&disks, &weights.iter().map(|weight| (weight * load).div_ceil(total)).collect::<Vec<_>>())
    })
}

/// The optimum, by trying every number of clients of every color on every disk.
pub(super) fn brute_force(instance: &Instance) -> u64 {
    let mut states = HashSet::from([instance.demands()]);
    for disk in expand(&instance.disks) {
        let mut next = HashSet::new();
        for mut left in states {
            fill_every_way(&mut left, 0, disk.storage, disk.load, &mut next);
        }
        states = next;
    }
    instance.demands().iter().sum::<u64>() - states.iter().map(|left| left.iter().sum::<u64>()).min().unwrap()
}

fn fill_every_way(left: &mut [u64], from: usize, slots: u64, room: u64, states: &mut HashSet<Vec<u64>>) {
    let mut sorted = left.to_vec();
    sorted.sort_unstable();
    states.insert(sorted);
    for color in (from..left.len()).filter(|_| slots > 0) {
        // Colors with equal demand are interchangeable.
        if color > from && left[color] == left[color - 1] {
            continue;
        }
        for clients in 1..=left[color].min(room) {
            left[color] -= clients;
            fill_every_way(left, color + 1, slots - 1, room - clients, states);
            left[color] += clients;
        }
    }
}

/// Solves with one algorithm, and asserts that the solution is feasible and adds up.
pub(super) fn solved(instance: &Instance, algorithm: Algorithm) -> Solution {
    let solution = solve(&Instance { algorithm, ..instance.clone() }).unwrap();
    assert_valid(instance, &solution);
    solution
}

pub(super) fn assert_valid(instance: &Instance, solution: &Solution) {
    let disks = expand(&instance.disks);
    let mut held = vec![HashMap::new(); disks.len()];
    let mut left = instance.demands();
    for copy in &solution.assignments {
        assert!(copy.clients > 0 && held[copy.disk].insert(copy.color, copy.clients).is_none());
        left[copy.color] = left[copy.color].checked_sub(copy.clients).expect("served beyond its demand");
    }
    for ((disk, held), used) in disks.iter().zip(&held).zip(&solution.disks) {
        assert_eq!((used.colors, used.clients), (held.len() as u64, held.values().sum()));
        assert!(used.colors <= disk.storage && used.clients <= disk.load);
    }
    assert_eq!(solution.served, solution.assignments.iter().map(|copy| copy.clients).sum::<u64>());
    assert_eq!(solution.unserved, left.iter().sum::<u64>());
    assert!(solution.shortfalls.iter().all(|short| short.clients == left[short.color]));
    assert_eq!(solution.served + solution.gap, solution.upper_bound);
}
