import { artifactIdKey, dependencyKey, pluginKey } from "../merge/keys.ts";
import type { PluginMerger } from "../merge/plugin.ts";
import {
  dominantOnly,
  dominantUnlessEmpty,
  mergeRecords,
  type MergeRules,
  union,
} from "../merge/rules.ts";
import type { ModelNode } from "../node.ts";
import type { MemoTrie } from "../memo_trie.ts";

export const MANAGED_DEPENDENCIES = ["dependencyManagement", "dependencies"] as const;
export const MANAGED_PLUGINS = ["build", "pluginManagement", "plugins"] as const;

export function isImport(dependency: ModelNode): boolean {
  return dependency.text("scope") === "import" && dependency.text("type") === "pom";
}

const othersAmong = ({ children }: ModelNode) => children.filter((one) => !isImport(one));
const importsAmong = ({ children }: ModelNode) => children.filter(isImport);

export function importsOf(model: ModelNode): readonly ModelNode[] {
  return model.at(...MANAGED_DEPENDENCIES)?.derive(importsAmong) ?? [];
}

/**
 * Replaces the imports with the entries of those BOMs. The model's own entries win, then the first
 * BOM's (DefaultDependencyManagementImporter).
 *
 * @param known A cache of merged lists. Most modules import the same BOMs, with thousands of
 * entries.
 * @param combine Makes one entry of one of the model's own and a BOM's. By default the own one.
 */
export function importManagement(
  model: ModelNode,
  entriesOf: (bom: ModelNode) => readonly ModelNode[],
  known?: MemoTrie<ModelNode>,
  combine?: (own: ModelNode, imported: ModelNode) => ModelNode,
): ModelNode {
  return model.update(MANAGED_DEPENDENCIES, (list) => {
    const imports = list.derive(importsAmong);
    if (imports.length === 0) return list;
    const own = list.derive(othersAmong);
    const boms = imports.map(entriesOf);
    const merge = () => {
      const ownKeys = combine && new Set(own.map(dependencyKey));
      return list.withChildren(
        union(
          own,
          boms.flat(),
          dependencyKey,
          (first, later) => ownKeys?.has(dependencyKey(first)) ? combine!(first, later) : first,
        ),
      );
    };
    if (!known) return merge();
    return known.at([list, ...boms])
      .remember(() => list.withItemsOf(known.at([...own, ...boms]).remember(merge)));
  });
}

const MANAGED: MergeRules = { optional: dominantOnly, exclusions: dominantUnlessEmpty };

/**
 * Fills in each dependency from its managed entry. `<optional>` is never taken from there, and
 * exclusions only if the dependency has none (DefaultDependencyManagementInjector).
 */
export function manageDependencies(model: ModelNode): ModelNode {
  const managed = model.at(...MANAGED_DEPENDENCIES);
  if (!managed) return model;
  return model.update(
    ["dependencies"],
    (list) => list.mapChildren((dependency) => manage(dependency, managed)),
  );
}

function manage(dependency: ModelNode, managed: ModelNode): ModelNode {
  const sameArtifactId = managed.withKey(artifactIdKey, artifactIdKey(dependency));
  let result = dependency;
  for (const entry of sameArtifactId) {
    if (dependencyKey(entry) === dependencyKey(dependency)) {
      result = mergeRecords(result, entry, MANAGED);
    }
  }
  return result;
}

export function managedPlugin(model: ModelNode, key: string): ModelNode | undefined {
  return model.at(...MANAGED_PLUGINS)?.withKey(pluginKey, key).at(-1);
}

/** Fills in each plugin of the build from its managed entry (DefaultPluginManagementInjector). */
export function managePlugins(model: ModelNode, { mergeManagedPlugin }: PluginMerger): ModelNode {
  return model.update(["build", "plugins"], (list) =>
    list.mapChildren((plugin) => {
      const managed = managedPlugin(model, pluginKey(plugin));
      return managed ? plugin.derive(() => mergeManagedPlugin(plugin, managed), managed) : plugin;
    }));
}
