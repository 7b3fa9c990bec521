// index.html's script. It fetches the model that is on the screen first, and the rest when the page is idle.
import { textOf } from "./api/bytes.js";
import { warmUp } from "./api/client.js";
import { valueIn } from "./api/json.js";
import { queryIn, unpackLink } from "./api/link.js";
import { moduleOf } from "./api/modules.js";
import { loadPart, supply } from "./api/parts.js";
import type { Kind } from "./api/types.js";
import { isSupported } from "./element/support.js";
import { nextTask } from "./element/tasks.js";
import { replaceFirstAnswer } from "./first-answer.js";
import { kindInAddress, loadView, TABS } from "./views/index.js";

/** Past this many bytes, a link's kind is left for the worker to find. */
const SHORT_LINK = 1 << 16;

/** A failure here is met again, and shown, when the part is needed. */
const fetchAhead = (kind: Kind, instance: unknown = { kind }): Promise<unknown> =>
  Promise.allSettled([supply(moduleOf(instance)), loadView(kind)]);

async function fetchFirstModel(): Promise<void> {
  const tooLong = async (bytes: number) => (bytes > SHORT_LINK ? Promise.reject() : undefined);
  if (queryIn(location.hash) !== undefined) return void supply("read").catch(() => {});
  const tab = location.hash ? kindInAddress(location.hash) : "btrfs";
  // The first example of a pool has nothing on its disks.
  if (tab) return void fetchAhead(tab, { kind: tab, devices: [] });
  const linked = await unpackLink(location.hash, tooLong).then(
    (json) => valueIn(textOf(json)),
    () => undefined,
  );
  const kind = TABS.flatMap((tab) => tab.kinds).find((kind) => kind === Object(linked).kind);
  if (kind) fetchAhead(kind, linked);
}

/** Safari has no `requestIdleCallback`. */
const idle = (): Promise<unknown> => new Promise((resolve) => (globalThis.requestIdleCallback ?? setTimeout)(resolve));

/** The readers come first, since most visitors paste before they change tabs. Workbooks are rare, and wait for a file. */
async function fetchTheRest(): Promise<void> {
  // Only Chromium tells whether its user wants to save data.
  if (Reflect.get(navigator, "connection")?.saveData) return;
  await idle();
  await Promise.allSettled([supply("read"), loadPart("reading")]);
  for (const kind of TABS.flatMap((tab) => tab.kinds)) {
    await idle();
    await fetchAhead(kind);
  }
  await loadPart("share").catch(() => {});
}

/** Each step is a task of its own. The worker starts meanwhile, and no task is long enough to hold up input. */
async function start(): Promise<void> {
  replaceFirstAnswer();
  if (isSupported()) {
    fetchFirstModel();
    warmUp();
    addEventListener("diskfit-result", fetchTheRest, { once: true });
    await nextTask();
    // The first number that is formatted loads the locale.
    require("./ui/format.js").count(0);
    await nextTask();
    require("./element/disk-fit.js");
    await nextTask();
  }
  require("./element/index.js");
}

start();
