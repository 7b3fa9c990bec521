//! The outline that every model fills in.

mod instance;
mod limits;

use serde::{Deserialize, Serialize};

pub use self::instance::{Algorithm, Color, Disk, Instance, Replica};
use crate::{
    Error, Result,
    model::{Clock, Model},
};

/// The result.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Solution {}

#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Question {
    Frame { step: u64 },
}

#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Answer {
    Frame(u64),
}

/// Solves the instance.
pub fn solve(_: &Instance) -> Result<Solution> {
    Err(Error::invalid("kind", "This model is not built yet."))
}

impl Model for Instance {
    type Solution = Solution;
    type Question = Question;
    type Answer = Answer;
    type Memo = ();

    fn solve(&self, (): &mut (), _: &mut dyn FnMut(&Solution)) -> Result<Solution> {
        solve(self)
    }

    fn answer(&self, (): &mut (), Question::Frame { step }: Question, _: Clock) -> Result<Answer> {
        Ok(Answer::Frame(step))
    }
}
