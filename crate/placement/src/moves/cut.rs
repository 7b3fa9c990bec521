//! Where a layout is stuck: its minimum cut, in connected parts.
//!
//! Follow unserved clients to every disk that holds their color, and on to every color served there. The disks reached
//! are all at their load limit: they are overloaded. The layout serves more only if a color among them gets a copy on a
//! disk outside. Such a copy gains at most the unserved clients of its color's part, and at most the idle load of its
//! disk's part.

use std::cmp::Reverse;

use crate::{
    live_flow::{Node, Routing},
    work::{Work, cost},
};

pub(super) struct Part {
    pub is_overloaded: bool,
    /// Its unserved clients if it is overloaded, or else its idle load.
    pub spare: u64,
    pub nodes: Vec<Node>,
}

/// Every node is in one part. The parts with the most to spare come first.
pub(super) struct Cut(Vec<Part>);

impl Cut {
    pub(super) fn of(routing: &Routing, work: &mut Work) -> Self {
        let all: Vec<Node> = routing.colors().chain(routing.disks()).collect();
        let mut is_overloaded = vec![false; all.len()];
        let short = routing.colors().filter(|&color| routing.spare(color) > 0).collect();
        spread(routing, short, &mut is_overloaded, |from, clients, _| matches!(from, Node::Color(_)) || clients > 0);

        let (mut is_seen, mut parts) = (vec![false; all.len()], Vec::new());
        for &first in &all {
            let side = is_overloaded[routing.index(first)];
            if !is_seen[routing.index(first)] {
                let nodes =
                    spread(routing, vec![first], &mut is_seen, |_, _, to| is_overloaded[routing.index(to)] == side);
                parts.push(Part {
                    is_overloaded: side,
                    spare: nodes.iter().map(|&node| routing.spare(node)).sum(),
                    nodes,
                });
            }
        }
        diskfit_core::sort::by_key(&mut parts, |part| Reverse(part.spare));
        work.spend(all.len(), cost::LOOKUP);
        Self(parts)
    }

    pub(super) fn parts(&self, is_overloaded: bool) -> impl Iterator<Item = &Part> {
        self.0.iter().filter(move |part| part.is_overloaded == is_overloaded)
    }

    /// What the `count` largest parts of one side have to spare.
    pub(super) fn most_spare(&self, is_overloaded: bool, count: usize) -> u64 {
        self.parts(is_overloaded).take(count).map(|part| part.spare).sum()
    }
}

/// `nodes` and all that they lead to, by the copies that `passes` allows. It marks them, and enters no marked node.
fn spread(
    routing: &Routing,
    mut nodes: Vec<Node>,
    marks: &mut [bool],
    passes: impl Fn(Node, u64, Node) -> bool,
) -> Vec<Node> {
    nodes.iter().for_each(|&node| marks[routing.index(node)] = true);
    let mut done = 0;
    while let Some(&node) = nodes.get(done) {
        done += 1;
        for copy in routing.copies_at(node) {
            let next = node.across(copy);
            if passes(node, copy.clients, next) && !std::mem::replace(&mut marks[routing.index(next)], true) {
                nodes.push(next);
            }
        }
    }
    nodes
}
