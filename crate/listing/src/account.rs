//! The account of lines. Each line of a paste is read, or known to be harmless, or reported as unread.

use std::{cell::RefCell, ops::RangeInclusive};

use serde::Serialize;

/// The lines of an input that were not read, so that nothing in them counts towards the answer.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Unread {
    /// How many there are.
    pub count: u64,
    /// The first 100 of them.
    pub lines: Vec<UnreadLine>,
}

/// A line that was not read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct UnreadLine {
    /// Its number, counted from 1.
    pub line: u32,
    /// Its first 200 characters, without quoting or markup.
    pub text: String,
}

impl Unread {
    pub(crate) fn add(&mut self, line: u32, text: &str) {
        self.count += 1;
        if self.lines.len() < 100 {
            self.lines.push(UnreadLine { line, text: text.chars().take(200).collect() });
        }
    }
}

/// Which lines a reader has understood, by their numbers.
#[derive(Debug, Default)]
pub(crate) struct Account(RefCell<Vec<bool>>);

impl Account {
    pub(crate) fn mark(&self, numbers: RangeInclusive<u32>) {
        let mut marks = self.0.borrow_mut();
        let (first, last) = (*numbers.start() as usize, *numbers.end() as usize);
        if marks.len() <= last {
            marks.resize(last + 1, false);
        }
        marks[first..=last].fill(true);
    }

    pub(crate) fn is_marked(&self, number: u32) -> bool {
        self.0.borrow().get(number as usize) == Some(&true)
    }

    pub(crate) fn clear(&self) {
        self.0.borrow_mut().clear();
    }
}
