//! Whether a paste describes the cluster that is open. Nothing of another cluster may reach the moves, so in doubt it
//! does not.

use super::listing::{Health, Listing};
use crate::instance::Instance;

impl Listing {
    pub(super) fn is_about(&self, open: &Instance) -> bool {
        let names = open.node_names();
        let is_recreated = open.topic_id.as_ref().is_some_and(|[topic, id]| self.has_other_id(topic, id));
        if open.system.is_some_and(|system| system != self.system)
            || is_recreated
            || !names.iter().flatten().any(|name| self.find(name).is_some())
            || !self.shares_most_items(open)
        {
            return false;
        }
        if open.system.is_none() || open.layout.is_empty() {
            // What is open is only a list of the nodes, so it must have those that the paste shows at work.
            let is_known = |name: &String| names.iter().flatten().any(|known| known == name);
            return !self.has_layout
                || self.nodes.iter().all(|(name, node)| node.health != Health::Up || is_known(name));
        }
        // A layout that no listing gave is an example, or was made up.
        let was_listed = open.guessed.storage.is_some()
            || open.topic_id.is_some()
            || open.disks.iter().any(|disk| disk.fixed.is_some());
        (was_listed || !self.has_layout) && self.has_every_holder(open, &names)
    }

    /// Whether at least half of the items of the smaller side are on both.
    fn shares_most_items(&self, open: &Instance) -> bool {
        let names = open.colors.iter().filter_map(|color| color.name.as_ref());
        let shared = names.filter(|&name| self.item_places.contains_key(name)).count();
        2 * shared >= self.items.len().min(open.colors.len())
    }

    /// Whether the paste has each running node that holds a copy in `open`. A second count of a node's copies that is
    /// lower than the layout's shows that the layout is out of date.
    fn has_every_holder(&self, open: &Instance, names: &[Option<String>]) -> bool {
        let mut copies = vec![0; names.len()];
        open.layout.iter().filter(|copy| copy.disk < names.len()).for_each(|copy| copies[copy.disk] += 1);
        open.nodes().into_iter().zip(names).zip(copies).all(|((disk, name), copies)| {
            let Some(node) = name.as_ref().and_then(|name| self.find(name)) else { return copies == 0 || disk.down };
            let is_lower = node.held.and_then(|held| held.copies).is_some_and(|held| held < copies);
            self.has_layout || disk.fixed.is_none() || node.has_failed_directory || !is_lower
        })
    }

    /// Whether an item that both have is on other nodes than in `open`.
    pub(super) fn has_moved_since(&self, open: &Instance) -> bool {
        let names = open.node_names();
        open.colors.iter().zip(open.homes()).any(|(color, homes)| {
            let Some(&place) = color.name.as_ref().and_then(|name| self.item_places.get(name)) else { return false };
            let holders = self.holders(&self.items[place].1);
            let is_holder = |&node: &usize| names[node].as_deref().is_some_and(|name| holders.contains(&name));
            !homes.is_empty() && (homes.len() != holders.len() || !homes.iter().all(is_holder))
        })
    }
}
