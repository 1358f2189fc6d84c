import { valueOfAll } from "../../jvm/memo.ts";
import { hashOf } from "../../jvm/name_table.ts";
import { Zip } from "../../jvm/zip.ts";
import { sameBytes } from "../../source/change.ts";
import type { ClasspathElement } from "./compiled.ts";

/**
 * The files that stand in more than one jar or folder, sorted by name.
 *
 * @param countsRepeats Whether one jar that is on the classpath under two names collides with itself.
 */
export function collisionsIn(
  elements: readonly ClasspathElement[],
  countsRepeats = false,
): [entry: string, holders: ClasspathElement[]][] {
  const roots = elements.map(({ root }) => root);
  const { jars = [], folders = [] } = Object.groupBy(
    roots.keys(),
    (i) => roots[i]!.archive instanceof Zip ? "jars" : "folders",
  );
  // The folders change with every build, so what the jars share among themselves is kept apart.
  const jarRoots = jars.map((i) => roots[i]!);
  const amongJars = valueOfAll(
    jarRoots.map(({ memo }) => memo),
    "collisions",
    () => sharedBy(jarRoots.map(({ archive }) => archive as Zip)),
  );
  const shared = new Map(amongJars.map(([entry, all]) => [entry, all.map((i) => jars[i]!)]));
  const inFolders = new Map<string, number[]>();
  for (const i of folders) {
    for (const entry of roots[i]!.archive.names()) inFolders.getOrInsert(entry, []).push(i);
  }
  for (const [entry, all] of inFolders) {
    const hash = hashOf(entry);
    for (const i of jars) if (roots[i]!.archive.has(entry, hash)) all.push(i);
    if (all.length > 1) shared.set(entry, all.sort((a, b) => a - b));
  }
  return [...shared].map(([entry, all]): [string, ClasspathElement[]] => [
    entry,
    all.filter((i) => countsRepeats || i === all[0] || roots[i] !== roots[all[0]!])
      .map((i) => elements[i]!),
  ]).filter(([, holders]) => holders.length > 1).sort(([a], [b]) => a < b ? -1 : 1);
}

/** The files that several jars hold, each with the indexes of those jars. */
function sharedBy(jars: readonly Zip[]): [entry: string, holders: number[]][] {
  // Only the names whose hashes repeat are decoded.
  const sorted = new Int32Array(jars.reduce((count, { hashes }) => count + hashes.length, 0));
  let filled = 0;
  for (const { hashes } of jars) {
    sorted.set(hashes, filled);
    filled += hashes.length;
  }
  sorted.sort();
  const repeated = new Set<number>();
  for (let i = 1; i < sorted.length; i++) if (sorted[i] === sorted[i - 1]) repeated.add(sorted[i]!);

  const holders = new Map<string, number[]>();
  for (const [i, jar] of jars.entries()) {
    jar.hashes.forEach((hash, index) => {
      if (!repeated.has(hash)) return;
      const all = holders.getOrInsert(jar.nameAt(index), []);
      if (all.at(-1) !== i) all.push(i);
    });
  }
  return [...holders].filter(([entry, all]) => all.length > 1 && !entry.endsWith("/"));
}

/** Jars that list different sizes or checksums for an entry need not be inflated. */
export function isEqualIn(entry: string, holders: readonly ClasspathElement[]): boolean {
  const archives = holders.map(({ root }) => root.archive);
  const listed = archives.flatMap((archive) => archive instanceof Zip ? archive.entry(entry)! : []);
  if (listed.some(({ size, crc }) => size !== listed[0]!.size || crc !== listed[0]!.crc)) {
    return false;
  }
  return valueOfAll(holders.map(({ root }) => root.memo), `equal ${entry}`, () => {
    const bytes = archives[0]!.read(entry);
    return archives.slice(1).every((archive) => sameBytes(bytes, archive.read(entry)));
  });
}

export function labelListOf(holders: readonly ClasspathElement[]): string {
  const labels = holders.map(({ label }) => label);
  return `${labels.slice(0, -1).join(", ")} and ${labels.at(-1)}`;
}
