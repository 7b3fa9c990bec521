//! What the page needs of a model, beyond its public `solve`.

use serde::{Serialize, de::DeserializeOwned};

use crate::Result;

/// Milliseconds since some fixed moment. Only for timings that are shown as such, never for a solution.
pub(crate) type Clock = fn() -> f64;

/// Implemented by each model's `Instance`.
pub(crate) trait Model: Serialize + DeserializeOwned {
    type Solution: Serialize;
    /// Costly extras, such as a curve or a frame of an animation: an enum of struct variants.
    type Question: DeserializeOwned;
    /// An enum with one variant for each question, under the same name. The page's types pair them by that name.
    type Answer: Serialize;
    /// Work kept between calls on one instance. A question may come first, so nothing may rely on it being filled.
    type Memo: Default;

    /// A slow model passes each improvement to `progress`, as a whole and valid solution.
    fn solve(&self, memo: &mut Self::Memo, progress: &mut dyn FnMut(&Self::Solution)) -> Result<Self::Solution>;

    fn answer(&self, memo: &mut Self::Memo, question: Self::Question, clock: Clock) -> Result<Self::Answer>;
}
