// The flags that change a cluster's nodes, and its moves: as a list, as a script, and as the files that its tool takes.
import type { Disk, Move } from "../../generated/replicas.js";
import { newNode } from "../api/cluster.js";
import { refusal } from "../api/error.js";
import type { Instance, Result } from "../api/types.js";
import { binaryBytes, count, counted } from "../ui/format.js";
import { colorName, rowAt } from "../views/placement/names.js";
import { asProse, type Line, type Text } from "./terminal.js";

export const clusterFlags = {
  "add-node": { type: "string", multiple: true },
  tier: { type: "string" },
  drain: { type: "string", multiple: true },
  "no-racks": { type: "boolean" },
  batch: { type: "string" },
} as const;

export const clusterHelp = [
  "  --add-node NAME[=SIZE][@ZONE]  add a node to a cluster; what is left out is as on the last node",
  "  --tier NAME                the tier of the added nodes, if the cluster has several",
  "  --drain NAME               move every copy off a node; a broker’s NAME may be its id",
  "  --no-racks                 say that the cluster has no racks or zones",
  "  --batch N                  print only the file for batch N of a cluster’s moves, counted from 1",
];

type Cluster = Instance<"replicas">;

/** Kafka's brokers are read as `Broker 4`, and may be called `4`. */
const fullName = ({ system }: Cluster, word: string): string =>
  system === "kafka" && /^\d+$/.test(word) ? `Broker ${word}` : word;

const isCalled = (cluster: Cluster, word: string) => (disk: Disk) =>
  fullName(cluster, disk.name ?? "") === fullName(cluster, word);

/** A node with the plain data role has no tier of its own. */
const tierOf = (disk: Disk): string => disk.tier ?? "data";

/** The node that a new one is like: the last of its tier. */
function lastOfTier({ disks }: Cluster, tier: string | undefined): Disk | undefined {
  const tiers = [...new Set(disks.map(tierOf))];
  if (tier === undefined ? tiers.length > 1 : !tiers.includes(tier)) {
    throw refusal("invalid", `--add-node needs --tier with one of the cluster’s tiers: ${tiers.join(", ")}.`);
  }
  return disks.findLast((disk) => tier === undefined || tierOf(disk) === tier);
}

function withNode(cluster: Cluster, value: string, tier: string | undefined): Cluster {
  const [, name, storage, zone] = /^([^=@]+)(?:=([^=@]+))?(?:@(.+))?$/s.exec(value) ?? [];
  if (!name) throw refusal("invalid", "--add-node takes NAME[=SIZE][@ZONE], such as --add-node es-4=2TB@east.");
  if (cluster.disks.some(isCalled(cluster, name))) {
    throw refusal("invalid", `--add-node ${value}: the cluster has a node of that name already.`);
  }
  if (storage && /^[\d.,\s]+$/.test(storage) && cluster.system) {
    throw refusal("invalid", `--add-node ${value}: give the size a unit, such as ${storage}GiB.`);
  }
  if (!zone && new Set(cluster.disks.map((disk) => disk.zone)).size > 1) {
    throw refusal("invalid", `--add-node ${value}: the cluster has zones, so name one, as in ${value}@ZONE.`);
  }
  const node = {
    ...newNode(cluster, lastOfTier(cluster, tier)),
    name: fullName(cluster, name),
    ...(storage && { storage }),
    ...(zone && { zone }),
  };
  return { ...cluster, disks: [...cluster.disks, node] };
}

function withDrained(cluster: Cluster, word: string): Cluster {
  const isMeant = isCalled(cluster, word);
  if (!cluster.disks.some(isMeant)) throw refusal("invalid", `--drain ${word}: the cluster has no node of that name.`);
  return { ...cluster, disks: cluster.disks.map((disk) => (isMeant(disk) ? { ...disk, drain: true } : disk)) };
}

/** The instance with the flags' changes. */
export function withNodeChanges(
  instance: Instance,
  flags: { "add-node"?: string[]; tier?: string; drain?: string[]; "no-racks"?: boolean },
): Instance {
  if (flags.tier !== undefined && !flags["add-node"]) throw refusal("invalid", "--tier goes with --add-node.");
  const given = (["add-node", "drain", "no-racks"] as const).find((flag) => flags[flag] !== undefined);
  if (!given) return instance;
  if (instance.kind !== "replicas") throw refusal("invalid", `--${given} is for a cluster, and this input is not one.`);
  const grown = (flags["add-node"] ?? []).reduce((cluster, value) => withNode(cluster, value, flags.tier), instance);
  const changed = (flags.drain ?? []).reduce(withDrained, grown);
  return flags["no-racks"] ? { ...changed, no_zones: true } : changed;
}

function moveLines(instance: Cluster, { moves, colors, in_bytes: inBytes }: Result<"replicas">): string[] {
  const name = (node: number) => rowAt(instance.disks, node, "Node").name;
  const route = ({ from, to }: Move) => {
    if (to === null) return `drop the copy on ${name(from ?? 0)}`;
    return from === null ? `a new copy on ${name(to)}` : `${name(from)} to ${name(to)}`;
  };
  return moves.flatMap((move, i) => {
    const size = (inBytes ? binaryBytes : count)(colors[move.color]?.bytes ?? 0);
    const line = `  ${colorName(instance, move.color)}${instance.guessed?.sizes ? "" : ` (${size})`}: ${route(move)}`;
    return move.batch === moves[i - 1]?.batch ? [line] : [`Batch ${move.batch + 1}:`, line];
  });
}

/** The report, the moves, and how to make them. All of it is then a comment, since it may be pasted into a shell. */
export function withMoves(report: Line[], instance: Cluster, result: Result<"replicas">): Text {
  if (result.layout_peak === null) return { lines: report };
  const { advice, gather, findings } = result;
  const lacksRacks = instance.system === "kafka" && findings.some(({ code }) => code === "no_zones");
  const howTo = "To carry this out, add --script >moves.sh to this command, and run sh moves.sh.";
  const paragraphs: Line[][] = [
    moveLines(instance, result),
    gather ? ["This line prints all that diskfit can use:", { command: `  ${gather}` }] : [],
    lacksRacks ? ["If there are no racks, add --no-racks."] : [],
    advice ? [howTo, advice.before, advice.after] : [],
  ];
  const lines = [...report, ...paragraphs.flatMap((paragraph) => (paragraph.length > 0 ? ["", ...paragraph] : []))];
  return advice ? { lines: asProse(lines), isForShell: true } : { lines };
}

export function clusterScript({ script, findings, headline }: Result<"replicas">): string {
  if (script) return script.trimEnd();
  const cause = findings.find(
    ({ code, severity }) => severity !== "note" && ["no_commands", "no_zones"].includes(code),
  );
  throw refusal("invalid", `There is no script to print. ${cause?.message ?? headline.sentence}`);
}

export function batchBody(result: Result, number: string): string {
  const batches = "batches" in result ? result.batches : [];
  const body = batches[Number(number) - 1]?.body;
  if (body) return body.trimEnd();
  const known = counted(batches.length, "batch", "batches");
  throw refusal("invalid", `--batch takes the number of a batch of moves, from 1. This result has ${known}.`);
}
