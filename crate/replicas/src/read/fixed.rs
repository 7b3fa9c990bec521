//! What the nodes hold beside the listed items.
//!
//! One listing tells all that each node holds, and another may have only some of the items. The difference is the
//! node's fixed load. The two can come in either order, so the total is recovered from the instance if need be.

use std::collections::BTreeSet;

use diskfit_core::{
    assumption::{Assumption, Part},
    size::MIB,
    words::counted,
};

use super::listing::{Item, Listing};
use crate::{
    code::Code,
    instance::{Color, Fixed, Instance, Replica},
};

/// The items and the layout before a paste replaces them.
pub(super) struct Snapshot {
    colors: Vec<Color>,
    layout: Vec<Replica>,
}

impl Snapshot {
    pub(super) fn new(instance: &Instance) -> Self {
        Self { colors: instance.colors.clone(), layout: instance.layout.clone() }
    }
}

/// A number of copies, and the sum of their sizes.
type Amount = (u64, u64);

fn plus(a: Amount, b: Amount) -> Amount {
    (a.0.saturating_add(b.0), a.1.saturating_add(b.1))
}

/// What each node holds of the items that pass `test`.
fn amounts(nodes: usize, colors: &[Color], layout: &[Replica], test: &dyn Fn(&Color) -> bool) -> Vec<Amount> {
    let mut amounts = vec![(0, 0); nodes];
    for copy in layout.iter().filter(|copy| test(&colors[copy.color])) {
        amounts[copy.disk] = plus(amounts[copy.disk], (1, colors[copy.color].size.bytes()));
    }
    amounts
}

fn names(colors: &[Color]) -> BTreeSet<Option<&str>> {
    colors.iter().map(|color| color.name.as_deref()).collect()
}

/// The copies that are on their way from or to the node `name`, as `ends` chooses.
fn in_transit(moving: &[&Item], name: &str, ends: fn(&Item) -> &[String]) -> Amount {
    let items = moving.iter().filter(|item| ends(item).iter().any(|end| end == name));
    items.fold((0, 0), |sum, item| plus(sum, (1, item.size.unwrap_or(0))))
}

/// Sets each node's `fixed`, and warns if one listing shows another to be incomplete.
pub(super) fn update(listing: &Listing, before: &Snapshot, instance: &mut Instance) {
    let Instance { disks, colors, layout, .. } = instance;
    let (old, new) = (names(&before.colors), names(colors));
    let gone = amounts(disks.len(), &before.colors, &before.layout, &|color| !new.contains(&color.name.as_deref()));
    let kept = amounts(disks.len(), colors, layout, &|color| old.contains(&color.name.as_deref()));
    let listed = amounts(disks.len(), colors, layout, &|_| true);
    let (mut unlisted, mut overcounted) = ((0, 0), Vec::new());
    let moving: Vec<&Item> = listing.items.iter().map(|(_, item)| item).filter(|it| !it.sources.is_empty()).collect();
    for (row, disk) in disks.iter_mut().enumerate() {
        let name = disk.name.as_deref().unwrap_or_default();
        let leaving = in_transit(&moving, name, |item| &item.sources);
        let arriving = in_transit(&moving, name, |item| &item.destinations);
        let told = disk.name.as_ref().and_then(|name| listing.find(name)?.held);
        let total = match (told, &disk.fixed) {
            // The layout has a moving copy where it will end, so the node's total must have it there too.
            (Some(held), _) => (
                held.copies.map_or(listed[row].0, |held| held.saturating_add(arriving.0).saturating_sub(leaving.0)),
                held.size.saturating_add(arriving.1).saturating_sub(leaving.1),
            ),
            (None, Some(fixed)) => plus((fixed.copies, fixed.size.bytes()), plus(gone[row], kept[row])),
            (None, None) => continue,
        };
        overcounted.extend((total.0 < listed[row].0 && !disk.closed && !disk.down).then_some(row));
        let (copies, size) = (total.0.saturating_sub(listed[row].0), total.1.saturating_sub(listed[row].1));
        // If every copy is listed, a small difference comes from rounding, from writes between the two listings, or from
        // the part of a moving copy that has arrived.
        let slack = (total.1 / 10).max(100 * MIB).saturating_add(arriving.1);
        let size = if copies == 0 && size <= slack { 0 } else { size };
        let demand = disk.fixed.as_ref().map_or(0, |fixed| fixed.demand);
        disk.fixed = Some(Fixed { copies, size: size.into(), demand });
        unlisted = plus(unlisted, (copies, size));
    }

    instance.assumed.remove(Code::ClusterUnlisted);
    let mut messages = Vec::new();
    let (source, size) = (listing.holdings_listing(), instance.amount(unlisted.1));
    if unlisted.0 > 0 {
        let items = counted(unlisted.0, &format!("more {}", listing.system.nouns().1));
        messages.push(format!(
            "{source} counts {items} on the nodes than the layout has, with {size} in all. They take up room, and stay \
             where they are."
        ));
    } else if unlisted.1 > 0 && !instance.guessed.sizes {
        messages.push(format!(
            "{source} counts {size} more on the nodes than the listed sizes add up to, and that stays where it is. \
             Check that both listings are whole, and have the same unit."
        ));
    }
    if !overcounted.is_empty() {
        let nodes = instance.node_labels(&overcounted);
        messages.push(format!(
            "{source} counts fewer copies on {nodes} than the layout has, so one of the two is partial or out of date."
        ));
    }
    if !instance.colors.is_empty() {
        let note = |message| Assumption::new(Code::ClusterUnlisted, message).in_part(Part::Layout).doubtful();
        instance.assumed.extend(messages.into_iter().map(note));
    }
}
