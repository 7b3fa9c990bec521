// One example of each kind of exercise that courses set.
import type { Instance } from "../../api/types.js";
import type { Example } from "../view.js";

const exercise = (title: string, fields: Omit<Instance<"files">, "version" | "kind">): Example<"files"> => ({
  title,
  instance: { version: 1, kind: "files", ...fields },
});

export const EXERCISES = [
  exercise("Add or remove a block in a file of 100", {
    block_size: 512,
    blocks: 120,
    trace: `c:100 blocks
# Each insert is undone at once
i:0:0
rm:0:0
i:0:50
rm:0:50
i:0:100
rm:0:100
# The panel Sums has the whole table
`,
    view: { methods: ["contiguous", "linked"], step: 4, panel: "sums" },
  }),
  exercise("Why the FAT is kept in memory", {
    block_size: 32,
    blocks: 40,
    in_memory: { fat: false },
    trace: `# Here the FAT is on the disk.
# See Course conventions.
c:30 blocks
a:0:12 blocks
a:0:27 blocks
`,
    view: { methods: ["fat", "linked"] },
  }),
  exercise("Reach a byte through an inode", {
    block_size: 16,
    blocks: 40,
    inode: { direct: 3, single: 1, double: 1, triple: 1 },
    trace: `# A block holds four pointers
c:26 blocks
# Direct, single, triple, double
a:0:20
a:0:90
a:0:400
a:0:270
`,
    view: { methods: ["indexed", "inode"] },
  }),
  exercise("The largest file, and index blocks by level", {
    block_size: "1 KiB",
    blocks: 131_072,
    pointer_bytes: 8,
    inode: { direct: 8, single: 2 },
    trace: "c:45 MB\na:0:30 MB\n",
    view: { methods: ["inode"], panel: "sums" },
  }),
  exercise("The size of a FAT and of a bitmap", {
    block_size: "16 KiB",
    blocks: 1_310_720,
    trace: "c:6 GB\nc:2 GB\n",
    view: { methods: ["fat"], panel: "sums", diskSize: "20 GB", entryBits: "32", copies: "2" },
  }),
  exercise("Bytes wasted in the last block", {
    block_size: 256,
    blocks: 20,
    trace: "c:1020\nc:257\nc:30\n",
    view: { methods: ["contiguous", "linked"], panel: "sums" },
  }),
  exercise("First, best and worst fit on given holes", {
    block_size: 100,
    blocks: 30,
    holes: "1-5, 8-10, 13-20, 24-25",
    compaction: false,
    trace: `# Try the fits in More options
c:2 blocks
c:5 blocks
c:7 blocks
`,
  }),
  exercise("Seeks: one run against many pieces", {
    block_size: "4 KiB",
    blocks: 40,
    holes: "0, 3, 5-6, 9, 12, 15-16, 24-35",
    drive: { seek_ms: 6, rpm: 7500, transfer_rate: "80 MB" },
    trace: "c:8 blocks\nr:0\n",
  }),
];
