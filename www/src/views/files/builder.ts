// Builds a trace by clicking.
import { html } from "lit";
import { numberField, textField } from "../../ui/fields.js";
import { button, type Content, group } from "../../ui/parts.js";
import { type FilesScene, isWhole } from "./state.js";

type Key = "bytes" | "target" | "blocks" | "offset" | "place";

/** These may have a unit, so the trace’s reader is left to judge them. */
const SIZES: readonly Key[] = ["bytes", "offset"];

/** An empty field stands for something small, or for the file selected in the maps. */
export function builder(scene: FilesScene, blockBytes: number): Content {
  const usual = {
    bytes: 3 * blockBytes,
    target: isWhole(scene.state.file) ? scene.state.file : 0,
    blocks: 1,
    offset: 0,
    place: 0,
  };
  const numberOf = (key: Key) => scene.state[key] ?? usual[key];
  const isValid = (key: Key) => SIZES.includes(key) || isWhole(numberOf(key));
  const input = (label: string, key: Key) => {
    const error = isValid(key) ? undefined : "Use a whole number.";
    return (SIZES.includes(key) ? textField : numberField)(
      label,
      { ...scene.bindState(key), error },
      { placeholder: String(usual[key]) },
    );
  };
  const add = (label: string, ...keys: Key[]) => {
    const append = () => {
      const trace = scene.instance.trace ?? "";
      const line = [label.toLowerCase(), ...keys.map(numberOf)].join(" ");
      scene.edit({ ...scene.instance, trace: `${trace}${trace === "" || trace.endsWith("\n") ? "" : "\n"}${line}\n` });
      scene.setState({ step: undefined });
    };
    return button(label, append, { disabled: !keys.every(isValid) });
  };
  return group(
    "Add an operation",
    html`<div class="builder">
      ${input("Size in bytes", "bytes")}${add("Create", "bytes")}
      ${input("File", "target")}${add("Read", "target")}${add("Delete", "target")}
      ${input("By blocks", "blocks")}${add("Extend", "target", "blocks")}${add("Shrink", "target", "blocks")}
      ${input("At block", "place")}${add("Insert", "target", "place")}${add("Remove", "target", "place")}
      ${input("At byte", "offset")}${add("Access", "target", "offset")}
    </div>`,
  );
}
