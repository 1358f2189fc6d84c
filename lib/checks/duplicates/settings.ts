import type { Matchable } from "../../match/artifact_pattern.ts";
import { javaRegex } from "../../match/java_regex.ts";
import type { ModelNode } from "../../model/node.ts";
import type { Location } from "../../source/input_error.ts";
import { compareVersions } from "../../version/compare.ts";
import { admits, isRange } from "../../version/range.ts";
import {
  flag,
  items,
  located,
  number,
  readParameters,
  requiredText,
  text,
  texts,
} from "../../model/parameter_readers.ts";
import { defaultIgnoresOf, type FinderRelease } from "./releases.ts";

/** The plugin's switches, each with its default. */
const SWITCHES = {
  skip: false,
  checkCompileClasspath: true,
  checkRuntimeClasspath: true,
  checkTestClasspath: true,
  failBuildInCaseOfDifferentContentConflict: false,
  failBuildInCaseOfEqualContentConflict: false,
  failBuildInCaseOfConflict: false,
  printEqualFiles: false,
  preferLocal: true,
  includePomProjects: false,
  useDefaultResourceIgnoreList: true,
  useDefaultClassIgnoreList: true,
  useResultFile: true,
};

export type Kind = "resources" | "classes";

/** Java patterns that must match a whole name, in any case. */
export interface NamePatterns {
  readonly texts: readonly string[];
  test(name: string): boolean;
}

function patternsIn(node: ModelNode | undefined): (ModelNode & { value: string })[] {
  return node?.children.length ? items(node) : [located(node)].flatMap((one) => one ?? []);
}

function namePatterns(
  given: readonly { value: string; location?: Location }[],
  defaults: readonly string[] = [],
): NamePatterns {
  const all = [...defaults.map((value) => ({ value, location: undefined })), ...given];
  const expressions = all.map(({ value, location }) => javaRegex(value, location, { flags: "iu" }));
  return {
    texts: all.map(({ value }) => value),
    test: (name) => expressions.some((one) => one.test(name)),
  };
}

/** A dependency of the configuration. A missing version or classifier matches anything. */
export type DependencyPattern = Matchable & { readonly type: string };

/** To the plugin, a test-jar is a jar with the classifier `tests` (`MavenCoordinates`). */
export function asPluginSees(
  { groupId, artifactId, version, type, classifier }: Matchable,
): DependencyPattern {
  const isTests = type === "test-jar";
  return {
    artifactId,
    groupId,
    version,
    classifier: classifier || (isTests ? "tests" : undefined),
    type: isTests ? "jar" : type ?? "jar",
  };
}

/** @param isNing For the old plugin, the classifiers must be the same, and only a range limits the version. */
export function fits(
  wanted: DependencyPattern,
  artifact: DependencyPattern,
  isNing = false,
): boolean {
  const { version, classifier } = wanted;
  if (isNing && classifier !== artifact.classifier) return false;
  return wanted.groupId === artifact.groupId && wanted.artifactId === artifact.artifactId &&
    wanted.type === artifact.type && (!classifier || classifier === artifact.classifier) &&
    (!version ||
      (isRange(version)
        ? admits(version, artifact.version!)
        : isNing || compareVersions(version, artifact.version!) === 0));
}

const DEPENDENCY = {
  groupId: requiredText,
  artifactId: requiredText,
  version: text,
  type: text,
  classifier: text,
  scope: text,
  optional: text,
};

function dependencies(node: ModelNode | undefined): DependencyPattern[] {
  return (node?.children ?? []).map((one) => {
    const dependency = asPluginSees(readParameters(one.without("exclusions"), DEPENDENCY));
    if (dependency.version) admits(dependency.version, "0", one.get("version")!.location);
    return dependency;
  });
}

const EXCEPTION = {
  conflictingDependencies: dependencies,
  currentProject: flag(false),
  bootClasspath: flag(false),
  classes: texts([]),
  packages: texts([]),
  resources: texts([]),
  resourcePatterns: (node: ModelNode | undefined) => namePatterns(patternsIn(node)),
};

export type DuplicateSettings = ReturnType<typeof readDuplicateSettings>;
export type Exception = DuplicateSettings["exceptions"][number];

export function readDuplicateSettings(release: FinderRelease) {
  const { parameter, isNing, isBefore } = release;
  const hasProperties = !isNing && !isBefore("1.1.1");
  const property = (name: string) =>
    parameter(name, hasProperties ? `duplicate-finder.${name}` : undefined);
  const ning = { preferLocal: false, includePomProjects: true, useResultFile: false };
  const switches = Object.fromEntries(
    Object.entries({ ...SWITCHES, ...isNing && ning })
      .map(([name, fallback]) => [name, flag(fallback)(property(name))]),
  ) as typeof SWITCHES;
  const resources = [
    ...patternsIn(parameter("ignoredResourcePatterns")),
    // The old plugin upper-cases a pattern, which turns `\d` into `\D`.
    ...patternsIn(parameter("ignoredResources"))
      .map(({ value, location }) => ({ value: isNing ? value.toUpperCase() : value, location })),
  ];
  const classes = patternsIn(parameter("ignoredClassPatterns"));
  const defaults = defaultIgnoresOf(release);
  return {
    isNing,
    /** Whether a class file whose path is no class name counts as a resource. */
    checksClassNames: !isNing && !isBefore("1.4.0"),
    switches,
    ignored: {
      resources: namePatterns(
        resources,
        switches.useDefaultResourceIgnoreList ? defaults.resources : [],
      ),
      classes: namePatterns(classes, switches.useDefaultClassIgnoreList ? defaults.classes : []),
    },
    ownPatterns: {
      resources: resources.map(({ value }) => value),
      classes: classes.map(({ value }) => value),
    },
    exceptions: ((parameter("exceptions") ?? parameter("conflictingDependencies"))?.children ?? [])
      .map((one) => readParameters(one, EXCEPTION)),
    ignoredDependencies: dependencies(parameter("ignoredDependencies")),
    resultFile: located(property("resultFile")),
    leastListed: number(2)(property("resultFileMinClasspathCount")),
  };
}

export function coversAll({ classes, packages, resources, resourcePatterns }: Exception): boolean {
  return [classes, packages, resources, resourcePatterns.texts].every(({ length }) => length === 0);
}

/** An exception must name every artifact in a conflict (`ConflictingDependency#isForArtifacts`). */
export function exceptionCovers(
  exception: Exception,
  project: DependencyPattern,
  artifacts: readonly DependencyPattern[],
  kind: Kind,
  name: string,
  isNing: boolean,
): boolean {
  const listed = [
    ...exception.conflictingDependencies,
    ...exception.currentProject ? [project] : [],
  ];
  if (
    artifacts.length > listed.length ||
    !artifacts.every((one) => listed.some((wanted) => fits(wanted, one, isNing)))
  ) {
    return false;
  }
  if (coversAll(exception)) return !isNing;
  return kind === "classes"
    ? exception.classes.includes(name) ||
      exception.packages.some((one) => name.startsWith(isNing ? one : one.replace(/\.?$/, ".")))
    : exception.resources.some((one) => one.replace(/^[/\\]/, "") === name) ||
      exception.resourcePatterns.test(name);
}
