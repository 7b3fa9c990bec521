//! Lists of runs that grow and shrink at their end, as files do.
//!
//! A list is the slot of its last piece. Beside the previous piece, each points to one further back, at distances that
//! follow the skew binary numbers. So a list grows in O(1), and its n-th block is found in O(log pieces).

use super::{
    Role, Run,
    slab::{NONE, Slab, Slot},
};

#[derive(Clone, Copy, Default)]
pub(crate) struct Piece {
    pub(crate) run: Run,
    /// Pieces in the list up to and including this one.
    pub(crate) count: u32,
    pub(crate) file: u32,
    pub(crate) role: Role,
    /// Blocks in the list before this piece.
    blocks_before: u32,
    previous: Slot,
    far_back: Slot,
}

impl Piece {
    /// Blocks in the list up to the end of this piece.
    pub(crate) fn blocks(&self) -> u32 {
        self.blocks_before + self.run.length
    }
}

#[derive(Clone, Default)]
pub(crate) struct Pieces {
    slab: Slab<Piece>,
    /// Pieces that hold data, in all lists.
    pub(crate) of_data: u32,
    /// Runs ever appended: the measure of work that is limited.
    pub(crate) appended: u64,
}

impl Pieces {
    pub(crate) fn weight(&self) -> usize {
        self.slab.weight()
    }

    /// The last piece of a list. That of an empty list has no blocks.
    #[inline(always)]
    pub(crate) fn last(&self, list: Slot) -> &Piece {
        &self.slab[list]
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &Piece> {
        self.slab.slots().iter().filter(|piece| piece.run.length > 0)
    }

    pub(crate) fn runs(&self, mut list: Slot) -> Vec<Run> {
        let mut runs = Vec::new();
        while list != NONE {
            runs.push(self.slab[list].run);
            list = self.slab[list].previous;
        }
        runs.reverse();
        runs
    }

    /// The piece with the list's block `index`, which must exist.
    #[inline(always)]
    pub(crate) fn holding(&self, list: Slot, index: u32) -> &Piece {
        let mut piece = &self.slab[list];
        while piece.blocks_before > index {
            let far_back = &self.slab[piece.far_back];
            piece = if far_back.blocks_before > index { far_back } else { &self.slab[piece.previous] };
        }
        piece
    }

    /// The disk block that is the list's block `index`.
    pub(crate) fn block(&self, list: Slot, index: u32) -> u32 {
        let piece = self.holding(list, index);
        piece.run.start + (index - piece.blocks_before)
    }

    /// A run that follows the last piece on the disk becomes part of it.
    pub(crate) fn append(&mut self, list: &mut Slot, run: Run, file: u32, role: Role) {
        self.appended += 1;
        let last = self.slab[*list];
        if *list != NONE && last.run.end() == run.start {
            self.slab[*list].run.length += run.length;
            return;
        }
        let back = self.slab[last.far_back];
        let leaps_are_equal = last.count - back.count == back.count - self.slab[back.far_back].count;
        let far_back = if leaps_are_equal { back.far_back } else { *list };
        let (count, blocks_before) = (last.count + 1, last.blocks());
        *list = self.slab.insert(Piece { run, count, file, role, blocks_before, previous: *list, far_back });
        self.of_data += u32::from(role == Role::Data);
    }

    /// Cuts off what the last piece holds beyond the list's first `keep` blocks, if anything.
    pub(crate) fn cut(&mut self, list: &mut Slot, keep: u32) -> Option<Run> {
        let last = self.slab[*list];
        let length = last.blocks().saturating_sub(keep).min(last.run.length);
        if length == 0 {
            return None;
        }
        if length < last.run.length {
            self.slab[*list].run.length -= length;
        } else {
            self.slab.remove(*list);
            self.of_data -= u32::from(last.role == Role::Data);
            *list = last.previous;
        }
        Some(Run { start: last.run.end() - length, length })
    }
}
