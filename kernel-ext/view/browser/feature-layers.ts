import * as L from "leaflet";
import type { PointSet, Zones } from "../scene";
import { cssColor, type Rgba } from "./colors";
import { latLngOf } from "./create-map";
import { element } from "./dom";
import { partsOf } from "./geometry";

type Shapes = NonNullable<Zones["shapes"]>;

const MISSING = "#bbb";
const MOST_LABELS = 150;

export const outlineOf = (shapes: Shapes, row: number): L.LatLng[][][] =>
  partsOf(shapes, row).map((rings) => rings.map((ring) => ring.map(latLngOf)));

/** White dots with a dark edge show on any colour. */
export function dotsLayer({ ids, x, y }: PointSet, pane: string, colorOf?: (row: number) => Rgba): L.Layer {
  const radius = (ids.length > 2000 ? 2 : 3) + (colorOf ? 2 : 0);
  const style = { renderer: L.canvas({ pane }), interactive: false, radius, color: "#222", weight: 1, fillOpacity: 1 };
  const fillOf = (row: number): string => (colorOf ? (colorOf(row) ? cssColor(colorOf(row)) : MISSING) : "#fff");
  return L.layerGroup(
    ids.flatMap((_, row) =>
      Number.isFinite(x[row] + y[row]) ? L.circleMarker([y[row], x[row]], { ...style, fillColor: fillOf(row) }) : [],
    ),
  );
}

function polygons({ ids, shapes }: Zones, pane: string, styleOf: (row: number) => L.PolylineOptions): L.LayerGroup {
  const shared = { renderer: L.canvas({ pane }), interactive: false, smoothFactor: 0.5 };
  return L.layerGroup(
    ids.flatMap((_, row) => {
      const outline = outlineOf(shapes!, row);
      return outline.length ? L.polygon(outline, { ...shared, ...styleOf(row) }) : [];
    }),
  );
}

export const fillsLayer = (zones: Zones, pane: string, colorOf: (row: number) => Rgba): L.Layer =>
  polygons(zones, pane, (row) => ({
    stroke: false,
    fillOpacity: 1,
    fillColor: colorOf(row) ? cssColor(colorOf(row)) : MISSING,
  }));

/** The IDs of the zones in view that are large enough to hold them, and that would cover no other. */
function labelsInView(map: L.Map, { ids, shapes }: Zones, pane: string): L.Marker[] {
  const { boxes, labelX, labelY } = shapes!;
  const [view, taken, labels] = [map.getBounds(), [] as L.Bounds[], [] as L.Marker[]];
  for (let row = 0; row < ids.length && labels.length < MOST_LABELS; row++) {
    if (Number.isNaN(labelX[row]) || !view.contains([labelY[row], labelX[row]])) continue;
    const [centre, text] = [L.latLng(labelY[row], labelX[row]), String(ids[row])];
    const [low, high] = [0, 2].map((at) => map.project([boxes[4 * row + at + 1], boxes[4 * row + at]]));
    const half = L.point(4 * text.length + 4, 9);
    const room = L.bounds(map.project(centre).subtract(half), map.project(centre).add(half));
    if (high.x - low.x < 2 * half.x + 40 || low.y - high.y < 50 || taken.some((other) => other.overlaps(room)))
      continue;
    taken.push(room);
    const icon = L.divIcon({ className: "zone-label", html: element("span", {}, text), iconSize: [0, 0] });
    labels.push(L.marker(centre, { icon, zIndexOffset: 1e6, pane, interactive: false, keyboard: false }));
  }
  return labels;
}

/** The zones' edges, and their IDs where there is room. `isAlone` gives them a pale fill. */
export function outlinesLayer(map: L.Map, zones: Zones, pane: string, isAlone: boolean): L.Layer {
  const style = { color: "#111", opacity: 0.75, weight: zones.ids.length > 2000 ? 0.4 : 1 };
  const labels = L.layerGroup();
  const all = polygons(zones, pane, () => ({ ...style, fill: isAlone, fillColor: "#cfe3f0", fillOpacity: 1 })).addLayer(
    labels,
  );
  const relabel = (): void => {
    labels.clearLayers();
    if (map.hasLayer(all)) for (const label of labelsInView(map, zones, pane)) labels.addLayer(label);
  };
  map.on("moveend", relabel);
  return all.on("add", relabel);
}
