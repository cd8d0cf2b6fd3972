// A raster's `mutate`. Its expressions are checked here, and become one step of the recipe.
import { labelFinder, labelText, type Column, type Label } from "../common/columns";
import { OptionError } from "../common/errors";
import { quote, suggestion } from "../common/wording";
import { checkVariable } from "../expression/check";
import type { TypedExpression } from "../expression/evaluate";
import { FUNCTIONS } from "../expression/functions";
import { isLogical, numberIn } from "../expression/labels";
import { COMPARISONS } from "../expression/parse";
import { errorAt, mapNodes, nodesIn, type Node } from "../expression/syntax";
import { definitionsIn, splitDefinitions } from "../table/verbs/definitions";
import { CONSTANTS, naming, Scope, type Item } from "../table/verbs/scope";
import { wholeNumberType, type Band } from "./band";
import { holdsLabels, legendFor, repeatsLabels } from "./legend";
import { derive } from "./operation";
import type { Raster } from "./raster";
import { evaluatorOf, expressionOp, type BandExpression } from "./recipe/expression-op";
import { selectBands } from "./recipe/recipe";
import type * as RasterModule from "./raster";

/** Before a band's name, it asks for the stored values in place of the labels. No typed name can hold it. */
const STORED = "\0";
const NO_ROWS: Column = { values: new Float64Array(0) };

export function mutateRaster(input: Raster, args: unknown[]): Raster {
  const [given, values] = splitDefinitions(args);
  const scope = new Scope(
    "mutate",
    { names: input.bands, columns: input.bands.map(() => NO_ROWS), rowCount: 0 },
    values,
  );
  const plan = new Plan(input);
  naming("mutate", () => {
    for (const { name, item, value } of definitionsIn(given, scope, `{ ndvi: "(nir - red) / (nir + red)" }`)) {
      if (value === null) {
        scope.columns.delete(plan.remove(name));
        continue;
      }
      if (!item && typeof value !== "number")
        throw new OptionError(
          `mutate: ${quote(name)} must be an expression as text, not ${quote(value)}. For a function, use calc; to add another raster, stack.`,
        );
      const constant: Item = {
        text: String(value),
        node: { kind: "constant", value: Number(value), start: 0, end: 0 },
      };
      plan.add(name, bind(item ?? constant, scope, plan.raster(), values));
      scope.columns.set(name, NO_ROWS);
    }
  });
  scope.refuseUnusedValues([]);
  return plan.raster();
}

/** The bands so far. Each is a slot: one of the input's bands, or the result of an expression. */
class Plan {
  private readonly slotsByName: Map<string, number>;
  private readonly slots: Band[];
  private readonly expressions: BandExpression[] = [];

  constructor(private readonly input: Raster) {
    this.slotsByName = new Map(input.bands.map((name, slot) => [name, slot]));
    this.slots = [...input.bandInfo];
  }

  /** Gives the band's own spelling of the name. */
  remove(name: string): string {
    const raster = this.raster();
    const found = raster.bands[raster.bandIndex(name, "mutate")];
    if (raster.bands.length === 1) throw new OptionError(`mutate: removing ${quote(found)} would leave no band.`);
    this.slotsByName.delete(found);
    return found;
  }

  add(name: string, bound: TypedExpression): void {
    const sources = bound.columns.map((column) => {
      const slot = this.slotsByName.get(column.replace(STORED, ""))!;
      return { slot, legend: column.startsWith(STORED) ? undefined : this.slots[slot].levels };
    });
    if (bound.root.kind === "name") return void this.slotsByName.set(name, sources[0].slot);
    const band = bandOf({ bound, sources }, this.slots);
    const codes = band.levels && new Map([...band.levels].map(([value, label]) => [label, value]));
    this.expressions.push({ bound, sources, codes });
    this.slotsByName.set(name, this.slots.push({ ...band, name }) - 1);
  }

  raster(): Raster {
    const { input, slots, slotsByName } = this;
    const channels = [...input.recipe.channels, ...(this.expressions.length ? this.results().recipe.channels : [])];
    const chosen = selectBands({ grid: input.grid, bands: slots, channels }, [...slotsByName.values()]);
    return new (require("./raster") as typeof RasterModule).Raster(chosen).rename([...slotsByName.keys()]);
  }

  /** The step depends only on the bands that it uses, as another may be tied to the main thread. */
  private results(): Raster {
    const first = this.input.bands.length;
    const used = new Set(
      this.expressions.flatMap(({ sources }) => sources.map(({ slot }) => slot).filter((slot) => slot < first)),
    );
    const read = used.size ? [...used] : [0];
    const moved = (slot: number): number => (slot < first ? read.indexOf(slot) : slot - first + read.length);
    const expressions = this.expressions.map((each) => ({
      ...each,
      sources: each.sources.map(({ slot, legend }) => ({ slot: moved(slot), legend })),
    }));
    const cost = 0.01 + 0.004 * expressions.flatMap(({ bound }) => nodesIn(bound.root)).length;
    return derive(expressionOp, expressions, [this.input.select(read)], {
      bands: this.slots.slice(first),
      cost,
      pixelwise: true,
    });
  }
}

function bind({ text, node }: Item, scope: Scope, raster: Raster, values: object): TypedExpression {
  const named = mapNodes(node, (each) => {
    if (each.kind === "call" && Object.hasOwn(FUNCTIONS, each.name) && FUNCTIONS[each.name].kind) {
      const pairwise = ["min", "max"].includes(each.name)
        ? `To compare bands within a cell, write p${each.name}(). `
        : "";
      throw errorAt(
        text,
        each,
        `${each.name}() would need all the cells at once. ${pairwise}Take a band's figure from await summary(raster), and give it as your own value: mutate({ z: "x - m" }, { m }).`,
      );
    }
    if (each.kind !== "name" || Object.hasOwn(values, each.name) || Object.hasOwn(CONSTANTS, each.name))
      return undefined;
    const band = raster.findBand(each.name);
    if (band !== undefined) return { ...each, name: raster.bands[band] };
    throw errorAt(
      text,
      each,
      `no band ${quote(each.name)} in the raster. ${suggestion(each.name, raster.bands)} If it is your own variable, add { ${each.name} } as the last argument.`,
    );
  });
  const bound = scope.bind({ text, node: named });
  if (bound.columns.length) checkVariable(text, bound.root);
  const root = readingClasses(text, bound.root, raster);
  const columns = [...new Set(nodesIn(root).flatMap((each) => (each.kind === "name" ? each.name : [])))];
  return { expression: text, root, columns };
}

/** A band with a legend meets text by its labels, which must exist, and meets numbers by its stored values. */
function readingClasses(text: string, root: Node, raster: Raster): Node {
  const legendOf = (node: Node): Band | undefined =>
    raster.bandInfo.find((band) => node.kind === "name" && band.name === node.name && band.levels);
  const stored = (node: Node): Node => {
    const band = legendOf(node);
    const hasWords =
      band &&
      [...band.levels!.values()].some((label) => Number.isNaN(numberIn(label)) && !/^(TRUE|FALSE)$/.test(label));
    return hasWords ? ({ ...node, name: STORED + band.name } as Node) : node;
  };
  return mapNodes(root, (node) => {
    if (node.kind === "call" && /^as\.(numeric|integer)$/.test(node.name) && node.operands.some(legendOf))
      return { ...node, operands: node.operands.map(stored) };
    if (node.kind !== "chain" || ![...COMPARISONS, "%in%"].includes(node.operators[0].symbol)) return undefined;
    const at = node.operands.findIndex(legendOf);
    const others = at < 0 || node.operands.length > 2 ? [] : nodesIn(node.operands[1 - at]);
    if (!others.length || others.some((each) => each.kind === "name")) return undefined;
    const words = others.filter((each) => each.kind === "constant" && typeof each.value === "string");
    if (!words.length) return { ...node, operands: node.operands.map(stored) };
    const band = legendOf(node.operands[at])!;
    const labels = [...new Set(band.levels!.values())];
    const find = labelFinder(labels);
    for (const word of words)
      if (word.kind === "constant" && find(word.value) === undefined)
        throw errorAt(
          text,
          word,
          `${quote(band.name)} has no class ${quote(word.value)}. ${suggestion(String(word.value), labels)}`,
        );
    return undefined;
  });
}

/** A legend must be known before any cell is read. Two trial cells show the labels, and whether they vary with the data. */
function bandOf(expression: BandExpression, slots: readonly Band[]): Omit<Band, "name"> {
  const evaluate = evaluatorOf(expression);
  const [labels, others] = [1234.5, 76543].map(
    (trial) => evaluate(slots.map(({ levels }) => Float64Array.of(levels?.keys().next().value ?? trial))).levels,
  );
  if (!labels || !others) return { type: "float64" };
  if (isLogical({ ...NO_ROWS, levels: labels })) return { type: "uint8", range: [0, 1] };
  if (JSON.stringify(labels) === JSON.stringify(others))
    return legendOfLabels(
      labels,
      expression.sources.map(({ slot }) => slots[slot]),
    );
  if (labels.every((label) => typeof label === "number")) return { type: "float64", kind: "class" };
  const { expression: text, root } = expression.bound;
  throw errorAt(
    text,
    root,
    "this makes a label of every number in a band. Make classes of the numbers first, with cut().",
  );
}

/** An input's legend and colours are kept if it has all the labels. Else the labels count from 1, in their own order. */
function legendOfLabels(labels: readonly Label[], inputs: readonly Band[]): Omit<Band, "name"> {
  const texts = labels.map(labelText);
  const like = inputs.find((band) => {
    const known = new Set(band.levels?.values());
    return known.size === texts.length && !repeatsLabels(band) && texts.every((text) => known.has(text));
  });
  if (like)
    return {
      ...wholeNumberType([...like.levels!.keys()]),
      levels: like.levels,
      colors: like.colors,
      hasOwnValues: like.hasOwnValues,
    };
  const { band } = legendFor(labels);
  return holdsLabels({ ...band, name: "" })
    ? band
    : { ...band, levels: new Map(texts.map((text, at) => [at + 1, text])) };
}
