import type { ModelNode } from "../../model/node.ts";
import { InputError } from "../../source/input_error.ts";
import { compareVersions } from "../../version/compare.ts";
import { defaultClassOf, type RuleOffer } from "./rule_library.ts";

/** The release of the plugin that brought each rule that 1.4.1 lacks. */
export const RULES_SINCE: Readonly<Record<string, string>> = {
  requireFileChecksum: "3.0.0-M1",
  requireSnapshotVersion: "3.0.0-M1",
  requireProfileIdsExist: "3.0.0-M2",
  requireJavaVendor: "3.0.0",
  requireTextFileChecksum: "3.0.0",
  banDependencyManagementScope: "3.2.1",
  banDynamicVersions: "3.2.1",
  externalRules: "3.2.1",
  requireExplicitDependencyScope: "3.2.1",
  requireMatchingCoordinates: "3.5.0",
  enforceBytecodeVersion: "3.6.3",
  banPropertyPrefix: "3.7.0",
};

/** The release that brought each parameter that is younger than its rule. `*` is any rule. */
export const PARAMETERS_SINCE: Readonly<Record<string, string>> = {
  "requireUpperBoundDeps.excludes": "3.0.0-M1",
  "requireFileChecksum.nonexistentFileMessage": "3.0.0-M3",
  "requirePluginVersions.banMavenDefaults": "3.0.0",
  "requireUpperBoundDeps.includes": "3.0.0",
  "dependencyConvergence.excludes": "3.2.1",
  "dependencyConvergence.includes": "3.2.1",
  "dependencyConvergence.level": "3.2.1",
  "dependencyConvergence.message": "3.2.1",
  "requireFilesDontExist.satisfyAny": "3.2.1",
  "requireFilesExist.satisfyAny": "3.2.1",
  "requireFilesSize.satisfyAny": "3.2.1",
  "requireJavaVersion.display": "3.2.1",
  "dependencyConvergence.excludedScopes": "3.3.0",
  "requireUpperBoundDeps.excludedScopes": "3.3.0",
  "banDynamicVersions.verbose": "3.5.0",
  "*.ruleName": "3.6.0",
  "externalRules.xsltLocation": "3.6.0",
  "requireFilesSize.recursive": "3.6.0",
  "requireSameVersions.sameModuleVersions": "3.6.0",
};

/** The release that dropped each parameter. */
export const PARAMETERS_DROPPED: Readonly<Record<string, string>> = {
  "banDistributionManagement.ignoreParent": "3.0.0-M2",
  "bannedPlugins.searchTransitive": "3.2.1",
};

/** From 3.2 on, only these rules can be created from their class; the others need injection. */
const PLAIN_CLASSES: Readonly<Record<string, string>> = {
  alwaysFail: "AlwaysFail",
  alwaysPass: "AlwaysPass",
  requireEnvironmentVariable: "property.RequireEnvironmentVariable",
  requireFileChecksum: "checksum.RequireFileChecksum",
  requireFilesDontExist: "files.RequireFilesDontExist",
  requireFilesExist: "files.RequireFilesExist",
  requireJavaVendor: "RequireJavaVendor",
  requireJavaVersion: "version.RequireJavaVersion",
};

/** How a release of the plugin offers one of its own rules. */
export function builtInOffer(rule: string, release: string): RuleOffer | undefined {
  if (compareVersions(release, RULES_SINCE[rule] ?? "0") < 0) return undefined;
  if (compareVersions(release, "3.2") < 0) {
    return { isNamed: false, className: defaultClassOf(rule) };
  }
  const plain = PLAIN_CLASSES[rule];
  return { isNamed: true, className: plain && `org.apache.maven.enforcer.rules.${plain}` };
}

/** Maven fails on a parameter that the rule does not have in this release. */
export function refuseParametersNotIn(release: string, rule: string, node: ModelNode): void {
  for (const { name, location: at } of node.children) {
    const since = PARAMETERS_SINCE[`${rule}.${name}`] ?? PARAMETERS_SINCE[`*.${name}`];
    const dropped = PARAMETERS_DROPPED[`${rule}.${name}`];
    const isTooOld = since && compareVersions(release, since) < 0;
    if (!isTooOld && !(dropped && compareVersions(release, dropped) >= 0)) continue;
    throw new InputError(`<${node.name}> has no parameter <${name}> in enforcer ${release}`, {
      at,
      hint: isTooOld ? `It came with ${since}.` : `It went with ${dropped}.`,
    });
  }
}
