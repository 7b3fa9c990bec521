//! `diskfit-bindgen MODULE.wasm FOLDER` writes the glue and the schemas into the folder.
//!
//! Calling wasm-bindgen as a library lets `Cargo.lock` keep it at the version the module was built with.

use std::{env, error::Error, fs, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [module, folder] = arguments.as_slice() else {
        return Err("usage: diskfit-bindgen MODULE.wasm FOLDER".into());
    };
    let folder = Path::new(folder);
    wasm_bindgen_cli_support::Bindgen::new()
        .input_path(module)
        .out_name("glue")
        .no_modules(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .generate(folder)?;
    fs::write(folder.join("models.json"), diskfit::schema::models())?;
    fs::write(folder.join("table.json"), diskfit::session::table_schema())?;
    fs::write(folder.join("instance.schema.json"), diskfit::schema::instance())?;
    Ok(())
}
