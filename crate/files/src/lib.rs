//! What does a workload cost under each file allocation method?
//!
//! One trace of operations runs under six methods, and the disk reads and writes of each are counted.
//! Free space and files are kept as
//! runs of blocks, so an operation takes O(log runs) for each piece it touches, whatever the size of the disk.
//! `docs/files.md` gives the rules and names the source.
//!
//! ```
//! # mod diskfit { pub mod files { pub use diskfit_files::*; } pub use diskfit_core::Error; }
//! use diskfit::files::{Instance, solve};
//!
//! let methods = solve(&Instance::new(512, "c:5000\nc:900\ne:0:3\na:0:6000"))?.methods;
//! assert_eq!((methods.contiguous.blocks_moved, methods.fat.disk_reads, methods.linked.disk_reads), (2, 1, 13));
//! # Ok::<(), diskfit::Error>(())
//! ```

mod amount;
mod code;
mod directory;
mod disk;
mod findings;
mod generator;
mod instance;
#[cfg(any(test, feature = "literal"))]
mod literal;
mod methods;
mod operation;
mod prefetch;
mod progress;
mod questions;
#[doc(hidden)]
pub mod read;
mod report;
mod settings;
mod simulation;
mod solution;
mod strengths;
mod tally;
#[cfg(test)]
mod tests;
mod trace;
mod validate;
mod verdict;
mod work;

use self::code::Code;
use diskfit_core::{
    Result,
    model::{Clock, Model},
};

use self::questions::{Answer, Memo, Question};
pub use self::{
    generator::Generator,
    instance::{Fit, Ids, Instance},
    methods::MethodName,
    report::{Methods, Report},
    settings::{Drive, InMemory, InodePointers},
    solution::{Solution, solve},
    strengths::Strength,
    tally::Tally,
    verdict::Verdict,
};

impl Model for Instance {
    const KIND: &str = "files";

    type Solution = Solution;
    type Code = Code;
    type Question = Question;
    type Answer = Answer;
    type Memo = Memo;

    fn solve(&self, memo: &mut Memo, progress: &mut dyn FnMut(&Solution)) -> Result<Solution> {
        let mut report = |share| Solution::under_way(self, share).iter().for_each(&mut *progress);
        Ok(Solution::new(self, memo.methods(self, &mut report)?.clone()))
    }

    fn answer(&self, memo: &mut Memo, question: Question, clock: Clock) -> Result<Answer> {
        questions::answer(self, memo, question, clock)
    }
}
