//! The text that the readers are given.

use std::{cell::OnceCell, rc::Rc};

use diskfit_core::{Error, Result, limits};

use crate::{
    account::{Account, Unread},
    clean::{Cleaned, clean, decode_quoted_printable},
    line::Line,
};

/// An input, with the account of which of its lines have been read.
pub struct Source<'a> {
    /// As decoded, with `\n` line ends.
    pub text: &'a str,
    /// The file's name, if it has one.
    pub name: Option<&'a str>,
    /// Which of several readings the user chose.
    pub chosen: Option<usize>,
    /// The kind of the open instance, if there is one.
    pub open_kind: Option<&'static str>,
    output: OnceCell<Vec<Line<'static>>>,
    account: Rc<Account>,
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, name: None, chosen: None, open_kind: None, output: OnceCell::new(), account: Rc::default() }
    }

    pub fn named(self, name: Option<&'a str>) -> Self {
        Self { name, ..self }
    }

    pub fn into_kind(self, open_kind: Option<&'static str>) -> Self {
        Self { open_kind, ..self }
    }

    pub fn choosing(self, chosen: Option<usize>) -> Self {
        Self { chosen, ..self }
    }

    /// The cleaned lines, one at a time, for inputs of any length.
    pub fn lines(&self) -> Box<dyn Iterator<Item = Line<'_>> + '_> {
        if self.is_too_long_for_output() {
            Box::new(self.clean_lines(self.text))
        } else {
            Box::new(self.output().iter().map(Line::borrowed))
        }
    }

    /// The cleaned lines, with quoted-printable undone. Empty if the text is too long to be the output of a tool for
    /// disks.
    pub fn output(&self) -> &[Line<'static>] {
        self.output.get_or_init(|| {
            if self.is_too_long_for_output() {
                return Vec::new();
            }
            self.clean_lines(&decode_quoted_printable(self.text)).map(|line| line.with_text(&line.text)).collect()
        })
    }

    pub fn is_too_long_for_output(&self) -> bool {
        self.text.len() as u64 > limits::COMMAND_OUTPUT_BYTES
    }

    fn clean_lines<'t>(&self, text: &'t str) -> impl Iterator<Item = Line<'t>> + use<'t> {
        let account = self.account.clone();
        let lines = text.split('\n').zip(1..).map(move |(line, number)| {
            let Cleaned { text, is_commented, has_cells } = clean(line);
            Line { number, text, is_commented, has_cells, last_number: number, account: account.clone() }
        });
        lines.filter(|line| !line.text.is_empty())
    }

    /// The user's choice among `count` readings.
    pub fn choice(&self, count: usize) -> Result<usize> {
        let choice = self.chosen.unwrap_or(0);
        if choice >= count {
            return Err(Error::invalid("choice", format!("There are {count} readings, counted from 0. Choose one.")));
        }
        Ok(choice)
    }

    /// Marks as read the lines that `part` lies on, which is a slice of [`Source::text`] such as a JSON value.
    /// Returns the number of the first.
    pub fn mark_read(&self, part: &str) -> u32 {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        let first = 1 + self.text[..start].matches('\n').count() as u32;
        self.account.mark(first..=first + part.matches('\n').count() as u32);
        first
    }

    /// Forgets which lines were read, so that one reader's marks do not count for the next.
    pub fn reset_account(&self) {
        self.account.clear();
    }

    /// The lines that were not marked as read, and are not known to be harmless.
    pub fn unread(&self) -> Unread {
        let mut unread = Unread::default();
        for line in self.lines() {
            if !line.is_read() && !line.is_harmless() {
                unread.add(line.number, &line.text);
            }
        }
        unread
    }
}

/// Whether a text of any length holds something that only btrfs's tools, lsblk or a partitioning tool would print.
pub fn has_signs_of_output(text: &str) -> bool {
    const SIGNS: [&str; 12] = [
        "devid ",
        "Device size:",
        "Unallocated:",
        "MAJ:MIN",
        "\"blockdevices\"",
        "label: gpt",
        "label: dos",
        "start=",
        "Disk /dev/",
        "Disklabel type",
        "Partition Table:",
        "\"partitiontable\"",
    ];
    SIGNS.iter().any(|sign| text.contains(sign))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_read_or_harmless_or_reported_by_its_number() {
        let source = Source::new("root@nas:~# df\n\n```\nknown\n-----\nunknown\n...\n# btrfs fi df /\n$ ");
        source.output().iter().filter(|line| line.text == "known").for_each(Line::mark_read);
        let unread = source.unread().lines;
        assert_eq!(
            unread.iter().map(|line| (line.line, &*line.text)).collect::<Vec<_>>(),
            [(6, "unknown"), (7, "...")]
        );
    }
}
