// Functions and methods that exist here, but were given the arguments that they have in R or pandas.
import { FUNCTIONS, byName, merged } from "./foreign-functions";
import type { ForeignCall, Translator } from "./foreign-call";
import { outline, splitAtCommas } from "./source-text";

const isText = (code = ""): boolean => /^(["'])·*\1$/.test(outline(code));
const isFormula = (code = ""): boolean => isText(code) && code.includes("~");
const isOptions = (code = ""): boolean => code.startsWith("{");

/** `f(table, "DIA")`, for a function that takes the column itself. */
const ofColumn =
  (name: string): Translator =>
  (c) =>
    c.kind === "table" && isText(c.y) ? `${name}(${[c.columnOfTable(c.y), ...c.rest.slice(1)].join(", ")})` : undefined;

/** A model's formula and table, in any order. */
const model =
  (name: string): Translator =>
  (c) => {
    const table = c.get("data") ?? c.positional.find((each) => c.kindOf(each) === "table");
    const formula = c.get("formula") ?? c.positional.find((each) => each.includes("~"));
    if (table && !formula)
      return { note: `A model takes a formula, and is then fitted, as in ${name}("y ~ x1 + x2").fit(${table}).` };
    for (const used of ["data", "formula"]) c.named.delete(used);
    return table && `${name}(${formula}${c.options()}).fit(${table})`;
  };

/** These take a model that is not yet fitted, and a table. */
const validation =
  (name: string): Translator =>
  (c) => {
    const isFitted = c.kind === "model";
    const given = c.get("data") ?? c.rest.find((each) => !/^\d/.test(each));
    const folds = c.rest.find((each) => /^\d+$/.test(each));
    if (!isFitted && !isFormula(c.x) && !folds && !c.named.has("data")) return undefined;
    c.named.delete("data");
    if (folds) c.named.set("folds", folds);
    if (name === "crossValidate" && c.named.has("k")) {
      c.named.set("folds", c.get("k")!);
      c.named.delete("k");
    }
    const specification = isFitted ? `${c.x}.specification` : isFormula(c.x) ? `knn(${c.x})` : c.x;
    return `${name}(${specification}, ${given ?? (isFitted ? `${c.x}.data` : "table")}${c.options()})`;
  };

function compared(c: ForeignCall): string | undefined {
  const models = /^\[/.test(c.x)
    ? splitAtCommas(c.x.slice(1, -1))
    : c.positional.filter((each) => c.kindOf(each) !== "table");
  const table = c.rest.find((each) => c.kindOf(each) === "table");
  const fitted = models.find((each) => c.kindOf(each) === "model");
  if (isOptions(c.x) || (table && /^\[/.test(c.x)) || !(table ?? fitted)) return undefined;
  return `compare([${models.join(", ")}], ${table ?? `${fitted}.data`}${c.options()})`;
}

function cropped(c: ForeignCall): string | undefined {
  const ends = splitAtCommas(/^(?:\[|c\(|ext\(|extent\()(.*)[\])]$/.exec(c.y)?.[1] ?? c.rest.join(", "));
  if (ends.length !== 4) return /^ext(ent)?\(/.test(c.y) ? `crop(${c.x}, ${ends[0]})` : undefined;
  // terra's order, unless it would put the western edge east of the eastern, or the southern north of the northern.
  const [a, b, d, e] = ends.map(Number);
  const names = a > b || d > e ? ["xmin", "ymin", "xmax", "ymax"] : ["xmin", "xmax", "ymin", "ymax"];
  return `crop(${c.x}, { ${names.map((name, at) => `${name}: ${ends[at]}`).join(", ")} })`;
}

/** Each gives nothing for a call that is right. */
export const MISUSED_FUNCTIONS = byName<Translator>([
  ...["knn", "lm", "logit", "randomForest", "gbm"].map((name): [string, Translator] => [name, model(name)]),
  ...["crossValidate", "tune", "learningCurve", "selectPredictors"].map((name): [string, Translator] => [
    name,
    validation(name),
  ]),
  ["merge", (c) => (isOptions(c.x) ? undefined : merged(c))],
  ["concat", (c) => (isOptions(c.x) ? undefined : (FUNCTIONS.get("pd.concat") as Translator)(c))],
  ["plot", (c) => (/^(density|table)\(/.test(c.x) ? (c.x[0] === "d" ? c.x : `barplot(${c.x})`) : undefined)],
  [
    "quantile",
    (c) => {
      const given = c.get("probs", "q", "p");
      return given
        ? `quantile(${c.x}, ${given})`
        : c.named.has("na.rm") || c.named.has("naRm")
          ? `quantile(${c.all})`
          : ofColumn("quantile")(c);
    },
  ],
  ["summary", ofColumn("summary")],
  [
    "frequency",
    (c) =>
      c.isColumn ? `${c.x}.valueCounts()` : c.kind === "table" ? `${c.x}.count(${c.rest.join(", ")})` : undefined,
  ],
  ["tally", (c) => (c.positional.length === 1 && c.kind === "table" ? `${c.x}.count()` : undefined)],
  [
    "cor",
    (c) =>
      c.kindOf(c.y) === "raster"
        ? `await cor(stack([${c.x}, matchExtent(${c.y}, ${c.x})])${c.options()})`
        : c.kind === "table" && isText(c.y)
          ? `cor(${c.x}.select(${c.strings})${c.options()})`
          : undefined,
  ],
  ["compare", compared],
  ["crop", cropped],
  [
    "accuracy",
    (c) =>
      c.kind !== "model"
        ? undefined
        : c.rest.length
          ? `accuracy(${c.y}, ${c.x}.predict(${c.y}))`
          : `${c.x}.accuracy(${c.options().slice(2)})`,
  ],
  ["zonal", (c) => (c.positional.length > 2 && isText(c.positional[2]) ? `zonal(${c.x}, ${c.y})` : undefined)],
  ["writeTable", (c) => (isText(c.x) && c.rest.length ? `writeTable(${c.y}, ${c.x})` : undefined)],
  [
    "extractPoints",
    (c) =>
      c.kindOf(c.y) === "raster"
        ? `extractPoints(${c.y}, ${c.x}${c.options()})`
        : c.kindOf(c.y) === "table" && c.isFrame(c.y)
          ? `extractPoints(${c.x}, points(${c.y})${c.options()})`
          : undefined,
  ],
  ["partition", (c) => (c.kind === "table" ? (FUNCTIONS.get("train_test_split") as Translator)(c) : undefined)],
]);

const joined = (name: string): [string, Translator] => [
  name,
  (c) =>
    c.positional.length === 4
      ? `${c.x}.${name}(${c.y}, { by: { ${c.positional[2].slice(1, -1)}: ${c.positional[3]} } })`
      : c.named.size && !c.named.has("by")
        ? merged(c, name.replace("Join", ""))
        : undefined,
];

/** The same for methods, whose first argument is what stands before the dot. */
export const MISUSED_METHODS = byName<Translator>([
  ...["mean", "median", "min", "max", "sum", "std", "var", "unique", "valueCounts"].map(
    (name): [string, Translator] => [
      name,
      (c) => {
        if (c.isColumn && c.named.size) return `${c.x}.${name}()`;
        if (c.kind !== "table" || !isText(c.y)) return undefined;
        const aggregate = name.replace("std", "sd");
        return /groupBy\(/.test(c.x)
          ? `${c.x}.summarise({ ${aggregate}: "${aggregate}(${c.y.slice(1, -1)}, na.rm = TRUE)" })`
          : `${c.columnOfTable(c.y)}.${name}()`;
      },
    ],
  ),
  ...["leftJoin", "innerJoin", "rightJoin", "fullJoin"].map(joined),
  [
    "query",
    (c) => (isText(c.y) ? `${c.x}.filter(${c.y.replace(/ and /g, " & ").replace(/ or /g, " | ")})` : undefined),
  ],
  [
    "filter",
    (c) =>
      c.kind === "table" && !c.rest.length && c.named.size && !c.named.has("values")
        ? `${c.x}.filter("${[...c.named.keys()].map((name) => `${name} == ${c.get(name)!.replaceAll('"', "'")}`).join(" & ")}")`
        : undefined,
  ],
  [
    "sample",
    (c) => (c.named.has("frac") || c.named.has("prop") ? (FUNCTIONS.get("sample") as Translator)(c) : undefined),
  ],
  [
    "rename",
    (c) =>
      isOptions(c.named.get("columns"))
        ? `${c.x}.rename(${c.get("columns")})`
        : c.kind === "table" && c.rest.length === 2 && c.rest.every(isText) && !c.all.includes("=")
          ? `${c.x}.rename({ ${c.positional[2].slice(1, -1)}: ${c.y} })`
          : undefined,
  ],
  [
    "dropNa",
    (c) =>
      isText(c.y) || c.named.has("subset")
        ? `${c.x}.filter("${(c.get("subset") ?? c.y)
            .match(/\w+/g)!
            .map((name) => `!is.na(${name})`)
            .join(" & ")}")`
        : undefined,
  ],
  [
    "select",
    (c) =>
      c.isFrame(c.x) && c.rest.length && c.rest.every((each) => /^\d+$/.test(each))
        ? `${c.x}.iloc({ columns: [${c.rest.join(", ")}] }) /* counting from 0 */`
        : undefined,
  ],
  [
    "accuracy",
    (c) => {
      const folds = c.kind === "model" && c.get("folds", "kfold", "cv");
      if (folds) return `crossValidate(${c.x}.specification, ${c.x}.data, { folds: ${folds} })`;
      return undefined;
    },
  ],
  ["score", (c) => (c.kind === "model" && !c.rest.length ? `${c.x}.scoreIndependent()` : undefined)],
  [
    "predict",
    (c) =>
      c.kind === "model" && !c.rest.length && c.named.size && !c.named.has("newdata")
        ? `${c.x}.predict([${c.options().slice(2)}])`
        : c.kind !== "model"
          ? undefined
          : c.kindOf(c.y) === "raster"
            ? `await ${c.x}.map(${c.y})`
            : !c.rest.length
              ? (FUNCTIONS.get("predict") as Translator)(c)
              : undefined,
  ],

  [
    "fit",
    (c) =>
      c.rest.length > 1 && c.kindOf(c.positional[2])
        ? {
            note: 'fit takes one table that holds the predictors and the responses, as in knn("y ~ x1 + x2").fit(table). concat({ dfList: [x, y], axis: 1 }) puts two tables side by side.',
          }
        : undefined,
  ],
]);
