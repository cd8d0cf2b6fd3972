import { checkValue, is } from "../../dsl/common/options";
import { asOneCall } from "../../dsl/common/work";
import { checkOutput } from "../../dsl/files/check-output";
import { replaceFile } from "../../dsl/files/replace-file";
import type { PackedScene } from "./make-scene";
import { viewHtml, viewPage } from "./page";

const isPagePath = is.rule(
  "a file name that ends in .html (for a picture, save a plot)",
  (path) => typeof path === "string" && /\.html?$/i.test(path),
);

/** A map that can be explored. A notebook shows it, and `save` writes it. */
export class MapView {
  /** What the viewer says above the map, such as that it is subsampled. */
  readonly notes: readonly string[];

  /** @internal */
  constructor(
    private readonly scene: PackedScene,
    private readonly height: number,
    private readonly picture: string | undefined,
  ) {
    this.notes = scene.notes;
  }

  /**
   * Writes the viewer as one HTML file, which works offline. It holds the plots' coordinates and columns.
   *
   * @example await (await view(map)).save("map.html")
   */
  async save(path: string): Promise<void> {
    checkValue("save", "the path", path, isPagePath);
    await asOneCall("Saving", async () => {
      await checkOutput(path);
      await replaceFile(path, viewPage(viewHtml(this.scene, "100vh", this.picture), this.scene.title));
    });
  }

  /** The title and the notes. */
  toString(): string {
    return [`Map viewer: ${this.scene.title}`, ...this.notes].join("\n");
  }

  /** @internal For a cell or a report. */
  get html(): string {
    return viewHtml(this.scene, `${this.height}px`, this.picture);
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
