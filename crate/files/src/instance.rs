//! The disk, the workload and the settings.

use diskfit_core::{Finding, Size, assumption::Assumed, is_default, view::View};
use serde::{Deserialize, Serialize};

use crate::{
    generator::Generator,
    settings::{Drive, InMemory, InodePointers},
    work::Kept,
};

pub(crate) const DEFAULT_BLOCKS: u64 = 32_768;
const DEFAULT_POINTER_BYTES: u64 = 4;

/// A disk, and a workload to run on it: either a `trace` or a `generator`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Instance {
    /// The size of one block.
    pub block_size: Size,
    /// Blocks on the disk: 32,768 unless given.
    #[serde(default = "default_blocks", skip_serializing_if = "is_default_blocks")]
    pub blocks: u64,
    /// One operation on each line: `c:bytes`, `a:id:offset`, `e:id:blocks`, `sh:id:blocks`, `d:id`,
    /// `i:id:block`, `rm:id:block` or `r:id`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub trace: Option<String>,
    /// A random workload, in place of a trace.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub generator: Option<Generator>,
    /// Which creates use up a file id.
    #[serde(default, skip_serializing_if = "is_default")]
    pub ids: Ids,
    /// The hole that contiguous allocation picks.
    #[serde(default, skip_serializing_if = "is_default")]
    pub fit: Fit,
    /// Whether contiguous allocation packs the files to make room. It does unless this is false.
    #[serde(default = "on", skip_serializing_if = "bool::clone")]
    pub compaction: bool,
    /// The blocks that are free at the start, such as `0-5, 9`. Other files hold the rest. All are free unless given.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub holes: Option<String>,
    /// Bytes in a block's number, under every method: 4 unless given.
    #[serde(default = "default_pointer_bytes", skip_serializing_if = "is_default_pointer_bytes")]
    pub pointer_bytes: u64,
    /// The pointers in an inode.
    #[serde(default, skip_serializing_if = "is_default")]
    pub inode: InodePointers,
    /// Whether the directory names a chain's last block as well as its first. It does unless this is false.
    #[serde(default = "on", skip_serializing_if = "bool::clone")]
    pub tail_pointer: bool,
    /// What is read without using the disk.
    #[serde(default, skip_serializing_if = "is_default")]
    pub in_memory: InMemory,
    /// The drive's speed, if times are wanted.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub drive: Option<Drive>,
    /// What was guessed when the instance was read from text.
    #[serde(default, skip_serializing_if = "Assumed::is_empty")]
    #[doc(hidden)]
    pub assumed: Assumed,
    /// What the page was showing.
    #[serde(default, skip_serializing_if = "View::is_empty")]
    pub(crate) view: View,
}

/// How files get their ids, which count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Ids {
    /// Every create takes the next id, even if it is rejected.
    #[default]
    EveryCreate,
    /// Only accepted creates take an id.
    Accepted,
}

/// A choice among the holes that are large enough. Ties go to the lowest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Fit {
    /// The lowest.
    #[default]
    First,
    /// The smallest.
    Best,
    /// The largest.
    Worst,
    /// The first that starts at or after the end of the file placed last, or failing that the lowest.
    Next,
}

fn default_blocks() -> u64 {
    DEFAULT_BLOCKS
}

fn is_default_blocks(blocks: &u64) -> bool {
    *blocks == DEFAULT_BLOCKS
}

fn default_pointer_bytes() -> u64 {
    DEFAULT_POINTER_BYTES
}

fn is_default_pointer_bytes(bytes: &u64) -> bool {
    *bytes == DEFAULT_POINTER_BYTES
}

fn on() -> bool {
    true
}

impl Instance {
    /// A trace on a disk of 32,768 blocks of `block_size` bytes.
    pub fn new(block_size: u64, trace: impl Into<String>) -> Self {
        Self {
            block_size: block_size.into(),
            blocks: DEFAULT_BLOCKS,
            trace: Some(trace.into()),
            generator: None,
            ids: Ids::default(),
            fit: Fit::default(),
            compaction: true,
            holes: None,
            pointer_bytes: DEFAULT_POINTER_BYTES,
            inode: InodePointers::default(),
            tail_pointer: true,
            in_memory: InMemory::default(),
            drive: None,
            assumed: Assumed::default(),
            view: View::default(),
        }
    }

    /// A random workload on a disk of 32,768 blocks of `block_size` bytes.
    pub fn generated(block_size: u64, generator: Generator) -> Self {
        Self { trace: None, generator: Some(generator), ..Self::new(block_size, "") }
    }

    pub(crate) fn disk_bytes(&self) -> u64 {
        self.blocks.saturating_mul(self.block_size.bytes())
    }

    pub(crate) fn pointers_per_block(&self) -> u64 {
        self.block_size.bytes() / self.pointer_bytes
    }

    /// The largest file that the inode's pointers reach. The instance has been checked.
    pub(crate) fn addressable_bytes(&self) -> u128 {
        self.inode.reach(self.block_size.bytes(), self.pointers_per_block()).unwrap_or(u128::MAX)
    }

    /// Where a structure is kept, given its flag in [`Self::in_memory`].
    pub(crate) fn kept(&self, in_memory: bool) -> Kept {
        Kept::new(in_memory, self.in_memory.write_through)
    }

    /// The disk and the settings alone, which are cheap to copy.
    pub(crate) fn without_workload(&self) -> Self {
        let (block_size, holes, drive) = (self.block_size.clone(), self.holes.clone(), self.drive.clone());
        let (trace, generator, assumed, view) = Default::default();
        Self { block_size, holes, drive, trace, generator, assumed, view, ..*self }
    }

    /// A finding for each guess that still holds. No guess is about the workload.
    pub(crate) fn guesses(&self) -> Vec<Finding> {
        self.assumed.findings(&self.without_workload())
    }
}
