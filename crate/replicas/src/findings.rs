//! A solution in words: its headline and its findings.

use diskfit_core::{
    Finding, Headline,
    finding::conclude,
    words::{counted, decimal, grouped, listed, quoted},
};

use crate::{
    assessment::Assessment,
    bounds::Obstacle,
    code::Code,
    instance::{Balance, Instance, System},
    problem::Problem,
    solution::{Ending, Proof},
};

pub(crate) fn put_in_words(instance: &Instance, problem: &Problem, found: &Assessment) -> (Headline, Vec<Finding>) {
    let (figure, lead) = match missing_input(problem) {
        Some(finding) => ("Nothing to place".into(), finding),
        None if found.possible => (figure(found), lead(instance, found)),
        None => no_placement(instance, problem, found),
    };
    let before = found.layout_peak.filter(|&peak| found.possible && peak > found.mean && peak != found.peak);
    let aside = before.and_then(|peak| percent_above(peak, found.mean)).map(|percent| {
        let of_what = if percent_above(found.peak, found.mean).is_some() { "" } else { " the mean" };
        let when = if found.blocked > 0 { "but the moves cannot reach it" } else { "after the moves" };
        format!("{when}; today {percent} above{of_what}")
    });
    let own = [
        on_the_way(found),
        found.commands.remark.clone(),
        over_limit(instance, problem, found),
        left_empty(instance, problem, found),
        moves_ignored(instance),
        zones(instance, problem),
    ];
    conclude(figure, aside, lead, own.into_iter().flatten().chain(instance.assumed.findings(instance)))
}

fn copies(count: u64) -> String {
    format!("{} {}", grouped(count), if count == 1 { "copy" } else { "copies" })
}

/// How far `value` is above `base`, as `1.25%`. `None` if that is under a hundredth of a percent.
fn percent_above(value: f64, base: f64) -> Option<String> {
    let hundredths = 10_000.0 * (value / base - 1.0);
    (hundredths >= 1.0).then(|| format!("{}%", decimal(hundredths.ceil() / 100.0)))
}

fn figure(found: &Assessment) -> String {
    match percent_above(found.peak, found.mean) {
        Some(percent) => format!("Peak {percent} above the mean"),
        None if found.peak > found.mean => "Even to within 0.01%".into(),
        None => "Perfectly even".into(),
    }
}

fn missing_input(problem: &Problem) -> Option<Finding> {
    if problem.items.is_empty() {
        let message = "There are no items yet. Add one, or paste the output of _cat/shards or kafka-topics --describe.";
        Some(Finding::note(Code::NoItems, message))
    } else {
        problem.nodes.is_empty().then(|| Finding::note(Code::NoDisks, "There are no nodes yet. Add one."))
    }
}

fn lead(instance: &Instance, found: &Assessment) -> Finding {
    let moves = match found.new_copies as u64 {
        _ if instance.layout.is_empty() => String::new(),
        0 => "No copy needs to move. ".into(),
        count if instance.is_in_bytes() => {
            format!("Move {}, {} in all. ", copies(count), instance.amount(found.moved_bytes))
        }
        count => format!("Move {}. ", copies(count)),
    };
    let rule = instance
        .move_limit()
        .map_or_else(String::new, |limit| format!(" with up to {}", counted(limit as u64, "move")));
    if !found.optimal {
        let gap = percent_above(found.peak, found.peak_bound).unwrap_or_else(|| "0.01%".into());
        return Finding::note(Code::Gap, format!("{moves}The peak is within {gap} of the lowest possible{rule}."));
    }
    let reason = match found.proof {
        Proof::Mean if found.peak <= found.mean => "every node has its fair share",
        Proof::Mean => "whole copies cannot be shared more evenly",
        Proof::Zones => "spreading the copies over the zones puts this much in one of them",
        Proof::Largest => "the largest items alone put this much on some node",
        Proof::Moves => "more copies would have to leave the busiest nodes",
        Proof::Search => "a search of all other placements found none",
    };
    Finding::note(Code::Optimal, format!("{moves}No lower peak is possible{rule}: {reason}."))
}

fn no_placement(instance: &Instance, problem: &Problem, found: &Assessment) -> (String, Finding) {
    let remedy = match &found.remedies[..] {
        [] => String::new(),
        [only] => format!(" {}.", only.label),
        [first, second, ..] => format!(" {}. Another way: {}.", first.label, second.label),
    };
    let Some(obstacle) = found.obstacle else {
        let message =
            format!("The search found no way to fit every copy, but has not proved that there is none.{remedy}");
        return ("No placement found".into(), Finding::warning(Code::NotFound, message));
    };
    (
        "The copies do not fit".into(),
        Finding::warning(Code::Impossible, format!("{}{remedy}", reason(instance, problem, obstacle))),
    )
}

fn reason(instance: &Instance, problem: &Problem, obstacle: Obstacle) -> String {
    let needs =
        |item: usize| format!("{} needs {}", instance.item_label(item), copies(problem.items[item].copies as u64));
    let storage = |nodes: &[usize]| instance.amount(nodes.iter().map(|&node| problem.nodes[node].storage).sum());
    let rule = instance.move_limit().map(|limit| counted(limit as u64, "move"));
    match obstacle {
        Obstacle::Nodes { item } => {
            format!(
                "{}, each on its own node, and only {} can take one.",
                needs(item),
                counted(problem.open.len() as u64, "node")
            )
        }
        Obstacle::Zones { item } => format!(
            "{}, at most {} in a zone, and some zones have too few nodes for their part.",
            needs(item),
            problem.items[item].per_zone
        ),
        Obstacle::LargeItem { item } => {
            format!(
                "{} of size {}, and too few nodes are that large.",
                needs(item),
                instance.amount(problem.items[item].size)
            )
        }
        Obstacle::Storage => {
            format!(
                "The copies take {} of storage, and the nodes have {}.",
                instance.amount(problem.size),
                storage(&problem.open)
            )
        }
        Obstacle::ZoneStorage { node, needed } => format!(
            "Spreading the copies over the zones puts {} in the zone of {}, which has storage for {}.",
            instance.amount(needed),
            instance.node_label(node),
            storage(&problem.zones[problem.nodes[node].zone])
        ),
        Obstacle::Moves => format!(
            "Today’s layout has copies that are missing or cannot stay where they are, and {} cannot fix them all.",
            rule.unwrap_or_default()
        ),
        Obstacle::Search => format!(
            "There is enough storage in all, but every way to place the copies{} overfills some node.",
            rule.map_or_else(String::new, |rule| format!(" with up to {rule}"))
        ),
    }
}

fn on_the_way(found: &Assessment) -> Option<Finding> {
    let Assessment { detours, blocked, .. } = *found;
    if blocked > 0 {
        let message = format!(
            "The nodes are too full to trade copies, so {} could not be put in a safe order. The list has only the {} that can be made, and does not reach this placement. Add storage, or allow fewer moves.",
            counted(blocked as u64, "move"),
            grouped(found.moves.len() as u64),
        );
        return Some(Finding::warning(Code::MovesBlocked, message));
    }
    let message =
        format!("Some nodes are too full to trade copies directly, so {} must move twice.", copies(detours as u64));
    (detours > 0).then(|| Finding::note(Code::Detours, message))
}

/// `load` may be just a weight. It is taken for a limit if every item's demand is within some node's.
fn over_limit(instance: &Instance, problem: &Problem, found: &Assessment) -> Option<Finding> {
    let highest = problem.nodes.iter().map(|node| node.weight).max()?;
    let is_limit =
        instance.balance == Balance::Load && highest > 1 && problem.items.iter().all(|item| item.demand <= highest);
    let over = || (0..problem.nodes.len()).filter(|&node| found.disks[node].after.load > problem.nodes[node].weight);
    (is_limit && found.peak > 1.0 && found.ending != Ending::Searching).then(|| {
        let names = instance.node_names();
        let name = |node: usize| names[node].as_deref().map_or_else(|| format!("Node {}", node + 1), quoted);
        let (nodes, peak) = (listed(over().map(name)), decimal(100.0 * found.peak));
        Finding::warning(
            Code::OverLimit,
            format!("If the weights are load limits, this overloads {nodes}: the busiest is at {peak}%."),
        )
    })
}

/// Someone who has just added a node expects it to be used.
fn left_empty(instance: &Instance, problem: &Problem, found: &Assessment) -> Option<Finding> {
    let node = problem.open.iter().find(|&&node| found.disks[node].after.copies == 0)?;
    let message =
        format!("{} stays empty, because no move to it was found to lower the peak.", instance.node_label(*node));
    let could_be_used = found.possible && problem.has_layout && instance.move_limit() != Some(found.new_copies);
    could_be_used.then(|| Finding::note(Code::LeftEmpty, message))
}

fn moves_ignored(instance: &Instance) -> Option<Finding> {
    let message = "The limit on moves is ignored, because there is no layout to start from.";
    (instance.max_moves.is_some() && instance.layout.is_empty()).then(|| Finding::warning(Code::NoLayout, message))
}

fn zones(instance: &Instance, problem: &Problem) -> Option<Finding> {
    let nodes = instance.nodes();
    if problem.zones.len() > 1 {
        let node = problem.open.iter().find(|&&node| nodes[node].zone_name().is_empty())?;
        let message =
            format!("{} has no zone. The nodes without one count as one more zone.", instance.node_label(*node));
        return Some(Finding::warning(Code::ZoneMissing, message));
    }
    let message = match instance.system.filter(|_| nodes.first().is_some_and(|node| node.zone_name().is_empty()))? {
        System::OpenSearch => {
            "No zones are known, so any shard may go to any node. If the cluster has zones, enter each node’s. Tiers \
             and allocation filters are ignored."
        }
        System::Kafka => {
            "Kafka’s listings name no racks. If the brokers have them, give each its zone, or the moves may put all copies in one rack."
        }
    };
    Some(Finding::note(Code::NoZones, message))
}
