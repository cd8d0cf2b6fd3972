import type { AreaEstimate } from "../../../dsl/survey/area/area-estimate";
import { range } from "../../../dsl/common/columns";
import { intervalsPanel } from "../charts/rows";
import { ORANGE } from "../colors";
import { dots, field, hover, named } from "../marks";
import type { Picture } from "../picture";
import { rounded } from "../text";
import { figuresOf } from "./figures";

/** Each class's estimated area with its confidence interval, beside the area that the map gives it. */
export function areaPicture({ table, unit, level, overall }: AreaEstimate): Picture {
  const { labels, mappedArea, area, margin } = figuresOf(table, "mappedArea", "area", "margin");
  const [lower, upper] = [-1, 1].map((side) => area.map((value, row) => value + side * margin[row]));
  const panel = intervalsPanel({ noun: "Class", measure: `Area (${unit})`, labels, values: area }, lower, upper);
  const mapped = dots(mappedArea, range(labels.length), {
    ...named("Mapped"),
    marker: { symbol: "diamond-open", size: 11, color: ORANGE, line: { width: 2 } },
    hovertemplate: hover(field(`Mapped (${unit})`, "x")),
  });
  const traces = [{ ...panel.traces[0], ...named("Estimated") }, mapped];
  return {
    title: "Area of each class",
    note: `${rounded(100 * level)}% confidence intervals; overall accuracy ${rounded(100 * overall)}%`,
    panels: [{ ...panel, traces, x: { ...panel.x, rangemode: "tozero" }, minHeight: 36 * labels.length }],
  };
}
