import { type Environment, systemProperty } from "./environment.ts";
import {
  type Definition,
  Interpolator,
  type Lookup,
  withoutProjectPrefix,
} from "./interpolator.ts";
import type { ModelNode } from "./node.ts";
import { askPath, folderUri } from "./path_getters.ts";
import { rootDirectoryOf } from "./root_directory.ts";
import { PROJECT, type Shape, shapeOfChild } from "./schema.ts";
import { aligned, FOLDER_FIELDS, normalUrl, URL_FIELDS } from "./stages/locations.ts";
import { formatTimestamp } from "./timestamp.ts";

export function inProperties(model: ModelNode): Lookup {
  return (name) => definitionOf(model.get("properties")?.get(name));
}

export function inUserProperties({ userProperties }: Pick<Environment, "userProperties">): Lookup {
  return (name) => {
    const slot = userProperties.get(name);
    return slot && { text: slot.value, slot };
  };
}

export function inSystemProperties(
  { systemProperties, rareProperty }: Pick<Environment, "systemProperties" | "rareProperty">,
  prefix = "",
): Lookup {
  return (name) => builtIn(systemProperties.get(prefix + name) ?? rareProperty?.(prefix + name));
}

export function builtIn(text: string | undefined): Definition | undefined {
  return text === undefined ? undefined : { text };
}

function definitionOf(slot: ModelNode | undefined): Definition | undefined {
  return slot?.value === undefined ? undefined : { text: slot.value, slot };
}

/** What lies at a path such as `parent.version`, `licenses[0].name` or `properties(a.b)`. */
export function followPath(model: ModelNode, path: string): { node?: ModelNode; shape?: Shape } {
  const field = PROJECT.fields.get(path);
  if (field) return { node: model.get(path), shape: field };
  let node: ModelNode | undefined = model;
  let shape: Shape | undefined = PROJECT;
  for (const [step, index, key] of path.matchAll(/\[(\d+)\]|\(([^)]*)\)|[^.[(]+|[[(]/g)) {
    const expected = index ? "list" : key ? "properties" : "record";
    if (!node || shape?.kind !== expected) return {};
    node = index ? node.children[Number(index)] : node.get(key ?? step);
    shape = shapeOfChild(shape, node?.name ?? key ?? step);
  }
  return { node, shape };
}

function fieldOf(model: ModelNode, path: string): Definition | undefined {
  if (path === "id") return builtIn(idOfModel(model));
  const { node, shape } = followPath(model, path);
  return definitionOf(node) ?? builtIn(shape && "fallback" in shape ? shape.fallback : undefined);
}

function idOfModel(model: ModelNode): string {
  const [groupId, artifactId, version] = ["groupId", "artifactId", "version"].map((name) =>
    model.text(name)
  );
  return `${groupId}:${artifactId}:${model.text("packaging") ?? "jar"}:${version}`;
}

function timestamp(model: ModelNode, environment: Environment): Lookup {
  const { startTime, release, onTimeRead, onTimeOfDay } = environment;
  return (name) => {
    if (!startTime || (name !== "maven.build.timestamp" && name !== "build.timestamp")) return;
    onTimeRead?.();
    const format = model.at("properties", "maven.build.timestamp.format");
    const textAt = (time: number) =>
      formatTimestamp(new Date(time), format, release.timestampFormatter);
    const text = textAt(startTime.getTime());
    const ends = [
      new Date(startTime).setUTCHours(0, 0, 0, 0),
      new Date(startTime).setUTCHours(23, 59, 59, 999),
    ];
    if (ends.some((time) => textAt(time) !== text)) onTimeOfDay?.(text);
    return { text };
  };
}

function aboutTheBuild(model: ModelNode, environment: Environment, basedir: string): Lookup {
  const time = timestamp(model, environment);
  return (name) => {
    const path = withoutProjectPrefix(name);
    if (path === "basedir") return { text: basedir };
    if (path === name) return time(name);
    if (name === "project.projectDirectory") return { text: basedir };
    if (name === "project.pomFile") return builtIn(model.origin?.source.path);
    if (path === "baseUri") return { text: folderUri(basedir) };
    if (path === "rootDirectory") return builtIn(rootDirectoryOf(basedir, environment));
  };
}

/** A project's folders and file as Java's objects (DefaultModelInterpolator#projectProperty). */
function pathOf(
  model: ModelNode,
  environment: Environment,
  basedir: string,
  path: string,
  isPrefixed: boolean,
): string | undefined {
  const [, object, getters] = /^(\w+)(?:\.(.+))?$/.exec(path) ?? [];
  if (object === "basedir" || object === "projectDirectory") {
    return askPath("Path", basedir, getters);
  }
  if (object === "baseUri" && isPrefixed) return askPath("URI", basedir, getters);
  const file = object === "pomFile"
    ? model.origin?.source.path
    : object === "rootDirectory" && isPrefixed
    ? rootDirectoryOf(basedir, environment)
    : undefined;
  return file && askPath("Path", file, getters);
}

/** What an isolated POM may still read of the user's and the JVM's properties. */
const HARMLESS = /^((java|os|maven)\.|((file|path|line)\.separator|revision|changelist|sha1)$)/;

/** Whether the POMs of dependencies and BOMs are kept from the user's files and properties. */
export function isolatesPublishedPoms(environment: Environment): boolean {
  return environment.release.isolatesPublishedPoms &&
    systemProperty(environment, "maven.model.dependencyInterpolation.full")?.toLowerCase() !==
      "true";
}

/**
 * What `${…}` means in a model that has inherited from its parents. The lookups are in the order of
 * AbstractStringBasedModelInterpolator#createValueSources, or of Maven 4's
 * DefaultModelInterpolator#doCallback.
 *
 * @param basedir The project's folder; absent for a POM from a repository.
 * @param isPublished Whether the model is that of a dependency or a BOM.
 */
export function expressionsOf(
  model: ModelNode,
  environment: Environment,
  basedir?: string,
  isPublished = false,
): Interpolator {
  const { interpolatesPropertiesFirst, nestsPlaceholders } = environment.release;
  const isIsolated = isPublished && basedir === undefined && isolatesPublishedPoms(environment);
  const guarded = (lookup: Lookup): Lookup =>
    isIsolated ? (name) => HARMLESS.test(name) ? lookup(name) : undefined : lookup;
  const properties = [guarded(inUserProperties(environment)), inProperties(model)];
  const system = [
    guarded(inSystemProperties(environment)),
    ...isIsolated ? [] : [inSystemProperties(environment, "env.")],
  ];
  const dropsPomPrefix = interpolatesPropertiesFirst && basedir !== undefined && !isPublished;
  const withoutPrefix = (name: string) =>
    dropsPomPrefix && name.startsWith("pom.") ? name : withoutProjectPrefix(name);
  const inModel = (isPrefixed: boolean): Lookup => (name) => {
    const path = isPrefixed ? withoutPrefix(name) : name;
    if (isPrefixed && path === name) return undefined;
    const asksPath = interpolatesPropertiesFirst && basedir !== undefined;
    if (interpolatesPropertiesFirst && path === "root") {
      return { text: model.attributes?.root ?? "false" };
    }
    return builtIn(asksPath ? pathOf(model, environment, basedir, path, isPrefixed) : undefined) ??
      fieldOf(model, path);
  };
  const first: Lookup[] = interpolatesPropertiesFirst
    ? [
      (name) => builtIn(name === "basedir" ? basedir : undefined),
      timestamp(model, environment),
      ...properties,
      inModel(true),
    ]
    : [
      ...basedir === undefined ? [] : [aboutTheBuild(model, environment, basedir)],
      inModel(true),
      ...properties,
    ];
  const finish = (name: string, value: string) => {
    const path = withoutPrefix(name);
    if (basedir !== undefined && FOLDER_FIELDS.includes(path)) return aligned(value, basedir);
    return name.startsWith("project.") && URL_FIELDS.includes(path) ? normalUrl(value) : value;
  };
  return new Interpolator([...first, ...system, inModel(false)], {
    finish,
    secrets: environment.secrets,
    nested: nestsPlaceholders,
  });
}
