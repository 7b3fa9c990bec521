// A quiz on some of the steps that a view's player already shows.
import { actions, type Content, hint, note } from "./parts.js";
import { endQuizButton, type QuizQuestion, type QuizScene, quiz, quizPlace } from "./quiz.js";
import { type Reply, whenAnswered } from "./reply.js";

/** The steps, from 1 to `last`, that a seed asks about: one from each of up to `rounds` equal stretches. */
function quizSteps(seed: number, last: number, rounds = 6): number[] {
  const stretches = Math.min(rounds, last);
  const start = (stretch: number) => Math.floor((last * stretch) / stretches);
  // Links hold only the seed, so this generator (Park and Miller's) can never change.
  let random = (seed % 2_147_483_646) + 1;
  return Array.from({ length: stretches }, (_, i) => {
    random = (random * 48_271) % 2_147_483_647;
    return start(i) + 1 + (random % (start(i + 1) - start(i)));
  });
}

/** A quiz whose questions are frames of a player. */
export interface SteppedQuiz<Frame, About> {
  /** Asks for the frame of a step, counted from 1. */
  ask(step: number): Reply<Frame, About>;
  /** The frame's step, and the last one. */
  placeOf(frame: Frame): { step: number; last: number };
  /** The question on a frame, or else a sentence on why there can be none. */
  question(frame: Frame, about: About): Omit<QuizQuestion, "round" | "rounds"> | string;
}

/** The last step is known only from a frame, so it is kept for choosing the next. */
const lastSteps = new WeakMap<QuizScene, number>();

/** The quiz, if one is on. Draw it in place of the player, since both ask for frames. */
export function steppedQuiz<Frame, About>(
  scene: QuizScene,
  { ask, placeOf, question }: SteppedQuiz<Frame, About>,
): Content | undefined {
  const place = quizPlace(scene.state);
  if (!place) return undefined;
  const askAmong = (last: number) => {
    lastSteps.set(scene, last);
    const steps = quizSteps(place.seed, last);
    return { steps, reply: ask(steps[Math.min(place.round, steps.length - 1)] ?? 1) };
  };
  let { steps, reply } = askAmong(lastSteps.get(scene) ?? 1);
  const last = reply.answer && placeOf(reply.answer.value).last;
  if (last !== undefined && last !== lastSteps.get(scene)) ({ steps, reply } = askAmong(last));

  return whenAnswered(reply, (frame, about) => {
    const [asked, round] = [question(frame, about), steps.indexOf(placeOf(frame).step)];
    if (typeof asked === "string") return [note("info", asked), actions(endQuizButton(scene))];
    if (round < 0) return hint("Working it out…");
    return quiz(scene, { ...asked, round, rounds: steps.length });
  });
}

/** Whether the picks weigh the same as the answer, one for one. Among equals, any is right. */
export function isAlike(
  picked: readonly number[],
  answer: readonly number[],
  weigh: (value: number) => unknown,
): boolean {
  const weights = (values: readonly number[]) => JSON.stringify(values.map(weigh).sort());
  return weights(picked) === weights(answer);
}
