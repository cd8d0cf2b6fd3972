import path from "node:path";
import { range } from "../common/columns";
import { Described } from "../common/described";
import type { Description } from "../common/description";
import { DataError } from "../common/errors";
import { checkValue, is } from "../common/options";
import type { DataFrame, Series } from "../table/danfo";
import { toFrame, toSeries } from "../table/frame";
import { checkTableSize } from "../table/limits";
import { Polygons } from "../table/polygons";
import type { TableInput } from "../table/table";
import { writeTable } from "../table/write-table";
import { TABLE_EXTENSIONS } from "../table/write/write-columns";
import { describeEstimates } from "./describe-estimates";
import { type Donors, treeListOf, type TreeListOptions, weightsFrame } from "./tree-list";
import { estimatesOnPolygons } from "./write-estimates";
import { columnsOf, type EstimatesContent, figuresAt } from "./zone-figures";
import { worthOf } from "./zone-means";
import type { WriteFeaturesOptions } from "../table/write/options";
import { checkWrite } from "../table/write/write-features";

export const LAYER_EXTENSIONS = [".gpkg", ".geojson", ".json", ".shp"];

/** The means and totals of some zones, with their errors. */
export class ZoneEstimates extends Described {
  /** The confidence level of `lower` and `upper`. */
  readonly level: number;
  /** The unit of area that the totals take the values to be for, unless their units name another. */
  readonly per: "hectare" | "acre";
  /** @internal */
  readonly content: EstimatesContent;

  /** @internal */
  constructor(content: EstimatesContent) {
    super();
    this.level = content.level;
    this.per = content.per;
    this.content = content;
  }

  /**
   * A row for each `zone` and `variable` (for a class, each level, as `type.fir`): the `hectares` with data, the `n` plots,
   * the `mapMean`, the `estimate` of the mean with its `stdError`, `lower` and `upper`, the `total` with its
   * `totalStdError`, and the `estimator`, which is `"map"` where the plots were too few to correct the map. With a
   * raster, `covered` is the share of the zone that has data, which is the part that the figures are of. With
   * units or `per: "acre"`, it ends with `unit`, `area`, `areaUnit` and `totalUnit`: `estimate` times `area` is `total`.
   */
  get table(): DataFrame {
    const { survey, measures } = this.content;
    const count = survey.zones.ids.length * measures.length;
    const names = columnsOf(this.content);
    checkTableSize("The table of estimates", count, names.length);
    const rows = range(count).map((row) => figuresAt(this.content, row));
    return toFrame(names.map((name) => [name, rows.map((row) => row[name])]));
  }

  /** For each variable, how many more plots it would take to know the mean of all the zones as well without the map. */
  get worth(): Series {
    const { survey, change } = this.content;
    if (change || survey.denominator)
      throw new DataError("worth is for the means of one year, not for a change or a ratio.");
    const more = survey.variables.map((variable) => worthOf(survey, variable)).map(({ plots, alone }) => alone - plots);
    return toSeries(
      "worth",
      more,
      survey.variables.map(({ name }) => name),
    );
  }

  /**
   * For `knn`, a row for each `zone` and each `plot` that it draws on: the `weight`, in hectares that the plot stands
   * for, and its `share` of the zone. The map mean of any number that all plots have is its weighted mean. A median of
   * neighbours has no weights.
   */
  get weights(): DataFrame {
    return weightsFrame(this.donors("weights"), this.content.survey.zones.ids);
  }

  /**
   * For `knn`, a tree list for each `zone`: the trees of the plots that it draws on, with `expansion` scaled by each plot's
   * share. It adds up to the zone's `mapMean`.
   */
  treeList(trees: TableInput, options: TreeListOptions): DataFrame {
    return treeListOf(this.donors("treeList"), this.content.survey.zones.ids, trees, options);
  }

  /**
   * Writes `table` as `.csv`, `.tsv` or `.xlsx`; or the zones' polygons with their estimates as `.gpkg`, `.geojson` or
   * `.shp`. Several variables give fields such as `biomass_stdError`, which a Shapefile shortens to `biomas_se`; the
   * other endings are `_est`, `_lo`, `_hi`, `_tot`, `_tse`, `_n`, `_map` and `_by`.
   */
  async write(file: string, options: WriteFeaturesOptions = {}): Promise<void> {
    checkValue("write", "the path", file, is.text);
    if (LAYER_EXTENSIONS.includes(path.extname(file).toLowerCase()))
      return estimatesOnPolygons(this.content, file).write(file, options);
    checkWrite(
      file,
      [...TABLE_EXTENSIONS, ...(this.content.source instanceof Polygons ? LAYER_EXTENSIONS : [])],
      options,
    );
    await writeTable(this.table, file, { overwrite: options.overwrite });
  }

  /** @internal */
  describe(): Description {
    return describeEstimates(this.content);
  }

  private donors(caller: string): Donors {
    const { donors } = this.content;
    if (typeof donors === "string") throw new DataError(`${caller}: ${donors}`);
    return donors;
  }
}
