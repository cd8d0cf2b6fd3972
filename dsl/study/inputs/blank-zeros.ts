import { formatNumber } from "../../common/description-text";
import { option } from "../../common/message";
import { warn } from "../../common/warn";
import { counted, quote } from "../../common/wording";
import { quantiles } from "../../numeric/statistics";
import type { NamedCells } from "../../table/cells";

const [FEWEST_ZEROS, FEWEST_VALUES] = [3, 10];

/** Warns of a band whose zeros at the plots lie far from all else, as when it was clipped and declares no no-data value. */
export function warnOfBlankZeros(bands: readonly NamedCells[]): void {
  for (const [name, cells] of bands) {
    const numbers = Array.from(cells).filter((cell): cell is number => Number.isFinite(cell));
    const others = numbers.filter((value) => value !== 0);
    const zeros = numbers.length - others.length;
    if (zeros < FEWEST_ZEROS || new Set(others).size < FEWEST_VALUES) continue;
    const [low, lower, upper, high] = quantiles(Float64Array.from(others), [0.1, 0.25, 0.75, 0.9]);
    if (low < 3 * (upper - lower)) continue;
    const [from, to] = [low, high].map((value) => formatNumber(Number(value.toPrecision(3))));
    return warn({
      code: "zeros-as-no-data",
      about: name,
      severity: "serious",
      text:
        `Band ${quote(name)} is 0 at ${counted(zeros, "plot")}, and mostly ${from} to ${to} at the others. If 0 means no ` +
        `data, the map and its accuracy are wrong: give ${option({ nodata: 0 })}, which applies to every band.`,
    });
  }
}
