import type { Value } from "../scene";

/** The shortest text that reads back as the very same number, in float32 if that is what holds it. */
export function exactText(value: number, isFloat32: boolean): string {
  if (isFloat32 && !Number.isInteger(value))
    for (let digits = 1; digits <= 9; digits++) {
      const short = Number(value.toPrecision(digits));
      if (Math.fround(short) === value) return String(short);
    }
  return String(value);
}

/** A whole number may be an ID or a year, so it stays as it is. Others keep their whole part, or `digits` digits. */
export function valueText(value: Value, digits = 7): string {
  if (value === null) return "–";
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  if (typeof value === "string" || Number.isInteger(value)) return String(value);
  return String(Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

export const withUnit = ({ name, unit }: { name: string; unit?: string }): string =>
  unit ? `${name} (${unit})` : name;

export const separated = (value: number, decimals = 0): string =>
  value.toLocaleString("en", { maximumFractionDigits: decimals });
