// Forms for the families of instances that Rust generates.
import type { Generated } from "../../../generated/placement.js";
import { fieldRow, numberField, textField } from "../../ui/fields.js";
import { actions, button, type Content, hint, segmented } from "../../ui/parts.js";
import type { PlacementScene, State } from "./scene.js";

interface Generator {
  title: string;
  about: string;
  action: string;
  fields(scene: PlacementScene): Content;
  generate(scene: PlacementScene): Promise<Generated | undefined>;
}

/** Text that is no number is passed on as it is, to be refused with a reason. */
const asTyped = (value: unknown): number => value as number;

const GENERATORS: Record<State["generator"], Generator> = {
  zipf: {
    title: "Zipf",
    about: "Item i is wanted in proportion to 1/i^(1 − θ). At θ = 1 all are equal; θ = 0 is typical of films.",
    action: "Replace the items",
    fields: (scene) =>
      fieldRow(
        numberField("Items to make", scene.bindState("colors")),
        numberField("Clients in all", scene.bindState("clients")),
        numberField("Skew θ", scene.bindState("theta")),
      ),
    generate: (scene) => {
      const { colors, clients, theta } = scene.state;
      return scene.request("zipf", { colors: asTyped(colors), clients: asTyped(clients), theta: asTyped(theta) });
    },
  },
  tight: {
    title: "Tight",
    about: "The worst case: no placement serves more than the sliding window’s guarantee.",
    action: "Replace disks and items",
    fields: (scene) => numberField("Slots k, a square", scene.bindState("storage")),
    generate: (scene) => scene.request("tight", { storage: asTyped(scene.state.storage) }),
  },
  partition: {
    title: "PARTITION",
    about: "Why placement is hard: everyone is served only if the numbers split into halves of equal count and sum.",
    action: "Replace disks and items",
    fields: (scene) => textField("Numbers", scene.bindState("numbers")),
    generate: (scene) => {
      const words = scene.state.numbers.match(/[^\s,;]+/g) ?? [];
      return scene.request("partition", {
        numbers: words.map((word) => asTyped(/^\d+$/.test(word) ? Number(word) : word)),
      });
    },
  },
};

async function replace(scene: PlacementScene, generator: Generator): Promise<void> {
  // The request would otherwise wait for a search whose result it replaces.
  scene.stop();
  const generated = await generator.generate(scene);
  const { layout: _, ...rest } = scene.instance;
  if (generated) scene.edit({ ...rest, disks: generated.disks ?? rest.disks, colors: generated.colors });
}

export function generators(scene: PlacementScene): Content {
  const chosen = GENERATORS[scene.state.generator];
  const options = Object.entries(GENERATORS).map(([key, { title }]) => [key as State["generator"], title] as const);
  return [
    segmented("Generator", options, scene.state.generator, (generator) => scene.setState({ generator })),
    hint(chosen.about),
    chosen.fields(scene),
    actions(button(chosen.action, () => replace(scene, chosen))),
  ];
}
