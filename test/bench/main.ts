// `npm run bench`: times the built package beside its peers, and prints Markdown. README.md describes the rows.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { type Bench, machine, type Line } from "./bench";
import { assess } from "./rows/assess";
import { donors } from "./rows/donors";
import { forestFit } from "./rows/forest-fit";
import { forestThreads, randomForestMap, speciesForestMap } from "./rows/forest-maps";
import { independent } from "./rows/independent";
import { kernelStart } from "./rows/kernel-start";
import { embeddingMaps, euclideanMap, forestMap, gnnMap, imputation, intervalMap } from "./rows/maps";
import { preparation } from "./rows/prepare";
import { manyThreads, scaling } from "./rows/scaling";
import { bufferedFolds, selection } from "./rows/studies";
import { study } from "./rows/study";
import { sweep } from "./rows/sweep";
import { treeList } from "./rows/tree-list";
import { verbs } from "./rows/verbs";
import { zonal } from "./rows/zonal";
import { zoneEstimates } from "./rows/zone-estimates";

const rows: Record<string, (bench: Bench) => AsyncIterable<Line>> = {
  k1: (bench) => euclideanMap(bench, 1),
  k5: (bench) => euclideanMap(bench, 5),
  intervals: intervalMap,
  donors,
  gnn: gnnMap,
  embeddings: embeddingMaps,
  "forest-map": forestMap,
  "forest-species": speciesForestMap,
  "random-forest": randomForestMap,
  "forest-fit": forestFit,
  impute: imputation,
  warp: (bench) => preparation(bench, "warp"),
  slope: (bench) => preparation(bench, "slope"),
  scaling,
  threads: manyThreads,
  "forest-threads": forestThreads,
  zonal,
  estimates: zoneEstimates,
  assess,
  independent,
  verbs,
  "tree-list": treeList,
  buffer: bufferedFolds,
  select: selection,
  study,
  kernel: kernelStart,
  sweep,
};

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number from 1.");
  return Number(text);
}

async function main() {
  const command = new Command("npm run bench --")
    .argument("[rows...]", `any of ${Object.keys(rows).join(", ")} (default: all)`)
    .option("--quick", "small scenes and tables, to see that it works; the ratios then mean little")
    .option("--repeats <n>", "runs of each side, of which the fastest counts (default: 3, or 1 with --quick)", count)
    .option("--against <folder>", "another built checkout of standin, to time beside this one")
    .parse();
  const unknown = command.args.find((name) => !Object.hasOwn(rows, name));
  if (unknown) command.error(`There is no row "${unknown}". Choose from ${Object.keys(rows).join(", ")}.`);
  const { quick = false, repeats = quick ? 1 : 3 } = command.opts();
  const against = command.opts().against && path.resolve(command.opts().against);
  if (against && !fs.existsSync(path.join(against, "dist"))) command.error(`Build ${against} first: run npm ci in it.`);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "standin-bench-"));
  process.once("exit", () => fs.rmSync(folder, { recursive: true, force: true }));
  process.once("SIGINT", () => process.exit(130));

  const printCells = (cells: string[]) =>
    console.log(`| ${cells.filter((_, column) => against || column !== 6).join(" | ")} |`);
  console.log(`${machine()} Best of ${repeats}; in brackets, the ratios of single rounds.\n`);
  const heading = [
    "Work",
    "standin",
    "Peak memory",
    "Beside",
    "Its time",
    "Result",
    "Speed over the other checkout",
    "Target",
    "Check",
  ];
  printCells(heading);
  printCells(heading.map(() => "---"));
  for (const name of command.args.length ? command.args : Object.keys(rows)) {
    try {
      for await (const line of rows[name]({ quick, repeats, against, folder })) {
        const { work, ours, memory, peer, theirs, result, gain, target, check } = line;
        const verdict = target && `${target.text}${quick ? "" : target.met ? ": met" : ": **missed**"}`;
        const checked = check && `${check.text}${check.met ? "" : ": **failed**"}`;
        printCells([work, ours, memory, peer, theirs, result, gain, verdict, checked].map((cell) => cell ?? ""));
        if (check && !check.met) process.exitCode = 1;
      }
    } catch (error) {
      console.error(`Row ${name} failed. ${error.message}`);
      process.exitCode = 1;
    }
  }
}

void main();
