//! One open instance: everything that the page asks of the crate. Input is JSON text, and output takes any [`Form`].

use diskfit_sheets::Unpacked;
use serde::{Deserialize, Serialize};

use crate::{
    Instance, ReadOptions, Reading, Result, TableOptions, TableReading,
    bulk::Table,
    json,
    kinds::with_kinds,
    model::Model,
    read::{self, Attempt},
};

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

/// [`ReadOptions`], as the page sends them.
#[derive(Deserialize)]
struct Options {
    name: Option<String>,
    into: Option<String>,
    choice: Option<usize>,
    table: Option<TableOptions>,
}

/// `unpacked` is the JSON that the module for sheets made of the input, if that was needed and could be loaded.
fn attempt(input: &[u8], unpacked: Option<&[u8]>, options: &str) -> Result<Attempt> {
    let Options { name, into, choice, table } = json::parse(options)?;
    let into = into.as_deref().map(Instance::from_json).transpose()?;
    let unpacked = unpacked.map(|json| serde_json::from_slice(json).unwrap_or(Unpacked::Damaged));
    let options = ReadOptions { name: name.as_deref(), into: into.as_ref(), choice, table: table.as_ref() };
    Ok(read::attempt(input, unpacked, options))
}

/// [`crate::read()`], with its options as JSON. The instance stays JSON text, the form in which it is solved and saved.
pub fn read<F: Form>(input: &[u8], options: &str) -> Result<F> {
    read_unpacked(input, None, options)
}

/// [`read()`], for an input that the module for sheets has unpacked.
pub fn read_unpacked<F: Form>(input: &[u8], unpacked: Option<&[u8]>, options: &str) -> Result<F> {
    #[derive(Serialize)]
    struct Packed {
        json: String,
        notes: Vec<String>,
        choices: Vec<String>,
        table: Option<TableReading>,
    }

    let Reading { instance, notes, choices, table } =
        attempt(input, unpacked, options)?.map_err(|refused| refused.error)?;
    Ok(F::of(&Packed { json: instance.to_json(), notes, choices, table }))
}

/// How far a table that was refused could be read, so that the user can correct the reading. `null` for other input.
pub fn refused_table<F: Form>(input: &[u8], unpacked: Option<&[u8]>, options: &str) -> Result<F> {
    Ok(F::of(&attempt(input, unpacked, options)?.err().and_then(|refused| refused.table)))
}

/// The rows in a text that was pasted into a cell of the editor. `null` if the text is to be read as a whole.
pub fn fill<F: Form>(input: &[u8], target: &str) -> Result<F> {
    read::fill(input, &json::parse(target)?).map(|rows| F::of(&rows))
}

/// The JSON Schema of what crosses into JavaScript about tables.
#[cfg(feature = "schema")]
pub fn table_schema() -> String {
    use schemars::generate::SchemaSettings;

    let mut inputs = SchemaSettings::draft07().for_deserialize().into_generator();
    let mut outputs = SchemaSettings::draft07().for_serialize().into_generator();
    let properties = serde_json::json!({
        "options": inputs.subschema_for::<TableOptions>(),
        "target": inputs.subschema_for::<read::FillTarget>(),
        "reading": outputs.subschema_for::<TableReading>(),
    });
    let mut definitions = outputs.take_definitions(true);
    definitions.append(&mut inputs.take_definitions(true));
    serde_json::json!({ "type": "object", "properties": properties, "definitions": definitions }).to_string()
}
