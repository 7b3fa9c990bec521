import assert from "node:assert/strict";
import { test } from "node:test";
import { read, solve } from "diskfit";
import { recordedRows, recordedText } from "../support/recorded.js";

const MiB = 2 ** 20;

test("empty pools hold what Linux allocated, to the byte", async () => {
  for (const { id, sizes, data, metadata, usable_bytes } of recordedRows("btrfs/empty.jsonl")) {
    const devices = sizes.map((size) => ({ size }));
    const result = await solve({ version: 1, kind: "btrfs", devices, data, metadata, metadata_allowance: 0 });
    assert.equal(result.usable_bytes, usable_bytes, id);
  }
});

for (const pool of recordedRows("btrfs/in-use.jsonl")) {
  test(`every tool's output for ${pool.id} gives what Linux went on to allocate`, async () => {
    for (const [tool, output] of Object.entries(pool.outputs)) {
      const profiles = tool.startsWith("show") ? { data: pool.data, metadata: pool.metadata } : {};
      const instance = await read(output);
      const rounding = instance.rounding ?? 0;
      const result = await solve({ ...instance, ...profiles, metadata_allowance: 0 });
      assert.equal(rounding === 0, /-(b|raw)$/.test(tool), `${tool} is exact or says that it is not`);
      // The stated precision must cover the real error. Holes between chunks account for the 32 MiB.
      const tolerance = 32 * MiB + rounding;
      const figures = tool.startsWith("usage") ? ["new_chunk_bytes", "free_bytes"] : ["new_chunk_bytes"];
      for (const figure of figures) {
        assert(
          Math.abs(result[figure] - pool[figure]) <= tolerance,
          `${tool}: ${figure} is ${result[figure]}, not ${pool[figure]}`,
        );
      }
    }
  });
}

test("several commands in one paste read as the best of them, with the devids of the others", async () => {
  const { outputs } = recordedRows("btrfs/in-use.jsonl").find(({ id }) => id === "added-raid5");
  const session = ["show", "device-usage", "usage-b"].map((tool) => `$ sudo btrfs ${tool}\n${outputs[tool]}`).join("");
  const best = await read(outputs["usage-b"]);
  const devices = best.devices.map((device, i) => ({ ...device, devid: i + 1 }));
  const { fingerprint } = await read(outputs.show);
  assert.deepEqual(await read(session), { ...best, devices, fingerprint });
});

const troubled = Object.fromEntries(recordedRows("btrfs/troubled.jsonl").map(({ id, outputs }) => [id, outputs]));

for (const [id, code, pastes] of [
  ["replacing", "replace_running", ["usage-T", "device-usage", "show", "show df", "usage-b show"]],
  ["removing", "removal_running", ["usage-b", "usage-T", "device-usage", "show", "show df-json"]],
  ["unplugged", "degraded", ["usage-b", "usage-T", "device-usage", "usage-b device-usage show"]],
  ["lost", "data_lost", ["usage-b", "usage-T", "device-usage", "show df", "df-json show"]],
]) {
  test(`the real output for "${id}" is known for what it is, and no balance is offered`, async () => {
    for (const tools of pastes) {
      const outputs = tools.split(" ").map((tool) => troubled[id][tool]);
      const { findings, balance_helps } = await solve(await read(outputs.join("")));
      const codes = findings.map((finding) => finding.code);
      assert.deepEqual([codes[0], codes.includes("contradiction"), balance_helps], [code, false, false], tools);
    }
  });
}

test("output made without root says which command to run", async () => {
  for (const output of [recordedText("btrfs/usage-without-root.txt"), ...Object.values(troubled["no-root"])]) {
    assert.match((await solve(await read(output))).partial.command, /^sudo .*filesystem usage -b/);
  }
});
