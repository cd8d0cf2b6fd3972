// GeoTIFF in to GeoTIFF out, on the Oregon plots. Each peer copies the type, tiles and compression of our output.
import fs from "node:fs";
import path from "node:path";
import {
  type Bench,
  compared,
  costing,
  embeddings,
  figure,
  type Line,
  oregonPlots,
  raceBoth,
  ratioOf,
  runOurs,
  runPython,
  scene,
} from "../bench";

export const sceneSize = ({ quick }: Bench) => (quick ? 512 : 2048);
export const square = (size: number) => `${size.toLocaleString("en")} square`;

/** Races two writers of a map, and compares what they wrote. */
export async function raceMaps(bench: Bench, job: string, peer: string, settings: object) {
  const [ourFile, theirFile] = ["ours.tif", "theirs.tif"].map((name) => path.join(bench.folder, name));
  const common = { plots: oregonPlots(), ...settings };
  const [ours, theirs] = await raceBoth(
    bench,
    () => runOurs(job, { ...common, out: ourFile }),
    () => runPython(peer, { ...common, like: ourFile, out: theirFile }),
  );
  const files = [ourFile, theirFile];
  // Weaker compression would be quicker, so the sizes are shown.
  const sizes = `files of ${files.map((file) => figure(fs.statSync(file).size / 1e6)).join(" and ")} MB`;
  return { ours, theirs, agreement: { ...runPython("agreement", { files }), sizes } };
}

export const sameIn = ({ share, sizes }, wanted: number) => ({
  text: `${Number((100 * share).toFixed(4))}% of cells agree; ${sizes}`,
  met: share >= wanted,
});

export async function* euclideanMap(bench: Bench, k: number): AsyncIterable<Line> {
  const size = sceneSize(bench);
  const settings = { k, scene: scene(size), layer: k === 1 ? "id" : "response" };
  const { ours, theirs, agreement } = await raceMaps(bench, "euclideanMap", "euclidean_map", settings);
  yield {
    work: `Euclidean map, k = ${k}, ${square(size)}`,
    peer: `${theirs.method}; rasterio`,
    ...compared(ours, theirs, k === 1 ? 5 : 3),
    // A peer that searches in float32 misses a few near ties.
    check: sameIn(agreement, 0.9999),
  };
}

export async function* intervalMap(bench: Bench): AsyncIterable<Line> {
  const size = sceneSize(bench);
  const settings = { plots: oregonPlots(), k: 5, scene: scene(size), out: path.join(bench.folder, "ours.tif") };
  const sides = [["response", "interval"], "response"].map(
    (layer) => () => runOurs("euclideanMap", { ...settings, layer }),
  );
  const [ours, plain] = await raceBoth(bench, ...sides);
  yield { work: `Map with intervals, k = 5, ${square(size)}`, peer: "Our plain map", ...costing(ours, plain, 1.25) };
}

export async function* gnnMap(bench: Bench): AsyncIterable<Line> {
  const size = bench.quick ? 256 : 1024;
  const { ours, theirs, agreement } = await raceMaps(bench, "gnnMap", "gnn_map", { scene: scene(size) });
  yield {
    work: `\`gnn\`, k = 7, 25 bands, ${square(size)}`,
    peer: `${theirs.method}; rasterio`,
    ...compared(ours, theirs, 3),
    check: sameIn(agreement, 0.999),
  };
}

export async function* embeddingMaps(bench: Bench): AsyncIterable<Line> {
  for (const [plots, side, wanted] of [
    [3000, 1024, 3.5],
    [30_000, 512, 5],
  ]) {
    const size = bench.quick ? side / 4 : side;
    const { ours, theirs, agreement } = await raceMaps(bench, "embeddingMap", "embedding_map", embeddings(size, plots));
    yield {
      work: `Map of 64 simulated embedding bands, k = 5, ${plots.toLocaleString("en")} plots, ${square(size)}`,
      peer: `${theirs.method}; rasterio`,
      ...compared(ours, theirs, wanted),
      check: sameIn(agreement, 0.999),
    };
  }
}

export async function* forestMap(bench: Bench): AsyncIterable<Line> {
  const size = bench.quick ? 256 : 512;
  const { ours, theirs, agreement } = await raceMaps(bench, "forestMap", "forest_map", { scene: scene(size) });
  yield {
    work: `Forest-neighbour map, 500 trees, ${square(size)}`,
    peer: "scikit-learn's `apply`, sparse product; rasterio",
    ...compared(ours, theirs, 5),
    // Each side grows its own random forest, so the maps can only be alike.
    check: { text: `maps correlate at ${figure(agreement.correlation)}`, met: agreement.correlation > 0.7 },
  };
}

export async function* imputation(bench: Bench): AsyncIterable<Line> {
  const size = sceneSize(bench);
  const ids = path.join(bench.folder, "ids.tif");
  runOurs("euclideanMap", { plots: oregonPlots(), k: 1, scene: scene(size), layer: "id", out: ids });
  const { ours, theirs, agreement } = await raceMaps(bench, "impute", "impute", { ids });
  yield {
    work: `\`impute\`, 10 columns, ${square(size)}`,
    peer: "NumPy lookup; rasterio",
    ...compared(ours, theirs, 1),
    target: { text: "ahead in every round", met: ratioOf(theirs, ours).least > 1 },
    check: sameIn(agreement, 1),
  };
}
