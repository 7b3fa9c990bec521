// Loading a build of the module, timing it, and printing tables.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { buildModules, GENERATED } from "../scripts/modules.js";
import { inRoot } from "../scripts/shell.js";

/**
 * @typedef {object} Engine A module with its own memory. Instances go in as JSON, so that writing them is not timed.
 * @property {(json: string) => any} solve
 * @property {(json: string, question: object) => any} ask
 * @property {() => number} memory Its size in bytes, which never shrinks.
 */

/** @type {Promise<typeof import("../src/api/unpack.js")>} */
const unpacking = importSource("api/unpack.ts");

/** @param {Uint8Array} wasm @param {string} folder Where its glue is. @returns {Promise<Engine>} */
export async function engineOf(wasm, folder) {
  const { plainResult } = await unpacking;
  const module = await WebAssembly.compile(Uint8Array.from(wasm));
  // Another build may have been written to this folder since the glue was last imported.
  const glue = await (await import(`${pathToFileURL(folder)}/glue.js?at=${Date.now()}`)).instantiate(module);
  const { memory } = glue.initSync({ module });
  /** @param {string} json @param {(session: any) => any} call */
  const inSession = (json, call) => {
    const session = glue.open(new TextEncoder().encode(json));
    const outcome = call(session);
    session.free();
    return outcome;
  };
  return {
    solve: (json) => plainResult(inSession(json, (session) => session.solve())),
    ask: (json, question) => Object.values(inSession(json, (session) => session.ask(JSON.stringify(question))))[0],
    memory: () => memory.buffer.byteLength,
  };
}

/** @type {Record<string, Uint8Array> | undefined} */
let shippedBytes;

/** Fresh copies of the models' modules as they ship. An instance goes to the module of its kind. @returns {Promise<Engine>} */
export async function shipped() {
  shippedBytes ??= buildModules();
  const { moduleOf } = await importSource("api/modules.ts");
  /** @type {Record<string, Engine>} */
  const engines = {};
  for (const [name, wasm] of Object.entries(shippedBytes)) {
    if (moduleOf({ kind: name }) === name) engines[name] = await engineOf(wasm, `${GENERATED}/${name}`);
  }
  let last = /** @type {Engine} */ (engines.btrfs);
  const engineFor = (/** @type {string} */ json) => {
    last = engines[moduleOf({ kind: /"kind":"(\w+)"/.exec(json)?.[1] })] ?? last;
    return last;
  };
  return {
    solve: (json) => engineFor(json).solve(json),
    ask: (json, question) => engineFor(json).ask(json, question),
    memory: () => last.memory(),
  };
}

/** @param {string} kind @param {object} fields */
export const instance = (kind, fields) => JSON.stringify({ version: 1, kind, ...fields });

/** The rows of the recorded placement cases. @returns {{ id: string, disks: { storage: number, load: number }[], demands: number[] }[]} */
export const placementCases = () =>
  readFileSync(inRoot("www/tests/recorded/placement/cases.jsonl"), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

/** @param {{ disks: object[], demands: number[] }} row */
export const placementOf = ({ disks, demands }) =>
  instance("placement", { disks, colors: demands.map((demand) => ({ demand })) });

/** Imports one of the page's own modules. @param {string} path */
export function importSource(path) {
  const { outputFiles } = buildSync({
    entryPoints: [inRoot("www/src", path)],
    bundle: true,
    format: "esm",
    write: false,
  });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0]?.text ?? "")}`);
}

/** @param {number[]} values */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;

/** The median milliseconds of a call: after one to warm up, at least `runs`, and as many as fit in 0.3 s. @param {() => unknown} call */
export function time(call, runs = 5) {
  call();
  const times = [];
  for (const end = performance.now() + 300; times.length < runs || performance.now() < end; ) {
    const start = performance.now();
    call();
    times.push(performance.now() - start);
  }
  return median(times);
}

/** @param {number} value */
export const figure = (value) => value.toLocaleString("en-US", { maximumSignificantDigits: 3 });

/** @param {string[]} headings @param {(string | number)[][]} rows */
export function printTable(headings, rows) {
  for (const row of [headings, headings.map(() => "---"), ...rows]) {
    console.log(`| ${row.map((cell) => (typeof cell === "number" ? figure(cell) : cell)).join(" | ")} |`);
  }
  console.log();
}
