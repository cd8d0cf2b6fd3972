import * as L from "leaflet";
import { type Donors, type Scene, WEIGHT_PARTS } from "../scene";
import { CellLayer } from "./cell-layer";
import { rgba, type Rgba } from "./colors";
import { addPane, latLngOf } from "./create-map";
import { box, element } from "./dom";
import { outlineOf } from "./feature-layers";
import { pointInCell } from "./geometry";
import { LEVELS, type LayerList } from "./layer-list";
import { donorsSection, type Found, readout } from "./readout";
import { separated } from "./text";

const ACCENT = "#ff3d7f";
const DIMMED = rgba(20, 24, 32, 170);
const MOST_DONOR_LABELS = 12;

/** Each cell's weight on one plot, or `NaN` if the plot is not among its donors. */
function weightsOn({ rows, weights, votes = weights }: Donors, plot: number): Float32Array {
  const found = new Float32Array(rows[0].length).fill(NaN);
  rows.forEach((cells, rank) => {
    for (let cell = cells.indexOf(plot); cell >= 0; cell = cells.indexOf(plot, cell + 1))
      found[cell] = Math.max(weights[rank][cell], votes[rank][cell]) / WEIGHT_PARTS;
  });
  return found;
}

/** The direction in which a dot's label goes: away from the dots that crowd it, or else up. */
function sideFor(dot: L.Point, all: L.Point[]): L.Point {
  const away = all
    .filter((other) => other.distanceTo(dot) < 40)
    .reduce((sum, other) => sum.add(dot.subtract(other)), L.point(0, 0));
  return away.x || away.y ? away.divideBy(Math.hypot(away.x, away.y)) : L.point(0, -1);
}

/** What was clicked or searched for: its marks on the map, and its tables beside the map. */
export class Selection {
  readonly element = box("selection");
  current: Found = { zones: [] };
  private readonly marks: L.LayerGroup;
  private readonly litPane: string;
  private readonly pane: string;
  private readonly renderer: L.Renderer;

  constructor(
    private readonly map: L.Map,
    private readonly scene: Scene,
    private readonly layers: LayerList,
  ) {
    this.marks = L.layerGroup().addTo(map);
    this.litPane = addPane(map, LEVELS.lit);
    this.pane = addPane(map, LEVELS.selection);
    this.renderer = L.svg({ pane: this.pane });
    this.element.setAttribute("aria-live", "polite");
    this.show(this.current);
  }

  show(found: Found): void {
    const { scene } = this;
    const { cell, zones, point } = (this.current = found);
    this.marks.clearLayers();
    for (const row of zones) this.markZone(row, cell === undefined);
    const sections = readout(scene, found, Infinity, point && this.markPoint(point));
    if (cell !== undefined && !point) {
      const donors = scene.donors.at(this.layers.donorsInSight);
      if (donors && donors.rows[0][cell] >= 0) {
        this.markDonors(donors, cell);
        const choose = (row: number): void => this.show({ zones: [], point: { set: donors.points, row } });
        sections.splice(1, 0, donorsSection(scene, donors, cell, choose));
      }
      const corners = [0, 1, 3, 2].map((corner) => latLngOf(pointInCell(scene.cells!, cell, corner % 2, corner >> 1)));
      this.stroke((style) => L.polygon(corners, style), 2);
    }
    const clear = element("button", { className: "clear", label: "Clear the selection" }, "×");
    clear.onclick = () => this.show({ zones: [] });
    const hint = scene.donors.length
      ? "Click a cell to see its donor plots, or a plot to see the cells that it fills."
      : "Point at the map to read it. Click to keep the values here.";
    this.element.replaceChildren(...(sections.length ? [clear, ...sections] : [box("muted hint", hint)]));
    this.element.scrollTop = 0;
  }

  /** A line with a white edge, which shows on any colour. */
  private stroke(make: (style: L.PathOptions) => L.Path, weight: number, className?: string): void {
    const style = { renderer: this.renderer, interactive: false, fill: false };
    this.marks.addLayer(make({ ...style, color: "#fff", weight: weight + 2.5 }));
    this.marks.addLayer(make({ ...style, color: ACCENT, weight, className }));
  }

  private dot(position: L.LatLng): void {
    const style = { renderer: this.renderer, interactive: false, radius: 6, color: "#fff", weight: 2 };
    this.marks.addLayer(L.circleMarker(position, { ...style, fillColor: ACCENT, fillOpacity: 1 }));
  }

  private label(position: L.LatLng, text: string, side: L.Point): void {
    const iconAnchor = side.scaleBy(L.point(-14 - 4 * text.length, -17));
    const icon = L.divIcon({ className: "donor-label", html: element("span", {}, text), iconSize: [0, 0], iconAnchor });
    this.marks.addLayer(
      L.marker(position, { icon, zIndexOffset: 1e6, pane: this.pane, interactive: false, keyboard: false }),
    );
  }

  private light(colorOf: (cell: number) => Rgba): void {
    this.marks.addLayer(new CellLayer(this.scene.cells!, colorOf, this.litPane));
  }

  /** A zone of a raster has no outline, so it stands out by dimming the rest, when it is all that is selected. */
  private markZone(row: number, isAlone: boolean): void {
    const [shapes, rows] = [this.scene.zones!.shapes, this.scene.cells?.zoneRows];
    if (shapes) this.stroke((style) => L.polygon(outlineOf(shapes, row), style), 2.5);
    else if (rows && isAlone) this.light((cell) => (rows[cell] === row ? 0 : DIMMED));
  }

  private markDonors({ rows, weights, points }: Donors, cell: number): void {
    const { x, y, ids } = this.scene.points[points];
    const centre = latLngOf(pointInCell(this.scene.cells!, cell));
    const located = rows
      .map((cells, rank) => ({ row: cells[cell], share: weights[rank][cell] / WEIGHT_PARTS }))
      .filter(({ row }) => Number.isFinite(x[row] + y[row]));
    for (const { row, share } of located)
      this.stroke((style) => L.polyline([centre, [y[row], x[row]]], style), 1 + 6 * (share || 0), "donor-line");
    const positions = located.map(({ row }) => L.latLng(y[row], x[row]));
    const pixels = positions.map((position) => this.map.project(position));
    positions.forEach((position, rank) => {
      this.dot(position);
      if (rank < MOST_DONOR_LABELS) this.label(position, String(ids[located[rank].row]), sideFor(pixels[rank], pixels));
    });
  }

  /** Lights the cells that a plot fills, and says how many they are. */
  private markPoint({ set, row }: NonNullable<Found["point"]>): string | undefined {
    const { points, donors: all, cells } = this.scene;
    const [x, y] = [points[set].x[row], points[set].y[row]];
    if (Number.isFinite(x + y)) this.dot(L.latLng(y, x));
    const donors = [all[this.layers.donorsInSight], ...all].find((each) => each?.points === set);
    if (!donors) return undefined;
    const weights = weightsOn(donors, row);
    const most = weights.reduce((high, weight) => (weight > high ? weight : high), 0);
    this.light((cell) => {
      if (weights[cell] > 0) return rgba(255, 235 - (130 * weights[cell]) / most, 170 - (170 * weights[cell]) / most);
      return donors.rows[0][cell] >= 0 ? DIMMED : 0;
    });
    const count = weights.reduce((sum, weight) => sum + Number(weight > 0), 0);
    const noun = `${cells!.width * cells!.height < cells!.fullSize[0] * cells!.fullSize[1] ? "sampled " : ""}cell${count === 1 ? "" : "s"}`;
    return count
      ? `A donor to ${separated(count)} ${noun}. The deeper the orange, the greater its weight.`
      : `A donor to no ${noun}.`;
  }
}
