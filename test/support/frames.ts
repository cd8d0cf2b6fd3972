import { Random } from "../../dsl/common/random";
import { createRaster } from "../../dsl/raster/create-raster";

/** A column's values as a plain list. */
export const column = (frame, name) => frame.values.map((row) => row[frame.columns.indexOf(name)]);

/** The value in a row, by its index, and a column. */
export const cell = (frame, id, name) => column(frame, name)[frame.index.indexOf(id)];

/** Simulated plots: `y`, `z` and `kind` depend on `a` and `b`, and nothing on `c`, `soil` or `noise`. */
export function simulatedPlots(count = 80, seed = 1) {
  const random = new Random(seed);
  return Array.from({ length: count }, (_, row) => {
    const [a, b, c] = [10 * random.next(), 100 + 30 * random.normal(), random.normal()];
    const y = 20 + 3 * a + b / 10 + random.normal();
    const z = 1 + (10 - a) ** 2 / 5 + random.next();
    const kind = a < 3 ? "fir" : b > 100 ? "oak" : "pine";
    const soil = ["clay", "loam", "sand"][random.below(3)];
    return { site: 100 + 3 * row, a, b, c, soil, y, z, kind, noise: random.normal() };
  });
}

export const GRID = { transform: [500000, 30, 0, 6200000, 0, -30], crs: "EPSG:32613" };

/** A raster one pixel high. */
export function stripOf(bands) {
  const [first] = Object.values(bands);
  return createRaster({ ...GRID, width: (first.values?.length ? first.values : first).length, height: 1, bands });
}

/** A band's pixels as numbers or, where it has a legend, as labels. */
export async function pixels(raster, band = 0) {
  const levels = raster.levels(band);
  return Array.from(await raster.values(band), (value) => (levels.size ? (levels.get(value) ?? null) : value));
}
