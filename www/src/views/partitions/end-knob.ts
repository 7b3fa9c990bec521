// A knob on the end of an existing partition. A drag shows the size as it goes, and changes the plan when it is let go.
import { nothing, svg } from "lit";
import type { Partition } from "../../../generated/partitions.js";
import { binaryBytes } from "../../ui/format.js";
import type { Content } from "../../ui/parts.js";
import { textWidth } from "../../ui/picture.js";
import { newSizeOf } from "./changes.js";
import type { DiskScale } from "./scale.js";
import type { SolvedTable, TableScene } from "./scene.js";

const [MIB, GIB] = [2 ** 20, 2 ** 30];
/** A press that moves less than this is a click, and changes nothing. */
const SLACK_PIXELS = 4;

/** Nobody means the digits that a pixel happens to give. */
function roundSize(bytes: number): { bytes: number; text: string } {
  const [unit, name] = bytes >= 10 * GIB ? [GIB, "GiB"] : [MIB, "MiB"];
  const amount = Math.max(1, Number(Math.round(bytes / unit).toPrecision(3)));
  return { bytes: amount * unit, text: `${amount} ${name}` };
}

export function endKnob(
  scene: TableScene,
  { instance, result }: SolvedTable,
  partition: Partition,
  scale: DiskScale,
  bar: { top: number; height: number },
): Content {
  const old = instance.existing?.[partition.existing ?? -1];
  if (!old) return nothing;
  const { start, end, size_bytes: now } = partition;
  const { sector_bytes: sector } = result;
  const [oldBytes, most] = [(old.end + 1 - start) * sector, partition.most_bytes ?? now];
  const xOf = (bytes: number) => scale.x(start + bytes / sector);
  const size = newSizeOf(scene, old.number);
  const drag = scene.state.drag?.number === old.number ? scene.state.drag : undefined;

  const resize = (bytes: number) => {
    if (bytes === oldBytes) size.set(undefined);
    else size.set(roundSize(bytes).bytes >= most || bytes >= most ? "rest" : roundSize(bytes).text);
  };
  const onKey = (event: KeyboardEvent) => {
    const step = Math.max(MIB, most / 50, now >= 10 * GIB ? GIB : 0);
    const [less, more] = [Math.max(MIB, now - step), now + step];
    const sizes: Record<string, number> = { ArrowLeft: less, ArrowDown: less, ArrowRight: more, ArrowUp: more };
    const bytes = { ...sizes, Home: oldBytes, End: Infinity }[event.key];
    if (bytes === undefined || event.altKey) return;
    event.preventDefault();
    resize(bytes);
  };
  const onDown = (event: PointerEvent) => {
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    scene.setState({ selected: partition.number, drag: { number: old.number, fromX: event.clientX } });
  };
  // The handlers read the state afresh, since events can come faster than the page is drawn.
  const onMove = ({ clientX }: PointerEvent) => {
    const held = scene.state.drag;
    if (!held || (held.bytes === undefined && Math.abs(clientX - held.fromX) < SLACK_PIXELS)) return;
    const x = scale.x(end + 1) + clientX - held.fromX;
    const isBack = Math.abs(x - xOf(oldBytes)) < SLACK_PIXELS;
    const bytes = x >= xOf(most) ? Infinity : roundSize(Math.max(0, scale.sectorAt(x) - start) * sector).bytes;
    scene.setState({ drag: { ...held, bytes: isBack ? oldBytes : bytes } });
  };
  const onUp = () => {
    const bytes = scene.state.drag?.bytes;
    if (bytes !== undefined) resize(bytes);
  };

  const shown = Math.min(drag?.bytes ?? now, Math.max(most, now));
  const [x, text] = [xOf(shown) - 1, binaryBytes(shown)];
  const preview = svg`<path class="ruler-mark" d="M${x} ${bar.top}v${bar.height}"></path>
    <text class="halo" x=${Math.max(0, x - 14 - textWidth(text))} y=${bar.top + bar.height - 3}>${text}</text>`;
  return svg`${drag?.bytes === undefined ? nothing : preview}
    <g class="ruler-knob" role="slider" tabindex="0" aria-label="End of partition ${old.number}" aria-valuenow=${shown}
      aria-valuemin="0" aria-valuemax=${Math.max(most, now)} aria-valuetext=${text}
      transform="translate(${x} ${bar.top + bar.height - 4})" @keydown=${onKey} @pointerdown=${onDown}
      @pointermove=${onMove} @pointerup=${onUp} @lostpointercapture=${() => scene.setState({ drag: undefined })}>
      <circle class="reach" r="18"></circle><circle class="knob" r="9"></circle><path d="M-2 -3l-3 3l3 3M2 -3l3 3l-3 3"></path>
    </g>`;
}
