// The functions that a study calls advise their own options, which its user never sees. The study has its own advice.
import { option, type Wording, wording } from "../../common/message";
import { filterWarnings, type Warning } from "../../common/warn";

/** By the message's code. Each is a function, as the command line spells options in its own way. */
const ADVICE: Wording["advice"] = {
  "choose-layers": () => `Choose among them with ${option("layers")}.`,
  "constant-responses": () => `Use ${option({ method: "euclidean" })}.`,
  "crs-overridden": "If the file is right, leave that option out.",
  "exact-fit": "",
  "fill-pixels": (nodata) => `declare it, as in ${nodata}.`,
  "infinite-axis": () => `Use fewer variables, or ${option({ method: "euclidean" })}.`,
  "is-plots": () => `Give plots as ${option("plots")}.`,
  "is-raster": () => `Give it as ${option("rasters")}.`,
  "join-pieces": "in a GIS first",
  "layer-is-table": () => `Name another ${option("layer")}.`,
  "layers-or-bands": () => option("layers"),
  "like-raster": () => option({ like: true }),
  "like-too-wide": () => option({ like: false }),
  "list-paths": () => `give ${option("rasters")} a list`,
  "map-too-far": () => `Map a smaller area with ${option("mask")}`,
  "mask-rest": () => `hide the rest with ${option("mask")}`,
  "more-faults": "",
  "never-out-of-bag": () => `Use a larger ${option("ntree")}.`,
  "no-such-column": () => `Check ${option("formula")}.`,
  "not-zone-ids": () => `Give ${option("zones")} polygons, or whole numbers.`,
  "read-pieces": () => `give the pieces as ${option("rasters")}`,
  "reading-option": "give",
  "repeated-band-names": "",
  "use-gower": () => `Use ${option({ method: "gower" })}, or`,
  "vector-readers": () => `${option("plots")}, ${option("zones")} or ${option("mask")}`,
};

/** `bands` are the columns that came from the rasters. */
export const studyWording = (bands?: readonly string[]): Wording => ({
  names: { level: "interval" },
  advice: ADVICE,
  bands,
  hidesVerbs: true,
});

/** Runs a study's work in its wording. Each warning that is not yet among those `raised` is given, and added to them. */
export function asStudy<T>(
  raised: Warning[],
  work: () => Promise<T>,
  { bands = [] as readonly string[], keyOf = ({ text }: Warning): string => text } = {},
): Promise<T> {
  const ifNew = (warning: Warning): Warning | undefined => {
    if (raised.some((each) => keyOf(each) === keyOf(warning))) return undefined;
    raised.push(warning);
    return warning;
  };
  return filterWarnings(ifNew, () => wording.runAsync(studyWording(bands), work));
}
