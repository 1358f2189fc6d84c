import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import type { Files } from "../source/files.ts";
import { InputError } from "../source/input_error.ts";
import { refuseLongText } from "../source/source.ts";
import type { Depth } from "./cache/file_facts.ts";
import { stampFrom } from "./cache/stamps.ts";
import { factsKept, noteRead, noteUnrepeatable } from "./read_log.ts";

/** The two look-ups that the cache repeats, without their counting as inputs of the run. */
export const UNLOGGED: Pick<Files, "names" | "identity"> = {
  names: (folder) =>
    unlessMissing(folder, () => [...Deno.readDirSync(folder)].map(({ name }) => name).sort()) ?? [],
  identity: (path) => unlessMissing(path, () => Deno.realPathSync(path)) ?? absolute(path),
};

/** The real file system. */
export const DISK: Files = {
  read: (path) => logged(path, readUnlogged),
  kind(path) {
    const info = infoOf(path, "kind");
    // Neither a huge POM nor a link to a device must get as far as being read.
    if (info?.isFile && /pom\.xml$|\.pom$/.test(path)) refuseLongText(path, info.size);
    return info?.isDirectory ? "folder" : info?.isFile ? "file" : undefined;
  },
  names(folder) {
    const names = UNLOGGED.names(folder);
    factsKept()?.noteListing(folder, names);
    return names;
  },
  identity(path) {
    const real = UNLOGGED.identity(path);
    factsKept()?.noteRealPath(path, real);
    return real;
  },
};

/** Holds all but the largest BOMs. */
const SHARED_BUFFER_SIZE = 1 << 19;

/** The disk, with one buffer for the thousands of POMs that get only a partial parse. */
export function bufferedDisk(): Files {
  const buffer = new Uint8Array(SHARED_BUFFER_SIZE);
  const fill = (path: string) => {
    const file = Deno.openSync(path);
    try {
      const size = readInto(buffer, file);
      return size < SHARED_BUFFER_SIZE ? buffer.subarray(0, size) : Deno.readFileSync(path);
    } finally {
      file.close();
    }
  };
  return {
    ...DISK,
    readIntoSharedBuffer: (path) => logged(path, () => unlessMissing(path, () => fill(path))),
  };
}

/** Reads a file that is about to be replaced, which does not make the file an input of the run. */
export function readUnlogged(path: string): Uint8Array | undefined {
  factsKept()?.noteLook(path, "size and time");
  return unlessMissing(path, () => Deno.readFileSync(path));
}

function logged(path: string, read: Files["read"]): Uint8Array | undefined {
  factsKept()?.noteLook(path, "content");
  const bytes = read(path);
  if (bytes) noteRead(path);
  return bytes;
}

function infoOf(path: string, depth: Depth): Deno.FileInfo | undefined {
  const info = unlessMissing(path, () => Deno.statSync(path));
  if (info) factsKept()?.noteLook(path, depth, info);
  else factsKept()?.noteAbsent(path);
  return info;
}

/** The same text for all names of one file, through symbolic and hard links. */
export function fileKey(path: string): string {
  const info = unlessMissing(path, () => Deno.statSync(path));
  // Beyond 2^53 the numbers of two files can be rounded to the same number.
  return info?.ino && Number.isSafeInteger(info.ino) ? `${info.dev}:${info.ino}` : realPathOf(path);
}

/** Where a file is, or would be if it were made. */
export function realPathOf(path: string): string {
  const full = absolute(path);
  const real = unlessMissing(full, () => Deno.realPathSync(full));
  return real ?? (dirname(full) === full ? full : join(realPathOf(dirname(full)), basename(full)));
}

/** As `Cache#stampOf`. The file counts as read, since an entry of the cache may stand in for it. */
export function stampOf(path: string): string | undefined {
  const seen = factsKept()?.stampSeen(path);
  const info = seen ? undefined : infoOf(path, "size and time");
  if (seen || info?.isFile) noteRead(path);
  return info?.isFile ? stampFrom(path, info) : seen;
}

export function sizeOf(path: string): number | undefined {
  return infoOf(path, "size and time")?.size;
}

export function modifiedAt(path: string): number | undefined {
  const info = infoOf(path, "size and time");
  return info && (info.mtime?.getTime() ?? 0);
}

/** The last bytes of a file, or all of a shorter one. */
export function readTail(path: string, length: number): Uint8Array | undefined {
  factsKept()?.noteLook(path, "size and time");
  return unlessMissing(path, () => {
    const file = Deno.openSync(path);
    try {
      const bytes = new Uint8Array(Math.min(length, file.statSync().size));
      file.seekSync(-bytes.length, Deno.SeekMode.End);
      return bytes.subarray(0, readInto(bytes, file));
    } finally {
      file.close();
    }
  });
}

/** Fills a buffer as far as the file goes, and gives the number of bytes. */
function readInto(buffer: Uint8Array, file: Deno.FsFile): number {
  let size = 0;
  for (let count; (count = file.readSync(buffer.subarray(size)));) size += count;
  return size;
}

function unlessMissing<T>(path: string, action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    const { NotFound, NotADirectory, NotCapable } = Deno.errors;
    if (error instanceof NotFound || error instanceof NotADirectory) return undefined;
    // A caller may go on without the file, which a later run may be let into.
    factsKept()?.noteLook(path, "size and time");
    if (error instanceof NotCapable) throw error;
    throw new InputError(`cannot read it: ${reasonOf(error)}`, {
      at: { file: path },
      cause: error,
    });
  }
}

/** What the system said, without its error number and the repeated path. */
export function reasonOf(error: unknown): string {
  return (error as Error).message.replace(/ \(os error \d+\).*/s, "").toLowerCase();
}

/** A file that the user named, which must exist. `-` is standard input. */
export async function readNamedFile(path: string, what: string): Promise<Uint8Array> {
  if (path === "-") noteUnrepeatable();
  const bytes = path === "-" ? await new Response(Deno.stdin.readable).bytes() : DISK.read(path);
  if (bytes) return bytes;
  throw new InputError(`no such ${what}`, { at: { file: path }, hint: "Check the path." });
}

/** `resolve` alone would load Node's `process` to learn the working folder, which takes a while. */
export function absolute(path: string): string {
  return isAbsolute(path) ? resolve(path) : resolve(workingFolder(), path);
}

export function workingFolder(): string {
  return Deno.cwd();
}
