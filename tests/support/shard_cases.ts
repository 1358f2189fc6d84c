import { classesIn } from "./fixtures.ts";
import * as x from "./poms.ts";
import { zipOf } from "./zip.ts";

export const SHARD_VERSIONS = ["2.22.2", "3.5.4", "3.7.0"];
export const SHARD_COUNT = 3;

const API = ["junit-jupiter-api", "junit-platform-commons"];
/** Each library, the artifactIds that it brings, and the package of the tests that use it. */
export const LIBRARIES = {
  junit: { id: "junit:junit:4.13.2", brings: ["junit"], tests: "four" },
  api: { id: "org.junit.jupiter:junit-jupiter-api:5.11.4", brings: API, tests: "jupiter" },
  jupiter: {
    id: "org.junit.jupiter:junit-jupiter-engine:5.11.4",
    brings: [...API, "junit-jupiter-engine", "junit-platform-engine"],
    tests: "jupiter",
  },
  vintage: {
    id: "org.junit.vintage:junit-vintage-engine:5.11.4",
    brings: ["junit", "junit-vintage-engine", "junit-platform-engine", "junit-platform-commons"],
    tests: "four",
  },
  testng: { id: "org.testng:testng:7.10.2", brings: ["testng"], tests: "testng" },
  oldTestng: { id: "org.testng:testng:7.5.1", brings: ["testng"], tests: "testng" },
};

export interface SetUp {
  readonly libraries: readonly (keyof typeof LIBRARIES)[];
  /** What `<plugin>` holds. `VERSION` stands for the plugin's. */
  readonly plugin?: string;
  readonly properties?: Record<string, string>;
  readonly runner?: "failsafe";
}

const configured = (...content: string[]) => x.nest("configuration", ...content);
const list = (name: string, ...items: string[]) =>
  x.nest(name, ...items.map((one) => `<item>${one}</item>`));
const executions = (...all: string[]) =>
  x.nest("executions", ...all.map((one) => x.nest("execution", one)));
const second = (...content: string[]) =>
  x.tags({ id: "second" }) + x.nest("goals/goal", "test") + configured(...content);
const provider = (name: string) => `org.apache.maven.surefire:surefire-${name}:VERSION`;
/** In Maven's own JVM, the plugin's dependencies clash with the tests'. */
const FORKED = configured(x.tags({ forkCount: "1" }));
const BOTH = ["jupiter", "vintage"] as const;
const FAILSAFE = executions(x.nest("goals", "<goal>integration-test</goal><goal>verify</goal>"));

/** Set-ups of Surefire, or of Failsafe, in which it is hard to tell what runs. */
export const SET_UPS: Record<string, SetUp> = {
  "no framework": { libraries: [] },
  "JUnit 4": { libraries: ["junit"] },
  "Jupiter": { libraries: ["jupiter"] },
  "Jupiter's API alone": { libraries: ["api"] },
  "JUnit 4 beside Jupiter's API": { libraries: ["junit", "api"] },
  "JUnit 4 beside Jupiter's engine": { libraries: ["junit", "jupiter"] },
  "both engines": { libraries: BOTH },
  "Vintage beside Jupiter's API": { libraries: ["vintage", "api"] },
  "TestNG": { libraries: ["testng"] },
  "TestNG beside JUnit 4": { libraries: ["testng", "junit"] },
  "an old TestNG beside JUnit 4": { libraries: ["oldTestng", "junit"] },
  "TestNG beside Jupiter": { libraries: ["testng", "jupiter"] },
  "the plugin has JUnit 4's provider": {
    libraries: ["junit", "jupiter"],
    plugin: FORKED + x.dependencies(provider("junit47")),
  },
  "the plugin has two providers": {
    libraries: ["testng", "jupiter"],
    plugin: FORKED + x.dependencies(provider("testng"), provider("junit-platform")),
  },
  "the plugin has Jupiter's engine": {
    libraries: ["junit", "api"],
    plugin: FORKED + x.dependencies(LIBRARIES.jupiter.id),
  },
  "an excluded engine": {
    libraries: BOTH,
    plugin: configured(list("excludeJUnit5Engines", "junit-jupiter")),
  },
  "an included engine": {
    libraries: BOTH,
    plugin: configured(list("includeJUnit5Engines", "junit-jupiter")),
  },
  "an empty exclude": { libraries: BOTH, plugin: configured(list("excludes", "")) },
  "an empty include": { libraries: ["junit"], plugin: configured(list("includes", "")) },
  "empty lists": { libraries: ["junit"], plugin: configured("<includes/><excludes/>") },
  "excludes": { libraries: BOTH, plugin: configured(list("excludes", "**/CrateTest.java")) },
  "an excludesFile": {
    libraries: BOTH,
    plugin: configured(x.tags({ excludesFile: "../excludes.txt" })),
  },
  "an excludesFile by its property": {
    libraries: BOTH,
    properties: { "surefire.excludesFile": "../excludes.txt" },
  },
  "an excludesFile configured as its property": {
    libraries: BOTH,
    plugin: configured(x.tags({ excludesFile: "${surefire.excludesFile}" })),
    properties: { "surefire.excludesFile": "../excludes.txt" },
  },
  "a test parameter": { libraries: BOTH, plugin: configured(x.tags({ test: "Four*" })) },
  "skipExec": { libraries: BOTH, properties: { "maven.test.skip.exec": "true" } },
  "default-test at phase none": {
    libraries: BOTH,
    plugin: executions(x.tags({ id: "default-test", phase: "none" })),
  },
  "default-test replaced": {
    libraries: BOTH,
    plugin: executions(
      x.tags({ id: "default-test", phase: "never" }),
      second(list("includes", "**/Four*")),
    ),
  },
  "two executions": {
    libraries: BOTH,
    plugin: executions(second(list("includes", "**/Probe.java", "**/ITLogin.java"))),
  },
  "two executions, one with excludes": {
    libraries: ["junit"],
    plugin: executions(
      x.tags({ id: "default-test" }) + configured(list("excludes", "**/Three*")),
      second(list("includes", "**/Three*")),
    ),
  },
  "Failsafe": { libraries: BOTH, runner: "failsafe", plugin: FAILSAFE },
  "Failsafe with excludes": {
    libraries: BOTH,
    runner: "failsafe",
    plugin: FAILSAFE + configured(list("excludes", "**/ITLogin.java")),
  },
};

/**
 * A reactor with a compiled module for each set-up.
 *
 * @param withStubs Whether empty jars stand in for the libraries, so that no repository is needed.
 */
export function setUpTree(
  version: string,
  withStubs: boolean,
): Record<string, string | Uint8Array> {
  const setUps = Object.values(SET_UPS);
  const stub = (id: string) =>
    x.dependency(id, x.tags({ scope: "system", systemPath: "${basedir}/../stub.jar" }));
  const modules = setUps.map(({ libraries, plugin = "", properties = {}, runner }, i) => {
    const used = libraries.map((name) => LIBRARIES[name]);
    const dependencies = withStubs
      ? [
        ...new Map(
          used.flatMap(({ id, brings }) => brings.map((name) => [name, id.split(":")[2]])),
        ),
      ].map(([name, version]) => stub(`${name}:${version}`))
      : used.map(({ id }) => id);
    const plugins = (runner ? [runner, "surefire"] : ["surefire"]).map((name, position) =>
      x.plugin(
        `org.apache.maven.plugins:maven-${name}-plugin:${version}`,
        position === 0 ? plugin.replaceAll("VERSION", version) : configured("<skip>true</skip>"),
      )
    );
    const packages = new RegExp(`^(${["plain", ...used.map(({ tests }) => tests)].join("|")})/`);
    return {
      [`m${i}/pom.xml`]: x.project(
        `m${i}:1`,
        x.properties(properties),
        x.dependencies(...dependencies),
        x.plugins(...plugins),
      ),
      ...classesIn("shards", packages, `m${i}/target/test-classes/`),
    };
  });
  return Object.assign({
    "pom.xml": x.project("root:1", x.POM_PACKAGING, x.modules(...setUps.map((_, i) => `m${i}`))),
    "stub.jar": zipOf({}),
    "excludes.txt": "# not yet\n**/ThreeTest.java\n",
  }, ...modules);
}
