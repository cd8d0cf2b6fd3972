import { createRaster, knn, simulateLandscape } from "../../../dsl";

export const landscape = simulateLandscape({ size: 40, plots: 60 });

export const fx = (responses) => `${responses} ~ elevation + wetness + red + nir`;

export const model = knn(fx("height + forestType"), { k: 3 }).fit(landscape.plots);

/** A raster of 10 m cells, three to a row unless `more` says otherwise. */
export function rasterOf(bands, more = {}) {
  const { width = 3 } = more;
  const [first] = Object.values(bands);
  const height = (first.length ?? first.values.length) / width;
  return createRaster({ width, height, transform: [1000, 10, 0, 2000, 0, -10], crs: 32611, bands, ...more });
}

/** Text that Plotly, TeX or a browser would take for markup. */
export const MARKUP = "<b>a</b> $x$ %{y} R&D; </script>";

/** The colour that a map gives each class of its legend. */
export function legendColors({ colorbar, colorscale }) {
  return Object.fromEntries(colorbar.ticktext.map((label, place) => [label, colorscale[2 * place][1]]));
}

export const notesOf = ({ layout }) =>
  layout.annotations
    .map(({ text }) => text.replace(/<[^>]*>/g, " "))
    .join(" ")
    .replace(/ +/g, " ");
