import type { XmlElement } from "../../xml/nodes.ts";
import { pluginKey } from "../merge/keys.ts";
import type { ModelNode } from "../node.ts";
import { MANAGED_PLUGINS } from "./management.ts";

const RESOURCE_LISTS = [["build", "resources"], ["build", "testResources"]];

/**
 * Maven merges a dependency or resource of a profile or a managed plugin without copying it, so
 * whatever later completes the merged one shows where it was declared too. A profile's plugin
 * is merged so only if the POM has it outside the profile as well.
 */
export function reflectSharedItems(model: ModelNode, raw: ModelNode): ModelNode {
  const holders = [
    model,
    ...model.list("build", "plugins").filter((plugin) => !isCopy(plugin, model)),
  ];
  const finished = new Map<XmlElement | undefined, ModelNode>([
    ...holders.flatMap((holder) => holder.list("dependencies")),
    ...RESOURCE_LISTS.flatMap((path) => model.list(...path)),
  ].map((one) => [one.origin, one]));
  const reflect = (holder: ModelNode, path: readonly string[]) =>
    holder.update(path, (list) => list.mapChildren((one) => finished.get(one.origin) ?? one));
  const own = new Set(raw.list("build", "plugins").map(pluginKey));
  const inPlugin = (plugin: ModelNode) => reflect(plugin, ["dependencies"]);
  const inProfile = (profile: ModelNode) =>
    [["dependencies"], ...RESOURCE_LISTS].reduce(reflect, profile).update(
      ["build", "plugins"],
      (plugins) => plugins.mapChildren((one) => own.has(pluginKey(one)) ? inPlugin(one) : one),
    );
  return model
    .update(MANAGED_PLUGINS, (plugins) => plugins.mapChildren(inPlugin))
    .update(["profiles"], (profiles) => profiles.mapChildren(inProfile));
}

/** A managed plugin that only the lifecycle brings in is copied. */
function isCopy(plugin: ModelNode, model: ModelNode): boolean {
  return model.list(...MANAGED_PLUGINS).some(({ origin }) => origin === plugin.origin);
}
