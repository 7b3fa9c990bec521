//! One open instance: everything that the page asks of the crate. Input is JSON text, and output takes any [`Form`].

use serde::{Deserialize, Serialize};

use crate::{Instance, ReadOptions, Result, bulk::Table, json, kinds::with_kinds, model::Model};

/// What a result or an answer is turned into: JSON text natively, and a JavaScript value in the module.
pub trait Form {
    /// Converts a value.
    fn of(value: &impl Serialize) -> Self;
}

impl Form for String {
    fn of(value: &impl Serialize) -> Self {
        json::write(value)
    }
}

/// Is given each earlier solution that a slow search finds.
pub type Progress<'a, F> = Option<&'a mut dyn FnMut(F)>;

/// An instance and the work already done on it.
pub struct Session(Opened);

macro_rules! sessions {
    ($($(#[$doc:meta])* $variant:ident $kind:literal $($module:ident)::+,)*) => {
        enum Opened {
            $($variant(Box<Open<crate::$($module)::+::Instance>>),)*
        }

        impl Session {
            /// Parses the instance, and solves nothing yet.
            pub fn open(instance: &str) -> Result<Self> {
                Ok(Self(match Instance::from_json(instance)? {
                    $(Instance::$variant(model) => Opened::$variant(Box::new(Open { model, memo: Default::default() })),)*
                }))
            }

            /// The solution, with its long lists set apart as tables.
            pub fn solve<F: Form>(&mut self, progress: Progress<'_, F>) -> Result<F> {
                match &mut self.0 {
                    $(Opened::$variant(open) => open.solve(progress),)*
                }
            }

            /// The answer to one of the model's questions.
            pub fn ask<F: Form>(&mut self, question: &str, clock: fn() -> f64) -> Result<F> {
                match &mut self.0 {
                    $(Opened::$variant(open) => open.ask(question, clock),)*
                }
            }
        }
    };
}
with_kinds!(sessions);

struct Open<M: Model> {
    model: M,
    memo: M::Memo,
}

impl<M: Model> Open<M> {
    fn solve<F: Form>(&mut self, mut progress: Progress<'_, F>) -> Result<F> {
        let mut report = |solution: &M::Solution| {
            if let Some(progress) = &mut progress {
                progress(Self::packed(solution.clone()));
            }
        };
        self.model.solve(&mut self.memo, &mut report).map(Self::packed)
    }

    fn ask<F: Form>(&mut self, question: &str, clock: fn() -> f64) -> Result<F> {
        self.model.answer(&mut self.memo, json::parse(question)?, clock).map(|answer| F::of(&answer))
    }

    fn packed<F: Form>(mut result: M::Solution) -> F {
        #[derive(Serialize)]
        struct Packed<S> {
            result: S,
            tables: Vec<Table>,
        }

        let tables = M::take_tables(&mut result);
        F::of(&Packed { result, tables })
    }
}

/// [`crate::read()`], with its options as JSON. The instance stays JSON text, the form in which it is solved and saved.
pub fn read<F: Form>(input: &[u8], options: &str) -> Result<F> {
    #[derive(Deserialize)]
    struct Options {
        name: Option<String>,
        into: Option<String>,
        choice: Option<usize>,
    }

    #[derive(Serialize)]
    struct Reading {
        json: String,
        notes: Vec<String>,
        choices: Vec<String>,
    }

    let Options { name, into, choice } = json::parse(options)?;
    let into = into.as_deref().map(Instance::from_json).transpose()?;
    let reading = crate::read(input, ReadOptions { name: name.as_deref(), into: into.as_ref(), choice })?;
    Ok(F::of(&Reading { json: reading.instance.to_json(), notes: reading.notes, choices: reading.choices }))
}
