// How to carry the plan out: the steps, with the guarded script among them, or bare input for sfdisk or parted.
import { html, nothing } from "lit";
import type { Step } from "../../../generated/partitions.js";
import { codeBlock } from "../../ui/copy.js";
import { download } from "../../ui/download.js";
import { count } from "../../ui/format.js";
import { actions, button, type Content, hint, more, note, segmented } from "../../ui/parts.js";
import type { SolvedTable, State, TableScene } from "./scene.js";

const TOOLS = [
  ["guarded", "Guarded script"],
  ["sfdisk", "sfdisk"],
  ["parted", "parted"],
] as const;

const FILE = "partitions.sh";

function theScript({ script, script_note: explanation }: SolvedTable["result"]): Content {
  return [
    actions(button("Download the script", () => download(FILE, script), { icon: "download", look: "primary" })),
    codeBlock({ label: "the command that runs the script", text: `DISK="$DISK" sh ${FILE}` }),
    hint(`${explanation} If anything is not as planned, it stops and says why.`),
    more("Read the script", codeBlock({ label: "the guarded script", text: script })),
  ];
}

function commandsOf({ prepare, commands }: Step, index: number): Content {
  const code = (text: string, holds = "") =>
    codeBlock({
      label: `step ${index + 1}${holds && `, for ${holds}`}`,
      text: [prepare, text].filter(Boolean).join("\n"),
    });
  if (commands.length === 0) return prepare ? code("") : nothing;
  return commands.map(({ holds, command, is_alternative: isAlternative }) => {
    if (!isAlternative) return code(command);
    return commands.length > 1 ? more(holds, code(command, holds)) : [hint(`${holds}:`), code(command)];
  });
}

function guarded({ result }: SolvedTable): Content {
  if (result.steps.length === 0) return note("info", result.script_note);
  const step = (step: Step, index: number) =>
    html`<li><div class="stack"><p>${step.what}</p>${commandsOf(step, index)}
      ${step.is_script ? theScript(result) : nothing}</div></li>`;
  return [
    note("warning", "A mistake here can destroy data. Back up your files first."),
    html`<ol class="partition-steps">${result.steps.map(step)}</ol>`,
  ];
}

function bare({ result }: SolvedTable, tool: "sfdisk" | "parted"): Content {
  const [mode, explanation] = [result[`${tool}_mode`], result[`${tool}_note`]];
  if (mode === "nothing") return note("info", explanation);
  const file = tool === "sfdisk" ? "partitions.sfdisk" : "parted.sh";
  const command = tool === "sfdisk" ? `sfdisk "$DISK" < ${file}` : `DISK="$DISK" sh ${file}`;
  const disk = `It must have at least ${count(result.sectors)} sectors of ${result.sector_bytes} bytes.`;
  return [
    note("warning", "This checks nothing and saves nothing, so it can destroy data. The guarded script is safer."),
    html`<p>${explanation}</p>`,
    codeBlock({ label: `the ${tool} script`, text: result[`${tool}_script`], file }),
    hint(html`Set <code>DISK</code> to your device or image, and run <code>${command}</code>. ${disk}`),
  ];
}

export function exported(scene: TableScene, solved: SolvedTable): Content {
  const { sfdisk_mode: sfdisk, parted_mode: parted } = solved.result;
  if (sfdisk === "nothing" && parted === "nothing") return guarded(solved);
  const tool = TOOLS.find(([tool]) => tool === scene.state.tool)?.[0] ?? "guarded";
  return [
    segmented<State["tool"]>("Tool", TOOLS, tool, (tool) => scene.setState({ tool })),
    tool === "guarded" ? guarded(solved) : bare(solved, tool),
  ];
}
