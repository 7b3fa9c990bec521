//! The `_cat` listings of OpenSearch and Elasticsearch.

use diskfit_core::{
    Result,
    assumption::{Assumption, Part},
    limits,
    size::{GIB, MIB},
    words::{Units, listed, quoted},
};
use diskfit_listing::Source;

use super::{
    cat::{self, Column, Row, Table},
    listing::{Health, Held, Listing},
};
use crate::{code::Code, instance::System};

/// By default a node takes no more shards once its disk is this many percent full.
const LOW_WATERMARK: u64 = 85;
/// Elasticsearch 8 asks for no more free space than this under its default low watermark.
const LOW_HEADROOM: u64 = 200 * GIB;

/// The attributes that name a node's zone, best first, and those that name its tier.
const ZONES: [&str; 8] = [
    "logical_availability_zone",
    "zone",
    "availability_zone",
    "aws_availability_zone",
    "az",
    "zone_id",
    "rack",
    "rack_id",
];
const TIERS: [&str; 6] = ["temp", "temperature", "box_type", "data", "tier", "node_type"];
/// The starts of attributes that the software sets by itself, and that no allocation goes by.
const HARMLESS: [&str; 6] = ["ml.", "xpack.", "transform.", "remote_store.", "server_name", "instance_configuration"];

/// One listing while it is being read.
struct Output {
    listing: Listing,
    /// The names of the shards that are moving.
    moving: Vec<String>,
    /// Each attribute's name, node and value.
    attributes: Vec<(String, usize, String)>,
    has_headroom: bool,
    unit: u64,
}

/// A listing for each output in the paste.
pub(super) fn read(source: &Source<'_>) -> Result<Vec<Listing>> {
    let mut outputs: Vec<Output> = Vec::new();
    cat::rows(source, &mut |row| {
        if let Some(line) = row.starts_output {
            limits::check("", outputs.len() as u64 + 1, limits::LISTINGS, "listings in one paste")?;
            let (listing, unit) = (Listing::new(System::OpenSearch, row.table.name(), line), row.unit.unwrap_or(1));
            outputs.push(Output { listing, moving: Vec::new(), attributes: Vec::new(), has_headroom: false, unit });
        }
        let Some(output) = outputs.last_mut() else { return Ok(()) };
        match row.table {
            Table::Shards => shard(&row, &mut output.listing, &mut output.moving),
            Table::Allocation => disk(&row, output),
            Table::Attributes => attribute(&row, output),
            Table::Nodes => roles(&row, &mut output.listing),
        }
    })?;
    Ok(outputs.into_iter().map(Output::finish).filter(|it| it.has_layout || !it.nodes.is_empty()).collect())
}

impl Output {
    fn finish(mut self) -> Listing {
        self.apply_attributes();
        let Self { mut listing, moving, has_headroom, unit, .. } = self;
        let advice = "Let these finish moving first. They are counted at their destination";
        listing.doubt(Code::ClusterLayoutMoving, &moving, advice);
        listing.has_layout = !listing.items.is_empty();
        if listing.nodes.iter().any(|(_, node)| node.storage.is_some()) {
            let headroom = if has_headroom { ", or all but a headroom of 200 GiB if that is more" } else { "" };
            let message = format!(
                "A node’s storage is counted as {LOW_WATERMARK}% of its disk{headroom}, minus its other files. By \
                 default, a node that is fuller gets no more shards."
            );
            listing.guesses.push(Assumption::new(Code::ClusterStorageWatermark, message).in_part(Part::Storage));
        }
        if listing.has_layout && unit > MIB {
            let unit = Units::Binary.show(unit);
            let message =
                format!("The sizes are in whole units of {unit}, so a smaller shard counts as empty. Ask for bytes=b.");
            listing.guesses.push(Assumption::new(Code::ClusterSizesCoarse, message).in_part(Part::Layout).doubtful());
        }
        listing
    }

    /// Sets the zones and the tiers, and warns of any other attribute that tells the nodes apart.
    fn apply_attributes(&mut self) {
        let Self { listing, attributes, .. } = self;
        let values = |name: &str| attributes.iter().filter(|it| it.0 == name).map(|it| &it.2).collect::<Vec<_>>();
        let differs = |name: &str| values(name).windows(2).any(|pair| pair[0] != pair[1]);
        let chosen = |names: &[&'static str]| {
            let present = || names.iter().copied().filter(|name| !values(name).is_empty());
            present().find(|name| differs(name)).or_else(|| present().next())
        };
        let (zone, tier) = (chosen(&ZONES), chosen(&TIERS));
        let mut others: Vec<&str> = Vec::new();
        for (name, node, value) in attributes.iter() {
            let node = &mut listing.nodes[*node].1;
            if Some(name.as_str()) == zone {
                node.zone = Some(value.clone());
            } else if Some(name.as_str()) == tier {
                node.labelled_tier = Some(value.clone());
            } else if !others.contains(&name.as_str()) && others.len() < limits::LISTINGS as usize {
                others.push(name);
            }
        }
        // A second name for the zones, as Elastic Cloud has, adds nothing.
        let is_zone = |name: &str| zone.is_some() && name.ends_with("availability_zone");
        others.retain(|name| !HARMLESS.iter().any(|start| name.starts_with(start)) && !is_zone(name) && differs(name));
        if !others.is_empty() {
            let message = format!(
                "The nodes differ in {}, which diskfit does not use. If awareness or an allocation filter goes by that, \
                 enter it as each node’s zone or tier.",
                listed(others.into_iter().map(quoted))
            );
            listing.guesses.push(Assumption::new(Code::ClusterAttributes, message).in_part(Part::Disks).doubtful());
        } else if zone.is_none() && !attributes.is_empty() {
            listing.nodes.iter_mut().for_each(|(_, node)| node.zone = Some(String::new()));
        }
    }
}

fn address(row: &Row) -> Option<String> {
    row.get(Column::Ip).filter(|ip| cat::is_ip(ip)).map(String::from)
}

/// The tier that these roles make. It is empty for the plain data role, which has every tier, and `None` for a node that
/// holds no data.
fn tier(roles: &str) -> Option<String> {
    const NAMES: [(char, &str); 5] = [('h', "hot"), ('w', "warm"), ('c', "cold"), ('f', "frozen"), ('s', "content")];
    if roles.contains('d') {
        return Some(String::new());
    }
    let names: Vec<&str> = NAMES.iter().filter(|(letter, _)| roles.contains(*letter)).map(|(_, name)| *name).collect();
    (!names.is_empty()).then(|| names.join("+"))
}

fn roles(row: &Row, listing: &mut Listing) -> Result<()> {
    if let (Some(name), Some(tier)) = (row.get(Column::Name), row.get(Column::Roles).and_then(tier)) {
        let node = listing.counted(name)?;
        (node.tier, node.address) = (Some(tier), address(row));
    }
    Ok(())
}

fn attribute(row: &Row, output: &mut Output) -> Result<()> {
    if let [Some(node), Some(name), Some(value)] =
        [Column::Node, Column::Attribute, Column::Setting].map(|it| row.get(it))
    {
        output.attributes.push((name.into(), output.listing.node(node)?, value.into()));
    }
    Ok(())
}

fn disk(row: &Row, output: &mut Output) -> Result<()> {
    /// No node's disk is this small, so a total below it is in a larger unit than bytes.
    const LEAST_DISK: u64 = GIB;
    // The row of unassigned shards has no disk.
    let (Some(name), Some(total)) = (row.get(Column::Node), bytes(row, Column::Total)?) else { return Ok(()) };
    if total < LEAST_DISK && row.unit.is_none() && row.get(Column::Total).is_some_and(|text| !text.ends_with('b')) {
        let name = quoted(name);
        return Err(
            row.refusal(format!("The disk of {name} is too small to be in bytes, and has no unit. Ask for bytes=b."))
        );
    }
    let used = bytes(row, Column::Used)?.or(bytes(row, Column::Available)?.map(|free| total.saturating_sub(free)));
    let in_shards = bytes(row, Column::Indices)?;
    let other_files = used.zip(in_shards).map_or(0, |(used, shards)| used.saturating_sub(shards));
    let mut limit = total * LOW_WATERMARK / 100;
    if row.get(Column::Undesired).or(row.get(Column::Roles)).is_some() {
        (limit, output.has_headroom) = (limit.max(total.saturating_sub(LOW_HEADROOM)), true);
    }
    let node = output.listing.counted(name)?;
    if node.storage.replace(limit.saturating_sub(other_files)).is_some() {
        return Err(
            row.refusal(format!("{} is listed twice. Paste each listing once, with its heading.", quoted(name)))
        );
    }
    let copies = row.get(Column::Shards).and_then(|count| count.parse().ok());
    node.held = Some(Held { copies, size: in_shards.or(used).unwrap_or(0) });
    (node.tier, node.address) = (row.get(Column::Roles).and_then(tier), address(row));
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
    if let Some(source) = destination.map(|(source, _)| source).or(node) {
        let source = listing.member(source)?;
        (source.health, source.address) = (Health::Up, address(row));
    }
    if let Some((source, Some(destination))) = destination {
        listing.member(destination)?.health = Health::Up;
        let item = listing.item(&name);
        item.sources.push(source.into());
        item.destinations.push(destination.into());
    }
    if destination.is_some() || state == Some("INITIALIZING") {
        listing.item(&name).is_pinned = true;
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
    let unit = if number == text { row.unit.or(Some(1)) } else { power.map(|power| 1 << (10 * power)) };
    let bytes = number.parse::<f64>().ok().zip(unit).map(|(amount, unit)| amount * unit as f64);
    match bytes.filter(|bytes| (0.0..=limits::TOTAL as f64).contains(bytes)) {
        Some(bytes) => Ok(Some(bytes.round() as u64)),
        None => Err(
            row.refusal(format!("{} is not a size, such as 1.2gb. Paste the listing as it was printed.", quoted(text)))
        ),
    }
}
