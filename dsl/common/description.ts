import type { Label } from "./columns";

export type TableCell = Label | null | undefined;

/** A small table to show. */
export interface TableBlock {
  kind: "table";
  title?: string;
  /** Heads the column of row names. */
  corner?: string;
  columns: readonly string[];
  /** A name for each row. */
  index: readonly Label[];
  rows: readonly (readonly TableCell[])[];
  /** Its text is figures that are already rounded, and lines up as numbers do. */
  rounded?: boolean;
  /** Its columns are named as a result's properties are, which a report puts into words. */
  hasFigures?: boolean;
  /** For each cell, what follows it in smaller type, such as its interval. */
  remarks?: readonly (readonly (string | undefined)[])[];
  /** It may be long. HTML shows it whole, to be searched and sorted, and plain text shows its first rows. */
  searchable?: {
    /** What a row is. */
    noun: string;
    /** Whether its rows are linked to the zones of a map viewer. */
    areZones?: boolean;
    /** The number by which each cell is sorted, or `NaN` to come last. */
    sortKeys: readonly (readonly number[])[];
  };
  /** Rows were left out before this position. */
  rowGap?: number;
  /** Columns were left out before this position. */
  columnGap?: number;
  footer?: string;
}

export type Block =
  | TableBlock
  | { kind: "facts"; title?: string; facts: readonly (readonly [name: string, value: TableCell])[] }
  | { kind: "note"; text: string }
  /** Paragraphs that are the result itself, where a note only qualifies one. */
  | {
      kind: "prose";
      title?: string;
      paragraphs: readonly string[];
      /** How much it should stand out. Default: as ordinary text. */
      severity?: "serious" | "warning" | "note";
      /** On a screen, only its title shows until that is clicked. */
      isFolded?: boolean;
    };

/** What a result says of itself. The library prints it as plain text, and the kernel also draws it as HTML. */
export interface Description {
  title: string;
  blocks: readonly Block[];
  /** The positions of the blocks that start two columns, where there is room. Earlier blocks span both. */
  columns?: readonly [first: number, second: number];
}
