import { range } from "../common/columns";
import type { WorkOptions } from "../common/work";
import { legendFor } from "../raster/legend";
import { defineOperation, derive } from "../raster/operation";
import { materialize } from "../raster/pipeline/materialize";
import type { Raster } from "../raster/raster";
import type { StrataModel } from "./stratify";

type Centres = Pick<StrataModel, "centers" | "scale">;

export const clusterOp = defineOperation<Centres>(
  __filename,
  "clusterOp",
  ({ centers, scale }, [input]) =>
    async (window, tally) => {
      const bands = await input.read(window);
      const count = window.width * window.height;
      const cluster = new Float64Array(count).fill(NaN);
      const [least, distances] = [new Float64Array(count).fill(Infinity), new Float64Array(count)];
      centers.forEach((centre, stratum) => {
        distances.fill(0);
        bands.forEach((values, band) => {
          const [middle, weight] = [centre[band], 1 / scale[band]];
          for (let cell = 0; cell < count; cell++) {
            const gap = (values[cell] - middle) * weight;
            distances[cell] += gap * gap;
          }
        });
        // The distance of a cell with no data is NaN, which is never least.
        for (let cell = 0; cell < count; cell++)
          if (distances[cell] < least[cell]) {
            least[cell] = distances[cell];
            cluster[cell] = stratum + 1;
          }
      });
      const sizes = new Int32Array(centers.length + 1);
      for (let cell = 0; cell < count; cell++) sizes[cluster[cell] || 0]++;
      sizes.forEach((size, stratum) => tally(String(stratum), size));
      return [cluster];
    },
);

/** Labels every cell with its nearest centre, from 1, and counts the cells of each stratum. */
export async function mapClusters(
  raster: Raster,
  { centers, scale }: Centres,
  options: WorkOptions & { out?: string },
): Promise<{ clusterMap: Raster; cells: number[] }> {
  const strata = range(centers.length).map((stratum) => stratum + 1);
  let cells: number[] = [];
  const lazy = derive(clusterOp, { centers, scale }, [raster], {
    bands: [{ name: "cluster", ...legendFor(strata).band }],
    cost: 0.002 * centers.length * (scale.length + 2),
    report: (tallies) => (cells = strata.map((stratum) => tallies.get(String(stratum)) ?? 0)),
  });
  const clusterMap = await materialize(lazy, { ...options, task: "Labelling strata" });
  return { clusterMap, cells };
}
