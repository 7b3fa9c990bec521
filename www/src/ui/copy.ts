import { html, type TemplateResult } from "lit";
import { define, Part } from "./define.js";
import { download } from "./download.js";
import { actions, button } from "./parts.js";

/** Copies text, and says truthfully whether that worked. Call it straight from the click: Safari allows no wait. */
export async function copy(text: string): Promise<string> {
  try {
    await navigator.clipboard.writeText(text);
    return "Copied.";
  } catch {
    return "The browser would not copy it. Select the text and copy it yourself.";
  }
}

export interface Snippet {
  label: string;
  text: string;
  /** A file name, to offer the text as a download too. */
  file?: string;
}

class CodeBlock extends Part {
  static override properties = { snippet: {}, copied: { state: true } };
  declare snippet: Snippet;
  declare copied?: { text: string; outcome: string };

  override render(): TemplateResult {
    const { label, text, file } = this.snippet;
    const onCopy = async () => {
      this.copied = { text, outcome: await copy(text) };
    };
    return html`<pre class="code" tabindex="0" role="group" aria-label=${label}>${text}</pre>${actions(
      button("Copy", onCopy, { icon: "copy", name: `Copy ${label}` }),
      file && button("Download", () => download(file, text), { icon: "download", name: `Download ${label}` }),
      html`<span class="hint" role="status">${this.copied?.text === text ? this.copied.outcome : ""}</span>`,
    )}`;
  }
}
define("diskfit-code", CodeBlock);

/** A script or a snippet, with a button that copies it. */
export const codeBlock = (snippet: Snippet): TemplateResult => html`<diskfit-code .snippet=${snippet}></diskfit-code>`;
