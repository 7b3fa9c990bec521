//! The table as it will be, once the changes are made and the requests are placed.

use diskfit_core::sort;

use crate::{
    change, check,
    disk::Disk,
    instance::{Instance, Policy},
    libvirt,
    outcome::{Action, Changed, RefusedChange},
    partition::Partition,
    plan,
    solution::{Refusal, Stack},
    types::PartitionType,
};

pub(crate) struct Draft<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) disk: Disk,
    /// The existing partitions before any change, by number.
    pub(crate) before: Vec<Partition>,
    /// What each of those holds, in the same order.
    pub(crate) stacks: Vec<Stack>,
    /// The existing partitions after the changes and before the requests, under their old numbers.
    pub(crate) resized: Vec<Partition>,
    /// The whole table, in the order of the numbers, which is the order in which the tools must create them.
    pub(crate) partitions: Vec<Partition>,
    pub(crate) changed: Vec<Changed>,
    /// The old numbers of the partitions that keep their size, while their contents grow to fill them.
    pub(crate) filled: Vec<u32>,
    /// The indexes of the changes for which the table has no room. Some of those fill their partition instead.
    pub(crate) changes_without_room: Vec<usize>,
    pub(crate) refused_changes: Vec<RefusedChange>,
    pub(crate) refused: Vec<Refusal>,
}

impl<'a> Draft<'a> {
    pub(crate) fn new(instance: &'a Instance, disk: Disk) -> Self {
        let mut before = check::existing(instance, &disk);
        let (resized, mut refused_changes) = change::apply(instance, &disk, &before);
        let changes_without_room = refused_changes.iter().map(|refusal| refusal.change).collect();

        let place = |partitions: &mut Vec<Partition>| match instance.policy {
            Policy::Aligned => plan::place(instance, &disk, partitions),
            Policy::Libvirt => libvirt::place(instance, &disk, partitions),
        };
        let mut partitions = resized.clone();
        change::renumber(instance, &mut partitions);
        change::leave_room(instance, &disk, &before, &mut partitions, |trial| place(&mut trial.to_vec()).len());
        let refused = place(&mut partitions);
        sort::by_key(&mut before, |partition| partition.number);
        sort::by_key(&mut partitions, |partition| partition.number);

        let changed = change::differences(&before, &partitions);
        let stacks: Vec<Stack> = before.iter().map(|partition| Stack::new(instance, partition)).collect();
        let filled = change::fill_instead(instance, &stacks, &changed, &mut refused_changes);
        Self {
            instance,
            disk,
            before,
            stacks,
            resized,
            partitions,
            changed,
            filled,
            changes_without_room,
            refused_changes,
            refused,
        }
    }

    /// Whether every change and every request fits.
    pub(crate) fn is_complete(&self) -> bool {
        self.refused.is_empty() && self.refused_changes.is_empty()
    }

    pub(crate) fn new_partitions(&self) -> impl Iterator<Item = &Partition> {
        self.partitions.iter().filter(|partition| partition.existing.is_none())
    }

    pub(crate) fn changes_the_table(&self) -> bool {
        !self.changed.is_empty() || self.new_partitions().next().is_some()
    }

    /// Under libvirt's policy, how far the ends are past the minimal ones, in all.
    pub(crate) fn wasted_bytes(&self) -> u64 {
        self.partitions.iter().filter_map(|partition| partition.libvirt.as_ref()).map(|end| end.wasted_bytes).sum()
    }

    /// The existing partition that has this number now.
    pub(crate) fn old(&self, number: u32) -> Option<&Partition> {
        self.before.iter().find(|partition| partition.number == number)
    }

    /// What the existing partition with this number holds.
    pub(crate) fn stack(&self, number: u32) -> &Stack {
        &self.stacks[self.stacks.partition_point(|stack| stack.number < number)]
    }

    /// The partitions of this type that are deleted while another of the type is added.
    pub(crate) fn remade(&self, kind: PartitionType) -> impl Iterator<Item = &Partition> {
        let is_added = self.instance.requests.iter().any(|request| request.partition_type == kind);
        let deleted = self.changed.iter().filter(move |change| is_added && change.action == Action::Delete);
        deleted.filter_map(|change| self.old(change.number)).filter(move |old| old.type_to_make_again() == Some(kind))
    }

    /// Whether the table is from a larger disk than the one that it is planned for.
    pub(crate) fn is_for_a_smaller_disk(&self) -> bool {
        self.instance.table.disk_bytes.is_some_and(|bytes| bytes / self.disk.sector_bytes > self.disk.sectors)
    }
}
