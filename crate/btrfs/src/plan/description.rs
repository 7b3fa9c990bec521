//! A plan as programs and the page receive it.

use diskfit_core::Finding;
use serde::Serialize;

use crate::change::Conversion;

/// How to make a pool's `changes` and leave nothing needlessly stranded. With no changes: how to repair the pool.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Plan {
    /// Whether it can be done. If not, there are no steps, and `summary` gives the reason.
    pub possible: bool,
    /// What the plan achieves and costs, or why there is none, in whole sentences.
    pub summary: String,
    /// The file data in the pool when it is full, after the steps.
    pub usable_bytes: u64,
    /// How much more the pool holds after the steps than with none. Negative if it is less, and 0 within 0.2%.
    pub gain_bytes: i64,
    /// The file data that the steps move or copy.
    pub moved_bytes: u64,
    /// The sizes of disks to add that make an impossible plan possible, if any were found. Smaller ones may do too.
    pub disks_to_add: Vec<u64>,
    /// A conversion to a profile that needs fewer disks, if too few would be left for the present one.
    pub conversion_to_add: Option<Conversion>,
    /// The devices to bring.
    pub needs: Vec<Need>,
    /// The other shell variables that the commands use, such as `MNT`.
    pub variables: Vec<Variable>,
    /// What to know before the first step, worst first.
    pub cautions: Vec<Finding>,
    /// What to run before the first step, such as a mount.
    pub before: Vec<Preparation>,
    /// The commands, in order. There are none if nothing is worth doing.
    pub steps: Vec<Step>,
    /// All of it as one POSIX script, which checks the pool, runs the steps and verifies the outcome. There is none
    /// without steps, or for a pool that cannot exist or does not yet.
    pub script: Option<String>,
    /// The variables that the script takes from its environment. It looks the others up.
    pub script_variables: Vec<String>,
    /// The codes of the findings that it answers.
    pub mends: Vec<String>,
}

/// A shell variable that names no device to bring.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Variable {
    /// `MNT`, `DEV`, or `DEVID2` and `OLD2` for the second of the instance's devices.
    pub variable: String,
    /// What to set it to, in words.
    pub meaning: String,
}

/// A command that readies the pool for the steps, or looks something up.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Preparation {
    /// A command for root. It holds no text of the user's.
    pub command: String,
    /// Why it is needed, and what to do with its output.
    pub why: String,
}

/// A device that the commands name by a shell variable.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Need {
    /// `NEW1`, `NEW2`… for disks that stay, and `SPARE`, `SPARE2`… for those that are lent and handed back.
    pub variable: String,
    /// Its size. A spare may be larger.
    pub size_bytes: u64,
    /// What to set the variable to, in words.
    pub meaning: String,
}

/// One command.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Step {
    /// A `btrfs` command for root, ending in `"$MNT"`. It returns when it is done, and holds no text of the user's.
    pub command: String,
    /// Why it is needed.
    pub why: String,
    /// The file data that it moves or copies.
    pub moved_bytes: u64,
    /// How many disks may fail after it, whichever they are. Under a guessed profile, this is the least.
    pub failures_survived: u64,
    /// `failures_survived` in words, such as “Survives 1 disk failure”.
    pub(crate) safety: String,
    /// The disks afterwards. Where the instance does not say which disks share a chunk, this is one way it may go.
    pub disks: Vec<DiskAfter>,
}

/// A disk after a step. What is neither data nor metadata is unallocated.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct DiskAfter {
    /// Its name in the instance, or its variable.
    pub name: String,
    /// The size that btrfs may use.
    pub size_bytes: u64,
    /// Data chunks, with their copies and parity.
    pub data_bytes: u64,
    /// Metadata and system chunks.
    pub metadata_bytes: u64,
    /// Whether it has failed or is unplugged.
    pub missing: bool,
}
