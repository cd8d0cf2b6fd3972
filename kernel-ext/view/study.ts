// All of a study's maps in one viewer, which must stay quick to make and small enough to send.
import path from "node:path";
import type { Band } from "../../dsl/raster/band";
import { Raster } from "../../dsl/raster/raster";
import type { Channel } from "../../dsl/raster/recipe/recipe";
import { thinRecipe } from "../../dsl/raster/recipe/thin";
import type { MapStudy } from "../../dsl/study/map-study";
import { Points } from "../../dsl/table/points";
import { type Contents, contentsOf } from "./contents";
import type { ViewOptions } from "./options";

/** The most numbers in its cells, which take about 10 MB. */
const MOST_VALUES = 2 ** 22;
/** More estimates than this, over all zones, may not fit in a viewer. */
const MOST_ESTIMATES = 300_000;
/** With more numeric responses than this, their intervals would crowd the list of layers. */
const MOST_INTERVALS = 4;

const YES_OR_NO = new Map(["no", "yes"].entries());

/** The study's maps, with names in words. */
function layersOf({ maps, numbers, findings }: MapStudy): Raster {
  const named = (map: Raster | undefined, change: (band: Band, at: number) => Partial<Band>): [Band, Channel][] =>
    map?.recipe.bands.map((band, at) => [{ ...band, ...change(band, at) }, map.recipe.channels[at]]) ?? [];
  const level = +(100 * findings.interval).toPrecision(6);
  const layers = [
    ...named(maps.responses, () => ({})),
    ...named(maps.applicability.select("applicable"), () => ({ name: "Does the accuracy apply?", levels: YES_OR_NO })),
    ...named(numbers.length > MOST_INTERVALS ? undefined : maps.intervals, ({ name }) => ({
      name: name.replace(/\.(lower|upper)$/, `, $1 ${level}% limit`),
    })),
    ...named(maps.probability, ({ name }) => ({
      name: name.replace(/\.prob$/, ", share of the vote").replace(/^prob$/, "Share of the vote"),
    })),
    ...named(maps.expected, ({ name }) => ({ name: name[0].toUpperCase() + name.slice(1) })),
    ...named(maps.distance, () => ({ name: "Distance to the most similar plot" })),
  ];
  return new Raster({
    grid: maps.responses.grid,
    bands: layers.map(([band]) => band),
    channels: layers.map(([, channel]) => channel),
  });
}

/** The plots with only their IDs and responses, as a report is sent to others. */
function plotsOf({ inputs: { plots, table, account }, model }: MapStudy): Points | undefined {
  const wanted = [account.idColumn, ...model.training.responses.flatMap(({ columns }) => columns)];
  return plots instanceof Points ? plots.select(table.names.filter((name) => wanted.includes(name))) : undefined;
}

/** With `extent` or `donors: true`, only the viewer's own limit on size applies. */
export function studyContents(study: MapStudy, given: ViewOptions): Contents {
  const { inputs, model, estimates, maps } = study;
  const layers = layersOf(study);
  const { width, height, bands } = layers;
  const measures = estimates?.content.measures.length ?? 0;
  const hasRoom = measures * (estimates?.content.survey.zones.ids.length ?? 0) <= MOST_ESTIMATES;
  // Zones that are a raster add a band for each estimate, and one for their IDs.
  const zoneBands = hasRoom && inputs.zones instanceof Raster ? measures + 1 : 0;
  const notes = hasRoom ? [] : ["There are too many zones to draw on this map."];
  const withNotes = (contents: Contents): Contents => ({ ...contents, notes: [...notes, ...contents.notes] });
  const options = {
    title: "Map and layers",
    height: 640,
    bands: given.rgb ? undefined : bands,
    points: given.donors === false ? undefined : plotsOf(study),
    polygons: hasRoom ? estimates : undefined,
    ...given,
  };
  const valuesWith = (more: number): number => width * height * (bands.length + zoneBands + more);
  if (given.extent || given.donors || valuesWith(2 * model.k) <= MOST_VALUES)
    return withNotes(contentsOf(layers, options));

  // Donors would mean reading the predictors and searching again. Coarser cells come from the files' overviews.
  const step = Math.ceil(Math.sqrt(valuesWith(0) / MOST_VALUES));
  const coarse = thinRecipe(layers.recipe, { width: Math.ceil(width / step), height: Math.ceil(height / step) });
  const file = path.basename(maps.responses.files[0]);
  if (step > 1)
    notes.push(
      `This large map is subsampled to 1 cell in ${step} each way. To see every cell, open ${file} in a GIS such as QGIS.`,
    );
  return withNotes(contentsOf(new Raster(coarse), { ...options, donors: false }));
}
