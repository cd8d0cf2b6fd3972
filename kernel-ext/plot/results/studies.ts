import { labelText, range } from "../../../dsl/common/columns";
import { rowsByKey } from "../../../dsl/common/group-by";
import { counted } from "../../../dsl/common/wording";
import type { Comparison } from "../../../dsl/validation/compare/comparison";
import type { LearningCurve } from "../../../dsl/validation/learning-curve/curve";
import type { DistantRows } from "../../../dsl/validation/notably-distant";
import type { PredictorSelection } from "../../../dsl/validation/select/selection";
import type { Tuning } from "../../../dsl/validation/tune/tuning";
import { toTable } from "../../../dsl/table/table";
import { histogramPanel } from "../charts/histogram";
import { intervalsPanel } from "../charts/rows";
import { BLUE, GREY, INK, ORANGE, seriesColor } from "../colors";
import { axis, dots, field, hover, labelAxis, limitsOf, named, padded } from "../marks";
import type { Picture } from "../picture";
import type { PlotlyTrace } from "../plotly";
import { escapeText, rounded } from "../text";
import { figuresOf } from "./figures";

const DASHES = ["solid", "dash", "dot", "dashdot"];

const heldOut = (score: number): string => (Number.isNaN(score) ? "" : `; held out, ${rounded(score)}`);

function ring(name: string, x: number, y: number): PlotlyTrace {
  const marker = { symbol: "circle-open", size: 15, color: INK, line: { width: 2 } };
  return dots([x], [y], { ...named(name), marker, hoverinfo: "skip" });
}

/** Score against k, with a colour for each method and a kind of line for each aggregate. */
export function tuningPicture({ table, measure, heldOutScore }: Tuning): Picture {
  const { k, score } = figuresOf(table, "k", "score");
  const [methods, aggregates] = ["method", "aggregate"].map((name) => toTable(table, "plot").categories(name));
  const settings = [methods, aggregates].filter(({ levels }) => levels.length > 1);
  const nameOf = (row: number): string =>
    (settings.length ? settings : [methods]).map(({ values, levels }) => labelText(levels[values[row]])).join(", ");
  const groups = [...rowsByKey(range(k.length).map(nameOf))].sort(([a], [b]) => (a < b ? -1 : 1));
  const traces = groups.map(([name, unsorted]) => {
    const rows = unsorted.slice().sort((a, b) => k[a] - k[b]);
    const color = seriesColor((settings[0] ?? methods).values[rows[0]]);
    const dash = settings.length > 1 ? DASHES[aggregates.values[rows[0]] % DASHES.length] : "solid";
    return dots(
      rows.map((row) => k[row]),
      rows.map((row) => score[row]),
      {
        ...named(name),
        mode: "lines+markers",
        marker: { color, size: 5 },
        line: { color, dash, width: 1.8 },
        hovertemplate: hover(escapeText(name), field("k", "x"), field(measure, "y")),
      },
    );
  });
  const x = axis("Neighbours (k)", Math.max(...k) <= 12 ? { dtick: 1 } : {});
  return {
    title: "Tuning",
    note: `Best: ${escapeText(nameOf(0))}, k = ${k[0]}, scoring ${rounded(score[0])}${heldOut(heldOutScore)}`,
    panels: [{ traces: [...traces, ring("Best", k[0], score[0])], x, y: axis(measure) }],
  };
}

/** The score, and the RMSE if there is one, against the number of plots. */
export function learningCurvePicture({ table, measure }: LearningCurve): Picture {
  const { n, score, scoreSd } = figuresOf(table, "n", "score", "scoreSd");
  const panel = (name: string, values: ArrayLike<number>, more?: Partial<PlotlyTrace>): Picture["panels"][number] => ({
    traces: [
      dots(n, values, {
        mode: "lines+markers",
        line: { color: BLUE, width: 1.8 },
        hovertemplate: hover(field("Plots", "x"), field(name, "y")),
        ...more,
      }),
    ],
    x: axis("Training plots", { rangemode: "tozero" }),
    y: axis(name),
  });
  const hasDraws = !Number.isNaN(scoreSd[0]);
  const bars = { error_y: { type: "data", array: Array.from(scoreSd), color: BLUE, thickness: 1.2 } };
  return {
    title: "Learning curve",
    note: hasDraws ? "Bars show one standard deviation between random draws of the plots" : undefined,
    panels: [
      panel(measure, score, hasDraws ? bars : {}),
      ...(table.columns.includes("rmse") ? [panel("RMSE", figuresOf(table, "rmse").rmse)] : []),
    ],
  };
}

/** Each model's score, and each pair's difference, with bootstrap intervals. */
export function comparisonPicture({ table, differences, measure, level }: Comparison): Picture {
  const models = figuresOf(table, "score", "lower", "upper");
  const pairs = figuresOf(differences, "difference", "lower", "upper");
  const colors = pairs.lower.map((lower) => (lower > 0 ? ORANGE : GREY));
  const scores = { noun: "Model", measure, labels: models.labels, values: models.score };
  const gaps = { noun: "Pair", measure: "Difference", labels: pairs.labels, values: pairs.difference };
  const gapPanel = intervalsPanel(gaps, pairs.lower, pairs.upper, colors);
  return {
    title: "Comparison of models",
    note: `${rounded(100 * level)}% bootstrap intervals; a difference is orange if its interval excludes 0`,
    // Pairs have long names, which leave no room for panels side by side.
    columns: 1,
    panels: [
      intervalsPanel(scores, models.lower, models.upper),
      {
        ...gapPanel,
        x: { ...gapPanel.x, range: padded(limitsOf(pairs.lower, pairs.upper, [0])) },
        marks: [0],
      },
    ],
  };
}

/** The score after each predictor is added or dropped. */
export function selectionPicture({ table, measure, direction, chosenStep, heldOutScore }: PredictorSelection): Picture {
  const { labels: steps, score, predictors } = figuresOf(table, "score", "predictors");
  const changes = toTable(table, "plot").cells("change").map(String);
  const chosen = steps.indexOf(chosenStep);
  const path = dots(range(score.length), score, {
    mode: "lines+markers",
    marker: { color: BLUE, size: 7 },
    line: { color: BLUE },
    hovertext: changes.map((change, row) => `${escapeText(change)}<br>${counted(predictors[row], "predictor")}`),
    hovertemplate: hover("%{hovertext}", field(measure, "y")),
  });
  const x = labelAxis(direction === "forward" ? "Predictor added" : "Predictor dropped", changes, "across");
  return {
    title: `Selection of predictors, ${direction}`,
    note: `Chosen: ${counted(predictors[chosen], "predictor")}, scoring ${rounded(score[chosen])}${heldOut(heldOutScore)}`,
    panels: [{ traces: [path, ring("Chosen", chosen, score[chosen])], x, y: axis(measure) }],
  };
}

/** The distances to the nearest neighbour, and the threshold beyond which they are notable. */
export function distantRowsPicture({ distances, reference, threshold, ids }: DistantRows): Picture {
  const isTraining = distances.length === reference.length && distances.every((value, row) => value === reference[row]);
  const batches = [{ label: "Training rows", color: BLUE, values: reference }];
  if (!isTraining) batches.push({ label: "New rows", color: ORANGE, values: distances });
  const panel = histogramPanel("Distance to the nearest neighbour", batches, isTraining ? "Rows" : "Share", {
    marks: threshold,
  });
  const note = `${ids.length.toLocaleString("en")} of ${counted(distances.length, "row")} beyond ${rounded(threshold)}`;
  return { title: "Notably distant rows", note, panels: [panel] };
}
