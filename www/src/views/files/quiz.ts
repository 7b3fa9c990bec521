// The quiz on a workload's next step. Rust picks the questions, and answers and explains them.
import { html, nothing } from "lit";
import type { Asking, Exercise } from "../../../generated/files.js";
import { actions, button, type Content, more, note, segmented } from "../../ui/parts.js";
import { whenAnswered } from "../../ui/reply.js";
import { EXERCISE } from "./examples.js";
import { diskPicture } from "./maps.js";
import { askExercise } from "./questions.js";
import { endQuizButton, type Picking, type QuizQuestion, quiz } from "./quiz-round.js";
import { COUNTING, RULES } from "./rules.js";
import { askingIn, type FilesScene } from "./state.js";

/** The pick that stands for no block at all. */
const REJECTED = -1;

const ASKING = [
  ["blocks", "Ask for blocks"],
  ["transfers", "Ask for reads and writes"],
] as const;

export function askingChoice(scene: FilesScene): Content {
  const choose = (asking: Asking) =>
    scene.enter({
      asking: asking === "blocks" ? undefined : asking,
      round: undefined,
      attempt: undefined,
      marks: undefined,
    });
  return segmented("What the quiz asks for", ASKING, askingIn(scene.state), choose);
}

function expected(answer: Exercise["answer"]): QuizQuestion["answer"] {
  if ("hops" in answer) return { label: "Hops", value: answer.hops };
  if ("transfers" in answer) return { label: "Reads and writes", value: answer.transfers };
  return answer.blocks.length > 0 ? answer.blocks : [REJECTED];
}

function ask(scene: FilesScene, { round, rounds, prompt, before, after, answer }: Exercise): Content {
  const blocks = "blocks" in answer ? answer.blocks : undefined;
  const picture = (picking: Picking) =>
    diskPicture(picking.revealed ? after : before, { picking: blocks && { ...picking, answer: blocks } });
  const receipt = "transfers" in answer && after.receipt;
  return quiz(scene, {
    round,
    rounds,
    prompt,
    picture,
    choices: blocks && [{ value: REJECTED, label: "None: it is rejected" }],
    answer: expected(answer),
    explanation: receipt ? `It takes ${receipt.total}. ${after.story} ${receipt.working}` : after.story,
    help: more("Remind me of the rule", [
      html`<p>${RULES[before.method]}</p>`,
      receipt ? html`<p>${COUNTING}</p>` : nothing,
    ]),
    // The workload takes the quiz's seed, so that one number gives the whole exercise.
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
