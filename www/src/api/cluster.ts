// Changes to a cluster's nodes, which the page and the command share.
import type { Disk } from "../../generated/replicas.js";
import type { Instance } from "./types.js";

/** An empty node like the last one. Kafka's commands need an id, so a new broker gets the one after the highest. */
export function newNode({ disks, system }: Instance<"replicas">, last: Disk | undefined = disks.at(-1)): Disk {
  const ids = disks.map(({ name }) => Number(name?.match(/\d+/)?.[0] ?? 0));
  const name = system === "kafka" && { name: `Broker ${Math.max(0, ...ids) + 1}` };
  const { storage = 100, load = 100, zone, tier } = last ?? {};
  return { ...name, storage, load, ...(zone && { zone }), ...(tier && { tier }) };
}
