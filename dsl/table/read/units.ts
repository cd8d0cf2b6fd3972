const SYMBOLS =
  "[kcdmµμn]?m|ft|in|ha|ac|[kmM]?g|t|lbs?|l|ml|yrs?|y|a|d|h|s|n|no|deg|dd|rad|pct|ppm|dn|db|ph|k?pa|[km]?j|k?w|tpa|tph|" +
  "m?bf|[ev]?fm|masl|asl|sq|cu|c|f|k";
const WORDS =
  "(?:kilo|centi|milli|deci)?met(?:er|re)s?|feet|foot|inch(?:es)?|hectares?|acres?|(?:kilo)?grams?|tonnes?|tons?|pounds?|" +
  "years?|days?|jahre|ans|degrees?|grad|radians?|percent|prozent|trees|stems|count|square|cubic|board|decimal|per|" +
  "celsius|ratio|fraction|proportion|index|reflectance|unitless|dimensionless";
const UNIT = new RegExp(`^(?:${SYMBOLS}|${WORDS})$`, "i");

/** What a row of units says of a column that has none. */
const NO_UNIT =
  /^(?:[([]?[-–—#. ]+[)\]]?|n\/?a|none|(?:units?|einheit|unités?):?|id|code|name|text|string|class|category|factor|number|date|[dmy]{2,4}(?:[-/.][dmy]{2,4}){2}|0 ?[-–] ?(?:1|100|255|360))$/i;

/** Whether text is a unit: anything in brackets, or symbols and words such as `m2/ha`, `%` and `trees per acre`. */
export function isUnit(text: string): boolean {
  if (/^(?:\([^()]*\)|\[[^[\]]*\])$/.test(text)) return !/^.[-+\d.,\s]+.$/.test(text);
  if (text.length > 40 || /^[^\p{L}%‰°]*\d[^/]*$/u.test(text)) return false;
  const words =
    text
      .replace(/(?<=\p{L})\^?-?[123]\b/gu, "")
      .replace("a.s.l", "asl")
      .match(/[\p{L}]+\d*/gu) ?? [];
  return (words.length > 0 || /[%‰°]/.test(text)) && words.every((word) => UNIT.test(word));
}

export const standsForNoUnit = (text: string): boolean => NO_UNIT.test(text);

export const isDashes = (text: string): boolean => /^[([]?[-–—−]+[)\]]?$/.test(text);
