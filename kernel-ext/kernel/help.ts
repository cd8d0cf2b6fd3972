import { inspect } from "node:util";
import { counted } from "../../dsl/common/wording";
import { Raster } from "../../dsl/raster/raster";
import { isFrame, isSeries } from "../../dsl/table/describe-frame";
import { documentation } from "./documentation";
import { reviewCell, type Scope } from "./review-cell";

const NAME = String.raw`[\p{ID_Continue}$.]+`;
const QUESTION = new RegExp(String.raw`^\s*(?:\?\??\s*(${NAME})(?:\(\))?|(${NAME})\?\??|\?)[\s;]*$`, "u");
const HELP_CALL = new RegExp(String.raw`^\s*help\(\s*(${NAME})\s*\)[\s;]*$`, "u");

/** The name that a whole cell asks about: `?knn`, `knn?` or, if `help` is still the kernel's, `help(knn)`. */
export function helpTopic(code: string, hasHelp: boolean): string | undefined {
  const found = QUESTION.exec(code) ?? (hasHelp ? HELP_CALL.exec(code) : null);
  return found ? (found[1] ?? found[2] ?? "") : undefined;
}

function overview(): string {
  const names = Object.keys(require("../index") as object).filter((name) => /^[a-z]/.test(name));
  const list = names
    .sort()
    .join(", ")
    .replace(/(.{1,72})(?: |$)/g, "  $1\n");
  return `?knn or help(knn) shows a function's purpose, options and example, and ls() lists your variables.\n\nFunctions:\n${list}`;
}

/** Where `?filter` and `?predict` are looked for, as they are methods. */
const OWNERS = [
  "DataFrame.prototype",
  "Raster.prototype",
  "Points.prototype",
  "Series.prototype",
  "(null as KnnModel)",
  "(null as KnnSpecification)",
];

/** What `help` shows. `topic` is a name, or the value of one. */
export function help(scope: Scope, topic: unknown = ""): string {
  const { plot } = require("../index") as typeof import("../index");
  const named = [
    ...Object.entries(scope.variables),
    ...Object.entries(plot).map(([key, value]) => [`plot.${key}`, value]),
  ];
  const name = typeof topic === "string" ? topic : named.find(([, value]) => value === topic)?.[0];
  if (!name) return overview();
  const isMethod = !name.includes(".") && !(name in scope.variables) && !(name in globalThis);
  for (const code of [name, ...(isMethod ? OWNERS.map((owner) => `${owner}.${name}`) : [])]) {
    const text = documentation(scope, code, code.length);
    if (text && text !== "any") return `${text}\n`;
  }
  const [fault] = reviewCell(scope, `${name}(x)`).diagnostics;
  return `${fault?.messageText ?? `There is no help on ${name}.`}\n`;
}

function summaryOf(value: unknown): string {
  if (isFrame(value)) return `DataFrame of ${counted(value.shape[0], "row")} and ${counted(value.shape[1], "column")}`;
  if (isSeries(value)) return `Series of ${counted(value.size, "value")}`;
  if (value instanceof Raster)
    return `Raster of ${value.width} × ${value.height} cells and ${counted(value.bands.length, "band")}`;
  if (Array.isArray(value)) return `list of ${counted(value.length, "value")}`;
  if (value instanceof Promise) return "promise (add await)";
  if (typeof value === "function") return "function";
  if (typeof value === "object" && value) return Object.getPrototypeOf(value)?.constructor?.name ?? "Object";
  return inspect(value, { maxStringLength: 60, breakLength: Infinity });
}

/** The names of the variables that cells have made. The list shows itself with what each holds. */
export function listVariables(variables: Record<string, unknown>, preloaded: Record<string, unknown>): string[] {
  const names = Object.keys(variables)
    .filter((name) => !Object.hasOwn(preloaded, name) || variables[name] !== preloaded[name])
    .sort();
  const width = Math.max(...names.map(({ length }) => length));
  const text = names.map((name) => `${name.padEnd(width)}  ${summaryOf(variables[name])}`).join("\n");
  return Object.defineProperty(names, inspect.custom, { value: () => text || "There are no variables yet." });
}
