//! What the page needs of a model, beyond its public `solve`.

use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::{Result, bulk::Table, finding::Code};

/// Milliseconds since some fixed moment. Only for timings that are shown as such, never for a solution.
pub type Clock = fn() -> f64;

/// Implemented by each model's `Instance`.
pub trait Model: Serialize + DeserializeOwned {
    /// The `kind` of a saved instance.
    const KIND: &str;

    type Solution: Clone + Serialize;
    /// The codes of its findings. They reach the page's types, so a view cannot name one that does not exist.
    type Code: Code;
    /// Costly extras, such as a curve or a frame of an animation. [`questions!`] declares them with their answers.
    type Question: DeserializeOwned;
    type Answer: Serialize;
    /// Work kept between calls on one instance. A question may come first, so nothing may rely on it being filled.
    type Memo: Default;

    /// A slow model passes each improvement to `progress`, as a whole and valid solution.
    fn solve(&self, memo: &mut Self::Memo, progress: &mut dyn FnMut(&Self::Solution)) -> Result<Self::Solution>;

    fn answer(&self, memo: &mut Self::Memo, question: Self::Question, clock: Clock) -> Result<Self::Answer>;

    /// Takes out the lists that can be too long to cross to the page as objects.
    fn take_tables(_solution: &mut Self::Solution) -> Vec<Table> {
        Vec::new()
    }
}

/// The `Question` and the `Answer` of a model that has none.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub enum Never {}

/// Declares a model's `Question` and `Answer`, and the function `answer` that leads from one to the other. Each line
/// gives a question's fields, its answer's type and how to work it out, so no question can get another's answer.
///
/// ```text
/// questions! {
///     |instance: &Instance, _memo: &mut (), _clock|
///     /// The containers after some steps.
///     Frame { step: u64 } -> Frame = frame(instance, step)?;
/// }
/// ```
#[macro_export]
macro_rules! questions {
    (
        |$instance:ident: &$model:ty, $memo:ident: &mut $memo_type:ty, $clock:ident|
        $($(#[$doc:meta])* $name:ident { $($field:ident: $field_type:ty),* } -> $answer:ty = $work:expr;)+
    ) => {
        #[derive(serde::Deserialize)]
        #[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
        #[serde(rename_all = "snake_case")]
        #[non_exhaustive]
        pub enum Question {
            $($(#[$doc])* $name { $($field: $field_type),* },)+
        }

        #[derive(serde::Serialize)]
        #[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
        #[serde(rename_all = "snake_case")]
        #[allow(clippy::large_enum_variant, reason = "one is made per call")]
        #[non_exhaustive]
        pub enum Answer {
            $($name($answer),)+
        }

        #[cold]
        pub(crate) fn answer(
            $instance: &$model,
            $memo: &mut $memo_type,
            question: Question,
            $clock: $crate::model::Clock,
        ) -> $crate::Result<Answer> {
            Ok(match question {
                $(Question::$name { $($field),* } => Answer::$name($work),)+
            })
        }
    };
}
pub use crate::questions;
