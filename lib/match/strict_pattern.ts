import type { Location } from "../source/input_error.ts";
import { admits, isRange } from "../version/range.ts";
import { type ArtifactFilter, TREE_FIELDS } from "./artifact_pattern.ts";

/**
 * `groupId:artifactId:type:version` as Maven's `AbstractStrictPatternArtifactFilter` reads it. A
 * `*` counts only at the start or the end of a part, and a pattern with more parts matches nothing.
 */
export function strictPattern(pattern: string, at?: Location): ArtifactFilter {
  const parts = pattern.replace(/:+$/, "").split(":");
  if (parts.length > TREE_FIELDS.length) return () => false;
  return (artifact) =>
    parts.every((part, i) => {
      const text = artifact[TREE_FIELDS[i]!] ?? "";
      if (isRange(part) && !part.endsWith("*")) return admits(part, text, at);
      return part === "" || fitsWithOuterStars(part, text);
    });
}

/** Whether a text fits a pattern that may have a `*` at its start and at its end. */
export function fitsWithOuterStars(pattern: string, text: string): boolean {
  const core = pattern.replace(/^\*|\*$/g, "");
  if (pattern.startsWith("*")) {
    return pattern.endsWith("*") ? text.includes(core) : text.endsWith(core);
  }
  return pattern.endsWith("*") ? text.startsWith(core) : text === core;
}
