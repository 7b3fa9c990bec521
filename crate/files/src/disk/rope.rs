//! Lists of runs that can change anywhere: each is a treap of its pieces, in the file's order.
//!
//! A node holds no key. It knows the blocks and pieces in its subtree, so a walk down finds the file's block i. Every
//! change is made of `split` and `join`, which take O(log pieces), expected.

use super::{
    run::Run,
    slab::{NONE, Slab, Slot},
    tree::priority,
};

/// What is known of some pieces in a row.
#[derive(Clone, Copy, Default)]
pub(crate) struct Summary {
    pub(crate) blocks: u32,
    pub(crate) pieces: u32,
    /// Times that the next block's entry is in another block of the FAT.
    pub(crate) crossings: u32,
    /// The disk blocks at the two ends.
    pub(crate) first: u32,
    pub(crate) last: u32,
}

#[derive(Clone, Copy, Default)]
struct Node {
    run: Run,
    left: Slot,
    right: Slot,
    subtree: Summary,
}

#[derive(Clone, Default)]
pub(crate) struct Ropes {
    nodes: Slab<Node>,
    /// Entries in one block of the FAT, if crossings are to be counted.
    pub(crate) table_entries: Option<u32>,
}

impl Ropes {
    pub(crate) fn clone_bytes(&self) -> usize {
        self.nodes.clone_bytes()
    }

    pub(crate) fn summary(&self, root: Slot) -> Summary {
        self.nodes[root].subtree
    }

    /// The summary of the first `blocks` blocks.
    pub(crate) fn prefix(&self, mut slot: Slot, mut blocks: u32) -> Summary {
        let mut passed = Summary::default();
        while blocks > 0 && slot != NONE {
            let Node { run, left, right, .. } = self.nodes[slot];
            let before = self.summary(left);
            if blocks <= before.blocks {
                slot = left;
                continue;
            }
            let length = run.length.min(blocks - before.blocks);
            passed = self.sum(self.sum(passed, before), self.of_run(Run { length, ..run }));
            (slot, blocks) = (right, blocks - before.blocks - length);
        }
        passed
    }

    /// Gives each run to `visitor`, in order.
    pub(crate) fn visit(&self, slot: Slot, visitor: &mut dyn FnMut(Run)) {
        if slot != NONE {
            let Node { run, left, right, .. } = self.nodes[slot];
            self.visit(left, visitor);
            visitor(run);
            self.visit(right, visitor);
        }
    }

    /// Takes a rope apart, giving each run to `visitor`.
    pub(crate) fn drain(&mut self, slot: Slot, visitor: &mut dyn FnMut(Run)) {
        if slot != NONE {
            let Node { run, left, right, .. } = self.nodes[slot];
            self.nodes.remove(slot);
            self.drain(left, visitor);
            visitor(run);
            self.drain(right, visitor);
        }
    }

    /// A rope of one run.
    pub(crate) fn single(&mut self, run: Run) -> Slot {
        self.nodes.insert(Node { run, subtree: self.of_run(run), ..Node::default() })
    }

    /// The first `blocks` blocks, and the rest.
    pub(crate) fn split(&mut self, root: Slot, blocks: u32) -> (Slot, Slot) {
        let mut cut_off = None;
        let (head, tail) = self.split_below(root, blocks, &mut cut_off);
        // The end of a piece that was cut needs a node of its own, placed by its own priority.
        let cut_off = cut_off.map_or(NONE, |run| self.single(run));
        (head, self.merge(cut_off, tail))
    }

    /// One rope after the other. Pieces that then touch on the disk become one.
    pub(crate) fn join(&mut self, mut head: Slot, mut tail: Slot) -> Slot {
        if head != NONE && tail != NONE && self.summary(head).last + 1 == self.summary(tail).first {
            let mut first = tail;
            while self.nodes[first].left != NONE {
                first = self.nodes[first].left;
            }
            let length = self.nodes[first].run.length;
            tail = self.split(tail, length).1;
            self.nodes.remove(first);
            head = self.lengthen(head, length);
        }
        self.merge(head, tail)
    }

    fn split_below(&mut self, slot: Slot, blocks: u32, cut_off: &mut Option<Run>) -> (Slot, Slot) {
        if slot == NONE {
            return (NONE, NONE);
        }
        let Node { run, left, right, .. } = self.nodes[slot];
        let before = self.summary(left).blocks;
        if blocks <= before {
            let (head, tail) = self.split_below(left, blocks, cut_off);
            return (head, self.link(tail, slot, right));
        }
        let kept = run.length.min(blocks - before);
        if kept < run.length {
            *cut_off = Some(Run { start: run.start + kept, length: run.length - kept });
            self.nodes[slot].run.length = kept;
        }
        let (head, tail) = self.split_below(right, blocks - before - kept, cut_off);
        (self.link(left, slot, head), tail)
    }

    fn merge(&mut self, head: Slot, tail: Slot) -> Slot {
        if head == NONE || tail == NONE {
            return head.max(tail);
        }
        if priority(head) > priority(tail) {
            let right = self.merge(self.nodes[head].right, tail);
            self.link(self.nodes[head].left, head, right)
        } else {
            let left = self.merge(head, self.nodes[tail].left);
            self.link(left, tail, self.nodes[tail].right)
        }
    }

    /// Adds `blocks` to the last piece.
    fn lengthen(&mut self, slot: Slot, blocks: u32) -> Slot {
        let Node { left, right, .. } = self.nodes[slot];
        match right {
            NONE => self.nodes[slot].run.length += blocks,
            _ => _ = self.lengthen(right, blocks),
        }
        self.link(left, slot, right)
    }

    /// Gives `slot` these children, and returns it.
    fn link(&mut self, left: Slot, slot: Slot, right: Slot) -> Slot {
        let run = self.nodes[slot].run;
        let subtree = self.sum(self.sum(self.summary(left), self.of_run(run)), self.summary(right));
        self.nodes[slot] = Node { run, left, right, subtree };
        slot
    }

    fn table_block(&self, block: u32) -> u32 {
        self.table_entries.map_or(0, |entries| block / entries)
    }

    fn of_run(&self, run: Run) -> Summary {
        let (first, last) = (run.start, run.end() - 1);
        let crossings = self.table_block(last) - self.table_block(first);
        Summary { blocks: run.length, pieces: 1, crossings, first, last }
    }

    fn sum(&self, head: Summary, tail: Summary) -> Summary {
        if head.blocks == 0 || tail.blocks == 0 {
            return if head.blocks == 0 { tail } else { head };
        }
        let crosses = self.table_block(head.last) != self.table_block(tail.first);
        Summary {
            blocks: head.blocks + tail.blocks,
            pieces: head.pieces + tail.pieces,
            crossings: head.crossings + tail.crossings + u32::from(crosses),
            first: head.first,
            last: tail.last,
        }
    }
}
