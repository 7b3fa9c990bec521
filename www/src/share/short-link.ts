// The link that a person could have written: `#q=8TB+2x2TB+raid1`.
import { submit } from "../api/client.js";
import { jsonOf } from "../api/json.js";
import type { Instance, Interpretation } from "../api/types.js";

const LONGEST = 300;

function textsFor(instance: Instance): string[] {
  if (instance.kind === "files") return [instance.trace ?? ""];
  if (instance.kind !== "btrfs") return [];
  const disks = instance.devices.map(({ name, size }) => `${name ? `${name} ` : ""}${String(size).replace(" ", "")}`);
  const runs = disks.flatMap((disk, i) => {
    const length = [...disks.slice(i), ""].findIndex((other) => other !== disk);
    return disk === disks[i - 1] ? [] : [length > 1 ? `${length}x${disk}` : disk];
  });
  const profiles = instance.metadata ? `${instance.data} metadata ${instance.metadata}` : instance.data;
  return [`${runs.join(" ")} ${profiles}`, `${runs.join(", ")} ${profiles}`];
}

/** The fragment, if there is one that is read back as exactly this instance. */
export async function shortLink(instance: Instance): Promise<string | undefined> {
  const spelt = async (input: string) => jsonOf((await submit<Interpretation>({ op: "read", input })).instance);
  for (const text of textsFor(instance).filter((text) => text && text.length <= LONGEST)) {
    const both = await Promise.all([spelt(text), spelt(jsonOf(instance))]).catch(() => undefined);
    if (both && both[0] === both[1])
      return `#q=${encodeURIComponent(text).replaceAll("%20", "+").replaceAll("%2C", ",")}`;
  }
  return undefined;
}
