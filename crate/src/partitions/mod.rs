//! Where do the partitions of a disk start and end, and are they aligned?
//!
//! Existing partitions are checked and left as they are. Requests are placed around them, and the table is written out
//! for sfdisk and parted. Positions are in sectors unless a name says bytes, and ends are inclusive.
//!
//! ```
//! use diskfit::partitions::{Instance, Label, Request, solve};
//!
//! let requests = [Request::new("512 MiB".parse()?), Request::new("rest".parse()?)];
//! let solution = solve(&Instance::new(8 << 30, Label::Gpt, requests))?;
//! assert_eq!((solution.partitions[1].start, solution.partitions[1].end), (1_050_624, 16_775_167));
//! # Ok::<(), diskfit::Error>(())
//! ```

pub mod align;

mod amount;
mod check;
mod disk;
mod export;
mod findings;
mod instance;
mod libvirt;
mod plan;
mod solution;
mod space;
#[cfg(test)]
mod tests;
pub(crate) mod types;
mod validate;

use serde::{Deserialize, Serialize};

use self::disk::Disk;
pub use self::{
    amount::Amount,
    instance::{Existing, Geometry, Instance, Label, Policy, Request, Table},
    solution::{Gap, LibvirtEnd, Overlap, Partition, Refusal, Role, ScriptMode, Solution, Verdict},
    types::PartitionType,
};
pub(crate) use self::{check::BOGUS_OPTIMAL_IO, disk::gpt_entry_sectors};
use crate::{
    Headline, Result,
    model::{Clock, Model},
};

#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) enum Question {}

#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) enum Answer {}

/// Places the requests and checks the table, in O(requests × partitions).
pub fn solve(instance: &Instance) -> Result<Solution> {
    validate::instance(instance)?;
    let disk = Disk::of(instance)?;
    let mut partitions = check::existing(instance, &disk);
    let refused = match instance.policy {
        Policy::Aligned => plan::place(instance, &disk, &mut partitions),
        Policy::Libvirt => libvirt::place(instance, &disk, &mut partitions),
    };
    partitions.sort_by_key(|partition| partition.number);
    partitions.iter_mut().for_each(|partition| partition.ruler.put_in_words([]));
    let overlaps = check::overlaps(&partitions);
    let faults = check::faults(&disk, &partitions, &overlaps);
    let gaps = check::gaps(&disk, &partitions);
    let scripts = export::scripts(instance, &disk, &partitions, !faults.is_empty());
    let mut advice = check::warnings(instance, &disk);
    let mut solution = Solution {
        headline: Headline::default(),
        findings: Vec::new(),
        disk_bytes: instance.disk.bytes(),
        sector_bytes: disk.sector_bytes,
        sectors: disk.sectors,
        first_usable: disk.first,
        last_usable: disk.last,
        grain_bytes: disk.bytes(disk.grain),
        physical_sector_bytes: disk.bytes(disk.physical),
        free_bytes: gaps.iter().filter(|gap| gap.usable).map(|gap| gap.size_bytes).sum(),
        wasted_bytes: partitions.iter().filter_map(|p| p.libvirt.as_ref()).map(|end| end.wasted_bytes).sum(),
        warnings: advice.iter().map(|warning| warning.message.clone()).collect(),
        partitions,
        refused,
        gaps,
        overlaps,
        faults,
        sfdisk_mode: scripts.sfdisk.mode,
        sfdisk_note: scripts.sfdisk.note,
        sfdisk_script: scripts.sfdisk.text,
        parted_mode: scripts.parted.mode,
        parted_note: scripts.parted.note,
        parted_script: scripts.parted.text,
    };
    advice.extend(instance.assumed.findings(instance));
    (solution.headline, solution.findings) = findings::tell(instance, &solution, advice);
    Ok(solution)
}

impl Model for Instance {
    type Solution = Solution;
    type Question = Question;
    type Answer = Answer;
    type Memo = ();

    fn solve(&self, (): &mut (), _: &mut dyn FnMut(&Solution)) -> Result<Solution> {
        solve(self)
    }

    fn answer(&self, (): &mut (), question: Question, _: Clock) -> Result<Answer> {
        match question {}
    }
}
