// A scratch btrfs pool on loop devices. It touches no device but those that it has attached to its own sparse files.
import { execFileSync, spawnSync } from "node:child_process";
import { createHash, randomBytes } from "node:crypto";
import { mkdirSync, mkdtempSync, readFileSync, rmdirSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const [MIB, GIB] = [2 ** 20, 2 ** 30];

const run = (program, args, env) =>
  execFileSync(program, args, {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
    env: { ...process.env, LC_ALL: "C", ...env },
  });

const digest = (bytes) => createHash("sha256").update(bytes).digest("hex");

export class Pool {
  #folder = mkdtempSync(join(tmpdir(), "diskfit-rehearsal-"));
  #loops = [];
  #isMounted = false;
  #files = 0;
  #witness;
  path = join(this.#folder, "mnt");

  /** Sizes are in GiB. */
  create({ disks, data, metadata }) {
    mkdirSync(this.path);
    run("mkfs.btrfs", ["-q", "-K", "-d", data, "-m", metadata, ...disks.map((size) => this.attach(size * GIB))]);
    this.#mount();
    // Preallocated files hold no bytes to compare, so one file has real ones.
    const bytes = randomBytes(32 * MIB);
    writeFileSync(join(this.path, "witness"), bytes);
    this.#witness = digest(bytes);
  }

  attach(size) {
    // btrfs takes two loop devices whose files had one name for the same device.
    const image = join(this.#folder, `image${this.#files++}`);
    writeFileSync(image, "");
    try {
      truncateSync(image, size);
      this.#loops.push(run("losetup", ["--find", "--show", image]).trim());
    } finally {
      // The loop device keeps it alive, and its space is freed when that is detached.
      rmSync(image);
    }
    return this.#loops.at(-1);
  }

  #mount(...options) {
    // A disk that has left the pool has lost its signature.
    const device = this.#loops.find((loop) => spawnSync("blkid", ["-p", "-n", "btrfs", loop]).status === 0);
    run("mount", ["-t", "btrfs", "-o", ["nodiscard", ...options].join(), device, this.path]);
    this.#isMounted = true;
  }

  #unmount() {
    if (this.#isMounted) run("umount", [this.path]);
    this.#isMounted = false;
  }

  /** Runs a command as a plan prints it. */
  shell = (command, variables) => run("sh", ["-c", command], { ...variables, MNT: this.path });

  usage() {
    // Freed space comes back one commit later.
    for (let i = 0; i < 2; i++) run("btrfs", ["filesystem", "sync", this.path]);
    return run("btrfs", ["filesystem", "usage", "-b", this.path]);
  }

  /** Preallocates files of `step` bytes, up to `total` or until one does not fit. Gives their paths. */
  store(total, step = 256 * MIB) {
    const paths = [];
    for (let stored = 0; stored < total; stored += step) {
      const path = join(this.path, `file${this.#files++}`);
      try {
        run("fallocate", ["-l", String(step), path]);
      } catch (error) {
        if (/No space left/.test(error.stderr)) break;
        throw error;
      }
      paths.push(path);
    }
    return paths;
  }

  /** Writes files so small that they live in metadata, until one does not fit. */
  exhaustMetadata() {
    const bytes = randomBytes(2000);
    try {
      for (;;) writeFileSync(join(this.path, `file${this.#files++}`), bytes);
    } catch (error) {
      if (error.code !== "ENOSPC") throw error;
    }
  }

  loseDisk(index) {
    this.#unmount();
    const [loop] = this.#loops.splice(index, 1);
    run("btrfs", ["device", "scan", "--forget", loop]);
    run("losetup", ["--detach", loop]);
    this.#mount("degraded");
  }

  /** Whether the pool mounts afresh with all its disks, and the file with real bytes reads back the same. */
  isIntact() {
    this.#unmount();
    this.#mount();
    return digest(readFileSync(join(this.path, "witness"))) === this.#witness;
  }

  destroy() {
    this.#unmount();
    for (const loop of this.#loops.splice(0)) run("losetup", ["--detach", loop]);
    rmSync(this.path, { recursive: true, force: true });
    rmdirSync(this.#folder);
  }
}
