//! Local search for a layout of any size.
//!
//! A step copies a color with unserved clients to a disk with idle load, and may find a home for the color that gives
//! way. Or it takes an earlier move back. Each move has a price in clients, and a step stands if it gains more than its
//! moves cost. The price starts high, so the best moves are made first. It falls until the limit on moves turns a good
//! step away, and then rises, so that the weakest moves are taken back to make room.

use super::rules::{Plan, Rules};
use crate::{
    Assignment,
    live_flow::{Node, Routing},
    work::{Rng, Work, cost},
};

/// How often the price changes in one run. That lets it fall from a million clients to one in a quarter of the run.
const ROUNDS: u64 = 400;
const PRICE_FACTOR: f64 = 1.15;
/// Above 0, so that no move is made for nothing.
const LEAST_PRICE: f64 = 0.2;
/// A step may lose about this share of the price, which lets the search out of a dead end.
const TEMPERATURE: f64 = 0.1;

pub(super) struct LocalSearch<'a> {
    rules: &'a Rules<'a>,
    routing: Routing,
    moves: usize,
    price: f64,
    rng: Rng,
    /// Where steps start: colors with unserved clients, disks with idle load, and new copies. They may be out of date.
    short: Vec<Node>,
    idle: Vec<Node>,
    made: Vec<Assignment>,
}

impl<'a> LocalSearch<'a> {
    /// `start` is routed as well as it can be.
    pub(super) fn new(rules: &'a Rules<'a>, start: &Plan, work: &mut Work) -> Self {
        let routing = Routing::new(rules.instance, &start.copies, work);
        let price = routing.disks().map(|disk| routing.spare(disk)).max().unwrap_or(0) as f64;
        let (short, idle, made) = Default::default();
        Self { rules, routing, moves: rules.moves(&start.copies), price, rng: Rng::default(), short, idle, made }
    }

    /// Improves `best` with at most `limit` moves, until it serves `enough` or the work is spent.
    ///
    /// `report` is called after each round. A later run may have a higher limit, and goes on from this one.
    pub(super) fn run(
        &mut self,
        limit: usize,
        enough: u64,
        best: &mut Plan,
        work: &mut Work,
        report: &mut dyn FnMut(&Plan, &mut Work),
    ) {
        let (round, mut fresh_steps) = (work.left() / ROUNDS + 1, 0);
        while best.served < enough && !work.is_out() {
            let (end, mut is_cramped) = (work.spent() + round, false);
            while work.spent() < end && self.routing.served() < enough {
                if fresh_steps == 0 {
                    fresh_steps = self.list_starts(work);
                }
                fresh_steps -= 1;
                is_cramped |= self.step(limit, best, work);
            }
            self.price =
                if is_cramped { self.price * PRICE_FACTOR } else { self.price / PRICE_FACTOR }.max(LEAST_PRICE);
            self.record(best, work);
            report(best, work);
        }
    }

    fn record(&self, best: &mut Plan, work: &mut Work) {
        if self.routing.served() > best.served {
            *best = Plan::new(self.routing.copies());
            work.spend(best.copies.len() + self.rules.storage.len(), cost::SCAN);
        }
    }

    /// Returns how many steps the lists should last, so that making them takes a small share of the work.
    fn list_starts(&mut self, work: &mut Work) -> usize {
        let routing = &self.routing;
        self.short = routing.colors().filter(|&color| routing.spare(color) > 0).collect();
        self.idle = routing.disks().filter(|&disk| routing.spare(disk) > 0).collect();
        self.made = routing.copies();
        let size = self.made.len() + self.rules.storage.len() + self.rules.instance.colors.len();
        self.made.retain(|copy| self.rules.is_new(copy.disk, copy.color));
        work.spend(size, cost::STEP);
        8 + size / 8
    }

    /// Tries one step. True if it was worth its price, but had too many moves.
    fn step(&mut self, limit: usize, best: &mut Plan, work: &mut Work) -> bool {
        let (served, moves) = (self.routing.served(), self.moves);
        let kind = self.rng.below(8);
        if kind < 2 {
            self.take_back(work);
        }
        if kind > 0 {
            self.relieve(work);
        }
        work.spend(2, cost::ALLOCATION);
        let gain = self.routing.served() as f64 - served as f64 - self.price * (self.moves as f64 - moves as f64);
        let tolerance = -TEMPERATURE * self.price * libm::log(self.rng.fraction());
        let keeps_colors = self.routing.colors_kept() >= self.rules.colors_kept;
        let is_cramped = keeps_colors && gain > 0.0 && self.moves > limit;
        // A record is copied only when the search is about to leave it.
        let leaves_record = served > best.served && self.routing.served() < served;
        let stands = keeps_colors && gain >= -tolerance && self.moves <= limit;
        if !stands || leaves_record {
            self.routing.undo_to(0);
            self.moves = moves;
        }
        if stands && leaves_record {
            self.record(best, work);
        }
        self.routing.commit();
        is_cramped
    }

    /// Copies a color that is short of load to a disk that has some.
    fn relieve(&mut self, work: &mut Work) {
        let (Some(Node::Color(color)), Some(Node::Disk(disk))) = (self.draw(false), self.draw(true)) else { return };
        let source = self.any_copy(Node::Color(color));
        let Some(evicted) = self.put(disk, color, work) else { return };
        let may_drop = self.routing.colors_kept() >= self.rules.colors_kept;
        match (self.rng.below(if may_drop { 6 } else { 3 }), source) {
            (0 | 1, Some(source)) if !self.routing.holds(source.disk, evicted) => {
                self.remove(source.disk, color, work);
                self.add(source.disk, evicted, work);
            }
            (0..=2, _) => {
                let other = self.rng.below(self.rules.storage.len());
                self.put(other, evicted, work);
            }
            _ => {}
        }
    }

    /// Removes a new copy and restores an old one in its place. If that color had moved, it may follow it, and so on.
    fn take_back(&mut self, work: &mut Work) {
        let mut next = (!self.made.is_empty()).then(|| self.made[self.rng.below(self.made.len())]);
        while let Some(Assignment { disk, color, .. }) = next.filter(|copy| self.routing.holds(copy.disk, copy.color)) {
            self.remove(disk, color, work);
            let gone: Vec<usize> =
                self.rules.old[disk].iter().copied().filter(|&old| !self.routing.holds(disk, old)).collect();
            work.spend(self.rules.old[disk].len() + 4, cost::STEP);
            if gone.is_empty() {
                return;
            }
            let restored = gone[self.rng.below(gone.len())];
            self.add(disk, restored, work);
            let moved =
                self.routing.copies_at(Node::Color(restored)).find(|copy| self.rules.is_new(copy.disk, restored));
            next = moved.filter(|_| self.rng.below(4) > 0);
        }
    }

    /// A disk with much idle load, or a color with many unserved clients, or one that is linked to such by two copies.
    fn draw(&mut self, is_disk: bool) -> Option<Node> {
        let list = Some(if is_disk { &self.idle } else { &self.short }).filter(|list| !list.is_empty())?;
        let draws = 1 << self.rng.below(4);
        let mut node =
            (0..draws).map(|_| list[self.rng.below(list.len())]).max_by_key(|&node| self.routing.spare(node))?;
        while self.rng.coin()
            && let Some(between) = self.any_copy(node).map(|copy| node.across(copy))
        {
            node = between.across(self.any_copy(between)?);
        }
        Some(node)
    }

    fn any_copy(&mut self, node: Node) -> Option<Assignment> {
        let count = self.routing.copies_at(node).len();
        (count > 0).then(|| self.routing.copy_at(node, self.rng.below(count)))
    }

    /// Puts a color on a disk if it can go there, and returns the color that it displaced, if any. Copies with few
    /// clients are the likeliest to be displaced.
    fn put(&mut self, disk: usize, color: usize, work: &mut Work) -> Option<usize> {
        if self.routing.holds(disk, color) {
            return None;
        }
        let mut evicted = None;
        if self.routing.copies_at(Node::Disk(disk)).len() as u64 >= self.rules.storage[disk] {
            let draws = 1 << self.rng.below(3);
            let color =
                (0..draws).filter_map(|_| self.any_copy(Node::Disk(disk))).min_by_key(|copy| copy.clients)?.color;
            self.remove(disk, color, work);
            evicted = Some(color);
        }
        self.add(disk, color, work);
        evicted
    }

    fn add(&mut self, disk: usize, color: usize, work: &mut Work) {
        self.routing.add(disk, color, work);
        self.moves += usize::from(self.rules.is_new(disk, color));
    }

    fn remove(&mut self, disk: usize, color: usize, work: &mut Work) {
        self.routing.remove(disk, color, work);
        self.moves -= usize::from(self.rules.is_new(disk, color));
    }
}
