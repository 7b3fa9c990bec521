//! The rows of one table. Each is read, left out with a reason, or refused with its line.

use std::collections::{BTreeSet, HashMap};

use diskfit_core::{Error, Result, limits, words::quoted};

use super::{
    aside::{self, Context},
    flags::{Flag, Reason},
    header::is_caption,
    labels::{Label, is_subtotal},
    marks::{Mark, Marker},
    options::{TableKind, TableOptions},
    record::{Entry, Record},
    row_reader::RowReader,
    rows::Row,
    table::Table,
    totals::{Judge, Tally, Verdict},
};

#[derive(Debug, Default)]
pub(super) struct Body {
    pub(super) entries: Vec<Entry>,
    pub(super) flags: Vec<Flag>,
    /// The first row that could not be read. The rest is then incomplete.
    pub(super) refusal: Option<Error>,
}

impl Body {
    /// `hidden` are the lines that a workbook does not show, in order.
    pub(super) fn read(table: &Table<'_>, reader: &RowReader<'_>, hidden: &[u32], options: &TableOptions) -> Self {
        let [keep, skip] = [&options.keep, &options.skip].map(|lines| lines.iter().copied().collect());
        let mut sorter = Sorter { table, reader, hidden, options, keep, skip, body: Self::default() };
        let outcome = sorter.gather().and_then(|(candidates, tallies)| sorter.settle(candidates, &tallies));
        Self { refusal: outcome.err(), ..sorter.body }
    }

    pub(super) fn left_out(&self) -> impl Iterator<Item = &Flag> {
        self.flags.iter().filter(|flag| !flag.is_read)
    }
}

/// A row that is data, unless it turns out to be a total or is marked.
struct Candidate {
    line: u32,
    name: Option<String>,
    record: std::result::Result<Record, Box<Error>>,
    /// What its own cells say against it.
    flag: Option<Box<Flag>>,
    /// How many further tables with the same headings have started above it.
    section: u32,
}

/// Sorts rows into those that are read and those that are not.
struct Sorter<'a> {
    table: &'a Table<'a>,
    reader: &'a RowReader<'a>,
    hidden: &'a [u32],
    options: &'a TableOptions,
    keep: BTreeSet<u32>,
    skip: BTreeSet<u32>,
    body: Body,
}

impl Sorter<'_> {
    /// Sets aside the rows that are no data on their face, and returns the others with their numbers.
    fn gather(&mut self) -> Result<(Vec<Candidate>, Vec<Tally>)> {
        let Self { table, reader, .. } = *self;
        let (marker, (limit, what)) = (Marker::new(reader.kind, &table.columns), limit_of(reader.kind));
        let (mut candidates, mut tallies) = (Vec::<Candidate>::new(), Vec::<Tally>::new());
        let (mut above, mut follows_caption, mut follows_remark) = (None::<Row>, false, false);
        let (mut section, mut may_have_total) = (0, false);
        for mut row in table.rows() {
            // Up to half of a table's rows may be subtotals.
            limits::check("", candidates.len().max(self.body.flags.len() / 2) as u64 / 2, limit, what)?;
            row.check_limits().map_err(|error| table.grid.locate(error, row.line))?;
            let is_filled = self.options.fill == Some(true) && !aside::is_vacant(&row, table, reader.kind);
            if let Some(above) = above.as_ref().filter(|_| is_filled) {
                reader.fill(&mut row, above);
            }
            let line = row.line;
            let record = reader.record(&row).map_err(|error| Box::new(table.grid.locate(error, line)));
            let context = Context { is_readable: record.is_ok(), follows_remark };
            let reason = aside::reason(&row, context, table, reader).filter(|_| !self.keep.contains(&line));
            if reason == Some(Reason::Headings) && !candidates.is_empty() {
                // Repeated headings start a new table only after a gap, a caption or a total. A long printout just
                // repeats them.
                let follows_total = tallies.last().is_some_and(|tally| tally.label > Label::Plain);
                section += u32::from(row.follows_gap || follows_caption || follows_total);
                if let Some(caption) = self.body.flags.last_mut().filter(|_| follows_caption) {
                    caption.reason = Reason::Title;
                }
            }
            (follows_caption, follows_remark) = (reason.is_some() && is_caption(&row), reason == Some(Reason::Remark));
            if let Some(reason) = reason {
                let reason = if reason.is_doubt() && self.skip.contains(&line) { Reason::Chosen } else { reason };
                let quote = row.filled().next().map(quoted).unwrap_or_default();
                self.body.flags.push(Flag { line, reason, is_read: false, quote });
                continue;
            }
            let (tally, flag) = (reader.tally(&row, record.as_ref().ok()), self.own_flag(&row, &marker));
            may_have_total |= tally.label > Label::Plain || tally.other > 0.0 || tally.count > 0.0;
            let is_hopeless = record.is_err() && !may_have_total && flag.is_none() && !self.skip.contains(&line);
            candidates.push(Candidate { line, name: reader.name(&row), record, flag: flag.map(Box::new), section });
            tallies.push(tally);
            above = Some(row);
            if is_hopeless {
                break;
            }
        }
        Ok((candidates, tallies))
    }

    fn own_flag(&self, row: &Row, marker: &Marker<'_>) -> Option<Flag> {
        let flag = |reason, is_read, quote| Flag { line: row.line, reason, is_read, quote };
        if self.hidden.binary_search(&row.line).is_ok() {
            return Some(flag(Reason::Hidden, false, String::new()));
        }
        let marked = marker.of(row).map(|(mark, cell)| flag(Reason::Marked, mark == Mark::Unsure, cell));
        marked.or_else(|| {
            let column = self.reader.empty_cell(row).filter(|_| self.options.fill.is_none())?;
            Some(flag(Reason::EmptyCell, true, self.table.columns[column].title.clone()))
        })
    }

    /// Decides on each candidate, now that all are known.
    fn settle(&mut self, candidates: Vec<Candidate>, tallies: &[Tally]) -> Result<()> {
        // The user's choices do not enter the sums: leaving out one film must not make its genre's subtotal a film.
        let names = |at: usize| candidates[at].name.as_deref().unwrap_or_default();

        let verdicts = Judge { rows: tallies, names, are_disks: !self.reader.kind.lists_items() }.verdicts();
        let mut stated =
            verdicts.iter().filter(|(at, verdict)| *at > 0 && matches!(verdict, Verdict::Total | Verdict::WrongTotal));
        let last_total = stated.next_back().map(|&(at, _)| {
            let ends_the_table = names(at).is_empty() || (tallies[at].label == Label::Total && !is_subtotal(names(at)));
            (at, candidates[at].section, ends_the_table)
        });

        let mut verdicts = verdicts.into_iter().peekable();
        let mut seen = (self.reader.names_are_unique() && self.options.merge != Some(false)).then(HashMap::new);
        for (at, Candidate { line, name, record, flag: own, section }) in candidates.into_iter().enumerate() {
            let flag = |reason, is_read| Flag {
                line,
                reason,
                is_read,
                quote: name.as_deref().map(quoted).unwrap_or_default(),
            };
            let by_sums = verdicts.next_if(|&(of, _)| of == at).map(|(_, verdict)| match verdict {
                Verdict::Total => flag(Reason::Total, false),
                Verdict::Average => flag(Reason::Average, false),
                Verdict::WrongTotal => flag(Reason::WrongTotal, false),
                Verdict::Sum | Verdict::LikelyData => flag(Reason::Sum, verdict == Verdict::LikelyData),
            });
            let by_place = match last_total {
                Some((total, of, ends_the_table)) if at > total && section == of => {
                    Some(flag(Reason::AfterTotal, !ends_the_table))
                }
                _ => (section > 0).then(|| flag(Reason::SecondTable, true)),
            };
            if !self.is_read(line, [by_sums, own.map(|own| *own), by_place].into_iter().flatten().collect()) {
                continue;
            }
            let (record, next) = (record.map_err(|error| *error)?, self.body.entries.len());
            let first = seen.as_mut().zip(name.clone()).map_or(next, |(seen, name)| *seen.entry(name).or_insert(next));
            if first < next && self.options.merge == Some(true) && self.body.entries[first].record.add(&record) {
                continue;
            }
            self.body.flags.extend((first < next && !self.keep.contains(&line)).then(|| flag(Reason::Repeated, true)));
            self.body.entries.push(Entry { name, record });
        }
        Ok(())
    }

    /// The user's choice outranks a row's flags. A row that is left out keeps only the first reason for that.
    fn is_read(&mut self, line: u32, mut flags: Vec<Flag>) -> bool {
        if self.skip.contains(&line) {
            flags = vec![Flag { line, reason: Reason::Chosen, is_read: false, quote: String::new() }];
        } else if self.keep.contains(&line) {
            flags.retain(|flag| flag.reason == Reason::EmptyCell);
        }
        let against = flags.iter().position(|flag| !flag.is_read);
        let kept = against.map_or(0..flags.len(), |at| at..at + 1);
        self.body.flags.extend(flags.drain(kept));
        against.is_none()
    }
}

pub(super) fn limit_of(kind: TableKind) -> (u64, &'static str) {
    match kind {
        TableKind::Btrfs => (limits::DEVICES, "devices"),
        TableKind::Disks => (limits::DISKS, "disks"),
        TableKind::Colors => (limits::COLORS, "colors"),
        TableKind::Nodes => (limits::NODES, "nodes"),
        TableKind::Shards => (limits::COPIES, "copies"),
        TableKind::Layout => (limits::REPLICAS, "replicas"),
        TableKind::Partitions => (limits::PARTITIONS, "partitions"),
    }
}
