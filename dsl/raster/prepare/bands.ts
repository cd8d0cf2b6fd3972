import { DataError } from "../../common/errors";
import { option } from "../../common/message";
import { is } from "../../common/options";
import { warn } from "../../common/warn";
import { listOf } from "../../common/wording";
import { kindOf, type Band } from "../band";
import type { Raster } from "../raster";
import { stack } from "../stack";

/** A band of computed numbers. */
export const computedBand = (name: string): Band => ({ name, type: "float64" });

/** A band of statistics of another. It keeps a declared kind, which its name alone might contradict. */
export const averagedBand = ({ name, kind, unit }: Band): Band => ({
  ...computedBand(name),
  ...(kind === "number" && { kind }),
  ...(unit && { unit }),
});

/** The side of a square of cells that has a middle. */
export const isWindowSide = is.rule(
  "an odd number from 1 to 999",
  (value) => is.integer(1, 999).test(value) && (value as number) % 2 === 1,
);

/** Treats each band apart, so that choosing some of the result's bands reads only those. */
export function byBand(raster: Raster, treat: (band: Raster, info: Band) => Raster): Raster {
  return stack(raster.bandInfo.map((info, position) => treat(raster.select(position), info)));
}

/** Refuses arithmetic on classes, and warns of it on angles. What another program labelled may be measurements. */
export function requireNumbers(raster: Raster, caller: string): void {
  const labelled = raster.bandInfo.filter((band) => kindOf(band) === "class");
  const angles = raster.bandInfo.filter((band) => kindOf(band) === "angle").map((band) => band.name);
  const names = labelled.filter((band) => band.kind || !band.hasOwnValues).map((band) => band.name);
  if (names.length)
    throw new DataError(
      `${caller} needs numbers, but there are classes in ${listOf(names)}. ` +
        "Select other bands, or use calc((code) => code) to treat the codes as numbers.",
    );
  if (angles.length)
    warn({
      code: "angles-as-numbers",
      text: `${caller} took the angles in ${listOf(angles)} as plain numbers, so 359° and 1° count as far apart.`,
      advice: `Use their sine and cosine, from calc. If they are not angles, read the raster with ${option({ angles: [] })}.`,
    });
  if (labelled.length)
    warn(
      `${caller} took the values of ${listOf(labelled.map((band) => band.name))} as numbers, though they have labels. ` +
        "If they are classes, select other bands. If they are measurements, calc((value) => value) drops the labels.",
    );
}
