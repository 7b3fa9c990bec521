// Edits a row of each tab in the Firefox that `FIREFOX` names, which may be as old as 115. No driver speaks to both that
// and today's, so the page drives itself and reports back.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { serve } from "../../scripts/serve.js";
import { inRoot, onPath } from "../../scripts/shell.js";
import { temporaryFolder } from "../support/folders.js";

const firefox = process.env.FIREFOX ?? onPath("firefox-esr", "firefox");

/** For each tab, a field of its first example, and what to type there. */
const EDITS = [
  ["btrfs pool", '[id="devices[1].size"]', "7"],
  ["Placement", '[id="colors[0].demand"]', "777"],
  ["Files", "#trace", "c:5000"],
  ["Partitions", '[id="requests[0].size"]', "777"],
];

/** Runs in the page. */
async function editEachTab(edits) {
  const element = document.querySelector("disk-fit");
  const report = { edited: [], errors: [] };
  let drawn;
  addEventListener("error", ({ message }) => report.errors.push(message));
  addEventListener("unhandledrejection", ({ reason }) => report.errors.push(String(reason)));
  addEventListener("diskfit-result", ({ detail }) => {
    drawn = detail;
  });
  const until = async (look) => {
    for (let tries = 0; tries < 600; tries++) {
      const found = look();
      if (found) return found;
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
    throw new Error(`this never held: ${look}`);
  };
  const all = (selector) => [...(element.shadowRoot?.querySelectorAll(selector) ?? [])];
  try {
    await until(() => drawn);
    for (const [tab, selector, text] of edits) {
      all("[role=tab]")
        .find((button) => button.textContent.includes(tab))
        .click();
      const field = await until(() => drawn.instance.kind === element.instance.kind && all(selector)[0]);
      const before = JSON.stringify(drawn.result);
      field.focus();
      field.value = text;
      field.dispatchEvent(new InputEvent("input", { bubbles: true }));
      await until(() => JSON.stringify(drawn.instance).includes(text) && JSON.stringify(drawn.result) !== before);
      report.edited.push(tab);
    }
  } catch (error) {
    report.errors.push(error.message);
  }
  fetch(`report?${encodeURIComponent(JSON.stringify(report))}`);
}

test("a row of each tab can be edited in Firefox", { skip: !firefox && "Firefox is not installed" }, async (t) => {
  const site = await serve(inRoot("www/dist"));
  const [folder, profile] = [temporaryFolder(), temporaryFolder()];
  const script = `<script>(${editEachTab})(${JSON.stringify(EDITS)})</script>`;
  writeFileSync(
    join(folder, "index.html"),
    `<!doctype html><disk-fit page></disk-fit>${script}<script src="${site.url}embed.js"></script>`,
  );
  const reports = new EventEmitter();
  const host = await serve(folder, {
    routes: { "/report": async (url) => reports.emit("report", url.search.slice(1)) },
  });
  const browser = spawn(firefox, ["--headless", "--no-remote", "--profile", profile, host.url], { stdio: "ignore" });
  const exited = once(browser, "exit");
  t.after(async () => {
    browser.kill();
    await exited;
    site.close();
    host.close();
  });
  const [report] = await once(reports, "report", { signal: AbortSignal.timeout(180_000) });
  assert.deepEqual(JSON.parse(decodeURIComponent(report)), { edited: EDITS.map(([tab]) => tab), errors: [] });
});
