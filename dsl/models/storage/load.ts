import { FileError } from "../../common/errors";
import { markUnit } from "../../common/kinds";
import { checkValue, is } from "../../common/options";
import { withoutWarnings } from "../../common/withheld-warnings";
import type { Fitted } from "../../estimators/fitted";
import { readWholeFile } from "../../files/read-whole-file";
import { Table } from "../../table/table";
import { gbm } from "../kinds/gbm";
import { knn } from "../kinds/knn";
import type { Model } from "../model";
import { randomForest } from "../kinds/random-forest";
import { lm, logit } from "../kinds/regression";
import type { Specification } from "../specification";
import { restoreTraining } from "../training";
import { FORMAT_VERSION, MOST_BYTES, unpack, versionOf } from "./container";
import { withStrictLogic } from "./migrate-logic";

const specifiers: Record<Fitted["kind"], (fx: string, options: object) => unknown> = {
  knn,
  randomForest,
  gbm,
  lm,
  logit,
};

/**
 * Opens a model that `save` wrote. It predicts exactly as it did. To use a `knn` model's own methods, name its class:
 * `loadModel<KnnModel>(path)`.
 * @example const model = await loadModel("height.model")
 */
export async function loadModel<Loaded extends Model = Model>(path: string): Promise<Loaded> {
  checkValue("loadModel", "the path", path, is.text);
  const file = await readWholeFile(path, MOST_BYTES);
  const version = versionOf(file);
  if (version === undefined)
    throw new FileError(`Cannot read "${path}": it is not a standin model. Make one with model.save(path).`);
  if (version < 1 || version > FORMAT_VERSION)
    throw new FileError(
      `Cannot read "${path}": it has format version ${version}, and this release reads versions 1 to ${FORMAT_VERSION}. Upgrade standin.`,
    );
  try {
    return restore(await unpack(file), version) as Loaded;
  } catch (error) {
    const cause = (error as Error).message.split("\n")[0].replace(/\.$/, "");
    throw new FileError(`Cannot read "${path}": the model is cut short or corrupt (${cause}). Copy or save it again.`, {
      cause: error,
    });
  }
}

function restore(contents: unknown, version: number): Model {
  // The schemas are slow to load, and only this needs them.
  const { parseStoredModel, checkFitted } = require("./schema") as typeof import("./schema");
  const { formula, table, design, dropped, fitted, choice } = parseStoredModel(contents);
  const specification = (specifiers[fitted.kind](formula, fitted.options) as Specification).chosen(choice);
  const rows = new Table(
    table.columns.map(({ name, cells, unit }) => [name, markUnit(cells, unit)]),
    table.ids,
    table.location,
  );
  // Whatever there was to say of these rows was said when they were fitted.
  return withoutWarnings(() => {
    const training = restoreTraining(
      specification.formula,
      rows,
      version < 3 ? withStrictLogic(design) : design,
      dropped,
      specification.kind.trainingRules(fitted.options),
    );
    checkFitted(fitted, training.data);
    return specification.modelOf(training, fitted);
  });
}
