// A result in words: its headline, then its other findings, each with what can be done about it.
import { html, nothing, type TemplateResult } from "lit";
import { withGuesses } from "../api/paths.js";
import type { Finding, Kind, Result, Solved } from "../api/types.js";
import { actions, button, type Content, note, type Tone } from "../ui/parts.js";
import { explained } from "../ui/terms.js";
import type { Headline, Scene, View } from "../views/view.js";

const TONES: Record<Finding["severity"], Tone> = { danger: "error", warning: "warning", note: "info" };

export const headlineIn = (view: View<Kind>, solved: Solved): Headline =>
  view.headline?.(solved) ?? (solved.result as Result<"stripes">).headline;

/** Keeps a size on one line with its unit. */
const unbroken = (text: string): string => text.replace(/(\d) (?=(?:[kKMGTP]i?)?B\b)/g, "$1\u00a0");

function settleButton({ assumption }: Finding, scene: Scene<Kind>, solved: Solved): Content {
  if (typeof assumption !== "number" || scene.mode === "picture") return nothing;
  const settled = solved.instance.assumed?.[assumption];
  const settle = () =>
    scene.edit(
      withGuesses(
        scene.instance,
        scene.instance.assumed?.filter((guess) => guess !== settled),
      ),
    );
  return button("I’ve checked this", settle, { look: "quiet" });
}

export function answer(view: View<Kind>, scene: Scene<Kind>, solved: Solved): TemplateResult {
  const { figure, aside, sentence } = headlineIn(view, solved);
  const findings = (solved.result as Result<"stripes">).findings ?? [];
  const lead = findings.find(({ message }) => message === sentence);
  const remedy = (finding: Finding) => (scene.mode === "picture" ? undefined : view.remedy?.(finding, scene, solved));
  const controls = (finding: Finding) => {
    const control = remedy(finding);
    return control && control !== nothing ? actions(control) : nothing;
  };
  const row = (finding: Finding) =>
    note(
      TONES[finding.severity],
      html`${unbroken(finding.message)} ${settleButton(finding, scene, solved)}${controls(finding)}`,
    );
  const others = findings.filter((finding) => finding !== lead);
  return html`<div class="headline ${lead?.severity === "danger" ? "is-danger" : ""}">
      <p class="figure">${unbroken(figure)} ${aside ? html`<span class="aside">${unbroken(aside)}</span>` : nothing}</p>
      <p class="sentence">${explained(unbroken(sentence), view.terms)}</p>
      ${lead ? controls(lead) : nothing}
    </div>
    ${others.length > 0 ? html`<div class="findings">${others.map(row)}</div>` : nothing}`;
}
