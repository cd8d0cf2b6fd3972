import type { Grid, Window } from "../grid";
import { defineOperation, derive } from "../operation";
import type { Raster } from "../raster";
import { byBand } from "./bands";
import { gridOfWindow } from "./placement";

export const shiftOp = defineOperation<Pick<Window, "left" | "top">>(
  __filename,
  "shiftOp",
  ({ left, top }, [input]) =>
    (window) =>
      input.read({ ...window, left: window.left + left, top: window.top + top }),
);

/** A window of a raster, which may reach past its edges. Values are unchanged. */
export function shifted(raster: Raster, window: Window, grid: Grid = gridOfWindow(raster, window)): Raster {
  const params = { left: window.left, top: window.top };
  return byBand(raster, (band) => derive(shiftOp, params, [band], { grid, bands: band.bandInfo, cost: 0 }));
}
