// The figures by which two answers of one kind are compared. Each is taken from the result as Rust gave it.
import type { MethodName } from "../../generated/files.js";
import type { Kind, Solved } from "../api/types.js";
import type { State } from "../store/work.js";
import { binaryBytes, bytes, count, decimal, percent } from "../ui/format.js";
import { titleOf } from "../views/files/names.js";
import { chosenMethods } from "../views/files/state.js";

/** Measures of one unit are drawn on one scale. */
export interface Unit {
  show(value: number): string;
  /** How much one value exceeds another, or falls short of it, as it stands before a noun. */
  more(difference: number): string;
  less(difference: number): string;
}

export interface Measure<K extends Kind> {
  /** A noun that can follow "3 more" or "2 TB less". */
  noun: string;
  /** The noun after "1 more", if it differs. */
  singular?: string;
  unit: Unit;
  /** `undefined` where the answer has no such figure. */
  of(solved: Solved<K>): number | undefined;
}

const unitOf = (show: Unit["show"], less: string, difference = show): Unit => ({
  show,
  more: (by) => `${difference(by)} more`,
  less: (by) => `${difference(by)} ${less}`,
});
const things = (): Unit => unitOf(count, "fewer");

const MEASURES: { [K in Kind]: (both: Solved<K>[], state: State) => Measure<K>[] } = {
  btrfs(both) {
    const unit = unitOf(both.every(({ result }) => result.binary_units) ? binaryBytes : bytes, "less");
    const whole = (noun: string, of: Measure<"btrfs">["of"], own = unit): Measure<"btrfs"> => ({
      noun,
      unit: own,
      of: (solved) => (solved.result.partial ? undefined : of(solved)),
    });
    const planned = ({ instance, result }: Solved<"btrfs">) =>
      !instance.changes?.length ? result.usable_bytes : result.plan.possible ? result.plan.usable_bytes : undefined;
    return [
      whole("usable space", ({ result }) => result.usable_bytes),
      ...(both.some(({ instance }) => instance.changes?.length) ? [whole("usable space after the plan", planned)] : []),
      ...(both.some(({ result }) => result.in_use) ? [whole("free space", ({ result }) => result.writable_bytes)] : []),
      // Every pool strands a few MiB at the ends of its disks, which says nothing about its layout.
      whole("stranded space", ({ result }) =>
        result.stranded_bytes > result.raw_bytes / 1000 ? result.stranded_bytes : 0,
      ),
      whole("raw space", ({ result }) => result.raw_bytes),
      {
        ...whole("disks that may fail", ({ result }) => result.failures_tolerated, things()),
        singular: "disk that may fail",
      },
    ];
  },
  stripes() {
    const unit = things();
    return [
      { noun: "stripes", singular: "stripe", unit, of: ({ result }) => result.steps },
      { noun: "stranded units", singular: "stranded unit", unit, of: ({ result }) => result.total_left },
    ];
  },
  placement() {
    const unit = things();
    return [
      { noun: "clients served", singular: "client served", unit, of: ({ result }) => result.served },
      { noun: "clients not served", singular: "client not served", unit, of: ({ result }) => result.unserved },
    ];
  },
  replicas: () => [
    {
      noun: "peak load above the mean",
      unit: unitOf(percent, "less", (by) => `${decimal(100 * by)} percentage points`),
      of: ({ result }) => (result.possible ? result.above_mean : undefined),
    },
    {
      noun: "new copies",
      singular: "new copy",
      unit: things(),
      of: ({ instance, result }) => (instance.layout?.length ? result.new_copies : undefined),
    },
  ],
  files(_, state) {
    const [transfers, refusals] = [things(), things()];
    const report = ({ result }: Solved<"files">, method: MethodName) => result.methods[method];
    return chosenMethods(state).flatMap((method): Measure<"files">[] => {
      const under = `(${titleOf(method)})`;
      return [
        {
          noun: `disk reads ${under}`,
          singular: `disk read ${under}`,
          unit: transfers,
          of: (solved) => report(solved, method).disk_reads,
        },
        {
          noun: `disk writes ${under}`,
          singular: `disk write ${under}`,
          unit: transfers,
          of: (solved) => report(solved, method).disk_writes,
        },
        {
          noun: `rejected operations ${under}`,
          singular: `rejected operation ${under}`,
          unit: refusals,
          of: (solved) => report(solved, method).total.rejected,
        },
      ];
    });
  },
  align() {
    const unit = things();
    return [
      { noun: "units in the partition", singular: "unit in the partition", unit, of: ({ result }) => result.length },
      { noun: "wasted units", singular: "wasted unit", unit, of: ({ result }) => result.wasted },
    ];
  },
  partitions() {
    const unit = unitOf(binaryBytes, "less");
    const ofTable = (of: Measure<"partitions">["of"]) => (solved: Solved<"partitions">) =>
      solved.result.lacks_a_table ? undefined : of(solved);
    return [
      { noun: "free space", unit, of: ofTable(({ result }) => result.free_bytes) },
      { noun: "space lost to alignment", unit, of: ofTable(({ result }) => result.wasted_bytes) },
      {
        noun: "partitions",
        singular: "partition",
        unit: things(),
        of: ofTable(({ result }) => result.partitions.filter(({ role }) => role !== "extended").length),
      },
      {
        noun: "requests that do not fit",
        singular: "request that does not fit",
        unit: things(),
        of: ofTable(({ result }) => result.refused.length),
      },
    ];
  },
};

export const measuresOf = <K extends Kind>(pinned: Solved<K>, present: Solved<K>, state: State): Measure<K>[] =>
  MEASURES[present.instance.kind as K]([pinned, present], state);
