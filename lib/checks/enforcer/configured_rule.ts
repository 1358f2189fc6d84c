import { isAfter } from "../../jvm/build_output/goal_runs.ts";
import { leaf, type ModelNode } from "../../model/node.ts";
import { isSet, refuseUnknown } from "../../model/parameter_readers.ts";
import { InputError } from "../../source/input_error.ts";
import { compareVersions } from "../../version/compare.ts";
import type { Execution } from "../executions.ts";
import type { ModuleContext } from "../module_context.ts";
import {
  NotRun,
  type RuleExecution,
  type RuleResult,
  runRule,
  Skipped,
  type Violation,
} from "../rule_result.ts";
import { requireSettledIn } from "./earlier_goals.ts";
import { findRule, findRuleOfFile, type FoundRule, NoSuchRuleError } from "./find_rule.ts";
import type { EnforcerPlugin } from "./plugin.ts";
import { COMMON, ParameterFailure, type RuleContext } from "./rule.ts";
import { ruleNameOf } from "./rule_library.ts";

/** Parameters that only word a finding. */
const WORDING = ["message", "regexMessage", "nonexistentFileMessage", "reason", "ruleName"];

/** One element of `<rules>`, and where it stands. */
export interface ConfiguredRule {
  readonly node: ModelNode;
  readonly ruleExecution: RuleExecution;
  readonly module: ModuleContext;
  readonly plugin: EnforcerPlugin;
  /** Absent for a rules file from the command line. */
  readonly execution?: Execution;
}

export async function runConfiguredRule(configured: ConfiguredRule): Promise<RuleResult> {
  const { ruleExecution, module, plugin, execution } = configured;
  const node = withoutOldName(configured);
  let { severity } = ruleExecution;
  const result = await runRule(ruleExecution, async () => {
    const { load, dependencies } = await ruleOf({ ...configured, node });
    const { default: rule } = await module.once(load, load);
    const context: RuleContext = {
      node,
      execution,
      at: ruleExecution.at!,
      isLate: !isAtStart(module, module.phaseOf(execution?.node) ?? "validate"),
      isBefore: (release) => compareVersions(plugin.rulesRelease, release) < 0,
      dependencyVersion: (artifact) => dependencies.get(artifact),
    };
    const switches = execution?.configuration?.only("skip", "fail").children ?? [];
    for (const part of [...switches, node.without("message", "regexMessage")]) {
      requireSettledIn(part, module, context);
    }
    module.requireKnownIn(node.without(...WORDING));
    const { level, message, check } = node.derive(rule.configure);
    if (level === "WARN") severity = "warning";
    const isGlobal = rule.isGlobal(context);
    const violations = async (): Promise<readonly Violation[]> => {
      try {
        return await check(module, context);
      } catch (error) {
        if (!(error instanceof ParameterFailure && severity === "warning")) throw error;
        return [{ subject: "configuration", message: error.problem, at: context.at }];
      }
    };
    const run = async () =>
      (await violations()).map((violation) => ({
        ...isGlobal && !violation.module && { module: module.id, isAboutWholeBuild: true as const },
        ...violation,
        advice: [message, violation.advice].filter(Boolean).join(" ") || undefined,
      }));
    return isGlobal ? module.once(plugin.rulesRelease + contentOf(node), run) : run();
  });
  return { ...result, severity };
}

/** The plugin creates a rule before it skips it, so that a slip in the rule still fails the build. */
export function skipConfiguredRule(configured: ConfiguredRule): Promise<RuleResult> {
  return runRule(configured.ruleExecution, async () => {
    const node = withoutOldName(configured);
    try {
      const { load } = await ruleOf({ ...configured, node });
      const { default: rule } = await configured.module.once(load, load);
      refuseUnknown(node, [...rule.parameters, ...Object.keys(COMMON)]);
    } catch (error) {
      if (!(error instanceof NotRun)) throw error;
    }
    throw new Skipped();
  });
}

async function ruleOf({ node, module, plugin, execution }: ConfiguredRule): Promise<FoundRule> {
  if (!execution) return findRuleOfFile(node, plugin);
  const level = node.get("level");
  if (level?.value && !isSet(level) && !plugin.isBefore("3.2")) {
    throw new InputError("<level> must be ERROR or WARN", { at: level.location });
  }
  try {
    return await findRule(node, plugin, module);
  } catch (error) {
    // Before 3.2, Maven itself creates the rules, and makes nothing of an empty element that has no
    // class (`ObjectWithFieldsConverter#fromConfiguration`).
    const isEmpty = node.children.length === 0 && !node.value && !node.attributes?.implementation;
    if (!(error instanceof NoSuchRuleError && isEmpty && plugin.isBefore("3.2"))) throw error;
    const message = `${error.problem}, and ${plugin.release} ignores it. ${error.hint}`;
    module.warn({ message, at: error.location });
    throw new Skipped();
  }
}

/** 1.4.1 still has `noSnapshots`, the forerunner of `requireReleaseDeps`. */
function withoutOldName({ node, plugin }: ConfiguredRule): ModelNode {
  return ruleNameOf(node.name) === "noSnapshots" && plugin.isBefore("2")
    ? node.copy({ name: "requireReleaseDeps" }).with(leaf("failWhenParentIsSnapshot", "false"))
    : node;
}

function contentOf({ name, value, children }: ModelNode): string {
  return JSON.stringify([name, value, ...children.map(contentOf)]);
}

function isAtStart(module: ModuleContext, phase: string): boolean {
  return phase === "validate" || isAfter(module, "validate", phase);
}
