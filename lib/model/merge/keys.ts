import type { ModelNode } from "../node.ts";
import { DEFAULT_PLUGIN_GROUP } from "../schema.ts";

/** What makes two items of a list the same item. */
export type Key = (item: ModelNode) => string;

export const artifactKey: Key = (item) => `${item.text("groupId")}:${item.text("artifactId")}`;

export const artifactIdKey: Key = (item) => item.text("artifactId") ?? "";

export const dependencyKey: Key = (item) => {
  if (item.cachedKey !== undefined) return item.cachedKey;
  const classifier = item.text("classifier");
  const key = `${artifactKey(item)}:${item.text("type") ?? "jar"}`;
  return item.cachedKey = classifier === undefined ? key : `${key}:${classifier}`;
};

export const pluginKey: Key = (item) =>
  item.cachedKey ??= `${item.text("groupId") ?? DEFAULT_PLUGIN_GROUP}:${item.text("artifactId")}`;

export const idKey: Key = (item) => item.text("id") ?? "default";

export const nameKey: Key = (item) => item.name;

export const valueKey: Key = (item) => item.value ?? "";
