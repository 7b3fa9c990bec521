import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { toLink } from "diskfit";
import { addressHolds, chooseExample, newPage, openPage, settled, shows, site } from "../support/browser.js";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const block = (page, number) => page.getByRole("checkbox", { name: new RegExp(`^Block ${number},`) });

/** Three questions under a FAT: blocks 0 to 2, two hops, and a rejection. */
const FAT_QUIZ = {
  ...{ version: 1, kind: "files", block_size: 100, blocks: 20, trace: "c:280\na:0:250\nc:5000\n" },
  view: { methods: ["fat"], quiz: 1 },
};
const SHELF = {
  ...{ version: 1, kind: "placement", disks: [{ storage: 2, load: 10, count: 2 }] },
  colors: Object.entries({ Ant: 1, Bee: 3, Cat: 8, Dog: 8 }).map(([name, demand]) => ({ name, demand })),
};

/** Someone else's page, with the element in a mode that has no editor. */
async function embed(t, instance) {
  const page = await newPage(t);
  const element = `<disk-fit mode="picture" link="${await toLink(instance)}"></disk-fit>`;
  const body = `<!doctype html><link rel="icon" href="data:,"><script src="diskfit.js"></script>${element}`;
  await page.route("**/host.html", (route) => route.fulfill({ contentType: "text/html", body }));
  await page.goto(`${site.url}host.html`);
  await shows(page, ".quiz", "Question 1");
  return page;
}

async function keys(page, ...names) {
  for (const name of names) await page.keyboard.press(name);
}

test("the next step stays hidden until it is checked, and a wrong pick is marked and explained", async (t) => {
  const page = await openPage(t, { instance: FAT_QUIZ });
  assert.equal(await block(page, 0).getAttribute("aria-label"), "Block 0, free");
  assert.doesNotMatch(await page.locator(".outcome").textContent(), /0–2/);
  for (const number of [0, 1, 5]) await block(page, number).click();
  await button(page, "Check").click();
  await shows(page, ".quiz-feedback", "Not quite. File 0 needs 3 blocks. It takes the lowest free space, blocks 0–2");
  assert.equal(await block(page, 0).getAttribute("aria-label"), "Block 0, file 0");
  assert.equal(await page.locator(".pick-mark.is-wrong").count(), 1);
});

test("a whole quiz is taken by keyboard, from its button to its score", async (t) => {
  const page = await openPage(t, { instance: { ...FAT_QUIZ, view: { methods: ["fat"] } } });
  await button(page, "Quiz me").press("Enter");
  await shows(page, ".quiz-prompt:focus", "Pick every block that the file takes");
  await keys(page, "Tab", "Space", "ArrowDown", "ArrowRight", "ArrowUp", "Space", "ArrowRight", "Enter");
  await keys(page, "Tab", "Tab", "Enter");
  await shows(page, ".quiz-feedback", "Right.");
  await keys(page, "Enter");
  await shows(page, ".quiz-prompt:focus", "How many hops");
  await keys(page, "Tab", "3", "Enter");
  await shows(page, ".quiz-feedback", /Not quite.*0 → 1 → 2: 2 hops/);
  await keys(page, "Enter");
  await shows(page, ".quiz-prompt:focus", "5,000 bytes");
  await keys(page, "Tab", "Tab", "Space", "Tab", "Enter");
  await shows(page, ".quiz-feedback", /Right\. Rejected: it needs 50 blocks.*You got 2 of 3 right/s);
  await button(page, "End quiz").press("Enter");
  await shows(page, "button:focus", "Quiz me");
});

test("a seed gives one quiz, which a link opens at the same question", async (t) => {
  const page = await openPage(t, { tab: "Files" });
  await chooseExample(page, "quiz from a seed");
  const withSeed = async (seed) => {
    await page.getByLabel("Quiz seed").fill(String(seed));
    await addressHolds(page, ({ generator, view }) => generator?.seed === seed && view?.quiz === seed);
    await settled(page);
    await page.locator(".quiz .choice").or(page.locator("#quiz-answer")).first().press("1");
    await page.locator(".quiz .choice").or(page.locator("#quiz-answer")).first().click();
    for (const name of ["Check", "Next question"]) await button(page, name).click();
    await shows(page, ".quiz", "Question 2");
    return page.locator(".quiz").textContent();
  };
  const [seventh, eighth] = [await withSeed(7), await withSeed(8)];
  assert.notEqual(seventh, eighth);
  assert.equal(await withSeed(7), seventh);
  await addressHolds(page, ({ view }) => view?.round === 1);
  await page.reload();
  await shows(page, ".quiz", "Question 2");
  assert.equal(await page.locator(".quiz").textContent(), seventh);
});

test("on a disk too large to pick blocks on, it offers a small one", async (t) => {
  const page = await openPage(t, { instance: { ...FAT_QUIZ, blocks: 5000 } });
  await button(page, "Use a small random workload").click();
  await shows(page, ".quiz", "Question 1 of 8");
});

test("it works in an embed, and leaves the host's focus alone until it is used", async (t) => {
  const page = await embed(t, FAT_QUIZ);
  assert.equal(await page.evaluate(() => document.activeElement.tagName), "BODY");
  for (const number of [0, 1, 2]) await block(page, number).click();
  await button(page, "Check").click();
  await shows(page, ".quiz-feedback", "Right.");
});

test("the sliding window's quiz works in an embed by keyboard, and takes either of two equal items", async (t) => {
  const page = await embed(t, { ...SHELF, view: { panel: "Step through", quiz: 1 } });
  await button(page, "Ant").focus();
  await keys(page, "ArrowRight", "Space", "End", "Space", "Tab", "Enter");
  await shows(page, ".quiz-feedback", /Right\..*first run to reach 10 is Bee and (Cat|Dog), with 3 and 8 waiting/);
});

test("axe finds nothing in a question or its answer, in light or dark", async (t) => {
  for (const dark of [false, true]) {
    const page = await openPage(t, { instance: FAT_QUIZ, dark });
    await page.evaluate(axe.source);
    for (const control of [block(page, 4), button(page, "Check")]) {
      await control.click();
      const { violations } = await page.evaluate(() => window.axe.run());
      assert.deepEqual(
        violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        [],
      );
    }
  }
});
