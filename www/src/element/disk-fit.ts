// <disk-fit>: holds the work, and joins the toolbar, the intake and the address to the stage of the kind in view.
import { html, LitElement, nothing, type PropertyValues, type TemplateResult, unsafeCSS } from "lit";
import { holdWorker } from "../api/client.js";
import { asDiskfitError, DiskfitError, mayPass, refusal } from "../api/error.js";
import { jsonOf, toJson } from "../api/json.js";
import type { Instance, Kind, Solved } from "../api/types.js";
import { textures } from "../ui/palette.js";
import { actions, button, type Content, group, hint, note, segmented } from "../ui/parts.js";
import { hasView, loadView, type Tab, tabOf, viewOf } from "../views/index.js";
import { Address, draftHere, linkTo, readyLink } from "./address.js";
import "./about.js";
import { siteFile } from "../api/site.js";
import type { AboutDialog } from "./about.js";
import { type Draft, workIn } from "./drafts.js";
import { listen } from "./gestures.js";
import { Intake } from "./intake.js";
import type { DiskFitElement } from "./public.js";
import { type ShareDialog, saveInstance } from "./share.js";
import { type Shown, withoutView } from "./shown.js";
import { fromJson, fromLink, fromMarkup, whenNear } from "./sources.js";
import { type Mode, Stage } from "./stage.js";
import { summaryOf } from "./summary.js";
import { isOnDarkPage, watchTheme } from "./theme.js";
import { type Commands, historyButtons, toolbar } from "./toolbar.js";
import { Workspace } from "./workspace.js";

export class DiskFit extends LitElement implements DiskFitElement {
  static override styles = unsafeCSS(DISKFIT_STYLES);
  static override properties = {
    link: { reflect: true },
    src: { reflect: true },
    mode: {},
    theme: {},
    playground: {},
    page: { type: Boolean },
    instance: { attribute: false, noAccessor: true },
    phase: { state: true },
    onDarkPage: { state: true },
  };
  declare link?: string;
  declare src?: string;
  declare mode?: string;
  declare theme?: string;
  declare playground?: string;
  declare page?: boolean;
  /** Unset until the first instance has loaded. One that failed to load is never replaced by another unasked. */
  declare phase?: "ready" | DiskfitError;
  declare onDarkPage: boolean;

  readonly #workspace = new Workspace();
  readonly #stages = new Map<Kind, Stage>();
  readonly #lastKinds = new Map<Tab, Kind>();
  readonly #intake = new Intake({
    current: () => {
      if (!this.#hasStage) return undefined;
      const { accepted, view } = this.#stage;
      return accepted && view.readsAfresh?.(accepted) ? undefined : accepted;
    },
    // What is read opens on its view's first panel, which for a pool in danger is the plan.
    replace: (instance) => this.#replace(instance, instance.view ?? {}),
    requestUpdate: () => this.requestUpdate(),
    reveal: () => this.updateComplete.then(() => (this.#hasStage ? this.#stage.reveal() : undefined)),
  });
  #connection = new AbortController();
  #address?: Address;
  #started = false;
  /** The view or instance that is loading, or has failed to load. A later request replaces it. */
  #awaited?: { kind?: Kind; retry(): void };
  /** An instance set by a script and not yet shown. */
  #given?: Instance;

  readonly #commands: Commands = {
    showTab: (tab) => this.#show(this.#lastKinds.get(tab) ?? tab.kinds[0]),
    showExample: (instance) => {
      this.#advance();
      this.#replace(instance);
    },
    take: (...contents: (string | File)[]) => this.#intake.take(...contents),
    undo: () => this.#hasStage && this.#change(() => this.#workspace.undo()),
    redo: () => this.#hasStage && this.#change(() => this.#workspace.redo()),
    save: () => this.#hasStage && saveInstance(this.#workspace.whole(this.#stage.accepted)),
    about: () => this.renderRoot.querySelector<AboutDialog>("diskfit-about")?.open(),
    share: () => this.#share(),
  };

  get instance(): Instance {
    // Before the first view has been fetched there is no example to give.
    return (this.#given ?? (this.#hasStage ? this.#workspace.whole() : undefined)) as Instance;
  }

  set instance(instance: Instance) {
    this.#given = instance;
    if (this.#started) this.#load(() => this.#markedUp());
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#connection = new AbortController();
    const { signal } = this.#connection;
    const followTheme = () => {
      this.onDarkPage = isOnDarkPage(this);
    };
    followTheme();
    watchTheme(followTheme, signal);
    holdWorker(signal);
    listen(this.page ? document : this, this.#commands, signal);
    if (this.page) this.#ownAddress(signal);
    if (!this.#started) (this.page ? this.updateComplete : whenNear(this, signal)).then(() => this.#start());
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#connection.abort();
  }

  override updated(changes: PropertyValues<this>): void {
    if (this.#started && (changes.has("link") || changes.has("src"))) this.#load(() => fromMarkup(this));
  }

  #ownAddress(signal: AbortSignal): void {
    this.#address = new Address(signal);
    const ownDraft = (): Draft | undefined => history.state?.diskfit;
    const onHashChange = () => location.hash && !ownDraft() && this.#load(() => fromLink(location.hash), true);
    addEventListener("hashchange", onHashChange, { signal });
    addEventListener("popstate", () => this.#goBackTo(ownDraft()), { signal });
  }

  #advance(): void {
    if (this.phase === "ready") this.#address?.advance(this.#workspace.work, this.#lastGood);
  }

  /** Takes only the entry's own tab from it, as a step to undo, so that going back loses no later work. */
  async #goBackTo(draft: Draft | undefined): Promise<void> {
    this.#address?.hold();
    if (!draft) return;
    const { kind, instances, views } = (await workIn(draft)).work;
    if (history.state?.diskfit?.kind !== kind) return;
    this.#changeTo(kind, () => {
      const example = viewOf(kind).examples[0].instance;
      const instance = instances[kind] ?? withoutView(example);
      this.#workspace.show(kind);
      if (jsonOf(instance) !== jsonOf(this.#workspace.instance)) this.#workspace.edit(instance);
      this.#restoreShown(views[kind] ?? example.view ?? {});
    });
  }

  #start(): void {
    this.#started = true;
    const draft = this.page && draftHere();
    if (draft) this.#restore(draft);
    else this.#load(() => (this.page && location.hash ? fromLink(location.hash) : this.#markedUp()));
    // Swapping the host in a link to the carfax calculator opens it here.
    if (this.page && !draft && /[?&]d=/.test(location.search)) this.#intake.take(location.href);
  }

  async #restore(draft: Draft): Promise<void> {
    const { work, isPartial } = await workIn(draft);
    await this.#changeTo(work.kind, () => {
      this.#workspace.reset(work);
      this.#workspace.views = work.views;
      this.#restoreShown(this.#workspace.shown);
    });
    if (isPartial)
      this.#intake.report(
        refusal("unreadable", "Your earlier input was too large for the browser to keep. Open its file again."),
      );
  }

  #markedUp(): Promise<Instance> | undefined {
    const given = this.#given;
    return given ? Promise.resolve().then(() => fromJson(toJson(given))) : fromMarkup(this);
  }

  /** Shows the instance once it has loaded, unless another has been asked for since. */
  async #load(source: () => Promise<Instance> | undefined, undoable = false): Promise<void> {
    this.#address?.hold();
    const withItsView = async () => {
      const instance = await source();
      await loadView(instance?.kind ?? this.#workspace.now.kind);
      return instance;
    };
    await this.#await(undefined, withItsView, (instance) => {
      this.phase = "ready";
      if (!instance) return;
      this.#replace(instance, instance.view ?? {});
      if (!undoable) this.#workspace.reset(this.#workspace.now);
    });
  }

  /** Makes a change that brings a kind into view: at once, or else when its view has come. */
  async #changeTo(kind: Kind, change: () => void): Promise<void> {
    if (hasView(kind)) return this.#change(change);
    this.phase = undefined;
    await this.#await(
      kind,
      () => loadView(kind),
      () => this.#change(change),
    );
  }

  /** A failure takes the place of the work, and can be tried again. */
  async #await<T>(kind: Kind | undefined, fetch: () => Promise<T>, use: (fetched: T) => void): Promise<void> {
    const retry = () => {
      this.phase = undefined;
      this.#await(kind, fetch, use);
    };
    const awaited = { kind, retry };
    this.#awaited = awaited;
    const outcome = await fetch().catch(asDiskfitError);
    if (this.#awaited !== awaited) return;
    this.#given = undefined;
    if (outcome instanceof DiskfitError) this.phase = outcome;
    else use(outcome);
  }

  #change(change: () => void): void {
    change();
    this.#intake.clearNotices();
    this.#changed();
  }

  #changed(): void {
    const { kind } = this.#workspace.now;
    this.phase = "ready";
    this.#awaited = undefined;
    this.#lastKinds.set(tabOf(kind), kind);
    // At once, so that two edits in one task build on each other.
    this.#stage.instance = this.#workspace.instance;
    this.#address?.follow(this.#workspace.work, this.#lastGood);
    this.requestUpdate();
  }

  /** The last instance that had a result, with what is shown now. */
  get #lastGood(): Instance | undefined {
    const solved = this.#hasStage ? this.#stage.solved : undefined;
    return solved && this.#workspace.whole(solved.instance);
  }

  #show(kind: Kind): Promise<void> {
    if (kind !== this.#workspace.now.kind) this.#advance();
    return this.#changeTo(kind, () => this.#workspace.show(kind));
  }

  /** The open panel stays open, unless the instance says what to show. */
  #replace(instance: Instance, shown = instance.view): void {
    this.#changeTo(instance.kind, () => {
      this.#workspace.edit(withoutView(instance));
      const { panel } = this.#stage;
      this.#restoreShown(shown ?? (panel ? { panel } : {}));
    });
  }

  #restoreShown(shown: Shown): void {
    this.#workspace.shown = shown;
    this.#stage.restore(shown);
  }

  #showing(shown: Shown): void {
    if (JSON.stringify(shown) === JSON.stringify(this.#workspace.shown)) return;
    this.#workspace.shown = shown;
    this.#address?.follow(this.#workspace.work, this.#lastGood);
    if (!this.page) this.#prepareLink();
  }

  /** Ahead of time, for the footer and because Safari copies only during a click. */
  #prepareLink(): void {
    const good = this.#lastGood;
    if (good) linkTo(good).then(() => this.page || this.requestUpdate());
  }

  #settled(solved: Solved): void {
    if (solved.instance !== this.#workspace.instance || this.phase !== "ready") return;
    // A first visit keeps its plain address, so that Back, a bookmark or a reload lead to the plain page.
    const { kind, instances, views } = this.#workspace.work;
    const isUntouched = !location.hash && kind === "btrfs" && !instances.btrfs && !views.btrfs;
    if (!isUntouched) this.#address?.follow(this.#workspace.work, this.#lastGood);
    this.#prepareLink();
    this.dispatchEvent(new CustomEvent("diskfit-result", { detail: solved, bubbles: true, composed: true }));
  }

  /** False only until the first view has come: the work never moves to a kind whose view has not. */
  get #hasStage(): boolean {
    return hasView(this.#workspace.now.kind);
  }

  /** Each kind keeps its own stage, so that changing tabs keeps its result, selection and open panel. */
  get #stage(): Stage {
    const { kind } = this.#workspace.now;
    const stage = this.#stages.get(kind) ?? this.#newStage(kind);
    this.#stages.set(kind, stage);
    return stage;
  }

  #newStage(kind: Kind): Stage {
    const stage = new Stage();
    stage.view = viewOf(kind);
    stage.restore(this.#workspace.shown);
    stage.owner = {
      edit: (instance, typingIn) => {
        if (instance.kind !== kind) this.#advance();
        if (!hasView(instance.kind)) return this.#replace(instance);
        this.#workspace.edit(withoutView(instance), typingIn);
        if (instance.view) this.#restoreShown(instance.view);
        this.#changed();
      },
      showing: (shown) => stage === this.#stage && this.#showing(shown),
      settled: (solved) => this.#settled(solved),
      report: (error) => this.#intake.report(error),
    };
    return stage;
  }

  get #playground(): string | undefined {
    const address = this.page ? location.pathname : (this.playground ?? siteFile("index.html"));
    return address && new URL(address, this.page ? location.href : document.baseURI).href;
  }

  #share(): void {
    if (!this.#hasStage) return;
    const { accepted, solved, conclusion, problem } = this.#stage;
    if (!accepted) return;
    this.renderRoot.querySelector<ShareDialog>("diskfit-share")?.open({
      instance: this.#workspace.whole(accepted),
      summary: solved?.instance === accepted && conclusion ? summaryOf(solved, conclusion) : undefined,
      isBehind: Boolean(problem),
      playground: this.#playground ?? "",
    });
  }

  override render(): TemplateResult {
    const mode: Mode = this.mode === "compact" || this.mode === "picture" ? this.mode : "full";
    const dark = this.theme === "dark" || (this.theme !== "light" && this.onDarkPage);
    const work = this.phase === "ready" ? this.#work(mode) : this.#notReady(mode);
    const tab = tabOf(this.#awaited?.kind ?? this.#workspace.now.kind);
    const tabbed = html`<div id="work" role="tabpanel" aria-label=${tab.title}>${work}</div>`;
    return html`<div class="root ${dark ? "is-dark" : ""} ${this.page ? "is-page" : ""}">${textures}${
      mode === "full"
        ? html`${toolbar(tab, this.#workspace, this.#commands, Boolean(this.page))}
          <div role=${this.page ? "main" : nothing}>${tabbed}</div><diskfit-share></diskfit-share><diskfit-about></diskfit-about>`
        : [work, this.#footer(mode)]
    }</div>`;
  }

  #notReady(mode: Mode): TemplateResult {
    const { phase } = this;
    if (!(phase instanceof Error)) return html`<div class="placeholder">${hint("Loading…")}</div>`;
    const onward = button(this.#workspace.canUndo ? "Back to my work" : "Start from an example", () =>
      this.#show(this.#workspace.now.kind),
    );
    const again = mayPass(phase) ? button("Try again", () => this.#awaited?.retry(), { look: "primary" }) : nothing;
    return html`<div class="placeholder stack" role="alert">${note("error", phase.message)}${this.#intake.notices()}${actions(again, mode === "full" ? onward : nothing)}</div>`;
  }

  #work(mode: Mode): Stage {
    const stage = this.#stage;
    const { kind } = this.#workspace.now;
    const { kinds, choice } = tabOf(kind);
    const titles = kinds.map((other, i) => [other, choice?.answers[i] ?? viewOf(other).title] as const);
    const chooser = segmented("View", titles, kind, (other) => this.#showBeside(other));
    stage.instance = this.#workspace.instance;
    stage.mode = mode;
    stage.surroundings = {
      aboveEditor: mode === "full" && kinds.length > 1 ? (choice ? group(choice.question, chooser) : chooser) : nothing,
      first: this.#intake.box(mode === "full" ? stage.view.paste : undefined),
      aboveResult: this.#intake.notices(),
      corrections: (note) => this.#intake.corrections(note),
    };
    return stage;
  }

  /** The switch is drawn anew in the other stage, so the focus has to be carried over. */
  async #showBeside(kind: Kind): Promise<void> {
    await this.#show(kind);
    await this.updateComplete;
    await this.#stage.updateComplete;
    this.#stage.querySelector<HTMLElement>('.editor .segmented [aria-pressed="true"]')?.focus();
  }

  #footer(mode: Mode): Content {
    const good = this.#lastGood;
    const fragment = good && readyLink(good);
    const expand = () => {
      this.mode = "full";
    };
    const onward =
      this.#playground && fragment !== ""
        ? html`<a href=${this.#playground + (fragment ?? "")} target="_blank" rel="noopener">Open in diskfit</a>`
        : button("Open the full editor", expand, { look: "quiet" });
    return html`<div class="footer">${mode === "compact" ? historyButtons(this.#workspace, this.#commands) : nothing}${onward}</div>`;
  }
}
