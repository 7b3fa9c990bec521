//! The readings of a paste: one for each disk, and one for each state of a disk whose listings disagree.

use std::cmp::Reverse;

use diskfit_core::{Result, assumption::Assumption, limits, sort, words::listed};

use super::{blocks, listing::Listing, stack::Contents};
use crate::code::Code;

/// A disk's table, with the outputs of lsblk, df and LVM that agree with it.
pub(super) struct Choice<'a> {
    listing: Listing,
    /// `None` if all that the paste has of those contradicts the table.
    contents: Option<&'a Contents>,
    /// Another reading shows this disk otherwise.
    has_rival: bool,
}

impl<'a> Choice<'a> {
    fn own_lines(&self) -> &[u32] {
        self.contents.map_or(&[], |contents| &contents.own_lines)
    }

    /// Where its listings start in the paste, such as `line 3` or `lines 3 and 20`.
    fn place(&self) -> String {
        let mut lines = [self.own_lines(), &[self.listing.line]].concat();
        sort::by_key(&mut lines, |&line| line);
        lines.dedup();
        format!("line{} {}", if lines.len() == 1 { "" } else { "s" }, listed(lines))
    }

    pub(super) fn title(&self) -> String {
        if self.has_rival { format!("{}, from {}", self.listing.title(), self.place()) } else { self.listing.title() }
    }

    pub(super) fn into_parts(mut self) -> (Listing, Option<&'a Contents>) {
        if self.has_rival {
            let message = format!(
                "The paste has listings of this disk that disagree. This answer uses what starts on {}, and the others \
                 can be chosen instead.",
                self.place()
            );
            self.listing.instance.assumed.push(Assumption::new(Code::ListingsDiffer, message).doubtful());
        }
        (self.listing, self.contents)
    }
}

/// The readings, the likeliest first. `is_about_partitions` says that the Partitions tab is open.
pub(super) fn find<'a>(
    tables: &[Listing],
    states: &'a [Contents],
    is_about_partitions: bool,
) -> Result<Vec<Choice<'a>>> {
    limits::check("", (tables.len() * states.len()) as u64, limits::PASTED_DISKS, "disks in one paste")?;
    let mut pairs: Vec<(Listing, Option<&Contents>)> = Vec::new();
    for (at, table) in tables.iter().enumerate() {
        if tables[..at].iter().any(|earlier| earlier.repeats(table)) {
            continue;
        }
        let agreeing: Vec<&Contents> = states.iter().filter(|state| !state.contradicts(table)).collect();
        if agreeing.is_empty() {
            pairs.push((table.clone(), None));
        }
        pairs.extend(agreeing.into_iter().map(|state| (table.clone(), Some(state))));
    }
    for state in states {
        let rough = if tables.is_empty() {
            blocks::listings(state, is_about_partitions)?
        } else {
            contradicting(state, tables)
        };
        pairs.extend(rough.into_iter().map(|listing| (listing, Some(state))));
    }

    let mut choices: Vec<Choice<'_>> = Vec::new();
    for (listing, contents) in pairs {
        let mut has_rival = states.len() > 1;
        for earlier in choices.iter_mut().filter(|earlier| earlier.listing.disagrees_with(&listing)) {
            (earlier.has_rival, has_rival) = (true, true);
        }
        choices.push(Choice { listing, contents, has_rival });
    }
    // In the order of the paste, but disks with partitions come first, led by the system's own, and bare disks last.
    // An exact listing of a disk comes before a rounded one, and a later state of it before an earlier.
    sort::by_key(&mut choices, |Choice { listing, has_rival, .. }| {
        let has_root = states.iter().any(|state| state.has_root(&listing.device));
        let recency = Reverse(if *has_rival { listing.line } else { 0 });
        (!listing.has_partitions(), listing.refusal.is_none(), !has_root, listing.is_rough(), recency)
    });
    Ok(choices)
}

/// The disks of lsblk that have tables in the paste, and agree with none of them.
fn contradicting(state: &Contents, tables: &[Listing]) -> Vec<Listing> {
    let mut listings = Vec::new();
    for drive in &state.tree.drives {
        let is_its_table = |table: &&Listing| diskfit_listing::device::base_name(&table.device) == drive.block.name;
        let own: Vec<&Listing> = tables.iter().filter(is_its_table).collect();
        if !own.is_empty() && own.iter().all(|table| state.contradicts(table)) {
            listings.push(blocks::listing(drive, state.tree.is_cut));
        }
    }
    listings
}
