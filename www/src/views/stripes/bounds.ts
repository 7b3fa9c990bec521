import { html, type TemplateResult } from "lit";
import type { Bound } from "../../../generated/stripes.js";
import { dataTable } from "../../ui/table.js";

interface Bounds {
  bounds: readonly Bound[];
  boundingQ: number;
  name(container: number): string;
  format(units: number): string;
}

/** The t_q table, with the bound that binds marked. */
export function boundsTable({ bounds, boundingQ, name, format }: Bounds): TemplateResult {
  const setAside = ({ q, container }: Bound) =>
    container === null ? "none" : `${q > 1 ? "and " : ""}${name(container)}`;
  return html`<p>Each row sets aside the largest few, and q is how many. At best, each of those gives one unit to every stripe, and the others
    must give the rest. So the others’ total, divided by their share of a stripe, is a limit t<sub>q</sub> on what fits.
    Always taking from those with the most left reaches the lowest of these limits.</p>
    ${dataTable<Bound>({
      label: "Bounds",
      rows: bounds,
      marked: (row) => row.q === boundingQ,
      columns: [
        { title: "q", value: (row) => row.q },
        { title: "Set aside", value: setAside, text: true },
        { title: "The others total", show: (row) => format(row.rest) },
        { title: "Their share", value: (row) => row.share },
        {
          title: "Bound",
          show: (row) => html`${row.q === boundingQ ? "least: " : ""}t<sub>${row.q}</sub> = ${format(row.steps)}`,
        },
      ],
    })}`;
}
