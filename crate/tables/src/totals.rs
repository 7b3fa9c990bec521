//! Which rows are totals of other rows.
//!
//! A row is a candidate when its numbers are the sums of the rows above it, back to the start or to an earlier
//! subtotal. That holds in any language, but also by chance: disks of 4, 4 and 8 TB. So the label has a say.
//!
//! | Label | Is a sum | Is no sum |
//! | --- | --- | --- |
//! | `Total` | left out | left out, with a warning |
//! | `Drama Total`, `All`, none | left out | read |
//! | `sdc` after `sdb` | read | read |
//! | any other | a warning; left out if chance is unlikely | read |

use super::labels::Label;

/// How many earlier subtotals a sum may reach back to.
const MOST_LEVELS: usize = 64;
/// Larger than any disk that is sold.
const NO_SINGLE_DISK: f64 = 40e12;

/// An average is often shown with two digits.
const AVERAGE_ROUNDING: f64 = 0.05;
/// A total of rounded figures may be this far off.
const TOTAL_ROUNDING: f64 = 0.005;

/// The numbers of one row that a total would add up. A missing one is NaN.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tally {
    pub(super) label: Label,
    /// The size, load or demand of one.
    pub(super) main: f64,
    pub(super) count: f64,
    /// The row's own total, or a disk's slots.
    pub(super) other: f64,
    pub(super) is_rounded: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    /// Its label says so, or a total further down confirms it.
    Total,
    /// Labelled as a total, but the rows do not add up to it.
    WrongTotal,
    /// Labelled as an average, and it is that of the rows above it.
    Average,
    /// Only its numbers say so, and it is left out.
    Sum,
    /// It may be a sum, and is read.
    LikelyData,
}

/// Sums over the rows that were read so far.
#[derive(Clone, Copy, Debug, Default)]
struct Sums {
    rows: usize,
    /// Of `main` and `other`, each plain and then times the count.
    figures: [[f64; 2]; 2],
    count: f64,
    is_rounded: bool,
}

impl Sums {
    fn add(&mut self, row: &Tally) {
        let count = if row.count.is_nan() { 1.0 } else { row.count };
        for (sums, figure) in self.figures.iter_mut().zip([row.main, row.other]).filter(|(_, f)| !f.is_nan()) {
            *sums = [sums[0] + figure, sums[1] + figure * count];
        }
        self.rows += 1;
        self.count += count;
        self.is_rounded |= row.is_rounded;
    }

    fn have_mean(&self, figure: f64) -> bool {
        (self.figures[0][0] / self.rows as f64 - figure).abs() <= figure * AVERAGE_ROUNDING
    }

    /// Whether every number that `row` has is the sum of the rows since `start`.
    fn match_since(&self, start: &Self, row: &Tally) -> bool {
        let tolerance = if self.is_rounded || row.is_rounded { TOTAL_ROUNDING } else { 0.0 };
        let agrees = |which: usize, figure: f64| {
            let is_near =
                |i: usize| (self.figures[which][i] - start.figures[which][i] - figure).abs() <= figure * tolerance;
            figure.is_nan() || is_near(0) || is_near(1)
        };
        self.rows > start.rows
            && (row.main > 0.0 || row.other > 0.0 || row.count > 1.0)
            && agrees(0, row.main)
            && agrees(1, row.other)
            && (row.count.is_nan() || row.count == self.count - start.count)
    }
}

/// The rows of one table. `names` gives a row's name, which is empty if it has none.
pub(super) struct Judge<'a, N> {
    pub(super) rows: &'a [Tally],
    pub(super) names: N,
    /// Disks come in a few round sizes, so they add up by chance far more often than demands do.
    pub(super) are_disks: bool,
}

impl<'a, N: Fn(usize) -> &'a str> Judge<'a, N> {
    /// The rows that are not plainly data, by their index.
    pub(super) fn verdicts(&self) -> Vec<(usize, Verdict)> {
        let mut verdicts = self.totals_on_top().unwrap_or_else(|| self.totals_in_report());
        // A stated total that agrees with the rows that were read settles the doubts about them.
        if verdicts.last() == Some(&(self.rows.len().wrapping_sub(1), Verdict::Total)) {
            verdicts.retain(|&(_, verdict)| verdict != Verdict::LikelyData);
            verdicts.iter_mut().filter(|(_, verdict)| *verdict == Verdict::Sum).for_each(|sum| sum.1 = Verdict::Total);
        }
        verdicts
    }

    /// If every group of rows ends in its own sum, the table is a report with subtotals. So many sums are not chance.
    fn totals_in_report(&self) -> Vec<(usize, Verdict)> {
        let bold = self.totals_below(true);
        let count = |wanted: Verdict| bold.iter().filter(|&&(_, verdict)| verdict == wanted).count();
        let (sums, labelled) = (count(Verdict::Sum), count(Verdict::Total));
        let is_closed = matches!(bold.last(), Some(&(at, Verdict::Sum | Verdict::Total)) if at + 1 == self.rows.len());
        if sums == 0 || (is_closed && sums + labelled > 1) { bold } else { self.totals_below(false) }
    }

    /// With `is_bold`, every candidate is taken for a sum unless it is named like the rows above it.
    fn totals_below(&self, is_bold: bool) -> Vec<(usize, Verdict)> {
        let mentions = self.rows.iter().filter(|row| matches!(row.label, Label::MentionsTotal | Label::EndsInTotal));
        let has_subtotals = mentions.count() > 1;
        let mut whole = Sums::default();
        self.rows.iter().filter(|row| row.label == Label::Plain).for_each(|row| whole.add(row));
        let (mut sums, mut starts, mut verdicts) = (Sums::default(), vec![Sums::default()], Vec::new());
        for (at, row) in self.rows.iter().enumerate() {
            let recent = starts.iter().rev().take(MOST_LEVELS).chain(starts.first());
            let run = recent.filter(|start| sums.match_since(start, row)).map(|start| sums.rows - start.rows).max();
            let is_sum_of_all =
                || at + 1 < self.rows.len() && whole.rows > 1 && whole.match_since(&Sums::default(), row);
            let verdict = match (row.label, run) {
                (Label::Statistic, _) => Some(if sums.have_mean(row.main) { Verdict::Average } else { Verdict::Sum }),
                (Label::Total, None) if row.main > 0.0 && !is_sum_of_all() => Some(Verdict::WrongTotal),
                (Label::Total, _) | (Label::EndsInTotal, Some(_)) | (Label::MentionsTotal, Some(2..)) => {
                    Some(Verdict::Total)
                }
                (Label::MentionsTotal, Some(_)) => {
                    Some(if has_subtotals { Verdict::Total } else { Verdict::LikelyData })
                }
                (Label::MentionsTotal | Label::EndsInTotal, None) if at == 0 && is_sum_of_all() => Some(Verdict::Total),
                (Label::EndsInTotal, None) => Some(Verdict::WrongTotal),
                _ if at == 0 && self.may_start_with_a_total() => Some(Verdict::LikelyData),
                (Label::MentionsTotal, None) => {
                    let is_largest = at + 1 == self.rows.len() && sums.rows > 1 && row.main >= sums.figures[0][0];
                    is_largest.then_some(Verdict::LikelyData)
                }
                (Label::Plain, Some(run @ 2..)) => self.unlabelled(at, run, is_bold),
                (Label::Plain, _) => None,
            };
            verdicts.extend(verdict.map(|verdict| (at, verdict)));
            match verdict {
                None | Some(Verdict::LikelyData) => sums.add(row),
                Some(_) => starts.push(sums),
            }
        }
        verdicts
    }

    /// A list of the top items may start with the total of all, which is more than their sum.
    fn may_start_with_a_total(&self) -> bool {
        let [first, others @ ..] = self.rows else { return false };
        let is_set_apart = first.label == Label::MentionsTotal || (self.names)(0).is_empty();
        let is_largest = first.main >= others.iter().map(|row| row.main).sum();
        !self.are_disks && others.len() > 1 && is_set_apart && !(self.names)(1).is_empty() && is_largest
    }

    /// A row that is the sum of the `run` rows above it, and does not say so in any known word.
    fn unlabelled(&self, at: usize, run: usize, is_bold: bool) -> Option<Verdict> {
        let (row, is_last) = (&self.rows[at], at + 1 == self.rows.len());
        let name = (self.names)(at);
        let above = || (at - run.min(8)..at).map(&self.names);
        if row.main.is_nan() || (name.is_empty() && above().all(|name| !name.is_empty())) {
            return Some(Verdict::Total);
        }
        let is_no_disk = self.are_disks && (row.count > 1.0 || row.main > NO_SINGLE_DISK);
        if above().any(|other| are_alike(name, other)) && !(name.is_empty() && is_no_disk) {
            return (name.is_empty() && is_last && run > 2 && !self.are_disks).then_some(Verdict::LikelyData);
        }
        let is_unlikely_by_chance = if self.are_disks { is_no_disk } else { run > 2 };
        if is_bold || (is_last && is_unlikely_by_chance) {
            return Some(Verdict::Sum);
        }
        (is_last || run > 2).then_some(Verdict::LikelyData)
    }

    /// A pivot table in compact form has each subtotal above its group, with only the group's name as its label.
    fn totals_on_top(&self) -> Option<Vec<(usize, Verdict)>> {
        let grand = self.rows.last().filter(|row| row.label == Label::Total);
        let rows = &self.rows[..self.rows.len() - usize::from(grand.is_some())];
        let (mut heads, mut all, mut at, mut larger_groups) = (Vec::new(), Sums::default(), 0, 0);
        while let Some(head) = rows.get(at) {
            let start = all;
            heads.push(at);
            while !all.match_since(&start, head) || rows.get(at + 1).is_some_and(|row| row.main == 0.0) {
                at += 1;
                let is_short = all.figures[0][0] - start.figures[0][0] <= head.main;
                all.add(rows.get(at).filter(|row| is_short && !row.label.is_surely_no_data())?);
            }
            larger_groups += usize::from(all.rows - start.rows > 1);
            at += 1;
        }
        let is_named_apart = |&at: &usize| !are_alike((self.names)(at), (self.names)(at + 1));
        let verdict = match grand {
            Some(grand) if all.match_since(&Sums::default(), grand) => Verdict::Sum,
            None if larger_groups > 1 && !self.are_disks && heads.iter().all(is_named_apart) => Verdict::Sum,
            _ => return None,
        };
        let grand = grand.map(|_| (rows.len(), Verdict::Total));
        Some(heads.into_iter().map(|at| (at, verdict)).chain(grand).collect())
    }
}

/// `sdb` and `sdc`, `Disk 9` and `Disk 10`, `Red 4TB` and `Red 8TB`, or one name twice.
fn are_alike(a: &str, b: &str) -> bool {
    let without_digits = |name: &str| name.replace(|c: char| c.is_ascii_digit(), "");
    let without_last = |name: &'_ str| name.strip_suffix(|c: char| c.is_ascii_alphabetic()).map(str::to_owned);
    without_digits(a) == without_digits(b) || without_last(a).is_some_and(|stem| Some(stem) == without_last(b))
}
