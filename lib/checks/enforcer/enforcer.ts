import { branch, ModelNode } from "../../model/node.ts";
import { isOn, type Parameters } from "../../model/plugin_parameters.ts";
import { DEFAULT_PLUGIN_GROUP } from "../../model/schema.ts";
import { InputError } from "../../source/input_error.ts";
import { suggest } from "../../source/suggest.ts";
import { compareVersions } from "../../version/compare.ts";
import type { Check } from "../checks.ts";
import { type Execution, executionsOf } from "../executions.ts";
import type { ModuleContext } from "../module_context.ts";
import { items, refuseUnknown } from "../../model/parameter_readers.ts";
import { NotRun, type RuleExecution, type RuleResult, runRule, skipped } from "../rule_result.ts";
import { externalRules, rulesIn } from "./external_rules.ts";
import { RULES } from "./rules.ts";

const PLUGIN = `${DEFAULT_PLUGIN_GROUP}:maven-enforcer-plugin`;
const PARAMETERS = [
  "rules",
  "skip",
  "fail",
  "failFast",
  "failIfNoRules",
  "ignoreCache",
  "rulesToSkip",
  "rulesToExecute",
  "commandLineRules",
];
const EXTERNAL = "externalRules";

/** Runs the rules of maven-enforcer-plugin's executions, or else the rules files that are given. */
const enforcer: Check = async (module, { named, rules: files }) => {
  const runs = files.length > 0
    ? files.map((file) => enforce(module, branch("configuration", [rulesIn(file)])))
    : executionsOf(module, PLUGIN, "enforce", named)
      .map((execution) => enforce(module, execution.configuration, execution));
  return (await Promise.all(runs)).flat();
};

export default enforcer;

async function enforce(
  module: ModuleContext,
  configuration: ModelNode | undefined,
  execution?: Execution,
): Promise<RuleResult[]> {
  const parameter = module.parameters(configuration);
  const isOff = (name: string) =>
    parameter(name, `enforcer.${name}`)?.value?.toLowerCase() === "false";
  const ruleExecutionOf = (node: ModelNode): RuleExecution => ({
    check: "enforcer",
    rule: nameOf(node.name),
    module: module.id,
    severity: execution && isOff("fail") ? "warning" : "error",
    at: locationOfRule(node, module),
  });
  const listed = chosenRules(parameter);
  if (execution && isOn(parameter("skip", "enforcer.skip"))) {
    return listed.map(ruleExecutionOf).map(skipped);
  }
  refuseUnknown(configuration, PARAMETERS);

  const unwanted = items(parameter("rulesToSkip", "enforcer.skipRules"))
    .map(({ value }) => nameOf(value));
  const isWanted = ({ name }: ModelNode) => !unwanted.includes(nameOf(name));
  const expanded = await Promise.all(
    listed.filter(isWanted).map((node) =>
      nameOf(node.name) === EXTERNAL ? externalRules(node, module, execution?.plugin) : [node]
    ),
  );
  const rules = expanded.flat();
  if (rules.length === 0 && execution?.isBound && !isOff("failIfNoRules")) {
    throw new InputError("this execution of the enforcer has no rules, which fails the build", {
      at: module.locationOf(execution.node),
      hint: "Give it <rules>, or set <skip> or <failIfNoRules>.",
    });
  }
  const results = await Promise.all(
    rules.map((node) => runConfiguredRule(node, ruleExecutionOf(node), module, execution)),
  );
  return [
    ...results,
    ...listed.filter((node) => !isWanted(node)).map(ruleExecutionOf).map(skipped),
  ];
}

/**
 * `-Denforcer.rules` picks among the configured rules. A rule that it names and that is not
 * configured runs without parameters (`EnforceMojo#rulesToExecute`).
 */
function chosenRules(parameter: Parameters): readonly ModelNode[] {
  const configured = parameter("rules")?.children ?? [];
  const asked = parameter("rulesToExecute", "enforcer.rules") ??
    parameter("commandLineRules", "rules");
  if (!asked) return configured;
  return items(asked).map(({ value }) =>
    configured.find(({ name }) => nameOf(name) === nameOf(value)) ?? new ModelNode(value)
  );
}

function nameOf(written: string): string {
  return written.charAt(0).toLowerCase() + written.slice(1);
}

/** A rule in a rules file is reported there, unless that file is published, and so not editable. */
function locationOfRule(node: ModelNode, module: ModuleContext) {
  const at = node.location;
  return at && !/\.pom$|!\//.test(at.file) ? at : module.locationOf(node);
}

function runConfiguredRule(
  node: ModelNode,
  ruleExecution: RuleExecution,
  module: ModuleContext,
  execution?: Execution,
): Promise<RuleResult> {
  const builtIn = /^org\.apache\.maven\..*\.(\w+)$/.exec(node.attributes?.implementation ?? "");
  const rule = RULES.get(ruleExecution.rule) ?? RULES.get(nameOf(builtIn?.[1] ?? ""));
  if (!rule) return runRule(ruleExecution, () => refuseRule(node, ruleExecution, execution));
  const { level, message, check } = node.derive(rule.configure);
  const severity = level === "WARN" ? "warning" : ruleExecution.severity;
  const context = {
    at: ruleExecution.at!,
    isLate: (execution?.node.text("phase") ?? "validate") !== "validate",
    isBefore(release: string) {
      const plugin = execution?.plugin ??
        executionsOf(module, PLUGIN, "enforce", true)[0]?.plugin;
      return plugin?.get("version")?.derive(
        ({ value = "" }) => /^\d/.test(value) && compareVersions(value, release) < 0,
        release,
      ) ?? false;
    },
  };
  const run = async () =>
    (await check(module, context)).map((violation) => ({
      ...rule.isGlobal && !violation.module &&
        { module: module.id, isAboutWholeBuild: true as const },
      ...violation,
      advice: [message, violation.advice].filter(Boolean).join(" ") || undefined,
    }));
  return runRule(
    { ...ruleExecution, severity },
    () => rule.isGlobal ? module.once(contentOf(node), run) : run(),
  );
}

function contentOf({ name, value, children }: ModelNode): string {
  return JSON.stringify([name, value, ...children.map(contentOf)]);
}

/**
 * A custom rule must come from a dependency of the plugin. If the plugin has no dependency, an
 * unknown name is a typo.
 */
function refuseRule(node: ModelNode, ruleExecution: RuleExecution, execution?: Execution): never {
  const nearest = suggest(ruleExecution.rule, [...RULES.keys(), EXTERNAL]);
  const mayBeCustom = node.attributes?.implementation || ruleExecution.rule.includes(".") ||
    (execution ? execution.plugin.list("dependencies").length > 0 : !nearest);
  if (mayBeCustom) {
    throw new NotRun(`it is a custom rule, which needs a JVM. ${nearest ?? ""}`.trim());
  }
  throw new InputError(`the enforcer has no rule <${node.name}>`, {
    at: node.location ?? ruleExecution.at,
    hint: nearest ?? "A custom rule needs its jar among the plugin's dependencies.",
  });
}
