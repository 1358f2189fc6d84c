import type { Matchable } from "../../match/artifact_pattern.ts";
import { javaRegex } from "../../match/java_regex.ts";
import type { ModelNode } from "../../model/node.ts";
import type { Parameters } from "../../model/plugin_parameters.ts";
import type { Warning } from "../../source/input_error.ts";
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
  warnOfUnknown,
} from "../../model/parameter_readers.ts";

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
const OTHERS = [
  "ignoredResourcePatterns",
  "ignoredClassPatterns",
  "exceptions",
  "conflictingDependencies",
  "ignoredDependencies",
  "resultFile",
  "resultFileMinClasspathCount",
  // These no longer do anything.
  "quiet",
  "includeBootClasspath",
  "bootClasspathProperty",
];

const DOCUMENTS = ["license", "notice", "readme", "changelog", "third-party"];
/** As in the plugin's `ClasspathDescriptor`. */
const DEFAULT_IGNORES = {
  resources: [
    ...["META-INF", "OSGI-INF", "licenses"].map((folder) => `^${folder}/.*`),
    ...DOCUMENTS.map((name) => `.*${name}(\\.txt)?$`),
    ...["package", "overview"].map((name) => `.*${name}\\.html$`),
  ],
  classes: ["^(.*\\.)?.*\\$.*$", ...["package", "module"].map((kind) => `^(.*\\.)?${kind}-info$`)],
};

export type Kind = keyof typeof DEFAULT_IGNORES;

/** Java patterns that must match a whole name, in any case. */
export interface NamePatterns {
  readonly texts: readonly string[];
  test(name: string): boolean;
}

function namePatterns(node: ModelNode | undefined, defaults: readonly string[] = []): NamePatterns {
  const given = node?.children.length ? items(node) : [located(node)].flatMap((one) => one ?? []);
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

export function fits(wanted: DependencyPattern, artifact: DependencyPattern): boolean {
  const { version, classifier } = wanted;
  return wanted.groupId === artifact.groupId && wanted.artifactId === artifact.artifactId &&
    wanted.type === artifact.type && (!classifier || classifier === artifact.classifier) &&
    (!version ||
      (isRange(version)
        ? admits(version, artifact.version!)
        : compareVersions(version, artifact.version!) === 0));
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
  resourcePatterns: (node: ModelNode | undefined) => namePatterns(node),
};

export type DuplicateSettings = ReturnType<typeof readDuplicateSettings>;
export type Exception = DuplicateSettings["exceptions"][number];

export function readDuplicateSettings(
  configuration: ModelNode | undefined,
  parameter: Parameters,
  warn: (warning: Warning) => void,
) {
  warnOfUnknown(configuration, [...Object.keys(SWITCHES), ...OTHERS], warn);
  const property = (name: string) => parameter(name, `duplicate-finder.${name}`);
  const switches = Object.fromEntries(
    Object.entries(SWITCHES).map(([name, fallback]) => [name, flag(fallback)(property(name))]),
  ) as typeof SWITCHES;
  const ignored = (name: string, kind: Kind, byDefault: boolean) =>
    namePatterns(parameter(name), byDefault ? DEFAULT_IGNORES[kind] : []);
  return {
    switches,
    ignored: {
      resources: ignored(
        "ignoredResourcePatterns",
        "resources",
        switches.useDefaultResourceIgnoreList,
      ),
      classes: ignored("ignoredClassPatterns", "classes", switches.useDefaultClassIgnoreList),
    },
    ownPatterns: {
      resources: ignored("ignoredResourcePatterns", "resources", false).texts,
      classes: ignored("ignoredClassPatterns", "classes", false).texts,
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
): boolean {
  const listed = [
    ...exception.conflictingDependencies,
    ...exception.currentProject ? [project] : [],
  ];
  if (
    artifacts.length > listed.length ||
    !artifacts.every((one) => listed.some((wanted) => fits(wanted, one)))
  ) {
    return false;
  }
  if (coversAll(exception)) return true;
  return kind === "classes"
    ? exception.classes.includes(name) ||
      exception.packages.some((one) => name.startsWith(one.replace(/\.?$/, ".")))
    : exception.resources.some((one) => one.replace(/^[/\\]/, "") === name) ||
      exception.resourcePatterns.test(name);
}
