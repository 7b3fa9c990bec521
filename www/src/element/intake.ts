// Everything that comes in as text or a file: pasted, dropped or opened. It says how it was read, or why not.
import { html, nothing, type TemplateResult } from "lit";
import type { TableOptions } from "../../generated/table.js";
import { submit } from "../api/client.js";
import { asDiskfitError, type DiskfitError, mayPass } from "../api/error.js";
import { jsonOf } from "../api/json.js";
import type { Assumption, Instance, Interpretation } from "../api/types.js";
import { selectField } from "../ui/fields.js";
import { button, type Content, note } from "../ui/parts.js";
import type { CellPaste, PastedRow } from "../ui/rows-fill.js";
import { loadView } from "../views/index.js";
import { type Offer, PasteBox } from "./paste-box.js";
import { corrections, tableReading } from "./table-reading.js";
import { nextTask } from "./tasks.js";
import { refusalText, textReading } from "./text-reading.js";

type Pasted = string | File;

interface Input {
  content: Pasted;
  into?: Instance;
  choice?: number;
  table?: TableOptions;
  /** Files that were opened with this one, and are read into it in turn. */
  later: Pasted[];
}

/** What became of the last input. */
interface Outcome {
  input?: Input;
  reading?: Interpretation;
  refused?: { source: string; error: DiskfitError };
}

interface IntakeOwner {
  /** The last good instance in view. */
  current(): Instance | undefined;
  replace(instance: Instance): void;
  requestUpdate(): void;
  /** Brings the notices and the answer into view. */
  reveal(): void;
}

function interpret({ content, into, choice, table }: Input): Promise<Interpretation> {
  const name = content instanceof File ? content.name : undefined;
  return submit({ op: "read", input: content, name, into: into && jsonOf(into), choice, table });
}

export class Intake {
  readonly #box = new PasteBox({
    take: (text) => this.take(text),
    cleared: () => this.clearNotices(),
    requestUpdate: () => this.owner.requestUpdate(),
  });
  #outcome: Outcome = {};
  /** The reading that the work now holds, which a correction may have to take back. */
  #applied?: { content: Pasted; instance: Instance };

  constructor(readonly owner: IntakeOwner) {}

  /** Reads each into the one before, and stops at the first that is refused. */
  async take(...contents: (Pasted | CellPaste)[]): Promise<void> {
    const [first] = contents;
    if (typeof first === "object" && "cell" in first) return this.#fill(first);
    const [content, ...later] = contents as Pasted[];
    if (content === undefined) return;
    await this.#read({ content, into: this.owner.current(), later });
    this.owner.reveal();
  }

  async #fill({ text, cell }: CellPaste): Promise<void> {
    try {
      const rows = await submit<PastedRow[] | null>({ op: "fill", text, target: cell.target });
      if (!rows) return await this.take(text);
      this.clearNotices();
      cell.fill(rows);
    } catch (error) {
      this.report(error, "The paste was not inserted.");
      this.#box.hold(text);
      this.owner.reveal();
    }
  }

  async #read(input: Input): Promise<void> {
    const { content, later } = input;
    try {
      const reading = await interpret(input);
      const { instance } = reading;
      // Parsing a long trace, and writing it out again to be solved, are each about as much as one task should do.
      await Promise.all([nextTask(), loadView(instance.kind)]);
      this.#replace(input, instance);
      if (typeof content === "string") this.#box.release(content);
      this.#show({ input, reading });
      const [next, ...others] = later;
      if (next !== undefined) await this.#read({ content: next, into: instance, later: others });
    } catch (thrown) {
      const source = content instanceof File ? `${content.name} was not opened.` : "The paste was not read.";
      if (typeof content === "string") this.#box.hold(content);
      this.#show({ input, refused: { source, error: asDiskfitError(thrown) } });
    }
  }

  /** A correction to another kind first puts back what the earlier reading replaced, if that was in view. */
  #replace({ content, into }: Input, instance: Instance): void {
    const earlier = this.#applied?.content === content ? this.#applied.instance : undefined;
    if (into && earlier?.kind === into.kind && instance.kind !== into.kind) this.owner.replace(into);
    this.owner.replace(instance);
    this.#applied = { content, instance };
  }

  #show(outcome: Outcome): void {
    this.#outcome = outcome;
    this.owner.requestUpdate();
  }

  report(error: unknown, source = ""): void {
    this.#show({ refused: { source, error: asDiskfitError(error) } });
  }

  clearNotices(): void {
    this.#applied = undefined;
    this.#show({});
  }

  /** What was understood and assumed, with the means to correct it; or the refusal. */
  notices(): TemplateResult {
    const { input, reading, refused } = this.#outcome;
    const table = reading?.table ?? refused?.error.table;
    const dismiss = button("Dismiss", () => this.clearNotices(), { icon: "close", look: "icon" });
    const again = input && refused && mayPass(refused.error) ? button("Try again", () => this.#read(input)) : nothing;
    const refusal = refused && note("error", [dismiss, refusalText(refused.source, refused.error), again]);
    const understood =
      reading &&
      !table &&
      html`<div class="reading">${note("info", [dismiss, textReading(reading), this.#choice()])}</div>`;
    const shown =
      input &&
      table &&
      tableReading({
        table,
        options: input.table ?? {},
        notes: reading?.understood ?? [],
        isRefused: Boolean(refused),
        dismiss,
        correct: (options) => this.#read({ ...input, table: options }),
      });
    return html`<div class="notice" role="alert">${refusal || nothing}</div>
      <div class="notice" role="status">${understood || nothing}${shown || nothing}</div>`;
  }

  /** The buttons that read the last table another way, if this note is a doubt about it. */
  corrections(note: Assumption): Content {
    const { input, reading } = this.#outcome;
    const doubt = reading?.table?.doubts.find((doubt) => reading.instance.assumed?.[doubt.assumption] === note);
    return input && doubt ? corrections(doubt, (table) => this.#read({ ...input, table })) : nothing;
  }

  #choice(): Content {
    const { input, reading } = this.#outcome;
    if (!input || !reading?.choices.length) return nothing;
    const set = (choice: unknown) => this.#read({ ...input, choice: choice as number });
    return selectField(
      "Read it as",
      { path: "choice", value: input.choice, set },
      reading.choices.map((text, i) => [i, text]),
    );
  }

  box(offer: Offer | undefined): Content {
    return this.#box.draw(offer);
  }
}
