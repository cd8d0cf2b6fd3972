import { FileError, OptionError } from "../../common/errors";
import { checkValue, is } from "../../common/options";
import { asOneCall } from "../../common/work";
import { checkOutput } from "../../files/check-output";
import { endsOf } from "../../files/file-ends";
import { replaceFile } from "../../files/replace-file";
import type { Model } from "../model";
import { pack } from "./container";
import { needsVersion3 } from "./migrate-logic";
import type { StoredModel } from "./schema";

export function saveModel(model: Model, path: string): Promise<void> {
  return asOneCall("Saving", () => writeModel(model, path));
}

async function writeModel({ formula, specification, training, fitted }: Model, path: string): Promise<void> {
  checkValue("save", "the path", path, is.text);
  const [option] = Object.entries(fitted.options).find(([, value]) => typeof value === "function") ?? [];
  if (option)
    throw new OptionError(
      `save: the option "${option}" is a function, and a model file holds data, never code. Refit with a named kernel, such as "inverse".`,
    );
  await checkOutput(path);
  // A model file may have any name, so the name cannot show that this file was meant.
  const start = String(endsOf(path, 16));
  if (start && !start.startsWith("standin model ") && !/\.(model|standin)$/i.test(path))
    throw new FileError(
      `Cannot write "${path}": a file of that name exists, and is not a saved model. Choose another name, such as "forest.model".`,
    );

  const { table, design, dropped } = training;
  const columns = table.names.map((name) => {
    const unit = table.unitOf(name);
    return { name, cells: table.cells(name), ...(unit && { unit }) };
  });
  const stored: StoredModel = {
    formula: formula.text,
    table: { columns, ids: table.ids, location: table.location },
    design,
    dropped,
    fitted,
    choice: specification.choice,
  };
  // The earliest version that holds it, so that an earlier release opens all that it can, and nothing else.
  const version = needsVersion3(formula.text, design) ? 3 : training.data.donors ? 2 : 1;
  const bytes = await pack(stored, version).catch((error: Error) =>
    Promise.reject(new FileError(`Cannot write "${path}": ${error.message}.`)),
  );
  await replaceFile(path, bytes);
}
