import type { Generator } from "../../../generated/files.js";
import type { Instance } from "../../api/types.js";
import type { Example } from "../view.js";
import { EXERCISES } from "./exercises.js";
import { METHODS } from "./names.js";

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
    view: { methods: [...METHODS] },
  },
});

/** The block sizes, file sizes and counts of the five traces in the report that `docs/files.md` credits, in its order. */
export const REPORT_MIXES = [
  generated("growing files, 8-byte blocks", 8, { creates: 600, accesses: 582, extends: 555, largest_file: "1 KiB" }),
  generated("files that grow and shrink", 1024, {
    creates: 200,
    accesses: 170,
    extends: 1396,
    shrinks: 1574,
    largest_file: "512 KiB",
  }),
  generated("written once, read 409,113 times", 1024, { creates: 200, accesses: 409_113, largest_file: "512 KiB" }),
  generated("shrinking and reading", 1024, { creates: 200, accesses: 1605, shrinks: 833, largest_file: "512 KiB" }),
  generated("growing files, 2 KiB blocks", 2048, {
    creates: 600,
    accesses: 596,
    extends: 535,
    largest_file: "256 KiB",
  }),
] as const;

const FIRST_LESSON = `# Three files, side by side
create 280
create 380
create 250
# File 1 is in file 0’s way
extend 0 2
access 0 450
read 0
# A hole, but too short
delete 1
create 850
access 3 620
`;

/** Blocks of 100 bytes keep the arithmetic out of the way. */
const SMALL_DISK = { version: 1, kind: "files", block_size: 100, blocks: 20 } as const;

/** For a quiz, whose seed then replaces the generator's. */
export const EXERCISE = {
  ...SMALL_DISK,
  blocks: 30,
  generator: { seed: 1, creates: 6, accesses: 4, extends: 3, shrinks: 1, deletes: 2, largest_file: 600 },
} satisfies Instance<"files">;

export const examples: readonly [Example<"files">, ...Example<"files">[]] = [
  { title: "A first lecture: contiguous beside FAT", instance: { ...SMALL_DISK, trace: FIRST_LESSON } },
  {
    title: "Index blocks beside extents",
    instance: { ...SMALL_DISK, trace: FIRST_LESSON, view: { methods: ["indexed", "extent"] } },
  },
  ...EXERCISES,
  { title: "A quiz from a seed", instance: { ...EXERCISE, view: { quiz: 1 } } },
  {
    title: "A quiz on reads and writes",
    instance: { ...EXERCISE, view: { quiz: 1, asking: "transfers", methods: ["contiguous", "fat", "linked"] } },
  },
  generated("A disk in everyday use", 1024, {
    creates: 120,
    accesses: 400,
    extends: 80,
    shrinks: 60,
    deletes: 50,
    largest_file: "896 KiB",
  }),
  ...REPORT_MIXES.map(({ title, instance }, i) => ({
    title: `The report’s workload ${i + 1}: ${title}`,
    instance: { ...instance, view: { methods: ["contiguous", "fat"] } },
  })),
  generated(
    "A million blocks, with deletes",
    4096,
    { creates: 3000, accesses: 10_000, extends: 1500, deletes: 2200, largest_file: "7 MiB" },
    1_000_000,
  ),
];
