import { isRecord, type TableInput } from "../table/table";

/** Lets `method(options)` stand for `method(undefined, options)`: an object whose keys are all options is no table. */
export function tableOrOptions<Options extends object>(
  first: TableInput | Options | undefined,
  second: Options | undefined,
  rules: object,
): [table: TableInput | undefined, options: Options] {
  const isPlain = isRecord(first) && Object.getPrototypeOf(Object.getPrototypeOf(first) ?? {}) === null;
  // A mistyped option is no list, as a column would be; it must get the error that suggests its name.
  const isOptions =
    isPlain && Object.entries(first).every(([name, value]) => Object.hasOwn(rules, name) || typeof value !== "object");
  if (isOptions && second === undefined) return [undefined, first as Options];
  return [first as TableInput | undefined, second ?? ({} as Options)];
}
