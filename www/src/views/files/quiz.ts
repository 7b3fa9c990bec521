// The quiz on a workload's next step. Rust picks the questions, and answers and explains them.
import { html } from "lit";
import type { Exercise } from "../../../generated/files.js";
import { actions, button, type Content, more, note } from "../../ui/parts.js";
import { endQuizButton, type Picking, quiz } from "../../ui/quiz.js";
import { whenAnswered } from "../../ui/reply.js";
import { EXERCISE } from "./examples.js";
import { diskPicture } from "./maps.js";
import { askExercise } from "./questions.js";
import { RULES } from "./rules.js";
import type { FilesScene } from "./state.js";

/** The pick that stands for no block at all. */
const REJECTED = -1;

function ask(scene: FilesScene, { round, rounds, prompt, before, after, answer }: Exercise): Content {
  const blocks = "blocks" in answer ? answer.blocks : undefined;
  const picture = (picking: Picking) =>
    diskPicture(picking.revealed ? after : before, { quiz: blocks && { ...picking, answer: blocks } });
  return quiz(scene, {
    round,
    rounds,
    prompt,
    picture,
    choices: blocks && [{ value: REJECTED, label: "None: it is rejected" }],
    answer:
      "hops" in answer ? { label: "Hops", value: answer.hops } : answer.blocks.length > 0 ? answer.blocks : [REJECTED],
    explanation: after.story,
    help: more("Remind me of the rule", html`<p>${RULES[before.method]}</p>`),
    // One number then gives the whole exercise.
    reseed: (seed) => scene.instance.generator && scene.bind("generator.seed").set(seed),
  });
}

function nothingToAsk(scene: FilesScene): Content {
  return [
    note("info", "A quiz needs a disk small enough to pick blocks on, up to 128 of them, and a file to ask about."),
    actions(
      button("Use a small random workload", () => scene.edit(EXERCISE), { look: "primary" }),
      endQuizButton(scene),
    ),
  ];
}

/** The quiz if one is on. */
export function filesQuiz(scene: FilesScene): Content | undefined {
  const reply = askExercise(scene);
  return reply && whenAnswered(reply, (exercise) => (exercise ? ask(scene, exercise) : nothingToAsk(scene)));
}
