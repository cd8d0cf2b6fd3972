// Danfo's members that compile, but do not give what they give in R or pandas.
import ts from "@tslab/typescript-for-tslab";
import { listOf, nearestName, quote } from "../../dsl/common/wording";
import { DataFrame } from "../../dsl/table/danfo";
import { isFrame } from "../../dsl/table/describe-frame";
import { groupNames } from "../../dsl/table/held-columns";
import { methodCall, type CheckedCell } from "./checked-cell";
import { isColumn, isFrameNode, liveValue } from "./columns";
import { camelCase } from "./source-text";
import { translate } from "./translate";
import type { Trap } from "./traps";

const AGGREGATES = /^(sum|mean|median|min|max|std|var)$/;

function isGrouped(node: ts.Node, cell: CheckedCell): boolean {
  const [live, call] = [liveValue(node, cell), methodCall(node)];
  if (isFrame(live)) return groupNames.has(live);
  return (
    !!call &&
    (call.method === "groupBy" ||
      (/^(filter|mutate|select|arrange)$/.test(call.method) && isGrouped(call.receiver, cell)))
  );
}

export function snakeCase(node: ts.Node, cell: CheckedCell): Trap | undefined {
  const call = methodCall(node);
  const isOurs = (name: string): boolean => name.includes("_") && camelCase(name) in DataFrame.prototype;
  if (!call || !isOurs(call.method) || !isFrameNode(call.receiver, cell)) return undefined;
  const { name } = (node as ts.CallExpression).expression as ts.PropertyAccessExpression;
  const advice = cell.advise(name, `Here ${call.method} is spelt ${camelCase(call.method)}.`, call.method);
  const fix = advice.fix!.replace(/(?<=\.)\w+(?=\()/g, (each) => (isOurs(each) ? camelCase(each) : each));
  return { ...advice, fix, isError: true };
}

export function figureForEachRow(node: ts.Node, cell: CheckedCell): Trap | undefined {
  const call = methodCall(node);
  if (
    !call ||
    (node as ts.CallExpression).arguments.length ||
    !(AGGREGATES.test(call.method) || call.method === "count")
  )
    return undefined;
  if (!isFrameNode(call.receiver, cell) || isGrouped(call.receiver, cell) || /group_?by\(/i.test(node.getText()))
    return undefined;
  const text = `A table's ${call.method}() gives a figure for each row, without this warning if it is given { axis: 1 }.`;
  const table = call.receiver.getText();
  return call.method === "count"
    ? cell.advise(node, `${text} The number of rows is nrow.`, `${table}.nrow`)
    : cell.advise(node, `${text} For each column, the axis is 0.`, `${table}.${call.method}({ axis: 0 })`);
}

export function groupsIgnored(node: ts.Node, cell: CheckedCell): Trap | undefined {
  const call = methodCall(node);
  const isSize = call?.method === "size";
  const access = call && !isSize ? call.receiver : call ? (node as ts.CallExpression).expression : undefined;
  if (!access || !(ts.isPropertyAccessExpression(access) || ts.isElementAccessExpression(access))) return undefined;
  const isDanfos = !isSize && methodCall(access.expression)?.method === "groupby";
  if (!isDanfos && !isGrouped(access.expression, cell)) return undefined;
  const [table, column] = [
    access.expression.getText().replace(".groupby(", ".groupBy("),
    /(\w+)["'\]]*$/.exec(access.getText())?.[1],
  ];
  if (isSize) return { ...cell.advise(node, "count gives the size of each group.", `${table}.count()`), isError: true };
  const name = { std: "sd", nunique: "n_distinct", nUnique: "n_distinct", count: "n" }[call!.method] ?? call!.method;
  if (!column || !(AGGREGATES.test(call!.method) || name !== call!.method)) return undefined;
  const summary = name === "n" ? `sum(!is.na(${column}))` : `${name}(${column}, na.rm = TRUE)`;
  const text = "A column knows nothing of its table's groups, so this would give one figure for all rows.";
  return { ...cell.advise(node, text, `${table}.summarise({ ${name}: "${summary}" })`), isError: true };
}

export function rowByPosition(node: ts.Node, cell: CheckedCell): Trap | undefined {
  if (!ts.isElementAccessExpression(node)) return undefined;
  const [owner, key] = [node.expression, node.argumentExpression];
  const isLocator = ts.isPropertyAccessExpression(owner) && /^i?loc$/.test(owner.name.text);
  if (isLocator && !ts.isNumericLiteral(key) && isFrameNode(owner.expression, cell)) {
    const text = `${owner.name.text} takes no square brackets. Rows are chosen with filter, and columns with select.`;
    return { ...cell.advise(node, text, translate(node.getText(), cell)?.code), isError: true };
  }
  if (!ts.isNumericLiteral(key)) return undefined;
  const frame = isLocator ? owner.expression : owner;
  const live = liveValue(frame, cell);
  if (isLocator && isColumn(frame, cell))
    return cell.advise(node, "A column's values count from 0.", `${frame.getText()}.values[${key.text}]`);
  if (isLocator ? !isFrameNode(frame, cell) : !isFrame(live) || key.text in live) return undefined;
  const text =
    "A number in brackets gives nothing of a table. slice chooses rows, which count from 0, and select chooses columns.";
  return cell.advise(node, text, `${frame.getText()}.slice(${key.text}, ${Number(key.text) + 1})`);
}

export function unknownColumn(node: ts.Node, cell: CheckedCell): Trap | undefined {
  const key = ts.isPropertyAccessExpression(node)
    ? node.name
    : ts.isElementAccessExpression(node) && ts.isStringLiteral(node.argumentExpression) && node.argumentExpression;
  const frame = key && liveValue((node as ts.AccessExpression).expression, cell);
  if (!key || !isFrame(frame) || key.text in frame || /^(nrow|ncol|length)$/.test(key.text)) return undefined;
  const { parent } = node;
  const isOwner = ts.isPropertyAccessExpression(parent) && !parent.questionDotToken;
  const isArgument = ts.isCallExpression(parent) && parent.expression !== node;
  // The cell may add the column itself, or test for it first.
  const mayBeMeant =
    /inplace|addColumn/.test(cell.code) ||
    cell.code.split(new RegExp(`\\b${key.text.replace(/\W/g, ".")}\\b`)).length > 2;
  if (mayBeMeant || !(isOwner || isArgument || ts.isExpressionStatement(parent))) return undefined;
  const columns = frame.columns.map(String);
  const others: Record<string, string> = {
    names: "columns",
    colnames: "columns",
    dim: "shape",
    nrows: "nrow",
    rows: "nrow",
    ncols: "ncol",
    rownames: "index",
  };
  const near = Object.hasOwn(others, key.text) ? others[key.text] : nearestName(key.text, columns);
  const text = `The table has no column ${quote(key.text)}. ${near ? `Did you mean ${quote(near)}?` : `It has ${listOf(columns, 30)}.`}`;
  return { ...cell.advise(key, text, near && (ts.isStringLiteral(key) ? quote(near) : near)), isError: isOwner };
}

export function keysOfTable(node: ts.Node, cell: CheckedCell): Trap | undefined {
  const [table] =
    ts.isCallExpression(node) && methodCall(node)?.method === "keys" && node.expression.getText() === "Object.keys"
      ? node.arguments
      : [];
  return table && isFrameNode(table, cell)
    ? cell.advise(
        node,
        "These are the names of the table's inner parts, not of its columns.",
        `${table.getText()}.columns`,
      )
    : undefined;
}

/** Danfo's `plot` draws into a web page. */
export function plotMethod(node: ts.Node, cell: CheckedCell): Trap | undefined {
  const call = methodCall(node);
  if (!call) return undefined;
  const inner =
    ts.isPropertyAccessExpression(call.receiver) && call.receiver.name.text === "plot"
      ? call.receiver.expression
      : undefined;
  const owner = call.method === "plot" ? call.receiver : inner;
  if (!owner || !(isFrameNode(owner, cell) || isColumn(owner, cell))) return undefined;
  const args = [owner, ...(node as ts.CallExpression).arguments].map((each) => each.getText()).join(", ");
  const [kindOption = "", kind = inner && call.method] = /kind: *["'](\w+)["'],? */.exec(args) ?? [];
  const fix = `plot${kind ? `.${kind}` : ""}(${args.replace(kindOption, "")})`;
  return { ...cell.advise(node, "plot is a function, which takes the table or column first.", fix), isError: true };
}
