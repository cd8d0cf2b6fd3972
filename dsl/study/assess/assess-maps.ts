import path from "node:path";
import { accuracyOfMap } from "../../accuracy/map-accuracy";
import { type ClassLabels, isClassLabels } from "../../accuracy/map-classes";
import { FileError, OptionError } from "../../common/errors";
import { option, wording } from "../../common/message";
import { checkOptions } from "../../common/options";
import { withoutSecrets } from "../../common/secrets";
import { filterWarnings, type Warning, warningKind } from "../../common/warn";
import { listOf, matchName, quote, suggestion } from "../../common/wording";
import { OUTPUT_LIST, studyFilesIn } from "../../files/output-list";
import { writeOutputSet } from "../../files/output-set";
import { crop } from "../../raster/prepare/crop";
import type { Raster } from "../../raster/raster";
import { estimateZones } from "../../survey/estimate-zones";
import { frameOf } from "../../table/frame";
import { Points } from "../../table/points";
import { readTable } from "../../table/read-table";
import { writeColumns } from "../../table/write/write-columns";
import { compare } from "../../validation/compare/compare";
import { toTable } from "../../table/table";
import { asStudy } from "../inputs/messages";
import { withoutBlanks } from "../inputs/options";
import { readZones } from "../inputs/read-areas";
import { readPlots } from "../inputs/read-plots";
import { type AssessedMap, type AssessmentParts, MapAssessment } from "./map-assessment";
import { type MapAssessmentOptions, assessRules, type AssessSettings, byName, labelsIn } from "./options";
import { locatedOn, readMaps, withSimulation } from "./read-maps";
import { assessmentFiles } from "./tables";

/** The plots are no sample of a map that is more than this many times the rectangle around them, such as a global one. */
const MOST_TIMES_LARGER = 4;

/** `nodata` applies to every map unless it names one, which matters for a value such as 0. */
function inOwnWording<T>(names: readonly string[], work: () => Promise<T>): Promise<T> {
  const declare = (nodata: string): string =>
    `Declare it as no data, with ${nodata}.` +
    (names.length > 1 ? ` That is for every map; to name one, write as in ${option({ nodata: { NAME: 0 } })}.` : "");
  const advice = {
    ...wording.current?.advice,
    "coded-cells": declare,
    "fill-pixels": declare,
    "is-raster": () => `Give it as ${option("maps")}.`,
    "no-such-column": "",
  };
  return wording.runAsync({ ...wording.current, advice }, work);
}

async function assess(
  settings: AssessSettings,
  maps: Map<string, Raster>,
  raised: Warning[],
): Promise<AssessmentParts> {
  const { radius, factors, by, bins = true, strata, sampleWeights, per, signal, onProgress, threads } = settings;
  const [names, rasters] = [[...maps.keys()], [...maps.values()]];
  const used = [settings.variable ?? []].flat();
  const read = await readPlots(settings.plots!, { ...settings, factors: undefined, nodata: undefined }, used);
  if (!settings.variable)
    throw new OptionError(
      `Say which of the plots' columns the ${names.length > 1 ? "maps predict" : "map predicts"}, with ${option("variable")}. ` +
        `The columns are ${listOf(read.table.names, 20)}.`,
    );
  const variable = matchName(settings.variable, read.table.names);
  if (variable === undefined)
    throw new OptionError(
      `The plots have no column ${quote(settings.variable)} for ${option("variable")}. ${suggestion(settings.variable, read.table.names)}`,
    );
  const plots = locatedOn(rasters, read.table, variable, settings).withUnits(settings.units);
  const { x, y, crs } = plots.location!;

  const areas = settings.strataAreas;
  const strataAreas = typeof areas === "string" ? await readTable(areas) : areas;
  const groups = settings.groups ?? (read.repeats ? read.idColumn : undefined);
  const common = { variable, radius, factors, strata, strataAreas, sampleWeights, groups, signal, onProgress, threads };
  const [band, scale] = [byName("band", settings.band, names), byName("scale", settings.scale, names)];
  const labels = typeof settings.labels === "string" ? labelsIn(settings.labels) : settings.labels;
  const labelsOf = byName<ClassLabels>(
    "labels",
    isClassLabels.test(labels) ? [labels as ClassLabels] : labels,
    names,
  ) as Record<string, ClassLabels>;
  const optionsOf = (name: string): object => ({
    ...common,
    band: band[name],
    scale: scale[name],
    labels: labelsOf[name],
  });

  const comparison =
    names.length > 1
      ? await compare(Object.fromEntries(maps), plots, { ...common, band, scale, labels, by, bins })
      : undefined;
  const assessed: AssessedMap[] = [];
  for (const name of comparison ? toTable(comparison.table, "assessMaps").ids.map(String) : names) {
    const [map, options] = [maps.get(name)!, { ...optionsOf(name), per }];
    const report = comparison?.of(name) ?? (await accuracyOfMap(plots, map, { ...optionsOf(name), by, bins }));
    const around = crop(map, new Points(frameOf(plots), x, y, crs));
    const isCut = !settings.mask && map.width * map.height > MOST_TIMES_LARGER * around.width * around.height;
    const estimate = async (): Promise<AssessedMap> => {
      const whole = await estimateZones(isCut ? around : map, plots, options);
      const zoned = settings.zones && (await readZones(map, settings.zones, settings));
      return {
        name,
        report,
        isCut,
        whole,
        zones: zoned ? await estimateZones(map, plots, zoned.zones, options) : undefined,
      };
    };
    assessed.push(await withoutRepeats(raised, name, estimate));
  }
  const isDesigned = Boolean(strata ?? sampleWeights);
  return { variable, assessed, comparison, raised, isDesigned, isSimulated: Boolean(settings.simulate) };
}

/** An estimate reads its map at the plots again, and would repeat in other words what the report already says. */
function withoutRepeats<T>(raised: readonly Warning[], mapName: string, work: () => Promise<T>): Promise<T> {
  // A fill value that no plot lies on is found only here, and each map may have its own.
  const said = new Set(raised.filter(({ where }) => !where || where === mapName).map(warningKind));
  return filterWarnings((warning) => {
    if (said.has(warningKind(warning)) || warning.code === "unobserved-plots") return undefined;
    said.add(warningKind(warning));
    return warning.code === "fill-pixels" ? { ...warning, where: mapName } : warning;
  }, work);
}

/**
 * Assesses maps that already exist at your plots: which is best, each one's errors, and their corrected means. It reads
 * files as `readInputs` does, writes its tables as CSV, and prints the answer.
 *
 * @example await assessMaps({ plots: "plots.gpkg", maps: ["glad.tif", "eth.tif"], variable: "height" })
 */
export async function assessMaps(options: MapAssessmentOptions): Promise<MapAssessment> {
  const given = withoutBlanks<AssessSettings>(options);
  // A tab is hard to type on a command line.
  if (given?.separator === "\\t") given.separator = "\t";
  checkOptions("assessMaps", given, assessRules);
  const raised: Warning[] = [];
  return asStudy(raised, async () => {
    const settings = await withSimulation(given);
    const { out = "out", plots, mask, zones, strataAreas } = settings;
    if (!plots || !settings.maps) throw new OptionError(`Give both ${option("plots")} and ${option("maps")}.`);
    if ([...studyFilesIn(out)].some((name) => name.endsWith(".tif")))
      throw new FileError(
        `The folder "${out}" holds a study, whose maps this would replace. Choose another, as in ${option({ out: "assessment" })}.`,
      );
    const maps = await readMaps(settings);
    const sources = [plots, mask, zones, strataAreas, ...[...maps.values()].flatMap(({ files }) => files)];
    const inputs = sources.flatMap((source) => (typeof source === "string" ? withoutSecrets(source) : []));
    const [{ parts, files }, placed] = await writeOutputSet(out, inputs, async (folder) => {
      const parts = await inOwnWording([...maps.keys()], () => assess(settings, maps, raised));
      const files = assessmentFiles(parts);
      for (const { name, table } of files) await writeColumns(table, path.join(folder, name));
      return { parts, files };
    });
    const list = files.map(({ name, holds }) => [name, placed(name).name, holds] as const);
    return new MapAssessment(parts, {
      out,
      zonesFile: list.find(([name]) => name === "zones.csv")?.[1],
      files: [
        ...list.map(([, name, holds]): [string, string] => [name, holds]),
        [OUTPUT_LIST, "A list of these files, by which the next run knows what it may replace."],
      ],
    });
  });
}
