import type { ModelNode } from "../../model/node.ts";
import type { Project } from "../../resolve/project_builder.ts";
import type { Session } from "../../resolve/session.ts";
import { follow } from "../../source/paths.ts";

/** A node and all below it. */
function nodesUnder(node: ModelNode | undefined): ModelNode[] {
  return node ? [node, ...node.children.flatMap(nodesUnder)] : [];
}

/** Every element in the configuration of a plugin and of its executions. */
export function configurationOf(plugin: ModelNode): readonly ModelNode[] {
  return plugin.derive(configuredNodes);
}

function configuredNodes(plugin: ModelNode): ModelNode[] {
  return [plugin, ...plugin.list("executions"), ...plugin.list("reportSets")]
    .flatMap((holder) => nodesUnder(holder.get("configuration")));
}

export function pluginsOf(model: ModelNode): ModelNode[] {
  return [...model.list("build", "plugins"), ...model.list("reporting", "plugins")];
}

/** The path that a configured value would be, if it is a path. */
export function pathIn(value: string, project: Project, session: Session): string {
  const text = value.includes("${") ? session.expressionsOf(project).expand(value) : value;
  return follow(project.file.folder!, text.replace(/^file:(\/\/)?/, ""));
}

export function mayBePath(value: string | undefined): value is string {
  return value !== undefined && /^[^\n<>|"]{1,250}$/.test(value) &&
    !/^(true|false)$/.test(value);
}
