// The one door to Danfo. "#danfo" is the bundle that the build makes of danfojs-node, so patching it here changes
// nobody else's copy. Its wrong answers are corrected in danfo-fixes/.
import { DataFrame, Series } from "#danfo";
import { descriptionText } from "../common/description-text";
import { dtypeOf } from "./cells";
import { frameBlock, frameContents } from "./describe-frame";
import { heldData, keepLevelOrder } from "./held-columns";
import "./danfo-fixes/append";
import "./danfo-fixes/arithmetic";
import "./danfo-fixes/cells";
import "./danfo-fixes/dates";
import "./danfo-fixes/groups";
import { framePrototype, mend, seriesPrototype } from "./danfo-fixes/parts";
import { forgetConversion } from "./danfo-fixes/properties";
import "./danfo-fixes/rows";
// Last, as it wraps the corrected methods.
import "./danfo-fixes/keep-units";

export { DataFrame, Series } from "#danfo";
export { concat } from "./danfo-fixes/concat";
export { merge } from "./danfo-fixes/merge";

for (const [type, prototype] of [
  [DataFrame, framePrototype],
  [Series, seriesPrototype],
]) {
  Object.defineProperty(prototype, Symbol.for("nodejs.util.inspect.custom"), {
    configurable: true,
    value(this: DataFrame | Series): string {
      return descriptionText({ title: "", blocks: [frameBlock(this)] });
    },
  });
  Object.defineProperty(type, Symbol.hasInstance, {
    configurable: true,
    value(this: typeof DataFrame, value: object): boolean {
      return Object.prototype.isPrototypeOf.call(this === type ? prototype : this.prototype, value);
    },
  });
}

// Danfo's concat appends to the lists that this getter gives it, which would corrupt the first frame.
Object.defineProperty(framePrototype, "getColumnData", {
  configurable: true,
  get(this: DataFrame): unknown[][] {
    const { names, cells } = frameContents(this);
    return names.map((_, column) => cells(column));
  },
});

// A frame that holds columns tells its shape, and gives a column, without building its rows.
Object.defineProperty(framePrototype, "shape", {
  configurable: true,
  get(this: DataFrame): number[] {
    const held = heldData.get(this);
    return held
      ? [held.rowCount, held.columns.length]
      : Reflect.get(Object.getPrototypeOf(framePrototype), "shape", this);
  },
});

mend(framePrototype, "$getColumnData", (frame: DataFrame, original, name: string, asSeries: boolean = true) => {
  forgetConversion();
  const at = frame.columns.indexOf(name);
  if (!heldData.has(frame) || at < 0) {
    if (!asSeries) return original(name, false);
    // Danfo's Series shares the frame's own list, which sorting its values would put in the wrong rows.
    const series: Series = original(name);
    const copy = keepLevelOrder(series.values, series.values.slice());
    return Object.assign(series, { $data: copy, $dataIncolumnFormat: copy });
  }
  const { ids, cells } = frameContents(frame);
  const values = cells(at);
  if (!asSeries) return values;
  return new Series(values, {
    columns: [name],
    index: [...ids],
    dtypes: [dtypeOf(values)],
    config: { ...frame.config } as object,
  });
});

const ESSENTIAL = new Set([
  "values",
  "index",
  "columns",
  "shape",
  "dtypes",
  "config",
  "tensor",
  "ndim",
  "axis",
  "getColumnData",
]);

// Danfo gives a frame a property for each column, hiding whatever had that name. Here a column named like something
// essential gets no property, and is reached with `column(name)`. One named like a method, such as `count`, is both.
framePrototype.$setInternalColumnDataProperty = function (this: DataFrame, added?: string): void {
  for (const name of added ? [added] : this.columns.map(String)) {
    if (ESSENTIAL.has(name) || name in Object.prototype || Object.hasOwn(this, name)) continue;
    if (name.startsWith("$") && name in this) continue;
    const column = (): Series => framePrototype.$getColumnData.call(this, name);
    const method: unknown = Object.getOwnPropertyDescriptor(framePrototype, name)?.value;
    Object.defineProperty(this, name, {
      get: () => (typeof method === "function" ? Object.setPrototypeOf(method.bind(this), column()) : column()),
      set: (values: unknown) => framePrototype.$setColumnData.call(this, name, values),
    });
  }
};
