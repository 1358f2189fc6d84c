import * as x from "./poms.ts";

const MAVEN = "org.apache.maven.plugins";

export function bound(plugin: string, goal: string, configuration = "", execution = ""): string {
  return x.plugin(
    plugin,
    x.nest(
      "executions/execution",
      execution,
      x.nest("goals/goal", goal),
      x.nest("configuration", configuration),
    ),
  );
}

export const shading = (values: Record<string, string> = {}) =>
  bound(`${MAVEN}:maven-shade-plugin:3.6.0`, "shade", x.tags(values));
const jar = (goal: string, configuration = "", id = "more") =>
  bound(`${MAVEN}:maven-jar-plugin:3.4.2`, goal, configuration, x.tags({ id }));
const assembling = (values: Record<string, string> = {}) =>
  bound(
    `${MAVEN}:maven-assembly-plugin:3.7.1`,
    "single",
    x.nest("descriptorRefs/descriptorRef", "jar-with-dependencies") + x.tags(values),
    x.tags({ phase: "package" }),
  );

interface PackagingCase {
  readonly plugin?: string;
  readonly classifier?: string;
  readonly finalName?: string;
  readonly packaging?: string;
}

/** Ways to package a module. The file that `mvn verify` then uses is in testdata/recorded/packaging.json. */
export const PACKAGING_CASES: Readonly<Record<string, PackagingCase>> = {
  "plain": {},
  "named": { finalName: "other" },
  "tests": { plugin: jar("test-jar"), classifier: "tests" },
  "named-tests": { plugin: jar("test-jar"), classifier: "tests", finalName: "other" },
  "classified": { plugin: jar("jar", x.tags({ classifier: "thin" })), classifier: "thin" },
  "moved": { plugin: jar("jar", x.tags({ outputDirectory: "target/lib" }), "default-jar") },
  "shaded": { plugin: shading() },
  "shaded-named": { plugin: shading(), finalName: "other" },
  "shaded-aside": { plugin: shading({ finalName: "fat" }) },
  "shaded-attached": {
    plugin: shading({ shadedArtifactAttached: "true" }),
    classifier: "shaded",
    finalName: "other",
  },
  "shaded-attached-named": {
    plugin: shading({
      shadedArtifactAttached: "true",
      shadedClassifierName: "all",
      finalName: "fat",
    }),
    classifier: "all",
  },
  "shaded-beside": { plugin: shading({ shadedArtifactAttached: "true" }) },
  "assembled": { plugin: assembling(), classifier: "jar-with-dependencies" },
  "assembled-named": {
    plugin: assembling({ finalName: "fat" }),
    classifier: "jar-with-dependencies",
  },
  "assembled-main": { plugin: assembling({ finalName: "fat", appendAssemblyId: "false" }) },
  "attached": {
    plugin: bound(
      "org.codehaus.mojo:build-helper-maven-plugin:3.6.0",
      "attach-artifact",
      x.nest("artifacts/artifact", x.tags({ file: "target/attached-1.jar", classifier: "extra" })),
    ),
    classifier: "extra",
  },
  "web": {
    plugin: x.plugin(
      `${MAVEN}:maven-war-plugin:3.4.0`,
      x.nest("configuration", x.tags({ attachClasses: "true", failOnMissingWebXml: "false" })),
    ),
    classifier: "classes",
    packaging: "war",
  },
};

/** A module for each case, and the module `app`, which depends on them all. */
export function packagingReactor(): Record<string, string> {
  const cases = Object.entries(PACKAGING_CASES);
  const dependencies = cases.map(([name, { classifier }]) =>
    x.dependency(`${name}:1`, x.tags({ classifier }))
  );
  return {
    "pom.xml": x.project(
      "root:1",
      x.POM_PACKAGING,
      x.modules(...Object.keys(PACKAGING_CASES), "app"),
    ),
    "app/pom.xml": x.project("app:1", x.dependencies(...dependencies)),
    ...Object.fromEntries(cases.flatMap(([name, { plugin = "", finalName, packaging }]) => [
      [
        `${name}/pom.xml`,
        x.project(
          `${name}:1`,
          x.tags({ packaging }),
          x.nest("build", x.tags({ finalName }), x.nest("plugins", plugin)),
        ),
      ],
      [`${name}/src/main/resources/${name}.txt`, ""],
      [`${name}/src/test/resources/${name}-test.txt`, ""],
    ])),
  };
}
