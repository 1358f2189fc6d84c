import { RULE_LIBRARIES } from "./extra_rules.ts";
import type { EnforcerRule } from "./rule.ts";
import alwaysFail from "./rules/always_fail.ts";
import alwaysPass from "./rules/always_pass.ts";
import banDependencyManagementScope from "./rules/ban_dependency_management_scope.ts";
import banDistributionManagement from "./rules/ban_distribution_management.ts";
import banDuplicatePomDependencyVersions from "./rules/ban_duplicate_pom_dependency_versions.ts";
import banDynamicVersions from "./rules/ban_dynamic_versions.ts";
import banPropertyPrefix from "./rules/ban_property_prefix.ts";
import banTransitiveDependencies from "./rules/ban_transitive_dependencies.ts";
import bannedDependencies from "./rules/banned_dependencies.ts";
import bannedPlugins from "./rules/banned_plugins.ts";
import bannedRepositories from "./rules/banned_repositories.ts";
import dependencyConvergence from "./rules/dependency_convergence.ts";
import enforceBytecodeVersion from "./rules/enforce_bytecode_version.ts";
import evaluateBeanshell from "./rules/evaluate_beanshell.ts";
import reactorModuleConvergence from "./rules/reactor_module_convergence.ts";
import requireActiveProfile from "./rules/require_active_profile.ts";
import requireEnvironmentVariable from "./rules/require_environment_variable.ts";
import requireExplicitDependencyScope from "./rules/require_explicit_dependency_scope.ts";
import requireFileChecksum from "./rules/require_file_checksum.ts";
import requireFilesDontExist from "./rules/require_files_dont_exist.ts";
import requireFilesExist from "./rules/require_files_exist.ts";
import requireFilesSize from "./rules/require_files_size.ts";
import requireJavaVendor from "./rules/require_java_vendor.ts";
import requireJavaVersion from "./rules/require_java_version.ts";
import requireMatchingCoordinates from "./rules/require_matching_coordinates.ts";
import requireMavenVersion from "./rules/require_maven_version.ts";
import requireNoRepositories from "./rules/require_no_repositories.ts";
import requireOS from "./rules/require_os.ts";
import requirePluginVersions from "./rules/require_plugin_versions.ts";
import requirePrerequisite from "./rules/require_prerequisite.ts";
import requireProfileIdsExist from "./rules/require_profile_ids_exist.ts";
import requireProperty from "./rules/require_property.ts";
import requireReleaseDeps from "./rules/require_release_deps.ts";
import requireReleaseVersion from "./rules/require_release_version.ts";
import requireSameVersions from "./rules/require_same_versions.ts";
import requireSnapshotVersion from "./rules/require_snapshot_version.ts";
import requireTextFileChecksum from "./rules/require_text_file_checksum.ts";
import requireUpperBoundDeps from "./rules/require_upper_bound_deps.ts";

/** The plugin's own rules, by the name of their element in a POM. */
export const BUILT_IN_RULES: Readonly<Record<string, EnforcerRule>> = {
  alwaysFail,
  alwaysPass,
  banDependencyManagementScope,
  banDistributionManagement,
  banDuplicatePomDependencyVersions,
  banDynamicVersions,
  banPropertyPrefix,
  banTransitiveDependencies,
  bannedDependencies,
  bannedPlugins,
  bannedRepositories,
  dependencyConvergence,
  enforceBytecodeVersion,
  evaluateBeanshell,
  reactorModuleConvergence,
  requireActiveProfile,
  requireEnvironmentVariable,
  requireExplicitDependencyScope,
  requireFileChecksum,
  requireFilesDontExist,
  requireFilesExist,
  requireFilesSize,
  requireJavaVendor,
  requireJavaVersion,
  requireMatchingCoordinates,
  requireMavenVersion,
  requireNoRepositories,
  requireOS,
  requirePluginVersions,
  requirePrerequisite,
  requireProfileIdsExist,
  requireProperty,
  requireReleaseDeps,
  requireReleaseVersion,
  requireSameVersions,
  requireSnapshotVersion,
  requireTextFileChecksum,
  requireUpperBoundDeps,
};

/** Every rule that pomtools has. */
export const RULES: ReadonlyMap<string, EnforcerRule> = new Map([
  ...Object.entries(BUILT_IN_RULES),
  ...RULE_LIBRARIES.flatMap(({ rules }) => Object.entries(rules)),
]);
