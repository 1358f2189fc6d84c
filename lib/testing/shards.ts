import { join } from "node:path";
import type { Files } from "../source/files.ts";

const REPORT = /^TEST-(.+)\.xml$/;
const HEAD = 4096;

/** The top-level class of a class. A nested class is always in the shard of its top-level class. */
export function topLevelOf(name: string): string {
  return name.replace(/\$[^.]*$/, "");
}

/**
 * The seconds that each class took, by the XML reports in some folders. A nested class's time is
 * added to its outer class's.
 */
export function reportedTimes(folders: readonly string[], files: Files): Map<string, number> {
  const byReport = new Map<string, number>();
  for (const folder of folders) {
    for (const name of files.names(folder).filter((one) => REPORT.test(one))) {
      // Only the start of a report is parsed: it can be huge, or cut short by a JVM that crashed.
      const head = new TextDecoder().decode(files.read(join(folder, name))!.subarray(0, HEAD));
      const seconds = Number(
        /<testsuite\b[^>]*\stime="([\d,.]+)"/.exec(head)?.[1]?.replaceAll(",", ""),
      );
      if (seconds >= 0) byReport.set(REPORT.exec(name)![1]!, seconds);
    }
  }
  const times = new Map<string, number>();
  for (const [name, seconds] of byReport) {
    const outer = topLevelOf(name);
    times.set(outer, (times.get(outer) ?? 0) + seconds);
  }
  return times;
}

/**
 * Distributes classes, the slowest first, each to the shard with the least work so far. A class
 * without a reported time counts as the median.
 */
export function shardsOf(
  names: readonly string[],
  count: number,
  times: ReadonlyMap<string, number>,
): string[][] {
  const known = names.flatMap((name) => times.get(name) ?? []).sort((a, b) => a - b);
  // Every class costs a little, or all classes with a time of zero would land in one shard.
  const cost = (name: string) => (times.get(name) ?? known[known.length >> 1] ?? 0) + 0.01;
  const shards = Array.from({ length: count }, () => ({ names: [] as string[], load: 0 }));
  for (const name of [...new Set(names)].sort().sort((a, b) => cost(b) - cost(a))) {
    const lightest = shards.reduce((best, one) => one.load < best.load ? one : best);
    lightest.names.push(name);
    lightest.load += cost(name);
  }
  return shards.map((shard) => shard.names.sort());
}

/**
 * Gives each class the number of its shard, counted from 1.
 *
 * @param balanced The top-level classes to balance, which must be the same in every job. Any other
 * class goes by the hash of its name, on which jobs agree whatever else they see.
 */
export function splitOf(
  balanced: readonly string[],
  count: number,
  times: ReadonlyMap<string, number>,
): (name: string) => number {
  const placed = new Map(
    shardsOf(balanced, count, times).flatMap((names, i) => names.map((name) => [name, i] as const)),
  );
  return (name) => 1 + (placed.get(topLevelOf(name)) ?? hashOf(topLevelOf(name)) % count);
}

/** FNV-1a. Its low bits depend on few bits of the text, so the high half is folded into them. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (const character of text) hash = Math.imul(hash ^ character.codePointAt(0)!, 0x01000193);
  return (hash ^ (hash >>> 16)) >>> 0;
}
