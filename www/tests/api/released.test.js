// What a release saved must open in every later one. Add fixtures for each new format; never edit or remove these.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { fromLink, read, solve } from "diskfit";
import { inRoot } from "../../scripts/shell.js";

/** `actual` with only the fields that `expected` has, since later releases may add more. */
function trimmedTo(expected, actual) {
  if (Array.isArray(actual)) return actual.map((item, i) => trimmedTo(expected[i], item));
  if (typeof actual !== "object" || !actual || !expected) return actual;
  return Object.fromEntries(Object.keys(expected).map((key) => [key, trimmedTo(expected[key], actual[key])]));
}

/** Fields of results that are gone. CHANGELOG.md has the upgrade step for those that the manual named. */
const REMOVED = new Set([
  ...["balanced_free_bytes", "bounding_devices", "others_bytes", "fewest_devices", "metadata_limit_bytes"],
  ...["rounding_bytes", "creates_rejected", "extends_rejected"],
]);
function parseResult(text) {
  const { verdict: _, ...result } = JSON.parse(text, (key, value) => (REMOVED.has(key) ? undefined : value));
  return result;
}

/** Input for sfdisk, less the lines that place nothing. It is given only for a disk that has no table. */
function placing({ sfdisk_script: script, ...result }, { existing }) {
  return existing ? result : { ...result, script: script?.replace(/^(#|sector-size:).*\n/gm, "") };
}

/** A saved instance after the migration, whose own test has the other cases. */
function migrated({ view, assumed, ...instance }) {
  if (view) instance.view = { ...view, ...(view.panel && { panel: view.panel.toLowerCase().replaceAll(" ", "-") }) };
  const scaled = assumed?.find(({ code }) => code === "scaled");
  if (scaled) instance.scale = { factor: scaled.value };
  if (assumed) instance.assumed = assumed.map((note) => (note === scaled ? { ...note, value: undefined } : note));
  return instance;
}

for (const version of readdirSync(inRoot("www/tests/released"))) {
  const folder = inRoot("www/tests/released", version);
  for (const name of readdirSync(folder).filter((file) => file.endsWith(".json"))) {
    const fixture = (ending) => readFileSync(`${folder}/${name.replace(/json$/, ending)}`, "utf8");
    test(`${version}/${name} and its link open whole, with the same result`, async () => {
      const [saved, result] = [migrated(JSON.parse(fixture("json"))), parseResult(fixture("result"))];
      for (const opened of [await read(fixture("json")), await fromLink(fixture("link"))]) {
        assert.deepEqual(trimmedTo(saved, opened), saved);
        assert.deepEqual(placing(trimmedTo(result, await solve(opened)), saved), placing(result, saved));
      }
    });
  }
}

test("v1's odd spellings are still read, and its refusals keep their code and place", async () => {
  const rows = readFileSync(inRoot("www/tests/released/v1/spellings.jsonl"), "utf8").trim().split("\n");
  for (const { text, instance, refusal } of rows.map((row) => JSON.parse(row))) {
    const opened = read(text);
    const outcome = await opened.then((opened) => solve(opened)).catch((error) => error);
    if (instance) {
      assert(!(outcome instanceof Error), `${text}: ${outcome.message}`);
      assert.deepEqual(trimmedTo(instance, await opened), instance, text);
    } else {
      const { reason: _, ...place } = refusal;
      assert(outcome instanceof Error, text);
      assert.deepEqual(trimmedTo(place, outcome), place, text);
    }
  }
});
