//! Adds a paste to the open instance, if both describe one machine. Listings that are pasted one after another then give
//! what they give together.

use diskfit_core::sort;
use diskfit_listing::device::{disk_of, is_named_as_a_partition};

use super::{
    listing::Listing,
    machine::{State, contradicts, disagree},
};
use crate::{
    Instance,
    machine::facts::{Device, Machine},
};

/// Gives the paste's state and tables what the open instance adds. Returns whether it did.
pub(super) fn join(open: &Instance, state: &mut State, tables: &mut Vec<Listing>) -> bool {
    // An example or a typed disk has no name.
    if open.name.is_none() && !open.unlisted {
        return false;
    }
    let mut machine = Machine::default();
    machine.merge(open.machine.clone());
    // Tables that were made up from lsblk are made up again.
    let pasted = [open].into_iter().chain(&open.other_disks).filter(|disk| !disk.unlisted && !disk.guessed.order);
    let earlier: Vec<Listing> = pasted.map(Listing::from_instance).collect();
    let (old, new) = (Known { machine: &machine, tables: &earlier }, Known { machine: &state.machine, tables });
    if !old.is_of_the_same_machine(&new) {
        return false;
    }
    // A paste of every kind of listing again is how a user mends one that was cut.
    machine.is_cut &= !old.kinds().into_iter().zip(new.kinds()).all(|(old, new)| new || !old);
    machine.merge(std::mem::take(&mut state.machine));
    state.machine = machine;
    for table in earlier {
        match tables.iter().position(|new| new.name() == table.name()) {
            Some(at) if tables[at].is_rough() && !table.instance.rough => tables[at] = table,
            Some(_) => {}
            None => tables.push(table),
        }
    }
    sort::by_key(tables, |table| table.name().map(str::to_owned));
    true
}

/// What one side knows.
struct Known<'a> {
    machine: &'a Machine,
    tables: &'a [Listing],
}

impl Known<'_> {
    fn is_of_the_same_machine(&self, other: &Self) -> bool {
        let differ = |a: &Listing, b: &Listing| {
            let ids = a.instance.table.id.as_ref().zip(b.instance.table.id.as_ref());
            a.name() == b.name() && (a.disagrees_with(b) || ids.is_some_and(|(a, b)| !a.eq_ignore_ascii_case(b)))
        };
        let is_contradicted = disagree(self.machine, other.machine)
            || self
                .tables
                .iter()
                .any(|ours| contradicts(other.machine, ours) || other.tables.iter().any(|theirs| differ(ours, theirs)))
            || other.tables.iter().any(|theirs| theirs.name().is_none() || contradicts(self.machine, theirs));
        let (our_tree, their_tree) = (self.tree(), other.tree());
        if is_contradicted || (!our_tree.is_empty() && !their_tree.is_empty() && our_tree != their_tree) {
            return false;
        }
        let their_disks = other.disks();
        let shares_a_disk = self.disks().iter().any(|disk| their_disks.contains(disk));
        let shares_a_device = self.machine.devices.iter().any(|device| other.machine.device(&device.name).is_some());
        let shares_a_group = self.groups().any(|group| other.groups().any(|theirs| theirs == group));
        let adds_a_kind = self.kinds().into_iter().zip(other.kinds()).all(|(ours, theirs)| !(ours && theirs));
        // lsblk's tree would show whatever the other side names, but df and pvs may have no device in common.
        shares_a_disk
            || shares_a_device
            || shares_a_group
            || (adds_a_kind && our_tree.is_empty() && their_tree.is_empty())
    }

    /// The names of the devices that lsblk lists.
    fn tree(&self) -> Vec<&str> {
        self.machine.devices.iter().filter(|device| device.kind.is_some()).map(|device| &*device.name).collect()
    }

    fn disks(&self) -> Vec<&str> {
        let partitions = self.machine.devices.iter().filter(|device| is_named_as_a_partition(&device.name));
        let whole = super::machine::disks(self.machine).map(|disk| &*disk.name);
        let named = partitions.map(|partition| disk_of(&partition.name)).chain(whole);
        named.chain(self.tables.iter().filter_map(Listing::name)).collect()
    }

    fn groups(&self) -> impl Iterator<Item = &str> {
        let devices = self.machine.devices.iter();
        let named = devices.filter_map(|it| {
            Some(it.physical.as_ref().map(|it| &it.group).or(it.logical.as_ref().map(|it| &it.group))?.as_str())
        });
        named.chain(self.machine.groups.iter().map(|group| &*group.name))
    }

    /// Whether there is a table, and output of lsblk, df, pvs, lvs and vgs.
    fn kinds(&self) -> [bool; 6] {
        let has = |test: fn(&Device) -> bool| self.machine.devices.iter().any(test);
        [
            !self.tables.is_empty(),
            has(|device| device.kind.is_some()),
            has(|device| device.file_system_bytes.is_some()),
            has(|device| device.physical.is_some()),
            has(|device| device.logical.as_ref().is_some_and(|logical| logical.is_in_lvs)),
            !self.machine.groups.is_empty(),
        ]
    }
}
