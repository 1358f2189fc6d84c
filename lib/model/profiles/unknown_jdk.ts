// What a model can and cannot tell without starting a JVM, or on a machine that has no JDK.
import { InputError } from "../../source/input_error.ts";
import { type Environment, systemProperty } from "../environment.ts";
import { placeholderNames } from "../interpolator.ts";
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
    const problem = hasJdk(environment) || !property.startsWith("java.")
      ? `${property}, which only a running Maven knows: pass -D${property}=VALUE`
      : `the JDK, and ${known}: set JAVA_HOME or pass ${remedy}`;
    super(`${what} depends on ${problem}`, {
      at: node.location,
      hint: remedy === "--java-version"
        ? "Write --java-version 21.0.4 or the like, or put that version in .java-version."
        : undefined,
    });
  }
}

/** The system properties that every JVM, or the `mvn` script, sets. */
const ALWAYS_SET = new Set(
  `java.home java.version java.vendor java.vendor.url java.class.path java.class.version
  java.runtime.name java.runtime.version java.specification.name java.specification.vendor
  java.specification.version java.vm.info java.vm.name java.vm.vendor java.vm.version
  java.vm.specification.name java.vm.specification.vendor java.vm.specification.version
  file.encoding user.language sun.boot.library.path sun.io.unicode.encoding sun.java.command
  sun.java.launcher sun.jnu.encoding sun.management.compiler classworlds.conf library.jansi.path
  maven.build.version maven.conf env.MAVEN_CMD_LINE_ARGS`.split(/\s+/),
);

/** Those that only some JVMs set, or only in some locales. */
const SOMETIMES_SET = new Set(
  `java.vendor.url.bug java.vendor.version java.version.date java.vm.compressedOopsMode jdk.debug
  native.encoding stdout.encoding stderr.encoding sun.boot.class.path user.country user.timezone`
    .split(/\s+/),
);

export function isAlwaysSet(name: string): boolean {
  return ALWAYS_SET.has(name);
}

export function hasJdk(environment: Environment): boolean {
  return environment.systemProperties.has("java.home");
}

/** Whether Maven's JVM may have a system property that is not known here. */
export function isUnknownProperty(name: string, environment: Environment): boolean {
  return (ALWAYS_SET.has(name) || SOMETIMES_SET.has(name)) &&
    systemProperty(environment, name) === undefined;
}

/** Whether a profile's conditions name a system property that is not known here. */
export function namesUnknownProperty(profile: ModelNode, environment: Environment): boolean {
  const activation = profile.get("activation");
  if (!activation) return false;
  const name = activation.get("property")?.text("name")?.replace(/^!/, "") ?? "";
  return isUnknownProperty(name, environment) ||
    unknownPropertyIn(activation, environment) !== undefined;
}

/** The first placeholder in an interpolated element that only a JVM could have filled. */
export function unknownPropertyIn(node: ModelNode, environment: Environment): string | undefined {
  if (!node.hasPlaceholder) return undefined;
  const names = placeholderNames(node.value);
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
