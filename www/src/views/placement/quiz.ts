// The quiz on the sliding window's next step: which items does the next disk take?
import type { Answer, Solved } from "../../api/types.js";
import { stackedBars } from "../../ui/bars.js";
import { clipped, count, counted, listed } from "../../ui/format.js";
import type { Content } from "../../ui/parts.js";
import type { Picking, QuizState } from "../../ui/quiz.js";
import { isAlike, steppedQuiz } from "../../ui/quiz-steps.js";
import type { Scene } from "../view.js";
import { colorName, diskAt } from "./names.js";

type Frame = NonNullable<Answer<"placement", "frame">>;

const MOST_ITEMS = 24;

function explanation({ bars, clients }: Frame, nameOf: (color: number) => string, load: number): string {
  const run = bars.filter(({ taken }) => taken > 0);
  const [names, split] = [listed(run.map(({ color }) => nameOf(color))), run.find((bar) => bar.taken < bar.clients)];
  const sum = listed(run.map((bar) => count(bar.clients)));
  if (run.length === 0) return "No clients are waiting, so it takes nothing.";
  if (clients < load)
    return `No run reaches ${count(load)}, so it takes the most wanted items left: ${names}, with ${sum} waiting.`;
  const rest = split ? ` It serves ${count(split.taken)} for ${nameOf(split.color)}, and the rest go on waiting.` : "";
  return `From the least wanted up, the first run to reach ${count(load)} is ${names}, with ${sum} waiting.${rest}`;
}

function question(frame: Frame | null, { instance }: Solved<"placement">) {
  if (!frame) return "No disk can serve anyone, so there is nothing to ask.";
  if (instance.colors.length > MOST_ITEMS) return `A quiz needs at most ${MOST_ITEMS} items. Try a smaller example.`;
  const { bars } = frame;
  const { name, storage, load } = diskAt(instance, frame.disk);
  const nameOf = (color: number) => clipped(colorName(instance, color), 40);
  const answer = bars.filter(({ taken }) => taken > 0).map(({ color }) => color);
  const picture = ({ revealed }: Picking) =>
    stackedBars({
      label: "The clients waiting for each item, from the least wanted to the most",
      noun: "items",
      parts: [
        { label: "Served by this disk", hue: "orange", texture: "dots" },
        { label: "Clients waiting", hue: "sky" },
      ],
      bars: bars.map(({ color, clients, taken }) => ({
        name: nameOf(color),
        caption: count(clients),
        amounts: revealed ? [taken, clients - taken] : [0, clients],
        marked: revealed && taken > 0,
      })),
      format: count,
      slim: true,
    });
  return {
    prompt: `${name} is next. It holds ${counted(storage, "item")}, and its load limit is ${counted(load, "client")}. The window slides from the least wanted items to the most, until those in it reach the limit. Pick the items that it takes.`,
    picture,
    choices: bars.map(({ color }) => ({ value: color, label: nameOf(color) })),
    answer,
    accepts: (picked: readonly number[]) =>
      isAlike(picked, answer, (color) => bars.find((bar) => bar.color === color)?.clients),
    explanation: explanation(frame, nameOf, load),
  };
}

/** The quiz, if one is on. */
export const windowQuiz = (scene: Scene<"placement", QuizState>): Content | undefined =>
  steppedQuiz(scene, {
    ask: (step) => scene.ask("frame", { step: step - 1 }),
    placeOf: (frame) => ({ step: (frame?.step ?? 0) + 1, last: frame?.steps ?? 0 }),
    question,
  });
