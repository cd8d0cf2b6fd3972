/** A figure from so many samples, and the bounds that it must keep. */
export interface Check {
  name: string;
  samples: number;
  value: number;
  least?: number;
  most?: number;
  format(value: number): string;
}

export const percent = (share: number): string => `${Number((100 * share).toFixed(1))}%`;

/** Prints a table of checks, and says whether all are within their bounds. */
export async function printChecks(title: string, checks: AsyncIterable<Check>): Promise<boolean> {
  console.log(`\n| ${title} | Samples | Found | Wanted |\n| --- | --- | --- | --- |`);
  let areMet = true;
  for await (const { name, samples, value, least = 0, most = 1, format } of checks) {
    const isMet = value >= least && value <= most;
    const wanted = !least
      ? `At most ${format(most)}`
      : most === 1
        ? `${format(least)} or more`
        : `${format(least)} to ${format(most)}`;
    console.log(`| ${name} | ${samples} | ${format(value)}${isMet ? "" : " **missed**"} | ${wanted} |`);
    areMet &&= isMet;
  }
  return areMet;
}
