//! A maximum flow that stays one as copies come and go, and whose changes can be undone.
//!
//! Clients move along a path that starts at a color with unserved clients and ends at a disk with idle load. The path
//! adds clients to one copy, takes as many off another copy on the same disk, and so on. The invariant is that no such
//! path exists. After a change, any new path passes through the copy that changed, so only its surroundings are searched.

use super::{
    Assignment, Instance,
    problem::expand,
    work::{Work, cost},
};

/// A color, or a disk. They play mirrored parts: one has clients to spare, the other load.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Node {
    Color(usize),
    Disk(usize),
}

impl Node {
    fn is_disk(self) -> bool {
        matches!(self, Self::Disk(_))
    }

    /// The other end of one of its copies.
    pub(super) fn across(self, copy: Assignment) -> Self {
        if self.is_disk() { Self::Color(copy.color) } else { Self::Disk(copy.disk) }
    }
}

/// A copy's place in the store. It lasts until the copy is removed.
#[derive(Clone, Copy, PartialEq, Eq)]
struct CopyId(usize);

#[derive(Clone, Default)]
struct Vertex {
    /// Unserved clients, or idle load.
    spare: u64,
    copies: Vec<CopyId>,
    /// The number of the last search that came here, and the copy that it came by.
    visit: u64,
    came_by: Option<CopyId>,
}

enum Undo {
    Added(CopyId),
    Removed(Assignment),
    Clients(CopyId, u64),
}

/// The copies on a path with whether each gains clients, and the most clients that can move along it.
struct Path {
    copies: Vec<(CopyId, bool)>,
    room: u64,
}

pub(super) struct Routing {
    store: Vec<Assignment>,
    /// A stack, so that undoing a removal gives the copy its old place.
    unused: Vec<CopyId>,
    /// The colors, then the disks.
    vertices: Vec<Vertex>,
    colors: usize,
    served: u64,
    colors_kept: usize,
    journal: Vec<Undo>,
    searches: u64,
    queue: Vec<Node>,
}

impl Routing {
    /// `copies` are distinct, and their clients are a maximum flow.
    pub(super) fn new(instance: &Instance, copies: &[Assignment], work: &mut Work) -> Self {
        let spares = instance.demands().into_iter().chain(expand(&instance.disks).into_iter().map(|disk| disk.load));
        let mut routing = Self {
            store: Vec::new(),
            unused: Vec::new(),
            vertices: spares.map(|spare| Vertex { spare, ..Vertex::default() }).collect(),
            colors: instance.colors.len(),
            served: 0,
            colors_kept: 0,
            journal: Vec::new(),
            searches: 0,
            queue: Vec::new(),
        };
        for &copy in copies {
            routing.attach(copy);
        }
        work.spend(copies.len() + routing.vertices.len(), cost::LOOKUP);
        routing
    }

    pub(super) fn served(&self) -> u64 {
        self.served
    }

    /// How many colors have a copy.
    pub(super) fn colors_kept(&self) -> usize {
        self.colors_kept
    }

    pub(super) fn colors(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.colors).map(Node::Color)
    }

    pub(super) fn disks(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.vertices.len() - self.colors).map(Node::Disk)
    }

    /// Its place among all the nodes, colors first.
    pub(super) fn index(&self, node: Node) -> usize {
        match node {
            Node::Color(color) => color,
            Node::Disk(disk) => self.colors + disk,
        }
    }

    /// A color's unserved clients, or a disk's idle load.
    pub(super) fn spare(&self, node: Node) -> u64 {
        self.vertices[self.index(node)].spare
    }

    pub(super) fn copies_at(&self, node: Node) -> impl ExactSizeIterator<Item = Assignment> {
        self.vertices[self.index(node)].copies.iter().map(|id| self.store[id.0])
    }

    pub(super) fn copy_at(&self, node: Node, position: usize) -> Assignment {
        self.store[self.vertices[self.index(node)].copies[position].0]
    }

    pub(super) fn copies(&self) -> Vec<Assignment> {
        self.disks().flat_map(|disk| self.copies_at(disk)).collect()
    }

    pub(super) fn holds(&self, disk: usize, color: usize) -> bool {
        self.find(disk, color).is_some()
    }

    /// Adds a copy that is not there yet, and moves as many clients through it as it allows.
    pub(super) fn add(&mut self, disk: usize, color: usize, work: &mut Work) {
        let id = self.attach(Assignment { disk, color, clients: 0 });
        self.journal.push(Undo::Added(id));
        work.spend(1, cost::LOOKUP);
        // The two paths share no node, or the flow would not have been a maximum.
        while let Some(supply) = self.path(Node::Color(color), false, Some(id), work)
            && let Some(outlet) = self.path(Node::Disk(disk), true, Some(id), work)
        {
            let copies = [supply.copies, outlet.copies, vec![(id, true)]].concat();
            self.shift(&copies, supply.room.min(outlet.room));
        }
    }

    /// Removes a copy, reroutes its clients, and lets others use the load that it frees.
    pub(super) fn remove(&mut self, disk: usize, color: usize, work: &mut Work) {
        let Some(id) = self.find(disk, color) else { return };
        work.spend(self.copies_at(Node::Disk(disk)).len() + self.copies_at(Node::Color(color)).len(), cost::FLOP);
        let copy = self.detach(id);
        self.journal.push(Undo::Removed(copy));
        if copy.clients > 0 {
            self.drain(Node::Color(color), work);
            self.drain(Node::Disk(disk), work);
        }
    }

    /// Removes all copies on a disk, and reroutes their clients. False if the work ran out before the last.
    pub(super) fn empty(&mut self, disk: usize, work: &mut Work) -> bool {
        let mut displaced = Vec::new();
        while let Some(&id) = self.vertices[self.colors + disk].copies.last() {
            let copy = self.detach(id);
            self.journal.push(Undo::Removed(copy));
            displaced.extend((copy.clients > 0).then_some(Node::Color(copy.color)));
        }
        displaced.into_iter().all(|color| {
            let has_work = !work.is_out();
            if has_work {
                self.drain(color, work);
            }
            has_work
        })
    }

    /// A point that [`Self::undo_to`] can return to.
    pub(super) fn mark(&self) -> usize {
        self.journal.len()
    }

    pub(super) fn undo_to(&mut self, mark: usize) {
        while self.journal.len() > mark {
            match self.journal.pop() {
                Some(Undo::Added(id)) => _ = self.detach(id),
                Some(Undo::Removed(copy)) => _ = self.attach(copy),
                Some(Undo::Clients(id, clients)) => self.set_clients(id, clients),
                None => {}
            }
        }
    }

    /// Forgets every mark.
    pub(super) fn commit(&mut self) {
        self.journal.clear();
    }

    fn find(&self, disk: usize, color: usize) -> Option<CopyId> {
        let (of_color, on_disk) = (&self.vertices[color].copies, &self.vertices[self.colors + disk].copies);
        let fewer = if of_color.len() < on_disk.len() { of_color } else { on_disk };
        fewer.iter().copied().find(|id| (self.store[id.0].disk, self.store[id.0].color) == (disk, color))
    }

    fn attach(&mut self, copy: Assignment) -> CopyId {
        let id = self.unused.pop().unwrap_or(CopyId(self.store.len()));
        self.store.resize(self.store.len().max(id.0 + 1), copy);
        self.store[id.0] = Assignment { clients: 0, ..copy };
        self.colors_kept += usize::from(self.vertices[copy.color].copies.is_empty());
        for end in [copy.color, self.colors + copy.disk] {
            self.vertices[end].copies.push(id);
        }
        self.set_clients(id, copy.clients);
        id
    }

    fn detach(&mut self, id: CopyId) -> Assignment {
        let copy = self.store[id.0];
        self.set_clients(id, 0);
        for end in [copy.color, self.colors + copy.disk] {
            let copies = &mut self.vertices[end].copies;
            if let Some(position) = copies.iter().rposition(|&other| other == id) {
                copies.swap_remove(position);
            }
        }
        self.colors_kept -= usize::from(self.vertices[copy.color].copies.is_empty());
        self.unused.push(id);
        copy
    }

    fn set_clients(&mut self, id: CopyId, clients: u64) {
        let copy = &mut self.store[id.0];
        let before = std::mem::replace(&mut copy.clients, clients);
        for end in [copy.color, self.colors + copy.disk] {
            self.vertices[end].spare = self.vertices[end].spare + before - clients;
        }
        self.served = self.served + clients - before;
    }

    /// Copies lose their clients before others gain them, so that no limit is passed on the way.
    fn shift(&mut self, copies: &[(CopyId, bool)], amount: u64) {
        for phase in [false, true] {
            for &(id, gains) in copies.iter().filter(|copy| copy.1 == phase) {
                let before = self.store[id.0].clients;
                self.journal.push(Undo::Clients(id, before));
                self.set_clients(id, if gains { before + amount } else { before - amount });
            }
        }
    }

    /// Uses as much as it can of what `node` has to spare.
    fn drain(&mut self, node: Node, work: &mut Work) {
        while self.spare(node) > 0
            && let Some(path) = self.path(node, !node.is_disk(), None, work)
        {
            self.shift(&path.copies, path.room.min(self.spare(node)));
        }
    }

    /// The shortest path from `start` to a disk with idle load if `to_disk`, or else to a color with unserved clients.
    fn path(&mut self, start: Node, to_disk: bool, avoided: Option<CopyId>, work: &mut Work) -> Option<Path> {
        let mut node = self.search(start, to_disk, avoided, work)?;
        let mut path = Path { copies: Vec::new(), room: self.spare(node) };
        while let Some(id) = self.vertices[self.index(node)].came_by {
            let (copy, gains) = (self.store[id.0], node.is_disk() == to_disk);
            path.copies.push((id, gains));
            path.room = if gains { path.room } else { path.room.min(copy.clients) };
            node = node.across(copy);
        }
        work.spend(path.copies.len() + 2, cost::MOVE);
        Some(path)
    }

    fn search(&mut self, start: Node, to_disk: bool, avoided: Option<CopyId>, work: &mut Work) -> Option<Node> {
        self.searches += 1;
        self.queue.clear();
        self.reach(start, None);
        let mut done = 0;
        while let Some(&node) = self.queue.get(done) {
            done += 1;
            let (index, could_end) = (self.index(node), node.is_disk() == to_disk);
            if could_end && self.vertices[index].spare > 0 {
                return Some(node);
            }
            work.spend(self.vertices[index].copies.len() + 1, cost::SCAN);
            for position in 0..self.vertices[index].copies.len() {
                let id = self.vertices[index].copies[position];
                // A node that is used up makes room only by giving up clients of another copy.
                if Some(id) != avoided && (!could_end || self.store[id.0].clients > 0) {
                    self.reach(node.across(self.store[id.0]), Some(id));
                }
            }
        }
        None
    }

    fn reach(&mut self, node: Node, by: Option<CopyId>) {
        let index = self.index(node);
        let vertex = &mut self.vertices[index];
        if vertex.visit != self.searches {
            (vertex.visit, vertex.came_by) = (self.searches, by);
            self.queue.push(node);
        }
    }
}
