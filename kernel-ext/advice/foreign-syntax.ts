import ts from "@tslab/typescript-for-tslab";
import { spellName } from "../../dsl/expression/deparse";
import { Raster } from "../../dsl/raster/raster";
import { PLOT_OPTION_NAMES } from "../plot/foreign-options";
import type { CheckedCell } from "./checked-cell";
import { ForeignCall, inTable, isTable, tableOf, type Translation, type Written } from "./foreign-call";
import { fromZero, FUNCTIONS, METHODS, sequence, translationOf, VERBS } from "./foreign-functions";
import { MISUSED_FUNCTIONS, MISUSED_METHODS } from "./misused-calls";
import { asKey, camelCase, namesIn, outline, quoted, splitAtCommas } from "./source-text";

/** Where a rule is being tried. */
export interface Place {
  cell: CheckedCell;
  /** The bracket that the text is inside, or "" at the top level. */
  bracket: string;
  /** Whether another rule has applied already, so that the statement is not TypeScript. */
  isForeign: boolean;
}

export interface SyntaxRule {
  /** Matched against the text's outline. */
  pattern: RegExp;
  /** What differs here. `$1` stands for the pattern's first group, and so on. */
  says: string;
  /** The TypeScript for the match and its groups, a note if there is none, or nothing if the rule does not apply. */
  write(groups: string[], place: Place): Written;
}

const PARTS = {
  /** A name, string or bracket, with any members, indices and calls after it. */
  OPERAND: String.raw`(?<![\w$.)\]])(?:[\w$]+|"·*"|\(·*\)|\[·*\])(?:[.$]\w+|\(·*\)|\[·*\])*`,
  START: String.raw`(?<=(?:^|[;\n])[ \t]*)`,
  NAME: String.raw`(?<![\w$.])[A-Za-z_][\w.]*`,
  REST: String.raw`(?:[^;\n]|(?<=[-+*,&|])\n)+`,
};

const rule = (source: string, says: string, write: SyntaxRule["write"]): SyntaxRule => ({
  pattern: new RegExp(
    source.replace(/OPERAND|START|NAME|REST/g, (part) => PARTS[part as keyof typeof PARTS]),
    "dg",
  ),
  says,
  write,
});
const r = String.raw;

const CONSTANTS: Record<string, string> = {
  ...{ TRUE: "true", FALSE: "false", T: "true", F: "false", NULL: "null", NA: "NaN", Inf: "Infinity", pi: "Math.PI" },
  ...{ True: "true", False: "false", None: "null", "np.nan": "NaN", "np.pi": "Math.PI", "math.pi": "Math.PI" },
};
const GEOMS: Record<string, string> = {
  boxplot: ".box",
  bar: ".bar",
  col: ".bar",
  line: ".line",
  histogram: ".histogram",
  density: ".histogram",
};
const PACKAGES = "pandas|numpy|matplotlib|seaborn|sklearn|sknnr|geopandas|rasterio|scipy|math|os";

/** Whether the cell has `{ name = value }` for an object. */
const isInObject = (name: string, cell: CheckedCell): boolean =>
  cell.nodes.some((node) => ts.isShorthandPropertyAssignment(node) && node.equalsToken && node.name.text === name);

const translated = ForeignCall.translate;

/** Another language's method is not one that the value has, such as a list's `map`. */
const methodRule = (table: ReadonlyMap<string, Translation>, says: string): SyntaxRule =>
  rule(r`(OPERAND)\.(${[...table.keys()].join("|")})\((·*)\)`, says, ([, receiver, name, args], { cell }) => {
    const access = cell.nodes.find(
      (node) => ts.isPropertyAccessExpression(node) && node.getText() === `${receiver}.${name}`,
    );
    const isOwn =
      table === METHODS &&
      (access ? cell.checker.getSymbolAtLocation(access)?.name === name : name in Object(cell.valueOf(receiver)));
    return isOwn || receiver === "Object" || /(^|\.)plot$/.test(receiver)
      ? undefined
      : translated(table.get(name), `${receiver}, ${args}`, cell);
  });

/** Only a `let` can be assigned, and a cell declares a name once. */
function assignment(name: string, value: string, cell: CheckedCell): string {
  const declaration = cell.declarationOf(name) ?? cell.symbolOf(name)?.valueDeclaration;
  const isLet =
    declaration && ts.isVariableDeclaration(declaration) && !(declaration.parent.flags & ts.NodeFlags.Const);
  if (isLet || (declaration && ts.isParameter(declaration))) return `${name} = ${value}`;
  const free = name.includes(".") ? camelCase(name) : name;
  return `const ${declaration && ts.isVariableDeclaration(declaration) && cell.declarationOf(name) && !cell.code.includes(`${name} <-`) ? `${free}2` : free} = ${value}`;
}

function ggplot(args: string, layers: string, cell: CheckedCell): string {
  const inside = (name: string): string => {
    const [, after = ""] = `${args}) ${layers}`.split(new RegExp(r`\b${name}(?=\()`));
    return after.slice(1, outline(after).indexOf(")"));
  };
  const [aes, labs] = [new ForeignCall(inside("aes"), cell), new ForeignCall(inside("labs"), cell).named];
  const options = {
    x: aes.named.get("x") ?? aes.positional[0],
    y: aes.named.get("y") ?? aes.positional[1],
    color: aes.named.get("color") ?? aes.named.get("colour") ?? aes.named.get("fill"),
    facet: /(?:~|vars\()\s*(\w+)/.exec(inside("facet_(?:wrap|grid)"))?.[1],
    title: labs.get("title") ?? inside("ggtitle"),
    xLabel: labs.get("x") ?? inside("xlab"),
    yLabel: labs.get("y") ?? inside("ylab"),
  };
  const given = Object.entries(options).flatMap(([name, value]) =>
    value ? `${name}: ${quoted(value.replace(/^(?:as\.)?factor\((.*)\)$/, "$1"))}` : [],
  );
  if (layers.includes("geom_smooth")) given.push("trend: true");
  return `plot${GEOMS[/geom_(\w+)/.exec(layers)?.[1] ?? ""] ?? ""}(${new ForeignCall(args, cell).x}, { ${given.join(", ")} })`;
}

/** `df[rows, columns]` and its relatives in R and pandas. */
function indexing(table: string, inside: string, cell: CheckedCell): string | undefined {
  const list = /^\[(.*)\]$/s.exec(inside.trim())?.[1];
  if (cell.valueOf(table) instanceof Raster && !list && /[<>=]/.test(inside)) return undefined;
  if (list && cell.valueOf(table) instanceof Raster) return `${table}.select(${fromZero(list)})`;
  if (list) return splitAtCommas(list).length > 1 ? `${table}.select([${list}])` : `${table}[${list}]`;
  const [rows, columns] = splitAtCommas(inside);
  const isCondition = /[<>]|[=!]=|%in%|is\.na/.test(rows) && !/=>|\?/.test(outline(rows));
  if (columns === undefined && !isCondition) return undefined;
  const [, from, to = from] = /^(\d+)(?::(\d+))?$/.exec(rows) ?? [];
  const [, order, key] = /^order\((-?)(.*)\)$/.exec(rows) ?? [];
  let code = table;
  if (Array.isArray(cell.valueOf(table))) return `${table}.filter((${table}) => ${rows})`;
  if (key) code += `.arrange(${inTable(table, order ? `desc(${key})` : key)})`;
  else if (isCondition) code += `.filter(${inTable(table, rows)})`;
  else if (rows) code = `${tableOf(table, cell)}.iloc({ rows: ${from ? `["${Number(from) - 1}:${to}"]` : rows} })`;
  if (!columns) return code;
  return /^\d+$/.test(columns) ? `${code}.iloc({ columns: [${Number(columns) - 1}] })` : `${code}.select(${columns})`;
}

/** The syntax of R and Python. Each rule is tried in this order, and only on a statement that does not compile. */
export const SYNTAX: readonly SyntaxRule[] = [
  rule(r`(?<![.\w])#+(·*)`, "A comment starts with //.", ([, text], { cell }) =>
    cell.nodes.some(ts.isClassLike) && /^\w/.test(text) ? undefined : `//${text}`,
  ),
  rule(r`^(?:(?:import|from) (?:${PACKAGES})\b(?! from).*|require\(·*\)$)`, "", ([all]) =>
    /^require\(["'`]/.test(all) ? undefined : { note: FUNCTIONS.get("library") as string },
  ),
  rule(r`\b\w+:::?(?=\w)`, "A function needs no package name.", () => ""),
  rule(
    r`(OPERAND)\s*(%>%|\|>)\s*(NAME)(?:\((·*)\))?`,
    "There is no $2: chain methods with a dot.",
    ([, left, , name, args]) => `${name}(${left}${args.trim() && `, ${args}`})`,
  ),
  rule(r`\bggplot\((·*)\)((?:\s*\+\s*\w+\(·*\))*)`, "Charts are made by plot.", ([, args, layers], { cell }) =>
    ggplot(args, layers, cell),
  ),

  // Blocks
  rule(
    r`STARTfor (\w+) in ([^\n]+?):\s([^]*)`,
    "A loop has brackets and braces, and uses of.",
    ([, name, list, body]) => `for (const ${name} of ${list}) {\n${body}\n}`,
  ),
  rule(
    r`STARTdef (\w+\(·*\)):\s([^]*)`,
    "A function starts with function, and has braces.",
    ([, head, body]) => `function ${head} {\n${body}\n}`,
  ),
  rule(
    r`START(if|while) ([^\n]+?):\s([^]*)`,
    "A condition has brackets, and its block has braces.",
    ([, word, test, body]) => `${word} (${test}) {\n${body}\n}`,
  ),
  rule(r`\bfor\s*\((·*)\)`, "A loop over values is for (const value of list).", ([, head]) => {
    const [, name, list] = /^\s*(\w+) (?:in|of) (.*)$/s.exec(head) ?? [];
    const [, from, to] = /^(\d+):(.+)$/.exec(list ?? "") ?? [];
    return name && (to ? `for (let ${name} = ${from}; ${name} <= ${to}; ${name}++)` : `for (const ${name} of ${list})`);
  }),
  rule(
    r`^(.+) for (\w+) in (.+?)(?: if (.+))?$`,
    "A list is made from another with map.",
    ([, value, name, list, test], { bracket }) =>
      bracket === "[" ? `...${list}${test && `.filter((${name}) => ${test})`}.map((${name}) => ${value})` : undefined,
  ),
  rule(r`\blambda ([\w, ]*):`, "A short function is (x) => value.", ([, names]) => `(${names}) =>`),
  rule(r`(?:\bfunction|\\)\s*(\(·*\))\s*(?=[\w(])`, "A short function is (x) => value.", ([, names]) => `${names} => `),

  // Assignment
  rule(
    r`START(?:(?:col)?names\((\w+)\)|(\w+)\.(?:bands|names|columns))\s*(?:<-|=(?!=))\s*(REST)`,
    "rename gives a copy with other names.",
    ([, called, owner, names], { cell }) => {
      const name = called || owner;
      if (cell.valueOf(name) instanceof Raster) return assignment(name, `${name}.rename(${names})`, cell);
      return isTable(name, cell) ? { note: `Rename columns as in ${name}.rename("newName = oldName").` } : undefined;
    },
  ),
  rule(
    r`START(\w+)\[(·*)\]\s*(?:<-|=(?!=))\s*(REST)`,
    "Cells are changed with mutate.",
    ([, name, test, value], { cell }) => {
      const raster = cell.valueOf(name);
      if (!(raster instanceof Raster) || !test.includes(name)) return undefined;
      const band = spellName(raster.bands[0]);
      const expression = `ifelse(${test.replace(new RegExp(r`\b${name}\b`, "g"), band)}, ${value.replace(/^(null|NaN)$/, "NA")}, ${band})`;
      return assignment(name, `${name}.mutate({ ${asKey(raster.bands[0])}: ${quoted(expression)} })`, cell);
    },
  ),
  rule(
    r`START(\w+)(?:\$(\w+)|\[(·*)\])\s*(?:<-|=(?!=))\s*(REST)`,
    "A new column is made with mutate.",
    ([, table, name, key, value], { cell }) =>
      name || (isTable(table, cell) && /^["']/.test(key) && /<-/.test(cell.code))
        ? assignment(table, `${table}.mutate({ ${name || key}: ${inTable(table, value)} })`, cell)
        : undefined,
  ),
  rule(
    r`START(?:(?:const|let|var) )?(NAME)\s*<?<-\s*([^]+)`,
    "TypeScript assigns with =, not <-, and declares a new variable with const.",
    ([, name, value], { cell, bracket }) => ("([".includes(bracket || "{") ? undefined : assignment(name, value, cell)),
  ),
  rule(r`START(OPERAND)\s*<-\s`, "TypeScript assigns with =, not <-.", ([, target], { bracket }) =>
    "([".includes(bracket || "{") ? undefined : `${target} = `,
  ),
  rule(r`^(OPERAND)\s*->\s*(\w+)$`, "TypeScript assigns with =, not ->.", ([, value, name], { cell }) =>
    assignment(name, value, cell),
  ),
  rule(
    r`START(NAME)\s*=(?![=>])\s*([^]+)`,
    "Declare $1 with const, or with let if it is to change.",
    ([, name, value], { cell, bracket }) => {
      const isMember = name.includes(".") && (cell.isKnown(name.split(".")[0]) || name.startsWith("this."));
      const code =
        isMember || "([".includes(bracket || "{") || isInObject(name, cell) || cell.declarationOf(name)
          ? ""
          : assignment(name, value, cell);
      return code.startsWith("const ") ? code : undefined;
    },
  ),

  rule(r`(?<![\w$.])sqrt\((·*)\)`, "accuracy gives the RMSE.", ([, inside]) => {
    const [, a, b] = /^mean\(\(([^()]+?) *- *([^()]+)\) *(?:\^|\*\*) *2(?:,.*)?\)$/.exec(inside) ?? [];
    return a && `accuracy(${a}, ${b}).rmse`;
  }),

  // Calls. A formula comes first, as the calls in it are its own.
  rule(r`(?<=(?:^|[,=:])\s*)[\w.](?:[\w.\s+*()·-]*[\w.)])?\s*~[^,;\n]+`, "A formula goes in quotes.", ([all]) =>
    /^(return|const|let)\b/.test(all) ? undefined : quoted(all.trim()),
  ),
  rule(
    r`(?<![\w$.])plot\((·*)\)`,
    "A chart names its table and columns, and two lists go to plot.scatter.",
    ([, args], { cell }) => {
      const call = new ForeignCall(args, cell);
      const [y, x] = (call.positional[0] ?? "").split(/\s*~\s*/);
      const [table, labels] = [call.named.get("data") ?? call.y, call.options("title", "xLabel", "yLabel")];
      if (x && /^\w+[$.]/.test(y) && !call.named.has("data") && !call.rest.length)
        return `plot.scatter(${x}, ${y}${labels})`;
      if (x && !/^["'`]/.test(y))
        return `plot(${table}, { x: ${quoted(x)}, y: ${quoted(y)}${labels ? labels.replace(" {", "") : " }"})`;
      return call.isColumn && /^\w+\$/.test(call.y) ? `plot.scatter(${call.all}${labels})` : undefined;
    },
  ),
  rule(
    r`(?<![\w$.])(${[...MISUSED_FUNCTIONS.keys()].join("|")})\((·*)\)`,
    "$1 takes other arguments here.",
    ([, name, args], { cell }) =>
      cell.declarationOf(name) && cell.isFunction(name)
        ? undefined
        : translated(MISUSED_FUNCTIONS.get(name), args, cell),
  ),
  rule(r`(?<!(?:function|new) )(NAME)\((·*)\)(?!\s*\{)`, "There is no $1() here.", ([, name, args], { cell }) =>
    cell.isFunction(name)
      ? undefined
      : translated(
          FUNCTIONS.has(name) || !cell.isKnown(name.split(".")[0]) ? translationOf(name) : undefined,
          args,
          cell,
        ),
  ),
  rule(
    r`(?<!(?:function|new) )(NAME)\((·*)\)(?!\s*\{)`,
    "$1 is a method, which follows a dot.",
    ([, name, args], { cell }) => {
      const [[owner, ...rest], method] = [splitAtCommas(args), camelCase(name)];
      const value = Object(cell.valueOf(owner));
      const isMethod = method in value && typeof value[method] === "function" && !FUNCTIONS.has(name);
      return isMethod && !cell.isFunction(name) ? `${owner}.${method}(${rest.join(", ")})` : undefined;
    },
  ),
  methodRule(METHODS, "There is no $2() here."),
  methodRule(MISUSED_METHODS, "$2 takes other arguments here."),
  rule(
    r`(OPERAND)\.(${[...VERBS.keys()].join("|")})\((·*)\)`,
    "Columns and expressions go in quotes.",
    ([, receiver, name, args], { cell }) => {
      const fields =
        /^\{(·*)\}$/.exec(outline(args)) && splitAtCommas(args.slice(1, -1)).map((field) => field.replace(":", " ="));
      const isBare = !args.includes("=>") && namesIn(args.replace(/\w+\s*:/g, "")).some((each) => !cell.isKnown(each));
      const canRewrite = isBare && (fields || !/[[{]/.test(outline(args))) && !Array.isArray(cell.valueOf(receiver));
      return canRewrite ? translated(VERBS.get(name), `${receiver}, ${fields?.join(", ") ?? args}`, cell) : undefined;
    },
  ),
  rule(
    r`(?<!function\s+)\b(?!(?:for|if|while|switch|function|async|return|catch)\b)(\w+)\((·*)\)(?!\s*[{:])`,
    "Named arguments go in braces, as { name: value }.",
    ([, name, args], { cell }) => {
      const call = new ForeignCall(args, cell);
      if (call.named.size === 1 && /^(k|head|tail|method)$/.test(name))
        return `${name}(${[...call.named.values()][0]})`;
      return call.named.size
        ? `${name}(${(call.all + (/^(plot|scatter|box|bar|line|hist)/.test(name) ? call.options(...Object.values(PLOT_OPTION_NAMES), ...[...call.named.keys()].filter((each) => !Object.hasOwn(PLOT_OPTION_NAMES, each))) : call.options())).replace(/^, /, "")})`
        : undefined;
    },
  ),
  rule(
    r`(?<=(?:^|,)\s*)(\w+)\s*=(?![=>])\s*(?=[^;\n]*(?:,|\s*$))`,
    "In braces, a value follows a colon.",
    ([, name], { bracket, cell }) => (bracket === "{" && isInObject(name, cell) ? `${name}: ` : undefined),
  ),

  // Values
  rule(
    r`(?<=(?:^|,)\s*)([A-Za-z]\w*(?:\.\w+)+)(?=\s*:)`,
    "A name with a dot goes in quotes.",
    ([, name], { bracket }) => (bracket === "{" ? `"${name}"` : undefined),
  ),
  rule(r`(?<=(?:^|,)\s*\w+\s*:\s*)(\d+):(OPERAND)`, "There is no a:b for a sequence.", ([, from, to], { bracket }) =>
    bracket === "{" ? sequence(from, to) : undefined,
  ),
  rule(
    r`(?<![\w$.])(\w+)[$.](?!i?loc\b)(\w+)\[(·*)\]`,
    "Rows are chosen with filter.",
    ([, table, name, test], { cell }) =>
      isTable(table, cell) && /[<>]|[=!]=|%in%|is\.na/.test(test)
        ? `${tableOf(table, cell)}.filter(${inTable(table, test)}).${name}`
        : undefined,
  ),
  rule(
    r`(?<![\w$.])([A-Za-z_][\w.]*)\[(·*)\]`,
    "Rows are chosen with filter, and columns with select.",
    ([, table, inside], { cell }) =>
      indexing(table.replace(/\.loc$/, ""), inside.replace(/^\s*:\s*,|,\s*:\s*$/, ","), cell),
  ),
  rule(
    r`(?<![\w$])(\w+|(?<=[)\]]))\$(\w+)`,
    "A column or member follows a dot, not $.",
    ([all, owner, name], { cell }) => {
      if (cell.isKnown(all)) return undefined;
      return new ForeignCall(owner, cell).kind === "raster"
        ? `${owner}.select("${name}")`
        : `${tableOf(owner, cell)}.${name}`;
    },
  ),
  rule(r`(?<!\?[^:]*|case |[\w.])(\d+):(OPERAND)`, "There is no a:b for a sequence.", ([, from, to], { bracket }) =>
    bracket === "{"
      ? undefined
      : bracket === "["
        ? {
            note: "Take part of a list with slice, as in list.slice(0, 5), and a table's first rows with df.head(5). Positions count from 0.",
          }
        : sequence(from, to),
  ),
  rule(
    r`(OPERAND)\s*%in%\s*(OPERAND)`,
    "%in% works only inside an expression in quotes.",
    ([, value, list]) => `${list}.includes(${value})`,
  ),
  rule(r`\s*\^(?!=)\s*`, "A power is **.", (_, { isForeign }) => (isForeign ? " ** " : undefined)),
  rule(r`%%`, "The remainder is %.", () => "%"),
  rule(r`(OPERAND)\s*%/%\s*(OPERAND)`, "There is no %/%.", ([, a, b]) => `Math.floor(${a} / ${b})`),
  rule(r`(?<=[\w)\]"'] )(and|or)(?= )|(?<![\w.])not (?=[\w(])`, "And, or and not are &&, || and !.", ([, word]) =>
    word ? (word === "and" ? "&&" : "||") : "!",
  ),
  rule(
    r`(?<![\w$.])f["'](·*)["']`,
    "Text with values in it goes in back quotes.",
    ([, text]) =>
      `\`${text.replace(/\{(.*?)(?::\.(\d+)f)?\}/g, (_, value, digits) => `\${${value}${digits ? `.toFixed(${digits})` : ""}}`)}\``,
  ),
  rule(r`(?<![\w$.])(\d+)L\b`, "A whole number needs no L.", ([, digits]) => digits),
  rule(
    r`(?<![\w$.])(${Object.keys(CONSTANTS).join("|").replaceAll(".", "\\.")})(?![\w$]|\s*[:(])`,
    "$1 is spelt another way here.",
    ([, name], { cell }) => (cell.isKnown(name) ? undefined : CONSTANTS[name]),
  ),
];
