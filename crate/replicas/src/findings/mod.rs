//! A solution in words: its headline and its findings.

mod cautions;

use diskfit_core::{
    Finding, Headline,
    finding::conclude,
    words::{counted, decimal, grouped},
};

use crate::{
    assessment::{Assessment, Excess, Reach},
    bounds::Obstacle,
    cluster::Cluster,
    code::Code,
    instance::{Instance, System},
    problem::Problem,
    solution::Proof,
};

/// A node that holds copies and has next to no storage is above the mean by a figure that tells nothing.
const OFF_THE_SCALE: f64 = 1000.0;
const FAR_ABOVE: &str = "over 1,000 times the mean";

pub(crate) fn put_in_words(instance: &Instance, cluster: &Cluster, found: &Assessment) -> (Headline, Vec<Finding>) {
    let Excess { today, reached, .. } = found.excess;
    let (figure, lead) = match missing_input(instance, cluster) {
        Some(finding) => ("Nothing to place".into(), finding),
        None if !found.possible => no_placement(instance, cluster, found),
        None if found.reach == Reach::Stuck => stuck(),
        None => (figure(reached), lead(instance, cluster, found)),
    };
    let has_changed = found.layout_peak.is_some() && found.possible && found.reach != Reach::Stuck && today != reached;
    let aside = percent(today).filter(|_| has_changed).map(|share| match today {
        OFF_THE_SCALE.. => format!("after the moves, today {FAR_ABOVE}"),
        _ => {
            format!("after the moves, today {share} above{}", if percent(reached).is_some() { "" } else { " the mean" })
        }
    });
    let others = on_the_way(instance, found).into_iter().chain(found.commands.remarks.iter().cloned());
    let others = others.chain(cautions::all(instance, cluster, found)).chain(instance.assumed.findings(instance));
    conclude(figure, aside, lead, others)
}

fn copies(count: u64) -> String {
    format!("{} {}", grouped(count), if count == 1 { "copy" } else { "copies" })
}

/// A share as `1.25%`. `None` if it is under a hundredth of a percent.
fn percent(share: f64) -> Option<String> {
    let hundredths = 10_000.0 * share;
    (hundredths >= 1.0).then(|| format!("{}%", decimal(hundredths.ceil() / 100.0)))
}

fn figure(excess: f64) -> String {
    match percent(excess) {
        _ if excess >= OFF_THE_SCALE => format!("Peak {FAR_ABOVE}"),
        Some(percent) => format!("Peak {percent} above the mean"),
        None if excess > 0.0 => "Even to within 0.01%".into(),
        None => "Perfectly even".into(),
    }
}

fn missing_input(instance: &Instance, cluster: &Cluster) -> Option<Finding> {
    if instance.colors.is_empty() {
        let message = "There are no items yet. Add one, or paste the output of _cat/shards or kafka-topics --describe.";
        Some(Finding::note(Code::NoItems, message))
    } else {
        cluster.tier_of.is_empty().then(|| Finding::note(Code::NoDisks, "There are no nodes yet. Add one."))
    }
}

fn lead(instance: &Instance, cluster: &Cluster, found: &Assessment) -> Finding {
    let moves = match found.moved.0 as u64 {
        _ if instance.layout.is_empty() => String::new(),
        0 if found.reach == Reach::Short => "No move was found that helps. ".into(),
        0 => "No copy needs to move. ".into(),
        count if instance.is_in_bytes() => {
            format!("Move {}, {} in all. ", copies(count), instance.amount(found.moved.1))
        }
        count => format!("Move {}. ", copies(count)),
    };
    let rule = instance
        .move_limit()
        .map_or_else(String::new, |limit| format!(" with up to {}", counted(limit as u64, "move")));
    if !found.optimal || found.gap > 0.0 {
        let gap = percent(found.gap).unwrap_or_else(|| "0.01%".into());
        return Finding::note(Code::Gap, format!("{moves}The peak is within {gap} of the lowest possible{rule}."));
    }
    let reason = match found.proof {
        _ if found.excess.reached == 0.0 => "every node has its fair share",
        _ if cluster.tiers.len() > 1 => "the busiest node cannot be relieved within its tier",
        Proof::Fixed => "copies that cannot move put this much on a node",
        Proof::Mean => "whole copies cannot be shared more evenly",
        Proof::Zones => "spreading the copies over the zones puts this much in one of them",
        Proof::Largest => "the largest items alone put this much on some node",
        Proof::Moves => "more copies would have to leave the busiest nodes",
        Proof::Search => "a search of all other placements found none",
    };
    Finding::note(Code::Optimal, format!("{moves}No lower peak is possible{rule}: {reason}."))
}

fn stuck() -> (String, Finding) {
    let message = "A placement exists, but the nodes are too full to trade copies, and no order of moves was found that \
                   leads to one. Add a node or storage.";
    ("The moves are blocked".into(), Finding::warning(Code::MovesBlocked, message))
}

fn no_placement(instance: &Instance, cluster: &Cluster, found: &Assessment) -> (String, Finding) {
    let remedy = match &found.remedies[..] {
        [] => String::new(),
        [only] => format!(" {}.", only.label),
        [first, second, ..] => format!(" {}. Another way: {}.", first.label, second.label),
    };
    let Some((tier, obstacle)) = found.obstacle else {
        let message =
            format!("The search found no way to fit every copy, but has not proved that there is none.{remedy}");
        return ("No placement found".into(), Finding::warning(Code::NotFound, message));
    };
    let mut reason = reason(instance, &cluster.tiers[tier], obstacle);
    if let Some(node) = cluster.tier_of.iter().position(|&of| of == tier).filter(|_| cluster.tiers.len() > 1) {
        reason += &format!(" This is in the tier of {}.", instance.node_label(node));
    }
    ("The copies do not fit".into(), Finding::warning(Code::Impossible, reason + &remedy))
}

fn reason(instance: &Instance, problem: &Problem, obstacle: Obstacle) -> String {
    let needs = |item: usize| {
        let item = &problem.items[item];
        format!("{} needs {}", instance.item_label(item.color), copies(item.copies as u64))
    };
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
            "{}, at most {} in a zone, and some zones have too few nodes for their part.{}",
            needs(item),
            problem.items[item].per_zone,
            match instance.system {
                Some(System::OpenSearch) => " Awareness counts a zone for as long as it has a node, drained or not.",
                _ => "",
            }
        ),
        Obstacle::Closed { item } => {
            format!("{}, spread over the zones and hosts, and too few of the nodes take new copies.", needs(item))
        }
        Obstacle::LargeItem { item } => {
            format!(
                "{} of size {}, and too few nodes are that large.",
                needs(item),
                instance.amount(problem.items[item].size)
            )
        }
        Obstacle::Storage => {
            format!(
                "The copies take {} of storage, and the nodes have room for {}.",
                instance.amount(problem.size),
                storage(&problem.open)
            )
        }
        Obstacle::ZoneStorage { node, needed } => format!(
            "Spreading the copies over the zones puts {} in the zone of {}, which has storage for {}.",
            instance.amount(needed),
            instance.node_label(node),
            storage(&problem.zones[problem.zone_places[node]])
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

fn on_the_way(instance: &Instance, found: &Assessment) -> Vec<Finding> {
    let mut findings = Vec::new();
    if found.reach == Reach::Short {
        let lowest = percent(found.excess.lowest)
            .map_or("An even placement".into(), |percent| format!("A placement with a peak {percent} above the mean"));
        let shown = if instance.system.is_none() { " The picture and the tables show that placement." } else { "" };
        let message = format!(
            "{lowest} exists, but the nodes are too full to trade copies on the way to it.{shown} The moves stop at the \
             best state that was found within reach. To get further, add a node or storage."
        );
        findings.push(Finding::warning(Code::MovesBlocked, message));
    }
    let arrivals = found.moves.iter().filter(|step| step.to.is_some()).count();
    if arrivals > found.moved.0 {
        let extra = counted((arrivals - found.moved.0) as u64, "more move");
        let message =
            format!("Some nodes are too full to trade copies directly, so copies wait on others. That takes {extra}.");
        findings.push(Finding::note(Code::Detours, message));
    }
    findings
}
