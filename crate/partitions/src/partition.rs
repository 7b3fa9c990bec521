//! A partition of the planned table, and what follows from its type.

use diskfit_core::{size::GIB, words::quoted};
use serde::Serialize;

use crate::{Instance, PartitionType, Role, align, types::Purpose};

/// Windows's own recovery partition has under 1 GiB. A far larger one holds a maker's image, which Windows cannot refill.
const MOST_RECOVERY_BYTES: u64 = 2 * GIB;

/// A partition, existing or new.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Partition {
    /// Its number in the table, from 1.
    pub number: u32,
    /// Its first sector.
    pub start: u64,
    /// Its last sector.
    pub end: u64,
    /// Its length in sectors.
    pub sectors: u64,
    /// Its length in bytes.
    pub size_bytes: u64,
    /// The request that it answers. Existing and extended partitions have none.
    pub request: Option<usize>,
    /// Its index among the existing partitions, if it is one.
    pub existing: Option<usize>,
    /// Its place in the table.
    pub(crate) role: Role,
    /// Its name, or nothing.
    pub name: String,
    /// Its type in words, or nothing if that is unknown.
    pub description: String,
    #[serde(skip)]
    pub(crate) purpose: Purpose,
    /// Whether it starts on the grain.
    pub aligned: bool,
    /// What its start means in use.
    pub verdict: Verdict,
    /// The nearest sector that is on the grain and on a physical sector, and that the label allows. It may lie in a neighbour.
    pub(crate) nearest_aligned_start: u64,
    /// Its start and the size asked for against the boundaries, in bytes.
    pub(crate) ruler: align::Solution,
    /// The bytes that libvirt would choose, under that policy.
    pub libvirt: Option<LibvirtEnd>,
    /// The most that it can grow to, if it exists already.
    pub most_bytes: Option<u64>,
    /// How far into a physical sector it starts.
    pub(crate) physical_offset_bytes: u64,
    /// What its start means in use, in sentences.
    pub(crate) why_start: String,
    /// Why it ends where it does.
    pub(crate) why_end: String,
}

/// What a partition's start means in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// On the grain and on a physical sector.
    Aligned,
    /// On a physical sector but off the grain, which can matter on flash and RAID.
    OffGrain,
    /// Inside a physical sector, so that writes make the disk read first.
    SplitsSectors,
    /// Off a boundary, but it holds no file system: it is an extended, BIOS boot or Microsoft reserved partition.
    Harmless,
    /// The figures are rounded, so the start is not known. `aligned` is false.
    Unknown,
}

/// Where libvirt ends a partition, beside where it could.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct LibvirtEnd {
    /// The first byte.
    pub start_byte: u64,
    /// The last byte.
    pub end_byte: u64,
    /// The bytes from one to the other.
    pub length_bytes: u64,
    /// The first end that holds the request and, on dos, closes a cylinder.
    pub minimal_end_byte: u64,
    /// How far the end is past the minimal one.
    pub wasted_bytes: u64,
    /// How much smaller than asked the partition is. A logical one can be a sector short.
    pub short_bytes: u64,
    /// The last byte in versions of 2016, which never add the cylinder of case 3.
    pub older_end_byte: u64,
}

impl Partition {
    pub(super) fn is_swap(&self) -> bool {
        self.purpose == Purpose::Swap
    }

    /// Whether it has no file system, and is hardly ever written to.
    pub(super) fn is_unformatted(&self) -> bool {
        matches!(self.purpose, Purpose::BiosBoot | Purpose::Reserved)
    }

    /// Whether it is one of the small partitions that a system starts from, which nobody wants larger.
    pub(super) fn is_for_booting(&self) -> bool {
        self.is_unformatted() || self.purpose == Purpose::Efi
    }

    /// Its type, if it holds nothing that a command cannot put back.
    pub(super) fn type_to_make_again(&self) -> Option<PartitionType> {
        match self.purpose {
            Purpose::Swap => Some(PartitionType::Swap),
            _ if self.size_bytes > MOST_RECOVERY_BYTES => None,
            Purpose::BiosBoot => Some(PartitionType::BiosBoot),
            Purpose::Recovery => Some(PartitionType::Recovery),
            _ => None,
        }
    }

    /// Whether its request, or its change, is for the rest of the disk.
    pub(super) fn asks_for_the_rest(&self, instance: &Instance) -> bool {
        let number = self.existing.map(|index| instance.existing[index].number);
        let resized = instance.changes.iter().find(|change| number.is_some() && change.resize == number);
        let requested = self.request.map(|index| &instance.requests[index].size);
        requested.or(resized.and_then(|change| change.size.as_ref())).is_some_and(|size| size.is_rest())
    }

    pub(super) fn can_be_made_again(&self) -> bool {
        self.type_to_make_again().is_some()
    }

    /// `3 (“home”)`, or the number alone.
    pub(super) fn titled(&self) -> String {
        match [&self.name, &self.description].into_iter().find(|title| !title.is_empty()) {
            Some(title) => format!("{} ({})", self.number, quoted(title)),
            None => self.number.to_string(),
        }
    }

    pub(super) fn answering(self, instance: &Instance, index: usize) -> Self {
        let request = &instance.requests[index];
        let description = request.partition_type.spelling().words.into();
        Self {
            purpose: request.partition_type.purpose(),
            request: Some(index),
            name: request.name.clone().unwrap_or_default(),
            description,
            ..self
        }
    }
}
