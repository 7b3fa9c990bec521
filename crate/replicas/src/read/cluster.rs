//! How the listings of a paste join the open instance.

use diskfit_core::{
    Error, Result,
    assumption::{Assumption, Part},
    words::{counted, grouped, listed, listed_in_full, quoted},
};
use diskfit_listing::Reading;

use super::{fixed, listing::Listing};
use crate::{
    code::Code,
    instance::{Balance, Color, Instance, Replica, System},
    validate::validate,
};

impl Listing {
    pub(super) fn assemble(mut self, open: Option<&Instance>) -> Result<Reading<Instance>> {
        let joined = open.filter(|open| validate(open).is_ok() && self.is_about(open));
        let mut instance = joined.cloned().unwrap_or(Instance { balance: Balance::Bytes, ..Instance::new([], []) });
        let was_sized = instance.colors.is_empty() || !instance.guessed.sizes;
        let removed = self.remove_nodes(&mut instance);
        let rows = self.add_nodes(&mut instance);
        if instance.disks.is_empty() && !self.has_layout {
            let reason = format!(
                "{} does not say which nodes hold data. Paste it with _cat/shards, or after it.",
                self.sources[0]
            );
            return Err(Error::unreadable(reason).with_command("For all that diskfit needs", self.system.gather()));
        }
        self.describe_nodes(&mut instance, &rows);
        self.remove_outdated_notes(&mut instance);

        let before = fixed::Snapshot::new(&instance);
        // A listing of sizes alone does not replace the layout, unless the layout too came from such a listing.
        if self.has_layout || (!self.items.is_empty() && instance.system.is_none()) {
            instance.assumed.remove_part(Part::Layout);
            self.replace_items(&mut instance, &rows, was_sized);
        } else {
            self.update_sizes(&mut instance, was_sized);
        }
        if self.has_layout {
            instance.system = Some(self.system);
            instance.topic_id = self.topic_ids.first_key_value().map(|(topic, id)| [topic.clone(), id.clone()]);
        }
        self.set_storage(&mut instance, &rows);
        instance.assumed.extend(std::mem::take(&mut self.guesses));
        self.close_uncounted(&mut instance);
        fixed::update(&self, &before, &mut instance);
        validate(&instance)?;

        let mut notes = vec![self.understood(&instance)];
        match (joined, open) {
            (Some(open), _) => notes.push(self.what_was_kept(open, &instance, &removed)),
            (None, Some(open)) if !open.disks.is_empty() => {
                notes.push("It replaces the cluster that was open, since the two do not match.".into());
            }
            _ => {}
        }
        Ok(Reading::with_notes(instance, notes))
    }

    fn understood(&self, instance: &Instance) -> String {
        let (node, item) = self.system.nouns();
        let nodes = counted(instance.disks.len() as u64, node);
        let contents = match instance.colors.len() as u64 {
            0 => nodes,
            items => {
                format!("{} on {nodes}, in {} copies", counted(items, item), grouped(instance.layout.len() as u64))
            }
        };
        format!("Read {}: {contents}.", listed(&self.sources))
    }

    /// What `instance` has from `open`, and not from the paste.
    fn what_was_kept(&self, open: &Instance, instance: &Instance, removed: &[String]) -> String {
        let nodes = || self.nodes.iter().map(|(_, node)| node);
        let has_others = instance.disks.iter().any(|disk| disk.name.as_ref().is_none_or(|it| self.find(it).is_none()));
        let has_sizes = !open.colors.is_empty() && !open.guessed.sizes;
        let tells_zones = nodes().any(|node| node.zone.as_ref().is_some_and(|zone| !zone.is_empty()));
        let parts = [
            ("layout", !self.has_layout && !open.layout.is_empty()),
            ("sizes", has_sizes && self.items.iter().all(|(_, item)| item.size.is_none())),
            ("storage", open.disks.iter().any(|it| open.knows_storage(it)) && nodes().all(|it| it.storage.is_none())),
            ("zones", open.disks.iter().any(|disk| disk.zone.is_some()) && !tells_zones),
            ("other nodes", has_others),
            ("settings", true),
        ];
        let kept = listed_in_full(parts.iter().filter(|part| part.1).map(|part| part.0.into()).collect());
        let gone = match removed {
            [] => String::new(),
            names => {
                format!(" These are not in the paste, and are removed: {}.", listed(names.iter().map(|it| quoted(it))))
            }
        };
        format!("It joins the cluster that was open, and keeps its {kept}.{gone}")
    }

    /// Removes the notes on nodes that the paste tells anew.
    fn remove_outdated_notes(&self, instance: &mut Instance) {
        if self.nodes.iter().any(|(_, node)| node.held.is_some()) {
            instance.assumed.remove(Code::ClusterDirectories);
            instance.assumed.remove(Code::ClusterDirectoryFailed);
        }
        if self.nodes.iter().any(|(_, node)| node.zone.is_some()) {
            instance.assumed.remove(Code::ClusterAttributes);
        }
    }

    fn replace_items(&mut self, instance: &mut Instance, rows: &[Option<usize>], was_sized: bool) {
        let mut old: Vec<Option<Color>> = vec![None; self.items.len()];
        for color in std::mem::take(&mut instance.colors) {
            if let Some(&place) = color.name.as_ref().and_then(|name| self.item_places.get(name)) {
                old[place] = Some(color);
            }
        }
        instance.layout.clear();
        let (nodes, mut lost, mut crowded, mut sizeless) =
            (instance.disks.len() as u64, Vec::new(), Vec::new(), Vec::new());
        for ((name, item), old) in self.items.iter().zip(old) {
            if item.holders.is_empty() {
                lost.push(name.clone());
                continue;
            }
            let wanted = item.holders.len() as u64 + item.unassigned;
            crowded.extend((wanted > nodes).then(|| name.clone()));
            let size = item.size.or(old.as_ref().filter(|_| was_sized).map(|old| old.size.bytes()));
            sizeless.extend(size.is_none().then(|| name.clone()));
            let (color, demand) = (instance.colors.len(), old.map_or(1, |old| old.demand));
            instance.layout.extend(item.holders.iter().filter_map(|&node| Some(Replica::new(rows[node]?, color))));
            let is_running = |node: &String| rows[self.node_places[node]].is_some_and(|row| !instance.disks[row].down);
            let lagging = item.lagging.iter().any(is_running);
            instance.colors.push(Color {
                name: Some(name.clone()),
                demand,
                size: size.unwrap_or(1).into(),
                copies: wanted.min(nodes),
                pinned: item.is_pinned,
                awaits_election: item.awaits_election,
                lagging,
            });
        }
        self.doubt(
            Code::ClusterLayoutLost,
            &lost,
            "These are listed with no node that holds them, so they are left out",
        );
        self.doubt(
            Code::ClusterLayoutCrowded,
            &crowded,
            "These want more copies than there are nodes, so the extra ones are left out",
        );
        if !self.has_layout {
            let message = "To get a reassignment file, paste the output of kafka-topics.sh --describe too. It names the \
                           leaders, and the copies on brokers that are down.";
            self.guesses.push(Assumption::new(Code::ClusterLayoutTopics, message).in_part(Part::Layout).doubtful());
        }
        self.note_sizes(instance, &sizeless, was_sized);
    }

    fn update_sizes(&self, instance: &mut Instance, was_sized: bool) {
        let mut sizeless = Vec::new();
        for color in instance.colors.iter_mut().filter(|_| !self.items.is_empty()) {
            let name = color.name.as_deref().unwrap_or_default();
            match self.item_places.get(name).and_then(|&place| self.items[place].1.size) {
                Some(size) => color.size = size.into(),
                None => sizeless.extend((!was_sized).then(|| name.to_owned())),
            }
        }
        if !self.items.is_empty() {
            self.note_sizes(instance, &sizeless, was_sized);
        }
    }

    fn note_sizes(&self, instance: &mut Instance, sizeless: &[String], was_sized: bool) {
        instance.assumed.remove_part(Part::Sizes);
        instance.guessed.sizes = !sizeless.is_empty() && sizeless.len() == instance.colors.len();
        if instance.guessed.sizes {
            let command = if self.system == System::Kafka {
                "kafka-log-dirs.sh --describe"
            } else {
                "_cat/shards with its store column"
            };
            let message = format!(
                "The sizes are not known, so the number of copies is evened out. For bytes, paste the output of {command}."
            );
            instance.assumed.push(Assumption::new(Code::ClusterSizes, message).in_part(Part::Sizes));
            instance.balance = Balance::Count;
            return;
        }
        if !was_sized {
            instance.balance = Balance::Bytes;
        }
        if !sizeless.is_empty() {
            let message = format!(
                "These have no size, and count as empty: {}.",
                listed(sizeless.iter().map(|name| quoted(name)))
            );
            instance.assumed.push(Assumption::new(Code::ClusterSizesSome, message).in_part(Part::Sizes).doubtful());
        }
    }
}
