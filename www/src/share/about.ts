// The About dialog.
import { html, nothing, type TemplateResult } from "lit";
import { siteFile } from "../api/site.js";
import { define, Part } from "../ui/define.js";
import { group, hint } from "../ui/parts.js";
import { dialog } from "./modal.js";

const PAGES = [
  ["btrfs", "btrfs pools"],
  ["btrfs-plans", "Changing a pool"],
  ["placement", "Placement"],
  ["replicas", "Replicas"],
  ["files", "Files"],
  ["partitions", "Partitions"],
  ["embedding", "Embedding"],
  ["figures", "Figures"],
  ["index", "All pages"],
];

function manual(): TemplateResult {
  if (!siteFile("")) return hint("The manual is in the manual folder of the published site, and in the source’s docs.");
  return html`<div class="actions">${PAGES.map(
    ([page, title]) => html`<a href=${siteFile(`manual/${page}.html`)} target="_blank" rel="noopener">${title}</a>`,
  )}</div>`;
}

function licences(): TemplateResult {
  const file = siteFile("licenses.txt");
  return file
    ? html`<a href=${file} target="_blank" rel="noopener">Licences of the libraries in it</a>`
    : html`The licences of the libraries in it are at the end of its script.`;
}

const content = (): TemplateResult => html`
  <p>diskfit works out what fits on a set of disks, where it goes, and whether anything could do better.</p>
  <p><strong>Nothing is uploaded.</strong> All the work happens in your browser. A link keeps your input after its #,
    which browsers never send to a server.</p>
  ${group("Manual", manual())}
  ${group(
    "Sources",
    html`<ul class="sources">
      <li>btrfs: Linux’s chunk allocator, and an unsigned paper on its bound.</li>
      <li>Placement: <cite>Approximation Algorithms for Data Placement on Parallel Disks</cite>, by Golubchik, Khanna,
        Khuller, Thurimella and Zhu.</li>
      <li>Files: a student’s report on file allocation, for COMP 304 at Koç University.</li>
      <li>Partitions: the article “How to align on the right”, and the behaviour of sfdisk and parted.</li>
    </ul>`,
  )}
  ${hint(html`Version ${DISKFIT_VERSION}, under the MIT licence. ${licences()}`)}`;

export class AboutDialog extends Part {
  static override properties = { wasOpened: { state: true } };
  declare wasOpened?: boolean;

  async open(): Promise<void> {
    this.wasOpened = true;
    await this.updateComplete;
    this.querySelector("dialog")?.showModal();
  }

  override render(): TemplateResult | typeof nothing {
    return this.wasOpened ? dialog("About diskfit", content()) : nothing;
  }
}
define("diskfit-about", AboutDialog);
