//! Where does a partition end, if it must hold a capacity and end just before a boundary?
//!
//! With start s, capacity c and interval l, let r = l − (c mod l) and o = s mod l. The article that
//! `docs/partitions.md` names has three cases, by how o compares with r. Its end is the least possible, except that it
//! adds a spare interval when s and c are both multiples of l.

#[cfg(test)]
mod tests;

use diskfit_core::{
    Error, Finding, Headline, Result, Size,
    assumption::Assumed,
    finding::conclude,
    limits,
    model::{Clock, Model, Never},
    view::View,
    words::grouped,
};
use serde::{Deserialize, Serialize};

use crate::code::Code;

/// One partition whose end is to be aligned. The three values share a unit, usually bytes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Instance {
    /// s, the first unit of the partition.
    pub start: Size,
    /// c, the units that it must hold, at least 1.
    pub capacity: Size,
    /// l, the distance between boundaries, at least 1.
    pub interval: Size,
    /// What was guessed when the instance was read from text.
    #[serde(default, skip_serializing_if = "Assumed::is_empty")]
    #[doc(hidden)]
    pub assumed: Assumed,
    /// What the page was showing.
    #[serde(default, skip_serializing_if = "View::is_empty")]
    pub(crate) view: View,
}

impl Instance {
    /// A partition from `start` that holds `capacity`, with a boundary at every multiple of `interval`.
    pub fn new(start: u64, capacity: u64, interval: u64) -> Self {
        Self {
            start: start.into(),
            capacity: capacity.into(),
            interval: interval.into(),
            assumed: Assumed::default(),
            view: View::default(),
        }
    }
}

/// The aligned end, and the figures that lead to it. Ends are inclusive.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "Alignment"))]
#[non_exhaustive]
pub struct Solution {
    /// The answer in words.
    pub headline: Headline,
    /// What a person should know, worst first.
    pub findings: Vec<Finding>,
    /// s.
    pub start: u64,
    /// c.
    pub capacity: u64,
    /// l.
    pub interval: u64,
    /// r, which takes c up to the next multiple of l. From 1 to l.
    pub(crate) padding: u64,
    /// o, the distance from the last boundary to s.
    pub offset: u64,
    /// 1 if o is 0, 2 if o is at most r, and otherwise 3.
    pub case: u8,
    /// The last unit that the capacity needs: s + c − 1.
    pub(crate) needed_end: u64,
    /// The end by the article's three cases.
    pub end: u64,
    /// The first aligned end that holds the capacity.
    pub minimal_end: u64,
    /// The units from `start` to `end`.
    pub(crate) length: u64,
    /// How far `end` is past `minimal_end`: 0 or l.
    pub(crate) wasted: u64,
}

/// Aligns the end, in constant time.
pub fn solve(instance: &Instance) -> Result<Solution> {
    let [start, capacity, interval] = [&instance.start, &instance.capacity, &instance.interval].map(Size::bytes);
    if interval == 0 {
        return Err(Error::invalid("interval", "Boundaries cannot be 0 apart. Use an interval of 1 or more."));
    }
    if capacity == 0 {
        return Err(Error::invalid("capacity", "An empty partition has no end. Use a capacity of 1 or more."));
    }
    limits::total("capacity", [start, capacity, interval], "for start, capacity and interval together")?;
    let mut solution = explain(start, capacity, interval);
    solution.put_in_words(instance.assumed.findings(instance));
    Ok(solution)
}

/// The figures alone, since planners try many. `capacity` and `interval` are at least 1.
pub(super) fn explain(start: u64, capacity: u64, interval: u64) -> Solution {
    let padding = interval - capacity % interval;
    let offset = start % interval;
    let (case, extra) = match offset {
        0 => (1, 0),
        _ if offset <= padding => (2, 0),
        _ => (3, interval),
    };
    let length = capacity + padding + extra - offset;
    let end = start + length - 1;
    let minimal_end = (start + capacity).next_multiple_of(interval) - 1;
    let (needed_end, wasted) = (start + capacity - 1, end - minimal_end);
    let (headline, findings) = Default::default();
    Solution {
        headline,
        findings,
        start,
        capacity,
        interval,
        padding,
        offset,
        case,
        needed_end,
        end,
        minimal_end,
        length,
        wasted,
    }
}

impl Solution {
    /// Fills in the headline and the findings.
    pub(super) fn put_in_words(&mut self, others: impl IntoIterator<Item = Finding>) {
        let case = match self.case {
            1 => "Case 1: the start is on a boundary",
            2 => "Case 2: the start is off a boundary, but the padding covers its offset",
            _ => "Case 3: the offset of the start is more than the padding, so one more interval is needed",
        };
        let lead = if self.wasted > 0 {
            let waste = "The capacity already ends on a boundary, so the padding wastes a whole interval.";
            Finding::note(Code::SpareInterval, format!("{case}. {waste}"))
        } else {
            Finding::note(Code::Minimal, format!("{case}. No earlier boundary leaves enough space."))
        };
        let (figure, aside) =
            (format!("Ends at {}", grouped(self.end)), format!("minimal end {}", grouped(self.minimal_end)));
        (self.headline, self.findings) = conclude(figure, Some(aside), lead, others);
    }
}

impl Model for Instance {
    const KIND: &str = "align";

    type Solution = Solution;
    type Code = Code;
    type Question = Never;
    type Answer = Never;
    type Memo = ();

    fn solve(&self, (): &mut (), _: &mut dyn FnMut(&Solution)) -> Result<Solution> {
        solve(self)
    }

    fn answer(&self, (): &mut (), question: Never, _: Clock) -> Result<Never> {
        match question {}
    }
}
