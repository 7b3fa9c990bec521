import { html } from "lit";
import gatherKafka from "../../../../crate/replicas/src/read/gather-kafka.txt";
import gatherOpenSearch from "../../../../crate/replicas/src/read/gather-opensearch.txt";
import type { Remedy } from "../../../generated/replicas.js";
import { codeBlock } from "../../ui/copy.js";
import { actions, button, type Content, hint, more } from "../../ui/parts.js";
import { searchStatus } from "../placement/status.js";
import type { View } from "../view.js";
import { editor } from "./editor.js";
import { examples } from "./examples.js";
import { moves } from "./moves.js";
import { hasHandles, nodesPicture, withDemands } from "./nodes.js";
import type { ReplicasScene, Spread, State } from "./scene.js";
import { tables } from "./tables.js";
import { why } from "./why.js";

const remedyButton = (scene: ReplicasScene, { instance }: Spread, { label, disks, max_moves }: Remedy): Content =>
  button(label, () => scene.edit({ ...instance, ...(disks && { disks }), ...(max_moves !== null && { max_moves }) }));

const remedyButtons = (scene: ReplicasScene, solved: Spread): Content =>
  actions(...solved.result.remedies.map((remedy) => remedyButton(scene, solved, remedy)));

const REMEDIES: Partial<Record<string, (scene: ReplicasScene, solved: Spread) => Content>> = {
  impossible: remedyButtons,
  not_found: remedyButtons,
  no_zones: (scene, { instance }) =>
    button(`There are no ${instance.system === "kafka" ? "racks" : "zones"}`, () => scene.bind("no_zones").set(true)),
  nodes_down: (scene, { instance }) => {
    const disks = instance.disks.map((disk) => (disk.down ? { ...disk, drain: true } : disk));
    return button("Drain what is down", () => scene.edit({ ...instance, disks }));
  },
};

const kafkaLine = more("The line to run for Kafka", [
  codeBlock({ label: "the line for Kafka", text: gatherKafka.trimEnd() }),
  hint("Set BROKER to a broker’s host:port, if that is not localhost:9092."),
]);

export const view: View<"replicas", State> = {
  kind: "replicas",
  title: "Replicas",
  about:
    "Which node should hold which copy of each shard or partition, for the lowest peak? And which few moves get there from today’s layout?",
  terms: {
    peak: "the load on the busiest node, for its size",
    layout: "which node holds which copy",
  },
  examples,
  initialState: {},
  fleeting: ["removing"],
  paste: {
    title: "Paste your cluster’s listings",
    command: gatherOpenSearch.trimEnd(),
    purpose:
      "This command asks OpenSearch or Elasticsearch for its nodes, shards and settings, and changes nothing. Set CLUSTER to the address, if that is not localhost:9200.",
    hint: html`Paste any of those listings, at once or one after another, with or without <code>?v</code>, or as JSON. For Kafka
      also <code>kafka-cluster.sh list-endpoints</code>, and the JSON of <code>kafka-reassign-partitions.sh</code>. Or a
      table with the columns <code>name</code>, <code>size</code> and <code>copies</code>.`,
  },
  remedy: ({ code }, scene, solved) => REMEDIES[code]?.(scene, solved),
  editor: (scene, solved) => [kafkaLine, editor(scene, solved)],
  picture: (scene, solved) => {
    const search = searchStatus(scene, solved, solved.result.ending === "out_of_work");
    // It comes and goes during a drag, so it stands under any knobs.
    return hasHandles(scene, solved) ? [withDemands(scene, solved), search] : [search, nodesPicture(solved)];
  },
  panels: (scene, solved) => [
    { id: "moves", title: "Moves", draw: () => moves(scene, solved) },
    { id: "tables", title: "Tables", draw: () => tables(solved) },
    { id: "why", title: "Why", draw: () => why(solved) },
  ],
};
