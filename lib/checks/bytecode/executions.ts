import { pluginKey } from "../../model/merge/keys.ts";
import { executionNodesOf } from "../../model/plugin_parameters.ts";
import { suggest } from "../../source/suggest.ts";
import type { CheckName } from "../checks.ts";
import { type Execution, executionsOf } from "../executions.ts";
import type { ModuleContext } from "../module_context.ts";
import { NotRun, notRun, type RuleResult } from "../rule_result.ts";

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

/**
 * A "not run" for each bound goal of a plugin that the check does not imitate. Such a goal is a
 * gate of a later release, or a typing mistake that fails the build.
 *
 * @param known The goals that the check runs, and those that check nothing.
 */
export function otherGoals(
  module: ModuleContext,
  check: CheckName,
  key: string,
  known: readonly string[],
  reasonFor = (goal: string) =>
    `pomtools knows no goal "${goal}" of ${key}. ${suggest(goal, known) ?? ""}`.trim(),
): RuleResult[] {
  const plugin = module.model.at("build", "plugins")?.withKey(pluginKey, key)[0];
  const goals = plugin?.list("executions").flatMap((one) => one.list("goals")) ?? [];
  return [...new Set(goals.map(({ value = "" }) => value))]
    .filter((goal) => goal !== "help" && !known.includes(goal))
    .flatMap((goal) =>
      executionsOf(module, key, goal, false).map((execution) =>
        notRun({
          check,
          rule: goal,
          module: module.id,
          severity: "error",
          at: module.locationOfExecution(execution),
        }, new NotRun(reasonFor(goal)))
      )
    );
}
