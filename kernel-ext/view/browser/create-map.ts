import * as L from "leaflet";
import type { Box, Scene } from "../scene";
import { box } from "./dom";
import type { Position } from "./geometry";
import { separated } from "./text";

const METRES_IN_A_DEGREE = 111_320;
/** The screen pixels that a cell takes at the closest zoom. */
const LARGEST_CELL = 96;

/** Leaflet's latitude and longitude are the map's own y and x. */
export const latLngOf = ([x, y]: Position): L.LatLng => L.latLng(y, x);

export const boundsOf = ([xmin, ymin, xmax, ymax]: Box): L.LatLngBounds => L.latLngBounds([ymin, xmin], [ymax, xmax]);

/** Degrees of longitude shrink towards the poles. */
const shrinkingAt = (latitude: number): number => Math.cos((Math.min(85, Math.abs(latitude)) * Math.PI) / 180);

/** Leaflet's own scale bar takes every map to be in metres. */
function addScaleBar(map: L.Map, { metres }: Scene): void {
  const bar = box("scale-bar");
  Object.assign(new L.Control({ position: "bottomleft" }), { onAdd: () => bar }).addTo(map);
  map.on("move resize", () => {
    const unit = metres === "degrees" ? METRES_IN_A_DEGREE * shrinkingAt(map.getCenter().lat) : (metres ?? 1);
    const most = unit * (map.containerPointToLatLng([120, 0]).lng - map.containerPointToLatLng([0, 0]).lng);
    const power = 10 ** Math.floor(Math.log10(most));
    const length = power * ([5, 2].find((multiple) => multiple * power <= most) ?? 1);
    const isLong = metres && length >= 1000;
    bar.textContent = `${separated(isLong ? length / 1000 : length, 9)} ${isLong ? "km" : metres ? "m" : "map units"}`;
    bar.style.width = `${(120 * length) / most}px`;
  });
}

/** A map in the scene's own coordinates. At zoom 0, the scene is 256 pixels across. */
export function createMap(container: HTMLElement, scene: Scene): L.Map {
  const [xmin, ymin, xmax, ymax] = scene.box;
  const shrinking = scene.metres === "degrees" ? shrinkingAt((ymin + ymax) / 2) : 1;
  const down = 256 / Math.max(shrinking * (xmax - xmin), ymax - ymin);
  const across = shrinking * down;
  const t = scene.cells?.transform;
  const map = L.map(container, {
    crs: L.Util.extend({}, L.CRS.Simple, {
      transformation: new L.Transformation(across, -across * xmin, -down, down * ymax),
    }),
    attributionControl: false,
    // Cells are painted afresh for each view, so there is nothing to animate.
    zoomAnimation: false,
    zoomSnap: 0,
    minZoom: -4,
    maxZoom: t ? Math.max(4, Math.log2(LARGEST_CELL / (down * Math.hypot(t[2], t[5])))) : 14,
    trackResize: false,
  });
  addScaleBar(map, scene);
  return map.setView(boundsOf(scene.box).getCenter(), 0);
}

/** Makes a pane, which is Leaflet's unit of stacking, and gives its name. */
export function addPane(map: L.Map, zIndex: number): string {
  const name = `pane${Object.keys(map.getPanes()).length}`;
  Object.assign(map.createPane(name).style, { zIndex, pointerEvents: "none" });
  return name;
}
