import { type Label, labelText, range } from "../../../dsl/common/columns";
import { counted } from "../../../dsl/common/wording";
import { rowNumbersNote } from "../../../dsl/common/row-numbers";
import type { Explanation } from "../../../dsl/models/explain/explanation";
import { barsPanel } from "../charts/rows";
import { GREY, seriesColor } from "../colors";
import { axis, dots, field, hover, labelAxis } from "../marks";
import { noteOf, type Picture } from "../picture";
import { escapeText, rounded } from "../text";

const MOST_PREDICTORS = 12;
const MOST_NEIGHBORS = 30;
/** Further neighbours are grey. */
const MOST_COLORS = 6;

const spelt = (value: Label | null): string =>
  typeof value === "number" ? (Number.isNaN(value) ? "missing" : rounded(value)) : labelText(value ?? "missing");

/** Each neighbour's weight and, in the same colour, how it differs in each predictor. */
export function explanationPicture(explanation: Explanation): Picture {
  const { subject, ids, weights, targets, predictors: all } = explanation.evidence;
  const [first] = targets;
  const ranks = range(Math.min(ids.length, MOST_NEIGHBORS));
  const colors = ranks.map((rank) => (rank < MOST_COLORS ? seriesColor(rank) : GREY));
  const labels = ranks.map((rank) => (first ? `${ids[rank]} (${spelt(first.values[rank])})` : ids[rank]));
  const noun = first ? `Neighbour (its ${first.name})` : "Neighbour";
  const bars = barsPanel({ noun, measure: "Weight", labels, values: ranks.map((rank) => weights[rank]) }, colors);

  const predictors = explanation.mostDifferent.slice(0, MOST_PREDICTORS);
  const heaviest = Math.max(...weights);
  const traces = [...ranks].reverse().map((rank) =>
    dots(
      predictors.map(({ gaps }) => gaps[rank]),
      range(predictors.length),
      {
        marker: { color: colors[rank], size: 4 + 7 * Math.sqrt(weights[rank] / heaviest), opacity: 0.8 },
        hovertext: predictors.map(({ name, values }) => escapeText(`${name}: ${spelt(values[rank])}`)),
        hovertemplate: hover(`row ${escapeText(ids[rank])}`, "%{hovertext}", field("Difference", "x")),
      },
    ),
  );
  const reach = 1.1 * Math.max(0.5, ...predictors.flatMap(({ gaps }) => ranks.map((rank) => Math.abs(gaps[rank]))));
  const gaps = {
    traces,
    x: axis("Difference, in standard deviations", { range: [-reach, reach] }),
    y: labelAxis(
      "Predictor (its value here)",
      predictors.map(({ name, own }) => `${name} (${spelt(own)})`),
      "down",
    ),
    marks: [0],
    minHeight: 22 * predictors.length,
  };
  return {
    title: escapeText(`The neighbours of ${subject}`),
    note: noteOf(
      first && escapeText(`Predicted ${first.name}: ${spelt(first.predicted)}`),
      first?.observed !== undefined && escapeText(`observed: ${spelt(first.observed)}`),
      ids.length > ranks.length && `the nearest ${ranks.length} of ${ids.length}`,
      all.length > predictors.length &&
        `the ${predictors.length} of ${counted(all.length, "predictor")} that differ most`,
      predictors.some(({ isCategory }) => isCategory) && "another category counts 1",
      explanation.evidence.areRowNumbers && escapeText(rowNumbersNote()),
    ),
    panels: [bars, gaps],
  };
}
