import { items } from "../model/parameter_readers.ts";
import { compareVersions } from "../version/compare.ts";
import { type Execution, isBefore } from "./executions.ts";

/**
 * A kind of test. `junit4` includes JUnit 3, `engine` is any other engine of the JUnit Platform,
 * and a `pojo` test is a public method whose name starts with `test`.
 */
export type Framework = "junit4" | "jupiter" | "testng" | "engine" | "pojo";

/** The version of each artifact of a test classpath, by its artifactId. */
export type Versions = ReadonlyMap<string, string>;

type Provider = "platform" | "testng" | "junit4" | "junit3";

/** The artifacts that choose a provider when they are among the plugin's dependencies. */
const PROVIDERS = new Map<string, Provider>([
  ["surefire-junit-platform", "platform"],
  ["junit-platform-surefire-provider", "platform"],
  ["surefire-testng", "testng"],
  ["surefire-junit47", "junit4"],
  ["surefire-junit4", "junit4"],
  ["surefire-junit3", "junit3"],
]);
const ENGINE_IDS = new Map<string, Framework>([
  ["junit-jupiter", "jupiter"],
  ["junit-vintage", "junit4"],
  ["testng", "testng"],
]);

/** The kinds of tests that an execution runs (`AbstractSurefireMojo#createProviders`). */
export function frameworksOf(execution: Execution, classpath: Versions): Set<Framework> {
  const ofPlugin = (execution.plugin?.list("dependencies") ?? [])
    .flatMap((dependency) => dependency.text("artifactId") ?? []);
  const configured = ofPlugin.flatMap((id) => PROVIDERS.get(id) ?? []);
  const providers = configured.length > 0 ? configured : [detected(execution, classpath, ofPlugin)];
  return new Set(providers.flatMap((provider): Framework[] => {
    switch (provider) {
      case "platform":
        return enginesOf(execution, classpath, ofPlugin);
      case "testng":
        // Until 7.10, TestNG also runs the classes of JUnit 3 and 4.
        return compareVersions(classpath.get("testng") ?? "7.10", "7.10") < 0
          ? ["testng", "junit4"]
          : ["testng"];
      case "junit4":
        return ["junit4"];
      case "junit3":
        // Tests that were compiled against a JUnit which is not seen here are listed all the same.
        return classpath.has("junit-jupiter-api")
          ? ["pojo", "junit4"]
          : ["pojo", "junit4", "jupiter"];
    }
  }));
}

function detected(
  execution: Execution,
  classpath: Versions,
  ofPlugin: readonly string[],
): Provider {
  if (!isBefore(execution, "3.6-alpha")) return "platform";
  if (classpath.has("testng") && isBefore(execution, "3.0.0-M5")) return "testng";
  if (!isBefore(execution, "3-alpha")) {
    const hasPlatform = classpath.has("junit-platform-commons") || ofPlugin.some(bringsEngine);
    if (hasPlatform && !classpath.has("junit-platform-runner")) return "platform";
  }
  if (classpath.has("testng")) return "testng";
  const isRelease222 = isBefore(execution, "3-alpha") && !isBefore(execution, "2.22");
  if (isRelease222 && classpath.has("junit-platform-engine")) return "platform";
  const junit = classpath.get("junit") ?? classpath.get("junit-dep");
  return junit && !junit.startsWith("3.") ? "junit4" : "junit3";
}

function bringsEngine(artifactId: string): boolean {
  return /-engine$|^junit-jupiter$|^junit-platform-(launcher|suite)$/.test(artifactId);
}

/** Releases 3.x add engines by themselves (`JUnitPlatformProviderInfo#getProviderClasspath`). */
function enginesOf(
  execution: Execution,
  classpath: Versions,
  ofPlugin: readonly string[],
): Framework[] {
  const has = (id: string) => classpath.has(id) || ofPlugin.includes(id);
  const mayAdd = !isBefore(execution, "3-alpha") && !ofPlugin.some(bringsEngine);
  const addsJupiter = mayAdd && classpath.has("junit-jupiter-api") && !has("junit-jupiter-engine");
  const addsVintage = addsJupiter && !isBefore(execution, "3.0.0-M5");
  const addsOthers = !isBefore(execution, "3.6-alpha");
  const engines: Framework[] = ["engine"];
  if (mayAdd || has("junit-jupiter-engine") || has("junit-jupiter")) engines.push("jupiter");
  if (addsOthers || addsVintage || has("junit-vintage-engine")) engines.push("junit4");
  if (addsOthers || has("testng-engine")) engines.push("testng");
  if (isBefore(execution, "3.0.0-M6")) return engines;

  const listed = (name: string) =>
    items(execution.parameter(name, `${execution.runner}.${name}`))
      .map(({ value }) => ENGINE_IDS.get(value.trim()) ?? "engine");
  const included = listed("includeJUnit5Engines");
  const excluded = listed("excludeJUnit5Engines");
  return engines.filter((engine) =>
    (included.length === 0 || included.includes(engine)) &&
    (engine === "engine" || !excluded.includes(engine))
  );
}
