// Lays out one view, and is the scene that it draws from.
import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import type { Problem } from "../api/error.js";
import { valueAt, withField } from "../api/paths.js";
import type { Instance, Kind, Solved } from "../api/types.js";
import { define, Part } from "../ui/define.js";
import type { Binding } from "../ui/fields.js";
import { button, type Content, hint, note } from "../ui/parts.js";
import type { Reply } from "../ui/reply.js";
import { tabStrip } from "../ui/tabs.js";
import { explained } from "../ui/terms.js";
import type { Scene, View } from "../views/view.js";
import { answer, headlineIn } from "./answer.js";
import { Solver } from "./solver.js";
import { nextTask } from "./tasks.js";

export type Mode = Scene<Kind>["mode"];

/** What the element around the stage does for it. */
export interface StageOwner {
  /** Edits that share `typingIn` and follow each other closely are one step to undo. */
  edit(instance: Instance, typingIn?: string): void;
  /** A final result has been drawn. */
  settled(solved: Solved): void;
  report(error: unknown): void;
}

/** What the element draws into the stage's columns. */
export interface Surroundings {
  aboveEditor: Content;
  belowEditor: Content;
  aboveResult: Content;
}

/** Milliseconds, a little under one frame. */
const FRAME = 12;

export class Stage extends Part implements Scene<Kind> {
  static override properties = {
    instance: { attribute: false },
    mode: { attribute: false },
    surroundings: { attribute: false },
    state: { state: true },
    panel: { state: true },
  };
  declare view: View<Kind>;
  declare owner: StageOwner;
  declare instance: Instance;
  declare mode: Mode;
  declare surroundings: Surroundings;
  declare state: object;
  /** The title of the open panel. */
  declare panel?: string;

  #final = false;
  #announced = "";
  #endWait?: () => void;
  readonly #solver = new Solver((final) => {
    this.#final ||= final;
    this.#endWait?.();
    this.requestUpdate();
  });

  get solved(): Solved | undefined {
    return this.#solver.solved;
  }

  /** What to save, share or read into: the instance as typed, unless that was refused. */
  get accepted(): Instance | undefined {
    return this.problem ? this.solved?.instance : this.instance;
  }

  get problem(): Problem | undefined {
    return this.#solver.problem;
  }

  get busy(): boolean {
    return this.#solver.busy;
  }

  get stopped(): boolean {
    return this.#solver.stopped;
  }

  setState(changes: object): void {
    this.state = { ...this.state, ...changes };
  }

  showPanel(title: string): void {
    this.panel = title;
    this.updateComplete.then(() => this.querySelector(".panels")?.scrollIntoView({ block: "nearest" }));
  }

  edit(instance: Instance): void {
    this.owner.edit(instance);
  }

  bind(path: string): Binding {
    const set = (value: unknown) =>
      this.owner.edit(withField(this.instance, path, value), typeof value === "object" ? undefined : path);
    return {
      path,
      value: valueAt(this.instance, path),
      error: this.problem?.path === path ? this.problem.reason : undefined,
      set,
    };
  }

  bindState(key: string): Binding {
    return { path: `state.${key}`, value: valueAt(this.state, key), set: (value) => this.setState({ [key]: value }) };
  }

  ask<T>(name: string, question: unknown): Reply<T, Solved> {
    return this.#solver.ask(name, question) as Reply<T, Solved>;
  }

  async request<T>(name: string, question: unknown): Promise<T | undefined> {
    return (await this.#solver.request(name, question).catch((error) => this.owner.report(error))) as T | undefined;
  }

  stop(): void {
    this.#solver.stop();
  }

  retry(): void {
    this.#solver.retry();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#solver.cancel();
  }

  /** Most results come within a frame. Waiting that long for one draws an edit once, and not twice. */
  protected override async scheduleUpdate(): Promise<void> {
    if (this.isConnected && this.#solver.follow(this.instance)) {
      await new Promise<void>((resolve) => {
        this.#endWait = resolve;
        setTimeout(resolve, FRAME);
      });
    }
    super.scheduleUpdate();
  }

  override willUpdate(): void {
    // The instance may have changed again during the wait.
    if (this.isConnected) this.#solver.follow(this.instance);
  }

  override updated(): void {
    this.#solver.dropUnasked();
    const final = this.#final ? this.solved : undefined;
    this.#final = false;
    // Pictures and tables are elements too, and draw in the microtasks that follow this one.
    if (final) nextTask().then(() => this.owner.settled(final));
  }

  override render(): TemplateResult {
    const { view, solved, surroundings } = this;
    const editor = () => html`<section class="editor stack" aria-label="Editor">
      ${surroundings.aboveEditor}
      ${this.mode === "full" ? hint(explained(view.about, view.terms)) : nothing}
      ${view.editor(this, solved)}${surroundings.belowEditor}
    </section>`;
    const stale = this.problem ? "is-stale" : "";
    const waiting = this.problem ? nothing : hint("Working it out…");
    return html`<div class="stage is-${this.mode}">
      <section class="outcome stack" aria-label="Answer" aria-busy=${this.busy}>
        ${surroundings.aboveResult}
        <div class="answer ${stale}">${solved ? this.#answer(solved) : waiting}</div>
        <div class="refusal ${solved ? "is-floating" : ""}" role="alert">${this.#refusal()}</div>
        <div class="picture stack ${stale}">${solved && view.picture(this, solved)}</div>
        <div class="unseen" role="status">${this.#announcement()}</div>
      </section>
      ${this.mode === "picture" ? nothing : editor()}
      ${this.mode === "full" && solved ? html`<section class="panels ${stale}" aria-label="Details">${this.#panels(solved)}</section>` : nothing}
    </div>`;
  }

  #refusal(): Content {
    const { problem } = this;
    if (!problem) return nothing;
    const again = problem.code === "crashed" ? button("Try again", () => this.retry()) : nothing;
    return note(
      "error",
      html`${problem.path ? html`<code>${problem.path}</code> ` : nothing}${problem.reason} ${again}`,
    );
  }

  #answer(solved: Solved): TemplateResult {
    return answer(this.view, this, solved);
  }

  /** The headline of final results only, so that a search does not chatter. */
  #announcement(): string {
    if (this.solved && !this.busy) {
      const { figure, sentence } = headlineIn(this.view, this.solved);
      this.#announced = `${figure}. ${sentence}`;
    }
    return this.#announced;
  }

  #panels(solved: Solved): Content {
    const panels = this.view.panels(this, solved);
    const titles = panels.map(({ title }) => title);
    const selected = Math.max(0, titles.indexOf(this.panel ?? ""));
    const select = (index: number) => {
      this.panel = titles[index];
    };
    const open = panels[selected];
    return (
      open &&
      html`${tabStrip({ panel: "panel", label: "Details", titles, selected, select })}
        <div id="panel" class="stack" role="tabpanel" aria-label=${open.title}>${keyed(open.title, open.draw())}</div>`
    );
  }
}
define("diskfit-stage", Stage);
