import { Described } from "../common/described";
import type { Description } from "../common/description";
import { counted } from "../common/wording";
import type { DataFrame } from "./danfo";
import { frameBlock } from "./describe-frame";
import { frameOf } from "./frame";
import { toTable, type TableInput } from "./table";

/** A table whose rows have places on the ground. It is accepted wherever a table is. */
export class Points extends Described {
  readonly x: readonly number[];
  readonly y: readonly number[];

  /** @internal */
  constructor(
    readonly data: DataFrame,
    x: ArrayLike<number>,
    y: ArrayLike<number>,
    readonly crs: string | null,
  ) {
    super();
    this.x = Array.from(x);
    this.y = Array.from(y);
  }

  get length(): number {
    return this.x.length;
  }

  /** @internal */
  describe(): Description {
    return { title: counted(this.length, "point"), blocks: [frameBlock(this.data)] };
  }
}

export function points(
  input: TableInput,
  { x = "x", y = "y", crs }: { x?: string; y?: string; crs?: string } = {},
): Points {
  const table = toTable(input, "points");
  return new Points(frameOf(table), table.column(x).values, table.column(y).values, crs ?? null);
}
