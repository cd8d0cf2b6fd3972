// JavaScript gives `undefined` for a property that is not there, sets any property, and lets operators work on any object.
import type { DataFrame, Series } from "#danfo";
import { OptionError } from "../../common/errors";
import { warn } from "../../common/warn";
import { nearestName, quote } from "../../common/wording";
import { valuesOfList } from "../cells";
import { isFrame, isSeries } from "../describe-frame";
import { framePrototype, seriesPrototype, type Data } from "./parts";

/** What `await`, `JSON.stringify` and tests of a value's kind ask of any object. */
const PROBED = /^(\$.*|_.*|then|toJSON|length|data|inspect|href)$/;

const OTHER_NAMES = new Map(
  Object.entries({
    names: "columns",
    colnames: "columns",
    rownames: "index",
    dim: "shape",
    nrows: "nrow",
    ncols: "ncol",
  }),
);

function unknownProperty(frame: DataFrame, name: string): number | undefined {
  if (name === "nrow" || name === "ncol") return frame.shape[name === "nrow" ? 0 : 1];
  // Any name of one or two letters is near any other.
  const candidates = frame.columns
    .map(String)
    .filter((each) => name.length > 2 || each.toLowerCase() === name.toLowerCase());
  const near = OTHER_NAMES.get(name) ?? nearestName(name, candidates);
  if (near !== undefined && near !== name)
    warn(`The table has no column ${quote(name)}, so that is undefined. Did you mean ${quote(near)}?`);
  return undefined;
}

/** A Series becomes a column. Anything else stays a property, as a program may read it back as it was. */
function addsColumn(frame: DataFrame, name: string, value: unknown): boolean {
  const fits = valuesOfList(value)?.length === frame.shape[0];
  if (fits && isSeries(value)) {
    framePrototype.addColumn.call(frame, name, [...value.values], { inplace: true });
    return true;
  }
  if (fits || isSeries(value) || typeof value === "number")
    warn(
      `Setting ${quote(name)} on a table adds no column. mutate gives a table that has it: table.mutate({ ${name}: values }).`,
    );
  return false;
}

const basePrototype = Object.getPrototypeOf(framePrototype);

// Danfo's own fields are declared, so that making a frame does not go through the proxy.
for (const field of ["$isSeries", "$config", "$data", "$dataIncolumnFormat", "$index", "$columns", "$dtypes"])
  Object.defineProperty(basePrototype, field, { writable: true });

const isUnknown = (target: object, name: string | symbol, owner: unknown): name is string =>
  typeof name === "string" && !(name in target) && !PROBED.test(name) && isFrame(owner);

// At the end of the chain of prototypes, it sees only the names that nothing else has.
Object.setPrototypeOf(
  basePrototype,
  new Proxy(
    {},
    {
      get: (target, name, owner) =>
        isUnknown(target, name, owner) ? unknownProperty(owner, name) : Reflect.get(target, name, owner),
      set: (target, name, value, owner) =>
        (isUnknown(target, name, owner) && addsColumn(owner, name, value)) || Reflect.set(target, name, value, owner),
    },
  ),
);

/** `"Heights: " + df.a` is sound. Only `df.a + df.b` converts two columns in a row, with none fetched in between. */
let justConverted: unknown[] | undefined;

export function forgetConversion(): void {
  justConverted = undefined;
}

function asPrimitive(this: Data, hint: string): string {
  const name = isSeries(this) && /^[A-Za-z]\w*$/.test(String((this as Series).columns[0])) ? this.columns[0] : "x";
  if (hint === "number")
    throw new OptionError(
      `Operators such as > and *, and the functions of Math, work on single values, not on whole columns. ` +
        `Write an expression, as in table.filter("${name} > 5") or table.mutate({ result: "log(${name}) * 2" }).`,
    );
  if (hint === "default" && isSeries(this)) {
    if (justConverted?.length === this.values.length)
      warn(`+ joins two whole columns as text. To add them, write table.mutate({ result: "a + b" }), or use add().`);
    justConverted = this.values;
    queueMicrotask(forgetConversion);
  }
  return (isSeries(this) ? seriesPrototype : framePrototype).toString.call(this);
}

for (const prototype of [framePrototype, seriesPrototype])
  Object.defineProperty(prototype, Symbol.toPrimitive, { configurable: true, value: asPrimitive });
