// The address bar, for the element that is a page of its own. It holds the last good instance of the tab in view.
import { jsonOf } from "../api/json.js";
import { packLink } from "../api/link.js";
import type { Instance } from "../api/types.js";
import { type Draft, draftOf, storeLargeOnes } from "./drafts.js";
import type { Work } from "./workspace.js";

/** Past this many characters of JSON there is no link: it would be too long to open, and slow to make. */
const LONGEST_JSON = 400_000;
/** Milliseconds without a change before the address follows. Browsers limit how often it may. */
const SETTLE = 250;
const LAST_MOMENT = "diskfit-unsettled";

const links = new WeakMap<Instance, string>();

/** The link, if `linkTo` has made it already. */
export const readyLink = (instance: Instance): string | undefined => links.get(instance);

/** The fragment for an instance, or "" if it is too large for one. */
export async function linkTo(instance: Instance): Promise<string> {
  const json = jsonOf(instance);
  const link = links.get(instance) ?? (json.length > LONGEST_JSON ? "" : await packLink(json));
  links.set(instance, link);
  return link;
}

/** The draft that was on this address before a reload, if any. */
export function draftHere(): Draft | undefined {
  let draft: Draft | undefined = history.state?.diskfit;
  try {
    draft = JSON.parse(sessionStorage.getItem(LAST_MOMENT) ?? "null") ?? draft;
    sessionStorage.removeItem(LAST_MOMENT);
  } catch {
    // Storage is blocked, and the history entry will do.
  }
  return draft?.fragment === location.hash ? draft : undefined;
}

function record(work: Work, fragment: string): void {
  const url = location.pathname + fragment;
  try {
    history.replaceState({ diskfit: draftOf(work, fragment) }, "", url);
  } catch {
    // The work is larger than this browser keeps in an entry.
    history.replaceState(null, "", url);
  }
}

export class Address {
  #unsettled?: Work;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(signal: AbortSignal) {
    signal.addEventListener("abort", () => this.hold());
    // A history entry cannot be changed while its page unloads.
    addEventListener("pagehide", () => this.#saveLastMoment(), { signal });
  }

  /** Once the work has settled, saves it and puts `good` in the address. */
  follow(work: Work, good: Instance | undefined): void {
    this.hold();
    this.#unsettled = work;
    const timer = setTimeout(async () => {
      const fragment = good ? await linkTo(good) : location.hash;
      await storeLargeOnes(work);
      if (this.#timer !== timer) return;
      record(work, fragment);
      this.#unsettled = undefined;
    }, SETTLE);
    this.#timer = timer;
  }

  /** Leaves `work` in this entry of the history and starts another, so that Back returns to it. */
  advance(work: Work, good: Instance | undefined): void {
    const isBehind = this.#unsettled !== undefined;
    this.hold();
    record(work, (isBehind && good && readyLink(good)) || location.hash);
    history.pushState(null, "");
  }

  /** Leaves the address as it is, until the next `follow`. */
  hold(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#unsettled = undefined;
  }

  #saveLastMoment(): void {
    try {
      if (this.#unsettled) sessionStorage.setItem(LAST_MOMENT, JSON.stringify(draftOf(this.#unsettled, location.hash)));
    } catch {
      // Storage is blocked or full, so the last quarter of a second is lost.
    }
  }
}
