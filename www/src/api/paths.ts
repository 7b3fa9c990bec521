// Paths such as `devices[1].size`, written as Rust's refusals write them.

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
