// A scratch OpenSearch cluster of four small nodes on loopback, in two zones with awareness on.
import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  chownSync,
  cpSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";

/** The last name needs quoting wherever it goes. */
export const ZONES = { node1: "east", node2: "west", node3: "east", 'node "4"': "west" };
const NODES = Object.keys(ZONES);

/** OpenSearch refuses to run as root, so root runs it as `nobody`. */
const USER = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;
/** A small heap, and only the quick compiler: the nodes live for a minute. */
const JAVA_OPTIONS = ["-Xms256m", "-Xmx256m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"];
const START_SECONDS = 300;

/** Ports that are free on loopback now. @param {number} count */
async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

export class Cluster {
  #folder = mkdtempSync(join(tmpdir(), "diskfit-opensearch-"));
  #nodes = [];
  address = "";

  /** @param {string} home The folder that holds OpenSearch's `bin` and `config`. */
  async start(home) {
    const ports = await freePorts(2 * NODES.length);
    this.address = `http://127.0.0.1:${ports[0]}`;
    if (USER) chownSync(this.#folder, USER.uid, USER.gid);
    NODES.forEach((name, i) => {
      this.#launch(home, name, {
        "http.port": ports[2 * i],
        "transport.port": ports[2 * i + 1],
        "discovery.seed_hosts": `127.0.0.1:${ports[1]}`,
      });
    });
    for (let second = 0; second < START_SECONDS; second++) {
      const ended = this.#nodes.find(({ child }) => child.exitCode !== null);
      if (ended) throw new Error(`a node has ended:\n${readFileSync(ended.log, "utf8").slice(-2000)}`);
      const health = await this.json("GET", "_cluster/health?local").catch(() => undefined);
      if (health?.number_of_nodes === NODES.length) return;
      await setTimeout(1000);
    }
    throw new Error(`the cluster did not form in ${START_SECONDS} s`);
  }

  #launch(home, name, ports) {
    const folder = join(this.#folder, name.replace(/\W/g, ""));
    const [config, log] = [join(folder, "config"), join(folder, "output.txt")];
    const settings = {
      "node.name": name,
      "node.attr.zone": ZONES[name],
      "cluster.routing.allocation.awareness.attributes": "zone",
      "network.host": "127.0.0.1",
      "path.data": join(folder, "data"),
      "path.logs": join(folder, "logs"),
      "cluster.initial_cluster_manager_nodes": NODES[0],
      // The shards are tiny, and how full this machine's disk is must not decide the outcome.
      "cluster.routing.allocation.disk.threshold_enabled": false,
      ...ports,
    };
    mkdirSync(config, { recursive: true });
    cpSync(join(home, "config/log4j2.properties"), join(config, "log4j2.properties"));
    writeFileSync(join(config, "jvm.options"), JAVA_OPTIONS.join("\n"));
    writeFileSync(
      join(config, "opensearch.yml"),
      Object.entries(settings)
        .map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`)
        .join(""),
    );
    for (const path of USER ? ["", ...readdirSync(folder, { recursive: true })] : []) {
      chownSync(join(folder, path), USER.uid, USER.gid);
    }
    const output = openSync(log, "w");
    const env = { ...process.env, OPENSEARCH_PATH_CONF: config, OPENSEARCH_TMPDIR: folder };
    const child = spawn(join(home, "bin/opensearch"), { ...USER, cwd: folder, env, stdio: ["ignore", output, output] });
    this.#nodes.push({ child, log, ended: once(child, "exit") });
  }

  /** The reply's text. A body that is no string is sent as JSON. */
  async text(method, path, body) {
    const reply = await fetch(`${this.address}/${path}`, {
      method,
      headers: { "content-type": "application/json" },
      body: typeof body === "object" ? JSON.stringify(body) : body,
    });
    const text = await reply.text();
    if (!reply.ok) throw new Error(`${method} ${path}: ${text}`);
    return text;
  }

  async json(method, path, body) {
    return JSON.parse(await this.text(method, path, body));
  }

  /** Waits until every copy is in place and none is moving. */
  async settle() {
    await this.text("GET", "_cluster/health?wait_for_status=green&wait_for_no_relocating_shards&timeout=120s");
  }

  async destroy() {
    for (const { child } of this.#nodes) child.kill("SIGKILL");
    await Promise.allSettled(this.#nodes.map(({ ended }) => ended));
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
