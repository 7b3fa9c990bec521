// Lays out one view, and is the scene that it draws from.
import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { mayPass, type Problem } from "../api/error.js";
import { withField } from "../api/guesses.js";
import { valueAt } from "../api/paths.js";
import type { Assumption, Instance, Kind, Solved } from "../api/types.js";
import type { Store } from "../store/store.js";
import type { Document, State } from "../store/work.js";
import { define, Part } from "../ui/define.js";
import type { Binding } from "../ui/fields.js";
import { DRAG_EVENT, isDragOn } from "../ui/knob.js";
import { button, type Content, group, hint, note } from "../ui/parts.js";
import type { Reply } from "../ui/reply.js";
import { tabStrip } from "../ui/tabs.js";
import { explained } from "../ui/terms.js";
import type { Conclusion, Scene, View } from "../views/view.js";
import { answer, ribbon } from "./answer.js";
import { opening } from "./documents.js";
import { lessonLink } from "./help.js";
import { pinButton, pinnedAnswer } from "./pin.js";
import { placeOf } from "./places.js";
import { withView } from "./shown.js";
import { Solver } from "./solver.js";
import { nextTask } from "./tasks.js";

export type Mode = Scene<Kind>["mode"];

/** What the element around the stage does for it. */
export interface StageOwner {
  /** A final result has been drawn. */
  settled(solved: Solved): void;
  report(error: unknown): void;
  /** The headline's figure, whenever it has been drawn. */
  concluded(figure: string): void;
}

/** What the element draws into the stage's columns. */
export interface Surroundings {
  /** Above the editor, and outside its box. */
  first: Content;
  aboveEditor: Content;
  aboveResult: Content;
  /** The other ways to read the last input, if this note is a doubt about it. */
  corrections(note: Assumption): Content;
}

/** Milliseconds, a little under one frame. */
const FRAME = 12;

/** A fold of the view's own. One in a notice is about a paste, which no link carries. */
const isFold = (node: unknown): node is HTMLDetailsElement =>
  node instanceof Element && node.matches("[data-fold]:not(.notice *, .paste *)");

export class Stage extends Part implements Scene<Kind> {
  static override properties = {
    mode: { attribute: false },
    isPanelAlone: { attribute: false },
    surroundings: { attribute: false },
    fleeting: { state: true },
  };
  declare mode: Mode;
  /** Leaves out the picture, and the answer too unless it warns of something. */
  declare isPanelAlone: boolean;
  declare surroundings: Surroundings;
  /** The keys of the state that are not worth keeping, such as what is pointed at. */
  declare fleeting: State;
  /** The words that were last drawn. */
  conclusion?: Conclusion;
  /** The id of the panel that was last drawn, whether or not it was chosen. */
  panelOnScreen?: string;

  readonly #restored = new WeakMap<Element, unknown>();
  #final = false;
  #isDragging = false;
  #announced = "";
  #endWait?: () => void;
  /** The label of the field that the refusal is about, if that has been drawn. */
  #faulty?: { path: string; label: string };
  readonly #solver = new Solver((final) => {
    const instance = this.solved?.instance;
    if (instance === this.instance && (final || instance !== this.#document.accepted))
      this.store.dispatch({ type: "accept", instance });
    this.#final ||= final;
    this.#endWait?.();
    this.requestUpdate();
  });

  constructor(
    readonly view: View<Kind>,
    readonly store: Store,
    readonly owner: StageOwner,
  ) {
    super();
    // Neither event crosses into the host page, and `toggle` does not even bubble.
    this.addEventListener("toggle", ({ target }) => this.#rememberFold(target), true);
    this.addEventListener("diskfit-fold", ({ target }) => this.#restoreFold(target));
    this.addEventListener(DRAG_EVENT, (event) => this.#followDrag(isDragOn(event)));
  }

  get #document(): Document {
    return this.store.document(this.view.kind);
  }

  get instance(): Instance {
    return this.#document.instance;
  }

  get state(): State {
    return { ...this.view.initialState, ...this.#document.state, ...this.fleeting };
  }

  /** The id of the open panel, once one has been chosen. */
  get panel(): unknown {
    return this.#document.state.panel;
  }

  get solved(): Solved | undefined {
    return this.#solver.solved;
  }

  /** An instance of this kind, with what is shown now. */
  whole(instance: Instance): Instance {
    return withView(this.view, instance, this.#document.state);
  }

  /** The last instance that had a result, with what is shown now. */
  get good(): Instance | undefined {
    const { accepted } = this.#document;
    return accepted && this.whole(accepted);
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
    const keys: readonly string[] = this.view.fleeting ?? [];
    const part = (isFleeting: boolean) => Object.entries(changes).filter(([key]) => keys.includes(key) === isFleeting);
    const [fleeting, kept] = [part(true), part(false)];
    if (fleeting.length > 0) this.fleeting = { ...this.fleeting, ...Object.fromEntries(fleeting) };
    if (kept.length > 0) this.store.dispatch({ type: "look", kind: this.view.kind, state: Object.fromEntries(kept) });
  }

  enter(changes: object, field?: string): void {
    this.store.dispatch({ type: "edit", kind: this.view.kind, state: changes as State, field });
    // Setting the panel to itself makes it part of the step, so that Undo shows the field that it changes.
    this.setState({ panel: this.panel });
  }

  #followDrag(isOn: boolean): void {
    this.#isDragging = isOn;
    this.store.dispatch({ type: "drag", isOn });
    this.#holdAnswer();
  }

  /** During a drag the words above the picture may grow but not shrink, so that the knob does not bob up and down. */
  #holdAnswer(): void {
    const answer = this.querySelector<HTMLElement>(".answer");
    if (answer) answer.style.minHeight = this.#isDragging ? `${answer.getBoundingClientRect().height}px` : "";
  }

  get #folds(): unknown[] {
    return (this.#document.state.folds as unknown[] | undefined) ?? [];
  }

  #rememberFold(fold: unknown): void {
    if (!isFold(fold) || fold.open === this.#folds.includes(fold.dataset.fold)) return;
    const others = this.#folds.filter((name) => name !== fold.dataset.fold);
    const folds = fold.open ? [...others, fold.dataset.fold] : others;
    this.setState({ folds: folds.length > 0 ? folds : undefined });
  }

  /** Only once for each list of folds, since `toggle` comes a moment after the user has closed one. */
  #restoreFold(fold: unknown): void {
    if (!isFold(fold) || this.#restored.get(fold) === this.#folds) return;
    this.#restored.set(fold, this.#folds);
    if (this.#folds.includes(fold.dataset.fold)) fold.open = true;
  }

  /** For when the document has been replaced. */
  forget(): void {
    this.fleeting = {};
  }

  /** Brings the answer into view and marks it for a moment, so that a paste is seen to land. */
  async reveal(): Promise<void> {
    await this.updateComplete;
    const outcome = this.querySelector(".outcome");
    const top = outcome?.getBoundingClientRect().top ?? 0;
    if (top < 0 || top > innerHeight / 3) outcome?.scrollIntoView();
    outcome?.animate({ opacity: [0.3, 1] }, matchMedia("(prefers-reduced-motion)").matches ? 0 : 300);
  }

  /** Some panels take the place of the picture, and that must not pull their tabs out of view. */
  async #selectPanel(id?: string): Promise<void> {
    this.setState({ panel: id });
    this.requestUpdate();
    await this.updateComplete;
    this.querySelector(".panels > .tabs")?.scrollIntoView({ block: "nearest" });
  }

  /** The focus goes along, so that a key that is pressed twice does not press the same button again. */
  showPanel(id: string): void {
    this.setState({ panel: id });
    const focus = () => this.querySelector<HTMLElement>(".panels")?.focus({ preventScroll: true });
    focus();
    this.requestUpdate();
    this.updateComplete.then(() => {
      this.querySelector(".panels")?.scrollIntoView();
      focus();
    });
  }

  edit(instance: Instance, field?: string): void {
    const { kind } = this.view;
    if (instance.kind === kind && !instance.view) this.store.dispatch({ type: "edit", kind, instance, field });
    else this.store.dispatch(opening(instance));
  }

  bind(path: string): Binding {
    const set = (value: unknown) =>
      this.edit(withField(this.instance, path, value), typeof value === "object" ? undefined : path);
    const labelled = (label: string) => {
      if (this.#faulty?.path === path && this.#faulty.label === label) return;
      this.#faulty = { path, label };
      queueMicrotask(() => this.requestUpdate());
    };
    const isRefused = this.problem?.path === path;
    return {
      path,
      value: valueAt(this.instance, path),
      set,
      ...(isRefused && { error: this.problem?.reason, labelled }),
    };
  }

  bindState(key: string): Binding {
    const path = `state.${key}`;
    return { path, value: this.state[key], set: (value) => this.enter({ [key]: value }, path) };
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
    if (this.isConnected && this.#solver.follow(this.#document)) {
      await new Promise<void>((resolve) => {
        this.#endWait = resolve;
        setTimeout(resolve, FRAME);
      });
    }
    super.scheduleUpdate();
  }

  override willUpdate(): void {
    // The instance may have changed again during the wait.
    if (this.isConnected) this.#solver.follow(this.#document);
  }

  override updated(): void {
    this.#solver.dropUnasked();
    if (this.#isDragging) this.#holdAnswer();
    if (this.conclusion && this.isConnected && !this.busy) this.owner.concluded(this.conclusion.headline.figure);
    const final = this.#final ? this.solved : undefined;
    this.#final = false;
    // Pictures and tables are elements too, and draw in the microtasks that follow this one.
    if (final) nextTask().then(() => this.owner.settled(final));
  }

  override render(): TemplateResult {
    const { view, solved, surroundings } = this;
    const conclusion = solved && (view.conclusion?.(this, solved) ?? solved.result);
    this.conclusion = conclusion;
    const side = () => html`<div class="side">${surroundings.first}<section class="editor stack" aria-label="Editor">
      ${conclusion ? ribbon(conclusion, Boolean(this.problem)) : nothing}${surroundings.aboveEditor}
      ${this.mode === "full" ? html`<p class="hint about">${explained(view.about, view.terms)} ${lessonLink(view.kind)}</p>` : nothing}
      ${view.editor(this, solved)}
    </section></div>`;
    const stale = this.problem ? "is-stale" : "";
    const waiting = this.problem ? nothing : hint("Working it out…");
    const panels = solved && this.#panels(solved);
    const hasAnswer =
      !this.isPanelAlone || !conclusion || conclusion.findings.some(({ severity }) => severity !== "note");
    return html`<div class="stage is-${this.mode} ${this.isPanelAlone ? "is-panel" : ""}">
      <section class="outcome stack" aria-label="Answer" aria-busy=${this.busy}>
        ${surroundings.aboveResult}
        <div class="answer ${stale}" ?hidden=${!hasAnswer}>${solved ? pinButton(view, this) : nothing}${solved && conclusion ? answer(view, this, solved, conclusion, surroundings.corrections) : waiting}</div>
        <div class="refusal" role="alert">${this.#refusal()}</div>
        <div class="picture stack ${stale}">${solved && !this.isPanelAlone ? view.picture(this, solved) : nothing}</div>
        ${solved && !this.isPanelAlone ? pinnedAnswer(view, this, solved, (error) => this.owner.report(error)) : nothing}
        <div class="unseen" role="status">${this.#announcement()}</div>
      </section>
      ${this.mode === "picture" ? nothing : side()}
      ${panels ? html`<section class="panels ${stale}" aria-label="Details" tabindex="-1">${panels}</section>` : nothing}
    </div>`;
  }

  #refusal(): Content {
    const { problem } = this;
    if (!problem) return nothing;
    const label = this.#faulty?.path === problem.path ? this.#faulty.label : placeOf(this.instance, problem.path);
    const place = problem.path ? html`<strong>${label}:</strong> ` : nothing;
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
    this.panelOnScreen = undefined;
    if (this.mode !== "full" && !this.panel && !this.isPanelAlone) return undefined;
    const panels = this.view.panels(this, solved);
    const titles = panels.map(({ title }) => title);
    const chosen = panels.findIndex(({ id }) => id === this.panel);
    const usual = panels.findIndex(({ isDefault }) => isDefault);
    const selected = this.mode === "full" && chosen < 0 ? Math.max(0, usual) : chosen;
    const open = panels[selected];
    const ids = panels.map(({ id }) => id).join(", ");
    if (!open) return this.isPanelAlone ? note("error", `Name a panel to show. This figure has: ${ids}.`) : undefined;
    this.panelOnScreen = open.id;
    const content = keyed(open.id, open.draw());
    if (this.mode !== "full" || panels.length === 1)
      return group(open.title, html`<div class="stack">${content}</div>`);
    const select = (index: number) => this.#selectPanel(panels[index]?.id);
    return html`${tabStrip({ panel: "panel", label: "Details", titles, selected, select })}
      <div id="panel" class="stack" role="tabpanel" aria-label=${open.title}>${content}</div>`;
  }
}
define("diskfit-stage", Stage);
