//! Where is the room of a disk stuck, where do its partitions start and end, and are they aligned?
//!
//! Existing partitions are checked, and resized or deleted as the changes say. Requests are placed around them, and the
//! whole job is written out as steps, with a script for the table.
//! Positions are in sectors unless a name says bytes, and ends are inclusive.
//!
//! ```
//! # mod diskfit { pub mod partitions { pub use diskfit_partitions::*; } pub use diskfit_core::Error; }
//! use diskfit::partitions::{Instance, Label, Request, solve};
//!
//! let requests = [Request::new("512 MiB".parse()?), Request::new("rest".parse()?)];
//! let solution = solve(&Instance::new(8 << 30, Label::Gpt, requests))?;
//! assert_eq!((solution.partitions[1].start, solution.partitions[1].end), (1_050_624, 16_775_167));
//! # Ok::<(), diskfit::Error>(())
//! ```

pub mod align;

mod alignment;
mod amount;
mod change;
mod check;
mod code;
mod disk;
mod draft;
mod explain;
mod export;
mod findings;
mod instance;
mod label;
mod layer;
mod libvirt;
mod outcome;
mod plan;
#[doc(hidden)]
pub mod read;
mod role;
mod room;
mod solution;
mod space;
mod stack;
mod steps;
mod suggest;
#[cfg(test)]
mod tests;
mod types;
mod validate;

use self::code::Code;
use diskfit_core::{
    Headline, Result,
    model::{Clock, Model, Never},
    sort,
};

pub use self::{
    amount::Amount,
    instance::{Change, Existing, Geometry, Instance, Policy, Request, Table},
    label::Label,
    outcome::{Action, Changed, Command, RefusedChange, Step, Suggestion},
    role::Role,
    solution::{Gap, LibvirtEnd, Overlap, Partition, Refusal, ScriptMode, Solution, Verdict},
    types::PartitionType,
};
use self::{disk::Disk, draft::Draft, solution::Stack};

/// Makes the changes, places the requests and checks the table, in O(requests × partitions). A change to the rest
/// multiplies that by the logarithm of the disk's size.
pub fn solve(instance: &Instance) -> Result<Solution> {
    validate::validate(instance)?;
    let disk = Disk::of(instance)?;
    validate::plus_signs(instance, &disk)?;
    let mut before = check::existing(instance, &disk);
    let (mut partitions, mut refused_changes) = change::apply(instance, &disk, &before);
    let unmet: Vec<usize> = refused_changes.iter().map(|refusal| refusal.change).collect();
    let ways_on =
        [suggest::too_large(instance, &disk, &partitions), suggest::in_the_way(instance, &disk, &partitions, &unmet)];

    change::renumber(instance, &mut partitions);
    let place = |partitions: &mut Vec<Partition>| match instance.policy {
        Policy::Aligned => plan::place(instance, &disk, partitions),
        Policy::Libvirt => libvirt::place(instance, &disk, partitions),
    };
    change::leave_room(instance, &disk, &before, &mut partitions, |trial| place(&mut trial.to_vec()).len());
    let refused = place(&mut partitions);
    for list in [&mut before, &mut partitions] {
        sort::by_key(list, |partition| partition.number);
        list.iter_mut().for_each(|partition| explain::put_in_words(&disk, partition));
    }

    let changed = change::differences(&before, &partitions);
    let stacks: Vec<Stack> = before.iter().map(|partition| Stack::of(instance, partition)).collect();
    let filled = change::fill_instead(instance, &stacks, &changed, &mut refused_changes);
    let (before, partitions, changed) = (&before[..], &partitions[..], &changed[..]);
    let draft = Draft { instance, disk: &disk, before, stacks: &stacks, partitions, changed, filled: &filled };

    let faults = check::faults(&disk, disk.reach, partitions);
    // A table that is only too long for the disk is sound on the disk that it came from.
    let damage = check::faults(&disk, u64::MAX, before);
    let (has_faults, is_whole) =
        (!faults.is_empty() || !damage.is_empty(), refused.is_empty() && refused_changes.is_empty());
    let mut steps = if is_whole && !has_faults { steps::of(&draft) } else { Vec::new() };
    let scripts = export::scripts(&draft, &steps, has_faults, is_whole);
    // Rounded figures will do for filling a partition, but not for changing or copying the table.
    if (scripts.guarded.is_refusal && draft.changes_the_table()) || (instance.rough && filled.is_empty()) {
        steps.clear();
    }
    let gaps = check::gaps(&disk, partitions);
    let warnings = check::warnings(instance, &disk);
    let mut solution = Solution {
        headline: Headline::default(),
        findings: Vec::new(),
        disk_bytes: instance.disk_bytes(),
        sector_bytes: disk.sector_bytes,
        sectors: disk.sectors,
        first_usable: disk.first,
        last_usable: disk.last,
        grain_bytes: disk.bytes(disk.grain),
        physical_sector_bytes: disk.bytes(disk.physical),
        free_bytes: gaps.iter().filter(|gap| gap.usable).map(|gap| gap.size_bytes).sum(),
        wasted_bytes: partitions.iter().filter_map(|p| p.libvirt.as_ref()).map(|end| end.wasted_bytes).sum(),
        excess_bytes: suggest::excess_bytes(&disk, partitions),
        warnings: warnings.iter().map(|warning| warning.message.clone()).collect(),
        suggestions: Vec::new(),
        gather: None,
        stacks: stacks.clone(),
        steps,
        overlaps: check::overlaps(partitions),
        before: if instance.changes.is_empty() { Vec::new() } else { before.to_vec() },
        partitions: partitions.to_vec(),
        changed: changed.to_vec(),
        refused,
        refused_changes,
        gaps,
        faults,
        script_refused: scripts.guarded.is_refusal,
        script_mode: scripts.guarded.mode,
        script_note: scripts.guarded.note,
        script: scripts.guarded.text,
        sfdisk_mode: scripts.sfdisk.mode,
        sfdisk_note: scripts.sfdisk.note,
        sfdisk_script: scripts.sfdisk.text,
        parted_mode: scripts.parted.mode,
        parted_note: scripts.parted.note,
        parted_script: scripts.parted.text,
    };
    let cautions = warnings.into_iter().chain(instance.assumed.findings(instance)).collect();
    findings::put_in_words(&draft, &mut solution, &damage, ways_on.into_iter().flatten().collect(), cautions);
    Ok(solution)
}

impl Model for Instance {
    const KIND: &str = "partitions";

    type Solution = Solution;
    type Code = Code;
    type Question = Never;
    type Answer = Never;
    type Memo = ();

    fn solve(&self, (): &mut (), _: &mut dyn FnMut(&Solution)) -> Result<Solution> {
        solve(self)
    }

    fn answer(&self, (): &mut (), question: Never, _: Clock) -> Result<Never> {
        match question {}
    }
}
