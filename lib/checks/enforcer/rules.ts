import { RULE_LIBRARIES } from "./extra_rules.ts";
import type { RuleLoader } from "./rule_library.ts";

/** The plugin's own rules, by the name of their element in a POM. */
export const BUILT_IN_RULES: Readonly<Record<string, RuleLoader>> = {
  alwaysFail: () => import("./rules/always_fail.ts"),
  alwaysPass: () => import("./rules/always_pass.ts"),
  banDependencyManagementScope: () => import("./rules/ban_dependency_management_scope.ts"),
  banDistributionManagement: () => import("./rules/ban_distribution_management.ts"),
  banDuplicatePomDependencyVersions: () =>
    import("./rules/ban_duplicate_pom_dependency_versions.ts"),
  banDynamicVersions: () => import("./rules/ban_dynamic_versions.ts"),
  banPropertyPrefix: () => import("./rules/ban_property_prefix.ts"),
  banTransitiveDependencies: () => import("./rules/ban_transitive_dependencies.ts"),
  bannedDependencies: () => import("./rules/banned_dependencies.ts"),
  bannedPlugins: () => import("./rules/banned_plugins.ts"),
  bannedRepositories: () => import("./rules/banned_repositories.ts"),
  dependencyConvergence: () => import("./rules/dependency_convergence.ts"),
  enforceBytecodeVersion: () => import("./rules/enforce_bytecode_version.ts"),
  evaluateBeanshell: () => import("./rules/evaluate_beanshell.ts"),
  reactorModuleConvergence: () => import("./rules/reactor_module_convergence.ts"),
  requireActiveProfile: () => import("./rules/require_active_profile.ts"),
  requireEnvironmentVariable: () => import("./rules/require_environment_variable.ts"),
  requireExplicitDependencyScope: () => import("./rules/require_explicit_dependency_scope.ts"),
  requireFileChecksum: () => import("./rules/require_file_checksum.ts"),
  requireFilesDontExist: () => import("./rules/require_files_dont_exist.ts"),
  requireFilesExist: () => import("./rules/require_files_exist.ts"),
  requireFilesSize: () => import("./rules/require_files_size.ts"),
  requireJavaVendor: () => import("./rules/require_java_vendor.ts"),
  requireJavaVersion: () => import("./rules/require_java_version.ts"),
  requireMatchingCoordinates: () => import("./rules/require_matching_coordinates.ts"),
  requireMavenVersion: () => import("./rules/require_maven_version.ts"),
  requireNoRepositories: () => import("./rules/require_no_repositories.ts"),
  requireOS: () => import("./rules/require_os.ts"),
  requirePluginVersions: () => import("./rules/require_plugin_versions.ts"),
  requirePrerequisite: () => import("./rules/require_prerequisite.ts"),
  requireProfileIdsExist: () => import("./rules/require_profile_ids_exist.ts"),
  requireProperty: () => import("./rules/require_property.ts"),
  requireReleaseDeps: () => import("./rules/require_release_deps.ts"),
  requireReleaseVersion: () => import("./rules/require_release_version.ts"),
  requireSameVersions: () => import("./rules/require_same_versions.ts"),
  requireSnapshotVersion: () => import("./rules/require_snapshot_version.ts"),
  requireTextFileChecksum: () => import("./rules/require_text_file_checksum.ts"),
  requireUpperBoundDeps: () => import("./rules/require_upper_bound_deps.ts"),
};

/** Every rule that pomtools has. */
export const RULES: ReadonlyMap<string, RuleLoader> = new Map([
  ...Object.entries(BUILT_IN_RULES),
  ...RULE_LIBRARIES.flatMap(({ rules }) => Object.entries(rules)),
]);
