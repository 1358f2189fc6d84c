import { artifactKey, dependencyKey } from "../../model/merge/keys.ts";
import type { ModelNode } from "../../model/node.ts";
import { isOn } from "../../model/plugin_parameters.ts";
import { DEFAULT_PLUGIN_GROUP } from "../../model/schema.ts";
import { MANAGED_DEPENDENCIES } from "../../model/stages/management.ts";
import { type GraphNode, versionOf, winnersIn } from "../../resolve/graph/graph.ts";
import type { Check } from "../checks.ts";
import { warnIfNotCompared } from "../compared_releases.ts";
import { executionsOf } from "../executions.ts";
import type { ModuleContext } from "../module_context.ts";
import { artifactOfNode, nameOf, violationsAt } from "../dependency_trails.ts";
import type { RuleHelps } from "../rule_help.ts";
import { type RuleExecution, runRule, skipped, type Violation } from "../rule_result.ts";
import { unknownGoalsOf } from "../unknown_goals.ts";

const PLUGIN = `${DEFAULT_PLUGIN_GROUP}:maven-dependency-plugin`;

const EXECUTION = `<execution>
  <phase>verify</phase>
  <goals><goal>analyze-dep-mgt</goal></goals>
  <configuration>
    <failBuild>true</failBuild>
    <ignoreDirect>false</ignoreDirect>
  </configuration>
</execution>`;

export const HELP: RuleHelps = {
  mismatch: {
    what: "Every artifact is resolved to the version that dependencyManagement gives.",
    why: "A version on the dependency itself beats the managed one, so the module does not use " +
      "what the rest of the build uses.",
    configuration: EXECUTION,
    finding: "com.acme.shop:shop-api is resolved to 1.3.0, but managed at 1.4.0-SNAPSHOT",
  },
  excluded: {
    what: "No artifact is resolved that some managed dependency excludes.",
    why:
      "An exclusion keeps an artifact out of one dependency only, and another can bring it back.",
    configuration: EXECUTION,
    finding: "org.example:json:1.2 is resolved, though dependencyManagement excludes it from " +
      "org.example:payments",
  },
  unmanaged: {
    what: "No dependency has a version of its own.",
    why:
      "With every version in dependencyManagement, an update is one edit and modules cannot drift.",
    configuration: "pomtools check dep-mgt --require-managed",
    finding: "com.acme.shop:shop-api has its own version, 1.3.0",
  },
};

/** `dependency:analyze-dep-mgt`: what is resolved must agree with `dependencyManagement`. */
const depMgt: Check = (module, { named, requireManaged }) => {
  const executions = executionsOf(module, PLUGIN, "analyze-dep-mgt", named)
    .filter(({ isBound }) => isBound || named);
  const ruleExecution = { check: "dep-mgt", module: module.id, severity: "error" } as const;
  const results = executions.flatMap(({ plugin, configuration, node }) => {
    warnIfNotCompared(module, plugin);
    const parameter = module.parameters(configuration);
    const severity = isOn(parameter("failBuild", "mdep.analyze.failBuild")) ? "error" : "warning";
    const direct = parameter("ignoreDirect", "mdep.analyze.ignore.direct");
    return Object.entries({ mismatch, excluded }).map(([rule, find]) => {
      const own: RuleExecution = { ...ruleExecution, rule, severity, at: module.locationOf(node) };
      return isOn(parameter("skip", "mdep.analyze.skip"))
        ? skipped(own)
        : runRule(own, async () => {
          const nodes = winnersIn(await module.graph());
          return find(
            module,
            !direct || isOn(direct) ? nodes.filter(({ parent }) => parent) : nodes,
          );
        });
    });
  });
  if (requireManaged) {
    results.push(runRule({ ...ruleExecution, rule: "unmanaged" }, () => unmanaged(module)));
  }
  return Promise.all([...unknownGoalsOf(module, PLUGIN, "dep-mgt"), ...results]);
};

export default depMgt;

function managedVersion({ model }: ModuleContext, key: string): string | undefined {
  return model.at(...MANAGED_DEPENDENCIES)?.withKey(dependencyKey, key).at(-1)?.text("version");
}

function mismatch(module: ModuleContext, nodes: readonly GraphNode[]): Violation[] {
  const managed = (node: GraphNode) => {
    const { type, classifier } = node.dependency;
    return managedVersion(
      module,
      [artifactOfNode(node), type, classifier].filter(Boolean).join(":"),
    );
  };
  const differing = nodes.filter((node) => (managed(node) ?? versionOf(node)) !== versionOf(node));
  return violationsAt(module, differing, (node) => ({
    message: `${artifactOfNode(node)} is resolved to ${versionOf(node)}, but managed at ${
      managed(node)
    }`,
    ...!node.parent && { at: module.locationOf(node.declared.node.get("version")) },
    advice: node.parent
      ? "Manage it at one version."
      : "Remove this version, or manage it at that.",
  }));
}

/**
 * The goal takes an exclusion in any managed entry to mean that no dependency may bring the
 * artifact (`AnalyzeDepMgt#getExclusionErrors`).
 */
function excluded(module: ModuleContext, nodes: readonly GraphNode[]): Violation[] {
  const excluders = module.model.at(...MANAGED_DEPENDENCIES)?.derive(excludersIn);
  return violationsAt(
    module,
    nodes.filter((node) => excluders?.has(artifactOfNode(node))),
    (node) => ({
      message: `${nameOf(node)} is resolved, though dependencyManagement excludes it from ${
        artifactKey(excluders!.get(artifactOfNode(node))!)
      }`,
      advice:
        "If that exclusion only picks a version, manage the version instead. If it is meant to keep the artifact out, exclude it here too.",
    }),
  );
}

function excludersIn({ children }: ModelNode): Map<string, ModelNode> {
  return new Map(
    children.flatMap((entry) => entry.list("exclusions").map((one) => [artifactKey(one), entry])),
  );
}

/**
 * A dependency with a `<version>` of its own is not managed, even if that equals the managed
 * version.
 */
function unmanaged(module: ModuleContext): Violation[] {
  return module.model.list("dependencies").flatMap((node) => {
    const version = node.get("version");
    if (!version?.origin || version.origin.parent !== node.get("artifactId")?.origin?.parent) {
      return [];
    }
    const managed = managedVersion(module, dependencyKey(node));
    return {
      subject: artifactKey(node),
      message: `${artifactKey(node)} has its own version, ${version.value}`,
      at: module.locationOf(version),
      advice: managed
        ? `Remove it: dependencyManagement gives ${managed}.`
        : "Move it to dependencyManagement.",
    };
  });
}
