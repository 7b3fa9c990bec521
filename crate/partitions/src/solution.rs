//! The table that results, and what is found in it.

use diskfit_core::{Finding, Headline};
use serde::Serialize;

use super::{
    Changed, Partition, Refusal, RefusedChange, Step, Suggestion,
    check::{Gap, Overlap},
    machine::stack::Stack,
    overview::{DiskSummary, FileSystemSummary, Offer},
};

/// The partitions, existing and new, with the findings and the scripts.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Solution {
    /// The answer in words.
    pub headline: Headline,
    /// What a person should know, worst first.
    pub findings: Vec<Finding>,
    /// Every partition, by number.
    pub partitions: Vec<Partition>,
    /// The requests that were not placed, in order.
    pub refused: Vec<Refusal>,
    /// The existing partitions as they are now, by number. Empty unless the instance has changes.
    pub before: Vec<Partition>,
    /// The existing partitions that the plan alters, by number.
    pub changed: Vec<Changed>,
    /// The changes that cannot be made, in order.
    pub(crate) refused_changes: Vec<RefusedChange>,
    /// How far the partitions run past the end of the disk, or 0.
    pub(crate) excess_bytes: u64,
    /// Changes that would fix findings.
    pub suggestions: Vec<Suggestion>,
    /// What each existing partition holds now, by number.
    pub(crate) stacks: Vec<Stack>,
    /// The way to the file system that the answer is about, if it is about one.
    pub(crate) stack: Option<Stack>,
    /// The machine's file systems, those that are mounted first.
    pub(crate) file_systems: Vec<FileSystemSummary>,
    /// The machine's disks, if it has several.
    pub(crate) disks: Vec<DiskSummary>,
    /// For each existing partition that could grow or be filled, the changes that do it.
    pub(crate) offers: Vec<Offer>,
    /// Whether the disk has no table to draw: it is in use as a whole, or the paste does not show it.
    pub(crate) lacks_a_table: bool,
    /// One line of shell whose output would complete the input, if the answer lacks anything.
    pub gather: Option<String>,
    /// The sectors that no partition uses, in disk order.
    pub(crate) gaps: Vec<Gap>,
    /// Every partition that shares sectors with another is named in at least one of these.
    pub(crate) overlaps: Vec<Overlap>,
    /// The size of the disk, as given.
    pub disk_bytes: u64,
    /// The size of the disk's logical sectors.
    pub(crate) sector_bytes: u64,
    /// The number of whole sectors on the disk.
    pub sectors: u64,
    /// The first sector that the label lets a partition use.
    pub first_usable: u64,
    /// The last sector that the label lets a partition use.
    pub last_usable: u64,
    /// The grain that starts were judged by.
    pub(crate) grain_bytes: u64,
    /// The physical sector that starts were judged by.
    pub(crate) physical_sector_bytes: u64,
    /// The size of the usable gaps together.
    pub free_bytes: u64,
    /// Under libvirt's policy, how far the ends are past the minimal ones, in all.
    pub(crate) wasted_bytes: u64,
    /// A POSIX shell script for the disk in `$DISK`. It does what was planned, or fails and leaves the disk as it was.
    pub script: String,
    /// What `script` does.
    pub(crate) script_mode: ScriptMode,
    /// What `script` does in words, or why there is nothing to run.
    pub(crate) script_note: String,
    /// Whether something is asked that the script will not do, so that it only fails and says why.
    pub script_refused: bool,
    /// The whole job in order, with the script as one step if the table changes. Empty if nothing can be done.
    pub steps: Vec<Step>,
    /// Input for sfdisk that writes a new table. For any but a blank disk it is only a comment.
    pub sfdisk_script: String,
    /// What `sfdisk_script` does: `replace` or `nothing`.
    pub sfdisk_mode: ScriptMode,
    /// What `sfdisk_script` does in words, or why it does nothing.
    pub(crate) sfdisk_note: String,
    /// A shell script in which parted writes a new table on `$DISK`. For any but a blank disk it is only a comment.
    pub parted_script: String,
    /// What `parted_script` does: `replace` or `nothing`.
    pub parted_mode: ScriptMode,
    /// What `parted_script` does in words, or why it does nothing.
    pub(crate) parted_note: String,
}

/// What an exported script does to the disk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ScriptMode {
    /// It writes the whole table, in place of any that is there.
    Replace,
    /// It adds the new partitions to the table that is there.
    Append,
    /// It only says why there is nothing to run.
    Nothing,
    /// It resizes or deletes existing partitions, and adds any new ones.
    Change,
}
