// An instance without what identifies a machine: serial numbers, UUIDs, disk ids and host names.
//
// A disk or a node that such a name identifies loses the name, and is then shown by its number. The models write no
// command that needs a name which they lack. A partition table is marked instead, since its names must still join up.
import type { Instance } from "./types.js";

/** Each matches an id wherever it stands in a text. */
const ID = new RegExp(
  [
    // The names in /dev/disk/by-id.
    /\b(?:ata|scsi|wwn|usb|mmc|virtio|ieee1394|(?:dm|md|lvm-pv)-uuid|md-name|nvme)-[\w.:-]*\d[\w.:-]*/,
    /[\da-f]{8}(?:[-_]{1,2}[\da-f]{4}){3}[-_]{1,2}[\da-f]{12}/,
    // A world-wide name, and the ids of FAT and NTFS.
    /(?<![a-z\d])(?:0x)?(?=\d*[a-f])[\da-f]{16,}|(?<=\/)[\da-f]{4}-[\da-f]{4}\b/,
    // A shell's prompt, and an IP address.
    /\b\w+@[a-z][\w.-]*|\b\d{1,3}(?:\.\d{1,3}){3}\b/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gi",
);
/** In the name of a device: a long word of letters and digits, unless Linux itself names devices so. */
const SERIAL = /(?<![a-z\d])(?!nvme\d|mmcblk|(?:md|loop|nbd|rbd)\d+p|x?[hsv]d[a-z]+\d+\b)(?=[a-z]*\d)[a-z\d]{8,}/gi;
/** A serial number without a digit is told from a word by its capitals. */
const LETTER_SERIAL = /(?<![A-Za-z\d])[A-Z]{8,}(?![A-Za-z\d])/g;
/** The user's name in a mount point. */
const USER = /(?<=^\/(?:home|Users)\/)[^/]+|(?<=^(?:\/run)?\/media\/)[^/]+(?=\/)/g;
/** Topics and indexes often have dots too, so in their names only these endings make a host. */
const HOST =
  /[a-z\d][a-z\d-]*(?:\.[a-z\d-]+)*\.(?:com|net|org|edu|gov|io|local|localdomain|lan|internal|corp)(?![a-z\d.])/gi;
const DOMAIN = /\b[a-z][\w-]*(?:\.[\w-]+)*\.[a-z]{2,}\b/gi;
/** Names of nodes and of volume groups that say nothing about whose they are. Installers name a group after its host. */
const COMMON_NODE = /^(?:(?:data|node|broker|server|disk|host|gpu)[ -]?)?\d{1,5}$|^[a-z]$/i;
const KERNEL_NAME = /^(?:x?[hsv]d[a-z]+|nvme\d+n|mmcblk|md|loop|nbd|rbd|bcache|dm-)[\dp]*(?:_crypt)?$/;
const COMMON_GROUP = /^(?:vg\d*|volgroup\d*|ubuntu-vg|rootvg|pve|rhel|centos|fedora|almalinux|rl|system|data)$/i;

/** Fields that hold nothing but an id. */
const ID_FIELDS = ["uuid", "id", "topic_id"];
/** Fields whose text is one of a fixed list, although it may look like an id. */
const FIXED_FIELDS = ["type", "kind", "code", "path", "guess", "part", "holds"];
/** Fields that may repeat the name of a disk, a node or a volume group. */
const NAMING_FIELDS = ["name", "on", "group", "pool", "volume", "grow", "onto", "mount", "message", "value"];

const NOTE = {
  code: "ids_left_out",
  message: "This link leaves out serial numbers, UUIDs and host names, and the commands that need them.",
};

interface Row {
  name?: string | null;
  host?: string | null;
  count?: number;
  devid?: number | null;
}

/** A copy in which each text has been passed through `change`, with the name of the field that holds it. */
function mapTexts(value: unknown, change: (text: string, field: string) => string, field = ""): unknown {
  if (typeof value === "string") return change(value, field);
  if (Array.isArray(value)) return value.map((item) => mapTexts(item, change, field));
  if (!(value instanceof Object)) return value;
  const kept = Object.entries(value).filter(([key]) => !ID_FIELDS.includes(key));
  return Object.fromEntries(kept.map(([key, item]) => [key, mapTexts(item, change, key)]));
}

/** The different texts in these fields. */
export function textsIn(instance: Instance, fields: string[]): string[] {
  const found = new Set<string>();
  mapTexts(instance, (text, field) => {
    if (text && fields.includes(field)) found.add(text);
    return text;
  });
  return [...found];
}

const hasId = (text: string): boolean => text.search(ID) >= 0;

/** Whether a row's name tells which disk or which host it is. */
function identifies(instance: Instance, { name, devid, count = 1 }: Row): boolean {
  if (!name || COMMON_NODE.test(name)) return false;
  if (hasId(name) || [SERIAL, LETTER_SERIAL, DOMAIN].some((pattern) => name.search(pattern) >= 0)) return true;
  // In a pasted pool, any name that Linux did not give may hold that of the host: a volume's, an array's or a mapping's.
  if (instance.kind === "btrfs") return !!(devid || instance.reported) && !KERNEL_NAME.test(name);
  // A cluster's nodes are its hosts. Elsewhere, a word with a digit names a host, and one without names a kind of them.
  return instance.kind === "replicas" && instance.system ? true : count === 1 && /^\S*\d\S*$/.test(name);
}

/** A cluster's items without the hosts in their names, as in the index `metrics-db1.example.com`. */
function withPlainItems(cluster: Instance<"replicas">, called: Map<string, string>): Instance {
  const names = cluster.colors.map(({ name }) => name ?? "");
  const ofNodes = cluster.disks.flatMap((row) => [identifies(cluster, row) ? row.name : "", row.host]);
  const hosts = [...ofNodes, ...(names.join().match(HOST) ?? [])].flatMap((host) =>
    host && !COMMON_NODE.test(host) ? [host] : [],
  );
  const numbers = new Map([...new Set(hosts)].map((host, i) => [host, `host${i + 1}`]));
  const renamed = replacing(numbers);
  if (names.every((name) => renamed(name) === name)) return cluster;
  for (const [host, number] of numbers) called.set(host, number);
  return {
    ...cluster,
    colors: cluster.colors.map((item) => (item.name ? { ...item, name: renamed(item.name) } : item)),
  };
}

/** The disks or nodes without the names that identify them, and what each such name is to be called in a sentence. */
function unnamed(whole: Instance, called: Map<string, string>): Instance {
  const instance = whole.kind === "replicas" ? withPlainItems(whole, called) : whole;
  const list = instance.kind === "btrfs" ? "devices" : "disks";
  const rows: Row[] | undefined = Reflect.get(instance, list);
  // A command for an item whose name is about to change would be wrong, and there is none without the nodes' names.
  const losesItems =
    instance !== whole || (instance.kind === "replicas" && instance.colors.some(({ name }) => hasId(name ?? "")));
  const hostOf = ({ host }: Row) => host?.toLowerCase().replace(/\s/g, "");
  const hosts = [...new Set(rows?.map(hostOf))];
  const plain = (row: Row, index: number): Row => {
    const { name, host, ...others } = row;
    const isKept = !losesItems && !identifies(instance, row);
    const newHost = `host ${hosts.indexOf(hostOf(row)) + 1}`;
    if (host && host !== newHost) called.set(host, newHost);
    if (name && !isKept) called.set(name, `${instance.kind === "replicas" ? "Node" : "Disk"} ${index + 1}`);
    return { ...(isKept ? row : others), ...(host && { host: newHost }) };
  };
  return rows ? { ...instance, [list]: rows.map(plain) } : instance;
}

/** A sentence may quote an id that was cut short, a host that the instance no longer has, or a path that names a disk. */
const plainQuote = (quote: string): string =>
  quote
    .replace(/[^\s“]*[\d.-][^\s“]*…/, "…")
    .replace(DOMAIN, "…")
    .replace(/“\/.*/, (path) => path.replace(SERIAL, "…"));

function replacing(called: Map<string, string>): (text: string) => string {
  const names = [...called.keys()].sort((a, b) => b.length - a.length).map((name) => name.replace(/[^\w\s]/g, "\\$&"));
  const pattern = new RegExp(`(?<![a-zA-Z\\d])(?:${names.join("|")})(?![a-zA-Z\\d])`, "g");
  return (text) => (called.size ? text.replace(pattern, (name) => called.get(name) ?? name) : text);
}

/** The instance itself, if it holds none. Its figures stay the same. */
export function withoutIds(instance: Instance): Instance {
  const { pinned, ...view } = instance.view ?? {};
  if ((pinned as Instance | undefined)?.kind !== instance.kind) return singleWithoutIds(instance);
  const [own, plainPinned] = [{ ...instance, view }, pinnedWithoutIds(pinned as Instance)];
  const plain = singleWithoutIds(own);
  return plain === own && plainPinned === pinned
    ? instance
    : { ...plain, view: { ...plain.view, pinned: plainPinned } };
}

/** Nothing has checked a pinned instance from a link. One that is too malformed to search is left out. */
function pinnedWithoutIds(pinned: Instance): Instance | undefined {
  try {
    return withoutIds(pinned);
  } catch {
    return undefined;
  }
}

function singleWithoutIds(instance: Instance): Instance {
  const called = new Map<string, string>();
  const plain = unnamed(instance, called);
  const isMachine = instance.kind === "partitions";
  const groups = textsIn(instance, isMachine ? ["group"] : []);
  for (const [i, group] of groups.entries()) {
    let name = `vg${i + 1}`;
    while (groups.includes(name)) name += "0";
    // The device mapper doubles the hyphens in a group's name.
    if (!COMMON_GROUP.test(group)) called.set(group, name).set(group.replaceAll("-", "--"), name);
  }
  const numbers = new Map<string, number>();
  const numbered = (id: string) => `id${numbers.get(id) ?? numbers.set(id, numbers.size + 1).size}`;
  for (const domain of textsIn(instance, ["zone", "mount"]).join().match(DOMAIN) ?? [])
    called.set(domain, numbered(domain.toLowerCase()));

  const renamed = replacing(called);
  const mapped = mapTexts(plain, (text, field) => {
    if (FIXED_FIELDS.includes(field)) return text;
    const isSentence = field === "message" || field === "folds";
    const repeatsNames = isSentence || (isMachine ? NAMING_FIELDS : ["zone", "value"]).includes(field);
    const known = repeatsNames ? renamed(text) : text;
    const cleaned = (isSentence ? known.replace(/“.*?”/g, plainQuote) : known).replace(ID, numbered);
    if (!isMachine || !repeatsNames) return cleaned;
    const unowned = cleaned.replace(USER, (user) => (/^id\d+$/.test(user) ? user : numbered(user)));
    return field === "value" ? unowned : unowned.replace(SERIAL, numbered);
  }) as Instance;
  if (JSON.stringify(mapped) === JSON.stringify(instance)) return instance;
  const notes = mapped.assumed?.filter(({ code }) => code !== NOTE.code).slice(0, 99) ?? [];
  if (mapped.kind === "partitions")
    for (const disk of [mapped, ...(mapped.other_disks ?? [])]) Object.assign(disk as object, { ids_left_out: true });
  return { ...mapped, assumed: [...notes, NOTE] };
}
