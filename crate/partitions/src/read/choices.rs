//! The readings of a paste: one for each disk, and one for each state of a disk whose listings disagree.

use std::{
    cmp::Reverse,
    collections::{HashMap, HashSet},
};

use diskfit_core::{Result, assumption::Assumption, limits, sort, words::listed};

use diskfit_listing::device::base_name;

use super::{
    blocks,
    listing::Listing,
    machine::{State, contradicts, disks},
    settle,
};
use crate::{Instance, code::Code, machine::facts::Machine, questions::disk_that_matters, validate::validate};

/// A disk's table, with the state of the machine that agrees with it.
pub(super) struct Choice<'a> {
    pub(super) listing: Listing,
    /// `None` if all that the paste has of lsblk contradicts the table.
    state: Option<&'a State>,
    /// Another reading shows this disk otherwise.
    has_rival: bool,
}

impl Choice<'_> {
    /// Where its listings start in the paste, such as `line 3` or `lines 3 and 20`.
    fn place(&self) -> String {
        let mut lines = [self.state.map_or(&[][..], |state| &state.own_lines), &[self.listing.line]].concat();
        sort::by_key(&mut lines, |&line| line);
        lines.dedup();
        format!("line{} {}", if lines.len() == 1 { "" } else { "s" }, listed(lines))
    }

    pub(super) fn title(&self) -> String {
        if self.has_rival { format!("{}, from {}", self.listing.title(), self.place()) } else { self.listing.title() }
    }

    fn shares_state_with(&self, other: &Self) -> bool {
        self.state.map(std::ptr::from_ref) == other.state.map(std::ptr::from_ref)
    }

    fn table(&self, machine: &Machine) -> Result<Instance> {
        let mut table = self.listing.clone().finish()?;
        settle::complete(&mut table, machine);
        if self.has_rival {
            let message = format!(
                "The paste has listings of this disk that disagree. This answer uses what starts on {}, and the others \
                 can be chosen instead.",
                self.place()
            );
            table.assumed.push(Assumption::new(Code::ListingsDiffer, message).doubtful());
        }
        // A damaged value is refused now, while the user still has the paste in front of them.
        validate(&table)?;
        Ok(table)
    }

    /// The instance in which this disk is open. The others among `choices` become the machine's other disks.
    pub(super) fn instance(&self, choices: &[Self]) -> Result<Instance> {
        let mut machine = self.state.map(|state| state.machine.clone()).unwrap_or_default();
        let mut instance = self.table(&machine)?;
        if instance.image {
            return Ok(instance);
        }
        let mut names = HashSet::from([None, self.listing.name()]);
        for other in choices.iter().filter(|other| names.insert(other.listing.name())) {
            // A table that cannot be used may be the one with the room.
            match other.table(&machine) {
                Ok(table) if other.shares_state_with(self) => instance.other_disks.push(table),
                _ => machine.is_cut |= !machine.is_empty(),
            }
        }
        sort::by_key(&mut instance.other_disks, |other| other.name.clone());
        instance.machine = machine;
        validate(&instance)?;
        Ok(instance)
    }
}

/// The readings, the likeliest first. That is the disk `wanted`, if there is one.
pub(super) fn find<'a>(tables: &[Listing], states: &'a [State], wanted: Option<&str>) -> Result<Vec<Choice<'a>>> {
    let mut choices = unordered(tables, states)?;
    // In the order of the paste, but disks with partitions come first, and bare disks last. An exact listing of a disk
    // comes before a rounded one, and a later state of it before an earlier.
    sort::by_key(&mut choices, |Choice { listing, has_rival, .. }| {
        let recency = Reverse(if *has_rival { listing.line } else { 0 });
        (!listing.has_partitions(), listing.refusal.is_none(), listing.is_rough(), recency)
    });
    let Some(first) = choices.first().filter(|_| choices.len() > 1) else { return Ok(choices) };
    let name = match (wanted, first.instance(&choices)) {
        (Some(name), _) => Some(name.to_owned()),
        (None, Ok(instance)) => disk_that_matters(&instance)?,
        (None, Err(_)) => None,
    };
    if let Some(at) = choices.iter().position(|choice| name.is_some() && choice.listing.name() == name.as_deref()) {
        choices[..=at].rotate_right(1);
    }
    Ok(choices)
}

fn unordered<'a>(tables: &[Listing], states: &'a [State]) -> Result<Vec<Choice<'a>>> {
    let listed_disks: usize = states.iter().map(|state| disks(&state.machine).count()).sum();
    limits::check(
        "",
        (tables.len() * states.len()).max(listed_disks) as u64,
        limits::PASTED_DISKS,
        "disks in one paste",
    )?;
    let mut pairs: Vec<(Listing, Option<&State>)> = Vec::new();
    let mut by_disk: HashMap<&str, Vec<&Listing>> = HashMap::new();
    for table in tables {
        let of_this_disk = by_disk.entry(base_name(&table.device)).or_default();
        if of_this_disk.iter().any(|earlier| earlier.repeats(table)) {
            continue;
        }
        of_this_disk.push(table);
        let agreeing: Vec<&State> = states.iter().filter(|state| !contradicts(&state.machine, table)).collect();
        if agreeing.is_empty() {
            pairs.push((table.clone(), None));
        }
        pairs.extend(agreeing.into_iter().map(|state| (table.clone(), Some(state))));
    }
    for state in states {
        for disk in disks(&state.machine) {
            let mut own =
                by_disk.get(&*disk.name).into_iter().flatten().filter(|table| table.name() == Some(&disk.name));
            if own.all(|table| contradicts(&state.machine, table)) {
                pairs.extend(blocks::listing(state, disk).map(|listing| (listing, Some(state))));
            }
        }
    }
    let mut choices: Vec<Choice<'_>> = Vec::new();
    let mut indexes: HashMap<String, Vec<usize>> = HashMap::new();
    for (listing, state) in pairs {
        let mut has_rival = states.len() > 1 || state.is_none();
        let of_this_disk = indexes.entry(base_name(&listing.device).into()).or_default();
        for &earlier in &*of_this_disk {
            if choices[earlier].listing.disagrees_with(&listing) {
                (choices[earlier].has_rival, has_rival) = (true, true);
            }
        }
        of_this_disk.push(choices.len());
        choices.push(Choice { listing, state, has_rival });
    }
    Ok(choices)
}
