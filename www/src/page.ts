// index.html's script. It fetches the module as a file of its own, which a browser compiles as it arrives, and caches.
import { warmUp } from "./api/client.js";
// It finds the site by `document.currentScript`, which is set only during this first task.
import "./element/site.js";
import { nextTask } from "./element/tasks.js";
import { examples } from "./views/btrfs/examples.js";

/** Each step is a task of its own. The worker starts meanwhile, and no task is long enough to hold up input. */
async function start(): Promise<void> {
  warmUp(location.hash ? undefined : examples[0].instance);
  await nextTask();
  if (!require("./element/support.js").isSupported()) return require("./element/index.js");
  require("./ui/format.js");
  await nextTask();
  require("./element/disk-fit.js");
  await nextTask();
  require("./element/index.js");
}

if (location.protocol === "file:") {
  // Nothing can be fetched from a disk, so this takes the script that holds the module.
  document.head.append(Object.assign(document.createElement("script"), { src: "diskfit.js" }));
} else {
  start();
}
