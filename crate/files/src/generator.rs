//! Random workloads. Links hold only the parameters, so the draws made here can never change.

use diskfit_core::{Error, Result, Size, limits};
use rand_core::RngCore;
use rand_pcg::Pcg32;
use serde::{Deserialize, Serialize};

use crate::operation::{Action, Operation};

/// So many operations of each kind, in random order, on files picked at random.
///
/// It assumes an unlimited disk, so that every method gets the same trace.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Generator {
    /// The same seed gives the same workload everywhere.
    pub seed: u64,
    /// Files to create, at least 1.
    pub creates: u64,
    /// Accesses, each to any byte of a file.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub accesses: u64,
    /// Extends, each by at most what takes the file to `largest_file`, and by at least one block.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub extends: u64,
    /// Shrinks, each by any number of blocks short of the whole file.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub shrinks: u64,
    /// Deletes, at most one for each create.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub deletes: u64,
    /// New files have any size from one byte up to this.
    pub largest_file: Size,
}

fn is_zero(count: &u64) -> bool {
    *count == 0
}

impl Generator {
    /// Creates alone, of files of up to `largest_file` bytes. Set the other counts to mix in more.
    pub fn new(seed: u64, creates: u64, largest_file: u64) -> Self {
        Self { seed, creates, accesses: 0, extends: 0, shrinks: 0, deletes: 0, largest_file: largest_file.into() }
    }

    pub(crate) fn operations(&self, block_bytes: u64) -> Result<Vec<Operation>> {
        let mut left = [self.creates, self.accesses, self.extends, self.shrinks, self.deletes];
        let total = self.check(left)?;
        let mut world = World {
            random: Pcg32::new(self.seed, 0),
            block: block_bytes,
            largest: self.largest_file.bytes(),
            files: Vec::new(),
            created: 0,
        };
        let next = |remaining: u64| {
            let must_create = world.files.is_empty() && left[Action::Create as usize] > 0;
            let mut ticket = if must_create { 0 } else { world.below(remaining) };
            let mut kind = 0;
            while ticket >= left[kind] {
                ticket -= left[kind];
                kind += 1;
            }
            left[kind] -= 1;
            world.operation(Action::ALL[kind])
        };
        Ok((1..=total).rev().map(next).collect())
    }

    /// Returns the sum of the counts.
    fn check(&self, counts: [u64; 5]) -> Result<u64> {
        let mut total = 0u64;
        for (count, field) in counts.into_iter().zip(["creates", "accesses", "extends", "shrinks", "deletes"]) {
            limits::check(&format!("generator.{field}"), count, limits::OPERATIONS, "operations")?;
            total += count;
        }
        limits::check("generator", total, limits::OPERATIONS, "operations in all")?;
        limits::check("generator.seed", self.seed, limits::TOTAL, "for a seed")?;
        limits::check("generator.largest_file", self.largest_file.bytes(), limits::TOTAL, "bytes")?;
        if self.creates == 0 {
            return Err(Error::invalid("generator.creates", "A workload needs a file. Use 1 or more."));
        }
        if self.deletes > self.creates {
            return Err(Error::invalid("generator.deletes", "There are more deletes than creates. Use fewer."));
        }
        if self.largest_file.bytes() == 0 {
            return Err(Error::invalid("generator.largest_file", "Files would be empty. Use a size such as 64 KiB."));
        }
        Ok(total)
    }
}

/// The files as they would be if nothing were ever rejected.
struct World {
    random: Pcg32,
    block: u64,
    largest: u64,
    /// The id and bytes of each file that is not deleted.
    files: Vec<(u32, u64)>,
    created: u32,
}

impl World {
    fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.random.next_u64()) * u128::from(bound)) >> 64) as u64
    }

    /// From 1 to `most`, and 1 if `most` is 0.
    fn up_to(&mut self, most: u64) -> u64 {
        1 + self.below(most)
    }

    /// A one-block file cannot shrink, so a shrink gets a few tries to find a longer one.
    fn pick(&mut self, action: Action) -> usize {
        let mut tries = if action == Action::Shrink { 16 } else { 1 };
        loop {
            let index = self.below(self.files.len() as u64) as usize;
            tries -= 1;
            if tries == 0 || self.files[index].1 > self.block {
                return index;
            }
        }
    }

    fn operation(&mut self, action: Action) -> Operation {
        if action == Action::Create {
            let amount = self.up_to(self.largest);
            self.files.push((self.created, amount));
            self.created += 1;
            return Operation::new(action, 0, amount);
        }
        if self.files.is_empty() {
            // Every file has been created and deleted, so the operation has to name one that does not exist.
            return Operation::new(action, 0, 1);
        }
        let index = self.pick(action);
        let (file, bytes) = self.files[index];
        let blocks = bytes.div_ceil(self.block);
        let amount = match action {
            Action::Extend => self.up_to((self.largest / self.block).saturating_sub(blocks)),
            Action::Shrink => self.up_to(blocks - 1),
            Action::Access => self.below(bytes.min(limits::TOTAL)),
            _ => 0,
        };
        match action {
            Action::Extend => self.files[index].1 += amount * self.block,
            Action::Shrink if amount < blocks => self.files[index].1 -= amount * self.block,
            Action::Delete => drop(self.files.swap_remove(index)),
            _ => {}
        }
        Operation::new(action, file, amount)
    }
}
