// Everything that comes in as text or a file: pasted, dropped or opened. It says how it was read, or why not.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { submit } from "../api/client.js";
import { asDiskfitError, type DiskfitError } from "../api/error.js";
import { jsonOf } from "../api/json.js";
import type { Instance, Reading } from "../api/types.js";
import { selectField } from "../ui/fields.js";
import { actions, button, type Content, hint, note } from "../ui/parts.js";
import { nextTask } from "./tasks.js";

/** A text area this long already takes a moment to lay out. */
const LONGEST_SHOWN = 100_000;

interface Input {
  content: string | File;
  into?: Instance;
  choice?: number;
}

interface IntakeOwner {
  /** The last good instance in view. */
  current(): Instance | undefined;
  replace(instance: Instance): void;
  requestUpdate(): void;
}

export class Intake {
  /** What is in the paste box. A refused paste lands here, so that it is not lost. */
  #text = "";
  #boxIsOpen = false;
  #last?: { input: Input; reading: Reading };
  #refused?: { source: string; error: DiskfitError };

  constructor(readonly owner: IntakeOwner) {}

  /** Reads each into the one before, and stops at the first that is refused. */
  async take(...contents: (string | File)[]): Promise<void> {
    let into = this.owner.current();
    for (const content of contents) {
      into = await this.#read({ content, into });
      if (!into) return;
    }
  }

  async #read(input: Input): Promise<Instance | undefined> {
    const { content, into, choice } = input;
    const name = content instanceof File ? content.name : undefined;
    try {
      const reading = await submit<Reading>({ op: "read", input: content, name, into: into && jsonOf(into), choice });
      // Parsing a long trace, and writing it out again to be solved, are each about as much as one task should do.
      await nextTask();
      this.owner.replace(reading.instance);
      this.#last = { input, reading };
      if (content === this.#text) [this.#text, this.#boxIsOpen] = ["", false];
      return reading.instance;
    } catch (error) {
      this.report(error, name ? `${name} was not opened.` : "The paste was not read.");
      if (typeof content === "string") [this.#text, this.#boxIsOpen] = [content, true];
      return undefined;
    }
  }

  report(error: unknown, source = ""): void {
    this.#last = undefined;
    this.#refused = { source, error: asDiskfitError(error) };
    this.owner.requestUpdate();
  }

  clearNotices(): void {
    this.#last = undefined;
    this.#refused = undefined;
    this.owner.requestUpdate();
  }

  /** What was understood and assumed, with the other readings; or the refusal. */
  notices(): TemplateResult {
    const dismiss = button("Dismiss", () => this.clearNotices(), { icon: "close", look: "icon" });
    const refusal =
      this.#refused &&
      note("error", html`${dismiss}<strong>${this.#refused.source}</strong> ${this.#refused.error.message}`);
    const understood =
      this.#last &&
      note("info", [dismiss, this.#last.reading.notes.map((text) => html`<p>${text}</p>`), this.#choice()]);
    return html`<div class="notice" role="alert">${refusal}</div><div class="notice" role="status">${understood}</div>`;
  }

  #choice(): Content {
    if (!this.#last?.reading.choices.length) return nothing;
    const { input, reading } = this.#last;
    const set = (choice: unknown) => this.#read({ ...input, choice: choice as number });
    return selectField(
      "Read it as",
      { path: "choice", value: input.choice, set },
      reading.choices.map((text, i) => [i, text]),
    );
  }

  box(offer: { title: string; hint: Content } | undefined): Content {
    if (!offer && !this.#text) return nothing;
    const onInput = (event: InputEvent) => {
      this.#text = (event.target as HTMLTextAreaElement).value;
      if (event.inputType === "insertFromPaste") this.take(this.#text);
    };
    const onToggle = (event: Event) => {
      this.#boxIsOpen = (event.target as HTMLDetailsElement).open;
    };
    const title = offer?.title ?? "Your paste";
    const tooLong = this.#text.length > LONGEST_SHOWN;
    const clear = () => {
      this.#text = "";
      this.clearNotices();
    };
    return html`<details class="more paste" .open=${this.#boxIsOpen} @toggle=${onToggle}><summary>${title}</summary><div class="stack">
      ${offer && hint(offer.hint)}
      <textarea aria-label=${title} rows="6" wrap="off" spellcheck="false" ?readonly=${tooLong}
        .value=${live(this.#text.slice(0, LONGEST_SHOWN))} @input=${onInput}></textarea>
      ${tooLong ? hint("Only the start of this long paste is shown.") : nothing}
      ${actions(
        button("Read", () => this.take(this.#text)),
        button("Clear", clear, { look: "quiet" }),
      )}
    </div></details>`;
  }
}
