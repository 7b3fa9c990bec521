//! `_cat/shards` and `_cat/allocation` of OpenSearch and Elasticsearch.

use diskfit_core::{
    Result,
    assumption::{Assumption, Part},
    limits,
    words::quoted,
};
use diskfit_listing::Source;

use super::{
    cat::{self, Column, Row},
    listing::Listing,
};
use crate::{code::Code, instance::System};

/// By default a node takes no more shards once its disk is this many percent full.
const LOW_WATERMARK: u64 = 85;

/// A listing for each output in the paste.
pub(super) fn read(source: &Source<'_>) -> Result<Vec<Listing>> {
    // Each has the names of its shards that are moving.
    let mut outputs: Vec<(Listing, Vec<String>)> = Vec::new();
    cat::rows(source, &mut |row| {
        if let Some(line) = row.starts_output {
            limits::check("", outputs.len() as u64 + 1, limits::LISTINGS, "listings in one paste")?;
            let name = if row.is_shard { "_cat/shards" } else { "_cat/allocation" };
            outputs.push((Listing::new(System::OpenSearch, name, line), Vec::new()));
        }
        let Some((listing, moving)) = outputs.last_mut() else { return Ok(()) };
        if row.is_shard { shard(&row, listing, moving) } else { node(&row, listing) }
    })?;
    let mut listings = Vec::new();
    for (mut listing, moving) in outputs {
        listing.doubt(
            Code::ClusterLayoutMoving,
            &moving,
            "Let these finish moving first. They are counted at their destination",
        );
        listing.has_layout = !listing.items.is_empty();
        if listing.nodes.iter().any(|(_, storage)| storage.is_some()) {
            let message = format!(
                "A node’s storage is counted as {LOW_WATERMARK}% of its disk, minus its other files. By default, a node \
                 that is fuller gets no more shards."
            );
            listing.guesses.push(Assumption::new(Code::ClusterStorageWatermark, message).in_part(Part::Storage));
        } else if !listing.has_layout {
            continue;
        }
        listings.push(listing);
    }
    Ok(listings)
}

fn node(row: &Row, listing: &mut Listing) -> Result<()> {
    // The row of unassigned shards has no disk.
    let (Some(name), Some(total)) = (row.get(Column::Node), bytes(row, Column::Total)?) else { return Ok(()) };
    let used = bytes(row, Column::Used)?.or(bytes(row, Column::Available)?.map(|free| total.saturating_sub(free)));
    let other_files = used.zip(bytes(row, Column::Indices)?).map_or(0, |(used, shards)| used.saturating_sub(shards));
    let node = listing.node(name)?;
    if listing.nodes[node].1.replace((total * LOW_WATERMARK / 100).saturating_sub(other_files)).is_some() {
        return Err(
            row.refusal(format!("{} is listed twice. Paste each listing once, with its heading.", quoted(name)))
        );
    }
    Ok(())
}

fn shard(row: &Row, listing: &mut Listing, moving: &mut Vec<String>) -> Result<()> {
    let name = format!("{}/{}", row.get(Column::Index).unwrap_or_default(), row.get(Column::Shard).unwrap_or_default());
    let (node, state) = (row.get(Column::Node), row.get(Column::State));
    if node.is_none() && state.is_some_and(|state| state != "UNASSIGNED") {
        return Err(row.refusal(format!(
            "The copy of {} names no node. Paste _cat/shards?v with its node column.",
            quoted(&name)
        )));
    }
    // The destination follows its address and its id.
    let destination =
        node.and_then(|node| node.split_once(" -> ")).map(|(source, rest)| (source, rest.splitn(3, ' ').last()));
    if let Some((source, _)) = destination {
        listing.node(source)?;
    }
    if destination.is_some() || state == Some("INITIALIZING") {
        moving.extend((moving.last() != Some(&name)).then(|| name.clone()));
    }
    if !listing.add_copy(&name, destination.map_or(node, |(_, destination)| destination))? {
        return Err(
            row.refusal(format!("{} is listed twice on one node. Paste one listing of shards, once.", quoted(&name)))
        );
    }
    listing.add_size(&name, bytes(row, Column::Store)?);
    Ok(())
}

/// The listings print `kb` and `mb`, but count in 1,024s.
fn bytes(row: &Row, column: Column) -> Result<Option<u64>> {
    let Some(text) = row.get(column) else { return Ok(None) };
    let number = text.trim_end_matches(char::is_alphabetic);
    let power = ["b", "kb", "mb", "gb", "tb", "pb"].iter().position(|unit| *unit == &text[number.len()..]);
    let bytes = number
        .parse::<f64>()
        .ok()
        .zip(power.or((number == text).then_some(0)))
        .map(|(amount, power)| amount * (1u64 << (10 * power)) as f64);
    match bytes.filter(|bytes| (0.0..=limits::TOTAL as f64).contains(bytes)) {
        Some(bytes) => Ok(Some(bytes.round() as u64)),
        None => Err(
            row.refusal(format!("{} is not a size, such as 1.2gb. Paste the listing as it was printed.", quoted(text)))
        ),
    }
}
