// The geotiff package's own sources take a short or misplaced reply for the range asked, never retry, miss a changed
// file, and keep a cache for each thread.
import { FileError } from "../../common/errors";
import { warn } from "../../common/warn";
import type { ByteRange, FileVersion } from "../bytes";
import { temporaryFile } from "../temporary-file";
import type { Address } from "./address";
import { extentsWithin, firstAfter, gapsIn, joined, type Extent } from "./extents";
import type { Reply } from "./http-get";
import { registerRemote } from "./remote-bytes";
import { cannotRead, request, Setback } from "./request";
import { declaredLength, isEncoded, saveReply } from "./save-reply";
import { Watchers } from "./watchers";

/** Enough for the directories of most files. */
const FIRST_BYTES = 2 ** 14;
/** A cloud-optimised GeoTIFF has 8 bytes between its tiles. */
const GAP_BYTES = 64;
/** The most that one request asks for, and so the most that a lost connection wastes. */
const REQUEST_BYTES = 2 ** 23;
/** From a server that sends only whole files: the size that earns a warning, and the limit. */
const [LARGE_BYTES, MOST_BYTES] = [2 ** 27, 2 ** 32];

interface Identity {
  size: number;
  tag: string | null;
  modified: string | null;
}

/**
 * A file on a server. It lives on the thread that opened it, which fetches for all others, so no byte is fetched twice.
 * What was fetched is appended to a temporary file, which goes when this object does.
 */
export class RemoteFile {
  readonly watchers = new Watchers();
  private readonly copy = temporaryFile("fetched");
  private copySize = 0;
  private extents: Extent[] = [];
  private readonly underWay = new Map<ByteRange, { done: Promise<void>; signal: AbortSignal }>();
  private whole: Promise<void> | undefined;
  private identity: Identity | undefined;

  constructor(private readonly address: Address) {
    registerRemote(this.copy.path, this);
  }

  /** Fetches the first bytes, and learns the size. */
  async open(): Promise<FileVersion> {
    await this.download([0, FIRST_BYTES], this.watchers.signal);
    const { size, tag, modified } = this.identity!;
    return {
      path: this.address.name,
      storedAt: this.copy.path,
      stamp: tag ?? "",
      remote: { size, modified: Date.parse(modified ?? "") || 0 },
    };
  }

  /** Fetches what is lacking of some ranges, and says where in the copy they lie. */
  async fetch(ranges: readonly ByteRange[]): Promise<Extent[]> {
    const { signal } = this.watchers;
    const wanted = joined(ranges, GAP_BYTES);
    for (;;) {
      signal.throwIfAborted();
      const lacking = wanted.flatMap((range) => gapsIn(range, this.heldOf(range)));
      if (!lacking.length) return [...new Set(wanted.flatMap((range) => extentsWithin(this.extents, range)))];
      const asked = [...this.underWay.keys()];
      for (const [start, end] of lacking.flatMap((range) => gapsIn(range, asked)))
        for (let from = start; from < end; from += REQUEST_BYTES)
          this.start([from, Math.min(end, from + REQUEST_BYTES)], signal);
      const awaited = [...this.underWay].filter(([[from, to]]) => lacking.some(([a, b]) => a < to && b > from));
      // What was broken off for other work is asked for again.
      await Promise.all(
        awaited.map(([, each]) => each.done.catch((error) => each.signal.aborted || Promise.reject(error))),
      );
    }
  }

  private heldOf(range: ByteRange): ByteRange[] {
    return extentsWithin(this.extents, range).map(([start, end]) => [start, end]);
  }

  private start(range: ByteRange, signal: AbortSignal): void {
    const done = this.download(range, signal).finally(() => this.underWay.delete(range));
    this.underWay.set(range, { done, signal });
  }

  private download(range: ByteRange, signal: AbortSignal): Promise<void> {
    const headers = { range: `bytes=${range[0]}-${range[1] - 1}` };
    return request(this.address, headers, signal, async (reply) => {
      if (reply.status === 416) throw this.identity ? this.changed() : cannotRead(this.address, "it is empty.");
      if (reply.status === 206) return this.takePart(reply, range);
      const isMine = !this.whole;
      await (this.whole ??= this.takeWhole(reply)).catch((error) => {
        if (isMine) this.whole = undefined;
        throw isMine ? error : new Setback("its reply was cut short");
      });
    });
  }

  /** A server may send less than was asked. The rest is then asked for in turn. */
  private async takePart(reply: Reply, [start, end]: ByteRange): Promise<void> {
    const wrong = (): Error =>
      cannotRead(
        this.address,
        "the server does not send the part that is asked for. Download the file, and read that.",
      );
    const [, first, last, size] = (
      /^bytes (\d+)-(\d+)\/(\d+)$/i.exec(reply.headers.get("content-range") ?? "") ?? []
    ).map(Number);
    if (size === undefined || isEncoded(reply.headers)) throw wrong();
    this.identity = this.identify(reply, size);
    if (first !== start || last < first || last >= Math.min(end, size)) throw wrong();
    const [length, position] = [last + 1 - first, this.copySize];
    this.copySize += length;
    if ((await saveReply(reply, this.copy.path, position, length, wrong)) < length)
      throw new Setback("its reply was cut short");
    // The whole file may have come meanwhile.
    if (!this.heldOf([first, last + 1]).length)
      this.extents.splice(firstAfter(this.extents, first), 0, [first, last + 1, position]);
  }

  /** A server that ignores ranges sends the whole file, which then serves every read. */
  private async takeWhole(reply: Reply): Promise<void> {
    const [known, declared, position] = [this.identity?.size, declaredLength(reply), this.copySize];
    const tooLong = (): Error =>
      known !== undefined && known <= MOST_BYTES
        ? this.changed()
        : cannotRead(
            this.address,
            "the server sends only whole files, and the limit for those is 4 GB. Download it, and read that.",
          );
    this.identify(reply, declared ?? known ?? 0);
    if (declared !== undefined && declared > LARGE_BYTES && declared <= MOST_BYTES)
      warn(
        `The server of "${this.address.name}" sends only whole files, so all ${Math.round(declared / 2 ** 20)} MB are fetched.`,
      );
    this.copySize += known ?? 0;
    const size = await saveReply(reply, this.copy.path, position, Math.min(known ?? Infinity, MOST_BYTES), tooLong);
    if (size < (known ?? 0)) throw new Setback("its reply was cut short");
    this.identity = this.identify(reply, size);
    this.extents = [[0, size, position]];
  }

  /** Refuses a reply that is of another version of the file than the first. */
  private identify({ headers }: Reply, size: number): Identity {
    const now = { size, tag: headers.get("etag")?.replace(/^W\//, "") ?? null, modified: headers.get("last-modified") };
    const first = this.identity ?? now;
    const mark = first.tag && now.tag ? "tag" : "modified";
    if (size !== first.size || (first[mark] && now[mark] && first[mark] !== now[mark])) throw this.changed();
    return first;
  }

  private changed(): FileError {
    return new FileError(
      `"${this.address.name}" has changed since this raster was opened. Open it again with readRaster.`,
    );
  }
}
