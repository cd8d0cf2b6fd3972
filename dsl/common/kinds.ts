// What a band or column holds, and all the rules that tell it from a name and some values.
import { is, type Rules } from "./options";
import { isUnits, type Units } from "./units";
import { wordsInName } from "./wording";

export const KINDS = ["number", "class", "angle"] as const;

/** An angle is a direction in degrees. */
export type Kind = (typeof KINDS)[number];

/** Names the bands or columns that are not plain numbers. */
export interface KindOptions {
  /**
   * Those that hold classes, which are never averaged and which models take as categories. Default: those with a
   * legend or labels. An empty list says that whole numbers which look like classes are numbers.
   */
  factors?: string | readonly string[];
  /**
   * Those that hold directions in degrees, so that the mean of 350 and 10 is 0. Default: those named `aspect`. An empty
   * list says that none does.
   */
  angles?: string | readonly string[];
  /** The units of some, as in `{ height: "m", ba: "ft2/acre" }`. No value is converted. Default: those in the file. */
  units?: Units;
}

export const kindRules: Rules<KindOptions> = {
  factors: is.oneOrList(is.text),
  angles: is.oneOrList(is.text),
  units: isUnits,
};

/** A coded-value domain: each code with its label. */
export type Domain = [code: number, label: string][];

/** What is known of a variable besides its name and values. */
export interface KindHints {
  /** As the user or its file declared. */
  readonly kind?: Kind;
  readonly unit?: string;
  /** Its band has a colour table. */
  readonly hasColors?: boolean;
  /** It names plots by their row numbers. */
  readonly areRowNumbers?: boolean;
  /** Its file holds codes, which were read as these labels. */
  readonly domain?: Domain;
}

/** The hints of tables' columns, by the object that holds each column's values. */
export const columnHints = new WeakMap<object, KindHints>();

/** Passes a column's hints on to a copy of it, or of some of its rows. */
export function keepHints<Copy extends object>(from: object | undefined, to: Copy): Copy {
  const hints = from && columnHints.get(from);
  if (hints) columnHints.set(to, hints);
  return to;
}

/** Gives a new column its unit, or none. */
export function markUnit<Cells extends object>(cells: Cells, unit: string | undefined): Cells {
  columnHints.set(cells, { ...columnHints.get(cells), unit: unit || undefined });
  return cells;
}

/** More distinct values than this are not taken for class codes. */
export const MOST_CODES = 32;

const wordsOf = (name: string): string => wordsInName(name).join(" ");

const TRANSFORMED = /\b(sin|cos|north|east|tr)|(sin|cos|ness)\b|\b(sd|std|stdev|iqr|var|ratio|index|class|code)\b/;
const CLASS_ENDING =
  /(class(es|ification)?|type?|code|category|[a-z ]{2}cd|land ?(cover|use|form)|\b(lc|lulc|clc|corine|worldcover|species|soil|geology|stratum|strata|ecoregion))( id| map)?$/;
const COUNT = /^(n|no|num|number|count|pct|percent)\b/;
const MEASUREMENT =
  /canopy|crown|tree ?cover|percent|height|count|density|elev|biomass|volume|\b(t?cc|tcd|pct|ht|chm|dem|age|year|slope|ndvi)\b/;

export function namesAngle(name: string): boolean {
  const words = wordsOf(name);
  return /\baspect\b/.test(words) && !TRANSFORMED.test(words);
}

/** Whether a variable of no declared kind would be taken for classes if it held a few whole numbers. */
export function mayBeClasses(name: string, { kind, hasColors }: KindHints = {}): boolean {
  const words = wordsOf(name);
  return !kind && !COUNT.test(words) && (CLASS_ENDING.test(words) || (Boolean(hasColors) && !MEASUREMENT.test(words)));
}

/** Whether distinct values are a few whole numbers. The mean of 0 and 1 is a share, so those two alone are not. */
export function areFewCodes(distinct: ReadonlySet<number>): boolean {
  if (distinct.size < 2 || distinct.size > MOST_CODES) return false;
  return [...distinct].every(Number.isInteger) && [...distinct].some((value) => value !== 0 && value !== 1);
}

/** Such as "41, 42, 43, …". */
export function codesText(distinct: ReadonlySet<number>): string {
  return [...[...distinct].sort((a, b) => a - b).slice(0, 5), ...(distinct.size > 5 ? ["…"] : [])].join(", ");
}
