import type { Columns } from "../../common/columns";

/**
 * Which training rows may be a query's neighbours. It is plain data, for worker threads. Each query brings its own
 * class and then its coordinates, as columns after its predictors.
 */
export interface Restriction {
  /** Only the rows of the query's class. Classes are whole numbers from 0. */
  classes?: Float64Array;
  /** Only the rows whose location is no further than `distance` from the query's, in a straight line. */
  reach?: { places: Columns; distance: number };
}

/** The training rows' own class and coordinates, as a query brings them. */
export function restrictingColumns({ classes, reach }: Restriction = {}): Columns {
  return [...(classes ? [classes] : []), ...(reach?.places ?? [])];
}
