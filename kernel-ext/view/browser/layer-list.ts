import type * as L from "leaflet";
import type { Layer, Scene } from "../scene";
import { CellLayer } from "./cell-layer";
import { colorer, legendOf } from "./colors";
import { addPane } from "./create-map";
import { box, element } from "./dom";
import { dotsLayer, fillsLayer, outlinesLayer } from "./feature-layers";
import { withUnit } from "./text";

/** The order of the panes. Coloured layers lie below all of these. */
export const LEVELS = { lit: 100_000, outlines: 100_001, points: 100_002, selection: 100_003 };

/** A layer with its switch, its opacity and its legend. It is not drawn until it is switched on. */
export class Switch {
  readonly row: HTMLElement;
  readonly pane: HTMLElement;
  onChange = (): void => {};
  private readonly checkbox: HTMLInputElement;
  private readonly paneName: string;
  private layer?: L.Layer;

  constructor(
    private readonly map: L.Map,
    readonly name: string,
    level: number,
    private readonly draw: (pane: string) => L.Layer,
    legend?: HTMLElement,
  ) {
    this.paneName = addPane(map, level);
    this.pane = map.getPane(this.paneName)!;
    this.checkbox = element("input", { type: "checkbox", onchange: () => this.set(this.isOn) });
    const opacity = element("input", { type: "range", value: "100", title: "Opacity", label: `Opacity of ${name}` });
    opacity.oninput = () => (this.pane.style.opacity = `${opacity.value}%`);
    this.row = box("layer off", box("switch", element("label", {}, this.checkbox, name), opacity), legend);
  }

  get isOn(): boolean {
    return this.checkbox.checked;
  }

  set(isOn: boolean): void {
    this.checkbox.checked = isOn;
    this.row.classList.toggle("off", !isOn);
    if (isOn) (this.layer ??= this.draw(this.paneName)).addTo(this.map);
    else this.layer?.remove();
    this.onChange();
  }
}

function drawLayer({ cells, zones, points }: Scene, { style, source }: Layer, pane: string): L.Layer {
  if ("zones" in source) return fillsLayer(zones!, pane, colorer(style, [source.zones]));
  if ("points" in source) return dotsLayer(points[source.points], pane, colorer(style, [source.values]));
  const lists = source.bands.map((band) => cells!.bands[band].values);
  return new CellLayer(cells!, colorer(style, lists), pane);
}

/** The switches of a scene. Of the layers that fill the map, the one that was last switched on lies on top. */
export class LayerList {
  readonly element: HTMLElement;
  /** One for each of the scene's layers. */
  readonly colored: Switch[];
  /** One for each of the scene's point sets. */
  readonly points: Switch[];

  constructor(
    map: L.Map,
    private readonly scene: Scene,
  ) {
    const { layers, zones } = scene;
    let top = 0;
    this.colored = layers.map((layer) => {
      const made = new Switch(
        map,
        withUnit(layer),
        LEVELS.points,
        (pane) => drawLayer(scene, layer, pane),
        legendOf(layer),
      );
      if (!("points" in layer.source)) made.onChange = () => (made.pane.style.zIndex = String(++top));
      return made;
    });
    this.points = scene.points.map(
      (set, at) =>
        this.colored[layers.findIndex(({ source }) => "points" in source && source.points === at)] ??
        new Switch(map, set.name, LEVELS.points, (pane) => dotsLayer(set, pane)),
    );
    const isBare = layers.every(({ source }) => "points" in source);
    const outlines = zones?.shapes
      ? [new Switch(map, zones.name, LEVELS.outlines, (pane) => outlinesLayer(map, zones, pane, isBare))]
      : [];
    for (const each of [...this.colored.slice(0, 1), ...outlines, ...this.points]) each.set(true);
    this.element = box("layers", ...[...new Set([...this.points, ...outlines, ...this.colored])].map(({ row }) => row));
  }

  /** The donors of the highest layer in sight that has any, or else the scene's first. */
  get donorsInSight(): number {
    const { layers, cells } = this.scene;
    const shown = layers.flatMap(({ source }, at) => {
      const donors = "bands" in source ? cells!.bands[source.bands[0]].donors : undefined;
      const { isOn, pane } = this.colored[at];
      return isOn && donors !== undefined ? { donors, level: Number(pane.style.zIndex) } : [];
    });
    return shown.sort((a, b) => b.level - a.level)[0]?.donors ?? 0;
  }
}
