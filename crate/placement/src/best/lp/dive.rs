//! Rounds the linear program to a partition: fix groups that it uses, solve what is left, and repeat.

use std::cmp::Reverse;

use super::{Relaxation, Tables};
use crate::{
    best::group::{self, Group},
    work::{Rng, Work, cost},
};

/// After the first, a group is fixed only if the program uses at least this much of it.
const MUCH_USED: f64 = 0.6;

impl Relaxation<'_> {
    /// A partition of all the disks. What is not fixed when the work runs out becomes one group, as far as joins allow.
    ///
    /// Each step makes up to `tries` attempts to keep the bound at `target`, and goes on with the best.
    pub(in crate::best) fn dive(
        &self,
        mut target: u64,
        tries: usize,
        tables: &mut Tables,
        rng: &mut Rng,
        work: &mut Work,
    ) -> Vec<Group> {
        let (mut rest, mut groups) = (self.clone(), Vec::new());
        while !work.is_out() {
            let mut best: Option<(u64, Self, Vec<Group>)> = None;
            for attempt in 0..tries {
                let mut next = rest.clone();
                let fixed = next.fix_some(attempt == 0, rng, work);
                if fixed.is_empty() {
                    break;
                }
                next.settle(0, tables, work);
                let hope = group::value(&groups) + group::value(&fixed) + next.bound;
                if best.as_ref().is_none_or(|best| hope > best.0) {
                    best = Some((hope, next, fixed));
                }
                if hope >= target || work.is_out() {
                    break;
                }
            }
            if let Some((hope, next, fixed)) = best {
                (target, rest) = (target.min(hope), next);
                groups.extend(fixed);
            } else if !(rest.deepen() && rest.settle(0, tables, work)) {
                break;
            }
        }
        let (mut disks, mut colors) = (rest.free(true), rest.free(false));
        let alone = disks.split_off(disks.len().min(rest.joins + 1));
        colors.truncate(group::room(self.problem, &[&disks[..], &alone].concat(), alone.len() + 1));
        for disk in alone {
            let smallest = colors.split_off(colors.len().saturating_sub(self.problem.disks[disk].storage));
            groups.push(Group::new(self.problem, vec![disk], smallest, rng, work));
        }
        if !disks.is_empty() {
            groups.push(Group::new(self.problem, disks, colors, rng, work));
        }
        groups
    }

    /// Fixes groups that are much used: one, or if `is_bold` a share of all that remain.
    fn fix_some(&mut self, is_bold: bool, rng: &mut Rng, work: &mut Work) -> Vec<Group> {
        let first = self.kinds.len() + 1;
        let noise = if is_bold { 0.2 } else { 1.0 };
        let mut used: Vec<(usize, f64)> = self.simplex.solution().filter(|used| used.0 >= first).collect();
        // Positive floats sort as their bits do.
        diskfit_core::sort::by_key(&mut used, |(_, amount)| Reverse((amount + noise * rng.fraction()).to_bits()));
        let wanted = if is_bold { 1 + self.free(true).len() / 8 } else { 1 };
        let mut fixed = Vec::new();
        for (column, amount) in used {
            if fixed.len() >= wanted || !fixed.is_empty() && amount < MUCH_USED {
                break;
            }
            for _ in 0..(amount as usize).max(1) {
                fixed.extend(self.fix(column - first, rng, work));
            }
        }
        if !fixed.is_empty() {
            self.bound = self.bound.min(self.problem.total_load);
            self.restart();
        }
        work.spend(self.patterns.len() + self.kinds.len() * 4, cost::TREE + cost::ALLOCATION);
        fixed
    }

    /// Takes a pattern's disks and colors, if they are free and the window serves all that they are worth.
    fn fix(&mut self, pattern: usize, rng: &mut Rng, work: &mut Work) -> Option<Group> {
        let pattern = Some(&self.patterns[pattern]).filter(|pattern| self.fits(pattern))?;
        let (mut kinds, mut disks, mut colors) = (self.kinds.clone(), Vec::new(), Vec::new());
        for &row in pattern {
            let kind = &mut kinds[row];
            kind.count -= 1;
            if kind.is_disk { &mut disks } else { &mut colors }.push(kind.first + kind.count);
        }
        let group = Group::new(self.problem, disks, colors, rng, work);
        (group.value == group.worth()).then(|| {
            self.kinds = kinds;
            self.joins -= group.disks.len() - 1;
            group
        })
    }
}
