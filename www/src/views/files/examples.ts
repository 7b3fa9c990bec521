import type { Generator } from "../../../generated/files.js";
import type { Example } from "../view.js";

const generated = (
  title: string,
  blockSize: number,
  mix: Omit<Generator, "seed">,
  blocks?: number,
): Example<"files"> => ({
  title,
  instance: {
    version: 1,
    kind: "files",
    block_size: blockSize,
    ...(blocks && { blocks }),
    generator: { seed: 1, ...mix },
  },
});

/** The block sizes, file sizes and counts of the five traces in the report that `docs/files.md` credits. */
export const REPORT_MIXES = [
  generated("Files that grow and shrink", 1024, {
    creates: 200,
    accesses: 170,
    extends: 1396,
    shrinks: 1574,
    largest_file: "512 KiB",
  }),
  generated("Written once, read 409,113 times", 1024, { creates: 200, accesses: 409_113, largest_file: "512 KiB" }),
  generated("Shrinking and reading", 1024, { creates: 200, accesses: 1605, shrinks: 833, largest_file: "512 KiB" }),
  generated("Growing files, 2 KiB blocks", 2048, {
    creates: 600,
    accesses: 596,
    extends: 535,
    largest_file: "256 KiB",
  }),
  generated("Growing files, 8-byte blocks", 8, { creates: 600, accesses: 582, extends: 555, largest_file: "1 KiB" }),
] as const;

const LECTURE = `# Three files, side by side
c:250
c:380
c:300
# File 1 is in the way of file 0
e:0:2
# The last byte of file 0
a:0:377
# A delete leaves a hole
d:1
# Too long for that hole
c:600
a:3:599
# More than is free
c:900
sh:3:2
`;

export const examples: readonly [Example<"files">, ...Example<"files">[]] = [
  generated("A disk in everyday use", 1024, {
    creates: 120,
    accesses: 400,
    extends: 80,
    shrinks: 60,
    deletes: 50,
    largest_file: "896 KiB",
  }),
  {
    title: "Ten operations on 32 blocks, for a lecture",
    instance: { version: 1, kind: "files", block_size: 64, blocks: 32, trace: LECTURE },
  },
  ...REPORT_MIXES,
  generated(
    "A million blocks, with deletes",
    4096,
    { creates: 3000, accesses: 10_000, extends: 1500, deletes: 2200, largest_file: "7 MiB" },
    1_000_000,
  ),
];
