export {
  estimateZones,
  type ModelZoneOptions,
  type TableZoneOptions,
  type MapZoneOptions,
  type YearlyZoneOptions,
  type ZoneEstimateOptions,
} from "./estimate-zones";
export type { DesignOptions } from "../design/options";
export type { ZoneTables } from "./from-tables";
export type { TreeListOptions } from "./tree-list";
export type { YearlyEstimates } from "./yearly-estimates";
export type { ZoneEstimates } from "./zone-estimates";
export type { ZoneEstimator } from "./zone-means";
export type { AreaEstimate } from "./area/area-estimate";
export { estimateArea, type AreaCounts, type AreaOptions } from "./area/estimate-area";
