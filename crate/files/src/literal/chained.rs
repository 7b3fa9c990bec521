//! FAT and linked allocation, one pointer at a time.

use super::{
    log::Log,
    model::{Change, File, Model},
};
use crate::{disk::Role, methods::MethodName, work::Cause};

impl Model {
    fn use_entry(&self, block: usize, changes: bool, log: &mut Log) {
        let memory = self.settings.in_memory;
        log.use_table(
            block / self.pointers_in_block().max(1),
            changes,
            memory.fat,
            !memory.fat || memory.write_through,
        );
    }

    /// Reads the pointer that leads on from `block`.
    fn follow(&self, block: usize, log: &mut Log) -> Option<usize> {
        match self.method {
            MethodName::Fat => self.use_entry(block, false, log),
            _ => log.read_link(block),
        }
        self.next[block]
    }

    /// Changes the pointer that leads on from `block`. A linked block that is new or freed needs no write for that.
    fn point(&mut self, block: usize, to: Option<usize>, stays_as_it_is: bool, log: &mut Log) {
        match self.method {
            MethodName::Fat => self.use_entry(block, true, log),
            _ => log.rewrite(stays_as_it_is),
        }
        self.next[block] = to;
    }

    /// The block `hops` along the chain from the file's first.
    pub(super) fn walk(&self, file: &File, hops: usize, log: &mut Log) -> usize {
        let mut block = file.first.expect("a file has a block");
        for _ in 0..hops {
            block = self.follow(block, log).expect("the chain is as long as the file");
            log.work.hops += 1;
        }
        block
    }

    /// The block before the file's block `index`, if there is one, and the block that it leads to.
    fn link_before(&self, file: &File, index: usize, log: &mut Log) -> (Option<usize>, Option<usize>) {
        let previous = index.checked_sub(1).map(|hops| self.walk(file, hops, log));
        (previous, previous.map_or(file.first, |previous| self.follow(previous, log)))
    }

    fn relink(&mut self, file: &mut File, previous: Option<usize>, to: Option<usize>, log: &mut Log) {
        match previous {
            Some(previous) => self.point(previous, to, true, log),
            None => file.first = to,
        }
    }

    /// Chains new blocks in between `previous` and `rest`.
    fn chain_in(&mut self, file: &mut File, link: (Option<usize>, Option<usize>), new: &[usize], log: &mut Log) {
        let (previous, rest) = link;
        self.relink(file, previous, Some(new[0]), log);
        for (number, &block) in new.iter().enumerate() {
            self.claim(block, file, Role::Data);
            self.point(block, new.get(number + 1).copied().or(rest), false, log);
            log.write_data(block);
            log.work.pointers += 1;
        }
    }

    pub(super) fn change_chain(&mut self, file: &mut File, change: Change, log: &mut Log) -> Result<(), Cause> {
        match change {
            Change::Grow { by } if self.settings.tail_pointer && file.blocks > 0 => {
                // The tail pointer saves the reads of the walk to the end. Its hops still count as steps.
                let mut unread = Log::default();
                let last = self.walk(file, file.blocks - 1, &mut unread);
                log.work.hops += unread.work.hops;
                let link = (Some(last), self.follow(last, log));
                self.chain_in(file, link, &self.lowest_free(by)?, log);
            }
            Change::Grow { by } => {
                let link = self.link_before(file, file.blocks, log);
                self.chain_in(file, link, &self.lowest_free(by)?, log);
            }
            Change::Insert { at } => {
                let link = self.link_before(file, at, log);
                self.chain_in(file, link, &self.lowest_free(1)?, log);
                log.work.pointers += 1;
            }
            Change::Cut { keep } => {
                let (previous, mut rest) = self.link_before(file, keep, log);
                self.relink(file, previous, None, log);
                while let Some(block) = rest {
                    rest = self.next[block];
                    self.free_link(block, log);
                }
            }
            Change::Remove { at } => {
                let (previous, removed) = self.link_before(file, at, log);
                let removed = removed.expect("the block exists");
                self.relink(file, previous, self.next[removed], log);
                self.follow(removed, log);
                self.free_link(removed, log);
                log.work.hops += u32::from(at > 0);
                log.work.pointers += 1;
            }
        }
        Ok(())
    }

    fn free_link(&mut self, block: usize, log: &mut Log) {
        self.point(block, None, false, log);
        self.owners[block] = None;
        log.work.pointers += 1;
    }
}
