import { compareLabels, labelText, range, wholeNumberOf, type Label } from "../common/columns";
import { wholeNumberType, type Band } from "./band";

/**
 * How distinct labels are held in a band: as themselves where all spell distinct whole numbers (`09` is 9), else as
 * codes from 1 in sorted order.
 */
export function legendFor(labels: readonly Label[]): { pixelValues: Float64Array; band: Omit<Band, "name"> } {
  const pixelValues = Float64Array.from(labels, (label) => wholeNumberOf(label) ?? NaN);
  if (pixelValues.some(Number.isNaN) || new Set(pixelValues).size < labels.length)
    range(labels.length)
      .sort((a, b) => compareLabels(labels[a], labels[b]))
      .forEach((position, rank) => (pixelValues[position] = rank + 1));
  const entries = labels.map((label, position) => [pixelValues[position], labelText(label)] as const);
  const levels = new Map(entries.sort(([a], [b]) => a - b));
  return { pixelValues, band: { ...wholeNumberType(pixelValues), levels } };
}
