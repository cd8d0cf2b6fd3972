import { crsUnit, isGeographic } from "../../../dsl/crs/crs";
import type { Extent } from "../../../dsl/raster/grids";
import { axis } from "../marks";
import type { Panel } from "../picture";

function axisTitles(crs: string | null): [string, string] {
  if (isGeographic(crs)) return ["Longitude (°)", "Latitude (°)"];
  const unit = crsUnit(crs);
  if (!unit) return ["x", "y"];
  const name = unit.metres === 1 ? "m" : unit.name;
  return [`Easting (${name})`, `Northing (${name})`];
}

/** Axes in map coordinates, on which the ground has its true shape. */
export function mapAxes({ xmin, xmax, ymin, ymax }: Extent, crs: string | null): Omit<Panel, "traces"> {
  const [xTitle, yTitle] = axisTitles(crs);
  // Degrees of longitude shrink towards the poles.
  const latitude = isGeographic(crs) ? Math.min(85, Math.abs(ymin + ymax) / 2) : 0;
  const scaleRatio = 1 / Math.cos((latitude * Math.PI) / 180);
  const style = {
    exponentformat: "none",
    separatethousands: true,
    showgrid: false,
    mirror: true,
    tickfont: { size: 10 },
    ticklabeloverflow: "hide past domain",
  };
  return {
    x: axis(xTitle, { ...style, range: [xmin, xmax] }),
    y: axis(yTitle, { ...style, range: [ymin, ymax], tickangle: -90 }),
    aspect: (scaleRatio * (ymax - ymin)) / (xmax - xmin),
    scaleRatio,
    tickRoom: 72,
  };
}

export const PLACE_HOVER = "x %{x:,.9~r}, y %{y:,.9~r}";
