//! One open instance and the work already done on it. Input is JSON text, and output takes any [`Form`].

use serde::Serialize;

use crate::{
    Result,
    bulk::Table,
    json,
    model::{Clock, Model},
    saved::Saved,
};

/// What a result or an answer is turned into: JSON text natively, and a JavaScript value in the module.
pub trait Form {
    /// Converts a value.
    fn encode(value: &impl Serialize) -> Self;
}

impl Form for String {
    fn encode(value: &impl Serialize) -> Self {
        json::write(value)
    }
}

/// Is given each earlier solution that a slow search finds.
pub type Progress<'a, F> = Option<&'a mut dyn FnMut(F)>;

/// What the page asks of an instance, whatever its kind.
pub trait Session<F> {
    /// The solution, with its long lists set apart as tables.
    fn solve(&mut self, progress: Progress<'_, F>) -> Result<F>;

    /// The answer to one of the model's questions.
    fn ask(&mut self, question: &str, clock: Clock) -> Result<F>;
}

/// A kind, and how to open an instance of it.
pub struct Loader<F> {
    kind: &'static str,
    open: fn(&Saved<'_>) -> Result<Box<dyn Session<F>>>,
}

impl<F: Form> Loader<F> {
    pub fn new<M: Model + 'static>() -> Self {
        Self { kind: M::KIND, open: |saved| Ok(Box::new(Open::<M> { model: saved.body()?, memo: M::Memo::default() })) }
    }
}

/// Parses a saved instance of one of these kinds, and solves nothing yet.
pub fn open<F>(saved: &Saved<'_>, kinds: &[Loader<F>]) -> Result<Box<dyn Session<F>>> {
    let loader = kinds.iter().find(|loader| loader.kind == saved.kind).ok_or_else(|| saved.unknown_kind())?;
    (loader.open)(saved)
}

struct Open<M: Model> {
    model: M,
    memo: M::Memo,
}

impl<M: Model, F: Form> Session<F> for Open<M> {
    fn solve(&mut self, mut progress: Progress<'_, F>) -> Result<F> {
        let mut report = |solution: &M::Solution| {
            if let Some(progress) = &mut progress {
                progress(packed::<M, F>(solution.clone()));
            }
        };
        self.model.solve(&mut self.memo, &mut report).map(packed::<M, F>)
    }

    fn ask(&mut self, question: &str, clock: Clock) -> Result<F> {
        self.model.answer(&mut self.memo, json::parse(question)?, clock).map(|answer| F::encode(&answer))
    }
}

fn packed<M: Model, F: Form>(mut result: M::Solution) -> F {
    #[derive(Serialize)]
    struct Packed<S> {
        result: S,
        tables: Vec<Table>,
    }

    let tables = M::take_tables(&mut result);
    F::encode(&Packed { result, tables })
}
