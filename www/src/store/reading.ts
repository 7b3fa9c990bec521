// Which document a paste or a file is read into: the user's own of its kind, whichever tab is in view.
import type { TableKind } from "../../generated/table.js";
import { asDiskfitError, mayPass } from "../api/error.js";
import type { ReadJob } from "../api/jobs.js";
import { jsonOf } from "../api/json.js";
import type { Instance, Interpretation, Kind } from "../api/types.js";
import type { Work } from "./work.js";

export interface Reader {
  read(job: ReadJob): Promise<Interpretation>;
  isExample(instance: Instance): Promise<boolean>;
}

export interface Read {
  reading: Interpretation;
  /** The user's own instance that the reading takes the place of, if there was one. */
  earlier?: Instance;
}

/** The kinds whose instance a table may need before it can be read at all. */
const NEEDS: Partial<Record<TableKind, Kind[]>> = { colors: ["placement"], layout: ["placement", "replicas"] };

/** The instance as typed, or its last good form while a field holds nonsense. An example is never joined to anything. */
async function ownInstance(work: Work, kind: Kind, { read, isExample }: Reader): Promise<Instance | undefined> {
  const { instance, accepted } = work.documents[kind] ?? {};
  for (const candidate of [instance, accepted]) {
    if (!candidate || (await isExample(candidate))) return undefined;
    try {
      // This also spells it as the reader does, so that it can be compared with the reading.
      return (await read({ op: "read", input: jsonOf(candidate) })).instance;
    } catch (error) {
      if (mayPass(asDiskfitError(error))) throw error;
    }
  }
  return undefined;
}

/** The tab in view settles only what the input is about, where the input does not say. */
export async function readInto(work: Work, job: ReadJob, reader: Reader): Promise<Read> {
  const [tab] = work.recent;
  const attempt = (into?: Instance) => reader.read({ ...job, tab, into: into && jsonOf(into) });
  const inView = await ownInstance(work, tab, reader);
  let reading: Interpretation;
  try {
    reading = await attempt(inView);
  } catch (error) {
    const table = asDiskfitError(error).table?.kind;
    for (const kind of work.recent.filter((kind) => kind !== tab && table && NEEDS[table]?.includes(kind))) {
      const earlier = await ownInstance(work, kind, reader);
      if (earlier) return { reading: await attempt(earlier), earlier };
    }
    throw error;
  }
  const { kind } = reading.instance;
  if (kind === tab) return { reading, earlier: inView };
  const earlier = await ownInstance(work, kind, reader);
  const joined = earlier && (await attempt(earlier));
  return { reading: joined?.instance.kind === kind ? joined : reading, earlier };
}
