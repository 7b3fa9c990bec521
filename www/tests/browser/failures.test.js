import assert from "node:assert/strict";
import { test } from "node:test";
import { instanceOf, newPage, openPage, shows, site } from "../support/browser.js";

const stripes = { version: 1, kind: "stripes", containers: [9, 3, 2], width: 2 };

/** Each is run inside the worker. */
const ACCIDENTS = {
  "a trap": () => {
    TextDecoder.prototype.decode = () => {
      throw new WebAssembly.RuntimeError("unreachable");
    };
  },
  "an uncaught error": () => {
    self.onmessage = () => {
      throw new Error("out of order");
    };
  },
  "a silent death": () => void setTimeout(() => self.close()),
};

for (const [accident, cause] of Object.entries(ACCIDENTS)) {
  test(`after ${accident} the page says so, keeps the input and starts a new worker`, async (t) => {
    const page = await openPage(t, { instance: stripes, expectErrors: true });
    const [worker] = page.workers();
    await worker.evaluate(cause);
    await page.getByLabel("Width").fill("3");
    await shows(page, ".refusal .note", "has been restarted. Your input is kept.");
    assert.equal((await instanceOf(page)).width, 3);
    await page.getByRole("button", { name: "Try again" }).click();
    await shows(page, ".answer:not(.is-stale)", "2 stripes fit");
    assert.notEqual(page.workers().at(-1), worker);
  });
}

test("a new edit supersedes work that would never end", async (t) => {
  const page = await openPage(t, { instance: stripes });
  await page.workers()[0].evaluate(() => {
    self.onmessage = () => {
      postMessage({ alive: true });
      for (;;);
    };
  });
  await page.getByLabel("Width").fill("1");
  await page.locator('.outcome[aria-busy="true"]').waitFor();
  await page.getByLabel("Width").fill("3");
  await shows(page, ".figure", "2 stripes fit");
});

test("if the module cannot load, the page says why", async (t) => {
  const page = await newPage(t, { expectErrors: true });
  await page.route(site.url, async (route) => {
    await route.fulfill({
      response: await route.fetch(),
      headers: { "content-type": "text/html", "content-security-policy": "script-src 'self'" },
    });
  });
  await page.goto(site.url);
  await shows(page, "[role=alert]", /cannot load its WebAssembly module.*wasm-unsafe-eval/);
});
