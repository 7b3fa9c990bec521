mod exercises;
mod findings;
mod lecture;
mod literal;
mod questions;
mod rules;
mod text;

use proptest::prelude::*;

use super::{
    Fit, Generator, Ids, InMemory, InodePointers, Instance,
    operation::{Action, Operation},
    trace,
};

/// A trace with spaces for line ends, and `_` for spaces.
fn disk(block_size: u64, blocks: u64, trace: &str) -> Instance {
    Instance { blocks, ..Instance::new(block_size, trace.replace(' ', "\n").replace('_', " ")) }
}

/// Files come and go on a disk that is often full.
fn churn(seed: u64, creates: u64) -> Instance {
    let (accesses, extends, shrinks, deletes) = (creates, creates, creates, creates - 1);
    let generator = Generator { accesses, extends, shrinks, deletes, ..Generator::new(seed, creates, 2000) };
    Instance { blocks: 400, ..Instance::generated(32, generator) }
}

/// An empty small disk, under every setting.
fn any_disk() -> impl Strategy<Value = Instance> {
    let sizes =
        (prop::sample::select(vec![1, 4, 5, 8, 13, 16, 64]), prop::sample::select(vec![4, 4, 4, 2, 3, 8]), 1..120u64);
    let fit = prop::sample::select(vec![Fit::First, Fit::Best, Fit::Worst, Fit::Next]);
    let ids = prop::sample::select(vec![Ids::EveryCreate, Ids::Accepted]);
    let holes = prop::option::weighted(0.3, any::<[u128; 2]>());
    (sizes, fit, ids, any::<[bool; 7]>(), prop::array::uniform4(0..3u64), holes).prop_map(
        |(sizes, fit, ids, flags, pointers, holes)| {
            let (block, pointer_bytes, blocks) = sizes;
            let [compaction, tail_pointer, fat, index, inode, indirect, write_through] = flags;
            let in_memory = InMemory { fat, index, inode, indirect, write_through };
            let [direct, single, double, triple] = pointers;
            let inode = InodePointers { direct: direct.max(u64::from(pointers == [0; 4])), single, double, triple };
            let listed = |[a, b]: [u128; 2]| {
                (0..blocks)
                    .filter(|block| (a | b) >> block & 1 == 1)
                    .map(|block| block.to_string())
                    .collect::<Vec<_>>()
                    .join(",")
            };
            let holes = holes.map(listed);
            Instance {
                blocks,
                fit,
                compaction,
                ids,
                holes,
                pointer_bytes,
                inode,
                tail_pointer,
                in_memory,
                ..Instance::new(block, "")
            }
        },
    )
}

/// Such a disk, with operations that often miss, overreach or do nothing.
fn any_instance() -> impl Strategy<Value = Instance> {
    use Action::*;
    let actions = vec![
        Create, Create, Access, Access, Extend, Extend, Extend, Shrink, Delete, Insert, Insert, Remove, Remove, Read,
    ];
    let draws = prop::collection::vec((prop::sample::select(actions), any::<u32>(), 0..1000u64, 0..5u8), 0..200);
    (any_disk(), draws).prop_map(|(disk, draws)| {
        let mut creates = 0;
        let operation = |(action, file, permille, unit): (Action, u32, u64, u8)| {
            creates += u32::from(action == Create);
            let in_blocks =
                action.counts_blocks() != (unit == 0 && matches!(action, Create | Access | Extend | Shrink));
            let scale = if in_blocks { 1 } else { disk.block_size.bytes() };
            Operation {
                action,
                file: file % (creates + 1),
                amount: permille.pow(2) * 14 * scale / 1_000_000,
                in_blocks,
            }
        };
        Instance {
            trace: Some(trace::write(
                &draws.into_iter().map(operation).collect::<Vec<_>>(),
                crate::operation::Spelling::Letters,
            )),
            ..disk
        }
    })
}
