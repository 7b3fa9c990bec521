// An emulated Linux with device-mapper, for steps that need a kernel of their own. It has no network. It sees its sparse
// disks, a scratch folder, and this machine's /usr, read-only, so it runs the tools that are installed here.
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { inRoot } from "../../scripts/shell.js";

export const PACKAGES =
  "qemu-system-x86 cpio kmod lvm2 thin-provisioning-tools cryptsetup-bin mdadm xfsprogs btrfs-progs cloud-guest-utils";

const BOOT = inRoot("target/guest");
const MODULES = "virtio_pci virtio_blk 9pnet_virtio 9p crc32c_generic xts dm-crypt dm-thin-pool raid1 ext4 xfs btrfs";
const MOST_MINUTES = 10;

/** The first process. It ends in a shell that takes its commands from the serial port. */
const INIT = `#!/busybox sh
alias mount='/busybox mount'
mount -t devtmpfs none /dev && mount -t proc none /proc && mount -t sysfs none /sys
while read -r module; do /busybox insmod "/modules/$module"; done </modules/order
mount -t 9p -o trans=virtio,msize=524288,cache=loose,ro usr /usr
mount -t 9p -o trans=virtio scratch /scratch
export PATH=/usr/bin:/usr/sbin DM_DISABLE_UDEV=1
ln -s /proc/self/fd /dev/fd && ln -s fd/0 /dev/stdin && ln -s /proc/mounts /etc/mtab
cd /scratch && stty -echo && echo '@ 0' && exec /usr/bin/sh +i
`;

/** Unpacks Debian's kernel and BusyBox without installing them, and builds the guest's first file system. */
export function prepare() {
  if (existsSync(join(BOOT, "initrd"))) return;
  rmSync(BOOT, { recursive: true, force: true });
  mkdirSync(join(BOOT, "root/etc/lvm"), { recursive: true });
  writeFileSync(join(BOOT, "root/init"), INIT, { mode: 0o755 });
  writeFileSync(
    join(BOOT, "root/etc/lvm/lvm.conf"),
    "activation {\nudev_rules = 0\nudev_sync = 0\nmonitoring = 0\n}\n",
  );
  const script = `set -e
    kernel=$(apt-cache show --no-all-versions linux-image-amd64 | sed -n 's/^Depends: \\(linux-image[^ ]*\\).*/\\1/p')
    apt-get -qq download "$kernel" busybox-static
    for package in *.deb; do dpkg-deb --extract "$package" packages; done
    release=\${kernel#linux-image-}
    mv packages/boot/vmlinuz-* kernel
    depmod --basedir packages "$release"
    cd root
    mkdir -p dev proc sys usr scratch tmp modules run/lock run/cryptsetup run/udev/data
    for folder in bin sbin lib lib64; do ln -s "usr/$folder" .; done
    cp ../packages/bin/busybox .
    cp -a /etc/alternatives etc
    modprobe --dirname ../packages --set-version "$release" --show-depends --all ${MODULES} |
      awk '$1 == "insmod" && !seen[$2]++ { print $2 }' |
      while read -r module; do cp "$module" modules && basename "$module"; done >modules/order
    find . | cpio --quiet --create --format newc >../initrd.part
    cd .. && rm -r root packages *.deb && mv initrd.part initrd`;
  execSync(script, { cwd: BOOT, stdio: ["ignore", "ignore", "inherit"] });
}

export class Guest {
  folder = mkdtempSync(join(tmpdir(), "diskfit-guest-"));
  #machine;
  #lines;

  /** Each disk has the `mib` that it had when its `table` was written, and may have been enlarged `to` more. */
  async start(disks) {
    const drives = disks.flatMap(({ mib, table, to = mib }, i) => {
      const image = join(this.folder, `disk-${i}`);
      writeFileSync(image, "");
      truncateSync(image, mib * 2 ** 20);
      if (table) execSync(`sfdisk --quiet disk-${i}`, { cwd: this.folder, input: table });
      truncateSync(image, to * 2 ** 20);
      return ["-drive", `if=virtio,format=raw,file=${image}`];
    });
    const share = (path, tag, more = "") => [
      "-virtfs",
      `local,security_model=none,path=${path},mount_tag=${tag}${more}`,
    ];
    const options = [
      ...["-nic", "none", "-m", "768", "-display", "none", "-serial", "stdio", "-no-reboot"],
      ...[
        "-kernel",
        join(BOOT, "kernel"),
        "-initrd",
        join(BOOT, "initrd"),
        "-append",
        "console=ttyS0 loglevel=0 panic=-1",
      ],
      ...[...drives, ...share("/usr", "usr", ",readonly=on"), ...share(this.folder, "scratch")],
    ];
    this.#machine = spawn("qemu-system-x86_64", options, {
      stdio: ["pipe", "pipe", "inherit"],
      timeout: MOST_MINUTES * 60_000,
    });
    this.#lines = createInterface(this.#machine.stdout)[Symbol.asyncIterator]();
    await this.#status();
  }

  /** Waits for the line with which the guest reports an exit status. */
  async #status() {
    for (let line = await this.#lines.next(); !line.done; line = await this.#lines.next()) {
      const status = /@ (\d+)\s*$/.exec(line.value)?.[1];
      if (status) return Number(status);
    }
    throw new Error("the guest has stopped");
  }

  /** Gives text to a shell whose input is no terminal. A failure is for the caller to judge. */
  async attempt(text) {
    writeFileSync(join(this.folder, "input"), text);
    this.#machine.stdin.write('sh input </dev/null >output 2>&1; echo "@ $?"\n');
    const status = await this.#status();
    return { status, output: readFileSync(join(this.folder, "output"), "utf8") };
  }

  /** Runs commands that must all succeed, and gives what they print. */
  async run(text) {
    const { status, output } = await this.attempt(`set -e\n${text}`);
    if (status !== 0) throw new Error(`${text}\n${output}`);
    return output;
  }

  async stop() {
    if (this.#machine?.kill("SIGKILL")) await once(this.#machine, "close");
    rmSync(this.folder, { recursive: true });
  }
}
