//! JSON Schemas of the types that cross into JavaScript. The build turns them into TypeScript.

use diskfit_core::{model::Model, saved::VERSION};
use diskfit_tables::{FillTarget, TableOptions, TableReading};
use schemars::{JsonSchema, generate::SchemaSettings};
use serde_json::{Map, Value, json};

use crate::kinds::with_kinds;

const DRAFT: &str = "http://json-schema.org/draft-07/schema#";

/// The schemas of one kind of instance.
struct Kind {
    name: &'static str,
    /// What the user writes, with `version` and `kind`.
    instance: Value,
    /// An object that holds one of each of the model's five types.
    model: Value,
}

impl Kind {
    fn of<M>(name: &'static str) -> Self
    where
        M: Model<Solution: JsonSchema, Code: JsonSchema, Question: JsonSchema, Answer: JsonSchema> + JsonSchema,
    {
        let inline = SchemaSettings::draft07().with(|settings| {
            settings.inline_subschemas = true;
            settings.meta_schema = None;
        });
        let mut instance = inline.into_generator().into_root_schema_for::<M>().to_value();
        instance["title"] = json!(name);
        add_header(&mut instance, name);

        let mut inputs = SchemaSettings::draft07().for_deserialize().into_generator();
        let mut outputs = SchemaSettings::draft07().for_serialize().into_generator();
        let properties = json!({
            "instance": inputs.subschema_for::<M>(),
            "question": inputs.subschema_for::<M::Question>(),
            "solution": outputs.subschema_for::<M::Solution>(),
            "code": outputs.subschema_for::<M::Code>(),
            "answer": outputs.subschema_for::<M::Answer>(),
        });
        // A type on both sides keeps its input form, in which fields with defaults are optional.
        let mut definitions = outputs.take_definitions(true);
        definitions.append(&mut inputs.take_definitions(true));
        add_header(&mut definitions[M::schema_name().as_ref()], name);
        let required = ["instance", "question", "solution", "code", "answer"];
        let model =
            json!({ "type": "object", "properties": properties, "required": required, "definitions": definitions });
        Self { name, instance, model }
    }
}

macro_rules! schemas {
    ($($(#[$doc:meta])* $variant:ident $kind:literal $($module:ident)::+,)*) => {
        fn schemas() -> Vec<Kind> {
            vec![$(Kind::of::<crate::$($module)::+::Instance>($kind)),*]
        }
    };
}
with_kinds!(schemas);

fn add_header(instance: &mut Value, kind: &str) {
    instance["properties"]["$schema"] = json!({ "type": "string" });
    instance["properties"]["version"] = json!({ "const": VERSION });
    instance["properties"]["kind"] = json!({ "const": kind });
    let mut required = vec![json!("version"), json!("kind")];
    required.extend(instance["required"].as_array().into_iter().flatten().cloned());
    instance["required"] = required.into();
}

/// For each kind, a schema of its instance, solution, finding codes, question and answer.
pub fn models() -> String {
    Value::from(schemas().into_iter().map(|kind| (kind.name.to_owned(), kind.model)).collect::<Map<_, _>>()).to_string()
}

/// The schema of an instance file.
pub fn instance() -> String {
    let kinds: Vec<Value> = schemas().into_iter().map(|kind| kind.instance).collect();
    format!("{:#}\n", json!({ "$schema": DRAFT, "title": "diskfit instance", "oneOf": kinds }))
}

/// The JSON Schema of what crosses into JavaScript about tables.
pub fn table() -> String {
    let mut inputs = SchemaSettings::draft07().for_deserialize().into_generator();
    let mut outputs = SchemaSettings::draft07().for_serialize().into_generator();
    let properties = json!({
        "options": inputs.subschema_for::<TableOptions>(),
        "target": inputs.subschema_for::<FillTarget>(),
        "reading": outputs.subschema_for::<TableReading>(),
    });
    let mut definitions = outputs.take_definitions(true);
    definitions.append(&mut inputs.take_definitions(true));
    json!({ "type": "object", "properties": properties, "definitions": definitions }).to_string()
}
