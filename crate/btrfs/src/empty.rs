//! The model without its planner, which is a third of its code and which a pool that holds nothing never uses.

use diskfit_core::{
    Error, ErrorCode, Result,
    model::{Clock, Model},
};
use serde::{Deserialize, Serialize};

use crate::{
    Instance, Solution,
    assessment::Assessment,
    code::Code,
    plan::Advice,
    questions::{self, Answer, Planning, Question},
    words,
};

/// A pool with no data and no changes. It has the same result as an [`Instance`], from a smaller module.
#[derive(Serialize, Deserialize)]
#[serde(transparent)]
pub struct EmptyPool(Instance);

fn needs_planner() -> Error {
    Error::new(ErrorCode::Internal, "", "This needs the module that has the planner.".into())
}

impl Model for EmptyPool {
    const KIND: &str = "btrfs";

    type Solution = Solution;
    type Code = Code;
    type Question = Question;
    type Answer = Answer;
    type Memo = ();

    fn solve(&self, (): &mut (), _: &mut dyn FnMut(&Solution)) -> Result<Solution> {
        let assessment = Assessment::new(&self.0)?;
        let advice = Advice::without_planner(&self.0, &assessment).ok_or_else(needs_planner)?;
        Ok(words::solution(&self.0, &assessment, advice))
    }

    fn answer(&self, (): &mut (), question: Question, clock: Clock) -> Result<Answer> {
        let mut planning = Planning {
            uses: |_, _| Err(needs_planner()),
            removals: |_, _| Err(needs_planner()),
            apply: |_, _| Err(needs_planner()),
        };
        questions::answer(&self.0, &mut planning, question, clock)
    }
}
