// npm run fuzz [-- SECONDS [TARGET…]]. It needs a nightly Rust and `cargo install cargo-fuzz`.
import { mkdirSync } from "node:fs";
import { inRoot, run } from "./shell.js";

/** @type {Record<string, string[]>} */
const SEEDS = {
  read: [
    "crate/fuzz/seeds/text",
    "www/tests/recorded/btrfs",
    "www/tests/recorded/partitions",
    "www/tests/recorded/tables",
  ],
  json: ["www/tests/released/v1", "www/tests/released/v1-additions"],
  solve: [],
};

const [seconds = "300", ...chosen] = process.argv.slice(2);
for (const target of chosen.length > 0 ? chosen : Object.keys(SEEDS)) {
  const corpus = inRoot("crate/fuzz/corpus", target);
  mkdirSync(corpus, { recursive: true });
  // The crate has no unsafe code, so a sanitizer would only slow it. Overflow checks stay on.
  const build = ["--fuzz-dir=crate/fuzz", "--sanitizer=none", "--debug-assertions", "--release"];
  const limits = [`-max_total_time=${seconds}`, `-max_len=${target === "solve" ? 96 : 8192}`, "-timeout=120"];
  run("cargo", ["+nightly", "fuzz", "run", ...build, target, corpus, ...(SEEDS[target] ?? []), "--", ...limits]);
}
