// The pinned answer in the page, under the present one.
import { html, nothing, type PropertyValues } from "lit";
import { submit } from "../api/client.js";
import { asDiskfitError, type DiskfitError } from "../api/error.js";
import type { Instance, Kind, Solved } from "../api/types.js";
import { comparisonOf } from "../compare/comparison.js";
import { settingsOf } from "../figure/settings.js";
import { pinnedStill, type Still } from "../figure/still.js";
import type { State } from "../store/work.js";
import { define, Part } from "../ui/define.js";
import { button, type Content, hint, note } from "../ui/parts.js";
import { picture } from "../ui/picture.js";
import type { View } from "../views/view.js";

export interface Pin {
  view: View<Kind>;
  pinned: Instance;
  present: Solved;
  state: State;
  /** Absent where the reader can change nothing. */
  unpin?(): void;
}

class Pinned extends Part {
  static override properties = { pin: {}, still: { state: true }, problem: { state: true } };
  declare pin: Pin;
  declare still?: Still;
  declare problem?: DiskfitError;
  #solving?: Instance;

  override willUpdate(_: PropertyValues<this>): void {
    const { view, pinned } = this.pin;
    if (pinned === this.#solving) return;
    this.#solving = pinned;
    const settle = (outcome: Pick<Pinned, "still" | "problem">) =>
      this.#solving === pinned && Object.assign(this, outcome);
    settle({ still: undefined, problem: undefined });
    pinnedStill(view, pinned, submit).then(
      (still) => settle({ still }),
      (error) => settle({ problem: asDiskfitError(error) }),
    );
  }

  #comparison({ summary, solved }: Still): Content {
    const { sentence, picture: both } = comparisonOf(solved, this.pin.present, this.pin.state);
    const warnings = [...(summary.isDanger ? summary.lines.slice(0, 1) : []), ...summary.caveats];
    return [
      hint(settingsOf(solved)),
      warnings.map((warning) => note(summary.isDanger ? "error" : "warning", warning)),
      html`<p class="difference">${sentence}</p>`,
      picture(both),
    ];
  }

  override render(): Content {
    const { still, problem } = this;
    const { unpin } = this.pin;
    const waiting = problem
      ? note("error", `The pinned answer cannot be shown. ${problem.message}`)
      : hint("Working it out…");
    return html`<section class="pinned stack" aria-label="Pinned answer" aria-busy=${!still && !problem}>
      <div class="pinned-title"><strong>Pinned${still ? `: ${still.summary.title}` : ""}</strong>
        ${unpin ? button("Unpin", unpin, { look: "quiet" }) : nothing}</div>
      ${still ? this.#comparison(still) : waiting}</section>`;
  }
}
define("diskfit-pinned", Pinned);
