//! One open instance, with JSON in and out: everything that the page asks of the crate.

use serde::{Deserialize, Serialize};

use crate::{
    Instance, ReadOptions, Result,
    instance::Versioned,
    json,
    model::{Clock, Model},
};

/// An instance and the work already done on it.
pub struct Session(Box<dyn Open>);

impl Session {
    /// Parses the instance, and solves nothing yet.
    pub fn open(instance: &str) -> Result<Self> {
        Instance::from_json(instance).map(|instance| Self(instance.open()))
    }

    /// The solution. `progress` is given each earlier one that a slow search finds.
    pub fn solve(&mut self, progress: Option<&mut dyn FnMut(String)>) -> Result<String> {
        self.0.solve(progress)
    }

    /// The answer to one of the model's questions.
    pub fn ask(&mut self, question: &str, clock: fn() -> f64) -> Result<String> {
        self.0.ask(question, clock)
    }
}

/// [`crate::read()`], with the options and the reading as JSON.
pub fn read(input: &[u8], options: &str) -> Result<String> {
    #[derive(Deserialize)]
    struct Options {
        name: Option<String>,
        into: Option<String>,
        choice: Option<usize>,
    }

    #[derive(Serialize)]
    struct Reading<'a> {
        instance: Versioned<'a>,
        notes: &'a [String],
        choices: &'a [String],
    }

    let Options { name, into, choice } = json::parse(options)?;
    let into = into.as_deref().map(Instance::from_json).transpose()?;
    let reading = crate::read(input, ReadOptions { name: name.as_deref(), into: into.as_ref(), choice })?;
    Ok(json::write(&Reading {
        instance: reading.instance.versioned(),
        notes: &reading.notes,
        choices: &reading.choices,
    }))
}

/// A [`Model`] with its types erased.
pub(crate) trait Open {
    fn solve(&mut self, progress: Option<&mut dyn FnMut(String)>) -> Result<String>;
    fn ask(&mut self, question: &str, clock: Clock) -> Result<String>;
}

pub(crate) struct Opened<M: Model> {
    model: M,
    memo: M::Memo,
}

impl<M: Model> Opened<M> {
    pub(crate) fn new(model: M) -> Self {
        Self { model, memo: M::Memo::default() }
    }
}

impl<M: Model> Open for Opened<M> {
    fn solve(&mut self, mut progress: Option<&mut dyn FnMut(String)>) -> Result<String> {
        let mut report = |solution: &M::Solution| {
            if let Some(progress) = &mut progress {
                progress(json::write(solution));
            }
        };
        self.model.solve(&mut self.memo, &mut report).map(|solution| json::write(&solution))
    }

    fn ask(&mut self, question: &str, clock: Clock) -> Result<String> {
        self.model.answer(&mut self.memo, json::parse(question)?, clock).map(|answer| json::write(&answer))
    }
}
