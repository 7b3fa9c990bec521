//! Runs of blocks in order of their start: a treap, with two additions that no standard map has.
//!
//! A treap is a binary search tree in which each node also has a random priority, and parents outrank their children.
//! That keeps its depth at O(log n), expected, and every operation here takes one walk down or up.
//!
//! **Each node knows the longest run in its subtree.** First fit goes left whenever a run there is long enough, and so
//! finds the lowest hole without looking at the others.
//!
//! **Each node stores its start as an offset from its parent's.** Changing one offset moves a whole subtree, so
//! compaction slides every file past some block along one path. Here are runs that start at 2, 10 and 17, before and
//! after those from 10 on slide down by 4:
//!
//! ```text
//!            +10 (length 3)                        +6
//!           /   \                                 /  \
//! (length 4) −8   +7 (length 5)        →        −4    +7
//! ```
//!
//! The invariant: a run's start is the sum of the offsets from the root down to it, starts rise from left to right,
//! and `longest` is the greatest length at or below its node.

use std::hint::black_box;

use super::{
    run::Run,
    slab::{NONE, Slab, Slot},
};

const LEFT: usize = 0;
const RIGHT: usize = 1;

/// Aligned so that it never lies across two cache lines.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Node {
    /// This key minus the parent's.
    offset: i64,
    length: u32,
    /// The greatest length in this subtree.
    longest: u32,
    owner: u32,
    parent: Slot,
    children: [Slot; 2],
}

/// A run in the tree. Its slot stays the same until it is removed.
#[derive(Clone, Copy)]
pub(crate) struct Found {
    pub(crate) slot: Slot,
    pub(crate) key: i64,
    pub(crate) length: u32,
}

impl From<Found> for Run {
    fn from(found: Found) -> Self {
        Self { start: found.key as u32, length: found.length }
    }
}

#[derive(Clone, Default)]
pub(crate) struct RunTree {
    nodes: Slab<Node>,
    root: Slot,
}

/// A fixed scramble of the slot (from MurmurHash3's finaliser) serves as the random priority.
pub(super) fn priority(slot: Slot) -> u32 {
    let mixed = (slot ^ (slot >> 16)).wrapping_mul(0x85eb_ca6b);
    (mixed ^ (mixed >> 13)).wrapping_mul(0xc2b2_ae35)
}

impl RunTree {
    pub(crate) fn len(&self) -> u32 {
        self.nodes.len()
    }

    pub(crate) fn clone_bytes(&self) -> usize {
        self.nodes.clone_bytes()
    }

    pub(crate) fn longest(&self) -> u32 {
        self.nodes[self.root].longest
    }

    pub(crate) fn key(&self, mut slot: Slot) -> i64 {
        let mut key = 0;
        while slot != NONE {
            key += self.nodes[slot].offset;
            slot = self.nodes[slot].parent;
        }
        key
    }

    /// Reads these nodes, their children and their nearer ancestors, a level at a time so that the reads overlap.
    pub(crate) fn prefetch<const N: usize>(&self, mut slots: [Slot; N]) {
        /// The levels above these are few enough to be in the cache already.
        const LEVELS: usize = 8;
        let children = slots.iter().flat_map(|&slot| self.nodes[slot].children);
        black_box(children.fold(0, |sum, child| sum ^ self.nodes[child].longest));
        for _ in 0..LEVELS {
            slots = slots.map(|slot| self.nodes[slot].parent);
        }
        black_box(slots);
    }

    pub(crate) fn first(&self) -> Option<Found> {
        let (mut first, mut slot, mut key) = (NONE, self.root, 0);
        while slot != NONE {
            key += self.nodes[slot].offset;
            (first, slot) = (slot, self.nodes[slot].children[LEFT]);
        }
        (first != NONE).then(|| Found { slot: first, key, length: self.nodes[first].length })
    }

    /// The last run before `key`, and the first at or after it.
    pub(crate) fn around(&self, key: i64) -> [Option<Found>; 2] {
        let (mut nearest, mut slot, mut here) = ([None, None], self.root, 0);
        while slot != NONE {
            let node = &self.nodes[slot];
            here += node.offset;
            let side = usize::from(here >= key);
            nearest[side] = Some(Found { slot, key: here, length: node.length });
            slot = node.children[1 - side];
        }
        nearest
    }

    /// The first run at or after `from` that has at least `length` blocks, which must not be 0.
    pub(crate) fn first_fit(&self, from: i64, length: u32) -> Option<Found> {
        self.fit_below(self.root, 0, from, length)
    }

    fn fit_below(&self, slot: Slot, base: i64, from: i64, length: u32) -> Option<Found> {
        let node = &self.nodes[slot];
        if node.longest < length {
            return None;
        }
        let key = base + node.offset;
        if key >= from {
            let earlier = self.fit_below(node.children[LEFT], key, from, length);
            if earlier.is_some() {
                return earlier;
            }
            if node.length >= length {
                return Some(Found { slot, key, length: node.length });
            }
        }
        self.fit_below(node.children[RIGHT], key, from, length)
    }

    /// Gives each run and its owner to `visitor`, in order.
    pub(crate) fn visit(&self, visitor: &mut impl FnMut(Found, u32)) {
        self.visit_below(self.root, 0, visitor);
    }

    fn visit_below(&self, slot: Slot, base: i64, visitor: &mut impl FnMut(Found, u32)) {
        if slot != NONE {
            let node = &self.nodes[slot];
            let key = base + node.offset;
            self.visit_below(node.children[LEFT], key, visitor);
            visitor(Found { slot, key, length: node.length }, node.owner);
            self.visit_below(node.children[RIGHT], key, visitor);
        }
    }

    pub(crate) fn insert(&mut self, key: i64, length: u32, owner: u32) -> Slot {
        let (mut parent, mut side, mut below, mut offset) = (NONE, LEFT, self.root, key);
        while below != NONE {
            offset -= self.nodes[below].offset;
            (parent, side) = (below, usize::from(offset > 0));
            below = self.nodes[below].children[side];
        }
        let slot = self.nodes.insert(Node { offset, length, longest: length, owner, ..Node::default() });
        self.attach(parent, side, slot, 0);
        self.refresh_upwards(parent);
        while slot != self.root && priority(slot) > priority(self.nodes[slot].parent) {
            self.rotate_up(slot);
        }
        slot
    }

    pub(crate) fn remove(&mut self, slot: Slot) {
        let heir = loop {
            match self.nodes[slot].children {
                [NONE, only] | [only, NONE] => break only,
                [left, right] => self.rotate_up(if priority(left) > priority(right) { left } else { right }),
            }
        };
        let Node { parent, offset, .. } = self.nodes[slot];
        self.attach(parent, self.side_of(slot), heir, offset);
        self.nodes.remove(slot);
        self.refresh_upwards(parent);
    }

    /// Moves one run's key by `distance`, which must not take it past a neighbour, and sets its length.
    pub(crate) fn adjust(&mut self, slot: Slot, distance: i64, length: u32) {
        let node = &mut self.nodes[slot];
        node.offset += distance;
        node.length = length;
        for child in node.children {
            if child != NONE {
                self.nodes[child].offset -= distance;
            }
        }
        self.refresh_upwards(slot);
    }

    /// Moves every run at or after `from` by `distance`, which must not take one past an earlier run.
    pub(crate) fn slide(&mut self, from: i64, distance: i64) {
        let (mut slot, mut key, mut parent_moved) = (self.root, 0, false);
        while slot != NONE {
            let node = &mut self.nodes[slot];
            key += node.offset;
            let moves = key >= from;
            node.offset += distance * (i64::from(moves) - i64::from(parent_moved));
            (slot, parent_moved) = (node.children[if moves { LEFT } else { RIGHT }], moves);
        }
    }

    #[inline(always)]
    fn side_of(&self, slot: Slot) -> usize {
        usize::from(self.nodes[self.nodes[slot].parent].children[RIGHT] == slot)
    }

    /// Hangs `child` under `parent`, whose key is `distance` below that of the child's former parent.
    #[inline]
    fn attach(&mut self, parent: Slot, side: usize, child: Slot, distance: i64) {
        match parent {
            NONE => self.root = child,
            _ => self.nodes[parent].children[side] = child,
        }
        if child != NONE {
            let node = &mut self.nodes[child];
            node.parent = parent;
            node.offset += distance;
        }
    }

    fn rotate_up(&mut self, slot: Slot) {
        let Node { parent, offset, children, .. } = self.nodes[slot];
        let Node { parent: grandparent, offset: parent_offset, longest, .. } = self.nodes[parent];
        let side = self.side_of(slot);
        self.attach(grandparent, self.side_of(parent), slot, parent_offset);
        self.attach(parent, side, children[1 - side], offset);
        self.attach(slot, 1 - side, parent, -parent_offset - offset);
        self.refresh(parent);
        self.nodes[slot].longest = longest;
    }

    /// Recomputes `longest`, and says whether it changed.
    #[inline]
    fn refresh(&mut self, slot: Slot) -> bool {
        let Node { length, longest: before, children: [left, right], .. } = self.nodes[slot];
        let longest = length.max(self.nodes[left].longest).max(self.nodes[right].longest);
        self.nodes[slot].longest = longest;
        longest != before
    }

    fn refresh_upwards(&mut self, mut slot: Slot) {
        while slot != NONE && self.refresh(slot) {
            slot = self.nodes[slot].parent;
        }
    }
}
