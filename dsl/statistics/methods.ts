// Gives Danfo's frames and Series the statistics as methods. The build declares them on Danfo's classes.
import { framePrototype, seriesPrototype } from "../table/danfo-fixes/parts";
import { cor } from "./cor";
import { crosstab } from "./crosstab";
import { quantile } from "./quantile";
import { summary } from "./summary";

for (const [name, statistic] of Object.entries({ summary, quantile, cor, crosstab }))
  for (const prototype of [framePrototype, seriesPrototype])
    prototype[name] = function (this: unknown, ...args: unknown[]): unknown {
      return Reflect.apply(statistic, undefined, [this, ...args]);
    };
