// The verbs that a study calls advise their own options, which its user never sees. Here that advice becomes the
// study's, always written { option } or { option: value }, which `standin run` spells as option=value.
import { StandinError } from "../../common/errors";
import { filterWarnings, warningText } from "../../common/warn";
import { quote } from "../../common/wording";

export type Rewording = readonly [pattern: RegExp, replacement: string];

const CALLER = /^(?:readInputs|readPoints|readPolygons|estimateZones|map|mask|matchExtent|tune|compare|like): (.)/;

const REWORDINGS: Rewording[] = [
  [/read the file with \{/g, "give {"],
  [/readTile\(folder, (\{.*?\})\)/, "$1"],
  [/\b(?<!\{ )(groups: false|nComponents: \d+|nodata: 0)/g, "{ $1 }"],
  [/\{ like: raster \}/g, "{ like: true }"],
  [/\b(or|give|smaller) groups\b/g, "$1 { groups }"],
  [/a buffer in place of like/, "{ like: false }"],
  [/a smaller k\b/, "a smaller { k }"],
  [/Use the method "gower", /, 'Use { method: "gower" }, or '],
  [/(Use|or) "euclidean"/, '$1 { method: "euclidean" }'],
  [/; check it with crossValidate|; checkPlots lists all/, ""],
  [/Use more trees, or wider weights/, "Use a larger { ntree }"],
  [/Use a lower level/, "Use a lower { interval }"],
  [/mask the rest/, "hide the rest with { mask }"],
  [/Map less ground/, "Map less ground with { mask }"],
  [
    /To reproject them instead, leave that option out and call toCrs\(\)/,
    "If the file is right, leave that option out",
  ],
  [/, or name them with labels| Give labels to choose other names\./, ""],
  [/with layers(?: or bands)?/, "with { layers }"],
  [/join them with mosaic\(.*\)/, "join them in a GIS first"],
  [/read the pieces with readTile/, "give the pieces as { rasters }"],
  [/give a list of (those|paths)/, "give { rasters } a list of $1"],
  [/^(no column .* in the table\..*)/, "$1 Check { formula }."],
  [/The raster to measure comes first, and the zones after it/, "Give { zones } polygons, or whole numbers"],
  [/Use readRaster/, "Give it as { rasters }"],
  [/for readPoints, readPolygons or readTable/, "for { plots }, { zones } or { mask }"],
  [/(?:Read it|Read plots) with readPoints|Read a table with readTable/, "Give plots as { plots }"],
  [/Name another layer, or use readTable/, "Name another { layer }"],
];

const reworded = (message: string, rewordings: readonly Rewording[]): string =>
  rewordings.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), message);

/** A fill value in a column that came from the rasters is theirs to declare. */
const OF_BANDS: Rewording[] = [
  [/^Column/, "Band"],
  [/\{ missing: (.*?) \}, or make those cells missing/, "{ nodata: $1 }"],
];

/** `extracted` are the columns that came from the rasters. */
export function inStudyTerms(message: string, extracted: readonly string[] = []): string {
  const isOfBand = extracted.some((name) => message.startsWith(`Column ${quote(name)} `));
  const text = reworded(message, isOfBand ? [...REWORDINGS, ...OF_BANDS] : REWORDINGS);
  return text.replace(CALLER, (_, first: string) => first.toUpperCase());
}

async function passing<T>(
  reword: (message: string) => string,
  isWanted: (warning: string) => boolean,
  work: () => Promise<T>,
): Promise<T> {
  try {
    return await filterWarnings(
      (warning) => [{ ...warning, text: reword(warning.text) }].find((each) => isWanted(warningText(each))),
      work,
    );
  } catch (error) {
    if (error instanceof StandinError) {
      const message = reword(error.message);
      Object.assign(error, { stack: error.stack?.replace(error.message, () => message), message });
    }
    throw error;
  }
}

/** Runs a part of a study whose options have other names, or whose warnings are `unwanted`. */
export function rewording<T>(rewordings: readonly Rewording[], work: () => Promise<T>, unwanted?: RegExp): Promise<T> {
  return passing(
    (message) => reworded(message, rewordings),
    (warning) => !unwanted?.test(warning),
    work,
  );
}

/** What differs when a fold repeats a warning. */
const gistOf = (warning: string): string => warning.replace(/^In at least one fold: /, "");

/** Runs a study's work. Each warning that is not yet among those `said` is given, and added to them. */
export function sayingOnce<T>(
  said: string[],
  work: () => Promise<T>,
  { gist = gistOf, extracted = [] as string[] } = {},
): Promise<T> {
  const isNew = (warning: string): boolean =>
    !said.some((each) => gist(each) === gist(warning)) && said.push(warning) > 0;
  return passing((message) => inStudyTerms(message, extracted), isNew, work);
}

/** For work that repeats an earlier validation with other folds, and so with other counts. */
export const kindOf = (warning: string): string => gistOf(warning).replace(/\d[\d.,]*/g, "");
