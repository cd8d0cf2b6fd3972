import "./methods";

export { cor, type CorOptions } from "./cor";
export { crosstab, type CrosstabOptions } from "./crosstab";
export { quantile } from "./quantile";
export { spatialJoin, type SpatialJoinOptions } from "./spatial-join";
export { summary } from "./summary";
export type { ColumnInput } from "./variables";
