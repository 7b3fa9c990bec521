// Rust writes the sentences and the page labels the pictures, so both must write a figure alike.
import assert from "node:assert/strict";
import { test } from "node:test";
import { solve } from "diskfit";
import { bundle } from "../../scripts/esbuild.js";

const source = await bundle("ui/format.ts", { format: "esm" });
const { bytes, binaryBytes, count } = await import(`data:text/javascript,${encodeURIComponent(source)}`);

test("the page writes sizes and counts as the headlines do", async () => {
  for (let size = 3e8; size < 4e15; size = Math.round(size * 1.37)) {
    const pool = await solve({ version: 1, kind: "btrfs", data: "single", devices: [{ size }] });
    const headline = `${pool.headline.figure} ${pool.headline.aside}`;
    for (const written of [bytes(pool.usable_bytes), binaryBytes(pool.usable_bytes)]) {
      assert(headline.includes(written.replace("\u00a0", " ")), `${written} is not in ${headline}`);
    }
    const stripes = await solve({ version: 1, kind: "stripes", containers: [size], width: 1 });
    assert(stripes.headline.figure.includes(count(size)), stripes.headline.figure);
  }
});
