// Turns the compiler's errors into advice.
import ts from "@tslab/typescript-for-tslab";
import { listOf, nearestName } from "../../dsl/common/wording";
import { KnnModel } from "../../dsl/models/kinds/knn-model";
import { DataFrame, Series } from "../../dsl/table/danfo";
import * as library from "../index";
import { columnNames } from "../kernel/column-names";
import { nodesAt, type Edit } from "../kernel/syntax";
import { described, fitsOf, parameterType } from "./arguments";
import { alternatives, isNamed, methodCall, type Advice, type CheckedCell } from "./checked-cell";
import { isColumn, isFrameNode, liveValue } from "./columns";
import { ForeignCall, isTable, OPTION_NAMES } from "./foreign-call";
import { FUNCTIONS, METHODS, ROWS } from "./foreign-functions";
import { statementRanges } from "./source-text";
import { translate } from "./translate";
import { findTraps, missingAwait } from "./traps";

/** An error of the compiler's. `reasons` are the lines that it gives below `text`. */
export interface Fault extends Advice {
  code: number;
  reasons: string[];
}

type Explain = (node: ts.Node, cell: CheckedCell, fault: Fault) => Advice | undefined;

const NO_OVERLOAD = 2769;
const ARGUMENT_CODES = [2322, 2345, 2353, 2554, 2555, 2559, 2560, 2561, 2575, 2739, 2740, 2741, NO_OVERLOAD, 2820];
const MOST_LINES_SHOWN = 6;

/** The innermost node that is the whole of a fault. */
const nodeOf = ({ start, end }: Advice, cell: CheckedCell): ts.Node =>
  cell.nodes.findLast((node) => node.getStart() <= start && end <= node.end) ?? nodesAt(cell.file, start)[0];

/** The calls that a node is in, or is the name of, from the innermost outwards, within its own function. */
function callsAround(node: ts.Node): (ts.CallExpression | ts.NewExpression)[] {
  if (ts.isSourceFile(node) || ts.isBlock(node)) return [];
  return [...(ts.isCallOrNewExpression(node) ? [node] : []), ...callsAround(node.parent)];
}

const promise: Explain = (node, cell, { start, end }) => {
  const { parent } = node;
  const used = [
    ts.isPropertyAccessExpression(parent) && parent.name === node ? parent.expression : undefined,
    ts.isBindingElement(parent) ? (parent.parent.parent as ts.VariableDeclaration).initializer : undefined,
    ...(ts.isBinaryExpression(node) ? [node.left, node.right] : []),
    node.getStart() === start && node.end === end && !ts.isVariableDeclaration(parent) ? node : undefined,
  ];
  return used.map((each) => each && missingAwait(each, cell)).find(Boolean);
};

const wrongArgument: Explain = (node, cell, fault) => {
  // A call may be at fault itself, or as the argument of another.
  const calls = callsAround(node).slice(0, ts.isCallOrNewExpression(node) ? 2 : 1);
  const call = calls.find((each) => fitsOf(each, cell)[0]?.fault) ?? calls.at(-1);
  const fits = call ? fitsOf(call, cell) : [];
  const advice = fits[0]?.fault;
  const [first] = call?.arguments ?? [];
  if (advice && first && !advice.fix && fits.length > 1 && !fits[0].fitting && advice.start === first.getStart()) {
    const wanted = described(
      fits.flatMap(({ signature }) => parameterType(signature, 0, cell) ?? []),
      cell,
    );
    return cell.advise(
      first,
      `${call!.expression.getText()}: the first argument must be ${wanted}, not ${described([cell.typeOf(first)], cell)}.`,
    );
  }
  if (advice)
    return fault.code === 2322 && /^Type '\w+' is not assignable to type '[a-z]+'/.test(fault.text)
      ? { ...advice, text: `${advice.text} (${fault.text})` }
      : advice;
  if (fault.code !== NO_OVERLOAD) return undefined;
  const reason = fault.reasons.find((line) => !/overload/i.test(line)) ?? "";
  return {
    start: fault.start,
    end: fault.end,
    text: `The arguments do not suit ${call?.expression.getText() ?? "this function"}. ${reason}`,
  };
};

const unknownName: Explain = (node, cell) => {
  const [name, { parent }] = [node.getText(), node];
  const inPlace = (value: string): string => (ts.isShorthandPropertyAssignment(parent) ? `${name}: ${value}` : value);
  const wanted = ts.isExpression(node) ? cell.checker.getContextualType(node) : undefined;
  if (wanted && alternatives(wanted).some((type) => type.isStringLiteral() && type.value === name))
    return cell.advise(node, `${name} is a word, so it goes in quotes.`, inPlace(`"${name}"`));
  if (columnNames(cell.variables).includes(name))
    return cell.advise(
      node,
      `${name} is a column or band, not a variable. Name it in quotes, or take it from its table, as in df.${name}.`,
      ts.isPropertyAssignment(parent) ? `"${name}"` : undefined,
    );
  const declared = cell.checker
    .getSymbolsInScope(node, ts.SymbolFlags.Variable | ts.SymbolFlags.Function)
    .filter((symbol) => symbol.valueDeclaration?.getSourceFile() === cell.file);
  const near = nearestName(name, [
    ...declared.map((symbol) => symbol.name),
    ...Object.keys(cell.variables).reverse(),
    "Math",
    "console",
  ]);
  const text = `Cannot find name '${name}'.`;
  const isDotted = ts.isPropertyAccessExpression(parent) && ts.isCallExpression(parent.parent);
  // `prop.table(x)` is a function of R's, not a misspelt one of ours.
  if (near && name.length > 2 && !(isDotted && Object.hasOwn(library, near) && near !== "plot"))
    return cell.advise(node, `${text} Did you mean '${near}'?`, inPlace(near));
  const isCalled = ts.isCallExpression(parent) && parent.expression === node;
  return cell.advise(node, `${text} ${isCalled ? "help() lists the functions" : "ls() lists your variables"}.`);
};

/** What a function of R or Python would be, when it is written as a member: `df.nrow()`, `model.coef`. */
function asFunction(access: ts.PropertyAccessExpression, cell: CheckedCell): Advice | undefined {
  const name = access.name.text;
  const call = ts.isCallExpression(access.parent) && access.parent.expression === access ? access.parent : undefined;
  const owner = access.expression.getText() === "plot" ? [] : [access.expression];
  const args = [...owner, ...(call?.arguments ?? [])].map((each) => each.getText()).join(", ");
  const text = `${access.expression.getText()} has no ${name}.`;
  if (call && Object.hasOwn(library, name) && !METHODS.has(name))
    return cell.advise(call, `${text} It is a function.`, `${name}(${args})`);
  const translation = METHODS.get(name) ?? FUNCTIONS.get(name);
  const code = ForeignCall.translate(translation, args, cell);
  if (typeof code === "object") return cell.advise(access, `${text} ${code.note}`);
  if (!code || code.includes(`${access.getText()}${call ? "(" : ""}`)) return undefined;
  const whole = call ?? access;
  const isOwner = code.startsWith("await ") && ts.isPropertyAccessExpression(whole.parent);
  return cell.advise(ts.isAwaitExpression(whole.parent) ? whole.parent : whole, text, isOwner ? `(${code})` : code);
}

/** The notebook's table that has most of the names in some code. */
function tableFor(code: string, cell: CheckedCell): string {
  const words = new Set(code.match(/\w+/g));
  const matches = (name: string): number =>
    columnNames({ name: cell.variables[name] }).filter((each) => words.has(each)).length;
  const tables = Object.keys(cell.variables).filter((name) => isTable(name, cell) && matches(name));
  return tables.sort((a, b) => matches(b) - matches(a))[0] ?? "table";
}

const unknownMember: Explain = (node, cell, fault) => {
  const access = node.parent;
  if (!ts.isPropertyAccessExpression(access)) return undefined;
  const [name, owner, type] = [node.getText(), access.expression, cell.typeOf(access.expression)];
  const text = fault.text.replace(/ (Did you mean|Do you need).*/, "");
  const members = cell.checker
    .getApparentType(type)
    .getProperties()
    .filter(
      ({ name, valueDeclaration: declaration }) =>
        /^[a-z]/i.test(name) &&
        !(declaration && ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier),
    )
    .map((member) => member.name);
  const isOwnColumn = columnNames({ owner: liveValue(owner, cell) }).includes(name);
  if (isNamed(type, "Raster") && isOwnColumn)
    return cell.advise(access, `${text} A band is chosen with select.`, `${owner.getText()}.select("${name}")`);
  if (isNamed(type, "Model") && name in KnnModel.prototype)
    return cell.advise(owner, `${text} Say which kind of model it is.`, `(${owner.getText()} as KnnModel)`);
  const holder = ["data", "table"].find(
    (member) => members.includes(member) && (name in DataFrame.prototype || (member === "data" && isOwnColumn)),
  );
  if (holder && !members.includes("predict"))
    return cell.advise(node, `${text} Its table is in ${holder}.`, `${holder}.${name}`);
  if (members.includes("fit") && /^(predict|accuracy|map|score|importance)/.test(name))
    return cell.advise(node, `${text} Fit the model first.`, `fit(${tableFor(owner.getText(), cell)}).${name}`);
  if (Object.hasOwn(OPTION_NAMES, name) && members.includes("fit") && members.includes(OPTION_NAMES[name]))
    return cell.advise(node, `${text} Did you mean '${OPTION_NAMES[name]}'?`, OPTION_NAMES[name]);
  const isKnownElsewhere = METHODS.has(name) || FUNCTIONS.has(name) || Object.hasOwn(library, name);
  const isSpelling = members.some((member) => member.toLowerCase() === name.replaceAll("_", "").toLowerCase());
  const translated = isKnownElsewhere && !isSpelling ? asFunction(access, cell) : undefined;
  if (translated) return translated;
  const near = cell.checker.isArrayType(type) && name === "append" ? "push" : nearestName(name, members);
  if (near) return cell.advise(node, `${text} Did you mean '${near}'?`, near);
  const isOurs = type
    .getSymbol()
    ?.declarations?.[0].getSourceFile()
    .fileName.match(/\/dist\/(dsl|kernel-ext)\//);
  return isOurs ? cell.advise(node, `${text} It has ${listOf(members, 40)}.`) : undefined;
};

/** `const accuracy = accuracy(preds)` is usual in R, and so is calling a function whose name a variable has taken. */
const hiddenFunction: Explain = (node, cell, { text }) => {
  const name = node.getText();
  const isCalled =
    ts.isCallExpression(node.parent) ||
    Object.hasOwn(Reflect.get(library, name) ?? {}, node.parent.getText().slice(name.length + 1));
  return Object.hasOwn(library, name) && isCalled
    ? cell.advise(
        node,
        `${text} Your variable hides standin's ${name}. The function is also called standin.${name}.`,
        `standin.${name}`,
      )
    : undefined;
};

const declaredFromItself: Explain = (node, cell) => {
  const declaration = ts.findAncestor(node, ts.isVariableDeclaration);
  const name = node.getText();
  if (declaration?.name.getText() !== name) return undefined;
  const text = `Here a declaration cannot use its own name. Choose a new name, or leave out const to change a variable that was declared with let.`;
  return cell.advise(declaration.name, text, `${name}2`);
};

const notAFunction: Explain = (node, cell) => {
  const call = node.parent.parent;
  const isEmptyCall = methodCall(call)?.method === node.getText() && !(call as ts.CallExpression).arguments.length;
  return isEmptyCall
    ? cell.advise(call, `${node.getText()} is a value, not a function, so it takes no brackets.`, node.parent.getText())
    : undefined;
};

/** `model.k(5)`, when the model is fitted already. */
const changeOfFitted: Explain = (node, cell) => {
  const whole = node.parent.parent;
  const model = methodCall(whole)?.receiver;
  const specification = model && cell.typeOf(model).getProperty("specification");
  if (!specification || !cell.checker.getTypeOfSymbol(specification).getProperty(node.getText())) return undefined;
  const [name, change] = [model.getText(), whole.getText().slice(model.getText().length)];
  const text = "A fitted model does not change. Change its specification, and fit that.";
  const isFittedNext = methodCall(whole.parent.parent)?.method === "fit";
  return cell.advise(whole, text, `${name}.specification${change}${isFittedNext ? "" : `.fit(${name}.data)`}`);
};

const notAList: Explain = (node, cell) =>
  isNamed(cell.typeOf(node), "Series")
    ? cell.advise(node, "A column's list of values is in values.", `${node.getText()}.values`)
    : isFrameNode(node, cell)
      ? cell.advise(node, ROWS.replace("df", node.getText()), `(${node.getText()}.toJSON() as any[])`)
      : undefined;

/** The compiler's error codes, and what to say instead. The first row with an answer is used. */
const ERRORS: readonly [codes: number[], explain: Explain][] = [
  [[2339, 2551, 2362, 2363, 2365, 2488, 2461, 2801], promise],
  [ARGUMENT_CODES, wrongArgument],
  [[2304, 2552, 18004], unknownName],
  [[2339, 2551], unknownMember],
  [[2349, 2448], hiddenFunction],
  [[2448], declaredFromItself],
  [[2349, 6234], notAFunction],
  [[2349, 6234, 2339], changeOfFitted],
  [[2488], notAList],
  [[2588], (node, cell, { text }) => cell.advise(node, `${text} Declare it with let, not const, if it is to change.`)],
  [[2348], (node, cell) => cell.advise(node, "A class is called with new.", `new ${node.getText()}`)],
];

/** Advice for each statement that is in R or Python. `isSuspect` says which to try. */
function translations(cell: CheckedCell, isSuspect: (start: number, end: number) => boolean): Advice[] {
  return statementRanges(cell.code).flatMap(([from, to]) => {
    const [start, end, text] = [from + cell.offset, to + cell.offset, cell.code.slice(from, to)];
    const found = isSuspect(start, end) ? translate(text, cell) : undefined;
    if (!found) return [];
    const lines = found.code?.split("\n");
    const shown = lines && lines.length > MOST_LINES_SHOWN ? lines.filter((line) => !text.includes(line)) : lines;
    // The line's other statements stay in it.
    const [before, after] = [/.*$/.exec(cell.code.slice(0, from))![0], /.*/.exec(cell.code.slice(to))![0]];
    return { start, end, text: found.says.join(" "), fix: shown && (before + shown.join("\n") + after).trim() };
  });
}

/** What to say of a cell that does not compile. A fault that no rule knows is given back as it is. */
export function explainFaults(faults: readonly Fault[], cell: CheckedCell): (Advice | Fault)[] {
  const isMalformed = (cell.file as { parseDiagnostics?: unknown[] }).parseDiagnostics?.length;
  const foreign = translations(
    cell,
    (start, end) => Boolean(isMalformed) || faults.some((fault) => start <= fault.start && fault.start <= end),
  );
  // After a syntax error, the compiler's other errors mean little.
  if (isMalformed && foreign.length) return foreign;
  const overlaps = (others: Advice[], { start, end }: Advice): boolean =>
    others.some((other) => start <= other.end && other.start <= end);
  const traps = findTraps(cell).filter(
    (trap) => (trap.isError || overlaps([...faults], trap)) && !overlaps(foreign, trap),
  );
  const isDeclaredByFix = (name: string): boolean => foreign.some(({ fix }) => fix?.includes(`const ${name} `));
  const others = faults.flatMap((fault) => {
    const node = nodeOf(fault, cell);
    if (overlaps([...foreign, ...traps], fault) || isDeclaredByFix(node.getText())) return [];
    for (const [codes, explain] of ERRORS) {
      const advice = codes.includes(fault.code) ? explain(node, cell, fault) : undefined;
      if (advice) return advice;
    }
    return fault;
  });
  const lineOf = ({ start }: Advice): number => cell.file.getLineAndCharacterOfPosition(start).line;
  const distinct = new Map(
    [...foreign, ...traps, ...others].map((advice) => [`${lineOf(advice)} ${advice.text}`, advice]),
  );
  return [...distinct.values()].sort((a, b) => a.start - b.start);
}

/**
 * Casts that let the compiler accept text where a library function wants one of its words, as in a loop over
 * `["raw", "gower"]`. They are for the type check only. Positions count in the cell's own code.
 */
export function wordCasts(faults: readonly Fault[], cell: CheckedCell): Edit[] {
  const calls = new Set(
    faults.filter(({ code }) => ARGUMENT_CODES.includes(code)).flatMap((fault) => callsAround(nodeOf(fault, cell))),
  );
  return [...calls].flatMap((call) => {
    const [fit] = fitsOf(call, cell);
    // The user's own functions have no check at run time.
    const isOwn = /__(tslab|prev)__/.test(fit?.signature.declaration?.getSourceFile().fileName ?? "");
    return (!fit || fit.fault || isOwn ? [] : fit.widened).flatMap((node) => {
      const opening = ts.isShorthandPropertyAssignment(node.parent) ? `${node.getText()}: (` : "(";
      return [
        { start: node.getStart() - cell.offset, text: opening },
        { start: node.end - cell.offset, text: ") as any" },
      ];
    });
  });
}

/** Why a method of a frame or column was not found when the cell ran. The compiler lets a frame have any member. */
export function explainMissingMethod(name: string, cell: CheckedCell): Advice | undefined {
  const call = cell.nodes.find((node) => methodCall(node)?.method === name) as ts.CallExpression | undefined;
  if (!call) return undefined;
  const access = call.expression as ts.PropertyAccessExpression;
  const type = isColumn(access.expression, cell)
    ? Series
    : isFrameNode(access.expression, cell)
      ? DataFrame
      : undefined;
  if (!type) return undefined;
  const members: string[] = [];
  for (const member in type.prototype) members.push(member);
  members.push(...Object.getOwnPropertyNames(type.prototype));
  const near = METHODS.has(name)
    ? undefined
    : nearestName(
        name,
        members.filter((member) => !member.startsWith("$")),
      );
  const meant = near && cell.advise(access.name, `Did you mean '${near}'?`, near);
  const isSame = near?.toLowerCase() === name.replaceAll("_", "").toLowerCase();
  const onValues =
    type === Series && name in Array.prototype
      ? cell.advise(access.name, "A column's list of values is in values.", `values.${name}`)
      : undefined;
  const others = cell.advise(
    access.name,
    type === Series
      ? "A column has mean, median, std, min, max, sum, unique and valueCounts. For more, use an expression in its table's mutate or summarise."
      : "A table has filter, mutate, select, arrange, summarise, count, distinct, groupBy, leftJoin, pivotWider and pivotLonger, among others.",
  );
  return (isSame ? meant : undefined) || (onValues ?? asFunction(access, cell)) || meant || others;
}
