//! How messages name an instance's nodes, items and sizes.

use diskfit_core::words::{Units, grouped, listed, quoted};

use super::{Instance, System};

impl Instance {
    /// What the system calls a node, and an item.
    pub(crate) fn nouns(&self) -> (&'static str, &'static str) {
        self.system.map_or(("node", "item"), System::nouns)
    }

    /// These nodes' names, as a list for a message.
    pub(crate) fn node_labels(&self, nodes: &[usize]) -> String {
        let names = self.node_names();
        listed(nodes.iter().map(|&node| names[node].as_deref().map_or_else(|| format!("Node {}", node + 1), quoted)))
    }

    /// A node's name for a message.
    pub(crate) fn node_label(&self, node: usize) -> String {
        self.node_labels(&[node])
    }

    /// An item's name for a message.
    pub(crate) fn item_label(&self, item: usize) -> String {
        let name = self.colors[item].name.as_deref().filter(|name| !name.is_empty());
        name.map_or_else(|| format!("Item {}", item + 1), quoted)
    }

    /// An amount of storage as text: with a unit if sizes are in bytes, and otherwise as a plain number.
    pub(crate) fn amount(&self, size: u64) -> String {
        if self.is_in_bytes() { Units::Binary.show(size) } else { grouped(size) }
    }

    /// Whether sizes are shown with units. Small bare numbers are more likely slots, or a unit of the user's own.
    /// A cluster's listings count in bytes, however little it holds.
    pub(crate) fn is_in_bytes(&self) -> bool {
        const LARGE: u64 = 10_000;
        let is_from_listings = (self.system.is_some() && self.guessed.storage.is_some())
            || self.disks.iter().any(|disk| disk.fixed.is_some() && disk.storage.bytes() >= LARGE);
        (is_from_listings && !self.guessed.sizes)
            || self.disks.iter().any(|disk| disk.storage.text().is_some())
            || self.colors.iter().any(|color| color.size.text().is_some() || color.size.bytes() >= LARGE)
    }
}
