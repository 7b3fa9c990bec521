import { html } from "lit";
import type { MethodName } from "../../../generated/files.js";
import type { Content } from "../../ui/parts.js";
import { METHODS, titleOf } from "./names.js";

export const RULES: Record<MethodName, string> = {
  contiguous: `A file is one run of blocks, so any block is found by addition. A new file goes at the start of a hole
    that is long enough: under first fit, the lowest. When there is none, or a file cannot grow where it is, compaction
    slides all files towards block 0 in their order, and leaves the room after the file that needs it. With compaction
    off, a growing file is copied to a hole that holds all of it, and a request with no such hole is rejected.`,
  fat: `A file is a chain of the lowest free blocks. A table at the end of the disk gives each block’s next one, and
    takes 4 bytes for each. The directory names the first block, so reaching a file’s block 3, counted from 0, takes 3
    hops. A real system keeps the table in memory.`,
  linked: `A file is a chain of the lowest free blocks, and each block keeps 4 bytes for the number of the next. There is
    no table, but the same data may take more blocks. Reaching a file’s block 3, counted from 0, takes 3 hops, and on a
    real disk each is a read.`,
  indexed: `Each file has an index block that lists its data blocks, at 4 bytes each. When that is full, its last entry
    leads to another. Index blocks take the lowest free blocks, and then the data does. Each index block read is a hop.`,
  extent: `A file is a list of extents, each a start and a length. It grows where it is as far as it can. The rest goes
    in the lowest hole that holds it all; while there is none, it fills the largest. Four extents fit in the directory,
    and more take index blocks. Each extent passed over is a hop.`,
};

export const rules = (): Content =>
  METHODS.map((name) => html`<p><strong>${titleOf(name)}.</strong> ${RULES[name]}</p>`);
