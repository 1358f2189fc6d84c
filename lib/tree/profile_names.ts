import { idKey } from "../model/merge/keys.ts";
import type { Warning } from "../source/input_error.ts";
import { suggest } from "../source/suggest.ts";
import type { PomTree } from "./tree.ts";

/** The ids that some `-P` values turn on. */
export function profilesAskedFor(profiles: readonly string[] = []): string[] {
  return profiles.flatMap((list) => list.split(",")).filter((id) => /^[\w?]/.test(id));
}

/** An unknown profile may be an outside parent's, so only a likely typo gets a warning. */
export function misspeltProfiles(tree: PomTree, profiles: readonly string[] = []): Warning[] {
  return profilesAskedFor(profiles).flatMap((id) => {
    if (id.startsWith("?") && tree.environment.release.unknownProfile !== "warns") return [];
    const known = new Set(tree.poms.flatMap(({ outline }) => outline.list("profiles")).map(idKey));
    const nearest = !known.has(id) && suggest(id, known);
    return nearest ? { message: `the reactor has no profile "${id}". ${nearest}` } : [];
  });
}
