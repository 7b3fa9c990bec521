// Everything that comes in as text or a file: pasted, dropped or opened. It says how it was read, or why not.
import { html, nothing, type TemplateResult } from "lit";
import type { TableOptions } from "../../generated/table.js";
import { submit } from "../api/client.js";
import { asDiskfitError, type DiskfitError, mayPass } from "../api/error.js";
import { loadPart, runPart } from "../api/parts.js";
import type { Assumption, Instance, Interpretation } from "../api/types.js";
import { type Read, readInto } from "../store/reading.js";
import type { Store } from "../store/store.js";
import type { Work } from "../store/work.js";
import { selectField } from "../ui/fields.js";
import { button, type Content, note } from "../ui/parts.js";
import type { CellPaste, PastedRow } from "../ui/rows-fill.js";
import { hasView, loadView } from "../views/index.js";
import { changesBetween } from "./changes.js";
import { firstExample, isExample, openingBeside } from "./documents.js";
import { type Offer, PasteBox } from "./paste-box.js";
import { withoutView } from "./shown.js";
import { nextTask } from "./tasks.js";
import { refusalText, textReading } from "./text-reading.js";

type Pasted = string | File;

interface Input {
  content: Pasted;
  /** The work as it was before the input, so that a correction is read into the same. */
  work: Work;
  choice?: number;
  table?: TableOptions;
  /** What an earlier reading of it opened, which a correction may have to take back. */
  opened?: Instance;
  /** Files that were opened with this one, and are read into it in turn. */
  later: Pasted[];
}

/** What became of the last input. */
interface Outcome {
  input?: Input;
  reading?: Interpretation;
  /** What the reading kept and replaced of the user's own instance. */
  changes?: string;
  refused?: { source: string; error: DiskfitError };
}

interface IntakeOwner {
  /** Resolves once any work from before a reload is back. */
  started(): Promise<void> | undefined;
  requestUpdate(): void;
  /** Brings the notices and the answer into view. */
  reveal(): void;
}

/** What shows how a table was read. It is loaded with the readers. */
const tables = () => runPart("reading") as typeof import("../reading/table.js");

async function interpret({ content, work, choice, table }: Input): Promise<Read> {
  await loadPart("reading");
  const name = content instanceof File ? content.name : undefined;
  return readInto(work, { op: "read", input: content, name, choice, table }, { read: submit, isExample });
}

export class Intake {
  readonly #box = new PasteBox({
    text: () => String(this.store.work.documents[this.store.kind]?.state.pasted ?? ""),
    setText: (text, field) => {
      const { kind } = this.store;
      if (hasView(kind)) this.store.dispatch({ type: "edit", kind, state: { pasted: text || undefined }, field });
    },
    take: (text) => this.take(text),
    cleared: () => this.clearNotices(),
  });
  #outcome: Outcome = {};

  constructor(
    readonly store: Store,
    readonly owner: IntakeOwner,
  ) {}

  /** Reads each into the one before, and stops at the first that is refused. */
  async take(...contents: (Pasted | CellPaste)[]): Promise<void> {
    const [first] = contents;
    if (typeof first === "object" && "cell" in first) return this.#fill(first);
    const [content, ...later] = contents as Pasted[];
    if (content === undefined) return;
    await this.owner.started();
    await this.#read({ content, work: this.store.work, later });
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
    const { content, later, opened } = input;
    try {
      const { reading, earlier } = await interpret(input);
      const { instance } = reading;
      // Parsing a long trace, and writing it out again to be solved, are each about as much as one task should do.
      await Promise.all([nextTask(), loadView(instance.kind)]);
      if (typeof content === "string") this.#box.release(content);
      if (opened && opened.kind !== instance.kind) this.#takeBack(opened, input.work);
      // What is read opens on its view's first panel, which for a pool in danger is the plan.
      this.store.dispatch(openingBeside(this.store, instance));
      this.#show({
        input: { ...input, opened: instance },
        reading,
        changes: earlier && changesBetween(earlier, instance),
      });
      const [next, ...others] = later;
      if (next !== undefined) await this.#read({ content: next, work: this.store.work, later: others });
    } catch (thrown) {
      const source = content instanceof File ? `${content.name} was not opened.` : "The paste was not read.";
      if (typeof content === "string") this.#box.hold(content);
      this.#show({ input, refused: { source, error: asDiskfitError(thrown) } });
    }
  }

  /** Puts back the document that a reading replaced, unless the user has edited it since. */
  #takeBack(reading: Instance, before: Work): void {
    const { kind } = reading;
    if (this.store.document(kind).instance !== withoutView(reading)) return;
    const { instance, state } = before.documents[kind] ?? firstExample(kind);
    this.store.dispatch({ type: "open", instance, state: { ...state, pasted: undefined } });
  }

  #show(outcome: Outcome): void {
    this.#outcome = outcome;
    this.owner.requestUpdate();
  }

  report(error: unknown, source = ""): void {
    this.#show({ refused: { source, error: asDiskfitError(error) } });
  }

  clearNotices(): void {
    this.#show({});
  }

  /** What was understood and assumed, with the means to correct it; or the refusal. */
  notices(): TemplateResult {
    const { input, reading, changes, refused } = this.#outcome;
    const table = reading?.table ?? refused?.error.table;
    const dismiss = button("Dismiss", () => this.clearNotices(), { icon: "close", look: "icon" });
    const again = input && refused && mayPass(refused.error) ? button("Try again", () => this.#read(input)) : nothing;
    // A question about a table is no error. It stands above the table, with its answers.
    const refusal =
      refused && !table?.question && note("error", [dismiss, refusalText(refused.source, refused.error), again]);
    const understood =
      reading &&
      !table &&
      html`<div class="reading">${note("info", [dismiss, textReading(reading), changes ? html`<p>${changes}</p>` : nothing, this.#choice()])}</div>`;
    const shown =
      input &&
      table &&
      tables().tableReading({
        table,
        options: input.table ?? {},
        notes: [...(reading?.understood ?? []), changes ?? ""],
        refusal: refused?.error.reason,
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
    return input && doubt ? tables().corrections(doubt, (table) => this.#read({ ...input, table })) : nothing;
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
