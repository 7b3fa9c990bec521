import { html } from "lit";
import type { MethodName } from "../../../generated/files.js";
import type { Content } from "../../ui/parts.js";
import { METHODS, titleOf } from "./names.js";

const RULES: Record<MethodName, string> = {
  contiguous: `A file is one run of blocks, so any block is found by addition. When no hole is large enough, or a file
    cannot grow in place, compaction packs all files together. With compaction off, a growing file is copied to a hole
    that holds all of it, and a request with no such hole is rejected.`,
  fat: `A file is a chain of the lowest free blocks. The pointers are in one table, which takes 4 bytes of the disk for
    each data block. Reaching a file’s block 100 takes 100 hops through the table, which a real system keeps in memory.`,
  linked: `The same chains, but each block holds the 4-byte pointer to the next. There is no table, but the same data
    takes more blocks, and on a real disk every hop is a read.`,
  indexed: `Each file has an index block that lists its data blocks. When that is full, its last pointer leads to
    another. Index blocks are charged to the disk, and each one read is a hop.`,
  extent: `A file is a list of runs, each a start and a length. It grows in place if it can, then in the lowest hole
    that holds the rest, or else in the largest holes. Four extents fit in the directory entry, and more take index
    blocks. Each extent passed over is a hop.`,
};

export const rules = (): Content =>
  METHODS.map((name) => html`<p><strong>${titleOf(name)}.</strong> ${RULES[name]}</p>`);
