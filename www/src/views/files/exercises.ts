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
    trace: `create 100 blocks
# Each insert is undone at once
insert 0 0
remove 0 0
insert 0 50
remove 0 50
insert 0 100
remove 0 100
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
create 30 blocks
access 0 12 blocks
access 0 27 blocks
`,
    view: { methods: ["fat", "linked"] },
  }),
  exercise("Reach a byte through an inode", {
    block_size: 16,
    blocks: 40,
    inode: { direct: 3, single: 1, double: 1, triple: 1 },
    trace: `# A block holds four pointers
create 26 blocks
# Direct, single, triple, double
access 0 20
access 0 90
access 0 400
access 0 270
`,
    view: { methods: ["indexed", "inode"] },
  }),
  exercise("The largest file, and index blocks by level", {
    block_size: "1 KiB",
    blocks: 131_072,
    pointer_bytes: 8,
    inode: { direct: 8, single: 2 },
    trace: "create 45 MB\naccess 0 30 MB\n",
    view: { methods: ["inode"], panel: "sums" },
  }),
  exercise("The size of a FAT and of a bitmap", {
    block_size: "16 KiB",
    blocks: 1_310_720,
    trace: "create 6 GB\ncreate 2 GB\n",
    view: { methods: ["fat"], panel: "sums", diskSize: "20 GB", entryBits: "32", copies: "2" },
  }),
  exercise("Bytes wasted in the last block", {
    block_size: 256,
    blocks: 20,
    trace: "create 1020\ncreate 257\ncreate 30\n",
    view: { methods: ["contiguous", "linked"], panel: "sums" },
  }),
  exercise("First, best and worst fit on given holes", {
    block_size: 100,
    blocks: 30,
    holes: "1-5, 8-10, 13-20, 24-25",
    compaction: false,
    trace: `# Try the fits in More options
create 2 blocks
create 5 blocks
create 7 blocks
`,
  }),
  exercise("Seeks: one run against many pieces", {
    block_size: "4 KiB",
    blocks: 40,
    holes: "0, 3, 5-6, 9, 12, 15-16, 24-35",
    drive: { seek_ms: 6, rpm: 7500, transfer_rate: "80 MB" },
    trace: "create 8 blocks\nread 0\n",
  }),
];
