export { simulateLandscape } from "./simulate-landscape";
export type { Landscape, LandscapeOptions } from "./simulate-landscape";
