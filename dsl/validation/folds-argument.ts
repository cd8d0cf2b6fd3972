import { OptionError } from "../common/errors";
import { is } from "../common/options";
import type { FoldOptions, Folds } from "../holdout/fold-plan";

/** Options that the folds take too. They stay with the folds unless `folds` is given beside them. */
const SHARED = ["seed", "groups", "strata", "strataAreas", "sampleWeights"];

/**
 * The folds and the options of a function that takes its folds as an argument. That argument may hold the options too,
 * as `tune` takes them: `{ folds: 5, by: "fold" }`. `names` are those of the options.
 */
export function foldsAndOptions<Options extends { folds?: Folds }>(
  caller: string,
  argument: unknown,
  options: Options,
  names: readonly string[],
): Options {
  if (!is.object.test(options)) return options;
  const entries = is.object.test(argument) && argument!.constructor?.name === "Object" ? Object.entries(argument!) : [];
  const isOption = ([name]: [string, unknown]): boolean =>
    names.includes(name) && (Object.hasOwn(argument!, "folds") || !SHARED.includes(name));
  const [moved, rest] = [entries.filter(isOption), entries.filter((entry) => !isOption(entry))];
  const given = { ...Object.fromEntries(moved), ...options };
  const others = moved.length ? (rest.length ? Object.fromEntries(rest) : undefined) : argument;
  if (others === undefined) return given;
  if (given.folds === undefined) return { ...given, folds: others };
  if (typeof given.folds === "number" && rest.length && !("kfold" in (others as FoldOptions)))
    return { ...given, folds: { ...others, kfold: given.folds } };
  throw new OptionError(
    `${caller}: the folds are given twice. Give them once, as in { folds: { kfold: 5, blockSize: 2000 } }.`,
  );
}
