//! Fills a pool: its first chunks, then the metadata that its data will need, then data.

use super::{
    allocator::{Budget, Rules, Run, allocate},
    mkfs::{self, FirstChunk, Mkfs},
    pool::{Pool, Start},
    profile::Shape,
};

/// What the system chunks take at most. They are counted with metadata.
pub(crate) const SYSTEM_CHUNKS: u64 = 64 * diskfit_core::size::MIB;

/// Raw bytes newly allocated on one disk. Copies and parity are shared evenly among a chunk's disks.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub(super) data: u64,
    pub(super) redundancy: u64,
    pub(super) metadata: u64,
}

/// A pool at some point of being filled.
#[derive(Clone, Debug)]
pub(super) struct Filling<'a> {
    pool: &'a Pool,
    writable: u64,
    pub(super) free: Vec<u64>,
    pub(super) tallies: Vec<Tally>,
    /// The data chunks that Linux has allocated, which leaves out mkfs's.
    pub(super) runs: Vec<Run>,
    /// Room in data chunks that were there before those.
    earlier_room: u64,
    /// Room in metadata chunks for the metadata of new data.
    pub(super) metadata_room: u64,
}

impl<'a> Filling<'a> {
    /// The pool as it stands, or `None` if its disks are too few or too small to make it.
    pub(super) fn start(pool: &'a Pool) -> Option<Self> {
        let mut filling = Self {
            pool,
            writable: pool.disks.iter().map(|disk| disk.writable()).sum(),
            free: pool.disks.iter().map(|disk| disk.allocatable()).collect(),
            tallies: vec![Tally::default(); pool.disks.len()],
            runs: Vec::new(),
            earlier_room: pool.data_unused,
            metadata_room: pool.metadata_unused,
        };
        match pool.start {
            _ if pool.devices_needed().is_some() || mkfs::refused_devices(pool).next().is_some() => return None,
            Start::Empty => filling.run_mkfs()?,
            Start::InUse => {}
            Start::Balanced => {
                // The few MiB of system chunks are counted with metadata, and must not cost a whole chunk of it.
                let metadata = pool.metadata_size.saturating_sub(SYSTEM_CHUNKS);
                filling.grow_metadata(metadata);
                filling.metadata_room -= filling.metadata_room.min(metadata);
            }
        }
        Some(filling)
    }

    fn run_mkfs(&mut self) -> Option<()> {
        let Pool { data, metadata, mixed, .. } = *self.pool;
        let mut mkfs = Mkfs::new(&self.free, mixed);
        self.first_chunk(&mut mkfs, FirstChunk::system(metadata, self.writable), None)?;
        if !mixed {
            self.metadata_room = self.first_chunk(&mut mkfs, FirstChunk::metadata(metadata, self.writable), None)?;
        }
        self.earlier_room = self.first_chunk(&mut mkfs, FirstChunk::data(data, self.writable), Some(data))?;
        Some(())
    }

    fn first_chunk(&mut self, mkfs: &mut Mkfs, chunk: FirstChunk, data: Option<Shape>) -> Option<u64> {
        let (run, taken) = mkfs.place(chunk)?;
        self.free.iter_mut().zip(&taken).for_each(|(free, taken)| *free -= taken);
        count(&mut self.tallies, data, run, &taken);
        Some(run.bytes)
    }

    /// Allocates metadata chunks for at least `bytes` more, or as many as there is room for.
    pub(super) fn grow_metadata(&mut self, bytes: u64) {
        let budget = Budget::bytes(if self.pool.mixed { 0 } else { bytes });
        allocate(&mut self.free, Rules::metadata(self.pool.metadata, self.writable), budget, &mut |run, taken| {
            count(&mut self.tallies, None, run, taken);
            self.metadata_room += run.bytes;
        });
    }

    pub(super) fn with_data(mut self, budget: Budget) -> Self {
        let shape = self.pool.data;
        allocate(&mut self.free, Rules::data(shape, self.writable), budget, &mut |run, taken| {
            count(&mut self.tallies, Some(shape), run, taken);
            self.runs.push(run);
        });
        self
    }

    /// Sets aside the metadata that a full pool needs, to within a chunk or 1 part in 256.
    ///
    /// Setting aside more metadata leaves room for less data, which in turn needs less metadata, so the amount is found
    /// by bisection. The upper end is what the data would need with nothing set aside. The lower end is what it needs
    /// once that much is set aside.
    pub(super) fn with_metadata(mut self) -> Self {
        if self.pool.allowance == 0.0 || self.pool.mixed {
            return self;
        }
        let needed_after = |reserved: u64| {
            let mut trial = self.clone();
            trial.grow_metadata(reserved);
            self.pool.metadata_for(trial.with_data(Budget::ALL).free_bytes()).saturating_sub(self.metadata_room)
        };
        let mut enough = needed_after(0);
        let tolerance = (enough / 256).max(Rules::metadata(self.pool.metadata, self.writable).wanted);
        let mut too_little = if enough > tolerance { needed_after(enough) } else { enough };
        while enough.saturating_sub(too_little) > tolerance {
            let middle = too_little.midpoint(enough);
            if needed_after(middle) <= middle {
                enough = middle;
            } else {
                too_little = middle;
            }
        }
        self.grow_metadata(enough);
        self
    }

    /// The file data that `bytes` of chunks take. Mixed chunks hold its metadata too.
    fn as_files(&self, bytes: u64) -> u64 {
        if self.pool.mixed { (bytes as f64 / (1.0 + self.pool.allowance)) as u64 } else { bytes }
    }

    pub(super) fn new_chunk_bytes(&self) -> u64 {
        self.as_files(self.runs.iter().map(|run| run.bytes).sum())
    }

    /// The file data in the pool once the chunks so far are full.
    pub(super) fn usable_bytes(&self) -> u64 {
        let kept = if self.pool.start == Start::InUse { self.pool.stored } else { 0 };
        kept + self.as_files(self.earlier_room) + self.new_chunk_bytes()
    }

    pub(super) fn free_bytes(&self) -> u64 {
        self.usable_bytes().saturating_sub(self.pool.stored)
    }
}

/// Adds a run to the tallies: as data if its shape is given, and otherwise as metadata.
fn count(tallies: &mut [Tally], data: Option<Shape>, run: Run, taken: &[u64]) {
    for (tally, &raw) in tallies.iter_mut().zip(taken).filter(|(_, raw)| **raw > 0) {
        if let Some(shape) = data {
            let own = shape.data_in(raw, run.width);
            tally.data += own;
            tally.redundancy += raw - own;
        } else {
            tally.metadata += raw;
        }
    }
}

impl Pool {
    /// The pool when no more fits, or `None` if it cannot be made.
    pub(super) fn full(&self) -> Option<Filling<'_>> {
        Some(Filling::start(self)?.with_metadata().with_data(Budget::ALL))
    }

    pub(super) fn usable_bytes(&self) -> u64 {
        self.full().map_or(0, |full| full.usable_bytes())
    }
}
