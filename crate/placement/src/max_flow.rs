//! The most clients that a fixed layout serves: a maximum flow, by Dinic's method.

use super::{
    Assignment, Instance, Replica,
    problem::expand,
    work::{Work, cost},
};

/// A layout with its clients.
pub(super) struct Routed {
    /// Distinct, and in order of color.
    pub copies: Vec<Assignment>,
    /// Whether no routing serves more. That holds unless the work ran out.
    pub is_exact: bool,
    /// The first disk with more copies than slots.
    pub overfull_disk: Option<usize>,
}

pub(super) fn route_layout(instance: &Instance, layout: &[Replica], work: &mut Work) -> Routed {
    if layout.is_empty() {
        return Routed { copies: Vec::new(), is_exact: true, overfull_disk: None };
    }
    let disks = expand(&instance.disks);
    let (copies, is_exact) = route(layout, disks.iter().map(|disk| disk.load).collect(), instance.demands(), work);
    let mut held = vec![0; disks.len()];
    copies.iter().for_each(|copy| held[copy.disk] += 1);
    Routed { copies, is_exact, overfull_disk: (0..disks.len()).find(|&disk| held[disk] > disks[disk].storage) }
}

/// The clients on each distinct copy, and whether that is the maximum. It is unless the work runs out.
pub(super) fn route(
    layout: &[Replica],
    loads: Vec<u64>,
    demands: Vec<u64>,
    work: &mut Work,
) -> (Vec<Assignment>, bool) {
    let mut copies: Vec<_> =
        layout.iter().map(|&Replica { disk, color }| Assignment { disk, color, clients: 0 }).collect();
    diskfit_core::sort::by_key(&mut copies, |copy| (copy.color, copy.disk));
    copies.dedup();
    work.spend(layout.len(), cost::ALLOCATION);
    let mut network = Network::new(copies, loads, demands);
    while !work.is_out() {
        if !network.find_levels(work) {
            return (network.copies, true);
        }
        network.saturate(work);
    }
    (network.copies, false)
}

const UNREACHED: usize = usize::MAX;

/// The nodes are the colors, then the disks. Clients can always be added to a copy, and taken off it while it has any.
struct Network {
    copies: Vec<Assignment>,
    colors: usize,
    /// Unserved demand, or idle load.
    spare: Vec<u64>,
    /// The copies at node n are `incident[starts[n]..starts[n + 1]]`.
    starts: Vec<usize>,
    incident: Vec<usize>,
    /// The distance from unserved demand.
    levels: Vec<usize>,
}

impl Network {
    fn new(copies: Vec<Assignment>, loads: Vec<u64>, demands: Vec<u64>) -> Self {
        let (colors, spare) = (demands.len(), [demands, loads].concat());
        let ends = |copy: &Assignment| [copy.color, colors + copy.disk];
        let mut starts = vec![0; spare.len() + 1];
        copies.iter().flat_map(ends).for_each(|node| starts[node] += 1);
        (1..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
        let mut incident = vec![0; 2 * copies.len()];
        for (index, copy) in copies.iter().enumerate().rev() {
            for node in ends(copy) {
                starts[node] -= 1;
                incident[starts[node]] = index;
            }
        }
        Self { copies, colors, spare, starts, incident, levels: Vec::new() }
    }

    /// Where the copy at `position` of `incident` leads from `node`, if clients can move that way.
    fn across(&self, node: usize, position: usize) -> Option<usize> {
        let copy = self.copies[self.incident[position]];
        if node < self.colors { Some(self.colors + copy.disk) } else { (copy.clients > 0).then_some(copy.color) }
    }

    fn is_idle_disk(&self, node: usize) -> bool {
        node >= self.colors && self.spare[node] > 0
    }

    /// True if any idle load can be reached.
    fn find_levels(&mut self, work: &mut Work) -> bool {
        self.levels = vec![UNREACHED; self.spare.len()];
        let mut queue: Vec<usize> = (0..self.colors).filter(|&color| self.spare[color] > 0).collect();
        queue.iter().for_each(|&color| self.levels[color] = 0);
        work.spend(self.spare.len(), cost::SCAN);
        let mut done = 0;
        while let Some(&node) = queue.get(done) {
            done += 1;
            for position in self.starts[node]..self.starts[node + 1] {
                work.spend(1, cost::STEP);
                if let Some(next) = self.across(node, position).filter(|&next| self.levels[next] == UNREACHED) {
                    self.levels[next] = self.levels[node] + 1;
                    queue.push(next);
                }
            }
        }
        queue.iter().any(|&node| self.is_idle_disk(node))
    }

    /// Moves clients along paths of rising level until none is left.
    fn saturate(&mut self, work: &mut Work) {
        let mut cursors = self.starts.clone();
        let mut path = Vec::new();
        for source in 0..self.colors {
            path.push(source);
            while let Some(&node) = path.last().filter(|_| self.spare[source] > 0 && !work.is_out()) {
                work.spend(1, cost::STEP);
                if self.is_idle_disk(node) {
                    self.augment(&path, &cursors);
                    path.truncate(1);
                } else if cursors[node] == self.starts[node + 1] {
                    self.levels[node] = UNREACHED;
                    path.pop();
                } else {
                    match self.across(node, cursors[node]).filter(|&next| self.levels[next] == path.len()) {
                        Some(next) => path.push(next),
                        None => cursors[node] += 1,
                    }
                }
            }
            path.clear();
        }
    }

    fn augment(&mut self, path: &[usize], cursors: &[usize]) {
        let (inner, source, sink) = (&path[..path.len() - 1], path[0], path[path.len() - 1]);
        let given_up = inner.iter().skip(1).step_by(2).map(|&disk| self.copies[self.incident[cursors[disk]]].clients);
        let clients = given_up.fold(self.spare[source].min(self.spare[sink]), u64::min);
        for &node in inner {
            let copy = &mut self.copies[self.incident[cursors[node]]];
            copy.clients = if node < self.colors { copy.clients + clients } else { copy.clients - clients };
        }
        self.spare[source] -= clients;
        self.spare[sink] -= clients;
    }
}
