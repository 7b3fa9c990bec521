// A quiz on the next step of an algorithm: it asks, takes an answer, and then shows and explains the right one.
// A seed picks the questions, so a link or an embed gives every student the same quiz.
import { html, nothing, type TemplateResult } from "lit";
import { ref } from "lit/directives/ref.js";
import { numberField } from "../../ui/fields.js";
import { count } from "../../ui/format.js";
import { actions, button, type Content, note } from "../../ui/parts.js";

/** A view's state includes this. Anything may come from a link or a field, so read it through `quizPlace`. */
export interface QuizState {
  /** The seed. There is no quiz while it is unset. */
  quiz?: unknown;
  /** Questions passed so far. */
  round?: unknown;
  attempt?: Attempt;
  /** By round, whether the answer was right. */
  marks?: Record<number, boolean>;
}

/** The keys to list in `View.shared`. The student's answers stay out of a link. */
export const QUIZ_KEYS = ["quiz", "round"] as const;

interface Attempt {
  /** The question that it answers, so that it lapses when an edit changes that. */
  of: string;
  picked: readonly number[];
  typed?: unknown;
  checked?: boolean;
  /** It was to be checked, and held no answer. */
  isLacking?: boolean;
}

export interface QuizScene {
  readonly state: Readonly<QuizState>;
  setState(changes: Partial<QuizState>): void;
  enter(changes: Partial<QuizState>, field?: string): void;
}

/** What a picture needs to let the student pick its parts, and to show the answer afterwards. */
export interface Picking {
  picked: readonly number[];
  revealed: boolean;
  toggle(value: number): void;
}

export interface QuizQuestion {
  /** Counted from 0. */
  round: number;
  rounds: number;
  prompt: string;
  /** The step before the question or, once `revealed`, the step after. */
  picture(picking: Picking): Content;
  /** Things to pick that get a button each. The picture may offer others. */
  choices?: readonly { value: number; label: string }[];
  /** A set to pick, or a number to type in a field with this label. */
  answer: readonly number[] | { label: string; value: number };
  /** Judges the picks where several sets are right, as in a tie. */
  accepts?(picked: readonly number[]): boolean;
  explanation: string;
  /** Offered last, such as a reminder of the rule. */
  help?: Content;
  /** Called with a new seed, for a view whose instance follows it. */
  reseed?(seed: number): void;
}

const isWhole = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

/** The seed and round to ask about, unless no quiz is on. */
export function quizPlace({ quiz, round }: QuizState): { seed: number; round: number } | undefined {
  if (quiz === undefined || quiz === null) return undefined;
  return { seed: isWhole(quiz) ? quiz : 1, round: isWhole(round) ? Math.min(round, 1000) : 0 };
}

/** Scenes whose last press removed the control that had the focus. Nothing else moves it, least of all loading. */
const owedFocus = new WeakSet<QuizScene>();

const takesFocus = (scene: QuizScene) =>
  ref((element) => {
    if (element && owedFocus.delete(scene)) queueMicrotask(() => (element as HTMLElement).focus());
  });

function restart(scene: QuizScene, seed: unknown, field?: string): void {
  scene.enter({ quiz: seed, round: undefined, attempt: undefined, marks: undefined }, field);
}

export function quizButton(scene: QuizScene): TemplateResult {
  const start = () => {
    owedFocus.add(scene);
    restart(scene, 1);
  };
  return html`<button type="button" class="button" ${takesFocus(scene)} @click=${start}>Quiz me</button>`;
}

export function endQuizButton(scene: QuizScene): TemplateResult {
  const end = () => {
    owedFocus.add(scene);
    restart(scene, undefined);
  };
  return button("End quiz", end, { look: "quiet" });
}

/** For `@keydown` on a group of `[data-choice]` in rows of `columns`: the arrow keys, Home and End move among them. */
export function moveAmongChoices(event: KeyboardEvent, columns = 1): void {
  const choices = [...(event.currentTarget as Element).querySelectorAll<HTMLElement>("[data-choice]")];
  const at = choices.indexOf(event.target as HTMLElement);
  const moves = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns, Home: -at };
  const by = event.key === "End" ? choices.length - 1 - at : moves[event.key as keyof typeof moves];
  if (at < 0 || by === undefined) return;
  event.preventDefault();
  event.stopPropagation();
  choices[at + by]?.focus();
}

/** Picking nothing is an answer only where it is the right one. */
const isAnswer = ({ answer }: QuizQuestion, { picked, typed }: Attempt): boolean =>
  "value" in answer ? typeof typed === "number" : picked.length > 0 || answer.length === 0;

function isRight({ answer, accepts }: QuizQuestion, { picked, typed }: Attempt): boolean {
  if ("value" in answer) return typed === answer.value;
  return accepts?.(picked) ?? (picked.length === answer.length && answer.every((value) => picked.includes(value)));
}

function choiceButtons({ choices, answer }: QuizQuestion, { picked, revealed, toggle }: Picking): Content {
  const choice = ({ value, label }: { value: number; label: string }) => {
    const isAnswer = revealed && !("value" in answer) && answer.includes(value);
    return html`<button type="button" class="button choice" data-choice aria-pressed=${picked.includes(value)}
      aria-disabled=${revealed ? "true" : nothing} @click=${() => toggle(value)}
      >${label}${isAnswer ? html`<span class="badge is-good">answer</span>` : nothing}</button>`;
  };
  return choices?.length
    ? html`<div class="actions" role="group" aria-label="Your answer" @keydown=${moveAmongChoices}>${choices.map(choice)}</div>`
    : nothing;
}

function feedback(question: QuizQuestion, attempt: Attempt, marks: QuizState["marks"]): Content {
  const { round, rounds, explanation } = question;
  const right = isRight(question, attempt);
  const given = Object.values(marks ?? {});
  const score = html`<p><strong>You got ${given.filter(Boolean).length} of ${given.length} right.</strong></p>`;
  return note(right ? "good" : "warning", [
    html`<p><strong>${right ? "Right." : "Not quite."}</strong> ${explanation}</p>`,
    round + 1 === rounds ? score : nothing,
  ]);
}

export function quiz(scene: QuizScene, question: QuizQuestion): TemplateResult {
  const { round, rounds, prompt, answer, explanation, reseed } = question;
  const { state } = scene;
  const of = `${round} ${prompt} ${explanation}`;
  const current = (): Attempt => (scene.state.attempt?.of === of ? scene.state.attempt : { of, picked: [] });
  const attempt = current();
  const revealed = Boolean(attempt.checked);
  const change = (changes: Partial<Attempt>, field?: string) =>
    revealed || scene.enter({ attempt: { ...current(), isLacking: undefined, ...changes } }, field);
  const toggle = (value: number) => {
    const { picked } = current();
    change({ picked: picked.includes(value) ? picked.filter((other) => other !== value) : [...picked, value] });
  };
  const picking = { picked: attempt.picked, revealed, toggle };

  const setSeed = (seed: unknown) => {
    if (isWhole(seed)) reseed?.(seed);
    restart(scene, seed, "quiz-seed");
  };
  const isLast = round + 1 === rounds;
  const proceed = () => {
    if (!revealed && !isAnswer(question, current()))
      return scene.setState({ attempt: { ...current(), isLacking: true } });
    if (!revealed) {
      const marks = { ...state.marks, [round]: isRight(question, current()) };
      return scene.enter({ attempt: { ...current(), checked: true }, marks });
    }
    owedFocus.add(scene);
    if (isLast) setSeed((quizPlace(state)?.seed ?? 0) + 1);
    else scene.enter({ round: round + 1, attempt: undefined });
  };
  const onEnter = (event: KeyboardEvent) => event.key === "Enter" && proceed();
  const typed = {
    path: "quiz-answer",
    value: attempt.typed,
    set: (typed: unknown) => change({ typed }, "quiz-answer"),
  };
  const lack = "value" in answer ? "Type your answer as a number, and then check it." : "Pick your answer first.";
  const seedError = isWhole(state.quiz) ? undefined : "Use a whole number.";

  return html`<div class="quiz stack" role="group" aria-label="Quiz">
    <div class="quiz-bar"><strong>Question ${count(round + 1)} of ${count(rounds)}</strong>
      ${numberField("Quiz seed", { path: "quiz-seed", value: state.quiz, error: seedError, set: setSeed })}
      ${endQuizButton(scene)}</div>
    <p class="quiz-prompt" tabindex="-1" aria-live="polite" ${takesFocus(scene)}>${prompt}</p>
    ${question.picture(picking)}
    ${choiceButtons(question, picking)}
    ${"value" in answer ? html`<div class="quiz-number" @keydown=${onEnter}>${numberField(answer.label, typed)}</div>` : nothing}
    ${actions(button(revealed ? (isLast ? "Another quiz" : "Next question") : "Check", proceed, { look: "primary" }))}
    <div class="quiz-feedback" role="status">${revealed ? feedback(question, attempt, state.marks) : attempt.isLacking ? note("info", lack) : nothing}</div>
    ${question.help}
  </div>`;
}
