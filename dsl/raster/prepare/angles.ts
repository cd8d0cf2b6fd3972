// The circular mean: angles are averaged as unit vectors, by whatever averages numbers.
import type { Band } from "../band";
import { defineOperation, derive, takePixels } from "../operation";
import type { Raster } from "../raster";
import type { WeightedValues } from "./area-stats";

const RADIANS = Math.PI / 180;
/** The aspect that ArcGIS and others give to level ground, which faces no way. */
const FLAT = -1;
const ROUNDING = 1e9;

/** An angle's parts: east, north, and a mark that is -1 for level ground and 1 for any other negative angle. */
const PARTS: readonly ((angle: number) => number)[] = [
  (angle) => (angle === FLAT ? 0 : Math.sin(angle * RADIANS)),
  (angle) => (angle === FLAT ? 0 : Math.cos(angle * RADIANS)),
  (angle) => (angle === FLAT ? -1 : angle < 0 ? 1 : 0 * angle),
];

/**
 * The direction of the mean of some angles' parts: from 0 to 360, or from -180 to 180 if they were so given. Opposite
 * directions cancel, and have none.
 */
export function angleOfParts(east: number, north: number, mark: number): number {
  if (Math.abs(east) + Math.abs(north) < 1 / ROUNDING) return mark < 0 ? FLAT : NaN;
  const angle = Math.atan2(east, north) / RADIANS;
  // Rounded, so that the mean of 350 and 10 is not 359.99999999999994.
  const rounded = (value: number): number => Math.round(value * ROUNDING) / ROUNDING + 0;
  return mark > 0 || rounded(angle) >= 0 ? rounded(angle) : rounded(angle + 360);
}

/** The circular mean of weighted angles. */
export function meanAngle(found: WeightedValues): number {
  if (found.count === 1) return found.values[0];
  const [east, north, mark] = PARTS.map((part) => found.meanOf(part));
  return angleOfParts(east, north, mark);
}

export const anglePartsOp = defineOperation<null>(__filename, "anglePartsOp", (_, [input]) => async (window) => {
  const [angles] = await input.read(window);
  return PARTS.map((part) => {
    const values = takePixels(angles.length);
    for (let cell = 0; cell < angles.length; cell++) values[cell] = part(angles[cell]);
    return values;
  });
});

export const angleOfPartsOp = defineOperation<null>(__filename, "angleOfPartsOp", (_, [input]) => async (window) => {
  const [east, north, mark] = await input.read(window);
  return [east.map((value, cell) => angleOfParts(value, north[cell], mark[cell]))];
});

/** A band of angles as three of numbers, whose means `angleOfParts` takes. */
export function angleParts(band: Raster): Raster {
  const bands = PARTS.map((_, part): Band => ({ name: `${band.bands[0]} (${part})`, type: "float64", kind: "number" }));
  return derive(anglePartsOp, null, [band], { bands, pixelwise: true });
}

/** Averages a band of angles with a function that averages bands of numbers. */
export function averagedAngles(band: Raster, average: (numbers: Raster) => Raster): Raster {
  const bands: Band[] = [{ name: band.bands[0], type: "float64", kind: "angle" }];
  return derive(angleOfPartsOp, null, [average(angleParts(band))], { bands, cost: 0.05, pixelwise: true });
}
