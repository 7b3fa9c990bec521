// The Share dialog: the link, a summary to post, the two snippets, the instance file and the picture.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { submit } from "../api/client.js";
import { messageOf } from "../api/error.js";
import { textsIn, withoutIds } from "../api/ids.js";
import { siteFile } from "../api/site.js";
import type { Instance, Kind, Result } from "../api/types.js";
import { linkTo } from "../element/links.js";
import type { Mode } from "../element/stage.js";
import { type Still, stillOf } from "../figure/still.js";
import { codeBlock, copy } from "../ui/copy.js";
import { define, Part } from "../ui/define.js";
import { download, downloadInstance } from "../ui/download.js";
import { checkField } from "../ui/fields.js";
import { clipped, count, listed } from "../ui/format.js";
import { actions, button, type Content, group, hint, more, note, segmented } from "../ui/parts.js";
import type { View } from "../views/view.js";
import { dialog } from "./modal.js";
import { pngOf, svgOf } from "./picture.js";
import { type Markup, post } from "./post.js";
import { shortLink } from "./short-link.js";
import { elementSnippet, frameSnippet, heightOf } from "./snippets.js";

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

/** The fields that hold words of the user's own. */
const NAMES = ["name", "zone", "tier", "mount", "group"];
/** Panels that open by themselves and are the point of the answer, so that a post or a picture has them unasked. */
const PLANS = ["plan", "steps", "moves"];

interface Shared {
  /** Whole, with its ids. */
  instance: Instance;
  view: View<Kind>;
  /** Absent while the instance is being solved. */
  result?: Result;
  panelOnScreen?: string;
  /** The editor holds a refused edit, which is not what is shared. */
  isBehind: boolean;
  playground: string;
}

/** What leaves the page. The short link and the summary come a moment after the rest. */
interface Outgoing extends Shared {
  keepsIds: boolean;
  fragment: string;
  /** The instance in the link, if there is one. */
  posted?: Instance;
  hasIds: boolean;
  short?: string;
  summary?: Still["summary"];
}

/** What a post or a picture shows. */
function stillFor({ instance, view, result, panelOnScreen: panel }: Shared, keepsIds: boolean): Promise<Still> {
  const posted = keepsIds ? instance : withoutIds(instance);
  const onScreen = panel && PLANS.includes(panel) ? { ...posted, view: { ...posted.view, panel } } : posted;
  return stillOf(view, onScreen, submit, { result: posted === instance ? result : undefined });
}

export class ShareDialog extends Part {
  static override properties = {
    shared: { state: true },
    status: { state: true },
    markup: { state: true },
    embed: { state: true },
  };
  declare shared?: Outgoing;
  declare status: string;
  declare markup?: Markup;
  /** The height comes once the embed has been measured. */
  declare embed?: { mode: Mode; height?: number };

  /** `copied` says whether the link has been copied. */
  async open(shared: Shared, copied: string | Promise<string>): Promise<void> {
    await this.#prepare(shared, false);
    await this.updateComplete;
    this.querySelector("dialog")?.showModal();
    this.status = await copied;
  }

  async #prepare(shared: Shared, keepsIds: boolean): Promise<void> {
    const { instance } = shared;
    const fragment = await linkTo(instance, keepsIds);
    // An instance that is too long for a link takes seconds to search for ids.
    const plain = fragment ? withoutIds(instance) : undefined;
    const posted = plain && keepsIds ? instance : plain;
    const hasIds = plain !== instance;
    this.shared = { ...shared, short: undefined, summary: undefined, keepsIds, hasIds, posted, fragment };
    this.status = "";
    this.embed = undefined;
    if (!posted) return;
    const add = (more: Partial<Outgoing>) => {
      if (this.shared?.posted === posted) this.shared = { ...this.shared, ...more };
    };
    stillFor(shared, keepsIds).then(
      ({ summary }) => add({ summary }),
      (error) => {
        this.status = `The post could not be made (${messageOf(error)}).`;
      },
    );
    shortLink(posted).then((short) => add({ short }));
  }

  override render(): TemplateResult {
    const { shared } = this;
    return dialog(
      "Share",
      shared && [
        this.#link(shared),
        this.#names(shared),
        this.#post(shared),
        this.#files(shared),
        this.#snippets(shared),
      ],
    );
  }

  #names(shared: Outgoing): Content {
    const { posted, keepsIds, hasIds } = shared;
    const names = posted ? textsIn(posted, NAMES).map((name) => clipped(name, 60)) : [];
    const set = (keeps: unknown) => this.#prepare(shared, Boolean(keeps));
    const leftOut = "They are left out of the link, the post and the picture, with any commands that need them.";
    return html`<div class="stack names">
      ${hasIds ? checkField("Keep serial numbers, UUIDs, disk ids and host names", { path: "keep-ids", value: keepsIds, set }) : nothing}
      ${hasIds && !keepsIds ? hint(leftOut) : nothing}
      ${!posted ? nothing : names.length > 12 ? more(`The link holds ${count(names.length)} names`, hint(listed(names, 2000))) : hint(names.length > 0 ? `The link holds these names: ${listed(names, 12)}.` : "The link holds no names.")}
    </div>`;
  }

  #post({ summary, playground, fragment }: Outgoing): Content {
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

  #link({ isBehind, playground, fragment, short }: Outgoing): Content {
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
      <p class="hint"><strong role="status">${this.status}</strong> Your input is in the link itself. Nothing is uploaded.</p>
      ${link.length > LONGEST_TO_POST ? note("warning", tooLong) : nothing}
      ${short ? group("The same, as you could write it by hand", codeBlock({ label: "the short link", text: playground + short })) : nothing}`;
  }

  #files(shared: Outgoing): TemplateResult {
    const { instance, keepsIds } = shared;
    const save = (ending: "svg" | "png") => async () => {
      try {
        const sheet = svgOf(await stillFor(shared, keepsIds), this.closest(".root"));
        download(
          `diskfit-${instance.kind}.${ending}`,
          ending === "png" ? await pngOf(sheet) : sheet.svg,
          "image/svg+xml",
        );
      } catch (error) {
        this.status = `The picture could not be made (${messageOf(error)}).`;
      }
    };
    return group(
      "Save",
      actions(
        button("Instance file", () => downloadInstance(instance), { icon: "download" }),
        button("Picture as SVG", save("svg"), { icon: "download" }),
        button("Picture as PNG", save("png"), { icon: "download" }),
      ),
    );
  }

  async #chooseEmbed(instance: Instance, mode: Mode): Promise<void> {
    const embed = { mode };
    this.embed = embed;
    const height = await heightOf(instance, mode, this);
    if (this.embed === embed) this.embed = { mode, height };
  }

  #snippets({ posted: instance, fragment }: Outgoing): Content {
    if (!instance) return nothing;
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
