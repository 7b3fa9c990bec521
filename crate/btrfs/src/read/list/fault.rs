//! Why a text is no list of disks.

use diskfit_core::words::quoted;

use crate::Profile;

#[derive(Debug)]
pub(super) enum Fault {
    /// A word that is no size, count, profile, name beside a size or filler.
    Word(String),
    /// A number that is neither a size nor a count.
    Number(String),
    /// A size that may be the total of other sizes, or have them as its total.
    Total(String),
    TwoProfiles(Profile, Profile),
    /// The text announces one number of disks, and lists another.
    Count {
        announced: u64,
        listed: u64,
    },
}

impl Fault {
    pub(super) fn explain(&self) -> String {
        match self {
            Self::Word(word) => format!("{} is not a size, a count, a profile or a disk’s name.", quoted(word)),
            Self::Number(number) => format!(
                "{} in this list is neither a size nor a count. Give it a unit, as in “8 TB”, or write a count as in \
                 “2 x 4 TB”.",
                quoted(number)
            ),
            Self::Total(size) => {
                format!(
                    "{} may be a total and not a disk. List only the disks, with commas between them.",
                    quoted(size)
                )
            }
            Self::TwoProfiles(first, second) => {
                let (first, second) = (first.name(), second.name());
                format!(
                    "This list names both {first} and {second}. Name one, or write “{first} data, {second} metadata”."
                )
            }
            Self::Count { announced, listed } => {
                format!("This list speaks of {announced} disks, but gives sizes for {listed}. Give each disk its size.")
            }
        }
    }
}
