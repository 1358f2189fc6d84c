import type { ArtifactFilter, Field, Matchable } from "../../match/artifact_pattern.ts";
import { javaRegex } from "../../match/java_regex.ts";
import { coordinatesOf } from "../../model/coordinates.ts";
import type { ModelNode } from "../../model/node.ts";
import type { GraphNode } from "../../resolve/graph/graph.ts";
import { InputError, type Location } from "../../source/input_error.ts";
import { compareVersions } from "../../version/compare.ts";
import { admits, isRange } from "../../version/range.ts";
import type { ModuleContext } from "../module_context.ts";
import { allItems, isSet, items } from "../../model/parameter_readers.ts";

const FIELDS: readonly Field[] = [
  "groupId",
  "artifactId",
  "version",
  "type",
  "scope",
  "classifier",
];

export interface Patterns {
  readonly isEmpty: boolean;
  /** The first pattern that fits, as it is written. */
  find(artifact: Matchable): string | undefined;
}

/** In the enforcer, a version that is no range is a minimum (`ArtifactMatcher#containsVersion`). */
export function satisfies(required: string, version: string, at?: Location): boolean {
  return isRange(required)
    ? admits(required, version, at)
    : compareVersions(version, required) >= 0;
}

/** Reads a list of `groupId[:artifactId[:version[:type[:scope[:classifier]]]]]` (`ArtifactMatcher`). */
export function patterns(node: ModelNode | undefined): Patterns {
  return patternsBy(compile, node);
}

/**
 * As `patterns`, for the rules that drop the spaces around each part, and that fail the build on an
 * item with no value (`ArtifactUtils#cleansePatterns`).
 */
export function cleanedPatterns(node: ModelNode | undefined): Patterns {
  const gap = allItems(node).find((item) => !isSet(item));
  if (!gap) return patternsBy(compileCleaned, node);
  throw new InputError(`an item of <${node!.name}> has no value`, {
    at: gap.location,
    hint: gap.value ? `Define ${gap.value}, or remove the item.` : "Remove it.",
  });
}

export function patternsBy(
  filterOf: (item: ModelNode) => ArtifactFilter,
  node: ModelNode | undefined,
): Patterns {
  const all = items(node).map((item) => ({ text: item.value, fits: item.derive(filterOf) }));
  return { isEmpty: all.length === 0, find: (one) => all.find(({ fits }) => fits(one))?.text };
}

function compileCleaned(item: ModelNode): ArtifactFilter {
  const parts = item.value!.replace(/:+$/, "").split(":").map((part) => part.trim());
  return compile(item.withValue(parts.join(":")));
}

function compile({ value, location: at }: ModelNode): ArtifactFilter {
  const parts = value!.split(":");
  if (parts.length > FIELDS.length || parts.includes("")) {
    const fault = parts.includes("") ? "an empty part" : "too many parts";
    throw new InputError(`the pattern "${value}" has ${fault}`, {
      at,
      hint: `Write ${FIELDS.join(":")}, or the start of that, with * for any.`,
    });
  }
  const tests = parts.map((part, i): (text: string) => boolean => {
    // The plugin makes a regular expression of each part, so `a|b` works too
    // (`ArtifactMatcher.Pattern#matches`).
    const source = part.replace(/[.()[\]]/g, "\\$&").replaceAll("*", ".*").replaceAll("?", ".");
    const expression = javaRegex(source, at);
    if (FIELDS[i] !== "version") return (text) => expression.test(text);
    satisfies(part, "0", at);
    return (text) => expression.test(text) || satisfies(part, text);
  });
  return (artifact) => {
    for (let i = 0; i < tests.length; i++) if (!tests[i]!(artifact[FIELDS[i]!] ?? "")) return false;
    return true;
  };
}

export function matchableOf({ dependency, scope }: GraphNode): Matchable {
  if (scope && scope === dependency.scope) return dependency;
  const { groupId, artifactId, version, type, classifier } = dependency;
  return { groupId, artifactId, version, type, classifier, scope: scope || "compile" };
}

/** A `<dependency>` or `<parent>`. */
export function asDeclared(node: ModelNode): Matchable {
  return {
    ...coordinatesOf(node),
    type: node.text("type") || (node.name === "parent" ? "pom" : "jar"),
    scope: node.text("scope") || "compile",
    classifier: node.text("classifier"),
  };
}

export function matchableOfModule({ model }: ModuleContext): Matchable {
  return { ...asDeclared(model), type: model.text("packaging") ?? "jar" };
}

/** The pattern of `excludes` that matches the artifact, unless `includes` matches it too. */
export function matchingExclude(
  { excludes, includes }: { readonly excludes: Patterns; readonly includes: Patterns },
  artifact: Matchable,
): string | undefined {
  const pattern = excludes.find(artifact);
  return pattern && includes.find(artifact) === undefined ? pattern : undefined;
}

/** A required version, as it reads after "is not". */
export function describeRequirement(required: string): string {
  return isRange(required) ? `in ${required}` : `${required} or later`;
}
