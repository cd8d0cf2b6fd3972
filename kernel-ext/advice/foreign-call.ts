import ts from "@tslab/typescript-for-tslab";
import { Model } from "../../dsl/models/model";
import { Raster } from "../../dsl/raster/raster";
import { isFrame, isSeries } from "../../dsl/table/describe-frame";
import { Points } from "../../dsl/table/points";
import { Polygons } from "../../dsl/table/polygons";
import { PLOT_OPTION_NAMES } from "../plot/foreign-options";
import { isNamed, type CheckedCell } from "./checked-cell";
import { isColumn, isFrameNode } from "./columns";
import { asKey, outline, quoted, splitAtCommas, withoutStrings } from "./source-text";

/** The names that options have in R and Python, and ours. */
export const OPTION_NAMES: Readonly<Record<string, string>> = {
  ...PLOT_OPTION_NAMES,
  ...{ filename: "out", file: "out", output: "out", path: "out", trees: "ntree", ntrees: "ntree", nTrees: "ntree" },
  ...{ delimiter: "separator", delim: "separator", epsg: "crs", window: "w", opt: "layers", v: "layers" },
  ...{ kfold: "folds", nfold: "folds", nFolds: "folds", on: "by", groupBy: "by", maskvalues: "maskValue" },
  ...{ sep: "separator", dec: "decimal", "na.strings": "missing", na: "missing", na_values: "missing" },
  ...{ index_col: "id", "row.names": "id", n_neighbors: "k", neighbors: "k", neighbours: "k", metric: "method" },
  ...{ distance: "method", n_estimators: "ntree", "n.trees": "ntree", "num.trees": "ntree", nodesize: "minNodeSize" },
  ...{ random_state: "seed", nVec: "nComponents", n_components: "nComponents", cv: "folds", nfolds: "folds" },
  ...{ names_from: "namesFrom", values_from: "valuesFrom", names_to: "namesTo", values_to: "valuesTo", ".by": "by" },
};

/** The code for a variable's table, which points and polygons keep in `data`. */
export function tableOf(code: string, cell: CheckedCell): string {
  const value = cell.valueOf(code);
  return value instanceof Points || value instanceof Polygons ? `${code}.data` : code;
}

export const isTable = (code: string, cell: CheckedCell): boolean =>
  isFrame(cell.valueOf(code)) || tableOf(code, cell) !== code;

/** Code that computes with a table's columns, as an expression of the verbs. */
export const inTable = (table: string, code: string): string =>
  quoted(
    code.replace(
      new RegExp(String.raw`(?<![\w$])${table.replace(/\W/g, "\\$&")}(?:[$.](\w+)|\[["'](\w+)["']\])`, "g"),
      "$1$2",
    ),
  );

/** Arguments that ask for what is done anyway. */
export const NEEDLESS =
  /^(na[._]?rm|header|stringsAsFactors|overwrite|row\.?names|index|\.groups|quiet|verbose|skipna|importance)$/i;

/** TypeScript, or a note where there is none, or nothing if the rule does not apply. */
export type Written = string | { note: string } | undefined;
export type Translator = (call: ForeignCall) => Written;
/** Text stands for a note that holds for every call. */
export type Translation = Translator | string;

type Kind = "raster" | "table" | "model" | "column" | "report";

type Named = [name: string, value: string];
const objectOf = (entries: Named[]): string => `{ ${entries.map(([key, to]) => `${asKey(key)}: ${to}`).join(", ")} }`;

/** The arguments of a call in R or Python, as code for the TypeScript that replaces it. */
export class ForeignCall {
  readonly positional: string[] = [];
  readonly named = new Map<string, string>();

  /** The named arguments that a translation has asked for. */
  private readonly used = new Set<string>();

  /** A call in TypeScript. A comment names the arguments that it has no place for, so that none is lost unseen. */
  static translate(translation: Translation | undefined, text: string, cell: CheckedCell): Written {
    if (typeof translation !== "function") return translation === undefined ? undefined : { note: translation };
    const call = new ForeignCall(text, cell, true);
    const code = translation(call);
    const lost = [...call.named.keys()].filter(
      (name) => !call.used.has(name) && !NEEDLESS.test(name) && name !== "x" && name !== "data",
    );
    // Numbers may have been counted from 0, or worked into others.
    if (typeof code === "string")
      lost.push(
        ...call.rest.filter(
          (each) => /^["']?[A-Za-z]\w*["']?$/.test(each) && !code.includes(each.replace(/["']/g, "")),
        ),
      );
    return lost.length && typeof code === "string" ? `${code} /* without ${lost.join(", ")} */` : code;
  }

  /** With `opensObject`, options in braces count as named arguments. */
  constructor(
    text: string,
    readonly cell: CheckedCell,
    opensObject = false,
  ) {
    const given = splitAtCommas(text).filter(Boolean);
    if (opensObject && given.length > 1 && /^\{·*\}$/.test(outline(given.at(-1)!)) && !given.at(-1)!.includes("..."))
      for (const field of splitAtCommas(given.pop()!.slice(1, -1)).filter(Boolean))
        given.push(field.replace(/^["']?([\w.]+)["']?\s*(?:[:=]\s*([^]*))?$/, (_, key, to) => `${key} = ${to ?? key}`));
    for (const argument of given) {
      const [prefix] = /^([\w.]+|"·*")\s*=(?![=>])\s*/.exec(outline(argument)) ?? [];
      if (!prefix) this.positional.push(argument);
      else this.named.set(argument.slice(0, prefix.lastIndexOf("=")).trim(), argument.slice(prefix.length));
    }
  }

  /** The first of these named arguments that was given. */
  get(...names: string[]): string | undefined {
    for (const name of names) this.used.add(name);
    return names.map((name) => this.named.get(name)).find(Boolean);
  }

  /** Whether one of these named arguments is true. */
  has(...names: string[]): boolean {
    return /^t/i.test(this.get(...names) ?? "");
  }

  /** The first argument, in brackets if a method could not follow it. */
  get x(): string {
    const code = this.positional[0] ?? this.named.get("x") ?? this.named.get("data") ?? "x";
    return /\s[-+*/<>=]|\d:/.test(outline(code)) ? `(${code})` : code;
  }

  get y(): string {
    return this.positional[1] ?? this.get("y") ?? "y";
  }

  get all(): string {
    return this.positional.join(", ");
  }

  get rest(): string[] {
    return this.positional.slice(1);
  }

  /** What an argument is, by its value in the notebook or else by its type. */
  kindOf(code = ""): Kind | undefined {
    const { cell } = this;
    // x and y also stand for arguments that were left out, and the notebook may have variables of those names.
    if (/^[xy]$/.test(code) && ![...this.positional, ...this.named.values()].includes(code)) return undefined;
    const [value, node] = [cell.valueOf(code), this.nodeOf(code) ?? cell.declarationOf(code)];
    const is = (...names: string[]): boolean => !!node && names.some((name) => isNamed(cell.typeOf(node), name));
    if (value instanceof Raster || is("Raster")) return "raster";
    if (isTable(code, cell) || is("DataFrame", "Points", "Polygons")) return "table";
    if (value instanceof Model || (node && cell.typeOf(node).getProperty("predictIndependent"))) return "model";
    if (is("AccuracyReport")) return "report";
    return isSeries(value) || (node && isColumn(node, cell)) ? "column" : undefined;
  }

  get kind(): Kind | undefined {
    return this.kindOf(this.x);
  }

  /** Whether a table has no geometry. */
  isFrame(code: string): boolean {
    const node = this.nodeOf(code);
    return isFrame(this.cell.valueOf(code)) || (!!node && isFrameNode(node, this.cell));
  }

  private nodeOf(code: string): ts.Node | undefined {
    return this.cell.nodes.find(
      (node) => ts.isExpression(node) && node.end - node.getStart() === code.length && node.getText() === code,
    );
  }

  /** The first argument's column, whose name is given in quotes. */
  columnOfTable(name: string): string {
    return /^.[A-Za-z]\w*.$/.test(name) ? `${this.table}.${name.slice(1, -1)}` : `${this.table}[${name}]`;
  }

  get table(): string {
    return tableOf(this.x, this.cell);
  }

  /** Whether the first argument looks like a column, and so has a Series' methods. */
  get isColumn(): boolean {
    const code = this.x.replace(/^(?:unique|is\.na|na\.omit|sort)\((.*)\)$|\.(?:unique|isNa|dropNa)\(\)$/, "$1");
    const owner = /^(\w+)(?:\.data)?(?:[$.](?!values$|columns$|index$)\w+|\[["'].*\])$/.exec(code)?.[1];
    const canHaveColumns = owner !== undefined && (!this.cell.valueOf(owner) || isTable(owner, this.cell));
    return (
      canHaveColumns ||
      this.kindOf(code) === "column" ||
      /\.(filter|mutate)\(.*\)\.\w+$|^(log|log10|sqrt|abs|exp|cut)\(\w+[$.]\w+[,)]/.test(code)
    );
  }

  /** The tables whose columns the first argument computes with. */
  get tablesUsed(): string[] {
    const owners = withoutStrings(this.x).match(/(?<![\w$.])\w+(?=[$.]\w+\b(?!\()|\[)/g) ?? [];
    return [...new Set(owners)].filter(
      (name) => this.kindOf(name) === "table" && !/\.(values|columns|index)\b/.test(this.x),
    );
  }

  get series(): string {
    return this.isColumn || this.tablesUsed.length ? this.x : `new Series(${this.x})`;
  }

  /** The other arguments, each as a string. */
  get strings(): string {
    return this.rest.map(quoted).join(", ");
  }

  /** The other arguments as one string, or a list of them. */
  get columns(): string {
    return this.rest.length === 1 ? this.names(this.y) : `[${this.strings}]`;
  }

  /** The named arguments as an object of expressions, and `.by` as an option. */
  get expressions(): string {
    this.get(...this.named.keys());
    const given = [...this.named].filter(([name]) => name !== ".by" && name !== ".groups");
    // `sum("acres")` means the column.
    const bare = (value: string): string => value.replace(/^(\w+)\(["'](\w+)["']\)$/, "$1($2)");
    const object = objectOf(given.map(([name, value]) => [name, quoted(bare(value))]));
    return this.named.has(".by") ? `${object}, { by: ${this.names(this.named.get(".by")!)} }` : object;
  }

  /** Bare names of columns, alone or in `c()`, as strings. */
  names(code: string): string {
    const list = /^c\((.*)\)$/s.exec(code);
    return list ? `[${splitAtCommas(list[1]).map(quoted).join(", ")}]` : code[0] === "[" ? code : quoted(code);
  }

  /** A comma and the named arguments as options, under our names; or nothing. With `kept`, only those options. */
  options(...kept: string[]): string {
    const options = [...this.named].flatMap(([name, value]): Named[] => {
      // A chart's `by` is its colour, but a join's is not.
      const isRenamed = kept.length ? !kept.includes(name) : !Object.hasOwn(PLOT_OPTION_NAMES, name);
      const ours = Object.hasOwn(OPTION_NAMES, name) && isRenamed ? OPTION_NAMES[name] : name;
      if (kept.length ? !kept.includes(ours) : /^na\.rm$/.test(name)) return [];
      this.used.add(name);
      return [[ours, value]];
    });
    return options.length ? `, ${objectOf(options)}` : "";
  }
}
