// Why no more stripes fit: the split into two problems, and then every limit.
import { html } from "lit";
import type { Solved } from "../../api/types.js";
import { count, counted } from "../../ui/format.js";
import { type Content, group, more } from "../../ui/parts.js";
import { dataTable } from "../../ui/table.js";
import { board, containerName } from "./board.js";
import { boundsTable } from "./bounds.js";
import { finalRows } from "./scene.js";

function split(solved: Solved<"stripes">): Content {
  const { instance, result } = solved;
  const { rest = 0, share = 0 } = result.bounds[result.bounding_q] ?? {};
  const sum = `hold ${counted(rest, "unit")}, and each stripe takes ${count(share)} of those`;
  const limit = `${sum}. That is enough for ${counted(result.steps, "stripe")}.`;
  if (instance.width > instance.containers.length)
    return html`<p>A stripe takes from ${counted(instance.width, "container")}, and you have ${count(instance.containers.length)}.</p>`;
  if (result.bounding_container === null)
    return html`<p>No container is too large for the others, so there is no bounding container. The containers ${limit}</p>`;

  const rows = finalRows(solved);
  const part = (title: string, isLarge: boolean, words: string) => {
    const own = rows.filter((row) => row.isLarge === isLarge);
    const longest = Math.max(...instance.containers);
    return group(title, [
      html`<p>${words}</p>`,
      board({ label: title, rows: own, stripes: result.stripes, isOver: true, longest }),
    ]);
  };
  const most = counted(instance.containers[result.bounding_container] ?? 0, "stripe");
  const large = result.too_large.length > 1 ? "Each of these gives" : "It gives";
  return [
    html`<p>The smallest container that is too large to be emptied is the bounding container. It splits the puzzle into two
      problems, and the second runs out first.</p>`,
    part("Problem 1: too large to empty", true, `${large} one unit to every stripe, which could go on for ${most}.`),
    part("Problem 2: the others", false, `These ${limit}`),
  ];
}

const table = ({ instance, result }: Solved<"stripes">): Content =>
  dataTable<number>({
    label: "Containers",
    rows: instance.containers,
    csv: "stripes.csv",
    columns: [
      { title: "Container", value: (_, i) => containerName(i) },
      { title: "Units", value: (size) => size },
      { title: "Stranded", value: (_, i) => result.left[i] },
    ],
  });

export function why(solved: Solved<"stripes">): Content {
  const { bounds, bounding_q: boundingQ } = solved.result;
  return [
    split(solved),
    more("Theory: every limit", boundsTable({ bounds, boundingQ, name: containerName, format: count })),
    more("The containers as a table", table(solved)),
  ];
}
