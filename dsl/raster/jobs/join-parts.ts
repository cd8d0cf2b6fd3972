import { FileError } from "../../common/errors";
import { release } from "../../common/release";
import type { WorkOptions } from "../../common/work";
import type { Layout } from "../geotiff/layout";
import { pacer } from "../pipeline/pacer";
import { withWork } from "../pipeline/pass";
import { windowCount } from "../windows";
import { finishFile, finishingSteps } from "./finish";
import { PartWriter, readTiles, removeParts, type StoredWindow } from "./part";

/** Of the windows that logs list, those whose tiles are sound: one copy of each, by its number. */
export async function soundWindows(
  logged: readonly StoredWindow[],
  options: WorkOptions,
): Promise<Map<number, StoredWindow>> {
  const sound = new Map<number, StoredWindow>();
  if (logged.length)
    await withWork(logged.length, { ...options, task: "Checking" }, async (work) => {
      const pause = pacer(() => work.check());
      for (const each of logged) {
        if (!sound.has(each.window) && (await readTiles(each))) sound.set(each.window, each);
        work.advance();
        await pause();
      }
    });
  return sound;
}

/** Copies every window's tiles, in order, into the output. It is the file that one run makes. Gives its path. */
export function joinParts(
  windows: ReadonlyMap<number, StoredWindow>,
  out: string,
  layout: Layout,
  options: WorkOptions,
): Promise<string> {
  const total = windowCount(layout.grid);
  return withWork(total + finishingSteps(layout), { ...options, task: "Joining" }, async (work) => {
    const pause = pacer(() => work.check());
    const joined = new PartWriter(out);
    try {
      const image = joined.tiles.newImage(layout, layout.grid);
      for (let window = 0; window < total; window++) {
        const tiles = windows.has(window) && (await readTiles(windows.get(window)!));
        if (!tiles)
          throw new FileError(`Cannot write "${out}": its parts were changed or removed while they were being joined.`);
        joined.tiles.addTiles(image, window, tiles);
        tiles.forEach(release);
        work.advance();
        await pause();
      }
      return await finishFile(joined.tiles, image, { out, layout, work, options }, true);
    } finally {
      joined.close();
      removeParts(out, [joined]);
    }
  });
}
