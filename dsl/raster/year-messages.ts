import { StandinError } from "../common/errors";
import { collectWarnings, passOn, type Warning, warningText } from "../common/warn";
import { Raster } from "./raster";
import { bandsByStep, type Step } from "./recipe/recipe";
import { yearsText } from "./years";

/** Has the errors and warnings of work on several years say which year they concern. Each warning is given once. */
export class YearMessages {
  private readonly years = new Map<string, { warning: Warning; years: number[] }>();

  /** Runs one year's synchronous work, and keeps its warnings for `flush`. */
  in<T>(year: number, work: () => T): T {
    const keep = (warning: Warning): void => {
      const text = warningText(warning);
      this.years.set(text, { warning, years: [...(this.years.get(text)?.years ?? []), year] });
    };
    try {
      return collectWarnings(keep, work);
    } catch (error) {
      if (error instanceof StandinError) error.message = `In ${year}: ${error.message}`;
      throw error;
    }
  }

  /** The same lazy raster, whose warnings of its pixels are kept too. */
  of(year: number, { recipe }: Raster): Raster {
    const steps = new Map(
      [...bandsByStep(recipe).keys()].map((step): [Step, Step] => [
        step,
        { ...step, report: (tallies) => this.in(year, () => step.report?.(tallies)) },
      ]),
    );
    return new Raster({
      ...recipe,
      channels: recipe.channels.map(({ step, band }) => ({ step: steps.get(step)!, band })),
    });
  }

  flush(): void {
    for (const { warning, years } of this.years.values()) passOn(warning, `In ${yearsText(years)}`);
    this.years.clear();
  }
}
