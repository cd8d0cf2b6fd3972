import type * as L from "leaflet";
import type { Scene } from "../scene";
import { box } from "./dom";
import { cellAt, zonesAt } from "./geometry";
import type { LayerList } from "./layer-list";
import { type Found, readout } from "./readout";

/** How near to a point, in pixels of the screen, counts as on it. */
const REACH = matchMedia("(pointer: coarse)").matches ? 9 : 5;
const MOST_ATTRIBUTES = 6;

export const foundAt = (scene: Scene, x: number, y: number): Found => ({
  cell: scene.cells && cellAt(scene.cells, x, y),
  zones: zonesAt(scene, x, y),
});

/** The nearest point within reach, with any others at the same coordinates, such as a plot's later visits. */
function pointsNear(map: L.Map, scene: Scene, layers: LayerList, event: L.LeafletMouseEvent): Found["point"][] {
  const { latlng, containerPoint } = event;
  const edge = map.containerPointToLatLng(containerPoint.add([REACH, REACH]));
  const [across, down] = [edge.lng - latlng.lng, edge.lat - latlng.lat];
  let [least, nearest] = [1, [] as Found["point"][]];
  scene.points.forEach(({ x, y }, set) => {
    for (let row = 0; layers.points[set].isOn && row < x.length; row++) {
      const distance = ((x[row] - latlng.lng) / across) ** 2 + ((y[row] - latlng.lat) / down) ** 2;
      if (distance < least) [least, nearest] = [distance, []];
      if (distance === least) nearest.push({ set, row });
    }
  });
  return nearest;
}

/** Shows what is under the pointer beside it, and reports clicks. Clicking again goes through points that coincide. */
export function followPointer(map: L.Map, scene: Scene, layers: LayerList, onClick: (found: Found) => void): void {
  const tip = box("tip");
  map.getContainer().after(tip);
  let clicked: Found["point"];
  map.on("mousemove", (event) => {
    const [point] = pointsNear(map, scene, layers, event);
    tip.replaceChildren(
      ...readout(scene, { ...foundAt(scene, event.latlng.lng, event.latlng.lat), point }, MOST_ATTRIBUTES),
    );
    map.getContainer().style.cursor = point ? "pointer" : "";
    const [{ x, y }, size] = [event.containerPoint, map.getSize()];
    tip.style.left = `${x + 16 + tip.offsetWidth > size.x ? Math.max(0, x - 16 - tip.offsetWidth) : x + 16}px`;
    tip.style.top = `${Math.max(0, Math.min(y + 16, size.y - tip.offsetHeight))}px`;
  });
  map.on("mouseout movestart click", () => tip.replaceChildren());
  map.on("click", (event) => {
    const near = pointsNear(map, scene, layers, event);
    const last = near.findIndex((each) => each!.set === clicked?.set && each!.row === clicked.row);
    clicked = near[last + 1] ?? near[0];
    onClick({ ...foundAt(scene, event.latlng.lng, event.latlng.lat), point: clicked });
  });
}
