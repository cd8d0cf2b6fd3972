import { z } from "zod";
import type { Fitted } from "../../estimators/fitted";
import { aggregationOf, type NeighborOptions } from "../../estimators/knn-options";
import type { Space } from "../../estimators/knn-spaces";
import { kindOf } from "../../estimators/methods";
import { shapingResponses } from "../../estimators/shaping";
import { type Target, type TrainingData, treePredictors, treeTarget } from "../../estimators/training-data";
import type { Design } from "../../formula/design";
import { designSchema } from "../../formula/design-schema";
import { restrictingColumns } from "../../neighbors/restricted/restriction";
import { searchDepth } from "../../neighbors/weights";
import type { Cell } from "../../table/cells";
import type { Location } from "../../table/table";
import type { Boosted, Forest } from "../../trees/stored/fitted";
import { leafSpaceFits, modelFits } from "../../trees/stored/fits";
import { boostedSchema, forestSchema, leafSpaceSchema } from "../../trees/stored/schemas";
import type { Dropped } from "../training";

/**
 * The contents of a model file. Changing any shape in it needs a new version and a migration. Version 2 adds the options
 * `within`, whose class is then the design's last column, and `maxDistance`, with which the table has a location.
 */
export interface StoredModel {
  formula: string;
  /** A reader that does not know `unit` passes over it, so it needs no version of its own. */
  table: { columns: { name: string; cells: Cell[]; unit?: string }[]; ids: (string | number)[]; location?: Location };
  design: Design;
  dropped: Dropped;
  fitted: Fitted;
  /** The caveat of a model that a search chose. A reader that does not know it loses no number. */
  choice?: string;
}

const id = z.union([z.string(), z.number()]);
const floats = z.instanceof(Float64Array);
const finite = floats.refine((values) => values.every(Number.isFinite), "a number is not finite");
const listOf = <Item>(...types: string[]): z.ZodType<Item[]> =>
  z.custom<Item[]>(
    (list) => Array.isArray(list) && list.every((item) => types.includes(item === null ? "null" : typeof item)),
  );
// The model's own rules check the options.
const options = z.custom<object>((value) => typeof value === "object" && value !== null);

const spaceSchema = z.union([
  z.object({
    kind: z.literal("linear"),
    center: finite,
    scale: finite,
    rotation: finite.nullable(),
    dimensions: z.number().int().min(1),
  }),
  z.object({ kind: z.literal("gower"), ranges: finite }),
  leafSpaceSchema,
]);

const storedSchema: z.ZodType<StoredModel> = z.object({
  formula: z.string(),
  table: z
    .object({
      columns: z.array(
        z.object({
          name: z.string(),
          cells: listOf<Cell>("string", "number", "boolean", "null"),
          unit: z.string().optional(),
        }),
      ),
      ids: listOf<string | number>("string", "number"),
      location: z.object({ x: floats, y: floats, crs: z.string().nullable() }).optional(),
    })
    .refine(({ columns, ids, location }) => {
      const lists = [...columns.map(({ cells }) => cells), ...(location ? [location.x, location.y] : [])];
      return ids.length > 1 && lists.every((list) => list.length === ids.length);
    }, "its columns differ in length"),
  design: designSchema,
  dropped: z.object({
    rows: z.array(z.object({ row: z.number().int().min(0), id, reason: z.string() })),
    columns: z.array(z.object({ name: z.string(), reason: z.string() })),
  }),
  fitted: z.discriminatedUnion("kind", [
    z.object({ kind: z.literal("knn"), options, space: spaceSchema }),
    z.object({ kind: z.literal("randomForest"), options, forests: z.array(forestSchema) }),
    z.object({ kind: z.literal("gbm"), options, models: z.array(boostedSchema) }),
    z.object({ kind: z.enum(["lm", "logit"]), options, coefficients: z.array(floats) }),
  ]),
  choice: z.string().optional(),
}) as z.ZodType<StoredModel>;

export function parseStoredModel(contents: unknown): StoredModel {
  const result = storedSchema.safeParse(contents);
  if (result.success) return withWhatDonorsNeed(result.data);
  const [{ path, message }] = result.error.issues;
  throw new TypeError(`${path.join(".")}: ${message}`);
}

function withWhatDonorsNeed(stored: StoredModel): StoredModel {
  const { within, maxDistance } = stored.fitted.options as NeighborOptions;
  if (within !== undefined && !stored.design.columns.at(-1)?.levels) throw new TypeError("within has no classes");
  if (maxDistance !== undefined && !stored.table.location) throw new TypeError("maxDistance has no coordinates");
  return stored;
}

/** Refuses a fit that does not belong to its training rows. */
export function checkFitted(fitted: Fitted, data: TrainingData): void {
  const columns = [...data.x, ...restrictingColumns(data.donors), ...data.responses.map(({ values }) => values)];
  if (!data.x.length || !columns.every((values) => values.every(Number.isFinite)))
    throw new TypeError("a training value is missing");
  if (!suits(fitted, data)) throw new TypeError("the fit does not suit the training rows");
}

function suits(fitted: Fitted, data: TrainingData): boolean {
  const oneEach = <Part>(parts: Part[], test: (part: Part, response: Target) => boolean): boolean =>
    parts.length > 0 &&
    parts.length === data.responses.length &&
    parts.every((part, i) => test(part, data.responses[i]));
  switch (fitted.kind) {
    case "knn": {
      const { k, weights } = aggregationOf(fitted.options);
      return searchDepth(k, weights) <= data.ids.length && spaceSuits(fitted.space, fitted.options, data);
    }
    case "randomForest":
    case "gbm":
      return oneEach<Forest | Boosted>(fitted.kind === "gbm" ? fitted.models : fitted.forests, (model, response) =>
        modelFits(model, treePredictors(data), treeTarget(response)),
      );
    default:
      return (
        data.predictors.every(({ levels }) => !levels) &&
        oneEach(fitted.coefficients, ({ length }) => length === data.x.length)
      );
  }
}

function spaceSuits(space: Space, options: NeighborOptions, data: TrainingData): boolean {
  const kind = kindOf(options);
  const { levelCounts } = treePredictors(data);
  const count = levelCounts.length;
  if (space.kind !== kind.space || (!kind.takesCategories && levelCounts.some(Boolean))) return false;
  if (space.kind === "gower")
    return (
      space.ranges.length === count &&
      levelCounts.every((levels, j) => (levels ? space.ranges[j] === 0 : space.ranges[j] > 0))
    );
  if (space.kind === "leaves")
    return (
      space.parts.every(({ model }) => model.kind === kind.trees) &&
      leafSpaceFits(space, treePredictors(data), shapingResponses(data.responses, options).map(treeTarget))
    );
  const { center, scale, rotation, dimensions } = space;
  return (
    center.length === count &&
    scale.length === count &&
    scale.every((value) => value > 0) &&
    (rotation ? rotation.length === count * dimensions : dimensions === count)
  );
}
