import { html } from "lit";
import type { Remedy } from "../../../generated/replicas.js";
import { actions, badge, button, type Content } from "../../ui/parts.js";
import { searchStatus } from "../placement/status.js";
import type { View } from "../view.js";
import { editor } from "./editor.js";
import { examples } from "./examples.js";
import { moves } from "./moves.js";
import { nodesPicture } from "./nodes.js";
import type { ReplicasScene, Spread } from "./scene.js";
import { tables } from "./tables.js";
import { why } from "./why.js";

function status(scene: ReplicasScene, solved: Spread): Content {
  const { optimal, ending } = solved.result;
  const verdict = optimal ? badge("good", "Proved the most even") : "";
  return optimal || ending !== "finished" ? searchStatus(scene, solved, verdict, ending === "out_of_work") : "";
}

const remedyButton = (scene: ReplicasScene, { instance }: Spread, { label, disks, max_moves }: Remedy): Content =>
  button(label, () => scene.edit({ ...instance, ...(disks && { disks }), ...(max_moves !== null && { max_moves }) }));

export const view: View<"replicas"> = {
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
  paste: {
    title: "Paste your cluster’s listing",
    hint: html`OpenSearch or Elasticsearch: the output of <code>_cat/shards?v&bytes=b</code> and
      <code>_cat/allocation?v&bytes=b</code>. Kafka: that of <code>kafka-topics.sh --describe</code> and
      <code>kafka-log-dirs.sh --describe</code>. Or a table with the columns <code>name</code>, <code>size</code> and
      <code>copies</code>.`,
  },
  remedy: ({ code }, scene, solved) =>
    code === "impossible" || code === "not_found"
      ? actions(...solved.result.remedies.map((remedy) => remedyButton(scene, solved, remedy)))
      : undefined,
  editor,
  picture: (scene, solved) => [status(scene, solved), nodesPicture(solved)],
  panels: (scene, solved) => [
    { id: "moves", title: "Moves", draw: () => moves(scene, solved) },
    { id: "tables", title: "Tables", draw: () => tables(solved) },
    { id: "why", title: "Why", draw: () => why(solved) },
  ],
};
