// Figures without a page, for the library and the command. lit's server renderer writes out the views' own templates.
import { render } from "@lit-labs/ssr";
import { collectResultSync } from "@lit-labs/ssr/lib/render-result.js";
import { DiskfitError } from "../api/error.js";
import { toJson } from "../api/json.js";
import { performHere } from "../api/local.js";
import type { Instance, Kind } from "../api/types.js";
import { lazyResult, unpacked } from "../api/unpack.js";
import * as btrfs from "../views/tabs/btrfs.js";
import * as files from "../views/tabs/files.js";
import * as partitions from "../views/tabs/partitions.js";
import * as placement from "../views/tabs/placement.js";
import type { View } from "../views/view.js";
import { type Sheet, sheetOf, USUAL_WIDTH } from "./sheet.js";
import { type Run, type Still, stillOf } from "./still.js";
import { THEMES, type Theme } from "./style.js";

const VIEWS: Record<Kind, unknown> = { ...btrfs, ...files, ...partitions, ...placement };
const WIDTHS = { least: 320, most: 4000 };

const run: Run = async (job) => unpacked(job.op, await performHere(job), lazyResult) as never;

export interface FigureOptions {
  width?: number;
  theme?: string;
  isPanelAlone?: boolean;
}

export async function figureOf(given: Instance, options: FigureOptions = {}): Promise<Sheet & Still> {
  const { width = USUAL_WIDTH, theme = "auto", isPanelAlone } = options;
  const refused = (path: string, reason: string) => new DiskfitError({ code: "invalid", path, reason });
  if (!Number.isInteger(width) || width < WIDTHS.least || width > WIDTHS.most)
    throw refused("width", `Use a whole number of pixels, from ${WIDTHS.least} to ${WIDTHS.most}.`);
  if (!THEMES.includes(theme as Theme)) throw refused("theme", "Use light, dark or auto.");
  const instance = await run<Instance>({ op: "check", instance: toJson(given) });
  const still = await stillOf(VIEWS[instance.kind] as View<Kind>, instance, run, { isPanelAlone });
  return { ...still, ...sheetOf(still, { width, theme: theme as Theme }, (sheet) => collectResultSync(render(sheet))) };
}
