//! Which method did best.

use serde::Serialize;

use crate::{methods::MethodName, report::Methods, tally::Tally};

/// Rejecting work is cheap, so a method can win only if it accepts this share of what the most accepting one does.
const ACCEPTED_PERCENT: u64 = 95;
/// A cost within this factor of the lowest is as good as a tie.
const NEAR: f64 = 1.01;

/// The methods with the lowest and the highest mean cost, in steps or in disk reads and writes.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Verdict {
    /// The cheapest of the methods that accepted at least 95% as many requests for space as any. Several, in a tie.
    pub best: Vec<MethodName>,
    /// Their cost for each operation carried out.
    pub(crate) mean_cost: f64,
    /// Methods that accepted as much, and cost up to 1% more.
    pub near: Vec<MethodName>,
    /// Methods that cost no more, but rejected too much to win.
    pub passed_over: Vec<MethodName>,
    /// The method with the highest mean cost, if that is above the best's.
    pub(crate) costliest: Option<MethodName>,
    /// What it spent the most on.
    pub(crate) costliest_expense: Option<Expense>,
}

/// What a method spends on, beyond the data itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Expense {
    /// Following pointers.
    Hops,
    /// Writing and clearing pointers or extents.
    Pointers,
    /// Moving blocks.
    Moves,
}

/// What most of a method's reads and writes are for, beyond the data itself. A block that moves is read and written.
pub(crate) fn main_expense(tally: &Tally) -> Expense {
    if 2 * tally.blocks_moved > tally.pointer_reads.max(tally.pointer_writes) {
        Expense::Moves
    } else if tally.pointer_reads >= tally.pointer_writes {
        Expense::Hops
    } else {
        Expense::Pointers
    }
}

/// Those of `chosen` that accepted enough of the work to be compared. There are none if none accepted a file.
pub(crate) fn competing(methods: &Methods, chosen: &[MethodName]) -> Vec<MethodName> {
    let accepted = |name| {
        let report = methods.of(name);
        report.create.done + report.extend.done + report.insert.done
    };
    let most_accepted = chosen.iter().copied().map(accepted).max().unwrap_or(0).max(1);
    chosen.iter().copied().filter(|&name| accepted(name) * 100 >= most_accepted * ACCEPTED_PERCENT).collect()
}

impl Verdict {
    /// `None` if none of the `chosen` accepted a file. Otherwise `best` is not empty.
    pub(crate) fn among(methods: &Methods, chosen: &[MethodName]) -> Option<Self> {
        let competing = competing(methods, chosen);
        let cost = |name| methods.of(name).total.mean_transfers;
        let mean_cost = competing.iter().copied().filter_map(cost).reduce(f64::min)?;

        let mut verdict = Self {
            best: Vec::new(),
            mean_cost,
            near: Vec::new(),
            passed_over: Vec::new(),
            costliest: None,
            costliest_expense: None,
        };
        let mut highest = mean_cost;
        for &name in chosen {
            let competes = competing.contains(&name);
            if competes && cost(name).is_some_and(|cost| cost > mean_cost && cost <= mean_cost * NEAR) {
                verdict.near.push(name);
            }
            match cost(name) {
                Some(cost) if cost <= mean_cost && competes => verdict.best.push(name),
                Some(cost) if cost <= mean_cost => verdict.passed_over.push(name),
                Some(cost) if cost > highest => (highest, verdict.costliest) = (cost, Some(name)),
                _ => {}
            }
        }
        verdict.costliest_expense = verdict.costliest.map(|name| main_expense(&methods.of(name).total));
        Some(verdict)
    }
}
