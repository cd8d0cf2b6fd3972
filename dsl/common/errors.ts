import { type Message, type Remedy, worded } from "./message";
import { fitToShow } from "./wording";

/** The base of every error that standin raises on purpose. Its message says what, where, and what to do. */
export class StandinError extends Error {
  override name = "StandinError";
  /** @internal */
  declare readonly code?: string;
  /** @internal */
  declare readonly remedy?: Remedy;

  /** Any URL in the message loses its query and credentials, as a URL can be given wherever a path is. */
  constructor(message?: string | Message, options?: { cause?: unknown }) {
    super(message && fitToShow(worded(message)), options);
    if (typeof message === "object") Object.assign(this, { code: message.code, remedy: message.remedy });
  }
}

/** A formula that cannot be parsed, or that does not suit the data. */
export class FormulaError extends StandinError {
  override name = "FormulaError";
}

/** An argument or option that is unknown or out of range. */
export class OptionError extends StandinError {
  override name = "OptionError";
}

/** A table, points or raster whose contents do not suit the work. */
export class DataError extends StandinError {
  override name = "DataError";
}

/** A file that cannot be read or written. */
export class FileError extends StandinError {
  override name = "FileError";
}

/** Rasters that lie on different grids. */
export class GridError extends StandinError {
  override name = "GridError";
}

/** Work stopped by its `signal` or by an interrupt. */
export class AbortError extends StandinError {
  override name = "AbortError";
}
