import type { ClassLabels } from "../../accuracy/map-classes";
import { type BreakdownOptions, breakdownRules } from "../../accuracy/breakdown";
import { type MapReadingOptions, mapReadingRules } from "../../accuracy/map-at-plots";
import { OptionError } from "../../common/errors";
import { option } from "../../common/message";
import { is, type Rules } from "../../common/options";
import { counted, listOf, quote, suggestion } from "../../common/wording";
import { isRaster, type Raster } from "../../raster/raster";
import { mapRules } from "../../validation/compare/compare-maps";
import { type GivenInputs, inputRules, type OrBlank } from "../inputs/options";

const FOR_MODELS = ["rasters", "formula", "like", "extract", "layers", "align", "angles", "factors", "nodata"] as const;

type ByMap<Value> = Readonly<Record<string, Value>>;

export interface AssessSettings
  extends Omit<GivenInputs, (typeof FOR_MODELS)[number]>, Pick<MapReadingOptions, "factors">, BreakdownOptions {
  /** The maps: files or URLs, in a list or parted by commas, which are named after their files; or files and rasters by name. */
  maps?: string | readonly string[] | ByMap<string | Raster>;
  /** The plots' column that the maps predict. */
  variable?: string;
  /**
   * The band of every map, of each in a list, or of some by name. Default: the one named as `variable`, or the only
   * suitable one.
   */
  band?: string | number | readonly (string | number)[] | ByMap<string | number>;
  /** Multiplies every map into the plots' units, each in a list, or some by name, as in `{ eth: 0.01 }`. Default 1. */
  scale?: number | readonly number[] | ByMap<number>;
  /** What the plots call the classes of every map, as in `"10:forest,20:open"` or `{ 10: "forest" }`, or of some by name. Default: the legends. */
  labels?: string | ClassLabels | ByMap<ClassLabels>;
  /** Values that mean no data in every map, or in some by name. Default: those that the files declare. */
  nodata?: number | readonly number[] | ByMap<number | readonly number[]>;
  /** The unit of area that the values are for, which sets the totals. Default: that of `units`, or else `"hectare"`. */
  per?: "hectare" | "acre";
  /** The folder for the tables, which replace those of an earlier assessment there. Default `"out"`. */
  out?: string;
}

/** Options of `assessMaps`. Those for the plots, the mask, the zones and the design are as in `readInputs`. */
export type MapAssessmentOptions = OrBlank<AssessSettings>;

const byMap = ({ wanted, test }: Pick<typeof is.text, "wanted" | "test">): typeof is.text =>
  is.rule(`${wanted} for each map, by name`, (value) => is.object.test(value) && Object.values(value!).every(test));

const isPath = is.rule("a path", is.text.test);
const shared = Object.entries(inputRules).filter(([name]) => !FOR_MODELS.some((each) => each === name));

export const assessRules = {
  ...Object.fromEntries(shared),
  ...breakdownRules,
  maps: is.either(is.oneOrList(isPath), byMap(is.either(isPath, isRaster))),
  variable: is.text,
  band: is.either(is.oneOrList(mapReadingRules.band), byMap(mapReadingRules.band)),
  scale: is.either(is.oneOrList(is.positive), byMap(is.positive)),
  labels: is.either(is.text, mapRules.labels),
  factors: mapReadingRules.factors,
  nodata: is.either(inputRules.nodata, byMap(inputRules.nodata)),
  per: is.oneOf(["hectare", "acre"]),
  out: is.text,
} as Rules<AssessSettings>;

/** An option's value for each of the maps that has one, by name. A list has one value for all, or one for each. */
export function byName<Value>(
  key: string,
  given: Value | readonly Value[] | ByMap<Value> | undefined,
  names: readonly string[],
): ByMap<Value> {
  if (given === undefined) return {};
  if (!Array.isArray(given) && typeof given === "object") {
    const stranger = Object.keys(given!).find((name) => !names.includes(name));
    if (stranger === undefined) return given as ByMap<Value>;
    throw new OptionError(
      `${option(key)} names ${quote(stranger)}, which is not one of the maps. ${suggestion(stranger, names)}`,
    );
  }
  const values = (Array.isArray(given) ? given : [given]) as Value[];
  if (values.length !== 1 && values.length !== names.length)
    throw new OptionError(
      `${option(key)} has ${values.length} values for ${counted(names.length, "map")} (${listOf(names)}). Give one for all, or one for each.`,
    );
  return Object.fromEntries(names.map((name, at) => [name, values[at] ?? values[0]]));
}

/** Labels as they are typed on a command line: `10:forest,20:open`. Braces and quotes may stand around them. */
export function labelsIn(text: string): ClassLabels {
  const bare = (word: string): string => word.trim().replace(/^(["'])(.*)\1$/, "$2");
  const pairs = text
    .replace(/^\s*\{(.*)\}\s*$/s, "$1")
    .split(",")
    .map((pair) => pair.split(/[:=]/).map(bare));
  if (pairs.every((pair) => pair.length === 2 && pair.every(Boolean))) return Object.fromEntries(pairs);
  throw new OptionError(
    `Cannot read the labels ${quote(text)}. Pair each of the map's values with a class, as in ${option({ labels: "10:forest,20:open" })}.`,
  );
}
