import type { Device, Profile } from "../../../generated/btrfs.js";
import { withField } from "../../api/guesses.js";
import type { Instance, Solved } from "../../api/types.js";
import {
  type Choices,
  checkField,
  fieldRow,
  numberField,
  percentField,
  selectField,
  sizeField,
  textField,
} from "../../ui/fields.js";
import { type Content, group, hint, more } from "../../ui/parts.js";
import { rowsEditor } from "../../ui/rows.js";
import { addChange, changeList, plannedProfile, planProfile, withoutDisk } from "./plan/changes.js";
import type { PoolScene } from "./state.js";
import { diskName, likeTheLargest, unitsOf } from "./words.js";

export const PROFILES: Readonly<Record<Profile, string>> = {
  single: "one copy",
  dup: "two copies on one disk",
  raid0: "striped, one copy",
  raid1: "two copies",
  raid1c3: "three copies",
  raid1c4: "four copies",
  raid10: "striped, two copies",
  raid5: "one parity stripe",
  raid6: "two parity stripes",
  custom: "your own shape",
};

const profileChoices: Choices<string> = Object.entries(PROFILES).map(([name, meaning]) => [
  name,
  `${name}: ${meaning}`,
]);

/** `sdd` after `sdc`. Other names have no obvious successor. */
function nextName(devices: readonly Device[]): string | undefined {
  const [, stem, letter] = /^([shv]d)([a-y])$/.exec(devices.at(-1)?.name ?? "") ?? [];
  const name = letter && `${stem}${String.fromCharCode(letter.charCodeAt(0) + 1)}`;
  return devices.some((device) => device.name === name) ? undefined : name;
}

function disks(scene: PoolScene, solved: Solved<"btrfs"> | undefined, showsContents: boolean): Content {
  const { instance } = scene;
  const sizeOf = (i: number, label: string, field: string, placeholder?: string) =>
    sizeField(`${label} of ${diskName(instance, i)}`, scene.bind(`devices[${i}].${field}`), {
      bare: true,
      unit: "TB",
      approximate: true,
      placeholder,
      hint: field === "size" ? reading(i) : "of it is allocated",
    });
  const reading = (i: number) => {
    const size = solved?.result.devices[i]?.size_bytes;
    if (!solved || size === undefined) return "\u00a0";
    if (size === 0 && instance.devices[i]?.missing) return "not known";
    const { show, other } = unitsOf(solved.result);
    return `${show(size)} = ${other(size)}`;
  };
  return rowsEditor<Device>({
    list: scene.bind("devices"),
    noun: "disk",
    columns: [
      ["Name", "2fr"],
      ["Size", "3fr"],
    ],
    cells: (i) => [
      textField(`Name of disk ${i + 1}`, scene.bind(`devices[${i}].name`), {
        bare: true,
        placeholder: `Disk ${i + 1}`,
      }),
      sizeOf(i, "Size", "size"),
    ],
    below: (i) =>
      showsContents && [
        checkField("Missing", scene.bind(`devices[${i}].missing`), false, `${diskName(instance, i)} is missing`),
        sizeOf(i, "Allocated part", "used", "0"),
      ],
    create: (last) => ({ name: nextName(instance.devices), size: last?.size || "4 TB" }),
    add: solved?.result.measured ? () => addChange(scene, { add: likeTheLargest(solved) }) : undefined,
    // A disk that was measured, or holds data, cannot just vanish, so its removal is planned.
    remove: (i) => {
      if ((instance.devices[i]?.used || solved?.result.measured) && !scene.problem)
        return addChange(scene, { remove: i });
      const changes = withoutDisk(instance.changes ?? [], i);
      const devices = instance.devices.toSpliced(i, 1);
      return scene.edit({ ...instance, devices, changes: changes.length > 0 ? changes : undefined, chunks: undefined });
    },
    faultAt: scene.problem?.path,
  });
}

/** Keeps what the editor shows of an empty pool. Rust cannot do this edit, since it must also work on refused input. */
function emptied(pool: Instance<"btrfs">): Instance<"btrfs"> {
  const { version, kind, data, metadata, metadata_allowance, custom, before_5_15, binary_units } = pool;
  const devices = pool.devices.map(({ name, size }) => ({ name, size }));
  return { version, kind, devices, data, metadata, metadata_allowance, custom, before_5_15, binary_units };
}

function contentsSwitch(scene: PoolScene, showsContents: boolean): Content {
  const set = (typingContents: unknown) => {
    scene.enter({ typingContents: Boolean(typingContents) });
    const { instance, state } = scene;
    if (typingContents) return state.emptied?.to === instance && scene.edit(state.emptied.from);
    const to = emptied(instance);
    scene.setState({ emptied: { from: instance, to } });
    return scene.edit(to);
  };
  return [
    checkField("The pool already holds data", { path: "in-use", value: showsContents, set }),
    showsContents ? hint("A disk’s allocated part is its “used” in btrfs filesystem show.") : "",
  ];
}

/** The first choice is what the pool has now, and any other plans a conversion. */
function conversionField(scene: PoolScene, label: string, kind: "data" | "metadata", now: Profile): Content {
  const others = profileChoices.slice(0, -1).filter(([name]) => name !== now || plannedProfile(scene, kind) === now);
  const choices: Choices = [
    [undefined, `${now}, as it is now`],
    ...others.map(([name]) => [name, `Convert to ${name}`] as const),
  ];
  const set = (profile: unknown) => planProfile(scene, kind, profile as Profile | undefined);
  return selectField(label, { path: kind, value: plannedProfile(scene, kind), set }, choices);
}

function profiles(scene: PoolScene, solved: Solved<"btrfs"> | undefined): Content {
  const { instance } = scene;
  // While the paste has not named the profiles, choosing one says what the pool has.
  if (solved?.result.measured && instance.data_chunks?.length) {
    return [
      conversionField(scene, "Data profile", "data", instance.data ?? "single"),
      instance.mixed
        ? ""
        : conversionField(scene, "Metadata profile", "metadata", instance.metadata ?? solved.result.metadata),
    ];
  }
  const set = async (data: unknown) => {
    const custom = data === "custom" ? (instance.custom ?? { copies: 2, min_stripes: 1, parity: 0 }) : undefined;
    // A new pool's metadata follows its data.
    const isNew = solved && !solved.result.in_use && !scene.problem && data !== "custom";
    const matched = isNew ? await scene.request("with_profile", { data: data as Profile }) : undefined;
    scene.edit(withField({ ...scene.instance, custom, ...(matched && { metadata: matched.metadata }) }, "data", data));
  };
  const usual = solved && !solved.instance.metadata ? `Default (${solved.result.metadata})` : "Default";
  const custom = (label: string, field: string, placeholder?: string) =>
    numberField(label, scene.bind(`custom.${field}`), { placeholder });
  return [
    selectField("Data profile", { ...scene.bind("data"), set }, profileChoices),
    instance.data === "custom"
      ? [
          fieldRow(custom("Copies", "copies"), custom("Parity stripes", "parity")),
          fieldRow(custom("Fewest data stripes", "min_stripes"), custom("Most data stripes", "max_stripes", "all")),
        ]
      : "",
    instance.mixed
      ? ""
      : selectField("Metadata profile", scene.bind("metadata"), [[undefined, usual], ...profileChoices.slice(0, -1)]),
  ];
}

export function editor(scene: PoolScene, solved: Solved<"btrfs"> | undefined): Content {
  const { instance, state } = scene;
  const showsContents =
    state.typingContents || instance.devices.some((device) => device.used != null || device.missing);
  if (scene.mode !== "full") return [disks(scene, solved, showsContents), profiles(scene, solved)];
  return [
    group("Disks", [disks(scene, solved, showsContents), contentsSwitch(scene, showsContents)]),
    profiles(scene, solved),
    // With no answer yet there is no plan panel, and a change that is refused must still be within reach.
    !solved && scene.problem && instance.changes?.length ? group("Planned changes", changeList(scene)) : "",
    more("More options", [
      percentField("Metadata allowance", scene.bind("metadata_allowance"), {
        placeholder:
          solved && instance.metadata_allowance == null ? String(solved.result.metadata_allowance * 100) : "",
        hint: "Metadata as a share of data. Large files need about 0.15%; many small files or snapshots, up to 2%.",
      }),
      showsContents
        ? sizeField("File data stored", scene.bind("stored"), {
            placeholder: "Estimated",
            unit: "TB",
            approximate: true,
          })
        : "",
      checkField("Linux before 5.15 (raid0 needs 2 disks, raid10 needs 4)", scene.bind("before_5_15")),
    ]),
  ];
}
