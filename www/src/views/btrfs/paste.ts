// What the paste box offers. It is drawn before any module has loaded, so it takes its lines from the model's files.
import { html } from "lit";
import gather from "../../../../crate/btrfs/src/gather.txt";
import gatherUnmounted from "../../../../crate/btrfs/src/gather-unmounted.txt";
import { codeBlock } from "../../ui/copy.js";
import { hint } from "../../ui/parts.js";

export const paste = {
  title: "Paste your own pool",
  command: gather.trimEnd(),
  purpose: html`This command prints the pool’s disks, usage and errors, and the kernel’s messages about it. It needs root,
    and changes nothing. Put your pool’s mount point in place of <code>/mnt</code>, at its end.`,
  hint: html`You can also paste any report of btrfs, an error that names it, <code>lsblk</code>, or a list such as “2x4TB + 8TB
    raid1”. Nothing leaves your browser.`,
  extra: [
    hint(html`If the pool will not mount, run this with one of its disks in place of <code>/dev/sdX</code>:`),
    codeBlock({ label: "the line for a pool that will not mount", text: gatherUnmounted.trimEnd() }),
  ],
};
