import { OptionError } from "../common/errors";
import type { KindOptions } from "../common/kinds";
import { bareOption } from "../common/message";
import { asList } from "../common/options";
import { unitEntries } from "../common/units";
import { quote, suggestion } from "../common/wording";
import { kindOf, type Band } from "./band";
import { Raster } from "./raster";

/** The same cells, with the kinds and units that the user declared. Names that are not among the bands are skipped. */
export function withKinds(raster: Raster, { factors, angles, units }: KindOptions): Raster {
  if (!factors && !angles && !units) return raster;
  const [classes, directions] = [factors, angles].map(
    (names) => names && asList(names).map((name) => raster.findBand(name)),
  ) as ((number | undefined)[] | undefined)[];
  const given = new Map(unitEntries(units).map(([name, unit]) => [raster.findBand(name), unit]));
  const bands = raster.bandInfo.map((own, at): Band => {
    const band = given.has(at) ? { ...own, unit: given.get(at) || undefined } : own;
    if (classes?.includes(at)) return { ...band, kind: "class" };
    if (directions?.includes(at)) return { ...band, kind: "angle", levels: undefined };
    const kind = kindOf(band);
    const isDenied = (kind === "angle" ? directions : classes)?.length === 0 && !band.levels;
    return isDenied ? { ...band, kind: "number" } : band;
  });
  return new Raster({ ...raster.recipe, bands });
}

/** The names that each option gives. */
export const declaredNames = ({
  factors = [],
  angles = [],
  units,
}: KindOptions): Record<keyof KindOptions, string[]> => ({
  factors: asList(factors),
  angles: asList(angles),
  units: unitEntries(units).map(([name]) => name),
});

/** Refuses a name that has no variable, or that is given two kinds. `find` gives the spelling that `known` has. */
export function requireKindNames(
  options: KindOptions,
  known: readonly string[],
  find: (name: string) => string | undefined,
  what: string,
): void {
  const [classes, directions] = Object.entries(declaredNames(options)).map(([setting, names]) =>
    names.map((name) => {
      const found = find(name);
      if (found !== undefined) return found;
      throw new OptionError(
        `There is no ${what} ${quote(name)} for ${bareOption(setting)}. ${suggestion(name, known)}`,
      );
    }),
  );
  const both = classes.find((name) => directions.includes(name));
  if (both !== undefined)
    throw new OptionError(
      `${quote(both)} is in both ${bareOption("factors")} and ${bareOption("angles")}. Choose one.`,
    );
}

export function requireKindBands(raster: Raster, options: KindOptions): void {
  requireKindNames(options, raster.bands, (name) => raster.bands[raster.findBand(name) ?? -1], "band");
}
