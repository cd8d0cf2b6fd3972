// How a map's classes meet the plots' labels.
import { isMissing, type Label, labelFinder } from "../common/columns";
import { DataError } from "../common/errors";
import type { Domain } from "../common/kinds";
import { option } from "../common/message";
import { is } from "../common/options";
import { warn } from "../common/warn";
import { listOf } from "../common/wording";
import type { Band } from "../raster/band";
import { meetsByValue } from "../raster/legend";
import { Raster } from "../raster/raster";
import type { Cell } from "../table/cells";

/** For a map's values, or the labels of its legend: what the plots call that class. */
export type ClassLabels = Readonly<Record<string | number, Label>>;

const isLabel = is.either(is.text, is.number, is.boolean);

export const isClassLabels = is.rule(
  'an object such as { 10: "forest", 20: "open" }',
  (value) => is.object.test(value) && Object.keys(value!).length > 0 && Object.values(value!).every(isLabel.test),
);

function translator(labels: ClassLabels = {}): (key: Label) => Label | undefined {
  const [find, names] = [labelFinder(Object.keys(labels)), Object.values(labels)];
  return (key) => names[find(key) ?? -1];
}

/** The plots' classes, renamed and merged like the map's. A class that already has one of the new names keeps it. */
export function relabelledPlots(cells: readonly Cell[], labels: ClassLabels): Cell[] {
  const [translate, findNew] = [translator(labels), labelFinder(Object.values(labels))];
  return cells.map((cell) => (isMissing(cell) || findNew(cell) !== undefined ? cell : (translate(cell) ?? cell)));
}

/** The class of each value of a band, spelt as among the plots' `known` classes if it is one of them. */
export function classNamer(
  band: Band,
  known: readonly Label[],
  labels?: ClassLabels,
  domain?: Domain,
): (value: number) => Label {
  const [translate, find, byValue] = [translator(labels), labelFinder(known), meetsByValue(band, known)];
  const byCode = new Map<Label, string>(domain);
  return (value) => {
    const inLegend = band.levels?.get(value);
    const label = translate(value) ?? translate(inLegend ?? value) ?? (byValue ? value : (inLegend ?? value));
    return known[find(label) ?? -1] ?? byCode.get(label) ?? label;
  };
}

/** The band with one value for each class, so that classes which were merged add their shares of a plot. */
export function mergedClasses(band: Raster, nameOf: (value: number) => Label, labels: ClassLabels = {}): Raster {
  const values = [...band.levels().keys(), ...Object.keys(labels).map(Number).filter(Number.isFinite)];
  const standing = new Map(values.map((value) => [nameOf(value), value]));
  if (standing.size === new Set(values).size) return band;
  const recoded = new Map(values.map((value) => [value, standing.get(nameOf(value))!]));
  return new Raster({ ...band.calc((value) => recoded.get(value) ?? value).recipe, bands: band.bandInfo });
}

/** Refuses a map that has none of the plots' classes, and warns of values that `labels` has overlooked. */
export function checkClasses(
  verb: string,
  subject: string,
  mapped: readonly Label[],
  known: readonly Label[],
  labels?: ClassLabels,
): void {
  const strangers = mapped.filter((label) => !known.includes(label));
  if (known.length && strangers.length === mapped.length && (mapped.length > 1 || typeof mapped[0] !== typeof known[0]))
    throw new DataError({
      code: "unmatched-classes",
      verb,
      text: `${subject} has ${listOf(mapped)} at the plots, and none of those is among the plots' classes (${listOf(known)}).`,
      advice: `Say which is which with ${option("labels")}, as in { ${JSON.stringify(mapped[0])}: ${JSON.stringify(known[0])} }.`,
    });
  const isNamed = (label: Label): boolean => Object.values(labels ?? {}).includes(label);
  const spelling = (label: Label): string =>
    String(label)
      .toLowerCase()
      .replace(/[\s_-]/g, "");
  const overlooked = strangers.filter(
    (label) =>
      known.some((other) => spelling(other) === spelling(label)) ||
      (!isNamed(label) && (labels || (typeof label === "number" && typeof known[0] === "string"))),
  );
  if (overlooked.length)
    warn({
      code: "unmatched-classes",
      verb,
      text: `${subject} has ${listOf(overlooked)} at some plots. The plots' classes are ${listOf(known)}, so those plots count as errors.`,
      advice: `Give each its class in ${option("labels")} or, if it means no data, read the map with ${option("nodata")}.`,
    });
}
