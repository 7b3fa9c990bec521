//! Kafka's two listings of its brokers and their racks: `kafka-broker-api-versions` and `kafka-cluster list-endpoints`.

use diskfit_core::{Result, limits};
use diskfit_listing::{Line, Source};

use super::{
    kafka::broker_name,
    listing::{Health, Listing},
};
use crate::instance::System;

const ENDPOINTS_HEADING: [&str; 6] = ["ID", "HOST", "PORT", "RACK", "STATE", "ENDPOINT_TYPE"];

struct Broker<'a> {
    tool: &'static str,
    id: u32,
    host: &'a str,
    rack: String,
    is_up: bool,
}

/// A listing for each output in the paste.
pub(super) fn read(source: &Source<'_>) -> Result<Vec<Listing>> {
    let mut listings: Vec<Listing> = Vec::new();
    if !source.text.contains("(id: ") && !source.text.contains("fenced") {
        return Ok(listings);
    }
    for line in source.lines() {
        let Some(Broker { tool, id, host, rack, is_up }) = api_versions(&line)?.or_else(|| endpoint(&line)) else {
            if line.words() == ENDPOINTS_HEADING || is_api(&line.text) {
                line.mark_read();
            }
            continue;
        };
        let name = broker_name(id);
        if listings.last().is_none_or(|listing| listing.find(&name).is_some()) {
            limits::check("", listings.len() as u64 + 1, limits::LISTINGS, "listings in one paste")?;
            listings.push(Listing::new(System::Kafka, tool, line.number));
        }
        let last = listings.len() - 1;
        let node = listings[last].counted(&name)?;
        node.zone = Some(if rack == "null" { String::new() } else { rack });
        node.address = Some(host.into());
        node.health = if is_up { Health::Up } else { Health::Down };
        line.mark_read();
    }
    Ok(listings)
}

/// `host:9092 (id: 1 rack: a) -> (`, with `isFenced: false` after the rack in later versions.
fn api_versions<'a>(line: &'a Line<'_>) -> Result<Option<Broker<'a>>> {
    let parts = || {
        let (address, rest) = line.text.split_once(" (id: ").filter(|(address, _)| !address.contains(' '))?;
        let (id, rest) = rest.split_once(" rack: ")?;
        Some((address.rsplit_once(':')?.0, id.parse().ok()?, rest))
    };
    let Some((host, id, rest)) = parts() else { return Ok(None) };
    let (details, reply) = rest.split_once(") ->").or_else(|| rest.rsplit_once(')')).ok_or_else(|| line.bad_row())?;
    let (rack, is_fenced) = details.split_once(" isFenced: ").unwrap_or((details, "false"));
    let is_up = is_fenced == "false" && !reply.contains("ERROR");
    Ok(Some(Broker { tool: "kafka-broker-api-versions", id, host, rack: rack.into(), is_up }))
}

/// `1 host 9092 a unfenced broker`.
fn endpoint<'a>(line: &'a Line<'_>) -> Option<Broker<'a>> {
    let [id, host, _port, ref rack @ .., state @ ("fenced" | "unfenced"), "broker"] = line.words()[..] else {
        return None;
    };
    Some(Broker { tool: "kafka-cluster", id: id.parse().ok()?, host, rack: rack.join(" "), is_up: state == "unfenced" })
}

/// One of the lines under each broker, such as `Produce(0): 0 to 11 [usable: 11],`.
fn is_api(line: &str) -> bool {
    let number = line.split_once("): ").and_then(|(name, _)| name.split_once('('));
    number.is_some_and(|(name, number)| !name.contains(' ') && number.parse::<u32>().is_ok())
}
