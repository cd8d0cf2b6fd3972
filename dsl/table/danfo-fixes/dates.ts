// Danfo reads "2020-01-01" as midnight at Greenwich, and then gives its parts in the computer's time zone.
import type { Series } from "#danfo";
import { seriesPrototype } from "./parts";

const ISO_DATE = /^(\d{4}(?:-\d\d){1,2})(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(?:Z|[+-]\d\d(?::?\d\d)?)?)?$/;

/** What Danfo asks of a date, answered with the day and time as they are written. */
function asWritten(cell: unknown, local: Date): object {
  const [, day, time = "00:00"] = ISO_DATE.exec(String(cell)) ?? [];
  if (!day) return local;
  const date = new Date(`${day}T${time}Z`);
  return {
    getFullYear: () => date.getUTCFullYear(),
    getMonth: () => date.getUTCMonth(),
    getDate: () => date.getUTCDate(),
    getDay: () => date.getUTCDay(),
    getHours: () => date.getUTCHours(),
    getMinutes: () => date.getUTCMinutes(),
    getSeconds: () => date.getUTCSeconds(),
    toLocaleString: () => date.toLocaleString(undefined, { timeZone: "UTC" }),
  };
}

const original = Object.getOwnPropertyDescriptor(seriesPrototype, "dt")!.get!;
Object.defineProperty(seriesPrototype, "dt", {
  configurable: true,
  get(this: Series): unknown {
    const [dates, cells] = [original.call(this) as { $dateObjectArray: object[] }, this.values];
    dates.$dateObjectArray = dates.$dateObjectArray.map((local, row) => asWritten(cells[row], local as Date));
    return dates;
  },
});
