import path from "node:path";

import { FileError } from "../common/errors";
import { checkOptions, checkValue, is, type Rules } from "../common/options";
import { AREA_UNITS, usualPer } from "../common/units";
import type { Warning } from "../common/warn";
import { type WorkOptions, workRules } from "../common/work";
import { METHOD_NAMES } from "../estimators/methods";
import { isSameFile } from "../files/check-output";
import { studyFilesIn, OUTPUT_LIST } from "../files/output-list";
import { writeOutputSet } from "../files/output-set";
import { replaceFile } from "../files/replace-file";
import { type Inputs, isInputs } from "./inputs/inputs";
import { asStudy } from "./inputs/messages";
import { type OrBlank, withoutBlanks } from "./inputs/options";
import { frequency } from "../mapping/frequency";
import { knnKind } from "../models/kinds/knn";
import { withOrigin } from "../models/maps/map-origin";
import { openGeoTiff } from "../raster/geotiff/open-geotiff";
import { Raster } from "../raster/raster";
import { checkSampleOfMap, estimateFromMap, type ZoneEstimateOptions } from "../survey/estimate-zones";
import type { DataFrame } from "../table/danfo";
import { toTable } from "../table/table";
import { writeColumns } from "../table/write/write-columns";
import { accuracyFiles } from "./accuracy-files";
import { checksumsOf } from "./checksums";
import { chooseModel, type ModelSettings } from "./choose-model";
import { MapStudy } from "./map-study";
import { mappedArea } from "./mapped-area";
import { writeMaps } from "./write-maps";
import { samplingGroups } from "./zone-groups";

export interface StudySettings extends ModelSettings, WorkOptions, Pick<ZoneEstimateOptions, "per"> {
  /** The folder for the maps and tables, which replace those of an earlier study there. Default `"out"`. */
  out?: string;
  /** The level of each cell's interval. Default 0.9. */
  interval?: number;
}

/** Options of `runStudy`. */
export type StudyOptions = OrBlank<StudySettings>;

const { k, nComponents, ntree, seed } = knnKind.rules;

const rules: Rules<StudySettings> = {
  ...workRules,
  ...{ k, nComponents, ntree, seed },
  method: is.oneOf([...METHOD_NAMES, "auto"]),
  per: is.oneOf(["hectare", "acre"]),
  out: is.text,
  interval: is.fraction,
};

/** Makes the study, and writes its files in `folder`. */
async function study(inputs: Inputs, settings: StudySettings, raised: Warning[], folder: string): Promise<MapStudy> {
  const { out = "out", interval = 0.9, per, signal, onProgress, threads } = settings;
  const [work, { holdout, design, zones, account }] = [{ signal, onProgress, threads }, inputs];
  const at = (name: string): string => path.join(folder, name);
  const save = async (table: DataFrame, name: string): Promise<string> =>
    path.basename(await writeColumns(toTable(table, "runStudy"), at(name)));

  const { specification, tuning } = chooseModel(inputs, settings, work);
  const model = specification.fitTable(inputs.table, work, { isGrouped: holdout.groups !== undefined });
  const accuracy = model.accuracy({ ...work, ...holdout, ...design });
  const distanceAccuracy = model.distanceAccuracy(undefined, { ...work, ...holdout });

  const { maps, files } = await writeMaps(model, inputs, distanceAccuracy, { ...work, out: folder, interval });
  const area = await mappedArea(maps, accuracy, AREA_UNITS[per ?? usualPer(accuracy.variables)], work);
  for (const { name, table, holds } of accuracyFiles(accuracy, area)) files.push([await save(table, name), holds]);
  const plotUse = await frequency(maps.nearest, 0, work);
  files.push([await save(plotUse, "plot-use.csv"), "How many cells each plot is nearest to."]);
  const { groups, found: clusters } = samplingGroups(inputs);
  if (!zones) await checkSampleOfMap(model, maps.responses, { ...work, ...design, groups });
  const estimates =
    zones &&
    (await estimateFromMap(model, { written: maps.responses, predictors: inputs.predictors }, zones, {
      ...work,
      ...design,
      groups,
      per,
      isMasked: Boolean(account.mask),
    }));
  const zonesFile = estimates && (await save(estimates.table, "zones.csv"));
  if (zonesFile) files.push([zonesFile, "Each zone's mean and total, with their errors."]);

  const checksums = await checksumsOf(account.files, work);
  const parts = { inputs, model, tuning, accuracy, distanceAccuracy, maps, plotUse, estimates, raised };
  const result = new MapStudy(parts, { area, clusters, files, zonesFile, checksums, interval, out });
  const methodsFile = await replaceFile(at("methods.txt"), `${result.methods.summary()}\n`);
  files.push([path.basename(methodsFile), "The methods paragraph, with its references, settings and checksums."]);
  return result;
}

async function refuseRastersFolder(out: string, { predictors }: Inputs): Promise<void> {
  for (const file of predictors.files)
    if ((await isSameFile(path.dirname(file), out)) && !studyFilesIn(out).has(path.basename(file)))
      throw new FileError({
        code: "out-holds-rasters",
        text: `Cannot write the study in "${out}": the rasters are in that folder, and its maps could later be taken for predictors.`,
        remedy: { out: "results" },
        advice: (remedy) => `Choose another folder, as in ${remedy}.`,
      });
}

async function publishedStudy(inputs: Inputs, settings: StudySettings, raised: Warning[]): Promise<MapStudy> {
  const { out = "out" } = settings;
  await refuseRastersFolder(out, inputs);
  const [result, placed] = await writeOutputSet(out, inputs.account.files, (folder) =>
    study(inputs, settings, raised, folder),
  );
  const { maps, findings, model } = result;
  const origin = { model, predictors: inputs.predictors };
  for (const [key, { files }] of Object.entries(maps) as [string, Raster][])
    Object.assign(maps, {
      [key]: withOrigin(new Raster(await openGeoTiff(placed(path.basename(files[0])).path)), origin),
    });
  findings.zonesFile &&= placed(findings.zonesFile).name;
  findings.files = findings.files.map(([name, holds]) => [placed(name).name, holds]);
  findings.files.push([OUTPUT_LIST, "A list of these files, by which the next study knows what it may replace."]);
  return result;
}

/**
 * Fits a nearest-neighbour model, estimates its accuracy, writes its maps in one pass, and estimates any zones. The
 * result prints and draws the answer, and holds the details.
 *
 * @example await runStudy(await readInputs({ plots: "plots.csv", rasters: "rasters", formula: "height ~ ." }))
 */
export async function runStudy(inputs: Inputs, options: StudyOptions = {}): Promise<MapStudy> {
  checkValue("runStudy", "the inputs", inputs, isInputs);
  const settings = withoutBlanks<StudySettings>(options);
  checkOptions("runStudy", settings, rules);
  const raised = [...inputs.raised];
  return asStudy(raised, () => publishedStudy(inputs, settings, raised), { bands: inputs.account.extracted });
}
