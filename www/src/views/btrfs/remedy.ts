// What can be done about a finding, drawn beside it.
import { html } from "lit";
import type { Candidate } from "../../../generated/btrfs.js";
import { withField } from "../../api/guesses.js";
import type { FindingOf, Solved } from "../../api/types.js";
import { codeBlock } from "../../ui/copy.js";
import { button, type Content, hint, more } from "../../ui/parts.js";
import { SPACE_PANEL } from "./space.js";
import { PLAN_PANEL, type PoolScene } from "./state.js";
import { unitsOf } from "./words.js";

const RAID56 = "https://btrfs.readthedocs.io/en/latest/btrfs-man5.html#raid56-status-and-recommended-practices";

/** The profiles that a paste allows, side by side. Choosing one settles the guess. */
function candidates(scene: PoolScene, { instance, result }: Solved<"btrfs">): Content {
  const choose = ({ profile }: Candidate) => scene.edit(withField(scene.instance, "data", profile));
  const isWhole = instance.devices.every((device) => !device.missing);
  const verdict = ({ loses_data: isLost, free_bytes: free }: Candidate) => {
    if (isWhole) return `${unitsOf(result).show(free)} fits`;
    return isLost ? "data may be lost" : "data survives";
  };
  const card = (candidate: Candidate) =>
    html`<button type="button" class="button candidate ${candidate.loses_data ? "is-lost" : ""}"
      aria-current=${candidate.profile === instance.data} @click=${() => choose(candidate)}
      ><strong>It is ${candidate.profile}</strong> <span>${verdict(candidate)}</span></button>`;
  return result.candidates.length > 1 ? result.candidates.map(card) : undefined;
}

const gatherLine = (text: string): Content =>
  more("Show the line that checks it", [
    hint(
      "Put the pool’s mount point or disk at the end of this line, run it, and paste what it prints. It changes nothing.",
    ),
    codeBlock({ label: "the line that checks the pool’s health", text }),
  ]);

export function remedy({ code, severity }: FindingOf<"btrfs">, scene: PoolScene, solved: Solved<"btrfs">): Content {
  const look = severity === "danger" ? "primary" : undefined;
  const opens = (label: string, panel: string) =>
    scene.mode === "full" ? button(label, () => scene.showPanel(panel), { look }) : undefined;
  const [worstMended] = solved.result.findings.filter((finding) => solved.result.plan.mends.includes(finding.code));
  if (code === worstMended?.code) return opens("Show the plan", PLAN_PANEL);
  switch (code) {
    case "full":
      return opens("Plan a new disk", PLAN_PANEL);
    case "health_unchecked":
      return scene.mode === "full" && solved.result.gather ? gatherLine(solved.result.gather) : undefined;
    case "tools_differ":
      return opens("See where the space goes", SPACE_PANEL);
    case "profile_guessed":
      return candidates(scene, solved);
    case "parity":
      return html`<a href=${RAID56} target="_blank" rel="noopener">Read btrfs’s warning</a>`;
    default:
      return undefined;
  }
}
