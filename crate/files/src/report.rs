//! The figures of each method.

use diskfit_core::Result;
use serde::Serialize;

use crate::{
    instance::Instance,
    methods::MethodName,
    operation::Operation,
    progress::Progress,
    simulation::Simulation,
    tally::{Tally, ratio},
};

/// One report for each method.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Methods {
    /// Each file is one run of blocks.
    pub contiguous: Report,
    /// Each file is a chain in one table.
    pub fat: Report,
    /// Each block points to the next.
    pub linked: Report,
    /// Index blocks list each file's blocks.
    pub indexed: Report,
    /// Each file is a list of runs.
    pub extent: Report,
    /// An inode points to the first blocks, and to trees of index blocks for the rest.
    pub inode: Report,
}

impl Methods {
    /// Runs the workload under each method. A slow run tells `progress` the share that is done.
    pub(crate) fn measure(
        instance: &Instance,
        operations: &[Operation],
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self> {
        let mut progress = Progress::new(MethodName::ALL.len(), progress);
        let mut report = |method| {
            let mut simulation = Simulation::new(instance, method);
            progress.run(&mut simulation, operations).map(|()| Report::of(instance, method, &simulation))
        };
        Ok(Self {
            // First, because a workload that makes too many pieces mostly does so here, and should be refused soon.
            fat: report(MethodName::Fat)?,
            contiguous: report(MethodName::Contiguous)?,
            linked: report(MethodName::Linked)?,
            indexed: report(MethodName::Indexed)?,
            extent: report(MethodName::Extent)?,
            inode: report(MethodName::Inode)?,
        })
    }

    pub(crate) fn of(&self, method: MethodName) -> &Report {
        [&self.contiguous, &self.fat, &self.linked, &self.indexed, &self.extent, &self.inode][method as usize]
    }
}

/// What one method spent on a workload, and how it left the disk.
///
/// The first measure is disk reads and writes. The second is cost, in steps: an operation that is carried out takes
/// one, and one more for each hop, each pointer or extent written or cleared, and each block moved.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Report {
    /// False if a block is too small for this method's pointers, so that it rejects every create.
    pub(crate) usable: bool,
    /// Blocks read from the disk.
    pub disk_reads: u64,
    /// Blocks written to the disk.
    pub disk_writes: u64,
    /// What those reads and writes take, with their seeks, if the instance has a `drive`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_ms: Option<f64>,
    /// The largest file that an inode's pointers reach. It can pass 2⁵³, and is then rounded.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub addressable_bytes: Option<f64>,
    /// Blocks that the workload's files hold at the end, with their index blocks. A FAT is not among them.
    pub blocks_used: u64,
    /// Blocks free at the end.
    pub(crate) blocks_free: u64,
    /// Times that all files were packed together.
    pub compactions: u64,
    /// Blocks copied to another place.
    pub blocks_moved: u64,
    /// Hops made by accesses.
    pub hops: u64,
    /// Blocks spent at the end on a table, index blocks or pointers inside blocks, rounded up.
    pub(crate) overhead_blocks: u64,
    /// Bytes of tables, index blocks and inodes' pointers that are held in memory at the end.
    pub memory_bytes: u64,
    /// Bytes left unused at the end in files' last blocks.
    pub(crate) internal_waste_bytes: u64,
    /// That waste as a fraction of the data blocks.
    pub internal_fragmentation: f64,
    /// The fraction of the free blocks that lie outside the largest hole, at the end.
    pub external_fragmentation: f64,
    /// Whether a file is rejected unless one hole holds it. Only then does external fragmentation waste space.
    pub(crate) needs_one_hole: bool,
    /// Runs of free blocks at the end.
    pub holes: u64,
    /// Files at the end.
    pub files: u64,
    /// The mean number of runs that their data lies in, if there are any files.
    pub(crate) pieces_per_file: Option<f64>,
    /// All operations together.
    pub total: Tally,
    /// The creates.
    pub create: Tally,
    /// The accesses.
    pub access: Tally,
    /// The extends.
    pub extend: Tally,
    /// The shrinks.
    pub shrink: Tally,
    /// The deletes.
    pub delete: Tally,
    /// The inserts of a block.
    pub insert: Tally,
    /// The removals of a block.
    pub remove: Tally,
    /// The reads of a whole file.
    pub read: Tally,
}

impl Report {
    /// Takes O(1), so that a chart can ask at any number of steps.
    pub(crate) fn of(instance: &Instance, method: MethodName, simulation: &Simulation) -> Self {
        let Simulation { disk, directory, block_bytes, payload, tallies, .. } = simulation;
        let [create, access, extend, shrink, delete, insert, remove, read] = tallies.map(|tally| Tally::sum(&[tally]));
        let total = Tally::sum(tallies);
        let (free, files) = (u64::from(disk.holes.free()), directory.files());
        let used = disk.capacity - disk.holes.free() - disk.occupied;
        let (data_blocks, index_blocks) = (u64::from(directory.data_blocks()), used - directory.data_blocks());
        let pointer_blocks = (data_blocks * (block_bytes - payload)).div_ceil(*block_bytes);
        let internal_waste_bytes = data_blocks * payload - directory.bytes();
        let is_contiguous = method == MethodName::Contiguous;
        let pieces = if is_contiguous { files } else { directory.data_pieces() };
        Self {
            usable: *payload > 0,
            disk_reads: total.disk_reads,
            disk_writes: total.disk_writes,
            time_ms: instance.drive.as_ref().map(|drive| drive.time_ms(total.seeks, total.transfers(), *block_bytes)),
            addressable_bytes: (method == MethodName::Inode).then(|| instance.addressable_bytes() as f64),
            blocks_used: used.into(),
            blocks_free: free,
            compactions: simulation.compactions,
            blocks_moved: total.blocks_moved,
            hops: access.hops,
            overhead_blocks: u64::from(simulation.blocks - disk.capacity + index_blocks) + pointer_blocks,
            memory_bytes: simulation.method.memory_bytes(disk, files, index_blocks),
            internal_waste_bytes,
            internal_fragmentation: ratio(internal_waste_bytes, data_blocks * block_bytes).unwrap_or(0.0),
            external_fragmentation: ratio(free - u64::from(disk.holes.longest()), free).unwrap_or(0.0),
            needs_one_hole: is_contiguous && !instance.compaction,
            holes: disk.holes.count().into(),
            files: files.into(),
            pieces_per_file: ratio(pieces.into(), files.into()),
            total,
            create,
            access,
            extend,
            shrink,
            delete,
            insert,
            remove,
            read,
        }
    }
}
