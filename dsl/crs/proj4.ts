import type proj4 from "proj4";

/** proj4, loaded on first use: most work never reprojects. */
export function loadProj4(): typeof proj4 {
  return require("proj4") as typeof proj4;
}
