export type { MapView } from "./map-view";
export type { ViewOptions } from "./options";
export { view } from "./view";
