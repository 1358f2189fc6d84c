import type { KnownParameters, PluginRelease } from "../bytecode/plugin_release.ts";

export const PLUGIN = "org.basepom.maven:duplicate-finder-maven-plugin";
/** The plugin's coordinates before 1.1.0. */
export const NING_PLUGINS = [
  "com.ning.maven.plugins:maven-duplicate-finder-plugin",
  "com.ning.maven.plugins:duplicate-finder-maven-plugin",
];

const NING_NAMES = [
  "skip",
  "checkCompileClasspath",
  "checkRuntimeClasspath",
  "checkTestClasspath",
  "failBuildInCaseOfConflict",
  "failBuildInCaseOfDifferentContentConflict",
  "failBuildInCaseOfEqualContentConflict",
  "printEqualFiles",
  "useDefaultResourceIgnoreList",
  "ignoredResources",
  "ignoredDependencies",
  "exceptions",
];

export const NING_PARAMETERS: KnownParameters = {
  names: NING_NAMES,
  since: {
    failBuildInCaseOfDifferentContentConflict: "1.0.5",
    failBuildInCaseOfEqualContentConflict: "1.0.5",
    printEqualFiles: "1.0.6",
  },
};

export const PARAMETERS: KnownParameters = {
  names: [
    ...NING_NAMES,
    "conflictingDependencies",
    "preferLocal",
    "includePomProjects",
    "useDefaultClassIgnoreList",
    "ignoredResourcePatterns",
    "ignoredClassPatterns",
    "useResultFile",
    "resultFile",
    "resultFileMinClasspathCount",
    // These do nothing since Java 9.
    "quiet",
    "includeBootClasspath",
    "bootClasspathProperty",
  ],
  since: {
    includePomProjects: "1.2.0",
    ignoredClassPatterns: "1.2.1",
    useDefaultClassIgnoreList: "1.2.1",
  },
  until: { ignoredResources: "1.3.0" },
};

export interface FinderRelease extends PluginRelease {
  /** Whether the plugin has its old coordinates, under which many details differ. */
  readonly isNing: boolean;
}

/** The names that a release ignores by default, as patterns (its `ClasspathDescriptor`). */
export function defaultIgnoresOf(
  { isNing, isBefore }: FinderRelease,
): { resources: string[]; classes: string[] } {
  const nested = ".*\\$.*";
  if (isNing) return { resources: ningResources(isBefore("1.0.5")), classes: [nested] };
  const documents = ["license", "notice", "readme", "changelog", "third-party"]
    .filter((name) => name !== "changelog" || !isBefore("1.5.0"));
  return {
    resources: [
      ...["META-INF", "OSGI-INF", "licenses"].map((folder) => `^${folder}/.*`),
      ...documents.map((name) => `.*${name}(\\.txt)?$`),
      ...["package", "overview"].map((name) => `.*${name}\\.html$`),
    ],
    classes: isBefore("1.3.0")
      ? [nested]
      : isBefore("1.4.0")
      ? [nested, "module-info"]
      : ["^(.*\\.)?.*\\$.*$", ...["package", "module"].map((kind) => `^(.*\\.)?${kind}-info$`)],
  };
}

function ningResources(isEarly: boolean): string[] {
  return [
    "(META-INF/)?((ASL2\\.0|NOTICE)(\\.txt)?|[A-Z_-]*LICENSE.*)",
    "(README|META-INF/(DEPENDENCIES|DISCLAIMER))(\\.txt)?",
    "META-INF/(MANIFEST\\.MF|INDEX\\.LIST|spring\\.(handlers|schemas|tooling))",
    "(OSGI-INF|META-INF/(maven|plexus|services))/.*",
    ".*(package|overview)\\.html",
    ...isEarly ? [] : ["META-INF/README"],
  ];
}
