import { labelFinder, type Label } from "../../dsl/common/columns";
import { is } from "../../dsl/common/options";
import { listOf } from "../../dsl/common/wording";
import { chroma } from "./colors";
import { limitsOf } from "./marks";
import { warnIfGiven } from "./options";

/** A colour scale for numbers. `diverging` runs from blue to red, and is centred on 0. */
export type ScaleName = "viridis" | "diverging" | "greens" | "blues" | "heat" | "greys";

/** A scale's name, a list of CSS colours (from low to high, or for the classes in order), or a colour for each class by its label. */
export type Colors = ScaleName | readonly string[] | Readonly<Record<string, string>>;

export type ColorScale = [position: number, color: string][];

const SCALES: Record<ScaleName, string | string[]> = {
  viridis: "viridis",
  // The middle is grey, so that 0 does not look like no data.
  diverging: ["#053061", "#2f79b5", "#92c5de", "#e8e8e8", "#f4a582", "#c43c3c", "#67001f"],
  greens: "YlGn",
  blues: "YlGnBu",
  heat: "YlOrRd",
  greys: ["#000000", "#f0f0f0"],
};

export const isColor = (value: unknown): boolean => typeof value === "string" && chroma().valid(value);

export const isColors = is.either(
  is.oneOf(Object.keys(SCALES)),
  is.rule("a list of CSS colours", (value) => Array.isArray(value) && value.length > 1 && value.every(isColor)),
  is.rule(
    'colours by class, such as { conifer: "green" }',
    (value) => is.object.test(value) && !(value instanceof Map) && Object.values(value!).every(isColor),
  ),
);

export const isRange = is.rule(
  "two numbers, low then high",
  (value) => Array.isArray(value) && value.length === 2 && value.every(Number.isFinite) && value[0] < value[1],
);

/**
 * The colours that the user chose for some classes: by label, or in order from a list. A named scale is spread over
 * them only with `usesScale`, as a map of several bands may mean it for its numbers alone.
 */
export function chosenColors(
  labels: readonly Label[],
  colors: Colors | undefined,
  usesScale = false,
): [Label, string][] {
  if (typeof colors === "string" && usesScale) {
    const scale = chroma()
      .scale(SCALES[colors] as string[])
      .padding(0.1);
    return labels.map((label, position) => [label, scale(position / Math.max(1, labels.length - 1)).hex()]);
  }
  if (Array.isArray(colors)) return labels.slice(0, colors.length).map((label, position) => [label, colors[position]]);
  return typeof colors === "object" ? Object.entries(colors) : [];
}

/** Warns of colours by class that name none of the classes, or that are given for numbers. */
export function checkColorLabels(colors: Colors | undefined, labels: readonly Label[]): void {
  if (!is.object.test(colors)) return;
  const find = labelFinder(labels);
  // One list of colours may serve several figures, each with only some of the classes.
  if (Object.keys(colors!).some((label) => find(label) !== undefined)) return;
  const reason = labels.length
    ? `it names none of the classes, ${listOf(labels)}`
    : "colours by class cannot shade numbers";
  warnIfGiven("plot", { colors }, ["colors"], reason);
}

export function smoothScale(colors: ScaleName | readonly string[]): ColorScale {
  const stops = typeof colors === "string" ? SCALES[colors] : [...colors];
  const list = chroma()
    .scale(stops as string[])
    .colors(Array.isArray(stops) ? stops.length : 9);
  return list.map((color, position) => [position / (list.length - 1), color]);
}

/** A block of each colour, for the values 1, 2, 3 and so on. */
export function steppedScale(colors: readonly string[]): { colorscale: ColorScale; zmin: number; zmax: number } {
  const colorscale = colors.flatMap((color, position): ColorScale => [
    [position / colors.length, color],
    [(position + 1) / colors.length, color],
  ]);
  return { colorscale, zmin: 0.5, zmax: colors.length + 0.5 };
}

/** Whether at least a tenth of the values that are not 0 lie on each side of it. */
function hasBothSigns(lists: readonly ArrayLike<number>[]): boolean {
  let [below, above] = [0, 0];
  for (const values of lists)
    for (let i = 0; i < values.length; i++) {
      if (values[i] < 0) below++;
      if (values[i] > 0) above++;
    }
  return Math.min(below, above) >= (below + above) / 10;
}

/** The scale for some lists of numbers. Those well to both sides of 0, such as errors, get the diverging one. */
export function numberScale(
  lists: readonly ArrayLike<number>[],
  { colors, range }: { colors?: Colors; range?: readonly [number, number] },
): { colorscale: ColorScale; low: number; high: number } {
  const limits = limitsOf(...lists);
  const [low, high] = range ?? (limits[0] <= limits[1] ? limits : [0, 1]);
  const reach = Math.max(-low, high);
  // A side that is barely there, such as an aspect of -1 for flat ground, would waste half of the colours.
  const usual = Math.min(-low, high) > reach / 10 && hasBothSigns(lists) ? "diverging" : "viridis";
  const chosen = colors === undefined || is.object.test(colors) ? usual : (colors as ScaleName | string[]);
  const colorscale = smoothScale(chosen);
  if (chosen === "diverging" && !range) return { colorscale, low: -(reach || 1), high: reach || 1 };
  return low < high ? { colorscale, low, high } : { colorscale, low: low - 0.5, high: high + 0.5 };
}
