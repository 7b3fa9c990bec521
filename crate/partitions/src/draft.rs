//! The table as it will be, once the changes are made and the requests are placed.

use diskfit_core::{Result, sort, words::quoted};

use crate::{
    change,
    disk::Disk,
    instance::{Instance, Policy},
    libvirt,
    machine::{stack::Stack, subject, survey::Survey},
    outcome::Refusal,
    outcome::{Action, Changed, RefusedChange},
    partition::Partition,
    plan,
    types::PartitionType,
    validate,
};

pub(crate) struct Draft<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) disk: Disk,
    pub(crate) survey: Survey,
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
    /// The way to the file system that `grow` names, unless a partition that grows or is filled already leads to it.
    pub(crate) filled_elsewhere: Option<Stack>,
    /// The indexes of the changes for which the table has no room. Some of those fill their partition instead.
    pub(crate) changes_without_room: Vec<usize>,
    pub(crate) refused_changes: Vec<RefusedChange>,
    pub(crate) refused: Vec<Refusal>,
}

impl<'a> Draft<'a> {
    pub(crate) fn new(instance: &'a Instance) -> Result<Self> {
        let disk = validate::validate(instance)?;
        let survey = Survey::new(instance, &disk)?;
        validate::names(instance, &survey)?;
        let mut before = survey.partitions.clone();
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
        let stacks: Vec<Stack> =
            before.iter().map(|partition| subject::stack_of(instance, &survey, partition)).collect();
        let filled = change::fill_instead(instance, &stacks, &changed, &mut refused_changes);
        let mut draft = Self {
            instance,
            disk,
            survey,
            filled_elsewhere: None,
            before,
            stacks,
            resized,
            partitions,
            changed,
            filled,
            changes_without_room,
            refused_changes,
            refused,
        };
        draft.follow_grow();
        Ok(draft)
    }

    /// Meets the change that names a file system, or refuses it.
    fn follow_grow(&mut self) {
        let Some(index) = self.instance.changes.iter().position(|change| change.grow.is_some()) else { return };
        let Some(file_system) = subject::chosen(self.instance, &self.survey) else { return };
        let grown = self.changed.iter().filter(|change| change.action == Action::Grow).map(|change| change.number);
        let mut stacks = grown.chain(self.filled.iter().copied()).map(|number| self.stack(number));
        if stacks.any(|stack| stack.file_system.as_ref() == Some(&file_system.name)) {
            return;
        }
        let stack = self.survey.stack_to(file_system, &self.instance.changes[index].onto);
        if stack.first_to_grow().is_some() {
            self.filled_elsewhere = Some(stack);
        } else {
            let reason = format!("{} has no free space to take unless a partition grows.", quoted(&file_system.name));
            self.refused_changes.push(RefusedChange { change: index, reason, most_bytes: None });
        }
    }

    /// Whether the disk has no table that could be changed: the paste shows none, or the disk is in use as a whole.
    pub(crate) fn lacks_a_table(&self) -> bool {
        let graph = &self.survey.graph;
        let is_in_use = graph.device(&graph.disk).is_some_and(|disk| graph.is_in_use(disk));
        self.instance.unlisted || (is_in_use && self.instance.existing.is_empty())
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
        &self.stacks[self.stacks.partition_point(|stack| stack.number < Some(number))]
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
