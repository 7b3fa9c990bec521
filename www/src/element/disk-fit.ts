// <disk-fit>: draws the store, and turns what the user does into its actions.
import { html, LitElement, nothing, type PropertyValues, type TemplateResult, unsafeCSS } from "lit";
import { holdWorker } from "../api/client.js";
import { asDiskfitError, DiskfitError, mayPass, refusal } from "../api/error.js";
import { toJson } from "../api/json.js";
import { siteFile } from "../api/site.js";
import type { Instance, Kind, Solved } from "../api/types.js";
import { Keeper } from "../store/keeper.js";
import { type Action, Store } from "../store/store.js";
import { downloadInstance } from "../ui/download.js";
import { textures } from "../ui/palette.js";
import { actions, button, type Content, group, hint, note, segmented } from "../ui/parts.js";
import { hasView, kindInAddress, loadView, tabOf, viewOf } from "../views/index.js";
import { thisBrowser } from "./browser.js";
import { about, share } from "./dialogs.js";
import { firstExample, opening, openingBeside } from "./documents.js";
import { listen } from "./gestures.js";
import { type Handover, handoverOf, imageIn, whenDrawn } from "./handover.js";
import { Intake } from "./intake.js";
import { linkTo, readyLink } from "./links.js";
import type { DiskFitElement } from "./public.js";
import { fromJson, fromLink, fromMarkup, whenWanted } from "./sources.js";
import { type Mode, Stage } from "./stage.js";
import { STYLES } from "./styles.js";
import { isOnDarkPage, watchTheme } from "./theme.js";
import { type Commands, historyButtons, toolbar } from "./toolbar.js";

/** Something that has to come before the work can be drawn: an instance, or a view. */
interface Wait {
  failure?: DiskfitError;
  retry?(): void;
}

export class DiskFit extends LitElement implements DiskFitElement {
  static override styles = unsafeCSS(STYLES);
  static override properties = {
    link: { reflect: true },
    src: { reflect: true },
    text: { reflect: true },
    mode: {},
    panel: {},
    caption: {},
    theme: {},
    playground: {},
    page: { type: Boolean },
    instance: { attribute: false, noAccessor: true },
    wait: { state: true },
    handover: { state: true },
    onDarkPage: { state: true },
  };
  declare link?: string;
  declare src?: string;
  declare text?: string;
  declare mode?: string;
  declare panel?: string;
  declare caption?: string;
  declare theme?: string;
  declare playground?: string;
  declare page?: boolean;
  /** It takes the place of the work. An instance that failed to load is never replaced by another unasked. */
  declare wait?: Wait;
  /** Set once the live figure is ready to replace the element's image. */
  declare handover?: Handover;
  declare onDarkPage: boolean;

  readonly #store = new Store(firstExample);
  readonly #stages = new Map<Kind, Stage>();
  readonly #intake = new Intake(this.#store, {
    started: () => this.#started,
    requestUpdate: () => this.requestUpdate(),
    reveal: () => this.updateComplete.then(() => this.#stage?.reveal()),
  });
  #connection = new AbortController();
  #keeper?: Keeper;
  /** Resolves once any work from before a reload is back. */
  #started?: Promise<void>;
  /** The latest request to load something. An earlier one is ignored when it comes. */
  #request?: object;
  /** An instance set by a script and not yet shown. */
  #given?: Instance;

  readonly #commands: Commands = {
    showTab: ({ kinds }) => {
      const kind = this.#store.work.recent.find((kind) => kinds.includes(kind)) ?? kinds[0];
      this.#dispatch({ type: "show", kind });
    },
    showExample: (example) =>
      this.#dispatch(openingBeside(this.#store, example, { panel: this.#store.document(example.kind).state.panel })),
    take: (...contents: (string | File)[]) => this.#intake.take(...contents),
    undo: () => this.#dispatch({ type: "undo" }),
    redo: () => this.#dispatch({ type: "redo" }),
    save: () => this.#withGood(downloadInstance),
    about: () => about(this.renderRoot).catch((error) => this.#intake.report(error)),
    share: () =>
      this.#withGood((instance, stage) =>
        share(this.renderRoot, stage, instance, this.#playground ?? "").catch((error) => this.#intake.report(error)),
      ),
  };

  constructor() {
    super();
    this.wait = {};
    this.#store.subscribe((action) => this.#follow(action));
  }

  get instance(): Instance {
    // While a view is being fetched, it is the one before. Before the first there is no example to give.
    const stage = this.#stageOf(this.#store.work.recent.find(hasView) ?? this.#store.kind);
    return (this.#given ?? stage?.whole(stage.instance)) as Instance;
  }

  set instance(instance: Instance) {
    this.#given = instance;
    if (this.#started) this.#open(() => this.#markedUp());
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
    if (this.page) this.#keepWork(signal);
    else if (!this.#started) whenWanted(this, signal).then(() => this.#start());
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#keeper?.save();
    this.#connection.abort();
  }

  override updated(changes: PropertyValues<this>): void {
    if (this.#started && (["link", "src", "text"] as const).some((name) => changes.has(name)))
      this.#open(() => this.#markedUp());
    else if (changes.has("panel")) this.#showPanel();
    // A page makes its link for the address. An embed needs one for its footer, and for Share.
    const good = this.page ? undefined : this.#stage?.good;
    if (good && readyLink(good) === undefined) linkTo(good).then(() => this.requestUpdate());
  }

  #keepWork(signal: AbortSignal): void {
    const link = async () => this.#stage?.good && linkTo(this.#stage.good);
    const keeper = new Keeper(this.#store, thisBrowser(signal), link, signal);
    this.#keeper = keeper;
    addEventListener("popstate", () => this.#started?.then(() => this.#arrive()), { signal });
    // A phone may discard a hidden page without a `pagehide`.
    document.addEventListener("visibilitychange", () => document.hidden && keeper.save(), { signal });
    addEventListener("pagehide", () => keeper.save(), { signal });
    // While the browser held this page for Back, a later one may have carried the work on.
    addEventListener("pageshow", ({ persisted }) => persisted && this.#start(), { signal });
    this.updateComplete.then(() => this.#start());
  }

  #start(): void {
    this.#started = (async () => {
      const isWhole = (await this.#keeper?.load()) ?? true;
      this.#arrive(() => this.#markedUp());
      const lost = "Your earlier input was too large for the browser to keep. Open its file again.";
      if (!isWhole) this.#intake.report(refusal("unreadable", lost));
    })();
  }

  /** Shows what the address stands for: a view of the work, or a link. `otherwise` is for a plain address. */
  #arrive(otherwise?: () => Promise<Instance> | undefined): void {
    if (this.#keeper?.arrive()) return void this.#intake.clearNotices();
    const { hash, href, search } = location;
    const kind = this.page ? kindInAddress(hash) : undefined;
    if (kind) return void this.#dispatch({ type: "show", kind });
    const opened = this.#open(() => (this.page && hash ? fromLink(hash) : otherwise?.()));
    // Swapping the host in a link to the carfax calculator opens it here.
    if (this.page && /[?&]d=/.test(search)) opened.then(() => this.#intake.take(href));
  }

  #markedUp(): Promise<Instance> | undefined {
    const given = this.#given;
    return given ? Promise.resolve().then(() => fromJson(toJson(given))) : fromMarkup(this, this.#mode === "full");
  }

  get #mode(): Mode {
    return this.mode === "compact" ? this.mode : this.mode === "picture" || this.mode === "panel" ? "picture" : "full";
  }

  #showPanel(): void {
    if (this.panel && !this.wait) this.#stage?.setState({ panel: this.panel });
  }

  /** Opens an instance from outside. It is a step to undo only in a page, and only if there was work before it. */
  #open(source: () => Promise<Instance> | undefined): Promise<void> {
    const store = this.#store;
    const fetch = async () => {
      const instance = await source();
      if (instance) await loadView(instance.kind);
      return instance;
    };
    return this.#load(fetch, (instance) => {
      const isUndoable = this.page && Object.keys(store.work.documents).length > 0;
      if (!instance) return store.dispatch({ type: "show", kind: store.kind });
      this.#dispatch(opening(instance));
      this.#showPanel();
      if (!isUndoable) store.dispatch({ type: "restore", work: { ...store.work, past: [], future: [] } });
    });
  }

  async #load<T>(fetch: () => Promise<T>, use: (fetched: T) => void): Promise<void> {
    const request = {};
    this.#request = request;
    const outcome = await fetch().catch(asDiskfitError);
    if (this.#request !== request) return;
    this.#given = undefined;
    const retry = () => {
      this.wait = {};
      this.#load(fetch, use);
    };
    if (outcome instanceof DiskfitError) this.wait = { failure: outcome, retry };
    else use(outcome);
  }

  /** For what makes the notice about the last paste out of date. */
  #dispatch(action: Action): void {
    this.#intake.clearNotices();
    this.#store.dispatch(action);
  }

  #follow(action: Action): void {
    const { kind } = this.#store;
    this.requestUpdate();
    if (action.type === "open") this.#stages.get(kind)?.forget();
    if (["look", "drag", "accept"].includes(action.type) || (action.type === "restore" && this.wait)) return;
    this.#request = undefined;
    this.wait = hasView(kind) ? undefined : {};
    if (this.wait) {
      const show = () => this.#store.dispatch({ type: "show", kind });
      this.#load(() => loadView(kind), show);
    }
  }

  get #stage(): Stage | undefined {
    return this.#stageOf(this.#store.kind);
  }

  /** Each kind keeps its own stage, so that changing tabs keeps its result. There is none until its view has come. */
  #stageOf(kind: Kind): Stage | undefined {
    if (hasView(kind) && !this.#stages.has(kind)) {
      const stage = new Stage(viewOf(kind), this.#store, {
        settled: (solved) => this.#settled(solved),
        report: (error) => this.#intake.report(error),
        concluded: (figure) => {
          if (this.page) document.title = `${figure} · diskfit`;
        },
      });
      this.#stages.set(kind, stage);
    }
    return this.#stages.get(kind);
  }

  #settled(solved: Solved): void {
    if (this.wait || solved.instance !== this.#stage?.instance) return;
    if (this.#stage.good) linkTo(this.#stage.good);
    if (!this.handover && imageIn(this)) whenDrawn(this.renderRoot).then(() => this.#takeOver());
    this.dispatchEvent(new CustomEvent("diskfit-result", { detail: solved, bubbles: true, composed: true }));
  }

  get #playground(): string | undefined {
    const address = this.page ? location.pathname : (this.playground ?? siteFile("index.html"));
    return address && new URL(address, this.page ? location.href : document.baseURI).href;
  }

  /** Gives `use` what should leave the page, or tells the user why nothing can. */
  #withGood(use: (instance: Instance, stage: Stage) => void): void {
    const stage = this.wait ? undefined : this.#stage;
    const instance = stage && (stage.problem ? stage.good : stage.whole(stage.instance));
    const reason = stage ? "Fix the error in the input first." : "Nothing is open.";
    if (instance) use(instance, stage);
    else this.#intake.report(refusal("invalid", reason), "There is nothing to share or save yet.");
  }

  #takeOver(): void {
    this.handover ??= handoverOf(this, this.renderRoot.querySelector(".root") ?? this);
  }

  override render(): TemplateResult {
    const mode = this.#mode;
    const dark = this.theme === "dark" || (this.theme !== "light" && this.onDarkPage);
    const stage = this.wait ? undefined : this.#stage;
    const work = stage ? this.#staged(stage, mode) : this.#placeholder(mode);
    const tab = tabOf(this.#store.kind);
    const tabbed = html`<div id="work" role="tabpanel" aria-label=${tab.title}>${work}</div>`;
    const { height, isCut, isPutOff } = this.handover ?? {};
    const hasImage = (!this.handover || isPutOff) && imageIn(this);
    const release = () => {
      if (height || isPutOff) this.handover = {};
    };
    const looks = [
      dark && "is-dark",
      this.page && "is-page",
      hasImage && !this.wait?.failure && "is-unready",
      isCut && "is-cut",
    ];
    return html`<slot ?hidden=${!hasImage} @slotchange=${() => this.requestUpdate()}></slot>${isPutOff ? html`<div class="root go-live ${dark ? "is-dark" : ""}">${button("Show the live figure", release)}</div>` : nothing}
      <div class="root ${looks.filter(Boolean).join(" ")}" .style=${height ? `--held: ${height}px` : ""} @focusin=${release}>${textures}${
        mode === "full"
          ? html`${toolbar(tab, this.#store.work, this.#commands, Boolean(this.page))}
          <div role=${this.page ? "main" : nothing}>${tabbed}</div>
          <div class="footer" role=${this.page ? "contentinfo" : nothing}>${button("About diskfit", this.#commands.about, { look: "quiet" })}</div><diskfit-share></diskfit-share><diskfit-about></diskfit-about>`
          : [work, this.#footer(mode, stage)]
      }${this.caption ? html`<p class="caption">${this.caption}</p>` : nothing}${isCut ? html`<div class="show-all">${button("Show all", release)}</div>` : nothing}</div>`;
  }

  #placeholder(mode: Mode): TemplateResult {
    const { failure, retry } = this.wait ?? {};
    if (!failure) return html`<div class="placeholder">${hint("Loading…")}</div>`;
    const { recent, past } = this.#store.work;
    const onward = button(past.length > 0 ? "Back to my work" : "Start from an example", () =>
      this.#dispatch({ type: "show", kind: recent.find(hasView) ?? recent[0] }),
    );
    const again = retry && mayPass(failure) ? button("Try again", retry, { look: "primary" }) : nothing;
    return html`<div class="placeholder stack" role="alert">${note("error", failure.message)}${this.#intake.notices()}${actions(again, mode === "full" ? onward : nothing)}</div>`;
  }

  #staged(stage: Stage, mode: Mode): Stage {
    const { kind } = this.#store;
    const { kinds, choice } = tabOf(kind);
    const titles = kinds.map((other, i) => [other, choice?.answers[i] ?? viewOf(other).title] as const);
    const chooser = segmented("View", titles, kind, (other) => this.#switchTo(other));
    stage.mode = mode;
    stage.isPanelAlone = this.mode === "panel";
    stage.surroundings = {
      aboveEditor: mode === "full" && kinds.length > 1 ? (choice ? group(choice.question, chooser) : chooser) : nothing,
      first: this.#intake.box(mode === "full" ? stage.view.paste : undefined),
      aboveResult: this.#intake.notices(),
      corrections: (note) => this.#intake.corrections(note),
    };
    return stage;
  }

  /** The switch is drawn anew in the other stage, so the focus has to be carried over. */
  async #switchTo(kind: Kind): Promise<void> {
    this.#dispatch({ type: "show", kind });
    await this.updateComplete;
    await this.#stage?.updateComplete;
    this.#stage?.querySelector<HTMLElement>('.editor .segmented [aria-pressed="true"]')?.focus();
  }

  #footer(mode: Mode, stage?: Stage): Content {
    const good = stage?.good;
    const fragment = good && readyLink(good);
    const expand = () => {
      this.mode = "full";
    };
    const onward =
      this.#playground && fragment !== ""
        ? html`<a href=${this.#playground + (fragment ?? "")} target="_blank" rel="noopener">Open in diskfit</a>`
        : button("Open the full editor", expand, { look: "quiet" });
    return html`<div class="footer">${mode === "compact" ? historyButtons(this.#store.work, this.#commands) : nothing}${onward}</div>`;
  }
}
