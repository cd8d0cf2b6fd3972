// A study's files are made in a hidden folder inside `out`, and replace the last study's files only when all are done.
import fs from "node:fs";
import path from "node:path";
import { warn } from "../common/warn";
import { asOneCall } from "../common/work";
import { checkOutput, isSameFile } from "./check-output";
import { asOnlyWriter } from "./claim-output";
import { fileError } from "./file-error";
import { isLocked, moveFiles, type Move } from "./move-files";
import { listLine, listText, OUTPUT_LIST, unchangedOutputs } from "./output-list";
import { ownerTag, removeAbandoned, removeWorkingFile } from "./owner";
import { asideName, removeEarlierAsides } from "./set-aside";
import { spareName } from "./spare-names";

/** By this variable, `standin run` tells its kernel to leave a set in that folder, for the report to join it. */
export const DRAFT_VARIABLE = "STANDIN_DRAFT";

const DRAFT_PREFIX = ".standin-draft-";
/** In a finished draft, the files that its study read. */
const INPUTS = ".inputs.json";
/** These describe the raster whose name they extend, and come and go with it. */
const SIDECARS = [".aux.xml", ".ovr", ".msk", ".vat.dbf"];

const exists = (file: string): boolean => fs.lstatSync(file, { throwIfNoEntry: false }) !== undefined;

/** An unused path for a draft of the files of `out`. */
export const draftFolder = (out: string): string => path.resolve(out, DRAFT_PREFIX + ownerTag());

export const isFinished = (draft: string): boolean => exists(path.join(draft, INPUTS));

interface Plan {
  /** The last study's files. */
  old: string[];
  /** The name that each file of the draft will have. */
  names: Map<string, string>;
}

interface Publishing {
  /** Whether the user has been told which of their files are kept. */
  hasWarned?: boolean;
  /** The names of earlier outputs that the list may lack. */
  replaces?: readonly string[];
  /** More inputs. */
  spares?: readonly string[];
}

/** `held` are the names that another program has open. */
async function planFor(
  draft: string,
  held: ReadonlySet<string> = new Set(),
  { replaces = [], spares = [] }: Publishing = {},
): Promise<Plan> {
  const out = path.dirname(draft);
  const inputs = [...spares, ...(JSON.parse(fs.readFileSync(path.join(draft, INPUTS), "utf8")) as string[])];
  const old: string[] = [];
  for (const name of new Set([...unchangedOutputs(out), ...replaces])) {
    const matches = await Promise.all(inputs.map((input) => isSameFile(input, path.join(out, name))));
    if (!held.has(name) && !matches.includes(true)) old.push(name);
  }
  const made = fs.readdirSync(draft).filter((name) => name[0] !== "." && !SIDECARS.some((end) => name.endsWith(end)));
  const isFree = (name: string): boolean => !held.has(name) && (old.includes(name) || !exists(path.join(out, name)));
  const nameFor = (name: string): string =>
    isFree(name) ? name : spareName(name, (spare) => isFree(spare) && !made.includes(spare));
  return { old, names: new Map(made.map((name) => [name, nameFor(name)])) };
}

function warnOfOtherNames(out: string, { names }: Plan, held: ReadonlySet<string> = new Set()): void {
  const instead = (name: string): string =>
    names.has(name) ? ` The new result is in "${path.join(out, names.get(name)!)}" instead.` : "";
  for (const [name, given] of names)
    if (name !== given && !held.has(name))
      warn(`"${path.join(out, name)}" was kept, as it is your own file, an edited one or an input.${instead(name)}`);
  for (const name of held)
    warn(
      `"${path.join(out, name)}" could not be replaced, and is probably open in another program, such as QGIS or Excel.` +
        `${instead(name)} Close the old one there before you run the study again.`,
    );
}

/** Every old file leaves before any new one comes, so that not even a crash leaves the two side by side. */
function movesFor(draft: string, { old, names }: Plan, held: ReadonlySet<string>, tag: string): Move[] {
  const out = path.dirname(draft);
  const [list, during, after] = [path.join(out, OUTPUT_LIST), path.join(draft, ".during"), path.join(draft, ".after")];
  const linesOf = (some: Iterable<string>): string[] => [...some].map((name) => listLine(name, path.join(out, name)));
  const lines = [
    ...[...names].map(([name, given]) => listLine(given, path.join(draft, name))),
    ...linesOf(held.size ? [...unchangedOutputs(out)].filter((name) => held.has(name)) : []),
  ];
  // While the files move, the list has both sets, so that the next study clears whatever a crash leaves.
  fs.writeFileSync(during, listText([...lines, ...linesOf(old)]));
  fs.writeFileSync(after, listText(lines));
  const withSidecars = (file: string): string[] => ["", ...SIDECARS].filter((end) => exists(file + end));
  const leaving = [...new Set([...old, ...names.values()])].map((name) => path.join(out, name));
  return [
    ...(exists(list) ? [{ from: list, to: path.join(draft, ".before"), file: list }] : []),
    { from: during, to: list, file: list },
    ...leaving.flatMap((file) =>
      withSidecars(file).map((end) => ({ from: file + end, to: asideName(file + end, tag), file })),
    ),
    ...[...names].flatMap(([name, given]) => {
      const [from, file] = [path.join(draft, name), path.join(out, given)];
      return withSidecars(from).map((end) => ({ from: from + end, to: file + end, file }));
    }),
    { from: after, to: list, file: list },
  ];
}

async function moveIn(draft: string, held: Set<string>, options: Publishing): Promise<Plan> {
  const [plan, tag] = [await planFor(draft, held, options), ownerTag()];
  const moves = movesFor(draft, plan, held, tag);
  const failed = await moveFiles(moves);
  if (!failed) {
    for (const { from, to } of moves) if (to === asideName(from, tag)) removeWorkingFile(to);
    for (const name of plan.names.values()) removeEarlierAsides(path.join(path.dirname(draft), name));
    return plan;
  }
  const name = path.basename(failed.file);
  // A file that is open keeps its name. Any other failure would only come again.
  if (!isLocked(failed.error) || name === OUTPUT_LIST || !exists(failed.file))
    throw fileError(failed.error, failed.file, "write");
  return moveIn(draft, held.add(name), options);
}

/** Puts a finished draft's files in the place of the last set. Gives the name that each has. */
export function publish(draft: string, options: Publishing = {}): Promise<Map<string, string>> {
  const [out, held] = [path.dirname(draft), new Set<string>()];
  return asOneCall("Writing", async () => {
    const plan = await asOnlyWriter(path.join(out, OUTPUT_LIST), () => moveIn(draft, held, options), { waits: true });
    if (!options.hasWarned || held.size) warnOfOtherNames(out, plan, held);
    return plan.names;
  });
}

/** Where a file of a set is, by the name that it was written under. */
export type Placing = (name: string) => { name: string; path: string };

/**
 * Has `write` make files in the folder that it is given, and then puts them in `out` as one set: all or none, in place
 * of the last set, and never in place of the user's files or of `inputs`.
 */
export async function writeOutputSet<T>(
  out: string,
  inputs: readonly string[],
  write: (folder: string) => Promise<T>,
): Promise<[result: T, placed: Placing]> {
  await checkOutput(path.join(out, OUTPUT_LIST));
  removeAbandoned(out, DRAFT_PREFIX);
  const asked = process.env[DRAFT_VARIABLE];
  const waits = asked !== undefined && (await isSameFile(path.dirname(asked), out));
  const draft = waits ? asked : draftFolder(out);
  try {
    // A notebook may run two studies into one folder.
    removeWorkingFile(draft);
    fs.mkdirSync(draft);
    const result = await write(draft);
    fs.writeFileSync(path.join(draft, INPUTS), JSON.stringify(inputs.map((file) => path.resolve(file))));
    const plan = waits ? await planFor(draft) : undefined;
    if (plan) warnOfOtherNames(out, plan);
    const names = plan?.names ?? (await publish(draft));
    const placed: Placing = (name) => ({
      name: names.get(name)!,
      path: waits ? path.join(draft, name) : path.join(out, names.get(name)!),
    });
    return [result, placed];
  } finally {
    if (!waits || !isFinished(draft)) removeWorkingFile(draft);
  }
}
