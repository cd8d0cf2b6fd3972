import { isSeries } from "../../dsl/table/describe-frame";
import { Points } from "../../dsl/table/points";
import { Polygons } from "../../dsl/table/polygons";
import { PLOT_OPTION_NAMES } from "../plot/foreign-options";
import type { CheckedCell } from "./checked-cell";
import { asKey, outline, quoted, splitAtCommas } from "./source-text";

/** The names that options have in R and Python, and ours. */
export const OPTION_NAMES: Readonly<Record<string, string>> = {
  ...PLOT_OPTION_NAMES,
  filename: "out",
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

type Named = [name: string, value: string];
const objectOf = (entries: Named[]): string => `{ ${entries.map(([key, to]) => `${asKey(key)}: ${to}`).join(", ")} }`;

/** The arguments of a call in R or Python, as code for the TypeScript that replaces it. */
export class ForeignCall {
  readonly positional: string[] = [];
  readonly named = new Map<string, string>();

  constructor(
    text: string,
    readonly cell: CheckedCell,
  ) {
    for (const argument of splitAtCommas(text).filter(Boolean)) {
      const [prefix] = /^([\w.]+|"·*")\s*=(?![=>])\s*/.exec(outline(argument)) ?? [];
      if (!prefix) this.positional.push(argument);
      else this.named.set(argument.slice(0, prefix.lastIndexOf("=")).trim(), argument.slice(prefix.length));
    }
  }

  /** The first argument, in brackets if a method could not follow it. */
  get x(): string {
    const code = this.positional[0] ?? this.named.get("x") ?? this.named.get("data") ?? "x";
    return /\s[-+*/<>=]/.test(outline(code)) ? `(${code})` : code;
  }

  get y(): string {
    return this.positional[1] ?? this.named.get("y") ?? "y";
  }

  get all(): string {
    return this.positional.join(", ");
  }

  get rest(): string[] {
    return this.positional.slice(1);
  }

  get table(): string {
    return tableOf(this.x, this.cell);
  }

  /** Whether the first argument looks like a column, and so has a Series' methods. */
  get isColumn(): boolean {
    return isSeries(this.cell.valueOf(this.x)) || /^\w+(\.data)?([$.](?!values$)\w+|\[["'].*\])$/.test(this.x);
  }

  get series(): string {
    return this.isColumn ? this.x : `new Series(${this.x})`;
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
    const given = [...this.named].filter(([name]) => name !== ".by" && name !== ".groups");
    const object = objectOf(given.map(([name, value]) => [name, quoted(value)]));
    return this.named.has(".by") ? `${object}, { by: ${this.names(this.named.get(".by")!)} }` : object;
  }

  /** Bare names of columns, alone or in `c()`, as strings. */
  names(code: string): string {
    const list = /^c\((.*)\)$/s.exec(code);
    return list ? `[${splitAtCommas(list[1]).map(quoted).join(", ")}]` : code[0] === "[" ? code : quoted(code);
  }

  /** A comma and the named arguments as options, under our names; or nothing. With `kept`, only those options. */
  options(...kept: string[]): string {
    const options = [...this.named]
      .map(([name, value]): Named => [Object.hasOwn(OPTION_NAMES, name) ? OPTION_NAMES[name] : name, value])
      .filter(([name]) => !kept.length || kept.includes(name));
    return options.length ? `, ${objectOf(options)}` : "";
  }
}
