import { branch, ModelNode } from "../../model/node.ts";
import { flag, items, warnOfUnknown } from "../../model/parameter_readers.ts";
import type { Parameters } from "../../model/plugin_parameters.ts";
import { InputError } from "../../source/input_error.ts";
import type { Check } from "../checks.ts";
import { warnIfNotCompared } from "../compared_releases.ts";
import { type Execution, executionsOf } from "../executions.ts";
import type { ModuleContext } from "../module_context.ts";
import type { RuleHelps } from "../rule_help.ts";
import { notRun, type RuleExecution, type RuleResult, skipped } from "../rule_result.ts";
import { unknownGoalsOf } from "../unknown_goals.ts";
import { type ConfiguredRule, runConfiguredRule, skipConfiguredRule } from "./configured_rule.ts";
import { extensionExecutionsOf } from "./extension.ts";
import { EXTERNAL_RULES_HELP, externalRules, rulesIn } from "./external_rules.ts";
import { EnforcerPlugin, PLUGIN } from "./plugin.ts";
import { builtInOffer, refuseParametersNotIn } from "./releases.ts";
import { ruleNameOf } from "./rule_library.ts";
import { RULES } from "./rules.ts";

const EXTERNAL = "externalRules";

/** The plugin's parameters, each with the release that brought it. */
const PARAMETERS: Readonly<Record<string, string>> = {
  rules: "0",
  skip: "0",
  fail: "0",
  failFast: "0",
  ignoreCache: "0",
  commandLineRules: "3.0.0-M3",
  failIfNoRules: "3.2.1",
  rulesToExecute: "3.2.1",
  rulesToSkip: "3.2.1",
};

/** In the place of the other checks' `HELP`, since it has to load every rule. */
export async function loadHelp(): Promise<RuleHelps> {
  const helps = await Promise.all(
    [...RULES].map(async ([name, load]) => [name, (await load()).default.help] as const),
  );
  return { ...Object.fromEntries(helps), [EXTERNAL]: EXTERNAL_RULES_HELP };
}

/** Runs the rules of maven-enforcer-plugin's executions, or else the rules files that are given. */
const enforcer: Check = async (module, { named, rules: files }) => {
  const runs = files.length > 0
    ? files.map((file) => enforce(module, branch("configuration", [rulesIn(file, true)])))
    : [...executionsOf(module, PLUGIN, "enforce", named), ...extensionExecutionsOf(module)]
      .map((execution) => enforce(module, execution.configuration, execution));
  const slips = files.length > 0 ? [] : unknownGoalsOf(module, PLUGIN, "enforcer");
  return [...slips, ...(await Promise.all(runs)).flat()];
};

export default enforcer;

/** @param execution Absent for a rules file from the command line. */
async function enforce(
  module: ModuleContext,
  configuration: ModelNode | undefined,
  execution?: Execution,
): Promise<RuleResult[]> {
  const plugin = new EnforcerPlugin(
    module,
    execution?.plugin ?? executionsOf(module, PLUGIN, "enforce", true)[0]?.plugin,
  );
  const known = Object.keys(PARAMETERS)
    .filter((name) => !execution || !plugin.isBefore(PARAMETERS[name]!));
  const anyParameter = module.parameters(configuration);
  const parameter: Parameters = (name, property) => {
    // An expression that only Maven knows stops the rule that has it, not the others.
    if (name === "rules") return module.uncheckedParameters(configuration)(name);
    return known.includes(name) ? anyParameter(name, property) : undefined;
  };
  const isOn = (name: string, fallback: boolean) =>
    flag(fallback)(parameter(name, `enforcer.${name}`));
  const ruleExecutionOf = (node: ModelNode): RuleExecution => ({
    check: "enforcer",
    rule: ruleNameOf(node.name),
    module: module.id,
    severity: execution && !isOn("fail", true) ? "warning" : "error",
    at: locationOfRule(node, module),
  });
  const listed = chosenRules(parameter, !execution || !plugin.isBefore("3.6"));
  const configuredOf = (node: ModelNode): ConfiguredRule => ({
    node,
    ruleExecution: ruleExecutionOf(node),
    module,
    plugin,
    execution,
  });
  const isExternal = ({ name }: ModelNode) =>
    ruleNameOf(name) === EXTERNAL && (!execution || builtInOffer(EXTERNAL, plugin.rulesRelease));
  const skip = (node: ModelNode) =>
    isExternal(node) ? skipped(ruleExecutionOf(node)) : skipConfiguredRule(configuredOf(node));
  if (execution && isOn("skip", false)) {
    // Before 3.2, Maven has created the rules by the time that the plugin looks at `skip`.
    return plugin.isBefore("3.2")
      ? Promise.all(listed.map(skip))
      : listed.map(ruleExecutionOf).map(skipped);
  }
  warnOfUnknown(configuration, known, module.warn);
  warnIfNotCompared(module, execution?.plugin);

  const unwanted = items(parameter("rulesToSkip", "enforcer.skipRules"))
    .map(({ value }) => ruleNameOf(value));
  const isWanted = ({ name }: ModelNode) => !unwanted.includes(ruleNameOf(name));
  const run = (node: ModelNode) => runConfiguredRule(configuredOf(node));
  const runOrExpand = async (node: ModelNode): Promise<RuleResult[]> => {
    if (!isExternal(node)) return [await run(node)];
    try {
      if (execution) refuseParametersNotIn(plugin.rulesRelease, EXTERNAL, node);
      return await Promise.all((await externalRules(node, module, plugin, !execution)).map(run));
    } catch (error) {
      return [notRun(ruleExecutionOf(node), error)];
    }
  };
  const results = (await Promise.all(listed.filter(isWanted).map(runOrExpand))).flat();
  if (results.length === 0 && execution?.isBound && isOn("failIfNoRules", true)) {
    const error = new InputError(
      "this execution of the enforcer has no rules, which fails the build",
      {
        at: module.locationOf(execution.node),
        hint: "Give it <rules>, or set <skip> or <failIfNoRules>.",
      },
    );
    results.push(notRun(ruleExecutionOf(execution.node.copy({ name: "rules" })), error));
  }
  return [...results, ...await Promise.all(listed.filter((node) => !isWanted(node)).map(skip))];
}

/**
 * `-Denforcer.rules` replaces the configured rules (`EnforceMojo#rulesToExecute`).
 *
 * @param keepsParameters Whether a rule that it names keeps its configuration, as from 3.6 on.
 */
function chosenRules(parameter: Parameters, keepsParameters: boolean): readonly ModelNode[] {
  const configured = parameter("rules")?.children ?? [];
  const asked = parameter("rulesToExecute", "enforcer.rules") ??
    parameter("commandLineRules", "rules");
  if (!asked) return configured;
  return items(asked).map(({ value }) =>
    configured.find(({ name }) => keepsParameters && ruleNameOf(name) === ruleNameOf(value)) ??
      new ModelNode(value)
  );
}

/** A rule in a rules file is reported there, unless that file is published, and so not editable. */
function locationOfRule(node: ModelNode, module: ModuleContext) {
  const at = node.location;
  return at && !/\.pom$|!\//.test(at.file) ? at : module.locationOf(node);
}
