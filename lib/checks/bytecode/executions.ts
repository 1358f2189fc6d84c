import { pluginKey } from "../../model/merge/keys.ts";
import { type Execution, executionNodesOf, executionsOf } from "../executions.ts";
import type { ModuleContext } from "../module_context.ts";

/**
 * The executions of a plugin that reads class files. If the user names the check and the POM lacks
 * the plugin, the result is `[undefined]`, which stands for the plugin's defaults.
 */
export function executionsOrDefault(
  module: ModuleContext,
  key: string,
  goal: string,
  named: boolean,
): (Execution | undefined)[] {
  const executions = executionsOf(module, key, goal, named)
    .filter(({ isBound, configuration }) => named || isBound || configuration);
  const plugin = module.model.at("build", "plugins")?.withKey(pluginKey, key)[0];
  const isLeftOut = module.phase !== undefined && executionNodesOf(plugin, goal).length > 0;
  return executions.length === 0 && named && !isLeftOut ? [undefined] : executions;
}
