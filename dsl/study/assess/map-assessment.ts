import type { AccuracyReport } from "../../accuracy/report";
import { Described } from "../../common/described";
import type { Block, Description } from "../../common/description";
import { type Warning, warningText } from "../../common/warn";
import type { Specification } from "../../models/specification";
import type { Raster } from "../../raster/raster";
import type { ZoneEstimates } from "../../survey/zone-estimates";
import type { DataFrame } from "../../table/danfo";
import type { Comparison } from "../../validation/compare/comparison";
import { describeZones } from "../describe-zones";
import { type Findings, Passage } from "../map-study";
import { describeAssessment, describeRanges } from "./describe-assessment";
import { rangesOf } from "./tables";

export interface AssessedMap {
  name: string;
  report: AccuracyReport;
  whole: ZoneEstimates;
  /** Whether `whole` is only the rectangle around the plots. */
  isCut: boolean;
  zones?: ZoneEstimates;
}

export interface AssessmentParts {
  variable: string;
  /** Best first. */
  assessed: readonly AssessedMap[];
  comparison?: Comparison<Raster | Specification, AccuracyReport>;
  raised: readonly Warning[];
  isDesigned: boolean;
  isSimulated: boolean;
}

/** There is no map viewer for the zones' names to link to. */
const unlinked = (block: Block): Block =>
  block.kind === "table" && block.searchable
    ? { ...block, searchable: { ...block.searchable, areZones: false } }
    : block;

/** How good some maps are at your plots. It prints that answer, and holds the details. */
export class MapAssessment extends Described {
  /** @internal */
  constructor(
    private readonly parts: AssessmentParts,
    private readonly written: Pick<Findings, "out" | "files" | "zonesFile">,
  ) {
    super();
  }

  /** Each map's report, best first, on the plots that all the maps cover. */
  get reports(): AccuracyReport[] {
    return this.parts.assessed.map(({ report }) => report);
  }

  /** With several maps, their scores and paired differences. */
  get comparison(): AssessmentParts["comparison"] {
    return this.parts.comparison;
  }

  /** For numbers, the `bins` of all the reports, with a column `map`. */
  get bins(): DataFrame | undefined {
    return rangesOf(this.parts.assessed);
  }

  /** The best map's corrected means: for the zones if there are any, or else for the whole area. */
  get estimates(): ZoneEstimates {
    const [{ zones, whole }] = this.parts.assessed;
    return zones ?? whole;
  }

  /** Every warning, once each. */
  get warnings(): readonly string[] {
    return this.parts.raised.map(warningText);
  }

  /** The maps' errors side by side: by range of the observed value, or by class. */
  get errorTable(): Described {
    return new Passage(describeRanges(this.parts));
  }

  /** The best map's corrected mean in every zone, in a table that can be searched and sorted. */
  get zoneTable(): Described {
    const { assessed, isDesigned } = this.parts;
    const [{ name, zones: estimates }] = assessed;
    const { title, blocks } = describeZones({ estimates, inputs: { account: { design: isDesigned } } }, this.written);
    return new Passage({
      title: title && `${title}, from ${name} corrected by the plots`,
      blocks: blocks.map(unlinked),
    });
  }

  /** The files that were written, with a line on each. */
  get files(): Described {
    const { out, files } = this.written;
    return new Passage({ title: `In the folder "${out}"`, blocks: [{ kind: "facts", facts: files }] });
  }

  /** @internal */
  describe(): Description {
    return describeAssessment(this.parts);
  }
}
