import { artifactIdKey, nameKey, pluginKey } from "../../model/merge/keys.ts";
import { coordinatesOf } from "../../model/coordinates.ts";
import type { ModelNode } from "../../model/node.ts";
import { MANAGED_DEPENDENCIES, MANAGED_PLUGINS } from "../../model/stages/management.ts";
import type { Project } from "../../resolve/project_builder.ts";
import type { Session } from "../../resolve/session.ts";
import { InputError } from "../../source/input_error.ts";
import { orError } from "../../source/input_errors.ts";
import { portablePath } from "../../source/paths.ts";
import { configurationOf, pluginsOf } from "./configuration.ts";
import { filteredFilesOf } from "./filtered_files.ts";
import { fromTo, INDIRECT_PARTS } from "./model_difference.ts";
import {
  isPlainExtension,
  prefixOf,
  readsAllProperties,
  readsManagedDependencies,
  readsProjectInformation,
  readsWholeModel,
} from "./plugin_habits.ts";
import { changedKeys, sameContent } from "./same_content.ts";

/** A changed property, or a changed part of the model that counts only if something reads it. */
interface ChangedValue {
  /** As a placeholder names it: `lib.version`, or `project.developers`. */
  readonly name: string;
  readonly isProperty: boolean;
  /** For a reason: `has another …`. */
  readonly message: string;
}

/** The resolved graph stands for these, unless a plugin asks for them by name. */
const RESOLVED_PARTS = /^project\.(dependenc|build\.pluginManagement)/;
/** Parts of the model that a placeholder may name without `project.` in front. */
const UNPREFIXED = /^((issueManagement|ciManagement)\..+|developers|contributors|mailingLists)$/;

/** Finds what reads the changed properties and managed entries of each module. */
export class Readers {
  readonly #descriptors = new Map<string, Promise<ReadonlySet<string> | undefined>>();
  readonly #placeholders = new Map<string, ReadonlySet<string>>();

  /** @param session The project as it is now. */
  constructor(readonly session: Session) {}

  /** The first change that a plugin or a filtered file reads, of two otherwise equal models. */
  async firstRead(before: Project, after: Project): Promise<string | undefined> {
    const changes = changedValues(before.model, after.model);
    if (changes.length === 0 && !hasOtherParents(before, after)) return undefined;
    const known = this.#byHabit(changes, after) ?? managedAndUsed(before.model, after.model) ??
      this.#inConfiguration(changes, before, after) ?? this.#inFiles(changes, before, after);
    return known ?? await this.#byDescriptor(changes, after);
  }

  #byHabit(changes: readonly ChangedValue[], { model, bound }: Project): string | undefined {
    const plugins = model.list("build", "plugins");
    const extensions = [...this.session.coreExtensions, ...model.list("build", "extensions")];
    const readsAll = plugins.find(readsWholeModel) ??
      extensions.find((extension) => !isPlainExtension(extension));
    if (readsAll && changes[0]) return mayRead(changes[0], artifactIdKey(readsAll));
    if (bound instanceof InputError && changes[0]) {
      this.session.warn({
        message: `${bound.problem}, so every change counts`,
        at: bound.location,
      });
      return mayRead(changes[0], "its packaging's plugins");
    }
    for (const change of changes) {
      const reader = change.name === "project.dependencyManagement"
        ? plugins.find(readsManagedDependencies)
        : !RESOLVED_PARTS.test(change.name) && plugins.find(readsAllProperties);
      if (reader) return mayRead(change, artifactIdKey(reader));
      const isInformation = !change.isProperty && !RESOLVED_PARTS.test(change.name);
      const writer = isInformation && plugins.find(readsProjectInformation);
      if (writer) return mayRead(change, artifactIdKey(writer));
      // A name such as flyway.version is by custom only for the POM's own placeholders.
      if (!change.isProperty || /version$/i.test(change.name)) continue;
      if (/^(maven|os)\./.test(change.name) && extensions[0]) {
        return mayRead(change, artifactIdKey(extensions[0]));
      }
      const owner = plugins.find((plugin) => change.name.startsWith(`${prefixOf(plugin)}.`));
      if (owner) return mayRead(change, artifactIdKey(owner));
    }
  }

  /** As in enforcer's `requireProperty`, Surefire's `@{name}` and an escaped `$${name}`. */
  #inConfiguration(changes: readonly ChangedValue[], before: Project, after: Project) {
    const { model } = after;
    for (const plugin of pluginsOf(model)) {
      const change = firstNamed(changes, wordsOfPlugin(plugin), model);
      if (change) return `${change.message}, which ${artifactIdKey(plugin)} is configured with`;
      if (wordsOfPlugin(plugin).values().some(isInsideParent) && hasOtherParents(before, after)) {
        return `has a changed parent, whose values ${artifactIdKey(plugin)} is configured with`;
      }
    }
  }

  #inFiles(changes: readonly ChangedValue[], before: Project, after: Project): string | undefined {
    const { model, file } = after;
    const { paths, unreadable } = filteredFilesOf(after, this.session);
    const hasOwnDelimiters = pluginsOf(model).flatMap(configurationOf)
      .some(({ name, value = "" }) => name === "delimiter" && !/^(@|@\*@|\$\{\*\})$/.test(value));
    for (const path of paths) {
      const names = hasOwnDelimiters ? wordsIn(this.#textOf(path)) : this.#placeholdersIn(path);
      const where = portablePath(file.folder!, path);
      const change = firstNamed(changes, names, model);
      if (change) return `${change.message}, which is used in ${where}`;
      if (names.values().some(isInsideParent) && hasOtherParents(before, after)) {
        return `has a changed parent, whose values are used in ${where}`;
      }
    }
    const property = changes.find(({ isProperty }) => isProperty);
    if (!unreadable || !property) return undefined;
    const where = portablePath(file.folder!, unreadable);
    this.session.warn({
      message: `only the build can read the filtered ${where}, so every changed property counts`,
      at: model.location,
    });
    return `${property.message}, which may be used in ${where}`;
  }

  #placeholdersIn(path: string): ReadonlySet<string> {
    return this.#placeholders.getOrInsertComputed(path, () => {
      // The lookahead lets the closing @ of an e-mail address open a placeholder, too.
      const matches = this.#textOf(path).matchAll(/\$!?\{([^}\n]*)|\$([\w.-]+)|@([^@\s]+)(?=@)/g);
      return wordsIn(matches.map(([, a, b, c]) => a ?? b ?? c).toArray().join(" "));
    });
  }

  /** A file's name may be filtered too. Without its zero bytes, UTF-16 reads as other encodings. */
  #textOf(path: string): string {
    const text = new TextDecoder().decode(this.session.poms.disk.files.read(path));
    return `${/[$@]/.test(path) ? path : ""}\n${text.replaceAll("\0", "")}`;
  }

  async #byDescriptor(changes: readonly ChangedValue[], project: Project) {
    const first = changes.find(({ name }) => !RESOLVED_PARTS.test(name));
    if (!first) return undefined;
    let unknown: ModelNode | undefined;
    for (const plugin of pluginsOf(project.model)) {
      const expressions = await this.#expressionsOf(plugin, project);
      if (!expressions) unknown ??= plugin;
      const change = expressions && firstNamed(changes, expressions, project.model);
      if (change) return `${change.message}, which ${artifactIdKey(plugin)} reads`;
    }
    if (!unknown) return undefined;
    this.session.warn({
      message: `cannot tell which properties ${idOf(unknown)} reads without its jar, ` +
        "so every changed property counts",
    });
    return mayRead(first, artifactIdKey(unknown));
  }

  #expressionsOf(plugin: ModelNode, project: Project) {
    // A report takes its version from the build's plugins.
    const versioned = plugin.text("version") ? plugin : [
      ...project.model.list("build", "plugins"),
      ...project.model.list(...MANAGED_PLUGINS),
    ].find((other) => pluginKey(other) === pluginKey(plugin)) ?? plugin;
    return this.#descriptors.getOrInsertComputed(idOf(versioned), async () => {
      // A repository can only have an earlier build of a plugin that the reactor builds.
      if (this.session.poms.inReactor(coordinatesOf(versioned))) return undefined;
      const descriptor = await orError(this.session.plugins.descriptorOf(versioned, project));
      return descriptor instanceof InputError ? undefined : descriptor.properties;
    });
  }
}

function idOf(plugin: ModelNode): string {
  return [pluginKey(plugin), plugin.text("version") ?? []].flat().join(":");
}

function mayRead({ message }: ChangedValue, reader: string): string {
  return `${message}, which ${reader} may read`;
}

function changedValues(before: ModelNode, after: ModelNode): ChangedValue[] {
  const valueIn = (model: ModelNode, name: string) => model.at("properties", name)?.value;
  const properties = changedKeys(before.get("properties"), after.get("properties"), nameKey)
    .map((name) => ({
      name,
      isProperty: true,
      message: `has another property ${name}${fromTo(valueIn(before, name), valueIn(after, name))}`,
    }));
  const parts = [...INDIRECT_PARTS.map((name) => [name]), ["build", "pluginManagement"]]
    .filter((path) => !sameContent(before.at(...path), after.at(...path)))
    .map((path) => ({
      name: `project.${path.join(".")}`,
      isProperty: false,
      message: `has a change in ${path.at(-1)}`,
    }));
  return [...properties, ...parts];
}

/** Such as `project.parent.name`, which the module's own model does not hold. */
function isInsideParent(name: string): boolean {
  return /^((project\.|pom\.)?parent|session\.topLevelProject)\.(?!version$|groupId$|artifactId$|basedir|file)/
    .test(name);
}

function hasOtherParents(before: Project, after: Project): boolean {
  return after.lineage.some(({ file }, i) =>
    i > 0 && file.folder && !sameContent(file.raw, before.lineage[i]?.file.raw)
  );
}

function wordsIn(text: string): Set<string> {
  const words = text.match(/[\p{L}\p{N}_.-]+/gu) ?? [];
  // A sentence may end after a name, and -D may stand before a name.
  return new Set(words.flatMap((word) => [word, word.replace(/^-D|\.+$/g, "")]));
}

function wordsOfPlugin(plugin: ModelNode): Set<string> {
  return plugin.derive(() => {
    const texts = configurationOf(plugin)
      .flatMap(({ value = "", attributes = {} }) => [value, ...Object.values(attributes)]);
    return wordsIn(texts.join(" "));
  }, wordsOfPlugin);
}

/** The first change that some names lead to, also through a property's value, as `@{name}` does. */
function firstNamed(
  changes: readonly ChangedValue[],
  names: ReadonlySet<string>,
  model: ModelNode,
): ChangedValue | undefined {
  const all = new Set(names);
  const properties = model.get("properties");
  for (const name of all) {
    const value = properties?.get(name)?.value;
    if (value && /[@$#]/.test(value)) wordsIn(value).forEach((word) => all.add(word));
  }
  if (all.has("maven.build.timestamp")) all.add("maven.build.timestamp.format");
  const paths = [...all].flatMap((name) => {
    const prefixed = /^(?:project|pom|session\.currentProject)\.(?:model\.)?(.+)/.exec(name);
    const path = (prefixed ?? UNPREFIXED.exec(name))?.[1];
    return path ? `project.${path}` : [];
  });
  return changes.find(({ name, isProperty }) =>
    isProperty
      ? all.has(name) || paths.includes("project.properties") ||
        paths.includes(`project.properties.${name}`)
      : paths.some((path) => path === name || path.startsWith(`${name}.`))
  );
}

/**
 * A changed managed entry that a plugin looks up: an annotation processor or an artifact to copy
 * that has no version of its own, or a report's plugin.
 */
function managedAndUsed(before: ModelNode, after: ModelNode): string | undefined {
  const plugins = pluginsOf(after);
  const reports = after.list("reporting", "plugins").map(artifactIdKey);
  const named = new Set([...reports, ...plugins.flatMap(artifactsWithoutVersion)]);
  for (const path of [MANAGED_DEPENDENCIES, MANAGED_PLUGINS]) {
    for (const artifactId of named) {
      const old = before.at(...path)?.withKey(artifactIdKey, artifactId) ?? [];
      const now = after.at(...path)?.withKey(artifactIdKey, artifactId) ?? [];
      if (old.length === now.length && old.every((one, i) => sameContent(one, now[i]))) continue;
      const versions = fromTo(old[0]?.text("version"), now[0]?.text("version"));
      return `manages ${artifactId} otherwise${versions}, which a plugin looks up`;
    }
  }
}

/** The artifact ids in a plugin's configuration, as `<artifactId>` or as `group:artifact`. */
function artifactsWithoutVersion(plugin: ModelNode): string[] {
  return configurationOf(plugin).flatMap((node) =>
    (node.text("version") ? undefined : node.text("artifactId")) ??
      (/^(ex|in)clu/.test(node.name)
        ? []
        : /^[\w.-]+:([\w.-]+)(:|$)/.exec(node.value ?? "")?.[1]) ??
      []
  );
}
