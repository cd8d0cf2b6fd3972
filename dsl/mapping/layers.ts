import { labelText, range, type RowId } from "../common/columns";
import { OptionError } from "../common/errors";
import { listOf } from "../common/wording";
import type { Applicability } from "../estimators/applicability";
import type { Needs } from "../estimators/estimator";
import type { Fitted } from "../estimators/fitted";
import type { Calibration } from "../estimators/intervals";
import { aggregationOf } from "../estimators/knn-options";
import type { Target, TrainingData } from "../estimators/training-data";
import type { Band } from "../raster/band";
import { legendFor } from "../raster/legend";
import { donorCount } from "./donors";
import { outputBand, type Precision } from "./output-band";

export const LAYERS = [
  "response",
  "class",
  "id",
  "distance",
  "prob",
  "all",
  "threshold",
  "sd",
  "interval",
  "applicability",
] as const;

/**
 * What a map can hold. `class` is `response`. The bands of `all` are `prob.<class>`; with several class variables, they
 * and `prob` and `threshold` begin with `<variable>.`. `<variable>.sd` is unweighted, and needs `knn` with k above 1,
 * or a forest.
 */
export type Layer = (typeof LAYERS)[number];

/** How to fill one band. `target` is a position among the targets. */
export type Output =
  | { kind: "value"; target: number; pixelValues?: Float64Array }
  | { kind: "threshold"; target: number; pixelValues?: Float64Array; threshold: number }
  | { kind: "confidence" | "spread"; target: number }
  | { kind: "probability"; target: number; level: number }
  | { kind: "bound"; target: number; side: number; calibration: Calibration }
  | { kind: "id"; rank: number; pixelValues: Float64Array }
  | { kind: "distance"; rank: number }
  | { kind: "donors"; band: number }
  | { kind: "dissimilarity" | "applicable"; area: Applicability };

export interface LayerRequest {
  fitted: Fitted;
  data: TrainingData;
  targets: readonly Target[];
  threshold?: number;
  precision?: Precision;
  /** What the `id` layer calls each row, if not its own ID. The visits to a plot may share one. */
  plotIds?: readonly RowId[];
  /** The unit of a target. Default: none. */
  unitOf?(name: string): string | undefined;
  /** These two need independent predictions, so they are called only for their layers. */
  calibrations?(): (Calibration | undefined)[];
  applicability?(): Applicability;
}

type Planned = { band: Band; output: Output };

/** Whether a layer is made of predictions, rather than of the neighbours alone. */
export function needsTargets(layer: Layer): boolean {
  return !["id", "distance", "applicability"].includes(layer);
}

export function needsOf(outputs: readonly Output[]): Needs {
  const has = (...kinds: Output["kind"][]): boolean => outputs.some(({ kind }) => kinds.includes(kind));
  return {
    confidence: has("confidence", "threshold"),
    probabilities: has("probability"),
    spread: has("spread"),
    localScale: outputs.some((output) => output.kind === "bound" && output.calibration.kind === "symmetric"),
  };
}

/** The bands of one layer. `"donors"` is the library's own, from which come the plots' weights in a zone. */
export function planLayer(layer: Layer | "donors", request: LayerRequest): Planned[] {
  const { fitted, data, targets, threshold = 0.5, precision = "float32" } = request;
  const unitOf = ({ name, levels }: Target): Pick<Band, "unit"> => {
    const unit = !levels && request.unitOf?.(name);
    return unit ? { unit } : {};
  };
  const measure = (name: string, output: Output): Planned => ({
    band: { name, type: precision, ...("target" in output && unitOf(targets[output.target])) },
    output,
  });
  const aggregation = fitted.kind === "knn" ? aggregationOf(fitted.options) : undefined;
  const ranks = (): number[] => {
    if (aggregation) return range(aggregation.k);
    throw new OptionError(`map: the "${layer}" layer needs neighbours, and ${fitted.kind} has none. Use knn.`);
  };
  const eachTarget = (
    kind: "classes" | "numbers",
    plan: (target: Target, position: number, prefix: string) => Planned[],
  ): Planned[] => {
    const chosen = targets.filter(({ levels }) => Boolean(levels) === (kind === "classes"));
    if (!chosen.length)
      throw new OptionError(
        `map: the "${layer}" layer is for ${kind}, and there are none among ${listOf(targets.map(({ name }) => name))}.`,
      );
    return chosen.flatMap((target) =>
      plan(target, targets.indexOf(target), chosen.length > 1 ? `${target.name}.` : ""),
    );
  };

  switch (layer) {
    case "response":
    case "class":
      return targets.map((column, target) => {
        const asIs = aggregation?.k === 1 || aggregation?.aggregate === "closest";
        const { band, pixelValues } = outputBand(column.name, column, asIs, precision);
        return { band: { ...band, ...unitOf(column) }, output: { kind: "value", target, pixelValues } };
      });
    case "id": {
      const { plotIds = data.ids } = request;
      const distinct = [...new Set(plotIds)];
      const { band, pixelValues: values } = legendFor(distinct);
      const valueOf = new Map(distinct.map((id, position) => [id, values[position]]));
      const pixelValues = Float64Array.from(plotIds, (id) => valueOf.get(id)!);
      return ranks().map((rank) => ({
        band: { ...band, name: `id${rank + 1}` },
        output: { kind: "id", rank, pixelValues },
      }));
    }
    case "donors":
      return range(donorCount(aggregation!)).map((band) => measure(`(donors ${band})`, { kind: "donors", band }));
    case "distance":
      return ranks().map((rank) => measure(`distance${rank + 1}`, { kind: "distance", rank }));
    case "prob":
      return eachTarget("classes", (_, target, prefix) => [measure(`${prefix}prob`, { kind: "confidence", target })]);
    case "all":
      return eachTarget("classes", ({ levels }, target, prefix) =>
        levels!.map((label, level) =>
          measure(`${prefix}prob.${labelText(label)}`, { kind: "probability", target, level }),
        ),
      );
    case "threshold":
      return eachTarget("classes", (column, target, prefix) => {
        const { band, pixelValues } = outputBand(`${prefix}threshold`, column, true);
        return [{ band, output: { kind: "threshold", target, pixelValues, threshold } }];
      });
    case "sd":
      if (fitted.kind !== "randomForest" && !(aggregation && aggregation.k > 1))
        throw new OptionError(
          'map: the "sd" layer is the spread of several neighbours or trees. Use knn with k above 1, randomForest, or the "interval" layer.',
        );
      return eachTarget("numbers", ({ name }, target) => [measure(`${name}.sd`, { kind: "spread", target })]);
    case "interval": {
      const calibrations = request.calibrations!();
      return eachTarget("numbers", ({ name }, target) =>
        ["lower", "upper"].map((end, side) =>
          measure(`${name}.${end}`, { kind: "bound", target, side, calibration: calibrations[target]! }),
        ),
      );
    }
    case "applicability": {
      const area = request.applicability!();
      const applicable: Band = {
        name: "applicable",
        type: "uint8",
        range: [0, 1],
        levels: new Map([
          [0, "FALSE"],
          [1, "TRUE"],
        ]),
      };
      return [
        measure("dissimilarity", { kind: "dissimilarity", area }),
        { band: applicable, output: { kind: "applicable", area } },
      ];
    }
  }
}
