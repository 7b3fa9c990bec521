// Pin: one answer beside the next.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fromLink, toSvg } from "diskfit";
import { addressHolds, chooseExample, openEmbed, openPage, paste, shows } from "../support/browser.js";
import { examples } from "../support/figures.js";

const pool = (data, ...sizes) => ({
  version: 1,
  kind: "btrfs",
  data,
  devices: sizes.map((size) => ({ size: `${size} TB` })),
});
const pin = (page) => page.getByRole("button", { name: /^Pin this answer/ });

test("a pinned pool outlives a paste and an example, and travels in the link and the picture", async (t) => {
  const page = await openPage(t, { instance: pool("raid5", 12, 12, 12) });
  await pin(page).click();
  await shows(page, ".difference", "The figures are the same");
  await paste(page, "4x8TB raid1");
  const difference = /this has 7.97\sTB less usable space and 4\sTB less raw space/;
  await shows(page, ".difference", difference);
  await shows(page, ".pinned", /Pinned: 23.94\sTB.*3 × 12 TB.*not for production/s);
  const widths = await page
    .locator(".pinned svg rect:not(.texture)")
    .evaluateAll((bars) => bars.map((bar) => bar.width.baseVal.value));
  assert.deepEqual(
    widths.slice(0, 4).map((width) => Math.round((36 * width) / widths[2])),
    [24, 16, 36, 32],
  );

  await addressHolds(page, ({ data, view }) => data === "raid1" && view?.pinned.data === "raid5");
  const linked = await fromLink(page.url());
  assert.match((await toSvg(linked, { width: 2000 })).replace(/<[^>]*>/g, " "), difference);
  await shows(await openEmbed(t, linked, 'mode="picture"'), ".difference", difference);

  await chooseExample(page, "Three copies on five disks");
  await shows(page, ".difference", "1 more disk that may fail");
  await page.getByRole("button", { name: "Unpin" }).click();
  await page.locator(".pinned").waitFor({ state: "detached" });
  await page.keyboard.press("ControlOrMeta+Z");
  await shows(page, ".pinned", "Pinned: 23.94");
});

test("every kind can be pinned by keyboard, and compared with another of its examples", async (t) => {
  const all = await examples();
  for (const kind of new Set(all.map(({ kind }) => kind))) {
    const [first, ...others] = all.filter((instance) => instance.kind === kind);
    const page = await openPage(t, { instance: first });
    await pin(page).press("Enter");
    await shows(page, ".difference", "The figures are the same");
    const words = await toSvg({ ...others[1], view: { pinned: first } }, { width: 3000 });
    assert.match(words, /Compared with the pinned answer, this has [\d.,]+/, kind);
    await page.close();
  }
});

test("a pinned instance that is refused leaves the answer standing, and a finger removes it", async (t) => {
  const instance = { ...pool("raid1", 2, 2), view: { pinned: { version: 1, kind: "btrfs", devices: 7 } } };
  const page = await openPage(t, { instance, width: 360, hasTouch: true });
  await shows(page, ".pinned", "The pinned answer cannot be shown.");
  await shows(page, ".figure", "usable");
  await page.getByRole("button", { name: "Unpin" }).tap();
  await pin(page).tap();
  await shows(page, ".difference", "The figures are the same");
});
