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
  const first = new Map<string, ClasspathElement>();
  const repeated = new Map<string, ClasspathElement[]>();
  for (const element of elements) {
    for (const entry of element.root.archive.names()) {
      if (entry.endsWith("/")) continue;
      const earlier = first.getOrInsert(entry, element);
      if (earlier === element || (earlier.root === element.root && !countsRepeats)) continue;
      repeated.getOrInsert(entry, [earlier]).push(element);
    }
  }
  return [...repeated].sort(([a], [b]) => a < b ? -1 : 1);
}

/** Jars that list different sizes or checksums for an entry need not be inflated. */
export function isEqualIn(entry: string, holders: readonly ClasspathElement[]): boolean {
  const archives = holders.map(({ root }) => root.archive);
  const listed = archives.flatMap((archive) => archive instanceof Zip ? archive.entry(entry)! : []);
  if (listed.some(({ size, crc }) => size !== listed[0]!.size || crc !== listed[0]!.crc)) {
    return false;
  }
  const bytes = archives[0]!.read(entry);
  return archives.slice(1).every((archive) => sameBytes(bytes, archive.read(entry)));
}

export function labelListOf(holders: readonly ClasspathElement[]): string {
  const labels = holders.map(({ label }) => label);
  return `${labels.slice(0, -1).join(", ")} and ${labels.at(-1)}`;
}
