// Opens Share and About. They are a part that is loaded when it is first needed, with all that draws a saved picture.
import { loadPart, runPart } from "../api/parts.js";
import type { Instance } from "../api/types.js";
import type { AboutDialog } from "../share/about.js";
import type { ShareDialog } from "../share/dialog.js";
import { copy } from "../ui/copy.js";

import { linkTo, readyLink } from "./links.js";
import type { Stage } from "./stage.js";

const loadDialogs = (): Promise<unknown> => loadPart("share").then(() => runPart("share"));

export async function about(root: ParentNode): Promise<void> {
  await loadDialogs();
  await root.querySelector<AboutDialog>("diskfit-about")?.open();
}

export async function share(root: ParentNode, stage: Stage, instance: Instance, playground: string): Promise<void> {
  const { view, solved, problem, panelOnScreen } = stage;
  const result = solved && (problem || solved.instance === stage.instance) ? solved.result : undefined;
  // Safari copies only during the click itself, so a link that is ready is not awaited.
  const fragment = readyLink(instance) ?? (await linkTo(instance));
  const copied = fragment ? copy(playground + fragment) : "";
  await loadDialogs();
  const shared = { instance, view, result, panelOnScreen, isBehind: Boolean(problem), playground };
  await root.querySelector<ShareDialog>("diskfit-share")?.open(shared, copied);
}
