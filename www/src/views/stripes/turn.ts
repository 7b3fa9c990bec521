// "Your turn": the user picks the containers of each stripe, and Rust judges the picks.
import { html } from "lit";
import { count, counted } from "../../ui/format.js";
import { actions, button, type Content, facts, note } from "../../ui/parts.js";
import { whenAnswered } from "../../ui/reply.js";
import { board } from "./board.js";
import { rowsOf, type StripesScene } from "./scene.js";

const isIndex = (value: unknown): value is number =>
  Number.isInteger(value) && Number(value) >= 0 && Number(value) < 2 ** 31;

export function yourTurn(scene: StripesScene): Content {
  const picks = scene.state.picks.filter(isIndex);
  const controls = actions(
    button("Take back", () => scene.enter({ picks: scene.state.picks.slice(0, -1) }), { disabled: picks.length === 0 }),
    button("Start again", () => scene.enter({ picks: [] }), { look: "quiet", disabled: picks.length === 0 }),
  );
  const game = whenAnswered(scene.ask("turn", { picks }), (turn, about) => {
    const rows = rowsOf(about, turn.left).map((row) => ({
      ...row,
      isMarked: turn.picked.includes(row.container),
      remark: turn.picked.includes(row.container) ? "picked" : undefined,
      pick: () => row.left > 0 && !turn.is_over && scene.enter({ picks: [...scene.state.picks, row.container] }),
    }));
    const tone = turn.reachable < turn.best ? "warning" : turn.is_over ? "good" : "info";
    return [
      board({ label: "Your stripes", rows, stripes: turn.stripes, isOver: turn.is_over }),
      html`<div role="status">${note(tone, turn.verdict)}</div>`,
      facts([
        { label: "You have made", value: counted(turn.stripes.length, "stripe") },
        { label: "You can still reach", value: count(turn.reachable) },
        { label: "The best possible", value: count(turn.best) },
      ]),
    ];
  });
  return [game, controls];
}
