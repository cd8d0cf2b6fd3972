// Settles what is held out with a plot when it is tested.
import { categorical, isMissing } from "../../common/columns";
import { OptionError } from "../../common/errors";
import { rowsByKey } from "../../common/group-by";
import { option } from "../../common/message";
import { matchName, quote, suggestion } from "../../common/wording";
import type { IndependenceOptions } from "../../holdout/holdout";
import { groupCodes, joinedByPlot } from "../../holdout/groups";
import { createRaster } from "../../raster/create-raster";
import { thinned } from "../../raster/pipeline/thinned";
import type { Raster } from "../../raster/raster";
import { clusteringOf } from "../../coordinates/clusters";
import { groundCoordinates } from "../../coordinates/ground";
import type { Table } from "../../table/table";
import { mapCells } from "../../holdout/map-cells";
import type { GivenInputs } from "./options";

export type HoldoutOptions = Pick<IndependenceOptions, "groups" | "like">;

/** Where the map will have data, in few enough cells to be read at once. */
async function footprintOf(raster: Raster): Promise<Raster> {
  const { grid, bands } = await thinned(raster, 500);
  const mapped = bands[0].map((_, cell) => (bands.some((band) => Number.isNaN(band[cell])) ? NaN : 1));
  return createRaster({ ...grid, bands: { mapped } });
}

/** The user's groups, joined wherever the rows of one plot would fall in two. */
function groupsOf(
  table: Table,
  groups: GivenInputs["groups"],
  repeatedId: string | undefined,
): HoldoutOptions["groups"] {
  if (!groups) return groups ?? repeatedId;
  const column = matchName(groups, table.names);
  if (column === undefined)
    throw new OptionError(
      `The plots have no column ${quote(groups)} for ${option("groups")}. ${suggestion(groups, table.names)}`,
    );
  const codes = groupCodes(column, table);
  if (repeatedId === undefined) return column;
  const plots = categorical(table.cells(repeatedId)).values;
  const visits = rowsByKey(plots);
  const joined = joinedByPlot(
    codes,
    plots.map((plot) => visits.get(plot)![0]),
  );
  if (joined) return joined === codes ? column : joined;
  throw new OptionError(
    `${quote(column)} puts the rows of one ${quote(repeatedId)} in different groups, so they would help to predict ` +
      `each other. Leave ${option("groups")} out, or give another ${option("id")}.`,
  );
}

/** `repeatedId` is the column of IDs, if they repeat. */
export async function holdoutFor(
  table: Table,
  map: Raster,
  repeatedId: string | undefined,
  options: GivenInputs,
): Promise<HoldoutOptions> {
  const { location } = table;
  const isPlaced = location && (location.crs || !map.crs) && ![...location.x, ...location.y].some(isMissing);
  const groups = groupsOf(table, options.groups, repeatedId);
  if (!(options.like ?? (isPlaced && clusteringOf(groundCoordinates(location))))) return { groups, like: undefined };
  const like = await footprintOf(map);
  // Plots on scattered parcels look clustered until they are compared with the parcels.
  const isWanted =
    options.like ?? clusteringOf(groundCoordinates(location!), groundCoordinates(mapCells(like, location!)));
  return { groups, like: isWanted ? like : undefined };
}
