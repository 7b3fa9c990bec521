//! `kafka-topics --describe`, `kafka-log-dirs --describe`, and the JSON of `kafka-reassign-partitions`.

use diskfit_core::{
    Error, Result,
    assumption::{Assumption, Part},
    json, limits,
    words::{listed, quoted},
};
use diskfit_listing::{Line, Source};
use serde::Deserialize;

use super::listing::{Health, Held, Listing};
use crate::{code::Code, instance::System};

/// A listing for each output in the paste.
pub(super) fn read(source: &Source<'_>) -> Result<Vec<Listing>> {
    let mut listings = Vec::new();
    if source.text.contains("Partition:") && source.text.contains("Topic:") {
        let mut lines = source.lines().peekable();
        while let Some(first) = lines.find(|line| line.text.contains("Topic:")) {
            // A command ends an output.
            let others = std::iter::from_fn(|| lines.next_if(|line| !line.is_command()));
            let mut listing = Listing::new(System::Kafka, "kafka-topics", first.number);
            topics(&mut std::iter::once(first).chain(others), &mut listing)?;
            if listing.has_layout {
                listings.push(listing);
            }
            limits::check("", listings.len() as u64, limits::LISTINGS, "listings in one paste")?;
        }
    }
    if source.text.contains("\"logDirs\"") {
        for (key, _) in source.text.match_indices("\"brokers\"") {
            let json = json::first_value(&source.text[source.text[..key].rfind('{').unwrap_or(0)..]);
            listings.push(log_dirs(json, source.mark_read(json))?);
            limits::check("", listings.len() as u64, limits::LISTINGS, "listings in one paste")?;
        }
        let is_progress = |line: &Line<'_>| {
            line.text.starts_with("Querying brokers") || line.text.starts_with("Received log directory")
        };
        source.lines().filter(is_progress).for_each(|line| line.mark_read());
    }
    if source.text.contains("\"replicas\"") && source.text.contains("\"topic\"") {
        assignments(source, &mut listings)?;
    }
    Ok(listings)
}

pub(super) fn broker_name(id: u32) -> String {
    format!("Broker {id}")
}

/// The word after the first `label`. It is empty if another label follows at once.
fn field<'a>(line: &'a str, label: &str) -> Option<&'a str> {
    let word = line.split_once(label)?.1.split_whitespace().next().unwrap_or_default();
    Some(if word.ends_with(':') || ["Adding", "Removing"].contains(&word) { "" } else { word })
}

fn ids(list: &str) -> Option<Vec<u32>> {
    list.split(',').filter(|id| !id.is_empty()).map(|id| id.parse().ok()).collect()
}

fn topics(lines: &mut dyn Iterator<Item = Line<'_>>, listing: &mut Listing) -> Result<()> {
    let (mut moving, mut lagging, mut offline, mut short) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    // The topic in hand, and how many of its partitions are still to come.
    let mut expected: (String, u64) = Default::default();
    for line in lines {
        let Some(topic) = field(&line.text, "Topic:") else { continue };
        if let Some(count) = field(&line.text, "PartitionCount:") {
            // Before topics had ids, this stood for none.
            let id = field(&line.text, "TopicId:").filter(|&id| !id.is_empty() && id != "AAAAAAAAAAAAAAAAAAAAAA");
            listing.topic_ids.extend(id.map(|id| (topic.into(), id.into())));
            let (topic, left) = std::mem::replace(&mut expected, (topic.into(), count.parse().unwrap_or(0)));
            short.extend((left > 0).then_some(topic));
            line.mark_read();
            continue;
        }
        let Some(partition) = field(&line.text, "Partition:") else { continue };
        let refusal = |reason: String| Error::unreadable(reason).on_line(line.number);
        let list = |label| field(&line.text, label).and_then(ids);
        // The list of replicas is known to be whole only if the next label follows it.
        let (Ok(partition), Some(replicas), Some(in_sync)) =
            (partition.parse::<u32>(), list("Replicas:"), list("Isr:"))
        else {
            let shown = quoted(&line.text);
            return Err(refusal(format!(
                "{shown} lacks its Replicas or its Isr. Paste the listing with no line cut or wrapped."
            )));
        };
        let (name, leaving) = (format!("{topic}-{partition}"), list("Removing Replicas:"));
        let leader = field(&line.text, "Leader:");
        let (is_offline, leader) = (matches!(leader, Some("none" | "-1")), leader.and_then(|id| id.parse().ok()));
        if is_offline {
            offline.push(name.clone());
        } else if leaving.is_some() {
            moving.push(name.clone());
        } else if in_sync.len() < replicas.len() {
            lagging.push(name.clone());
        }
        let item = listing.item(&name);
        item.is_pinned = is_offline || leaving.is_some();
        item.awaits_election =
            replicas.first().is_some_and(|first| leader.is_some_and(|id: u32| id != *first) && in_sync.contains(first));
        let (arriving, failed) = (list("Adding Replicas:").unwrap_or_default(), list("Offline:").unwrap_or_default());
        item.lagging = replicas.iter().filter(|id| !in_sync.contains(id)).map(|&id| broker_name(id)).collect();
        item.sources = leaving.iter().flatten().map(|&id| broker_name(id)).collect();
        for id in replicas {
            let broker = listing.member(&broker_name(id))?;
            // The last member stays in the Isr of a partition that is offline, so that proves nothing.
            let is_up = !is_offline && (in_sync.contains(&id) || arriving.contains(&id));
            broker.health = broker.health.max(if is_up { Health::Up } else { Health::Silent });
            broker.has_failed_directory |= failed.contains(&id);
            let stays = !leaving.iter().flatten().any(|&other| other == id);
            if stays && !listing.add_copy(&name, Some(&broker_name(id)))? {
                return Err(refusal(format!("{} is listed twice. Paste one listing of topics, once.", quoted(&name))));
            }
        }
        expected.1 = expected.1.saturating_sub(1);
        line.mark_read();
    }
    short.extend((expected.1 > 0).then_some(expected.0));
    listing.doubt(
        Code::ClusterLayoutMoving,
        &moving,
        "Let these finish moving first. They are counted at their destination",
    );
    listing.doubt(
        Code::ClusterLayoutOffline,
        &offline,
        "These partitions have no leader, so they are offline and cannot move",
    );
    listing.doubt(Code::ClusterLayoutLagging, &lagging, "These partitions have a copy that is not in sync");
    listing.doubt(Code::ClusterLayoutShort, &short, "These topics have more partitions than are listed");
    listing.has_layout = !listing.items.is_empty();
    Ok(())
}

#[derive(Deserialize)]
struct LogDirs {
    brokers: Vec<Broker>,
}

#[derive(Deserialize)]
struct Broker {
    broker: u32,
    #[serde(rename = "logDirs")]
    log_dirs: Vec<LogDir>,
}

#[derive(Deserialize)]
struct LogDir {
    #[serde(rename = "logDir", default)]
    path: String,
    error: Option<String>,
    partitions: Vec<Log>,
}

#[derive(Deserialize)]
struct Log {
    partition: String,
    size: u64,
    /// It is being copied between two folders of one broker.
    #[serde(rename = "isFuture", default)]
    is_future: bool,
}

fn log_dirs(text: &str, line: u32) -> Result<Listing> {
    let mut listing = Listing::new(System::Kafka, "kafka-log-dirs", line);
    let LogDirs { brokers } = serde_json::from_str(text).map_err(|_| {
        Error::unreadable("The JSON of kafka-log-dirs is cut short or damaged. Paste all of its last line.")
    })?;
    let (mut failed, mut has_several) = (Vec::new(), false);
    for Broker { broker, log_dirs } in brokers {
        let (name, mut copies, mut size) = (broker_name(broker), 0, 0u64);
        for log in log_dirs.iter().flat_map(|dir| &dir.partitions).filter(|log| !log.is_future) {
            listing.add_copy(&log.partition, Some(&name))?;
            listing.add_size(&log.partition, Some(log.size));
            (copies, size) = (copies + 1, size.saturating_add(log.size));
        }
        let node = listing.counted(&name)?;
        node.held = Some(Held { copies: Some(copies), size });
        for dir in log_dirs.iter().filter(|dir| dir.error.is_some()) {
            node.has_failed_directory = true;
            failed.push(format!("{} on broker {broker}", quoted(&dir.path)));
        }
        has_several |= log_dirs.len() > 1;
    }
    if !failed.is_empty() {
        let message = format!(
            "These log directories report an error, so their disks may have failed: {}. Such a broker gets no new copies.",
            listed(failed)
        );
        listing.guesses.push(Assumption::new(Code::ClusterDirectoryFailed, message).in_part(Part::Disks).doubtful());
    }
    if has_several {
        let message = "A broker’s log directories are added together. Kafka chooses the directory of each new copy, and \
                       diskfit does not even out the directories of one broker.";
        listing.guesses.push(Assumption::new(Code::ClusterDirectories, message).in_part(Part::Disks));
    }
    Ok(listing)
}

#[derive(Deserialize)]
struct Reassignment {
    partitions: Vec<Assignment>,
}

#[derive(Deserialize)]
struct Assignment {
    topic: String,
    partition: u32,
    replicas: Vec<u32>,
}

/// Adds a listing for each assignment in the text, except one that the tool calls a proposal.
fn assignments(source: &Source<'_>, listings: &mut Vec<Listing>) -> Result<()> {
    const CURRENT: &str = "Current partition replica assignment";
    const PROPOSED: &str = "Proposed partition reassignment configuration";
    const OTHER_LINES: [&str; 3] = [CURRENT, PROPOSED, "Save this to use as the --reassignment-json-file"];
    let mut rest = source.text;
    while let Some(start) = rest.find('{') {
        let (before, text) = (&rest[..start], json::first_value(&rest[start..]));
        rest = &rest[start + text.len().max(1)..];
        if !text.contains("\"replicas\"") || !text.contains("\"topic\"") {
            continue;
        }
        let Reassignment { partitions } = serde_json::from_str(text).map_err(|_| {
            Error::unreadable("The JSON of kafka-reassign-partitions is cut short or damaged. Paste all of it.")
        })?;
        let mut listing = Listing::new(System::Kafka, "kafka-reassign-partitions", source.mark_read(text));
        if before.contains(PROPOSED) && source.text.contains(CURRENT) {
            continue;
        }
        for Assignment { topic, partition, replicas } in partitions {
            let name = format!("{topic}-{partition}");
            for id in replicas {
                if !listing.add_copy(&name, Some(&broker_name(id)))? {
                    return Err(Error::unreadable(format!(
                        "{} has broker {id} twice in this Kafka file.",
                        quoted(&name)
                    )));
                }
            }
        }
        if !before.contains(CURRENT) {
            let message = "This assignment is taken as today’s layout, but it may be only a proposal. To be sure, paste \
                           the output of kafka-topics.sh --describe.";
            listing
                .guesses
                .push(Assumption::new(Code::ClusterLayoutProposed, message).in_part(Part::Layout).doubtful());
        }
        listing.has_layout = true;
        listings.push(listing);
        limits::check("", listings.len() as u64, limits::LISTINGS, "listings in one paste")?;
    }
    let is_known = |line: &Line<'_>| OTHER_LINES.iter().any(|known| line.text.starts_with(known));
    source.lines().filter(is_known).for_each(|line| line.mark_read());
    Ok(())
}
