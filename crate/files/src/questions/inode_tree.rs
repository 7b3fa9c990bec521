//! One file's inode and index blocks, as the rows of an outline. Its size does not depend on the file's.

use std::ops::Range;

use diskfit_core::words::grouped;
use serde::Serialize;

use crate::{directory::File, disk::Disk, methods::PointerTree};

/// A row with more pointers than this shows its first few, the one that was followed, and its last.
const MOST_POINTERS: u64 = 8;
const FIRST_FEW: u64 = 3;
/// A row with more index blocks under it than this opens its first, the one that was followed, and its last. The limit
/// depends on their level: fewer are opened where each has rows of its own.
const MOST_OPENED: [u64; 4] = [0, 4, 2, 2];

/// The inode's pointers of one kind, or an index block. Its children follow it, one deeper.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Branch {
    /// 0 for the inode's own pointers.
    pub(crate) depth: usize,
    pub(crate) name: String,
    /// The disk block that it is, unless it is part of the inode.
    pub(crate) block: Option<u32>,
    /// Which of the file's blocks it leads to, in words.
    leads_to: String,
    /// Whether its pointers are to data, and not to index blocks.
    pub(crate) is_leaf: bool,
    /// The pointers in use. `None` stands for some that are left out.
    pub(crate) pointers: Vec<Option<Pointer>>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Pointer {
    pub(crate) to: u32,
    pub(crate) is_followed: bool,
}

struct Outline<'a> {
    tree: PointerTree,
    disk: &'a Disk,
    file: &'a File,
    /// The file's block whose path is lit.
    sought: Option<u64>,
    branches: Vec<Branch>,
}

pub(crate) fn outline(tree: PointerTree, disk: &Disk, file: &File, sought: Option<u32>) -> Vec<Branch> {
    let mut outline = Outline { tree, disk, file, sought: sought.map(u64::from), branches: Vec::new() };
    for (level, name) in ["Direct", "Single", "Double", "Triple"].into_iter().enumerate() {
        let blocks = tree.in_zone(level, &(0..file.blocks.into()));
        if !blocks.is_empty() {
            outline.add(0, name.into(), None, level, blocks);
        }
    }
    outline.branches
}

impl Outline<'_> {
    /// Adds the row that leads to `blocks` through pointers to blocks of this `level`, and the rows under it.
    fn add(&mut self, depth: usize, name: String, block: Option<u32>, level: usize, blocks: Range<u64>) {
        let span = self.tree.span(level);
        let count = (blocks.end - blocks.start).div_ceil(span);
        let followed =
            self.sought.filter(|sought| blocks.contains(sought)).map(|sought| (sought - blocks.start) / span);
        let under = |number: u64| blocks.start + number * span..blocks.end.min(blocks.start + (number + 1) * span);

        let (mut pointers, mut next) = (Vec::new(), 0);
        for number in sample(count, MOST_POINTERS, FIRST_FEW, followed) {
            if number > next {
                pointers.push(None);
            }
            let to = self.block_over(under(number).start, level);
            pointers.push(Some(Pointer { to, is_followed: followed == Some(number) }));
            next = number + 1;
        }
        let leads_to = match blocks.end - blocks.start {
            1 => format!("file block {}", grouped(blocks.start)),
            _ => format!("file blocks {}–{}", grouped(blocks.start), grouped(blocks.end - 1)),
        };
        self.branches.push(Branch { depth, name, block, leads_to, is_leaf: level == 0, pointers });
        for number in if level == 0 { Vec::new() } else { sample(count, MOST_OPENED[level], 1, followed) } {
            let block = self.block_over(under(number).start, level);
            self.add(depth + 1, format!("Block {}", grouped(block.into())), Some(block), level - 1, under(number));
        }
    }

    /// The disk block of this level on the way to the file's block `index`.
    fn block_over(&self, index: u64, level: usize) -> u32 {
        match level {
            0 => self.disk.pieces.block(self.file.data, index as u32),
            _ => self.disk.pieces.block(self.file.index, self.tree.place_of(index, level) as u32),
        }
    }
}

/// All of `0..count` if that is at most `most`. Otherwise the first `few`, the one `followed` and the last.
fn sample(count: u64, most: u64, few: u64, followed: Option<u64>) -> Vec<u64> {
    if count <= most {
        return (0..count).collect();
    }
    (0..few).chain(followed.filter(|number| (few..count - 1).contains(number))).chain([count - 1]).collect()
}
