import { DataError } from "../../common/errors";
import { sharedUnit } from "../../common/units";
import { quote } from "../../common/wording";
import { EXACT_RANGES, fitsFloat32, holdsRange, INTEGER_TYPES, isFloat, type Band } from "../band";

/** Every piece's labels, with the first kind and colours that any has. `nameOf` says which piece is at a position. */
export function sharedLegend(
  bands: readonly Band[],
  caller: string,
  nameOf: (piece: number) => string,
): Pick<Band, "levels" | "hasOwnValues" | "kind" | "colors" | "unit"> {
  const levels = new Map<number, string>();
  bands.forEach((band, piece) => {
    for (const [value, label] of band.levels ?? []) {
      const earlier = levels.get(value) ?? label;
      if (earlier !== label)
        throw new DataError(
          `${caller}: the pieces' legends disagree. Value ${value} is ${quote(earlier)} in ` +
            `${nameOf(bands.findIndex((each) => each.levels?.has(value)))}, but ${quote(label)} in ${nameOf(piece)}. ` +
            "Give one the other's codes with calc, which also drops its legend, and join them with mosaic.",
        );
      levels.set(value, label);
    }
  });
  const [kind, colors] = [bands.find((band) => band.kind)?.kind, bands.find((band) => band.colors)?.colors];
  const unit = sharedUnit(bands.filter((band) => band.unit));
  const others = { ...(kind && { kind }), ...(unit && { unit }), ...(colors && { colors }) };
  if (!levels.size) return others;
  const hasOwnValues = bands.find((band) => band.hasOwnValues)?.hasOwnValues;
  return { levels: new Map([...levels].sort(([a], [b]) => a - b)), hasOwnValues, ...others };
}

/** A type that holds every piece's values. */
export function sharedType(bands: readonly Band[]): Pick<Band, "type" | "range" | "nodata"> {
  if (bands.some(({ type }) => isFloat(type))) return { type: bands.every(fitsFloat32) ? "float32" : "float64" };
  const ranges = bands.map((band) => band.range ?? EXACT_RANGES[band.type]);
  const range = ranges.reduce(([low, high], each) => [Math.min(low, each[0]), Math.max(high, each[1])]);
  const type = [bands[0].type, ...INTEGER_TYPES].find((each) => holdsRange(each, range));
  if (!type) return { type: "float64" };
  // One piece's mark for no data may be a real value in another.
  const nodata = bands.find((band) => band.nodata !== undefined)?.nodata ?? NaN;
  const isFree = bands.every((band, i) => band.nodata === nodata || nodata < ranges[i][0] || nodata > ranges[i][1]);
  return { type, range, ...(isFree && { nodata }) };
}
