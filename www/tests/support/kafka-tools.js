// Stands in for three of Kafka's tools, with the sentences and exit statuses of their source. The first argument is the
// tool, and STATE names a JSON file: { live, replicas, leaders, moving, executed, refuses, cancelled }.
import { readFileSync, writeFileSync } from "node:fs";

const [tool, ...words] = process.argv.slice(2);
const state = JSON.parse(readFileSync(process.env.STATE, "utf8"));
const entriesOf = (option) => JSON.parse(readFileSync(words[words.indexOf(option) + 1], "utf8")).partitions;
const nameOf = ({ topic, partition }) => `${topic}-${partition}`;

function refuse(message) {
  console.log(message);
  process.exitCode = 1;
}

function execute(entries) {
  const unknown = entries.flatMap(({ replicas }) => replicas).find((id) => !state.live.includes(id));
  state.executed++;
  if (Object.keys(state.moving).length > 0)
    return refuse("Cannot execute because there is an existing partition assignment.");
  if (unknown !== undefined) return refuse(`Unknown broker id ${unknown}`);
  if (state.executed === state.refuses) return refuse("Error reassigning partition(s):");
  state.moving = Object.fromEntries(entries.map((entry) => [nameOf(entry), entry.replicas]));
  console.log(`Successfully started partition reassignments for ${entries.map(nameOf)}`);
}

/** A reassignment is in progress for one call, and then ends. One that is `cancelled` ends where it began. */
function verify(entries) {
  console.log("Status of partition reassignment:");
  for (const entry of entries) {
    const [name, now] = [nameOf(entry), String(state.replicas[nameOf(entry)])];
    if (name in state.moving) console.log(`Reassignment of partition ${name} is still in progress.`);
    else if (now === String(entry.replicas)) console.log(`Reassignment of partition ${name} is completed.`);
    else
      console.log(
        `There is no active reassignment of partition ${name}, but replica set is ${now} rather than ${entry.replicas}.`,
      );
  }
  if (state.executed !== state.cancelled) Object.assign(state.replicas, state.moving);
  state.moving = {};
}

if (tool === "broker-api-versions") {
  for (const id of state.live)
    console.log(`k${id}:9092 (id: ${id} rack: null) -> (\n\tProduce(0): 0 to 11 [usable: 11]\n)`);
} else if (tool === "leader-election") {
  for (const name of entriesOf("--path-to-json-file").map(nameOf)) state.leaders[name] = state.replicas[name][0];
} else if (words.includes("--list")) {
  console.log(
    Object.keys(state.moving).length > 0 ? "Current partition reassignments:" : "No partition reassignments found.",
  );
} else {
  (words.includes("--execute") ? execute : verify)(entriesOf("--reassignment-json-file"));
}
writeFileSync(process.env.STATE, JSON.stringify(state));
