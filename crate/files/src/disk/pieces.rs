//! Lists of runs, one for each file.
//!
//! A piece holds its start on the disk, and how many of the file's blocks lie in it and before it. So the runs 0–2 and
//! 10–11 are kept as (0, 3) and (10, 5), and a binary search finds that the file's block 4 is in the second.
//!
//! All lists lie in one vector, each in a stretch of its own, so that a checkpoint is one copy and a list is read in
//! one or two cache lines. A list that outgrows its stretch moves to one twice as long, as a `Vec` would.
//!
//! That suits a list that changes only at its end, as most do. The first change elsewhere turns it into a rope, which
//! is larger and slower but takes O(log pieces) anywhere. A piece is converted at most once.

use super::{rope::Ropes, run::Run, slab::NONE};

#[derive(Clone, Copy, Default)]
struct Piece {
    start: u32,
    /// Blocks in the list up to the end of this piece.
    blocks: u32,
}

/// The `capacity` of a list that is a rope.
const ROPE: u32 = u32::MAX;

/// A list's place in [`Pieces`]. An empty list has none.
#[derive(Clone, Copy, Default)]
pub(crate) struct List {
    /// The start of its stretch, or the root of its rope.
    at: u32,
    /// Pieces in the list.
    pub(crate) len: u32,
    /// 0, a power of two, or [`ROPE`].
    capacity: u32,
}

impl List {
    fn is_rope(self) -> bool {
        self.capacity == ROPE
    }
}

#[derive(Clone, Default)]
pub(crate) struct Pieces {
    all: Vec<Piece>,
    /// The stretches that no list has, by the logarithm of their capacity.
    vacant: [Vec<u32>; u32::BITS as usize],
    ropes: Ropes,
    /// Runs ever appended: the measure of work that is limited.
    pub(crate) appended: u64,
}

/// The piece at `position` as a run.
fn run_at(pieces: &[Piece], position: usize) -> Run {
    let before = position.checked_sub(1).map_or(0, |previous| pieces[previous].blocks);
    Run { start: pieces[position].start, length: pieces[position].blocks - before }
}

impl Pieces {
    /// Makes [`Self::crossings`] count for a FAT with so many entries in a block. Every list is then a rope.
    pub(crate) fn count_crossings(&mut self, table_entries: Option<u32>) {
        self.ropes.table_entries = table_entries;
    }

    pub(crate) fn clone_bytes(&self) -> usize {
        let vacant: usize = self.vacant.iter().map(|stretches| size_of_val(&**stretches)).sum();
        size_of_val(&*self.all) + vacant + self.ropes.clone_bytes()
    }

    fn stretch(&self, list: List) -> &[Piece] {
        &self.all[list.at as usize..][..list.len as usize]
    }

    #[inline]
    pub(crate) fn blocks(&self, list: List) -> u32 {
        if list.is_rope() {
            return self.ropes.summary(list.at).blocks;
        }
        self.stretch(list).last().map_or(0, |last| last.blocks)
    }

    /// Reads a value at the end of a list, so that the processor caches that memory. It takes no branch on the kind of list.
    pub(crate) fn peek(&self, list: List) -> u32 {
        self.all.get((list.at + list.len.saturating_sub(1)) as usize).map_or(0, |piece| piece.start)
    }

    /// Gives each run to `visitor`, in order.
    pub(crate) fn visit(&self, list: List, visitor: &mut dyn FnMut(Run)) {
        if list.is_rope() {
            return self.ropes.visit(list.at, visitor);
        }
        (0..list.len as usize).for_each(|position| visitor(run_at(self.stretch(list), position)));
    }

    pub(crate) fn runs(&self, list: List) -> Vec<Run> {
        let mut runs = Vec::with_capacity(list.len as usize);
        self.visit(list, &mut |run| runs.push(run));
        runs
    }

    /// How many pieces come before the one with the list's block `index`, which must exist.
    #[inline]
    pub(crate) fn position(&self, list: List, index: u32) -> u32 {
        if list.is_rope() {
            return self.ropes.prefix(list.at, index + 1).pieces - 1;
        }
        self.stretch(list).partition_point(|piece| piece.blocks <= index) as u32
    }

    /// The disk block that is the list's block `index`, which must exist.
    pub(crate) fn block(&self, list: List, index: u32) -> u32 {
        if list.is_rope() {
            return self.ropes.prefix(list.at, index + 1).last;
        }
        let (pieces, position) = (self.stretch(list), self.position(list, index) as usize);
        run_at(pieces, position).end() - (pieces[position].blocks - index)
    }

    /// The disk block after the list's last, unless it is empty.
    #[inline]
    pub(crate) fn end(&self, list: List) -> Option<u32> {
        if list.is_rope() {
            return Some(self.ropes.summary(list.at).last + 1);
        }
        Some(run_at(self.stretch(list), list.len.checked_sub(1)? as usize).end())
    }

    /// Times that a chain leads into another block of the FAT, on the way from its first block to block `index`.
    pub(crate) fn crossings(&self, list: List, index: u32) -> u32 {
        debug_assert!(list.is_rope());
        self.ropes.prefix(list.at, index + 1).crossings
    }

    /// A run that follows the last piece on the disk becomes part of it.
    pub(crate) fn append(&mut self, list: &mut List, run: Run) {
        self.appended += 1;
        let held = self.blocks(*list);
        if list.is_rope() || self.ropes.table_entries.is_some() {
            return self.insert(list, held, run);
        }
        if self.end(*list) != Some(run.start) {
            if list.len == list.capacity {
                self.enlarge(list);
            }
            self.all[(list.at + list.len) as usize].start = run.start;
            list.len += 1;
        }
        self.all[(list.at + list.len - 1) as usize].blocks = held + run.length;
    }

    /// Cuts off all but the list's first `keep` blocks, and gives them to `freed`, a run for each piece.
    pub(crate) fn truncate(&mut self, list: &mut List, keep: u32, mut freed: impl FnMut(Run)) {
        if list.is_rope() {
            let (head, tail) = self.ropes.split(list.at, keep);
            self.ropes.drain(tail, &mut freed);
            *list = self.rope_at(head);
            return;
        }
        while self.blocks(*list) > keep {
            let last = run_at(self.stretch(*list), list.len as usize - 1);
            let length = (self.blocks(*list) - keep).min(last.length);
            if length < last.length {
                self.all[(list.at + list.len - 1) as usize].blocks -= length;
            } else if list.len > 1 {
                list.len -= 1;
            } else {
                self.vacate(std::mem::take(list));
            }
            freed(Run { start: last.end() - length, length });
        }
    }

    /// Puts `run` before the list's block `index`.
    pub(crate) fn insert(&mut self, list: &mut List, index: u32, run: Run) {
        let root = self.take_as_rope(*list);
        let (head, tail) = self.ropes.split(root, index);
        let middle = self.ropes.single(run);
        let head = self.ropes.join(head, middle);
        let root = self.ropes.join(head, tail);
        *list = self.rope_at(root);
    }

    /// Takes out the list's block `index`, and returns it.
    pub(crate) fn remove(&mut self, list: &mut List, index: u32) -> Run {
        let root = self.take_as_rope(*list);
        let (head, rest) = self.ropes.split(root, index);
        let (middle, tail) = self.ropes.split(rest, 1);
        let mut removed = Run::default();
        self.ropes.drain(middle, &mut |run| removed = run);
        let root = self.ropes.join(head, tail);
        *list = self.rope_at(root);
        removed
    }

    fn rope_at(&self, root: u32) -> List {
        if root == NONE {
            List::default()
        } else {
            List { at: root, len: self.ropes.summary(root).pieces, capacity: ROPE }
        }
    }

    /// The root of the list's rope, which is made now if it has none.
    fn take_as_rope(&mut self, list: List) -> u32 {
        if list.is_rope() {
            return list.at;
        }
        let mut root = NONE;
        for run in self.runs(list) {
            let piece = self.ropes.single(run);
            root = self.ropes.join(root, piece);
        }
        self.vacate(list);
        root
    }

    fn enlarge(&mut self, list: &mut List) {
        let capacity = (2 * list.capacity).max(1);
        let at = self.vacant[capacity.ilog2() as usize].pop().unwrap_or_else(|| {
            self.all.resize(self.all.len() + capacity as usize, Piece::default());
            self.all.len() as u32 - capacity
        });
        self.all.copy_within(list.at as usize..(list.at + list.len) as usize, at as usize);
        self.vacate(std::mem::replace(list, List { at, capacity, ..*list }));
    }

    fn vacate(&mut self, list: List) {
        if let Some(size) = list.capacity.checked_ilog2() {
            self.vacant[size as usize].push(list.at);
        }
    }
}
