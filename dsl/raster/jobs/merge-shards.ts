import fs from "node:fs";
import { range } from "../../common/columns";
import { FileError } from "../../common/errors";
import { checkOptions, checkValue, is } from "../../common/options";
import { listOf } from "../../common/wording";
import { asOneCall, workRules, type WorkOptions } from "../../common/work";
import { checkOutput } from "../../files/check-output";
import { asOnlyWriter } from "../../files/claim-output";
import { openGeoTiff } from "../geotiff/open-geotiff";
import { Raster } from "../raster";
import { windowCount } from "../windows";
import { changeBetween } from "./fingerprint";
import { shardOf, type Shard } from "./job-options";
import { joinParts, soundWindows } from "./join-parts";
import { listParts, partsFolder, readLog, removeParts, type Part, type PartHeader, type StoredWindow } from "./part";

interface ShardLog {
  shard: Shard;
  header: PartHeader;
  windows: StoredWindow[];
}

const nameOf = ({ number, count }: Shard): string => `${number}/${count}`;

function shardsText(shards: Shard[], fault: string): string[] {
  const names = new Set(shards.sort((a, b) => a.count - b.count || a.number - b.number).map(nameOf));
  const list = listOf(names, 50).replaceAll('"', "");
  return names.size ? [names.size === 1 ? `Shard ${list} is ${fault}.` : `Shards ${list} are ${fault}.`] : [];
}

/** The logs of each job, the job with the most shards first. */
function readJobs(parts: readonly Part[]): ShardLog[][] {
  const jobs = new Map<string, ShardLog[]>();
  for (const part of parts) {
    const log = readLog(part);
    if (!log?.header.layout) continue;
    const key = JSON.stringify([log.header.fingerprint, part.shard!.count]);
    if (!jobs.has(key)) jobs.set(key, []);
    // Legends can be long and shards many, so one copy of the layout serves the job.
    const header = jobs.get(key)![0]?.header ?? log.header;
    jobs.get(key)!.push({ shard: part.shard!, header, windows: log.windows });
  }
  const size = (logs: ShardLog[]): number => new Set(logs.map((log) => log.shard.number)).size;
  return [...jobs.values()].sort((a, b) => size(b) - size(a));
}

function faultsOf([job, ...others]: ShardLog[][], sound: Map<number, StoredWindow>): string[] {
  const [{ header, shard }] = job;
  const total = windowCount(header.layout!.grid);
  const lacking = new Set(
    range(total).flatMap((window) => (sound.has(window) ? [] : shardOf(window, total, shard.count))),
  );
  const begun = new Set(job.map((log) => log.shard.number));
  const foreign = new Set(others.flat().map((log) => nameOf(log.shard)));
  const shards = range(shard.count).map((position) => ({ number: position + 1, count: shard.count }));
  return [
    ...shardsText(
      shards.filter((each) => !begun.has(each.number) && !foreign.has(nameOf(each))),
      "missing",
    ),
    ...shardsText(
      shards.filter((each) => begun.has(each.number) && lacking.has(each.number)),
      "unfinished or damaged",
    ),
    ...others.flatMap((logs) => {
      const change = changeBetween(logs[0].header.fingerprint, header.fingerprint) ?? "the number of shards";
      return shardsText(
        logs.map((log) => log.shard),
        `from another job than shard ${nameOf(shard)}: ${change} changed`,
      );
    }),
  ];
}

/**
 * Joins the shards that were made for the output `out`, without computing any again, and then removes them.
 * @example await mergeShards("map.tif")
 */
export async function mergeShards(out: string, options: WorkOptions = {}): Promise<Raster> {
  checkValue("mergeShards", "out", out, is.text);
  checkOptions("mergeShards", options, workRules);
  const written = await asOneCall("Merging", (check) => merge(out, options, check));
  return new Raster(await openGeoTiff(written));
}

async function merge(out: string, options: WorkOptions, check: () => void): Promise<string> {
  const parts = listParts(out).filter((part) => part.shard);
  const jobs = readJobs(parts);
  if (!jobs.length) {
    const hint = fs.existsSync(out)
      ? "That file exists, so they may have been merged already."
      : "Make them with this name as their output.";
    throw new FileError(`Cannot merge "${out}": there are no shards in "${partsFolder(out)}". ${hint}`);
  }
  await checkOutput(out);
  check();
  const written = await asOnlyWriter(out, () => join(out, jobs, options));
  removeParts(out, parts);
  return written;
}

async function join(out: string, jobs: ShardLog[][], options: WorkOptions): Promise<string> {
  const logged = jobs[0].flatMap((log) => log.windows);
  const sound = await soundWindows(logged, options);
  const faults = faultsOf(jobs, sound);
  if (faults.length) {
    const tidy = jobs.length > 1 ? `, and remove the other job's files from "${partsFolder(out)}"` : "";
    throw new FileError(`Cannot merge "${out}". ${faults.join(" ")} Run what is lacking${tidy}, then merge again.`);
  }
  const layout = jobs[0][0].header.layout!;
  return joinParts(sound, out, layout, options);
}
