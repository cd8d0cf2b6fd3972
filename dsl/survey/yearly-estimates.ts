import path from "node:path";
import { range } from "../common/columns";
import { Described } from "../common/described";
import type { Description } from "../common/description";
import { OptionError } from "../common/errors";
import { checkValue, is } from "../common/options";
import { warningOnce } from "../common/withheld-warnings";
import { quote } from "../common/wording";
import { partsOf, shapesOf } from "../geometry/shapes";
import { yearsText } from "../raster/years";
import { type NamedCells, unusedName } from "../table/cells";
import type { DataFrame } from "../table/danfo";
import { toFrame } from "../table/frame";
import { checkTableSize } from "../table/limits";
import { Polygons } from "../table/polygons";
import { type TableInput, toTable } from "../table/table";
import { writeTable } from "../table/write-table";
import { TABLE_EXTENSIONS } from "../table/write/write-columns";
import { changeOf } from "./change";
import { describeYears } from "./describe-years";
import type { TreeListOptions } from "./tree-list";
import { estimatesOnPolygons } from "./write-estimates";
import { LAYER_EXTENSIONS, ZoneEstimates } from "./zone-estimates";
import { type EstimatesContent, unitColumns, yearlyFiguresAt, ZONE_COLUMNS } from "./zone-figures";
import type { WriteFeaturesOptions } from "../table/write/options";
import { checkWrite } from "../table/write/write-features";

/** The means and totals of some zones in each of several years, with their errors. */
export class YearlyEstimates extends Described {
  /** The years, earliest first. */
  readonly years: readonly number[];
  /** @internal One for each year. */
  readonly contents: readonly EstimatesContent[];

  /** @internal */
  constructor(contents: readonly EstimatesContent[]) {
    super();
    this.years = Object.freeze(contents.map(({ survey }) => survey.year!.value));
    this.contents = contents;
  }

  /** One year's estimates. */
  inYear(year: number): ZoneEstimates {
    return new ZoneEstimates(this.contentOf("inYear", year));
  }

  /**
   * The change in each zone's mean and total from one year to another, with its error. Remeasured plots are paired,
   * which makes that error smaller than the two years' errors suggest.
   *
   * @example estimates.change(2015, 2022).table
   */
  change(from: number, to: number): ZoneEstimates {
    if (from === undefined || to === undefined || Number(from) === Number(to))
      throw new OptionError(`change needs two different years. There are estimates for ${yearsText(this.years)}.`);
    return new ZoneEstimates(changeOf(this.contentOf("change", from), this.contentOf("change", to)));
  }

  /** A row for each `zone`, `variable` and `year`, with the columns of one year's table. */
  get table(): DataFrame {
    const [{ survey, measures }] = this.contents;
    const count = survey.zones.ids.length * measures.length * this.years.length;
    const names = ["zone", "year", ...ZONE_COLUMNS.slice(1), ...unitColumns(this.contents[0])] as const;
    checkTableSize("The table of estimates", count, names.length);
    const rows = range(count).map((row) => yearlyFiguresAt(this.contents, row));
    return toFrame(names.map((name) => [name, rows.map((row) => row[name])]));
  }

  /** For `knn`, a row for each `year`, `zone` and `plot` that its map draws on, with the plot's `weight` and `share`. */
  get weights(): DataFrame {
    return this.stacked("weights", (estimates) => estimates.weights);
  }

  /** For `knn`, a tree list for each `year` and `zone`. It adds up to the zone's `mapMean` in that year. */
  treeList(trees: TableInput, options: TreeListOptions): DataFrame {
    return this.stacked("treeList", (estimates) => estimates.treeList(trees, options));
  }

  /** Writes `table` as `.csv`, `.tsv` or `.xlsx`; or each zone's polygon, once for each year, as `.gpkg`, `.geojson` or `.shp`. */
  async write(file: string, options: WriteFeaturesOptions = {}): Promise<void> {
    checkValue("write", "the path", file, is.text);
    const { source } = this.contents[0];
    if (!LAYER_EXTENSIONS.includes(path.extname(file).toLowerCase())) {
      checkWrite(file, [...TABLE_EXTENSIONS, ...(source instanceof Polygons ? LAYER_EXTENSIONS : [])], options);
      return writeTable(this.table, file, { overwrite: options.overwrite });
    }
    const data = this.stacked("write", ({ content }) => estimatesOnPolygons(content, file).data);
    const { shapes, crs, length } = source as Polygons;
    const parts = range(length).map((zone) => partsOf(shapes, zone));
    await new Polygons(data, shapesOf(this.years.flatMap(() => parts)), crs).write(file, options);
  }

  /** @internal */
  describe(): Description {
    return describeYears(this.contents);
  }

  private contentOf(caller: string, year: number): EstimatesContent {
    const content = this.contents[this.years.indexOf(Number(year))];
    if (content) return content;
    throw new OptionError(`${caller}: there are estimates for ${yearsText(this.years)}, but not for ${quote(year)}.`);
  }

  /** The years' frames, one under another, with `year` after `zone`. A column that had that name gets another. */
  private stacked(caller: string, frameOf: (estimates: ZoneEstimates) => DataFrame): DataFrame {
    let count = 0;
    const tables = warningOnce(() =>
      this.years.map((year) => {
        const table = toTable(frameOf(this.inYear(year)), caller);
        checkTableSize(`${caller}: the table of all years`, (count += table.rowCount), table.names.length + 1);
        return table;
      }),
    );
    const { names } = tables[0];
    const taken = new Set([...names, "year"]);
    const [zone, ...rest] = names.map((name): NamedCells => [
      name.toLowerCase() === "year" ? unusedName(name, taken.add(name)) : name,
      tables.flatMap((table) => table.cells(name)),
    ]);
    return toFrame([zone, ["year", tables.flatMap(({ ids }, at) => ids.map(() => this.years[at]))], ...rest]);
  }
}
