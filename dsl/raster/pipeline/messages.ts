import type { MessagePort } from "node:worker_threads";
import type { Storage } from "../geotiff/storage";
import type { Window } from "../grid";
import type { PortableRecipe, PortableStep } from "./portable";
import type { TallyList } from "./tallies";

/** What a worker thread holds from the start of a pass to its end. */
export interface PassPlan {
  steps: (PortableStep | undefined)[];
  /** The pass's own raster, unless it needs the main thread. */
  recipe?: PortableRecipe;
  /** Has that raster's windows encoded as tiles. */
  storage?: Storage;
}

/** Windows of the pass's own raster or, with `part`, of some bands of one step. */
export interface Task {
  windows: readonly Window[];
  part?: { step: number; bands: readonly number[] };
  /** For a caller that blocks: where to send the reply, and a flag to raise then. */
  replyTo?: { port: MessagePort; flag: Int32Array };
}

export interface WindowResult<Data = Float64Array | Uint8Array> {
  /** For each band, its pixels or its encoded tile. */
  bands: Data[];
  tallies: TallyList;
}

export type Request = { plan: PassPlan | undefined } | Task;

export type Reply = { results: WindowResult[] } | { error: { name: string; message: string; stack?: string } };
