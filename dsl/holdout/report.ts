import { adviceFor, bareOption } from "../common/message";
import { warn } from "../common/warn";
import { counted, roughly } from "../common/wording";
import { median } from "../numeric/statistics";
import { clusteringOf } from "../coordinates/clusters";
import { blockCodes } from "./groups";
import type { Holdout } from "./holdout";

// What a report says of the way in which rows were held out.

export function revisitNote({ revisits }: Holdout): string[] {
  if (!revisits) return [];
  return [
    `The ${counted(revisits.codes.length, "row")} lie at ${counted(revisits.plotCount, "location")}. Rows with the same coordinates ` +
      `are one remeasured plot, and were held out together (${bareOption({ groups: false })} undoes that).`,
  ];
}

const likeRaster = (): string => adviceFor("like-raster", "{ like: raster }");

/** Warns if the plots are clustered and each may still be predicted from its own cluster. Gives the report's caveat. */
export function clusterCaveat({ coordinates, hasGivenGroups, buffer }: Holdout): string[] {
  const clustering = coordinates && !buffer && !hasGivenGroups ? clusteringOf(coordinates) : undefined;
  if (!clustering) return [];
  const unit = coordinates!.length === 3 ? " m" : " map units";
  warn({
    code: "clustered",
    text:
      `The plots are clustered: they typically lie ${roughly(clustering.betweenPlots)}${unit} from the next, while a typical location ` +
      `in the area lies ${roughly(clustering.fromGround)}${unit} from a plot. Each plot is predicted from its own cluster, so the ` +
      `errors are smaller than a map's will be. Give ${likeRaster()} to validate at the distances at which the map predicts, or ${bareOption("groups")}.`,
  });
  return [`The plots are clustered, so these figures overestimate a map's accuracy. ${likeRaster()} corrects that.`];
}

/** A code for each row, shared by rows whose errors are not independent: those of a group, or of a buffer's width. */
export function unitsOf({ groups, hasGivenGroups, buffer, matching }: Holdout): Float64Array | undefined {
  const reach = matching ? median(matching.fromCells) : (buffer?.distance as number | undefined);
  return buffer && reach && !hasGivenGroups ? blockCodes(buffer.coordinates, 2 * reach) : groups;
}
