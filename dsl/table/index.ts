export { DataFrame, Series, concat, merge } from "./danfo";
export { Points, points } from "./points";
export type { TableInput } from "./table";
