import { html } from "lit";
import { codeBlock } from "../../ui/copy.js";
import { count } from "../../ui/format.js";
import { type Content, hint, note, segmented } from "../../ui/parts.js";
import type { SolvedTable, State, TableScene } from "./scene.js";

const TOOLS = [
  ["sfdisk", "sfdisk script"],
  ["parted", "parted commands"],
] as const;

function script({ result }: SolvedTable, tool: State["tool"]): Content {
  const [mode, explanation] = [result[`${tool}_mode`], result[`${tool}_note`]];
  if (mode === "nothing") return note("info", explanation);
  const file = tool === "sfdisk" ? "partitions.sfdisk" : "partitions.sh";
  const command =
    tool === "sfdisk" ? `sfdisk ${mode === "append" ? "--append " : ""}"$DISK" < ${file}` : `DISK="$DISK" sh ${file}`;
  const disk = `It must have at least ${count(result.sectors)} sectors of ${result.sector_bytes} bytes.`;
  return [
    note("warning", "Applying a partition table can destroy data. Check the device twice, and have a backup."),
    html`<p>${explanation}</p>`,
    codeBlock({ label: `the ${tool} script`, text: result[`${tool}_script`], file }),
    hint(html`Set <code>DISK</code> to your device or image, and run <code>${command}</code>. ${disk}`),
  ];
}

export const exported = (scene: TableScene, solved: SolvedTable): Content => [
  segmented<State["tool"]>("Tool", TOOLS, scene.state.tool, (tool) => scene.setState({ tool })),
  script(solved, scene.state.tool),
];
