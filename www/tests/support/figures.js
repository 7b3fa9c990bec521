// Figures of every kind.
import { bundle } from "../../scripts/esbuild.js";

const instance = (kind, fields) => JSON.stringify({ version: 1, kind, ...fields });

/** Ten blocks, each as its options and its text. */
export const TEN = [
  ['caption="Half is stranded" expect="3.99 TB"', "8TB + 2x2TB raid1"],
  ["mode=compact", "8TB + 2TB raid1"],
  ["", instance("stripes", { containers: [9, 3, 2], width: 2 })],
  [
    "",
    instance("placement", {
      disks: [{ storage: 2, load: 4, count: 2 }],
      colors: [3, 2, 1, 1].map((demand) => ({ demand })),
    }),
  ],
  [
    "",
    instance("replicas", {
      disks: [{ storage: 9, load: 9, count: 3 }],
      colors: [5, 4, 3].map((demand) => ({ demand, copies: 2 })),
    }),
  ],
  ["", instance("files", { block_size: 512, blocks: 16, trace: "c:2000\nc:900\ne:0:3" })],
  ["", instance("partitions", { disk: "40 GiB", requests: [{ size: "1 GiB" }, { size: "rest" }] })],
  ["", instance("align", { start: 100, capacity: 618, interval: 512 })],
  ["mode=panel panel=step-through", "4TB + 3TB + 2TB raid1"],
  ["", "12TB + 8TB + 2x4TB raid5"],
];

export const pageOf = (blocks) =>
  `# Mirrors\n\n${blocks.map(([options, text]) => `A few words about it.\n\n\`\`\`diskfit ${options}\n${text}\n\`\`\`\n`).join("\n")}`;

/** The instances in the page's menu of examples. */
export async function examples() {
  const kinds = ["btrfs", "placement", "replicas", "files", "partitions"];
  const sources = await Promise.all(
    kinds.map((kind) => bundle(`views/${kind}/examples.ts`, { format: "esm", platform: "node" })),
  );
  const modules = await Promise.all(
    sources.map((source) => import(`data:text/javascript;base64,${Buffer.from(source).toString("base64")}`)),
  );
  return modules.flatMap(({ examples }) => examples.map(({ instance }) => instance));
}
