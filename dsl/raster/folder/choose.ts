// Finds layers and bands by name. Other formats must be converted to be opened, so they are searched last.
import { OptionError } from "../../common/errors";
import { groupBy } from "../../common/group-by";
import { adviceFor } from "../../common/message";
import { listOf, matchName, quote, suggestion } from "../../common/wording";
import { plainNames } from "../geotiff/open-geotiff";
import { hintsAt } from "../pieces/piece-names";
import { allBandsOf, bandNamesOf, fileLayer, layersOf, type Choice, type Layer } from "./layers";
import type { Listed, Listing } from "./listing";

type Spelling = (layer: Layer) => readonly string[];

const numbered: Spelling = ({ name, pieces }) => plainNames(name, pieces[0].raster.bands.length);

/** The items with a name, or else with it in another letter case. */
function called<T>(name: string, items: readonly T[], nameOf: (item: T) => string): T[] {
  const names = items.map((item) => nameOf(item).normalize());
  const match = matchName(name.normalize(), [...new Set(names)]);
  return items.filter((_, position) => names[position] === match);
}

function bandsCalled(name: string, layers: readonly Layer[], spelling: Spelling): Choice[] {
  const all = layers.flatMap((layer) =>
    spelling(layer).map((name, position) => ({ layer, bands: [{ position, name }] })),
  );
  return called(name, all, ({ bands }) => bands[0].name);
}

export class Chooser {
  private readonly searched: Layer[][] = [];
  private readonly stages: Listed[][];

  /** `names` are all that will be sought. */
  constructor(
    private readonly listing: Listing,
    names: readonly string[],
    private readonly caller: string,
  ) {
    const usual = listing.ranked("main", "other");
    const isLikely = ({ name, stem }: Listed): boolean =>
      /\.tiff?$/i.test(name) || names.some((each) => hintsAt(stem, each));
    this.stages = [usual.filter(isLikely), usual, listing.ranked("copy")];
  }

  /** A file, a layer in pieces, or one band. */
  async layer(name: string): Promise<Choice> {
    const { listing } = this;
    const file = await this.file(name, listing.ranked("main"));
    if (file) return file;
    const files = (await listing.tryOpening(this.stages[0].filter(({ rank }) => rank === "main"))).map(fileLayer);
    const own = bandsCalled(name, files, bandNamesOf);
    if (own.length === 1) return own[0];
    const found = await this.search(
      (layers) => [
        called(name, layers, (layer) => layer.name).map(allBandsOf),
        bandsCalled(name, layers, bandNamesOf),
        bandsCalled(name, layers, numbered),
      ],
      () => this.file(name, listing.files),
    );
    return found ?? this.refuse("layer", name, this.searched.flat());
  }

  /** Some bands, from `among` if that is given. Those of one layer come together. */
  async bands(names: readonly string[], among?: readonly Layer[]): Promise<{ choices: Choice[]; order: string[] }> {
    const found: Choice[] = [];
    for (const name of names) {
      const ways = (layers: readonly Layer[]): Choice[][] => [
        bandsCalled(name, layers, bandNamesOf),
        bandsCalled(name, layers, numbered),
        bandsCalled(
          name,
          layers.flatMap(({ pieces }) => pieces.map(fileLayer)),
          numbered,
        ),
      ];
      const choice = among ? ways(among).find((each) => each.length === 1)?.[0] : await this.search(ways);
      found.push(choice ?? this.refuse("band", name, among ?? this.searched.flat()));
    }
    // One band may be asked for both by its description and by its file's name.
    const distinct = groupBy(found, ({ layer, bands }) => `${layer.pieces[0].path} ${bands[0].position}`).map(
      ([first]) => first,
    );
    const choices = groupBy(distinct, ({ layer }) => layer).map((group) => ({
      layer: group[0].layer,
      bands: group.flatMap(({ bands }) => bands),
    }));
    return { choices, order: distinct.map(({ bands }) => bands[0].name) };
  }

  private async file(name: string, files: readonly Listed[]): Promise<Choice | undefined> {
    for (const key of ["name", "stem"] as const) {
      const named = called(name, files, (file) => file[key]);
      if (named.length === 1) return allBandsOf(fileLayer(await this.listing.open(named[0])));
      // Files of one name in several folders may be the pieces of one layer.
      if (named.some((file) => file.name !== named[0].name))
        throw new OptionError(
          `${this.caller}: layer ${quote(name)} could be ${listOf(named.map((file) => file.name))}. Add the extension.`,
        );
    }
    return undefined;
  }

  /** The first of some ways of matching that gives just one choice. `before` is tried before any stage but the first. */
  private async search(
    ways: (layers: readonly Layer[]) => Choice[][],
    before?: () => Promise<Choice | undefined>,
  ): Promise<Choice | undefined> {
    for (const [stage, files] of this.stages.entries()) {
      const early = stage === 1 && (await before?.());
      if (early) return early;
      const matches = ways((this.searched[stage] ??= layersOf(await this.listing.tryOpening(files))));
      if (matches.some((each) => each.length)) return matches.find((each) => each.length === 1)?.[0];
    }
    return undefined;
  }

  private refuse(kind: "layer" | "band", name: string, layers: readonly Layer[]): never {
    const holders = bandsCalled(name, layers, bandNamesOf);
    const [failure] = [...this.listing.failures].sort(([a], [b]) => +hintsAt(b.stem, name) - +hintsAt(a.stem, name));
    if (failure && !holders.length && hintsAt(failure[0].stem, name)) throw failure[1];
    const apart = new Set(holders.map(({ layer, bands }) => numbered(layer)[bands[0].position]));
    const known = layers.flatMap((layer) => [
      ...(kind === "layer" || bandNamesOf(layer).length === 1 ? [layer.name] : []),
      ...bandNamesOf(layer),
    ]);
    const advice = !holders.length
      ? `${suggestion(name, [...new Set(known)])}${failure ? ` One file could not be searched. ${failure[1].message}` : ""}`
      : `More than one file has such a band: ${apart.size > 1 ? `name one of ${listOf(apart)}` : `${adviceFor("list-paths", "give a list")} of paths that has only one`}.`;
    throw new OptionError({
      code: "no-such-layer",
      verb: this.caller,
      text: `cannot find ${kind} ${quote(name)}.`,
      advice,
    });
  }
}
