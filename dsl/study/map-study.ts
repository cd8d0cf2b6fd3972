import type { DistanceAccuracy } from "../accuracy/distance-accuracy";
import type { AccuracyReport } from "../accuracy/report";
import { Described } from "../common/described";
import type { Description } from "../common/description";
import { type Warning, warningKind, warningText } from "../common/warn";
import type { Inputs } from "./inputs/inputs";
import { asStudy } from "./inputs/messages";
import type { KnnModel } from "../models/kinds/knn-model";
import type { Specification } from "../models/specification";
import { compare } from "../validation/compare/compare";
import type { Comparison } from "../validation/compare/comparison";
import type { Tuning } from "../validation/tune/tuning";
import type { ZoneEstimates } from "../survey/zone-estimates";
import type { DataFrame } from "../table/danfo";
import type { Checksum } from "./checksums";
import { foldsOf } from "./choose-model";
import { describeAccuracy } from "./describe-accuracy";
import { describeAnswer } from "./describe-answer";
import { describeZones } from "./describe-zones";
import type { MappedArea } from "./mapped-area";
import { describeMethods } from "./methods-text";
import type { FileList, StudyMaps } from "./write-maps";

/** What a study knows besides its public parts. */
export interface Findings {
  area: MappedArea;
  /** How many clusters were found from the plots' coordinates, for the zones' errors. */
  clusters?: number;
  files: FileList;
  /** The name that the zones' table was written under. */
  zonesFile?: string;
  checksums: Checksum[];
  interval: number;
  out: string;
}

type Part =
  "inputs" | "model" | "tuning" | "accuracy" | "distanceAccuracy" | "maps" | "plotUse" | "estimates" | "raised";

/** @internal */
export type StudyParts = Pick<MapStudy, Part>;

/** @internal A part of a report. */
export class Passage extends Described {
  constructor(private readonly description: Description) {
    super();
  }

  /** @internal */
  describe(): Description {
    return this.description;
  }
}

/** @internal The tables of accuracy in a report. A notebook draws `report` beneath them. */
export class AccuracyTables extends Passage {
  constructor(
    description: Description,
    readonly report: AccuracyReport,
  ) {
    super(description);
  }
}

/** A map, how far to trust it, and what it says of each zone. It prints and draws that answer, and holds the details. */
export class MapStudy extends Described {
  /** The plots, rasters and zones. */
  declare readonly inputs: Inputs;
  /** The model that made the maps. */
  declare readonly model: KnnModel;
  /** For the method `"auto"`, all that was tried, and the held-out score of the choice. */
  declare readonly tuning: Tuning | undefined;
  /** The independent accuracy, with the plots held out as `inputs.holdout` says. */
  declare readonly accuracy: AccuracyReport;
  /** How the first response's accuracy changes with the distance to the nearest plot. */
  declare readonly distanceAccuracy: DistanceAccuracy;
  /** The maps that were written. */
  declare readonly maps: StudyMaps;
  /** How many cells each plot is nearest to, as `frequency` gives it. */
  declare readonly plotUse: DataFrame;
  /** The zones' estimates, if there are zones. They have no `weights` or `treeList`: use `estimateZones` for those. */
  declare readonly estimates: ZoneEstimates | undefined;
  /** @internal The warnings, with their codes and severity. */
  declare readonly raised: readonly Warning[];
  /** @internal */
  readonly findings: Findings;

  /** @internal */
  constructor(parts: StudyParts, findings: Findings) {
    super();
    Object.assign(this, parts);

    this.findings = findings;
  }

  /** Every warning of the reading and of the study, once each. */
  get warnings(): readonly string[] {
    return this.raised.map(warningText);
  }

  /** The share of the mapped area where the accuracy applies, from 0 to 1. */
  get applicableShare(): number {
    return this.findings.area.applicable;
  }

  /** The names of the responses that are numbers. */
  get numbers(): string[] {
    return this.accuracy.variables.flatMap(({ name, levels }) => (levels ? [] : name));
  }

  /** The answer in words, with the warnings. It leaves the details to `view(study)`, `accuracyTables` and `zoneTable`. */
  get answer(): Described {
    return new Passage(describeAnswer(this, this.findings, true));
  }

  /** The accuracy of each response, and of each class with its mapped area. */
  get accuracyTables(): Described {
    return new AccuracyTables(describeAccuracy(this.accuracy, this.findings.area), this.accuracy);
  }

  /** Every zone's estimates, in a table that can be searched and sorted, and is linked to the viewer above it. */
  get zoneTable(): Described {
    return new Passage(describeZones(this, this.findings));
  }

  /** What was read and how it was prepared, without the map that `inputs` draws. */
  get inputSummary(): Described {
    return new Passage(this.inputs.describe());
  }

  /** The files that were written, with a line on each. */
  get files(): Described {
    const { out, files } = this.findings;
    return new Passage({ title: `In the folder "${out}"`, blocks: [{ kind: "facts", facts: files }] });
  }

  /** A paragraph for a paper, with its references, the versions and settings, and the inputs' checksums. */
  get methods(): Described {
    return new Passage(describeMethods(this, this.findings));
  }

  /** Cross-validates this study's model beside some others, on five folds that hold plots out as the study does. */
  compare(others: Readonly<Record<string, Specification>>): Promise<Comparison> {
    const { inputs, model } = this;
    const models = { [`${model.method}, k = ${model.k} (mapped)`]: model.specification, ...others };
    const options = { ...inputs.design, folds: foldsOf(inputs), seed: model.specification.options.seed, check: false };
    // Other folds repeat the study's warnings with other counts.
    return asStudy([...this.raised], async () => compare(models, inputs.table, options), { keyOf: warningKind });
  }

  /** @internal */
  describe(): Description {
    return describeAnswer(this, this.findings);
  }
}
