//! What a lecture sees: structures, words and the quiz.

use diskfit_core::testing::seeded;
use proptest::prelude::*;

use super::{any_instance, disk, questions::frame};
use crate::{
    Instance,
    MethodName::{self, Contiguous, Fat},
    literal::Model,
    operation::Action,
    questions::quiz::{Asking, Exercise, Expected, exercise},
    solve,
};

fn lecture() -> Instance {
    disk(100, 20, "c:280 c:380 c:250 e:0:2 a:0:450 d:1 c:850 c:900")
}

fn quiz(instance: &Instance, methods: &[MethodName], seed: u64) -> Vec<Exercise> {
    let ask =
        |round| exercise(instance, &instance.operations().unwrap(), methods, Asking::Blocks, seed, round).unwrap();
    (0..ask(0).map_or(0, |first| first.rounds)).filter_map(ask).collect()
}

#[test]
fn an_access_shows_the_way_to_its_block() {
    let ways = frame(&lecture(), 5, 20, None).methods.into_iter().map(|picture| picture.detail.unwrap());
    let ways: Vec<_> = ways.map(|detail| (detail.path, detail.found.unwrap())).collect();
    let chain = (vec![0, 1, 2, 10, 11], 11);
    assert_eq!(ways, [(vec![], 4), chain.clone(), chain, (vec![0], 14), (vec![0, 10], 11), (vec![], 11)]);
}

#[test]
fn the_directory_tells_which_files_compaction_moved() {
    let directory = &frame(&lecture(), 4, 20, None).methods[0].directory;
    let starts: Vec<_> = directory.iter().map(|entry| (entry.moved_from, entry.data.first.first().unwrap())).collect();
    assert_eq!(starts, [(None, 0), (Some(3), 5), (Some(7), 9)]);
}

#[test]
fn each_operation_is_told_with_its_own_numbers() {
    for (step, method, ending) in [
        (4, Contiguous, "compaction moves 7 blocks to make room. It now holds blocks 0–4."),
        (5, Contiguous, "that is block 0 + 4 = 4."),
        (5, Fat, "0 → 1 → 2 → 10 → 11: 4 hops."),
        (6, Fat, "File 1 gives back blocks 3–6. That clears 4 pointers."),
        (7, Fat, "File 3 needs 9 blocks. It takes the lowest free space, blocks 3–6 and 12–16, as a chain."),
        (8, Fat, "Rejected: it needs 9 blocks, and the disk has 2 free blocks."),
    ] {
        let story = &frame(&lecture(), step, 20, None).methods[method as usize].story;
        assert!(story.ends_with(ending), "{story}");
    }
}

#[test]
fn the_line_of_a_step_passes_over_comments_and_blank_lines() {
    let instance = Instance::new(64, "# one\r\nc:1\r\r  // two\nd:0 # three\n");
    assert_eq!([0, 1, 2, 9].map(|step| frame(&instance, step, 20, None).line), [None, Some(2), Some(5), Some(5)]);
}

#[test]
fn the_present_operation_is_among_those_listed() {
    let instance = disk(8, 8, &"c:1 ".repeat(30));
    assert!((1..=30).all(|step| frame(&instance, step, 8, None).nearby.iter().any(|listed| listed.step == step)));
}

#[test]
fn a_seed_gives_the_quiz_that_old_links_expect() {
    let instance = disk(100, 20, &"c:280 a:0:250 ".repeat(6));
    let steps = |seed| quiz(&instance, &[Contiguous, Fat], seed).iter().map(|asked| asked.step).collect::<Vec<_>>();
    assert_eq!([steps(1), steps(2)], [[1, 2, 3, 5, 6, 7, 11, 12], [2, 3, 4, 5, 7, 8, 9, 12]]);
}

#[test]
fn a_quiz_on_reads_and_writes_states_its_conventions_and_skips_what_is_rejected() {
    let instance = disk(100, 20, "c:5_blocks c:9000 rm:0:2");
    let asked = exercise(&instance, &instance.operations().unwrap(), &[MethodName::Linked], Asking::Transfers, 1, 1);
    let Exercise { rounds, prompt, answer, .. } = asked.unwrap().unwrap();
    assert_eq!((rounds, answer), (2, Expected::Transfers(4)));
    assert!(prompt.contains("There is a tail pointer. Remove block 2 of file 0."), "{prompt}");
}

#[test]
fn there_is_no_quiz_on_a_large_disk_or_an_empty_workload() {
    assert!(quiz(&disk(100, 129, "c:1"), &[], 1).is_empty() && quiz(&disk(100, 20, "a:0:0"), &[], 1).is_empty());
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn each_answer_is_what_the_literal_model_does(instance in any_instance(), method in 0..6usize, seed: u64) {
        let (operations, method) = (instance.operations().unwrap(), MethodName::ALL[method]);
        for asked in quiz(&instance, &[method], seed) {
            let mut model = Model::new(&instance, method);
            operations[..asked.step - 1].iter().for_each(|&operation| _ = model.apply(operation));
            let (before, operation) = (model.owners.clone(), operations[asked.step - 1]);
            let event = model.apply(operation);
            let is_answer = |&block: &usize| match (operation.action, method) {
                (Action::Access, _) => event.block == Some(block as u32),
                (Action::Create | Action::Extend | Action::Insert, Contiguous) => model.owners[block].is_some_and(|(file, _)| file == Some(event.file)),
                _ => before[block] != model.owners[block],
            };
            let blocks = (0..before.len()).filter(|_| event.rejected.is_none()).filter(is_answer).map(|block| block as u32);
            let expected = match operation.action {
                Action::Access if method != Contiguous => Expected::Hops(event.work.hops),
                Action::Read => Expected::Transfers(event.work.transfers(Action::Read)[0]),
                _ => Expected::Blocks(blocks.collect()),
            };
            prop_assert_eq!(&asked.answer, &expected, "{}", asked.prompt);
            prop_assert_eq!(&asked.before.spans, &frame(&instance, asked.step - 1, 128, None).methods[method as usize].spans);
        }
    }

    #[test]
    fn the_costs_of_the_steps_add_up_to_the_result(instance in any_instance()) {
        let solution = solve(&instance).unwrap();
        let frames: Vec<_> = (0..=solution.operations as usize).map(|step| frame(&instance, step, 128, None)).collect();
        for method in MethodName::ALL {
            let receipts = frames.iter().filter_map(|frame| frame.methods[method as usize].receipt.as_ref());
            let sums = receipts.fold((0, 0, 0), |sum, paid| (sum.0 + paid.steps, sum.1 + paid.reads, sum.2 + paid.writes));
            let report = solution.methods.of(method);
            prop_assert_eq!(sums, (report.total.cost, report.disk_reads, report.disk_writes));
        }
    }
}
