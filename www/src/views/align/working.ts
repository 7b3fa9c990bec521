import { html } from "lit";
import type { Alignment } from "../../../generated/align.js";
import { count } from "../../ui/format.js";
import { type Content, facts } from "../../ui/parts.js";
import { dataTable } from "../../ui/table.js";

const CASES = [
  { number: 1, when: "o = 0", end: "s + c + r − 1" },
  { number: 2, when: "0 < o ≤ r", end: "s + c + r − o − 1" },
  { number: 3, when: "o > r", end: "s + c + r + ℓ − o − 1" },
];

/** The figures and the three cases, with the one that applies marked. */
export const working = (alignment: Alignment): Content => [
  html`<p>From ${count(alignment.start)}, a capacity of ${count(alignment.capacity)} reaches ${count(alignment.needed_end)}.
    With a boundary every ${count(alignment.interval)}, the first end that holds it is ${count(alignment.minimal_end)}.</p>`,
  html`<p>The padding r takes the capacity up to the next whole interval. A start that is off a boundary uses up its
    offset o of that padding; if there is too little, one more interval is added.</p>`,
  facts([
    { label: "Start s", value: count(alignment.start) },
    { label: "Capacity c", value: count(alignment.capacity) },
    { label: "Interval ℓ", value: count(alignment.interval) },
    { label: "r = ℓ − (c mod ℓ)", value: count(alignment.padding) },
    { label: "o = s mod ℓ", value: count(alignment.offset) },
  ]),
  dataTable({
    label: "The three cases",
    rows: CASES,
    marked: ({ number }) => number === alignment.case,
    columns: [
      { title: "Case", value: ({ number }) => number },
      { title: "When", value: ({ when }) => when, text: true },
      { title: "End", value: ({ end }) => end, text: true },
      { title: "Here", value: ({ number }) => (number === alignment.case ? alignment.end : null) },
    ],
  }),
  html`<p>The minimal end is ⌈(s + c) / ℓ⌉ · ℓ − 1 = ${count(alignment.minimal_end)}. The three cases give the same,
    except when s and c are both whole intervals: then r is ℓ, and one interval is wasted.</p>`,
];
