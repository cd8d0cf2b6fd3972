import * as L from "leaflet";
import type { Cells } from "../scene";
import type { Rgba } from "./colors";
import { gridPosition } from "./geometry";

/** Paints each pixel of the screen with the colour of the cell under it, so that no values are ever blended. */
export class CellLayer extends L.Layer {
  private readonly canvas = document.createElement("canvas");

  constructor(
    private readonly cells: Cells,
    private readonly colorOf: (cell: number) => Rgba,
    pane: string,
  ) {
    super();
    L.Util.setOptions(this, { pane });
    this.canvas.className = "cells";
  }

  override onAdd(): this {
    this.getPane()!.append(this.canvas);
    this.paint();
    return this;
  }

  override onRemove(): this {
    this.canvas.remove();
    return this;
  }

  override getEvents(): Record<string, () => void> {
    return { move: this.paint, resize: this.paint };
  }

  private paint(): void {
    const { _map: map, canvas, cells, colorOf } = this;
    const { x: width, y: height } = map.getSize();
    if (!width || !height) return;
    const [[column0, row0], right, below] = [L.point(0.5, 0.5), L.point(width + 0.5, 0.5), L.point(0.5, height + 0.5)]
      .map((point) => map.containerPointToLatLng(point))
      .map(({ lng, lat }) => gridPosition(cells, lng, lat));
    const [columnByX, rowByX] = [(right[0] - column0) / width, (right[1] - row0) / width];
    const [columnByY, rowByY] = [(below[0] - column0) / height, (below[1] - row0) / height];
    const image = new ImageData(width, height);
    const pixels = new Uint32Array(image.data.buffer);
    let [last, color] = [-1, 0];
    for (let y = 0; y < height; y++)
      for (let x = 0; x < width; x++) {
        const column = Math.floor(column0 + x * columnByX + y * columnByY);
        const row = Math.floor(row0 + x * rowByX + y * rowByY);
        if (column < 0 || row < 0 || column >= cells.width || row >= cells.height) continue;
        const cell = row * cells.width + column;
        if (cell !== last) color = colorOf((last = cell));
        pixels[y * width + x] = color;
      }
    Object.assign(canvas, { width, height }).getContext("2d")!.putImageData(image, 0, 0);
    L.DomUtil.setPosition(canvas, map.containerPointToLayerPoint([0, 0]));
  }
}
