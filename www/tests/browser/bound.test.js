// The bound's own panels: the user's turn, and the split into two problems.
import assert from "node:assert/strict";
import { test } from "node:test";
import { addressHolds, openEmbed, openPage, openTab, shows } from "../support/browser.js";

const STRIPES = { version: 1, kind: "stripes", containers: [4, 1, 2], width: 2 };
const container = (page, number) => page.getByRole("button", { name: new RegExp(`^Container ${number}[,:]`) });

test("a wasteful stripe lowers the bound, is in the link, and can be taken back", async (t) => {
  const page = await openPage(t, { instance: STRIPES });
  for (const number of [2, 3]) await container(page, number).click();
  await shows(
    page,
    "#panel",
    "Stripe 1 left out container 1, which the others cannot empty, so the bound fell from 3 to 2.",
  );
  await addressHolds(page, ({ view }) => String(view?.picks) === "1,2");
  await page.getByRole("button", { name: "Take back" }).click();
  await shows(page, "#panel", "Pick 1 more container for stripe 1.");
  await page.getByRole("button", { name: "Start again" }).click();
  await shows(page, "#panel", "Pick 2 containers for stripe 1.");
});

test("a game is won by keyboard, and lost by finger in an embed", async (t) => {
  const page = await openPage(t, { instance: STRIPES });
  for (const number of [1, 2, 1, 3, 1, 3]) await container(page, number).press(number === 1 ? "Enter" : " ");
  await shows(page, "#panel", "You made 3 stripes, and no order of picks makes more.");

  const embed = await openEmbed(t, STRIPES, 'mode="panel" panel="your-turn"', { width: 360, hasTouch: true });
  for (const number of [2, 3, 1, 3]) await container(embed, number).tap();
  await shows(embed, ".panels", "You made 2 stripes. Always picking the fullest containers makes 3.");
});

test("Why splits the containers at the bounding one", async (t) => {
  const page = await openPage(t, { instance: { ...STRIPES, containers: [3, 20, 4, 14, 2], width: 3 } });
  await openTab(page, "Why");
  const namesIn = async (title) =>
    (await page.getByRole("img", { name: title }).textContent()).match(/Container \d[^:]*/g);
  assert.deepEqual(await namesIn("Problem 1"), ["Container 2", "Container 4, the bounding container"]);
  assert.deepEqual(await namesIn("Problem 2"), ["Container 1", "Container 3", "Container 5"]);
  await shows(page, "#panel", /go on for 14 stripes.*enough for 9 stripes/s);
});
