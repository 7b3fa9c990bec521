import { messageOf, refusal } from "./error.js";

/** JSON has no NaN, Infinity or BigInt. As text they reach Rust, which refuses or reads them at the right path. */
function keepNumbers(_key: string, value: unknown): unknown {
  if (typeof value === "bigint") return Number(value);
  return typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
}

/** A caller's value as JSON. */
export function toJson(value: unknown): string {
  try {
    return JSON.stringify(value, keepNumbers) ?? "null";
  } catch (error) {
    throw refusal("invalid", `An instance must be plain data, and this is not: ${messageOf(error)}`);
  }
}

const written = new WeakMap<object, string>();

/** The JSON of one of the page's own instances, which are never changed in place. */
export function jsonOf(instance: object): string {
  const text = written.get(instance) ?? toJson(instance);
  written.set(instance, text);
  return text;
}

export const rememberJson = (instance: object, text: string): void => void written.set(instance, text);

/** Parses an instance and keeps its text, which saves writing a large one out again to be solved. */
export function fromJsonText(text: string): object {
  const instance = JSON.parse(text);
  // A saved file may be indented, and a link made from it should not be.
  if (!text.includes("\n")) written.set(instance, text);
  return instance;
}

/** The value in a text, if it is JSON. What is wrong with any other text is for Rust to say. */
export function valueIn(text: string): unknown {
  try {
    return JSON.parse(text.trim());
  } catch {
    return undefined;
  }
}
