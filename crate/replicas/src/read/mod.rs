//! A cluster's own listings, as an instance.
//!
//! Each listing tells a part: where the copies are, how large, or what the nodes hold. They may come in one paste or
//! one after another, in any order. What a paste does not tell is kept from the instance at hand, if that is the same
//! cluster.

mod brokers;
mod cat;
mod cluster;
mod fixed;
mod identity;
mod kafka;
mod listing;
mod nodes;
mod opensearch;
#[cfg(test)]
mod tests;

use diskfit_core::{
    Result,
    assumption::{Assumption, Part},
    sort,
    words::listed,
};
use diskfit_listing::{Line, Reading, Source, versions};

use self::listing::Listing;
use crate::{code::Code, instance::Instance};

/// `None` if the text holds none of these listings.
pub fn read(source: &Source<'_>, into: Option<&Instance>) -> Result<Option<Reading<Instance>>> {
    let mut listings = opensearch::read(source)?;
    listings.extend(kafka::read(source)?);
    listings.extend(brokers::read(source)?);
    if listings.is_empty() {
        return Ok(None);
    }
    // The command may have been pasted without its prompt.
    let is_command = |line: &Line<'_>| line.text.contains("/_cat/") || line.text.contains("--bootstrap-server");
    source.lines().filter(is_command).for_each(|line| line.mark_read());
    sort::by_key(&mut listings, |listing| listing.line);
    let versions = versions(&listings, &Listing::disagrees_with)?;
    let title = |version: &Vec<usize>| {
        listed(version.iter().map(|&index| format!("{} on line {}", listings[index].sources[0], listings[index].line)))
    };
    let choices: Vec<String> = if versions.len() > 1 { versions.iter().map(title).collect() } else { Vec::new() };
    let choice = source.choice(versions.len())?;

    let mut chosen: Vec<&Listing> = versions[choice].iter().map(|&index| &listings[index]).collect();
    sort::by_key(&mut chosen, |listing| (!listing.has_layout, listing.items.is_empty()));
    let mut joined = chosen[0].clone();
    for listing in &chosen[1..] {
        joined.join(listing)?;
    }
    if let Some(line) = source.lines().find(|line| !line.is_read() && line.is_ellipsis()) {
        let message = format!("Line {} says that rows were left out. Paste each listing whole.", line.number);
        joined.guesses.push(Assumption::new(Code::ClusterLayoutShort, message).in_part(Part::Layout).doubtful());
    }
    let mut reading = joined.assemble(into)?;
    if let Some(title) = choices.get(choice) {
        let message = format!(
            "The paste has listings that disagree. This answer uses {title}, and the others can be chosen instead."
        );
        reading.instance.assumed.push(Assumption::new(Code::ListingsDiffer, message).in_part(Part::Layout).doubtful());
    }
    Ok(Some(Reading { choices, ..reading }))
}
