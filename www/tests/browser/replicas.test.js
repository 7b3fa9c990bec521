import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { inRoot } from "../../scripts/shell.js";
import { chooseExample, downloaded, instanceOf, openPage, openTab, paste, settled, shows } from "../support/browser.js";

const button = (page, name) => page.getByRole("button", { name });
const recorded = (name) => readFileSync(inRoot("www/tests/recorded/replicas", name), "utf8");

async function openReplicas(t, options) {
  const page = await openPage(t, { tab: "Placement", ...options });
  await page
    .getByRole("group", { name: "Can requests be steered among copies?" })
    .getByRole("button", { name: "No" })
    .click();
  await shows(page, ".figure", /Peak|even/);
  await settled(page);
  return page;
}

test("a few moves give most of the gain, and one click keeps to them", async (t) => {
  const page = await openReplicas(t);
  await page.getByRole("img", { name: "The peak against size moved" }).waitFor();
  await button(page, /^Allow only/).click();
  await shows(page, ".sentence", /with up to \d moves/);
  const script = String(await downloaded(page, button(page, "Download moves.sh").first()));
  assert.equal(script.match(/^ *\{"move":/gm).length, (await instanceOf(page)).max_moves);
  await page.getByLabel("Even out").selectOption("count");
  await shows(page, ".sentence", "No copy needs to move");
});

test("a cluster's two listings are pasted in turn, and the empty node gets shards", async (t) => {
  const page = await openPage(t, { tab: "Placement" });
  await paste(page, recorded("shards.txt"));
  await shows(page, ".findings", "Paste _cat/allocation");
  await paste(page, recorded("allocation.txt"));
  await shows(page, "#panel tbody", "node3");
  await page.getByLabel("Drain node 1").check();
  await shows(page, "svg", "node1, drained");
});

test("what does not fit says why, and its remedy is a button", async (t) => {
  const instance = {
    version: 1,
    kind: "replicas",
    disks: [{ storage: 9, load: 1 }],
    colors: [{ demand: 1, copies: 2 }],
  };
  const page = await openPage(t, { instance });
  await shows(page, ".sentence", "Item 1 needs 2 copies");
  await button(page, "Add 1 node like Node 1").click();
  await shows(page, ".figure", "Perfectly even");
});

test("a new broker gets the next id, and a part of the reassignment", async (t) => {
  const page = await openReplicas(t);
  await chooseExample(page, "Kafka");
  await shows(page, "svg", /Zone a.*Zone b.*Zone c/s);
  await button(page, "Add node").click();
  await shows(page, ".outcome svg", "Broker 7");
  await page.getByLabel("Drain node 6").check();
  await shows(page, ".outcome svg", "Broker 6, drained");
  await settled(page);
  await page.getByText("Run the batches by hand").click();
  const { partitions } = JSON.parse(await downloaded(page, button(page, /^Download reassign-1.json/).first()));
  const script = String(await downloaded(page, button(page, "Download moves.sh").first()));
  assert(partitions.length > 0 && partitions.every((entry) => script.includes(JSON.stringify(entry))));
  assert.match(script, /"replicas":\[[\d,]*7/);
});

const TOPICS = [0, 1, 2, 3].map((n) => `Topic: clicks\tPartition: ${n}\tLeader: 1\tReplicas: 1,2\tIsr: 1,2\n`).join("");

test("Kafka is pasted over the example, and gets a script once its racks are settled", async (t) => {
  const page = await openReplicas(t);
  await chooseExample(page, "Kafka");
  await page.getByText("Paste your cluster’s listings").click();
  await page.getByLabel("Paste your cluster’s listings").focus();
  await paste(page, TOPICS);
  await shows(page, ".findings", "No file is written");
  assert.deepEqual(
    (await instanceOf(page)).disks.map(({ zone }) => zone),
    [undefined, undefined],
  );
  assert(await page.getByLabel("Paste your cluster’s listings").isVisible());
  await button(page, "There are no racks").click();
  await page.getByLabel("Drain node 1").check();
  await button(page, /^Add 1 broker/).click();
  await shows(page, "#panel tbody", "Broker 3");
  assert.match(String(await downloaded(page, button(page, "Download moves.sh").first())), /"replicas":\[3,2\]/);

  await page.getByLabel("Storage of node 2").fill("500");
  await settled(page);
  assert.equal((await instanceOf(page)).disks[1].storage, "500 GiB");
});

test("a real node's name is in view whole, and removing a node with copies offers to drain it", async (t) => {
  const page = await openReplicas(t);
  await paste(page, recorded("shards.txt").replaceAll(/node(\d)/g, "es-prod-data-hot-eu-west-1a-0$1"));
  await shows(page, "svg", "es-prod-data-hot-eu-west-1a-02");
  assert(await page.getByLabel("Name of node 1").evaluate((field) => field.scrollWidth <= field.clientWidth));
  await button(page, "Remove node 1").click();
  await button(page, "Drain it").click();
  await shows(page, "svg", "1a-01, drained");
  assert.equal((await instanceOf(page)).disks.length, 2);
});

test("on a phone nothing scrolls sideways, and a name stays whole and stays text", async (t) => {
  const name = "<img src=x> hot-data-node-07";
  const disks = [{ name, storage: "1 TB", load: 1 }];
  const page = await openPage(t, {
    width: 360,
    instance: { version: 1, kind: "replicas", disks, colors: [{ demand: 1 }] },
  });
  await shows(page, "svg", name);
  await openTab(page, "Tables");
  assert.equal(await page.locator("disk-fit img").count(), 0);
  assert(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
});

test("a bare number under Storage is in GiB, though only the disks have been pasted", async (t) => {
  const page = await openPage(t, { tab: "Placement" });
  await paste(page, recorded("allocation.txt"));
  await shows(page, ".figure", "Nothing to place");
  await page.getByLabel("Storage of node 1").fill("500");
  await settled(page);
  assert.equal((await instanceOf(page)).disks[0].storage, "500 GiB");
});

test("sizes that are not known are not shown as 1, and the lowest peak is not called even", async (t) => {
  const page = await openPage(t, { tab: "Placement" });
  await paste(page, `${TOPICS}Topic: views\tPartition: 0\tLeader: 3\tReplicas: 3\tIsr: 3\n`);
  await shows(page, "#panel tbody", "Broker 3");
  assert.equal(await page.locator("#panel").getByRole("columnheader", { name: /^Size/ }).count(), 0);
  assert.equal(await page.getByLabel("Size of item 1").getAttribute("placeholder"), "unknown");
  await shows(page, ".sentence", "No lower peak is possible");
});
