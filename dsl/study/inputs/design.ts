// The study's sampling design.
import { categorical, pick, range } from "../../common/columns";
import { weightsOf } from "../../design/design";
import { type DesignOptions, readDesign } from "../../design/options";
import { readTable } from "../../table/read-table";
import type { Table } from "../../table/table";
import type { GivenInputs } from "./options";
import type { Fate } from "./sample-bands";

/** Plots that lie off the map are still part of their stratum's sample, so they count towards its number of plots. */
const SAMPLED: readonly Fate[] = ["used", "outside", "onNoData"];

/** The design of the plots that are used, as options and in words. `repeatedId` is the column of IDs, if they repeat. */
export async function designFor(
  table: Table,
  fates: readonly Fate[],
  repeatedId: string | undefined,
  { strata, strataAreas: areas, sampleWeights }: GivenInputs,
): Promise<{ design: DesignOptions; text?: string }> {
  if (!strata && !areas && !sampleWeights) return { design: {} };
  const design = { strata, strataAreas: typeof areas === "string" ? await readTable(areas) : areas, sampleWeights };
  const rows = range(fates.length).filter((row) => SAMPLED.includes(fates[row]));
  const sample = table.take(rows);
  const columns = readDesign("readInputs", sample, design)!;
  const used = range(rows.length).filter((at) => fates[rows[at]] === "used");
  if (used.length === rows.length) return { design, text: columns.text };
  const weights = weightsOf(columns, { plotOf: repeatedId ? categorical(sample.cells(repeatedId)).values : undefined });
  return { design: { strata, sampleWeights: sampleWeights ?? pick(weights, used) }, text: columns.text };
}
