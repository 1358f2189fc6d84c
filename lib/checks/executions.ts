import { idKey, pluginKey } from "../model/merge/keys.ts";
import type { ModelNode } from "../model/node.ts";
import { executionNodesOf } from "../model/plugin_parameters.ts";
import { managedPlugin } from "../model/stages/management.ts";
import { compareVersions } from "../version/compare.ts";
import type { ModuleContext } from "./module_context.ts";

/** One use of a plugin's goal. */
export interface Execution {
  readonly plugin: ModelNode;
  /** The `<execution>`, or else the plugin. */
  readonly node: ModelNode;
  readonly configuration?: ModelNode;
  /** Whether the goal is bound to a phase. If not, only `mvn plugin:goal` runs it. */
  readonly isBound: boolean;
}

/**
 * The phase of an execution that names none, from each plugin's descriptor; undefined if the goal
 * has no default, and so Maven does not run that execution.
 */
const DEFAULT_PHASES: Readonly<Record<string, string | undefined>> = {
  "maven-enforcer-plugin:enforce": "validate",
  "maven-dependency-plugin:analyze-dep-mgt": undefined,
  "duplicate-finder-maven-plugin:check": "verify",
  "maven-duplicate-finder-plugin:check": "verify",
  "missinglink-maven-plugin:check": "process-classes",
  "forbiddenapis:check": "verify",
  "forbiddenapis:testCheck": "verify",
  "animal-sniffer-maven-plugin:check": "process-test-classes",
};

/** The default phase of a goal in the releases before the one that changed it. */
const EARLIER_PHASES: Readonly<Record<string, readonly [before: string, phase: string]>> = {
  "forbiddenapis:check": ["2.0", "process-classes"],
  "forbiddenapis:testCheck": ["2.0", "process-test-classes"],
  "animal-sniffer-maven-plugin:check": ["1.19", "process-classes"],
};

/**
 * The executions of a goal that a build would run. For a plugin without any, the result is the
 * execution that `mvn plugin:goal` would run; `mvn PHASE` does not, so `--phase` leaves it out.
 *
 * @param named Whether the user asked for this check, for which `pluginManagement` is enough.
 */
export function executionsOf(
  module: ModuleContext,
  key: string,
  goal: string,
  named: boolean,
): Execution[] {
  const declared = module.model.at("build", "plugins")?.withKey(pluginKey, key)[0];
  const plugin = declared ?? (named ? managedPlugin(module.model, key) : undefined);
  if (!plugin) return [];
  const use = (node: ModelNode, isBound: boolean) => ({
    plugin,
    node,
    configuration: node.get("configuration"),
    isBound,
  });
  const ofGoal = executionNodesOf(declared, goal);
  if (ofGoal.length === 0) {
    if (module.phase !== undefined && !named) return [];
    return [
      use(plugin.list("executions").find((one) => idKey(one) === "default-cli") ?? plugin, false),
    ];
  }
  const name = `${plugin.text("artifactId")}:${goal}`;
  // With an unknown default, `--phase` must not leave the execution out by mistake.
  const latest = name in DEFAULT_PHASES ? DEFAULT_PHASES[name] : "validate";
  const [before, earlier] = EARLIER_PHASES[name] ?? [];
  const version = plugin.text("version");
  const defaultPhase = before && version && compareVersions(version, before) < 0 ? earlier : latest;
  return ofGoal.filter((node) => module.reaches(node.text("phase") ?? defaultPhase))
    .map((node) => use(node, true));
}
