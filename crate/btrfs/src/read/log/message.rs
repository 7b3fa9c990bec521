//! A message of the kernel that is kept to be quoted.

use diskfit_listing::Words;

use crate::condition::Fingerprint;

#[derive(Debug, PartialEq)]
pub(in crate::read) struct Message {
    pub(in crate::read) line: u32,
    pub(in crate::read) text: String,
}

impl Message {
    /// From the word at `start` on, so without the time and the host's name. UUIDs are left out, since links carry this.
    pub(super) fn new(line: &Words<'_>, start: usize) -> Self {
        let words = line.all[start..].iter().map(|word| if Fingerprint::of(word).is_some() { "…" } else { word });
        Self { line: line.number, text: words.collect::<Vec<_>>().join(" ") }
    }

    /// Whether the two differ only in their figures.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        let words = |text: &str| text.replace(|c: char| c.is_ascii_digit(), "");
        words(&self.text) == words(&other.text)
    }
}
