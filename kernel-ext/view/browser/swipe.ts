import * as L from "leaflet";
import { box, element } from "./dom";
import type { Switch } from "./layer-list";

const FAR = 1e6;

/** A button that shows one layer left of a line and another right of it. The line can be dragged. */
export function swipeButton(map: L.Map, layers: Switch[]): HTMLElement {
  const choices = ["left", "right"].map((side, chosen) =>
    element(
      "select",
      { className: side, label: `Layer on the ${side}`, onchange: () => show(layersChosen()) },
      ...layers.map(({ name }, at) => element("option", { selected: at === chosen }, name)),
    ),
  );
  const handle = element("div", { className: "handle", role: "slider", tabIndex: 0, label: "Swipe position" }, "↔");
  const line = box("swipe", handle, ...choices);
  const button = element("button", { title: "Compare two layers side by side" }, "Swipe");
  const layersChosen = (): Switch[] => choices.map(({ selectedIndex }) => layers[selectedIndex]);
  let [share, before] = [0.5, [] as Switch[]];

  function clip(): void {
    const [left, right] = layersChosen();
    const { x } = map.containerPointToLayerPoint([share * map.getSize().x, 0]);
    line.style.left = `${100 * share}%`;
    handle.setAttribute("aria-valuenow", String(Math.round(100 * share)));
    for (const layer of layers) {
      const edge = line.isConnected && left !== right && (layer === left ? -FAR : layer === right && FAR);
      layer.pane.style.clipPath = edge
        ? `polygon(${x}px ${-FAR}px,${x}px ${FAR}px,${edge}px ${FAR}px,${edge}px ${-FAR}px)`
        : "";
    }
  }
  function show(shown: Switch[]): void {
    for (const layer of layers) layer.set(shown.includes(layer));
    clip();
  }
  function moveTo(next: number): void {
    share = Math.max(0.02, Math.min(0.98, next));
    clip();
  }

  button.onclick = () => {
    const starts = !line.isConnected;
    button.setAttribute("aria-pressed", String(starts));
    if (starts) {
      before = layers.filter(({ isOn }) => isOn);
      [...new Set([...before, ...layers])]
        .slice(0, 2)
        .forEach((layer, side) => (choices[side].selectedIndex = layers.indexOf(layer)));
      map.getContainer().after(line);
    } else line.remove();
    show(starts ? layersChosen() : before);
  };
  handle.onpointerdown = ({ pointerId }) => handle.setPointerCapture(pointerId);
  handle.onpointermove = (event) => {
    if (handle.hasPointerCapture(event.pointerId)) moveTo(map.mouseEventToContainerPoint(event).x / map.getSize().x);
  };
  handle.onkeydown = ({ key }) => moveTo(share + (key === "ArrowRight" ? 0.02 : key === "ArrowLeft" ? -0.02 : 0));
  L.DomEvent.disableClickPropagation(line);
  map.on("move resize", clip);
  return button;
}
