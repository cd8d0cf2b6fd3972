// Eastings and northings that are each in the UTM zone that another column gives.
import { isMissing, pick } from "../common/columns";
import { rowsByKey } from "../common/group-by";
import { option } from "../common/message";
import { warn } from "../common/warn";
import { listOf, quote } from "../common/wording";
import { crsName, crsOfSystem, systemOf } from "../crs/crs";
import { transformer } from "../crs/transformer";
import { median } from "../numeric/statistics";
import type { Location, Table } from "./table";

const ZONE_NAME = /^(?:(?:utm|mga)?[\W_]*(?:zon[ea]|fuso|huso)[\W_]*(?:utm|no|num|number)?|utm[\W_]*z?)$/i;
const SAYS_UTM = /utm|mga/i;

/** A zone's plots lie at least this many metres west of the previous zone's, in a column that is called only "zone". */
const LEAST_DROP = 100_000;

/** The column of UTM zones and the rows of each zone, if there are several and the coordinates are in them. */
function zonesIn(table: Table, { x }: Location): { name: string; zones: [number, number[]][] } | undefined {
  for (const name of table.names.filter((each) => ZONE_NAME.test(each))) {
    const numbers = table
      .cells(name)
      .map((cell, row) =>
        isMissing(cell) || !Number.isFinite(x[row]) ? 0 : Number(/^(\d\d?) ?[C-X]?$/i.exec(`${cell}`)?.[1] ?? 99),
      );
    const zones = ([...rowsByKey(numbers)] as [number, number[]][]).filter(([zone]) => zone).sort(([a], [b]) => a - b);
    if (zones.length < 2 || zones.at(-1)![0] > 60) continue;
    if (numbers.some((zone, row) => zone && !(x[row] > 100_000 && x[row] < 900_000))) continue;
    const eastings = zones.map(([, rows]) => median(pick(x, rows)));
    const steps = eastings.slice(1).map((east, at) => ({ west: eastings[at], east }));
    // Eastings start again in each zone. Once put in one zone, they rise from each to the next, across its edge.
    const areJoined = steps.every(({ west, east }) => east > west && (east > 600_000 || west < 400_000));
    const areAdjacent = zones.at(-1)![0] - zones[0][0] === steps.length;
    const areZones = SAYS_UTM.test(name)
      ? !areJoined
      : areAdjacent && steps.some(({ west, east }) => west - east > LEAST_DROP);
    if (areZones) return { name, zones };
  }
  return undefined;
}

/** Coordinates from several UTM zones, reprojected to the zone of their CRS. With no CRS, there is only a warning. */
export function inOneZone<Found extends Location>(table: Table, found: Found, warnsIfUnknown: boolean): Found {
  const { name, zones } = ((found.crs !== null || warnsIfUnknown) && zonesIn(table, found)) || {};
  if (!name || !zones) return found;
  const fact = `Column ${quote(name)} puts the rows in UTM zones ${listOf(zones.map(([zone]) => zone))}`;
  if (found.crs === null) {
    warn({
      code: "utm-zones",
      severity: "serious",
      text: `${fact}, but with no CRS all are taken to be in one zone, which misplaces some by hundreds of kilometres.`,
      advice: `Read the points with ${option("crs")} as one of those zones, and the other rows are reprojected to it.`,
    });
    return found;
  }
  const system = systemOf(found.crs);
  const { lon_0, k_0, x_0 } = system.projection?.parameters ?? {};
  const own = (lon_0 + 183) / 6;
  if (k_0 !== 0.9996 || x_0 !== 500_000 || !Number.isInteger(own)) return found;
  if (!SAYS_UTM.test(name) && !zones.some(([zone]) => zone === own)) return found;
  const [x, y] = [found.x.slice(), found.y.slice()];
  for (const [zone, rows] of zones.filter(([zone]) => zone !== own)) {
    const projection = {
      ...system.projection!,
      parameters: { ...system.projection!.parameters, lon_0: zone * 6 - 183 },
    };
    const from = crsOfSystem({ ...system, name: `UTM zone ${zone}`, code: undefined, projection });
    const move = transformer(from, found.crs, { x: pick(x, rows), y: pick(y, rows) });
    for (const row of rows) [x[row], y[row]] = move(x[row], y[row]);
  }
  warn({
    code: "utm-zones",
    severity: "note",
    text: `${fact}, so each row was reprojected from its own zone to ${crsName(found.crs)}.`,
    advice: "If the column means something else, rename it.",
  });
  return { ...found, x, y };
}
