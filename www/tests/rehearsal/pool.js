// A scratch btrfs pool on loop devices. It touches no device but those that it has attached to its own sparse files.
import { execFileSync, spawnSync } from "node:child_process";
import { createHash, randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const [MIB, GIB] = [2 ** 20, 2 ** 30];

const GATHER = fs.readFileSync(new URL("../../../crate/btrfs/src/gather.txt", import.meta.url), "utf8");

const run = (program, args, env) =>
  execFileSync(program, args, {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
    env: { ...process.env, LC_ALL: "C", ...env },
  });

const digest = (bytes) => createHash("sha1").update(bytes).digest("hex");

export class Pool {
  #folder = fs.mkdtempSync(join(tmpdir(), "diskfit-rehearsal-"));
  /** The loop device of each image, while it is attached. */
  #loops = [];
  #began =
    Number(
      /^\[ *([\d.]+)\].*\s*$(?![\s\S])/m.exec(spawnSync("dmesg", { encoding: "utf8", maxBuffer: GIB }).stdout)?.[1],
    ) + 1e-6;
  #files = 0;
  #checksums = new Map();
  path = join(this.#folder, "mnt");

  /** Sizes are in GiB. */
  create({ disks, data, metadata, mkfs = [] }) {
    fs.mkdirSync(this.path);
    const loops = disks.map((size) => this.attach(size * GIB));
    run("mkfs.btrfs", ["-q", "-K", "-d", data, "-m", metadata, ...mkfs, ...loops]);
    this.mount();
    this.write(32 * MIB);
  }

  #image = (disk) => join(this.#folder, `image${disk}`);

  attach(size) {
    const disk = this.#loops.push(undefined) - 1;
    fs.writeFileSync(this.#image(disk), "");
    fs.truncateSync(this.#image(disk), size);
    return this.plug(disk);
  }

  plug(disk) {
    this.#loops[disk] = run("losetup", ["--find", "--show", this.#image(disk)]).trim();
    return this.#loops[disk];
  }

  /** Unmounts the pool first. */
  unplug(...disks) {
    this.unmount();
    for (const disk of disks) {
      spawnSync("btrfs", ["device", "scan", "--forget", this.#loops[disk]]);
      run("losetup", ["--detach", this.#loops[disk]]);
      this.#loops[disk] = undefined;
    }
  }

  /** Changes a disk's size under the running pool. Whatever lay beyond the new end fails to read. */
  setSize(disk, size) {
    fs.truncateSync(this.#image(disk), size);
    run("losetup", ["--set-capacity", this.#loops[disk]]);
  }

  /** Overwrites part of a disk while the pool is unmounted. */
  corrupt(disk, offset, length) {
    this.unmount();
    const device = fs.openSync(this.#loops[disk], "r+");
    fs.writeSync(device, randomBytes(length), 0, length, offset);
    fs.fsyncSync(device);
    fs.closeSync(device);
    this.mount();
  }

  /** The attached disks that bear a btrfs signature, which a disk loses when it leaves the pool. */
  members() {
    const isMember = (loop) => loop && spawnSync("blkid", ["-p", "-n", "btrfs", loop]).status === 0;
    return this.#loops.flatMap((loop, disk) => (isMember(loop) ? [disk] : []));
  }

  pathOf = (disk) => this.#loops[disk];

  isMounted = () => spawnSync("mountpoint", ["-q", this.path]).status === 0;

  mount(...options) {
    this.unmount();
    const loops = this.members().map(this.pathOf);
    run("btrfs", ["device", "scan", ...loops]);
    run("mount", ["-t", "btrfs", "-o", ["nodiscard", ...options].join(), loops[0], this.path]);
  }

  unmount() {
    if (this.isMounted()) run("umount", [this.path]);
  }

  /** Runs a command as a plan prints it. */
  shell = (command, variables) => run("sh", ["-c", command], { ...variables, MNT: this.path });

  sync() {
    // Freed space comes back one commit later.
    for (let i = 0; i < 2; i++) spawnSync("btrfs", ["filesystem", "sync", this.path]);
  }

  usage() {
    this.sync();
    return run("btrfs", ["filesystem", "usage", "-b", this.path]);
  }

  /** What a user would paste. An unmounted pool offers only `filesystem show`. */
  report() {
    if (!this.isMounted()) return run("btrfs", ["filesystem", "show", this.pathOf(this.members()[0])]);
    this.sync();
    const output = this.shell(GATHER.replace(/^sudo /, "").replace(/\/mnt\s*$/, '"$MNT"'));
    // Loop devices are used again, so the log also has the messages of earlier pools.
    return output.replace(/^\[ *([\d.]+)\].*\n/gm, (line, time) => (Number(time) < this.#began ? "" : line));
  }

  #newPath = () => join(this.path, `file${this.#files++}`);

  /** Writes files of random bytes, and remembers their checksums. Gives their paths. */
  write(total, step = 16 * MIB) {
    const paths = Array.from({ length: Math.ceil(total / step) }, this.#newPath);
    for (const path of paths) {
      const bytes = randomBytes(step);
      fs.writeFileSync(path, bytes);
      this.#checksums.set(path, digest(bytes));
    }
    this.sync();
    return paths;
  }

  overwrite(paths) {
    for (const path of paths) {
      const bytes = randomBytes(fs.statSync(path).size);
      fs.writeFileSync(path, bytes, { flag: "r+" });
      this.#checksums.set(path, digest(bytes));
    }
    this.sync();
  }

  delete(paths) {
    for (const path of paths) {
      fs.rmSync(path, { recursive: true });
      this.#checksums.delete(path);
    }
    this.sync();
  }

  /** Preallocates files of `step` bytes, which is quick, up to `total` or until one does not fit. Gives their paths. */
  store(total, step = 256 * MIB) {
    const paths = [];
    for (let stored = 0; stored < total; stored += step) {
      const path = this.#newPath();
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

  /** Makes a folder of long symbolic links, which take about 5 MiB of metadata. Gives its path. */
  storeMetadata() {
    const folder = this.#newPath();
    fs.mkdirSync(folder);
    for (let i = 0; i < 1000; i++) fs.symlinkSync("x".repeat(4000), join(folder, String(i)));
    return folder;
  }

  /** Writes files so small that they live in metadata, until one does not fit. */
  exhaustMetadata() {
    const bytes = randomBytes(2000);
    try {
      for (;;) fs.writeFileSync(this.#newPath(), bytes);
    } catch (error) {
      if (error.code !== "ENOSPC") throw error;
    }
  }

  /** How many of the written files read back changed, or not at all. */
  damaged() {
    const isWhole = ([path, checksum]) => {
      try {
        return digest(fs.readFileSync(path)) === checksum;
      } catch {
        return false;
      }
    };
    return [...this.#checksums].filter((file) => !isWhole(file)).length;
  }

  destroy() {
    this.unplug(...this.#loops.flatMap((loop, disk) => (loop ? [disk] : [])));
    fs.rmSync(this.#folder, { recursive: true });
  }
}
