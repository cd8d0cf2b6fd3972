// What spoils the assessment of someone else's map, as far as its values at the plots show it.
import { extremes, pick, range } from "../common/columns";
import { formatNumber } from "../common/description-text";
import { option } from "../common/message";
import { warn } from "../common/warn";
import { counted, quote } from "../common/wording";
import { mean, median, quantile, standardDeviation } from "../numeric/statistics";
import { isFill } from "../raster/fill-cells";

/** A map's values, before any scale, and the plots' values, where both have one. */
export interface MapValues {
  verb: string;
  /** Such as `the map "glad"`. */
  subject: string;
  /** If it is one of several, which a `scale` must then name. */
  mapName?: string;
  band: string;
  variable: string;
  mapped: Float64Array;
  observed: Float64Array;
}

const MOST_CODES = 6;
const FEWEST_VALUES = 5;

/** Whole numbers far above all the other values (below, if `sign` is -1), at plots whose `partners` are ordinary. */
function codesBeyond(values: Float64Array, partners: Float64Array, sign: number): number[] {
  const [own, others] = [values, partners].map((side) => side.map((value) => sign * value));
  const distinct = [...new Set(own)].sort((a, b) => b - a);
  const isCodeLike = (value: number): boolean => Number.isInteger(value) || Math.abs(value) >= 1e20;
  const middle = median(own);
  let found = 0;
  for (let count = 1; count <= MOST_CODES && count < distinct.length && isCodeLike(distinct[count - 1]); count++) {
    const [least, next] = [distinct[count - 1], distinct[count]];
    const crossesZero = sign < 0 && least > 0 && next <= 0;
    if (least - next <= next - middle && !crossesZero) continue;
    const [coded, rest] = [true, false].map((wanted) => range(own.length).filter((at) => own[at] >= least === wanted));
    const isKnownFill = isFill(sign * least) && least !== 0;
    if (distinct.length - count < FEWEST_VALUES && !(isKnownFill && Math.abs(least) >= 999)) continue;
    const repeats = coded.length > count;
    // The other end may hold codes too, so the spread of the rest is measured from its median.
    const reach = (next - median(pick(own, rest))) * (repeats || isKnownFill ? 1 : 3);
    const isImpossible = crossesZero && (repeats || isKnownFill) && !others.some((value) => value > 0);
    const isOrdinary = median(pick(others, coded)) <= extremes(pick(others, rest))[1];
    const isFar = least - next > reach && (sign > 0 || least > 0);
    if (isImpossible || (isFar && (isOrdinary || (isKnownFill && least - next > 3 * reach)))) found = count;
  }
  return distinct.slice(0, found).map((value) => sign * value);
}

/** Whether zeros recur, well below the map's other values, at plots that are as high as the others. */
function zeroIsFill({ mapped, observed }: MapValues): boolean {
  const [zeros, rest] = [true, false].map((wanted) => range(mapped.length).filter((at) => !mapped[at] === wanted));
  if (zeros.length < 3 || rest.length < FEWEST_VALUES) return false;
  const [others, atZeros] = [pick(mapped, rest), pick(observed, zeros)];
  return (
    extremes(others)[0] > 0.2 * median(others) &&
    quantile(atZeros, 0.25) > 0 &&
    median(atZeros) >= quantile(pick(observed, rest), 0.2)
  );
}

const codesIn = (values: Float64Array, partners: Float64Array): number[] =>
  [1, -1].flatMap((sign) => codesBeyond(values, partners, sign)).sort((a, b) => a - b);

function codesText(codes: readonly number[], values: Float64Array): string {
  const rest = values.filter((value) => !codes.includes(value));
  const [low, high] = extremes(rest).map((value) => formatNumber(value));
  return `${codes.join(", ")} at ${counted(values.length - rest.length, "plot")}, while its other values run from ${low} to ${high}.`;
}

/** Warns of fill values and class codes among the numbers of the map or the plots. Tells whether there were any. */
export function warnOfCodes(values: MapValues): boolean {
  const { verb, subject, band, variable, mapped, observed } = values;
  const codes = codesIn(mapped, observed);
  const clean = range(mapped.length).filter((at) => !codes.includes(mapped[at]));
  if (zeroIsFill({ ...values, mapped: pick(mapped, clean), observed: pick(observed, clean) })) codes.unshift(0);
  const areFills = codes.every(isFill);
  if (codes.length)
    warn({
      code: areFills ? "fill-pixels" : "coded-cells",
      about: band,
      verb,
      severity: "serious",
      text: `${subject} has ${codesText(codes, mapped)} If that ${areFills ? "means no data" : "is a code for a class, such as water or cloud"}, the figures are wrong.`,
      remedy: { nodata: codes.length > 1 ? codes : codes[0] },
      advice: (nodata) => `Declare it as no data, by reading the map with ${nodata}.`,
    });
  const fills = codesIn(observed, mapped).filter((value) => isFill(value) && (value < 0 || value >= 999));
  if (fills.length)
    warn({
      code: "fill-values",
      about: variable,
      verb,
      severity: "serious",
      text: `the plots' column ${quote(variable)} has ${codesText(fills, observed)} If that means no value, the figures are wrong.`,
      remedy: { missing: fills.length > 1 ? fills : fills[0] },
      advice: (missing) => `Read the plots with ${missing}.`,
    });
  return codes.length + fills.length > 0;
}

/** A ratio between units, how far a real map's bias may take it from that, and where it occurs. */
const UNIT_RATIOS = [
  [1 / 0.3048, 1.25, "feet and metres"],
  [10, 1.6, "decimetres and metres"],
  [100, 1.6, "centimetres and metres, or per cent and shares"],
  [1000, 1.6, "kilograms and tonnes"],
] as const;
/** No map of the same thing, in the same units, is off by more than this. */
const MOST_BIAS = 6;

/** Warns if the map's mean and its spread are both about a constant ratio from the plots'. A bias moves only the mean. */
export function warnOfUnits(values: MapValues, scale: number): void {
  const { verb, subject, mapName, band, variable, mapped, observed } = values;
  if (mapped.length < FEWEST_VALUES || extremes(observed)[0] < 0) return;
  const [ofMeans, ofSpreads] = [mean, standardDeviation].map(
    (summary) => (scale * summary(mapped)) / summary(observed),
  );
  if (!(ofMeans > 0 && ofMeans < Infinity)) return;
  const apart = (a: number, b: number): number => Math.max(a / b, b / a);
  const unit = UNIT_RATIOS.find(([ratio, within]) => apart(apart(ofMeans, 1), ratio) < within);
  const isGross = apart(ofMeans, 1) > MOST_BIAS;
  if (!isGross && !(unit && apart(ofSpreads, ofMeans) < 2)) return;
  const converting = unit && Number((scale * unit[0] ** (ofMeans > 1 ? -1 : 1)).toPrecision(5));
  warn({
    code: "other-units",
    about: band,
    verb,
    severity: "serious",
    text:
      `${subject} averages ${Number(ofMeans.toPrecision(3))} times the plots' ${quote(variable)}, so it seems to be in other units` +
      (unit ? `: a ratio of ${Number(unit[0].toPrecision(3))} is that between ${unit[2]}.` : "."),
    remedy: converting ? { scale: mapName === undefined ? converting : { [mapName]: converting } } : "scale",
    advice: (remedy) =>
      converting
        ? `If so, convert it with ${remedy}.`
        : `Look up its units, and give ${option("scale")}, the number to multiply it by.`,
  });
}
