import { plainAngles, sineAndCosine } from "../checks/kinds";
import type { Block, Description, TableCell } from "../common/description";
import { DataError } from "../common/errors";
import { withoutWarnings } from "../common/withheld-warnings";
import { counted, listOf, quote } from "../common/wording";
import { kindOf } from "../estimators/methods";
import { refitFolds } from "../estimators/refitted-neighbors";
import { holdoutOf, treesOf } from "./predictions/independent";
import type { Model } from "./model";

export type Fact = readonly [name: string, value: TableCell];

/** Past this many rows times predictors, showing a model would take more than a moment. */
const MOST_CELLS = 400_000;

/** What every model's summary holds, round the facts and blocks of its own kind. */
export function describeModel(
  model: Model,
  title: string,
  facts: Fact[],
  blocks: Block[] = accuracyBlocks(model),
): Description {
  const { data, dropped } = model.training;
  const terms = new Set(data.predictors.map(({ term }) => term).filter((term) => term !== "(Intercept)"));
  const responses = data.responses.map(({ name, levels }) =>
    levels ? `${name} (${counted(levels.length, "class", "classes")})` : name,
  );
  const leftOut = [
    dropped.rows.length &&
      `${counted(dropped.rows.length, "row")} (${listOf(
        dropped.rows.map(({ id }) => id),
        5,
      )})`,
    ...dropped.columns.map(({ name, reason }) => `${name} (${reason})`),
  ].filter(Boolean);
  const common: Fact[] = [
    ["Formula", model.formula.summary()],
    ["Responses", responses.length > 6 ? responses.length : responses.join(", ") || "none"],
    ["Fitted to", `${counted(data.ids.length, "row")}, ${counted(terms.size, "predictor")}`],
  ];
  if (leftOut.length) common.push(["Left out", leftOut.join(", ")]);
  const donors: Fact[] = data.donors ? [["Donors", `only plots ${data.donors.wording}`]] : [];
  return {
    title,
    blocks: [{ kind: "facts", facts: [...common, ...facts, ...donors] }, ...blocks, ...angleNotes(model)],
  };
}

/** Suggests the sine and cosine of each angle that is a plain predictor. */
export function angleNotes({ training: { table, design } }: Model): Block[] {
  return plainAngles(table, design.variables).map((name) => ({
    kind: "note",
    text: `${quote(name)} is an angle, but as a plain predictor 359° and 1° are far apart. Try its sine and cosine instead: ${sineAndCosine(name)}.`,
  }));
}

/** The independent accuracy, where it is quick to find and means something. */
function accuracyBlocks(model: Model): Block[] {
  const { ids, x, responses } = model.training.data;
  const namesRows = responses.every(({ levels }) => levels?.length === ids.length);
  if (namesRows) return [];
  const pointer: Block[] = [{ kind: "note", text: "accuracy() gives the independent accuracy." }];
  if (!isQuickToAssess(model, ids.length * x.length)) return pointer;
  // Showing a model must neither warn nor fail; accuracy() itself will say what is wrong.
  try {
    const { title, blocks } = withoutWarnings(() => model.accuracy({ onProgress: () => {} }).describe());
    const brief = blocks.filter((block) => block.kind !== "table" || !block.title);
    return brief.map((block, position) => (position === 0 && block.kind === "table" ? { ...block, title } : block));
  } catch (error) {
    if (error instanceof DataError) return pointer;
    throw error;
  }
}

/** Trees are too slow to refit for a display, and a linear space costs as much in each fold as a search does. */
function isQuickToAssess(model: Model, cells: number): boolean {
  const [trees, holdout, { fitted, training }] = [treesOf(model), holdoutOf(model, {}), model];
  if (trees === "boosted" || (trees === "forest" && holdout.revisits)) return false;
  if (fitted.kind !== "knn") return cells <= MOST_CELLS;
  const folds = refitFolds(training.data, fitted.options, holdout);
  return cells * Math.max(1, folds * (kindOf(fitted.options).refitCost ?? 1)) <= MOST_CELLS;
}
