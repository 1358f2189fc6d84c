import type { Warning } from "../source/input_error.ts";
import { VersionInString } from "./coordinate_strings.ts";
import { namesOf } from "./inheritance.ts";
import type { Pom } from "./pom.ts";
import type { Reference } from "./references.ts";
import type { PomTree } from "./tree.ts";
import { isBaseline, type Usage } from "./usages.ts";

/**
 * The POMs that a reference's `groupId:artifactId` may name, if either side has a placeholder that
 * the reactor does not define.
 */
export function possibleTargets(reference: Reference, id: string, poms: readonly Pom[]): Pom[] {
  // A plugin's parameter such as `${host}:${port}:${name}` only looks like coordinates.
  const isString = reference.node.get("version") instanceof VersionInString;
  if (isString && id.replace(/\$\{[^}]*\}/g, "") === ":") return [];
  const [groupId = "", artifactId = ""] = id.split(":");
  return poms.filter((pom) =>
    mayBeEqual(artifactId, pom.artifactId) && mayBeEqual(groupId, pom.groupId)
  );
}

/** Whether two texts can be the same once their placeholders are filled. */
function mayBeEqual(a: string, b: string): boolean {
  if (!a.includes("${")) return b.includes("${") ? mayBeEqual(b, a) : a === b;
  const start = (text: string) => text.split("${")[0]!;
  const end = (text: string) => text.slice(text.lastIndexOf("}") + 1);
  if (!b.includes("${")) return b.startsWith(start(a)) && b.endsWith(end(a));
  return (start(a).startsWith(start(b)) || start(b).startsWith(start(a))) &&
    (end(a).endsWith(end(b)) || end(b).endsWith(end(a)));
}

/** The POMs whose own `groupId:artifactId` has a placeholder that the reactor does not define. */
export function pomsWithUnknownId(tree: PomTree): Pom[] {
  return tree.poms.filter(({ id }) => id.includes("${"));
}

/** Says which placeholder keeps `id` from being compared with some modules. */
export function cannotTell(id: string, targets: readonly Pom[]): string {
  const [placeholder] = /\$\{[^}]*\}?/.exec(id + targets[0]!.id)!;
  return `cannot tell whether ${id} is ${namesOf(targets)}: ` +
    `the reactor does not define ${placeholder}`;
}

/**
 * Warns of each reference that may name one of some modules, but cannot be compared with them.
 *
 * @param consequence What the command does about it.
 */
export function warnOfUnknownIds(
  usages: readonly Usage[],
  modules: readonly Pom[],
  consequence: string,
): Warning[] {
  const unknown = modules.filter(({ id }) => id.includes("${"));
  const matched = new Set(usages.filter(({ target }) => target).map(({ reference }) => reference));
  return usages.flatMap(({ reference, user, id }) => {
    if (user !== reference.pom || matched.has(reference)) return [];
    if (reference.kind === "parent" || isBaseline(reference)) return [];
    const targets = possibleTargets(reference, id, id.includes("${") ? modules : unknown);
    if (targets.length === 0) return [];
    return { message: `${cannotTell(id, targets)}; ${consequence}`, at: reference.node.location };
  });
}
