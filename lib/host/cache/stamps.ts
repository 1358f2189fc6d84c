import { checksumOf } from "./checksum.ts";

/** Deno gives a file's `ctime` in whole seconds, and some file systems keep only even ones. */
const TICK = 2100;
/** Above this size, a file that has only just changed gets no stamp. */
const MAX_BYTES_TO_COMPARE = 16 << 20;
const BY_CONTENT = " #";

/**
 * What tells one state of a file from the next, as in git's index. No program can set the `ctime`,
 * so an edit shows even if it keeps the size and the `mtime`. Within the tick of the last change,
 * another change could get the same `ctime`, so until then the stamp has the content's checksum too.
 */
export function stampFrom(path: string, info: Deno.FileInfo): string | undefined {
  const { size, mtime, ctime, ino, isFile } = info;
  if (!mtime || !ctime) return undefined;
  const stamp = `${size} ${mtime.getTime()} ${ctime.getTime()} ${ino}`;
  if (!isFile || Date.now() - ctime.getTime() > TICK) return stamp;
  return size <= MAX_BYTES_TO_COMPARE ? withContent(path, stamp) : undefined;
}

/** Whether two stamps of a file show the same state, though only the earlier one has a checksum. */
export function isSameState(path: string, earlier: string, now: string | undefined): boolean {
  if (now === undefined) return false;
  return earlier === now ||
    (earlier.startsWith(now + BY_CONTENT) && earlier === withContent(path, now));
}

function withContent(path: string, stamp: string): string | undefined {
  try {
    return stamp + BY_CONTENT + checksumOf(Deno.readFileSync(path));
  } catch {
    // Whoever needs the content will report what is wrong.
    return undefined;
  }
}
