// The viewer's entry point. .build/steps/viewer.mjs bundles it with Leaflet and the style sheets.
import type * as L from "leaflet";
import type { Box, Scene } from "../scene";
import { boundsOf, createMap } from "./create-map";
import { box, element } from "./dom";
import { boxOfZone } from "./geometry";
import { LayerList } from "./layer-list";
import { followPointer, foundAt } from "./pointer";
import type { Found } from "./readout";
import { searchField } from "./search";
import { Selection } from "./selection";
import { swipeButton } from "./swipe";
import { unpack } from "./unpack";

declare const STYLE_SHEET: string;

/** Keeps the same ground in view when the map changes size, which printing does without telling an observer. */
function followSize(map: L.Map, frame: HTMLElement, whole: Box): (bounds: L.LatLngBounds) => void {
  let [wanted, isFitting] = [boundsOf(whole), false];
  const fit = (bounds = wanted): void => {
    wanted = bounds;
    if (!map.getContainer().clientWidth) return;
    isFitting = true;
    map.invalidateSize({ pan: false }).fitBounds(wanted, { animate: false, padding: [8, 8] });
    isFitting = false;
  };
  map.on("moveend", () => isFitting || (wanted = map.getBounds()));
  new ResizeObserver(() => fit()).observe(map.getContainer());
  const printing = (isOn: boolean): void => {
    frame.classList.toggle("printing", isOn);
    fit();
  };
  addEventListener("beforeprint", () => printing(true));
  addEventListener("afterprint", () => printing(false));
  fit();
  return fit;
}

/** In a longer page, the wheel scrolls the page until the map is clicked. Keys never reach a notebook's shortcuts. */
function sharePage(map: L.Map, host: HTMLElement): void {
  host.dataset.lmSuppressShortcuts = "true";
  host.addEventListener("keydown", (event) => event.stopPropagation());
  if (host.parentElement === document.body) return;
  map.scrollWheelZoom.disable();
  map.on("mousedown", () => map.scrollWheelZoom.enable()).on("mouseout", () => map.scrollWheelZoom.disable());
}

/** What to have in view to see a zone or a point. It is not finite if that is not on the map. */
function surroundings(scene: Scene, { zones, point }: Found): Box {
  const [x, y] = point ? [scene.points[point.set].x[point.row], scene.points[point.set].y[point.row]] : [];
  const [xmin, ymin, xmax, ymax] = point ? [x!, y!, x!, y!] : boxOfZone(scene, zones[0]);
  const whole = scene.box;
  // The cells that a plot fills may be anywhere.
  if (scene.donors.some(({ points }) => points === point?.set))
    return [Math.min(xmin, whole[0]), Math.min(ymin, whole[1]), Math.max(xmax, whole[2]), Math.max(ymax, whole[3])];
  const margin = Math.max(xmax - xmin, ymax - ymin) / 2 || (whole[2] - whole[0]) / 20;
  return [xmin - margin, ymin - margin, xmax + margin, ymax + margin];
}

/** Replaces what `host` shows with the viewer of a packed scene. docs/api/viewer.md describes its two events. */
function mount(host: HTMLElement, packed: ArrayBuffer): void {
  const scene = unpack(packed);
  const [container, bar, side] = [box("map"), box("bar", box("title", scene.title)), box("side")];
  const notes = box("notes", ...scene.notes.map((note) => box("", note)));
  const frame = box("viewer", bar, notes, box("stage", container), side);
  host.attachShadow({ mode: "open" }).append(element("style", {}, STYLE_SHEET), frame);
  host.replaceChildren();

  const map = createMap(container, scene);
  const fit = followSize(map, frame, scene.box);
  const layers = new LayerList(map, scene);
  const selection = new Selection(map, scene, layers);
  side.append(layers.element, selection.element);
  sharePage(map, host);

  const goTo = (found: Found): void => {
    const around = surroundings(scene, found);
    if (around.every(Number.isFinite)) fit(boundsOf(around));
    selection.show(found);
  };
  const announce = ({ zones }: Found): void =>
    void host.dispatchEvent(
      new CustomEvent("standin-zone", { bubbles: true, detail: scene.zones?.ids[zones[0]] ?? null }),
    );
  followPointer(map, scene, layers, (found) => (selection.show(found), announce(found)));
  layers.element.addEventListener("change", () => selection.show(selection.current));
  host.addEventListener("standin-select-zone", (event) => {
    const row = scene.zones?.ids.findIndex((id) => String(id) === String((event as CustomEvent).detail)) ?? -1;
    if (row < 0) selection.show({ zones: [] });
    else goTo({ zones: [row] });
  });

  if (scene.zones || scene.points.length) bar.append(searchField(scene, (found) => (goTo(found), announce(found))));
  const fills = layers.colored.filter((each) => !layers.points.includes(each));
  if (fills.length > 1) bar.append(swipeButton(map, fills));
  bar.append(element("button", { onclick: () => fit(boundsOf(scene.box)) }, "Whole map"));
  if (scene.selected) selection.show(foundAt(scene, ...scene.selected));
}

Object.assign(window, { standinMountView: mount });
