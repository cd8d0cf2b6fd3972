import { isRecord } from "../../dsl/table/table";
import type { PlotlyJson, PlotlyLayout } from "./plotly";

/** How much larger text of this many points is than the usual 12 pixels. */
export const textScale = (points = 9): number => points / 9;

/** The attributes of a layout or a colour bar that are in pixels. */
const LENGTHS = new Set(
  "size width height l r t b standoff xshift yshift ticklen maxheight len thickness xpad".split(" "),
);

/** A figure whose text, margins and size are all multiplied. Its dots and lines stay as they are. */
export function magnified({ data, layout }: PlotlyJson, scale: number): PlotlyJson {
  if (scale === 1) return { data, layout };
  const grown = (value: unknown, key = ""): unknown => {
    if (typeof value === "number") return LENGTHS.has(key) ? value * scale : value;
    if (Array.isArray(value)) return value.map((each) => grown(each));
    if (!isRecord(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, grown(each, name)]));
  };
  const withGrownText = <Part extends Record<string, unknown>>(part: Part): Part => ({
    ...part,
    ...Object.fromEntries(["colorbar", "textfont"].flatMap((key) => (part[key] ? [[key, grown(part[key])]] : []))),
    ...(isRecord(part.marker) && { marker: withGrownText(part.marker) }),
  });
  const [width, height] = [layout.width, layout.height].map((side) => Math.round(side * scale));
  return { data: data.map(withGrownText), layout: { ...(grown(layout) as PlotlyLayout), width, height } };
}
