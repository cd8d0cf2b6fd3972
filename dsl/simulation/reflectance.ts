import type { Random } from "../common/random";
import { blend, blur, fieldOf, type Field } from "./fields";
import type { Forest } from "./forest";
import type { Terrain } from "./terrain";

/** Plausible summer reflectances of five pure surfaces, and the standard deviation of the sensor's noise. */
const SPECTRA = {
  blue: { ground: 0.06, bog: 0.03, broadleaf: 0.026, conifer: 0.02, brown: 0.055, noise: 0.0025 },
  green: { ground: 0.095, bog: 0.055, broadleaf: 0.062, conifer: 0.04, brown: 0.075, noise: 0.0025 },
  red: { ground: 0.115, bog: 0.05, broadleaf: 0.03, conifer: 0.023, brown: 0.125, noise: 0.0025 },
  nir: { ground: 0.26, bog: 0.17, broadleaf: 0.5, conifer: 0.29, brown: 0.24, noise: 0.008 },
  swir1: { ground: 0.3, bog: 0.1, broadleaf: 0.2, conifer: 0.11, brown: 0.27, noise: 0.005 },
  swir2: { ground: 0.2, bog: 0.05, broadleaf: 0.08, conifer: 0.045, brown: 0.17, noise: 0.004 },
};

/** What a satellite sees: canopy over ground, darkened by the shadows of older crowns and of slopes facing north. */
export function simulateReflectance(size: number, terrain: Terrain, forest: Forest, random: Random): [string, Field][] {
  const { cover, maturity, coniferShare, browning, waterlogging } = forest;
  // Both effects level off, so that tall, closed stands look much alike.
  const canopy = cover.map((percent) => 1 - Math.exp(-2.6 * (percent / 100) ** 1.3));
  const light = fieldOf(size, (cell) => {
    const crownShadow = 0.5 * (1 - Math.exp(-1.5 * maturity[cell]));
    const hillShadow = 0.2 * terrain.northness[cell] * Math.sin((terrain.slope[cell] * Math.PI) / 180);
    return (1 - crownShadow) * (1 - hillShadow) * (1 + 0.04 * random.normal());
  });
  return Object.entries(SPECTRA).map(([name, { ground, bog, broadleaf, conifer, brown, noise }]) => {
    const pure = fieldOf(size, (cell) => {
      const floor = blend(ground, bog, waterlogging[cell]);
      const crowns = blend(blend(broadleaf, conifer, coniferShare[cell]), brown, browning[cell]);
      return light[cell] * blend(floor, crowns, canopy[cell]);
    });
    return [name, blur(pure, size, 0.2).map((value) => Math.max(0.001, value + noise * random.normal()))];
  });
}
