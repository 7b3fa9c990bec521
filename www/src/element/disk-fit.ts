// <disk-fit>: holds the work, and joins the toolbar, the intake and the address to the stage of the kind in view.
import { html, LitElement, nothing, type PropertyValues, type TemplateResult, unsafeCSS } from "lit";
import { holdWorker } from "../api/client.js";
import { asDiskfitError, type DiskfitError, refusal } from "../api/error.js";
import { toJson } from "../api/json.js";
import type { Instance, Kind, Solved } from "../api/types.js";
import { textures } from "../ui/palette.js";
import { actions, button, type Content, hint, note, segmented } from "../ui/parts.js";
import { type Tab, tabOf, viewOf } from "../views/index.js";
import { Address, draftHere, linkTo, readyLink } from "./address.js";
import { headlineIn } from "./answer.js";
import { type Draft, workIn } from "./drafts.js";
import { listen } from "./gestures.js";
import { Intake } from "./intake.js";
import type { DiskFitElement } from "./public.js";
import { type ShareDialog, saveInstance } from "./share.js";
import { siteFile } from "./site.js";
import { fromJson, fromLink, fromMarkup, whenNear } from "./sources.js";
import { type Mode, Stage } from "./stage.js";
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
    current: () => this.#stage.accepted,
    replace: (instance) => this.#replace(instance),
    requestUpdate: () => this.requestUpdate(),
  });
  #connection = new AbortController();
  #address?: Address;
  #started = false;
  #loading?: Promise<Instance>;
  /** An instance set by a script and not yet shown. */
  #given?: Instance;

  readonly #commands: Commands = {
    showTab: (tab) => this.#show(this.#lastKinds.get(tab) ?? tab.kinds[0]),
    replace: (instance) => this.#replace(instance),
    take: (...contents: (string | File)[]) => this.#intake.take(...contents),
    undo: () => this.#change(() => this.#workspace.undo()),
    redo: () => this.#change(() => this.#workspace.redo()),
    save: () => saveInstance(this.#stage.accepted ?? this.instance),
    share: () => this.#share(),
  };

  get instance(): Instance {
    return this.#given ?? this.#workspace.instance;
  }

  set instance(instance: Instance) {
    this.#given = instance;
    if (this.#started) this.#load(this.#markedUp());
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
    if (this.#started && (changes.has("link") || changes.has("src"))) this.#load(fromMarkup(this));
  }

  #ownAddress(signal: AbortSignal): void {
    this.#address = new Address(signal);
    addEventListener("hashchange", () => location.hash && this.#load(fromLink(location.hash), true), { signal });
  }

  #start(): void {
    this.#started = true;
    const draft = this.page && draftHere();
    if (draft) this.#restore(draft);
    else this.#load(this.page && location.hash ? fromLink(location.hash) : this.#markedUp());
    // Swapping the host in a link to the carfax calculator opens it here.
    if (this.page && !draft && /[?&]d=/.test(location.search)) this.#intake.take(location.href);
  }

  async #restore(draft: Draft): Promise<void> {
    const { work, isPartial } = await workIn(draft);
    this.#change(() => this.#workspace.reset(work));
    if (isPartial)
      this.#intake.report(
        refusal("unreadable", "The browser no longer has a large instance from before. Open its file again."),
      );
  }

  #markedUp(): Promise<Instance> | undefined {
    const given = this.#given;
    return given ? Promise.resolve().then(() => fromJson(toJson(given))) : fromMarkup(this);
  }

  /** Shows the instance once it has loaded, unless another has been asked for since. */
  async #load(loading: Promise<Instance> | undefined, undoable = false): Promise<void> {
    this.#loading = loading;
    this.#address?.hold();
    const outcome = await loading?.catch(asDiskfitError);
    if (this.#loading !== loading) return;
    this.#given = undefined;
    if (outcome instanceof Error) this.phase = outcome;
    else if (!outcome) this.phase = "ready";
    else {
      this.#replace(outcome);
      if (!undoable) this.#workspace.reset(this.#workspace.now);
    }
  }

  #change(change: () => void): void {
    change();
    this.#intake.clearNotices();
    this.#changed();
  }

  #changed(): void {
    const { kind } = this.#workspace.now;
    this.phase = "ready";
    this.#lastKinds.set(tabOf(kind), kind);
    // At once, so that two edits in one task build on each other.
    this.#stage.instance = this.#workspace.instance;
    this.#address?.follow(this.#workspace.now, this.#stage.solved?.instance);
    this.requestUpdate();
  }

  #show(kind: Kind): void {
    this.#change(() => this.#workspace.show(kind));
  }

  #replace(instance: Instance): void {
    this.#change(() => this.#workspace.edit(instance));
    this.#stage.state = this.#stage.view.initialState;
  }

  #settled(solved: Solved): void {
    if (solved.instance !== this.#workspace.instance || this.phase !== "ready") return;
    // A first visit keeps its plain address, so that Back, a bookmark or a reload lead to the plain page.
    const isUntouched = !location.hash && this.#workspace.now.kind === "btrfs" && !this.#workspace.now.instances.btrfs;
    if (!isUntouched) this.#address?.follow(this.#workspace.now, solved.instance);
    linkTo(solved.instance).then(() => this.page || this.requestUpdate());
    this.dispatchEvent(new CustomEvent("diskfit-result", { detail: solved, bubbles: true, composed: true }));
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
    stage.state = stage.view.initialState;
    stage.owner = {
      edit: (instance, typingIn) => {
        this.#workspace.edit(instance, typingIn);
        this.#changed();
      },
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
    const { accepted: instance, solved, problem } = this.#stage;
    const dialog = this.renderRoot.querySelector<ShareDialog>("diskfit-share");
    const title = solved ? headlineIn(this.#stage.view, solved).figure : "diskfit";
    if (instance) dialog?.open({ instance, title, isBehind: Boolean(problem), playground: this.#playground ?? "" });
  }

  override render(): TemplateResult {
    const mode: Mode = this.mode === "compact" || this.mode === "picture" ? this.mode : "full";
    const dark = this.theme === "dark" || (this.theme !== "light" && this.onDarkPage);
    const work = this.phase === "ready" ? this.#work(mode) : this.#notReady(mode);
    const tabbed = html`<div id="work" role="tabpanel" aria-label=${tabOf(this.#workspace.now.kind).title}>${work}</div>`;
    return html`<div class="root ${dark ? "is-dark" : ""} ${this.page ? "is-page" : ""}">${textures}${
      mode === "full"
        ? html`${toolbar(this.#workspace, this.#commands, Boolean(this.page))}
          <div role=${this.page ? "main" : nothing}>${tabbed}</div><diskfit-share></diskfit-share>`
        : [work, this.#footer(mode)]
    }</div>`;
  }

  #notReady(mode: Mode): TemplateResult {
    const { phase } = this;
    if (!(phase instanceof Error)) return html`<div class="placeholder">${hint("Loading…")}</div>`;
    const onward = button(this.#workspace.canUndo ? "Back to my work" : "Start from an example", () => this.#changed());
    return html`<div class="placeholder stack" role="alert">${note("error", phase.message)}${this.#intake.notices()}${mode === "full" ? actions(onward) : nothing}</div>`;
  }

  #work(mode: Mode): Stage {
    const stage = this.#stage;
    const { kind } = this.#workspace.now;
    const { kinds } = tabOf(kind);
    const titles = kinds.map((other) => [other, viewOf(other).title] as const);
    stage.instance = this.#workspace.instance;
    stage.mode = mode;
    stage.surroundings = {
      aboveEditor:
        mode === "full" && kinds.length > 1
          ? segmented("View", titles, kind, (other) => this.#showBeside(other))
          : nothing,
      belowEditor: this.#intake.box(mode === "full" ? stage.view.paste : undefined),
      aboveResult: this.#intake.notices(),
    };
    return stage;
  }

  /** The switch is drawn anew in the other stage, so the focus has to be carried over. */
  async #showBeside(kind: Kind): Promise<void> {
    this.#show(kind);
    await this.updateComplete;
    await this.#stage.updateComplete;
    this.#stage.querySelector<HTMLElement>('.editor .segmented [aria-pressed="true"]')?.focus();
  }

  #footer(mode: Mode): Content {
    const { solved } = this.#stage;
    const fragment = solved && readyLink(solved.instance);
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
