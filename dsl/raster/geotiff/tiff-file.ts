import fs from "node:fs";
import { FileError } from "../../common/errors";
import { fileError } from "../../files/file-error";

/** A file as it was when it was opened. */
export interface FileVersion {
  path: string;
  /** Absent for our own working files, which may still be growing. */
  stamp?: string;
}

export function damaged(path: string, fault: string): FileError {
  return new FileError(`Cannot read "${path}": it is damaged or cut short (${fault}). Copy or make it again.`);
}

export function unsupported(path: string, feature: string): FileError {
  return new FileError(
    `Cannot read "${path}": ${feature}. Convert it first, as with gdal_translate -co COMPRESS=DEFLATE.`,
  );
}

/** An open file that refuses to read beyond its end. Files are held only while they are read, so they can be replaced. */
export class TiffFile {
  readonly path: string;
  readonly size: number;
  readonly modified: number;
  readonly stamp: string;

  private constructor(
    path: string,
    private readonly descriptor: number,
  ) {
    const status = fs.fstatSync(descriptor);
    if (!status.isFile())
      throw new FileError(
        `Cannot read "${path}": it is ${status.isDirectory() ? "a folder. Use readTile" : "not an ordinary file"}.`,
      );
    [this.path, this.size, this.modified] = [path, status.size, status.mtimeMs];
    this.stamp = `${status.ino} ${status.size} ${status.mtimeMs}`;
  }

  static async use<T>({ path, stamp }: FileVersion, body: (file: TiffFile) => T | Promise<T>): Promise<T> {
    let descriptor: number | undefined;
    try {
      // Without O_NONBLOCK, opening a named pipe would wait for ever.
      descriptor = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
      const file = new TiffFile(path, descriptor);
      if (stamp && stamp !== file.stamp)
        throw new FileError(`"${path}" has changed since this raster was opened. Open it again with readRaster.`);
      return await body(file);
    } catch (error) {
      throw fileError(error, path, "read");
    } finally {
      if (descriptor !== undefined) fs.closeSync(descriptor);
    }
  }

  requireBytes(offset: number, length: number): void {
    if (!(offset >= 0 && length >= 0 && offset + length <= this.size))
      throw damaged(this.path, `it ends at byte ${this.size}, but should reach ${offset + length}`);
  }

  read(offset: number, length: number): Buffer {
    this.requireBytes(offset, length);
    const bytes = Buffer.allocUnsafeSlow(length);
    for (let done = 0; done < length;) {
      const count = fs.readSync(this.descriptor, bytes, done, length - done, offset + done);
      if (!count) throw damaged(this.path, "it shrank while it was being read");
      done += count;
    }
    return bytes;
  }
}
