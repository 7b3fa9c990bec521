// Rust to WebAssembly, its glue and its TypeScript types.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "json-schema-to-typescript";
import { ensureWasmToolchain, TARGET } from "./setup.js";
import { inRoot, run, runPackage, say } from "./shell.js";

const targetFolder = inRoot("target");

/**
 * Builds a crate's module, writes its glue and schemas into `folder`, and returns its bytes.
 * @param {{ crate?: string, folder: string, quick?: boolean, features?: string[], env?: NodeJS.ProcessEnv }} options
 */
export function buildModule({ crate = "diskfit", folder, quick = false, features = [], env = {} }) {
  const toolchain = ensureWasmToolchain();
  const profile = quick ? "quick" : "wasm";
  const common = ["--locked", "--target-dir", targetFolder];
  const only = ["--no-default-features", `--features=${["wasm", ...features]}`];
  const library = [`--package=${crate}`, "--lib", "--crate-type=cdylib", ...only];
  say(`compiling ${crate}`);
  run(toolchain.cargo, ["rustc", ...common, ...library, "--target", TARGET, "--profile", profile, ...toolchain.flags], {
    env: { ...toolchain.env, ...env },
  });
  mkdirSync(folder, { recursive: true });
  const compiled = join(targetFolder, TARGET, profile, `${crate.replace("-", "_")}.wasm`);
  run("cargo", ["run", ...common, "--quiet", "--package=diskfit-bindgen", "--", compiled, folder]);
  writeFactory(folder);
  const bound = join(folder, "glue_bg.wasm");
  return readFileSync(quick ? bound : optimised(bound));
}

/**
 * wasm-bindgen's glue holds one instance of the module for good. Inside a function it holds a new one for each call,
 * which is how the engine recovers from a trap.
 * @param {string} folder
 */
function writeFactory(folder) {
  const rewrite = (/** @type {string} */ name, /** @type {(text: string) => string} */ change) =>
    writeFileSync(join(folder, name), change(readFileSync(join(folder, name), "utf8")));
  const start = "await wasm_bindgen({ module_or_path: module });\nreturn wasm_bindgen;";
  rewrite("glue.js", (glue) => `export async function instantiate(module) {\n${glue}\n${start}\n}\n`);
  const types =
    "export type Glue = typeof wasm_bindgen;\nexport function instantiate(module: WebAssembly.Module): Promise<Glue>;";
  rewrite("glue.d.ts", (declarations) => `${declarations}\n${types}\n`);
}

/** wasm-opt is the slowest step, so its output is kept under the hash of its input. @param {string} path */
function optimised(path) {
  const features = ["bulk-memory", "nontrapping-float-to-int", "reference-types", "multivalue", "sign-ext", "simd"];
  const flags = ["-O3", "--strip-debug", "--strip-producers", ...features.map((feature) => `--enable-${feature}`)];
  const hash = createHash("sha256").update(readFileSync(path)).update(flags.join()).digest("hex");
  const cached = join(targetFolder, TARGET, `${hash}.wasm`);
  if (!existsSync(cached)) {
    say("optimising the module");
    runPackage("binaryen/bin/wasm-opt", path, ...flags, "-o", `${cached}.part`);
    renameSync(`${cached}.part`, cached);
  }
  return cached;
}

/** Rewrites the two forms that the type generator mishandles. @param {string} key @param {any} schema */
function simplified(key, schema) {
  // It fails on an enum with no variants, such as the questions of a model that has none.
  if (schema === false && /^[A-Z]/.test(key)) return { tsType: "never" };
  // It writes a numbered copy of a type for each field that has its own description beside a reference.
  return schema?.allOf?.length === 1 ? schema.allOf[0] : schema;
}

/** Writes one file of types for each kind and one for tables, from the schemas in `folder`. @param {string} folder */
export async function writeTypes(folder) {
  const schemaIn = (/** @type {string} */ name) => JSON.parse(readFileSync(join(folder, name), "utf8"), simplified);
  const models = { ...schemaIn("models.json"), table: schemaIn("table.json") };
  const options = {
    additionalProperties: false,
    bannerComment: "// Generated from the Rust types by `npm run build`.",
  };
  for (const [kind, schema] of Object.entries(models)) {
    writeFileSync(join(folder, `${kind}.ts`), await compile(schema, "Model", options));
  }
}
