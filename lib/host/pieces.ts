import type { ByteSource } from "../jvm/bytes.ts";
import { InputError } from "../source/input_error.ts";
import { reasonOf, sizeOf } from "./disk.ts";
import { noteRead } from "./read_log.ts";

/** Well below the 256 open files that macOS allows a process. */
const MAX_OPEN = 128;
/**
 * Reading this many bytes costs less than a second system call, and mostly gets a jar entry
 * together with its header.
 */
const READ_AHEAD = 4096;

/** Gives a function that opens files for reading in pieces, with only so many open at a time. */
export function pieceReader(): (path: string) => ByteSource {
  const open = new Map<string, Deno.FsFile>();
  const handleOf = (path: string) =>
    open.getOrInsertComputed(path, () => {
      const [oldest] = open;
      if (oldest && open.size >= MAX_OPEN) {
        const [oldestPath, file] = oldest;
        file.close();
        open.delete(oldestPath);
      }
      try {
        return Deno.openSync(path);
      } catch (cause) {
        throw new InputError(`cannot read it: ${reasonOf(cause)}`, { at: { file: path }, cause });
      }
    });
  return (path) => {
    noteRead(path);
    let known: number | undefined;
    let window = new Uint8Array();
    let from = 0;
    return {
      get size() {
        return known ??= sizeOf(path) ?? 0;
      },
      read(start, length) {
        const { size } = this;
        if (!(start >= 0 && length >= 0 && start + length <= size)) throw new RangeError();
        if (start < from || start + length > from + window.length) {
          const bytes = new Uint8Array(Math.min(Math.max(length, READ_AHEAD), size - start));
          fill(bytes, handleOf(path), start);
          window = bytes;
          from = start;
        }
        return window.subarray(start - from, start - from + length);
      },
    };
  };
}

function fill(bytes: Uint8Array, file: Deno.FsFile, start: number): void {
  file.seekSync(start, Deno.SeekMode.Start);
  for (let done = 0; done < bytes.length;) {
    const count = file.readSync(done === 0 ? bytes : bytes.subarray(done));
    if (!count) throw new RangeError();
    done += count;
  }
}
