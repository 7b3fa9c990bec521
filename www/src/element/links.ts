// The page's links. Each is made once and ahead of time, because Safari copies only during a click.
import { withoutIds } from "../api/ids.js";
import { jsonOf } from "../api/json.js";
import { packLink } from "../api/link.js";
import type { Instance } from "../api/types.js";

/** Past this many characters of JSON there is no link: it would be too long to open, and slow to make. */
const LONGEST_JSON = 400_000;

const links = new WeakMap<Instance, string>();

/** The link without ids, if `linkTo` has made it already. */
export const readyLink = (instance: Instance): string | undefined => links.get(instance);

/** The fragment for an instance, or "" if it is too large for one. */
export async function linkTo(instance: Instance, keepsIds = false): Promise<string> {
  const make = () =>
    jsonOf(instance).length > LONGEST_JSON ? "" : packLink(jsonOf(keepsIds ? instance : withoutIds(instance)));
  if (keepsIds) return make();
  const link = links.get(instance) ?? (await make());
  links.set(instance, link);
  return link;
}
