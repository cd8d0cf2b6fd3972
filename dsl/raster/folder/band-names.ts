import { OptionError } from "../../common/errors";
import { groupBy } from "../../common/group-by";
import type { Message } from "../../common/message";
import { counted, listOf } from "../../common/wording";
import { plainNames } from "../geotiff/open-geotiff";
import type { Choice } from "./layers";

export const namesOf = ({ bands }: Choice): string[] => bands.map(({ name }) => name);

const renamed = ({ layer, bands }: Choice, names: readonly string[]): Choice => ({
  layer,
  bands: bands.map(({ position }, band) => ({ position, name: names[band] })),
});

/** `order` is that of the bands, if they were asked for by name. */
export function labelled(
  choices: Choice[],
  labels: readonly string[],
  order: string[] | undefined,
  caller: string,
): Choice[] {
  const count = choices.flatMap(namesOf).length;
  const unused = [...labels];
  if (labels.length === count)
    return choices.map((choice) =>
      renamed(
        choice,
        order ? namesOf(choice).map((name) => labels[order.indexOf(name)]) : unused.splice(0, choice.bands.length),
      ),
    );
  if (labels.length === choices.length && !order)
    return choices.map((choice, i) => renamed(choice, plainNames(labels[i], choice.bands.length)));
  throw new OptionError(
    `${caller}: ${counted(labels.length, "label")} came for ${counted(choices.length, "layer")} with ${counted(count, "band")}. ` +
      `Give ${order ? "" : "one for each layer, or "}one for each band.`,
  );
}

/** Many programs describe every file's band alike, as "Layer_1", or give each year's file the same band names. */
export function toldApart(choices: Choice[], notes: Message[]): Choice[] {
  const bands = choices.flatMap((choice) => namesOf(choice).map((name) => ({ name, file: choice.layer.pieces[0] })));
  const shared = groupBy(bands, ({ name }) => name).filter((group) => group.some(({ file }) => file !== group[0].file));
  const repeated = new Set(shared.map(([{ name }]) => name));
  if (repeated.size)
    notes.push({
      code: "repeated-band-names",
      text: `several files have a band named ${listOf(repeated)}, so their bands are named after the files.`,
      advice: "Give labels to choose other names.",
    });
  return choices.map((choice) =>
    namesOf(choice).some((name) => repeated.has(name))
      ? renamed(choice, plainNames(choice.layer.name, choice.bands.length))
      : choice,
  );
}
