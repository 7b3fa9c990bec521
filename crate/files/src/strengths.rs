//! What each method does best. A total hides that, as it depends on the mix of operations.

use serde::Serialize;

use crate::{
    methods::MethodName,
    report::{Methods, Report},
    tally::ratio,
    verdict::competing,
};

/// A respect in which methods differ, and those that did best in it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Strength {
    /// Completes “is best at”.
    pub at: &'static str,
    /// The methods that did best.
    pub best: Vec<MethodName>,
}

/// Less is better. `None` if the workload does not tell.
type Figure = fn(&Report) -> Option<f64>;

const RESPECTS: [(&str, Figure); 10] = [
    ("reaching a byte", |report| report.access.mean_transfers),
    ("reading a file with few seeks", |report| ratio(report.read.seeks, report.read.done)),
    ("creating a file", |report| report.create.mean_transfers),
    ("growing a file", |report| report.extend.mean_transfers),
    ("inserting a block", |report| report.insert.mean_transfers),
    ("removing a block", |report| report.remove.mean_transfers),
    ("shrinking a file", |report| report.shrink.mean_transfers),
    ("finding room", |report| Some((report.total.no_space + report.total.no_hole + report.total.too_large) as f64)),
    ("saving disk space", |report| Some(report.overhead_blocks as f64)),
    ("saving memory", |report| Some(report.memory_bytes as f64)),
];

/// One for each respect in which the `chosen` do not all tie.
pub(crate) fn among(methods: &Methods, chosen: &[MethodName]) -> Vec<Strength> {
    let competing = competing(methods, chosen);
    let strength = |(at, figure): (&'static str, Figure)| {
        let of = |&method: &MethodName| figure(methods.of(method));
        let least = competing.iter().filter_map(of).reduce(f64::min)?;
        let best = competing.iter().filter(|method| of(method) == Some(least)).copied().collect();
        chosen.iter().filter_map(of).any(|other| other > least).then_some(Strength { at, best })
    };
    RESPECTS.into_iter().filter_map(strength).collect()
}
