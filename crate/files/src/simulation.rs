//! A workload under one method: the rules that all methods share, and the running counts.

use std::{cmp::Ordering, rc::Rc};

use diskfit_core::{Error, ErrorCode, Result, limits::PIECES, words::grouped};

use crate::{
    directory::{Directory, File},
    disk::{Disk, NO_FILE, Role, Run},
    instance::{Ids, Instance},
    methods::{Method, MethodName},
    operation::{Action, Operation},
    prefetch::{BATCH, FILES_IN_CACHE, prefetch},
    tally::Tally,
    work::{Cause, Event, Work},
};

/// Operations run before looking again at whether there are many files.
const LONG_BATCH: usize = 4096;

type Outcome<T> = std::result::Result<T, Cause>;

/// Cloning one makes a checkpoint.
#[derive(Clone)]
pub(crate) struct Simulation {
    pub(crate) method: Rc<dyn Method>,
    /// The method's own, kept here to spare each operation the calls.
    pub(crate) payload: u64,
    longest_file: u64,
    pub(crate) block_bytes: u64,
    pub(crate) blocks: u32,
    /// Bytes in the blocks that the trace speaks of. Only a sweep makes it differ from `block_bytes`.
    trace_block_bytes: u64,
    ids: Ids,
    pub(crate) disk: Disk,
    pub(crate) directory: Directory,
    /// By [`Action`].
    pub(crate) tallies: [Tally; Action::ALL.len()],
    pub(crate) compactions: u64,
    /// Operations applied so far.
    pub(crate) step: usize,
}

impl Simulation {
    /// The disk as it starts. The instance has been checked.
    pub(crate) fn new(instance: &Instance, name: MethodName) -> Self {
        let holes = instance.free_runs().unwrap_or_default();
        Self::reformatted(instance, name.rules(instance), instance.block_size.bytes(), &holes)
    }

    /// A disk of the instance's bytes, cut into blocks of `block_bytes`.
    pub(crate) fn reformatted(instance: &Instance, method: Rc<dyn Method>, block_bytes: u64, holes: &[Run]) -> Self {
        let blocks = (instance.disk_bytes() / block_bytes) as u32;
        Self {
            disk: method.format(blocks, holes),
            payload: method.payload(),
            longest_file: method.longest_file(),
            method,
            block_bytes,
            blocks,
            trace_block_bytes: instance.block_size.bytes(),
            ids: instance.ids,
            directory: Directory::default(),
            tallies: Default::default(),
            compactions: 0,
            step: 0,
        }
    }

    /// Bytes that a clone takes.
    pub(crate) fn clone_bytes(&self) -> usize {
        self.disk.clone_bytes() + self.directory.clone_bytes()
    }

    /// Gives every run in use to `visitor`, with its file and role, in no set order.
    pub(crate) fn visit(&self, mut visitor: impl FnMut(Run, Option<u32>, Role)) {
        self.disk.movable.visit(&mut |found, file| match file {
            NO_FILE => visitor(found.into(), None, Role::Occupied),
            _ => visitor(found.into(), Some(file), Role::Data),
        });
        for file in self.directory.all() {
            self.disk.pieces.visit(file.data, &mut |run| visitor(run, Some(file.id), Role::Data));
            self.disk.pieces.visit(file.index, &mut |run| visitor(run, Some(file.id), Role::Index));
        }
    }

    /// Goes on from the present step to the end of `operations`.
    pub(crate) fn run(&mut self, operations: &[Operation]) -> Result<()> {
        self.run_watched(operations, |_, _| {})
    }

    /// As [`Self::run`], giving `watch` the index and event of each operation but the accesses.
    pub(crate) fn run_watched(&mut self, operations: &[Operation], mut watch: impl FnMut(usize, Event)) -> Result<()> {
        while self.step < operations.len() {
            let length = match operations[self.step..].first_chunk() {
                Some(ahead) if self.directory.files() > FILES_IN_CACHE => {
                    prefetch(&self.disk, &self.directory, ahead);
                    BATCH
                }
                _ => LONG_BATCH,
            };
            let batch = &operations[..operations.len().min(self.step + length)];
            while let Some(&operation) = batch.get(self.step) {
                if operation.action == Action::Access {
                    let tally = &mut self.tallies[Action::Access as usize];
                    self.step += self.method.count_accesses(&self.disk, &self.directory, &batch[self.step..], tally);
                } else {
                    watch(self.step, self.apply(operation));
                    self.check_pieces()?;
                }
            }
        }
        Ok(())
    }

    fn check_pieces(&self) -> Result<()> {
        if self.disk.pieces.appended <= PIECES {
            return Ok(());
        }
        let reason = format!(
            "By operation {}, this workload has cut its files into more than {} pieces, which is the limit. Use a \
             shorter workload, or smaller files.",
            grouped(self.step as u64),
            grouped(PIECES)
        );
        Err(Error::new(ErrorCode::TooLarge, "", reason))
    }

    pub(crate) fn apply(&mut self, operation: Operation) -> Event {
        let mut event = Event { file: operation.file, ..Event::default() };
        let outcome = match (operation.action, self.directory.get(operation.file).copied()) {
            (Action::Create, _) => {
                event.file = self.directory.next_id();
                self.create(operation)
            }
            (_, None) => Err(Cause::NoFile),
            (Action::Access, Some(file)) => match operation.block_named(self.payload) {
                index if index >= file.blocks.into() => Err(Cause::OutOfRange),
                index => {
                    event.block = Some(self.method.block(&self.disk, &file, index as u32));
                    Ok(self.method.access(&self.disk, &file, index as u32))
                }
            },
            (Action::Read, Some(file)) => Ok(self.method.read(&self.disk, &file)),
            (_, Some(mut file)) => {
                let outcome = self.change(&mut file, operation);
                self.directory.put(file);
                outcome
            }
        };
        (event.work, event.rejected) = (outcome.unwrap_or_default(), outcome.err());
        self.tallies[operation.action as usize].count(operation.action, &event);
        self.compactions += u64::from(event.work.compacted);
        self.step += 1;
        event
    }

    /// The bytes of data in one of the trace's blocks, once a linked block's pointer is taken off.
    fn trace_payload(&self) -> u64 {
        self.trace_block_bytes - (self.block_bytes - self.payload)
    }

    /// The bytes that a create, an extend or a shrink of `file` speaks of.
    pub(crate) fn bytes_in(&self, file: &File, Operation { amount, in_blocks, .. }: Operation) -> u64 {
        match (in_blocks, file.is_sized_in_blocks) {
            (false, _) => amount,
            (true, true) => amount.saturating_mul(self.trace_payload()),
            (true, false) => amount.saturating_mul(self.trace_block_bytes),
        }
    }

    fn create(&mut self, operation: Operation) -> Outcome<Work> {
        let mut file =
            File { id: self.directory.next_id(), is_sized_in_blocks: operation.in_blocks, ..File::default() };
        let bytes = self.bytes_in(&file, operation).max(1);
        let outcome = self.resize(&mut file, bytes);
        if outcome.is_ok() || self.ids == Ids::EveryCreate {
            self.directory.claim_id();
        }
        outcome.inspect(|_| self.directory.put(file))
    }

    fn change(&mut self, file: &mut File, operation: Operation) -> Outcome<Work> {
        let bytes = self.bytes_in(file, operation);
        match operation.action {
            Action::Extend => self.resize(file, file.bytes.saturating_add(bytes)),
            Action::Shrink if bytes >= file.bytes => Err(Cause::OutOfRange),
            Action::Shrink => self.resize(file, file.bytes - bytes),
            Action::Insert => self.insert(file, operation.amount),
            Action::Remove => self.remove(file, operation.amount),
            _ => self.resize(file, 0),
        }
    }

    /// The new block is full. If it goes at the end, the block before it counts as full too.
    fn insert(&mut self, file: &mut File, index: u64) -> Outcome<Work> {
        let payload = self.trace_payload();
        match index.cmp(&file.bytes.div_ceil(payload)) {
            Ordering::Greater => Err(Cause::OutOfRange),
            Ordering::Equal => self.resize(file, (index + 1) * payload),
            Ordering::Less => self.splice(file, index, file.bytes + payload),
        }
    }

    fn remove(&mut self, file: &mut File, index: u64) -> Outcome<Work> {
        let payload = self.trace_payload();
        let last = (file.bytes - 1) / payload;
        match index.cmp(&last) {
            Ordering::Less => self.splice(file, index, file.bytes - payload),
            Ordering::Equal if last > 0 => self.resize(file, last * payload),
            _ => Err(Cause::OutOfRange),
        }
    }

    /// Inserts or removes a block inside the file, to make it `bytes` long.
    fn splice(&mut self, file: &mut File, index: u64, bytes: u64) -> Outcome<Work> {
        if self.trace_block_bytes != self.block_bytes {
            // A sweep asks only how many blocks the file has.
            return self.resize(file, bytes);
        }
        let blocks = self.blocks_for(file, bytes)?;
        let work = match blocks > file.blocks {
            true => self.method.insert(&mut self.disk, file, index as u32)?,
            false => self.method.remove(&mut self.disk, file, index as u32)?,
        };
        (file.bytes, file.blocks) = (bytes, blocks);
        Ok(work)
    }

    /// Gives a file the blocks that `bytes` need, by a change at its end.
    fn resize(&mut self, file: &mut File, bytes: u64) -> Outcome<Work> {
        let (held, blocks) = (file.blocks, self.blocks_for(file, bytes)?);
        let work = match blocks.cmp(&held) {
            Ordering::Greater => self.method.grow(&mut self.disk, file, blocks - held)?,
            Ordering::Less => self.method.shrink(&mut self.disk, file, blocks),
            Ordering::Equal => Work::default(),
        };
        (file.bytes, file.blocks) = (bytes, blocks);
        Ok(work)
    }

    /// The data blocks that `bytes` need, if the file could have that many.
    #[inline(always)]
    fn blocks_for(&self, file: &File, bytes: u64) -> Outcome<u32> {
        if bytes > u64::from(file.blocks + self.disk.holes.free()) * self.payload {
            return Err(Cause::NoSpace);
        }
        let blocks = bytes.div_ceil(self.payload);
        if blocks > self.longest_file { Err(Cause::TooLarge) } else { Ok(blocks as u32) }
    }
}
