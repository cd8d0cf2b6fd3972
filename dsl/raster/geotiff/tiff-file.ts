import { FileError } from "../../common/errors";
import type { ByteRange, Bytes, FileVersion } from "../../files/bytes";
import { fileError } from "../../files/file-error";
import { LocalBytes } from "../../files/local-bytes";
import { RemoteBytes } from "../../files/remote/remote-bytes";

export function damaged(path: string, fault: string): FileError {
  return new FileError(`Cannot read "${path}": it is damaged or cut short (${fault}). Copy or make it again.`);
}

export function unsupported(path: string, feature: string): FileError {
  return new FileError(
    `Cannot read "${path}": ${feature}. Convert it first, as with gdal_translate -co COMPRESS=DEFLATE.`,
  );
}

/** An open file, on a disk or a server, that refuses to read beyond its end. */
export class TiffFile {
  readonly version: FileVersion;
  /** What messages call it. */
  readonly path: string;
  readonly size: number;
  readonly modified: number;
  /** The path that its sidecars are named after. A file on a server has none. */
  readonly onDisk: string | undefined;

  private constructor(private readonly bytes: Bytes) {
    ({ version: this.version, size: this.size, modified: this.modified } = bytes);
    const { path, storedAt = path, remote } = this.version;
    [this.path, this.onDisk] = [path, remote ? undefined : storedAt];
  }

  static async use<T>(version: FileVersion, body: (file: TiffFile) => T | Promise<T>): Promise<T> {
    let bytes: Bytes | undefined;
    try {
      bytes = version.remote ? new RemoteBytes(version) : new LocalBytes(version);
      return await body(new TiffFile(bytes));
    } catch (error) {
      throw fileError(error, version.path, "read");
    } finally {
      bytes?.close();
    }
  }

  requireBytes(offset: number, length: number): void {
    if (!(offset >= 0 && length >= 0 && offset + length <= this.size))
      throw damaged(this.path, `it ends at byte ${this.size}, but should reach ${offset + length}`);
  }

  /** Must come before `read`, unless the file is known to be on a disk. What lies past the end is skipped. */
  fetch(ranges: readonly ByteRange[]): Promise<void> {
    return this.bytes.fetch(ranges.map(([start, end]) => [start, Math.min(end, this.size)]));
  }

  read(offset: number, length: number): Buffer {
    this.requireBytes(offset, length);
    return this.bytes.slice(offset, offset + length);
  }
}
