//! The result.

use diskfit_core::{Finding, Headline, Result, finding::conclude};
use serde::Serialize;

use crate::{
    code::Code,
    findings::{Comparison, put_in_words},
    instance::Instance,
    report::Methods,
    strengths::Strength,
    verdict::Verdict,
};

/// What the workload cost under each method.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Solution {
    /// The answer in words.
    pub headline: Headline,
    /// What a person should know, worst first.
    pub findings: Vec<Finding>,
    /// Bytes in a block.
    pub(crate) block_bytes: u64,
    /// Blocks on the disk.
    pub blocks: u64,
    /// Bytes on the disk.
    pub disk_bytes: u64,
    /// Operations in the workload.
    pub(crate) operations: u64,
    /// The figures of each method.
    pub methods: Methods,
    /// Which needed the fewest disk reads and writes, unless none carried out any operation.
    pub disk_verdict: Option<Verdict>,
    /// What each method did best.
    pub strengths: Vec<Strength>,
    /// Set only while a slow run is under way, to the share that is done. The rest then describes no operations.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) progress: Option<f64>,
}

/// Runs the workload under all six methods.
pub fn solve(instance: &Instance) -> Result<Solution> {
    Ok(Solution::new(instance, Methods::measure(instance, &instance.operations()?, &mut |_| {})?))
}

impl Solution {
    pub(crate) fn new(instance: &Instance, methods: Methods) -> Self {
        let Comparison { headline, findings, disk_verdict, strengths } = put_in_words(instance, &methods, &[]);
        Self {
            headline,
            findings,
            block_bytes: instance.block_size.bytes(),
            blocks: instance.blocks,
            disk_bytes: instance.disk_bytes(),
            operations: methods.contiguous.total.attempts(),
            disk_verdict,
            methods,
            strengths,
            progress: None,
        }
    }

    /// What to show while a slow run has done this `share` of its work.
    pub(crate) fn under_way(instance: &Instance, share: f64) -> Result<Self> {
        let sentence = "This workload is long, or cuts its files into many pieces, so it takes a while.";
        let figure = format!("{}% done", (100.0 * share) as u32);
        let (headline, findings) = conclude(figure, None, Finding::note(Code::Running, sentence), []);
        let empty = Self::new(instance, Methods::measure(instance, &[], &mut |_| {})?);
        Ok(Self { headline, findings, progress: Some(share), ..empty })
    }
}
