// The Share dialog: the link, a summary to post, the two snippets, the instance file and the picture.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { messageOf } from "../api/error.js";
import { siteFile } from "../api/site.js";
import type { Instance } from "../api/types.js";
import { codeBlock, copy } from "../ui/copy.js";
import { define, Part } from "../ui/define.js";
import { download } from "../ui/download.js";
import { count } from "../ui/format.js";
import { actions, button, type Content, group, hint, note, segmented } from "../ui/parts.js";
import { dialog } from "./dialog.js";
import { drawingOf, pngOf } from "./export-picture.js";
import { linkTo, readyLink } from "./links.js";
import { elementSnippet, frameSnippet, heightOf } from "./snippets.js";
import type { Mode } from "./stage.js";
import { type Markup, post, type Summary } from "./summary.js";

/** Discord, for one, cuts messages here. */
const LONGEST_TO_POST = 2000;

const MARKUPS = [
  ["markdown", "Markdown"],
  ["bbcode", "BBCode"],
  ["plain", "Plain text"],
] as const;
const MODES = [
  ["picture", "Picture"],
  ["compact", "Compact editor"],
  ["full", "Full editor"],
] as const;

export function saveInstance(instance: Instance): void {
  download(`diskfit-${instance.kind}.json`, `${JSON.stringify(instance, null, 2)}\n`, "application/json");
}

interface Shared {
  instance: Instance;
  /** Absent until the instance has a result. */
  summary?: Summary;
  /** The editor holds a refused edit, which is not what is shared. */
  isBehind: boolean;
  playground: string;
  fragment: string;
}

export class ShareDialog extends Part {
  static override properties = {
    shared: { state: true },
    status: { state: true },
    markup: { state: true },
    embed: { state: true },
  };
  declare shared?: Shared;
  declare status: string;
  declare markup?: Markup;
  /** The height comes once the embed has been measured. */
  declare embed?: { mode: Mode; height?: number };

  /** Copies the link and shows the dialog. */
  async open(what: Omit<Shared, "fragment">): Promise<void> {
    // Safari copies only during the click itself, so a link that is ready is not awaited.
    const fragment = readyLink(what.instance) ?? (await linkTo(what.instance));
    const copied = fragment ? copy(what.playground + fragment) : "";
    this.shared = { ...what, fragment };
    this.status = "";
    this.embed = undefined;
    await this.updateComplete;
    this.querySelector("dialog")?.showModal();
    this.status = await copied;
  }

  override render(): TemplateResult {
    const { shared } = this;
    return dialog(
      "Share",
      shared && [this.#link(shared), this.#post(shared), this.#files(shared), this.#snippets(shared)],
    );
  }

  #post({ summary, playground, fragment }: Shared): Content {
    if (!summary || !fragment) return nothing;
    const markup = this.markup ?? "markdown";
    const choose = (chosen: Markup) => {
      this.markup = chosen;
    };
    const text = post(summary, playground + fragment, markup);
    const block = codeBlock({ label: "for a forum", text });
    return group(
      "Copy for a forum",
      html`<div class="stack post">${segmented("Markup", MARKUPS, markup, choose)}${block}</div>`,
    );
  }

  #link({ isBehind, playground, fragment }: Shared): Content {
    if (!fragment)
      return note("warning", "This is too long for a link. Save the instance file and send that: it opens here whole.");
    const link = playground + fragment;
    const onCopy = async () => {
      this.status = await copy(link);
    };
    const tooLong = `This link has ${count(link.length)} characters, and some sites cut links at ${count(LONGEST_TO_POST)}. The instance file is safer.`;
    return html`${isBehind ? note("warning", "One field has an error, so this shares your last valid input.") : nothing}
      <div class="link"><input type="text" aria-label="Link" readonly .value=${link} @focus=${(event: Event) => (event.target as HTMLInputElement).select()}>
        ${button("Copy link", onCopy, { icon: "copy", look: "primary" })}</div>
      <p class="hint"><strong role="status">${this.status}</strong> The link holds all of your input. Nothing is uploaded.</p>
      ${link.length > LONGEST_TO_POST ? note("warning", tooLong) : nothing}`;
  }

  #files({ instance, summary = { title: "diskfit", lines: [] } }: Shared): TemplateResult {
    const name = `diskfit-${instance.kind}`;
    const drawing = () => drawingOf(this.closest(".root") ?? this, summary);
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

  async #chooseEmbed(instance: Instance, mode: Mode): Promise<void> {
    const embed = { mode };
    this.embed = embed;
    const height = await heightOf(instance, mode, this);
    if (this.embed === embed) this.embed = { mode, height };
  }

  #snippets({ instance, fragment }: Shared): Content {
    if (!fragment) return nothing;
    const onToggle = (event: Event) => {
      if (!(event.target as HTMLDetailsElement).open) this.embed = undefined;
      else if (!this.embed) this.#chooseEmbed(instance, "compact");
    };
    const snippets = ({ mode, height }: { mode: Mode; height?: number }) => [
      segmented("What to embed", MODES, mode, (chosen) => this.#chooseEmbed(instance, chosen)),
      siteFile("") ? nothing : hint("Replace example.org/diskfit with where you publish the site."),
      group("As an element", codeBlock({ label: "element snippet", text: elementSnippet(fragment, mode) })),
      group(
        "As an iframe, where scripts are not allowed",
        height
          ? codeBlock({ label: "iframe snippet", text: frameSnippet(fragment, mode, height) })
          : hint("Measuring it…"),
      ),
    ];
    return html`<details class="more" .open=${live(Boolean(this.embed))} @toggle=${onToggle}>
      <summary>Embed in a page</summary><div class="stack">${this.embed && snippets(this.embed)}</div></details>`;
  }
}
define("diskfit-share", ShareDialog);
