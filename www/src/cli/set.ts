// --set PATH=VALUE
import { DiskfitError, refusal } from "../api/error.js";
import { withField } from "../api/guesses.js";
import { valueAt } from "../api/paths.js";
import type { Instance } from "../api/types.js";

const SETTING = /^([a-z_]\w*(?:\.[a-z_]\w*|\[\d+\])*)=(.*)$/is;

/** JSON if it is JSON, and otherwise text, so that `raid1` and `4TB` need no quotes. Nothing removes the field. */
function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text || undefined;
  }
}

/** Refuses an index past the end of its list. */
function checkIndexes(instance: Instance, path: string): void {
  for (const { 1: digits, index: at } of path.matchAll(/\[(\d+)\]/g)) {
    const list = valueAt(instance, path.slice(0, at));
    const length = Array.isArray(list) ? list.length : 0;
    if (Number(digits) >= length) {
      const reason = `There is no entry ${digits}. This has ${length}, counted from 0.`;
      throw new DiskfitError({ code: "invalid", path: path.slice(0, at), reason });
    }
  }
}

export function withSetting(instance: Instance, setting: string): Instance {
  const [, path, value = ""] = SETTING.exec(setting) ?? [];
  if (!path) throw refusal("invalid", "--set takes PATH=VALUE, such as data=raid1 or 'devices[0].size=8TB'.");
  checkIndexes(instance, path);
  return withField(instance, path, parsed(value));
}
