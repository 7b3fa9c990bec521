// The page never loses work, and never mixes two machines. api/store.test.js holds the same rules in random sessions.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fromLink, toLink } from "diskfit";
import {
  addressHolds,
  chooseExample,
  instanceOf,
  newPage,
  openFile,
  openPage,
  openTab,
  paste,
  settled,
  shows,
  site,
} from "../support/browser.js";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const field = (page, path) => page.locator(`[id="${path}"]`);
const namesOf = (list) => list.map(({ name }) => name);
const inTab = (page, title) => shows(page, '.toolbar [role=tab][aria-selected="true"]', title);

async function reload(page) {
  await page.reload();
  await settled(page);
}

/** Pastes, and waits until it has been read. */
async function pasted(page, text) {
  const before = JSON.stringify(await instanceOf(page));
  await paste(page, text);
  await page.waitForFunction(
    (before) => JSON.stringify(document.querySelector("disk-fit").instance) !== before,
    before,
  );
  await settled(page);
  return instanceOf(page);
}

const shards = (nodes) =>
  `index shard prirep state docs store ip node\n${[0, 1, 2, 3, 4, 5]
    .map((shard) => `logs ${shard} p STARTED 100 ${shard + 1}gb 10.0.0.1 ${nodes[shard % nodes.length]}`)
    .join("\n")}\n`;

const topic = (name, brokers) =>
  `Topic: ${name}\tPartitionCount: ${brokers}\tReplicationFactor: 2\tConfigs:\n${Array.from(
    { length: brokers },
    (_, i) => {
      const replicas = `${i + 1},${((i + 1) % brokers) + 1}`;
      return `\tTopic: ${name}\tPartition: ${i}\tLeader: ${i + 1}\tReplicas: ${replicas}\tIsr: ${replicas}`;
    },
  ).join("\n")}\n`;

const fleet = {
  version: 1,
  kind: "placement",
  disks: ["east", "west"].map((name) => ({ name, storage: 3, load: 500 })),
  colors: ["Heat", "Up", "Jaws"].map((name) => ({ name, demand: 100 })),
};

async function onShardsExample(t) {
  const page = await openPage(t, { tab: "Placement" });
  await button(page, "No: shards, Kafka").click();
  await settled(page);
  return page;
}

test("a cluster is not joined to the example, even if their nodes share names", async (t) => {
  const page = await onShardsExample(t);
  const nodes = ["data-1", "data-2", "data-3"];
  const allocation = `shards disk.indices disk.used disk.avail disk.total disk.percent host ip node\n${nodes
    .map((node) => `2 5gb 10gb 90gb 100gb 10 10.0.0.1 10.0.0.1 ${node}`)
    .join("\n")}\n`;
  const alone = await pasted(page, allocation);
  assert.deepEqual([namesOf(alone.disks), alone.colors], [nodes, []]);
  await button(page, "Undo").click();
  assert.deepEqual(namesOf((await pasted(page, shards(nodes))).disks), nodes);
});

test("a second Kafka cluster has only its own brokers", async (t) => {
  const page = await openPage(t);
  assert.equal((await pasted(page, topic("orders", 5))).disks.length, 5);
  assert.equal((await pasted(page, topic("orders", 3))).disks.length, 3);
  await shows(page, ".notice", /It replaces the cluster that was open.*Undo brings back/s);
  await button(page, "Undo").click();
  assert.equal((await instanceOf(page)).disks.length, 5);
});

test("a node that has left is gone when its cluster is pasted again", async (t) => {
  const page = await openPage(t);
  await pasted(page, shards(["a", "b", "c"]));
  assert.deepEqual(namesOf((await pasted(page, shards(["a", "b"]))).disks), ["a", "b"]);
});

test("Back never puts an older demand over a newer one", async (t) => {
  const page = await openPage(t, { tab: "Placement" });
  const demand = field(page, "colors[0].demand");
  await demand.fill("111");
  await addressHolds(page, ({ colors }) => colors?.[0].demand === 111);
  await openTab(page, "Files");
  await openTab(page, "Placement");
  await demand.fill("222");
  await page.goBack();
  await inTab(page, "Files");
  await page.goBack();
  await inTab(page, "Placement");
  await reload(page);
  assert.equal(await demand.inputValue(), "222");
  await addressHolds(page, ({ colors }) => colors?.[0].demand === 222);
  await button(page, "Undo").click();
  await addressHolds(page, ({ colors }) => colors?.[0].demand === 111);
  assert.equal(await demand.inputValue(), "111");
});

test("Undo takes back a typo in New disk, by key or by button, and leaves the pool alone", async (t) => {
  const page = await openPage(t, { tab: "Plan" });
  await button(page, "Add disk").click();
  const size = page.getByLabel("New disk", { exact: true });
  for (const undo of [() => page.keyboard.press("ControlOrMeta+Z"), () => button(page, "Undo").click()]) {
    await size.fill("166");
    await undo();
    await settled(page);
    assert.deepEqual([await size.inputValue(), (await instanceOf(page)).devices.length], ["8", 4]);
  }
});

test("after an error message is pasted and the page reloaded, Undo brings the disks back", async (t) => {
  const page = await openPage(t);
  await button(page, "Add disk").click();
  for (const i of [0, 1, 2, 3]) await field(page, `devices[${i}].size`).fill(String(11 + i));
  const { devices } = await instanceOf(page);
  await page.locator(".figure").click();
  await pasted(page, "ERROR: error during balancing '/mnt': No space left on device\nbtrfs balance start /mnt\n");
  assert.notDeepEqual((await instanceOf(page)).devices, devices);
  await reload(page);
  await button(page, "Undo").click();
  assert.deepEqual((await instanceOf(page)).devices, devices);
});

test("a table goes into its own kind's document, whichever tab is in view", async (t) => {
  const page = await openPage(t, { tab: "Placement" });
  await field(page, "disks[0].load").fill("777");
  const { disks } = await instanceOf(page);
  await openTab(page, "Files");
  await openFile(page, "titles.csv", "Title,Views\nHeat,500\nUp,300\n");
  await shows(page, ".notice", /Kept: your disks\. Replaced: your items/);
  assert.deepEqual((await instanceOf(page)).disks, disks);
  await openTab(page, "btrfs pool");
  await openFile(page, "layout.csv", "disk,item\n0,Heat\n1,Up\n");
  await shows(page, ".notice", "a layout with 2 copies");
});

test("on an example, the tab still says what a table lists, and two halves make a whole", async (t) => {
  const page = await openPage(t, { tab: "Partitions" });
  assert.deepEqual(namesOf((await pasted(page, "name,size\nmedia,100 GiB\ngames,50 GiB")).requests), [
    "media",
    "games",
  ]);
  await openTab(page, "Placement");
  assert.deepEqual((await pasted(page, "Title,Views\nHeat,500\nUp,300\n")).disks, []);
  const whole = await pasted(page, "Server,Slots,Load\na,4,1000\n");
  assert.deepEqual([namesOf(whole.disks), namesOf(whole.colors)], [["a"], ["Heat", "Up"]]);
});

test("a layout loses only the copies of a title that next week's table lacks", async (t) => {
  const copies = (...pairs) => pairs.map(([disk, color]) => ({ disk, color }));
  const page = await openPage(t, { instance: { ...fleet, layout: copies([0, 0], [0, 1], [1, 1], [1, 2]) } });
  await openFile(page, "next.csv", "Title,Views\nJaws,300\nHeat,200\n");
  await shows(page, ".notice", "keeps 2 of its 4 copies");
  assert.deepEqual((await instanceOf(page)).layout, copies([0, 1], [1, 0]));
});

test("a trace that was put aside for a generated one outlives a reload", async (t) => {
  const page = await openPage(t, { tab: "Files" });
  await field(page, "trace").fill("c:700\nc:1\n");
  await button(page, "Generated").click();
  await reload(page);
  await button(page, "Trace").click();
  assert.equal(await field(page, "trace").inputValue(), "c:700\nc:1\n");
});

test("a quiz keeps its marks over a reload, and marks no answer that is empty or unreadable", async (t) => {
  const trace = `c:3000\n${"a:0:2500\n".repeat(20)}`;
  const view = { methods: ["fat"], asking: "transfers", quiz: 1 };
  const page = await openPage(t, { instance: { version: 1, kind: "files", block_size: 512, blocks: 20, trace, view } });
  const answer = async (text, feedback) => {
    await field(page, "quiz-answer").fill(text);
    await button(page, "Check").click();
    await shows(page, ".quiz-feedback", feedback);
  };
  for (const text of ["", "many"]) await answer(text, "Type your answer as a number");
  let right;
  for (let round = 1; round < 8; round++) {
    await shows(page, ".quiz", `Question ${round} of 8`);
    await answer("999", "Not quite");
    [, right] = /It takes (\d+)/.exec(await page.locator(".quiz-feedback").innerText());
    await button(page, "Next question").click();
  }
  await reload(page);
  await answer(right, /Right\..*You got 1 of 8 right/s);
});

test("with a mistyped figure, a reload still has the last good answer and its link", async (t) => {
  const page = await openPage(t);
  await field(page, "devices[1].size").fill("5");
  await shows(page, ".figure", /6\.98\sTB/);
  await field(page, "devices[1].size").fill("5x");
  await reload(page);
  await shows(page, ".answer.is-stale", /6\.98\sTB/);
  await button(page, "Share").click();
  await shows(page, "dialog", "last valid input");
  assert.equal((await fromLink(await page.getByLabel("Link", { exact: true }).inputValue())).devices[1].size, "5 TB");
});

test("with nothing valid to share, Share says why", async (t) => {
  const page = await openPage(t, { instance: { version: 1, kind: "stripes", containers: [3], width: 0 } });
  await button(page, "Share").click();
  await shows(page, ".notice", "nothing to share");
});

test("a tab returns to the kind that was in use, after a reload on another", async (t) => {
  const page = await onShardsExample(t);
  await openTab(page, "Files");
  await reload(page);
  await openTab(page, "Placement");
  assert.equal((await instanceOf(page)).kind, "replicas");
});

test("a refusal names the field by its label", async (t) => {
  const page = await openPage(t, { tab: "Files" });
  await page.getByText("More options").click();
  await page.getByLabel("Free blocks at the start").fill("x");
  await shows(page, ".refusal", /Free blocks at the start: /);
});

test("Enter pressed twice on Show steps plans one disk, and so does a double click", async (t) => {
  const page = await openPage(t, { tab: "Plan" });
  const add = page.getByRole("button", { name: /^Show steps: Add a disk/ });
  await add.press("Enter");
  await page.keyboard.press("Enter");
  await settled(page);
  await page.keyboard.press("Enter");
  assert.equal((await instanceOf(page)).changes.length, 1);
  await button(page, "Undo").click();
  await add.dblclick();
  assert.equal((await instanceOf(page)).changes.length, 1);
});

test("a refused paste outlives a reload", async (t) => {
  const page = await openPage(t);
  await paste(page, "my disks are full");
  await shows(page, ".notice", "was not read");
  await reload(page);
  assert.equal(await page.locator(".paste textarea").inputValue(), "my disks are full");
});

test("a link that is opened over work can be undone, after another site too", async (t) => {
  const page = await openPage(t, { instance: fleet });
  await field(page, "colors[0].demand").fill("123");
  await page.goto(`${site.url}licenses.txt`);
  await page.goto(site.url + (await toLink({ ...fleet, colors: [{ demand: 9 }] })));
  await shows(page, ".figure", "9");
  await button(page, "Undo").click();
  assert.equal((await instanceOf(page)).colors[0].demand, 123);
});

test("where storage is blocked, the history entry keeps the work", async (t) => {
  const page = await newPage(t);
  await page.addInitScript(() =>
    Object.defineProperty(window, "sessionStorage", {
      get() {
        throw new DOMException("blocked", "SecurityError");
      },
    }),
  );
  await page.goto(site.url);
  await settled(page);
  await chooseExample(page, "raid5");
  await addressHolds(page, ({ data }) => data === "raid5");
  await reload(page);
  await button(page, "Undo").click();
  assert.equal((await instanceOf(page)).data, "raid1");
});
