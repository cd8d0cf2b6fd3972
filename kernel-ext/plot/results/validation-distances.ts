import type { ValidationDistances } from "../../../dsl/accuracy/validation-distances";
import { range } from "../../../dsl/common/columns";
import { quantiles } from "../../../dsl/numeric/statistics";
import { BLUE, GREY, ORANGE } from "../colors";
import { axis, dots, field, hover, named } from "../marks";
import type { Picture } from "../picture";

const SHARES = range(101).map((percent) => percent / 100);

/** The cumulative distributions. Validation is representative where its line follows the map's. */
export function validationDistancesPicture({ map, validation, leaveOneOut }: ValidationDistances): Picture {
  const curves = [
    ["Leave-one-out", leaveOneOut, { color: GREY, dash: "dot" }],
    ["The map's cells", map, { color: BLUE }],
    ["This validation", validation, { color: ORANGE, dash: "dash" }],
  ] as const;
  const traces = curves.map(([name, distances, line]) =>
    dots(quantiles(distances, SHARES), SHARES, {
      ...named(name),
      mode: "lines",
      line: { ...line, width: 2 },
      hovertemplate: hover(name, field("Distance", "x"), field("Share within it", "y")),
    }),
  );
  return {
    title: "Distance to the nearest plot",
    note: "A validation is representative where its line follows the map's",
    panels: [{ traces, x: axis("Distance on the ground"), y: axis("Share within that distance") }],
  };
}
