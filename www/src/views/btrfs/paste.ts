// What the paste box offers. It is drawn before any module has loaded, so it takes its lines from the model's files.
import { html } from "lit";
import gather from "../../../../crate/btrfs/src/gather.txt";
import gatherUnmounted from "../../../../crate/btrfs/src/gather-unmounted.txt";
import { codeBlock } from "../../ui/copy.js";
import { hint } from "../../ui/parts.js";

export const paste = {
  title: "Paste btrfs output",
  command: gather.trimEnd(),
  reminder: "Change the /mnt at its end to your pool’s mount point.",
  hint: html`Put your pool’s mount point in place of <code>/mnt</code>, at the end of the line. The line changes nothing. You
    can also paste any report of btrfs, an error that names it, <code>lsblk</code>, or a list such as “2x4TB + 8TB
    raid1”. Nothing leaves your browser.`,
  extra: [
    hint(html`If the pool will not mount, run this with one of its disks in place of <code>/dev/sdX</code>:`),
    codeBlock({ label: "the line for a pool that will not mount", text: gatherUnmounted.trimEnd() }),
  ],
};
