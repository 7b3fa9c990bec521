use std::collections::HashMap;

use diskfit_core::testing::seeded;
use proptest::prelude::*;

use super::*;

/// The amounts before the first step and after each, taken one step at a time.
fn literal_greedy(amounts: &[u64], unit: u64, width: usize) -> Vec<Vec<u64>> {
    let mut states = vec![amounts.to_vec()];
    loop {
        let mut state = states.last().unwrap().clone();
        let mut order: Vec<usize> = (0..state.len()).filter(|&i| state[i] >= unit).collect();
        if order.len() < width {
            return states;
        }
        order.sort_by_key(|&i| std::cmp::Reverse(state[i]));
        order[..width].iter().for_each(|&i| state[i] -= unit);
        states.push(state);
    }
}

/// The most steps over every choice of containers at every step.
fn most_steps(state: Vec<u64>, width: u32, known: &mut HashMap<Vec<u64>, u64>) -> u64 {
    if let Some(&steps) = known.get(&state) {
        return steps;
    }
    let choices = (0u32..1 << state.len()).filter(|choice| choice.count_ones() == width);
    let after = |choice: u32| state.iter().zip(0..).map(|(c, i)| c.checked_sub((choice >> i & 1).into())).collect();
    let steps = choices.filter_map(after).map(|next| 1 + most_steps(next, width, known)).max().unwrap_or(0);
    known.insert(state, steps);
    steps
}

#[test]
fn a_container_larger_than_the_others_together_bounds_a_mirror() {
    let solution = solve(&Instance::new([3, 9, 2], 2)).unwrap();
    assert_eq!(solution.bounds.iter().map(|row| row.steps).collect::<Vec<_>>(), [7, 5]);
    assert_eq!((solution.steps, solution.bounding_container, solution.left), (5, Some(1), vec![0, 4, 0]));
}

#[test]
fn a_width_beyond_the_containers_makes_no_steps() {
    assert_eq!(solve(&Instance::new([5, 5], 1 << 50)).unwrap().steps, 0);
    assert_eq!(solve(&Instance::new([], 1)).unwrap().steps, 0);
}

#[test]
fn the_largest_sizes_are_exact() {
    let half = limits::TOTAL / 2;
    assert_eq!(solve(&Instance::new([half, half, 1], 2)).unwrap().steps, half);
    assert_eq!(solve(&Instance::new([half, half, 2], 2)).unwrap_err().path(), "containers");
}

#[test]
fn a_stripe_without_the_large_container_lowers_the_bound() {
    let turn = turn::play(&[9, 3, 2], 2, &[0, 0, 1, 2, 7, 0]);
    assert_eq!((turn.stripes, turn.picked, turn.reachable, turn.best), (vec![vec![1, 2]], vec![0], 4, 5));
    let fell = "Stripe 1 left out container 1, which the others cannot empty, so the bound fell from 5 to 4.";
    assert_eq!(turn.verdict, format!("{fell} Pick 1 more container for stripe 2."));
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn no_order_of_steps_beats_the_bound(containers in prop::collection::vec(0..6u64, 0..6), width in 1..6u32) {
        let solution = solve(&Instance::new(containers.clone(), width.into())).unwrap();
        prop_assert_eq!(solution.steps, most_steps(containers, width, &mut HashMap::new()));
        prop_assert_eq!(Some(solution.steps), solution.bounds.iter().map(|row| row.steps).min());
    }

    #[test]
    fn a_turn_can_reach_what_brute_force_reaches(
        containers in prop::collection::vec(0..6u64, 0..6), width in 1..5u32, picks in prop::collection::vec(0..6usize, 0..14),
    ) {
        let turn = turn::play(&containers, width.into(), &picks);
        let used = |i: usize| turn.stripes.iter().filter(|stripe| stripe.contains(&i)).count() as u64;
        let left: Vec<u64> = containers.iter().enumerate().map(|(i, size)| size - used(i)).collect();
        prop_assert_eq!(&turn.left, &left);
        prop_assert_eq!(turn.reachable, turn.stripes.len() as u64 + most_steps(left, width, &mut HashMap::new()));
        prop_assert!(!turn.verdict.contains(" , "), "a wasted stripe names what it left out: {}", turn.verdict);
    }

    #[test]
    fn playing_the_listed_stripes_wastes_nothing(containers in prop::collection::vec(0..9u64, 0..6), width in 1..5u64) {
        let solution = solve(&Instance::new(containers.clone(), width)).unwrap();
        let turn = turn::play(&containers, width, &solution.stripes.concat());
        prop_assert_eq!((turn.is_over, turn.stripes.len() as u64, turn.left), (true, solution.steps, solution.left));
    }

    #[test]
    fn skipping_ahead_equals_going_step_by_step(
        amounts in prop::collection::vec(0..60u64, 1..9), unit in 1..5u64, width in 1..6u64,
    ) {
        let states = literal_greedy(&amounts, unit, width as usize);
        let units: Vec<u64> = amounts.iter().map(|amount| amount / unit).collect();
        prop_assert_eq!(bound::steps(&units, width), states.len() as u64 - 1);
        for (state, step) in states.iter().zip(0..) {
            let taken = greedy::taken(&amounts, unit, width, step);
            prop_assert_eq!(state, &amounts.iter().zip(taken).map(|(a, t)| a - t * unit).collect::<Vec<_>>());
        }
    }
}
