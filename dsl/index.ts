export { AbortError, DataError, FileError, FormulaError, GridError, OptionError, StandinError } from "./common/errors";
export type { Label, RowId } from "./common/columns";
export type { Progress, WorkOptions } from "./common/work";
export { DataFrame, Series, concat, merge } from "./table/danfo";
