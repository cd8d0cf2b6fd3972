// Gives every DataFrame the verbs. Where Danfo has a method of the same name, a call in Danfo's form stays Danfo's.
import { OptionError } from "../../common/errors";
import { framePrototype, mend } from "../danfo-fixes/parts";
import type { DataFrame } from "../danfo";
import { groupNames, heldData } from "../held-columns";
import { countRules } from "./count";
import { isOptions } from "./scope";
import { Verbs } from "./verbs";

type Method = (this: unknown, ...args: unknown[]) => unknown;

const takesEnd = (frame: DataFrame, [count = 5]: unknown[]): boolean =>
  heldData.has(frame) && Number.isInteger(count) && Number(count) > 0;

const IS_OURS: Record<string, (frame: DataFrame, args: unknown[]) => boolean> = {
  head: takesEnd,
  tail: takesEnd,
  round: (_, [digits, options]) => !isOptions(digits) && options === undefined,
  count: (frame, [first]) =>
    isOptions(first)
      ? Object.keys(first).some((name) => name in countRules)
      : first !== undefined || groupNames.has(frame),
  rename(frame, [first, options]) {
    if (!isOptions(first)) return true;
    const has = (name: unknown): boolean => frame.columns.includes(name as string);
    const [keys, values] = [Object.keys(first), Object.values(first)];
    if (options !== undefined || !keys.length) return false;
    return keys.some(has)
      ? heldData.has(frame) && keys.every(has) && values.every((name) => typeof name === "string")
      : values.every(has);
  },
};

const methods = Verbs.prototype as unknown as Record<string, Method>;
const names = Object.getOwnPropertyNames(methods).filter((name) => name !== "constructor");

for (const name of names) {
  if (!Object.hasOwn(IS_OURS, name)) framePrototype[name] = methods[name];
  else
    mend(framePrototype, name, (frame: DataFrame, original, ...args: unknown[]) =>
      IS_OURS[name](frame, args) ? methods[name].apply(frame, args) : original(...args),
    );
}

// These know nothing of groups, and would give a figure for each row.
for (const name of ["sum", "mean", "median", "min", "max", "std", "var"])
  mend(framePrototype, name, (frame: DataFrame, original, ...args: unknown[]) => {
    if (!groupNames.has(frame)) return original(...args);
    throw new OptionError(
      `After groupBy, write summarise({ height: "${name === "std" ? "sd" : name}(height)" }) in place of ${name}().`,
    );
  });

const OTHER_NAMES: Record<string, string> = {
  ...Object.fromEntries(
    names.map((name) => [name.replace(/[A-Z]/, (letter) => `_${letter.toLowerCase()}`), `${name}(...)`]),
  ),
  slice_head: "slice(0, 5)",
  top_n: `sliceMax("height", { n: 5 })`,
  drop_na: `filter("!is.na(height)")`,
  join: `leftJoin(other, { by: "plotID" })`,
  agg: `summarise({ height: "mean(height)" }, { by: "species" })`,
};

for (const [name, ours] of Object.entries(OTHER_NAMES))
  for (const prototype of [framePrototype, Verbs.prototype])
    if (!(name in prototype))
      Object.defineProperty(prototype, name, {
        configurable: true,
        writable: true,
        value(): never {
          throw new OptionError(`A table has no method ${name}. Write ${ours}.`);
        },
      });
