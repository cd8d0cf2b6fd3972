// A lazy verb cannot look at a band's values when it is called, so it notes them as they pass.
import { areFewCodes, codesText, mayBeClasses, MOST_CODES } from "../../common/kinds";
import { option } from "../../common/message";
import { warn } from "../../common/warn";
import { quote } from "../../common/wording";
import { hintsOf, namesOfBand, type Band } from "../band";
import { defineOperation, derive } from "../operation";
import type { Raster } from "../raster";

/** Whether a band of numbers would be taken for classes if it held a few whole numbers. */
export const mayHoldCodes = (band: Band): boolean =>
  !band.levels && !band.scaling && namesOfBand(band).some((name) => mayBeClasses(name, hintsOf(band)));

/** Warns if the values that a verb averages are a few whole numbers. */
export function warnIfCodes({ name, colors }: Band, distinct: ReadonlySet<number>, verb: string): void {
  if (!areFewCodes(distinct)) return;
  warn({
    code: "likely-classes",
    about: name,
    verb,
    text: `the band ${quote(name)} was averaged, but it looks like class codes (${codesText(distinct)}${colors ? ", with a colour table" : ""}).`,
    remedy: { factors: [name] },
    advice: (remedy) =>
      `If they are classes, read the raster with ${remedy}, which does for a band what factor() does in a formula. ` +
      `If they are amounts, read it with ${option({ factors: [] })}.`,
    severity: "serious",
  });
}

export const watchCodesOp = defineOperation<null>(__filename, "watchCodesOp", (_, [input]) => async (window, tally) => {
  const [values] = await input.read(window);
  const distinct = new Set<number>();
  for (let cell = 0; cell < values.length && distinct.size <= MOST_CODES; cell++)
    if (values[cell] !== values[cell - 1] && !Number.isNaN(values[cell])) distinct.add(values[cell]);
  // Any fraction stands for a window that holds no codes, which keeps the tallies few.
  const areCodes = distinct.size <= MOST_CODES && [...distinct].every(Number.isInteger);
  for (const value of areCodes ? distinct : [0.5]) tally(String(value), 1);
  return [values];
});

/** The same band, which warns when it has been read if it looks like class codes. */
export function watchingCodes(band: Raster, verb: string): Raster {
  const [info] = band.bandInfo;
  if (!mayHoldCodes(info)) return band;
  const report = (tallies: Map<string, number>): void =>
    warnIfCodes(info, new Set([...tallies.keys()].map(Number)), verb);
  return derive(watchCodesOp, null, [band], { bands: [info], cost: 0.005, pixelwise: true, report });
}
