// Units of measurement. They are labels, and no value is ever converted: only a unit's area takes part in arithmetic.
import { is } from "./options";

/** A unit for each name, as `{ height: "m", ba: "ft2/acre" }` or as `"height:m,ba:ft2/acre"`. `""` removes a unit. */
export type Units = Readonly<Record<string, string>> | string;

/** Shells strip the quotes from JSON, and may turn commas into spaces, so text is read with or without those. */
function entriesOfText(text: string): string[][] {
  return text
    .replace(/[{}"']/g, "")
    .split(/[,;]/)
    .flatMap((part) => (part.split(/[:=]/).length > 2 ? part.trim().split(/(?<![:=\s])\s+(?=[^\s:=]+[:=])/) : part))
    .filter((part) => part.trim())
    .map((part) => part.split(/[:=]/).map((side) => side.trim()));
}

/** The names and units of an option that has passed `isUnits`. */
export function unitEntries(units: Units = {}): [name: string, unit: string][] {
  const entries = typeof units === "string" ? entriesOfText(units) : Object.entries(units);
  return entries.map(([name, unit]) => [name, unit.trim()]);
}

const isUnit = (unit: unknown): boolean => typeof unit === "string" && !/\p{Cc}/u.test(unit);

export const isUnits = is.rule('a unit for each name, as in "height:m,ba:ft2/acre" or { height: "m" }', (value) =>
  typeof value === "string"
    ? entriesOfText(value).every((entry) => entry.length === 2 && entry[0] && isUnit(entry[1]))
    : Object.prototype.toString.call(value) === "[object Object]" && Object.values(value!).every(isUnit),
);

/** Such as "height (m)". */
export const withUnit = ({ name, unit }: { name: string; unit?: string }): string =>
  unit ? `${name} (${unit})` : name;

/** What follows a number: " m", or "%". */
export const unitAfter = (unit = ""): string => (/^(%|°|)$/.test(unit) ? unit : ` ${unit}`);

/** The unit that all of some variables have, if they have the same one. */
export const sharedUnit = (variables: readonly { unit?: string }[]): string | undefined =>
  variables.every(({ unit }) => unit === variables[0].unit) ? variables[0]?.unit : undefined;

export const namesWithUnits = (variables: readonly { name: string; unit?: string }[]): string =>
  variables.map(withUnit).join(", ");

export interface AreaUnit {
  symbol: string;
  hectares: number;
}

export const AREA_UNITS = {
  hectare: { symbol: "ha", hectares: 1 },
  acre: { symbol: "acres", hectares: 0.40468564224 },
} satisfies Record<string, AreaUnit>;

/** Each unit of area, with its spellings after "/" or "per", and with a negative exponent. */
const SPELLINGS: [area: AreaUnit, divisor: string, factor: string][] = [
  [AREA_UNITS.hectare, "ha|hectares?|hektar", "ha-1"],
  [AREA_UNITS.acre, "ac|acres?", "(?:ac|acre)-1"],
  [{ symbol: "m2", hectares: 1e-4 }, "m2|sq\\.? ?m|square met(?:er|re)", "m-2"],
  [{ symbol: "km2", hectares: 100 }, "km2|sq\\.? ?km|square kilomet(?:er|re)", "km-2"],
];

const ABBREVIATIONS = new Map(Object.entries({ tpa: "trees/acre", tph: "trees/ha", sph: "stems/ha" }));

/** Splits an amount per area, such as `t/ha`, `ft2 per acre` or `m³ ha⁻¹ yr⁻¹`, into its area and the unit of its total. */
export function perArea(unit = ""): { area: AreaUnit; total: string } | undefined {
  const plain = unit
    .normalize("NFKC")
    .replaceAll("−", "-")
    .replace(/\^|\*\*/g, "");
  const text = ABBREVIATIONS.get(plain.toLowerCase()) ?? plain;
  for (const [area, divisor, factor] of SPELLINGS) {
    const pattern = new RegExp(
      `(?:(?:/ ?|(?:^|[ _])per[ _])(?:${divisor})|(?:^|[ .·*])${factor})(?![\\p{L}\\d-])\\.?`,
      "iu",
    );
    if (pattern.test(text)) return { area, total: text.replace(pattern, "").trim().replace(/^1?$/, "count") };
  }
  return undefined;
}

/** Acres if some of these are per acre and none is per hectare. */
export function usualPer(variables: readonly { unit?: string }[]): keyof typeof AREA_UNITS {
  const areas = variables.map(({ unit }) => perArea(unit)?.area);
  return areas.includes(AREA_UNITS.acre) && !areas.includes(AREA_UNITS.hectare) ? "acre" : "hectare";
}

/** Whether a unit is a length, a percentage, an age or an angle, whose sum over an area means nothing. */
export const hasNoTotal = (unit = ""): boolean =>
  /^([cdkm]?m|(centi)?met(er|re)s?|ft|feet|foot|in|inch(es)?|%|pct|per ?cent|y(ea)?rs?|°[CF]?|deg(rees?)?)$/i.test(
    unit,
  );
