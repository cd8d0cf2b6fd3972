import type { Column } from "../../common/columns";
import { OptionError } from "../../common/errors";
import { keepHints } from "../../common/kinds";
import { quote } from "../../common/wording";
import { Evaluation, type TypedExpression } from "../../expression/evaluate";
import type { Evaluator } from "../../expression/evaluator";
import { FUNCTIONS } from "../../expression/functions";
import { firstRows, repeated, valuesAt } from "../../expression/groups";
import type { Node } from "../../expression/syntax";
import type { FrameData } from "../held-columns";
import { definitionsIn, splitDefinitions } from "./definitions";
import { Scope } from "./scope";

const EXAMPLE = `{ height: "mean(height)" }`;

/** Gives a value for each group. Within an aggregate a name is the table's column, and outside it a key or an earlier summary. */
class Summary extends Evaluation {
  private readonly rowByRow: Evaluation;

  constructor(
    bound: TypedExpression,
    scope: Scope,
    private readonly summaries: ReadonlyMap<string, Column>,
  ) {
    const context = { groups: () => scope.groups };
    super(bound, (name) => summaries.get(name)!, context);
    const source = (name: string): Column =>
      scope.columns.has(name) ? scope.column(name) : valuesAt(summaries.get(name)!, scope.groups.of);
    this.rowByRow = new Evaluation(bound, source, context);
  }

  override get rows(): Evaluator {
    return this.rowByRow;
  }

  override fromGroups(column: Column): Column {
    return column;
  }

  override column(node: Node = this.root, asLabels = false): Column {
    if (
      node.kind === "name"
        ? !this.summaries.has(node.name)
        : node.kind === "call" && FUNCTIONS[node.name].kind === "window"
    )
      this.fail(
        node,
        "this has a value for each row. Put it inside mean(), sum(), first() or the like, or use mutate.",
      );
    return super.column(node, asLabels);
  }
}

/** The keys of each group. */
export function groupKeys(scope: Scope): Map<string, Column> {
  const first = firstRows(scope.groups);
  return new Map(scope.keys.map((key) => [key, keepHints(scope.column(key), valuesAt(scope.column(key), first))]));
}

export function summarise(data: FrameData, args: unknown[]): FrameData {
  const [given, { by, ...values }] = splitDefinitions(args);
  const scope = new Scope("summarise", data, values).groupBy(by);
  const summaries = groupKeys(scope);
  const { count } = scope.groups;
  for (const { name, item, value } of definitionsIn(given, scope, EXAMPLE)) {
    if (!item)
      throw new OptionError(
        `summarise: ${quote(name)} must be an expression as text, as in ${EXAMPLE}, not ${quote(value)}.`,
      );
    if (scope.keys.includes(name))
      throw new OptionError(`summarise: ${quote(name)} names the groups. Give the summary another name.`);
    const names = [...new Set([...scope.names, ...summaries.keys()])];
    if (item.node.kind === "name" && !names.includes(item.node.name) && Object.hasOwn(FUNCTIONS, item.node.name)) {
      const call = `${item.node.name}(${item.node.name === "n" ? "" : name})`;
      throw new OptionError(`summarise: write the whole call, as in { ${name}: ${quote(call)} }.`);
    }
    summaries.set(name, repeated(new Summary(scope.bind(item, names), scope, summaries).column(), count));
  }
  scope.refuseUnusedValues(["by"]);
  // As in dplyr, a table that came grouped stays grouped by all its keys but the last.
  return {
    names: [...summaries.keys()],
    columns: [...summaries.values()],
    rowCount: count,
    groups: data.groups?.slice(0, -1),
  };
}
