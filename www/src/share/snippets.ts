// The markup that embeds an instance in another page.

import { siteFile } from "../api/site.js";
import type { Instance } from "../api/types.js";
import { whenDrawn } from "../element/handover.js";
import type { Mode } from "../element/stage.js";
import { USUAL_WIDTH } from "../figure/sheet.js";

const address = (name: string): string => siteFile(name) ?? `https://example.org/diskfit/${name}`;

export const elementSnippet = (fragment: string, mode: Mode): string =>
  `<script src="${address("embed.js")}" defer></script>
<disk-fit mode="${mode}" link="${fragment}">
  <a href="${address("index.html")}${fragment}">Open in diskfit</a>
</disk-fit>`;

/** The height holds where a site strips the script. Where it does not, the frame follows its content. */
export const frameSnippet = (fragment: string, mode: Mode, height: number): string =>
  `<iframe src="${address("frame.html")}?mode=${mode}${fragment}"
  title="diskfit" width="100%" height="${height}" frameborder="0"></iframe>
<script>
  addEventListener("message", ({ source, data }) => {
    for (const frame of document.querySelectorAll("iframe"))
      if (frame.contentWindow === source && data?.type === "diskfit-height") frame.height = data.height;
  });
</script>`;

/** Draws the embed out of sight, to see how tall it is. In a wider column it is no taller. */
export async function heightOf(instance: Instance, mode: Mode, within: Element): Promise<number> {
  const trial = document.createElement("disk-fit");
  trial.setAttribute("mode", mode);
  trial.instance = instance;
  Object.assign(trial.style, {
    position: "fixed",
    top: "0",
    left: "0",
    width: `${USUAL_WIDTH}px`,
    visibility: "hidden",
  });
  const drawn = new Promise((resolve) => {
    trial.addEventListener("diskfit-result", (event) => resolve(event.stopPropagation()));
    setTimeout(resolve, 10_000);
  });
  within.append(trial);
  await drawn;
  await whenDrawn(trial.shadowRoot ?? trial);
  const { height } = trial.getBoundingClientRect();
  trial.remove();
  // Another system's fonts may wrap a line or two more.
  return Math.ceil(height / 10) * 10 + 40;
}
