// The WebAssembly modules: one for each model, a smaller one for empty pools, one that reads, and one for workbooks and old code pages.
import type { ModuleName } from "../../generated/modules.js";
import { collect, fromBase64, through } from "./bytes.js";
import { isRefusal, messageOf, refusal } from "./error.js";
import type { Instance, Kind, QuestionName } from "./types.js";

export type { ModuleName };

/** Gives a module compiled, or rejects with the code `unavailable`. */
export type Supply = (name: ModuleName) => Promise<WebAssembly.Module>;

const MODULES = {
  btrfs: "btrfs",
  stripes: "capacity",
  placement: "placement",
  replicas: "replicas",
  files: "files",
  align: "partitions",
  partitions: "partitions",
} as const satisfies Record<Kind, ModuleName>;

export type ModelName = (typeof MODULES)[Kind];

/** The questions about a pool that take a plan to answer. */
const PLANNED: readonly string[] = ["uses", "removals", "apply"] satisfies QuestionName<"btrfs">[];

const isEmptyPool = ({ devices, changes }: Partial<Instance<"btrfs">>): boolean =>
  !changes?.length && Array.isArray(devices) && devices.every((device) => !device?.used);

/**
 * The smallest module that solves an instance, or answers a question about it. The instance has not been checked yet. Any
 * module will do for what has no kind, since all refuse it in the same words.
 */
export function moduleOf(instance: unknown, question = ""): ModelName {
  const { kind } = Object(instance);
  if (kind === "btrfs" && isEmptyPool(Object(instance)) && !PLANNED.includes(question)) return "capacity";
  return typeof kind === "string" && Object.hasOwn(MODULES, kind) ? MODULES[kind as Kind] : "capacity";
}

/** `packed` is the module, gzipped and in base64. */
export async function compilePacked(packed: string): Promise<WebAssembly.Module> {
  return WebAssembly.compile(await collect(through(fromBase64(packed), new DecompressionStream("gzip"))));
}

/** A supply that compiles each module once. A failure is not remembered, so the next job tries again. */
export function supplyOf(compile: Supply): Supply {
  const compiled = new Map<ModuleName, Promise<WebAssembly.Module>>();
  return (name) => {
    const module =
      compiled.get(name) ??
      compile(name).catch((error) => {
        compiled.delete(name);
        if (isRefusal(error)) throw error;
        const remedy = "A Content-Security-Policy must allow 'wasm-unsafe-eval'.";
        throw refusal("unavailable", `diskfit cannot load its WebAssembly module. ${remedy} (${messageOf(error)})`);
      });
    compiled.set(name, module);
    return module;
  };
}
