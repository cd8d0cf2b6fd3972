import type { Raster } from "../../raster/raster";
import type { Channel, Step } from "../../raster/recipe/recipe";
import type { Model } from "../model";

/** What a band of a map was made from. A finished map only reads its values, so its recipe cannot tell. */
export interface MapOrigin {
  model: Model;
  predictors: Raster;
  variables?: string | readonly string[];
}

const origins = new WeakMap<Step, MapOrigin[]>();

/** Records the origin of each band of a `knn` map, for as long as the map is in use. Several origins take turns. */
export function withOrigin(map: Raster, ...made: MapOrigin[]): Raster {
  if (made[0].model.type === "knn")
    map.recipe.channels.forEach(({ step, band }, position) => {
      if (!origins.has(step)) origins.set(step, []);
      origins.get(step)![band] = made[position % made.length];
    });
  return map;
}

/** The origin of a map's band, or of a band that was computed from one map alone, as by `crop` or `mask`. */
export function originOf(channel: Channel): MapOrigin | undefined {
  const [found, seen] = [new Set<MapOrigin>(), new Set<Step>()];
  const visit = ({ step, band }: Channel): void => {
    const own = origins.get(step)?.[band];
    if (own) found.add(own);
    if (own || seen.has(step)) return;
    seen.add(step);
    for (const input of step.inputs) input.channels.forEach(visit);
  };
  visit(channel);
  return found.size === 1 ? [...found][0] : undefined;
}
