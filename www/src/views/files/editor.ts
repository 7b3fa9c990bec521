import { nothing } from "lit";
import type { Generator, Solution, Spelling } from "../../../generated/files.js";
import type { Solved } from "../../api/types.js";
import { download } from "../../ui/download.js";
import { type Binding, checkField, fieldRow, numberField, selectField, sizeField, textField } from "../../ui/fields.js";
import { binaryBytes, counted } from "../../ui/format.js";
import { actions, button, type Content, group, hint, more, segmented } from "../../ui/parts.js";
import { SMALL_DISK } from "./blocks.js";
import { builder } from "./builder.js";
import { conventions } from "./conventions.js";
import { EXERCISE } from "./examples.js";
import { capitalised } from "./names.js";
import { isUnderWay } from "./progress.js";
import { currentLine } from "./questions.js";
import type { FilesScene } from "./state.js";
import { traceField } from "./trace-field.js";

const FITS = [
  [undefined, "The lowest (first fit)"],
  ["best", "The smallest (best fit)"],
  ["worst", "The largest (worst fit)"],
  ["next", "The next one along (next fit)"],
] as const;

const IDS = [
  [undefined, "Every create, even a rejected one"],
  ["accepted", "Accepted creates only"],
] as const;

const traceOf = async (scene: FilesScene, spelling: Spelling): Promise<string | undefined> =>
  scene.instance.trace ?? scene.request("text", { spelling });

/** A workload in proportion to the disk: on one small enough for a lecture, few enough operations to follow. */
function generatorFor(result?: Solution): Generator {
  const isSmall = result && result.blocks <= SMALL_DISK;
  const mix = isSmall ? EXERCISE.generator : { creates: 60, accesses: 100, extends: 40, shrinks: 40, deletes: 40 };
  const largest = result && binaryBytes(Math.ceil(result.disk_bytes / (isSmall ? 5 : 16))).replace(/\s/, " ");
  return { ...mix, seed: 1, largest_file: largest ?? "64 KiB" };
}

async function switchTo(source: "generator" | "trace", scene: FilesScene, result?: Solution): Promise<void> {
  const { trace, generator, ...settings } = scene.instance;
  if (source === "trace" && generator) {
    const { kept } = scene.state;
    const text = kept || (result ? await traceOf(scene, "words") : "");
    if (!kept) scene.setState({ written: text });
    if (text !== undefined) scene.edit({ ...settings, trace: text });
  } else if (source === "generator" && !generator) {
    scene.setState({ kept: trace && trace !== scene.state.written ? trace : undefined });
    scene.edit({ ...settings, generator: generatorFor(result) });
  }
}

/** The name carries the block size, which the text does not. */
async function save(scene: FilesScene, { block_bytes: block, operations }: Solution): Promise<void> {
  const trace = await traceOf(scene, "letters");
  if (trace !== undefined) download(`input_${block}_${operations}.txt`, trace);
}

/** KB is 1,024 bytes in this tab, as in its traces. An instance reads it as 1,000, so it is stored as KiB. */
function blockSize(scene: FilesScene): Binding {
  const binding = scene.bind("block_size");
  const set = (size: unknown) =>
    binding.set(
      typeof size === "string" ? size.replace(/([km])b\s*$/i, (_, prefix) => `${prefix.toUpperCase()}iB`) : size,
    );
  return { ...binding, set };
}

function generatorFields(scene: FilesScene): Content {
  const amount = (key: string) => numberField(capitalised(key), scene.bind(`generator.${key}`), { placeholder: "0" });
  return [
    fieldRow(numberField("Creates", scene.bind("generator.creates")), amount("accesses")),
    fieldRow(amount("extends"), amount("shrinks")),
    fieldRow(amount("deletes"), numberField("Seed", scene.bind("generator.seed"))),
    sizeField("Largest file", scene.bind("generator.largest_file"), { unit: "KiB" }),
  ];
}

export function editor(scene: FilesScene, latest: Solved<"files"> | undefined): Content {
  const solved = latest && !isUnderWay(latest.result) ? latest : undefined;
  const result = solved?.result;
  const isTrace = !scene.instance.generator;
  const sources = [
    ["trace", "Trace"],
    ["generator", "Generated"],
  ] as const;
  const clear = () => scene.edit({ ...scene.instance, trace: "" });
  return [
    group("Disk", [
      fieldRow(
        sizeField("Block size", blockSize(scene), { unit: "B" }),
        numberField("Blocks", scene.bind("blocks"), { placeholder: "32768" }),
      ),
      result &&
        hint(
          `${counted(result.blocks, "block")} of ${binaryBytes(result.block_bytes)}: ${binaryBytes(result.disk_bytes)}`,
        ),
    ]),
    group("Workload", [
      segmented("Workload source", sources, isTrace ? "trace" : "generator", (to) => switchTo(to, scene, result)),
      isTrace ? traceField(scene, solved && currentLine(scene, solved)) : generatorFields(scene),
      actions(
        result && button("Save trace", () => save(scene, result), { icon: "download" }),
        isTrace ? button("Empty the trace", clear, { look: "quiet" }) : nothing,
      ),
    ]),
    isTrace ? builder(scene, result?.block_bytes ?? 512) : nothing,
    conventions(scene),
    more("More options", [
      textField("Free blocks at the start", scene.bind("holes"), {
        placeholder: scene.instance.holes === "" ? "none" : "all",
        hint: "Such as 0-5, 9. Other files hold the rest.",
      }),
      group("Contiguous allocation", [
        selectField("Hole for a new file", scene.bind("fit"), FITS),
        checkField("Compact the disk to make room", scene.bind("compaction"), true),
      ]),
      selectField("File numbers go to", scene.bind("ids"), IDS),
    ]),
  ];
}
