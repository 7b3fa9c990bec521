//! `kafka-topics --describe` and `kafka-log-dirs --describe`.

use diskfit_core::{
    Error, Result,
    assumption::{Assumption, Part},
    json, limits,
    words::quoted,
};
use diskfit_listing::{Line, Source};
use serde::Deserialize;

use super::listing::Listing;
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
    Ok(listings)
}

fn broker_name(id: u32) -> String {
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
    let (mut moving, mut lagging, mut short) = (Vec::new(), Vec::new(), Vec::new());
    // The topic in hand, and how many of its partitions are still to come.
    let mut expected: (String, u64) = Default::default();
    for line in lines {
        let Some(topic) = field(&line.text, "Topic:") else { continue };
        if let Some(count) = field(&line.text, "PartitionCount:") {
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
        if leaving.is_some() {
            moving.push(name.clone());
        } else if in_sync.len() < replicas.len() {
            lagging.push(name.clone());
        }
        for id in replicas {
            listing.node(&broker_name(id))?;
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
        Code::ClusterLayoutLagging,
        &lagging,
        "If a broker is down, tick its Drain box. These partitions have a copy that is not in sync",
    );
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
    for Broker { broker, log_dirs } in brokers {
        let name = broker_name(broker);
        listing.node(&name)?;
        for log in log_dirs.iter().flat_map(|dir| &dir.partitions).filter(|log| !log.is_future) {
            listing.add_copy(&log.partition, Some(&name))?;
            listing.add_size(&log.partition, Some(log.size));
        }
    }
    let message = "To get a reassignment file, paste the output of kafka-topics.sh --describe too. It names the leaders, \
                   and the copies on brokers that are down.";
    listing.guesses.push(Assumption::new(Code::ClusterLayoutTopics, message).in_part(Part::Layout).doubtful());
    Ok(listing)
}
