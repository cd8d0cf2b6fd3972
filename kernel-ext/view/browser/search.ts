import type { Attribute, Features, Scene } from "../scene";
import { box, element } from "./dom";
import { type Found, nameOf } from "./readout";

const MOST_MATCHES = 8;

interface Match {
  text: string;
  found: Found;
  /** Lower is better. */
  rank: number;
}

/** A column may hold IDs if its values are text or whole numbers, and most of them differ. */
function mayHoldIds({ values }: Attribute): boolean {
  const isId = values.every((value) => value === null || typeof value === "string" || Number.isInteger(value));
  return isId && new Set(values).size > values.length / 2;
}

/** Searches the IDs, and the columns that may hold IDs. Those come first where the IDs are only row numbers. */
function searcher(features: Features, foundAt: (row: number) => Found): (query: string) => Match[] {
  const columns = [{ name: "", values: features.ids }, ...features.attributes.filter(mayHoldIds)];
  return (query) =>
    features.ids.flatMap((_, row) => {
      const matches = columns.flatMap(({ name, values }): Match[] => {
        const text = String(values[row] ?? "");
        const at = text.toLowerCase().indexOf(query);
        if (at < 0) return [];
        const fit = text.length === query.length ? 0 : at === 0 ? 3 : 6;
        const rank = fit + (name ? 1 : features.noun === "Row" ? 2 : 0);
        return [{ text: nameOf(features, row) + (name && ` (${name} ${text})`), found: foundAt(row), rank }];
      });
      return matches.sort((a, b) => a.rank - b.rank).slice(0, 1);
    });
}

/** A field that lists the zones and points that match. Enter chooses the first. */
export function searchField({ zones, points }: Scene, choose: (found: Found) => void): HTMLElement {
  const searchers = [
    ...(zones ? [searcher(zones, (row) => ({ zones: [row] }))] : []),
    ...points.map((each, set) => searcher(each, (row) => ({ zones: [], point: { set, row } }))),
  ];
  const placeholder = `Find ${[zones && "zone", points.length && "plot"].filter(Boolean).join(" or ")} by ID`;
  const input = element("input", { type: "search", placeholder, label: placeholder });
  const list = box("matches");
  const pick = ({ found }: Match): void => {
    list.replaceChildren();
    choose(found);
  };
  const listMatches = (): Match[] => {
    const query = input.value.trim().toLowerCase();
    const matches = query ? searchers.flatMap((search) => search(query)).sort((a, b) => a.rank - b.rank) : [];
    const buttons = matches
      .slice(0, MOST_MATCHES)
      .map((match) => element("button", { onclick: () => pick(match) }, match.text));
    list.replaceChildren(...(query && !matches.length ? [box("muted", "Nothing has this ID.")] : buttons));
    return matches;
  };
  input.oninput = listMatches;
  input.onkeydown = ({ key }) => {
    if (key === "Enter") listMatches().slice(0, 1).forEach(pick);
  };
  return box("search", input, list);
}
