// A result in words: its headline, then its other findings, each with what can be done about it.
import { html, nothing, type TemplateResult } from "lit";
import { guessOf, withGuessConfirmed, withNoteHidden } from "../api/guesses.js";
import type { Assumption, Finding, FindingOf, Kind, Solved } from "../api/types.js";
import { actions, button, type Content, note, type Tone } from "../ui/parts.js";
import { explained } from "../ui/terms.js";
import type { Conclusion, Scene, View } from "../views/view.js";

const TONES: Record<Finding["severity"], Tone> = { danger: "error", warning: "warning", note: "info" };

/** Keeps a size on one line with its unit. */
const unbroken = (text: string): string => text.replace(/(\d) (?=(?:[kKMGTP]i?)?B\b)/g, "$1\u00a0");

const dangerClass = ({ findings }: Conclusion): string => (findings[0]?.severity === "danger" ? "is-danger" : "");

/** The note in the instance that a finding repeats, if any. */
const noteOf = ({ assumption }: Finding, { instance }: Solved): Assumption | undefined =>
  typeof assumption === "number" ? instance.assumed?.[assumption] : undefined;

/** Confirms the note's guess, or hides a note that has none to confirm. */
function noteButton(note: Assumption, scene: Scene<Kind>): Content {
  if (scene.mode === "picture") return nothing;
  const [label, edited] = guessOf(note) ? ["Confirm", withGuessConfirmed] : ["Hide", withNoteHidden];
  return button(label, () => scene.edit(edited(scene.instance, note)), { look: "quiet" });
}

export function answer(
  view: View<Kind>,
  scene: Scene<Kind>,
  solved: Solved,
  conclusion: Conclusion,
  corrections: (note: Assumption) => Content,
): TemplateResult {
  const { figure, aside, sentence } = conclusion.headline;
  const lead = conclusion.findings[conclusion.headline.finding];
  const others = conclusion.findings.filter((finding) => finding !== lead);
  const remedy = (finding: Finding | undefined) => {
    const control = finding && scene.mode !== "picture" && view.remedy?.(finding as FindingOf<Kind>, scene, solved);
    return control && control !== nothing ? actions(control) : nothing;
  };
  const row = (finding: Finding) => {
    const assumption = noteOf(finding, solved);
    return note(
      TONES[finding.severity],
      html`${unbroken(finding.message)} ${assumption && noteButton(assumption, scene)}${remedy(finding)}${assumption && corrections(assumption)}`,
    );
  };
  return html`<div class="headline ${dangerClass(conclusion)}">
      <p class="figure">${unbroken(figure)} ${aside ? html`<span class="aside">${unbroken(aside)}</span>` : nothing}</p>
      <p class="sentence">${explained(unbroken(sentence), view.terms)}</p>
      ${remedy(lead)}
    </div>
    ${others.length > 0 ? html`<div class="findings">${others.map(row)}</div>` : nothing}`;
}

/** The figure again, held at the top of a narrow screen while the editor scrolls. CSS draws it, so that it is not read or copied twice. */
export const ribbon = (conclusion: Conclusion, isStale: boolean): TemplateResult =>
  html`<div class="ribbon ${dangerClass(conclusion)} ${isStale ? "is-behind" : ""}" aria-hidden="true"
    data-figure=${conclusion.headline.figure}></div>`;
