// A view with nobody at the controls: its words and its pictures, once every question that it asks has been answered.
import { getDirectiveClass, isDirectiveResult, isTemplateResult } from "lit/directive-helpers.js";
import { guard } from "lit/directives/guard.js";
import { refusal } from "../api/error.js";
import type { Job } from "../api/jobs.js";
import { jsonOf } from "../api/json.js";
import { moduleOf } from "../api/modules.js";
import { valueAt } from "../api/paths.js";
import type { Instance, Kind, Result, Solved } from "../api/types.js";
import { comparisonOf } from "../compare/comparison.js";
import { documentOf } from "../element/shown.js";
import { count } from "../ui/format.js";
import { type Paging, paged } from "../ui/pages.js";
import { type Content, more } from "../ui/parts.js";
import { type Picture, picture } from "../ui/picture.js";
import type { Reply } from "../ui/reply.js";
import type { Scene, View } from "../views/view.js";
import { planOf } from "./plans.js";
import { settingsOf } from "./settings.js";
import { type Summary, summaryOf } from "./summary.js";

/** Runs a job, and gives a result in the form that views use. */
export type Run = <T>(job: Job) => Promise<T>;

export interface Still {
  solved: Solved;
  summary: Summary;
  /** The pictures, with a remark after any that shows only a part. */
  parts: (Picture | string)[];
  /** The ids of the panels that the instance has. */
  panels: string[];
}

export interface StillOptions {
  /** The result, if it is at hand. */
  result?: Result;
  /** Leaves out the main picture, if the open panel has something to show. */
  isPanelAlone?: boolean;
}

// A template's strings are its identity, so these tell the three from any other content.
const PICTURE = picture({} as Picture).strings;
const PAGED = paged({} as Paging).strings;
const FOLD = more("", "").strings;
const GUARD = getDirectiveClass(guard([], () => ""));

/** The pictures that the content shows at first: those on a first page, and not those in a closed fold. */
function partsIn(content: Content, openFolds: unknown[]): Still["parts"] {
  const within = (inner: Content) => partsIn(inner, openFolds);
  if (Array.isArray(content)) return content.flatMap(within);
  if (isDirectiveResult(content)) {
    const { values } = content as { values: unknown[] };
    return within(getDirectiveClass(content) === GUARD ? (values[1] as () => Content)() : values);
  }
  if (!isTemplateResult(content) || !("strings" in content)) return [];
  const { strings, values } = content;
  if (strings === PICTURE) return [values[0] as Picture];
  if (strings === FOLD && !openFolds.includes(values[0])) return [];
  if (strings !== PAGED) return within(values);
  const { total, size, label, draw } = values[0] as Paging;
  const parts = within(draw(0, Math.min(total, size)));
  return total > size && parts.length > 0 ? [...parts, `The first ${size} of ${count(total)} ${label}.`] : parts;
}

/** A link may hold anything as its pinned instance, so it is checked like any other. A pin of its own is ignored. */
export const pinnedStill = async (view: View<Kind>, pinned: Instance, run: Run): Promise<Still> =>
  singleStill(view, await run<Instance>({ op: "check", instance: jsonOf(pinned) }), run, {});

/** `whole` is an instance with its `view`. If that pins another, the still compares the two. */
export async function stillOf(view: View<Kind>, whole: Instance, run: Run, options: StillOptions = {}): Promise<Still> {
  const still = await singleStill(view, whole, run, options);
  const { state } = documentOf(view, whole);
  if (!state.pinned || options.isPanelAlone) return still;
  const { summary: pinned, solved } = await pinnedStill(view, state.pinned as Instance, run);
  const { sentence, picture } = comparisonOf(solved, still.solved, state);
  const about = (line: string) => `Pinned: ${line}`;
  const dangers = pinned.isDanger ? pinned.lines.slice(0, 1) : [];
  const lines = [...[`${pinned.title}. ${settingsOf(solved)}`, ...dangers, ...pinned.caveats].map(about), sentence];
  const warnings = [...still.summary.warnings, ...[...dangers, ...pinned.warnings].map(about)];
  const summary = { ...still.summary, lines: [...still.summary.lines, ...lines], warnings };
  return { ...still, summary, parts: [...still.parts, picture] };
}

async function singleStill(view: View<Kind>, whole: Instance, run: Run, options: StillOptions): Promise<Still> {
  const { instance, state } = documentOf(view, whole);
  const job = { module: moduleOf(instance), instance: jsonOf(instance) };
  const solved: Solved = { instance, result: options.result ?? (await run({ op: "solve", ...job })) };
  const replies = new Map<string, Reply<unknown, Solved>>();
  const ignore = () => {};
  const bound = (root: unknown) => (path: string) => ({ path, value: valueAt(root, path), set: ignore });
  const scene: Scene<Kind> = {
    instance,
    state: { ...view.initialState, ...state },
    busy: false,
    stopped: false,
    mode: "picture",
    ...{ setState: ignore, enter: ignore, showPanel: ignore, edit: ignore, stop: ignore, retry: ignore },
    bind: bound(instance),
    bindState: bound({ ...view.initialState, ...state }),
    request: async () => undefined,
    ask(name, fields) {
      const question = JSON.stringify({ [name]: fields });
      if (!replies.has(question)) replies.set(question, { pending: true });
      return replies.get(question) as never;
    },
  };

  const plan = planOf(solved, state.panel);
  const folds = Array.isArray(state.folds) ? state.folds : [];
  for (;;) {
    const conclusion = view.conclusion?.(scene, solved) ?? solved.result;
    const panels = view.panels(scene, solved);
    const ids = panels.map(({ id }) => id);
    const panel = panels.find(({ id }) => id === (state.panel ?? plan?.panel));
    if (options.isPanelAlone && !panel) {
      throw refusal("invalid", `Name a panel to show. This figure has: ${ids.join(", ") || "none"}.`);
    }
    const detail = partsIn(panel?.draw(), folds);
    const isAlone = options.isPanelAlone && (plan || detail.length > 0);
    const parts = [...(isAlone ? [] : partsIn(view.picture(scene, solved), folds)), ...detail];
    const unanswered = [...replies].filter(([, { pending }]) => pending);
    if (unanswered.length === 0)
      return { solved, summary: summaryOf(solved, conclusion, plan?.lines), parts, panels: ids };
    for (const [question, reply] of unanswered) {
      // A question that is refused leaves out only its own picture, as in the page.
      const module = moduleOf(instance, Object.keys(JSON.parse(question))[0]);
      const answer = await run<object>({ op: "ask", ...job, module, question }).catch((problem) => {
        reply.problem = problem;
      });
      Object.assign(reply, { pending: false, answer: answer && { value: Object.values(answer)[0], about: solved } });
    }
  }
}
