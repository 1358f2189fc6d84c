// What a model can and cannot tell on a machine that has no JDK.
import { InputError } from "../../source/input_error.ts";
import { type Environment, systemProperty } from "../environment.ts";
import { splitPlaceholders } from "../interpolator.ts";
import type { ModelNode } from "../node.ts";
import { distinctJdks, jdkMatches } from "./jdk_condition.ts";

/** The answer depends on the JDK, of which too little is known. */
export class UnknownJdkError extends InputError {
  /**
   * @param what Such as `the profile "modern" of core`.
   * @param property The system property that is not known.
   */
  constructor(what: string, node: ModelNode, environment: Environment, property = "java.version") {
    const known = environment.javaRelease && /version$/.test(property)
      ? `Java ${environment.javaRelease} is not exact enough`
      : "none was found";
    const remedy = /^java\.(specification\.)?version$/.test(property)
      ? "--java-version"
      : `-D${property}`;
    super(`${what} depends on the JDK, and ${known}: set JAVA_HOME or pass ${remedy}`, {
      at: node.location,
      hint: remedy === "--java-version"
        ? "Write --java-version 21.0.4 or the like, or put that version in .java-version."
        : undefined,
    });
  }
}

/** The system properties that tell one JVM from another. */
const OF_THE_JVM = /^java\.(home|version|vendor|class\.version|(specification|vm|runtime)\.\w+)/;

export function hasJdk(environment: Environment): boolean {
  return environment.systemProperties.has("java.home");
}

/** Whether Maven's JVM would have a system property that is not known here. */
export function isUnknownProperty(name: string, environment: Environment): boolean {
  return !hasJdk(environment) && OF_THE_JVM.test(name) &&
    systemProperty(environment, name) === undefined;
}

/** The first placeholder in an interpolated element that only a JVM could have filled. */
export function unknownPropertyIn(node: ModelNode, environment: Environment): string | undefined {
  if (!node.hasPlaceholder) return undefined;
  const names = splitPlaceholders(node.value ?? "").filter((_, i) => i % 2 === 1);
  return names.find((name) => isUnknownProperty(name, environment)) ??
    node.children.map((child) => unknownPropertyIn(child, environment)).find(Boolean);
}

/**
 * Whether a `<jdk>` condition holds; undefined if that cannot be told.
 *
 * @param node Where the condition is written.
 */
export function jdkHolds(
  condition: string,
  node: ModelNode,
  environment: Environment,
): boolean | undefined {
  const version = systemProperty(environment, "java.version");
  if (version) return node.derive(() => jdkMatches(condition, version), version);
  const { javaRelease, trialJdk } = environment;
  const [only, other] = node
    .derive(() => distinctJdks([condition], javaRelease), `from ${javaRelease}`);
  if (other === undefined) return jdkMatches(condition, only!);
  trialJdk?.conditions.getOrInsert(condition, node);
  return trialJdk && jdkMatches(condition, trialJdk.version);
}

/** Refuses a dependency whose coordinates or scope only a JVM could fill in. */
export function refuseUnknownProperties(
  dependencies: readonly ModelNode[],
  environment: Environment,
): void {
  if (hasJdk(environment)) return;
  for (const dependency of dependencies) {
    // A path matters only to a classpath, which checks it.
    const property = unknownPropertyIn(dependency.without("systemPath"), environment);
    if (!property) continue;
    const what = `the dependency ${dependency.text("artifactId")}`;
    throw new UnknownJdkError(what, dependency, environment, property);
  }
}
