import { formatNumber } from "../common/description-text";
import { rowsByKey } from "../common/group-by";
import { adviceFor } from "../common/message";
import { counted } from "../common/wording";
import { clusteringOf } from "../coordinates/clusters";
import type { GroundCoordinates } from "../coordinates/ground";
import { remeasuredPlots } from "../coordinates/remeasured";
import type { Fault } from "./finding";
import type { Subject } from "./subject";

/** Checks the rows' coordinates for remeasured plots and clusters. */
export function layout({ places }: Subject): Fault[] {
  return places ? [...revisits(places), ...clustering(places)] : [];
}

function revisits(places: GroundCoordinates): Fault[] {
  const plots = [...rowsByKey(remeasuredPlots(places)?.codes ?? []).values()].filter(({ length }) => length > 1);
  if (!plots.length) return [];
  const rows = plots.flat().sort((a, b) => a - b);
  const message =
    `${counted(rows.length, "row")} share ${counted(plots.length, "location")}. Rows with the same coordinates count as one remeasured plot, ` +
    "and are held out together.";
  return [{ kind: "revisits", seriousness: "note", column: null, rows, message }];
}

function clustering(places: GroundCoordinates): Fault[] {
  const found = clusteringOf(places);
  if (!found) return [];
  const [between, ground] = [found.betweenPlots, found.fromGround].map((distance) =>
    formatNumber(Number(distance.toPrecision(2))),
  );
  const unit = places.length > 2 ? " m" : " map units";
  const message =
    `The plots are clustered: a typical one lies ${between}${unit} from the next, but a typical location in the area lies ${ground} ` +
    `from the nearest plot. To estimate the accuracy of the map, give ${adviceFor("like-raster", "{ like: raster }")}, groups or a buffer.`;
  return [{ kind: "clustering", seriousness: "note", column: null, rows: [], message }];
}
