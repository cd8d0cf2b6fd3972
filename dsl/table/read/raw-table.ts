import type { RowId } from "../../common/columns";
import { FileError } from "../../common/errors";
import type { Domain } from "../../common/kinds";
import type { Cell } from "../cells";
import { withoutInvisibles } from "./invisible";
import type { ScannedColumn } from "./scanned-column";

/** A column as a file holds it, before its type is settled. An empty name is none. */
export interface RawColumn {
  name: string;
  cells: Cell[];
  /** The format declares that this is text, so digits in it stay text. */
  isText?: boolean;
  /** The codes that its labels stand for. */
  domain?: Domain;
  /** Of a large text file, whose `cells` are made only if they are asked for. */
  scanned?: ScannedColumn;
}

/** What every format's reader gives. */
export interface RawTable {
  columns: RawColumn[];
  rowCount: number;
  /** IDs that the format keeps apart from the columns. */
  ids?: RowId[];
  /** For delimited text: the separator, which hints at the decimal mark. */
  separator?: string;
  /** For formats of points: their coordinates, and their CRS as the file spells it. */
  places?: { x: number[]; y: number[]; crs: string | null };
}

/** The error for a file whose contents cannot be read. */
export function unreadable(file: string, cause: string): FileError {
  return new FileError(`Cannot read "${file}": ${cause}`);
}

/** Text without the differences that nobody can see, so that labels that look alike are one class. Empty is `null`. */
export function tidyText(text: string): string | null {
  const isPlain = /^[ -~]*$/.test(text);
  return (isPlain ? text : withoutInvisibles(text).replaceAll("\xa0", " ").normalize()).trim() || null;
}

/** A layer of a file that can hold several. */
export interface RawLayer extends RawTable {
  /** Each row's GeoJSON geometry, or `null`. */
  geometries: unknown[];
  /** As the file spells it. */
  crs: string | null;
  /** The file names no CRS, and `crs` holds only if the coordinates can be degrees. */
  isCrsAssumed?: boolean;
  /** The layer has no place for geometries. */
  isTable?: boolean;
  /** Which rings are holes was guessed from the way that they run, as a Shapefile does not say. */
  hasLooseRings?: boolean;
}
