//! The work that a workbook stands for, which is known before any of its XML is parsed.

use std::io::{self, Read, Write};

use diskfit_core::limits;

use crate::{
    Unpacked,
    xml::{Archive, damaged},
};

/// The size of one or more files of the archive, once they are inflated.
#[derive(Clone, Copy, Default)]
struct Cost {
    bytes: u64,
    elements: u64,
}

pub(crate) struct Budget {
    /// The cost of each file, by its index in the archive.
    files: Vec<Cost>,
    pub(crate) most_bytes: u64,
}

impl Budget {
    /// The sizes that the archive declares refuse most at once. They can lie, so the files are inflated and counted too.
    pub(crate) fn measure(archive: &mut Archive<'_>, most_bytes: u64) -> Result<Self, Unpacked> {
        if archive.decompressed_size().is_some_and(|declared| declared > most_bytes.into()) {
            return Err(Unpacked::TooLarge);
        }
        let (mut budget, mut total) = (Self { files: Vec::new(), most_bytes }, Cost::default());
        for index in 0..archive.len() {
            let file = archive.by_index(index).map_err(damaged)?;
            let mut tags = TagCounter::default();
            let bytes = io::copy(&mut file.take(most_bytes - total.bytes + 1), &mut tags).map_err(damaged)?;
            let cost = Cost { bytes, elements: tags.opening };
            total = budget.sum(total, cost)?;
            budget.files.push(cost);
        }
        Ok(budget)
    }

    /// Refuses sheets that are too much work together. Each is given by the index of its file, which many may share. A
    /// sheet whose file was not found counts as the largest.
    pub(crate) fn check_sheets(&self, files: impl Iterator<Item = Option<usize>>) -> Result<(), Unpacked> {
        let most = |of: fn(&Cost) -> u64| self.files.iter().map(of).max().unwrap_or(0);
        let largest = Cost { bytes: most(|cost| cost.bytes), elements: most(|cost| cost.elements) };
        let mut costs = files.map(|file| file.map_or(largest, |index| self.files[index]));
        costs.try_fold(Cost::default(), |total, cost| self.sum(total, cost)).map(drop)
    }

    fn sum(&self, a: Cost, b: Cost) -> Result<Cost, Unpacked> {
        let sum = Cost { bytes: a.bytes + b.bytes, elements: a.elements + b.elements };
        if sum.bytes > self.most_bytes {
            return Err(Unpacked::TooLarge);
        }
        if sum.elements > limits::WORKBOOK_ELEMENTS { Err(Unpacked::TooManyElements) } else { Ok(sum) }
    }
}

pub(crate) fn check_sheet_count(sheets: usize) -> Result<(), Unpacked> {
    if sheets as u64 > limits::SHEETS { Err(Unpacked::TooManySheets) } else { Ok(()) }
}

/// Counts each `<` that no `/` follows.
#[derive(Default)]
struct TagCounter {
    opening: u64,
    previous: u8,
}

impl Write for TagCounter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for &byte in bytes {
            self.opening += u64::from(self.previous == b'<' && byte != b'/');
            self.previous = byte;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
