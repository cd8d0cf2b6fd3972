// GDAL's thread. Only here is gdal3.js loaded.
import { parentPort } from "node:worker_threads";
import { Fault, type Reply, type Request } from "../messages";
import { Gdal } from "./gdal";
import { jobs } from "./jobs";

const loading = Gdal.load();

async function answer({ job, params, directory, progress }: Request): Promise<Reply> {
  try {
    const gdal = await loading;
    return { result: gdal.session(directory, progress, () => jobs[job](gdal, params as never)) };
  } catch (error) {
    if (error instanceof Fault) return { fault: error.message, isUnexplained: error.isUnexplained };
    // What C++ throws comes as a bare address.
    return { crash: error instanceof Error ? error.message : "an internal error" };
  }
}

parentPort!.on("message", (request: Request) => void answer(request).then((reply) => parentPort!.postMessage(reply)));
