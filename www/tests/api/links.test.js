import assert from "node:assert/strict";
import { test } from "node:test";
import { fromLink, read, toLink } from "diskfit";
import { linkOf } from "../support/links.js";

const instance = { version: 1, kind: "btrfs", devices: [{ name: "Küche 東京", size: "4 TB" }, { size: 2e12 }] };
const link = await toLink(instance);

test("a link gives back the instance as it was written", async () => {
  assert.match(link, /^#[\w.-]+$/);
  assert.deepEqual(await fromLink(`https://example.org/diskfit/?x=1${link}`), instance);
  assert.deepEqual(await fromLink(linkOf(JSON.stringify(instance))), instance);
});

test("a link survives what other sites do to it", async () => {
  const escaped = link.replaceAll(".", "%2E").replace("#", "%23");
  for (const changed of [escaped, `${link}).`, `${link.slice(0, 30)}\n${link.slice(30)}`, link.slice(1)]) {
    assert.deepEqual(await fromLink(changed), instance, changed);
  }
});

test("a link cut anywhere, or with any character changed, is refused", async () => {
  for (let at = 3; at < link.length; at++) {
    const changed = link.slice(0, at) + (link[at] === "a" ? "b" : "a") + link.slice(at + 1);
    await assert.rejects(fromLink(link.slice(0, at)), { code: "damaged_link", path: "" });
    await assert.rejects(fromLink(changed), { code: "damaged_link" });
  }
});

test("a link of a later format says so", async () => {
  await assert.rejects(fromLink(link.replace("#1.", "#2.")), { code: "unsupported_version" });
});

test("a link that inflates past the limit is refused", async () => {
  await assert.rejects(fromLink(linkOf(Buffer.alloc(200e6, " "))), { code: "too_large" });
});

test("neither end of a link takes a malformed instance", async () => {
  await assert.rejects(toLink({ ...instance, colour: 1 }), { code: "unknown_field", path: "colour" });
  await assert.rejects(fromLink(linkOf('{"version":1,"kind":"btrfs"}')), { path: "devices" });
});

test("read takes a link", async () => {
  assert.deepEqual((await read(`https://example.org/${link}\n`)).devices, instance.devices);
});
