// Pools in trouble, with real files. `finding` must be in the result before the plan. Sizes are in GiB.
import { add, mirror, replace } from "./cases.js";
import { GIB, MIB } from "./pool.js";

const one = (size) => ({ disks: [size], data: "single", metadata: "dup" });
const parity = (...disks) => ({ disks, data: "raid6", metadata: "raid1c3" });
const toSingle = [{ convert: { data: "single" } }, { remove: 1 }];

/** The disks go missing, and the pool is written to without them. */
function without(...disks) {
  return (pool) => {
    pool.write(128 * MIB);
    pool.unplug(...disks);
    pool.mount("degraded");
    pool.write(512 * MIB);
  };
}

/** The same, and then the disk is back. */
function away(disk) {
  return (pool) => {
    without(disk)(pool);
    pool.unmount();
    pool.plug(disk);
    pool.mount();
  };
}

/** Files without checksums are overwritten in place while a disk is away, so nothing shows which copy is stale. */
function awayWithoutChecksums(pool) {
  pool.mount("nodatacow");
  const paths = pool.write(256 * MIB);
  pool.unplug(1);
  pool.mount("degraded", "nodatacow");
  pool.overwrite(paths);
  pool.unmount();
  pool.plug(1);
  pool.mount("nodatacow");
}

/** The end of the disk stops working, and a scrub runs into that. */
function failing(disk) {
  return (pool) => {
    pool.write(512 * MIB);
    pool.setSize(disk, 512 * MIB);
    pool.shell('btrfs scrub start -B -r "$MNT" || true');
  };
}

/** All is allocated, the data chunks are more than half empty, and no more metadata fits. */
function outOfMetadata(pool) {
  const files = pool.store(Infinity, 32 * MIB);
  pool.delete(files.filter((_, i) => i % 10 < 6));
  pool.exhaustMetadata();
}

export const TROUBLES = {
  "full-disk-to-mirror": {
    ...one(4),
    prepare: (pool) => pool.store(Infinity, 16 * MIB),
    changes: [add(5), add(5), { convert: { data: "raid1" } }],
  },
  "small-full-mirror": { ...mirror(3, 3), prepare: (pool) => pool.store(Infinity, 16 * MIB), changes: [add(3)] },
  "full-unequal-mirror": { ...mirror(4, 3), prepare: (pool) => pool.store(Infinity, 16 * MIB), changes: [add(6)] },
  "full-unequal-raid6": {
    ...parity(5, 4, 3, 2),
    prepare: (pool) => [256 * MIB, 16 * MIB, MIB].map((step) => pool.store(Infinity, step)),
    changes: [add(6)],
  },
  "came-back-to-pair": { ...mirror(4, 4), prepare: away(1), finding: "was_degraded" },
  "came-back-to-three": { ...mirror(3, 3, 3), prepare: away(2), changes: [{ rejoin: 2 }], finding: "stale_copies" },
  "came-back-in-the-log": { ...mirror(3, 3, 3), prepare: away(2), changes: [{ remove: 0 }], finding: "was_degraded" },
  "came-back-without-checksums": { ...mirror(4, 4), prepare: awayWithoutChecksums, finding: "stale_copies" },
  "came-back-to-raid5": { ...mirror(3, 3, 3), data: "raid5", prepare: away(2), changes: [{ rejoin: 2 }] },
  "came-back-and-replaced": { ...mirror(3, 3, 3), prepare: away(2), changes: [{ rejoin: 2 }, replace(2, 3)] },
  "raid6-without-two": { ...parity(3, 3, 3, 3), prepare: without(1, 2), finding: "degraded" },
  "raid6-without-two-of-five": { ...parity(4, 4, 4, 4, 4), prepare: without(0, 3), finding: "degraded" },
  "degraded-to-one-disk": { ...mirror(4, 4), prepare: without(1), changes: toSingle, finding: "degraded" },
  "degraded-to-two-copies": {
    disks: [4, 4, 4],
    data: "raid1c3",
    metadata: "raid1c3",
    prepare: without(2),
    changes: [{ convert: { data: "raid1" } }, { remove: 2 }],
  },
  "degraded-read-only": {
    ...mirror(4, 4),
    prepare(pool) {
      pool.unplug(0);
      pool.mount("ro", "degraded");
    },
    finding: "degraded",
  },
  "unmounted-with-a-devid-gap": {
    ...mirror(3, 3, 3),
    prepare(pool) {
      pool.shell('btrfs device remove 1 "$MNT"');
      pool.unplug(2);
    },
    finding: "degraded",
  },
  "dropped-out": {
    ...mirror(4, 4, 4),
    prepare(pool) {
      pool.write(512 * MIB);
      pool.setSize(2, 0);
      pool.write(64 * MIB);
    },
    finding: "degraded",
  },
  "read-errors": { ...mirror(3, 3), prepare: failing(1), finding: "device_errors" },
  "failing-disk-leaves-a-pair": { ...mirror(3, 6), prepare: failing(1), changes: toSingle, finding: "device_errors" },
  "sound-disk-leaves-a-pair": { ...mirror(3, 6), prepare: (pool) => pool.write(256 * MIB), changes: toSingle },
  corrupted: {
    ...mirror(3, 3),
    prepare(pool) {
      pool.write(512 * MIB);
      pool.corrupt(1, 400 * MIB, 128 * MIB);
      pool.shell('btrfs scrub start -B -r "$MNT" || true');
    },
    finding: "device_errors",
  },
  "weak-metadata": { ...mirror(3, 3), metadata: "dup", prepare() {}, finding: "weak_metadata" },
  "weak-metadata-under-raid6": { ...parity(3, 3, 3, 3), metadata: "raid1", prepare() {}, finding: "weak_metadata" },
  "paused-conversion": {
    ...mirror(5, 5),
    data: "single",
    prepare(pool) {
      pool.write(1.5 * GIB);
      pool.shell('btrfs balance start --bg -dconvert=raid1 "$MNT"; sleep 0.5; btrfs balance pause "$MNT"');
    },
    finding: "balance_paused",
  },
  "empty-chunks": {
    ...mirror(4, 4, 4),
    prepare(pool) {
      // A conversion allocates a new chunk even for one that is empty.
      const files = pool.store(2 * GIB).join(" ");
      pool.shell(`rm ${files}; sync -f "$MNT"; btrfs balance start -dconvert=single,usage=0 "$MNT"`);
    },
    finding: "empty_chunks",
  },
  "came-back-with-single-system-chunks": {
    ...mirror(4, 4),
    prepare(pool) {
      pool.unplug(1);
      pool.mount("degraded");
      pool.shell('btrfs scrub start -B "$MNT" || true');
      pool.unmount();
      pool.plug(1);
      pool.mount();
    },
    finding: "weak_metadata",
  },
  "mixed-to-mirror": {
    disks: [2],
    data: "single",
    metadata: "single",
    mkfs: ["--mixed"],
    prepare: (pool) => pool.write(600 * MIB),
    changes: [add(2), { convert: { data: "raid1" } }],
  },
  "mixed-with-a-single-system-chunk": {
    disks: [2],
    data: "single",
    metadata: "single",
    mkfs: ["--mixed"],
    prepare(pool) {
      pool.write(600 * MIB);
      const commands = 'btrfs device add "$NEW" "$MNT"; btrfs balance start -dconvert=raid1 -mconvert=raid1 "$MNT"';
      pool.shell(`${commands} || true`, { NEW: pool.attach(2 * GIB) });
    },
    finding: "weak_metadata",
  },
  slack: { ...one(3), prepare: (pool) => pool.setSize(0, 6 * GIB), finding: "slack" },
  "idle-metadata": {
    ...one(4),
    prepare(pool) {
      const folders = Array.from({ length: 190 }, () => pool.storeMetadata());
      for (const step of [256 * MIB, 16 * MIB]) pool.store(Infinity, step);
      pool.delete(folders.filter((_, i) => i % 10 > 0));
    },
    finding: "metadata_idle",
  },
  "metadata-full": { ...one(8), prepare: outOfMetadata, finding: "metadata_full" },
  "small-metadata-full": { ...one(3), prepare: outOfMetadata, finding: "metadata_full" },
  "mirror-metadata-full": { ...mirror(8, 8), prepare: outOfMetadata, finding: "metadata_full" },
};
