// Lays out one view, and is the scene that it draws from.
import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { mayPass, type Problem } from "../api/error.js";
import { withField } from "../api/guesses.js";
import { valueAt } from "../api/paths.js";
import type { Assumption, Instance, Kind, Solved } from "../api/types.js";
import { define, Part } from "../ui/define.js";
import type { Binding } from "../ui/fields.js";
import { button, type Content, group, hint, note } from "../ui/parts.js";
import type { Reply } from "../ui/reply.js";
import { tabStrip } from "../ui/tabs.js";
import { explained } from "../ui/terms.js";
import type { Conclusion, Scene, View } from "../views/view.js";
import { answer, ribbon } from "./answer.js";
import { placeOf } from "./places.js";
import { type Shown, shownOf, stateFrom } from "./shown.js";
import { Solver } from "./solver.js";
import { nextTask } from "./tasks.js";

export type Mode = Scene<Kind>["mode"];

/** What the element around the stage does for it. */
export interface StageOwner {
  /** Edits that share `typingIn` and follow each other closely are one step to undo. */
  edit(instance: Instance, typingIn?: string): void;
  /** A final result has been drawn. */
  settled(solved: Solved): void;
  /** The open panel, or the state that a link carries, has changed. */
  showing(shown: Shown): void;
  report(error: unknown): void;
}

/** What the element draws into the stage's columns. */
export interface Surroundings {
  /** First on a narrow screen, and above the editor on a wide one. */
  first: Content;
  aboveEditor: Content;
  aboveResult: Content;
  /** The other ways to read the last input, if this note is a doubt about it. */
  corrections(note: Assumption): Content;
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
  /** The id of the open panel, once one has been chosen. */
  declare panel?: string;
  /** The words that were last drawn. */
  conclusion?: Conclusion;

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
    this.owner.showing(shownOf(this.view, this.state, this.panel));
  }

  /** Starts the view's state afresh, from what a link or an example says. */
  restore(shown: Shown): void {
    this.state = stateFrom(this.view, shown);
    this.panel = typeof shown.panel === "string" ? shown.panel : undefined;
  }

  /** Brings the answer into view and marks it for a moment, so that a paste is seen to land. */
  async reveal(): Promise<void> {
    await this.updateComplete;
    const outcome = this.querySelector(".outcome");
    const top = outcome?.getBoundingClientRect().top ?? 0;
    if (top < 0 || top > innerHeight / 3) outcome?.scrollIntoView();
    outcome?.animate({ opacity: [0.3, 1] }, matchMedia("(prefers-reduced-motion)").matches ? 0 : 300);
  }

  /** On a narrow screen the editor comes last, after the answer and its panels. */
  #goToEditor(): void {
    const editor = this.querySelector<HTMLElement>(".editor");
    editor?.scrollIntoView();
    editor?.focus({ preventScroll: true });
  }

  #open(panel: string | undefined): void {
    this.panel = panel;
    this.setState({});
  }

  showPanel(id: string): void {
    this.#open(id);
    this.updateComplete.then(() => this.querySelector(".panels")?.scrollIntoView());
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
    const conclusion = solved && (view.conclusion?.(this, solved) ?? solved.result);
    this.conclusion = conclusion;
    const side =
      () => html`<div class="side">${surroundings.first}<section class="editor stack" aria-label="Editor" tabindex="-1">
      ${conclusion ? ribbon(conclusion, Boolean(this.problem)) : nothing}${surroundings.aboveEditor}
      ${this.mode === "full" ? hint(explained(view.about, view.terms)) : nothing}
      ${view.editor(this, solved)}
    </section></div>`;
    const stale = this.problem ? "is-stale" : "";
    const waiting = this.problem ? nothing : hint("Working it out…");
    const panels = solved && this.#panels(solved);
    return html`<div class="stage is-${this.mode}">
      <section class="outcome stack" aria-label="Answer" aria-busy=${this.busy}>
        ${surroundings.aboveResult}
        <div class="answer ${stale}">${solved && conclusion ? answer(view, this, solved, conclusion, surroundings.corrections) : waiting}</div>
        <div class="refusal" role="alert">${this.#refusal()}</div>
        <div class="picture stack ${stale}">${solved && view.picture(this, solved)}</div>
        <div class="to-editor">${button("Change the input", () => this.#goToEditor())}</div>
        <div class="unseen" role="status">${this.#announcement()}</div>
      </section>
      ${this.mode === "picture" ? nothing : side()}
      ${panels ? html`<section class="panels ${stale}" aria-label="Details">${panels}</section>` : nothing}
    </div>`;
  }

  #refusal(): Content {
    const { problem } = this;
    if (!problem) return nothing;
    const place = problem.path ? html`<strong>${placeOf(this.instance, problem.path)}:</strong> ` : nothing;
    const again = mayPass(problem) ? button("Try again", () => this.retry()) : nothing;
    return note("error", html`${place}${problem.reason} ${again}`);
  }

  /** The headline of final results only, so that a search does not chatter. */
  #announcement(): string {
    if (this.conclusion && !this.busy) {
      const { figure, sentence } = this.conclusion.headline;
      this.#announced = `${figure}. ${sentence}`;
    }
    return this.#announced;
  }

  /** A small embed has no row of panels. It shows the one that was open when it was shared, if any. */
  #panels(solved: Solved): Content {
    if (this.mode !== "full" && !this.panel) return undefined;
    const panels = this.view.panels(this, solved);
    const titles = panels.map(({ title }) => title);
    const chosen = panels.findIndex(({ id }) => id === this.panel);
    const selected = this.mode === "full" ? Math.max(0, chosen) : chosen;
    const open = panels[selected];
    if (!open) return undefined;
    const content = keyed(open.id, open.draw());
    if (this.mode !== "full") return group(open.title, html`<div class="stack">${content}</div>`);
    const select = (index: number) => this.#open(panels[index]?.id);
    return html`${tabStrip({ panel: "panel", label: "Details", titles, selected, select })}
      <div id="panel" class="stack" role="tabpanel" aria-label=${open.title}>${content}</div>`;
  }
}
define("diskfit-stage", Stage);
