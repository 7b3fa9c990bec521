// The ways from a tab to its page of the manual and to its lesson. A copy without the site around it has neither.
import { html, nothing } from "lit";
import { isSitePage, siteFile } from "../api/site.js";
import type { Kind } from "../api/types.js";
import { icon } from "../ui/icons.js";
import { button, type Content } from "../ui/parts.js";
import { tabOf } from "../views/index.js";

const MANUAL: Readonly<Record<Kind, string>> = {
  btrfs: "btrfs.html",
  stripes: "btrfs.html#the-bound",
  placement: "placement.html",
  replicas: "replicas.html",
  files: "files.html",
  partitions: "partitions.html",
  align: "partitions.html#one-end-and-libvirt",
};

/** The playground keeps its work while the user reads, and the manual leads back to it. An embed leaves its host open. */
const target = isSitePage ? nothing : "_blank";

/** `about` says where the manual is, for a copy that has none beside it. */
export function helpControl(kind: Kind, about: () => void): Content {
  const page = siteFile(`manual/${MANUAL[kind]}`);
  return page
    ? html`<a class="button is-quiet" href=${page} target=${target} aria-label="Help">${icon("help")}<span>Help</span></a>`
    : button("Help", about, { icon: "help", look: "quiet", name: "Help" });
}

export function lessonLink(kind: Kind): Content {
  const page = siteFile(`learn/${tabOf(kind).kinds[0]}.html`);
  return page ? html`<a href=${page} target=${target}>Learn the idea in five minutes.</a>` : nothing;
}
