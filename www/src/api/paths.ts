// Paths such as `devices[1].size`, written as Rust's refusals write them.
import type { Instance } from "./types.js";

type Key = string | number;
type Tree = Record<Key, unknown> | undefined;

const keysOf = (path: string): Key[] =>
  (path.match(/[^.[\]]+/g) ?? []).map((key) => (/^\d+$/.test(key) ? Number(key) : key));

export const valueAt = (root: unknown, path: string): unknown =>
  keysOf(path).reduce((tree, key) => (tree as Tree)?.[key], root);

function replaced(tree: unknown, [key, ...rest]: Key[], value: unknown): unknown {
  if (key === undefined) return value;
  const { [key]: child, ...others } = Array.isArray(tree) ? { [key]: tree[key as number] } : ((tree as Tree) ?? {});
  const next = replaced(child, rest, value);
  if (Array.isArray(tree)) return tree.with(key as number, next);
  return next === undefined ? others : { ...(tree as Tree), [key]: next };
}

/** A copy with one value replaced, or removed if it is `undefined`. What did not change is shared. */
export const withValue = <T>(root: T, path: string, value: unknown): T => replaced(root, keysOf(path), value) as T;

/** An instance with one field set. That settles any guess about the field, even if the value is the one guessed. */
export function withField(instance: Instance, path: string, value: unknown): Instance {
  const open = instance.assumed?.filter((guess) => guess.path !== path);
  const settled = open?.length === instance.assumed?.length ? instance : withGuesses(instance, open);
  return withValue(settled, path, value);
}

export const withGuesses = (instance: Instance, guesses: Instance["assumed"]): Instance =>
  withValue(instance, "assumed", guesses?.length ? guesses : undefined);
