import path from "node:path";
import type { DistanceAccuracy } from "../accuracy/distance-accuracy";
import type { RowId } from "../common/columns";
import type { WorkOptions } from "../common/work";
import { expectedRecipe } from "./expected-map";
import type { Inputs } from "./inputs/inputs";
import { idsOfCells } from "./inputs/read-plots";
import type { Layer } from "../mapping/layers";
import type { KnnModel } from "../models/kinds/knn-model";
import { mappingWork, planMap } from "../models/maps/map-model";
import { writeTogether } from "../raster/jobs/write-together";
import { Raster } from "../raster/raster";
import { withKinds } from "../raster/with-kinds";

/** The maps of a study, each read from its file. */
export interface StudyMaps {
  /** A band for each response. */
  responses: Raster;
  /** `<response>.lower` and `.upper`, if any response is a number. */
  intervals?: Raster;
  /** The mapped class's share of the vote, if any response is a class. */
  probability?: Raster;
  /** `id1`: the ID of each cell's nearest plot. */
  nearest: Raster;
  /** The `distance` to that plot, in the model's space. */
  distance: Raster;
  /** The first response's error, or its chance of being right, if distance tells that. */
  expected?: Raster;
  /** `dissimilarity`, and whether the accuracy is `applicable`. */
  applicability: Raster;
}

export type FileList = [name: string, holds: string][];

/** A map with a longer side than this does not fit a screen, so it gets overviews. */
const LARGE_SIDE = 1024;

/** It is not the name that was asked for, if the older file was open in another program. */
const nameOf = (map: Raster): string => path.basename(map.files[0]);

function plotIdsOf({ training }: KnnModel, { account }: Inputs): RowId[] | undefined {
  return account.repeats ? idsOfCells(training.table, account.idColumn!) : undefined;
}

/** Writes every layer with one reading of the predictors and one search. */
export async function writeMaps(
  model: KnnModel,
  inputs: Inputs,
  fit: DistanceAccuracy,
  { out, interval, ...work }: WorkOptions & { out: string; interval: number },
): Promise<{ maps: StudyMaps; files: FileList }> {
  const kinds = model.training.data.responses.map(({ levels }) => (levels ? "class" : "number"));
  const naming = inputs.account.idColumn ?? (inputs.table.hasOwnIds ? "ID" : "row number, counting from 0,");
  const all: [key: keyof StudyMaps, name: string, layer: Layer, holds: string][] = [
    ["responses", "responses.tif", "response", "The map: a band for each response."],
    [
      "intervals",
      "intervals.tif",
      "interval",
      `The lower and upper ends of each number's ${+(100 * interval).toPrecision(6)}% interval.`,
    ],
    ["probability", "probability.tif", "prob", "The mapped class's share of the neighbours' vote."],
    [
      "applicability",
      "applicability.tif",
      "applicability",
      "How unlike the plots each cell is, and whether the accuracy applies there.",
    ],
    ["nearest", "nearest-plot.tif", "id", `The ${naming} of the plot that is most like each cell.`],
    ["distance", "distance.tif", "distance", "The distance to that plot, in the model's space."],
  ];
  const wanted = all.filter(
    ([, , layer]) =>
      (layer !== "interval" || kinds.includes("number")) && (layer !== "prob" || kinds.includes("class")),
  );
  const options = { ...work, ...inputs.holdout, interval, layers: wanted.map(([, , layer]) => layer) };
  const map = planMap(model, inputs.predictors, options, plotIdsOf(model, inputs));
  const bandsOf = (layer: Layer): Raster => {
    const bands = map.select(layer);
    return layer === "id" ? bands.select(0) : layer === "distance" ? bands.select(0).rename("distance") : bands;
  };
  const outputs = wanted.map(([, name, layer]) => ({ out: path.join(out, name), recipe: bandsOf(layer).recipe }));
  const bandCount = outputs.reduce((count, { recipe }) => count + recipe.bands.length, 0);
  const overviews = Math.max(map.raster.width, map.raster.height) > LARGE_SIDE;
  const written = await writeTogether(outputs, { ...mappingWork(model, work, bandCount), overviews });
  const maps = Object.fromEntries(wanted.map(([key], at) => [key, new Raster(written[at])])) as object as StudyMaps;
  const files: FileList = wanted.map(([key, , , holds]) => [nameOf(maps[key]!), holds]);
  if (!fit.significant) return { maps, files };

  const name = `${fit.outcome === "error" ? "expected error in" : "chance of the right"} ${fit.variable}`;
  const file = `expected-${fit.outcome}.tif`;
  const { recipe } = withKinds(new Raster(expectedRecipe(maps.distance.recipe, fit.line, name)), {
    units: { [name]: model.training.table.unitOf(fit.variable) ?? "" },
  });
  const output = { recipe, out: path.join(out, file) };
  const expected = new Raster((await writeTogether([output], { ...work, task: "Writing", overviews }))[0]);
  return {
    maps: { ...maps, expected },
    files: [...files, [nameOf(expected), `The ${name}, as predicted from that distance.`]],
  };
}
