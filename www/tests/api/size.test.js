import assert from "node:assert/strict";
import { test } from "node:test";
import { firstLoadBytes } from "../../bench/size.js";

test("the first load is within 300 kB, gzipped", () => {
  assert(firstLoadBytes() <= 300_000, `it is ${firstLoadBytes()} bytes (a --quick build is always over)`);
});
