// The Share dialog: the link, the two snippets, the instance file and the picture.
import { html, nothing, type TemplateResult } from "lit";
import { messageOf } from "../api/error.js";
import type { Instance } from "../api/types.js";
import { codeBlock, copy } from "../ui/copy.js";
import { define, Part } from "../ui/define.js";
import { download } from "../ui/download.js";
import { count } from "../ui/format.js";
import { actions, button, type Content, group, hint, more, note, segmented } from "../ui/parts.js";
import { linkTo, readyLink } from "./address.js";
import { drawingOf, pngOf } from "./export-picture.js";
import { siteFile } from "./site.js";
import type { Mode } from "./stage.js";

/** Discord, for one, cuts messages here. */
const LONGEST_TO_POST = 2000;

export function saveInstance(instance: Instance): void {
  download(`diskfit-${instance.kind}.json`, `${JSON.stringify(instance, null, 2)}\n`, "application/json");
}

interface Shared {
  instance: Instance;
  /** Of the saved picture. */
  title: string;
  /** The editor holds a refused edit, which is not what is shared. */
  isBehind: boolean;
  playground: string;
  fragment: string;
}

export class ShareDialog extends Part {
  static override properties = { shared: { state: true }, status: { state: true }, embedMode: { state: true } };
  declare shared?: Shared;
  declare status: string;
  declare embedMode?: Mode;

  /** Copies the link and shows the dialog. */
  async open(what: Omit<Shared, "fragment">): Promise<void> {
    // Safari copies only during the click itself, so a link that is ready is not awaited.
    const fragment = readyLink(what.instance) ?? (await linkTo(what.instance));
    const copied = fragment ? copy(what.playground + fragment) : "";
    this.shared = { ...what, fragment };
    this.status = "";
    await this.updateComplete;
    this.querySelector("dialog")?.showModal();
    this.status = await copied;
  }

  override render(): TemplateResult {
    const close = () => this.querySelector("dialog")?.close();
    const onClick = (event: Event) => event.target === event.currentTarget && close();
    return html`<dialog aria-label="Share" @click=${onClick}><div class="stack">
      <div class="dialog-title"><span>Share</span>${button("Close", close, { icon: "close", look: "icon" })}</div>
      ${this.shared && [this.#link(this.shared), this.#files(this.shared), this.#snippets(this.shared)]}
    </div></dialog>`;
  }

  #link({ isBehind, playground, fragment }: Shared): Content {
    if (!fragment)
      return note("warning", "This is too long for a link. Save the instance file and send that: it opens here whole.");
    const link = playground + fragment;
    const onCopy = async () => {
      this.status = await copy(link);
    };
    const tooLong = `This link has ${count(link.length)} characters, and some sites cut at ${count(LONGEST_TO_POST)}. The instance file is safer.`;
    return html`${isBehind ? note("warning", "A field is refused, so this shares the last instance that had a result.") : nothing}
      <div class="link"><input type="text" aria-label="Link" readonly .value=${link} @focus=${(event: Event) => (event.target as HTMLInputElement).select()}>
        ${button("Copy link", onCopy, { icon: "copy", look: "primary" })}</div>
      <p class="hint"><strong role="status">${this.status}</strong> The link holds the whole instance. Nothing is uploaded.</p>
      ${link.length > LONGEST_TO_POST ? note("warning", tooLong) : nothing}`;
  }

  #files({ instance, title }: Shared): TemplateResult {
    const name = `diskfit-${instance.kind}`;
    const drawing = () => drawingOf(this.closest(".root") ?? this, title);
    const savePng = async () => {
      try {
        download(`${name}.png`, await pngOf(drawing()));
      } catch (error) {
        this.status = `The PNG could not be made (${messageOf(error)}). Save the SVG instead.`;
      }
    };
    return group(
      "Save",
      actions(
        button("Instance file", () => saveInstance(instance), { icon: "download" }),
        button("Picture as SVG", () => download(`${name}.svg`, drawing().svg, "image/svg+xml"), { icon: "download" }),
        button("Picture as PNG", savePng, { icon: "download" }),
      ),
    );
  }

  #snippets({ fragment }: Shared): Content {
    if (!fragment) return nothing;
    const mode = this.embedMode ?? "compact";
    const choose = (embedMode: Mode) => {
      this.embedMode = embedMode;
    };
    const address = (name: string) => siteFile(name) ?? `https://example.org/diskfit/${name}`;
    const element = `<script src="${address("diskfit.js")}" defer></script>\n<disk-fit mode="${mode}" link="${fragment}"></disk-fit>`;
    const frame = `<iframe src="${address("frame.html")}?mode=${mode}${fragment}"\n  title="diskfit" width="100%" height="520" frameborder="0"></iframe>`;
    return more("Embed in a page", [
      segmented<Mode>(
        "What to embed",
        [
          ["picture", "Picture"],
          ["compact", "Compact editor"],
          ["full", "Full editor"],
        ],
        mode,
        choose,
      ),
      siteFile("") ? nothing : hint("Replace example.org/diskfit with where you publish the site."),
      group("As an element", codeBlock({ label: "element snippet", text: element })),
      group("As an iframe, where scripts are not allowed", codeBlock({ label: "iframe snippet", text: frame })),
    ]);
  }
}
define("diskfit-share", ShareDialog);
