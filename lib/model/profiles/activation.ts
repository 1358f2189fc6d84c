import { isAbsolute } from "node:path";
import type { Files } from "../../source/files.ts";
import { follow } from "../../source/paths.ts";
import { osMatches } from "./os_condition.ts";
import {
  isAlwaysSet,
  isUnknownProperty,
  jdkHolds,
  UnknownJdkError,
  unknownPropertyIn,
} from "./unknown_jdk.ts";
import { type Environment, systemProperty, withPropertiesOf } from "../environment.ts";
import { builtIn, inProperties, inSystemProperties, inUserProperties } from "../expressions.ts";
import { Interpolator } from "../interpolator.ts";
import { InvalidPomError } from "../invalid_pom.ts";
import { idKey } from "../merge/keys.ts";
import type { ModelNode } from "../node.ts";
import { aligned } from "../stages/locations.ts";

/**
 * What activates profiles. A parent's profiles see the folder and packaging of the child being
 * built.
 */
export interface ActivationContext {
  readonly environment: Environment;
  readonly files: Files;
  /** Absent for a POM from a repository. */
  readonly basedir?: string;
  readonly packaging: string;
  /** The active profiles of settings.xml, once they are known. */
  readonly settingsProfiles?: readonly ModelNode[];
  /** Called for a profile that only a JDK could decide. Unless it throws, the profile is inactive. */
  readonly onUnknownJdk?: (error: () => UnknownJdkError, profile: ModelNode) => void;
}

/** The active profiles of one POM, in the order of injection (DefaultProfileSelector). */
export function activeProfilesOf(model: ModelNode, context: ActivationContext): ModelNode[] {
  const { activeProfiles, inactiveProfiles } = context.environment;
  const allowed = model.list("profiles").filter((profile) => !inactiveProfiles.has(idKey(profile)));
  const active = allowed.filter((profile) =>
    activeProfiles.has(idKey(profile)) || conditionsHold(profile, model, context)
  );
  const chosen = active.length > 0 ? active : allowed.filter(isActiveByDefault);
  const { forcedProfile } = context.environment;
  if (!forcedProfile) return chosen;
  return model.list("profiles").filter((profile) =>
    forcedProfile(model, profile, context.basedir !== undefined) ?? chosen.includes(profile)
  );
}

/**
 * Activates the profiles of settings.xml. Their properties can then activate the profiles of POMs
 * (DefaultModelBuilder#build).
 */
export function withSettingsProfiles(context: ActivationContext): ActivationContext {
  const { environment } = context;
  // Unlike in a POM, a profile that is active by default stays active beside other active profiles
  // (DefaultProfileSelector#getActiveProfiles).
  const settingsProfiles = environment.settingsProfiles.filter((profile) =>
    !environment.inactiveProfiles.has(idKey(profile)) &&
    (environment.activeProfiles.has(idKey(profile)) || isActiveByDefault(profile) ||
      conditionsHold(profile, profile.only(), context))
  );
  return {
    ...context,
    settingsProfiles,
    environment: withPropertiesOf(environment, settingsProfiles),
  };
}

/**
 * An effective model shows its profiles' conditions with their placeholders expanded
 * (DefaultModelBuilder#getInterpolatedProfiles).
 */
export function withConditionsResolved(
  model: ModelNode,
  raw: ModelNode,
  context: ActivationContext,
): ModelNode {
  const resolve = (condition: ModelNode) => {
    const resolved = interpolated(condition, raw, context);
    const { basedir } = context;
    if (condition.name !== "file" || basedir === undefined) return resolved;
    return resolved.mapChildren((path) =>
      path.value ? path.withValue(aligned(path.value, basedir)) : path
    );
  };
  return model.update(
    ["profiles"],
    (profiles) =>
      profiles.mapChildren((profile) =>
        profile.update(["activation"], (all) => all.mapChildren(resolve))
      ),
  );
}

export function isActiveByDefault(profile: ModelNode): boolean {
  return profile.at("activation", "activeByDefault")?.value === "true";
}

/** Whether the profile has conditions, and all of them hold. */
function conditionsHold(
  profile: ModelNode,
  model: ModelNode,
  context: ActivationContext,
): boolean {
  const conditions = profile.get("activation")?.derive(conditionsIn) ?? [];
  let undecided: { condition: ModelNode; property: string } | undefined;
  for (const condition of conditions) {
    const outcome = holds(interpolated(condition, model, context), context);
    if (outcome === false) return false;
    if (outcome !== true) undecided ??= { condition, property: outcome };
  }
  if (!undecided) return conditions.length > 0;
  const { condition, property } = undecided;
  const what = `the profile "${idKey(profile)}" of ${model.text("artifactId") ?? "the settings"}`;
  context.onUnknownJdk?.(
    () => new UnknownJdkError(what, condition, context.environment, property),
    profile,
  );
  return false;
}

function conditionsIn({ children }: ModelNode): ModelNode[] {
  return children.filter(({ name }) => name !== "activeByDefault");
}

function interpolated(condition: ModelNode, model: ModelNode, context: ActivationContext) {
  if (!condition.hasPlaceholder) return condition;
  const basedir = condition.name === "file" ? context.basedir : undefined;
  const expressions = new Interpolator([
    (name) => /^(project\.)?basedir$/.test(name) ? builtIn(basedir) : undefined,
    inProperties(model),
    inUserProperties(context.environment),
    inSystemProperties(context.environment),
  ]);
  const expand = (node: ModelNode): ModelNode =>
    node.value === undefined ? node.mapChildren(expand) : node.withValue(expressions.text(node)!);
  return expand(condition);
}

/** Whether a condition holds, or else the JVM's system property without which that is not known. */
function holds(condition: ModelNode, context: ActivationContext): boolean | string {
  const { environment } = context;
  const unknown = unknownPropertyIn(condition, environment);
  if (unknown) return java8JarHolds(condition, environment) ?? unknown;
  if (condition.name === "property") return propertyHolds(condition, context);
  if (condition.name === "file") return fileHolds(condition, context);
  if (condition.name === "os") return osMatches(condition, environment);
  return jdkHolds(condition.value!, condition, environment) ?? "java.version";
}

/** Many POMs look for a jar, such as tools.jar, that no JDK has had since Java 9. */
function java8JarHolds(condition: ModelNode, environment: Environment) {
  const exists = condition.text("exists");
  const path = exists || condition.text("missing") || "";
  if (!/^\$\{java\.home\}.*[\\/](tools|classes|rt|jconsole|jfxrt)\.jar$/.test(path)) return;
  const isModular = jdkHolds("[9,)", condition, environment);
  if (isModular === undefined) return "java.version";
  return isModular ? !exists : undefined;
}

function propertyHolds(condition: ModelNode, { environment, packaging }: ActivationContext) {
  const written = condition.text("name") ?? "";
  const name = written.replace(/^!/, "");
  if (name === "") {
    throw new InvalidPomError("a profile's <property> condition has no <name>", {
      at: condition.location,
    });
  }
  const value = condition.text("value");
  if (isUnknownProperty(name, environment)) {
    return value || !isAlwaysSet(name) ? name : name === written;
  }
  const actual = systemProperty(environment, name) ??
    (name === "packaging" ? packaging : undefined);
  // With a value, a `!` before the name is ignored (PropertyProfileActivator#isActive).
  if (value) return value.startsWith("!") ? actual !== value.slice(1) : actual === value;
  return Boolean(actual) === (name === written);
}

function fileHolds(condition: ModelNode, { basedir, files }: ActivationContext): boolean {
  const exists = condition.text("exists");
  const path = exists || condition.text("missing");
  if (!path || (basedir === undefined && !isAbsolute(path))) return false;
  return (files.kind(follow(basedir ?? "", path)) !== undefined) === Boolean(exists);
}
