import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { openPage, openTab, settled, shows } from "../support/browser.js";

/** Calls `visit` on every panel of every view, with everything unfolded. */
async function everywhere(page, visit) {
  for (const tab of await page.locator(".toolbar [role=tab]").allInnerTexts()) {
    await openTab(page, tab);
    const views = page.getByRole("group", { name: "View", exact: true }).getByRole("button");
    for (let view = 0; view < Math.max(1, await views.count()); view++) {
      if (view > 0) await views.nth(view).click();
      await settled(page);
      for (const panel of await page.locator(".panels > .tabs [role=tab]").allInnerTexts()) {
        await page.locator(".panels").getByRole("tab", { name: panel, exact: true }).click();
        await settled(page);
        await page
          .locator(".stage details")
          .evaluateAll((all) => all.map((details) => details.toggleAttribute("open", true)));
        await visit(`${tab}: ${panel}`);
      }
    }
  }
}

async function violations(page) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
  return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html.slice(0, 160)}`));
}

for (const [theme, width] of [
  ["light", 1280],
  ["dark", 360],
]) {
  test(`axe finds nothing and nothing scrolls sideways: ${theme}, ${width} px`, async (t) => {
    const page = await openPage(t, { dark: theme === "dark", width });
    const found = [];
    const check = async (place) => {
      await settled(page);
      found.push(...(await violations(page)).map((violation) => `${place}: ${violation}`));
      if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth)) found.push(`${place}: scrolls`);
    };
    await everywhere(page, check);
    await page.getByText("Examples", { exact: true }).click();
    await check("Examples");
    await page.getByRole("button", { name: "Share" }).click();
    await page.getByText("Embed in a page").click();
    await check("Share");
    assert.deepEqual(found, []);
  });
}

test("tabs, examples and terms work by keyboard, and the result is announced", async (t) => {
  const page = await openPage(t);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("Tab", "ArrowRight");
  await shows(page, "[role=tab][aria-selected=true]", "Placement");
  await press("Home", "Tab", "Enter", "Tab", "Tab", "Enter");
  await shows(page, ".outcome > [role=status].unseen", "Nothing is stranded");
  await page.locator(".sentence .term").first().press("Enter");
  await shows(page, ".sentence .meaning", "space that btrfs cannot use");
});

test("it works by touch", async (t) => {
  const page = await openPage(t, { width: 360, hasTouch: true, isMobile: true });
  await page.getByText("Examples", { exact: true }).tap();
  await page.getByRole("button", { name: "Unequal disks" }).tap();
  await page.getByRole("button", { name: "Add disk" }).tap();
  await shows(page, ".figure", /4\.99\sTB/);
});

test("with reduced motion nothing moves by itself", async (t) => {
  const page = await openPage(t, { reducedMotion: "reduce" });
  const durations = await page.locator(".outcome").evaluate((outcome) => {
    outcome.setAttribute("aria-busy", "true");
    return outcome
      .getRootNode()
      .getAnimations()
      .map((animation) => animation.effect.getTiming().duration);
  });
  assert.deepEqual(durations, [0]);
});
