/** Longer than a tick of the clock from which Linux, macOS and Windows take a file's times. */
const TICK = 20;
/** Some file systems keep whole seconds, or only even ones. */
const COARSE_TICK = 2000;

/**
 * What tells one state of a file from the next, as in git's index. No program can set the `ctime`,
 * so an edit shows even if it keeps the size and the `mtime`. Undefined if the file changed within
 * the clock's current tick, in which another change could get the same times.
 */
export function stampFrom({ size, mtime, ctime, ino }: Deno.FileInfo): string | undefined {
  if (!mtime || !ctime) return undefined;
  const changed = ctime.getTime();
  if (Date.now() - changed <= (changed % 1000 === 0 ? COARSE_TICK : TICK)) return undefined;
  return `${size} ${mtime.getTime()} ${changed} ${ino}`;
}
