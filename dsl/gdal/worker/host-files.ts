// GDAL's view of the disk: ordinary files and folders, read-only, with a record of all that it looks for. It has no
// other way out, as gdal3.js is built without sockets.
import fs from "node:fs";
import path from "node:path";
import { Fault, type Seen } from "../messages";
import { stampOf, stampOfListing, statusOf, type Stamp } from "../stamp";
import type { FileSystem, FsNode, FsStream } from "./emscripten";

/** Where GDAL's own folders are moved, so that they hide none of the disk's. */
export const OWN = "/.gdal";

const ERRNO = { denied: 2, invalid: 28, failed: 29, absent: 44 };
const MODE = { folder: 0o40555, file: 0o100444 };

/** Windows' `\\server`, which holds shares but is not itself a folder. */
const isServer = (hostPath = ""): boolean => /^\\\\[^\\]+$/.test(hostPath);

export const layerTooLarge = (mostBytes: number): Fault =>
  new Fault(`its layer takes more than the limit of ${mostBytes / 2 ** 20} MB. Export the part that you need.`);

export class HostFiles {
  /** Called with the share of the opened files' bytes that has been read. */
  onRead: (share: number) => void = () => {};
  /** The first file that was there but could not be read. */
  failure: { error: unknown; path: string } | undefined;
  /** The files of which more was asked than they hold. C's own reading ahead never comes back empty. */
  readonly overrun = new Set<string>();
  private readonly stamps = new Map<string, Stamp>();
  private readonly opened = new Map<string, Seen["read"][number]>();
  private readonly nodes: FsNode[] = [];
  /** Windows' drives and shares, by the names that stand for them. */
  private readonly roots = new Map<string, string>();
  private bytes = { read: 0, opened: 0, most: Infinity };

  constructor(
    private readonly guest: FileSystem,
    private readonly paths: typeof path = path,
  ) {
    const own = guest.readdir("/").filter((name) => ![".", "..", "proc"].includes(name));
    guest.mkdir(OWN);
    for (const name of own) guest.rename(`/${name}`, `${OWN}/${name}`);
    guest.root.node_ops = { ...guest.root.node_ops, lookup: this.nodeOperations.lookup };
  }

  /** GDAL's name for an absolute path. */
  guestPath(file: string): string {
    const { root } = this.paths.parse(file);
    if (root === "/") return file;
    const name = `.root-${Buffer.from(root).toString("hex")}`;
    this.roots.set(name, root);
    return `/${name}/${file.slice(root.length).replaceAll("\\", "/")}`;
  }

  /** Puts the user's own paths back into a message of GDAL's. */
  inHostTerms(message: string): string {
    return message.replace(/\/(\.root-[0-9a-f]+)\//g, (whole, name: string) => this.roots.get(name) ?? whole);
  }

  get seen(): Seen {
    return { stamps: [...this.stamps], read: [...this.opened.values()] };
  }

  /** Makes reading fail once this job has read some bytes more. */
  limitReading(bytes: number): void {
    this.bytes = { ...this.bytes, read: 0, most: bytes };
  }

  /** Drops all that is known of the disk, which may change before the next job. */
  forget(): void {
    for (const node of this.nodes.splice(0)) this.guest.destroyNode(node);
    for (const map of [this.stamps, this.opened, this.roots, this.overrun]) map.clear();
    [this.bytes, this.failure] = [{ read: 0, opened: 0, most: Infinity }, undefined];
  }

  /** A file must not lead to another machine's share, unless the user went there first. */
  mayReach(file: string): boolean {
    const { root } = this.paths.parse(this.paths.normalize(file));
    return !root.startsWith("\\\\") || this.hasRootIn(root);
  }

  private hasRootIn(start: string): boolean {
    return [...this.roots.values()].some((root) => root.toLowerCase().startsWith(start.toLowerCase()));
  }

  /** On Windows, a whole path such as `C:\data\a.img` comes as one name. */
  private hostPath(parent: FsNode, name: string): string | undefined {
    // But `//server/share/a.img`, as QGIS writes it, comes as three.
    if (!parent.hostPath && this.hasRootIn(`\\\\${name}\\`)) return `\\\\${name}`;
    const whole = isServer(parent.hostPath) ? `${parent.hostPath}\\${name}` : name.replace(/^\w:$/, "$&/");
    const found = this.roots.get(name) ?? this.paths.resolve(parent.hostPath ?? "/", whole);
    return this.mayReach(found) ? found : undefined;
  }

  private newNode(parent: FsNode, name: string, hostPath: string, mode: number): FsNode {
    const node = this.guest.createNode(parent, name, mode);
    this.nodes.push(node);
    return Object.assign(node, { hostPath, node_ops: this.nodeOperations, stream_ops: this.streamOperations });
  }

  private attempt<T>(node: FsNode, action: (file: string) => T): T {
    try {
      return action(node.hostPath!);
    } catch (error) {
      this.failure ??= { error, path: node.hostPath! };
      throw new this.guest.ErrnoError(ERRNO.failed);
    }
  }

  private readonly refuse = (): never => {
    throw new this.guest.ErrnoError(ERRNO.denied);
  };

  private readonly nodeOperations = {
    lookup: (parent: FsNode, name: string): FsNode => {
      const hostPath = this.hostPath(parent, name);
      if (isServer(hostPath)) return this.newNode(parent, name, hostPath!, MODE.folder);
      const status = hostPath === undefined ? undefined : statusOf(hostPath);
      if (hostPath !== undefined && !this.stamps.has(hostPath)) this.stamps.set(hostPath, stampOf(status));
      if (!status?.isFile() && !status?.isDirectory()) throw new this.guest.ErrnoError(ERRNO.absent);
      return this.newNode(parent, name, hostPath!, status.isFile() ? MODE.file : MODE.folder);
    },
    getattr: (node: FsNode): object => {
      const status = this.attempt(node, (file) => fs.statSync(file));
      const { atime, mtime, ctime } = status;
      return { ...status, atime, mtime, ctime, mode: node.mode, ino: this.nodes.indexOf(node) + 1 };
    },
    readdir: (node: FsNode): string[] => {
      const names = this.attempt(node, (folder) => fs.readdirSync(folder));
      this.stamps.set(node.hostPath!, stampOfListing(names));
      // One entry that cannot be looked up, such as a broken link, would end the listing.
      return names.filter((name) => {
        const status = statusOf(this.paths.join(node.hostPath!, name));
        return status?.isFile() || status?.isDirectory();
      });
    },
    setattr: this.refuse,
    mknod: this.refuse,
  };

  private readonly streamOperations = {
    open: (stream: FsStream): void => {
      if (stream.node.mode !== MODE.file) return;
      stream.descriptor = this.attempt(stream.node, (file) => fs.openSync(file, "r"));
      const [file, { size, mtimeMs }] = [stream.node.hostPath!, fs.fstatSync(stream.descriptor)];
      if (!this.opened.has(file)) this.bytes.opened += size;
      this.opened.set(file, { path: file, size, modified: Math.floor(mtimeMs) });
    },
    close: ({ descriptor }: FsStream): void => {
      if (descriptor !== undefined) fs.closeSync(descriptor);
    },
    read: ({ node, descriptor }: FsStream, heap: Uint8Array, at: number, length: number, position: number): number => {
      const count = this.attempt(node, () => {
        const { read, most } = this.bytes;
        if (read > most) throw layerTooLarge(most);
        return length && fs.readSync(descriptor!, heap, at, length, position);
      });
      if (length && !count) this.overrun.add(node.hostPath!);
      this.onRead((this.bytes.read += count) / this.bytes.opened);
      return count;
    },
    llseek: ({ position, descriptor }: FsStream, offset: number, whence: number): number => {
      const end = whence === 2 && descriptor !== undefined ? fs.fstatSync(descriptor).size : 0;
      const target = offset + (whence === 1 ? position : end);
      if (target < 0) throw new this.guest.ErrnoError(ERRNO.invalid);
      return target;
    },
  };
}
