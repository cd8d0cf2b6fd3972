// Code that compiles, but does not do what someone who knows R means by it.
import ts from "@tslab/typescript-for-tslab";
import { isFrame, isSeries } from "../../dsl/table/describe-frame";
import { isNamed, methodCall, withoutBrackets, type Advice, type CheckedCell } from "./checked-cell";
import {
  asExpression,
  columnAccess,
  initializerOf,
  isColumn,
  isFrameNode,
  liveValue,
  misusesColumn,
  withMethods,
} from "./columns";
import { bandOf, rasterOperator } from "./rasters";
import { withoutStrings } from "./source-text";
import {
  figureForEachRow,
  groupsIgnored,
  keysOfTable,
  plotMethod,
  rowByPosition,
  snakeCase,
  unknownColumn,
} from "./table-traps";
import { translate } from "./translate";

/** An error stops the cell. Code that could be meant gets a warning, and runs. */
export interface Trap extends Advice {
  isError?: boolean;
}

const { SyntaxKind: Kind } = ts;

const isOperation = (node: ts.Node, operator: ts.SyntaxKind): node is ts.BinaryExpression =>
  ts.isBinaryExpression(node) && node.operatorToken.kind === operator;

const isList = (node: ts.Node, cell: CheckedCell): boolean => {
  const type = cell.typeOf(node);
  return cell.checker.isArrayType(type) || cell.checker.isTupleType(type) || Boolean(columnOfValues(node, cell));
};

/** The column in `column.values`. */
const columnOfValues = (node: ts.Node, cell: CheckedCell): ts.Node | undefined =>
  ts.isPropertyAccessExpression(node) && node.name.text === "values" && isColumn(node.expression, cell)
    ? node.expression
    : undefined;

/** Whether a list holds numbers. A column that does not exist yet is taken to. */
function holdsNumbers(wrapped: ts.Node, cell: CheckedCell): boolean {
  const node = withoutBrackets(wrapped);
  const [type, live, call] = [cell.typeOf(node), liveValue(node, cell), methodCall(node)];
  if (cell.checker.isArrayType(type) && type.getNumberIndexType()!.flags & ts.TypeFlags.NumberLike) return true;
  if (Array.isArray(live)) return live.some((value) => typeof value === "number");
  if (isSeries(live)) return /^(int|float)/.test(live.dtype);
  const access = columnAccess(node, cell);
  const frame = access && liveValue(access.frame, cell);
  if (access) return !isFrame(frame) || /^(int|float)/.test(frame.dtypes[frame.columns.indexOf(access.name)]);
  const source =
    columnOfValues(node, cell) ??
    initializerOf(node, cell) ??
    (ts.isArrayLiteralExpression(node) ? node.elements.find(ts.isSpreadElement)?.expression : undefined) ??
    (ts.isNewExpression(node) && node.expression.getText() === "Set" ? node.arguments?.[0] : undefined) ??
    (call?.method === "from" &&
    call.receiver.getText() === "Array" &&
    (node as ts.CallExpression).arguments.length === 1
      ? (node as ts.CallExpression).arguments[0]
      : undefined) ??
    (call && /^(slice|filter|concat|unique|dropNa)$/.test(call.method) ? call.receiver : undefined);
  return source ? holdsNumbers(source, cell) : call?.method === "column" && isColumn(node, cell);
}

function arrowAssignment(node: ts.Node, cell: CheckedCell): Trap | undefined {
  const [, space] = (ts.isExpressionStatement(node) && /^[\w$.[\]"']+\s*<?<-(\s?)/.exec(node.getText())) || [];
  if (space === undefined) return undefined;
  const text = "In TypeScript, <- compares with a negative number and assigns nothing.";
  return {
    ...cell.advise(node, text, translate(node.getText(), cell)?.code ?? node.getText().replace(/\s*<-\s*/, " = ")),
    isError: Boolean(space),
  };
}

function columnOperator(node: ts.Node, cell: CheckedCell): Trap | undefined {
  if (ts.isParenthesizedExpression(node) || !misusesColumn(node, cell)) return undefined;
  const [methods, expression] = [withMethods(node, cell), asExpression(node, cell)];
  const isTest = ts.isBinaryExpression(node) && /[<>=&|]/.test(node.operatorToken.getText());
  const verb =
    expression &&
    `${expression.frame}.${isTest ? `filter(${expression.text})` : `mutate({ result: ${expression.text} })`}`;
  const operator = ts.isBinaryExpression(node)
    ? node.operatorToken.getText()
    : ts.isCallExpression(node)
      ? node.expression.getText()
      : node.getText()[0];
  const text = `${operator} works on single values, not on whole columns.`;
  const { parent } = node;
  const selects = ts.isElementAccessExpression(parent) || /^(query|filter)$/.test(methodCall(parent)?.method ?? "");
  if (verb && isTest && selects) return { ...cell.advise(parent, text, verb), isError: true };
  const example = verb ?? 'df.mutate({ result: "log(a) * b" })';
  const advice = methods
    ? cell.advise(
        node,
        verb ? `${text} To ${isTest ? "keep those rows" : "add a column"}, use ${verb}.` : text,
        methods,
      )
    : verb
      ? cell.advise(node, text, isTest ? verb : `${verb}.result`)
      : cell.advise(node, `${text} Use an expression, as in ${example}.`);
  return { ...advice, isError: true };
}

function caret(node: ts.Node, cell: CheckedCell): Trap | undefined {
  if (!isOperation(node, Kind.CaretToken)) return undefined;
  const statement = ts.findAncestor(node, (each) => ts.isStatement(each))!;
  const worksOnBits = /\b0[xb]|<<|>>|~|\^=|imul|charCodeAt|(?<![&|])[&|](?![&|])|\b\d+n\b/i.test(
    withoutStrings(statement.getText()),
  );
  if (worksOnBits) return undefined;
  const text = "^ is JavaScript's exclusive or, which gives no warning when written (a ^ b) | 0. A power is **.";
  return cell.advise(node, text, node.getText().replace(/\s*\^\s*/g, " ** "));
}

function textSort(node: ts.Node, cell: CheckedCell): Trap | undefined {
  const call = methodCall(node);
  if (
    !call ||
    !/^(sort|toSorted)$/.test(call.method) ||
    (node as ts.CallExpression).arguments.length ||
    !holdsNumbers(call.receiver, cell)
  )
    return undefined;
  // A copy, as sorting a column's own values would put them in the wrong rows.
  const list = columnOfValues(call.receiver, cell) ? `[...${call.receiver.getText()}]` : call.receiver.getText();
  return cell.advise(
    node,
    `${call.method}() orders numbers as text, so that 10 comes before 9.`,
    `${list}.${call.method}((a, b) => a - b)`,
  );
}

function loopOverPositions(node: ts.Node, cell: CheckedCell): Trap | undefined {
  if (!ts.isForInStatement(node)) return undefined;
  const [list, isSeriesLoop] = [node.expression.getText(), isColumn(node.expression, cell)];
  const name = /\w*$/.exec(node.initializer.getText())![0];
  const usesPositions = new RegExp(String.raw`\[\s*\+?${name}\s*\]|Number\(${name}\)`).test(node.statement.getText());
  if (
    !isSeriesLoop &&
    (!isList(node.expression, cell) || (usesPositions && !ts.isArrayLiteralExpression(node.expression)))
  )
    return undefined;
  const [start, end] = [node.getStart(), node.expression.end + 1];
  const fix = `for (const ${name} of ${list}${isSeriesLoop ? ".values" : ""})`;
  const text = 'for...in gives the positions "0", "1", "2", not the values.';
  return { start, end, text, fix: fix + /.*/.exec(cell.file.text.slice(end))![0] };
}

function positionTest(node: ts.Node, cell: CheckedCell): Trap | undefined {
  if (!isOperation(node, Kind.InKeyword) || !ts.isArrayLiteralExpression(node.right)) return undefined;
  return cell.advise(
    node,
    "in looks among a list's positions, not its values.",
    `${node.right.getText()}.includes(${node.left.getText()})`,
  );
}

function negativePosition(node: ts.Node, cell: CheckedCell): Trap | undefined {
  if (
    !ts.isElementAccessExpression(node) ||
    !/^-\d+$/.test(node.argumentExpression.getText()) ||
    !isList(node.expression, cell)
  )
    return undefined;
  const text =
    "A negative position gives undefined. at() counts from the end, and slice(1) leaves out the first value.";
  return cell.advise(node, text, `${node.expression.getText()}.at(${node.argumentExpression.getText()})`);
}

function backslashPath(node: ts.Node, cell: CheckedCell): Trap | undefined {
  if (!(ts.isStringLiteralLike(node) || ts.isTemplateExpression(node)) || ts.isTaggedTemplateExpression(node.parent))
    return undefined;
  const path = node.getText().slice(1, -1);
  if (!/\\[^"'`]/.test(path.replaceAll("\\\\", ""))) return undefined;
  const isFile =
    /^([A-Za-z]:|\.{0,2}|[\w-]+)(\\+[^\\:,]+)+\.(tiff?|vrt|img|csv|tsv|txt|xlsx?|shp|gpkg|geojson|json|dbf|zip|png|svg|html|model)$/i.test(
      path,
    ) && !/^\\n|\.\w+\\n/.test(path);
  // "A:\n" and "k:\t5" are ordinary text.
  const isOnDrive = /^[A-Za-z]:\\([^nt]|[nt][a-z]+\\[a-z]{2}|[nt][a-z]{2,}$)/.test(path);
  if (!isFile && !isOnDrive) return undefined;
  const advice = cell.advise(
    node,
    "In quotes, a backslash starts a special character, such as \\n for a new line. Forward slashes work on Windows too.",
    node.getText().replace(/\\+/g, "/"),
  );
  return { ...advice, isError: isFile && /^\w:/.test(path) };
}

/** The remedy for a promise that is used as its value. */
export function missingAwait(node: ts.Node, cell: CheckedCell): Advice | undefined {
  const canBePromise = ts.isIdentifier(node) || ts.isCallExpression(node) || ts.isPropertyAccessExpression(node);
  if (!canBePromise || !isNamed(cell.typeOf(node), "Promise")) return undefined;
  const [name, initializer] = [node.getText(), initializerOf(node, cell)];
  const text = `${ts.isCallExpression(node) ? `${node.expression.getText()}() gives` : `${name} is`} a promise of a value that is not ready yet, so add await.`;
  if (initializer) return cell.advise(initializer, text, `await ${initializer.getText()}`);
  const isOwner = ts.isPropertyAccessExpression(node.parent) || ts.isElementAccessExpression(node.parent);
  return cell.advise(node, text, isOwner ? `(await ${name})` : `await ${name}`);
}

function promiseAsValue(node: ts.Node, cell: CheckedCell): Trap | undefined {
  const { parent } = node;
  const isUsed =
    ts.isTemplateSpan(parent) ||
    isOperation(parent, Kind.PlusToken) ||
    (ts.isElementAccessExpression(parent) && parent.expression === node) ||
    (ts.isCallExpression(parent) && parent.expression !== node && parent.expression.getText() === "console.log");
  return isUsed ? missingAwait(node, cell) : undefined;
}

function bandByName(node: ts.Node, cell: CheckedCell): Trap | undefined {
  if (!ts.isElementAccessExpression(node) || !ts.isLiteralExpression(node.argumentExpression)) return undefined;
  const [owner, key] = [node.expression, node.argumentExpression];
  const type = cell.typeOf(owner);
  if (type.getProperty(key.text)) return undefined;
  const [name, isPosition] = [owner.getText(), ts.isNumericLiteral(key)];
  if (isNamed(type, "Raster"))
    return cell.advise(
      node,
      "Square brackets do not work on a raster. Choose bands with select.",
      `${name}.select(${JSON.stringify(bandOf(node, cell)?.name) ?? key.getText()})`,
    );
  if (!isPosition && (isNamed(type, "Points") || isNamed(type, "Polygons")))
    return cell.advise(node, "Points and polygons keep their columns in data.", `${name}.data[${key.getText()}]`);
  if (isPosition && isColumn(owner, cell) && !isFrameNode(owner, cell))
    return cell.advise(
      node,
      "Square brackets do not work on a column. Use its values, which count from 0.",
      `${name}.values[${key.text}]`,
    );
  return undefined;
}

function lengthOfTable(node: ts.Node, cell: CheckedCell): Trap | undefined {
  if (!ts.isPropertyAccessExpression(node) || node.name.text !== "length" || columnAccess(node, cell)) return undefined;
  const owner = node.expression;
  const size = isFrameNode(owner, cell) ? "nrow" : isColumn(owner, cell) && "size";
  return size
    ? cell.advise(node, "A table or column has no length, so this is undefined.", `${owner.getText()}.${size}`)
    : undefined;
}

function columnForName(node: ts.Node, cell: CheckedCell): Trap | undefined {
  const call =
    ts.isPropertyAssignment(node) && /^(x|y|color|facet)$/.test(node.name.getText()) ? node.parent.parent : undefined;
  if (
    !call ||
    !ts.isCallExpression(call) ||
    !/^plot\b/.test(call.expression.getText()) ||
    call.arguments[0] === node.parent
  )
    return undefined;
  const { initializer } = node as ts.PropertyAssignment;
  const name = columnAccess(initializer, cell)?.name;
  return name ? cell.advise(initializer, "A chart takes the name of a column.", JSON.stringify(name)) : undefined;
}

function descriptionForSummary(node: ts.Node, cell: CheckedCell): Trap | undefined {
  const call = methodCall(node);
  const user = ts.isAwaitExpression(node.parent) ? node.parent.parent : node.parent;
  if (call?.method !== "summary" || !ts.isExpressionStatement(user)) return undefined;
  if (!["Raster", "Points", "Polygons"].some((name) => isNamed(cell.typeOf(call.receiver), name))) return undefined;
  const text = "This method gives the description as text. The function summary gives the minimum, mean and quartiles.";
  return cell.advise(node, text, `summary(${call.receiver.getText()})`);
}

function predictedFirst(node: ts.Node, cell: CheckedCell): Trap | undefined {
  if (
    !ts.isCallExpression(node) ||
    !ts.isIdentifier(node.expression) ||
    !/^(accuracy|agreement)$/.test(node.expression.text)
  )
    return undefined;
  const [first, second, ...rest] = node.arguments;
  const isPredicted = (part: ts.Node): boolean =>
    /\.predict(Independent)?\(|(^|\.)pred(s|icted|ictions?)?\b/.test((initializerOf(part, cell) ?? part).getText());
  if (!second || ts.isObjectLiteralExpression(second) || !isPredicted(first) || isPredicted(second)) return undefined;
  if (cell.typeOf(second).getProperty("transform") || /Options$/.test(cell.checker.typeToString(cell.typeOf(second))))
    return undefined;
  const text =
    "The observed values come first, and then the predicted. The other order changes R² and the sign of the bias.";
  return cell.advise(
    node,
    text,
    `${node.expression.text}(${[second, first, ...rest].map((each) => each.getText()).join(", ")})`,
  );
}

function methodNotCalled(node: ts.Node, cell: CheckedCell): Trap | undefined {
  if (!ts.isPropertyAccessExpression(node) || !ts.isExpressionStatement(node.parent)) return undefined;
  const isMethod =
    (cell.checker.getSymbolAtLocation(node)?.flags ?? 0) & ts.SymbolFlags.Method ||
    (/^(mean|median|min|max|sum|std|var|unique|describe|head)$/.test(node.name.text) &&
      isColumn(node.expression, cell));
  const value = liveValue(node.expression, cell);
  // A column hides a method of its name.
  if (!isMethod || !(cell.typeOf(node.expression).getProperty("toMarkdown") || isColumn(node.expression, cell)))
    return undefined;
  if (isFrameNode(node.expression, cell) && (!isFrame(value) || value.columns.includes(node.name.text)))
    return undefined;
  return cell.advise(node, `${node.name.text} is a method, which needs brackets to run.`, `${node.getText()}()`);
}

const stopping =
  (find: (node: ts.Node, cell: CheckedCell) => Advice | undefined) =>
  (node: ts.Node, cell: CheckedCell): Trap | undefined => {
    const advice = find(node, cell);
    return advice && { ...advice, isError: true };
  };

/** Each is tried on every node of every cell, so it must look at the syntax before it asks for a type. */
const TRAPS: readonly ((node: ts.Node, cell: CheckedCell) => Trap | undefined)[] = [
  arrowAssignment, // x <- 5
  columnOperator, // df.a * df.b, Math.log(df.a), a.eq(1) && b.ge(5)
  stopping(rasterOperator), // dem * 3.28, image[4] - image[3]
  caret, // d^2
  textSort, // [10, 9].sort()
  loopOverPositions, // for (const k in [1, 3, 5])
  positionTest, // k in [1, 3, 5]
  negativePosition, // list[-1]
  backslashPath, // "D:\new\tile.tif"
  promiseAsValue, // `${readTable(path)}`
  bandByName, // image["red"]
  lengthOfTable, // df.length
  columnForName, // plot(df, { x: df.DIA })
  snakeCase, // df.group_by("a")
  figureForEachRow, // df.mean()
  groupsIgnored, // df.groupBy("a").b.mean()
  rowByPosition, // df[0], df.iloc[0]
  unknownColumn, // df.dia.mean()
  keysOfTable, // Object.keys(df)
  predictedFirst, // accuracy(model.predict(test), test)
  methodNotCalled, // model.importance
  plotMethod, // df.plot.scatter(...)
  descriptionForSummary, // image.summary()
];

/** The traps in a cell. Where one holds another, only the outer one is given. */
export function findTraps(cell: CheckedCell): Trap[] {
  const found: Trap[] = [];
  for (const node of cell.nodes)
    for (const find of TRAPS) {
      if (found.some(({ start, end }) => start <= node.getStart() && node.end <= end)) break;
      const trap = find(node, cell);
      if (trap) found.push(trap);
    }
  return found;
}
