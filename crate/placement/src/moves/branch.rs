//! Branch and bound over the copies to make and to drop. It is exact, and quick for a few moves on a small layout.
//!
//! It first pretends that disks can hold more than their slots, and settles only what is in the way:
//!
//! 1. If the layout serves no more than the best so far, some new copy must cross its minimum cut. Try each.
//! 2. If too few colors have a copy, one of the others must get one. Try each disk.
//! 3. If a disk holds too much, one of its old copies must go. Try each.
//!
//! A layout with none of these faults is the new best. Once a choice has been tried it is ruled out for its siblings,
//! so no layout is reached twice.

use std::cmp::Reverse;

use super::{
    cut::Cut,
    rules::{Plan, Rules},
};
use crate::{
    Assignment,
    live_flow::{Node, Routing},
    work::{Work, cost},
};

/// Whether the instance is small enough. The search recurses once for each copy that it makes or drops.
pub(super) fn applies(rules: &Rules<'_>) -> bool {
    const MOST: usize = 400;
    let colors = rules.instance.colors.len();
    let slots: u64 = rules.storage.iter().map(|&slots| slots.min(colors as u64)).sum();
    slots <= MOST as u64 && colors.max(rules.storage.len()).max(rules.old.iter().map(Vec::len).sum()) <= MOST
}

/// Improves `best` with at most `moves` new copies. True if it is then the optimum, or serves `enough`.
///
/// `layout` is the user's, with its best routing.
pub(super) fn search(
    rules: &Rules<'_>,
    layout: &[Assignment],
    moves: usize,
    enough: u64,
    best: &mut Plan,
    work: &mut Work,
) -> bool {
    let is_decided = vec![vec![false; rules.instance.colors.len()]; rules.storage.len()];
    let mut search =
        Search { rules, routing: Routing::new(rules.instance, layout, work), is_decided, enough, best, work };
    search.visit(moves);
    search.best.served >= enough || !search.work.is_out()
}

struct Search<'a> {
    rules: &'a Rules<'a>,
    routing: Routing,
    /// By disk and color: the copy stays if it is there, and stays away if it is not.
    is_decided: Vec<Vec<bool>>,
    enough: u64,
    best: &'a mut Plan,
    work: &'a mut Work,
}

/// A copy to make if it is not there, or to drop if it is: its disk and its color.
type Choice = (usize, usize);

impl Search<'_> {
    fn visit(&mut self, moves: usize) {
        self.work.spend(1, cost::ALLOCATION);
        let unkept = self.rules.colors_kept.saturating_sub(self.routing.colors_kept());
        if unkept > moves {
            return;
        }
        let choices = if self.routing.served() <= self.best.served {
            self.crossings(moves)
        } else if unkept > 0 {
            self.homes()
        } else if let Some(drops) = self.drops() {
            drops
        } else {
            *self.best = Plan::new(self.routing.copies());
            self.crossings(moves)
        };
        let mut tried = 0;
        for &(disk, color) in &choices {
            if self.best.served >= self.enough || self.work.is_out() {
                break;
            }
            tried += 1;
            self.is_decided[disk][color] = true;
            let mark = self.routing.mark();
            if self.routing.holds(disk, color) {
                self.routing.remove(disk, color, self.work);
                self.visit(moves);
            } else {
                self.routing.add(disk, color, self.work);
                self.visit(moves - 1);
            }
            self.routing.undo_to(mark);
        }
        choices[..tried].iter().for_each(|&(disk, color)| self.is_decided[disk][color] = false);
    }

    fn has_room(&self, disk: usize) -> bool {
        let staying = self.routing.copies_at(Node::Disk(disk)).filter(|copy| self.is_decided[disk][copy.color]);
        (staying.count() as u64) < self.rules.storage[disk]
    }

    /// The new copies across the cut that could, with the other moves, beat the best. The most promising come first.
    fn crossings(&mut self, moves: usize) -> Vec<Choice> {
        let Some(others) = moves.checked_sub(1) else { return Vec::new() };
        let cut = Cut::of(&self.routing, self.work);
        let needed = self.best.served + 1 - self.routing.served();
        let side = |is_overloaded: bool| -> Vec<(Node, u64)> {
            if cut.most_spare(is_overloaded, moves) < needed {
                return Vec::new();
            }
            let least = needed.saturating_sub(cut.most_spare(is_overloaded, others));
            let parts = cut.parts(is_overloaded).take_while(|part| part.spare >= least);
            parts.flat_map(|part| part.nodes.iter().map(|&node| (node, part.spare))).collect()
        };
        let (short, idle) = (side(true), side(false));
        let mut choices = Vec::new();
        for &(node, load) in &idle {
            let Node::Disk(disk) = node else { continue };
            for &(node, clients) in short.iter().take_while(|_| self.has_room(disk)) {
                if let Node::Color(color) = node
                    && !self.is_decided[disk][color]
                {
                    choices.push((load.min(clients).min(self.rules.instance.colors[color].demand), (disk, color)));
                }
            }
        }
        self.work.spend(short.len() * idle.len(), cost::STEP);
        diskfit_core::sort::by_key(&mut choices, |&(gain, _)| Reverse(gain));
        choices.into_iter().map(|(_, choice)| choice).collect()
    }

    /// First copies for colors that have none. If n colors may go without, one of any n + 1 must get a copy.
    fn homes(&mut self) -> Vec<Choice> {
        let colors = self.rules.instance.colors.len();
        let missing = (0..colors).filter(|&color| self.routing.copies_at(Node::Color(color)).len() == 0);
        let disks: Vec<usize> = (0..self.rules.storage.len()).filter(|&disk| self.has_room(disk)).collect();
        let pairs = missing
            .take(colors + 1 - self.rules.colors_kept)
            .flat_map(|color| disks.iter().map(move |&disk| (disk, color)));
        let choices: Vec<Choice> = pairs.filter(|&(disk, color)| !self.is_decided[disk][color]).collect();
        self.work.spend(colors + self.rules.storage.len() + choices.len(), cost::STEP);
        choices
    }

    /// The copies that the first overfull disk could drop, the least used first. `None` if every disk has room.
    fn drops(&mut self) -> Option<Vec<Choice>> {
        let on = |disk: usize| self.routing.copies_at(Node::Disk(disk));
        self.work.spend(self.rules.storage.len(), cost::SCAN);
        let disk = (0..self.rules.storage.len()).find(|&disk| on(disk).len() as u64 > self.rules.storage[disk])?;
        let mut copies: Vec<Assignment> = on(disk).filter(|copy| !self.is_decided[disk][copy.color]).collect();
        self.work.spend(on(disk).len(), cost::STEP);
        diskfit_core::sort::by_key(&mut copies, |copy| copy.clients);
        Some(copies.iter().map(|copy| (disk, copy.color)).collect())
    }
}
