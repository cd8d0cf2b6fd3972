// The methods paragraph. It says, and cites, only what this study did.
import path from "node:path";
import { scoreText } from "../accuracy/known-digits";
import type { Block, Description } from "../common/description";
import { formatNumber } from "../common/description-text";
import { type Citation, REFERENCES } from "../common/references";
import { counted } from "../common/wording";
import { crsName, crsUnit, isGeographic } from "../crs/crs";

import { methods } from "../estimators/methods";
import { type Account, alignmentText, leftOutText } from "./inputs/account";
import { resolveHoldout } from "../holdout/holdout";
import { pixelSize } from "../raster/grids";
import type { Raster } from "../raster/raster";
import { coverNote } from "../survey/describe-estimates";
import { errorsAreBounds } from "../survey/zone-means";
import { FOLD_COUNT } from "./choose-model";
import type { Findings, StudyParts } from "./map-study";

import { inWords, percent } from "./sentences";

/** Gives the citation of some works, and adds them to the references. */
type Cite = (...works: Citation[]) => string;

type Sentences = (string | false | undefined)[];

function cellsText(raster: Raster): string {
  const unit = isGeographic(raster.crs)
    ? "°"
    : crsUnit(raster.crs)?.metres === 1
      ? " m"
      : ` ${crsUnit(raster.crs)?.name ?? "units"}`;
  const sides = [...new Set(pixelSize(raster).map(formatNumber))].join(" by ");
  return `cells of ${sides}${unit}${raster.crs ? ` in ${crsName(raster.crs)}` : ""}`;
}

function plotSizeText({ settings }: Account): string {
  const radius = new Map(settings).get("radius");
  if (!radius) return "from the cell in which it lies";
  const size = typeof radius === "number" ? `a radius of ${formatNumber(radius)} m` : "its own radius";
  return `from a circle with ${size}, in which each cell was weighted by the area that it covers`;
}

function dataSentences({ inputs, model, accuracy }: StudyParts): Sentences {
  const { account, predictors } = inputs;
  const { isSimulated, repeats, fates, extracted, mask } = account;
  const plots = counted(
    model.training.table.rowCount,
    `${isSimulated ? "simulated " : ""}${repeats ? "plot record" : "plot"}`,
  );
  const terms = [...new Set(model.training.design.columns.map(({ term }) => term))];
  const [leftOut, alignment] = [leftOutText(fates), alignmentText(account)?.replaceAll('"', "")];
  const areAll = !account.tabled.length && extracted.length === predictors.bands.length;
  return [
    `We mapped ${inWords(accuracy.variables.map(({ name }) => name))} by nearest-neighbour imputation from ${plots}, ` +
      `on ${cellsText(predictors)}${mask ? ", within a mask" : ""}.`,
    leftOut && `Of the ${fates.length.toLocaleString("en")} in the table, we left out ${leftOut}.`,
    account.design &&
      `The plots were ${account.design}. The weights entered the accuracy figures and any estimates, but not the choice of neighbours.`,
    `The ${terms.length > 1 ? "predictors were" : "predictor was"} ${inWords(terms)}.`,
    alignment && `Layers were aligned first (${alignment}).`,
    extracted.length > 0 &&
      `Each plot took ${areAll ? "its predictors" : inWords(extracted)} ${plotSizeText(account)}.`,
  ];
}

function modelSentences({ model, tuning, accuracy, inputs }: StudyParts, cite: Cite): Sentences {
  const { k, method } = model;
  const { distance, cites } = methods[method];
  const kinds = new Set(accuracy.variables.map(({ levels }) => (levels ? "vote" : "mean")));
  const value =
    k > 1
      ? `the ${kinds.size > 1 ? "mean (for classes, the vote)" : [...kinds][0]} of the ${k} plots`
      : "the values of the plot";
  const { groups, like } = inputs.holdout;
  const { revisits } = resolveHoldout({ groups }, model.training);
  const together =
    typeof groups === "string"
      ? `those of the same ${groups}`
      : groups
        ? "its group"
        : revisits && "its other measurements";
  const scheme = accuracy.options.scheme!;
  const matching = scheme.inFolds ? "Linnenbrink et al. 2024" : "Milà et al. 2022";
  return [
    `Each cell took ${value} nearest to it by ${distance}${cites ? ` (${cite(...cites)})` : ""}${k > 1 ? ", weighted by 1/(1 + distance)" : ""}.`,
    tuning &&
      `The distance and the number of neighbours were the best of ${tuning.table.shape[0]} combinations in ${FOLD_COUNT}-fold ` +
        `cross-validation. In nested cross-validation, which repeats that choice without each fold, the ${tuning.measure} was ${scoreText(tuning.heldOutScore)}.`,
    `Accuracy was estimated by cross-validation, in which each plot was predicted without itself${together ? ` or ${together}` : ""} (${scheme.name})` +
      (like ? `, at distances from the other plots matched to those of the map's cells (${cite(matching)}).` : "."),
  ];
}

function doubtSentences(
  { maps, estimates, inputs }: StudyParts,
  { interval, area, clusters }: Findings,
  cite: Cite,
): Sentences {
  const used = new Set<string>(
    estimates?.content.measures.flatMap(({ zones }) => zones.map(({ estimator }) => estimator ?? "")),
  );
  const estimators = [
    used.has("difference") && "the difference estimator, which adds the mean error at a zone's plots to the map's mean",
    used.has("eblup") &&
      (errorsAreBounds(estimates!.content.survey, estimates!.content.measures)
        ? "a regression on the map's predictions, whose whole residual variance bounds each zone's error"
        : `a unit-level EBLUP on the map's predictions (${cite("Battese et al. 1988", "Prasad and Rao 1990")})` +
          (estimates!.content.survey.variables[0].apart
            ? " and each zone's map mean, both made without the zone's own plots, with variances that depend on that mean"
            : "")),
    used.has("map") && "the map's uncorrected mean",
  ].filter(Boolean);
  const units = clusters
    ? `${clusters} clusters, found from the plots' coordinates,`
    : estimates?.content.survey.clusterOf
      ? "the groups of plots"
      : "the plots";
  return [
    maps.intervals &&
      `Each cell's ${formatNumber(100 * interval)}% prediction interval is conformal (after ${cite("Lei et al. 2018")}), from those errors at plots with similar predictions.`,
    `The area of applicability (${cite("Meyer and Pebesma 2021")}) covered ${percent(area.applicable)} of the map.`,
    estimates &&
      estimators.length > 0 &&
      `The means of ${counted(estimates.content.survey.zones.ids.length, "zone")} were estimated by ` +
        `${estimators.join(", or with fewer plots by ")}, taking ${units} for ${inputs.account.design ? "that sample's units" : "an equal-probability sample"}.`,
    estimates && coverNote(estimates.content.survey, false),
  ];
}

function checksumBlocks({ checksums }: Findings): Block[] {
  const names = checksums.map(({ file }) => path.basename(file));
  const lines = checksums.map(({ file, sha256 }, at) =>
    sha256
      ? `${sha256}  ${names.indexOf(names[at]) === names.lastIndexOf(names[at]) ? names[at] : file}`
      : `none, for a URL: ${file}`,
  );
  return lines.length ? [{ kind: "prose", title: "SHA-256 of the inputs", paragraphs: [lines.join("\n")] }] : [];
}

export function describeMethods(study: StudyParts, findings: Findings): Description {
  const { version } = require("standin/package.json") as { version: string };
  const { inputs, model, estimates } = study;
  const cited = new Set<Citation>();
  const cite: Cite = (...works) => {
    works.forEach((work) => cited.add(work));
    return works.join("; ");
  };
  const sentences = [...dataSentences(study), ...modelSentences(study, cite), ...doubtSentences(study, findings, cite)];
  const text = [...sentences, `The analysis used standin ${version} on Node.js ${process.versions.node}.`]
    .filter(Boolean)
    .join(" ");
  const settings = Object.entries({
    formula: inputs.formula.summary(),
    ...model.specification.options,
    seed: model.specification.options.seed ?? 1,
    interval: findings.interval,
    per: estimates?.per,
    ...Object.fromEntries(inputs.account.settings),
  }).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)] as const]));
  return {
    title: "",
    blocks: [
      { kind: "prose", paragraphs: [text] },
      { kind: "prose", title: "References", paragraphs: [...cited].sort().map((work) => REFERENCES[work]) },
      { kind: "facts", title: "Settings", facts: settings },
      ...checksumBlocks(findings),
    ],
  };
}
