// Sparse images, and the real tools that work on them.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";

export const MIB = 2 ** 20;
const PATH = [process.env.PATH, "/usr/sbin", "/sbin"].join(delimiter);

/** The options of a test that is skipped without these tools. */
export function needs(...tools) {
  const missing = tools.filter((tool) => !PATH.split(delimiter).some((folder) => existsSync(join(folder, tool))));
  return { skip: missing.length > 0 && `${missing.join(" and ")} not installed` };
}

/** A sparse image in a folder of its own, which goes with the test `t`. Commands find it in `$DISK`. */
export function image(t, bytes, sector = 512) {
  const folder = mkdtempSync(join(tmpdir(), "diskfit-"));
  const remove = () => rmSync(folder, { recursive: true, force: true });
  t.after(remove);
  const path = join(folder, "my disk.img");
  writeFileSync(path, "");
  truncateSync(path, bytes);
  const env = { PATH, LC_ALL: "C", DISK: path, PARTED_SECTOR_SIZE: String(sector) };
  const run = (command, input) =>
    execFileSync("sh", ["-c", command], { input, env, cwd: folder, stdio: "pipe" }).toString();
  return {
    path,
    folder,
    run,
    remove,
    files: () => readdirSync(folder),
    bytes: () => readFileSync(path),
    sfdisk: (script) => run('sfdisk --no-reread --no-tell-kernel -q "$DISK"', script),
    /** Runs a guarded script with no terminal. Other options become variables. */
    guarded(script, { shell = "sh", ...variables } = {}) {
      writeFileSync(join(folder, "plan.sh"), script);
      const [program, ...words] = shell.split(" ");
      const options = { env: { ...env, ...variables }, cwd: folder, encoding: "utf8" };
      const { status, stdout, stderr } = spawnSync(program, [...words, "plan.sh"], options);
      return { status, stdout, stderr };
    },
    table() {
      const {
        device: _,
        partitions = [],
        ...header
      } = JSON.parse(run('LC_ALL=C.UTF-8 sfdisk -J "$DISK"')).partitiontable;
      return { header, rows: partitions.map(({ node, ...row }) => ({ number: Number(/\d+$/.exec(node)), ...row })) };
    },
  };
}

export const spansOf = (result) => result.partitions.map(({ number, start, sectors }) => [number, start, sectors]);
export const spansOn = (disk) => disk.table().rows.map(({ number, start, size }) => [number, start, size]);

/** The command that a guarded script printed for putting the old table back. */
export const restoreIn = ({ stdout }) => /^ {2}(DISK=.*restore\.sh')$/m.exec(stdout)[1];
