import { html, type TemplateResult } from "lit";
import type { Problem } from "../api/error.js";
import { type Content, hint, note } from "./parts.js";

/** Where a question to the model stands. */
export interface Reply<T, About> {
  /** The latest answer. While a newer one is pending it may be to an earlier question, or about an earlier instance. */
  answer?: { value: T; about: About };
  problem?: Problem;
  pending: boolean;
}

/** Draws an answer, with the instance and result that it is about; until there is one, the wait or the refusal. */
export function whenAnswered<T, About>(
  reply: Reply<T, About>,
  draw: (value: T, about: About) => Content,
): TemplateResult {
  const { answer, problem, pending } = reply;
  const waiting = () => (answer ? draw(answer.value, answer.about) : hint("Working it out…"));
  return html`<div class="stack reply" aria-busy=${pending}>${problem ? note("error", problem.reason) : waiting()}</div>`;
}
