// The questions that several parts of the tab ask. Each has one wording, so that asking again costs nothing.
import type { Question, Solved } from "../../api/types.js";
import { METHODS } from "./names.js";
import { quizPlace } from "./quiz-round.js";
import { askingIn, chosenMethods, type FilesScene, selectedFile, stepIn } from "./state.js";

/** The most cells in the map of a large disk. */
const CELLS = 1024;

const lastAsked = new WeakMap<Solved<"files">, { question: Question<"files", "frame">; reply: { pending: boolean } }>();

/** Lets the frame under way finish first. Were each move to supersede it, a drag would show nothing until it stopped. */
export function askFrame(scene: FilesScene, solved: Solved<"files">) {
  const { state } = scene;
  const step = stepIn(state, solved.result.operations);
  const last = lastAsked.get(solved);
  const wanted = { methods: chosenMethods(state), step, cells: CELLS, file: selectedFile(state) };
  const question = last?.reply.pending ? last.question : wanted;
  const reply = scene.ask("frame", question);
  lastAsked.set(solved, { question, reply });
  return reply;
}

/** The result judges all the methods. For fewer, Rust judges again among those. */
export function askComparison(scene: FilesScene, { result }: Solved<"files">) {
  const methods = chosenMethods(scene.state);
  return methods.length === METHODS.length ? result : scene.ask("comparison", { methods }).answer?.value;
}

/** The quiz's present question, if a quiz is on. */
export function askExercise(scene: FilesScene) {
  const place = quizPlace(scene.state);
  return (
    place && scene.ask("exercise", { methods: chosenMethods(scene.state), asking: askingIn(scene.state), ...place })
  );
}

/** The line of the trace that the picture is about. */
export function currentLine(scene: FilesScene, solved: Solved<"files">): number | undefined {
  if (scene.state.holes) return undefined;
  return (askExercise(scene) ?? askFrame(scene, solved)).answer?.value?.line ?? undefined;
}
